// Compiles libs/wake/assembly to WebAssembly, and writes it as a module that bundles and tests can import.
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from './run.mjs';

const library = join(root, 'libs/wake');
/** Functions up to this size are inlined: AssemblyScript's own `@inline` on a function is not TypeScript. */
const INLINED_SIZE = 400;

/** Compiling takes seconds, so the result is kept under the hash of all that it depends on. */
export default async function buildWakeKernel() {
  const sources = readdirSync(join(library, 'assembly'), { recursive: true }).filter((name) =>
    name.endsWith('.ts'),
  );
  const inputs = [
    ...sources.sort().map((name) => join(library, 'assembly', name)),
    join(library, 'src/parts.ts'),
    join(root, 'tools/build-wake-kernel.mjs'),
    join(root, 'node_modules/assemblyscript/package.json'),
  ];
  const hash = inputs
    .reduce((sum, file) => sum.update(readFileSync(file)), createHash('sha256'))
    .digest('hex');
  const cached = join(root, 'node_modules/.cache/lull', `wake-${hash}.wasm`);
  if (!existsSync(cached)) writeWhole(cached, await compile());
  const text = `export const KERNEL_BASE64 = '${readFileSync(cached, 'base64')}';\n`;
  writeWhole(join(library, 'src/compiled.js'), text);
}

/** So that a build or a test that runs at the same time never reads half a file. */
function writeWhole(file, content) {
  const draft = `${file}.${randomUUID()}`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(draft, content);
  renameSync(draft, file);
}

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  let binary;
  const inlineSmallFunctions = {
    afterCompile(module) {
      binaryen.setAllowInliningFunctionsWithLoops(true);
      binaryen.setAlwaysInlineMaxSize(INLINED_SIZE);
      module.runPasses(['inlining-optimizing']);
    },
  };
  const flags =
    '-O3 --debug --enable simd --runtime stub --noAssert --use abort= --disableWarning 112 --outFile kernel.wasm';
  const { error, stderr } = await asc.main(['assembly/index.ts', '--baseDir', library, ...flags.split(' ')], {
    transforms: [inlineSmallFunctions],
    writeFile: (_, content) => void (binary = content),
  });
  if (error) throw new Error(`The wake kernel does not compile.\n${stderr}`);
  return binary;
}

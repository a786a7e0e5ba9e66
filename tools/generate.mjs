// Writes the source that is not committed: that of the projects named as arguments, or all of it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { termsSource } from './build-terms.mjs';
import buildWakeKernel from './build-wake-kernel.mjs';
import { root, run } from './run.mjs';

/** Turns proto/ into TypeScript, the descriptors that JSON output and gRPC reflection read, and the table of terms. */
function generateContracts() {
  run('buf', ['generate']);
  const image = (...flags) =>
    run('buf', ['build', '--as-file-descriptor-set', ...flags, '-o', '-'], { stdio: 'pipe' });
  const write = (name, source) => writeFileSync(join(root, 'libs/contracts/src/generated', name), source);
  const descriptors = image('--exclude-source-info').toString('base64');
  write('descriptors.ts', `export const descriptorSetBase64: string = '${descriptors}';\n`);
  write('terms.ts', termsSource(image()));
}

const generators = { contracts: generateContracts, wake: buildWakeKernel };
const named = process.argv.slice(2);
for (const project of named.length > 0 ? named : Object.keys(generators)) await generators[project]();

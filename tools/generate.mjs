// Writes the source that is not committed: that of the projects named as arguments, or all of it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import buildWakeKernel from './build-wake-kernel.mjs';
import { root, run } from './run.mjs';

/** Turns proto/ into TypeScript, and into the descriptors that JSON output and gRPC reflection read. */
function generateContracts() {
  run('buf', ['generate']);
  const descriptors = run('buf', ['build', '--as-file-descriptor-set', '--exclude-source-info', '-o', '-'], {
    stdio: 'pipe',
  });
  writeFileSync(
    join(root, 'libs/contracts/src/generated/descriptors.ts'),
    `export const descriptorSetBase64: string = '${descriptors.toString('base64')}';\n`,
  );
}

const generators = { contracts: generateContracts, wake: buildWakeKernel };
const named = process.argv.slice(2);
for (const project of named.length > 0 ? named : Object.keys(generators)) await generators[project]();

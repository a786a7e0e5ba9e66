// Turns proto/ into TypeScript, and into the descriptors that JSON output and gRPC reflection read, and
// compiles the wake kernel.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import buildWakeKernel from './build-wake-kernel.mjs';
import { root, run } from './run.mjs';

run('buf', ['generate']);
const descriptors = run('buf', ['build', '--as-file-descriptor-set', '--exclude-source-info', '-o', '-'], {
  stdio: 'pipe',
});
writeFileSync(
  join(root, 'libs/contracts/src/generated/descriptors.ts'),
  `export const descriptorSetBase64: string = '${descriptors.toString('base64')}';\n`,
);
await buildWakeKernel();

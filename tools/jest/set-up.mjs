// Runs once, before any test file.
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import buildWakeKernel from '../build-wake-kernel.mjs';

export default async function setUp() {
  await buildWakeKernel();
  // Jest starts its workers with these flags. The solvers make much short-lived garbage.
  process.execArgv.push('--min-semi-space-size=32', '--max-semi-space-size=64');
  // For the `lull up` that test files share; see e2e/test-support/shared-server.ts.
  process.env.SHARED_SERVER_DIR = mkdtempSync(join(tmpdir(), 'lull-shared-'));
}

// Runs once, before any test file.
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import buildWakeKernel from '../build-wake-kernel.mjs';

export default async function setUp() {
  await buildWakeKernel();
  // For the `lull up` that test files share; see e2e/test-support/shared-server.ts.
  process.env.SHARED_SERVER_DIR = mkdtempSync(join(tmpdir(), 'lull-shared-'));
}

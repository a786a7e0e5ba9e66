// Runs once, after the last test file. It stops the shared `lull up`, if a test has started it.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const STOP_TIMEOUT_MS = 30_000;

export default async function tearDown() {
  const path = (name) => join(process.env.SHARED_SERVER_DIR, name);
  if (existsSync(path('pid'))) {
    try {
      process.kill(Number.parseInt(readFileSync(path('pid'), 'utf8')), 'SIGINT');
    } catch {
      // It has ended already, and the tests that needed it have said so.
    }
    // It removes this file when all its services have stopped.
    for (const endMs = Date.now() + STOP_TIMEOUT_MS; existsSync(path('up.json')) && Date.now() < endMs;)
      await sleep(50);
  }
  rmSync(path('.'), { recursive: true, force: true, maxRetries: 3 });
}

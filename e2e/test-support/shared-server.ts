import { ensureProgram, QUICK_START, repoPath, until } from '@lull/testing';
import { spawn } from 'node:child_process';
import { existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * The flags that reach one `lull up` which all test files share. The first to ask starts it, and jest stops it at
 * the end. Use it to compare served results. A test that stops, counts or sets anything needs `startSystem`.
 */
export async function sharedServer() {
  const folder = process.env.SHARED_SERVER_DIR;
  const path = (name: string) => join(folder, name);
  ensureProgram('nats-server');
  const log = createUnlessThere(path('up.log'));
  if (log !== undefined) {
    const args = [repoPath('dist/lull.js'), 'up', '--replicas', '1', '--data-dir', folder];
    const child = spawn(process.execPath, args, {
      env: { ...process.env, ...QUICK_START },
      stdio: ['ignore', log, log],
    });
    child.unref();
    writeFileSync(path('pid'), `${child.pid}`);
  }
  const { optimizer } = await until('the shared server', () => {
    if (!existsSync(path('up.json'))) throw new Error(readFileSync(path('up.log'), 'utf8'));
    return JSON.parse(readFileSync(path('up.json'), 'utf8'));
  });
  return ['--server', optimizer.address];
}

/** Of several processes that try at once, only one gets the file. */
function createUnlessThere(path: string) {
  try {
    return openSync(path, 'wx');
  } catch (error) {
    if (error.code === 'EEXIST') return undefined;
    throw error;
  }
}

import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';

/** Where `buildRelease` builds a commit. */
export const releaseFolder = (commit) => join(root, '.lull/releases', commit);

/** Builds a commit of the history, with the dependencies that it had locked. A finished build is kept. */
export function buildRelease(commit) {
  const cwd = releaseFolder(commit);
  const doneFile = join(cwd, 'dist/built');
  if (existsSync(doneFile)) return;
  console.error(`Building ${commit} in ${cwd}. A shallow clone needs "git fetch --unshallow" first.`);
  const archive = run('git', ['archive', commit], { stdio: 'pipe' });
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  run('tar', ['-x'], { cwd, input: archive, stdio: 'pipe' });
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit', '--prefix=.'], {
    cwd,
  });
  for (const script of ['tools/build.mjs', 'tools/build-api-types.mjs']) run('node', [script], { cwd });
  writeFileSync(doneFile, '');
}

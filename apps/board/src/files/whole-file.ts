import { closeSync, fsyncSync, openSync, readFileSync, renameSync } from 'node:fs';
import {
  access,
  chmod,
  chown,
  constants,
  mkdir,
  readdir,
  realpath,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Refusal } from '../refusal';

export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** A file's content, or undefined if there is no such file. */
export function contentOf(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export const sameContent = (a?: Uint8Array, b?: Uint8Array): boolean =>
  a && b ? Buffer.compare(a, b) === 0 : a === b;

/** A hidden name in `folder` for work in hand. It names this process, so that a later one can clear it away. */
export const asidePath = (folder: string, name: string): string =>
  join(folder, `.lull-board-${process.pid}-${name}`);

/** The paths that `asidePath` gave to boards that have since died. */
export async function leftAside(folder: string): Promise<string[]> {
  const isDead = (pid: number): boolean => {
    try {
      // In a container each board may have the same process id.
      return process.kill(pid, 0) && pid === process.pid;
    } catch (error) {
      return codeOf(error) === 'ESRCH';
    }
  };
  const names = await readdir(folder).catch(() => []);
  return names
    .filter((name) => /^\.lull-board-\d+-/.test(name) && isDead(Number(name.split('-')[2])))
    .map((name) => join(folder, name));
}

export const discard = (path: string): Promise<void> => rm(path, { recursive: true, force: true });

/** Makes a folder's renames outlast a power cut, where the system can. */
export function syncFolder(folder: string): void {
  if (process.platform === 'win32') return;
  const handle = openSync(folder, 'r');
  try {
    fsyncSync(handle);
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP'].includes(codeOf(error))) throw error;
  } finally {
    closeSync(handle);
  }
}

/**
 * Puts `content` in a file's place, whole or not at all, and only if the file still holds `expected`. A link is
 * followed, and permissions are kept. Undefined stands for no file.
 */
export async function replaceFile(path: string, expected?: Uint8Array, content?: Uint8Array): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const aside = asidePath(dirname(target), basename(target));
  const stats = await stat(target).catch(() => undefined);
  try {
    if (stats) {
      // A rename would pass over the file's own permissions.
      const isWritable = await access(target, constants.W_OK).then(
        () => (stats.mode & 0o222) !== 0,
        () => false,
      );
      if (!isWritable) throw new Refusal(`${path} is read-only. Make it writable, and try again.`);
    }
    if (content) await writeFile(aside, content, { flush: true, mode: stats?.mode });
    if (content && stats) {
      await chown(aside, stats.uid, stats.gid).catch(() => undefined);
      await chmod(aside, stats.mode);
    }
    // Nothing is awaited between this look and the rename.
    if (!sameContent(contentOf(target), expected))
      throw new Refusal(
        `${path} has changed on disk, so it was left as it is. Look again, and redo the edit.`,
      );
    if (content) renameSync(aside, target);
    else if (expected) renameSync(target, aside);
    if (content ?? expected) syncFolder(dirname(target));
  } finally {
    await discard(aside);
  }
}

/** One file's change. Undefined stands for no file. */
export interface FileChange {
  path: string;
  before?: Buffer;
  after?: Buffer;
}

/** Changes several files in turn. If one cannot be changed, those before it are put back. */
export async function changeFiles([first, ...rest]: FileChange[]): Promise<void> {
  if (first === undefined) return;
  const { path, before, after } = first;
  await mkdir(dirname(path), { recursive: true });
  await replaceFile(path, before, after);
  await changeFiles(rest).catch(async (error: unknown) => {
    await replaceFile(path, after, before);
    throw error;
  });
}

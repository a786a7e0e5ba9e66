import { checkLimit, didYouMean, LIMITS, messageOf } from '@lull/foundation';
import { AsyncLocalStorage } from 'node:async_hooks';
import { existsSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { refuse } from './refuse';

const noting = new AsyncLocalStorage<(path: string) => void>();

/** Does some reading, and tells `note` of each file or folder that a file names, before it is read. */
export const notingNamedFiles = <T>(note: (path: string) => void, read: () => T): T => noting.run(note, read);

/** A path that is written in `file`, as seen from the working folder. One written on Windows works elsewhere. */
export function pathFrom(file: string, written: string): string {
  const from = (path: string) => (isAbsolute(path) ? path : join(dirname(file), path));
  const path = existsSync(from(written)) ? from(written) : from(written.replaceAll('\\', '/'));
  noting.getStore()?.(path);
  return path;
}

/** The size of an ordinary file. Its problems name no place: that is where the path was written. */
export async function fileSize(path: string): Promise<number> {
  const stats = await stat(path).catch((error: unknown) => refuseUnreadable(path, error));
  if (stats.isFile()) return stats.size;
  const kind = stats.isDirectory() ? 'a folder' : 'a device or a pipe';
  return refuse({}, 'NOT_A_FILE', `${path} is ${kind}`, 'Name an ordinary file.');
}

/** The content of an ordinary file, whose size is checked first. */
export async function readBytes(path: string, mostBytes: number = LIMITS.fileBytes): Promise<Uint8Array> {
  const cure = 'Check that this is the right file, or shorten it.';
  checkLimit(await fileSize(path), mostBytes, 'bytes', { file: path, cure });
  return readFile(path).catch((error: unknown) => refuseUnreadable(path, error));
}

async function refuseUnreadable(path: string, error: unknown): Promise<never> {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
    refuse(
      {},
      'UNREADABLE_FILE',
      `cannot read ${path} (${messageOf(error)})`,
      'Check the path and its permissions.',
    );
  const nearest = didYouMean(basename(path), await readdir(dirname(path)).catch(() => []));
  const cure = nearest ?? 'Check the path; one inside a file is relative to that file.';
  return refuse({}, 'FILE_NOT_FOUND', `there is no file ${path}`, cure);
}

import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** By path: a text that changes when the file does. */
export type Stamps = Map<string, string>;

/** A folder's stamp covers the files in it, but for hidden ones. A missing file has one too. */
export function stampOf(path: string, depth = 1): string {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
    const names = depth === 0 ? [] : readdirSync(path).filter((name) => !name.startsWith('.'));
    return names.map((name) => `${name}:${stampOf(join(path, name), depth - 1)}`).join('/');
  } catch {
    return 'unreadable';
  }
}

/** The paths that have changed since they were stamped. Asking works on network drives too, where watching does not. */
export const changedPaths = (stamps: Stamps): string[] =>
  [...stamps].filter(([path, stamp]) => stampOf(path) !== stamp).map(([path]) => path);

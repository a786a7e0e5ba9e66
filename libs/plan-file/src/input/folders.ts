import { messageOf } from '@lull/foundation';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { refuse } from './refuse';

/** What editors, file managers and downloads in progress leave in a folder, and a note on what it holds. */
const LITTER = /^[.~]|~$|\.(part|tmp|crdownload|bak)$|^(thumbs\.db|desktop\.ini|readme(\.\w+)?)$/i;

export const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isDirectory() ?? false;

/** The paths of a folder's files, in order. Folders inside it are passed over, so that old files can be put aside there. */
export async function filesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) =>
    refuse({}, 'UNREADABLE_FILE', `cannot read ${folder} (${messageOf(error)})`, 'Check its permissions.'),
  );
  const paths: string[] = [];
  for (const name of names.sort())
    if (!LITTER.test(name) && !(await isFolder(join(folder, name)))) paths.push(join(folder, name));
  return paths;
}

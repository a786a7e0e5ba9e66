import { InputError, messageOf } from '@lull/foundation';
import { access, constants, mkdir, mkdtemp, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';

/** Every file that a schedule may have. */
export const OUTPUT_NAMES = [
  'schedule.json',
  'schedule.csv',
  'schedule.ics',
  'report.html',
  'day-sheets.csv',
  'visits.csv',
  'outages.csv',
] as const;

const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or a file in it is open in another program',
  EBUSY: 'a file in it is open in another program',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of its path is a file',
};

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

const unwritable = (dir: string, cause: string): InputError =>
  new InputError({
    reason: 'UNWRITABLE_OUTPUT',
    file: dir,
    problem: `the outputs cannot be written there: ${cause}`,
    cure: 'Put that right, or choose another folder.',
  });

function refuse(dir: string, error: unknown): never {
  throw error instanceof InputError ? error : unwritable(dir, CAUSES[codeOf(error)] ?? messageOf(error));
}

async function kindOf(path: string): Promise<'folder' | 'file' | undefined> {
  try {
    return (await stat(path)).isDirectory() ? 'folder' : 'file';
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Throws an `InputError` if the outputs could not be written to `dir`. It creates and changes nothing. */
export async function checkOutputFolder(dir: string, names: readonly string[] = OUTPUT_NAMES): Promise<void> {
  try {
    if (dir === '') throw unwritable(dir, 'the name of the folder is empty');
    let nearest = resolve(dir);
    while ((await kindOf(nearest)) === undefined && nearest !== dirname(nearest)) nearest = dirname(nearest);
    if ((await kindOf(nearest)) === 'file') throw unwritable(dir, 'it is a file, not a folder');
    await access(nearest, constants.W_OK | constants.X_OK);
    for (const name of names) {
      if ((await kindOf(join(dir, name))) === 'folder') throw unwritable(dir, `${name} in it is a folder`);
    }
  } catch (error) {
    refuse(dir, error);
  }
}

/**
 * Writes all outputs aside first, then moves them into place: a failed write leaves the old ones as they were. Any of
 * `names` that has no output is removed, so that none stays from an earlier schedule.
 */
export async function replaceOutputs(
  dir: string,
  outputs: Record<string, string>,
  names: readonly string[] = OUTPUT_NAMES,
): Promise<string[]> {
  await checkOutputFolder(dir, names);
  const files = Object.entries(outputs);
  let staging: string | undefined;
  try {
    await mkdir(dir, { recursive: true });
    staging = await mkdtemp(join(dir, '.lull-'));
    for (const [name, text] of files) await writeFile(join(staging, name), text, { flush: true });
    for (const [name] of files) await rename(join(staging, name), join(dir, name));
    for (const name of names) if (!(name in outputs)) await rm(join(dir, name), { force: true });
    return files.map(([name]) => join(dir, name));
  } catch (error) {
    return refuse(dir, error);
  } finally {
    if (staging !== undefined) await rm(staging, { recursive: true, force: true });
  }
}

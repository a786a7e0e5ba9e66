import { messageOf, type Findings } from '@lull/foundation';
import { readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pathFrom } from './input/files';
import { refuse } from './input/refuse';
import type { PlanFile } from './input/validate';
import type { WeatherFileKeys, WeatherKeys } from './schema/weather';

/** A file to upload, and the index of the entry that names it. */
export interface Listed {
  entry: WeatherFileKeys & { issued?: string };
  index: number;
}

/** What editors, file managers and downloads in progress leave in a folder, and a note on what it holds. */
const NO_FORECAST = /^[.~]|~$|\.(part|tmp|crdownload|bak)$|^(thumbs\.db|desktop\.ini|readme(\.\w+)?)$/i;

/** The files of `weather.forecasts`, each once. A folder's settings go to its files, unless one has its own entry. */
export async function listForecasts(
  keys: WeatherKeys,
  plan: PlanFile,
  findings: Findings,
): Promise<Listed[]> {
  const named: Listed[] = [];
  const inFolders = new Map<string, Listed>();
  for (const [index, given] of (keys.forecasts ?? []).entries()) {
    const entry = typeof given === 'string' ? { path: given } : given;
    const path = pathFrom(plan.file, entry.path);
    const at = plan.at(['weather', 'forecasts', index]);
    if (!(await isFolder(path))) {
      named.push({ entry, index });
      continue;
    }
    for (const name of (await findings.attempt(() => filesIn(path), at)) ?? [])
      inFolders.set(resolve(path, name), { entry: { ...entry, path: join(entry.path, name) }, index });
  }
  for (const { entry } of named) inFolders.delete(resolve(pathFrom(plan.file, entry.path)));
  return [...named, ...inFolders.values()];
}

const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isDirectory() ?? false;

/** Folders inside it are passed over, so that old issues can be put aside there. */
async function filesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) =>
    refuse({}, 'UNREADABLE_FILE', `cannot read ${folder} (${messageOf(error)})`, 'Check its permissions.'),
  );
  const files: string[] = [];
  for (const name of names.sort())
    if (!NO_FORECAST.test(name) && !(await isFolder(join(folder, name)))) files.push(name);
  if (files.length > 0) return files;
  return refuse({}, 'EMPTY_FOLDER', `${folder} holds no forecast`, 'Put one there, or remove the entry.');
}

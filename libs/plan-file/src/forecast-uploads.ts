import type { Findings } from '@lull/foundation';
import { basename, join, resolve } from 'node:path';
import { pathFrom } from './input/files';
import { filesIn, isFolder } from './input/folders';
import { refuse } from './input/refuse';
import type { PlanFile } from './input/validate';
import type { WeatherFileKeys, WeatherKeys } from './schema/weather';

/** A file to upload, and the index of the entry that names it. */
export interface Listed {
  entry: WeatherFileKeys & { issued?: string };
  index: number;
}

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
    for (const name of (await findings.attempt(() => forecastsIn(path), at)) ?? [])
      inFolders.set(resolve(path, name), { entry: { ...entry, path: join(entry.path, name) }, index });
  }
  for (const { entry } of named) inFolders.delete(resolve(pathFrom(plan.file, entry.path)));
  return [...named, ...inFolders.values()];
}

async function forecastsIn(folder: string): Promise<string[]> {
  const names = (await filesIn(folder)).map((path) => basename(path));
  if (names.length > 0) return names;
  return refuse({}, 'EMPTY_FOLDER', `${folder} holds no forecast`, 'Put one there, or remove the entry.');
}

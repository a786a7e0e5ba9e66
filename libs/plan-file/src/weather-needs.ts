import {
  InputError,
  LIMITED_QUANTITIES,
  measuredFor,
  type Location,
  type MeasuredQuantity,
} from '@lull/foundation';
import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { pathFrom } from './input/files';
import { valueAt, YamlFile } from './input/yaml-file';
import { inspectPlan } from './load-plan';
import { weather as weatherSchema, type WeatherKeys } from './schema/weather';

/** What weather a plan needs, and where it keeps it. Paths lead there from the current folder. */
export interface WeatherNeeds {
  location?: Location;
  /** What the files must give for the plan's limits. */
  limited: MeasuredQuantity[];
  /** The stated height of wind, for each list. */
  heightsM: Record<'files' | 'forecasts' | 'history', number | undefined>;
  files: string[];
  history: string[];
  /** The first folder under `weather.forecasts`, which need not exist yet. */
  forecastFolder?: string;
}

/** Reads that from a plan whose weather files, or whole `weather`, may still be missing. */
export async function weatherNeeds(path: string): Promise<WeatherNeeds> {
  const { problems, loaded } = await inspectPlan(path);
  if (loaded === undefined) throw new InputError(problems);
  const parsed = weatherSchema.safeParse(valueAt((await YamlFile.read(path)).data, ['weather']) ?? {});
  const isOfWeather = ({ field = '' }) => field.startsWith('weather');
  if (!parsed.success) throw new InputError(problems.filter(isOfWeather));
  const keys = parsed.data;
  const { position, limits, campaigns, vessels } = loaded.plan;
  const location = keys.location
    ? { latitudeDeg: keys.location.latitude, longitudeDeg: keys.location.longitude }
    : position;
  // A farm that could not be read is why there is no position.
  const others = problems.filter((problem) => !isOfWeather(problem));
  if (location === undefined && others.length > 0) throw new InputError(others);

  const jobs = campaigns.flatMap(({ job, overrides }) => [job, ...overrides.values()]);
  const sets = [limits, ...[...jobs, ...vessels].map((it) => it?.limits)];
  const pathsOf = (list: WeatherKeys['files'] = []): string[] =>
    list.map((entry) => (typeof entry === 'string' ? entry : entry.path));
  const { windHeightM, forecastWindHeightM = windHeightM, historyWindHeightM = windHeightM } = keys;
  return {
    location,
    limited: [
      ...new Set(LIMITED_QUANTITIES.filter((key) => sets.some((set) => set?.[key])).flatMap(measuredFor)),
    ],
    heightsM: { files: windHeightM, forecasts: forecastWindHeightM, history: historyWindHeightM },
    files: pathsOf(keys.files).map((written) => pathFrom(path, written)),
    history: pathsOf(keys.history).map((written) => pathFrom(path, written)),
    forecastFolder: await firstFolder(pathsOf(keys.forecasts), path),
  };
}

/** What does not exist yet is a folder if it ends in a slash or has no extension. */
async function firstFolder(entries: string[], plan: string): Promise<string | undefined> {
  for (const written of entries) {
    const path = pathFrom(plan, written);
    const stats = await stat(path).catch(() => undefined);
    if (stats?.isDirectory() ?? (/[\\/]$/.test(written) || extname(written) === '')) return path;
  }
  return undefined;
}

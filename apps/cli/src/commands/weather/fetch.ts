import { FileHeader, IngestOptions } from '@lull/contracts';
import { InputError, messageOf, UnavailableError } from '@lull/foundation';
import { DatasetService } from '@lull/weather-service';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { print, printJson, printWarning } from '../../output';
import { download } from './download';
import type { DownloadFlags, NdbcFlags, OpenMeteoApi, OpenMeteoFlags } from './flags';

/** A file to get, and what to do if the server has none. */
interface Wanted {
  url: URL;
  name: string;
  notFoundCure: string;
}

const NDBC_HOST = 'https://www.ndbc.noaa.gov';
const OPEN_METEO_HOSTS: Record<OpenMeteoApi, string> = {
  forecast: 'api.open-meteo.com',
  marine: 'marine-api.open-meteo.com',
  ensemble: 'ensemble-api.open-meteo.com',
  archive: 'archive-api.open-meteo.com',
};
/** The ensemble API has no default of its own. This one covers every sea. */
const ENSEMBLE_MODEL = 'ecmwf_ifs025';

/** `lull weather fetch ndbc` */
export function fetchNdbc(station: string, flags: NdbcFlags): Promise<void> {
  const { years = [], realtime = years.length === 0, baseUrl = NDBC_HOST } = flags;
  const wanted = years.map((year): Wanted => {
    const name = `${station.toLowerCase()}h${year}.txt.gz`;
    const notFoundCure = `Check that station ${station} has data for ${year}; a year is published after its end.`;
    return { url: new URL(`${baseUrl}/data/historical/stdmet/${name}`), name, notFoundCure };
  });
  if (realtime) {
    wanted.push({
      url: new URL(`${baseUrl}/data/realtime2/${station.toUpperCase()}.txt`),
      name: `${station.toLowerCase()}-realtime.txt`,
      notFoundCure: `Check that station ${station} has reported in the last 45 days.`,
    });
  }
  return fetchAll(wanted, flags);
}

/** `lull weather fetch forecast|marine|ensemble|archive` */
export function fetchOpenMeteo(api: OpenMeteoApi, flags: OpenMeteoFlags): Promise<void> {
  const { from, to } = flags;
  if (from === undefined ? to !== undefined : to === undefined || to < from) {
    const [problem, cure] = [
      '--from and --to do not make a span of days',
      'Give both, the earlier as --from.',
    ];
    throw new InputError({ reason: 'BAD_OPTION', problem, cure });
  }
  const url = openMeteoUrl(api, flags, process.env.LULL_OPEN_METEO_KEY || undefined);
  const name = from === undefined ? `${api}.json` : `${api}-${from}-${to}.json`;
  return fetchAll([{ url, name, notFoundCure: 'Check --base-url.' }], flags);
}

/** The request to one of Open-Meteo's APIs. Customers, who have a key, are served by hosts of their own. */
export function openMeteoUrl(api: OpenMeteoApi, flags: OpenMeteoFlags, apikey?: string): URL {
  const { location, windHeight, days, from, to } = flags;
  const baseUrl =
    flags.baseUrl ?? `https://${apikey === undefined ? '' : 'customer-'}${OPEN_METEO_HOSTS[api]}`;
  const air = `wind_speed_${windHeight}m,wind_direction_${windHeight}m,wind_gusts_10m,temperature_2m`;
  const query = {
    latitude: location.latitudeDeg,
    longitude: location.longitudeDeg,
    ...(api === 'marine' ? { hourly: 'wave_height' } : { hourly: air, wind_speed_unit: 'ms' }),
    // The default looks for a cell on land, where the wind is weaker.
    cell_selection: 'sea',
    models: flags.model ?? (api === 'ensemble' ? ENSEMBLE_MODEL : undefined),
    forecast_days: days,
    start_date: from,
    end_date: to,
    apikey,
  };
  const url = new URL(`${baseUrl}/v1/${api}`);
  for (const [key, value] of Object.entries(query))
    if (value !== undefined) url.searchParams.set(key, String(value));
  return url;
}

/** A file that is refused, such as a year that a buoy lacks, does not keep the others from being fetched. */
async function fetchAll(wanted: Wanted[], flags: DownloadFlags): Promise<void> {
  const files: string[] = [];
  const refusals: InputError[] = [];
  await mkdir(flags.out, { recursive: true }).catch((error: unknown) => refuseToWrite(flags.out, error));
  for (const { url, name, notFoundCure } of wanted) {
    const path = join(flags.out, name);
    try {
      const bytes = await download(url, flags, notFoundCure);
      await checkIsWeather(bytes, name);
      await writeWhole(path, bytes);
      files.push(path);
      if (!flags.json) print(path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
    }
  }
  if (flags.json) printJson({ files });
  if (refusals.length > 0) throw new InputError(refusals.flatMap((error) => error.problems));
}

/** A server in trouble, or a network's login page, can answer with anything: that must not replace a good file. */
async function checkIsWeather(bytes: Uint8Array, name: string): Promise<void> {
  const upload = { options: IngestOptions.create(), files: [{ header: FileHeader.create({ name }), bytes }] };
  try {
    (await new DatasetService().ingest(upload)).warnings.forEach(printWarning);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new UnavailableError(
      `The answer for ${name} was not saved: ${error.problems[0].problem}. Try again later.`,
    );
  }
}

async function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  const aside = `${path}.${process.pid}.part`;
  try {
    await writeFile(aside, bytes, { flush: true });
    await rename(aside, path);
  } catch (error) {
    await rm(aside, { force: true });
    refuseToWrite(path, error);
  }
}

function refuseToWrite(file: string, error: unknown): never {
  const problem = `it cannot be written (${messageOf(error)})`;
  throw new InputError({
    reason: 'UNWRITABLE_OUTPUT',
    file,
    problem,
    cure: 'Choose another folder with --out.',
  });
}

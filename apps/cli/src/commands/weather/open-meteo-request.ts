import {
  DAY_MS,
  HOUR_MS,
  MINUTE_MS,
  range,
  WEATHER_QUANTITIES,
  type Location,
  type MeasuredQuantity,
} from '@lull/foundation';
import type { Refusals } from './download';
import type { OpenMeteoApi } from './flags';

/** What to ask of one of Open-Meteo's APIs. */
export interface OpenMeteoRequest {
  api: OpenMeteoApi;
  location: Location;
  model?: string;
  windHeight?: number;
  days?: number;
  from?: string;
  to?: string;
  /** Asks for what the runs of this many days before had forecast, too. */
  previousDays?: number;
  /** What a plan limits, and so must not lack in silence. */
  limited?: readonly MeasuredQuantity[];
}

const AIR = ['windSpeedMps', 'windDirectionDeg', 'gustMps', 'airTemperatureC'] as const;
const APIS = {
  forecast: { host: 'api', quantities: [...AIR, 'visibilityM'] },
  marine: { host: 'marine-api', quantities: ['waveHeightM', 'wavePeriodS'] },
  ensemble: { host: 'ensemble-api', quantities: [...AIR] },
  archive: { host: 'archive-api', quantities: [...AIR] },
} satisfies Record<OpenMeteoApi, { host: string; quantities: MeasuredQuantity[] }>;
/** Few of the models have these. */
export const RARE: readonly MeasuredQuantity[] = ['visibilityM', 'wavePeriodS'];
export const DEFAULT_DAYS = 7;
/** The default wave model has nothing before this day. */
export const FIRST_WAVE_FORECAST_DAY = '2021-10-01';

/** Where the API's own choice would not serve. */
function defaultModel({ api, from, previousDays, limited = [] }: OpenMeteoRequest): string | undefined {
  if (api === 'ensemble') return 'ecmwf_ifs025';
  // Left to itself, the archive blends ERA5 with a finer model from 2017 on, so that its years are not alike.
  if (api === 'archive') return 'era5';
  if (api !== 'marine') return undefined;
  if (from !== undefined && from < FIRST_WAVE_FORECAST_DAY && previousDays === undefined) return 'era5_ocean';
  return limited.includes('wavePeriodS') ? 'ecmwf_wam025' : undefined;
}

/** One of `hourly`. */
export interface Field {
  quantity: MeasuredQuantity;
  name: string;
  /** 0 for the newest run. */
  previousDay: number;
}

export function fieldsOf({
  api,
  windHeight = 10,
  previousDays = 0,
  limited = [],
}: OpenMeteoRequest): Field[] {
  const own = APIS[api].quantities;
  const quantities =
    api === 'ensemble' && limited.includes('visibilityM') ? [...own, 'visibilityM' as const] : own;
  return quantities.flatMap((quantity) => {
    const [key] = WEATHER_QUANTITIES[quantity].measured.names.openMeteo;
    const name = key.replace('{height}', String(quantity === 'gustMps' ? 10 : windHeight));
    return range(0, previousDays + 1).map((day) => ({
      quantity,
      name: day === 0 ? name : `${name}_previous_day${day}`,
      previousDay: day,
    }));
  });
}

/** Customers, who have a key, are served by hosts of their own. */
export function openMeteoUrl(
  request: OpenMeteoRequest,
  fields: readonly Field[],
  { baseUrl, apikey }: { baseUrl?: string; apikey?: string },
): URL {
  const { api, location, days, from, to, previousDays } = request;
  const host = api === 'forecast' && previousDays !== undefined ? 'previous-runs-api' : APIS[api].host;
  const query = {
    latitude: Number(location.latitudeDeg.toFixed(4)),
    longitude: Number(location.longitudeDeg.toFixed(4)),
    hourly: fields.map(({ name }) => name).join(),
    wind_speed_unit: api === 'marine' ? undefined : 'ms',
    // The default looks for a cell on land, where the wind is weaker.
    cell_selection: 'sea',
    models: request.model ?? defaultModel(request),
    forecast_days: days,
    start_date: from,
    end_date: to,
    apikey,
  };
  const url = new URL(
    `${baseUrl ?? `https://${apikey === undefined ? '' : 'customer-'}${host}.open-meteo.com`}/v1/${api}`,
  );
  for (const [key, value] of Object.entries(query))
    if (value !== undefined) url.searchParams.set(key, String(value));
  return url;
}

/** Open-Meteo counts calls by the minute, the hour and the day, and only its reason says which ran out. */
export const openMeteoRefusals = (hasKey: boolean): Refusals => ({
  quotaWaitMs(reason) {
    if (/daily/i.test(reason)) return DAY_MS;
    if (/hourly/i.test(reason)) return HOUR_MS;
    return /concurrent/i.test(reason) ? 0 : MINUTE_MS;
  },
  // It sends its status before it has the data, so a failure on the way is told in the body, or cuts that short.
  setbackIn(body) {
    const [opening, ending] = [body.subarray(0, 300), body.subarray(-300)].map((part) =>
      part.toString().trim(),
    );
    if (opening.startsWith('<') || isJson(body)) return undefined;
    const said = /[^"{}[\],\n]*(error|time-? ?out|timed out|unavailable|overload)[^\n]*/i.exec(ending)?.[0];
    if (said !== undefined) return `the server broke off its answer with "${said.replace(/^[\d.\s]+/, '')}"`;
    return opening === '' || /^[{[]/.test(opening) ? 'the answer was cut short' : undefined;
  },
  cureFor(status, reason) {
    if (status === 404) return 'Check --base-url.';
    if (status === 403) {
      return hasKey
        ? 'Check that the subscription of LULL_OPEN_METEO_KEY covers this API: the archive, ensembles and previous runs need the Professional plan.'
        : 'The server bars this address, or wants a subscription: set LULL_OPEN_METEO_KEY to its key.';
    }
    return status === 401 || /api ?key/i.test(reason) ? 'Check LULL_OPEN_METEO_KEY.' : undefined;
  },
});

function isJson(body: Buffer): boolean {
  try {
    JSON.parse(body.toString());
    return true;
  } catch {
    return false;
  }
}

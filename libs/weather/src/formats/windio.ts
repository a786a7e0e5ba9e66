import { checkLimit, InputError, messageOf, parseIsoTime, toInstantMs } from '@lull/foundation';
import { plainYaml } from '@lull/tables';
import type { Context, Track, WeatherSource } from '../source';
import { checkReadingCount, checkTime } from './checks';
import { asNumber, asObject, type JsonObject } from './json-values';

/** Parsing YAML takes a hundred times its size in memory. */
const MAX_CHARACTERS = 4 * 2 ** 20;
const KEYS = [
  { key: 'wind_speed', quantity: 'windSpeedMps', unit: 'm/s' },
  { key: 'wind_direction', quantity: 'windDirectionDeg', unit: 'deg' },
] as const;

/** True of the start of a windIO energy resource. */
export const isWindIo = (opening: string): boolean => /^wind_resource:/m.test(opening);

/** Reads a wind resource that is a time series, at one height or several. The format fixes the units. */
export async function readWindIo(
  text: string,
  { name: file }: WeatherSource,
  context: Context,
): Promise<Track[]> {
  const resource = await parse(text, file);
  const { time } = resource;
  if (!Array.isArray(time)) {
    throw refusal(
      file,
      'time',
      'this wind resource has no times, as a wind rose has none',
      'Give a time series: a plan needs the weather of each hour.',
    );
  }
  const written = time.map((stamp: unknown, row) => {
    const one = typeof stamp === 'string' ? parseIsoTime(stamp) : undefined;
    if (one === undefined)
      throw refusal(
        file,
        `time[${row}]`,
        'this is not a date and time',
        'Write it like 2023-07-25T06:00:00Z.',
      );
    checkTime(one.wallMs, file);
    return one;
  });
  const timesMs = Float64Array.from(written, (one) => toInstantMs(one, context.timeZone));
  const isZoneAssumed = written.some(({ offsetMs }) => offsetMs === undefined);
  const isRead = (key: string): boolean =>
    /^(time|height|reference_height)$/.test(key) || KEYS.some((it) => it.key === key);
  context.describe(file, {
    format: 'windIO wind resource',
    time: {
      column: 'time',
      timeZone: isZoneAssumed ? context.timeZone.name : 'as in each time',
      isZoneAssumed,
    },
    unusedColumns: Object.keys(resource).filter((key) => !isRead(key)),
  });
  const referenceM = heightsIn(resource, 'reference_height', file) ?? [undefined];
  const heightsM = heightsIn(resource, 'height', file) ?? referenceM;
  checkReadingCount(KEYS.length * heightsM.length * timesMs.length, file);
  return KEYS.filter(({ key }) => key in resource).flatMap(({ key, quantity, unit }) => {
    const rows = rowsOf(resource, key, timesMs.length, heightsM.length, file);
    const isProfile = Array.isArray(rows[0]);
    const own =
      isProfile || heightsM.length === 1 ? heightsM : [referenceM.length === 1 ? referenceM[0] : undefined];
    return own.map((heightM, level): Track => {
      const values = Float64Array.from(rows, (row) => asNumber([row].flat()[level]));
      return { file, quantity, timesMs, values, heightM, column: key, unit };
    });
  });
}

/** A number in quotes is that number. */
const unquoted = (_: unknown, value: unknown): unknown =>
  typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : value;

/** The heights under a key, or undefined if it gives none. The sea's own level is no height to scale wind from. */
function heightsIn(resource: JsonObject, key: string, file: string): (number | undefined)[] | undefined {
  const given = asObject(resource[key]).data ?? resource[key];
  if (given === undefined || given === null) return undefined;
  return [given].flat().map((heightM: unknown) => {
    if (typeof heightM === 'number') return heightM > 0 ? heightM : undefined;
    throw refusal(file, key, 'this is not a height', 'Give a number of metres, with no unit.');
  });
}

async function parse(text: string, file: string): Promise<JsonObject> {
  const included = /!include\s+(\S{1,200})/.exec(text)?.[1];
  if (included !== undefined)
    throw refusal(file, '!include', `the values are in ${included}`, 'Name that file in place of this one.');
  checkLimit(text.length, MAX_CHARACTERS, 'characters of YAML', { file, cure: 'Save it as NetCDF or CSV.' });
  const yaml = await import('yaml');
  try {
    return asObject(asObject(yaml.parse(plainYaml(text), unquoted, { logLevel: 'error' })).wind_resource);
  } catch (error) {
    const problem = `the YAML is damaged (${messageOf(error).split('\n')[0]})`;
    throw new InputError({ reason: 'DAMAGED_FILE', file, problem, cure: 'Correct it, or save it again.' });
  }
}

/** For each time a value, or a list of them by height. */
function rowsOf(
  resource: JsonObject,
  key: string,
  timeCount: number,
  heightCount: number,
  file: string,
): unknown[] {
  const { data = resource[key], dims = [] } = asObject(resource[key]);
  const names = [dims].flat().filter((it) => typeof it === 'string');
  const isValue = (cell: unknown): boolean => cell === null || typeof cell === 'number';
  const isProfile = (row: unknown): boolean =>
    Array.isArray(row) && row.length === heightCount && row.every(isValue);
  const fits =
    Array.isArray(data) && data.length === timeCount && (data.every(isValue) || data.every(isProfile));
  if (fits && /^(time(,(height|z))?)?$/.test(names.join())) return data;
  const problem = `this is not a number for each time, or each time and height${names.length > 0 ? ` (its dims are ${names.join(', ').slice(0, 100)})` : ''}`;
  throw refusal(file, key, problem, 'Give the free wind at one place.');
}

const refusal = (file: string, key: string, problem: string, cure: string): InputError =>
  new InputError({ reason: 'BAD_VALUE', file, field: `wind_resource.${key}`, problem, cure });

import { checkLimit, HOUR_MS, InputError, largest, listSome, suggest, sumOf } from '@lull/foundation';
import { conversion, offsetName } from '@lull/tables';
import { dropFalseCalm, falseCalmRows, hasWaves } from '../../false-calms';
import { checkMemberCount, CONTROL } from '../../members';
import { FACTS, QUANTITIES, type Quantity } from '../../quantities';
import { hasReadings } from '../../screen';
import type { Context, Track, WeatherSource } from '../../source';
import type { Key } from './keys';

const MAX_MODELS = 100;
/** Its licence asks for this wherever the data are shown, and a report shows each file's notes. */
const CREDIT = 'weather data by Open-Meteo.com, CC BY 4.0';
/** Few models give these, and few plans limit them, so they only decide between models that are otherwise equal. */
const TIE_BREAKERS: Quantity[] = ['visibilityM', 'wavePeriodS'];

/** A column of Open-Meteo's JSON or CSV, in the unit that the file states. */
export interface Column extends Key {
  name: string;
  unit?: string;
  values: Float64Array;
}

/** The tracks of one model's columns. In an ensemble, a column with no member number is the control run. */
export function toTracks(
  timesMs: Float64Array,
  all: Column[],
  source: WeatherSource,
  context: Context,
): Track[] {
  const file = source.name;
  const othersHaveWaves = all.some((column) => column.quantity === 'waveHeightM' && hasWaves(column));
  const model = chooseModel(all, (columns) => knownCount(columns, timesMs, othersHaveWaves), source, context);
  const columns = all.filter((column) => column.model === model);
  const members = columns.filter((column) => column.member !== undefined);
  checkMemberCount(new Set(members.map(({ member }) => member)).size, file);
  const perturbed = new Set(members.map(({ quantity }) => quantity));
  const others = new Set(all.flatMap((column) => (column.model === model ? [] : column.model)));
  context.describe(file, { notes: [...(model ? [`model ${model}`] : []), CREDIT] });
  if (others.size > 0) context.describe(file, { leftOut: [`other models: ${listSome([...others], 12)}`] });
  const tracks = columns.map((column): Track => {
    const { quantity, heightM, name, unit } = column;
    const member = column.member ?? (perturbed.has(quantity) ? CONTROL : undefined);
    return {
      file,
      quantity,
      timesMs,
      values: converted(column, file),
      member,
      heightM,
      isStampedLate: quantity === 'gustMps',
      isModelled: true,
      previousDay: column.previousDay,
      column: name,
      unit,
      isUnitAssumed: unit === undefined,
    };
  });
  // Only here are the other models still at hand.
  for (const track of tracks)
    if (track.quantity === 'waveHeightM') dropFalseCalm(track, othersHaveWaves, tracks, context);
  return tracks;
}

/** The refusal of an answer in which Lull finds nothing to read. */
export const noColumns = (file: string): InputError =>
  new InputError({
    reason: 'NO_WEATHER_COLUMNS',
    file,
    problem: 'the file has no hourly wind, waves or air temperature',
    cure: 'Ask Open-Meteo for hourly wind_speed_10m, wind_direction_10m, wind_gusts_10m and temperature_2m, or wave_height.',
  });

/** Times carry no offset, and the one that the file states serves them all, even across a clock change. */
export function statedOffsetMs(seconds: unknown, file: string): number {
  if (typeof seconds === 'number' && Math.abs(seconds) <= 14 * 3600) return seconds * 1000;
  const problem = "the offset of the file's times is missing or impossible";
  const cure = 'Keep the answer as Open-Meteo gives it.';
  throw new InputError({ reason: 'BAD_TIME', file, field: 'utc_offset_seconds', problem, cure });
}

function converted(column: Column, file: string): Float64Array {
  const { quantity, name, unit, values } = column;
  // A column that a model does not have is all null, with the unit "undefined".
  if (!hasReadings(column)) return values;
  if (unit !== undefined || quantity === 'windDirectionDeg')
    return values.map(conversion(FACTS[quantity].measure, unit, { file, field: name }));
  const cure = 'Keep the answer as Open-Meteo gives it, units included.';
  throw new InputError({ reason: 'UNKNOWN_UNIT', file, field: name, problem: 'no unit is stated', cure });
}

/** The model that was asked for, or else the first of those that know the most. Models are never mixed. */
function chooseModel(
  columns: Column[],
  countKnown: (own: Column[]) => number,
  { name: file, model }: WeatherSource,
  context: Context,
): string {
  const models = [...new Set(columns.map((column) => column.model))];
  checkLimit(models.length, MAX_MODELS, 'models', { file, cure: 'Ask for fewer.' });
  if (models.length === 1 && (model === undefined || models[0] === '')) return models[0];
  if (model !== undefined) {
    if (models.includes(model)) return model;
    const problem = `the file has no model "${model}"`;
    throw new InputError({ reason: 'UNKNOWN_WEATHER_MODEL', file, problem, cure: suggest(model, models) });
  }
  const counts = models.map((name) => countKnown(columns.filter((column) => column.model === name)));
  const fullest = models[counts.indexOf(Math.max(...counts))];
  const others = listSome(
    models.filter((name) => name !== fullest),
    20,
  );
  context.warn(
    file,
    `took the model ${fullest}, as none is more complete; model (--model) chooses among ${others}`,
  );
  return fullest;
}

/** The known hours of each quantity's fullest column, summed. */
function knownCount(columns: Column[], timesMs: Float64Array, othersHaveWaves: boolean): number {
  const countOf = ({ quantity, values }: Column): number =>
    values.filter(Number.isFinite).length -
    (quantity === 'waveHeightM' ? falseCalmRows({ timesMs, values }, othersHaveWaves).length : 0);
  return sumOf(QUANTITIES, (quantity) => {
    const most = largest([0, ...columns.filter((column) => column.quantity === quantity).map(countOf)]);
    return TIE_BREAKERS.includes(quantity) ? most / (QUANTITIES.length * timesMs.length + 1) : most;
  });
}

/** For a file's summary: the zone of times written at an offset of `offsetMs`. */
export const zoneOfOffset = (offsetMs: number): string =>
  offsetMs === 0 ? 'UTC' : `UTC${offsetName(offsetMs / HOUR_MS)}`;

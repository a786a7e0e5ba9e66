import { DAY_MS, groupBy, InputError, listSome, type MeasuredQuantity } from '@lull/foundation';
import {
  DEFAULT_DAYS,
  FIRST_WAVE_FORECAST_DAY,
  RARE,
  type Field,
  type OpenMeteoRequest,
} from './open-meteo-request';

/** An answer without these is of no use. */
const ESSENTIAL: readonly MeasuredQuantity[] = ['windSpeedMps', 'windDirectionDeg', 'waveHeightM'];

type Hourly = Partial<Record<string, unknown>>;

/**
 * Open-Meteo answers a height, a place or a time that a model lacks with status 200 and nulls. Refuses an answer with
 * no wind or no waves, and gives a warning for whatever else covers less than was asked.
 */
export function checkAnswer(
  answer: { hourly?: Hourly },
  request: OpenMeteoRequest,
  fields: readonly Field[],
  file: string,
): string[] {
  const { from, to, days = DEFAULT_DAYS, previousDays, limited = [] } = request;
  const { hourly = {} } = answer;
  const times = listOf(hourly.time).map(String);
  const isAsked = (time: string): boolean =>
    from === undefined || to === undefined || (time >= from && time.slice(0, 10) <= to);
  const hourCount =
    24 * (from === undefined || to === undefined ? days : (Date.parse(to) - Date.parse(from)) / DAY_MS + 1);
  const read = fields
    .filter(({ previousDay }) => previousDays === undefined || previousDay > 0)
    .map((field) => {
      const columns = columnsOf(field, hourly);
      const known = times.filter(
        (time, row) => isAsked(time) && columns.some((values) => typeof values[row] === 'number'),
      );
      return {
        ...field,
        known,
        isFlat: !columns.some((values) => values.some((value) => Number(value) > 0)),
      };
    });
  for (const [quantity, own] of groupBy(read, (field) => field.quantity)) {
    const isEmpty = own.every(({ known }) => known.length === 0);
    if (
      ESSENTIAL.includes(quantity) &&
      (isEmpty || (quantity === 'waveHeightM' && own.every(({ isFlat }) => isFlat)))
    ) {
      const problem = `the answer has ${isEmpty ? 'no values' : 'only zeros'} for ${own[0].name}, and was not saved`;
      throw new InputError({ reason: 'NO_WEATHER_ROWS', file, problem, cure: cureFor(request) });
    }
  }
  const short = read.filter(
    ({ quantity, known }) =>
      known.length < hourCount && (!RARE.includes(quantity) || limited.includes(quantity)),
  );
  return [...groupBy(short, ({ known }) => coverageOf(known, hourCount))].map(
    ([coverage, own]) =>
      `${file}: for ${listSome(
        own.map(({ name }) => name),
        4,
      )}, the answer ${coverage}.`,
  );
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** A field's column, with those of its other members and models. */
const columnsOf = ({ name }: Field, hourly: Hourly): unknown[][] =>
  Object.keys(hourly)
    .filter((key) => key === name || (key.startsWith(`${name}_`) && !key.startsWith(`${name}_previous_day`)))
    .map((key) => listOf(hourly[key]));

function coverageOf(known: string[], hourCount: number): string {
  if (known.length === 0) return 'has no values';
  const [count, all] = [known.length, hourCount].map((it) => it.toLocaleString('en'));
  return `covers only ${count} of the ${all} hours asked for, from ${known[0].slice(0, 20)} to ${known.at(-1)?.slice(0, 20)} UTC`;
}

function cureFor({ api, from, previousDays }: OpenMeteoRequest): string {
  if (previousDays !== undefined)
    return 'Earlier runs are kept only of recent years, and of some models and heights: try later days, or wind at 10 m.';
  if (api === 'archive')
    return 'The archive has wind only at 10 and 100 m, and up to some days ago: check --wind-height, --model and the days.';
  if (api !== 'marine')
    return 'The model lacks that height or place: try --wind-height 10, or another --model.';
  const past =
    from !== undefined && from < FIRST_WAVE_FORECAST_DAY
      ? ' Before October 2021 only the model era5_ocean has waves.'
      : '';
  return `The point may be on land for this model: try one farther out, or another --model.${past}`;
}

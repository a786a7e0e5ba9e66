import type { Dataset, StreamHoursRequest, StreamHoursResponse, WeatherHour } from '@lull/contracts';
import { HOUR_MS, InputError, protoQuantity, sumOf } from '@lull/foundation';
import { gapsOf, QUANTITIES, type Gap, type HourlyWeather, type Quantity, type Series } from '@lull/weather';

/** An hour takes under 100 bytes, so a message stays under 1 MB. */
const HOURS_PER_MESSAGE = 8_784;
/** A gap takes under 40 bytes, so a description stays under 2 MB. */
const MAX_GAPS_PER_QUANTITY = 10_000;

const hourStart = ({ startMs }: HourlyWeather, hour: number): Date => new Date(startMs + hour * HOUR_MS);

/** What a dataset covers, and where its gaps are. */
export function describeDataset(id: string, weather: HourlyWeather): Dataset {
  const { hourCount, members, windHeightM } = weather;
  const dataset: Dataset = {
    id,
    start: hourStart(weather, 0),
    end: hourStart(weather, hourCount),
    members: members.map(({ name }) => name),
    windHeightM,
    coverage: [],
    gaps: [],
    warnings: [...weather.warnings],
    files: weather.files,
    issues: [],
  };
  for (const name of QUANTITIES) {
    const quantity = protoQuantity(name);
    const gaps = gapsOf(members[0].series[name]);
    const filledHourCount = hoursIn(gaps.filter((gap) => gap.filled));
    const unknownHourCount = hoursIn(gaps) - filledHourCount;
    const measuredHourCount = hourCount - hoursIn(gaps);
    dataset.coverage.push({ quantity, measuredHourCount, filledHourCount, unknownHourCount });
    if (measuredHourCount === 0) continue;
    if (gaps.length > MAX_GAPS_PER_QUANTITY)
      dataset.warnings.push(`${name} has too many gaps to list; the longest are listed.`);
    for (const { from, to, filled } of longest(gaps)) {
      dataset.gaps.push({ quantity, start: hourStart(weather, from), end: hourStart(weather, to), filled });
    }
  }
  return dataset;
}

const hoursIn = (gaps: Gap[]): number => sumOf(gaps, ({ from, to }) => to - from);

const longest = (gaps: Gap[]): Gap[] =>
  gaps
    .toSorted((a, b) => b.to - b.from - (a.to - a.from))
    .slice(0, MAX_GAPS_PER_QUANTITY)
    .sort((a, b) => a.from - b.from);

/** The dataset's hours that start in the request's window, member by member. */
export function* hourMessages(
  weather: HourlyWeather,
  { start, end }: StreamHoursRequest,
): Generator<StreamHoursResponse> {
  const from = Math.max(0, firstHourFrom(weather, start, 'start') ?? 0);
  const to = Math.min(weather.hourCount, firstHourFrom(weather, end, 'end') ?? Infinity);
  for (const [memberIndex, { series }] of weather.members.entries()) {
    for (let first = from; first < to; first += HOURS_PER_MESSAGE) {
      const length = Math.min(HOURS_PER_MESSAGE, to - first);
      yield { memberIndex, hours: Array.from({ length }, (_, i) => hourMessage(weather, series, first + i)) };
    }
  }
}

function firstHourFrom(
  { startMs }: HourlyWeather,
  time: Date | undefined,
  field: string,
): number | undefined {
  if (time === undefined) return undefined;
  if (!Number.isNaN(time.getTime())) return Math.ceil((time.getTime() - startMs) / HOUR_MS);
  throw new InputError({
    reason: 'BAD_TIME',
    field,
    problem: 'this is no time',
    cure: 'Give one, or leave it out.',
  });
}

function hourMessage(weather: HourlyWeather, series: Record<Quantity, Series>, hour: number): WeatherHour {
  const message: WeatherHour = { time: hourStart(weather, hour), filled: [] };
  for (const name of QUANTITIES) {
    const { values, filled, lowest, highest } = series[name];
    if (Number.isNaN(values[hour])) continue;
    message[name] = values[hour];
    if (filled[hour] === 1) message.filled.push(protoQuantity(name));
    if (lowest === undefined || highest === undefined || lowest[hour] === highest[hour]) continue;
    (message.lowest ??= { time: undefined, filled: [] })[name] = lowest[hour];
    (message.highest ??= { time: undefined, filled: [] })[name] = highest[hour];
  }
  const gustsMps = series.gustMps.values;
  if (weather.gustsAreStampedLate && gustsMps[hour + 1] > gustsMps[hour])
    message.lateGustMps = gustsMps[hour + 1];
  return message;
}

import type { Dataset } from '@lull/contracts';
import { groupBy, HOUR_MS, listSome, plural, type LimitedQuantity } from '@lull/foundation';
import { QUANTITIES, type Issue, type Outlook, type WeatherRecord } from '@lull/scheduling';

/** Every provider issues at least daily, so an older forecast means that a download was missed. */
const STALE_HOURS = 24;

/** What a plan made of its forecasts. */
interface Spliced {
  record: WeatherRecord;
  outlook: Outlook;
  /** Newest first. */
  used: readonly Issue[];
  forecasts?: Dataset;
  nowMs?: number;
}

const labelOf = (quantity: LimitedQuantity): string => QUANTITIES[quantity].label;

/** `wave height 0.95, 0.9`, for each quantity that has a margin. */
export const marginsPhrase = ({ margins }: WeatherRecord): string =>
  Object.entries(margins)
    .map(([quantity, values]) => `${labelOf(quantity as LimitedQuantity)} ${listSome(values.map(String))}`)
    .join('; ');

export function forecastAssumptions({ record, outlook, used }: Spliced): string[] {
  const { calendar, files } = record;
  const sentences: string[] = [];
  if (used.length > 0) {
    const older = used.length > 1 ? `, with ${plural(used.length - 1, 'older issue')} for what it lacks` : '';
    const first = files.length > 0 ? ' What the weather files hold wins over any forecast.' : '';
    sentences.push(`The forecast is that of ${calendar.zone.formatTime(used[0].issuedMs)}${older}.${first}`);
    const margins = marginsPhrase(record);
    if (margins)
      sentences.push(`In its hours, upper limits are multiplied by a margin, by lead day: ${margins}.`);
  }
  if (hasError(outlook))
    sentences.push("The chances allow for the forecast's error; the forecast itself opens and closes hours.");
  else if (outlook.memberCount === 1)
    sentences.push(`The ${used.length > 0 ? 'forecast is' : 'weather files are'} taken as exact.`);
  return sentences;
}

const hasError = ({ sources }: Outlook): boolean =>
  Object.values(sources.error?.leadDays ?? {}).some((leadDays) => leadDays.some((leadDay) => leadDay >= 0));

export function forecastWarnings(spliced: Spliced): string[] {
  const { record, outlook, forecasts } = spliced;
  const margined = Object.keys(record.margins) as LimitedQuantity[];
  const sentences = [
    ...(forecasts?.warnings ?? []),
    ...(forecasts ? ageWarnings(spliced, forecasts) : []),
    ...idleMarginWarnings(record),
    margined.length > 0 &&
      forecasts === undefined &&
      'weather.margins changes nothing: it holds only in hours that come from weather.forecasts.',
    record.error !== undefined &&
      !hasError(outlook) &&
      'weather.forecastError changes nothing: no coming hour is from a single forecast.',
  ];
  return sentences.filter((sentence) => typeof sentence === 'string');
}

export const idleMarginWarnings = ({ margins, limited }: WeatherRecord): string[] =>
  (Object.keys(margins) as LimitedQuantity[])
    .filter((quantity) => !limited.includes(quantity))
    .map((quantity) => `weather.margins.${quantity} changes nothing: the plan has no limit of that name.`);

/** Each quantity is judged apart, since the wind may have been fetched and the waves not. */
function ageWarnings({ record, used, nowMs }: Spliced, { issues }: Dataset): string[] {
  const { zone } = record.calendar;
  const timesMs = issues.map(({ issueTime }) => issueTime?.getTime() ?? NaN);
  const newestMs = timesMs.findLast((ms) => ms <= (nowMs ?? Infinity));
  if (newestMs === undefined)
    return [
      `No forecast is used: the first was issued at ${zone.formatTime(timesMs[0])}, which is after now.`,
    ];
  if (nowMs === undefined) return [];
  const quantities = [...new Set<LimitedQuantity>(['hubWindSpeedMps', ...record.limited])];
  const issuedMsOf = (quantity: LimitedQuantity): number =>
    record.issues.findLast(
      ({ issuedMs, members }) =>
        issuedMs <= nowMs && members[0][quantity].some((value) => !Number.isNaN(value)),
    )?.issuedMs ?? newestMs;
  const stale = [...groupBy(quantities, issuedMsOf)].filter(([ms]) => nowMs - ms > STALE_HOURS * HOUR_MS);
  return stale.map(([ms, own]) => {
    const of = own.length < quantities.length ? ` of ${own.map(labelOf).join(' and ')}` : '';
    const age = plural(Math.floor((nowMs - ms) / HOUR_MS), 'hour');
    const use = used.length === 0 ? ' None of it is used.' : '';
    return `The newest forecast${of} is stale: it was issued at ${zone.formatTime(ms)}, ${age} ago.${use} Get a new one before sailing.`;
  });
}

import { parseTime } from '@lull/tables';
import { checkRowCount, checkTime } from '../checks';
import { extentOf, sizeOf, textOf, unfit, unpacked, type Variable, type Variables } from './variables';

/** The times of a variable's values. */
export interface Times {
  name: string;
  /** Undefined if there is one time only. */
  dimension?: string;
  timesMs: Float64Array;
}

const STEPS_S: [name: RegExp, seconds: number][] = [
  [/^nanoseconds?$/, 1e-9],
  [/^microseconds?$/, 1e-6],
  [/^(milliseconds?|ms)$/, 1e-3],
  [/^(seconds?|secs?|s)$/, 1],
  [/^(minutes?|mins?)$/, 60],
  [/^(hours?|hrs?|h)$/, 3600],
  [/^(days?|d)$/, 86_400],
];
/** Before it, the standard calendar is the Julian. */
const GREGORIAN_MS = Date.UTC(1582, 9, 15);
const ISSUE = 'forecast_reference_time';

const isIssue = (time: Variable): boolean => time.name === ISSUE || textOf(time, 'standard_name') === ISSUE;

/** The file's lists of times, the one for which values hold first, and that at which a forecast was issued last. */
export function timeVariables(variables: Variables): Variable[] {
  const isNamed = (time: Variable): boolean =>
    /^time$/i.test(time.name) || textOf(time, 'standard_name') === 'time';
  const rank = (time: Variable): number =>
    time.name === 'valid_time' ? 0 : isIssue(time) ? 3 : isNamed(time) ? 1 : 2;
  return [...variables.values()]
    .filter((it) => extentOf(it).length <= 1 && (rank(it) !== 2 || / since /i.test(textOf(it, 'units'))))
    .sort((a, b) => rank(a) - rank(b));
}

/** Reads such a list. To times of issue it adds the forecast's lead, if the file has a single one. */
export function readTimes(time: Variable, variables: Variables, file: string): Times {
  checkRowCount(sizeOf(time), file);
  const units = textOf(time, 'units').slice(0, 100);
  const [, step = '', since = ''] = /^(\w+) +since +(.+)$/i.exec(units) ?? [];
  const [stepS, originMs] = [secondsOf(step), originMsOf(since)];
  const calendar = textOf(time, 'calendar').slice(0, 100).toLowerCase() || 'standard';
  if (stepS === undefined || originMs === undefined)
    throw unfit(file, `${time.name} has the unknown unit "${units}"`);
  if (!/standard|gregorian/.test(calendar))
    throw unfit(file, `${time.name} is in the calendar "${calendar}"`);
  if (originMs < GREGORIAN_MS && !calendar.startsWith('proleptic'))
    throw unfit(file, `${time.name} counts from a day of the Julian calendar ("${units}")`);
  const leadS = isIssue(time) ? leadSecondsOf(variables, file) : 0;
  const timesMs = unpacked(time).map((count) => originMs + Math.round(count * stepS + leadS) * 1000);
  timesMs.forEach((timeMs) => checkTime(timeMs, file));
  return { name: time.name, dimension: extentOf(time).at(0), timesMs };
}

/** When the forecast was issued, if the file gives one such time beside those for which its values hold. */
export function issuedMsOf(variables: Variables, file: string): number | undefined {
  const times = timeVariables(variables);
  const issue = times.slice(1).find((time) => isIssue(time) && sizeOf(time) === 1);
  return issue && readTimes(issue, new Map(), file).timesMs[0];
}

const secondsOf = (unit: string): number | undefined =>
  STEPS_S.find(([name]) => name.test(unit.toLowerCase()))?.[1];

function leadSecondsOf(variables: Variables, file: string): number {
  const lead = [...variables.values()].find((it) => textOf(it, 'standard_name') === 'forecast_period');
  if (lead === undefined) return 0;
  const stepS = secondsOf(textOf(lead, 'units'));
  if (sizeOf(lead) === 1 && stepS !== undefined) return unpacked(lead)[0] * stepS;
  throw unfit(file, `its times are those of issue, and ${lead.name} gives no single lead to add to them`);
}

const ORIGIN =
  /^(\d{1,4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)? *(?:Z|UTC|GMT|([-+]| )(\d\d?)(?::?(\d\d))?)?$/i;

/** The conventions' own form, which needs no leading zeros; or else any date that cannot be read in two ways. */
function originMsOf(text: string): number | undefined {
  const match: (string | undefined)[] | null = ORIGIN.exec(text);
  if (match === null) {
    const [one, other] = (['day-first', 'month-first'] as const).map((order) =>
      parseTime(text.replace(/(\d{4})-(\d\d:)/, '$1 $2'), order),
    );
    const origin = one && other && one.wallMs !== other.wallMs ? undefined : (one ?? other);
    return origin && origin.wallMs - (origin.offsetMs ?? 0);
  }
  const [, year, month, day, hour, minute, second, , offsetHours, offsetMinutes] = match.map((it) =>
    Number(it ?? 0),
  );
  if (month < 1 || month > 12 || day < 1 || day > 31 || hour > 24) return undefined;
  const offset = (match[7] === '-' ? -1 : 1) * (offsetHours * 60 + offsetMinutes);
  return (
    new Date(0).setUTCFullYear(year, month - 1, day) + ((hour * 60 + minute - offset) * 60 + second) * 1000
  );
}

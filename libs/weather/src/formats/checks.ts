import { checkLimit, HOUR_MS, InputError, LIMITS } from '@lull/foundation';
import { countLineBreaks } from '@lull/tables';
import { QUANTITIES } from '../quantities';

const EARLIEST_MS = Date.UTC(1900, 0, 1);
const LATEST_MS = Date.UTC(2200, 0, 1);

/** 57 years at ten minutes apart. */
const MAX_ROWS = 3_000_000;
const MAX_READINGS = QUANTITIES.length * MAX_ROWS;
const CURE = 'Give fewer years or members, or hourly values.';

/** Refuses a file of too many rows. */
export const checkRowCount = (count: number, file: string): void =>
  checkLimit(count, MAX_ROWS, 'rows', { file, cure: CURE });

/** Refuses more readings, which are rows times columns, than one dataset may be made from. */
export const checkReadingCount = (count: number, file: string): void =>
  checkLimit(count, MAX_READINGS, 'readings', { file, cure: CURE });

/** Counts the hours from one time to a later one, both included, and refuses too many. */
export function checkedHourCount(firstMs: number, lastMs: number, file: string): number {
  const count = Math.floor((lastMs - firstMs) / HOUR_MS) + 1;
  const [first, last] = [firstMs, lastMs].map((ms) => new Date(ms).toISOString().slice(0, 10));
  const cure = `The rows run from ${first} to ${last}: look for a mistyped year, or give fewer years.`;
  checkLimit(count, LIMITS.weatherHours, 'hours', { file, cure });
  return count;
}

/** Counts the lines of a text, and refuses too many before the time and memory to read them are spent. */
export function checkedLineCount(text: string, file: string): number {
  const count = countLineBreaks(text) + 1;
  checkRowCount(count, file);
  return count;
}

/** Refuses a time at which nobody has weather: a stray year such as 0019 or 9999. */
export function checkTime(timeMs: number, file: string, line?: number): void {
  if (timeMs >= EARLIEST_MS && timeMs < LATEST_MS) return;
  const year = new Date(timeMs).getUTCFullYear();
  const problem = `a time lies ${Number.isNaN(year) ? '' : `in the year ${year}, `}outside the years 1900 to 2199`;
  throw new InputError({ reason: 'BAD_TIME', file, line, problem, cure: 'Correct it, or remove its row.' });
}

/** The warning for a last line that was left out. */
export const cutShort = (line: number): string =>
  `line ${line} is cut short and was left out; the file may be incomplete`;

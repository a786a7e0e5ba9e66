import { DAY_MS, HOUR_MS, MINUTE_MS, type TimeZone } from '@lull/foundation';
import { clockMs, clockNumberColumn, dayLengthMs, numberingOf, startPeriods } from './clock-numbers';
import { cellAt, type ColumnReader, type Table } from './table';
import { timeColumn, type WrittenTimes } from './time-column';
import { NUMBERED, type TimeColumns } from './time-layout';
import type { DateOrder } from './time-text';

export interface MomentSettings {
  dateOrder?: DateOrder;
  /** What to do where no date shows the order of day and month, as a sentence. */
  orderCure: string;
  /** Whether rows are periods by nature, as prices are: then whole times from 01:00 to 24:00 are their ends. */
  arePeriods?: boolean;
}

/** One time as written: a day or a whole time, and the numbers that go on from it. */
export interface Written {
  times: WrittenTimes;
  numbers?: Float64Array;
  minutes?: Float64Array;
  /** Whether the hours run 01:00 to 24:00. */
  endsAt24: boolean;
}

/** Reads one time of each row, from the columns that hold it. */
export function momentReader(
  table: Table,
  time: TimeColumns,
  settings: MomentSettings,
  optional = false,
): ColumnReader<Written> {
  const { date, clock, minute } = time;
  const sample = table.sample(clock);
  const isNumbered =
    clock !== undefined && 2 * sample.filter((cell) => NUMBERED.test(cell)).length > sample.length;
  const options = { ...settings, optional, dateOf: date.length > 1 ? dateOfParts(date) : undefined };
  const isText = clock !== undefined && !isNumbered;
  const times = isText
    ? timeColumn(table, clock, { ...options, dateColumn: date[0] })
    : timeColumn(table, date[0], { ...options, isDateOnly: options.dateOf !== undefined });
  const numbers = isNumbered ? clockNumberColumn(table, clock) : undefined;
  const minutes = minute === undefined ? undefined : clockNumberColumn(table, minute);
  // A whole time such as 2019-03-01T24:00 is a moment, unless rows are periods or it has no minutes.
  const countsHours =
    !isNumbered && (settings.arePeriods || !table.sample(date[0]).some((cell) => cell.includes(':')));
  const watched = isText ? clock : countsHours ? date[0] : undefined;
  let count24 = 0;
  return {
    push(cells, line) {
      times.push(cells, line);
      numbers?.push(cells, line);
      minutes?.push(cells, line);
      if (watched !== undefined && AT_24.test(cellAt(cells, watched))) count24++;
    },
    finish(lines) {
      const read = times.finish(lines);
      const isHourly = () =>
        read.wallMs.every((ms) => ms % HOUR_MS === 0) &&
        read.wallMs.some((ms) => ms % DAY_MS === 23 * HOUR_MS || ms % DAY_MS === HOUR_MS);
      const endsAt24 =
        count24 > 0 &&
        !read.lengthsMs &&
        count24 === read.wallMs.filter((ms) => ms % DAY_MS === 0).length &&
        isHourly();
      return { times: read, numbers: numbers?.finish(lines), minutes: minutes?.finish(lines), endsAt24 };
    },
  };
}

const AT_24 = /(^|[T _]|-\d\d-|^\d{8})24([:.]00){0,2}(Z|[+-]\d\d:\d\d)?$/;

function dateOfParts([year, ...rest]: number[]): (cells: readonly string[]) => string {
  const part = (cells: readonly string[], column: number) => cellAt(cells, column).replace(/\.0+$/, '');
  if (rest.length === 2)
    return (cells) => {
      const month = part(cells, rest[0]);
      return [part(cells, rest[1]), month, part(cells, year)].join(/^\d/.test(month) ? '.' : ' ');
    };
  return (cells) => {
    const [fullYear, day] = [part(cells, year), part(cells, rest[0])];
    const date = new Date(Date.UTC(Number(fullYear), 0, Number(day)));
    return /^\d+$/.test(day) && date.getUTCFullYear() === Number(fullYear)
      ? date.toISOString().slice(0, 10)
      : `${fullYear} day ${day}`;
  };
}

/** How the hours were counted. `isShifted` if from 1, so that each was named by its end. */
interface Counting {
  isShifted: boolean;
  note?: string;
  doubt?: string;
}

const FROM_ONE = 'hours are numbered 1 to 24, so hour 1 starts at midnight';
const AS_CLOCKS = 'with neither 0 nor 24 among the hours, hour 1 is assumed to start at 01:00';

/** Adds the numbers of a time to its day, in place. */
export function addClock(
  table: Table,
  time: TimeColumns,
  written: Written,
  zone: TimeZone,
  isEnd: boolean,
): Counting {
  const counting = addHours(table, time, written, zone, isEnd);
  const { wallMs } = written.times;
  written.minutes?.forEach((minute, row) => {
    // Weather files for buildings give each hour the minute 60.
    if (wallMs[row] % HOUR_MS === 0 && !(counting.isShifted && minute === 60))
      wallMs[row] += minute * MINUTE_MS;
  });
  return counting;
}

function addHours(
  table: Table,
  { clock }: TimeColumns,
  written: Written,
  zone: TimeZone,
  isEnd: boolean,
): Counting {
  const { times, numbers, minutes, endsAt24 } = written;
  const { wallMs } = times;
  if (endsAt24) {
    wallMs.forEach((ms, row) => (wallMs[row] = ms - HOUR_MS));
    return { isShifted: true, note: FROM_ONE };
  }
  if (!numbers?.length || clock === undefined) return { isShifted: false };
  const numbering = numberingOf(
    table,
    clock,
    numbers,
    isEnd,
    (row) => dayLengthMs(zone, wallMs[row]) < DAY_MS,
  );
  // With minutes beside them, 23:50 and 24:00 are what a clock shows; 24:10 is not.
  const isClock =
    minutes?.some((it) => it > 0 && it < 60) && !numbers.some((it, row) => it === 24 && minutes[row] > 0);
  if (numbering.kind === 'periods' && !isClock) {
    const { stepMs } = numbering;
    startPeriods(times, numbers, stepMs, zone);
    return {
      isShifted: true,
      note:
        stepMs === HOUR_MS
          ? FROM_ONE
          : `periods of ${stepMs / MINUTE_MS} minutes are numbered from 1 at midnight`,
    };
  }
  const { digits = 2, isAssumed = false } = numbering.kind === 'clock' ? numbering : {};
  wallMs.forEach((ms, row) => (wallMs[row] = ms % DAY_MS === 0 ? ms + clockMs(numbers[row], digits) : ms));
  if (!isAssumed) return { isShifted: false };
  const doubt = `${AS_CLOCKS}; if it ends then, name the column "hour ending"`;
  return { isShifted: false, note: AS_CLOCKS, doubt: numbers.includes(1) ? doubt : undefined };
}

import type { TimeZone, WrittenTime } from '@lull/foundation';
import { cellAt, EMPTY_CELL, quoted, type ColumnReader, type Table } from './table';
import { lengthToClockMs, rangeStyle, splitRange } from './time-ranges';
import { needsOrder, parseTime, type DateOrder } from './time-text';

interface TimeOptions {
  /** Without it, the column itself must show which of day and month comes first. */
  dateOrder?: DateOrder;
  /** What to do where it does not, as a sentence. */
  orderCure?: string;
  /** The column with the date, for cells that hold only a time of day. */
  dateColumn?: number;
  /** Makes a date of a row, where several columns hold it. */
  dateOf?(cells: readonly string[]): string;
  /** Reads that date, and not the column's own cells. */
  isDateOnly?: boolean;
  /** Takes that date alone where the time of day is left empty. */
  dateSuffices?: boolean;
  /** Gives NaN for an absent column or an empty cell, where they would be refused. */
  optional?: boolean;
}

/** A column of `WrittenTime`s, kept as parallel lists. */
export interface WrittenTimes {
  wallMs: Float64Array;
  /** NaN where the cell gave no offset. */
  offsetMs: Float64Array;
  /** Where the cells are periods, as `06:00-07:00`: their lengths by the wall clock. */
  lengthsMs?: Float64Array;
  /** Undefined for an empty cell. */
  at(row: number): WrittenTime | undefined;
}

/** Reads a column of dates or times in any spelling of `parseTime`. Day and month keep one order throughout. A period gives its start. */
export function timeColumn(
  table: Table,
  column: number | undefined,
  options: TimeOptions = {},
): ColumnReader<WrittenTimes> {
  const [wallMs, offsetMs] = [new Float64Array(table.capacity), new Float64Array(table.capacity)];
  const isDateOnly = new Uint8Array(table.capacity);
  const dateColumn = options.dateColumn === column ? undefined : options.dateColumn;
  const dateOf =
    options.dateOf ??
    (dateColumn === undefined ? undefined : (cells: readonly string[]) => cellAt(cells, dateColumn));
  const style = rangeStyle(table.sample(column));
  const lengthsMs = style === undefined ? undefined : new Float64Array(table.capacity);
  let count = 0;
  let order = options.dateOrder;
  /** Rows that were read day first while the order was open, with their other reading. */
  const open: { row: number; monthFirstMs: number }[] = [];
  let firstOpen: { cell: string; line: number } | undefined;

  function read(cell: string, line: number): WrittenTime | undefined {
    if (order !== undefined || !needsOrder(cell)) return parseTime(cell, order ?? 'day-first');
    const [dayFirst, monthFirst] = [parseTime(cell, 'day-first'), parseTime(cell, 'month-first')];
    if (dayFirst && monthFirst && dayFirst.wallMs !== monthFirst.wallMs) {
      open.push({ row: count, monthFirstMs: monthFirst.wallMs });
      firstOpen ??= { cell, line };
    } else if (!dayFirst !== !monthFirst) {
      order = dayFirst ? 'day-first' : 'month-first';
      if (monthFirst) for (const { row, monthFirstMs } of open) wallMs[row] = monthFirstMs;
    }
    return dayFirst ?? monthFirst;
  }

  function at(row: number): WrittenTime | undefined {
    if (Number.isNaN(wallMs[row])) return undefined;
    const offset = Number.isNaN(offsetMs[row]) ? {} : { offsetMs: offsetMs[row] };
    return { wallMs: wallMs[row], dateOnly: isDateOnly[row] === 1, ...offset };
  }

  return {
    push(cells, line) {
      let own = options.isDateOnly && dateOf ? dateOf(cells) : cellAt(cells, column);
      let end: string | undefined;
      if (style === 'doubtful' && count === 0) table.refuse(column, line, periodOrOffset(own));
      else if (style === 'apart' || style === 'tight') [own, end] = splitRange(own, style);
      const needsDate =
        dateOf !== undefined &&
        !options.isDateOnly &&
        (own === '' ? options.dateSuffices : TIME_OF_DAY.test(own));
      const cell = needsDate ? joined(dateOf(cells), own) : own;
      const time = read(cell, line);
      if (lengthsMs && time && end) lengthsMs[count] = lengthMs(cell, time, end);
      if (time === undefined && cell !== '') table.refuse(column, line, notATime(cell, order));
      if (cell === '' && !options.optional) table.refuse(column, line, EMPTY_CELL);
      wallMs[count] = time?.wallMs ?? NaN;
      offsetMs[count] = time?.offsetMs ?? NaN;
      isDateOnly[count++] = Number(time?.dateOnly);
    },
    finish() {
      if (order === undefined && firstOpen !== undefined) {
        table.refuse(column, firstOpen.line, {
          reason: 'AMBIGUOUS_DATE',
          problem: `${quoted(firstOpen.cell)} is ambiguous: no date here shows whether the day or the month is first`,
          cure: options.orderCure ?? 'Write the dates year first, as in 2019-03-01.',
        });
      }
      return {
        wallMs: wallMs.subarray(0, count),
        offsetMs: offsetMs.subarray(0, count),
        lengthsMs: lengthsMs?.subarray(0, count),
        at,
      };
    },
  };
}

/** While the order of day and month is open, the reading that makes the period shorter is the right one. */
function lengthMs(start: string, { wallMs }: WrittenTime, end: string): number {
  const lengthsMs = (['day-first', 'month-first'] as const)
    .map((order) => (parseTime(end, order)?.wallMs ?? NaN) - (parseTime(start, order)?.wallMs ?? NaN))
    .filter((ms) => !Number.isNaN(ms));
  if (lengthsMs.length === 0) return lengthToClockMs(wallMs, end) ?? 0;
  return Math.max(0, lengthsMs.sort((a, b) => Math.abs(a) - Math.abs(b))[0]);
}

const periodOrOffset = (cell: string) => ({
  reason: 'AMBIGUOUS_TIME',
  problem: `${quoted(cell)} is ambiguous: it could be a period, or a time with an offset`,
  cure: 'Write a period as 06:00 - 07:00, and an offset as 2019-03-01T06:00-07:00.',
});

export const TIME_OF_DAY = /^(\d{1,4}( ?z| utc)?$|\d\d?(:|h|\.\d\d$|\.\d\d ?[ap]| ?[ap]\.?m))/i;

/** Exports give a date as a count of days, or with a time of midnight. One with any other time needs no more. */
function joined(date: string, clock: string): string {
  // The usual case, which long files feel.
  if (date.length === 10 && date[8] !== '.' && clock.length >= 4) return `${date} ${clock}`;
  const counted = /^\d{5}$/.test(date) ? parseTime(date, 'day-first') : undefined;
  const day = counted
    ? new Date(counted.wallMs).toISOString().slice(0, 10)
    : date.replace(/[T ]0?0:00(:00(\.0+)?)?$|(?<=^\d{8})\.0+$/, '');
  if (clock === '') return date;
  if (!day.includes(':')) return `${day} ${clock.replace(/^(\d)(\d\d)$/, '$1:$2')}`;
  const [, zonedDay, zone] = /^(.*)[T ]00:00(?::00(?:\.0+)?)? ?(Z|UTC|[+-]\d\d:\d\d)$/.exec(day) ?? [];
  return zone === undefined ? date : `${zonedDay} ${clock}${zone}`;
}

const notATime = (cell: string, order: DateOrder | undefined) => ({
  reason: 'BAD_TIME',
  problem: `${quoted(cell)} is not a ${order && needsOrder(cell) ? `${order} ` : ''}date or time`,
  cure: 'Write it like 2019-03-01T14:00, with Z or an offset such as +01:00 if it has one.',
});

/**
 * The instants of a series that runs forwards or backwards; times with no offset are in `zone`. An hour that a
 * clock change repeats is told apart by the order of the rows. `skippedRow` is the first time that the zone's
 * clocks never showed, a sign that the file keeps another zone; such a time moves on with the clocks.
 * `unorderedRow` is the first repeated time that the rows around it do not place.
 */
export function toInstantsMs(
  { wallMs, offsetMs }: Pick<WrittenTimes, 'wallMs' | 'offsetMs'>,
  zone: TimeZone,
): { instantsMs: Float64Array; skippedRow?: number; unorderedRow?: number } {
  const count = wallMs.length;
  const backwards = wallMs[0] > wallMs[count - 1];
  const instantsMs = new Float64Array(count);
  let skippedRow: number | undefined;
  let previousMs = -Infinity;
  const repeatedRows: number[] = [];
  let stepsBack = 0;
  for (let step = 0; step < count; step++) {
    const row = backwards ? count - 1 - step : step;
    let instantMs = wallMs[row] - offsetMs[row];
    if (Number.isNaN(instantMs) && !Number.isNaN(wallMs[row])) {
      const [first, second] = zone.instantsMs(wallMs[row]);
      if (first === undefined) skippedRow ??= row;
      if (second !== undefined) repeatedRows.push(row);
      const isRepeat = second !== undefined && first <= previousMs && previousMs <= second;
      instantMs = isRepeat ? second : (first ?? zone.instantMs(wallMs[row]));
    }
    if (instantMs < previousMs) stepsBack++;
    instantsMs[row] = previousMs = instantMs;
  }
  const follows = (row: number) => !((instantsMs[row] - instantsMs[row - 1]) * (backwards ? -1 : 1) <= 0);
  const unorderedRow = repeatedRows.find(
    (row) => stepsBack > count / 50 || !follows(row) || !follows(row + 1),
  );
  return { instantsMs, skippedRow, unorderedRow };
}

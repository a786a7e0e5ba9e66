import { groupBy, HOUR_MS, InputError, listSome, suggest } from '@lull/foundation';
import { columnKey } from './headings';
import { quoted, type ColumnReader, type Table } from './table';
import { textColumn } from './text-column';
import type { RowTimes } from './time-axis';
import { toInstantsMs } from './time-column';
import { columnNamed } from './time-headings';

/** Some rows of a table, by their places among all. Undefined stands for every row. */
export type Rows = number[] | undefined;

export const pick = (all: Float64Array, rows: Rows): Float64Array =>
  rows === undefined ? all : Float64Array.from(rows, (row) => all[row]);

/** Several readers as one. */
export const together = <Values>(readers: readonly ColumnReader<Values>[]): ColumnReader<Values[]> => ({
  push(cells, line) {
    for (const reader of readers) reader.push(cells, line);
  },
  finish: (lines) => readers.map((reader) => reader.finish(lines)),
});

/** The cells of some columns, read again. */
export const cellsOf = (table: Table, columns: readonly number[]): string[][] =>
  columns.length === 0
    ? []
    : table.read({ all: together(columns.map((it) => textColumn(table, it, { optional: true }))) }).columns
        .all;

/** `"North", "South" and 3 more`. */
export const listValues = (cells: Iterable<string>): string => listSome([...new Set(cells)].map(quoted), 6);

const isSameValue = (a: string, b: string): boolean =>
  a.toLowerCase() === b.toLowerCase() || (a !== '' && b !== '' && Number(a) === Number(b));

/** The rows whose cells have the values that a user asked for, by the names of their columns. */
export function rowsWhere(
  table: Table,
  where: Readonly<Record<string, string>> = {},
): { rows: Rows; columns: number[] } {
  const wanted = Object.entries(where).map(([name, value]) => {
    const column = columnNamed(table.header, name);
    if (column !== undefined) return { column, value };
    const [problem, cure] = [
      `there is no column ${quoted(name)} to choose rows by`,
      suggest(name, table.header),
    ];
    throw new InputError({
      reason: 'MISSING_COLUMN',
      file: table.file,
      line: table.headerLine,
      problem,
      cure,
    });
  });
  const columns = wanted.map(({ column }) => column);
  let rows: Rows;
  for (const [i, cells] of cellsOf(table, columns).entries()) {
    const before = rows ?? [...cells.keys()];
    rows = before.filter((row) => isSameValue(cells[row], wanted[i].value));
    if (rows.length > 0) continue;
    const [problem, cure] = [
      `no row has ${quoted(wanted[i].value)}`,
      `Use one of: ${listValues(before.map((row) => cells[row]))}.`,
    ];
    throw new InputError({ reason: 'NO_SUCH_ROWS', ...table.placeOf(columns[i]), problem, cure });
  }
  return { rows, columns };
}

/** The refusal of a table that holds several series. `cure` is given the column's name and one of its values. */
export const severalSeries = (
  table: Table,
  column: number,
  cells: readonly string[],
  cure: (name: string, value: string) => string,
): InputError =>
  new InputError({
    reason: 'SEVERAL_SERIES',
    ...table.placeOf(column),
    problem: `the table holds several series, told apart by the column ${quoted(table.header[column])}: ${listValues(cells)}`,
    cure: cure(table.header[column], cells.find(Boolean)?.slice(0, 60) ?? ''),
  });

/** Groups of rows that share a time and differ in a value. */
export function clashingRows(timesMs: Float64Array, rows: Rows, values: readonly Float64Array[]): number[][] {
  const direction = Math.sign(timesMs[1] - timesMs[0]);
  if (timesMs.every((ms, i) => i === 0 || (ms - timesMs[i - 1]) * direction > 0)) return [];
  const sorted = timesMs.toSorted();
  const repeated = new Set(sorted.filter((ms, i) => ms === sorted[i - 1]));
  const places = [...timesMs.keys()].filter((i) => repeated.has(timesMs[i]));
  const differs = (group: number[], all: Float64Array) =>
    new Set(group.map((row) => all[row]).filter((it) => !Number.isNaN(it))).size > 1;
  return [...groupBy(places, (i) => timesMs[i]).values()]
    .map((group) => group.map((i) => rows?.[i] ?? i))
    .filter((group) => values.some((all) => differs(group, all)));
}

/**
 * Of the columns that were not read, the one that tells apart rows which share a time: a station, a level or the
 * rest of the time. A count of rows tells any apart, so it is named only if most rows clash.
 */
export function tellingColumn(
  table: Table,
  unread: readonly number[],
  clashes: number[][],
  rowCount: number,
): { column: number; cells: string[] } | undefined {
  if (clashes.length === 0) return undefined;
  const clashing = clashes.flat();
  const isCommon = 2 * clashing.length > rowCount;
  const columns = unread.slice(0, 50);
  const found = cellsOf(table, columns).flatMap((all, i) => {
    const tells = clashes.filter((group) => group.some((row) => all[row] !== all[group[0]])).length;
    const valueCount = new Set(all).size;
    const isMeasured = clashing.some((row) => /^-?\d*[.,]\d+$/.test(all[row]));
    const isCounter = /^(record|recnum|index|row|)$/.test(columnKey(table.header[columns[i]]));
    const isLikely = isCommon || (!isMeasured && valueCount <= 20 && 2 * valueCount <= all.length);
    return 2 * tells > clashes.length && isLikely && !isCounter
      ? [
          {
            column: columns[i],
            cells: clashing.map((row) => all[row]),
            rank: valueCount + (isMeasured ? all.length : 0),
          },
        ]
      : [];
  });
  return found.sort((a, b) => a.rank - b.rank)[0];
}

/** The instants of one series among a table's rows. A repeated hour that their order does not place is refused. */
export function instantsOfRows(
  table: Table,
  times: RowTimes,
  rows: Rows,
  lines: readonly number[],
  cure: string,
): { instantsMs: Float64Array; skippedLine?: number } {
  const lineOf = (i: number) => lines[rows?.[i] ?? i];
  const written = { wallMs: pick(times.wallMs, rows), offsetMs: pick(times.offsetMs, rows) };
  const { instantsMs, skippedRow, unorderedRow } = toInstantsMs(written, times.zone);
  if (unorderedRow === undefined)
    return { instantsMs, skippedLine: skippedRow === undefined ? undefined : lineOf(skippedRow) };
  throw new InputError({
    reason: 'AMBIGUOUS_TIME',
    file: table.file,
    line: lineOf(unorderedRow),
    problem: `the clocks of ${times.zone.name} show this time twice, and the order of the rows does not tell which is meant`,
    cure: `Keep one series, in the order in which it was measured, or write each time with its offset. ${cure}`,
  });
}

const LONGEST_PERIOD_HOURS = 31 * 24;

/** Repeats each row that is a period of several hours for every hour of it. */
export function overPeriods(
  times: RowTimes,
  rows: Rows,
  instantsMs: Float64Array,
  check: (count: number) => void,
): { rows: Rows; instantsMs: Float64Array } {
  const { lengthsMs, zone } = times;
  if (lengthsMs === undefined || !lengthsMs.some((ms) => ms >= 2 * HOUR_MS)) return { rows, instantsMs };
  const startsMs = new Set(instantsMs);
  const [allRows, allMs]: number[][] = [[], []];
  instantsMs.forEach((startMs, i) => {
    const row = rows?.[i] ?? i;
    const endWallMs = times.wallMs[row] + lengthsMs[row];
    const lengthMs = Number.isNaN(times.offsetMs[row]) ? zone.instantMs(endWallMs) - startMs : lengthsMs[row];
    const hourCount =
      lengthsMs[row] < 2 * HOUR_MS
        ? 1
        : Math.min(Math.max(1, Math.floor(lengthMs / HOUR_MS)), LONGEST_PERIOD_HOURS);
    check(allRows.length + hourCount);
    // An hour that starts a row of its own ends the period.
    for (let hour = 0; hour < hourCount && (hour === 0 || !startsMs.has(startMs + hour * HOUR_MS)); hour++) {
      allRows.push(row);
      allMs.push(startMs + hour * HOUR_MS);
    }
  });
  return { rows: allRows, instantsMs: Float64Array.from(allMs) };
}

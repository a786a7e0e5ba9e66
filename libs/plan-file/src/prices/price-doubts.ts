import { HOUR_MS, type Findings } from '@lull/foundation';
import { quoted, type RowTimes, type Table } from '@lull/tables';
import { keyOf } from '../farm/words';
import { isBookkeeping, isCounter, mostly, numberIn, timeIn } from '../lists/cell-kinds';
import { holdsZones } from '../lists/time-columns';
import { reportDoubts, unreadColumns, type Doubt, type UnreadColumn } from '../lists/unread';
import type { PriceKeys } from '../schema/price';

/** So many rows show what a column is, and a file of prices may have a million. */
const MOST_JUDGED_ROWS = 20_000;
const LONGEST_OFFSET_MS = 14 * HOUR_MS;
const UNSOUND = /^(invalid|bad|error|missing|suspect|cancell?ed|withdrawn|superseded|dummy|test|ungültig)$/i;

/** What is known of a table of prices once it has been read. */
export interface ReadPrices {
  table: Table;
  keys: PriceKeys;
  times: RowTimes;
  /** The columns that were read, and the rows that were chosen. */
  columns: readonly number[];
  rows: readonly number[];
}

/** Warns of the unread columns that could change when a price holds, or whether it does. */
export function warnOfUnread(
  { table, keys, times, columns, rows: all }: ReadPrices,
  findings: Findings,
): void {
  const step = Math.ceil(all.length / MOST_JUDGED_ROWS);
  const rows = all.filter((_, i) => i % step === 0);
  const next = new Map(all.map((row, i) => [row, all[i + 1]]));
  const isHourly = (row: number) =>
    !(Math.abs(times.wallMs[next.get(row) ?? row] - times.wallMs[row]) > HOUR_MS);

  function judge({ heading, cells, values }: UnreadColumn): Doubt | undefined {
    if (holdsZones(heading, values))
      return times.isAssumed
        ? { holds: 'time zones', use: "Give the file's zone as price.timeZone." }
        : undefined;
    if (values.some((cell) => UNSOUND.test(cell)))
      return {
        holds: 'what may mark prices as unsound',
        use: `Choose the sound ones with price.where: { ${heading}: … }.`,
      };
    if (
      /^(scale|factor|multiplier|faktor)$/.test(keyOf(heading)) &&
      values.some((cell) => numberIn(cell) !== 1) &&
      !isCounter(heading)
    )
      return { holds: 'a factor', use: 'Work it into the prices.' };
    if (
      times.lengthsMs !== undefined ||
      isBookkeeping(heading) ||
      !mostly(values, timeIn) ||
      rows.every(isHourly)
    )
      return undefined;
    // Rows that lie hours apart may be periods. A column that keeps one distance from them may as well be their local time.
    const aheadMs = cells
      .slice(0, 200)
      .map((cell, i) => (timeIn(cell)?.wallMs ?? NaN) - times.wallMs[rows[i]]);
    const reachesNext = aheadMs.some(
      (ms, i) =>
        ms > HOUR_MS &&
        (ms > LONGEST_OFFSET_MS || times.wallMs[rows[i]] + ms === times.wallMs[next.get(rows[i]) ?? -1]),
    );
    return reachesNext
      ? {
          holds: 'what may be the ends of periods',
          use: `If so, head it ${quoted('until')}.`,
        }
      : undefined;
  }

  const unread = unreadColumns(table, columns, rows);
  reportDoubts(
    table,
    keys.timeZone === undefined ? unread : unread.filter((it) => !holdsZones(it.heading, it.values)),
    judge,
    findings,
  );
}

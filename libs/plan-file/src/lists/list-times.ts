import {
  DAY_MS,
  HOUR_MS,
  MINUTE_MS,
  TimeZone,
  toInstantMs,
  type ColumnSummary,
  type Problem,
  type WrittenTime,
} from '@lull/foundation';
import {
  needsOrder,
  offsetOfSuffixMs,
  parseTime,
  quoted,
  statedZone,
  zoneInHeading,
  zonesInValue,
  type DateOrder,
  type Table,
} from '@lull/tables';
import { isoText } from '../input/iso-text';
import { isLocalTime, isNoDate } from './cell-kinds';
import type { ListOptions, ListSpec } from './list-spec';
import type { TimeColumns } from './time-columns';

/** A row's cells by column. */
interface Cells {
  cell(column: number | undefined): string;
}

/** Why a row's time cannot be read, and the column at fault. */
export type TimeFault = Pick<Problem, 'reason' | 'problem' | 'cure'> & { column: number | undefined };

/** `isEndOfDay` for 24:00, which is a time though it falls on midnight. */
type Time = WrittenTime & { isEndOfDay?: boolean };

const isFault = (read: object | undefined): read is TimeFault => read !== undefined && 'reason' in read;

/** Reads the times of one list, from however many columns hold each, in the zone that the file or the plan gives. */
export class ListTimes<Key extends string> {
  /** Undefined if neither the plan nor any date shows it. */
  readonly dateOrder: DateOrder | undefined;
  private readonly zones = new Map<Key, TimeZone | undefined>();
  private readonly givenZone: TimeZone | undefined;
  /** The keys whose zone no column of zones overrules. */
  private readonly settled = new Set<Key>();
  /** The columns that write 06:30 as 630, and so 00:15 as 15. */
  private readonly runTogether = new Set<number | undefined>();

  constructor(
    private readonly table: Table,
    readonly columns: ReadonlyMap<Key, TimeColumns>,
    private readonly period: ListSpec<Key>['period'],
    { dateOrder, timeZone }: ListOptions<Key>,
    rows: readonly Cells[],
  ) {
    const dates = [...columns.values()].map(({ date }) => date);
    this.dateOrder = dateOrder ?? shownOrder(rows, dates);
    this.givenZone = timeZone === undefined ? undefined : TimeZone.named(timeZone);
    for (const [key, { date, clock }] of columns) {
      if (table.sample(clock).some((cell) => /^\d{3,4}$/.test(cell))) this.runTogether.add(clock);
      if (this.givenZone || this.headingSays(key) !== undefined) this.settled.add(key);
      const wallTimesMs = () =>
        rows.flatMap((row) => {
          const time = this.written(key, row, this.dateOrder ?? 'day-first');
          return time === undefined || isFault(time) || time.offsetMs !== undefined ? [] : time.wallMs;
        });
      this.zones.set(key, this.givenZone ?? statedZone(table, [date, clock], wallTimesMs));
    }
    for (const [one, other] of period ? [period, period.toReversed()] : [])
      if (this.headingSays(one) === 'zone' && this.headingSays(other) === undefined) {
        this.zones.set(other, this.zones.get(one));
        this.settled.add(other);
      }
  }

  /** As ISO text, to the minute. A workbook cannot tell midnight from a date alone, so neither does any file. */
  read(key: Key, row: Cells): string | TimeFault | undefined {
    const time = this.written(key, row, this.dateOrder);
    if (time === undefined || isFault(time)) return time;
    // A deadline's date is a day at the farm, whatever zone the export keeps.
    const isDay = time.dateOnly && !this.period;
    const offsetMs = time.offsetMs ?? (isDay ? undefined : this.offsetOf(key, time, row));
    if (typeof offsetMs === 'object') return offsetMs;
    const wallMs = Math.round(time.wallMs / MINUTE_MS) * MINUTE_MS;
    const dateOnly = offsetMs === undefined && wallMs % DAY_MS === 0 && !time.isEndOfDay;
    return isoText({ wallMs, offsetMs, dateOnly });
  }

  /** Where a time stands, and its zone if that is not simply the plan's. */
  summary(key: Key): Pick<ColumnSummary, 'column' | 'timeZone'> | undefined {
    const { date, clock, zone } = this.columns.get(key) ?? {};
    const names = [date, clock].flatMap((it) =>
      it === undefined ? [] : this.table.header[it] || `column ${it + 1}`,
    );
    const isByRow = zone !== undefined && !this.settled.has(key);
    const timeZone = isByRow ? 'as each row states' : this.zones.get(key)?.name;
    return names.length === 0 ? undefined : { column: names.join(' + '), ...(timeZone && { timeZone }) };
  }

  private headingSays(key: Key): 'zone' | 'local' | undefined {
    const { date, clock } = this.columns.get(key) ?? {};
    return zoneInHeading(this.table, clock) ?? zoneInHeading(this.table, date);
  }

  private written(key: Key, row: Cells, order: DateOrder | undefined): Time | TimeFault | undefined {
    const { date, clock } = this.columns.get(key) ?? {};
    const from = this.period?.[1] === key ? this.columns.get(this.period[0]) : undefined;
    const sharesDay = from !== undefined && (date === undefined || date === from.date);
    const column = sharesDay ? from.date : date;
    const day = isNoDate(row.cell(column)) ? undefined : parsed(row.cell(column), column, order);
    if (day === undefined || isFault(day)) return day;
    const time = this.onDay(
      sharesDay ? { ...day, wallMs: day.wallMs - (day.wallMs % DAY_MS) } : day,
      row.cell(clock),
      clock,
    );
    if (isFault(time) || !sharesDay) return time;
    // An end at or before its start is on the next day, as after 22:00 to 02:00.
    const start = this.onDay(day, row.cell(from.clock), from.clock);
    return !isFault(start) && time.wallMs <= start.wallMs ? { ...time, wallMs: time.wallMs + DAY_MS } : time;
  }

  private onDay(day: Time, cell: string, column: number | undefined): Time | TimeFault {
    if (isNoDate(cell)) return day;
    const digits = this.runTogether.has(column) && /^\d{1,3}$/.test(cell) ? cell.padStart(4, '0') : cell;
    const clock = digits.replace(/^(\d\d)(\d\d)(\d\d)$/, '$1:$2:$3').replace(/ ?(uhr|hrs|lt)$/i, '');
    // 0.25 is a quarter of a day to a spreadsheet.
    const time = /^0[.,](?!00$)/.test(clock)
      ? undefined
      : parseTime(`${isoText({ ...day, dateOnly: true })} ${clock}`, 'day-first');
    if (time === undefined)
      return {
        column,
        reason: 'BAD_TIME',
        problem: `${quoted(cell)} is no time of day`,
        cure: 'Write it like 14:00.',
      };
    if (day.wallMs % DAY_MS !== 0 && day.wallMs !== time.wallMs) {
      const problem = `${quoted(cell)} differs from the time of day beside its date`;
      return { column, reason: 'AMBIGUOUS_TIME', problem, cure: 'Give the time of day once.' };
    }
    return {
      ...time,
      offsetMs: time.offsetMs ?? day.offsetMs,
      isEndOfDay: time.wallMs - day.wallMs === DAY_MS,
    };
  }

  /** Undefined where the time is in the plan's zone. */
  private offsetOf(key: Key, time: Time, row: Cells): number | TimeFault | undefined {
    const column = this.settled.has(key) ? undefined : this.columns.get(key)?.zone;
    const cell = row.cell(column);
    const zone = this.zones.get(key);
    if (isNoDate(cell)) return zone && time.wallMs - toInstantMs(time, zone);
    if (isLocalTime(cell)) return undefined;
    const isInMinutes = /min/i.test(this.table.header[column ?? -1]) && /^[+-]?\d+$/.test(cell);
    if (isInMinutes && Math.abs(Number(cell) * MINUTE_MS) <= 14 * HOUR_MS) return Number(cell) * MINUTE_MS;
    const [{ meanings }, other] = zonesInValue(cell);
    if (meanings.length === 1 && other === undefined)
      return (
        offsetOfSuffixMs(cell, time.wallMs) ??
        time.wallMs - toInstantMs(time, meanings[0].clocks ?? meanings[0].zone)
      );
    return {
      column,
      reason: 'UNKNOWN_TIME_ZONE',
      problem: `${quoted(cell)} ${meanings.length > 0 ? 'can stand for several time zones' : 'is no time zone that Lull knows'}`,
      cure: 'Write one such as UTC, +02:00 or Europe/Berlin, or give timeZone beside this file in the plan.',
    };
  }
}

function parsed(cell: string, column: number | undefined, order: DateOrder | undefined): Time | TimeFault {
  const time = parseTime(cell, order ?? 'day-first');
  if (time === undefined) {
    const kind = order && (parseTime(cell, 'day-first') ?? parseTime(cell, 'month-first')) ? `${order} ` : '';
    const problem = `${quoted(cell)} is not a ${kind}date or time`;
    return { column, reason: 'BAD_TIME', problem, cure: 'Write it like 2019-03-01 or 2019-03-01T14:00.' };
  }
  if (order !== undefined || parseTime(cell, 'month-first')?.wallMs === time.wallMs)
    return { ...time, isEndOfDay: /[T ]24:00/.test(cell) };
  return {
    column,
    reason: 'AMBIGUOUS_DATE',
    problem: `${quoted(cell)} is ambiguous: no date in the file shows whether the day or the month is first`,
    cure: 'In the plan, add dateOrder: day-first or month-first beside this file.',
  };
}

/** One export spells all its dates alike, so a 13th in any column settles them all. */
function shownOrder(rows: readonly Cells[], columns: readonly (number | undefined)[]): DateOrder | undefined {
  for (const row of rows)
    for (const cell of columns.map((column) => row.cell(column)).filter(needsOrder)) {
      const [dayFirst, monthFirst] = [parseTime(cell, 'day-first'), parseTime(cell, 'month-first')];
      if (!dayFirst !== !monthFirst) return dayFirst ? 'day-first' : 'month-first';
    }
  return undefined;
}

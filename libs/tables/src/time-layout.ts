import { DAY_MS, InputError, remember } from '@lull/foundation';
import { columnKey } from './headings';
import type { Table } from './table';
import { TIME_OF_DAY } from './time-column';
import { momentOf, namedColumns, partsOf, stemOf, type Moment } from './time-headings';
import { rangeStyle, splitRange } from './time-ranges';
import { parseTime } from './time-text';

/** The columns that make one time. */
export interface TimeColumns {
  /** A date or a whole time; or year and day of the year; or year, month and day. */
  date: number[];
  /** A time of day, or the number of an hour or a period. */
  clock?: number;
  minute?: number;
}

/** Where a table says when its rows are. */
export interface TimeLayout {
  /** The start of each row; failing that its end, or the run to which `lead` is added. */
  main: TimeColumns;
  isEnd: boolean;
  end?: TimeColumns;
  issue?: TimeColumns;
  lead?: number;
  zone?: number;
}

export const columnsOf = (time: TimeColumns | undefined): number[] =>
  [...(time?.date ?? []), time?.clock, time?.minute].filter((it) => it !== undefined);

/** An hour or a period by its number: `7`, `H07`, `3B`, `02X`, `0630`. */
export const NUMBERED = /^(?:he?|hour|sp)? ?(\d{1,6})(?:\.0+)?(?: ?[abx*])?$/i;

type Kind = 'whole' | 'date' | 'clock' | 'other';

/** What a column's first cells show. Most decide, so that a bad cell is reported as one. */
function kindOf(table: Table, column: number): Kind {
  const sample = table.sample(column);
  const style = rangeStyle(sample);
  const counts = { whole: 0, date: 0, clock: 0, other: 0 };
  for (const written of sample) {
    const [cell] = style === 'apart' || style === 'tight' ? splitRange(written, style) : [written];
    const time = parseTime(cell, 'day-first') ?? parseTime(cell, 'month-first');
    const isClock = time === undefined && (TIME_OF_DAY.test(cell) || NUMBERED.test(cell));
    counts[
      isClock ? 'clock' : time === undefined ? 'other' : time.wallMs % DAY_MS === 0 ? 'date' : 'whole'
    ]++;
  }
  if (/hhmm/i.test(stemOf(table.header[column])) && !/dd/i.test(table.header[column])) return 'clock';
  const isOfDays = /(day|date)$/.test(stemOf(table.header[column]).replace('timeofday', ''));
  if (counts.other * 2 >= sample.length || (isOfDays && counts.clock * 2 > sample.length)) return 'other';
  return counts.clock > counts.date + counts.whole ? 'clock' : counts.whole > 0 ? 'whole' : 'date';
}

/** Finds the columns of time by their headings and first cells. `named` is the user's choice. */
export function timeLayout(table: Table, named?: string | number): TimeLayout {
  const layout = findLayout(table, named);
  const { date, clock } = layout.main;
  if (clock !== undefined || (date.length === 1 && kindOf(table, date[0]) !== 'date')) return layout;
  const known = [layout.lead, layout.zone, ...columnsOf(layout.issue), ...columnsOf(layout.end)];
  const other = table.header.findIndex(
    (_, column) => !known.includes(column) && /^\d\d?:\d\d/.test(table.sample(column)[0] ?? ''),
  );
  if (other < 0) return layout;
  throw new InputError({
    ...table.placeOf(other),
    reason: 'AMBIGUOUS_TIME',
    problem: `the column holds times of day, and "${table.header[date[0]]}" only dates`,
    cure: `If they belong together, give "${[...date, other].map((it) => table.header[it]).join(' + ')}" as the column of times.`,
  });
}

/** Puts a table's columns together into times. */
class Assembler {
  readonly moments: (Moment | undefined)[];
  /** Year, month and day, or year and day of the year. */
  readonly dateParts: number[] | undefined;
  private readonly hour: number | undefined;
  private readonly minute: number | undefined;
  private readonly kinds = new Map<number, Kind>();

  constructor(private readonly table: Table) {
    const { header } = table;
    const { year, month, day, dayOfYear, hour, minute } = partsOf(header) ?? {};
    const rest = month === undefined || day === undefined ? [dayOfYear] : [month, day];
    const named = header.findIndex((name) => /^(minutes?|mn)$/.test(stemOf(name)));
    this.moments = header.map(momentOf);
    this.dateParts = year === undefined ? undefined : ([year, ...rest] as number[]);
    [this.hour, this.minute] = [hour, minute ?? (named < 0 ? undefined : named)];
  }

  kind(column: number): Kind {
    return remember(this.kinds, column, () => kindOf(this.table, column));
  }

  /** The columns of a moment, the best first. UTC has no hour that comes twice. */
  of(wanted: Moment): number[] {
    const { header } = this.table;
    const rank = (column: number) => (this.isUtc(column) ? 0 : columnKey(header[column]) === 'time' ? 1 : 2);
    const columns = [...header.keys()].filter(
      (it) => this.moments[it] === wanted && !this.dateParts?.includes(it),
    );
    return columns.sort((a, b) => rank(a) - rank(b));
  }

  first(wanted: Kind, columns: number[]): number | undefined {
    return columns.find((column) => this.kind(column) === wanted);
  }

  /** A whole time among some columns, or else a date and a time of day. A time of day alone takes the table's date. */
  time(columns: number[], isMain: boolean): TimeColumns | undefined {
    const minute = isMain ? this.minute : undefined;
    const whole = this.first('whole', columns);
    if (whole !== undefined) return { date: [whole], minute };
    const date = this.first('date', columns);
    const clock = this.clockAmong(columns, date) ?? (isMain && columns.length > 0 ? this.hour : undefined);
    const days = date === undefined ? clock !== undefined && this.sharedDate() : [date];
    return days ? { date: days, clock, minute } : undefined;
  }

  /** A time from the year, month, day and hour alone. */
  timeOfParts(): TimeColumns | undefined {
    return this.dateParts && { date: this.dateParts, clock: this.hour, minute: this.minute };
  }

  /** A time of day goes with the date of its own zone. */
  private clockAmong(columns: number[], date: number | undefined): number | undefined {
    const { table } = this;
    const isOfOtherZone = (column: number) => date !== undefined && this.isUtc(column) !== this.isUtc(date);
    const isNumber = (column: number) => !table.sample(column).some((cell) => cell.includes(':'));
    const rank = (column: number) =>
      4 * Number(isOfOtherZone(column)) +
      Number(isNumber(column)) +
      Number(/period|interval/i.test(table.header[column]));
    return columns.filter((column) => this.kind(column) === 'clock').sort((a, b) => rank(a) - rank(b))[0];
  }

  /** A column named as a date serves even if its cells are none, so that they are reported. */
  private sharedDate(): number[] | undefined {
    const { table } = this;
    const starts = this.of('start');
    const named =
      this.first('date', starts) ??
      this.first(
        'other',
        starts.filter((it) => /dat/i.test(table.header[it])),
      );
    if (named !== undefined) return [named];
    const unnamed = this.first(
      'date',
      [...table.header.keys()].filter(
        (it) => table.header[it] === '' && !/^[\d.,]{1,7}$/.test(table.sample(it)[0]),
      ),
    );
    return this.dateParts ?? (unnamed === undefined ? undefined : [unnamed]);
  }

  private isUtc(column: number): boolean {
    return /utc|gmt/i.test(this.table.header[column]);
  }
}

function findLayout(table: Table, named?: string | number): TimeLayout {
  const { header } = table;
  const columns = new Assembler(table);
  const [lead] = columns.of('lead');
  // A plain "zone" or "offset" may be of anything.
  const zone = columns
    .of('zone')
    .find(
      (it) =>
        /time|tz|zeit|utc|gmt/i.test(header[it]) || /^(utc|gmt|[a-z]{4,}\/)/i.test(table.sample(it)[0] ?? ''),
    );
  const issued = columns.of('issue').filter((it) => columnKey(header[it]) === 'issued');
  const issue =
    columns.time(columns.of('issue'), false) ??
    (issued.length > 0 ? { date: issued.slice(0, 1) } : undefined);
  const rest = { isEnd: false, issue, lead, zone };
  const given =
    typeof named === 'string' ? namedColumns(header, named) : named === undefined ? undefined : [named];
  if (given !== undefined) {
    const moment = columns.moments[given[0]];
    return {
      ...rest,
      main: namedTime(columns, given),
      isEnd: moment === 'end',
      issue: moment === 'issue' ? undefined : issue,
    };
  }
  const valid = columns.time(columns.of('valid'), true);
  if (valid !== undefined) {
    // Beside the time that a row is for, a plain "time" is that of the model's run, as ECMWF writes it.
    const run = columns.time(
      columns.of('start').filter((it) => !columnsOf(valid).includes(it)),
      false,
    );
    return { ...rest, main: valid, issue: issue ?? run, lead: undefined };
  }
  const start = columns.time(columns.of('start'), true) ?? columns.timeOfParts();
  const end = columns.time(columns.of('end'), false);
  const lendsDate = start?.clock === undefined && start?.date[0] === end?.date[0];
  if (end !== undefined && (start === undefined || lendsDate)) return { ...rest, main: end, isEnd: true };
  if (start !== undefined) return { ...rest, main: start, end };
  if (issue !== undefined && lead !== undefined) return { ...rest, main: issue };
  const candidates = (['valid', 'start', 'end'] as const).flatMap((moment) => columns.of(moment));
  const unreadable = columns.first('other', candidates);
  if (unreadable !== undefined) return { ...rest, main: { date: [unreadable] } };
  const date = candidates.length === 0 ? undefined : columns.first('date', [...header.keys()]);
  throw new InputError({
    ...table.placeOf(candidates[0] ?? columns.of('issue')[0] ?? 0),
    reason: 'MISSING_COLUMN',
    problem:
      candidates.length === 0
        ? 'no column says which time a row is for'
        : 'the column holds times of day, and no column gives their dates',
    cure:
      date === undefined
        ? 'Add a column named date, or write whole times such as 2019-03-01T14:00.'
        : `If "${header[date]}" does, give "${header[date]} + ${header[candidates[0]]}" as the column of times.`,
  });
}

/** A user's columns, in the order year, month, day or date, then hour and minute. Half a time finds its other half. */
function namedTime(columns: Assembler, given: number[]): TimeColumns {
  const [first] = given;
  if (given.length > 1) {
    const dateCount = given.length > 2 && columns.kind(first) !== 'date' ? 3 : 1;
    return { date: given.slice(0, dateCount), clock: given[dateCount], minute: given[dateCount + 1] };
  }
  const others = columns.kind(first) === 'date' ? columns.of(columns.moments[first] ?? 'start') : [];
  return (
    columns.time([first, ...others.filter((it) => columns.kind(it) === 'clock')], true) ?? { date: given }
  );
}

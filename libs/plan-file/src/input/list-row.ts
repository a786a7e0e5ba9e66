import {
  DAY_MS,
  MINUTE_MS,
  toInstantMs,
  type Place,
  type Problem,
  type TimeZone,
  type WrittenTime,
} from '@lull/foundation';
import { EMPTY_CELL, parseTime, quoted, type DateOrder, type Table } from '@lull/tables';
import { isoText } from './iso-text';

/** What the rows of one file share. */
export interface RowSource<Key extends string> {
  table: Table;
  index: Partial<Record<Key, number>>;
  /** By column, then by row. */
  texts: string[][];
  numbers: Map<Key, Float64Array>;
  /** Undefined if neither the plan nor any date shows it. */
  dateOrder: DateOrder | undefined;
  /** The zones that columns of dates state. */
  zones: Map<Key, TimeZone | undefined>;
  /** What the table's own readers refused, by line. It counts once the row is wanted. */
  badCells: Map<number | undefined, Problem[]>;
  problems: Problem[];
  faultyLines: Set<number | undefined>;
}

const NO_DATE = /^(00[./-]00[./-]0000|0000-?00-?00|null|n\/a|-)$/i;
const YES = /^(true|yes|y|x|1|on|ja|wahr|vrai)$/i;
const NO = /^(false|no|n|0|off|nein|nej|falsch|faux)$/i;

/** One row. Each reader gives undefined for an empty cell, and for a bad one, which it refuses. */
export class Row<Key extends string> {
  constructor(
    private readonly rows: RowSource<Key>,
    private readonly position: number,
    readonly line: number,
  ) {}

  get isFaulty(): boolean {
    return this.rows.faultyLines.has(this.line);
  }

  /** Takes the row as wanted, and says whether its cells stand under their headings. */
  accept(): boolean {
    const bad = this.rows.badCells.get(this.line) ?? [];
    const ofWholeRow = bad.filter(({ field }) => field === undefined);
    (ofWholeRow.length > 0 ? ofWholeRow : bad).forEach((problem) => this.add(problem));
    return ofWholeRow.length === 0;
  }

  cell(column: number | undefined): string {
    return this.rows.texts[column ?? -1]?.[this.position] ?? '';
  }

  text(key: Key): string {
    return this.cell(this.rows.index[key]);
  }

  /** Refuses an empty cell. */
  needed(key: Key): string {
    if (this.text(key) === '') this.add({ ...this.placeOf(key), ...EMPTY_CELL });
    return this.text(key);
  }

  number(key: Key): number | undefined {
    const value = this.rows.numbers.get(key)?.[this.position] ?? NaN;
    return Number.isNaN(value) ? undefined : value;
  }

  flag(key: Key): boolean | undefined {
    const cell = this.text(key);
    const value = yesOrNo(cell);
    if (cell !== '' && value === undefined)
      this.refuse(key, 'BAD_VALUE', `${quoted(cell)} is neither yes nor no`, 'Write true or false.');
    return value;
  }

  /** Names set apart by commas, semicolons, bars or blanks. One that `isKnown` may hold those. */
  names(key: Key, isKnown: (name: string) => boolean): string[] {
    const split = (text: string, [mark, ...finer]: RegExp[]): string[] =>
      mark === undefined || isKnown(text)
        ? [text]
        : text.split(mark).flatMap((part) => split(part.trim(), finer));
    const cell = this.text(key);
    return split(isKnown(cell) ? cell : cell.replace(/^\[(.*)\]$/s, '$1'), [/[,;|\n]/, /\s+/]).filter(
      Boolean,
    );
  }

  /** As ISO text, to the minute. A workbook cannot tell midnight from a date alone, so neither does any file. */
  time(key: Key): string | undefined {
    const written = this.writtenTime(key);
    if (written === undefined) return undefined;
    const wallMs = Math.round(written.wallMs / MINUTE_MS) * MINUTE_MS;
    const zone = this.rows.zones.get(key);
    const offsetMs =
      written.offsetMs ??
      (zone && !written.dateOnly ? written.wallMs - toInstantMs(written, zone) : undefined);
    return isoText({ wallMs, offsetMs, dateOnly: offsetMs === undefined && wallMs % DAY_MS === 0 });
  }

  neededTime(key: Key): string | undefined {
    if (NO_DATE.test(this.needed(key)))
      this.refuse(key, 'EMPTY_CELL', 'the cell holds no date', 'Fill it in, or remove the row.');
    return this.time(key);
  }

  placeOf(key?: Key): Place {
    const { table, index } = this.rows;
    return { file: table.file, line: this.line, field: key && table.header[index[key] ?? -1] };
  }

  refuse(key: Key | undefined, reason: string, problem: string, cure: string): void {
    this.add({ ...this.placeOf(key), reason, problem, cure });
  }

  add(problem: Problem): void {
    this.rows.faultyLines.add(this.line);
    this.rows.problems.push(problem);
  }

  private writtenTime(key: Key): WrittenTime | undefined {
    const cell = this.text(key);
    if (cell === '' || NO_DATE.test(cell)) return undefined;
    const { dateOrder, problems, faultyLines } = this.rows;
    const written = parseTime(cell, dateOrder ?? 'day-first');
    if (written === undefined) {
      const kind =
        dateOrder && (parseTime(cell, 'day-first') ?? parseTime(cell, 'month-first')) ? `${dateOrder} ` : '';
      this.refuse(
        key,
        'BAD_TIME',
        `${quoted(cell)} is not a ${kind}date or time`,
        'Write it like 2019-03-01 or 2019-03-01T14:00.',
      );
    } else if (dateOrder === undefined && parseTime(cell, 'month-first')?.wallMs !== written.wallMs) {
      faultyLines.add(this.line);
      const problem = `${quoted(cell)} is ambiguous: no date in the file shows whether the day or the month is first`;
      if (!problems.some(({ reason }) => reason === 'AMBIGUOUS_DATE'))
        this.refuse(
          key,
          'AMBIGUOUS_DATE',
          problem,
          'In the plan, add dateOrder: day-first or month-first beside this file.',
        );
      return undefined;
    }
    return written;
  }
}

export const yesOrNo = (cell: string): boolean | undefined =>
  YES.test(cell) ? true : NO.test(cell) ? false : undefined;

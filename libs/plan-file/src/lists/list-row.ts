import type { Place, Problem } from '@lull/foundation';
import { EMPTY_CELL, isErrorCell, isMissing, quoted, type Table } from '@lull/tables';
import { isNoDate, yesOrNo } from './cell-kinds';
import type { ListTimes } from './list-times';

/** What the rows of one file share. */
export interface RowSource<Key extends string> {
  table: Table;
  index: Partial<Record<Key, number>>;
  /** The columns that are read, each by row. */
  texts: Map<number, string[]>;
  /** Those of them in which a spreadsheet's error is a fault. */
  checked: readonly number[];
  numbers: Map<Key, Float64Array>;
  times: ListTimes<Key>;
  /** What the table's own readers refused, by line. It counts once the row is wanted. */
  badCells: Map<number | undefined, Problem[]>;
  problems: Problem[];
  faultyLines: Set<number | undefined>;
  warn(at: Place, text: string): void;
}

/** One row. Each reader gives undefined for an empty cell, and for a bad one, which it refuses. */
export class Row<Key extends string> {
  constructor(
    private readonly rows: RowSource<Key>,
    /** Its place among all the table's rows. */
    readonly position: number,
    readonly line: number,
  ) {}

  get isFaulty(): boolean {
    return this.rows.faultyLines.has(this.line);
  }

  /** Takes the row as wanted, and says whether it can be read: its cells stand under their headings, and hold no error. */
  accept(): boolean {
    const { badCells, checked, table } = this.rows;
    const bad = badCells.get(this.line) ?? [];
    const ofWholeRow = bad.filter(({ field }) => field === undefined);
    (ofWholeRow.length > 0 ? ofWholeRow : bad).forEach((problem) => this.add(problem));
    if (ofWholeRow.length > 0) return false;
    const errors = checked.filter((column) => isErrorCell(this.cell(column)));
    // A look-up that found nothing leaves a value out; any other error hides one.
    const faults = errors.filter((column) => !isMissing(this.cell(column)));
    for (const column of errors) {
      const [at, cell] = [{ ...this.placeOf(), field: table.header[column] }, quoted(this.cell(column))];
      const cure = 'Mend the formula and save the file again, or write the value in its place.';
      if (faults.includes(column))
        this.add({
          ...at,
          reason: 'ERROR_CELL',
          problem: `${cell} is a spreadsheet's error, not a value`,
          cure,
        });
      else this.rows.warn({ file: at.file }, `${cell} in the column ${quoted(at.field)} gives no value.`);
    }
    return faults.length === 0;
  }

  cell(column: number | undefined): string {
    return this.rows.texts.get(column ?? -1)?.[this.position] ?? '';
  }

  /** Whether the list has a column for a key. */
  has(key: Key): boolean {
    return this.rows.index[key] !== undefined;
  }

  text(key: Key): string {
    return this.cell(this.rows.index[key]);
  }

  /** Whether the cell only repeats a merged one of the row above. */
  repeats(key: Key): boolean {
    const { table, index } = this.rows;
    return table.sheet?.repeats.get(index[key] ?? -1)?.has(this.line) ?? false;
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
    return namesIn(this.text(key), isKnown);
  }

  /** As ISO text. `part` is read in place of a cell that holds several times. */
  time(key: Key, part?: string): string | undefined {
    const { times, table, problems, faultyLines } = this.rows;
    const time = times.read(key, {
      cell: (column) => (part !== undefined && column === this.rows.index[key] ? part : this.cell(column)),
    });
    if (typeof time !== 'object') return time;
    const { column, ...fault } = time;
    const field = table.header[column ?? -1];
    // One date stands for all that are ambiguous, and a date that both ends share is reported once.
    const isTold = (told: Problem) =>
      told.reason === fault.reason &&
      (told.reason === 'AMBIGUOUS_DATE' || (told.line === this.line && told.field === field));
    faultyLines.add(this.line);
    const earlier = fault.reason === 'AMBIGUOUS_DATE' ? problems : problems.slice(-1);
    if (!earlier.some(isTold)) this.add({ ...this.placeOf(), field, ...fault });
    return undefined;
  }

  neededTime(key: Key): string | undefined {
    const time = this.time(key);
    const { date = this.rows.index[key] } = this.rows.times.columns.get(key) ?? {};
    if (time === undefined && isNoDate(this.cell(date))) {
      const problem = this.cell(date) === '' ? EMPTY_CELL.problem : 'the cell holds no date';
      this.add({ ...this.placeOf(), field: this.rows.table.header[date ?? -1], ...EMPTY_CELL, problem });
    } else if (time === undefined) this.rows.faultyLines.add(this.line);
    return time;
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
}

/** The names in a cell, set apart by commas, semicolons, bars or blanks. One that `isKnown` may hold those. */
export function namesIn(cell: string, isKnown: (name: string) => boolean): string[] {
  const split = (text: string, [mark, ...finer]: RegExp[]): string[] =>
    mark === undefined || isKnown(text)
      ? [text]
      : text.split(mark).flatMap((part) => split(part.trim(), finer));
  return split(isKnown(cell) ? cell : cell.replace(/^\[(.*)\]$/s, '$1'), [/[,;|\n]/, /\s+/]).filter(Boolean);
}

import { InputError, type Place, type Problem } from '@lull/foundation';
import { BLANKS } from './blanks';
import { decodeText } from './decode-text';
import { findHeader, unitInName, type Header, type TableSpec } from './header';
import { countLineBreaks, forEachRecord } from './records';
import type { Sheet } from './sheet';
import { isUnit } from './units';

/** Gathers one column. What a cell leaves open, such as its decimal mark, is settled in `finish`. */
export interface ColumnReader<Values> {
  /** Takes the next row. */
  push(cells: readonly string[], line: number): void;
  /** `lines` holds each row's line. */
  finish(lines: readonly number[]): Values;
}

type ValuesOf<Readers> = {
  [Name in keyof Readers]: Readers[Name] extends ColumnReader<infer Values> ? Values : never;
};

const MAX_PROBLEMS = 10;
const END_LENGTH = 2 ** 12;
const SAMPLE_ROWS = 400;
const MAX_NOTES = 600;
const LONGEST_NOTE = 1000;

/** A title or a comment. */
export interface Note {
  text: string;
  line?: number;
}

/** A table whose header has been found. `read` goes through its rows. */
export class Table<Key extends string = string> {
  readonly file: string;
  /** The names of all columns, as written. */
  readonly header: readonly string[];
  readonly headerLine: number;
  /** The position of each wanted column that is there. */
  readonly index: Partial<Record<Key, number>>;
  /** The lines below the header, and so the most rows: a long column is given its room at once. */
  readonly capacity: number;
  readonly delimiter: string;
  /** The sheet that holds it, if the file is a workbook. */
  readonly sheet: Sheet | undefined;
  /** The decimal marks that cells have shown beyond doubt. */
  readonly decimalMarks = new Set<string>();
  /** The titles above the header, the comments at the end, and those among the rows read so far. */
  readonly notes: Note[] = [];
  /** A row of units below the header, if there is one. */
  private units: string[] | undefined;
  /** The last line of the header and the rows that go with it. */
  private lastHeadLine = 0;
  private firstRows: string[][] | undefined;
  private problems: Problem[] = [];

  /** @param ignored Columns that read as if they had no heading and no cells. */
  constructor(
    private readonly found: Header<Key>,
    private readonly ignored: readonly number[] = [],
  ) {
    ({ line: this.headerLine, index: this.index } = found);
    this.header = this.masked([...found.cells]);
    ({ file: this.file, delimiter: this.delimiter, sheet: this.sheet } = found.body);
    this.capacity = countLineBreaks(found.body.text) + 1;
    found.above.forEach((text, i) => this.addNote(text, i + 1));
    for (const [comment] of found.body.text.slice(-END_LENGTH).matchAll(/^# .*/gm)) this.addNote(comment);
    // A Campbell logger's table always has a row of units, and then one of how each column was worked out.
    const isToa5 = /^"?TOA5\b/.test(found.above.findLast((text) => /\w/.test(text)) ?? '');
    forEachRecord(found.body, (cells, line) => {
      if (widthOf(cells) === 0 && !(isToa5 && cells.length > 1)) return true;
      // A heading that is merged down into the row of units stands in both.
      const below = cells.map((cell, i) => (this.sheet?.repeats.get(i)?.has(line) ? '' : cell));
      if (!isToa5 && (this.couldSlide(cells) || !holdsUnits(below))) return false;
      const isFirst = this.units === undefined;
      [this.units, this.lastHeadLine] = [this.units ?? this.masked(cells), line];
      return isToa5 && isFirst;
    });
  }

  /** Adds to `notes`. */
  addNote(whole: string, line?: number): void {
    const text = whole.slice(0, LONGEST_NOTE).replace(/[\s,;]+$/, '');
    if (text !== '' && this.notes.length < MAX_NOTES && !this.notes.some((note) => note.text === text))
      this.notes.push({ text, line });
  }

  /** The filled cells of a column's first rows, which show what kind it is. */
  sample(column: number | undefined): string[] {
    if (this.firstRows === undefined) {
      const rows: string[][] = (this.firstRows = []);
      forEachRecord(this.found.body, (cells, line) => {
        if (!this.holdsNoData(cells, widthOf(cells), line))
          rows.push(this.couldSlide(cells) ? [] : this.masked(cells));
        return rows.length < SAMPLE_ROWS;
      });
    }
    return this.firstRows.map((cells) => cellAt(cells, column)).filter(Boolean);
  }

  /** The unit that a column states, in brackets after its name or in a row below it. Callers must heed it. */
  unit(column: number): string | undefined {
    return [this.unitBelow(column), unitInName(this.header[column])].find((unit) => unit && unit !== '-');
  }

  /** A column's cell in the row of units. */
  unitBelow(column: number): string | undefined {
    const below = this.units?.[column]?.replace(/^[([](.*)[)\]]$/, '$1');
    return below === '' || below === '-' || below === this.header[column] ? undefined : below;
  }

  /** Where a column's name stands. */
  placeOf(column: number): Place {
    return { file: this.file, line: this.headerLine, field: this.header[column] };
  }

  /** Notes a bad cell. `read` throws them together, and gives up once there are many. */
  refuse(column: number | undefined, line: number, what: Pick<Problem, 'reason' | 'problem' | 'cure'>): void {
    const field = column === undefined ? undefined : this.header[column];
    const problem = { file: this.file, line, field, ...what };
    if (this.onBadCell) this.onBadCell(problem);
    else if (this.problems.push(problem) >= MAX_PROBLEMS) this.throwProblems();
  }

  /** If set, it takes the bad cells, and `read` goes on to give every row. */
  onBadCell: ((problem: Problem) => void) | undefined;

  /** Reads the given columns in one pass, leaving out empty rows, comments and repeats of the header. */
  read<Readers extends Record<string, ColumnReader<unknown>>>(
    readers: Readers,
    mostRows = Infinity,
  ): { lines: number[]; columns: ValuesOf<Readers> } {
    const all = Object.values(readers);
    const lines: number[] = [];
    this.problems = [];
    forEachRecord(this.found.body, (cells, line) => {
      const width = widthOf(cells);
      if (this.holdsNoData(cells, width, line)) return true;
      if (this.couldSlide(cells)) return (this.refuseSliding(line), true);
      if (width > this.header.length) this.refuseWidth(width, line);
      if (lines.push(line) > mostRows) this.refuseLength(mostRows, line);
      this.masked(cells);
      for (const reader of all) reader.push(cells, line);
      return true;
    });
    const columns = Object.entries(readers).map(([name, reader]) => [name, reader.finish(lines)]);
    if (this.problems.length > 0) this.throwProblems();
    return { lines, columns: Object.fromEntries(columns) as ValuesOf<Readers> };
  }

  /** The table cut down to its first and last lines, for a quick look at a long one. */
  ends(): Table<Key> {
    const { body } = this.found;
    if (body.text.length < 2 * END_LENGTH) return new Table(this.found, this.ignored);
    const first = body.text.slice(0, END_LENGTH).replace(/[^\r\n]*$/, '');
    const last = body.text.slice(-END_LENGTH).replace(/^[^\r\n]*/, '');
    return new Table({ ...this.found, body: { ...body, text: first + last } }, this.ignored);
  }

  /** The table as if some of its columns were empty. */
  without(isIgnored: (heading: string) => boolean): Table<Key> {
    const columns = [...this.header.keys()].filter((column) => isIgnored(this.header[column]));
    if (columns.length === 0) return this;
    const table = new Table(this.found, [...this.ignored, ...columns]);
    for (const { text, line } of this.notes) table.addNote(text, line);
    return table;
  }

  /** Empties the ignored cells, in place. */
  private masked(cells: string[]): string[] {
    for (const column of this.ignored) if (column < cells.length) cells[column] = '';
    return cells;
  }

  private holdsNoData(cells: string[], width: number, line: number): boolean {
    const header = this.found.cells;
    if (width === 0 || line <= this.lastHeadLine || isRule(cells, width)) return true;
    // A printed list has bars around its rows, and none around the title of each page.
    if (this.delimiter === '|' && header[0] === '' && cells.length === 1) return true;
    if (cells[0] === header[0] && cells.every((cell, i) => cell === header[i])) return true;
    // A name may start with # too, but then it has a row around it.
    if (!cells[0].startsWith('#')) return false;
    const isComment = width === 1 || (cells.length !== this.header.length && /^#(\s|$)/.test(cells[0]));
    if (isComment) this.addNote(cells.join(this.delimiter), line);
    return isComment;
  }

  /** Extra tabs, which line up a header, leave columns with no name. */
  private couldSlide(cells: string[]): boolean {
    if (cells.length === this.header.length) return false;
    const isUnderTab = (cell: string, i: number) => i > 0 && cell !== '' && this.found.cells[i] === '';
    return this.delimiter === BLANKS || (this.delimiter === '\t' && cells.some(isUnderTab));
  }

  private refuseSliding(line: number): void {
    this.refuse(undefined, line, {
      reason: 'MISALIGNED_CELLS',
      problem: `the row's cells neither number ${this.header.filter(Boolean).length}, as the headings do, nor line up under them`,
      cure: 'Write NA in each empty cell, or save the table with commas between its cells.',
    });
  }

  private refuseWidth(width: number, line: number): void {
    this.refuse(undefined, line, {
      reason: 'TOO_MANY_CELLS',
      problem: `the row has ${width} cells, but the header has ${this.header.length}`,
      cure: `Put quotes around any cell that holds "${this.delimiter}", or name the extra column.`,
    });
  }

  private refuseLength(mostRows: number, line: number): never {
    const problem = `the table has more rows than the limit of ${mostRows.toLocaleString('en')}`;
    const cure = 'Check that this is the right file, or shorten it.';
    this.problems = [{ reason: 'LIMIT_EXCEEDED', file: this.file, line, problem, cure }];
    return this.throwProblems();
  }

  private throwProblems(): never {
    throw new InputError(this.problems);
  }
}

const widthOf = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell !== '') + 1;

const RULE = /^[-=_+:][-=_+: ]+$/;

/** A line drawn under a header or around a table. */
const isRule = (cells: readonly string[], width: number): boolean =>
  RULE.test(cells[width - 1]) && cells.every((cell) => cell === '' || RULE.test(cell));

/** Beside known units, such a row may have other words, as `UTC` or `mg m-3`; a single letter could be a name. */
function holdsUnits(cells: string[]): boolean {
  const filled = cells.filter((cell) => cell !== '' && cell !== '-');
  const looksLikeUnit = (cell: string) =>
    isUnit(cell) || /^([([].*[)\]]|[$€£]|.{1,4}\/[kM]Wh|price [([].*|(utc|gmt)([ +-].*)?)$/i.test(cell);
  const known = filled.filter((cell) => looksLikeUnit(cell) && !/^[A-Z]$/.test(cell));
  const isData = (cell: string) =>
    known.length < 2
      ? /\d/.test(cell)
      : /^[-+.]?\d/.test(cell) && !/^(1|1e-\d+|0\.0*1|1\/\D+|\+\d\d:\d\d)$/.test(cell);
  if (filled.some((cell) => !looksLikeUnit(cell) && isData(cell))) return false;
  return cells.some(Boolean) && (filled.every(looksLikeUnit) || known.length > 0);
}

/** Opens a table set apart by commas, semicolons, tabs, bars or blanks. Refuses one without the wanted header. */
export function readTable<Key extends string>(
  content: Uint8Array | string | Sheet,
  file: string,
  spec: TableSpec<Key>,
): Table<Key> {
  const header = findHeader(
    typeof content === 'string' || 'text' in content ? content : decodeText(content, file),
    file,
    spec,
  );
  if ('reason' in header) throw new InputError(header);
  return new Table(header);
}

/** Like `readTable`, for telling formats apart: undefined if the text has no such header. */
export function findTable<Key extends string>(
  text: string | Sheet,
  file: string,
  spec: TableSpec<Key>,
): Table<Key> | undefined {
  const header = findHeader(text, file, spec);
  return 'reason' in header ? undefined : new Table(header);
}

/** A row's cell; empty where the column is absent or the row ends early. */
export const cellAt = (cells: readonly string[], column: number | undefined): string =>
  column === undefined ? '' : (cells[column] ?? '');

/** A cell as a message shows it. */
export const quoted = (cell: string): string => `"${cell.length > 60 ? `${cell.slice(0, 60)}…` : cell}"`;

/** What to say of an empty cell that needs a value. */
export const EMPTY_CELL = {
  reason: 'EMPTY_CELL',
  problem: 'the cell is empty',
  cure: 'Fill it in, or remove the row.',
};

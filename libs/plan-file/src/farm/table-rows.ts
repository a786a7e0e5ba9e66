import { InputError } from '@lull/foundation';
import {
  countLineBreaks,
  findTable,
  numberColumn,
  readTable,
  textColumn,
  type ColumnReader,
  type Sheet,
  type Table,
} from '@lull/tables';
import { isNamed } from '../input/names';
import { chooseTable, isIgnored, type Choice } from '../lists/open-list';
import { columnName } from '../schema/table-keys';
import type { Reading } from './reading';
import { Rows, type NumberRequest } from './rows';

/** Room for a whole country's register, of which `where` takes a part. */
const MAX_CELLS = 10_000_000;
const MAX_REGISTER_ROWS = 250_000;
const MAX_COLUMNS = 1000;
const LONGEST_NOTES = 2 ** 14;
const NO_NAMES = { columns: {}, required: [[]] };

/** What a reader looks for in a table. */
interface Wanted {
  /** Tests of a header, the likeliest first. */
  headers: readonly ((cells: readonly string[]) => boolean)[];
  /** Its columns in words, for the message if there is no such header. */
  columns: string;
  mostRows: number;
  isAllNumbers?: boolean;
}

/** The rows of a text table or a sheet. */
export class TableRows extends Rows {
  private constructor(
    readonly table: Table,
    mostRows: number,
    readonly noteCount = 0,
  ) {
    const { lines, columns } = table.read(
      Object.fromEntries(
        table.header.map((_, column) => [column, textColumn(table, column, { optional: true })]),
      ),
      mostRows,
    );
    const texts = Object.values(columns);
    const rows = lines.map((line, index) => ({
      cells: texts.map((text) => text[index]),
      index,
      at: { file: table.file, line },
    }));
    super(table.header, rows, { file: table.file, line: table.headerLine });
  }

  /** The titles above the header, and the comments and notes below it. */
  get remarks(): string {
    return this.table.notes.map(({ text }) => text).join('\n');
  }

  /** The first table among some sheets that has a wanted header. */
  static open(
    sheets: readonly (string | Sheet)[],
    { file, keys, findings }: Pick<Reading<Choice>, 'file' | 'keys' | 'findings'>,
    wanted: Wanted,
  ): TableRows {
    const isHidden = (sheet: string | Sheet) => typeof sheet !== 'string' && sheet.isHidden;
    const searches = [false, true].flatMap((hidden) =>
      wanted.headers.map((test) => [test, sheets.filter((sheet) => isHidden(sheet) === hidden)] as const),
    );
    for (const [test, searched] of searches) {
      const spec = {
        ...NO_NAMES,
        isHeader: (cells: readonly string[]) =>
          cells.length <= MAX_COLUMNS && test(cells.map((cell) => (isIgnored(cell, keys) ? '' : cell))),
      };
      const [found, ...others] = searched.flatMap((sheet) => findTable(sheet, file, spec) ?? []);
      if (found === undefined) continue;
      const { text } = found.sheet ?? { text: searched[0] as string };
      const start = Math.max(0, text.length - LONGEST_NOTES);
      const lines = text.slice(start).split(/(?<=\n|\r(?!\n))/);
      const first = Math.max(1, found.headerLine - countLineBreaks(text.slice(0, start)));
      const end = endOfRows(
        lines.map((line) => line.replace(/\r?\n?$/, '')),
        first,
        found,
        wanted.isAllNumbers ?? false,
      );
      const notes = lines.slice(end).filter((line) => /\p{L}/u.test(line));
      const rest = text.slice(0, -lines.slice(end).join('').length);
      const whole =
        notes.length === 0
          ? found
          : readTable(found.sheet ? { ...found.sheet, text: rest } : rest, file, spec);
      const table = chooseTable([whole, ...others], keys, findings);
      notes.forEach((note) => table.addNote(note));
      const mostRows = keys.where
        ? Math.min(MAX_REGISTER_ROWS, Math.floor(MAX_CELLS / table.header.length))
        : wanted.mostRows;
      try {
        return new TableRows(table, mostRows, notes.length);
      } catch (error) {
        if (keys.where || !(error instanceof InputError) || !error.message.includes('more rows')) throw error;
        throw new InputError({
          ...error.problems[0],
          cure: 'Choose the rows with where in the plan, or shorten the file.',
        });
      }
    }
    const mapped = Object.values(keys.columns ?? {}).flatMap((one) => (one ? columnName(one) : []));
    const lacking = (cells: readonly string[]) => {
      const absent = mapped.filter((name) => !cells.some((cell) => isNamed(cell, name)));
      return absent.length > 0 ? absent.map((name) => `"${name}"`) : [wanted.columns];
    };
    const cure = 'Give it such a header row, or name its own headings under columns in the plan.';
    // This finds none, and words the refusal.
    return new TableRows(
      readTable(sheets[0] ?? '', file, { ...NO_NAMES, isHeader: () => false, lacking, cure }),
      0,
    );
  }

  override unit(column: number): string | undefined {
    return this.table.unit(column);
  }

  numbers(requests: readonly NumberRequest[]): Float64Array[] {
    const lines = this.rows.map(({ at }) => at.line as number);
    const kept = new Set(lines);
    const readers = requests.map(({ column, ...options }): ColumnReader<Float64Array> => {
      const reader = numberColumn(this.table, column, { ...options, refusesErrors: true });
      return {
        push: (cells, line) => void (kept.has(line) && reader.push(cells, line)),
        finish: () => reader.finish(lines),
      };
    });
    return Object.values(this.table.read(Object.fromEntries(readers.entries())).columns);
  }
}

const NOTE_START = /^(\*|©|\(?\d\) |(notes?|sources?|remarks?|nb|quelle|hinweis|anmerkung|kilde)\b)/i;

/** Where the notes below a table begin. A row that only lacks its numbers is none, and is refused later. */
function endOfRows(
  lines: readonly string[],
  first: number,
  { delimiter, header }: Table,
  isAllNumbers: boolean,
): number {
  const cellsOf = (line: string) =>
    line.split(delimiter === ' ' ? /\s+/ : delimiter).map((cell) => cell.replace(/"/g, '').trim());
  const isBlank = (line: string) => cellsOf(line).every((cell) => cell === '');
  // In a table of numbers alone, whatever starts with a word is a note.
  const hasNoNames =
    isAllNumbers && lines.slice(first, first + 3).some((line) => /^[\d.]/.test(cellsOf(line)[0]));
  let end = lines.length;
  for (let line = lines.length - 1; line >= first; line--) {
    if (isBlank(lines[line])) continue;
    const cells = cellsOf(lines[line]);
    const filled = cells.filter(Boolean);
    const isNumeric = (cell: string) => /^[NSEW]? ?[-+−]?[\d.,]+([^\p{L}]|[eNSEW])*$/u.test(cell);
    const text = delimiter === ' ' ? filled.join(' ') : filled[0];
    const isMarked = NOTE_START.test(text) || (hasNoNames && /^[^\d<>]*\p{L}/u.test(text) && cells[0] !== '');
    if (
      isNumeric(filled[0]) ||
      (filled.filter(isNumeric).length > 1 && !(isMarked && (delimiter === ' ' || /: /.test(text))))
    )
      break;
    const wordCount = text.match(/\p{L}{2,}/gu)?.length ?? 0;
    const standsApart = isBlank(lines[line - 1]) || cells.length !== header.length;
    if (isMarked || /: |:$/.test(text) || wordCount >= (standsApart ? 2 : 4)) end = line;
    else if (end === lines.length && !/\p{L}{2,} \p{L}{2,}/u.test(text)) break;
  }
  return end;
}

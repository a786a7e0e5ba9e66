import {
  InputError,
  LIMITS,
  listSome,
  plural,
  remember,
  type FileSummary,
  type Findings,
  type Place,
  type Problem,
} from '@lull/foundation';
import { numberColumn, textColumn, together, type ColumnReader, type Table } from '@lull/tables';
import { readBytes } from '../input/files';
import { mappedUnit } from '../schema/table-keys';
import { Row, type RowSource } from './list-row';
import type { ListOptions, ListSpec } from './list-spec';
import { ListTimes } from './list-times';
import { headerSpec, matchColumns } from './match-columns';
import { openList, sheetNotes } from './open-list';
import { findTimeColumns, type TimeColumns } from './time-columns';
import { unreadColumns, type UnreadColumn } from './unread';
import { RowChoice } from './where';

const MAX_ROWS = 200_000;
const MAX_PROBLEMS = 200;

const TOTAL =
  /^(\*+|((grand|sub|overall) ?)?(totals?|sum|summe|gesamt\w*|i alt|totaal|result|ergebnis)\b.*|.* total:?|\d+ (records?|rows?|entries|orders)\b.*|(number of|no\. of) (records|rows|entries|orders)\b.*)$/i;

/** A list whose columns are known, and whose rows are yet to be read. */
export class ListHeader<Key extends string> {
  readonly index: Partial<Record<Key, number>>;
  readonly timeColumns: Map<Key, TimeColumns>;
  readonly choice: RowChoice;

  static async open<Key extends string>(spec: ListSpec<Key>, options: ListOptions<Key>, findings: Findings) {
    const bytes = await readBytes(options.path, LIMITS.tableBytes);
    const { isStrict, isOtherKind } = spec;
    const wanted = { ...headerSpec(spec, options), isStrict, isOtherKind };
    return new ListHeader(
      await openList(bytes, options.path, wanted, options, findings),
      spec,
      options,
      findings,
    );
  }

  private constructor(
    readonly table: Table,
    readonly spec: ListSpec<Key>,
    readonly options: ListOptions<Key>,
    readonly findings: Findings,
  ) {
    const matched = matchColumns(table, spec, options);
    this.index = matched.index;
    this.timeColumns = findTimeColumns(table, spec, matched);
    this.choice = new RowChoice(table, options.where);
  }

  /** The columns that give keys. */
  get columns(): number[] {
    const ofTimes = [...this.timeColumns.values()].flatMap(({ date, clock, zone }) => [date, clock, zone]);
    return [...Object.values<number | undefined>(this.index), ...ofTimes].filter((it) => it !== undefined);
  }

  /** The unit that the plan gives a column of numbers, or else its heading, or else the format of its cells. */
  statedUnit(key: Key): string | undefined {
    const { table } = this;
    const column = this.index[key] ?? -1;
    const shown = [...(table.sheet?.units.get(column) ?? [])].join(' and ') || undefined;
    return mappedUnit(this.options.columns?.[key]) ?? (column < 0 ? undefined : table.unit(column)) ?? shown;
  }
}

/** What a reader may ask of a list besides its keys. */
interface Extras<Key extends string> {
  /** Further columns whose cells the rows are to have. */
  columns?: readonly (number | undefined)[];
  /** Sees each chosen row as it is read, and may throw to end the reading. */
  watch?(row: Pick<Row<Key>, 'has' | 'text' | 'line'>): void;
}

/** A table read row by row. A bad cell spoils its own row alone, and only if that row is wanted. */
export class ListFile<Key extends string> implements RowSource<Key> {
  readonly table: Table;
  readonly index: Partial<Record<Key, number>>;
  /** The rows that `where` chooses, without those of totals. */
  readonly all: Row<Key>[];
  readonly texts = new Map<number, string[]>();
  readonly checked: number[];
  readonly numbers = new Map<Key, Float64Array>();
  readonly times: ListTimes<Key>;
  readonly problems: Problem[] = [];
  readonly faultyLines = new Set<number | undefined>();
  readonly badCells = new Map<number | undefined, Problem[]>();
  /** The lines that begin with a word such as "Total", in whichever column. */
  private readonly labelledLines = new Set<number>();
  private readonly leftOut: string[] = [];

  constructor(
    readonly header: ListHeader<Key>,
    extras: Extras<Key> = {},
  ) {
    const { table, index, spec, options, timeColumns } = header;
    [this.table, this.index] = [table, index];
    const columns = [...new Set([...header.columns, ...(extras.columns ?? [])])].filter(
      (it) => it !== undefined,
    );
    this.checked = columns.filter((column) => !spec.freeText?.some((key) => index[key] === column));
    const { rows, chosen } = this.readRows(columns, extras);
    const entries = chosen.filter((row) => !this.isSubHeading(row));
    this.all = entries.filter((row) => !this.isTotal(row));
    if (chosen.length < rows.length)
      this.leftOut.push(`${plural(rows.length - chosen.length, 'row')} not chosen by where`);
    if (this.all.length < entries.length)
      this.leftOut.push(`${plural(entries.length - this.all.length, 'row')} of totals`);
    this.checkChoice();

    this.times = new ListTimes(table, timeColumns, spec.period, options, this.all);
  }

  warn(at: Place, text: string): void {
    this.header.findings.warn(at, text);
  }

  /** The columns that are not read, with their cells in some rows. */
  unread(rows: readonly Row<Key>[]): UnreadColumn[] {
    const read = [...this.texts.keys(), ...this.header.choice.columns];
    return unreadColumns(
      this.table,
      read,
      rows.map(({ position }) => position),
    );
  }

  /** Hands over the problems of the rows, and says what was understood of the file. `wanted` are the rows that count. */
  finish(
    wanted: readonly Row<Key>[],
    more: Partial<Pick<FileSummary, 'leftOut' | 'notes'>> & { units?: Partial<Record<Key, string>> } = {},
  ): void {
    const { table, times } = this;
    const { spec, choice, findings } = this.header;
    const { file, header, sheet } = table;
    const problems = this.problems.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
    findings.problems.push(...problems.slice(0, MAX_PROBLEMS));
    if (problems.length > MAX_PROBLEMS) {
      const problem = `${(problems.length - MAX_PROBLEMS).toLocaleString('en')} more problems follow from here`;
      const { line } = problems[MAX_PROBLEMS];
      findings.add({ reason: 'TOO_MANY_PROBLEMS', file, line, problem, cure: 'Mend those above first.' });
    }
    const hidden = wanted.filter(({ line }) => sheet?.hiddenRows.has(line)).map(({ line }) => String(line));
    if (hidden.length > 0)
      this.warn(
        { file },
        `rows that the sheet hides are read too (${listSome(hidden, 5)}). To leave them out, delete them, or choose with where.`,
      );
    const unread = header.filter((name, i) => name && !this.texts.has(i) && !choice.columns.includes(i));
    findings.files.push({
      file,
      role: spec.role,
      format: sheet ? 'workbook' : 'table',
      columns: (Object.entries(this.index) as [Key, number][]).map(([key, column]) => ({
        key,
        column: header[column],
        ...times.summary(key),
        ...(more.units?.[key] && { unit: more.units[key] }),
        assumed: [],
      })),
      leftOut: [
        ...(more.leftOut ?? []),
        ...this.leftOut,
        ...(unread.length > 0 ? [`columns ${listSome(unread, 30)}`] : []),
      ],
      notes: [
        ...sheetNotes(table),
        ...(times.dateOrder ? [`dates ${times.dateOrder}`] : []),
        ...(more.notes ?? []),
      ],
    });
  }

  private readRows(columns: readonly number[], { watch }: Extras<Key>) {
    const { table, index, spec, choice } = this.header;
    table.onBadCell = (problem) => {
      if (problem.reason === 'AMBIGUOUS_NUMBER') this.problems.push(problem);
      else remember(this.badCells, problem.line, () => []).push(problem);
    };
    const isChosen: boolean[] = [];
    const has = (key: Key) => index[key] !== undefined;
    const chooser: ColumnReader<void> = {
      push: (cells, line) => {
        // A row whose cells have slid is kept, so that it is reported.
        isChosen.push(choice.isChosen((column) => cells[column] ?? '') || cells.length > table.header.length);
        if (TOTAL.test(cells.find(Boolean) ?? '')) this.labelledLines.add(line);
        if (isChosen.at(-1)) watch?.({ line, has, text: (key) => cells[index[key] ?? -1] ?? '' });
      },
      finish() {},
    };
    const numberKeys = (Object.keys(spec.numbers) as Key[]).filter((key) => index[key] !== undefined);
    const { lines, columns: read } = table.read(
      {
        chooser,
        texts: together(columns.map((column) => textColumn(table, column, { optional: true }))),
        numbers: together(
          numberKeys.map((key) =>
            numberColumn(table, index[key], { optional: true, otherwise: spec.numbers[key] }),
          ),
        ),
      },
      MAX_ROWS,
    );
    columns.forEach((column, i) => this.texts.set(column, read.texts[i]));
    numberKeys.forEach((key, i) => this.numbers.set(key, read.numbers[i]));
    // A row that slid under blanks never reaches the readers, so no one else would report it.
    const known = new Set<number | undefined>(lines.filter((line) => this.badCells.has(line)));
    for (const [line, problems] of this.badCells) if (!known.has(line)) this.problems.push(...problems);
    table.onBadCell = () => {};
    const rows = lines.map((line, position) => new Row(this, position, line));
    return { rows, chosen: rows.filter((_, position) => isChosen[position]) };
  }

  /** "From" may stand over two columns, with "Date" and "Time" below it. */
  private isSubHeading(row: Row<Key>): boolean {
    const cells = this.header.spec.required
      .map((key) => row.text(key))
      .filter((cell) => !this.table.header.includes(cell));
    return (
      row.position === 0 &&
      cells.some(Boolean) &&
      cells.every((cell) => /^(|date|time|datum|(uhr)?zeit|dato|tid)$/i.test(cell))
    );
  }

  /** A row of sums lacks what every entry needs, and has only numbers beside its label. */
  private isTotal(row: Row<Key>): boolean {
    const needed = this.header.spec.required.map((key) => row.text(key));
    if (needed.every((cell) => cell !== '' && !TOTAL.test(cell))) return false;
    const sums = [...this.numbers.keys()].map((key) => this.index[key]);
    const words = [...this.texts.keys()]
      .filter((column) => !sums.includes(column))
      .map((column) => row.cell(column))
      .filter(Boolean);
    const isLabelled = this.labelledLines.has(row.line) || words.some((cell) => TOTAL.test(cell));
    const isUnit = (cell: string) => isLabelled && /^(h|hrs?|std|min|[kM]W)$/i.test(cell);
    const labels = words.filter((cell) => !TOTAL.test(cell) && !isUnit(cell));
    // Where a number is itself needed, as a limit is, a row with nothing else may be an entry that lost its dates.
    return labels.length === 0 && (isLabelled || !this.header.spec.isStrict);
  }

  /** On some days a shared list has no row for this farm, so only a likely slip is refused. */
  private checkChoice(): void {
    const empty = this.header.choice.emptiness();
    if (empty === undefined) return;
    const { isSlip, problem } = empty;
    if (isSlip) throw new InputError(problem);
    this.warn(
      problem,
      `${problem.problem} in the column "${problem.field}", so none is read. ${problem.cure}`,
    );
  }
}

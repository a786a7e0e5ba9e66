import {
  LIMITS,
  suggest,
  type FileSummary,
  type Findings,
  type Problem,
  type TimeZone,
} from '@lull/foundation';
import {
  columnKey,
  numberColumn,
  openTable,
  parseTime,
  statedZone,
  textColumn,
  type DateOrder,
  type Table,
} from '@lull/tables';
import { readBytes } from './files';
import { refuse } from './refuse';
import { Row, type RowSource } from './list-row';

/** What a list that people keep by hand, such as work orders or closures, may hold. */
export interface ListSpec<Key extends string> {
  /** What the file serves as. */
  role: string;
  /** Each key's headings, the likeliest first. */
  headings: Record<Key, readonly string[]>;
  required: readonly NoInfer<Key>[];
  dates: readonly NoInfer<Key>[];
  /** The columns of numbers, each with its reader of cells that are no plain number. */
  numbers: Partial<Record<NoInfer<Key>, (cell: string) => number | undefined>>;
}

/** What a plan says about one such file. */
export interface ListOptions<Key extends string> {
  path: string;
  columns?: Partial<Record<Key, string>>;
  ignoreColumns?: readonly string[];
  dateOrder?: DateOrder;
}

const MAX_ROWS = 200_000;
const MAX_PROBLEMS = 200;

/** A table read row by row. A bad cell spoils its own row alone, and only if that row is wanted. */
export class ListFile<Key extends string> implements RowSource<Key> {
  readonly all: Row<Key>[];
  readonly index: Partial<Record<Key, number>> = {};
  readonly numbers = new Map<Key, Float64Array>();
  readonly texts: string[][];
  readonly problems: Problem[] = [];
  readonly faultyLines = new Set<number | undefined>();
  readonly badCells = new Map<number | undefined, Problem[]>();
  readonly dateOrder: DateOrder | undefined;
  readonly zones = new Map<Key, TimeZone | undefined>();

  static async open<Key extends string>(spec: ListSpec<Key>, options: ListOptions<Key>, findings: Findings) {
    // The header is found by the headings themselves, since a column named as a key would win over a chosen one.
    const wanted = spec.required.map((key) => {
      const chosen = options.columns?.[key];
      return chosen === undefined ? ([key, spec.headings[key]] as const) : ([chosen, []] as const);
    });
    const table = await openTable<string>(await readBytes(options.path, LIMITS.tableBytes), options.path, {
      columns: Object.fromEntries(wanted),
      required: [wanted.map(([key]) => key)],
    });
    return new ListFile(table, spec, options, findings);
  }

  private constructor(
    readonly table: Table,
    private readonly spec: ListSpec<Key>,
    options: ListOptions<Key>,
    private readonly findings: Findings,
  ) {
    this.matchHeadings(options);
    table.onBadCell = (problem) => {
      if (problem.reason === 'AMBIGUOUS_NUMBER') this.problems.push(problem);
      else this.badCells.set(problem.line, [...(this.badCells.get(problem.line) ?? []), problem]);
    };
    const numberKeys = (Object.keys(spec.numbers) as Key[]).filter((key) => this.index[key] !== undefined);
    const { lines, columns } = table.read(
      Object.fromEntries<ReturnType<typeof textColumn | typeof numberColumn>>([
        ...table.header.map((_, i) => [i, textColumn(table, i, { optional: true })] as const),
        ...numberKeys.map(
          (key) =>
            [
              key,
              numberColumn(table, this.index[key], {
                optional: true,
                refusesErrors: true,
                otherwise: spec.numbers[key],
              }),
            ] as const,
        ),
      ]),
      MAX_ROWS,
    );
    this.texts = table.header.map((_, i) => columns[i] as string[]);
    for (const key of numberKeys) this.numbers.set(key, columns[key] as Float64Array);
    this.all = lines.map((line, position) => new Row(this, position, line));
    this.dateOrder = options.dateOrder ?? this.shownOrder();
    for (const key of spec.dates) {
      const column = this.index[key];
      if (column === undefined) continue;
      const wallTimesMs = [...new Set(this.texts[column])]
        .flatMap((cell) => parseTime(cell, this.dateOrder ?? 'day-first') ?? [])
        .flatMap(({ wallMs, offsetMs }) => (offsetMs === undefined ? wallMs : []));
      this.zones.set(key, statedZone(table, column, wallTimesMs));
    }
  }

  /** Hands over the problems of the rows, and says what was understood of the file. */
  finish(
    more: Partial<Pick<FileSummary, 'leftOut' | 'notes'>> = {},
    otherColumns: readonly number[] = [],
  ): void {
    const { file, header } = this.table;
    const problems = this.problems.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
    this.findings.problems.push(...problems.slice(0, MAX_PROBLEMS));
    if (problems.length > MAX_PROBLEMS) {
      const problem = `${(problems.length - MAX_PROBLEMS).toLocaleString('en')} more problems follow from here`;
      const { line } = problems[MAX_PROBLEMS];
      this.findings.add({
        reason: 'TOO_MANY_PROBLEMS',
        file,
        line,
        problem,
        cure: 'Mend those above first.',
      });
    }
    const read = Object.entries(this.index) as [Key, number][];
    const unread = header.filter(
      (name, i) => name && !otherColumns.includes(i) && !read.some(([, own]) => own === i),
    );
    this.findings.files.push({
      file,
      role: this.spec.role,
      format: 'table',
      columns: read.map(([key, column]) => ({ key, column: header[column], assumed: [] })),
      leftOut: [...(more.leftOut ?? []), ...(unread.length > 0 ? [`columns ${unread.join(', ')}`] : [])],
      notes: [...(this.dateOrder ? [`dates ${this.dateOrder}`] : []), ...(more.notes ?? [])],
    });
  }

  private matchHeadings({ columns = {}, ignoreColumns = [] }: ListOptions<Key>): void {
    const { header, file, headerLine: line } = this.table;
    const taken = new Set(
      [...Object.values<string | undefined>(columns), ...ignoreColumns].flatMap((name) =>
        this.columnsNamed(name ?? ''),
      ),
    );
    for (const key of Object.keys(this.spec.headings) as Key[]) {
      const chosen = columns[key];
      const [column, twin] =
        chosen === undefined
          ? (this.spec.headings[key]
              .map((name) => this.columnsNamed(name).filter((i) => !taken.has(i)))
              .find((found) => found.length > 0) ?? [])
          : this.columnsNamed(chosen);
      if (chosen !== undefined && column === undefined)
        refuse(
          { file, line },
          'MISSING_COLUMN',
          `there is no column "${chosen}"`,
          suggest(chosen, header.filter(Boolean)),
        );
      // An export heads the order's description and its location's alike, and the order's comes first.
      if (twin !== undefined && key !== 'description')
        refuse(
          { file, line },
          'DUPLICATE_COLUMN',
          `two columns are headed "${header[twin]}"`,
          'Rename or remove one.',
        );
      if (column !== undefined) this.index[key] = column;
    }
  }

  /** A heading may have a unit in brackets after the name. */
  private columnsNamed(name: string): number[] {
    const wanted = columnKey(name);
    const named = (tidied: (heading: string) => string) =>
      this.table.header.flatMap((heading, i) => (wanted && columnKey(tidied(heading)) === wanted ? [i] : []));
    const exact = named(String);
    return exact.length > 0 ? exact : named((heading) => heading.replace(/[([][^()[\]]*[)\]]$/, ''));
  }

  /** One export spells all its dates alike, so a 13th in any column settles them all. */
  private shownOrder(): DateOrder | undefined {
    for (const row of this.all)
      for (const cell of this.spec.dates.map((key) => row.text(key)).filter(Boolean)) {
        const [dayFirst, monthFirst] = [parseTime(cell, 'day-first'), parseTime(cell, 'month-first')];
        if (!dayFirst !== !monthFirst) return dayFirst ? 'day-first' : 'month-first';
      }
    return undefined;
  }
}

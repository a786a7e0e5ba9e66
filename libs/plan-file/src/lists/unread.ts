import { listSome, type Findings } from '@lull/foundation';
import { quoted, type Table } from '@lull/tables';
import { valuesOf } from './cell-kinds';

/** A column that no reader took, and that the plan does not pass over. */
export interface UnreadColumn {
  column: number;
  /** Empty if it has none. */
  heading: string;
  /** One for each row that was asked for. */
  cells: string[];
  /** The different ones that say something. */
  values: string[];
}

/** Why an unread column may change what a list means. */
export interface Doubt {
  /** What its cells look like, such as "times of day". */
  holds: string;
  /** The key under `columns` that could take it, or else a sentence that says how to use it. */
  use: { key: string } | string;
  isRefused?: boolean;
}

/** The columns that are not among `read` and are filled in some of the rows at `positions`. */
export function unreadColumns(
  table: Table,
  read: readonly number[],
  positions: readonly number[],
): UnreadColumn[] {
  const columns = [...table.header.keys()].filter((column) => !read.includes(column));
  if (columns.length === 0 || positions.length === 0) return [];
  const places = new Map(positions.map((position, i) => [position, i]));
  const texts = columns.map(() => new Array<string>(positions.length));
  let position = 0;
  const push = (cells: readonly string[]) => {
    const place = places.get(position++);
    if (place !== undefined) columns.forEach((column, i) => (texts[i][place] = cells[column] ?? ''));
  };
  table.read({ cells: { push, finish() {} } });
  return columns
    .map((column, i) => ({
      column,
      heading: table.header[column],
      cells: texts[i],
      values: valuesOf(texts[i]),
    }))
    .filter(({ values }) => values.length > 0);
}

/** Names each column that `judge` doubts, with the cure. Columns that are doubted alike share one warning. */
export function reportDoubts(
  table: Table,
  unread: readonly UnreadColumn[],
  judge: (column: UnreadColumn) => Doubt | undefined,
  findings: Findings,
): void {
  const alike = new Map<string, { doubt: Doubt; columns: UnreadColumn[] }>();
  for (const column of unread) {
    const doubt = judge(column);
    if (doubt === undefined) continue;
    const key = JSON.stringify([doubt, doubt.isRefused && column.column]);
    alike.set(key, { doubt, columns: [...(alike.get(key)?.columns ?? []), column] });
  }
  for (const { doubt, columns } of alike.values()) {
    const [{ column, heading, values }] = columns;
    const names = columns.map((it) => (it.heading === '' ? `number ${it.column + 1}` : quoted(it.heading)));
    const subject =
      names.length === 1
        ? `the column ${names[0]} is not read, but holds`
        : `the columns ${listSome(names, 20)} are not read, but hold`;
    const problem = `${subject} ${doubt.holds}, such as ${quoted(values[0])}`;
    const { use } = doubt;
    const how =
      typeof use === 'string'
        ? use
        : `To read it, name it in the plan, as columns: { ${use.key}: ${heading} }.`;
    const cure =
      heading === ''
        ? 'Give it a heading, or remove it.'
        : `${how} If it does not matter, list it under ignoreColumns.`;
    if (doubt.isRefused) findings.add({ reason: 'UNREAD_COLUMN', ...table.placeOf(column), problem, cure });
    else findings.warn({ file: table.file, line: table.headerLine }, `${problem}. ${cure}`);
  }
}

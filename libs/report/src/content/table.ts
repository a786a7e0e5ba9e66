import { groupBy } from '@lull/foundation/browser';
import { fixed } from './numbers';

/** Words and figures in columns, for the terminal and the page alike. */
export interface Table {
  columns: { title: string; numeric: boolean; isBlank?: boolean }[];
  rows: string[][];
}

/** One column: its title, and its cell for each item. Figures have `digits` and align to the right. */
export interface Column<T> {
  title: string;
  numeric: boolean;
  /** Left empty, for people to write in. */
  isBlank?: boolean;
  cell(item: T): string;
}

/** A column of words. */
export const words = <T>(title: string, cell: (item: T) => string): Column<T> => ({
  title,
  numeric: false,
  cell,
});

/** A column of figures; one that is not known stays blank. */
export const figures = <T>(title: string, value: (item: T) => number | undefined, digits = 1): Column<T> => ({
  title,
  numeric: true,
  cell(item) {
    const figure = value(item);
    return figure === undefined ? '' : fixed(figure, digits);
  },
});

/** A column for people to fill in by hand. */
export const blank = <T>(title: string): Column<T> => ({
  title,
  numeric: false,
  isBlank: true,
  cell: () => '',
});

/** A row for each item. Other columns that would be empty throughout are left out. */
export function tabulate<T>(items: readonly T[], columns: readonly Column<T>[]): Table {
  const filled = columns
    .map((column) => ({ ...column, cells: items.map((item) => column.cell(item)) }))
    .filter(({ cells, isBlank }) => isBlank || cells.some(Boolean));
  return {
    columns: filled.map(({ title, numeric, isBlank }) => ({ title, numeric, isBlank })),
    rows: items.map((_, row) => filled.map(({ cells }) => cells[row])),
  };
}

/** Cells up to this long, such as times, stay on one line. */
const SHORT_CELL_LENGTH = 20;

/** The class by which a page lays out each column. */
export const columnKinds = ({ columns, rows }: Table): string[] =>
  columns.map(({ numeric, isBlank }, i) => {
    if (isBlank) return 'blank';
    if (numeric) return 'figure';
    return rows.every((row) => row[i].length <= SHORT_CELL_LENGTH) ? 'short' : 'long';
  });

/** `Lost (EUR)`, or `Lost` where there is no unit or remark. */
export const titled = (title: string, unit: string | undefined): string =>
  unit ? `${title} (${unit})` : title;

/** The items that have the same values, so that they can share a row. */
export const alike = <T>(items: readonly T[], valuesOf: (item: T) => unknown[]): T[][] => [
  ...groupBy(items, (item) => JSON.stringify(valuesOf(item))).values(),
];

/** `T01, T02`. */
export const turbineList = (items: readonly { turbine: string }[]): string =>
  items.map(({ turbine }) => turbine).join(', ');

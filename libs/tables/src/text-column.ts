import { remember } from '@lull/foundation';
import { cellAt, EMPTY_CELL, type ColumnReader, type Table } from './table';

/** The apostrophe that keeps a spreadsheet from running a cell as a formula. */
const FORMULA_GUARD = /^'(?='*[=+\-@\t\r\0])/;

/** How exports keep the zeros of an id such as 007. */
const TEXT_FORMULA = /^="(\w*)"$/;

/** Reads a column as text. An empty cell is refused unless `optional`; an absent column is all empty. */
export function textColumn(
  table: Table,
  column: number | undefined,
  { optional = false } = {},
): ColumnReader<string[]> {
  const values: string[] = [];
  return {
    push(cells, line) {
      const cell = cellAt(cells, column);
      if (cell === '' && !optional) table.refuse(column, line, EMPTY_CELL);
      values.push(cell.replace(TEXT_FORMULA, '$1').replace(FORMULA_GUARD, ''));
    },
    finish: () => values,
  };
}

/** A column of few different texts: each row's place among `names`. */
export interface Labels {
  names: string[];
  codes: Uint32Array;
}

/** Reads such a column without keeping a text for each row. */
export function labelColumn(table: Table, column: number): ColumnReader<Labels> {
  const codes = new Uint32Array(table.capacity);
  const byName = new Map<string, number>();
  let [count, previous] = [0, undefined as string | undefined];
  return {
    push(cells) {
      const cell = cellAt(cells, column);
      codes[count] = cell === previous ? codes[count - 1] : remember(byName, cell, () => byName.size);
      [count, previous] = [count + 1, cell];
    },
    finish: () => ({ names: [...byName.keys()], codes: codes.subarray(0, count) }),
  };
}

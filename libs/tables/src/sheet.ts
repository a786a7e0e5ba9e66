/** A sheet of a workbook. */
export interface Sheet {
  name: string;
  /** Its cells as CSV, with a record for each row. A cell that is merged down several rows stands in each. */
  text: string;
  isHidden: boolean;
  /** The rows that are hidden, as by a filter. They are in `text` too. The first row is 1. */
  hiddenRows: Set<number>;
  /** By column: the rows whose cell only repeats the merged cell above it. */
  repeats: Map<number, Set<number>>;
  /** By column: the units that the formats of its numbers show. */
  units: Map<number, Set<string>>;
}

/** What stands for a formula that was saved without its result. */
export const NOT_CALCULATED = '#NOT_CALCULATED!';

const ERROR = /^#([\p{Lu}_/0¡¿]+[!?]|N\/A|NV|#+)$/u;

/** Whether a cell is what a spreadsheet shows for a formula that failed, such as `#REF!` or `#WERT!`. */
export const isErrorCell = (cell: string): boolean => cell.startsWith('#') && ERROR.test(cell);

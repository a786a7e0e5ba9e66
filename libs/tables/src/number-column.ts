import { cellAt, EMPTY_CELL, quoted, type ColumnReader, type Table } from './table';
import { isErrorCell } from './sheet';
import { statedUnit } from './stated-unit';
import { conversion, type Measure } from './units';

interface NumberOptions {
  /** Converts from the unit that the column states, and refuses an unknown one. */
  measure?: Measure;
  /** Gives NaN for an absent column, an empty cell and words such as `NA`, where they would be refused. */
  optional?: boolean;
  /** Refuses a spreadsheet's error such as `#REF!`, even if `optional`: for a number that has a default. */
  refusesErrors?: boolean;
  /** For a quantity that stays below 1,000, such as a latitude: `7.796` and `7,796` can only be decimals. */
  small?: boolean;
  /** Reads a cell that is no plain number, such as `51°34'N`. */
  otherwise?: (cell: string) => number | undefined;
}

type Mark = '.' | ',';

/** A number as written. If `doubtful`, its one mark may be a thousands mark: `value` takes it as decimal. */
interface Reading {
  value: number;
  mark?: Mark;
  doubtful?: boolean;
}

const MISSING = /^(|nan|#?n\/?a|n\/e|null|none|mm|[-–—]+)$/i;
const PLAIN = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const DOUBTFUL = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,\s'’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
const OTHER_MARK = { '.': ',', ',': '.' } as const;

/** Whether a cell is empty, or says in words that it has no number. */
export const isMissing = (cell: string): boolean => MISSING.test(cell);

/**
 * Reads a column of numbers, with decimal points or commas, thousands marks and any minus sign. A cell such as
 * `1,234` goes by the other cells of its column, then of the table, then by the delimiter, or is refused.
 */
export function numberColumn(
  table: Table,
  column: number | undefined,
  { measure, optional = false, refusesErrors = false, small = false, otherwise }: NumberOptions = {},
): ColumnReader<Float64Array> {
  const convert =
    measure &&
    column !== undefined &&
    conversion(measure, statedUnit(table, column, measure), table.placeOf(column));
  const values = new Float64Array(table.capacity);
  let count = 0;
  const marks = new Set<string>();
  const doubtfulRows: Record<Mark, number[]> = { '.': [], ',': [] };

  function valueOf(cell: string, line: number): number {
    const reading = readShortNumber(cell) ?? readNumber(cell);
    if (reading === undefined || !Number.isFinite(reading.value)) {
      const isUnknown = isMissing(cell) || (!refusesErrors && isErrorCell(cell));
      const value = optional && isUnknown ? NaN : otherwise?.(cell);
      if (value === undefined) table.refuse(column, line, cell === '' ? EMPTY_CELL : notANumber(cell));
      return value ?? NaN;
    }
    const { value, mark, doubtful } = reading;
    if (mark !== undefined && doubtful && !small) doubtfulRows[mark].push(count);
    else if (mark !== undefined && !marks.has(mark))
      [marks, table.decimalMarks].forEach((set) => set.add(mark));
    return value;
  }

  return {
    push(cells, line) {
      values[count] = valueOf(cellAt(cells, column), line);
      count++;
    },
    finish(lines) {
      for (const mark of ['.', ','] as const) {
        const rows = doubtfulRows[mark];
        if (rows.length === 0) continue;
        const decimal = decimalMark(marks.size > 0 ? marks : table.decimalMarks, mark, table.delimiter);
        if (decimal === undefined) table.refuse(column, lines[rows[0]], ambiguous(values[rows[0]], mark));
        else if (decimal !== mark) for (const row of rows) values[row] = Math.round(values[row] * 1000);
      }
      return convert ? values.subarray(0, count).map(convert) : values.subarray(0, count);
    },
  };
}

const [POINT, COMMA, ZERO, NINE] = Array.from('.,09', (char) => char.charCodeAt(0));

/** Digits with at most one mark and not three after it: most cells of a long file, and quicker without patterns. */
function readShortNumber(cell: string): Reading | undefined {
  if (cell.length === 0 || cell.length > 15) return undefined;
  let [digits, divisor] = [0, 1];
  let mark: Mark | undefined;
  for (let at = 0; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= ZERO && code <= NINE) {
      digits = digits * 10 + (code - ZERO);
      if (mark !== undefined) divisor *= 10;
    } else if ((code === POINT || code === COMMA) && mark === undefined && at > 0)
      mark = code === POINT ? '.' : ',';
    else return undefined;
  }
  // Both are exact, so the quotient is the nearest number, as `Number` gives it.
  return divisor === 1000 ? undefined : { value: digits / divisor, mark, doubtful: false };
}

function readNumber(cell: string): Reading | undefined {
  if (PLAIN.test(cell)) {
    const mark = cell.includes('.') ? '.' : cell.includes(',') ? ',' : undefined;
    const value = Number(mark === ',' ? cell.replace(',', '.') : cell);
    return { value, mark, doubtful: cell.at(-4) === mark && DOUBTFUL.test(cell) };
  }
  if (/^('|[−–])[^'−–]/.test(cell)) return readNumber(cell.replace(/^'/, '').replace(/^[−–]/, '-'));
  const match = GROUPED.exec(cell);
  if (match === null) return undefined;
  const [, thousands, decimal] = match;
  const mark = thousands === '.' || thousands === ',' ? OTHER_MARK[thousands] : (decimal as Mark | undefined);
  return { value: Number(cell.replaceAll(thousands, '').replace(',', '.')), mark };
}

function decimalMark(shown: ReadonlySet<string>, doubted: Mark, delimiter: string): string | undefined {
  if (shown.size > 0) return shown.size === 1 ? [...shown][0] : undefined;
  // Semicolons are what spreadsheets write where the comma is the decimal mark.
  return doubted === (delimiter === ';' ? ',' : '.') ? doubted : undefined;
}

const notANumber = (cell: string) => ({
  reason: 'BAD_NUMBER',
  problem: `${quoted(cell)} is not a number`,
  cure: 'Write a plain number such as 12.5, with no unit.',
});

const ambiguous = (value: number, mark: Mark) => ({
  reason: 'AMBIGUOUS_NUMBER',
  problem: `"${value.toFixed(3).replace('.', mark)}" is ambiguous: it could be ${value} or ${Math.round(value * 1000)}`,
  cure: 'Save the file with commas between cells, decimal points and no thousands marks.',
});

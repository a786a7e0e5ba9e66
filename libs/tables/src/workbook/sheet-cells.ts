import { remember } from '@lull/foundation';
import { isErrorCell, NOT_CALCULATED, type Sheet } from '../sheet';
import { numberText, timeText, type CellFormat, type Epoch } from './cell-formats';
import { TextRuns, unescaped, visitXml } from './xml';

/** What the sheets of one workbook share. */
export interface Book {
  sharedTexts: string[];
  formats: CellFormat[];
  epoch: Epoch;
  /** Refuses a sheet that spans too many cells. */
  checkSpan(cellCount: number): void;
}

/** A sheet's cells as text, by row and column, with gaps where they are empty. */
export type SheetCells = Pick<Sheet, 'hiddenRows' | 'repeats' | 'units'> & {
  rows: string[][];
  width: number;
};

/** `C2` is row 1 and column 2. */
function placeOf(reference: string): { row: number; column: number } {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?([1-9]\d{0,6})$/.exec(reference) ?? [];
  if (letters === undefined) throw new Error(`"${reference.slice(0, 20)}" is no cell`);
  let column = 0;
  for (let i = 0; i < letters.length; i++) column = column * 26 + letters.charCodeAt(i) - 64;
  return { row: Number(digits) - 1, column: column - 1 };
}

/** Reads the XML of one sheet. */
export function readCells(xml: string, book: Book): SheetCells {
  const sheet: SheetCells = {
    rows: [],
    width: 0,
    hiddenRows: new Set(),
    repeats: new Map(),
    units: new Map(),
  };
  const merges: string[] = [];
  const runs = new TextRuns();
  let [row, column] = [-1, -1];
  let cell = { type: 'n', style: 0, value: '', hasFormula: false };

  function textOfCell(): string {
    const { type, style, value, hasFormula } = cell;
    if (type === 'inlineStr') return runs.take();
    if (type === 'str') return unescaped(value);
    if (value === '') return hasFormula ? NOT_CALCULATED : '';
    if (type === 'e') return value;
    if (type === 'b') return String(value === '1');
    if (type === 'd') return value.replace(/(\.\d+)?Z?$/, '').replace('T00:00:00', '');
    const number = Number(value);
    if (Number.isNaN(number) || (type === 's' && book.sharedTexts[number] === undefined))
      throw new Error(`row ${row + 1} has a damaged cell`);
    if (type === 's') return book.sharedTexts[number];
    const { isTime, unit } = book.formats[style] ?? {};
    if (unit !== undefined) remember(sheet.units, column, () => new Set()).add(unit);
    return isTime ? timeText(number, book.epoch) : numberText(number);
  }

  visitXml(xml, {
    open(name, attribute) {
      if (name === 'c') {
        const reference = attribute('r');
        ({ row, column } = reference ? placeOf(reference) : { row: Math.max(row, 0), column: column + 1 });
        cell = {
          type: attribute('t') ?? 'n',
          style: Number(attribute('s')) || 0,
          value: '',
          hasFormula: false,
        };
      } else if (name === 'row') {
        [row, column] = [placeOf(`A${attribute('r') ?? row + 2}`).row, -1];
        if (/^(1|true)$/.test(attribute('hidden') ?? '')) sheet.hiddenRows.add(row + 1);
      } else if (name === 'f') cell.hasFormula = true;
      else if (name === 'mergeCell') merges.push(attribute('ref') ?? '');
      else runs.open(name);
    },
    close(name, text) {
      if (name === 'v') cell.value = text;
      if (name !== 'c') return runs.close(name, text);
      const content = textOfCell().trim();
      if (content === '') return;
      sheet.width = Math.max(sheet.width, column + 1);
      book.checkSpan(Math.max(sheet.rows.length, row + 1) * sheet.width);
      (sheet.rows[row] ??= [])[column] = content;
    },
  });
  // Formulas that were dragged on below a table make no rows.
  sheet.rows.forEach((cells, i) => cells.every(isErrorCell) && Reflect.deleteProperty(sheet.rows, i));
  for (const merge of merges) fillDown(sheet, merge);
  return sheet;
}

/** A row that has no cell of its own is only the lower part of a tall one. */
function fillDown({ rows, repeats }: SheetCells, merge: string): void {
  const [first, last = first] = merge.split(':').map(placeOf);
  const repeated = remember(repeats, first.column, () => new Set());
  const text = rows[first.row]?.[first.column];
  if (text === undefined) return;
  for (let row = first.row + 1; row <= Math.min(last.row, rows.length - 1); row++) {
    if (repeated.has(row + 1)) throw new Error(`merged cells overlap in row ${row + 1}`);
    repeated.add(row + 1);
    if (rows[row] !== undefined) rows[row][first.column] = text;
  }
}

import { checkLimit, HOUR_MS, InputError, LIMITS, messageOf, sumOf } from '@lull/foundation';
import { stringify } from 'csv-stringify/sync';
import { strFromU8, Unzip, UnzipInflate, unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';

const CURE = 'Save the sheet as CSV, or alone in a new .xlsx workbook.';
const MAX_CELLS = 5_000_000;

/** A sheet of a workbook, written as CSV. */
export interface Sheet {
  name: string;
  text: string;
}

/** The sheets of an .xlsx workbook, in order. */
export async function readSheets(bytes: Uint8Array, file: string): Promise<Sheet[]> {
  try {
    return await sheetsAsCsv(bytes, file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const problem = `this is no readable .xlsx workbook (${messageOf(error)})`;
    throw new InputError({ reason: 'BAD_WORKBOOK', file, problem, cure: CURE });
  }
}

async function sheetsAsCsv(bytes: Uint8Array, file: string): Promise<Sheet[]> {
  checkUnpackedSize(bytes, file);
  const parts = unzipSync(bytes, { filter: ({ name }) => /worksheets\/[^/]+\.xml$/.test(name) });
  const cellCount = sumOf(Object.values(parts), (part) => spannedCells(strFromU8(part)));
  checkLimit(cellCount, MAX_CELLS, 'cells, empty ones included,', { file, cure: CURE });
  const sheets = await readWorkbook(Buffer.from(bytes));
  return sheets.map(({ sheet, data }) => ({
    name: sheet,
    text: stringify(data.map((row) => row.map(cellText))),
  }));
}

/** Goes by the sizes that the archive states, and then by what it really unpacks to. */
function checkUnpackedSize(bytes: Uint8Array, file: string): void {
  const check = (size: number) =>
    checkLimit(size, LIMITS.workbookBytes, 'unpacked bytes', { file, cure: CURE });
  let [stated, real] = [0, 0];
  unzipSync(bytes, { filter: ({ originalSize }) => ((stated += originalSize), false) });
  check(stated);
  const unzip = new Unzip((part) => {
    part.ondata = (error, chunk) => {
      if (error) throw error;
      real += chunk.length;
    };
    part.start();
  });
  unzip.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += 4096) {
    unzip.push(bytes.subarray(start, start + 4096));
    check(real);
  }
}

/** The reader fills the whole rectangle up to the farthest cell. */
function spannedCells(sheetXml: string): number {
  let [rows, columns] = [1, 1];
  for (const [, letters, row] of sheetXml.matchAll(/\sr=["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * columns;
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) {
    // A sheet's times have no zone, and are off by a rounding error.
    const time = new Date(cell.getTime() + 500).toISOString().slice(0, 19);
    // A time of day or a duration, such as 30:00, falls on one of the first days that sheets count.
    const hours = Math.floor((Date.parse(`${time}Z`) - Date.UTC(1899, 11, 30)) / HOUR_MS);
    const isDuration = hours >= 0 && time < '1900-03';
    return isDuration ? String(hours).padStart(2, '0') + time.slice(13) : time.replace('T00:00:00', '');
  }
  // A fourth decimal shows that the point is no thousands mark.
  return typeof cell === 'number' ? String(cell).replace(/\.\d{3}$/, '$&0') : String(cell ?? '');
}

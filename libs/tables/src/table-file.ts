import type { TableSpec } from './header';
import { findTable, readTable, type Table } from './table';
import type { Sheet } from './workbook';

/** Whether a file is a ZIP archive, as .xlsx workbooks are. */
export const isWorkbook = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;

/** Each sheet of a workbook, as CSV. The reader is loaded only when there is one. */
export const workbookSheets = async (bytes: Uint8Array, file: string): Promise<Sheet[]> =>
  (await import('./workbook')).readSheets(bytes, file);

/** A table in a text file, or on the first sheet of a workbook that has its header. */
export async function openTable<Key extends string>(
  bytes: Uint8Array,
  file: string,
  spec: TableSpec<Key>,
): Promise<Table<Key>> {
  if (!isWorkbook(bytes)) return readTable(bytes, file, spec);
  const sheets = await workbookSheets(bytes, file);
  const found = sheets.find(({ text }) => findTable(text, file, spec) !== undefined);
  return readTable((found ?? sheets.at(0))?.text ?? '', file, spec);
}

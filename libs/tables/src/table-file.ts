import { InputError, listSome, suggest } from '@lull/foundation';
import type { TableSpec } from './header';
import { columnKey } from './headings';
import type { Sheet } from './sheet';
import { findTable, quoted, readTable, type Table } from './table';

/** Whether a file is a ZIP archive, as .xlsx workbooks are. */
export const isWorkbook = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;

/** Each sheet of a workbook. The reader is loaded only when there is one. */
export const workbookSheets = async (bytes: Uint8Array, file: string): Promise<Sheet[]> =>
  (await import('./workbook/read-sheets')).readSheets(bytes, file);

/** The sheets in which to look for a table: the one that is `named`, or else all, with the hidden ones last. */
export function sheetsToSearch(sheets: readonly Sheet[], file: string, named?: string): Sheet[] {
  if (named === undefined) return sheets.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden));
  const sheet =
    sheets.find(({ name }) => name === named) ??
    sheets.find(({ name }) => columnKey(name) === columnKey(named));
  if (sheet !== undefined) return [sheet];
  const names = sheets.map(({ name }) => name);
  throw new InputError({
    reason: 'NO_SUCH_SHEET',
    file,
    problem:
      sheets.length === 0
        ? 'the file is no workbook, and has no sheets'
        : `there is no sheet ${quoted(named)}`,
    cure: sheets.length === 0 ? 'Remove the key sheet.' : suggest(named, names),
  });
}

/** What is doubtful about reading the first of some tables, each on its own sheet, if the plan named no sheet. */
export function doubtAboutSheet([first, ...others]: readonly Table[]): string | undefined {
  if (first.sheet === undefined) return undefined;
  const name = quoted(first.sheet.name);
  if (first.sheet.isHidden) return `the hidden sheet ${name} is read, since no other has such a table`;
  const rivals = others.flatMap(({ sheet }) => (sheet?.isHidden === false ? quoted(sheet.name) : []));
  return rivals.length > 0
    ? `the sheet ${name} is read, but not ${listSome(rivals)}, with a table of the same kind`
    : undefined;
}

/**
 * The table of a text file, or those of a workbook: one for each sheet that has the header and some rows, the likeliest
 * first. There is at least one.
 */
export async function openTables<Key extends string>(
  content: Uint8Array | string,
  file: string,
  spec: TableSpec<Key>,
  sheetName?: string,
): Promise<Table<Key>[]> {
  const isText = typeof content === 'string' || !isWorkbook(content);
  const sheets = sheetsToSearch(isText ? [] : await workbookSheets(content, file), file, sheetName);
  if (isText) return [readTable(content, file, spec)];
  const [first, ...others] = sheets.flatMap((sheet) => findTable(sheet, file, spec) ?? []);
  if (first === undefined) return [readTable(sheets.at(0) ?? '', file, spec)];
  return [
    first,
    ...others.filter((table) => table.header.some((_, column) => table.sample(column).length > 0)),
  ];
}

/** A table in a text file, or on the first visible sheet of a workbook that has its header. */
export const openTable = async <Key extends string>(
  bytes: Uint8Array,
  file: string,
  spec: TableSpec<Key>,
): Promise<Table<Key>> => (await openTables(bytes, file, spec))[0];

import { LIMITS } from '@lull/foundation';
import { decodeText, isWorkbook, sheetsToSearch, workbookSheets, type Sheet } from '@lull/tables';
import { readBytes } from '../input/files';

/** A file's bytes and, unless it is an archive or a shapefile, its text. */
export interface Content {
  bytes: Uint8Array;
  text: string;
}

export const isShapefile = (bytes: Uint8Array): boolean =>
  bytes[0] === 0 && bytes[1] === 0 && bytes[2] === 0x27 && bytes[3] === 0x0a;

export const contentOf = (bytes: Uint8Array, file: string): Content => ({
  bytes,
  text: isWorkbook(bytes) || isShapefile(bytes) ? '' : decodeText(bytes, file),
});

export const readContent = async (file: string): Promise<Content> =>
  contentOf(await readBytes(file, LIMITS.workbookBytes), file);

/** Where the content may hold a table, the likeliest place first, and the name of its format. */
export async function sheetsOf(
  { bytes, text }: Content,
  file: string,
  sheetName: string | undefined,
): Promise<{ sheets: (string | Sheet)[]; format: string }> {
  const sheets = sheetsToSearch(isWorkbook(bytes) ? await workbookSheets(bytes, file) : [], file, sheetName);
  return isWorkbook(bytes) ? { sheets, format: '.xlsx workbook' } : { sheets: [text], format: 'table' };
}

/** Whether a text is YAML or JSON with one of the keys in `pattern`. */
export const hasKey = (text: string, pattern: string): boolean =>
  new RegExp(`(^|[\\s{,])["']?(${pattern})["']? ?:`).test(text.replace(/^ {0,99}#.*/gm, ''));

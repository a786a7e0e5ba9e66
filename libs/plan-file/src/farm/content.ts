import { LIMITS } from '@lull/foundation';
import { decodeText, isWorkbook, workbookSheets } from '@lull/tables';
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

/** The text of each table that the content may hold, and the name of its format. */
export async function sheetsOf(
  { bytes, text }: Content,
  file: string,
): Promise<{ sheets: string[]; format: string }> {
  if (!isWorkbook(bytes)) return { sheets: [text], format: 'table' };
  return { sheets: (await workbookSheets(bytes, file)).map((sheet) => sheet.text), format: '.xlsx workbook' };
}

/** Whether a text is YAML or JSON with one of the keys in `pattern`. */
export const hasKey = (text: string, pattern: string): boolean =>
  new RegExp(`(^|[\\s{,])["']?(${pattern})["']? ?:`).test(text.replace(/^ {0,99}#.*/gm, ''));

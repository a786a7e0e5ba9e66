import { checkLimit, messageOf } from '@lull/foundation';
import { decodeText } from '@lull/tables';
import { basename } from 'node:path';
import { parseDbf, parseShp } from 'shpjs';
import { refuse } from '../input/refuse';
import type { Feature } from './features';

/** The files that make one layer of a shapefile, by their endings. */
export type Layer = Partial<Record<'shp' | 'dbf' | 'prj' | 'cpg', Uint8Array>>;

const DELETED = 0x2a;

/** The features of one layer, each with its name as the property `layer`. They stay on the layer's own grid. */
export function layerFeatures(name: string, { shp, dbf, prj, cpg }: Layer, file: string): Feature[] {
  const cure = 'Export it again, with its .shp, .dbf and .prj files.';
  const system = textOf(prj, file) || undefined;
  const table = dbf && Buffer.from(dbf);
  let shapes: unknown[];
  let records: (Record<string, unknown> | null)[] | undefined;
  try {
    if (table)
      checkLimit(
        table.readUInt32LE(4),
        Math.floor(table.length / (table.readUInt16LE(10) || Infinity)),
        'records',
        { file, cure },
      );
    shapes = parseShp(Buffer.from(shp ?? []));
    // Attributes in no known encoding are most often UTF-8 or Windows-1252.
    const encoding =
      encodingNamed(textOf(cpg, file)) ??
      (table?.subarray(table.readUInt16LE(8)).toString().includes('\uFFFD') ? 'windows-1252' : 'utf-8');
    records = table && parseDbf(table, Buffer.from(encoding));
  } catch (error) {
    return refuse({ file }, 'BAD_SHAPEFILE', `${name} is no readable shapefile (${messageOf(error)})`, cure);
  }
  if (records && records.length !== shapes.length)
    refuse(
      { file },
      'BAD_SHAPEFILE',
      `${name} has ${shapes.length} shapes, but ${records.length} rows of attributes`,
      cure,
    );
  const isDeleted = (row: number) =>
    table?.[table.readUInt16LE(8) + row * table.readUInt16LE(10)] === DELETED;
  return shapes.flatMap((geometry, row) =>
    isDeleted(row)
      ? []
      : { geometry, properties: { layer: basename(name), ...records?.[row] }, system, at: { file } },
  );
}

const textOf = (bytes: Uint8Array | undefined, file: string): string =>
  bytes ? decodeText(bytes, file).trim() : '';

const CODE_PAGES: Record<string, string> = {
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  866: 'ibm866',
};

/** A .cpg file holds a name such as `UTF-8`, or a number such as `1252`, `ANSI 1252` or `88591`. */
function encodingNamed(text: string): string | undefined {
  const code = /^(?:ansi|oem|cp|iso)? ?(\d+)$/i.exec(text)?.[1];
  const ofCode =
    code &&
    (CODE_PAGES[code] ?? code.replace(/^8859|^(?=125|874)/, (iso) => (iso ? 'iso-8859-' : 'windows-')));
  try {
    return new TextDecoder(ofCode ?? text).encoding;
  } catch {
    return undefined;
  }
}

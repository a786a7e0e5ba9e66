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
  const system = prj && decodeText(prj, file).trim();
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
    // Attributes in no stated encoding are most often UTF-8 or Windows-1252.
    const encoding =
      cpg ??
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

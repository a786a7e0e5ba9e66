import { checkLimit, LIMITS, messageOf } from '@lull/foundation';
import { isWorkbook } from '@lull/tables';
import { unzipSync } from 'fflate';
import { existsSync } from 'node:fs';
import { readBytes } from '../input/files';
import { refuse } from '../input/refuse';
import { contentOf, hasKey, isShapefile, readContent, sheetsOf, type Content } from './content';
import { readFeatures } from './features';
import { readFlorisFarm } from './floris';
import { geoJsonFeatures } from './geojson';
import { readLayoutTable } from './layout-table';
import type { Layout } from './model';
import type { LayoutReading } from './reading';
import type { Layer } from './shapefile';
import { readWindIoFarm } from './windio-farm';
import { YamlNode } from './yaml-node';

type Read = [format: string, layout: Layout];

/** A layout in any format, which is recognised by its content. */
export async function readLayoutFile(reading: LayoutReading): Promise<Layout> {
  const [format, layout] = await readAny(await readContent(reading.file), reading);
  if (reading.keys.sheet !== undefined && !format.includes('workbook'))
    refuse({}, 'CONFLICTING_KEYS', `${reading.file} has no sheets`, 'Remove the key sheet.');
  reading.finish(format);
  return layout;
}

async function readAny(content: Content, reading: LayoutReading): Promise<Read> {
  const [{ bytes, text }, { file }] = [content, reading];
  if (isShapefile(bytes)) return readLayers(await filesBeside(file, bytes), reading);
  const archived = isWorkbook(bytes) ? await readArchive(bytes, reading) : undefined;
  if (archived) return archived;
  if (/^\s*</.test(text)) {
    const { format, features } = (await import('./kml-gpx')).xmlFeatures(text, reading);
    return [format, readFeatures(features, reading)];
  }
  const isFloris = hasKey(text, 'layout_x');
  const isFarm = isFloris || hasKey(text, 'layouts|wind_farm');
  if (/^\s*\{/.test(text) && (!isFarm || hasKey(text, 'features|geometry')))
    return ['GeoJSON', readFeatures(geoJsonFeatures(text, file), reading)];
  if (isFarm) {
    if (reading.keys.columns)
      refuse({}, 'CONFLICTING_KEYS', `${file} has no columns`, 'Remove the key columns.');
    const root = await YamlNode.root(file, text);
    return isFloris
      ? ['FLORIS', await readFlorisFarm(root, reading)]
      : ['windIO', await readWindIoFarm(root, reading)];
  }
  if (/\.ya?ml$/i.test(file) || /^\s*\[\s*\{/.test(text))
    refuse(
      { file },
      'UNKNOWN_FORMAT',
      'this is no windIO wind farm, FLORIS input or GeoJSON',
      'Name a file with the key layouts, wind_farm, layout_x or features. A plain list of turbines goes in the plan itself.',
    );
  const { sheets, format } = await sheetsOf(content, file, reading.keys.sheet);
  return [format, readLayoutTable(sheets, reading)];
}

const PARTS = /\.(shp|dbf|prj|cpg)$/i;
const ZIPPED = /\.(kml|gpx|geojson|json|csv|shp|dbf|prj|cpg)$/i;

/** A KMZ, a zipped shapefile or one zipped layout. Undefined for any other archive, such as a workbook. */
async function readArchive(bytes: Uint8Array, reading: LayoutReading): Promise<Read | undefined> {
  const { file } = reading;
  const cure = 'Export the turbines alone.';
  let size = 0;
  let files: Record<string, Uint8Array>;
  try {
    files = unzipSync(bytes, {
      filter: ({ name, originalSize }) =>
        ZIPPED.test(name) &&
        !/(^|\/)(__MACOSX\/|\._|xl\/)/.test(name) &&
        (size += originalSize) <= LIMITS.workbookBytes,
    });
  } catch (error) {
    return refuse(
      { file },
      'BAD_ARCHIVE',
      `this is no readable .xlsx workbook or ZIP archive (${messageOf(error)})`,
      'Export or download it again.',
    );
  }
  checkLimit(size, LIMITS.workbookBytes, 'unpacked bytes', { file, cure });
  const names = Object.keys(files);
  if (names.some((name) => /\.shp$/i.test(name))) return readLayers(files, reading);
  const layouts = names.filter((name) => !PARTS.test(name));
  if (layouts.length === 0) return undefined;
  if (layouts.every((name) => /\.kml$/i.test(name))) {
    const { xmlFeatures } = await import('./kml-gpx');
    const features = layouts.flatMap(
      (name) => xmlFeatures(contentOf(files[name], file).text, reading).features,
    );
    return ['KMZ', readFeatures(features, reading)];
  }
  const content = contentOf(files[layouts[0]], file);
  if (layouts.length > 1 || content.text === '')
    refuse(
      { file },
      'UNKNOWN_FORMAT',
      `this archive holds ${layouts.join(', ').slice(0, 200)}`,
      'Unpack it, and name the layout.',
    );
  const [format, layout] = await readAny(content, reading);
  return [`zipped ${format}`, layout];
}

async function filesBeside(file: string, shp: Uint8Array): Promise<Record<string, Uint8Array>> {
  const stem = file.replace(/\.shp$/i, '');
  const files = { [`${stem}.shp`]: shp };
  for (const path of ['dbf', 'prj', 'cpg', 'DBF', 'PRJ', 'CPG']
    .map((ending) => `${stem}.${ending}`)
    .filter(existsSync))
    files[path] = await readBytes(path, LIMITS.workbookBytes);
  return files;
}

async function readLayers(files: Record<string, Uint8Array>, reading: LayoutReading): Promise<Read> {
  const layers = new Map<string, Layer>();
  for (const [path, bytes] of Object.entries(files).filter(([name]) => PARTS.test(name))) {
    const name = path.slice(0, -4);
    layers.set(name, { ...layers.get(name), [path.slice(-3).toLowerCase()]: bytes });
  }
  const { layerFeatures } = await import('./shapefile');
  const features = [...layers].flatMap(([name, layer]) =>
    layer.shp ? layerFeatures(name, layer, reading.file) : [],
  );
  if (features.some(({ system }) => system === undefined) && !reading.keys.crs)
    reading.warn(
      "there is no .prj file, or an empty one, so the positions are taken as true metres. If they are not, set the layout's crs.",
    );
  return ['shapefile', readFeatures(features, reading)];
}

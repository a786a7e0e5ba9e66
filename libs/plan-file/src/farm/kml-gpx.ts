import { checkLimit, LIMITS, messageOf } from '@lull/foundation';
import { gpx, kmlWithFolders, type Folder, type Root } from '@tmcw/togeojson';
import { DOMParser, type Document } from '@xmldom/xmldom';
import { refuse } from '../input/refuse';
import type { Feature } from './features';
import type { LayoutReading } from './reading';

/** The placemarks of a KML file or the waypoints of a GPX file, which are always in WGS84. */
export function xmlFeatures(text: string, reading: LayoutReading): { format: string; features: Feature[] } {
  const { file } = reading;
  const document = parse(text, file);
  const root = document.documentElement?.localName;
  if (root !== 'kml' && root !== 'gpx')
    refuse(
      { file },
      'UNKNOWN_FORMAT',
      `this is XML of the kind "${root}", and neither KML nor GPX`,
      'Export the layout as CSV, GeoJSON or KML.',
    );
  if (document.getElementsByTagName('NetworkLink').length > 0)
    reading.warn('links to other KML files are not followed. Save their contents into this one.');
  const shapes =
    root === 'kml'
      ? inFolders(kmlWithFolders(document, { skipNullGeometry: false }))
      : gpx(document).features;
  // The library passes over a waypoint whose position it cannot read.
  const waypoints = [...document.getElementsByTagName('wpt')];
  const broken = waypoints.find((point) =>
    ['lat', 'lon'].some((key) => !Number.isFinite(Number(point.getAttribute(key) || NaN))),
  );
  if (broken)
    refuse(
      { file, line: broken.lineNumber },
      'BAD_POSITION',
      'this waypoint has no whole position',
      'Give lat and lon with decimal points.',
    );
  for (const point of document.getElementsByTagName('Point')) {
    const [coordinates] = point.getElementsByTagName('coordinates');
    if (!/^[-+\d.e]+(\s*,\s*[-+\d.e]+){1,2}$/i.test(coordinates?.textContent?.trim() ?? ''))
      refuse(
        { file, line: point.lineNumber },
        'BAD_POSITION',
        'this point has no whole position',
        'Give longitude,latitude with decimal points.',
      );
  }
  const features = shapes.map(({ geometry, properties }) => ({
    geometry,
    properties,
    system: 'EPSG:4326',
    at: { file },
  }));
  return { format: root.toUpperCase(), features };
}

/** Each placemark has its folder's name as the property `folder`. */
function inFolders(node: Root | Folder, folder?: unknown): Pick<Feature, 'geometry' | 'properties'>[] {
  return node.children.flatMap((child) =>
    child.type === 'folder'
      ? inFolders(child, child.meta.name ?? folder)
      : [{ geometry: child.geometry, properties: { ...(folder ? { folder } : {}), ...child.properties } }],
  );
}

const MAX_DEPTH = 100;

function parse(text: string, file: string): Document {
  const at = { file, cure: 'Export the turbines alone.' };
  checkLimit(text.length, 4 * LIMITS.documentBytes, 'characters', at);
  let depth = 0;
  for (const [, closing, empty] of text.matchAll(/<(\/?)(?:Folder|Document|MultiGeometry)\b[^<>]*?(\/?)>/g))
    checkLimit((depth += closing ? -1 : empty ? 0 : 1), MAX_DEPTH, 'levels', at);
  const onError = (level: string, message: string) => {
    if (level !== 'warning' && !message.includes('entity')) throw new Error(message);
  };
  // Some programs give every tag a prefix, and Google Earth uses one that it does not declare.
  const plain = text
    .trimStart()
    .replace(/<(\/?)(?:kml|gpx|ns\d+):/g, '<$1')
    .replace(/\sxsi:schemaLocation="[^"]*"/g, '');
  try {
    return new DOMParser({ onError }).parseFromString(plain, 'text/xml');
  } catch (error) {
    return refuse(
      { file },
      'BAD_XML',
      `this is not valid XML (${messageOf(error).slice(0, 200)})`,
      'Export the file again.',
    );
  }
}

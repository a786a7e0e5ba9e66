import type { Location } from '@lull/contracts';
import type { Place } from '@lull/foundation';
import { createRequire } from 'node:module';
import { refuse } from '../input/refuse';
import type { GridPoint } from './model';

/** A coordinate system that is tied to the globe. */
export interface System {
  name: string;
  inDegrees: boolean;
  toLocation(point: GridPoint): Location;
}

const EPSG_CODE = /(?:epsg|srid|esri)(?:[:/]+[\d.]*[:/]|\W{0,4})(\d{4,6})(?!\d)/i;
const UTM_ZONE = /utm[\s_-]*(?:zone|z)?[\s_:-]*(\d\d?)(?![\d.])[\s_]?(north|south|[c-x](?![a-z]))?/i;
const ON_NORTHERN_DATUM = /etrs|euref|ed[\s_]?50|nad[\s_]?\d\d/i;
const DATUM =
  /wgs[\s_-]?(?:19)?84|wgs|(?:etrs|euref)[\s_-]?(?:(?:19)?89)?|ed[\s_]?50|nad[\s_]?(?:83|27)|gda[\s_]?\d+|crs84/i;
/** Grids of true metres, which a name alone does not place. */
const UNPLACED = /utm|gau(?:ss|ß)[\s_-]?kr(?:ü|ue?)ger|rt[\s_]?90|(?<![a-z])(?:local|cartesian)(?![a-z])/i;
const UNKNOWN = /state[\s_]?plane|spcs|plate[\s_]?carr\w+|equirectangular/i;

const NAMED_GRIDS: [RegExp, number][] = [
  [/(?:(?:web|pseudo|google|spherical)[\s_-]?|(?<!transverse[\s_-]?))merc(?:ator|(?![a-z]))/i, 3857],
  [/osgb[\s_]?(?:(?:19)?36)?|(?<![a-z])bng(?![a-z])|british national grid/i, 27700],
  [/sweref[\s_]?(?:99)?[\s_]?(?:tm)?/i, 3006],
  [/rd[\s_]?new|rijksdriehoek\w*|amersfoort/i, 28992],
  [/lambert[\s_-]?93|(?<![a-z])l93/i, 2154],
  [/lambert[\s_-]?72/i, 31370],
  [/(?<![a-z])itm(?![a-z])/i, 2157],
  [/tm35[\s_]?fin/i, 3067],
  [/(?:puwg|pl)[\s_-]?1992/i, 2180],
  [/twd[\s_]?97/i, 3826],
  [/laea/i, 3035],
];

const ALIASES: Record<string, number> = { 900913: 3857, 102100: 3857, 102113: 3857, 3785: 3857 };

const GRID_PHRASES = [EPSG_CODE, UTM_ZONE, ...NAMED_GRIDS.map(([pattern]) => pattern), UNPLACED, UNKNOWN];
const ANY_PHRASE = new RegExp([...GRID_PHRASES, DATUM].map(({ source }) => source).join('|'), 'gi');

/** What a heading or a title says of a coordinate system, and the rest of its text. */
export function splitSystem(text: string): { system?: string; rest: string } {
  return { system: text.match(ANY_PHRASE)?.join(' '), rest: text.replace(ANY_PHRASE, ' ') };
}

/** Whether a text names more than a datum. */
export const namesGrid = (text: string): boolean => GRID_PHRASES.some((pattern) => pattern.test(text));

/** The systems that a text names by their codes. */
export const codesIn = (text: string): string[] => [
  ...new Set([...text.matchAll(new RegExp(EPSG_CODE, 'gi'))].map(([, code]) => code)),
];

/**
 * The system of a point. Undefined stands for true metres at a place that is not known. A datum's name alone
 * means degrees if the point could be in degrees.
 */
export async function systemOf(point: GridPoint, at: Place): Promise<System | undefined> {
  const { system: text = '' } = point;
  const definition = definitionOf(text.trim(), point, at);
  if (definition === undefined) return undefined;
  const { default: proj4 } = await import('proj4');
  try {
    // The shift grids of a national datum are not at hand. Leaving them out moves a farm as a whole, by under 200 m.
    const projection = new proj4.Proj(definition.text.replace(/\+nadgrids=(?!@null)\S+/, ''));
    const { projName, to_meter: metresPerUnit = 1 } = projection as { projName?: string; to_meter?: number };
    const inDegrees = /^(longlat|latlong|identity)$/.test(projName ?? '');
    // Only the order of the axes is ignored, since maps always give the easting first.
    const isMirrored = /\+axis=(w|es)/.test(definition.text);
    const converter = inDegrees ? undefined : proj4(projection, new proj4.Proj('WGS84'));
    return {
      name: definition.name,
      inDegrees,
      toLocation({ x, y, inMetres }) {
        const scale = inMetres ? 1 / metresPerUnit : 1;
        const [longitudeDeg, latitudeDeg] = converter?.forward([x * scale, y * scale], isMirrored) ?? [x, y];
        return { latitudeDeg, longitudeDeg };
      },
    };
  } catch {
    return refuseSystem(text, at);
  }
}

function definitionOf(text: string, point: GridPoint, at: Place): { name: string; text: string } | undefined {
  if (/^(unknown|none|undefined|)$|^(LOCAL_CS|ENGCRS)/i.test(text)) return undefined;
  if (/^[A-Z_]+\[/.test(text)) return { name: /"(.*?)"/.exec(text)?.[1] ?? 'WKT', text };
  if (/proj=/.test(text)) {
    const spelt = text
      .replace(/(^|\s)(?=[a-z])/g, '$1+')
      .replace(/\+proj=(latlong|lonlat|latlon)\b/, '+proj=longlat');
    return { name: text, text: spelt };
  }
  const code = /^\d+$/.test(text) ? text : EPSG_CODE.exec(text)?.[1];
  if (code !== undefined) return registered(ALIASES[code] ?? Number(code)) ?? refuseSystem(text, at);
  const utm = UTM_ZONE.exec(text);
  if (utm)
    return utmZone(Number(utm[1]), utm[2]?.toUpperCase() ?? (ON_NORTHERN_DATUM.test(text) ? 'N' : ''), point);
  const named = NAMED_GRIDS.find(([pattern]) => pattern.test(text));
  if (named) return registered(named[1]);
  if (UNPLACED.test(text) || (UNKNOWN.exec(text)?.[0].match(/^s/i) && point.inMetres)) return undefined;
  if (UNKNOWN.test(text) || !DATUM.test(text)) refuseSystem(text, at);
  return couldBeDegrees(point) && !point.inMetres ? registered(4326) : undefined;
}

export const couldBeDegrees = ({ x, y }: GridPoint): boolean => Math.abs(x) <= 360 && Math.abs(y) <= 180;

/** `S` is the south, or else the band from 32° to 40° north. No farm has that band's northings in the south. */
function utmZone(zone: number, side: string, { y }: GridPoint) {
  if (side === '' || zone < 1 || zone > 60) return undefined;
  const isSouth = side === 'SOUTH' || (side === 'S' ? y > 4_430_000 : side < 'N');
  return registered((isSouth ? 32700 : 32600) + zone);
}

function registered(code: number): { name: string; text: string } | undefined {
  try {
    const { name, proj4 } = createRequire(import.meta.url)(`epsg-index/s/${code}.json`) as {
      name: string;
      proj4: string | null;
    };
    return proj4 ? { name: `${name} (EPSG:${code})`, text: proj4 } : undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}

const refuseSystem = (text: string, at: Place): never =>
  refuse(
    at,
    'UNKNOWN_CRS',
    `unknown coordinate system "${text.slice(0, 80)}"`,
    'Give the layout a crs: an EPSG code, a PROJ string, or local for true metres east and north.',
  );

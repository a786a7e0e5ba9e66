import { LIMITS } from '@lull/foundation';
import { openTable, numberColumn, textColumn } from '@lull/tables';
import { refuse, type Findings } from '../input/findings';
import { madeUpId, type Layout, type Site } from './model';

/** Other names for a turbine's id, the likeliest first. */
export const ID_NAMES = [
  'turbineId',
  'wtgId',
  'turbine',
  'turbineName',
  'name',
  'wtg',
  'label',
  'turbineNo',
  'no',
];
export const TYPE_NAMES = ['turbineType'];
export const HUB_HEIGHT_NAMES = ['hubHeight'];

const SPEC = {
  columns: {
    id: ID_NAMES,
    x: ['xM', 'easting', 'eastingM', 'east', 'utmX', 'xCoordinate'],
    y: ['yM', 'northing', 'northingM', 'north', 'utmY', 'yCoordinate'],
    latitude: ['lat', 'latitudeDeg', 'latDeg'],
    longitude: ['lon', 'long', 'lng', 'longitudeDeg', 'lonDeg'],
    type: TYPE_NAMES,
    hubHeightM: HUB_HEIGHT_NAMES,
  },
  required: [
    ['x', 'y'],
    ['latitude', 'longitude'],
  ],
} as const;

/** Where a unit would stand, surveys often name their grid: `Easting (UTM 32N)`. */
const GRID_NAME =
  /^(?!.*(km|ft|feet|foot)\b).*(utm|etrs|wgs|ed ?50|osgb|\bbng\b|epsg\W*(32[67]|258|230|27700))/i;

/** A layout in a text table or a workbook. Where it has both metres and degrees, the metres hold. */
export async function readLayoutTable(bytes: Uint8Array, file: string, findings: Findings): Promise<Layout> {
  const table = await openTable(bytes, file, SPEC);
  const { id, x, y, latitude, longitude, type, hubHeightM } = table.index;
  const inDegrees = x === undefined || y === undefined;
  const coordinate = (metres: number | undefined, degrees: number | undefined, letters: string) =>
    inDegrees
      ? numberColumn(table, degrees, { small: true, otherwise: (cell) => parseAngle(cell, letters) })
      : numberColumn(table, metres, {
          measure: GRID_NAME.test(table.unit(metres ?? 0) ?? '') ? undefined : 'length',
        });
  const readers = {
    id: textColumn(table, id, { optional: id === undefined }),
    east: coordinate(x, longitude, 'EW'),
    north: coordinate(y, latitude, 'NS'),
    type: textColumn(table, type, { optional: true }),
    hubHeight: numberColumn(table, hubHeightM, { measure: 'length', optional: true }),
  };
  const { lines, columns } = table.read(readers, LIMITS.turbines);
  if (id === undefined)
    findings.warn({ file }, 'there is no id column, so the turbines are numbered in order.');
  const westward = inDegrees && /^(deg\w*|°) ?W$/i.test(table.unit(longitude ?? 0) ?? '');
  const southward = inDegrees && /^(deg\w*|°) ?S$/i.test(table.unit(latitude ?? 0) ?? '');
  const sites = lines.map((line, row) => ({
    id: columns.id[row] || madeUpId(row, lines.length),
    east: westward ? -Math.abs(columns.east[row]) : columns.east[row],
    north: southward ? -Math.abs(columns.north[row]) : columns.north[row],
    type: columns.type[row] || undefined,
    hubHeightM: Number.isNaN(columns.hubHeight[row]) ? undefined : columns.hubHeight[row],
    at: { file, line },
  }));
  checkRowsAreTurbines(sites, findings);
  return { sites, inDegrees, at: { file } };
}

/** A row of sums, or one that was meant to be commented out, has numbers just as a turbine has. */
function checkRowsAreTurbines(sites: Site[], findings: Findings): void {
  const sums = sites.find(({ id }) => /^(grand )?(totals?|sum|summe|average|mean):?$/i.test(id));
  if (sums) refuse(sums.at, 'NOT_A_TURBINE', `"${sums.id}" looks like a row of sums`, 'Remove the row.');
  const marked = sites.filter(({ id }) => id.startsWith('#'));
  if (marked.length > 0 && marked.length < sites.length)
    findings.warn(marked[0].at, `"${marked[0].id}" is read as a turbine. To leave one out, delete its row.`);
}

const PART = String.raw`(\d{1,3}(?:[.,]\d+)?)`;
const ANGLE = new RegExp(
  String.raw`^([NSEW-]?) ?${PART}(?:[°º :] ?(?:${PART}(?:['′’ :] ?(?:${PART}(?:["″”]|'')?)?)?)?)? ?([NSEW]?)$`,
);

/** Degrees as charts give them, such as `51°34.715'N`. `letters` are the positive and the negative side. */
function parseAngle(cell: string, letters: string): number | undefined {
  const match = ANGLE.exec(cell.toUpperCase().replace('−', '-'));
  if (match === null) return undefined;
  const side = match[1] + match[5];
  const [degrees, minutes, seconds] = match.slice(2, 5).map((part = '0') => Number(part.replace(',', '.')));
  if (!['', '-', ...letters].includes(side) || minutes >= 60 || seconds >= 60) return undefined;
  return (side === '-' || side === letters[1] ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

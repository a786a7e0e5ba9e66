import type { Location } from '@lull/contracts';
import { orRefusal, type InputError } from '@lull/foundation';
import { conversion, findConversion, withoutBrackets } from '@lull/tables';
import { refuse } from '../input/refuse';
import { parsePosition } from './angles';
import { axisHeading, type Axis } from './axis-heading';
import type { GridPoint, Site } from './model';
import type { LayoutReading } from './reading';
import { isNamed } from '../input/names';
import { columnName, mappedUnit } from '../schema/table-keys';
import { codesIn, couldBeDegrees, namesGrid, splitSystem } from './systems';
import { ENDS_IN_S, readDegrees, type AxisColumn } from './table-degrees';
import type { TableRows } from './table-rows';
import { keyOf, wordSet } from './words';

type Mappings = LayoutReading['keys']['columns'];
type Pair = [east: AxisColumn, north: AxisColumn];
type Position = Pick<Site, 'grid' | 'location'>;

const PAIRS = [
  ['x', 'y'],
  ['longitude', 'latitude'],
] as const;
const WHOLE_POSITION = wordSet('wkt geometry geom thegeom position coordinates latlon latlong');
const isWholePosition = (name: string) => WHOLE_POSITION.has(keyOf(withoutBrackets(splitSystem(name).rest)));

/** The pairs of axes that may be read: where the plan names a column of one, that one alone. */
function pairsFor(mappings: Mappings = {}) {
  const named = PAIRS.filter((pair) => pair.some((axis) => mappings[axis] !== undefined));
  return named.length > 0 ? named : PAIRS;
}

/** Whether a row is the header of a layout. */
export function holdsPositions(cells: readonly string[], mappings: Mappings = {}): boolean {
  const axes = new Set(cells.map((cell) => axisHeading(cell)?.axis));
  const has = (axis: Axis) => {
    const mapping = mappings[axis];
    return mapping ? cells.some((cell) => isNamed(cell, columnName(mapping))) : axes.has(axis);
  };
  return pairsFor(mappings).some((pair) => pair.every(has));
}

/** Whether a row is the header of a layout with each position in one cell. */
export const holdsWholePositions = (cells: readonly string[]): boolean =>
  cells.length > 1 && cells.some(isWholePosition);

/** Each row's position: on a grid, in degrees, or both. */
export function readPositions(rows: TableRows, reading: LayoutReading): Position[] {
  const all = rows.header.flatMap((name, column): AxisColumn[] => {
    const heading = axisHeading(name, rows.table.unitBelow(column));
    return heading ? [{ ...heading, column }] : [];
  });
  const readers = pairsFor(reading.keys.columns).flatMap((axes) => {
    const has = (axis: Axis) => reading.keys.columns?.[axis] ?? all.some((one) => one.axis === axis);
    if (!axes.every(has)) return [];
    const pair = () => axes.map((axis) => columnFor(axis, all, rows, reading)) as Pair;
    const read = (): Position[] =>
      axes[0] === 'x'
        ? readGrid(rows, pair(), reading).map((grid) => ({ grid }))
        : readLocations(rows, pair(), all, reading).map((location) => ({ location }));
    return [{ read, name: axes.join(' and ') }];
  });
  if (readers.length === 0) return readWholePositions(rows, reading);
  if (readers.length === 1) return readers[0].read();

  // Either pair is enough.
  const [grid, degrees] = readers.map(({ read }) => orRefusal(read));
  if (Array.isArray(grid) && Array.isArray(degrees))
    return grid.map((one, row) => ({ ...one, ...degrees[row] }));
  const [good, bad, name] = Array.isArray(grid)
    ? [grid, degrees, readers[1].name]
    : [degrees, grid, readers[0].name];
  if (!Array.isArray(good)) throw bad;
  const [{ problem, line }] = (bad as InputError).problems;
  reading.warn(`${name} are not used: ${problem}.`, { line });
  return good;
}

function columnFor(
  axis: Axis,
  all: readonly AxisColumn[],
  rows: TableRows,
  { keys }: LayoutReading,
): AxisColumn {
  const mapping = keys.columns?.[axis];
  if (mapping !== undefined) {
    const [column, unit] = [rows.mapped(mapping), mappedUnit(mapping)];
    const own = axisHeading(rows.header[column], rows.table.unitBelow(column), axis) as AxisColumn;
    if (unit === undefined) return { ...own, column };
    const told = axisHeading('', unit, axis) as AxisColumn;
    return {
      ...told,
      unit: told.unknown.length > 0 ? unit : told.unit,
      unknown: [],
      reversed: told.reversed ?? own.reversed,
      system: own.system,
      column,
    };
  }
  const holdsNumbers = ({ column }: AxisColumn) => rows.text(column).some((cell) => /\d/.test(cell));
  const isWhole = ({ part }: AxisColumn) => !['minutes', 'seconds', 'side'].includes(part);
  const rank = (one: AxisColumn) =>
    one.rank +
    (isWhole(one) ? 0 : 1000) +
    (holdsNumbers(one) ? 0 : 2000) -
    (/wgs/i.test(one.system ?? '') ? 0.1 : 0);
  const [first, second] = all.filter((one) => one.axis === axis).sort((a, b) => rank(a) - rank(b));
  if (!isWhole(first))
    refuse(
      rows.placeOf(first.column),
      'MISSING_COLUMN',
      `this is only a part of the ${axis}`,
      'Name the column of whole degrees under columns.',
    );
  const isSeconds = second && ENDS_IN_S.test(rows.header[second.column]);
  if (
    second &&
    !isSeconds &&
    rank(first) === rank(second) &&
    first.system === second.system &&
    first.unit === second.unit
  )
    rows.refuseTwins(first.column, second.column, axis);
  return first;
}

function readLocations(
  rows: TableRows,
  pair: Pair,
  all: readonly AxisColumn[],
  reading: LayoutReading,
): Location[] {
  const [latitudes, longitudes] = [pair[1], pair[0]].map((whole) => readDegrees(rows, whole, all, reading));
  return latitudes.map((latitudeDeg, row) => ({ latitudeDeg, longitudeDeg: longitudes[row] }));
}

const TITLE_UNIT =
  /\b(?:coord\w*|positions?|x\W+(?:and )?y|units?|eastings?\W+(?:and )?northings?)\W+(?:(?:are|given|all|in|us|survey)\W+)*(feet|ft|km|kilomet|rotor diameters?)/i;

function readGrid(rows: TableRows, pair: Pair, reading: LayoutReading): GridPoint[] {
  const [unitColumn] = rows
    .named(['units', 'unit', 'xyUnit', 'coordinateUnit'])
    .filter((column) =>
      rows
        .text(column)
        .every((cell) => findConversion('length', cell) ?? /^r?d$|diam|f(oo|ee)?t/i.test(cell)),
    );
  const titled = TITLE_UNIT.exec(rows.remarks)?.[1].replace(/kilomet/i, 'km');
  const values = rows.numbers(pair.map(({ column, unit }) => ({ column, small: unit === 'deg' })));
  const unitsOfRows = rows.text(unitColumn);
  const [xs, ys] = pair.map(({ axis, column, unit: own, unknown, system, reversed }, i) => {
    const unit =
      own ??
      (unknown.length > 0 && !system && !reading.keys.crs ? unknown.join(' ') : (pair[1 - i].unit ?? titled));
    const convert = (value: number, row: number) =>
      unit === 'deg'
        ? value
        : conversion('length', unit ?? (unitsOfRows[row] || undefined), rows.placeOf(column))(value);
    const converted = [...values[i]].map((value, row) => (reversed ? -1 : 1) * convert(value, row));
    return {
      converted,
      report: () => reading.found(axis, rows.header[column], unit ?? (unitsOfRows[0] || undefined), 'm'),
      unit,
    };
  });
  const inDegrees = xs.unit === 'deg';
  const inMetres = !inDegrees && (xs.unit ?? unitColumn) !== undefined;
  const points = xs.converted.map((x, row) => ({ x, y: ys.converted[row], inMetres }));
  const systems = systemsOf(rows, pair, points, reading);
  for (const column of [...pair.map((one) => one.column), unitColumn]) rows.used.add(column);
  [xs, ys].forEach(({ report }) => report());
  return points.map((point, row) => ({ ...point, system: inDegrees ? 'EPSG:4326' : systems[row] }));
}

const SYSTEM_COLUMNS = [
  ...wordSet(
    'crs epsg epsgCode srid srs wkid spatialRef spatialReference projection coordSys coordinateSystem koordinatensystem',
  ),
];

/** Each row's coordinate system: by a column, the headings or a title, in that order. */
function systemsOf(
  rows: TableRows,
  headings: readonly Pick<AxisColumn, 'system'>[],
  points: GridPoint[],
  { keys }: LayoutReading,
) {
  if (keys.crs !== undefined) return [];
  const headed = [...new Set(headings.flatMap(({ system }) => system ?? []))].join(' ');
  if (new Set(headed.match(/(?<=utm[\s_-]*(?:zone|z)?[\s_:-]*)\d+/gi)).size > 1)
    refuse(
      rows.headerAt,
      'MIXED_UNITS',
      `x and y are in different zones: ${headed}`,
      'Name one pair under columns.',
    );
  const titled = splitSystem(rows.remarks).system ?? '';
  // A title completes headings that give only a datum, or only a part of a UTM zone.
  const text =
    namesGrid(headed) && !(/utm\D*\d*$/i.test(headed) && /utm/i.test(titled))
      ? headed
      : (/\+proj=.*/.exec(rows.remarks)?.[0].replace(/[",;]+$/, '') ?? `${headed} ${titled}`);
  // A system of degrees, named beside numbers that are none, is that of other columns.
  const forGrid = (said: string) =>
    (points.every(couldBeDegrees) ? said : said.replace(/(epsg\W*|^)(4326|4258|4269)\b/gi, 'WGS84')).trim();
  const stated = forGrid(text);
  if (codesIn(stated).length > 1)
    refuse(
      rows.headerAt,
      'UNKNOWN_CRS',
      `the file names the systems ${codesIn(stated).join(' and ')}`,
      'Give the layout the crs of x and y.',
    );

  const namesSystems = (one: number) =>
    rows.text(one).every((cell) => /^(epsg|srid|urn:ogc|\+proj=)/i.test(cell));
  const [column] = [...rows.named(SYSTEM_COLUMNS), ...[...rows.header.keys()].filter(namesSystems)];
  const fitsUtm = points.every(({ x, y }) => x > 1e5 && x < 9e5 && y > 1e6);
  const [zone] = [
    ...rows.named(['utmZone', 'utmZoneNumber', 'utmZonenwert', 'zoneUtm']),
    ...rows
      .named(['zone', 'gridZone'])
      .filter((one) => fitsUtm && rows.text(one).every((cell) => /^[1-6]\d ?[C-X]?$/i.test(cell))),
  ];
  const [side] = rows.named(['hemisphere', 'zoneLetter', 'utmZoneLetter', 'band']);
  for (const one of [column, zone, zone === undefined ? -1 : side]) rows.used.add(one);
  const [cells, zones, sides] = [column, zone, side].map((one) => rows.text(one));
  // Zones must be joined even if nothing gives their hemisphere, and either one gives nearly the same shape.
  const fallback = new Set(zones).size > 1 ? 'N' : '';
  return cells.map((cell, row) => {
    const zoned = zones[row] && `UTM ${zones[row]}${/\d$/.test(zones[row]) ? sides[row] || fallback : ''}`;
    return (zoned ? `${zoned} ${cell} ${stated}` : forGrid(cell) || stated).trim() || undefined;
  });
}

const WKT_POINT = /^(?:(SRID=\d+);)?(?:MULTI)?POINT ?Z?M? ?\(+ ?(\S+) ([^\s)]+)[^,)]*\)+$/i;

/** Cells such as `POINT (2 54)` or `54°00'N 2°00'E`. */
function readWholePositions(rows: TableRows, reading: LayoutReading): Position[] {
  const columns = [...rows.header.keys()].filter((one) => isWholePosition(rows.header[one]));
  const column =
    columns.find((one) => WKT_POINT.test(rows.text(one)[0]) || parsePosition(rows.text(one)[0] ?? '')) ??
    columns[0];
  rows.used.add(column);
  reading.found('position', rows.header[column]);
  const positions = rows.text(column).map((cell, row): Position => {
    const [point, angles] = [WKT_POINT.exec(cell), parsePosition(cell)];
    if (angles) return { location: { latitudeDeg: angles[0], longitudeDeg: angles[1] } };
    const [x, y] = [Number(point?.[2]), Number(point?.[3])];
    if (Number.isFinite(x + y)) return { grid: { x, y, system: point?.[1] } };
    const cure = `Write it like POINT (2.5 54.1) or 54°06'N 2°30'E, or give latitude and longitude a column each.`;
    return refuse(
      { ...rows.rows[row].at, field: rows.header[column] },
      'BAD_POSITION',
      `"${cell.slice(0, 60)}" is no position`,
      cure,
    );
  });
  const points = positions.flatMap(({ grid }) => grid ?? []);
  const systems = systemsOf(rows, [splitSystem(rows.header[column])], points, reading);
  const plain = points.every(couldBeDegrees) ? 'WGS84' : undefined;
  return positions.map(({ grid, location }, row) => ({
    location,
    grid: grid && { ...grid, system: grid.system ?? systems[row] ?? plain },
  }));
}

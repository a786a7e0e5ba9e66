import { distanceKm, sumOf, type Location } from '@lull/foundation';
import { checkRowCount } from '../checks';
import { needsLocation } from '../points';
import type { Times } from './times';
import { extentOf, sizeOf, textOf, unfit, unpacked, type Variable, type Variables } from './variables';

/** A point of a file, with its index along each dimension of space. */
export interface Point extends Location {
  at: Record<string, number>;
  /** The bearing of the grid's y axis; undefined where it cannot be told. */
  yBearingDeg?: number;
}

/** Where in a file the site's weather is. */
export interface Places {
  /** The nearest to the site first, and then, on a grid, those around it. */
  points: Point[];
  pointCount: number;
  /** Of a table that lists several stations' rows one after another: those of the nearest. */
  rows?: number[];
}

/** What finding the site in a file takes. */
export interface Search {
  file: string;
  variables: Variables;
  times: Times;
  site?: Location;
  /** Without a site, the middle of a grid serves if no corner is farther from it than this. */
  mostGridRadiusKm: number;
}

/** A moored buoy swings, so rows that lie this close together are one station's. */
const STATION_RADIUS_KM = 2;
const NEIGHBOURHOOD = 9;
const NOWHERE = { latitudeDeg: NaN, longitudeDeg: NaN };

const AXES = {
  latitude: { name: /^(nav_)?lat(itude)?$/i, unit: /^degrees?_?n(orth)?$/i },
  longitude: { name: /^(nav_)?lon(g|gitude)?$/i, unit: /^degrees?_?e(ast)?$/i },
};

/** The latitudes and longitudes that go with values along some dimensions, if the file has any. */
export function positionVariables(
  variables: Variables,
  dimensions: readonly (string | undefined)[],
): Variable[] {
  const found = Object.entries(AXES).flatMap(([axis, { name, unit }]) => {
    const all = [...variables.values()].filter((it) => {
      const standardName = textOf(it, 'standard_name');
      return standardName
        ? standardName === axis
        : name.test(it.name) ||
            (unit.test(textOf(it, 'units')) && it.name.toLowerCase().includes(axis.slice(0, 3)));
    });
    const fitting = all.filter((it) => extentOf(it).every((dimension) => dimensions.includes(dimension)));
    return fitting.sort((a, b) => extentOf(b).length - extentOf(a).length).at(0) ?? all.at(0) ?? [];
  });
  return found.length === 2 ? found : [];
}

/** Finds the site on a regular or curvilinear grid, or among stations. */
export function findPlaces(
  position: Variable[],
  dimensions: readonly (string | undefined)[],
  search: Search,
): Places {
  if (position.length === 0) return { points: [{ ...NOWHERE, at: {} }], pointCount: 1 };
  for (const variable of position) checkRowCount(sizeOf(variable), search.file);
  const [latitudes, longitudes] = position.map((variable) => unpacked(variable));
  const [ofLatitude, ofLongitude] = position.map(extentOf);
  const locationOf = (i: number): Location => ({ latitudeDeg: latitudes[i], longitudeDeg: longitudes[i] });
  const isRegular = ofLatitude.length + ofLongitude.length === 0 || ofLatitude.join() !== ofLongitude.join();
  if (isRegular && ofLatitude.length <= 1 && ofLongitude.length <= 1) {
    const isOwn = [...ofLatitude, ...ofLongitude].every((dimension) => dimensions.includes(dimension));
    if (isOwn) return onRegularGrid(latitudes, longitudes, [ofLatitude.at(0), ofLongitude.at(0)], search);
  }
  const places = Array.from(latitudes, (_, i) => locationOf(i));
  if (!isRegular && ofLatitude.length === 2) {
    const columnCount = position[0].shape.filter((size) => size > 1)[1];
    return onCurvilinearGrid(places, ofLatitude, columnCount, search);
  }
  const [dimension] = ofLatitude;
  if (ofLatitude.length === 1 && latitudes.length === longitudes.length) {
    if (dimension !== search.times.dimension && dimensions.includes(dimension)) {
      if (search.site === undefined) throw needsLocation(search.file, dimension, places.length);
      const [index] = nearest(places, search.site, 1);
      return { points: [{ ...places[index], at: { [dimension]: index } }], pointCount: places.length };
    }
    const byRow = stationIndices(dimension, search)?.map(locationOf) ?? places;
    if (byRow.length === search.times.timesMs.length) return amongRows(byRow, position[0].name, search);
  }
  throw unfit(search.file, `${position[0].name} and ${position[1].name} do not say where each value is`);
}

/** The indices of the nearest few, the nearest first. A place with no position comes last. */
function nearest(places: readonly Location[], target: Location, count: number): number[] {
  const distancesKm = Float64Array.from(places, (place) => distanceKm(target, place)).map((km) =>
    km >= 0 ? km : Infinity,
  );
  const farthestKm = distancesKm.toSorted()[Math.min(count, places.length) - 1];
  return [...distancesKm.keys()]
    .filter((i) => distancesKm[i] <= farthestKm)
    .sort((a, b) => distancesKm[a] - distancesKm[b])
    .slice(0, count);
}

function targetOn(
  middle: Location,
  corner: Location,
  field: string,
  pointCount: number,
  search: Search,
): Location {
  if (search.site === undefined && distanceKm(middle, corner) > search.mostGridRadiusKm)
    throw needsLocation(search.file, field, pointCount);
  return search.site ?? middle;
}

function onRegularGrid(
  latitudes: Float64Array,
  longitudes: Float64Array,
  [rowsBy, columnsBy]: (string | undefined)[],
  search: Search,
): Places {
  const pointCount = latitudes.length * longitudes.length;
  const pointAt = (row: number, column: number): Point => ({
    latitudeDeg: latitudes[row],
    longitudeDeg: longitudes[column],
    at: { ...(rowsBy && { [rowsBy]: row }), ...(columnsBy && { [columnsBy]: column }) },
    yBearingDeg: 0,
  });
  const middle = pointAt((latitudes.length - 1) >> 1, (longitudes.length - 1) >> 1);
  const target = targetOn(middle, pointAt(0, 0), rowsBy ?? columnsBy ?? '', pointCount, search);
  const rows = nearest(
    Array.from(latitudes, (latitudeDeg) => ({ ...target, latitudeDeg })),
    target,
    3,
  );
  const columns = nearest(
    Array.from(longitudes, (longitudeDeg) => ({ ...target, longitudeDeg })),
    target,
    3,
  );
  const points = rows.flatMap((row) => columns.map((column) => pointAt(row, column)));
  return { points: nearest(points, target, NEIGHBOURHOOD).map((i) => points[i]), pointCount };
}

/** The conventions put y before x, unless the dimensions' own variables say otherwise. */
function onCurvilinearGrid(
  places: Location[],
  [rowsBy, columnsBy]: string[],
  columnCount: number,
  search: Search,
): Places {
  const rowCount = places.length / columnCount;
  const middle = places[((rowCount - 1) >> 1) * columnCount + ((columnCount - 1) >> 1)];
  const target = targetOn(middle, places[0], rowsBy, places.length, search);
  const first = search.variables.get(rowsBy);
  const isXFirst = /^(x|rlon)$/i.test(rowsBy) || (first !== undefined && textOf(first, 'axis') === 'X');
  const y = search.variables.get(isXFirst ? columnsBy : rowsBy);
  const [y0 = 0, y1 = 1] = y === undefined ? [] : unpacked(y);
  const points = nearest(places, target, NEIGHBOURHOOD).map((i): Point => {
    const [row, column] = [Math.floor(i / columnCount), i % columnCount];
    const [index, count, stride] = isXFirst ? [column, columnCount, 1] : [row, rowCount, columnCount];
    const [before, after] = [places[index > 0 ? i - stride : i], places[index < count - 1 ? i + stride : i]];
    const yBearingDeg = bearingBetween(before, after) + (y1 < y0 ? 180 : 0);
    return { ...places[i], at: { [rowsBy]: row, [columnsBy]: column }, yBearingDeg };
  });
  return { points, pointCount: places.length };
}

/** For places close together. */
function bearingBetween(from: Location, to: Location): number {
  const narrowing = Math.cos(((from.latitudeDeg + to.latitudeDeg) / 2) * (Math.PI / 180));
  const eastDeg = (((to.longitudeDeg - from.longitudeDeg + 540) % 360) - 180) * narrowing;
  return Math.atan2(eastDeg, to.latitudeDeg - from.latitudeDeg) * (180 / Math.PI);
}

/** Each row's station, in the conventions' two ragged layouts: by an index for each row, or by a count of rows. */
function stationIndices(stationDimension: string, { variables, times, file }: Search): number[] | undefined {
  for (const variable of variables.values()) {
    if (textOf(variable, 'instance_dimension') === stationDimension) return [...variable.readAll()];
    if (textOf(variable, 'sample_dimension') !== times.dimension) continue;
    const counts = [...variable.readAll()];
    checkRowCount(sumOf(counts, Math.abs), file);
    return counts.flatMap((count, station) => Array<number>(count).fill(station));
  }
  return undefined;
}

function amongRows(byRow: Location[], field: string, { site, file }: Search): Places {
  const taken =
    byRow[
      site === undefined
        ? Math.max(
            0,
            byRow.findIndex((it) => it.latitudeDeg >= -90),
          )
        : nearest(byRow, site, 1)[0]
    ];
  const isElsewhere = (place: Location): boolean => distanceKm(taken, place) > STATION_RADIUS_KM;
  const others = new Set(
    byRow.filter(isElsewhere).map((it) => `${it.latitudeDeg.toFixed(1)},${it.longitudeDeg.toFixed(1)}`),
  );
  const places = { points: [{ ...taken, at: {} }], pointCount: 1 + others.size };
  if (others.size === 0) return places;
  if (site === undefined) throw needsLocation(file, field, places.pointCount);
  return {
    ...places,
    rows: [...byRow.keys()].filter((row) => distanceKm(taken, byRow[row]) <= STATION_RADIUS_KM),
  };
}

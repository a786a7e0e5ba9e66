import type { Location } from '@lull/contracts';
import { InputError, listSome, mean } from '@lull/foundation';
import { refuse } from '../input/refuse';
import { planeAt, projectAround, type Geography, type Metres } from './geography';
import { fitGrid, type GridFit } from './grid-fit';
import type { GridPoint, Layout, Site } from './model';
import { checkSpacing } from './plausibility';
import type { LayoutReading } from './reading';
import { systemOf, type System } from './systems';

/** The sites in metres east and north, and where those lie on the globe if that is known. */
export interface Plane {
  points: Metres[];
  geography?: Geography;
}

type Gridded = Site & { grid: GridPoint };

const METRES_PER_DEGREE = 111_320;
const asMetres = ({ x, y }: GridPoint): Metres => ({ xM: x, yM: y });

/** A grid's numbers are used as they are while they are true metres east and north. Any others go by way of degrees. */
export async function layOut({ sites, at }: Layout, reading: LayoutReading): Promise<Plane> {
  const { crs } = reading.keys;
  const gridded = sites.flatMap(({ grid, ...site }) =>
    grid ? { ...site, grid: { ...grid, system: crs ?? grid.system } } : [],
  );
  const hasDegrees = sites.every(({ location }) => location !== undefined);
  if (gridded.length < sites.length && !hasDegrees)
    refuse(at, 'MIXED_UNITS', 'the layout mixes metres and degrees', 'Use one of them throughout.');
  const plane =
    gridded.length < sites.length
      ? await fromDegrees(
          sites,
          sites.map(({ location }) => location as Location),
        )
      : ((hasDegrees ? await fromBoth(gridded, reading) : undefined) ?? (await fromGrid(gridded, reading)));
  const isAsWritten = gridded.length > 0 && plane.points.every(({ xM }, i) => xM === gridded[i].grid.x);
  checkSpacing({ sites, at }, plane.points, isAsWritten, reading.findings);
  const centre = plane.geography?.centre;
  if (centre)
    reading.note(
      `centre at latitude ${centre.latitudeDeg.toFixed(4)}, longitude ${centre.longitudeDeg.toFixed(4)}`,
    );
  return plane;
}

async function fromDegrees(sites: readonly Site[], locations: Location[]): Promise<Required<Plane>> {
  const geography = await projectAround(sites.map((site, i) => ({ ...site, location: locations[i] })));
  return { points: locations.map((location) => geography.toMetres(location)), geography };
}

/** Undefined if the degrees are of no use. */
async function fromBoth(sites: Gridded[], reading: LayoutReading): Promise<Plane | undefined> {
  const locations = sites.map(({ location }) => location as Location);
  const distinct = new Set(
    locations.map(({ latitudeDeg, longitudeDeg }) => `${latitudeDeg} ${longitudeDeg}`),
  );
  const unused = (why: string) => void reading.warn(`latitude and longitude are not used: ${why}.`);
  if (distinct.size < sites.length) return unused('they put several turbines on one spot');
  const ground = await fromDegrees(sites, locations).catch((error: unknown) => {
    if (error instanceof InputError) return unused(error.problems[0].problem);
    throw error;
  });
  if (ground === undefined) return undefined;
  const decimals = [0, 1, 2, 3, 4, 5].find((count) =>
    locations.flatMap(Object.values).every((degrees: number) => Number(degrees.toFixed(count)) === degrees),
  );
  const points = sites.map(({ grid }) => asMetres(grid));
  const fit = fitGrid(points, ground.points, METRES_PER_DEGREE / 10 ** (decimals ?? 6));
  const isDegreesTwice = sites.every(({ grid }, i) => Math.abs(grid.y - locations[i].latitudeDeg) < 0.001);
  if (!isDegreesTwice && fit.misfits.length <= sites.length / 5) {
    if (fit.misfits.length > 0)
      reading.warn(
        `x and y are used, but latitude and longitude differ from them for ${listSome(fit.misfits.map((i) => sites[i].id))}.`,
        sites[fit.misfits[0]].at,
      );
    return onGrid(points, ground.geography, fit, reading);
  }
  reading.summary.columns = reading.summary.columns.filter(({ key }) => key !== 'x' && key !== 'y');
  reading.leaveOut(
    isDegreesTwice ? 'x and y, which repeat the degrees' : 'x and y, which disagree with the degrees',
  );
  if (!isDegreesTwice)
    reading.warn(
      "x and y disagree with latitude and longitude, which are used. If x and y are the true metres, name them under the layout's columns.",
    );
  return ground;
}

async function fromGrid(sites: Gridded[], reading: LayoutReading): Promise<Plane> {
  const systems = new Map<string | undefined, System | undefined>();
  for (const { grid, at } of sites)
    if (!systems.has(grid.system)) systems.set(grid.system, await systemOf(grid, reading.keys.crs ? {} : at));
  const names = [...new Set([...systems.values()].map((system) => system?.name))];
  const points = sites.map(({ grid }) => asMetres(grid));
  const [system] = systems.values();
  // In the grids of several countries x is the northing. Taken as the easting, it mirrors the farm.
  const looksSwapped = points.every(({ xM, yM }) => xM > 4e6 && xM < 8e6 && yM > 1e5 && yM < 9e5);
  if (looksSwapped)
    reading.warn(
      "x looks like a northing and y like an easting. If so, swap them with the layout's columns.",
    );
  if (names.length > 1 && names.includes(undefined))
    refuse(
      { file: reading.file },
      'MIXED_UNITS',
      `only some points are in ${names.find(Boolean)}`,
      'Give each its system, or give the layout one crs.',
    );
  if (system === undefined || (looksSwapped && /UTM/i.test(system.name))) {
    reading.note('x and y taken as true metres east and north');
    return { points };
  }
  reading.note(`coordinates in ${listSome(names as string[])}`);
  const locationOf = (grid: GridPoint) => (systems.get(grid.system) as System).toLocation(grid);
  const isOneGrid = names.length === 1 && !system.inDegrees;
  if (isOneGrid) {
    const middle = {
      ...sites[0].grid,
      x: mean(points.map(({ xM }) => xM)),
      y: mean(points.map(({ yM }) => yM)),
    };
    const probes = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([dx, dy]) => ({ ...middle, x: middle.x + 1000 * dx, y: middle.y + 1000 * dy }));
    const centre = locationOf(middle);
    if (!Number.isFinite(centre.latitudeDeg + centre.longitudeDeg))
      refuse(
        sites[0].at,
        'BAD_POSITION',
        `these positions lie outside ${system.name}`,
        'Give the layout its true crs.',
      );
    const ground = await planeAt(centre);
    const fit = fitGrid(
      probes.map(asMetres),
      probes.map((probe) => ground.toMetres(locationOf(probe))),
    );
    // Made-up farms are put at a projection's origin, which is no place to fetch weather for.
    const isNowhere =
      Math.hypot(centre.latitudeDeg, centre.longitudeDeg) < 1 ||
      (Math.hypot(middle.x, middle.y) < 50_000 && /UTM/i.test(system.name));
    if (fit.misfits.length === 0) return isNowhere ? { points } : onGrid(points, ground, fit, reading);
    reading.note('converted to true metres east and north');
  }
  for (const column of reading.summary.columns.filter(
    ({ key, assumed }) => /^[xy]$/.test(key) && assumed.length > 0,
  ))
    Object.assign(column, { unit: system.inDegrees ? 'deg' : undefined, assumed: [] });
  const plane = await fromDegrees(
    sites,
    sites.map(({ grid }) => locationOf(grid)),
  );
  if (isOneGrid)
    plane.geography.fromGrid = (x, y) => plane.geography.toMetres(locationOf({ ...sites[0].grid, x, y }));
  return plane;
}

function onGrid(points: Metres[], ground: Geography, fit: GridFit, reading: LayoutReading): Plane {
  const turn =
    Math.abs(fit.turnDeg) >= 0.05
      ? `; the grid's north is ${Math.abs(fit.turnDeg).toFixed(1)}° ${fit.turnDeg > 0 ? 'east' : 'west'} of true north`
      : '';
  reading.note(`x and y used as they are${turn}`);
  return {
    points,
    geography: {
      centre: ground.centre,
      toMetres: (location) => fit.toGrid(ground.toMetres(location)),
      fromGrid: (xM, yM) => ({ xM, yM }),
    },
  };
}

import { conversion } from '@lull/tables';
import { bearingDeg, FACTS, type Quantity } from '../../quantities';
import { hasReadings } from '../../screen';
import type { Track } from '../../source';
import { reportPoint, type PointContext } from '../points';
import { Grid, type Point } from './grid';
import type { Variable, Variables } from './variables';

const WIND_HEIGHTS_M = [10, 100];

/** ERA5's names, and the unit of each in a file that states none. */
const SCALARS: { name: string; quantity: Quantity; unit: string; isStampedLate?: boolean }[] = [
  { name: 't2m', quantity: 'airTemperatureC', unit: 'K' },
  { name: 'i10fg', quantity: 'gustMps', unit: 'm/s' },
  { name: 'fg10', quantity: 'gustMps', unit: 'm/s', isStampedLate: true },
  { name: 'swh', quantity: 'waveHeightM', unit: 'm' },
];

/** Reads the grid point nearest to the site. A file with nothing of use, as a ZIP can hold, gives no track. */
export function readEra5(variables: Variables, file: string, context: PointContext): Track[] {
  const winds = WIND_HEIGHTS_M.flatMap((heightM) => {
    const [east, north] = [variables(`u${heightM}`), variables(`v${heightM}`)];
    return east && north ? [{ heightM, east, north }] : [];
  });
  const scalars = SCALARS.flatMap((scalar) => {
    const variable = variables(scalar.name);
    return variable ? [{ ...scalar, variable }] : [];
  });
  if (winds.length + scalars.length === 0) return [];

  const grid = new Grid(variables, file);
  const { timesMs, pointCount } = grid;
  const points = grid.pointsNear(context.location);
  const read = (variable: Variable, quantity: Quantity, unit: string, point: Point): Float64Array => {
    const stated = String(variable.attribute('units') ?? unit);
    return grid
      .seriesAt(variable, point)
      .map(conversion(FACTS[quantity].measure, stated, { file, field: variable.name }));
  };
  const windTracks = winds.flatMap(({ heightM, east, north }): Track[] => {
    const [u, v] = [east, north].map((variable) => read(variable, 'windSpeedMps', 'm/s', points[0]));
    reportPoint(file, points[0], pointCount, context);
    return [
      { file, timesMs, heightM, quantity: 'windSpeedMps', values: u.map((_, i) => Math.hypot(u[i], v[i])) },
      {
        file,
        timesMs,
        heightM,
        quantity: 'windDirectionDeg',
        values: u.map((_, i) => comesFromDeg(u[i], v[i])),
      },
    ];
  });
  const scalarTracks = scalars.map(({ variable, quantity, unit, isStampedLate }): Track => {
    // Waves are missing over land, and their grid is coarse: a coastal site takes the nearest sea.
    const isWaves = quantity === 'waveHeightM';
    const isSea = (point: Point): boolean => hasReadings({ values: grid.seriesAt(variable, point) });
    const point = (isWaves ? points.find(isSea) : undefined) ?? points[0];
    reportPoint(file, point, pointCount, context, point === points[0] ? undefined : 'the waves');
    return { file, timesMs, quantity, isStampedLate, values: read(variable, quantity, unit, point) };
  });
  return [...windTracks, ...scalarTracks];
}

/** From the wind's parts towards east and north. A calm has no direction. */
const comesFromDeg = (u: number, v: number): number =>
  u === 0 && v === 0 ? NaN : bearingDeg((Math.atan2(-u, -v) * 180) / Math.PI);

import { distanceKm, InputError, plural, type Location } from '@lull/foundation';
import type { Context } from '../source';

const FAR_KM = 50;

/** What choosing a point needs. */
export type PointContext = Pick<Context, 'location' | 'warn' | 'describe'>;

/** Says which of a file's points was taken, if there was a choice or it lies far from the site. */
export function reportPoint(
  file: string,
  point: Location,
  pointCount: number,
  { location, warn, describe }: PointContext,
  what = 'the weather',
): void {
  const place = [point.latitudeDeg, point.longitudeDeg]
    .map((degrees) => Number(degrees.toFixed(3)))
    .join(',');
  const km = location === undefined ? NaN : Math.round(distanceKm(point, location));
  if (!place.includes('NaN')) describe(file, { notes: [`${what} at ${place}`] });
  if (pointCount > 1) {
    describe(file, { leftOut: [plural(pointCount - 1, 'other point')] });
    const why = location === undefined ? 'give a location to choose another' : `it is ${km} km from the site`;
    warn(file, `of ${pointCount} points, took ${what} at ${place}; ${why}`);
  } else if (km > FAR_KM) warn(file, `${what} is for ${place}, which is ${km} km from the site`);
}

/** The index of the point nearest to the site, or of the first if no site is given. Says which it was. */
export function choosePoint(file: string, points: readonly Location[], context: PointContext): number {
  const { location } = context;
  const distancesKm = points.map((point) => (location === undefined ? 0 : distanceKm(point, location)));
  const index = distancesKm.reduce(
    (best, km, i) => (km < distancesKm[best] || (km >= 0 && Number.isNaN(distancesKm[best])) ? i : best),
    0,
  );
  reportPoint(file, points[index], points.length, context);
  return index;
}

/** The same for stations, of which none can stand for another: with several and no site, the file is refused. */
export function chooseStation(
  file: string,
  points: readonly Location[],
  field: string,
  context: PointContext,
): number {
  if (points.length > 1 && context.location === undefined) throw needsLocation(file, field, points.length);
  return choosePoint(file, points, context);
}

/** The refusal of a file of several places, where nothing says which is meant. */
export const needsLocation = (file: string, field: string, pointCount: number): InputError =>
  new InputError({
    reason: 'SEVERAL_STATIONS',
    file,
    field,
    problem: `the file holds the weather of ${plural(pointCount, 'place')}`,
    cure: 'Give weather.location (--location), and the nearest is taken.',
  });

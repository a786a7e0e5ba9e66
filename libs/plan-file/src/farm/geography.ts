import type { Location } from '@lull/contracts';
import { distanceKm, mean, type Place } from '@lull/foundation';
import { refuse, refuseAll } from '../input/refuse';
import type { Site } from './model';

export interface Metres {
  xM: number;
  yM: number;
}

/** Where on the globe a layout's plane lies. */
export interface Geography {
  centre: Location;
  toMetres(location: Location): Metres;
  /** For a place that is given on the layout's own grid, if it has one that can be used. */
  fromGrid?(x: number, y: number): Metres;
}

type Located = Pick<Site, 'id' | 'at'> & { location: Location };

const RADIAN = Math.PI / 180;
const WIDEST_FARM_KM = 300;
const SWAP_CURE = 'Check whether latitude and longitude are swapped; GeoJSON has longitude first.';

const swapped = ({ latitudeDeg, longitudeDeg }: Location): Location => ({
  latitudeDeg: longitudeDeg,
  longitudeDeg: latitudeDeg,
});

/** The plane around the sites' centre. Refuses degrees that no one farm could have. */
export function projectAround(sites: readonly Located[]): Promise<Geography> {
  sites.forEach(checkDegrees);
  checkTogether(sites);
  const locations = sites.map(({ location }) => location);
  // A mean of directions, since a farm may straddle the date line.
  const longitudeDeg =
    Math.atan2(
      mean(locations.map((one) => Math.sin(one.longitudeDeg * RADIAN))),
      mean(locations.map((one) => Math.cos(one.longitudeDeg * RADIAN))),
    ) / RADIAN;
  return planeAt({ latitudeDeg: mean(locations.map((one) => one.latitudeDeg)), longitudeDeg });
}

/** A transverse Mercator plane, whose scale and north are true at its centre. */
export async function planeAt(centre: Location): Promise<Geography> {
  const { default: proj4 } = await import('proj4');
  const plane = proj4(
    `+proj=tmerc +lat_0=${centre.latitudeDeg} +lon_0=${centre.longitudeDeg} +k=1 +x_0=0 +y_0=0 +datum=WGS84`,
  );
  return {
    centre,
    toMetres(location) {
      const [xM, yM] = plane.forward([location.longitudeDeg, location.latitudeDeg]);
      return { xM, yM };
    },
  };
}

function checkDegrees({ location: { longitudeDeg: east, latitudeDeg: north }, at }: Located): void {
  if (!(Math.abs(north) <= 360 && east >= -180 && east <= 360))
    refuse(
      at,
      'NOT_DEGREES',
      `${north}, ${east} is no latitude and longitude`,
      'If these lie on a grid, give them as x and y, or give the layout its crs.',
    );
  // No farm stands in the polar ice, and that is where swapping puts those off America and Asia.
  if (north < -60 || north > 85)
    refuse(at, 'SWAPPED_DEGREES', `no wind farm lies at latitude ${north}`, SWAP_CURE);
}

function checkTogether(sites: readonly Located[]): void {
  const middle = sites.toSorted((a, b) => a.location.latitudeDeg - b.location.latitudeDeg)[sites.length >> 1];
  refuseAll(
    sites.flatMap((site) => {
      const km = distanceKm(site.location, middle.location);
      const problem = `${site.id} lies ${Math.round(km)} km from ${middle.id}`;
      const cure =
        'Check its digits and signs, the order of latitude and longitude, and that they are degrees.';
      return km > WIDEST_FARM_KM ? [{ reason: 'STRAY_TURBINE', ...site.at, problem, cure }] : [];
    }),
  );
}

/** Refuses a place, such as the port, that is far from the farm only because one of the two is swapped. */
export function checkNotSwapped(location: Location, centre: Location, at: Place): void {
  const km = distanceKm(location, centre);
  if (km > 2 * WIDEST_FARM_KM && distanceKm(swapped(location), centre) < WIDEST_FARM_KM)
    refuse(
      at,
      'SWAPPED_DEGREES',
      `this lies ${Math.round(km)} km from the farm`,
      'Latitude and longitude seem swapped, here or in the layout.',
    );
}

import type { Location, Port } from '@lull/contracts';
import { distanceKm, HOUR_MS, type Findings, type Place, type TimeZone } from '@lull/foundation';
import { checkNotSwapped, type Geography } from './farm/geography';
import { positionOf } from './farm/read-farm';
import { refuse } from './input/refuse';
import type { Position } from './schema/farm';
import type { WeatherKeys } from './schema/weather';

const FARTHEST_PORT_KM = 1000;

/** The port on the layout's plane. */
export function portOf(position: Position, geography: Geography | undefined, at: Place): Port {
  const { grid, location } = positionOf(position, at);
  if (grid && geography === undefined) return { xM: grid.x, yM: grid.y };
  if (grid && geography?.fromGrid) return geography.fromGrid(grid.x, grid.y);
  if (location === undefined || geography === undefined) {
    const cure = geography
      ? 'Give the port as latitude and longitude.'
      : "Give the port as x and y, or set the layout's crs.";
    refuse(
      at,
      'MIXED_UNITS',
      `the port is in ${location ? 'degrees' : 'metres'}, but the layout is not`,
      cure,
    );
  }
  checkNotSwapped(location, geography.centre, at);
  const km = Math.round(distanceKm(location, geography.centre));
  if (km > FARTHEST_PORT_KM)
    refuse(at, 'FAR_PORT', `the port lies ${km} km from the farm`, 'Check its digits and signs.');
  return geography.toMetres(location);
}

/** The place that a key gives or, without one, the centre of a layout that is tied to the globe. */
export function givenLocation(
  location: WeatherKeys['location'],
  geography: Geography | undefined,
  at: Place,
): Location | undefined {
  if (location === undefined) return geography?.centre;
  const given = { latitudeDeg: location.latitude, longitudeDeg: location.longitude };
  if (geography) checkNotSwapped(given, geography.centre, at);
  return given;
}

/** Warns if the farm's latitude, but not its longitude, suits the clocks of a zone that is named for a place. */
export function warnIfSwapped({ centre }: Geography, zone: TimeZone, at: Place, findings: Findings): void {
  const standardHours =
    Math.min(zone.offsetMs(Date.UTC(2025, 0)), zone.offsetMs(Date.UTC(2025, 6))) / HOUR_MS;
  const hoursOff = (longitudeDeg: number) => Math.abs(longitudeDeg / 15 - standardHours);
  if (
    !/^(?!Etc).+\//.test(zone.name) ||
    hoursOff(centre.longitudeDeg) < 2 ||
    hoursOff(centre.latitudeDeg) > 1.5
  )
    return;
  const place = `latitude ${centre.latitudeDeg.toFixed(1)}, longitude ${centre.longitudeDeg.toFixed(1)}`;
  findings.warn(at, `the farm lies at ${place}, far from ${zone.name}. Check whether the two are swapped.`);
}

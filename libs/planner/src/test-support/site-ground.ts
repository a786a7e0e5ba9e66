import { range } from '@lull/foundation';
import type { Ground } from './audit';
import { day } from './by-hand';
import {
  MAX_WAVE_M,
  PORT_X_M,
  SHIFT_START,
  SPACING_M,
  TRANSFER_MINUTES,
  turbineId,
  type SiteProblem,
} from './site-problems';
import { isTurbineClosed, mayBeAtSea, techniciansAt } from './site-trips';

/** A seeded problem's weather, closures and geometry, as the audit takes them. */
export function groundOf(problem: SiteProblem): Ground {
  const { hours, vessels, turbineCount, shiftHours, maxJobsPerDay } = problem;
  const hourOf = (hourMs: number) => (hourMs - Date.parse(day(1))) / 3_600_000;
  const ids = range(0, turbineCount).map(turbineId);
  return {
    isWorkable: (_, hourMs) => (hours[hourOf(hourMs)]?.wave ?? Infinity) <= MAX_WAVE_M,
    vessels: Object.fromEntries(
      vessels.map((vessel): [string, Ground['vessels'][string]] => [
        vessel.name,
        {
          ...vessel,
          transferMinutes: TRANSFER_MINUTES,
          hasOwnCrew: vessel.shiftStart !== undefined,
          canSail: (hourMs) => mayBeAtSea(problem, vessel, hourOf(hourMs)),
          canTransfer: (id, hourMs) => !isTurbineClosed(problem, vessel, ids.indexOf(id), hourOf(hourMs)),
        },
      ]),
    ),
    positions: Object.fromEntries(ids.map((id, i) => [id, { x: SPACING_M * i, y: 0 }])),
    port: { x: PORT_X_M, y: 0 },
    techniciansOn: (date) =>
      Math.max(
        ...range(0, shiftHours).map((i) =>
          techniciansAt(problem, hourOf(Date.parse(date)) + SHIFT_START + i),
        ),
      ),
    techniciansAt: (hourMs) => techniciansAt(problem, hourOf(hourMs)),
    maxJobsPerDay,
  };
}

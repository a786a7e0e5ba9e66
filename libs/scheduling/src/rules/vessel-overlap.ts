import { groupBy, largest, smallest, sumOf } from '@lull/foundation';
import { TOLERANCE_HOURS } from '../dispatch/demands';
import { fewestPeople } from '../dispatch/fewest';
import { Navigator } from '../dispatch/trips';
import type { Visit } from '../dispatch/visits';
import { vesselsFor, type WorkPlan } from '../plan';
import type { Rule } from './rule';

/**
 * Whether no choice of vessels for two days running keeps their trips apart. That is so if, at some moment, more
 * people must be at sea, on the way home or on the way out, than there are vessels for.
 */
export function mustOverlap(plan: WorkPlan, before: readonly Visit[], after: readonly Visit[]): boolean {
  const navigator = new Navigator(plan);
  const alone = (visit: Visit): { visit: Visit; departureHour: number; arrivalHour: number } => {
    const trips = vesselsFor(plan, visit.job).map((vessel) =>
      vessel.staysOffshore ? 'no' : navigator.tripOf(vessel, [{ visits: [visit], technicians: 0 }]),
    );
    return {
      visit,
      departureHour: largest(trips.map((trip) => (typeof trip === 'string' ? Infinity : trip.departureHour))),
      arrivalHour: smallest(trips.map((trip) => (typeof trip === 'string' ? -Infinity : trip.arrivalHour))),
    };
  };
  const [homeward, outward] = [before.map(alone), after.map(alone)];
  return homeward.some(({ arrivalHour: moment }) => {
    const late = homeward.filter(({ arrivalHour }) => arrivalHour >= moment).map(({ visit }) => visit);
    const early = outward
      .filter(({ departureHour }) => departureHour < moment - TOLERANCE_HOURS)
      .map(({ visit }) => visit);
    const groups = [[...late, ...early], ...groupBy([...late, ...early], ({ job }) => job.vessel).values()];
    return groups.some((group) => {
      const fleet = [...new Set(group.flatMap(({ job }) => vesselsFor(plan, job)))];
      const seats = largest(fleet.map((vessel) => vessel.seats));
      const shares = [late, early].map((visits) => visits.filter((visit) => group.includes(visit)));
      return (
        sumOf(shares, (visits) => Math.ceil(fewestPeople(visits, plan.maxJobsPerDay) / seats)) > fleet.length
      );
    });
  });
}

/** A vessel is never on two trips at once. One that stays offshore makes no trips from port, and is not bound. */
export const vesselOverlap: Rule = {
  ids: ['vessel-overlap'],
  isCrowding: true,
  demands: ({ vessels }) =>
    vessels.length === 0
      ? []
      : [
          {
            rule: 'vessel-overlap',
            needsReturn: true,
            describe: (_, date) =>
              `on ${date} a vessel would have to leave port before it is back from the day before`,
          },
        ],
};

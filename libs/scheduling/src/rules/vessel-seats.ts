import { groupBy, plural } from '@lull/foundation';
import { fewestPeople } from '../dispatch/fewest';
import type { Visit } from '../dispatch/visits';
import { suits, type Job, type WorkPlan } from '../plan';
import { listLimits } from '../weather/limits';
import { once } from './remedy';
import type { Capacity, Rule } from './rule';
import { isAvailable } from './vessel-available';

/** `7 technicians on 2030-07-01`. */
export const teamsOn = (plan: WorkPlan, visits: readonly Visit[], date: string): string =>
  `${plural(fewestPeople(visits, plan.maxJobsPerDay), 'technician')} on ${date}`;

/** For each set of vessels that some jobs are bound to, the seats of those that could be out at all. */
function capacities(plan: WorkPlan): Capacity[] {
  const { outlook, vessels } = plan;
  const fleetKey = (job: Job): string => vessels.map((vessel) => Number(suits(vessel, job))).join('');
  return [...groupBy(vessels.length > 0 ? plan.jobs : [], fleetKey).values()].map(([example]) => {
    const fleet = vessels.filter((vessel) => suits(vessel, example));
    const opens = fleet.map(({ limits }) => outlook.openIn(listLimits(limits)));
    return {
      over: 'teams',
      name: 'the vessels',
      amountOf: (job) =>
        vessels.every((vessel) => !suits(vessel, job) || fleet.includes(vessel)) ? job.technicians : 0,
      limitIn(hours) {
        let seats = 0;
        for (let i = 0; i < fleet.length; i++) {
          for (const hour of hours) {
            if (!outlook.allows(opens[i][hour] ?? 0n, false) || !isAvailable(fleet[i], hour, hour + 1))
              continue;
            seats += fleet[i].seats;
            break;
          }
        }
        return seats;
      },
    };
  });
}

/** Each team has seats on one vessel for its whole shift. */
export const vesselSeats: Rule = {
  ids: ['vessel-seats'],
  isCrowding: true,
  cures: { 'vessel-seats': 'Add a vessel with seats for its team.' },
  wording: { ofVessel: ({ seatCount }: { seatCount?: number }) => [seatCount && plural(seatCount, 'seat')] },
  capacities,
  demands: (plan) =>
    plan.vessels.length === 0
      ? []
      : [
          {
            rule: 'vessel-seats',
            needsSeats: true,
            describe: (visits, date) =>
              `the vessels lack the seats to carry ${teamsOn(plan, visits, date)}, with each team on one vessel`,
          },
        ],
  remedies: (plan) =>
    once(
      plan.vessels.length > 0,
      { ...plan, vessels: [] },
      'add a vessel with the seats, speed and limits for the work',
    ),
};

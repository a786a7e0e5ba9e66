import { groupBy } from '@lull/foundation';
import { suits, vesselsFor, type Job, type WorkPlan } from '../plan';
import type { Capacity, Rule } from './rule';

/** Of the jobs that only such vessels can carry, no more are at work in an hour than there are vessels. */
function capacities(plan: WorkPlan): Capacity[] {
  const fleets = plan.jobs
    .map((job) => vesselsFor(plan, job))
    .filter((fleet) => fleet.length > 0 && fleet.every(({ staysWithJob }) => staysWithJob));
  return [...groupBy(fleets, (fleet) => fleet.map(({ name }) => name).join(', '))].map(([names, [fleet]]) => {
    const isBound = (job: Job): boolean => {
      const carriers = vesselsFor(plan, job);
      return carriers.length > 0 && carriers.every((vessel) => fleet.includes(vessel));
    };
    return {
      over: 'hours',
      name: `the vessels (${names})`,
      amountOf: (job) => Number(isBound(job)),
      limitIn: () => fleet.length,
    };
  });
}

/** A vessel that stays with its job serves no other from that job's first hour to its last, and is not changed. */
export const staysWithJob: Rule = {
  ids: ['stays-with-job'],
  isCrowding: true,
  wording: {
    ofVessel: (vessel: { staysWithJob?: boolean }) => [vessel.staysWithJob && 'stays with one job at a time'],
  },
  capacities,
  demands({ vessels }) {
    const staying = vessels.filter((vessel) => vessel.staysWithJob);
    return staying.length === 0
      ? []
      : [
          {
            rule: 'stays-with-job',
            needsStays: true,
            isAtFault: ({ job }) => staying.some((vessel) => suits(vessel, job)),
            describe: (_, date) =>
              `on ${date} the jobs need more vessels than are free: one with staysWithJob serves a single job, from its first hour to its last`,
          },
        ];
  },
};

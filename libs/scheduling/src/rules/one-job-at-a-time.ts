import { groupBy } from '@lull/foundation';
import { turbineSpansOf } from '../jobs/work';
import type { PlacedJob } from '../plan';
import { hoursOf } from '../time/spans';
import { checkHourly, type Rule } from './rule';

/** A turbine has one job at a time. */
export const oneJobAtATime: Rule = {
  ids: ['one-job-at-a-time'],
  isCrowding: true,
  capacities: () => [{ over: 'turbines', name: 'one job on a turbine at a time' }],
  check(plan, schedule) {
    const busyHours = ({ job, work }: PlacedJob): number[] =>
      hoursOf(turbineSpansOf(plan.calendar, job, work));
    return [...groupBy(schedule, ({ job }) => job.turbine).values()].flatMap((onTurbine) =>
      checkHourly(plan, onTurbine, 'one-job-at-a-time', busyHours, (jobs, hour) =>
        jobs.length > 1
          ? `${jobs.map(({ campaign }) => campaign).join(' and ')} are both under way at ${plan.calendar.format(hour)}`
          : undefined,
      ),
    );
  },
};

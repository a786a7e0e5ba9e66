import { plural } from '@lull/foundation';
import { isOfVessels } from '../jobs/shifts';
import type { Job } from '../plan';
import { raising } from './remedy';
import { checkHourly, type Rule } from './rule';

/** No more turbines are being worked on in any hour than the crew can manage. */
export const maxConcurrent: Rule = {
  ids: ['max-concurrent'],
  isCrowding: true,
  wording: {
    ofPlan: ({ crew }: { crew?: { maxConcurrent?: number } }) => [
      [
        'At work at once',
        crew?.maxConcurrent !== undefined && `up to ${plural(crew.maxConcurrent, 'turbine')}`,
      ],
    ],
  },
  capacities(plan) {
    const most = plan.maxConcurrent;
    const amountOf = (job: Job): number => Number(!isOfVessels(plan, job));
    return most < Infinity
      ? [{ over: 'hours', name: `crew.maxConcurrent (${most})`, amountOf, limitIn: () => most }]
      : [];
  },
  check: (plan, schedule) =>
    checkHourly(
      plan,
      plan.maxConcurrent < Infinity ? schedule.filter(({ job }) => !isOfVessels(plan, job)) : [],
      'max-concurrent',
      ({ work }) => work,
      (jobs, hour) => {
        const count = new Set(jobs.map(({ turbine }) => turbine)).size;
        if (count <= plan.maxConcurrent) return undefined;
        return `${count} turbines are worked on at ${plan.calendar.format(hour)}; crew.maxConcurrent is ${plan.maxConcurrent}`;
      },
    ),
  remedies: (plan) =>
    raising('crew.maxConcurrent', plan.maxConcurrent, plan.jobs.length, (step) => ({
      ...plan,
      maxConcurrent: plan.maxConcurrent + step,
    })),
};

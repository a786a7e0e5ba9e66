import { plural } from '@lull/foundation';
import { isLatenessPriced, lastLateHour, MAX_LATE_DAYS } from '../jobs/lateness';
import type { Job, WorkPlan } from '../plan';
import { campaignsOf, changing, MAX_DAYS_LATER } from './remedy';
import { eachJob, violation, type Rule } from './rule';
import { timePhrase } from './wording';

function lastEndOf(plan: WorkPlan, job: Job): number {
  if (job.finishHour === undefined || job.begun) return Infinity;
  const mayBeLate = plan.bestEffort || isLatenessPriced(plan, job);
  return mayBeLate ? lastLateHour(plan.calendar, job.finishHour - 1) + 1 : job.finishHour;
}

/** A job ends by its date or, if it may be late, up to 90 days after it. Started work goes on however late it is. */
export const latestFinish: Rule = {
  ids: ['latest-finish'],
  wording: {
    ofJob: (job: { latestFinish?: string; finishWithinDays?: number; lateCostPerDay?: number }, money) => [
      timePhrase('latest finish', job.latestFinish),
      job.finishWithinDays !== undefined && `to finish within ${plural(job.finishWithinDays, 'day')}`,
      job.lateCostPerDay !== undefined && `${money(job.lateCostPerDay)} for each day late`,
    ],
  },
  window: (plan, job) => ({ lastEnd: lastEndOf(plan, job) }),
  check: eachJob((plan, { job, work }) => {
    const [end, lastEnd] = [work[work.length - 1] + 1, lastEndOf(plan, job)];
    if (end <= lastEnd || job.finishHour === undefined) return [];
    const { calendar } = plan;
    const over = lastEnd > job.finishHour ? `, over ${MAX_LATE_DAYS} days before` : '';
    const message = `it ends at ${calendar.format(end)}, but must end by ${calendar.format(job.finishHour)}${over}`;
    return violation(plan, job, 'latest-finish', message, end - 1);
  }),
  remedies(plan, misfits) {
    const dated = misfits.filter((job) => lastEndOf(plan, job) < Infinity);
    const later =
      (days: number) =>
      ({ finishHour }: Job): Partial<Job> => ({
        finishHour: finishHour === undefined ? undefined : finishHour + 24 * days,
      });
    return [
      {
        most: dated.length > 0 ? MAX_DAYS_LATER : 0,
        apply: (days) => changing(plan, dated, later(days)),
        describe: (days) => `put latestFinish of ${campaignsOf(dated)} ${plural(days, 'day')} later`,
      },
    ];
  },
};

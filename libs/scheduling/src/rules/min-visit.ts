import { plural } from '@lull/foundation';
import type { Job, WorkPlan } from '../plan';
import { spansOf, type Span } from '../time/spans';
import { campaignsOf, changing, once } from './remedy';
import { eachJob, violation, type Rule } from './rule';

/** The first coming visit of some work, its last aside, that is too short. */
export const shortVisitIn = (plan: WorkPlan, job: Job, work: readonly number[]): Span | undefined =>
  job.interruptible && job.minVisitHours > 1
    ? spansOf(work)
        .slice(0, -1)
        .find(({ start, end }) => end > plan.nowHour && end - start < job.minVisitHours)
    : undefined;

/** No visit of an interruptible job, but for its last, is too short to be worth the climb. */
export const minVisit: Rule = {
  ids: ['min-visit'],
  wording: {
    ofJob: ({ minVisitHours }: { minVisitHours?: number }) => [
      minVisitHours && `visits of at least ${minVisitHours} h`,
    ],
  },
  check: eachJob((plan, { job, work }) => {
    const short = shortVisitIn(plan, job, work);
    if (!short) return [];
    const length = plural(short.end - short.start, 'hour');
    const message = `its visit at ${plan.calendar.format(short.start)} is of ${length}; minVisitHours is ${job.minVisitHours}`;
    return violation(plan, job, 'min-visit', message, short.start);
  }),
  remedies(plan, misfits) {
    const bound = misfits.filter(({ interruptible, minVisitHours }) => interruptible && minVisitHours > 1);
    const freed = changing(plan, bound, () => ({ minVisitHours: 1 }));
    return once(bound.length > 0, freed, `remove minVisitHours from ${campaignsOf(bound)}`);
  },
};

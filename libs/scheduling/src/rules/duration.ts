import { plural } from '@lull/foundation';
import { wholeShiftOf } from '../jobs/shifts';
import { isUnfinished, progressOf } from '../jobs/work';
import type { Job } from '../plan';
import { campaignsOf, changing, once } from './remedy';
import { eachJob, violation, type Rule } from './rule';

const canBeSplit = ({ interruptible, length, begun }: Job): boolean =>
  !interruptible && !begun && length.count > 1;

/** A job gets all the time that it needs or, under best effort, no more at all. The solvers meet this by how they build a job's work. */
export const duration: Rule = {
  ids: ['duration'],
  wording: {
    ofJob: (job: { days?: number; workHours?: number; interruptible?: boolean; setupHours?: number }) => [
      job.days && plural(job.days, 'day'),
      job.workHours && plural(job.workHours, 'working hour'),
      job.interruptible && 'may pause between visits',
      job.setupHours && `${job.setupHours} h of set-up for each visit`,
    ],
  },
  check: eachJob((plan, { job, work }) => {
    const { calendar } = plan;
    const { unit, count } = job.length;
    const noun =
      job.setupHours > 0 ? 'hour of progress after set-up' : job.begun ? 'hour to come' : 'working hour';
    const unless = (found: number, needed: number, what: string): ReturnType<typeof violation> | [] => {
      const [first, ...rest] = what.startsWith('hour') ? what.split(' ') : [what];
      const has = [plural(found, first), ...rest].join(' ');
      return found === needed ? [] : violation(plan, job, 'duration', `it has ${has}, but needs ${needed}`);
    };
    if (job.begun) {
      if (plan.bestEffort && isUnfinished(plan, { job, work })) return [];
      const past = work.filter((hour) => hour < plan.nowHour);
      return unless(progressOf(job, work) - progressOf(job, past), job.begun.hoursLeft, noun);
    }
    if (unit === 'hours') return unless(progressOf(job, work), count, noun);
    const whole = calendar.byShift(work).filter(([first, ...rest]) => {
      const day = calendar.shiftDayOf(first);
      return day >= 0 && 1 + rest.length === wholeShiftOf(calendar, job, day).length;
    });
    return unless(whole.length, count, 'whole shift');
  }),
  remedies(plan, misfits) {
    const long = misfits.filter(canBeSplit);
    return once(
      long.length > 0,
      changing(plan, long, (job) => ({ interruptible: job.interruptible || canBeSplit(job) })),
      `make ${campaignsOf(long)} interruptible, so that its work need not be in one go`,
    );
  },
};

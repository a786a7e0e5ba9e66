import type { Job, WorkPlan } from '../plan';
import type { Calendar } from '../time/calendar';
import { shiftHoursOf } from './shifts';

/** A job that may be late at all may be this many days late. */
export const MAX_LATE_DAYS = 90;
/** How many days past its latest start, and its own length, an interruptible or started job is planned. */
export const OVERRUN_DAYS = 30;

/** The last hour that is at most `MAX_LATE_DAYS` late for a last hour allowed. */
export const lastLateHour = (calendar: Calendar, lastHour: number): number =>
  calendar.startOfDay(calendar.dayAt(lastHour) + MAX_LATE_DAYS + 1) - 1;

/** Any lateness is at least a day. */
const daysPast = (calendar: Calendar, hour: number, lastHour: number): number =>
  hour > lastHour ? Math.max(1, calendar.dayAt(hour) - calendar.dayAt(lastHour)) : 0;

export const lateStartDays = ({ calendar }: WorkPlan, job: Job, startHour: number): number =>
  daysPast(calendar, startHour, job.latestHour);

/**
 * The hour by which a job should end. An interruptible job with no finish date has `OVERRUN_DAYS` past its latest
 * start or, if it needs longer, its own length. Any other such job has no limit.
 */
export function finishDueHourOf({ calendar }: WorkPlan, job: Job): number {
  if (job.finishHour !== undefined) return job.finishHour;
  if (!job.interruptible || job.latestHour === Infinity) return Infinity;
  const { length, setupHours } = job;
  const hoursAShift = Math.max(1, shiftHoursOf({ calendar }, job) - setupHours);
  const shiftCount = length.unit === 'days' ? length.count : Math.ceil(length.count / hoursAShift);
  const dayCount = Math.max(OVERRUN_DAYS, 7 * Math.ceil(shiftCount / calendar.roster.weekdays.size));
  return calendar.startOfDay(calendar.dayAt(job.latestHour) + dayCount + 1);
}

/** Without best effort, a job with no finish date is never planned so far past its window as to be late. */
export function lateFinishDays(plan: WorkPlan, job: Job, endHour: number): number {
  const dueHour = plan.bestEffort ? finishDueHourOf(plan, job) : (job.finishHour ?? Infinity);
  return daysPast(plan.calendar, endHour - 1, dueHour - 1);
}

/** The calendar days by which some work misses its job's dates. */
export const lateDaysOf = (plan: WorkPlan, job: Job, work: readonly number[]): number =>
  work.length === 0
    ? 0
    : Math.max(lateStartDays(plan, job, work[0]), lateFinishDays(plan, job, work[work.length - 1] + 1));

export const isLatenessPriced = (plan: WorkPlan, job: Job): boolean =>
  plan.objective === 'cost' && job.lateCostPerDay !== undefined;

export const lateCostOf = (plan: WorkPlan, job: Job, endHour: number): number =>
  isLatenessPriced(plan, job) ? (job.lateCostPerDay ?? 0) * lateFinishDays(plan, job, endHour) : 0;

/** The hour by which a job should be under way. */
export const dueHourOf = ({ latestHour, finishHour }: Job): number =>
  Math.min(latestHour, finishHour ?? Infinity);

/** The last hour at which a job could start on time. */
export const lastStartHour = (job: Job): number => Math.min(job.latestHour, (job.finishHour ?? Infinity) - 1);

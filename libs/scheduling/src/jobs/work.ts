import { range, sumOf } from '@lull/foundation';
import type { Job, PlacedJob, WorkPlan } from '../plan';
import type { Calendar } from '../time/calendar';
import { extentOf, mergeSpans, spansOf, type Span } from '../time/spans';
import { shiftAt } from './shifts';

/** The hours of progress in some working hours: each visit begins with the job's set-up. */
export const progressOf = ({ setupHours }: Pick<Job, 'setupHours'>, work: readonly number[]): number =>
  setupHours === 0
    ? work.length
    : sumOf(spansOf(work), ({ start, end }) => Math.max(0, end - start - setupHours));

/** The first of some hours that make so much progress; all of them if they make less. */
export function hoursMaking(
  job: Pick<Job, 'setupHours'>,
  hours: readonly number[],
  progress: number,
): number[] {
  const work: number[] = [];
  let [made, visitHours] = [0, 0];
  for (const hour of hours) {
    if (made >= progress) break;
    visitHours = work.at(-1) === hour - 1 ? visitHours + 1 : 1;
    if (visitHours > job.setupHours) made++;
    work.push(hour);
  }
  return work;
}

/**
 * A job's working hours if it starts at a shift hour and is not interrupted; undefined if the calendar ends
 * first. Whole days follow one another, days off included, whereas hours skip the days off.
 */
export function workFrom(
  calendar: Calendar,
  job: Pick<Job, 'length' | 'setupHours' | 'shifts'>,
  startHour: number,
): number[] | undefined {
  const { unit, count } = job.length;
  const firstDay = calendar.shiftDayOf(startHour);
  const shift = job.shifts && (shiftAt(calendar, job, startHour) ?? job.shifts[0]);
  if (unit === 'days') {
    if (firstDay + count > calendar.days.length) return undefined;
    return range(firstDay, firstDay + count).flatMap((day) => calendar.shiftOn(day, shift));
  }
  const hours = calendar.shiftOn(firstDay, shift).filter((hour) => hour >= startHour);
  for (let day = firstDay + 1; progressOf(job, hours) < count; day++) {
    if (day >= calendar.days.length) return undefined;
    if (calendar.days[day].off === undefined) hours.push(...calendar.shiftOn(day, shift));
  }
  return hoursMaking(job, hours, count);
}

/** The hours of some work that are still to come. */
export const upcoming = (plan: WorkPlan, work: readonly number[]): number[] =>
  work.filter((hour) => hour >= plan.nowHour);

/** The stints of some work, between which its turbine is free: each shift's hours if the job is interruptible. */
export const stintsOf = (calendar: Calendar, job: Job, work: readonly number[]): number[][] =>
  job.interruptible || work.length === 0 ? calendar.byShift(work) : [[...work]];

/** From the first hour to the last of each stint. */
const busySpans = (calendar: Calendar, job: Job, work: readonly number[]): Span[] =>
  stintsOf(calendar, job, work).map(extentOf);

/** When no other job may be on its turbine. One that has paused needs it only while it works. */
export const turbineSpansOf = (calendar: Calendar, job: Job, work: readonly number[]): Span[] =>
  busySpans(calendar, { ...job, interruptible: job.interruptible || job.begun?.hasPaused === true }, work);

/** Whether a job has its turbine from now until it ends. */
export const keepsTurbine = ({ begun, interruptible }: Job): boolean =>
  begun !== undefined && !interruptible && !begun.hasPaused;

/** Whether a job that has begun has hours left, and none planned. Only best effort gives such a schedule. */
export const isUnfinished = ({ nowHour }: WorkPlan, { job, work }: PlacedJob): boolean =>
  (job.begun?.hoursLeft ?? 0) > 0 && !(work[work.length - 1] >= nowHour);

/** Whether a job needs coming work, and has none. One that is done or on hold needs none. */
export const isLeftOut = (plan: WorkPlan, placed: PlacedJob): boolean =>
  placed.job.begun ? isUnfinished(plan, placed) : placed.work.length === 0;

/** When some work alone stops a job's turbines, leaving aside any failure before it. */
export function downtimeOfWork(calendar: Calendar, job: Job, work: readonly number[]): Span[] {
  if (job.downtime === 'none') return [];
  if (job.downtime === 'shift-only') return spansOf(work);
  const busy = busySpans(calendar, job, work);
  if (job.downtime === 'continuous') return mergeSpans(busy);
  return mergeSpans(
    busy.map(({ start, end }) => ({
      start: calendar.days[calendar.dayOf(start)].start,
      end: calendar.days[calendar.dayOf(end - 1)].end,
    })),
  );
}

/** When the turbines run again after some work, of which there must be some. */
export const restartHourOf = (calendar: Calendar, job: Job, work: readonly number[]): number =>
  downtimeOfWork(calendar, job, work.slice(-1)).at(-1)?.end ?? work[work.length - 1] + 1;

/** When a job stops its turbines. A failed one stays down to the plan's end unless its repair is finished. */
export function downtimeOf(plan: WorkPlan, placed: PlacedJob): Span[] {
  const { job, work } = placed;
  return downtimeFor(plan, placed, work.length > 0 && !job.hold && !isUnfinished(plan, placed));
}

/** The downtime that no choice of coming work can avoid: that of the hours worked, and of a hold. */
export const settledDowntimeOf = (plan: WorkPlan, job: Job): Span[] =>
  job.begun ? downtimeFor(plan, { job, work: job.begun.worked }, !job.hold) : [];

function downtimeFor({ calendar, endHour }: WorkPlan, { job, work }: PlacedJob, isMended: boolean): Span[] {
  if (job.downSinceHour === undefined) return downtimeOfWork(calendar, job, work);
  const start = Math.min(job.downSinceHour, work[0] ?? Infinity);
  const end = isMended ? restartHourOf(calendar, job, work) : endHour;
  return start < end ? [{ start, end }] : [];
}

/** The hour from which a job's turbines stay stopped until it ends, however late that is; else undefined. */
export function heldFromHour({ downSinceHour, begun, interruptible, downtime }: Job): number | undefined {
  const staysStopped = !interruptible && (downtime === 'whole-days' || downtime === 'continuous');
  return downSinceHour ?? (staysStopped ? begun?.worked[0] : undefined);
}

export const sameWork = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((hour, index) => hour === b[index]);

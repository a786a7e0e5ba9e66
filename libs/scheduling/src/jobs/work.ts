import { sumOf } from '@lull/foundation';
import type { Job, PlacedJob, WorkPlan } from '../plan';
import type { Calendar } from '../time/calendar';
import { extentOf, mergeSpans, spansOf, type Span } from '../time/spans';

/** The hours of progress in some working hours: each visit begins with the job's set-up. */
export const progressOf = ({ setupHours }: Pick<Job, 'setupHours'>, work: readonly number[]): number =>
  setupHours === 0
    ? work.length
    : sumOf(spansOf(work), ({ start, end }) => Math.max(0, end - start - setupHours));

/** The first of some hours that make so much progress; all of them if they make less. */
export function hoursMaking(
  job: Pick<Job, 'setupHours'>,
  hours: Iterable<number>,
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
  job: Pick<Job, 'length' | 'setupHours'>,
  startHour: number,
): number[] | undefined {
  const { unit, count } = job.length;
  const firstDay = calendar.shiftDayOf(startHour);
  if (unit === 'days') {
    const days = calendar.days.slice(firstDay, firstDay + count);
    return days.length === count ? days.flatMap(({ shift }) => shift) : undefined;
  }
  function* shiftHours(): Generator<number> {
    yield* calendar.days[firstDay].shift.filter((hour) => hour >= startHour);
    for (let day = firstDay + 1; day < calendar.days.length; day++) {
      if (calendar.days[day].off === undefined) yield* calendar.days[day].shift;
    }
  }
  const work = hoursMaking(job, shiftHours(), count);
  return progressOf(job, work) < count ? undefined : work;
}

/** The hours of some work that are still to come. */
export const upcoming = (plan: WorkPlan, work: readonly number[]): number[] =>
  work.filter((hour) => hour >= plan.nowHour);

/** The stints of some work, between which its turbine is free: each shift's hours if the job is interruptible. */
export const stintsOf = (calendar: Calendar, job: Job, work: readonly number[]): number[][] =>
  job.interruptible || work.length === 0 ? calendar.byShift(work) : [[...work]];

/** When no other job may be on its turbine. */
export const busySpans = (calendar: Calendar, job: Job, work: readonly number[]): Span[] =>
  stintsOf(calendar, job, work).map(extentOf);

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

/** When a job stops its turbines. */
export function downtimeOf(plan: WorkPlan, { job, work }: PlacedJob): Span[] {
  const { calendar, endHour } = plan;
  if (job.downSinceHour === undefined) return downtimeOfWork(calendar, job, work);
  if (work.length === 0)
    return job.downSinceHour < endHour ? [{ start: job.downSinceHour, end: endHour }] : [];
  return [{ start: Math.min(job.downSinceHour, work[0]), end: restartHourOf(calendar, job, work) }];
}

/** The hour from which a job's turbines stay stopped until it ends, however late that is; else undefined. */
export function heldFromHour({ downSinceHour, begun, interruptible, downtime }: Job): number | undefined {
  const staysStopped = !interruptible && (downtime === 'whole-days' || downtime === 'continuous');
  return downSinceHour ?? (staysStopped ? begun?.worked[0] : undefined);
}

export const sameWork = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((hour, index) => hour === b[index]);

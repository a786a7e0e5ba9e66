import type { Job, WorkPlan } from '../plan';
import { spansOf, hoursOf } from '../time/spans';
import { Access } from './access';
import { shiftAt } from './shifts';
import { hoursMaking, progressOf, workFrom } from './work';

/** When a schedule says that a job is done. */
export interface GivenStart {
  /** May lie outside the calendar, or between two hours. */
  hour: number;
  /** Its working hours, if the schedule lists them. */
  work?: readonly number[];
}

/**
 * The working hours that a given start stands for, or undefined if they leave the calendar. A start outside
 * the shift stands for the next shift hour, so that a schedule that breaks rules can still be scored.
 */
export function workOfGiven(
  plan: WorkPlan,
  job: Job,
  { hour, work }: GivenStart,
): readonly number[] | undefined {
  const { calendar } = plan;
  if (hour < 0) return undefined;
  const mayHaveGaps = job.interruptible || hour < plan.nowHour;
  if (mayHaveGaps && work?.[0] === hour) return work[work.length - 1] < calendar.hourCount ? work : undefined;
  let start = Math.ceil(hour);
  while (start < calendar.hourCount && !shiftAt(calendar, job, start)) start++;
  if (start >= calendar.hourCount) return undefined;
  const spread = job.interruptible
    ? (onWorkableDays(plan, job, start) ?? inWorkableHours(plan, job, start))
    : undefined;
  return spread ?? workFrom(calendar, job, start);
}

/** The rest of the first shift, then each next day that the weather leaves from the start of its shift. */
function onWorkableDays(plan: WorkPlan, job: Job, startHour: number): number[] | undefined {
  const { calendar } = plan;
  const { unit, count } = job.length;
  const access = new Access(plan, job);
  const firstDay = calendar.shiftDayOf(startHour);
  const isDone = (work: number[]): boolean =>
    (unit === 'days' ? calendar.byShift(work).length : progressOf(job, work)) >= count;
  let work: number[] = [];
  for (let day = firstDay; day < calendar.days.length && !isDone(work); day++) {
    const { off } = calendar.days[day];
    const shift = calendar.shiftOn(day, shiftAt(calendar, job, startHour));
    const longer =
      unit === 'days'
        ? [...work, ...shift]
        : hoursMaking(job, [...work, ...shift.filter((hour) => hour >= startHour)], count);
    if (day === firstDay || (off === undefined && access.allows(longer.slice(work.length)))) work = longer;
  }
  return isDone(work) ? work : undefined;
}

/** The start, then every hour that the weather leaves. */
function inWorkableHours(plan: WorkPlan, job: Job, startHour: number): number[] | undefined {
  if (job.length.unit === 'days') return undefined;
  const access = new Access(plan, job);
  const open = plan.calendar.days
    .flatMap(({ shift, off }) => (off ? [] : shift))
    .filter((hour) => hour > startHour && shiftAt(plan.calendar, job, hour) && access.allows([hour]));
  const visits = spansOf([startHour, ...open]).filter(
    ({ start, end }) => start === startHour || end - start >= Math.max(job.minVisitHours, job.setupHours + 1),
  );
  const work = hoursMaking(job, hoursOf(visits), job.length.count);
  return progressOf(job, work) === job.length.count ? work : undefined;
}

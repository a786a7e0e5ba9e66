import { OVERRUN_DAYS } from '../jobs/lateness';
import { shiftHoursOf, wholeShiftOf } from '../jobs/shifts';
import { hoursMaking, upcoming } from '../jobs/work';
import type { Job, WorkPlan } from '../plan';
import { permitOf, windowOf } from '../rules';
import { lacksWind } from '../rules/known-loss';
import type { Window } from '../rules/rule';

/** What a job's coming work is made of: one unbroken stint, or stints of whole shifts, or of any hours of a shift. */
export type Layout = 'unbroken' | 'shifts' | 'hours';

/** The work that a job still needs, and when the solvers may put it. */
export interface WorkLeft extends Window {
  layout: Layout;
  /** In shifts or in hours of progress, as its length or its layout has it. 0 for a finished job. */
  need: number;
  /** True if the rules allow it work that the solvers do not look at, so that they can prove nothing about it. */
  isCut: boolean;
}

export function needOf(plan: WorkPlan, job: Job): WorkLeft {
  const { calendar } = plan;
  const { layout, need } = layoutOf(plan, job);
  const window = windowOf(plan, job);
  const inShifts = layout === 'shifts' || (layout === 'unbroken' && job.length.unit === 'days');
  const perShift = Math.max(1, shiftHoursOf(plan, job) - job.setupHours);
  const shiftCount = inShifts ? need : Math.ceil(need / perShift);
  const lengthHours = 24 * (Math.ceil((7 * shiftCount) / calendar.roster.weekdays.size) + 1);
  const lastStart = Math.min(window.lastStart, window.lastEnd - 1, calendar.hourCount - 1);
  let reach = lastStart + 24 * (shiftCount + OVERRUN_DAYS + 1);
  if (layout === 'unbroken') reach = lastStart + lengthHours + 24 * (7 + calendar.roster.blackouts.size);
  if (layout === 'unbroken' && inShifts) reach = lastStart + 24 * (need + 1);
  if (job.begun) {
    const dueHour = job.interruptible ? (job.finishHour ?? job.latestHour) : 0;
    reach = Math.max(plan.nowHour, dueHour) + lengthHours + 24 * OVERRUN_DAYS;
  }
  const lastEnd = Math.min(
    window.lastEnd,
    calendar.hourCount,
    Math.max(reach, (job.previousWork?.at(-1) ?? 0) + 1),
  );
  const goesOn = lastEnd < window.lastEnd && !lacksWind(plan, Math.min(lastEnd, calendar.hourCount - 1));
  const isCut =
    need > 0 && layout !== 'unbroken' && (goesOn || (job.begun !== undefined && layout === 'shifts'));
  return {
    layout,
    need,
    firstStart: window.firstStart,
    lastStart: Math.min(lastStart, lastEnd - 1),
    lastEnd,
    isCut,
  };
}

/** A started job of whole days goes on in whole shifts while those that were planned are still open. */
function layoutOf(plan: WorkPlan, job: Job): Pick<WorkLeft, 'layout' | 'need'> {
  const { calendar } = plan;
  const { begun, length, interruptible } = job;
  if (!begun) {
    const layout = !interruptible ? 'unbroken' : length.unit === 'days' ? 'shifts' : 'hours';
    return { layout, need: length.count };
  }
  if (begun.hoursLeft === 0) return { layout: 'shifts', need: 0 };
  const planned = hoursMaking(job, upcoming(plan, job.previousWork ?? []), begun.hoursLeft);
  const shifts = calendar.byShift(planned);
  const usualHours = shiftHoursOf(plan, job);
  const isRegular = calendar.days.every(
    (_, day) => wholeShiftOf(calendar, job, day).length === usualHours || day === calendar.days.length - 1,
  );
  const permits = permitOf(plan, job);
  const staysWhole =
    length.unit === 'days' &&
    isRegular &&
    planned.length === begun.hoursLeft &&
    shifts.every((hours) => hours.length === usualHours && permits(hours));
  return staysWhole ? { layout: 'shifts', need: shifts.length } : { layout: 'hours', need: begun.hoursLeft };
}

import { largest, smallest } from '@lull/foundation';
import { isLatenessPriced } from '../jobs/lateness';
import { shiftHoursOf } from '../jobs/shifts';
import { ratedMwOf, vesselsFor, type Job, type Vessel, type WorkPlan } from '../plan';
import type { ModelJob } from './model';

/** A day late at priority 3 costs this many days of the job's turbine at rated power, and of its cheapest vessel. */
const LATE_DAY_IN_DAYS = 2;
export const USUAL_PRIORITY = 3;
/** Each step of priority counts this many times the next, down to the last priority that is priced apart. */
const PRIORITY_STEP = 4;
const LAST_PRICED_PRIORITY = 5;
/** Leaving a job out costs this many days late, which is more than any job may be. */
const LEFT_OUT_DAYS = 100;
const REPAIR_PRIORITY = 2;

/** What best effort charges for missing a job's dates, in the objective's unit. No reported cost holds these. */
export interface MissPrices {
  lateDay: number;
  /** On top, for being late at all. It keeps an urgent job on time wherever that costs no more than is ordinary. */
  beingLate: number;
  leftOut: number;
  /** Trips of its own on its cheapest vessel, and its downtime in strong wind. */
  ordinaryCost: number;
}

/** What a MWh counts for in the objective: on the whole, and at the most. */
export interface Worth {
  usual: number;
  most: number;
}

/** A job's priority as the search takes it: a repair for which none is stated is urgent. */
export const urgencyOf = ({ priority, isPriorityUnstated, downSinceHour }: Job): number =>
  isPriorityUnstated && downSinceHour !== undefined ? REPAIR_PRIORITY : priority;

/** The working days that some of a job's need takes at the least. */
export function shiftCountOf(plan: WorkPlan, { job, layout }: ModelJob, need: number): number {
  if (layout === 'shifts' || (layout === 'unbroken' && job.length.unit === 'days')) return need;
  return Math.ceil(need / Math.max(1, shiftHoursOf(plan, job) - job.setupHours));
}

export function missPricesOf(plan: WorkPlan, task: ModelJob, worth: Worth): MissPrices {
  const { job, need, stopped, heldFrom } = task;
  const { roster } = plan.calendar;
  const vessels = plan.objective === 'cost' ? vesselsFor(plan, job) : [];
  const priceOn = (pick: (prices: number[]) => number, priceOf: (vessel: Vessel) => number): number =>
    vessels.length > 0 ? pick(vessels.map(priceOf)) : 0;
  const urgency = urgencyOf(job);
  const weight =
    PRIORITY_STEP ** (USUAL_PRIORITY - Math.min(urgency, LAST_PRICED_PRIORITY)) *
    Math.min(1, LAST_PRICED_PRIORITY / urgency);
  const ratedDay = 24 * worth.usual * plan.turbines[job.turbine].ratedMw;
  const lateDay = weight * LATE_DAY_IN_DAYS * (ratedDay + priceOn(smallest, ({ dayRate }) => dayRate));

  const costOver = (dayCount: number, hoursADay: number, mwh: number, pick: typeof smallest): number =>
    dayCount * hoursADay * mwh * ratedMwOf(plan, stopped) +
    priceOn(pick, ({ dayRate, mobilisationCost }) => dayCount * dayRate + mobilisationCost);
  const shiftCount = shiftCountOf(plan, task, need);
  const hoursADay =
    job.downtime === 'none' ? 0 : job.downtime === 'shift-only' ? shiftHoursOf(plan, job) : 24;
  const ordinaryCost = costOver(shiftCount, hoursADay, worth.usual, smallest);
  // At its dearest, it starts late in a shift and runs over days off, and a stopped turbine waits for it to the end.
  const dearestDays = Math.ceil((7 * (shiftCount + 1)) / roster.weekdays.size);
  const heldHours = heldFrom >= 0 ? Math.max(0, task.lastEnd - plan.endHour) : 0;
  const dearest =
    costOver(dearestDays, 24, worth.most, largest) + heldHours * worth.most * ratedMwOf(plan, stopped);
  const statedLateDay = isLatenessPriced(plan, job) ? (job.lateCostPerDay ?? 0) : 0;
  return {
    lateDay,
    beingLate: urgency <= USUAL_PRIORITY ? Math.max(0, ordinaryCost - lateDay) : 0,
    leftOut: dearest + LEFT_OUT_DAYS * Math.max(lateDay, statedLateDay),
    ordinaryCost,
  };
}

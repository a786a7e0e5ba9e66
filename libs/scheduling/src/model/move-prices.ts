import { mean } from '@lull/foundation';
import { upcoming } from '../jobs/work';
import { todayOf, type Job, type WorkPlan } from '../plan';
import { extentOf, type Span } from '../time/spans';
import type { Layout } from './needs';

/** By default a move must save what the turbine makes at rated power in this many hours: today and tomorrow… */
const COMING_DAY_COUNT = 2;
const COMING_HOURS = 3;
/** …in the rest of the week, as far as it is firm… */
const WEEK_HOURS = 0.25;
/** …and later, where nobody has been told yet. */
const LATER_HOURS = 0.02;

/** A stint of the previous schedule that is still to come. */
export interface Promised extends Span {
  hours: number;
  day: number;
  /** What leaving it costs by default. */
  price: number;
  isFrozen: boolean;
}

/** What a MWh counts for in the objective, on the whole. */
export function worthOfMwh({ objective, pricesPerMwh }: WorkPlan): number {
  if (objective === 'energy') return 1;
  return mean([...(pricesPerMwh ?? [])].filter((price) => !Number.isNaN(price)).map(Math.abs)) || 1;
}

export const isFrozenDay = (plan: WorkPlan, day: number): boolean =>
  plan.freezeDays > 0 && day < todayOf(plan) + plan.freezeDays;

/** A job that is under way and may not pause goes on as planned if it can, as on a frozen day. */
export function promisesOf(plan: WorkPlan, job: Job, layout: Layout, ratedHourWorth: number): Promised[] {
  const { calendar, outlook } = plan;
  const hours = upcoming(plan, job.previousWork ?? []);
  const parts = layout === 'unbroken' ? [hours].filter(({ length }) => length > 0) : calendar.byShift(hours);
  return parts.map((part) => {
    const day = Math.max(0, calendar.shiftDayOf(part[0]));
    const [first] = calendar.days[day].shift;
    const daysAhead = day - todayOf(plan);
    const ratedHours =
      daysAhead < COMING_DAY_COUNT
        ? COMING_HOURS
        : daysAhead < 7 && outlook.isFirm(part[0])
          ? WEEK_HOURS
          : LATER_HOURS;
    return {
      ...extentOf(part),
      hours: layout === 'unbroken' ? 0 : part.reduce((bits, hour) => bits | (1 << (hour - first)), 0),
      day,
      price: ratedHours * ratedHourWorth,
      isFrozen: isFrozenDay(plan, day) || (job.begun !== undefined && !job.interruptible),
    };
  });
}

import { extended, largest, mean, remember, smallest } from '@lull/foundation';
import { upcoming } from '../jobs/work';
import { todayOf, vesselsFor, type Job, type WorkPlan } from '../plan';
import { extentOf, type Span } from '../time/spans';
import type { Worth } from './miss-prices';
import type { Layout } from './needs';

/**
 * By default a move must save what its turbine makes in some hours at rated power and, where vessels are paid for,
 * a share of what its team's seats cost for a day.
 */
const PRICES = {
  /** Today and tomorrow, for which people are told and vessels booked. */
  coming: { ratedHours: 1, seatShare: 0.5 },
  /** The rest of the week, as far as it is firm. It is no promise: the price only keeps a visit from moving for a trifle. */
  week: { ratedHours: 0.1, seatShare: 0 },
  later: { ratedHours: 0.02, seatShare: 0 },
};

/** Today and tomorrow. */
const PROMISED_DAYS = 2;

/** A stint of the previous schedule that is still to come. */
export interface Promised extends Span {
  hours: number;
  day: number;
  /** What leaving it costs by default. */
  price: number;
  isFrozen: boolean;
}

const worths = new WeakMap<object, Worth>();

export function worthOfMwh({ objective, pricesPerMwh }: WorkPlan): Worth {
  if (objective === 'energy' || !pricesPerMwh) return { usual: 1, most: 1 };
  return remember(worths, pricesPerMwh, () => {
    const prices = [...pricesPerMwh].filter((price) => !Number.isNaN(price)).map(Math.abs);
    const usual = mean(prices) || 1;
    return { usual, most: Math.max(usual, largest(prices)) };
  });
}

/** The first day on which nothing is promised or frozen. A plan that makes moves free promises nothing. */
export const firstFreeDayOf = (plan: WorkPlan): number =>
  todayOf(plan) + Math.max(plan.freezeDays, plan.minSaving === 0 ? 0 : PROMISED_DAYS);

/** What a seat for a job's team costs for a day on the cheapest vessel; 0 where the objective does not count vessels. */
export function seatRateOf(plan: WorkPlan, job: Job): number {
  const rates = vesselsFor(plan, job).map(({ dayRate, seats }) => dayRate / seats);
  return plan.objective === 'cost' && rates.length > 0 ? smallest(rates) : 0;
}

export const isFrozenDay = (plan: WorkPlan, day: number): boolean =>
  plan.freezeDays > 0 && day < todayOf(plan) + plan.freezeDays;

/** A job that is under way and may not pause goes on as planned if it can, as on a frozen day. */
export function promisesOf(plan: WorkPlan, job: Job, layout: Layout, ratedHourWorth: number): Promised[] {
  const { calendar, outlook } = plan;
  const hours = upcoming(plan, job.previousWork ?? []);
  const seatsCost = hours.length > 0 ? seatRateOf(plan, job) * job.technicians : 0;
  const parts = layout === 'unbroken' ? [hours].filter(({ length }) => length > 0) : calendar.byShift(hours);
  return parts.map((part) => {
    const day = Math.max(0, calendar.shiftDayOf(part[0]));
    const [first] = calendar.days[day].shift;
    const daysAhead = day - todayOf(plan);
    const { ratedHours, seatShare } =
      daysAhead < PROMISED_DAYS
        ? PRICES.coming
        : daysAhead < 7 && outlook.isFirm(part[0])
          ? PRICES.week
          : PRICES.later;
    return extended(extentOf(part), {
      hours: layout === 'unbroken' ? 0 : part.reduce((bits, hour) => bits | (1 << (hour - first)), 0),
      day,
      price: ratedHours * ratedHourWorth + seatShare * seatsCost,
      isFrozen: isFrozenDay(plan, day) || (job.begun !== undefined && !job.interruptible),
    });
  });
}

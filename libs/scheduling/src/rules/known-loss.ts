import {
  downtimeOf,
  downtimeOfWork,
  heldFromHour,
  isUnfinished,
  restartHourOf,
  upcoming,
} from '../jobs/work';
import { isDone, type Job, type WorkPlan } from '../plan';
import { hoursOf, type Span } from '../time/spans';
import { eachJob, hourBarrier, violation, type Rule } from './rule';

export const lacksWind = (plan: WorkPlan, hour: number): boolean => !plan.outlook.knowsWind(hour);

export const lacksPrice = (plan: WorkPlan, hour: number): boolean =>
  plan.objective === 'cost' && Number.isNaN(plan.pricesPerMwh?.[hour] ?? NaN);

const nextUnknownHours = new WeakMap<WorkPlan, Int32Array>();

/** The first coming hour, from some hour on, whose loss cannot be told. */
function nextUnknownHour(plan: WorkPlan, from: number): number {
  const { hourCount } = plan.calendar;
  let next = nextUnknownHours.get(plan);
  if (!next) {
    nextUnknownHours.set(plan, (next = new Int32Array(hourCount + 1).fill(hourCount)));
    for (let hour = hourCount - 1; hour >= 0; hour--) {
      next[hour] =
        hour >= plan.nowHour && (lacksWind(plan, hour) || lacksPrice(plan, hour)) ? hour : next[hour + 1];
    }
  }
  return next[plan.calendar.clamp(from)];
}

/** A turbine that failed before the forecast begins was down then whatever the schedule, so those hours bar nothing. */
const countedFromHour = ({ forecastStartHour = 0 }: WorkPlan, { downSinceHour }: Job): number =>
  downSinceHour === undefined ? 0 : forecastStartHour;

/** No downtime covers an hour whose loss cannot be told: unknown wind or, when minimising cost, an unknown price. */
export const knownLoss: Rule = {
  ids: ['unknown-wind', 'unknown-price'],
  cures: {
    'unknown-wind': 'Add weather.history, or weather that covers those days.',
    'unknown-price': 'Extend price.file with the prices that you expect.',
  },
  closes: (plan) => [
    hourBarrier('unknown-wind', 'unknown wind', (hour) => lacksWind(plan, hour)),
    hourBarrier(
      'unknown-price',
      'an unknown price',
      (hour) => hour >= plan.nowHour && lacksPrice(plan, hour),
    ),
  ],
  halts: (plan, isUnknownClosed) => ({
    pauses: (job, hour) => isUnknownClosed && job.downtime !== 'none' && lacksWind(plan, hour),
  }),
  window(plan, job) {
    const from = heldFromHour(job);
    return from === undefined
      ? {}
      : { lastEnd: nextUnknownHour(plan, Math.max(from, countedFromHour(plan, job))) };
  },
  permits(plan, job) {
    const isKnown = ({ start, end }: Span): boolean => nextUnknownHour(plan, start) >= end;
    return heldFromHour(job) === undefined
      ? (work) => downtimeOfWork(plan.calendar, job, work).every(isKnown)
      : (work) => isKnown({ start: work[0], end: restartHourOf(plan.calendar, job, work) });
  },
  check: eachJob((plan, placed) => {
    if (isDone(placed.job) || isUnfinished(plan, placed)) return [];
    const firstHour = Math.min(countedFromHour(plan, placed.job), placed.work[0] ?? Infinity);
    const hours = upcoming(plan, hoursOf(downtimeOf(plan, placed))).filter((hour) => hour >= firstHour);
    return [
      { rule: 'unknown-wind', what: 'wind', hour: hours.find((hour) => lacksWind(plan, hour)) },
      { rule: 'unknown-price', what: 'price', hour: hours.find((hour) => lacksPrice(plan, hour)) },
    ].flatMap(({ rule, what, hour }) => {
      if (hour === undefined) return [];
      const message = `the turbine is stopped at ${plan.calendar.format(hour)}, when the ${what} is unknown`;
      return violation(plan, placed.job, rule, message, hour);
    });
  }),
};

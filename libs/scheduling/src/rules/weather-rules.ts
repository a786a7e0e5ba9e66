import { brief, range } from '@lull/foundation';
import { Access, limitsOf, needsYear, upcoming } from '../jobs/access';
import { downtimeOf } from '../jobs/work';
import type { PlacedJob, WorkPlan } from '../plan';
import { hoursOf } from '../time/spans';
import { describeBounds, isWithin, QUANTITIES, type Limit } from '../weather/limits';
import { violation, type Violation } from './violation';

/** Every working hour has a known value within each limit; the rule is named after the quantity. */
export function weatherLimits(plan: WorkPlan, placed: PlacedJob): Violation[] {
  const { outlook, turbines } = plan;
  const { job, work } = placed;
  const windows = new Access(plan, job).windowsOf(work);
  return limitsOf(plan, job).flatMap((limit) => {
    const open = outlook.openIn([limit], turbines[job.turbine].hubSpeedRatio);
    const isClosed = (hours: number[]): boolean =>
      !outlook.allows(outlook.throughout(open, hours), needsYear(job));
    const closed = windows.find(isClosed);
    if (closed === undefined) return [];
    const hour = closed.find((_, index) => isClosed(closed.slice(0, index + 1)));
    return limitViolation(plan, placed, limit, hour ?? closed[0]);
  });
}

function limitViolation(plan: WorkPlan, { job }: PlacedJob, limit: Limit, hour: number): Violation {
  const { outlook, calendar, turbines } = plan;
  const { rule, label, unit } = QUANTITIES[limit.quantity];
  const ratio = turbines[job.turbine].hubSpeedRatio;
  const scenario = range(0, outlook.scenarios.length).find(
    (index) => !outlook.permits(index, limit, hour, ratio),
  );
  const value = outlook.valueIn(scenario ?? 0, limit.quantity, hour, ratio);
  const held = outlook.limitIn(scenario ?? 0, limit, hour);
  const shown = isWithin(held, Number(brief(value))) ? value : brief(value);
  const found = Number.isNaN(value) ? 'unknown' : `${shown} ${unit}`;
  const where = outlook.memberCount > 1 || !outlook.isFirm(hour) ? ' in some scenarios, leaving too few' : '';
  const message = `${label} is ${found} at ${calendar.format(hour)}${where}; it must be ${describeBounds(held)}${held === limit ? '' : ", with the forecast's margin"}`;
  return violation(plan, job, rule, message, hour);
}

/** Enough of an ensemble's members, and some past year, allow the job under all its limits and the vessels' together. */
export function accessProbability(plan: WorkPlan, { job, work }: PlacedJob): Violation[] {
  const { outlook, vessels } = plan;
  const hasSeats = vessels.some(({ seats }) => seats >= job.technicians);
  const access = new Access(hasSeats ? plan : { ...plan, vessels: [] }, job);
  for (const hours of access.windowsOf(work)) {
    const scenarios = access.scenariosFor(hours);
    const lacksMembers = outlook.spareMembers(scenarios) < 0;
    if (outlook.allows(scenarios, needsYear(job)) || (lacksMembers && outlook.memberCount === 1)) continue;
    const message = lacksMembers
      ? `its chance of being workable is ${brief(outlook.probability(scenarios))}; ` +
        `weather.minAccessProbability is ${outlook.sources.minAccessProbability}`
      : 'it was workable in none of the past years';
    return [violation(plan, job, 'access-probability', message, hours[0])];
  }
  return [];
}

/** No downtime covers an hour whose loss cannot be told: unknown wind or, when minimising cost, an unknown price. */
export function knownLoss(plan: WorkPlan, { job, work }: PlacedJob): Violation[] {
  const hours = upcoming(plan, hoursOf(downtimeOf(plan.calendar, job, work)));
  const checks = [
    { rule: 'unknown-wind', what: 'wind', hour: hours.find((hour) => lacksWind(plan, hour)) },
    { rule: 'unknown-price', what: 'price', hour: hours.find((hour) => lacksPrice(plan, hour)) },
  ];
  return checks.flatMap(({ rule, what, hour }) => {
    if (hour === undefined) return [];
    const message = `the turbine is stopped at ${plan.calendar.format(hour)}, when the ${what} is unknown`;
    return violation(plan, job, rule, message, hour);
  });
}

export const lacksWind = (plan: WorkPlan, hour: number): boolean =>
  plan.outlook.windSources(hour).length === 0;

export const lacksPrice = (plan: WorkPlan, hour: number): boolean =>
  plan.objective === 'cost' && Number.isNaN(plan.pricesPerMwh?.[hour] ?? NaN);

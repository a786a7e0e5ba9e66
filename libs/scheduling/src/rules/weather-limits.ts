import { brief, largest, range, smallest } from '@lull/foundation';
import { Access, exposureOf, limitsOf, needsYear } from '../jobs/access';
import type { PlacedJob, WorkPlan } from '../plan';
import {
  describeBounds,
  isWithin,
  listLimits,
  QUANTITIES,
  type Bounds,
  type Limit,
  type Limits,
} from '../weather/limits';
import { eachJob, violation, type Barrier, type Remedy, type Rule, type Violation } from './rule';

/** Every working hour has a known value within each limit; the rule is named after the quantity. */
export const weatherLimits: Rule = {
  ids: Object.values(QUANTITIES).map(({ rule }) => rule),
  wording: {
    ofPlan: (plan) => [['Weather limits', limitPhrases(plan).join('; ') || 'none for the plan as a whole']],
    ofJob: limitPhrases,
  },
  closes(plan, job) {
    const { outlook } = plan;
    const { limits, hubSpeedRatio } = exposureOf(plan, job);
    return limits.map((limit): Barrier => {
      const { rule, label } = QUANTITIES[limit.quantity];
      const open = outlook.openIn([limit], hubSpeedRatio);
      return {
        rule,
        cause: `the limit on ${label} (${describeBounds(limit)})`,
        closes: (hours) => !outlook.allows(outlook.throughout(open, hours)),
      };
    });
  },
  halts: (plan, isUnknownClosed) => ({
    pauses: (job, hour) =>
      wasOutside(plan, limitsOf(plan, job), hour, isUnknownClosed, plan.turbines[job.turbine].hubSpeedRatio),
  }),
  check: eachJob(check),
  permits(plan, job) {
    const access = new Access(plan, job);
    return (work) => access.allows(work);
  },
  remedies(plan) {
    const sets = [plan.limits, ...new Set([...plan.jobs, ...plan.vessels].map(({ limits }) => limits))];
    return listLimits(...sets).flatMap((limit) =>
      [easing(plan, limit, 'max'), easing(plan, limit, 'min')].flat(),
    );
  },
};

/** `wave height at most 1.5 m`, for each limit of a plan, a job or a vessel. */
export function limitPhrases({ limits = {} }: { limits?: Limits }): string[] {
  return listLimits(limits).map((limit) => `${QUANTITIES[limit.quantity].label} ${describeBounds(limit)}`);
}

/** Whether most of the weather's members were outside some limits in an hour that is past. */
export function wasOutside(
  { outlook }: WorkPlan,
  limits: readonly Limit[],
  hour: number,
  isUnknownClosed: boolean,
  hubSpeedRatio = 1,
): boolean {
  const outside = outlook.sources.members.filter((_, member) =>
    limits.some((limit) => {
      const value = outlook.valueIn(member, limit.quantity, hour, hubSpeedRatio);
      return Number.isNaN(value) ? isUnknownClosed : !isWithin(limit, value);
    }),
  );
  return outside.length > outlook.memberCount / 2;
}

function check(plan: WorkPlan, placed: PlacedJob): Violation[] {
  const { outlook, turbines } = plan;
  const { job, work } = placed;
  const spells = new Access(plan, job).spellsOf(work);
  return limitsOf(plan, job).flatMap((limit) => {
    const open = outlook.openIn([limit], turbines[job.turbine].hubSpeedRatio);
    const isClosed = (hours: number[]): boolean =>
      !outlook.allows(outlook.throughout(open, hours), needsYear(job));
    const closed = spells.find(isClosed);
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
  const held = outlook.limitIn(scenario ?? 0, limit, hour);
  const value = outlook.valueIn(scenario ?? 0, limit.quantity, hour, ratio);
  const shown = isWithin(held, Number(brief(value))) ? value : brief(value);
  const found = Number.isNaN(value) ? 'unknown' : `${shown} ${unit}`;
  const where = outlook.memberCount > 1 || !outlook.isFirm(hour) ? ' in some scenarios, leaving too few' : '';
  const message = `${label} is ${found} at ${calendar.format(hour)}${where}; it must be ${describeBounds(held)}${held === limit ? '' : ", with the forecast's margin"}`;
  return violation(plan, job, rule, message, hour);
}

/** One side of a limit, eased in tenths of its unit wherever it is set. */
function easing(plan: WorkPlan, limit: Limit, side: keyof Bounds): Remedy | [] {
  const { quantity, [side]: bound } = limit;
  if (bound === undefined) return [];
  const sign = side === 'max' ? 1 : -1;
  const ratios =
    quantity === 'hubWindSpeedMps' ? plan.turbines.map(({ hubSpeedRatio }) => hubSpeedRatio) : [1];
  const ratio = side === 'max' ? largest(ratios) : smallest(ratios);
  const worstExcess = largest(
    plan.outlook.scenarios.map((series) =>
      series[quantity].reduce((most, value) => Math.max(most, sign * (value * ratio - bound) || 0), 0),
    ),
  );
  const boundAt = (step: number): number => Number(brief(bound + (sign * step) / 10));
  const ease = <T extends { limits: Limits }>(limited: T, step: number): T => {
    const bounds = limited.limits[quantity];
    const own = bounds?.[side];
    if (own === undefined || sign * own >= sign * boundAt(step)) return limited;
    return { ...limited, limits: { ...limited.limits, [quantity]: { ...bounds, [side]: boundAt(step) } } };
  };
  const { label, unit } = QUANTITIES[quantity];
  return {
    most: Math.ceil(10 * worstExcess),
    apply: (step) => ({
      ...ease(plan, step),
      jobs: plan.jobs.map((job) => ease(job, step)),
      vessels: plan.vessels.map((vessel) => ease(vessel, step)),
    }),
    describe: (step) =>
      `only if that is safe, allow ${label} ${side === 'max' ? 'up' : 'down'} to ${boundAt(step)} ${unit} in place of ${bound} ${unit}`,
  };
}

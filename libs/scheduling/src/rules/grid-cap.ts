import { brief } from '@lull/foundation';
import { downtimeOf, isLeftOut } from '../jobs/work';
import {
  isDone,
  isUnderWay,
  outagesAt,
  ratedMwOf,
  stoppedBy,
  type Job,
  type PlacedJob,
  type WorkPlan,
} from '../plan';
import { hoursOf } from '../time/spans';
import { raising } from './remedy';
import { checkHourly, type Rule, type Violation } from './rule';

/** Keeps rounding in a sum of rated powers from breaking a cap that the sum just meets. */
const TOLERANCE_MW = 1e-6;

/** A job that may pass the cap still counts towards it, which then keeps other jobs out. */
const mayPass = (plan: WorkPlan, job: Job): boolean =>
  isDone(job) || (plan.hasGridExcess === true && isUnderWay(job));

/** Jobs do not take the stopped power, that of outages included, past the grid's cap. */
export function checkGridCap(plan: WorkPlan, schedule: readonly PlacedJob[]): Violation[] {
  if (plan.maxOfflineMw === Infinity) return [];
  const stoppedHours = (placed: PlacedJob): number[] =>
    hoursOf(downtimeOf(plan, placed)).filter((hour) => {
      const out = outagesAt(plan, hour);
      return !stoppedBy(placed.job).every((turbine) => out.includes(turbine));
    });
  const judge = (jobs: Job[], hour: number): string | undefined => {
    const offlineMw = ratedMwOf(plan, new Set([...jobs.flatMap(stoppedBy), ...outagesAt(plan, hour)]));
    if (offlineMw <= plan.maxOfflineMw + TOLERANCE_MW) return undefined;
    return `${brief(offlineMw)} MW are off at ${plan.calendar.format(hour)}; grid.maxOfflineMw is ${plan.maxOfflineMw}`;
  };
  // A failure that is left out is nobody's choice to stop a turbine.
  const leftOut = new Set(schedule.filter((placed) => isLeftOut(plan, placed)).map(({ job }) => job));
  return checkHourly(
    plan,
    schedule,
    'grid-cap',
    stoppedHours,
    judge,
    (job) => mayPass(plan, job) || leftOut.has(job),
  );
}

export const gridCap: Rule = {
  ids: ['grid-cap'],
  isCrowding: true,
  wording: {
    ofPlan: ({ grid }: { grid?: { maxOfflineMw?: number } }) => [
      ['Grid', grid?.maxOfflineMw !== undefined && `up to ${grid.maxOfflineMw} MW stopped`],
    ],
  },
  check: checkGridCap,
  capacities: (plan) =>
    plan.maxOfflineMw === Infinity
      ? []
      : [
          {
            over: 'downtime',
            name: `grid.maxOfflineMw (${plan.maxOfflineMw})`,
            limitAt: (hour) => plan.maxOfflineMw - ratedMwOf(plan, outagesAt(plan, hour)) + TOLERANCE_MW,
            isExcused: (job) => mayPass(plan, job),
          },
        ],
  remedies: (plan) =>
    raising('grid.maxOfflineMw', plan.maxOfflineMw, ratedMwOf(plan, plan.turbines.keys()), (step) => ({
      ...plan,
      maxOfflineMw: plan.maxOfflineMw + step,
    })),
};

import type { Saving, Schedule } from '@lull/contracts';
import { plural, sum } from '@lull/foundation';
import {
  isLeftOut,
  type Baseline,
  type BaselineName,
  type Baselines,
  type PlacedJob,
  type WorkPlan,
} from '@lull/scheduling';

const LISTED: readonly BaselineName[] = ['random', 'earliest-first', 'wake-blind', 'urgent-first'];
/** The ways that people really plan, the likelier first. */
const HEADLINES: readonly BaselineName[] = ['urgent-first', 'earliest-first'];

/** A scored schedule's baselines, and its gain on each. One that does other jobs than the schedule is no measure of it. */
export function savingsOf(
  plan: WorkPlan,
  placed: readonly PlacedJob[],
  schedule: Schedule,
  all: Baselines,
): Pick<Schedule, 'baselines' | 'savings'> {
  const { annual, cost, lostEnergyMwh } = schedule;
  const leftOut = placed.filter((one) => isLeftOut(plan, one)).map(({ job }) => job.id);
  const comparable = (name: BaselineName): Baseline | string => {
    const baseline = all[name];
    if (typeof baseline === 'string' || baseline.leftOut.join() === leftOut.join()) return baseline;
    return `It does other work: it leaves out ${plural(baseline.leftOut.length, 'job')}, and this schedule ${leftOut.length}.`;
  };
  const figuresOf = (name: BaselineName): Baseline | undefined => {
    const baseline = comparable(name);
    return typeof baseline === 'string' ? undefined : baseline;
  };
  const headline = HEADLINES.find(figuresOf);
  const savingOn = (name: BaselineName): Saving[] => {
    const baseline = figuresOf(name);
    if (baseline === undefined) return [];
    const energyMwh = unlessRounding(baseline.energyMwh, lostEnergyMwh);
    const hasYear = annual !== undefined && annual.energyMwh > 0;
    return [
      {
        baseline: name,
        headline: name === headline,
        energyMwh,
        percent: baseline.energyMwh === 0 ? 0 : (100 * energyMwh) / Math.abs(baseline.energyMwh),
        money:
          baseline.cost === undefined || cost?.lostRevenue === undefined
            ? undefined
            : unlessRounding(baseline.cost, cost.total),
        equivalentHours: hasYear ? energyMwh / annual.meanPowerMw : undefined,
        fullLoadHours: hasYear ? energyMwh / sum(plan.turbines.map(({ ratedMw }) => ratedMw)) : undefined,
        annualProductionPercent: hasYear ? (100 * energyMwh) / annual.energyMwh : undefined,
      },
    ];
  };
  return {
    baselines: {
      randomMwh: figuresOf('random')?.energyMwh,
      earliestFirstMwh: figuresOf('earliest-first')?.energyMwh,
      wakeBlindMwh: figuresOf('wake-blind')?.energyMwh,
      urgentFirstMwh: figuresOf('urgent-first')?.energyMwh,
      missing: LISTED.flatMap((baseline) => {
        const reason = comparable(baseline);
        return typeof reason === 'string' ? { baseline, reason } : [];
      }),
    },
    savings: LISTED.flatMap(savingOn),
  };
}

/** A difference, or 0 if it is only that of one sum taken in two orders. */
const unlessRounding = (a: number, b: number): number => (Math.abs(a - b) <= 1e-9 * Math.abs(a) ? 0 : a - b);

import type { Saving, Schedule } from '@lull/contracts';
import { sum } from '@lull/foundation';
import type { Baseline, Optimised, WorkPlan } from '@lull/scheduling';

/** A scored schedule's baselines, and its gain on each. */
export function savingsOf(
  plan: WorkPlan,
  schedule: Schedule,
  baselines: Optimised['baselines'],
): Pick<Schedule, 'baselines' | 'savings'> {
  const { annual, cost, lostEnergyMwh } = schedule;
  const { random, earliestFirst, wakeBlind } = baselines;
  const savingOn = (name: string, baseline: Baseline | undefined): Saving[] => {
    if (baseline === undefined) return [];
    const energyMwh = unlessRounding(baseline.energyMwh, lostEnergyMwh);
    const hasYear = annual !== undefined && annual.energyMwh > 0;
    return [
      {
        baseline: name,
        headline: name === 'earliest-first',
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
      randomMwh: random?.energyMwh,
      earliestFirstMwh: earliestFirst?.energyMwh,
      missing: [],
      wakeBlindMwh: wakeBlind?.energyMwh,
    },
    savings: [
      ...savingOn('random', random),
      ...savingOn('earliest-first', earliestFirst),
      ...savingOn('wake-blind', wakeBlind),
    ],
  };
}

/** A difference, or 0 if it is only that of one sum taken in two orders. */
const unlessRounding = (a: number, b: number): number => (Math.abs(a - b) <= 1e-9 * Math.abs(a) ? 0 : a - b);

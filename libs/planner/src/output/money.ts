import type { Cost } from '@lull/contracts';
import { sum, sumOf } from '@lull/foundation';
import {
  accountsOf,
  lateCostOf,
  unpricedHours,
  type Accounts,
  type Bill,
  type Oracle,
  type PlacedJob,
  type WorkPlan,
} from '@lull/scheduling';

/** Each job's lost revenue; undefined unless there are prices for all downtime. */
export async function revenuesOf(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  energy: Accounts,
  oracle: Oracle,
  isHurried = false,
): Promise<number[] | undefined> {
  const prices = plan.pricesPerMwh;
  if (prices === undefined || unpricedHours(plan, schedule).length > 0) return undefined;
  if (prices.every((price) => price === prices[0])) return energy.jobs.map(({ loss }) => loss * prices[0]);
  return (await accountsOf(plan, schedule, oracle, 'revenue', isHurried)).jobs.map(({ loss }) => loss);
}

export function costOf(
  plan: WorkPlan,
  currency: string | undefined,
  { schedule, bills }: { schedule: readonly PlacedJob[]; bills: readonly Bill[] },
  revenues: number[] | undefined,
): Cost | undefined {
  if (revenues === undefined && plan.vessels.length === 0) return undefined;
  const lostRevenue = revenues && sum(revenues);
  const vesselCost = sumOf(bills, ({ total }) => total);
  const lateCost = sumOf(schedule, ({ job, work }) => lateCostOf(plan, job, (work.at(-1) ?? -Infinity) + 1));
  return {
    currency: currency ?? '',
    lostRevenue,
    vesselCost,
    vesselDayCount: sumOf(bills, ({ tripCount }) => tripCount),
    lateCost,
    vessels: bills
      .filter(({ tripCount, total }) => tripCount > 0 || total > 0)
      .map(({ vessel, tripCount, paidDayCount, mobilisationCost, total }) => ({
        vessel: vessel.name,
        tripCount,
        paidDayCount,
        mobilisationCost,
        total,
      })),
    total: (lostRevenue ?? 0) + vesselCost + lateCost,
  };
}

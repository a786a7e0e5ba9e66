import type { Cost } from '@lull/contracts';
import { sum } from '@lull/foundation';
import {
  accountsOf,
  costOfTrips,
  hoursOf,
  stoppagesOf,
  type Accounts,
  type Oracle,
  type PlacedJob,
  type Trip,
  type WorkPlan,
} from '@lull/scheduling';

/** The upcoming hours of a schedule's downtime that have no price. */
export const unpricedHours = (plan: WorkPlan, schedule: readonly PlacedJob[]): number[] =>
  hoursOf(stoppagesOf(plan, schedule)).filter(
    (hour) => hour >= plan.nowHour && Number.isNaN(plan.pricesPerMwh?.[hour] ?? NaN),
  );

/** Each job's lost revenue; undefined unless there are prices for all downtime. */
export async function revenuesOf(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  energy: Accounts,
  oracle: Oracle,
): Promise<number[] | undefined> {
  const prices = plan.pricesPerMwh;
  if (prices === undefined || unpricedHours(plan, schedule).length > 0) return undefined;
  if (prices.every((price) => price === prices[0])) return energy.jobs.map(({ loss }) => loss * prices[0]);
  return (await accountsOf(plan, schedule, oracle, 'revenue')).jobs.map(({ loss }) => loss);
}

export function costOf(
  plan: WorkPlan,
  currency: string | undefined,
  revenues: number[] | undefined,
  trips: readonly Trip[],
): Cost | undefined {
  if (revenues === undefined && plan.vessels.length === 0) return undefined;
  const lostRevenue = revenues && sum(revenues);
  const vesselCost = costOfTrips(trips);
  return {
    currency: currency ?? '',
    lostRevenue,
    vesselCost,
    lateCost: 0,
    vessels: [],
    vesselDayCount: trips.length,
    total: (lostRevenue ?? 0) + vesselCost,
  };
}

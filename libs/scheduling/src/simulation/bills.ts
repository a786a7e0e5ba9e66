import type { Season } from '../backtest/season';
import { Payments, type Bill } from '../dispatch/payment';
import type { WorkPlan } from '../plan';
import type { Span } from '../time/spans';

/** What each vessel cost in one year of a simulation. Charters, hires and mobilisation are settled year by year. */
export function billsWithin(plan: WorkPlan, span: Span, { trips }: Season): Bill[] {
  const vessels = plan.vessels.map((vessel) => ({
    ...vessel,
    available: (vessel.available ?? [span])
      .map(({ start, end }) => ({ start: Math.max(start, span.start), end: Math.min(end, span.end) }))
      .filter(({ start, end }) => start < end),
  }));
  const sailings = trips.map(({ day, vessel }) => ({ day, vessels: 1 << plan.vessels.indexOf(vessel) }));
  return new Payments({ ...plan, vessels, jobs: [] }).billsOf(sailings);
}

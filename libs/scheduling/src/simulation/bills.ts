import { sumOf } from '@lull/foundation';
import type { Season } from '../backtest/season';
import { isOrdered } from '../dispatch/hires';
import { Payments, type Bill } from '../dispatch/payment';
import type { WorkPlan } from '../plan';
import type { Span } from '../time/spans';

/** What each vessel cost in one year of a simulation. Charters, hires and mobilisation are settled year by year. */
export function billsWithin(plan: WorkPlan, span: Span, { trips, hires }: Season): Bill[] {
  const vessels = plan.vessels.map((vessel) => ({
    ...vessel,
    available: (vessel.available ?? [span])
      .map(({ start, end }) => ({ start: Math.max(start, span.start), end: Math.min(end, span.end) }))
      .filter(({ start, end }) => start < end),
  }));
  const sailings = trips.map(({ day, vessel }) => ({ day, vessels: 1 << plan.vessels.indexOf(vessel) }));
  const [firstDay, endDay] = [span.start, span.end].map((hour) => plan.calendar.dayAt(hour));
  // An ordered hire may run over New Year. Each year pays for its own days, and the first for the mobilisation.
  const partWithin = (bill: Bill): Bill => {
    const { vessel } = bill;
    const paidDayCount = sumOf(bill.hires, ({ fromDay, untilDay }) =>
      Math.max(0, Math.min(untilDay, endDay) - Math.max(fromDay, firstDay)),
    );
    const begun = bill.hires.filter(({ fromDay }) => fromDay >= firstDay && fromDay < endDay);
    const mobilisationCost = begun.length * vessel.mobilisationCost;
    return {
      ...bill,
      paidDayCount,
      mobilisationCost,
      total: paidDayCount * vessel.dayRate + mobilisationCost,
    };
  };
  return new Payments({ ...plan, vessels, hires, jobs: [] })
    .billsOf(sailings)
    .map((bill) => (isOrdered(bill.vessel) ? partWithin(bill) : bill));
}

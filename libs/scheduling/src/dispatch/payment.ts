import { smallest, sumOf } from '@lull/foundation';
import { todayOf, type Hire, type Vessel, type WorkPlan } from '../plan';
import { mergeSpans, type Span } from '../time/spans';
import { HireTerms, isHired, isOrdered, runsOfDays } from './hires';

export interface Bill {
  vessel: Vessel;
  tripCount: number;
  paidDayCount: number;
  mobilisationCost: number;
  total: number;
  /** For a hired vessel: all its hires, past ones too. */
  hires: readonly Hire[];
}

/** Whether what a vessel costs on one day depends on its other days. */
export const isCommitment = (vessel: Vessel): boolean => isHired(vessel) || vessel.mobilisationCost > 0;

/** What a plan's vessels cost from today on. */
export class Payments {
  readonly today: number;
  /** By vessel; undefined for one that is not hired. */
  readonly hireTerms: readonly (HireTerms | undefined)[];
  /** By vessel, what one more day of use costs when nothing is known of the others. */
  readonly prices: readonly number[];
  private readonly hasSailed: readonly boolean[];
  private readonly charterDayCounts: number[];

  constructor(private readonly plan: WorkPlan) {
    const { vessels, past } = plan;
    const sailed = new Set(past?.trips.map(({ vessel }) => vessel));
    this.hasSailed = vessels.map(({ name }) => sailed.has(name));
    this.today = todayOf(plan);
    this.hireTerms = vessels.map((vessel) => (isHired(vessel) ? new HireTerms(plan, vessel) : undefined));
    this.charterDayCounts = vessels.map((vessel) =>
      vessel.payment === 'charter' ? this.availableDayCount(vessel) : 0,
    );
    this.prices = vessels.map(({ payment, dayRate, minHireDays, mobilisationCost }, i) => {
      const terms = this.hireTerms[i];
      if (!terms) return (payment === 'charter' ? 0 : dayRate) + this.mobilisationCostOf(i);
      return terms.isOnHire ? dayRate : mobilisationCost + dayRate * Math.max(1, minHireDays);
    });
  }

  /** For a vessel that is not hired, what its first use costs on top. One that has sailed is mobilised. */
  mobilisationCostOf(index: number): number {
    return this.hasSailed[index] ? 0 : this.plan.vessels[index].mobilisationCost;
  }

  /**
   * @param days Those on which the vessel sails.
   * @param heldDays The runs of days for which it stays with a job. No hire ends inside one.
   */
  billOf(index: number, days: readonly number[], heldDays: readonly Span[] = []): Bill {
    const [vessel, terms, tripCount] = [this.plan.vessels[index], this.hireTerms[index], days.length];
    const hires = terms?.hiresFor(mergeSpans([...runsOfDays(days), ...heldDays])) ?? [];
    const [paidDayCount, mobilisationCost] = terms
      ? [
          sumOf(hires, (hire) => terms.paidDayCountOf(hire)),
          sumOf(hires, (hire) => terms.mobilisationCostOf(hire)),
        ]
      : [
          vessel.payment === 'per-trip' ? tripCount : this.charterDayCounts[index],
          tripCount > 0 ? this.mobilisationCostOf(index) : 0,
        ];
    const total = paidDayCount * vessel.dayRate + mobilisationCost;
    return { vessel, tripCount, paidDayCount, mobilisationCost, total, hires };
  }

  /** The bills, given for some days the vessels that sail, as bits. */
  billsOf(
    sailings: readonly { day: number; vessels: number }[],
    heldDays: readonly (readonly Span[])[] = [],
  ): Bill[] {
    return this.plan.vessels.map((_, i) => {
      const days: number[] = [];
      for (const { day, vessels } of sailings) if (vessels & (1 << i)) days.push(day);
      return this.billOf(i, days, heldDays[i]);
    });
  }

  /** About what sailing on one more day would add to a vessel's bill. */
  costOfAnotherDay(index: number, { vessel, tripCount, hires }: Bill, day: number): number {
    const { payment, dayRate, mobilisationCost, minHireDays } = vessel;
    const terms = this.hireTerms[index];
    if (!terms)
      return (payment === 'charter' ? 0 : dayRate) + (tripCount > 0 ? 0 : this.mobilisationCostOf(index));
    const lengthened = hires.map(
      ({ fromDay, untilDay }) =>
        dayRate * Math.max(0, fromDay - day, day + 1 - Math.max(untilDay, this.today)),
    );
    const mayBegin = payment === 'spot' || hires.length === 0;
    return smallest([
      ...lengthened,
      mayBegin ? mobilisationCost + dayRate * Math.max(1, minHireDays) : Infinity,
    ]);
  }

  /** With no dates of its own, a vessel is available from the first job's window to the plan's end. */
  private availableDayCount({ available }: Vessel): number {
    const { calendar, jobs, endHour } = this.plan;
    const spans = available ?? [
      { start: smallest(jobs.map(({ earliestHour }) => earliestHour)), end: endHour },
    ];
    let next = this.plan.exactNowHour === undefined ? -Infinity : this.today;
    return sumOf(spans, ({ start, end }) => {
      const first = Math.max(next, calendar.dayAt(start));
      next = Math.max(first, calendar.dayAt(end - 1) + 1);
      return Number.isFinite(first) ? next - first : 0;
    });
  }
}

export const totalOf = (bills: readonly Bill[]): number => sumOf(bills, ({ total }) => total);

/** The hires of some bills that are ordered once a day's morning is over. */
export const hiresOrderedBy = (bills: readonly Bill[], day: number): Hire[] =>
  bills.flatMap(({ vessel, hires }) =>
    isOrdered(vessel) ? hires.filter(({ orderDay }) => orderDay <= day) : [],
  );

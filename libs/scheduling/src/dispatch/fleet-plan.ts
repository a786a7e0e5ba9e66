import { range, sumOf } from '@lull/foundation';
import { membersOf } from '../bits';
import type { WorkPlan } from '../plan';
import { Allotter, type Allotment } from './allotments';
import type { Refusal } from './demands';
import type { Dispatch, Dispatcher, Prices } from './dispatcher';
import { cheapestEngagements } from './engagements';
import { isCommitment, Payments, totalOf, type Bill } from './payment';
import { currentTripsOf } from './trips-out';
import type { Visit } from './visits';

/** With more hired or mobilised vessels than this, each day chooses its own without regard to the others. */
const MAX_COMMITMENTS = 4;

/** What one day is dispatched under, besides the rules. */
export interface DayTerms {
  prices: Prices;
  /** By vessel, when it is back from the day before. */
  busyUntil?: readonly number[];
  allotment?: Allotment;
}

export type DispatchOn = (day: number, terms: DayTerms) => Dispatch | Refusal;

/** The vessels of every working day, and what they cost. */
export interface FleetPlan {
  days: Map<number, Dispatch | Refusal>;
  /** The prices at which each day was dispatched. */
  prices: Map<number, Prices>;
  bills: Bill[];
  /** False if cheaper vessels may exist. */
  isCheapest: boolean;
}

/** By vessel, when it is back from the day before; undefined where that cannot matter. */
export function busyUntilOn(days: FleetPlan['days'], day: number): readonly number[] | undefined {
  const before = days.get(day - 1);
  return typeof before === 'object' ? before.arrivalHours : undefined;
}

const refusedDaysOf = ({ days }: FleetPlan): number[] =>
  [...days].flatMap(([day, found]) => (typeof found === 'string' ? day : []));

/** Chooses vessels over all days at once, since hires, mobilisation and vessels that stay with a job tie the days together. */
export class FleetPlanner {
  readonly payments: Payments;
  readonly allotter: Allotter;
  /** The days, from today on, for which a trip has left. */
  readonly sailedDays: readonly number[];
  /** The vessels to engage and release. Those that stay with their job are not among them: an allotment settles their days. */
  private readonly commitments: number[];
  /** By the commitments that are engaged, as bits. */
  private readonly pricesByEngaged: Prices[];
  private readonly isJoint: boolean;
  private readonly mayOverlap: boolean;

  constructor(
    private readonly plan: WorkPlan,
    dispatcher: Dispatcher,
  ) {
    const { vessels } = plan;
    this.mayOverlap = dispatcher.mayOverlap;
    this.payments = new Payments(plan);
    this.allotter = new Allotter(plan, dispatcher, this.payments);
    this.sailedDays = currentTripsOf(plan).map(({ day }) => day);
    this.commitments = [...vessels.keys()].filter(
      (i) => isCommitment(vessels[i]) && !vessels[i].staysWithJob,
    );
    this.isJoint =
      this.commitments.length > 0 && this.commitments.length <= MAX_COMMITMENTS && !this.mayOverlap;
    this.pricesByEngaged = range(0, this.isJoint ? 1 << this.commitments.length : 0).map((engaged) =>
      vessels.map(({ payment, dayRate }, i) => {
        const place = this.commitments.indexOf(i);
        return place >= 0 && !(engaged & (1 << place)) ? Infinity : payment === 'per-trip' ? dayRate : 0;
      }),
    );
  }

  /**
   * @param daysWithWork Rising. A day on which a trip has left counts too, with no work to come.
   * @param toAllot The coming visits of the jobs that a vessel might stay with.
   */
  planFor(daysWithWork: readonly number[], dispatchOn: DispatchOn, toAllot: readonly Visit[]): FleetPlan {
    const workingDays = [...new Set([...this.sailedDays, ...daysWithWork])].sort((a, b) => a - b);
    if (toAllot.length === 0) return this.planUnder(undefined, workingDays, dispatchOn);
    const { found, isAll, stuck } = this.allotter.allotmentsFor(toAllot);
    const plans = found.map((allotment) => this.planUnder(allotment, workingDays, dispatchOn));
    const [best = this.planUnder(undefined, workingDays, dispatchOn)] = plans.toSorted(
      (a, b) => refusedDaysOf(a).length - refusedDaysOf(b).length || totalOf(a.bills) - totalOf(b.bills),
    );
    if (stuck) best.days.set(stuck.day, 'no');
    const isSure = isAll && !plans.some(({ days }) => [...days.values()].includes('gave-up'));
    for (const day of isSure ? [] : refusedDaysOf(best))
      if (toAllot.some((visit) => visit.day === day)) best.days.set(day, 'gave-up');
    return { ...best, isCheapest: isSure && plans.every(({ isCheapest }) => isCheapest) };
  }

  private planUnder(
    allotment: Allotment | undefined,
    workingDays: readonly number[],
    dispatchOn: DispatchOn,
  ): FleetPlan {
    const joint = this.isJoint
      ? this.jointPrices(workingDays, (day, prices) => dispatchOn(day, { prices, allotment }))
      : undefined;
    const days = new Map<number, Dispatch | Refusal>();
    const prices = new Map<number, Prices>();
    const served: { day: number; vessels: number; isCheapest: boolean }[] = [];
    workingDays.forEach((day, i) => {
      const ofDay = joint?.prices[i] ?? this.payments.prices;
      const found = dispatchOn(day, { prices: ofDay, busyUntil: busyUntilOn(days, day), allotment });
      prices.set(day, ofDay);
      days.set(day, found);
      if (typeof found === 'object')
        served.push({ day, vessels: found.vessels, isCheapest: found.isCheapest });
    });
    const isAlone = this.plan.vessels.length <= 1 || (this.commitments.length === 0 && !this.mayOverlap);
    return {
      days,
      prices,
      bills: this.payments.billsOf(served, allotment?.heldDays),
      isCheapest: (joint?.isCheapest ?? isAlone) && served.every(({ isCheapest }) => isCheapest),
    };
  }

  /** For each day, prices at which the commitments that are best engaged on it are free, and the others barred. */
  private jointPrices(
    workingDays: readonly number[],
    dispatchAt: (day: number, prices: Prices) => Dispatch | Refusal,
  ): { prices: Prices[]; isCheapest: boolean } | undefined {
    const { plan, payments, commitments, pricesByEngaged } = this;
    let isEachDayCheapest = true;
    const best = cheapestEngagements(payments, plan.vessels, commitments, workingDays, (day, engaged) => {
      const prices = pricesByEngaged[engaged];
      const found = dispatchAt(day, prices);
      if (found !== 'no' && (found === 'gave-up' || !found.isCheapest)) isEachDayCheapest = false;
      return typeof found === 'string'
        ? Infinity
        : sumOf(membersOf(found.vessels), (vessel) => prices[vessel]);
    });
    return (
      best && {
        prices: best.engaged.map((engaged) => pricesByEngaged[engaged]),
        isCheapest: best.isCheapest && isEachDayCheapest,
      }
    );
  }
}

import { range, sumOf } from '@lull/foundation';
import { membersOf } from '../bits';
import type { WorkPlan } from '../plan';
import type { Refusal } from './demands';
import type { Dispatch, Prices } from './dispatcher';
import { isCommitment, Payments, type Bill } from './payment';
import { currentTripsOf } from './trips-out';

/** With more hired or mobilised vessels than this, each day chooses its own without regard to the others. */
const MAX_COMMITMENTS = 4;
const [NOT_YET, ENGAGED, RELEASED] = [0, 1, 2];

export type DispatchOn = (day: number, prices: Prices, busyUntil?: readonly number[]) => Dispatch | Refusal;

/** The vessels of every working day, and what they cost. */
export interface FleetPlan {
  days: Map<number, Dispatch | Refusal>;
  /** The prices at which each day was dispatched. */
  prices: Map<number, Prices>;
  bills: Bill[];
  /** False if cheaper vessels may exist. */
  isCheapest: boolean;
}

/** Chooses vessels over all days at once, since hire and mobilisation tie the days together. */
export class FleetPlanner {
  readonly payments: Payments;
  /** The days, from today on, for which a trip has left. */
  readonly sailedDays: readonly number[];
  private readonly commitments: number[];
  /** By the commitments that are engaged, as bits. */
  private readonly pricesByEngaged: Prices[];
  private readonly isJoint: boolean;

  constructor(
    private readonly plan: WorkPlan,
    private readonly mayOverlap: boolean,
  ) {
    const { vessels } = plan;
    this.payments = new Payments(plan);
    this.sailedDays = currentTripsOf(plan).map(({ day }) => day);
    this.commitments = [...vessels.keys()].filter((i) => isCommitment(vessels[i]));
    this.isJoint = this.commitments.length > 0 && this.commitments.length <= MAX_COMMITMENTS && !mayOverlap;
    this.pricesByEngaged = range(0, this.isJoint ? 1 << this.commitments.length : 0).map((engaged) =>
      vessels.map(({ payment, dayRate }, i) => {
        const place = this.commitments.indexOf(i);
        return place >= 0 && !(engaged & (1 << place)) ? Infinity : payment === 'per-trip' ? dayRate : 0;
      }),
    );
  }

  /** @param daysWithWork Rising. A day on which a trip has left counts too, with no work to come. */
  planFor(daysWithWork: readonly number[], dispatchOn: DispatchOn): FleetPlan {
    const workingDays = [...new Set([...this.sailedDays, ...daysWithWork])].sort((a, b) => a - b);
    const joint = this.isJoint ? this.cheapestEngagements(workingDays, dispatchOn) : undefined;
    const days = new Map<number, Dispatch | Refusal>();
    const prices = new Map(workingDays.map((day, i) => [day, joint?.prices[i] ?? this.payments.prices]));
    for (const [day, own] of prices) {
      const before = days.get(day - 1);
      days.set(day, dispatchOn(day, own, typeof before === 'object' ? before.arrivalHours : undefined));
    }
    const served = [...days].flatMap(([day, found]) => (typeof found === 'string' ? [] : { day, ...found }));
    const isAlone = this.plan.vessels.length <= 1 || (this.commitments.length === 0 && !this.mayOverlap);
    return {
      days,
      prices,
      bills: this.payments.billsOf(served),
      isCheapest: (joint?.isCheapest ?? isAlone) && served.every(({ isCheapest }) => isCheapest),
    };
  }

  /** Dynamic programming over the days; each commitment is not yet engaged, engaged, or released. */
  private cheapestEngagements(
    workingDays: readonly number[],
    dispatchOn: DispatchOn,
  ): { prices: Prices[]; isCheapest: boolean } | undefined {
    const { commitments, payments, pricesByEngaged } = this;
    const vessels = commitments.map((i) => this.plan.vessels[i]);
    const states = range(0, 3 ** commitments.length);
    const stageOf = (state: number, place: number): number => Math.floor(state / 3 ** place) % 3;
    const engagedIn = states.map((state) =>
      sumOf(range(0, vessels.length), (place) => (stageOf(state, place) === ENGAGED ? 1 << place : 0)),
    );
    const hireRates = engagedIn.map((engaged) =>
      sumOf(membersOf(engaged), (place) => (vessels[place].payment === 'hire' ? vessels[place].dayRate : 0)),
    );
    const first = sumOf(range(0, vessels.length), (place) =>
      payments.isOnSite[commitments[place]] ? ENGAGED * 3 ** place : NOT_YET,
    );
    type Path = { cost: number; prices?: Prices; before?: Path };
    let paths = states.map((state): Path => ({ cost: state === first ? 0 : Infinity }));
    let isCheapest = true;
    const advance = (from: number, costOf: (place: number) => number): void =>
      vessels.forEach((_, place) => {
        for (const state of states.filter((state) => stageOf(state, place) === from)) {
          const cost = paths[state].cost + costOf(place);
          if (cost < paths[state + 3 ** place].cost) paths[state + 3 ** place] = { ...paths[state], cost };
        }
      });

    workingDays.forEach((day, i) => {
      const idleDayCount = Math.max(0, day - (i === 0 ? payments.today : workingDays[i - 1] + 1));
      advance(RELEASED - 1, () => 0);
      paths = paths.map((path, state) => ({ ...path, cost: path.cost + idleDayCount * hireRates[state] }));
      advance(NOT_YET, (place) => vessels[place].mobilisationCost);
      const costs = pricesByEngaged.map((prices) => {
        const found = dispatchOn(day, prices);
        if (found !== 'no' && (found === 'gave-up' || !found.isCheapest)) isCheapest = false;
        return typeof found === 'string'
          ? Infinity
          : sumOf(membersOf(found.vessels), (vessel) => prices[vessel]);
      });
      paths = paths.map((before, state) => ({
        cost: before.cost + hireRates[state] + costs[engagedIn[state]],
        prices: pricesByEngaged[engagedIn[state]],
        before,
      }));
    });
    const best = paths.reduce((a, b) => (b.cost < a.cost ? b : a));
    const prices: Prices[] = [];
    for (let path: Path | undefined = best; path?.prices; path = path.before) prices.push(path.prices);
    return best.cost < Infinity ? { prices: prices.reverse(), isCheapest } : undefined;
  }
}

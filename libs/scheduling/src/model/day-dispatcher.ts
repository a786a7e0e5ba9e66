import { allotted } from '../dispatch/allotments';
import type { Refusal } from '../dispatch/demands';
import { Dispatcher, type Dispatch, type Prices } from '../dispatch/dispatcher';
import { FleetPlanner, type DayTerms } from '../dispatch/fleet-plan';
import { visitOf, type Visit } from '../dispatch/visits';
import { todayOf, type Job, type WorkPlan } from '../plan';
import { demandsOf } from '../rules';
import type { Stint } from './shape';

/** The search gives up on a day far sooner than the plain check does. What it finds, the check finds too. */
const SEARCH_STEPS = 40;
const MAX_DAYS_KEPT = 200_000;
const WORK_PER_STEP = 0.6;
/** On a day of more visits, each step takes longer in proportion, as it has more teams to look at. */
const CROWDED_VISITS = 35;

/** One job's stint, on each day that it touches. */
export interface Booking {
  owner: { index: number; job: Job };
  stint: Stint;
  /** Two by its shape and two by its job, once a day with it has been looked up. */
  hashes?: number[];
}

export type DayOutcome = Omit<Dispatch, 'teams'> | Refusal;

/** Dispatches days for the solvers, and remembers the outcomes by their content. */
export class DayDispatcher {
  /** False if the rows of capacity say all that there is to say about a day. */
  readonly isNeeded: boolean;
  /** True if no day that fails can be mended by adding a visit to it. */
  readonly isMonotone: boolean;
  readonly quick: Dispatcher;
  readonly thorough: Dispatcher;
  /** Without the demands that a longer trip may meet, so that a visit that it refuses alone can never be made. */
  readonly lenient: Dispatcher;
  readonly fleet: FleetPlanner;
  private readonly today: number;
  private known = new Map<Prices, Map<number, DayOutcome>>();
  private knownCount = 0;

  constructor(
    plan: WorkPlan,
    private readonly addWork: (work: number) => void,
  ) {
    const demands = demandsOf(plan);
    const steady = demands.filter(({ isExactOn }) => !isExactOn);
    this.isNeeded =
      plan.vessels.length > 0 ||
      ((plan.maxJobsPerDay > 1 || plan.crewByHour !== undefined) && demands.length > 0);
    this.quick = new Dispatcher(plan, demands, SEARCH_STEPS);
    this.thorough = new Dispatcher(plan, demands);
    this.lenient = new Dispatcher(plan, steady);
    this.fleet = new FleetPlanner(plan, this.lenient);
    this.isMonotone =
      steady.length === demands.length &&
      !this.quick.mayOverlap &&
      (plan.maxJobsPerDay === 1 || plan.vessels.length === 0);
    this.today = plan.exactNowHour === undefined ? -Infinity : todayOf(plan);
  }

  /** @param isThorough Whether to try as hard as the plain check does. */
  outcomeOf(
    day: number,
    bookings: readonly Booking[],
    { prices, busyUntil, allotment }: DayTerms,
    isThorough: boolean,
  ): DayOutcome {
    const dispatcher = isThorough ? this.thorough : this.quick;
    if (this.knownCount > MAX_DAYS_KEPT) [this.known, this.knownCount] = [new Map(), 0];
    let known = this.known.get(prices);
    if (!known) this.known.set(prices, (known = new Map()));
    let [salt, isAllotted] = [2 * day + Number(isThorough), false];
    for (const { owner } of allotment ? bookings : []) {
      const carriers = allotment?.carriers.get(owner.job.id);
      if (carriers === undefined) continue;
      salt = (salt + mix(mix(owner.index, 0x2c1b3c6d) ^ carriers, 0x297a2d39)) | 0;
      isAllotted = true;
    }
    // Who was expected to sail matters only for a trip that may have left.
    const anywhere = day > this.today + 1 && !isAllotted ? keyOf(bookings, salt, true) : NaN;
    const isKnownAnywhere = known.has(anywhere);
    const here = isKnownAnywhere ? anywhere : keyOf(bookings, salt, false);
    this.addWork(0.3 + 0.04 * bookings.length);
    const remembered = busyUntil ? undefined : known.get(here);
    if (remembered) return remembered;

    const stepsBefore = dispatcher.steps;
    const visits: Visit[] = [];
    for (const { owner, stint } of bookings) {
      for (const time of stint.visits) {
        if (time.day !== day) continue;
        time.carriers ??= dispatcher.carriersOf(visitOf(owner.job, time));
        const visit = visitOf(owner.job, time);
        visits.push(isAllotted ? allotted(visit, time.carriers, allotment) : visit);
      }
    }
    const found = dispatcher.dispatch(day, visits, prices, busyUntil);
    const crowding = Math.max(1, visits.length / CROWDED_VISITS);
    this.addWork(3 + WORK_PER_STEP * crowding * (dispatcher.steps - stepsBefore));
    const outcome =
      typeof found === 'string'
        ? found
        : {
            vessels: found.vessels,
            isCheapest: found.isCheapest,
            holdsAnywhere: found.holdsAnywhere,
            arrivalHours: found.arrivalHours,
          };
    if (busyUntil) return outcome;
    known.set(
      typeof found !== 'string' && found.holdsAnywhere && !Number.isNaN(anywhere) ? anywhere : here,
      outcome,
    );
    this.knownCount++;
    return outcome;
  }
}

/** A hash of 53 bits, whatever the order of the bookings; by their shapes alone, or by their jobs. */
function keyOf(bookings: readonly Booking[], salt: number, isByShape: boolean): number {
  let high = mix(salt, 0x2545f491);
  let low = mix(salt, 0x9e3779b1);
  const first = isByShape ? 0 : 2;
  for (const booking of bookings) {
    const hashes = (booking.hashes ??= hashesOf(booking));
    high = (high + hashes[first]) | 0;
    low = (low + hashes[first + 1]) | 0;
  }
  return (high >>> 0) * 2 ** 21 + (low >>> 11);
}

function hashesOf({ owner, stint: { shape, start, end, hours } }: Booking): number[] {
  const highOf = (who: number): number =>
    mix(mix(mix(who, 0x85ebca6b) ^ start, 0xc2b2ae35) ^ hours ^ (end << 15), 0x27d4eb2f);
  const lowOf = (who: number): number =>
    mix(mix(mix(mix(end, 0x165667b1) ^ who, 0x21f0aaad) ^ hours, 0x735a2d97) ^ start, 0x7feb352d);
  return [highOf(~shape.id), lowOf(~shape.id), highOf(owner.index), lowOf(owner.index)];
}

function mix(value: number, multiplier: number): number {
  const once = Math.imul(value ^ (value >>> 16) ^ 0x68e31da4, multiplier);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

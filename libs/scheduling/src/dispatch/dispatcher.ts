import { extended, largest, range, remember, sumOf } from '@lull/foundation';
import { bitsOf, membersOf } from '../bits';
import { shiftOf } from '../jobs/shifts';
import { stayAt } from '../past/records';
import { namesOf, type Job, type Vessel, type WorkPlan } from '../plan';
import { lengthHoursOf } from '../time/calendar';
import { TOLERANCE_HOURS, type Demand, type Passage, type Refusal, type TeamCap } from './demands';
import { fewestPeople } from './fewest';
import { allowsTrip, queueOf, Seating, type Berth, type Queue, type Terms } from './seating';
import { Navigator, type Trip } from './trips';
import { tripsOutOf, type TripOut } from './trips-out';
import { TripUnderWay } from './under-way';
import type { Team, Visit } from './visits';

/** The steps for one choice of vessels. A day of ordinary size is settled long before. */
const MAX_STEPS = 6_000;
/** After giving up on this many choices of vessels, the dearest that is known to work is taken. */
const MAX_CHOICES_GIVEN_UP = 4;
const SHORTEST_DAY_HOURS = 23;

/** A day's teams on their vessels. */
export interface Dispatch {
  /** By vessel; one list for a plan without vessels. */
  teams: readonly (readonly Team[])[];
  /** The vessels that sail, or have sailed, as bits. */
  vessels: number;
  /** False if a cheaper choice of vessels was given up on. */
  isCheapest: boolean;
  /** True if it would be the same with alike visits on any other turbines. */
  holdsAnywhere: boolean;
  /** By vessel, when it is back. Only where one day's trip could run into the next. */
  arrivalHours?: readonly number[];
}

/** By vessel, what using it on a day costs; Infinity bars it. */
export type Prices = readonly number[];

/** Gives one day's visits their teams and the cheapest vessels, under some demands. The order of the visits does not matter. */
export class Dispatcher {
  readonly navigator: Navigator;
  /** Whether one day's trip could run into the next day's. */
  readonly mayOverlap: boolean;
  /** The steps of all its searches so far. */
  steps = 0;
  /** Of all the searches for the day in hand. */
  private holdsAnywhere = true;
  private readonly likenesses: number[];
  private readonly tripsOut: ReadonlyMap<number, readonly TripOut[]>;
  private readonly choices = new WeakMap<Prices, Map<number, number[]>>();
  private readonly termsByDay = new Map<number, Terms>();

  constructor(
    readonly plan: WorkPlan,
    private readonly demands: readonly Demand[],
    private readonly maxSteps = MAX_STEPS,
  ) {
    const { vessels, jobs, closures, maxJobsPerDay } = plan;
    this.navigator = new Navigator(plan, demands);
    this.tripsOut = tripsOutOf(plan);
    const named = new Set([
      ...jobs.map(({ vessel }) => vessel),
      ...closures.flatMap((closure) => closure.vessels),
    ]);
    const keys = vessels.map((vessel) =>
      JSON.stringify({
        ...vessel,
        name: (named.has(vessel.name) || vessel.staysWithJob || vessel.noticeDays > 0) && vessel.name,
        dayRate: 0,
        payment: 0,
        mobilisationCost: 0,
      }),
    );
    const longestRunHours = (vessel: Vessel): number =>
      Math.min(
        this.navigator.longestRunHours(vessel, vessel.seats),
        vessel.maxSailingHours / (maxJobsPerDay > 1 ? 1 : 2),
      ) + vessel.maxWaitHours;
    const mayRunOver = (vessel: Vessel): boolean => {
      const shift = shiftOf(plan, vessel);
      const restHours = Math.max(0, SHORTEST_DAY_HOURS - lengthHoursOf(shift));
      return !vessel.staysOffshore && !shift.includesSailing && 2 * longestRunHours(vessel) > restHours;
    };
    this.mayOverlap = demands.some(({ needsReturn }) => needsReturn) && vessels.some(mayRunOver);
    this.likenesses = keys.map((key, index) => (this.mayOverlap ? index : keys.indexOf(key)));
  }

  /** @param busyUntil By vessel, when it is back from the day before. */
  dispatch(
    day: number,
    visits: readonly Visit[],
    prices: Prices,
    busyUntil?: readonly number[],
  ): Dispatch | Refusal {
    const { vessels } = this.plan;
    if (visits.length === 0 && !this.tripsOut.has(day))
      return { teams: [], vessels: 0, isCheapest: true, holdsAnywhere: true };
    this.holdsAnywhere = !this.mayOverlap && !this.tripsOut.has(day);
    const terms = this.termsOn(day, busyUntil);
    const underWay = this.vesselsOut(day, true);
    const allowed = (bitsOf(prices, (price) => price < Infinity) & ~this.vesselsOut(day)) | underWay;
    const queue = this.queueOf(terms, day, visits, allowed);
    if (queue === 'no') return queue;
    if (vessels.length === 0) return this.seat(terms, queue, 0);

    // Each set of vessels must seat the visits that are bound to it.
    const needs = [...new Set(queue.items.map(({ carriers }) => carriers))].map((carriers) => ({
      carriers,
      seats: terms.needsSeats
        ? this.fewestOf(
            terms,
            queue.items.filter((item) => (item.carriers & ~carriers) === 0).map(({ visit }) => visit),
          )
        : 0,
    }));
    const usable = needs.reduce((bits, { carriers }) => bits | carriers, underWay);
    const isEnough = (choice: number): boolean =>
      needs.every(({ carriers, seats }) => carriers & choice && this.seatsOf(carriers & choice) >= seats);
    if (!isEnough(usable)) return 'no';
    let withAll: Dispatch | Refusal | undefined;
    let givenUp = 0;
    const inPort = this.choicesAmong(usable & ~underWay, prices);
    const choices = this.tripsOut.has(day) ? [0, ...inPort].map((choice) => choice | underWay) : inPort;
    for (const choice of choices) {
      if (!isEnough(choice)) continue;
      const found = choice === usable && withAll ? withAll : this.seat(terms, queue, choice);
      if (typeof found !== 'string')
        return extended(found, { isCheapest: givenUp === 0, holdsAnywhere: this.holdsAnywhere });
      withAll ??= choice === usable ? found : this.seat(terms, queue, usable);
      if (withAll === 'no' || (withAll === 'gave-up' && this.maxSteps < MAX_STEPS)) return withAll;
      if (found === 'gave-up' && ++givenUp >= MAX_CHOICES_GIVEN_UP) break;
    }
    return typeof withAll === 'object'
      ? extended(withAll, { isCheapest: false, holdsAnywhere: false })
      : (withAll ?? 'no');
  }

  /** A day on the vessels and with the teams that the previous schedule gave it, if they still do. */
  asPromised(day: number, visits: readonly Visit[], busyUntil?: readonly number[]): Dispatch | undefined {
    const { plan } = this;
    const promised = plan.past?.promised.filter((trip) => trip.day === day) ?? [];
    if (promised.length === 0 || visits.length === 0) return undefined;
    const terms = this.termsOn(day, busyUntil);
    const records = [...[...terms.underWay.values()].map(({ out }) => out.record), ...promised];
    const choice = bitsOf(plan.vessels, ({ name }) => records.some(({ vessel }) => vessel === name));
    const members = membersOf(choice);
    const berthOf = ({ job, start }: Visit): Berth | undefined => {
      const stay = stayAt(records, namesOf(plan, job), start);
      const deck = members.findIndex((i) => plan.vessels[i].name === stay?.trip.vessel);
      return stay && { deck, team: stay.dropOff.team };
    };
    const queue = this.queueOf(terms, day, visits, choice);
    const found = queue === 'no' ? undefined : this.seatingOf(terms, queue, choice).follow(berthOf);
    return found && extended(this.dispatchOf(terms, day, found, choice), { holdsAnywhere: false });
  }

  /** The vessels, as bits, that have left for a day's shift; or of those, the ones whose trips can still change. */
  vesselsOut(day: number, isUnderWayOnly = false): number {
    return (this.tripsOut.get(day) ?? [])
      .filter(({ vesselIndex, mayChange }) => vesselIndex >= 0 && (mayChange || !isUnderWayOnly))
      .reduce((bits, { vesselIndex }) => bits | (1 << vesselIndex), 0);
  }

  /** The vessels, as bits, that may carry a visit at all. */
  carriersOf(visit: Visit): number {
    const { needsSeats, carries } = this.termsOn(visit.day, undefined);
    return bitsOf(
      this.plan.vessels,
      (vessel) => (!needsSeats || vessel.seats >= visit.job.technicians) && carries(vessel, visit),
    );
  }

  /** The run out on a usual trip: full of teams like a job's, and to the farthest turbine. */
  usualRunHours(vessel: Vessel, { technicians }: Job): number {
    const otherTeamCount = Math.max(0, Math.floor(vessel.seats / Math.max(2, technicians)) - 1);
    return this.navigator.longestRunHours(vessel, 1) + (otherTeamCount * vessel.transferMinutes) / 60;
  }

  /** The vessels, as bits, that could make a visit on a usual trip. */
  usualCarriersOf(visit: Visit): number {
    const { day, start, end, job } = visit;
    const { carries, allowsWithin, allowsExactly } = this.termsOn(day, undefined);
    return bitsOf(this.plan.vessels, (vessel) => {
      if (vessel.seats < job.technicians || !carries(vessel, visit)) return false;
      const runHours = this.usualRunHours(vessel, job);
      const passage = this.navigator.withPortWaits({
        vessel,
        day,
        departureHour: start - runHours,
        arrivalHour: end + runHours,
        sailingHours: 2 * runHours,
      });
      const { openFrom, transferHours } = this.navigator.sailingOf(vessel);
      if ([start - transferHours, end].some((hour) => openFrom(job.turbine, hour) > hour)) return false;
      const teams = [{ visits: [visit], technicians: job.technicians }];
      return allowsWithin(passage, teams) && (allowsExactly?.(passage, teams) ?? true);
    });
  }

  /**
   * The trips of a dispatch, on which no team waits on a turbine if the vessel has the time to spare it that. It gives
   * each team that has no number the lowest that is free.
   */
  tripsOf(day: number, { teams }: Dispatch, busyUntil?: readonly number[]): Trip[] {
    const terms = this.termsOn(day, busyUntil);
    const taken = new Set(
      [...teams, ...terms.tripsOut.map((trip) => trip.teams)].flat().map(({ number }) => number),
    );
    let next = 1;
    for (const team of teams.flat().filter(({ number }) => number === undefined)) {
      while (taken.has(next)) next++;
      team.number = next++;
    }
    return this.plan.vessels.flatMap((vessel, i) => {
      const trip = this.tripOf(terms, vessel, teams[i] ?? [], true);
      if (!trip || trip.hasLeft) return trip ?? [];
      return this.navigator.withoutWaiting(
        trip,
        (kinder) => kinder.arrivalHour <= trip.arrivalHour + TOLERANCE_HOURS && allowsTrip(terms, kinder),
      );
    });
  }

  private tripOf(terms: Terms, vessel: Vessel, teams: readonly Team[], isMoving: boolean): Trip | undefined {
    if (teams.length === 0) return undefined;
    const trip =
      terms.underWay.get(vessel)?.tripOf(teams, (way) => allowsTrip(terms, way)) ??
      this.navigator.tripOf(vessel, teams, isMoving);
    return typeof trip === 'string' ? undefined : trip;
  }

  private fewestOf(terms: Terms, visits: readonly Visit[], amountOf?: TeamCap['amountOf']): number {
    const { vessels, maxJobsPerDay } = this.plan;
    const needsGap = terms.needsMoves && !vessels.some((vessel) => this.navigator.movesAtOnce(vessel));
    return fewestPeople(visits, maxJobsPerDay, needsGap, amountOf);
  }

  /**
   * A day's visits in the order in which they are seated, unless the crew is plainly too few for them.
   *
   * @param allowed The vessels that may be used, as bits.
   */
  private queueOf(terms: Terms, day: number, visits: readonly Visit[], allowed: number): Queue | 'no' {
    const { vessels } = this.plan;
    const carriersOf = (visit: Visit): number =>
      vessels.length === 0 ? -1 : allowed & (visit.carriers ?? this.carriersOf(visit));
    this.steps += 0.3 * visits.length;
    const ownCrews = bitsOf(vessels, ({ shift }) => shift !== undefined);
    const ofCrew = ownCrews === 0 ? visits : visits.filter((visit) => !(carriersOf(visit) & ownCrews));
    if (terms.caps.some((cap) => this.fewestOf(terms, ofCrew, cap.amountOf) > cap.limit)) return 'no';
    return queueOf(terms, day, visits, carriersOf);
  }

  private seatsOf(choice: number): number {
    return this.plan.vessels.reduce((seats, vessel, i) => seats + (choice & (1 << i) ? vessel.seats : 0), 0);
  }

  private seatingOf(terms: Terms, queue: Queue, choice: number): Seating {
    const { vessels } = this.plan;
    const decks = membersOf(choice).map((i) => ({
      vessel: vessels[i],
      bit: 1 << i,
      likeness: this.likenesses[i],
    }));
    return new Seating(terms, queue, decks, this.maxSteps);
  }

  private seat(terms: Terms, queue: Queue, choice: number): Dispatch | Refusal {
    const seating = this.seatingOf(terms, queue, choice);
    const found = seating.search();
    this.steps += seating.steps + 2;
    this.holdsAnywhere &&= seating.holdsAnywhere(found);
    return typeof found === 'string' ? found : this.dispatchOf(terms, queue.day, found, choice);
  }

  /** @param seated The teams of each of the chosen vessels. */
  private dispatchOf(terms: Terms, day: number, seated: Team[][], choice: number): Dispatch {
    const {
      plan: { vessels },
      holdsAnywhere,
    } = this;
    if (vessels.length === 0) return { teams: seated, vessels: 0, isCheapest: true, holdsAnywhere };
    const members = membersOf(choice);
    const teams = vessels.map((_, i) => seated[members.indexOf(i)] ?? []);
    const arrivalOf = (vessel: Vessel, i: number): number =>
      (vessel.staysOffshore ? undefined : this.tripOf(terms, vessel, teams[i], terms.needsMoves))
        ?.arrivalHour ?? -Infinity;
    return {
      teams,
      vessels: bitsOf(vessels, (_, i) => teams[i].length > 0) | this.vesselsOut(day),
      isCheapest: true,
      holdsAnywhere,
      arrivalHours: this.mayOverlap ? vessels.map(arrivalOf) : undefined,
    };
  }

  /** The sets of vessels, the cheapest first. Of vessels that are alike, a set holds the cheapest. */
  private choicesAmong(usable: number, prices: Prices): number[] {
    let known = this.choices.get(prices);
    if (!known) this.choices.set(prices, (known = new Map()));
    return remember(known, usable, () => {
      const all = membersOf(usable);
      const isPreferred = (a: number, b: number): boolean =>
        this.likenesses[a] === this.likenesses[b] &&
        (prices[a] < prices[b] || (prices[a] === prices[b] && a < b));
      const needs = all.map((b) => all.reduce((bits, a) => (isPreferred(a, b) ? bits | (1 << a) : bits), 0));
      return range(1, usable + 1)
        .filter(
          (choice) =>
            (choice & ~usable) === 0 &&
            all.every((i, k) => !(choice & (1 << i)) || (needs[k] & ~choice) === 0),
        )
        .map((choice) => ({
          choice,
          price: sumOf(membersOf(choice), (i) => prices[i]),
          size: membersOf(choice).length,
        }))
        .sort((a, b) => a.price - b.price || a.size - b.size)
        .map(({ choice }) => choice);
    });
  }

  private termsOn(day: number, busyUntil: readonly number[] | undefined): Terms {
    const terms = remember(this.termsByDay, day, (): Terms => {
      const { demands, navigator, plan } = this;
      const exact = demands.filter((demand) => demand.isExactOn?.(day));
      const steady = demands.filter((demand) => demand.allows && !exact.includes(demand));
      const allOf =
        (some: Demand[]) =>
        (passage: Passage, teams: readonly Team[]): boolean =>
          some.every((demand) => demand.allows?.(passage, teams) ?? true);
      const carrying = demands.filter(({ carries }) => carries);
      const tripsOut = this.tripsOut.get(day) ?? [];
      const underWay = tripsOut
        .filter(({ mayChange }) => mayChange)
        .map((out) => new TripUnderWay(plan, navigator, out));
      return {
        tripsOut,
        underWay: new Map(underWay.map((trip) => [trip.vessel, trip])),
        navigator,
        maxJobsPerDay: plan.maxJobsPerDay,
        caps: demands.flatMap((demand) => demand.capsOn?.(day) ?? []),
        needsSeats: demands.some(({ needsSeats }) => needsSeats),
        needsMoves: demands.some(({ needsMoves }) => needsMoves),
        carries: (vessel, visit) => carrying.every((demand) => demand.carries?.(vessel, visit)),
        allowsWithin: allOf(steady),
        allowsExactly: exact.length > 0 ? allOf(exact) : undefined,
        barsTransfers: exact.some(({ barsTransfer }) => barsTransfer),
      };
    });
    if (!busyUntil || largest(busyUntil) === -Infinity) return terms;
    const isBack = ({ vessel, departureHour }: Passage): boolean =>
      departureHour >= busyUntil[this.plan.vessels.indexOf(vessel)] - TOLERANCE_HOURS;
    return {
      ...terms,
      allowsWithin: (passage, teams) => isBack(passage) && terms.allowsWithin(passage, teams),
    };
  }
}

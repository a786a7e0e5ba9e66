import { largest, range, remember, sumOf } from '@lull/foundation';
import { bitsOf, membersOf } from '../bits';
import type { Allotment, Allotments } from '../dispatch/allotments';
import type { Prices } from '../dispatch/dispatcher';
import { isCommitment, type Bill } from '../dispatch/payment';
import type { VisitTime } from '../dispatch/visits';
import { suits, vesselsFor } from '../plan';
import type { Booking, DayOutcome } from './day-dispatcher';
import type { Model, ModelJob, Solution } from './model';
import { visitsOfStints, type Shape, type Stint } from './shape';

const WORK_PER_VISIT_ALLOTTED = 3;

/** Follows which vessels sail on each day of a timetable, and what they cost. Changed days are dispatched on demand. */
export class Sailings {
  /** True once any day has been given up on. */
  hasGivenUp = false;
  /** By hour, the technicians at work. */
  private readonly peopleAt: Int32Array;
  private readonly vesselsOn: Int32Array;
  private readonly arrivalsOn: (readonly number[] | undefined)[] = [];
  private readonly tripCounts: number[];
  private readonly changed: number[] = [];
  private readonly isChanged: Uint8Array;
  private readonly carriers = new Map<Shape, number[]>();
  /** By seats needed, the least that vessels paid by the trip cost. */
  private readonly leastRates: number[];
  private readonly commitments: number;
  private settled: { bookings: readonly Booking[]; outcome: Exclude<DayOutcome, string> }[];
  /** By vessel, for those whose days have not changed since. */
  private readonly bills = new Map<number, Bill>();
  private readonly bookings: readonly (readonly Booking[])[];
  /** The jobs that a vessel might stay with, the stints for which they were last allotted, and what came of that. */
  private readonly toAllot: readonly ModelJob[];
  private allottedFor: readonly (readonly Stint[])[] = [];
  private allotments?: Allotments;
  private allotment?: Allotment;
  private pricesOn = new Map<number, Prices>();

  constructor(
    private readonly model: Model,
    private readonly timetable: { stints: Solution; bookings: readonly (readonly Booking[])[] },
    private readonly isThorough: boolean,
  ) {
    const { vessels, calendar } = model.plan;
    this.bookings = timetable.bookings;
    this.toAllot = model.jobs.filter(({ job }) => model.dispatcher.fleet.allotter.concerns(job));
    this.peopleAt = new Int32Array(calendar.hourCount);
    this.vesselsOn = new Int32Array(calendar.days.length);
    this.settled = calendar.days.map(() => IDLE);
    this.isChanged = new Uint8Array(calendar.days.length);
    this.tripCounts = vessels.map(() => 0);
    this.commitments = bitsOf(vessels, isCommitment);
    this.leastRates = vessels.reduce(
      (least, { seats, dayRate, payment }) =>
        range(0, least.length + seats).map((needed) =>
          Math.min(
            least[needed] ?? Infinity,
            least[Math.max(0, needed - seats)] + (payment === 'per-trip' ? dayRate : 0),
          ),
        ),
      [0],
    );
    for (const day of model.dispatcher.fleet.sailedDays) this.mark(day);
  }

  /** Has each day choose its vessels at the prices of a fleet plan, so that a hired vessel is free while on hire. */
  follow(prices: ReadonlyMap<number, Prices>): void {
    const { payments } = this.model.dispatcher.fleet;
    const open = new Map<Prices, Prices>();
    const days = [...prices].map(([day, ofDay]): [number, Prices] => [
      day,
      remember(open, ofDay, () =>
        ofDay.map((price, i) => (price < Infinity ? price : payments.prices[i] + largest(payments.prices))),
      ),
    ]);
    this.pricesOn = new Map(this.commitments === 0 ? [] : days);
    for (const day of this.pricesOn.keys()) {
      this.settled[day] = IDLE;
      this.mark(day);
    }
  }

  /** Keeps a vessel in port on some days. */
  bar(vessel: number, days: readonly number[]): void {
    const { prices } = this.model.dispatcher.fleet.payments;
    const barred = prices.with(vessel, Infinity);
    for (const day of days) {
      this.pricesOn.set(day, barred);
      this.settled[day] = IDLE;
      this.mark(day);
    }
  }

  /** Notes that a visit of so many people was booked or, if they are negative, taken off. */
  count({ day, start, end }: VisitTime, people: number): void {
    for (let hour = start; hour < end; hour++) this.peopleAt[hour] += people;
    this.mark(day);
  }

  private mark(day: number): void {
    if (this.isChanged[day]) return;
    this.isChanged[day] = 1;
    this.changed.push(day);
  }

  /** Dispatches the changed days, giving up on none that the plain check would settle. */
  settleThoroughly(): boolean {
    return this.settle(true);
  }

  /** Dispatches the changed days. False at the first that fails, which stays changed. */
  settle(isThorough = this.isThorough): boolean {
    if (this.toAllot.length === 0) return this.settleDays(isThorough);
    // The first allotment nearly always does, so the others are looked for only when it fails.
    for (const isFirstOnly of [true, false]) {
      const { found, isAll } = this.allotmentsNow(isFirstOnly);
      for (const allotment of found.slice(isFirstOnly ? 0 : 1)) {
        this.allot(allotment);
        if (this.settleDays(isThorough)) return true;
        const failing = this.bookings[this.changed[this.changed.length - 1]];
        if (!failing.some(({ owner }) => allotment.carriers.has(owner.job.id))) return false;
      }
      if (isAll) return false;
    }
    this.hasGivenUp = true;
    return false;
  }

  private allotmentsNow(isFirstOnly: boolean): Allotments {
    const stints = this.toAllot.map(({ index }) => this.timetable.stints[index]);
    const isAsBefore = stints.every((some, i) => some === this.allottedFor[i]);
    if (this.allotments && isAsBefore && isFirstOnly) return this.allotments;
    const visits = this.toAllot.flatMap(({ job }, i) => visitsOfStints(job, stints[i]));
    const allotments = this.model.dispatcher.fleet.allotter.allotmentsFor(
      visits,
      isFirstOnly ? 1 : undefined,
    );
    this.model.work += WORK_PER_VISIT_ALLOTTED * visits.length * Math.max(1, allotments.found.length);
    if (isFirstOnly) [this.allottedFor, this.allotments] = [stints, allotments];
    return allotments;
  }

  /** Takes up an allotment. The days of each job whose vessels it changes are dispatched anew. */
  private allot(allotment: Allotment): void {
    if (allotment === this.allotment) return;
    for (const { job, index } of this.toAllot) {
      if (allotment.carriers.get(job.id) === this.allotment?.carriers.get(job.id)) continue;
      for (const { day } of this.timetable.stints[index].flatMap(({ visits }) => visits)) {
        this.settled[day] = UNSETTLED;
        this.mark(day);
      }
    }
    this.allotment = allotment;
    this.bills.clear();
  }

  private settleDays(isThorough: boolean): boolean {
    const { changed, bookings } = this;
    const { dispatcher } = this.model;
    while (changed.length > 0) {
      if (dispatcher.quick.mayOverlap) changed.sort((a, b) => b - a);
      const day = changed[changed.length - 1];
      const prices = this.pricesOn.get(day) ?? dispatcher.fleet.payments.prices;
      const outcome = this.isAsSettled(day)
        ? this.settled[day].outcome
        : dispatcher.outcomeOf(
            day,
            bookings[day],
            { prices, busyUntil: this.arrivalsOn[day - 1], allotment: this.allotment },
            isThorough,
          );
      if (outcome === 'gave-up') this.hasGivenUp = true;
      if (typeof outcome === 'string') {
        if (this.arrivalsOn[day - 1] && this.tripCounts.length > 1) this.hasGivenUp = true;
        return false;
      }
      changed.pop();
      this.isChanged[day] = 0;
      this.note(day, outcome);
      if (outcome !== this.settled[day].outcome || !this.isAsSettled(day))
        this.settled[day] = { bookings: [...bookings[day]], outcome };
    }
    return true;
  }

  /** What the vessels cost, as last settled. */
  get cost(): number {
    const { vessels } = this.model.plan;
    let cost = 0;
    for (let i = 0; i < vessels.length; i++) {
      const tripCount = this.tripCounts[i];
      if (!(this.commitments & (1 << i)))
        cost += vessels[i].payment === 'per-trip' ? tripCount * vessels[i].dayRate : 0;
      else
        cost +=
          this.billOf(i).total -
          (vessels[i].payment === 'charter' ? this.billOf(i).paidDayCount * vessels[i].dayRate : 0);
    }
    return cost;
  }

  /** Forgets the changes that were undone, so that they are not looked at again. */
  tidy(): void {
    const { changed } = this;
    while (changed.length > 0 && this.isAsSettled(changed[changed.length - 1]))
      this.isChanged[changed.pop() as number] = 0;
  }

  /** The least by which settling can change that cost. */
  leastChange(): number {
    let change = 0;
    for (const day of this.changed) {
      if (this.vesselsOn[day] & this.commitments) return -Infinity;
      change += (this.leastRates[this.seatsTaken(day)] ?? Infinity) - this.tripRatesOn(day);
    }
    return change;
  }

  /** About what a stint would add to that cost. */
  estimateFor(task: ModelJob, stint: Stint): number {
    const { vessels } = this.model.plan;
    const carriers = remember(this.carriers, task.shape, () =>
      vesselsFor(this.model.plan, task.job).map((vessel) => vessels.indexOf(vessel)),
    );
    let cost = 0;
    for (let v = 0; v < stint.visits.length; v++) {
      const { day, start, end } = stint.visits[v];
      if (v > 0 && stint.visits[v - 1].day === day) continue;
      let [freeSeats, least] = [-this.seatsTaken(day, start, end), Infinity];
      let isOut = false;
      for (let i = 0; i < vessels.length; i++)
        if (this.vesselsOn[day] & (1 << i)) freeSeats += vessels[i].seats;
      for (const i of carriers) {
        if (this.vesselsOn[day] & (1 << i)) isOut = true;
        else least = Math.min(least, this.costOfAnotherDay(i, day, v > 0));
      }
      if (!isOut || freeSeats < task.job.technicians) cost += least < Infinity ? least : 0;
    }
    return cost;
  }

  /** The seats that a day's work may take on some vessels, given as bits. */
  seatsTakenOn(day: number, vessels: number): number {
    const { plan } = this.model;
    const mayRide = ({ owner }: Booking): boolean =>
      membersOf(vessels).some((i) => suits(plan.vessels[i], owner.job));
    return sumOf(this.bookings[day].filter(mayRide), ({ owner }) => owner.job.technicians);
  }

  /** The seats that a day's work needs at the least or, with a span, in its busiest hour of that span. */
  private seatsTaken(day: number, from = 0, until = Infinity): number {
    const bookings = this.bookings[day];
    let most = 0;
    if (this.model.plan.maxJobsPerDay === 1) {
      for (const { owner } of bookings) most += owner.job.technicians;
      return most;
    }
    const { shift } = this.model.plan.calendar.days[day];
    const end = Math.min(until, shift[0] + shift.length);
    for (let hour = Math.max(from, shift[0]); hour < end; hour++)
      if (this.peopleAt[hour] > most) most = this.peopleAt[hour];
    return most;
  }

  /** Whether a day marked as changed is back as it was, as after a move that was undone. */
  private isAsSettled(day: number): boolean {
    const [now, then] = [this.bookings[day], this.settled[day].bookings];
    // A trip that has left sails on with no work to come, so its day is never idle.
    if (this.settled[day] === IDLE && this.model.dispatcher.fleet.sailedDays.includes(day)) return false;
    if (
      this.settled[day] === UNSETTLED ||
      now.length !== then.length ||
      this.model.dispatcher.quick.mayOverlap
    )
      return false;
    search: for (const { owner, stint } of now) {
      for (const other of then) if (other.stint === stint && other.owner === owner) continue search;
      return false;
    }
    return true;
  }

  /** @param followsOn Whether the same job has the vessel on the day before. */
  private costOfAnotherDay(index: number, day: number, followsOn: boolean): number {
    const { payment, dayRate } = this.model.plan.vessels[index];
    if (!(this.commitments & (1 << index))) return payment === 'charter' ? 0 : dayRate;
    const cost = this.model.dispatcher.fleet.payments.costOfAnotherDay(index, this.billOf(index), day);
    return followsOn ? Math.min(cost, payment === 'charter' ? 0 : dayRate) : cost;
  }

  private billOf(index: number): Bill {
    return remember(this.bills, index, () => {
      const days: number[] = [];
      for (let day = 0; day < this.vesselsOn.length; day++)
        if (this.vesselsOn[day] & (1 << index)) days.push(day);
      return this.model.dispatcher.fleet.payments.billOf(index, days, this.allotment?.heldDays[index]);
    });
  }

  private tripRatesOn(day: number): number {
    const { vessels } = this.model.plan;
    let rates = 0;
    for (let i = 0; i < vessels.length; i++)
      if (this.vesselsOn[day] & (1 << i) && vessels[i].payment === 'per-trip') rates += vessels[i].dayRate;
    return rates;
  }

  private note(day: number, { vessels, arrivalHours }: Exclude<DayOutcome, string>): void {
    if (vessels !== this.vesselsOn[day]) {
      for (const i of membersOf(vessels ^ this.vesselsOn[day])) {
        this.tripCounts[i] += vessels & (1 << i) ? 1 : -1;
        this.bills.delete(i);
      }
      this.vesselsOn[day] = vessels;
    }
    if (!this.model.dispatcher.quick.mayOverlap) return;
    if (arrivalHours?.join() !== this.arrivalsOn[day]?.join() && this.bookings[day + 1]?.length)
      this.mark(day + 1);
    this.arrivalsOn[day] = arrivalHours;
  }
}

const IDLE = { bookings: [], outcome: { vessels: 0, isCheapest: true, holdsAnywhere: true } };
/** For a day that must be dispatched anew, even if it has no work. */
const UNSETTLED = { ...IDLE };

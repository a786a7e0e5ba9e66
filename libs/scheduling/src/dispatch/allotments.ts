import { groupBy, remember, smallest } from '@lull/foundation';
import { bitsOf, membersOf } from '../bits';
import { namesOf, suits, type Job, type WorkPlan } from '../plan';
import type { Span } from '../time/spans';
import { TOLERANCE_HOURS } from './demands';
import type { Dispatcher } from './dispatcher';
import type { Payments } from './payment';
import { visitOf, type Visit } from './visits';

/** The most allotments that are compared, and the most steps in which they are looked for. */
const MAX_ALLOTMENTS = 16;
const MAX_STEPS = 500;
const MAX_VISITS_KEPT = 50_000;

/** One way to share out the vessels that stay with their job. */
export interface Allotment {
  /** By job id, the vessels that may carry it, as bits: the one that stays with it, or all those that do not stay. */
  carriers: ReadonlyMap<number, number>;
  /** By vessel, the runs of days for which jobs hold it. */
  heldDays: readonly (readonly Span[])[];
}

export interface Allotments {
  /** The likeliest to be cheapest first. */
  found: Allotment[];
  /** False if there may be others. */
  isAll: boolean;
  /** If none was found, the first visit of the job at which the longest try failed. */
  stuck?: Visit;
}

/** A job's coming work, from its first hour to its last. */
interface Claim extends Span {
  visits: readonly Visit[];
  days: Span;
  /** The carriers, as bits, that could each do all of it if there were no other work. */
  options: number[];
}

/** The same visit, on the carriers that an allotment gives its job. */
export function allotted(visit: Visit, carriers: number, allotment: Allotment | undefined): Visit {
  return visitOf(visit.job, { ...visit, carriers: carriers & (allotment?.carriers.get(visit.job.id) ?? -1) });
}

/** Gives jobs the vessels that stay with them. Such a vessel has one job at a time, and such a job one vessel. */
export class Allotter {
  /** The vessels that stay with their job, as bits. */
  private readonly staying: number;
  /** By job id, the vessel that is still with it from work that is past. */
  private readonly attending = new Map<number, number>();
  private readonly canCarryAlone = new Map<string, boolean>();

  constructor(
    private readonly plan: WorkPlan,
    private readonly dispatcher: Dispatcher,
    private readonly payments: Payments,
  ) {
    const { vessels, jobs, past } = plan;
    this.staying = bitsOf(vessels, ({ staysWithJob }) => staysWithJob);
    for (const index of membersOf(this.staying)) {
      const trip = past?.trips.findLast(({ vessel }) => vessel === vessels[index].name);
      const isAttended = (job: Job): boolean => {
        const { campaign, turbine } = namesOf(plan, job);
        const isOnTrip = trip?.calls.some((call) => call.campaign === campaign && call.turbine === turbine);
        return Boolean(isOnTrip && job.begun?.hoursLeft && !job.begun.hasPaused);
      };
      const job = jobs.find(isAttended);
      if (job) this.attending.set(job.id, index);
    }
  }

  /** Whether a vessel that stays could carry a job. */
  concerns(job: Job): boolean {
    return (
      this.staying !== 0 && this.plan.vessels.some((vessel) => vessel.staysWithJob && suits(vessel, job))
    );
  }

  /** @param visits All the coming visits of the jobs that it concerns. */
  allotmentsFor(visits: readonly Visit[], most = MAX_ALLOTMENTS): Allotments {
    const byJob = groupBy(
      visits.toSorted((a, b) => a.start - b.start || a.job.id - b.job.id),
      ({ job }) => job.id,
    );
    const claims = [...byJob.values()]
      .flatMap((ofJob) => this.claimOf(ofJob) ?? [])
      .sort((a, b) => a.start - b.start);
    const held = this.plan.vessels.map((): Claim[] => []);
    const chosen: [number, number][] = [];
    const found: Allotment[] = [];
    let [steps, deepest] = [0, 0];
    const extend = (next: number): boolean => {
      deepest = Math.max(deepest, next);
      if (next === claims.length) {
        if (found.length === most) return false;
        found.push({ carriers: new Map(chosen), heldDays: held.map((some) => some.map(({ days }) => days)) });
        return true;
      }
      const claim = claims[next];
      return this.freeOptionsFor(claim, held).every((carriers) => {
        if (++steps > MAX_STEPS + claims.length) return false;
        const holder = carriers & this.staying ? held[membersOf(carriers)[0]] : [];
        holder.push(claim);
        chosen.push([claim.visits[0].job.id, carriers]);
        const goesOn = extend(next + 1);
        chosen.pop();
        holder.pop();
        return goesOn;
      });
    };
    const isAll = extend(0);
    return { found, isAll, stuck: found.length === 0 ? claims[deepest].visits[0] : undefined };
  }

  /** Undefined for a job with a day that no vessel can make. That breaks other rules, which say so. */
  private claimOf(visits: readonly Visit[]): Claim | undefined {
    const [first, last] = [visits[0], visits[visits.length - 1]];
    const days = [...groupBy(visits, ({ day }) => day).values()];
    const everyVessel = bitsOf(this.plan.vessels, (vessel) => suits(vessel, first.job));
    const canDo = (carriers: number): boolean =>
      carriers !== 0 && days.every((ofDay) => this.canCarry(carriers, ofDay));
    const attendant = this.attending.get(first.job.id);
    if (attendant !== undefined && canDo(1 << attendant)) {
      const fromToday = { start: Math.min(first.day, this.payments.today), end: last.day + 1 };
      return {
        start: this.plan.nowHour - 1,
        end: last.end,
        visits,
        days: fromToday,
        options: [1 << attendant],
      };
    }
    const alone = membersOf(everyVessel & this.staying).map((index) => 1 << index);
    const options = [...alone, everyVessel & ~this.staying].filter(canDo);
    if (options.length === 0 && !canDo(everyVessel)) return undefined;
    return {
      start: first.start,
      end: last.end,
      visits,
      days: { start: first.day, end: last.day + 1 },
      options,
    };
  }

  private canCarry(carriers: number, visits: readonly Visit[]): boolean {
    const { dispatcher, canCarryAlone } = this;
    const times = visits.map(({ start, end, scenarios, spareMembers }) => [
      start,
      end,
      scenarios,
      spareMembers,
    ]);
    if (canCarryAlone.size > MAX_VISITS_KEPT) canCarryAlone.clear();
    return remember(canCarryAlone, `${carriers} ${visits[0].job.id} ${times.join()}`, () => {
      const bound = visits.map((visit) =>
        visitOf(visit.job, { ...visit, carriers: carriers & dispatcher.carriersOf(visit) }),
      );
      return dispatcher.dispatch(visits[0].day, bound, this.payments.prices) !== 'no';
    });
  }

  /** A claim's options whose vessels can be with it in time, the cheapest first. */
  private freeOptionsFor(claim: Claim, held: readonly (readonly Claim[])[]): number[] {
    const { plan, payments, dispatcher } = this;
    const { turbine } = claim.visits[0].job;
    const isFree = (index: number): boolean => {
      const before = held[index].at(-1);
      if (!before) return true;
      const from = before.visits[0].job.turbine;
      const { hoursBetween, transferHours } = dispatcher.navigator.sailingOf(plan.vessels[index]);
      const moveHours = from === turbine ? 0 : hoursBetween(from, turbine) + 2 * transferHours;
      return before.end + moveHours <= claim.start + TOLERANCE_HOURS;
    };
    const free = claim.options.filter((carriers) => membersOf(carriers & this.staying).every(isFree));
    if (free.length < 2) return free;
    const billOf = (index: number, claims: readonly Claim[]): number =>
      payments.billOf(
        index,
        [...new Set(claims.flatMap(({ visits }) => visits.map(({ day }) => day)))],
        claims.map(({ days }) => days),
      ).total;
    const addedCostOf = (carriers: number): number =>
      smallest(
        membersOf(carriers).map(
          (index) => billOf(index, [...held[index], claim]) - billOf(index, held[index]),
        ),
      );
    return free
      .map((carriers) => ({ carriers, cost: addedCostOf(carriers) }))
      .sort((a, b) => a.cost - b.cost)
      .map(({ carriers }) => carriers);
  }
}

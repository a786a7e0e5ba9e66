import { remember, sumOf } from '@lull/foundation';
import { membersOf } from '../bits';
import { allotted } from '../dispatch/allotments';
import { Dispatcher, type Dispatch } from '../dispatch/dispatcher';
import { busyUntilOn, FleetPlanner, type DispatchOn, type FleetPlan } from '../dispatch/fleet-plan';
import type { Bill } from '../dispatch/payment';
import type { Trip } from '../dispatch/trips';
import { visitsByDay, type Team, type Visit } from '../dispatch/visits';
import type { PlacedJob, WorkPlan } from '../plan';
import { demandsOf, RULES } from './index';
import { violation, type NamedDemand, type Violation } from './rule';
import { TRIP_UNDER_WAY } from './trip-under-way';
import { mustOverlap } from './vessel-overlap';

/** A schedule held against every rule, with the teams and trips that show its days to be possible. */
export interface Checked {
  violations: Violation[];
  /** By the day on which their shift starts. */
  teams: Map<number, Team[]>;
  trips: Trip[];
  bills: Bill[];
  /** The days for which teams and vessels were neither found nor shown not to exist. */
  unsettledDays: number[];
}

/**
 * The plain check of a schedule, which the solvers' results go through too. A day keeps the vessels and teams of the
 * previous schedule where they still do, and cost no more than the cheapest.
 *
 * @param keepsSheets Keeps them whatever they cost, as is right for a schedule that is only being scored.
 */
export function checkSchedule(plan: WorkPlan, schedule: readonly PlacedJob[], keepsSheets = false): Checked {
  return new Checker(plan).check(schedule, keepsSheets);
}

/** A schedule's coming visits, and what dispatching made of each day. */
interface Dispatched extends FleetPlan {
  visits: Map<number, Visit[]>;
  toAllot: Visit[];
}

/** The plain check, for any number of schedules of one plan. */
export class Checker {
  private readonly demands: NamedDemand[];
  private readonly dispatcher: Dispatcher;
  private readonly fleet: FleetPlanner;
  /** Those that hold to only some of the demands, by the places of these in the list. */
  private readonly lenient = new Map<string, Dispatcher>();

  constructor(readonly plan: WorkPlan) {
    this.demands = demandsOf(plan);
    this.dispatcher = new Dispatcher(plan, this.demands);
    this.fleet = new FleetPlanner(plan, this.dispatcher);
  }

  check(schedule: readonly PlacedJob[], keepsSheets: boolean): Checked {
    const { plan, dispatcher } = this;
    const dispatched = this.dispatched(schedule, keepsSheets ? 'always' : 'if-as-cheap');
    const { days, prices, bills } = dispatched;
    const violations = RULES.flatMap((rule) => rule.check?.(plan, schedule) ?? []);
    const checked: Checked = { violations, teams: new Map(), trips: [], bills, unsettledDays: [] };
    for (const [day, found] of days) {
      // Whatever is wrong with a day's work, the teams that are out are fetched.
      const sailed = typeof found === 'object' ? found : dispatcher.dispatch(day, [], prices.get(day) ?? []);
      if (typeof sailed === 'object')
        checked.trips.push(...dispatcher.tripsOf(day, sailed, busyUntilOn(days, day)));
      if (typeof found === 'object') {
        checked.teams.set(day, found.teams.flat());
        continue;
      }
      const blamed = this.blameFor(day, dispatched);
      if (blamed) violations.push(...blamed);
      else checked.unsettledDays.push(day);
    }
    return { ...checked, violations: violations.filter(isNewFault()) };
  }

  /** The violations that `check` gives, in its order. Each is worked out only once it is asked for. */
  *violationsOf(schedule: readonly PlacedJob[]): Generator<Violation> {
    const isNew = isNewFault();
    for (const rule of RULES) yield* rule.check?.(this.plan, schedule).filter(isNew) ?? [];
    const dispatched = this.dispatched(schedule, 'if-needed');
    for (const [day, found] of dispatched.days)
      if (typeof found === 'string') yield* this.blameFor(day, dispatched)?.filter(isNew) ?? [];
  }

  /** @param keeps When a day keeps the vessels and teams of the previous schedule, provided that they still do. */
  private dispatched(
    schedule: readonly PlacedJob[],
    keeps: 'always' | 'if-as-cheap' | 'if-needed',
  ): Dispatched {
    const { plan, dispatcher, fleet } = this;
    const visits = visitsByDay(plan, schedule);
    const dispatchOn: DispatchOn = (day, { prices, busyUntil, allotment }) => {
      const dayVisits = (visits.get(day) ?? []).map((visit) =>
        allotment ? allotted(visit, dispatcher.carriersOf(visit), allotment) : visit,
      );
      const asPromised = () => dispatcher.asPromised(day, dayVisits, busyUntil);
      const afresh = () => dispatcher.dispatch(day, dayVisits, prices, busyUntil);
      if (keeps === 'always') return asPromised() ?? afresh();
      // Where days bear on each other, only the search's own choice is known to leave the next day possible.
      if (dispatcher.mayOverlap) return afresh();
      const found = afresh();
      if (keeps === 'if-needed' && typeof found === 'object') return found;
      const promised = asPromised();
      const priceOf = ({ vessels }: Dispatch): number => sumOf(membersOf(vessels), (i) => prices[i]);
      const foundPrice = typeof found === 'string' ? Number.MAX_VALUE : priceOf(found);
      return promised && priceOf(promised) <= foundPrice ? promised : found;
    };
    const toAllot = [...visits.values()].flat().filter(({ job }) => fleet.allotter.concerns(job));
    return { visits, toAllot, ...fleet.planFor([...visits.keys()], dispatchOn, toAllot) };
  }

  /** Why a day could not be dispatched; undefined if no demand is shown to fail. */
  private blameFor(day: number, { days, prices, visits, toAllot }: Dispatched): Violation[] | undefined {
    const { plan, demands } = this;
    const [ofDay, busyUntil, isRefused] = [
      visits.get(day) ?? [],
      busyUntilOn(days, day),
      days.get(day) === 'no',
    ];
    const broken = this.brokenDemands(ofDay, prices.get(day) ?? []);
    const isOnlyWay = plan.vessels.length === 1 && plan.maxJobsPerDay === 1 && isRefused;
    if (
      broken.length === 0 &&
      busyUntil &&
      (isOnlyWay || mustOverlap(plan, visits.get(day - 1) ?? [], ofDay))
    )
      broken.push(...demands.filter(({ needsReturn }) => needsReturn));
    if (broken.length === 0 && isRefused && !busyUntil && toAllot.some((visit) => visit.day === day))
      broken.push(...demands.filter(({ needsStays }) => needsStays));
    return broken.length === 0 ? undefined : broken.flatMap((demand) => blame(plan, demand, ofDay));
  }

  /** The demands that a day is shown to fail on, each on top of those before it that it can meet. */
  private brokenDemands(visits: readonly Visit[], prices: readonly number[]): NamedDemand[] {
    const { plan, demands } = this;
    const met: NamedDemand[] = [];
    const broken: NamedDemand[] = [];
    for (const demand of demands) {
      const tried = [...met, demand];
      const key = tried.map((one) => demands.indexOf(one)).join();
      const dispatcher = remember(this.lenient, key, () => new Dispatcher(plan, tried));
      const isBroken = dispatcher.dispatch(visits[0].day, visits, prices) === 'no';
      // The trips that have left are facts, so the other demands cannot be tried without them.
      if (isBroken && demand.rule === TRIP_UNDER_WAY) return [demand];
      (isBroken ? broken : met).push(demand);
    }
    return broken;
  }
}

/** A filter that lets each fault through once. Days on which the crew is too few name each job once. */
function isNewFault(): (violation: Violation) => boolean {
  const named = new Set<string>();
  return ({ rule, campaign, turbine, hour }) => {
    const key = JSON.stringify([
      rule,
      campaign,
      turbine,
      rule === 'technicians' || rule === 'skills' ? 0 : hour,
    ]);
    return !named.has(key) && Boolean(named.add(key));
  };
}

function blame(plan: WorkPlan, demand: NamedDemand, visits: readonly Visit[]): Violation[] {
  const message = demand.describe(visits, plan.calendar.days[visits[0].day].date);
  return visits
    .filter((visit) => demand.isAtFault?.(visit) ?? true)
    .map(({ job, start }) => violation(plan, job, demand.rule, message, start));
}

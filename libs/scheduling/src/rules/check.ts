import { sumOf } from '@lull/foundation';
import { membersOf } from '../bits';
import { allotted } from '../dispatch/allotments';
import { Dispatcher, type Dispatch } from '../dispatch/dispatcher';
import { FleetPlanner, type DispatchOn } from '../dispatch/fleet-plan';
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
  const demands = demandsOf(plan);
  const dispatcher = new Dispatcher(plan, demands);
  const visits = visitsByDay(plan, schedule);
  const dispatchOn: DispatchOn = (day, { prices: dayPrices, busyUntil, allotment }) => {
    const dayVisits = (visits.get(day) ?? []).map((visit) =>
      allotment ? allotted(visit, dispatcher.carriersOf(visit), allotment) : visit,
    );
    // Where days bear on each other, only the search's own choice is known to leave the next day possible.
    const mayKeep = keepsSheets || !dispatcher.mayOverlap;
    const promised = mayKeep ? dispatcher.asPromised(day, dayVisits, busyUntil) : undefined;
    if (promised && keepsSheets) return promised;
    const found = dispatcher.dispatch(day, dayVisits, dayPrices, busyUntil);
    const priceOf = ({ vessels }: Dispatch): number => sumOf(membersOf(vessels), (i) => dayPrices[i]);
    const foundPrice = typeof found === 'string' ? Number.MAX_VALUE : priceOf(found);
    return promised && priceOf(promised) <= foundPrice ? promised : found;
  };
  const fleet = new FleetPlanner(plan, dispatcher);
  const toAllot = [...visits.values()].flat().filter(({ job }) => fleet.allotter.concerns(job));
  const { days, prices, bills } = fleet.planFor([...visits.keys()], dispatchOn, toAllot);
  const checked: Checked = {
    violations: RULES.flatMap((rule) => rule.check?.(plan, schedule) ?? []),
    teams: new Map(),
    trips: [],
    bills,
    unsettledDays: [],
  };
  for (const [day, found] of days) {
    const before = days.get(day - 1);
    const busyUntil = typeof before === 'object' ? before.arrivalHours : undefined;
    // Whatever is wrong with a day's work, the teams that are out are fetched.
    const sailed = typeof found === 'object' ? found : dispatcher.dispatch(day, [], prices.get(day) ?? []);
    if (typeof sailed === 'object') checked.trips.push(...dispatcher.tripsOf(day, sailed, busyUntil));
    if (typeof found === 'object') {
      checked.teams.set(day, found.teams.flat());
      continue;
    }
    const own = visits.get(day) ?? [];
    const broken = brokenDemands(plan, demands, own, prices.get(day) ?? []);
    const isOnlyWay = plan.vessels.length === 1 && plan.maxJobsPerDay === 1 && found === 'no';
    if (broken.length === 0 && busyUntil && (isOnlyWay || mustOverlap(plan, visits.get(day - 1) ?? [], own)))
      broken.push(...demands.filter(({ needsReturn }) => needsReturn));
    if (broken.length === 0 && found === 'no' && !busyUntil && toAllot.some((visit) => visit.day === day))
      broken.push(...demands.filter(({ needsStays }) => needsStays));
    if (broken.length === 0) checked.unsettledDays.push(day);
    checked.violations.push(...broken.flatMap((demand) => blame(plan, demand, own)));
  }
  // Days on which the crew is too few name each job once.
  const named = new Set<string>();
  checked.violations = checked.violations.filter(({ rule, campaign, turbine, hour }) => {
    const key = JSON.stringify([
      rule,
      campaign,
      turbine,
      rule === 'technicians' || rule === 'skills' ? 0 : hour,
    ]);
    return !named.has(key) && named.add(key);
  });
  return checked;
}

/** The demands that a day is shown to fail on, each on top of those before it that it can meet. */
function brokenDemands(
  plan: WorkPlan,
  demands: readonly NamedDemand[],
  visits: readonly Visit[],
  prices: readonly number[],
): NamedDemand[] {
  const met: NamedDemand[] = [];
  const broken: NamedDemand[] = [];
  for (const demand of demands) {
    const isBroken = new Dispatcher(plan, [...met, demand]).dispatch(visits[0].day, visits, prices) === 'no';
    // The trips that have left are facts, so the other demands cannot be tried without them.
    if (isBroken && demand.rule === TRIP_UNDER_WAY) return [demand];
    (isBroken ? broken : met).push(demand);
  }
  return broken;
}

function blame(plan: WorkPlan, demand: NamedDemand, visits: readonly Visit[]): Violation[] {
  const message = demand.describe(visits, plan.calendar.days[visits[0].day].date);
  return visits
    .filter((visit) => demand.isAtFault?.(visit) ?? true)
    .map(({ job, start }) => violation(plan, job, demand.rule, message, start));
}

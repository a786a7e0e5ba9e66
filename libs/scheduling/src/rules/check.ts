import { Dispatcher } from '../dispatch/dispatcher';
import { FleetPlanner } from '../dispatch/fleet-plan';
import type { Bill } from '../dispatch/payment';
import type { Trip } from '../dispatch/trips';
import { visitsByDay, type Team, type Visit } from '../dispatch/visits';
import { workOfGiven, type GivenStart } from '../jobs/given';
import type { Job, PlacedJob, WorkPlan } from '../plan';
import { demandsOf, RULES } from './index';
import { violation, type NamedDemand, type Violation } from './rule';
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

/** The plain check of a schedule, which the solvers' results go through too. */
export function checkSchedule(plan: WorkPlan, schedule: readonly PlacedJob[]): Checked {
  const demands = demandsOf(plan);
  const dispatcher = new Dispatcher(plan, demands);
  const visits = visitsByDay(plan, schedule);
  const { days, prices, bills } = new FleetPlanner(plan, dispatcher.mayOverlap).planFor(
    [...visits.keys()],
    (day, own, busyUntil) => dispatcher.dispatch(visits.get(day) ?? [], own, busyUntil),
  );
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
    if (typeof found === 'object') {
      checked.teams.set(day, found.teams.flat());
      checked.trips.push(...dispatcher.tripsOf(found, busyUntil));
      continue;
    }
    const own = visits.get(day) ?? [];
    const broken = brokenDemands(plan, demands, own, prices.get(day) ?? []);
    const isOnlyWay = plan.vessels.length === 1 && plan.maxJobsPerDay === 1 && found === 'no';
    if (broken.length === 0 && busyUntil && (isOnlyWay || mustOverlap(plan, visits.get(day - 1) ?? [], own)))
      broken.push(...demands.filter(({ needsReturn }) => needsReturn));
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
  return demands.filter((demand) => {
    const isBroken = new Dispatcher(plan, [...met, demand]).dispatch(visits, prices) === 'no';
    if (!isBroken) met.push(demand);
    return isBroken;
  });
}

function blame(plan: WorkPlan, demand: NamedDemand, visits: readonly Visit[]): Violation[] {
  const message = demand.describe(visits, plan.calendar.days[visits[0].day].date);
  return visits
    .filter((visit) => demand.isAtFault?.(visit) ?? true)
    .map(({ job, start }) => violation(plan, job, demand.rule, message, start));
}

/**
 * Places the jobs where a given schedule starts them, and lists what is wrong with it as a list. The first of
 * several starts counts. With best effort, a job that is missing is left out.
 */
export function placeGiven(
  plan: WorkPlan,
  startsOf: (job: Job) => readonly GivenStart[],
): { schedule: PlacedJob[]; violations: Violation[] } {
  const schedule: PlacedJob[] = [];
  const violations: Violation[] = [];
  for (const job of plan.jobs) {
    const object = (rule: string, message: string): number =>
      violations.push(violation(plan, job, rule, message));
    const starts = startsOf(job);
    if (starts.length > 1)
      object('duplicate-job', `it is given ${starts.length} times; only the first is scored`);
    if (starts.length === 0) {
      if (plan.bestEffort && !job.begun) schedule.push({ job, work: [] });
      else object('missing-job', 'it is not in the schedule');
      continue;
    }
    const work = workOfGiven(plan, job, starts[0]);
    const start = plan.calendar.format(starts[0].hour);
    if (work === undefined)
      object('start-window', `it starts at ${start}, too far from its window to be scored`);
    else schedule.push({ job, work });
    if (work !== undefined && work[0] !== starts[0].hour) {
      const needed = job.length.unit === 'days' ? 'the start of a shift' : 'a whole hour of a shift';
      object(
        'shift',
        `it starts at ${start}, which is not ${needed}; it is scored from ${plan.calendar.format(work[0])}`,
      );
    }
  }
  return { schedule, violations };
}

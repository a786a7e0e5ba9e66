/**
 * The teams, trips and vessel costs of a small site, by trying every forming of teams, every vessel for each and every
 * order of calls. It is written from the manual, and shares no code with the solvers.
 */
import { range } from '@lull/foundation';
import {
  LIGHT_HOURS,
  PORT_X_M,
  SHIFT_START,
  SPACING_M,
  TRANSFER_MINUTES,
  type SiteJob,
  type SiteProblem,
  type SiteVessel,
} from './site-problems';

export const total = (values: number[]) => values.reduce((a, b) => a + b, 0);
export const dayOf = (hour: number) => 1 + Math.floor(hour / 24);
const TRANSFER_HOURS = TRANSFER_MINUTES / 60;
const EPSILON = 1e-9;

const ordersOf = <T>(items: T[]): T[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, i) => ordersOf(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
const hoursTouched = (from: number, until: number) =>
  range(Math.floor(from + EPSILON), Math.ceil(until - EPSILON));

export interface Visit {
  job: SiteJob;
  start: number;
  end: number;
}

/** A call between the run out and the run home. A drop-off that follows a pick-up names it in `after`. */
interface Call {
  turbine: number;
  ready: number;
  due: number;
  after?: Call;
}

export const techniciansAt = ({ crewChanges, technicians }: SiteProblem, hour: number) =>
  crewChanges.findLast((change) => change.hour === hour)?.technicians ?? technicians[dayOf(hour) - 1];

/** Whether a vessel may not work or transfer at a turbine in an hour. */
export const isTurbineClosed = (
  { closures }: SiteProblem,
  { name }: SiteVessel,
  turbine: number,
  hour: number,
) =>
  closures.some(
    (closure) =>
      !closure.port &&
      closure.hour === hour &&
      (closure.vessel ?? name) === name &&
      (closure.turbine ?? turbine) === turbine,
  );

export const mayBeAtSea = ({ hours, closures }: SiteProblem, vessel: SiteVessel, hour: number) =>
  (hours[hour]?.wave ?? Infinity) <= vessel.maxWaveM &&
  (!vessel.needsDaylight || (hour % 24 >= LIGHT_HOURS.from && hour % 24 < LIGHT_HOURS.until)) &&
  !closures.some(
    (closure) => closure.vessel === vessel.name && closure.turbine === undefined && closure.hour === hour,
  );

/** When a vessel leaves and is back, if it can take some teams on its two runs and serve the others in between. */
function passageOf(
  problem: SiteProblem,
  vessel: SiteVessel,
  teams: Visit[][],
  outward: Visit[][],
  homeward: Visit[][],
) {
  const hoursFor = (metres: number) => Math.abs(metres) / (1852 * vessel.speedKn);
  const legHours = (from: number, to: number) => hoursFor(SPACING_M * (to - from));
  const isBarred = (turbine: number, hour: number) =>
    hoursTouched(hour, hour + TRANSFER_HOURS).some((one) => isTurbineClosed(problem, vessel, turbine, one));
  // The turbines lie in a row east of the port, so a shortest run takes them from west to east.
  const runOf = (stops: Visit[]) => {
    const turbines = stops.map(({ job }) => job.turbine).sort((a, b) => a - b);
    const fromPort = vessel.staysOffshore ? 0 : hoursFor(SPACING_M * turbines[0] - PORT_X_M);
    const calls = turbines.map((turbine, i) => ({
      turbine,
      afterHours: fromPort + legHours(turbines[0], turbine) + i * TRANSFER_HOURS,
    }));
    return {
      calls,
      farthest: calls[calls.length - 1].turbine,
      hours: calls[calls.length - 1].afterHours + TRANSFER_HOURS,
    };
  };
  const [out, home] = [
    runOf(outward.map((team) => team[0])),
    runOf(homeward.map((team) => team[team.length - 1])),
  ];
  const first = Math.min(...teams.map((team) => team[0].start));
  const last = Math.max(...teams.map((team) => team[team.length - 1].end));
  const [departure, arrival] = [first - out.hours, last + home.hours];
  if (
    out.calls.some(({ turbine, afterHours }) => isBarred(turbine, departure + afterHours)) ||
    home.calls.some(({ turbine, afterHours }) => isBarred(turbine, arrival - afterHours - TRANSFER_HOURS))
  )
    return undefined;

  const pickUp = ({ job, end }: Visit): Call => ({ turbine: job.turbine, ready: end, due: last });
  const dropOff = ({ job, start }: Visit, after?: Call): Call => ({
    turbine: job.turbine,
    ready: first,
    due: start,
    after,
  });
  const calls = teams.flatMap((team) => [
    ...(outward.includes(team) ? [] : [dropOff(team[0])]),
    ...team.slice(1).flatMap((to, i) => {
      const fetch = pickUp(team[i]);
      return to.job.turbine === team[i].job.turbine ? [] : [fetch, dropOff(to, fetch)];
    }),
    ...(homeward.includes(team) ? [] : [pickUp(team[team.length - 1])]),
  ]);
  const isInTime = (order: Call[]) => {
    let [hour, at] = [first, out.farthest];
    return order.every((call, i) => {
      hour = Math.max(call.ready, hour + legHours(at, call.turbine));
      while (isBarred(call.turbine, hour)) hour = Math.floor(hour + EPSILON) + 1;
      [hour, at] = [hour + TRANSFER_HOURS, call.turbine];
      return hour <= call.due + EPSILON && (!call.after || order.indexOf(call.after) < i);
    });
  };
  return ordersOf(calls).some(isInTime) ? { departure, arrival } : undefined;
}

function canSail(problem: SiteProblem, vessel: SiteVessel, teams: Visit[][]): boolean {
  const visits = teams.flat();
  const day = dayOf(visits[0].start);
  const isBarred = ({ job, start, end }: Visit) =>
    (job.kind ?? 'ctv') !== vessel.kind ||
    range(start, end).some((hour) => isTurbineClosed(problem, vessel, job.turbine, hour));
  const seats = total(teams.map((team) => Math.max(...team.map(({ job }) => job.technicians))));
  if (seats > vessel.seats || visits.some(isBarred) || day < vessel.days[0] || day >= vessel.days[1])
    return false;

  const starters = teams.filter((team) => visits.every(({ start }) => start >= team[0].start));
  const finishers = teams.filter((team) => visits.every(({ end }) => end <= team[team.length - 1].end));
  const passage =
    passageOf(problem, vessel, teams, teams, teams) ??
    passageOf(problem, vessel, teams, starters, teams) ??
    passageOf(problem, vessel, teams, teams, finishers) ??
    passageOf(problem, vessel, teams, starters, finishers);
  if (!passage) return false;
  const atSea = hoursTouched(passage.departure, passage.arrival);
  return (
    atSea.every((hour) => mayBeAtSea(problem, vessel, hour)) &&
    (vessel.staysOffshore ||
      !problem.closures.some(
        ({ port, hour }) => port && (hour === atSea[0] || hour === atSea[atSea.length - 1]),
      ))
  );
}

/** Whether the crew can man some teams. Person n of a day is there in the hours that have n or more. */
function canBeManned(problem: SiteProblem, teams: Visit[][], day: number): boolean {
  const shift = range(0, problem.shiftHours).map((i) => 24 * (day - 1) + SHIFT_START + i);
  const peopleAmongFirst = (count: number) =>
    total(
      teams.map((team) =>
        Math.max(
          ...team.map(({ job, start, end }) =>
            range(start, end).some((hour) => techniciansAt(problem, hour) <= count) ? job.technicians : 0,
          ),
        ),
      ),
    );
  return (
    shift.map((hour) => techniciansAt(problem, hour)).every((count) => peopleAmongFirst(count) <= count) &&
    total(teams.map((team) => Math.max(...team.map(({ job }) => job.rope)))) <= problem.rope
  );
}

/** The sets of vessels, as bits, with which a day's visits can be made. */
export function vesselSetsFor(problem: SiteProblem, visits: Visit[]): number[] {
  const { vessels, maxJobsPerDay } = problem;
  const formings = visits
    .toSorted((a, b) => a.start - b.start)
    .reduce<Visit[][][]>(
      (all, visit) =>
        all.flatMap((teams) => [
          [...teams, [visit]],
          ...teams.flatMap((team, i) =>
            team[team.length - 1].end <= visit.start &&
            new Set([...team, visit].map(({ job }) => job)).size <= maxJobsPerDay
              ? [teams.with(i, [...team, visit])]
              : [],
          ),
        ]),
      [[]],
    );
  const sets = new Set<number>();
  for (const teams of formings) {
    if (!canBeManned(problem, teams, dayOf(visits[0].start))) continue;
    if (vessels.length === 0) return [0];
    for (const seating of range(0, vessels.length ** teams.length)) {
      const aboard = vessels.map((_, v) =>
        teams.filter((_, i) => Math.floor(seating / vessels.length ** i) % vessels.length === v),
      );
      const set = total(aboard.map((some, v) => (some.length > 0 ? 1 << v : 0)));
      if (
        !sets.has(set) &&
        aboard.every((some, v) => some.length === 0 || canSail(problem, vessels[v], some))
      )
        sets.add(set);
    }
  }
  return [...sets];
}

export function leastVesselCost(problem: SiteProblem, setsByDay: number[][], chosen: number[] = []): number {
  if (chosen.length < setsByDay.length)
    return Math.min(
      ...setsByDay[chosen.length].map((set) => leastVesselCost(problem, setsByDay, [...chosen, set])),
    );
  return total(
    problem.vessels.map(({ payment, dayRate, mobilisationCost, days: [from, until] }, v) => {
      const used = range(0, chosen.length).filter((day) => chosen[day] & (1 << v));
      const paid: Record<string, number> = {
        'per-trip': used.length,
        hire: used.length && used[used.length - 1] + 1 - used[0],
        charter: until - from,
      };
      return paid[payment] * dayRate + (used.length > 0 ? mobilisationCost : 0);
    }),
  );
}

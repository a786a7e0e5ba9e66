/**
 * The teams and trips of a small site, by trying every forming of teams, every vessel for each and every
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

/** One way to make a day's visits: by vessel, those that it carries. */
export type Boarding = Visit[][];

const hoursToSail = ({ speedKn }: SiteVessel, metres: number) => Math.abs(metres) / (1852 * speedKn);

/** How long a vessel takes to fetch a team from one turbine and set one down on another. */
export const moveHours = (vessel: SiteVessel, from: number, to: number) =>
  hoursToSail(vessel, SPACING_M * (to - from)) + 2 * TRANSFER_HOURS;

/** The hours of the clock in which a job may work, one list for each shift: the crew's first, and the longer first. */
export function shiftsOf({ vessels, shiftHours, includesSailing }: SiteProblem, job: SiteJob): number[][] {
  const carriers = vessels.filter(
    ({ kind, seats }) => kind === (job.kind ?? 'ctv') && seats >= job.technicians,
  );
  const ofCrew = carriers
    .filter(({ shiftStart }) => shiftStart === undefined)
    .map((vessel) => {
      const wayM = vessel.staysOffshore ? 0 : SPACING_M * job.turbine - PORT_X_M;
      const runHours = includesSailing ? Math.ceil(hoursToSail(vessel, wayM) + TRANSFER_HOURS) : 0;
      return range(SHIFT_START + runHours, SHIFT_START + shiftHours - runHours);
    })
    .sort((a, b) => b.length - a.length);
  const ofVessels = carriers.flatMap(({ shiftStart }) =>
    shiftStart === undefined ? [] : [range(shiftStart, shiftStart + shiftHours)],
  );
  return carriers.length > 0 ? [...ofCrew, ...ofVessels] : [range(SHIFT_START, SHIFT_START + shiftHours)];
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
  const hoursFor = (metres: number) => hoursToSail(vessel, metres);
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
  // A vessel that stays with its job has one team out at a time.
  const turns = teams
    .flatMap((team) => team.map((visit) => ({ team, visit })))
    .sort((a, b) => a.visit.start - b.visit.start);
  const inTurn = turns.slice(1).flatMap(({ team, visit }, i) => {
    const isSameStay = team === turns[i].team && visit.job.turbine === turns[i].visit.job.turbine;
    return isSameStay ? [] : [pickUp(turns[i].visit), dropOff(visit)];
  });
  const isInTime = (order: Call[]) => {
    let [hour, at] = [first, out.farthest];
    return order.every((call, i) => {
      hour = Math.max(call.ready, hour + legHours(at, call.turbine));
      while (isBarred(call.turbine, hour)) hour = Math.floor(hour + EPSILON) + 1;
      [hour, at] = [hour + TRANSFER_HOURS, call.turbine];
      return hour <= call.due + EPSILON && (!call.after || order.indexOf(call.after) < i);
    });
  };
  return (vessel.staysWithJob ? [inTurn] : ordersOf(calls)).some(isInTime)
    ? { departure, arrival }
    : undefined;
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

  const shiftStart = 24 * (day - 1) + (vessel.shiftStart ?? SHIFT_START);
  const isInShift = (from: number, until: number) =>
    from >= shiftStart - EPSILON && until <= shiftStart + problem.shiftHours + EPSILON;
  if (day <= (vessel.noticeDays ?? 0) || !visits.every(({ start, end }) => isInShift(start, end)))
    return false;

  const starters = teams.filter((team) => visits.every(({ start }) => start >= team[0].start));
  const finishers = teams.filter((team) => visits.every(({ end }) => end <= team[team.length - 1].end));
  const passage = vessel.staysWithJob
    ? passageOf(problem, vessel, teams, starters, finishers)
    : (passageOf(problem, vessel, teams, teams, teams) ??
      passageOf(problem, vessel, teams, starters, teams) ??
      passageOf(problem, vessel, teams, teams, finishers) ??
      passageOf(problem, vessel, teams, starters, finishers));
  if (!passage) return false;
  // It tries each minute of its wait, and takes the first at which the port is open.
  const isOpen = (hour: number) =>
    vessel.staysOffshore || !problem.closures.some((closure) => closure.port && closure.hour === hour);
  const waits = range(0, 60 * (vessel.maxWaitHours ?? 0) + 1).map((minutes) => minutes / 60);
  const departure = waits
    .map((wait) => passage.departure - wait)
    .find((time) => isOpen(Math.floor(time + EPSILON)));
  const arrival = waits
    .map((wait) => passage.arrival + wait)
    .find((time) => isOpen(Math.ceil(time - EPSILON) - 1));
  return (
    departure !== undefined &&
    arrival !== undefined &&
    hoursTouched(departure, arrival).every((hour) => mayBeAtSea(problem, vessel, hour)) &&
    (!problem.includesSailing || vessel.shiftStart !== undefined || isInShift(departure, arrival))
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

/** The ways to make a day's visits that differ in which vessels sail, or in what those that stay with a job carry. */
export function boardingsFor(problem: SiteProblem, visits: Visit[]): Boarding[] {
  const { vessels, maxJobsPerDay } = problem;
  if (visits.length === 0) return [vessels.map(() => [])];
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
  const day = dayOf(visits[0].start);
  if (vessels.length === 0) return formings.some((teams) => canBeManned(problem, teams, day)) ? [[]] : [];
  const found = new Map<string, Boarding>();
  for (const teams of formings) {
    for (const seating of range(0, vessels.length ** teams.length)) {
      const aboard = vessels.map((_, v) =>
        teams.filter((_, i) => Math.floor(seating / vessels.length ** i) % vessels.length === v),
      );
      const boarding = aboard.map((some) => some.flat());
      const key = boarding
        .map((some, v) =>
          vessels[v].staysWithJob ? some.map((visit) => visits.indexOf(visit)).sort() : some.length > 0,
        )
        .join(' ');
      const ofCrew = aboard.flatMap((some, v) => (vessels[v].shiftStart === undefined ? some : []));
      if (
        !found.has(key) &&
        canBeManned(problem, ofCrew, day) &&
        aboard.every((some, v) => some.length === 0 || canSail(problem, vessels[v], some))
      )
        found.set(key, boarding);
    }
  }
  return [...found.values()];
}

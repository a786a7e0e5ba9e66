/**
 * The least loss of a small problem, by trying every schedule. It is written from the meanings of the plan's
 * keys, hour by hour, and shares nothing with the solvers but small helpers and the power of a farm in one wind.
 */
import { Farm } from '@lull/contracts';
import { range } from '@lull/foundation';
import { inlinePower } from '@lull/power-service';
import { onceADay } from './once-a-day';
import {
  CURVE,
  PORT,
  RATED_MW,
  SHIFT_END,
  SHIFT_START,
  type SmallJob,
  type SmallProblem,
  type SmallVessel,
} from './small-problems';

const total = (values: number[]) => values.reduce((a, b) => a + b, 0);
const dayOf = (hour: number) => 1 + Math.floor(hour / 24);
const shiftOf = (day: number) => range(24 * (day - 1) + SHIFT_START, 24 * (day - 1) + SHIFT_END);
const through = (hours: number[]) => range(hours[0], hours[hours.length - 1] + 1);

/** One way to do a job: its hours on each working day, and what they take. */
interface Way {
  job: SmallJob;
  shifts: number[][];
  busy: number[];
  down: number[];
  /** By hour: the set of turbines that it stops. */
  stops: Uint8Array;
}

/** Energy in MWh or money, as the objective has it; undefined if there is no schedule. */
export async function leastLoss(problem: SmallProblem): Promise<number | undefined> {
  const { hours, jobs, technicians = Infinity, maxOfflineMw = Infinity } = problem;
  const losses = await lossTable(problem);
  const ways = jobs.map((job) => waysOf(problem, job));
  const vesselCost = vesselCosts(problem);
  const working = hours.map(() => 0);
  const staff = hours.map(() => 0);
  const busy = hours.map(() => 0);
  const stopped = hours.map(() => 0);
  const chosen: Way[] = [];
  let least = Infinity;

  const fitsCrew = ({ job, shifts, busy: own }: Way) =>
    own.every((hour) => (busy[hour] & (1 << job.turbine)) === 0) &&
    shifts.every(
      (shift) =>
        staff[dayOf(shift[0])] + job.technicians <= technicians &&
        shift.every((hour) => working[hour] < problem.maxConcurrent),
    );
  const isOverCap = range(0, 16).map((set) => RATED_MW * membersOf(set).length > maxOfflineMw);
  /** In some hours, whether too much is off only while no capped job stops a turbine that would otherwise run. */
  const keepsGridCap = (all: Way[], isCapped: (way: Way) => boolean, someHours: number[]) =>
    maxOfflineMw === Infinity ||
    someHours.every((hour) => {
      const out = outagesIn(problem, hour);
      const off = all.reduce((set, { stops }) => set | stops[hour], out);
      return !isOverCap[off] || !all.some((way) => isCapped(way) && (way.stops[hour] & ~out) !== 0);
    });
  const count = ({ job, shifts, busy: own }: Way, sign: number) => {
    for (const hour of own) busy[hour] ^= 1 << job.turbine;
    for (const shift of shifts) {
      staff[dayOf(shift[0])] += sign * job.technicians;
      for (const hour of shift) working[hour] += sign;
    }
  };

  // Failures may pass the grid's cap if they do so even when each is repaired at once, the oldest first.
  const prompt: Way[] = [];
  const failures = jobs.filter((job) => job.downSinceHour !== undefined);
  for (const job of failures.sort((a, b) => (a.downSinceHour ?? 0) - (b.downSinceHour ?? 0))) {
    const way = ways[jobs.indexOf(job)].find(
      (way) => fitsCrew(way) && vesselCost([...prompt, way]) < Infinity,
    );
    if (way === undefined) continue;
    prompt.push(way);
    count(way, 1);
  }
  for (const way of prompt) count(way, -1);
  const isExcused = !keepsGridCap(prompt, () => true, range(0, hours.length));
  const isCapped = ({ job }: Way) => !isExcused || !failures.includes(job);
  // The ways that are already chosen keep the cap in all other hours.
  const fits = (way: Way) => fitsCrew(way) && keepsGridCap([...chosen, way], isCapped, way.down);
  const place = (loss: number) => {
    if (chosen.length === jobs.length) {
      if (loss < least) least = Math.min(least, loss + vesselCost(chosen));
      return;
    }
    for (const way of ways[chosen.length].filter(fits)) {
      const bit = 1 << way.job.turbine;
      const newly = way.down.filter((hour) => (stopped[hour] & bit) === 0);
      let more = 0;
      for (const hour of newly) more -= losses[hour][stopped[hour]] - losses[hour][(stopped[hour] |= bit)];
      count(way, 1);
      chosen.push(way);
      place(loss + more);
      chosen.pop();
      count(way, -1);
      for (const hour of newly) stopped[hour] ^= bit;
    }
  };
  place(0);
  return least < Infinity ? least : undefined;
}

/** The number of schedules that brute force has to consider, capacities aside. */
export const combinationCount = (problem: SmallProblem) =>
  problem.jobs.reduce((count, job) => count * waysOf(problem, job).length, 1);

const membersOf = (set: number) => [0, 1, 2, 3].filter((turbine) => set & (1 << turbine));

const outagesIn = ({ outage }: SmallProblem, hour: number) =>
  outage && hour >= outage.fromHour && hour < outage.untilHour ? 1 << outage.turbine : 0;

/** By hour and set of stopped turbines. */
async function lossTable(problem: SmallProblem) {
  const farm = Farm.create({
    turbines: problem.layout.map(({ id, x, y }) => ({ id, xM: x, yM: y })),
    types: [
      {
        rotorDiameterM: 80,
        hubHeightM: 80,
        curve: CURVE.map(([speedMps, powerKw, ct]) => ({ speedMps, powerKw, ct })),
      },
    ],
    wake: { model: problem.model },
  });
  const conditions = problem.hours.flatMap(({ wind, from }, hour) =>
    range(0, 16).map((set) => ({
      speedMps: wind ?? 0,
      directionDeg: from,
      off: membersOf(set | outagesIn(problem, hour)),
    })),
  );
  const farmMw = (await inlinePower.computePower({ farm, conditions })).conditions.map(
    ({ powerKw }) => total(powerKw) / 1000,
  );
  return problem.hours.map(({ price }, hour) =>
    range(0, 16).map(
      (set) => (farmMw[16 * hour] - farmMw[16 * hour + set]) * (problem.objective === 'cost' ? price : 1),
    ),
  );
}

function waysOf(problem: SmallProblem, job: SmallJob): Way[] {
  const { hours, blackout, isWednesdayOff } = problem;
  const workdays = range(1, hours.length / 24 + 1).filter(
    (day) => day !== blackout && !(isWednesdayOff && day % 7 === 3),
  );
  const length = job.workHours ?? (job.days ?? 0) * (SHIFT_END - SHIFT_START);
  const completions = (shifts: number[][]): number[][][] => {
    const left = length - shifts.flat().length;
    if (left === 0) return [shifts];
    const last = dayOf(shifts[shifts.length - 1][0]);
    const later = workdays.filter((day) => day > last);
    const next = job.interruptible
      ? later
      : job.days
        ? later.filter((day) => day === last + 1)
        : later.slice(0, 1);
    return next.flatMap((day) => completions([...shifts, shiftOf(day).slice(0, left)]));
  };
  const isWorkable = (hour: number) =>
    (hours[hour].wave ?? Infinity) <= problem.maxWaveM &&
    (hours[hour].wind ?? Infinity) <= (job.maxWindMps ?? 100);
  return workdays
    .filter((day) => day >= Math.max(job.firstDay, job.partsDay ?? 0) && day <= job.lastDay)
    .flatMap((day) => shiftOf(day).slice(0, job.days ? 1 : undefined))
    .filter(
      (start) => start >= (job.downSinceHour ?? 0) && (!job.pinnedDay || start === shiftOf(job.pinnedDay)[0]),
    )
    .flatMap((start) =>
      completions([shiftOf(dayOf(start)).filter((hour) => hour >= start && hour < start + length)]),
    )
    .map((shifts) => wayOf(job, shifts, hours.length))
    .filter(
      ({ shifts, down }) =>
        shifts.flat().every(isWorkable) && down.every((hour) => hours[hour].wind !== null),
    );
}

function wayOf(job: SmallJob, shifts: number[][], hourCount: number): Way {
  const busy = job.interruptible ? shifts.flat() : through(shifts.flat());
  const wholeDays = [...new Set(busy.map(dayOf))].flatMap((day) => range(24 * (day - 1), 24 * day));
  const forWork =
    job.downtime === 'whole-days' ? wholeDays : job.downtime === 'continuous' ? busy : shifts.flat();
  const down = job.downSinceHour === undefined ? forWork : through([job.downSinceHour, ...forWork]);
  const stops = new Uint8Array(hourCount);
  for (const hour of down) stops[hour] = 1 << job.turbine;
  return { job, shifts, busy, down, stops };
}

interface Team {
  job: SmallJob;
  shift: number[];
}

/** What a schedule's cheapest vessels add to its objective; Infinity if they cannot carry it. */
function vesselCosts(problem: SmallProblem) {
  const { vessels, layout, hours } = problem;
  const shortestM = (from: { x: number; y: number }, teams: Team[]): number =>
    teams.length === 0
      ? 0
      : Math.min(
          ...teams.map((team) => {
            const to = layout[team.job.turbine];
            return (
              Math.hypot(to.x - from.x, to.y - from.y) +
              shortestM(
                to,
                teams.filter((other) => other !== team),
              )
            );
          }),
        );
  const tripCost = (vessel: SmallVessel, teams: Team[]) => {
    if (teams.length === 0) return 0;
    const runHours = shortestM(PORT, teams) / (1852 * vessel.speedKn);
    const worked = teams.flatMap(({ shift }) => shift);
    const atSea = range(
      Math.floor(Math.min(...worked) - runHours),
      Math.ceil(Math.max(...worked) + 1 + runHours),
    );
    const canSail =
      total(teams.map(({ job }) => job.technicians)) <= vessel.seats &&
      2 * runHours <= vessel.maxSailingHours &&
      atSea.every((hour) => (hours[hour].wave ?? Infinity) <= vessel.maxWaveM);
    return !canSail ? Infinity : problem.objective === 'cost' ? vessel.dayRate : 0;
  };
  const dayCost = (teams: Team[]) => {
    const aboard = (seating: number, vessel: number) =>
      teams.filter((_, i) => Math.floor(seating / vessels.length ** i) % vessels.length === vessel);
    return Math.min(
      ...range(0, vessels.length ** teams.length).map((seating) =>
        total(vessels.map((vessel, i) => tripCost(vessel, aboard(seating, i)))),
      ),
    );
  };
  const teamsOf = ({ job, shifts }: Way) =>
    shifts.map((shift) => ({ job, shift, day: dayOf(shift[0]), name: `${job.campaign} ${shift}` }));
  const dayCosts = onceADay(hours.length / 24, teamsOf, dayCost);
  return (schedule: Way[]) => (vessels.length === 0 ? 0 : total(dayCosts(schedule)));
}

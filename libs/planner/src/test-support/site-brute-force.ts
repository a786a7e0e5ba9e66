/**
 * The best score of a small site, by trying every set of hours for every job, every forming of teams, every vessel
 * for each and every order of calls. It is written from the manual, and shares no code with the solvers.
 */
import { range } from '@lull/foundation';
import { onceADay } from './once-a-day';
import { leastVesselCost } from './site-bills';
import { endOf, missPriceOf } from './site-prices';
import { MAX_WAVE_M, type SiteJob, type SiteProblem } from './site-problems';
import { boardingsFor, dayOf, shiftsOf, total } from './site-trips';

const runsOf = (hours: number[]) =>
  hours.reduce<number[][]>(
    (runs, hour, i) =>
      hours[i - 1] === hour - 1
        ? [...runs.slice(0, -1), [...runs[runs.length - 1], hour]]
        : [...runs, [hour]],
    [],
  );

interface Way {
  job: SiteJob;
  work: number[];
  busy: number[];
  down: number[];
  lateCost: number;
}

/** The number of schedules to try. Past `most` it is only some larger number, for a job can have a million ways. */
export const wayCount = (problem: SiteProblem, most: number) =>
  problem.jobs.reduce((count, job) => {
    let ways = Number(Boolean(problem.bestEffort));
    forEachWork(problem, job, () => ++ways > most);
    return count * ways;
  }, 1);

function latenessOf(job: SiteJob, firstHour: number, lastHour: number) {
  const startLate = Math.max(0, dayOf(firstHour) - (job.lastDay ?? Infinity));
  const endLate = Math.max(0, dayOf(lastHour) - (job.finishDay ?? Infinity));
  return {
    lateDays: Math.max(startLate, job.lateCostPerDay === undefined ? endLate : 0),
    lateCost: endLate * (job.lateCostPerDay ?? 0),
  };
}

/** Is shown a set of hours, in a list that is then reused. It gives true if it has seen enough. */
type Take = (work: readonly number[]) => boolean | undefined;

/** Shows `take` each set of hours in which a job can be done. */
function forEachWork(problem: SiteProblem, job: SiteJob, take: Take) {
  const shifts = shiftsOf(problem, job);
  if (job.interruptible) return forEachWorkIn(problem, job, shifts.flat(), take);
  // Work that is not interrupted keeps to the first shift that holds its start.
  return shifts.some((shift, i) =>
    forEachWorkIn(
      problem,
      job,
      shift,
      (work) => shifts.findIndex((other) => other.includes(work[0] % 24)) === i && take(work),
    ),
  );
}

function forEachWorkIn(problem: SiteProblem, job: SiteJob, clockHours: number[], take: Take) {
  const { hours, bestEffort, closures } = problem;
  const shifts = range(0, hours.length).filter((hour) => clockHours.includes(hour % 24));
  const usable = shifts.filter((hour) => dayOf(hour) >= job.firstDay && hour >= (job.downSinceHour ?? 0));
  const isOpen = (hour: number) =>
    (hours[hour].wave ?? Infinity) <= MAX_WAVE_M &&
    !closures.some(
      (own) => !own.port && !own.vessel && own.hour === hour && (own.turbine ?? job.turbine) === job.turbine,
    );
  const open = usable.map(isOpen);
  const work: number[] = [];
  const extend = (from: number, doneHours: number, visitHours: number): boolean => {
    if (doneHours === job.workHours) return take(work) === true;
    const until = job.interruptible || work.length === 0 ? usable.length : Math.min(from + 1, usable.length);
    for (let i = from; i < until; i++) {
      const hour = usable[i];
      const isNewVisit = work.at(-1) !== hour - 1;
      if (!open[i] || (isNewVisit && work.length > 0 && visitHours < job.minVisitHours)) continue;
      if (!bestEffort && latenessOf(job, work[0] ?? hour, hour).lateDays > 0) continue;
      const visitHoursNow = isNewVisit ? 1 : visitHours + 1;
      work.push(hour);
      if (extend(i + 1, doneHours + Number(visitHoursNow > job.setupHours), visitHoursNow)) return true;
      work.pop();
    }
    return false;
  };
  return extend(0, 0, 0);
}

function waysOf(problem: SiteProblem, job: SiteJob): Way[] {
  const { hours, bestEffort } = problem;
  const works: number[][] = [];
  forEachWork(problem, job, (work) => void works.push([...work]));
  const ways = works.map((work): Way => {
    const through = (some: number[]) => range(some[0], some[some.length - 1] + 1);
    const busy = job.interruptible
      ? [...new Set(work.map(dayOf))].flatMap((day) => through(work.filter((hour) => dayOf(hour) === day)))
      : through(work);
    const kinds: Record<string, number[]> = {
      none: [],
      'shift-only': work,
      continuous: busy,
      'whole-days': [...new Set(busy.map(dayOf))].flatMap((day) => range(24 * day - 24, 24 * day)),
    };
    const own = kinds[job.downtime];
    const down = job.downSinceHour === undefined ? own : range(job.downSinceHour, own[own.length - 1] + 1);
    return { job, work, busy, down, ...latenessOf(job, work[0], work[work.length - 1]) };
  });
  const leftOut = {
    job,
    work: [],
    busy: [],
    down: range(job.downSinceHour ?? Infinity, Math.min(hours.length, endOf(problem))),
    lateCost: 0,
  };
  return bestEffort ? [...ways, leftOut] : ways;
}

/** Tells whether ways fit beside each other, and if so with which sets of vessels on each day. */
function fitterOf(problem: SiteProblem) {
  const visitsOf = ({ job, work }: Way) =>
    runsOf(work).map((run) => ({
      job,
      start: run[0],
      end: run[run.length - 1] + 1,
      day: dayOf(run[0]),
      name: `${job.campaign} ${run}`,
    }));
  const boardingsByDay = onceADay(problem.hours.length / 24, visitsOf, (visits) =>
    boardingsFor(problem, visits),
  );
  return {
    mayJoin(chosen: Way[], way: Way) {
      const first = chosen.find(({ job }) => job === problem.jobs[way.job.after ?? -1])?.work;
      const isInOrder = !first || way.work.length === 0 || (first.at(-1) ?? Infinity) < way.work[0];
      const clashes = ({ job, busy }: Way) =>
        job.turbine === way.job.turbine && busy.some((hour) => way.busy.includes(hour));
      return isInOrder && !chosen.some(clashes);
    },
    setsByDayFor(chosen: Way[]) {
      const setsByDay = boardingsByDay(chosen);
      return setsByDay.some(({ length }) => length === 0) ? undefined : setsByDay;
    },
  };
}

/** Gives what best effort charges for a job's work, or for its having none. */
export function missPricesOf(problem: SiteProblem): (job: SiteJob, work: number[]) => number {
  if (!problem.bestEffort) return () => 0;
  // A repair with no finish date is due when it would end if the repairs were done at once, the most urgent first.
  const { mayJoin, setsByDayFor } = fitterOf(problem);
  const alone: Way[] = [];
  const add = (job: SiteJob | undefined) => {
    if (!job || alone.some((way) => way.job === job)) return;
    add(problem.jobs[job.after ?? -1]);
    const ways = waysOf(problem, job).sort((a, b) => (a.work.at(-1) ?? 1e9) - (b.work.at(-1) ?? 1e9));
    alone.push(ways.find((way) => mayJoin(alone, way) && setsByDayFor([...alone, way])) as Way);
  };
  problem.jobs
    .filter(({ downSinceHour }) => downSinceHour !== undefined)
    .sort((a, b) => a.priority - b.priority || (a.downSinceHour ?? 0) - (b.downSinceHour ?? 0))
    .forEach(add);
  return (job, work) => {
    if (work.length === 0) return missPriceOf(problem, job, undefined);
    const repairEnd =
      job.downSinceHour === undefined ? undefined : alone.find((way) => way.job === job)?.work.at(-1);
    const dueDay =
      job.lateCostPerDay === undefined ? (job.finishDay ?? dayOf(repairEnd ?? Infinity)) : Infinity;
    const lateDays = Math.max(
      0,
      dayOf(work[0]) - (job.lastDay ?? Infinity),
      dayOf(work[work.length - 1]) - dueDay,
    );
    return missPriceOf(problem, job, lateDays);
  };
}

/** The objective and what best effort charges, together. Undefined if there is no schedule. */
export function bestScore(problem: SiteProblem): number | undefined {
  const { hours, jobs, objective, turbineCount } = problem;
  if (wayCount(problem, 0) === 0) return undefined;
  const priceOf = missPricesOf(problem);
  const ways = jobs.map((job) =>
    waysOf(problem, job).map((way) => ({ ...way, lateCost: way.lateCost + priceOf(job, way.work) })),
  );
  const { mayJoin, setsByDayFor } = fitterOf(problem);
  let best = Infinity;
  const countIn = range(0, 2 ** turbineCount).map((set) => set.toString(2).replaceAll('0', '').length);
  /** By hour and number of stopped turbines. */
  const losses = hours.map(({ wind, price, exportMw = Infinity }) => {
    const powerWith = (count: number) => Math.min(exportMw, 0.1 * wind * count);
    return range(0, turbineCount + 1).map(
      (count) =>
        (powerWith(turbineCount) - powerWith(turbineCount - count)) * (objective === 'cost' ? price : 1),
    );
  });
  /** By hour: the set of stopped turbines. */
  const off = new Uint8Array(hours.length);
  const judge = (chosen: Way[]) => {
    off.fill(0);
    for (const { job, down } of chosen) {
      const stopped = job.stops.reduce((set, turbine) => set | (1 << turbine), 1 << job.turbine);
      for (const hour of down) off[hour] |= stopped;
    }
    const loss = losses.reduce((sum, byCount, hour) => sum + byCount[countIn[off[hour]]], 0);
    const score = loss + total(chosen.map(({ lateCost }) => lateCost));
    const setsByDay = score < best ? setsByDayFor(chosen) : undefined;
    const isTied = objective === 'cost' || problem.vessels.some(({ staysWithJob }) => staysWithJob);
    const vesselCost = !setsByDay ? Infinity : isTied ? leastVesselCost(problem, setsByDay) : 0;
    if (vesselCost < Infinity) best = Math.min(best, score + (objective === 'cost' ? vesselCost : 0));
  };
  const place = (chosen: Way[]) => {
    if (chosen.length === jobs.length) return judge(chosen);
    for (const way of ways[chosen.length]) if (mayJoin(chosen, way)) place([...chosen, way]);
  };
  place([]);
  return best < Infinity ? best : undefined;
}

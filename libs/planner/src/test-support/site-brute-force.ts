/**
 * The best score of a small site, by trying every set of hours for every job, every forming of teams, every vessel
 * for each and every order of calls. It is written from the manual, and shares no code with the solvers.
 */
import { range } from '@lull/foundation';
import { MAX_WAVE_M, SHIFT_START, type SiteJob, type SiteProblem } from './site-problems';
import { dayOf, leastVesselCost, total, vesselSetsFor } from './site-trips';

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
  lateDays: number;
  lateCost: number;
}

/** Jobs left out by priority, then days late by priority, then the objective. */
export type Score = number[];

export const wayCount = (problem: SiteProblem) =>
  problem.jobs.reduce((count, job) => {
    let ways = Number(Boolean(problem.bestEffort));
    forEachWork(problem, job, () => ways++);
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

/** Shows `take` each set of hours in which a job can be done. There can be a million, so the list is reused. */
function forEachWork(problem: SiteProblem, job: SiteJob, take: (work: readonly number[]) => void) {
  const { hours, shiftHours, bestEffort, closures } = problem;
  const shifts = range(0, hours.length).filter(
    (hour) => hour % 24 >= SHIFT_START && hour % 24 < SHIFT_START + shiftHours,
  );
  const usable = shifts.filter((hour) => dayOf(hour) >= job.firstDay && hour >= (job.downSinceHour ?? 0));
  const isOpen = (hour: number) =>
    (hours[hour].wave ?? Infinity) <= MAX_WAVE_M &&
    !closures.some(
      (own) => !own.port && !own.vessel && own.hour === hour && (own.turbine ?? job.turbine) === job.turbine,
    );
  const open = usable.map(isOpen);
  const work: number[] = [];
  const extend = (from: number, doneHours: number, visitHours: number): void => {
    if (doneHours === job.workHours) return take(work);
    const until = job.interruptible || work.length === 0 ? usable.length : Math.min(from + 1, usable.length);
    for (let i = from; i < until; i++) {
      const hour = usable[i];
      const isNewVisit = work.at(-1) !== hour - 1;
      if (!open[i] || (isNewVisit && work.length > 0 && visitHours < job.minVisitHours)) continue;
      if (!bestEffort && latenessOf(job, work[0] ?? hour, hour).lateDays > 0) continue;
      const visitHoursNow = isNewVisit ? 1 : visitHours + 1;
      work.push(hour);
      extend(i + 1, doneHours + Number(visitHoursNow > job.setupHours), visitHoursNow);
      work.pop();
    }
  };
  extend(0, 0, 0);
}

function waysOf(problem: SiteProblem, job: SiteJob): Way[] {
  const { hours, bestEffort } = problem;
  const works: number[][] = [];
  forEachWork(problem, job, (work) => works.push([...work]));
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
    lateDays: 0,
    lateCost: 0,
  };
  return bestEffort ? [...ways, leftOut] : ways;
}

/** The midnight after the last day that any job, started with the last shift of its window, would reach. */
function endOf({ jobs, shiftHours }: SiteProblem) {
  const lastDayOf = ({ lastDay = Infinity, finishDay = Infinity, workHours, setupHours }: SiteJob) =>
    Math.min(finishDay, lastDay + Math.ceil(workHours / (shiftHours - setupHours)) - 1);
  return 24 * Math.max(...jobs.map(lastDayOf));
}

/** Undefined if there is no schedule. */
export function bestScore(problem: SiteProblem): Score | undefined {
  const { hours, jobs, objective, turbineCount } = problem;
  const ways = jobs.map((job) => waysOf(problem, job));
  const known = new Map<string, number[]>();
  let best: Score | undefined;
  const isBetter = (score: Score) =>
    !best ||
    (score.map((value, i) => value - (best as Score)[i]).find((difference) => difference !== 0) ?? 0) < 0;
  const judge = (chosen: Way[]) => {
    const off = hours.map(() => new Set<number>());
    for (const { job, down } of chosen)
      for (const hour of down) for (const turbine of [job.turbine, ...job.stops]) off[hour].add(turbine);
    const loss = total(
      hours.map(({ wind, price, exportMw = Infinity }, hour) => {
        const powerWith = (count: number) => Math.min(exportMw, 0.1 * wind * count);
        return (
          (powerWith(turbineCount) - powerWith(turbineCount - off[hour].size)) *
          (objective === 'cost' ? price : 1)
        );
      }),
    );
    const byPriority = (countOf: (way: Way) => number) =>
      [1, 2, 3].map((priority) => total(chosen.filter(({ job }) => job.priority === priority).map(countOf)));
    const score = [
      ...byPriority(({ work }) => Number(work.length === 0)),
      ...byPriority(({ lateDays }) => lateDays),
      loss + total(chosen.map(({ lateCost }) => lateCost)),
    ];
    if (!isBetter(score)) return;
    const visits = chosen.flatMap(({ job, work }) =>
      runsOf(work).map((run) => ({ job, start: run[0], end: run[run.length - 1] + 1 })),
    );
    const setsByDay = range(1, hours.length / 24 + 1).map((day) => {
      const own = visits.filter(({ start }) => dayOf(start) === day);
      const key = own.map(({ job, start, end }) => `${job.campaign} ${start} ${end}`).join();
      if (!known.has(key)) known.set(key, own.length === 0 ? [0] : vesselSetsFor(problem, own));
      return known.get(key) as number[];
    });
    if (setsByDay.some(({ length }) => length === 0)) return;
    if (objective === 'cost') score[6] += leastVesselCost(problem, setsByDay);
    if (isBetter(score)) best = score;
  };
  const place = (chosen: Way[]) => {
    if (chosen.length === jobs.length) return judge(chosen);
    for (const way of ways[chosen.length]) {
      const first = way.job.after === undefined ? undefined : chosen[way.job.after].work;
      const isInOrder = !first || way.work.length === 0 || (first.at(-1) ?? Infinity) < way.work[0];
      if (
        isInOrder &&
        !chosen.some(
          ({ job, busy }) => job.turbine === way.job.turbine && busy.some((hour) => way.busy.includes(hour)),
        )
      )
        place([...chosen, way]);
    }
  };
  place([]);
  return best;
}

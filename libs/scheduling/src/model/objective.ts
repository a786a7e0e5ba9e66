import { isLatenessPriced, lateCostOf, lateFinishDays, lateStartDays } from '../jobs/lateness';
import type { Model, ModelJob, Solution } from './model';
import { isFrozenDay, promisesOf, worthOfMwh, type Promised } from './move-prices';
import { isSameTime, type Stint } from './shape';

/**
 * What a solution is judged by, the weightiest first: started jobs left out; jobs left out, by priority; days late,
 * by priority; frozen stints moved. The last figure is in the objective's unit. A lower score is better.
 */
export type Score = Float64Array;

/** A smaller difference in the objective is rounding. */
export const NO_CHANGE = 1e-9;
/** Of two solutions that lose the same, the one with fewer visits wins, and then the one that starts them earlier in the shift. In hours at rated power. */
const VISIT_HOURS = 1e-7;
const LATER_START_HOURS = 3e-9;
/** A started job that may not pause is charged this many hours at rated power for each hour of delay. */
const DELAY_HOURS = 0.02;

/** Negative if the first is better. */
export function compareScores(a: Score, b: Score): number {
  for (let level = 0; level < a.length - 1; level++) if (a[level] !== b[level]) return a[level] - b[level];
  const [x, y] = [a[a.length - 1], b[b.length - 1]];
  return Math.abs(x - y) <= NO_CHANGE + 1e-13 * Math.abs(x) ? 0 : x - y;
}

export const valueOf = (score: Score): number => score[score.length - 1];

/** How many stints of some alike jobs should start before the forecast ends. */
export interface Quota {
  jobs: readonly ModelJob[];
  /** In units of the jobs' need. Each unit outside these costs `price`. */
  least: number;
  most: number;
  price: number;
}

export interface Guidance {
  /** The price of a stint being weathered off. */
  riskOf(task: ModelJob, stint: Stint): number;
  quotas: readonly Quota[];
}

/** All of a solution's score but its loss and its vessels. */
export class Objective {
  readonly size: number;
  readonly paysVessels: boolean;
  /** By job. */
  readonly promises: readonly (readonly Promised[])[];
  readonly quotaOf: Int32Array;
  private readonly worthOfMwh: number;
  private readonly ranks: number[];
  private readonly rankCount: number;

  constructor(
    readonly model: Model,
    readonly guidance?: Guidance,
    /** The jobs whose frozen stints a new failure has pushed aside. */
    released: ReadonlySet<ModelJob> = new Set(),
  ) {
    const { plan, jobs } = model;
    const priorities = [...new Set(jobs.map(({ job }) => (plan.bestEffort ? job.priority : 0)))].sort(
      (a, b) => a - b,
    );
    this.ranks = jobs.map(({ job }) => Math.max(0, priorities.indexOf(job.priority)));
    this.rankCount = priorities.length;
    this.size = 2 * this.rankCount + 3;
    this.paysVessels = plan.objective === 'cost' && plan.vessels.length > 0;
    this.worthOfMwh = worthOfMwh(plan);
    this.promises = jobs.map((task) =>
      (task.need === 0 ? [] : promisesOf(plan, task.job, task.layout, this.ratedHourOf(task))).map(
        (promise) => (released.has(task) ? { ...promise, isFrozen: false } : promise),
      ),
    );
    this.quotaOf = new Int32Array(jobs.length).fill(-1);
    guidance?.quotas.forEach((quota, i) => quota.jobs.forEach(({ index }) => (this.quotaOf[index] = i)));
  }

  /** What an hour of a job's turbine at rated power counts for. */
  ratedHourOf({ job }: ModelJob): number {
    return this.worthOfMwh * this.model.plan.turbines[job.turbine].ratedMw;
  }

  /** Adds to a score the change from giving a job other stints. */
  countChange(task: ModelJob, before: readonly Stint[], after: readonly Stint[], score: Score): void {
    this.count(task, before, -1, score, after);
    this.count(task, after, 1, score, before);
  }

  /** Adds one job's terms to a score (1), or takes them from it (-1), but for the surcharges of stints that stay. */
  private count(
    task: ModelJob,
    stints: readonly Stint[],
    sign: number,
    score: Score,
    staying: readonly Stint[] = [],
  ): void {
    if (task.need === 0) return;
    const { plan } = this.model;
    const { job, index } = task;
    let value = this.countMoves(task, stints, sign, score);
    if (stints.length === 0) score[job.begun ? 0 : 1 + this.ranks[index]] += sign;
    else {
      const { end } = stints[stints.length - 1];
      score[1 + this.rankCount + this.ranks[index]] += sign * this.unpaidLateDays(task, stints[0].start, end);
      value += lateCostOf(plan, job, end);
      if (task.keepsTurbine) value += DELAY_HOURS * (end - plan.nowHour) * this.ratedHourOf(task);
      for (const stint of stints) if (!staying.includes(stint)) value += this.surchargeOf(task, stint);
    }
    score[this.size - 1] += sign * value;
  }

  /** The days of lateness that no price excuses. */
  unpaidLateDays({ job }: ModelJob, start: number, end: number): number {
    const { plan } = this.model;
    const finishDays = isLatenessPriced(plan, job) ? 0 : lateFinishDays(plan, job, end);
    return Math.max(job.begun ? 0 : lateStartDays(plan, job, start), finishDays);
  }

  /** What a stint costs whatever else is planned, beyond its loss. */
  surchargeOf(task: ModelJob, stint: Stint): number {
    const offset = stint.start - this.model.plan.calendar.days[stint.day].shift[0];
    const tieHours =
      LATER_START_HOURS * offset + (task.layout === 'hours' ? VISIT_HOURS * stint.visits.length : 0);
    return tieHours * this.ratedHourOf(task) + (this.guidance?.riskOf(task, stint) ?? 0);
  }

  /** What a job is spared if a stint is where the previous schedule had it. */
  keepingBonusOf(task: ModelJob, stint: Stint): number {
    const promises = this.promises[task.index];
    const { minSaving } = this.model.plan;
    for (const promise of promises) {
      if (isSameTime(promise, stint))
        return minSaving === undefined ? promise.price : minSaving / promises.length;
    }
    return 0;
  }

  /** How much of a job's need is met by stints that start before the forecast ends. */
  soonProgressOf(stints: readonly Stint[]): number {
    const { end } = this.model.plan.outlook.firm;
    let progress = 0;
    for (const stint of stints) if (stint.start < end) progress += stint.progress;
    return progress;
  }

  quotaCostOf(index: number, progress: number): number {
    const quota = this.guidance?.quotas[index];
    return quota ? quota.price * Math.max(0, quota.least - progress, progress - quota.most) : 0;
  }

  /** By quota, the progress that a solution makes soon. */
  quotaProgressOf(solution: Solution): number[] {
    return (this.guidance?.quotas ?? []).map(({ jobs }) =>
      jobs.reduce((total, { index }) => total + this.soonProgressOf(solution[index]), 0),
    );
  }

  scoreOf(solution: Solution): Score {
    const score = new Float64Array(this.size);
    for (const task of this.model.jobs) this.count(task, solution[task.index], 1, score);
    this.quotaProgressOf(solution).forEach(
      (progress, i) => (score[this.size - 1] += this.quotaCostOf(i, progress)),
    );
    return score;
  }

  /** Counts the frozen stints that are left, and gives the price of the job's moves. */
  private countMoves(task: ModelJob, stints: readonly Stint[], sign: number, score: Score): number {
    const promises = this.promises[task.index];
    if (promises.length === 0) return 0;
    const { plan } = this.model;
    let [price, keptCount, frozenCount] = [0, 0, 0];
    let next = 0;
    for (const promise of promises) {
      while (next < stints.length && stints[next].start < promise.start) next++;
      if (next < stints.length && isSameTime(promise, stints[next])) keptCount++;
      else {
        price += promise.price;
        frozenCount += Number(promise.isFrozen);
      }
    }
    // Nor does work from later days crowd into frozen ones, unless a turbine is down for it.
    if (
      plan.freezeDays > 0 &&
      task.heldFrom < 0 &&
      frozenCount === 0 &&
      stints.length > 0 &&
      isFrozenDay(plan, stints[0].day)
    ) {
      const isNew = (stint: Stint): boolean =>
        isFrozenDay(plan, stint.day) && !promises.some((promise) => isSameTime(promise, stint));
      frozenCount += stints.filter(isNew).length;
    }
    score[this.size - 2] += sign * frozenCount;
    return plan.minSaving === undefined ? price : keptCount < promises.length ? plan.minSaving : 0;
  }
}

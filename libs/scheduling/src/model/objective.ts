import { dueHourOf, isLatenessPriced, lateCostOf, lateFinishDays, lateStartDays } from '../jobs/lateness';
import { missPricesOf, shiftCountOf, type MissPrices } from './miss-prices';
import { mayWait, mustGoOn, type Model, type ModelJob, type Solution } from './model';
import { isFrozenDay, promisesOf, worthOfMwh, type Promised } from './move-prices';
import { PartDone } from './part-done';
import { isSameTime, type Stint } from './shape';

/**
 * What a solution is judged by; lower is better. Its last figure is the one score: the objective and every price that
 * guides the search. The counts before it are of what no price buys, the weightiest first. Under best effort, jobs
 * left out and days late have prices, so those two counts stay 0.
 */
export type Score = Float64Array;
const [BEGUN_LEFT_OUT, LEFT_OUT, LATE_DAYS, FROZEN_MOVED, VALUE] = [0, 1, 2, 3, 4];

export const newScore = (): Score => new Float64Array(VALUE + 1);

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

/** What the work that waits beyond a model's days will cost. Alike jobs wait in one queue. */
export interface WaitingPrices {
  queueCount: number;
  /** By job; -1 for one that cannot wait. */
  queueOf: Int32Array;
  /** What some of a job's need adds to the length of its queue. */
  lengthOf(task: ModelJob, left: number): number;
  costOf(queue: number, length: number): number;
}

/** What the score holds besides the plan's own terms. Jobs are given by their indices. */
export interface Guidance {
  /** The jobs whose frozen stints a new failure has pushed aside. */
  released?: ReadonlySet<number>;
  /** For each repair with no finish date, the hour at which a plan of the repairs alone would end it. */
  repairEnds?: ReadonlyMap<number, number>;
  /** The price of a stint being weathered off. */
  riskOf?(task: ModelJob, stint: Stint): number;
  waiting?: WaitingPrices;
  /** The stints before some day, which an earlier search has settled. They move only to let a job keep its dates. */
  settled?: { solution: Solution; laterDay: number };
}

/** All of a solution's score but its loss and its vessels. */
export class Objective {
  readonly paysVessels: boolean;
  /** These two are by job. */
  readonly promises: readonly (readonly Promised[])[];
  readonly missPrices: readonly MissPrices[];
  private readonly worthOfMwh: number;
  private readonly partDone: PartDone;
  /** By job, whether the previous schedule gave it work beyond the model's days. */
  private readonly wasWaiting: boolean[] = [];

  constructor(
    readonly model: Model,
    readonly guidance: Guidance = {},
  ) {
    const { plan, jobs } = model;
    const worth = worthOfMwh(plan);
    this.paysVessels = plan.objective === 'cost' && plan.vessels.length > 0;
    this.worthOfMwh = worth.usual;
    this.partDone = new PartDone(model);
    this.missPrices = jobs.map((task) => missPricesOf(plan, task, worth));
    this.promises = jobs.map((task) => (task.need === 0 ? [] : this.promisesOf(task)));
  }

  /** What an hour of a job's turbine at rated power counts for. */
  ratedHourOf({ job }: ModelJob): number {
    return this.worthOfMwh * this.model.plan.turbines[job.turbine].ratedMw;
  }

  /** Adds to a score the change from giving a job other stints. The queues are not in it. */
  countChange(task: ModelJob, before: readonly Stint[], after: readonly Stint[], score: Score): void {
    this.count(task, before, -1, score, after);
    this.count(task, after, 1, score, before);
  }

  scoreOf(solution: Solution): Score {
    const score = newScore();
    for (const task of this.model.jobs) this.count(task, solution[task.index], 1, score);
    const { waiting } = this.guidance;
    if (waiting)
      this.queueLengthsOf(solution).forEach(
        (length, queue) => (score[VALUE] += waiting.costOf(queue, length)),
      );
    return score;
  }

  /** A score that holds only what is left out or late, and the price of that. */
  missesOf(solution: Solution): Score {
    const score = this.scoreOf(solution).fill(0, FROZEN_MOVED);
    for (const task of this.model.open) {
      const stints = solution[task.index];
      score[VALUE] +=
        stints.length === 0
          ? this.missPrices[task.index].leftOut
          : this.priceOfLateDays(
              task,
              this.unpaidLateDays(task, stints[0].start, stints[stints.length - 1].end),
            );
    }
    return score;
  }

  queueLengthsOf(solution: Solution): number[] {
    const { waiting } = this.guidance;
    const lengths = new Array<number>(waiting?.queueCount ?? 0).fill(0);
    for (const task of waiting ? this.model.jobs : []) {
      const queue = waiting?.queueOf[task.index] ?? -1;
      if (queue >= 0) lengths[queue] += waiting?.lengthOf(task, this.leftOf(task, solution[task.index])) ?? 0;
    }
    return lengths;
  }

  /** How much of a job's need some stints leave. */
  leftOf(task: ModelJob, stints: readonly Stint[]): number {
    return Math.max(0, task.need - this.model.progressOf(task, stints));
  }

  /** The days of lateness that the job's own `lateCostPerDay` does not pay for. */
  unpaidLateDays({ job, index }: ModelJob, start: number, end: number): number {
    const { plan } = this.model;
    const repairEnd = this.guidance.repairEnds?.get(index);
    const finishDays = isLatenessPriced(plan, job)
      ? 0
      : repairEnd === undefined
        ? lateFinishDays(plan, job, end)
        : plan.calendar.dayAt(end - 1) - plan.calendar.dayAt(repairEnd - 1);
    return Math.max(0, job.begun ? 0 : lateStartDays(plan, job, start), finishDays);
  }

  /** The price of some such days, whether or not the plan lets it be paid. */
  priceOfLateDays({ index }: ModelJob, dayCount: number): number {
    const { lateDay, beingLate } = this.missPrices[index];
    return dayCount > 0 ? beingLate + dayCount * lateDay : 0;
  }

  delayCostOf(task: ModelJob, end: number): number {
    return mustGoOn(task) ? DELAY_HOURS * (end - this.model.plan.nowHour) * this.ratedHourOf(task) : 0;
  }

  /** What it costs a job, beyond its queue, that so much of its need waits: it is unfinished, and may be late. */
  leavingCostOf(task: ModelJob, left: number): number {
    if (left <= 0) return 0;
    const [start, end] = this.soonestRestOf(task, left);
    return (
      this.partDone.hoursFor(task, left) * this.ratedHourOf(task) +
      lateCostOf(this.model.plan, task.job, end) +
      this.priceOfLateDays(task, this.unpaidLateDays(task, left < task.need ? 0 : start, end))
    );
  }

  /** What a stint costs whatever else is planned, beyond its loss. */
  surchargeOf(task: ModelJob, stint: Stint): number {
    const offset = stint.start - this.model.plan.calendar.days[stint.day].shift[0];
    const tieHours =
      LATER_START_HOURS * offset + (task.layout === 'hours' ? VISIT_HOURS * stint.visits.length : 0);
    const isUnsettling = this.isSettledDay(stint.day) && !this.isPromised(task, stint);
    return (
      tieHours * this.ratedHourOf(task) +
      (this.guidance.riskOf?.(task, stint) ?? 0) +
      (isUnsettling ? this.missPrices[task.index].ordinaryCost + this.ratedHourOf(task) : 0)
    );
  }

  /** What a job is spared if a stint is where the previous schedule had it. */
  keepingBonusOf(task: ModelJob, stint: Stint): number {
    const promises = this.promises[task.index];
    for (const promise of promises) {
      if (isSameTime(promise, stint))
        return this.priceOfAnyMove === undefined ? promise.price : this.priceOfAnyMove / promises.length;
    }
    return 0;
  }

  isPromised({ index }: ModelJob, stint: Stint): boolean {
    return this.promises[index].some((promise) => isSameTime(promise, stint));
  }

  /** Whether a day should get no more of a job's work than was promised. */
  isClosedTo(task: ModelJob, day: number): boolean {
    return this.isSettledDay(day) || this.isFrozenTo(task, day);
  }

  /** The plan's own price for moving a job, however many of its stints move. */
  get priceOfAnyMove(): number | undefined {
    return this.guidance.settled ? undefined : this.model.plan.minSaving;
  }

  private isSettledDay(day: number): boolean {
    return day < (this.guidance.settled?.laterDay ?? 0);
  }

  /** Work from later days does not crowd into frozen ones, unless a turbine is down for it or it is due in them. */
  private isFrozenTo({ job, heldFrom }: ModelJob, day: number): boolean {
    const { plan } = this.model;
    return (
      isFrozenDay(plan, day) &&
      heldFrom < 0 &&
      job.previousWork !== undefined &&
      !isFrozenDay(plan, plan.calendar.dayAt(Math.min(dueHourOf(job) - 1, plan.calendar.hourCount)))
    );
  }

  private promisesOf(task: ModelJob): Promised[] {
    const { plan, laterDay } = this.model;
    const { released, settled } = this.guidance;
    const all = promisesOf(plan, task.job, task.layout, this.ratedHourOf(task));
    if (settled) {
      const price = this.missPrices[task.index].ordinaryCost + this.ratedHourOf(task);
      const later = all.filter(({ day }) => day >= settled.laterDay);
      return [
        ...settled.solution[task.index]
          .filter(({ day }) => day < settled.laterDay)
          .map(({ start, end, hours, day }) => ({
            start,
            end,
            hours,
            day,
            price,
            isFrozen: isFrozenDay(plan, day),
          })),
        ...later.map((promise) => ({
          ...promise,
          price: plan.minSaving === undefined ? promise.price : plan.minSaving / later.length,
        })),
      ];
    }
    const promises = mayWait(task) ? all.filter(({ day }) => day < laterDay) : all;
    this.wasWaiting[task.index] = promises.length < all.length;
    return released?.has(task.index)
      ? promises.map((promise) => ({ ...promise, isFrozen: false }))
      : promises;
  }

  /** The first hour at which the waiting rest of a job could start, and the first by which it could end. */
  private soonestRestOf(task: ModelJob, left: number): [number, number] {
    const { plan, laterDay } = this.model;
    const lastDay = laterDay + shiftCountOf(plan, task, left) - 1;
    return [plan.calendar.startOfDay(laterDay), plan.calendar.startOfDay(lastDay) + 1];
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
    if (stints.length === 0 && task.leastNeed > 0) {
      if (job.begun || !plan.bestEffort) score[job.begun ? BEGUN_LEFT_OUT : LEFT_OUT] += sign;
      if (plan.bestEffort) value += this.missPrices[index].leftOut;
    } else {
      const left = mayWait(task) ? this.leftOf(task, stints) : 0;
      const rest = left > 0 ? this.soonestRestOf(task, left) : undefined;
      const end = rest ? rest[1] : stints[stints.length - 1].end;
      const lateDays = this.unpaidLateDays(
        task,
        rest && stints.length === 0 ? rest[0] : stints[0].start,
        end,
      );
      if (plan.bestEffort) value += this.priceOfLateDays(task, lateDays);
      else score[LATE_DAYS] += sign * lateDays;
      value += lateCostOf(plan, job, end);
      if (rest) value += this.partDone.hoursFor(task, left) * this.ratedHourOf(task);
      value += this.delayCostOf(task, end);
      for (const stint of stints) if (!staying.includes(stint)) value += this.surchargeOf(task, stint);
    }
    score[VALUE] += sign * value;
  }

  /** Counts the frozen stints that are left, and gives the price of the job's moves. */
  private countMoves(task: ModelJob, stints: readonly Stint[], sign: number, score: Score): number {
    if (task.job.previousWork === undefined && !this.guidance.settled) return 0;
    const promises = this.promises[task.index];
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
    // A job that has lost a frozen stint may make up for it on those days.
    if (frozenCount === 0 && stints.length > 0 && this.isFrozenTo(task, stints[0].day))
      frozenCount = stints.filter(
        (stint) => this.isFrozenTo(task, stint.day) && !this.isPromised(task, stint),
      ).length;
    score[FROZEN_MOVED] += sign * frozenCount;
    const isMoved = keptCount < promises.length || (this.wasWaiting[task.index] && stints.length > keptCount);
    return this.priceOfAnyMove === undefined ? price : isMoved ? this.priceOfAnyMove : 0;
  }
}

import { range, remember } from '@lull/foundation';
import type { Model, ModelJob } from '../model/model';
import type { Scorer } from '../model/scorer';
import type { Stint } from '../model/shape';
import type { PairDetail } from '../oracle';
import { PairTable } from './pair-table';

/** The periods that are asked about at once, which bounds the memory that the answers take. */
const PERIODS_AT_ONCE = 1200;

/** The fields of a step. */
const [PERIOD, TURBINE, SIGN, PREVIOUS, STEP_SIZE] = [0, 1, 2, 3, 4];
/** In place of a previous step: another job stops the turbine too, so nothing changes. */
const NO_SWITCH = -2;

/** For each period within the model's reach, the turbines that any job could stop in it. */
function candidatesOf(model: Model): number[][] {
  const { plan, grid, jobs } = model;
  const { days } = plan.calendar;
  const turbineCount = plan.turbines.length;
  const periodCount = grid.periodFrom[model.reachHour];
  const isCandidate = new Uint8Array(periodCount * turbineCount);
  const mark = (first: number, end: number, turbines: readonly number[]): void => {
    for (let period = first; period < end; period++)
      for (const turbine of turbines) isCandidate[period * turbineCount + turbine] = 1;
  };
  const periodFrom = (hour: number): number => grid.periodFrom[plan.calendar.clamp(hour)];
  const endOfDay = (day: number): number => periodFrom(plan.calendar.startOfDay(day + 1));
  for (const task of jobs) {
    const down = model.downOf(task, []);
    for (let i = 0; i < down.length; i += 2) mark(down[i], down[i + 1], task.stopped);
    if (task.heldFrom >= 0) mark(task.heldFrom, endOfDay(task.lastDay + 1), task.stopped);
  }
  for (const kind of model.kindsOf(
    model.open.filter(({ heldFrom, job }) => heldFrom < 0 && job.downtime !== 'none'),
  )) {
    const [{ job, shape, layout, firstDay, lastDay }] = kind;
    const turbines = [...new Set(kind.flatMap(({ stopped }) => stopped))];
    const spansDays =
      job.downtime === 'whole-days' || (job.downtime === 'continuous' && layout === 'unbroken');
    if (spansDays && firstDay <= lastDay)
      mark(periodFrom(days[firstDay].start), endOfDay(lastDay + 1), turbines);
    for (let day = firstDay; day <= lastDay && !spansDays; day++) {
      const { shift } = days[day];
      if (shape.openOn(day)) mark(periodFrom(shift[0]), periodFrom(shift[shift.length - 1] + 1), turbines);
    }
  }
  return range(0, periodCount).map((period) => {
    const turbines: number[] = [];
    for (let turbine = 0; turbine < turbineCount; turbine++)
      if (isCandidate[period * turbineCount + turbine]) turbines.push(turbine);
    return turbines;
  });
}

const candidatesByModel = new WeakMap<Model, number[][]>();

/**
 * A quadratic model of each period's loss, which follows a solution as it changes. A change is first priced
 * step by step, and then kept or dropped as a whole.
 */
export class LossModel {
  /** By period and turbine: what having that turbine stopped adds to the loss, with the others as they are. */
  private readonly margins: Float64Array;
  private readonly turbineCount: number;
  /** By period and turbine: how many times jobs stop it. */
  private readonly stopCounts: Int16Array;
  private readonly pairs: (PairTable | undefined)[];
  private readonly candidates: number[][];
  /** By period, the detail and the off-set at which the model is exact. */
  private readonly exactAt: (string | undefined)[];
  /** The open change: its steps, and for each the previous one that switched a turbine in the same period. */
  private stepCount = 0;
  private steps = new Int32Array(1024);
  private readonly lastSwitch: Int32Array;

  constructor(
    private readonly model: Model,
    private readonly scorer: Scorer,
  ) {
    this.candidates = remember(candidatesByModel, model, () => candidatesOf(model));
    this.turbineCount = model.plan.turbines.length;
    this.margins = new Float64Array(this.candidates.length * this.turbineCount);
    this.stopCounts = new Int16Array(this.margins.length);
    this.pairs = this.candidates.map(() => undefined);
    this.exactAt = this.candidates.map(() => undefined);
    this.lastSwitch = new Int32Array(this.candidates.length).fill(-1);
  }

  /**
   * Makes the model exact at the solution that it follows, asking only about the periods that changed. Beyond a
   * forecast, the mean of past years is too blurred for pairs to matter, so there it is linear and made only once.
   */
  async expand(detail: PairDetail): Promise<void> {
    const { outlook } = this.model.plan;
    const { periods } = this.model.grid;
    const isBlurred = (index: number): boolean =>
      detail !== 'exact' && outlook.windForecast.end > 0 && !outlook.isWindForecast(periods[index].start);
    const stale = this.candidates
      .map((candidates, index) => ({
        index,
        candidates,
        off: candidates.filter((turbine) => this.stopCounts[index * this.turbineCount + turbine] > 0),
      }))
      .filter(
        ({ index, candidates, off }) =>
          candidates.length > 0 &&
          this.exactAt[index] !== `${detail} ${off.join()}` &&
          !(isBlurred(index) && this.exactAt[index] !== undefined),
      );
    for (let first = 0; first < stale.length; first += PERIODS_AT_ONCE) {
      const some = stale.slice(first, first + PERIODS_AT_ONCE);
      await Promise.all([
        this.ask(
          some.filter(({ index }) => !isBlurred(index)),
          detail,
        ),
        this.ask(
          some.filter(({ index }) => isBlurred(index)),
          'none',
        ),
      ]);
    }
  }

  /** What stopping a job's turbines over some periods would add, each turbine taken alone. */
  costOver(down: readonly number[], stopped: readonly number[]): number {
    const { margins, stopCounts, turbineCount } = this;
    let total = 0;
    for (const turbine of stopped) {
      for (let i = 0; i < down.length; i += 2) {
        for (
          let cell = down[i] * turbineCount + turbine, end = down[i + 1] * turbineCount;
          cell < end;
          cell += turbineCount
        ) {
          if (stopCounts[cell] === 0) total += margins[cell];
        }
      }
    }
    return total;
  }

  /** A turbine's margin in a period, unless it is stopped there more often than by the caller's own `ownCount`. */
  marginIn(period: number, turbine: number, ownCount: number): number {
    const cell = period * this.turbineCount + turbine;
    return this.stopCounts[cell] > ownCount ? 0 : this.margins[cell];
  }

  /** The change in loss from moving a turbine's only stop from one stint to another that does not overlap it. */
  moveCost(from: Stint, to: Stint, turbine: number): number {
    const { margins, stopCounts, turbineCount } = this;
    let total = 0;
    for (let i = 0; i < from.down.length; i += 2) {
      for (
        let cell = from.down[i] * turbineCount + turbine, end = from.down[i + 1] * turbineCount;
        cell < end;
        cell += turbineCount
      ) {
        if (stopCounts[cell] === 1) total -= margins[cell];
      }
    }
    const [ownFirst, ownEnd] = [from.down[0] * turbineCount, from.down[from.down.length - 1] * turbineCount];
    for (let i = 0; i < to.down.length; i += 2) {
      for (
        let cell = to.down[i] * turbineCount + turbine, end = to.down[i + 1] * turbineCount;
        cell < end;
        cell += turbineCount
      ) {
        if (stopCounts[cell] <= (cell >= ownFirst && cell < ownEnd ? 1 : 0)) total += margins[cell];
      }
    }
    return total;
  }

  /**
   * The change in loss from stopping one turbine in place of another over some periods. NaN where a further
   * job stops either of them, for then it takes `price` to tell.
   */
  exchange(down: readonly number[], started: number, stopped: number): number {
    const { margins, pairs, stopCounts, turbineCount } = this;
    let total = 0;
    for (let i = 0; i < down.length; i += 2) {
      for (let period = down[i], end = down[i + 1]; period < end; period++) {
        const row = period * turbineCount;
        if (stopCounts[row + started] + stopCounts[row + stopped] > 1) return NaN;
        total +=
          margins[row + stopped] - margins[row + started] - (pairs[period]?.between(started, stopped) ?? 0);
      }
    }
    return total;
  }

  /** Adds to the open change that a job has other stints; gives the change in loss. */
  price(task: ModelJob, before: readonly Stint[], after: readonly Stint[]): number {
    if (task.heldFrom >= 0) {
      const [from, to] = [this.model.restartOf(task, before), this.model.restartOf(task, after)];
      return this.switchOver(to > from ? [from, to] : [to, from], task.stopped, to > from ? 1 : -1);
    }
    let change = 0;
    for (const stint of after)
      if (!before.includes(stint)) change += this.switchOver(stint.down, task.stopped, 1);
    for (const stint of before)
      if (!after.includes(stint)) change += this.switchOver(stint.down, task.stopped, -1);
    return change;
  }

  /** Adds to the open change that some turbines are stopped once more (1) or once less (-1) over some periods. */
  switchOver(down: readonly number[], turbines: readonly number[], sign: number): number {
    let change = 0;
    for (const turbine of turbines) {
      for (let i = 0; i < down.length; i += 2) change += this.switchOne(down[i], down[i + 1], turbine, sign);
    }
    return change;
  }

  /** Closes the open change, and brings the margins up to date with it. */
  keep(): void {
    const { steps, margins } = this;
    for (let step = 0; step < this.stepCount * STEP_SIZE; step += STEP_SIZE) {
      const period = steps[step + PERIOD];
      const pairs = this.pairs[period];
      this.lastSwitch[period] = -1;
      if (pairs === undefined || steps[step + PREVIOUS] === NO_SWITCH) continue;
      const { starts, others, values } = pairs;
      const row = period * this.turbineCount;
      const turbine = steps[step + TURBINE];
      const sign = steps[step + SIGN];
      for (let i = starts[turbine], end = starts[turbine + 1]; i < end; i++)
        margins[row + others[i]] += sign * values[i];
    }
    this.model.work += 0.04 * this.stepCount;
    this.stepCount = 0;
  }

  /** Closes the open change as if it had never been. */
  drop(): void {
    const { steps } = this;
    for (let step = 0; step < this.stepCount * STEP_SIZE; step += STEP_SIZE) {
      this.stopCounts[steps[step + PERIOD] * this.turbineCount + steps[step + TURBINE]] -= steps[step + SIGN];
      this.lastSwitch[steps[step + PERIOD]] = -1;
    }
    this.stepCount = 0;
  }

  private switchOne(first: number, end: number, turbine: number, sign: number): number {
    if ((this.stepCount + end - first) * STEP_SIZE > this.steps.length) this.grow(end - first);
    const { steps, stopCounts, lastSwitch, margins, turbineCount } = this;
    this.model.work += 0.025 * (end - first);
    let change = 0;
    for (let period = first; period < end; period++) {
      const cell = period * turbineCount + turbine;
      const step = this.stepCount++ * STEP_SIZE;
      const switches = (stopCounts[cell] += sign) === (sign + 1) >> 1;
      steps[step + PERIOD] = period;
      steps[step + TURBINE] = turbine;
      steps[step + SIGN] = sign;
      steps[step + PREVIOUS] = switches ? lastSwitch[period] : NO_SWITCH;
      if (!switches) continue;
      let margin = margins[cell];
      const pairs = this.pairs[period];
      for (
        let other = lastSwitch[period];
        other >= 0 && pairs !== undefined;
        other = steps[other + PREVIOUS]
      ) {
        margin += steps[other + SIGN] * pairs.between(turbine, steps[other + TURBINE]);
      }
      lastSwitch[period] = step;
      change += sign * margin;
    }
    return change;
  }

  private async ask(
    stale: readonly { index: number; candidates: number[]; off: number[] }[],
    detail: PairDetail,
  ): Promise<void> {
    if (stale.length === 0) return;
    const answers = await this.scorer.ask(stale, (oracle, some) =>
      oracle.sensitivities(
        some.map(({ index, candidates, off }) => ({ period: this.scorer.periodAt(index), candidates, off })),
        detail,
      ),
    );
    stale.forEach(({ index, off, candidates }, query) => {
      const answer = answers[query];
      const row = index * this.turbineCount;
      this.pairs[index] =
        answer.pairFirsts.length > 0 ? new PairTable(this.turbineCount, candidates, off, answer) : undefined;
      candidates.forEach((turbine, i) => {
        this.margins[row + turbine] =
          this.stopCounts[row + turbine] > 0 ? -answer.singles[i] : answer.singles[i];
      });
      this.exactAt[index] = `${detail} ${off.join()}`;
      this.scorer.learn(index, off, answer.loss);
    });
  }

  private grow(moreSteps: number): void {
    const steps = new Int32Array(2 * (this.stepCount + moreSteps) * STEP_SIZE);
    steps.set(this.steps);
    this.steps = steps;
  }
}

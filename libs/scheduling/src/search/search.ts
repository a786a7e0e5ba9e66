import { sumOf, type Random } from '@lull/foundation';
import type { Control } from '../control';
import type { Model, ModelJob, Solution } from '../model/model';
import { compareScores, valueOf } from '../model/objective';
import type { Stint } from '../model/shape';
import { NO_STINTS } from '../model/timetable';
import { Annealer } from './annealer';
import { DayProgram, isCountable } from './day-program';
import { independentDifferences } from './differences';
import type { Budget, Cooling } from './effort';
import { byUrgency, fillEarliest, inPrecedence } from './greedy';
import type { Incumbent } from './incumbent';
import { hasFewChoices, listSolutions } from './listing';
import { LossModel } from './loss-model';
import { restore } from './mending';
import { packed } from './packing';
import { Rebuilder } from './rebuild';
import { SearchState } from './search-state';

const STEPS_PER_LISTED = 30;
const WORK_PER_PAUSE = 3_000;
/** The temperature at which a cooling ends, as a share of a typical move. */
const COLD = 0.005;
/** A round of descent has this share of its cooling's work, and is the last if it gains less than a share. */
const POLISH_SHARE = 0.02;
const NO_GAIN = 1e-5;
/** With more parts than this, scoring each apart costs more than it gains. */
const MAX_PARTS = 40;

/** What a search starts from, besides the incumbent. */
export interface Outset {
  /** Feasible solutions. */
  starts: readonly Solution[];
  hopeless: ReadonlySet<ModelJob>;
  /** Whether to make a start of its own, days first. */
  buildsStart: boolean;
  stage: string;
}

/** Whether the best solution so far leaves out a job for want of room. */
export const isOverbooked = (
  { objective: { model }, solution }: Incumbent,
  hopeless: ReadonlySet<ModelJob>,
): boolean => model.plan.bestEffort && model.leftOutOf(solution).some((task) => !hopeless.has(task));

/**
 * Improves the incumbent: days first under linear costs, then annealing on a model of the loss that is made exact
 * again and again. A small problem is solved by comparing all its solutions.
 */
export class Search {
  private readonly model: Model;
  private readonly loss: LossModel;
  private readonly state: SearchState;
  private readonly workInAll: number;
  private workDone = 0;
  private workSkipped = 0;

  constructor(
    private readonly incumbent: Incumbent,
    private readonly outset: Outset,
    private readonly budget: Budget,
    private readonly random: Random,
    private readonly control: Control,
  ) {
    this.model = incumbent.objective.model;
    this.loss = new LossModel(this.model, incumbent.scorer);
    this.state = new SearchState(incumbent.objective, this.loss);
    this.workInAll = sumOf(budget.coolings, ({ work }) => work);
  }

  async run(): Promise<void> {
    const { model, incumbent, budget, outset, state, control } = this;
    control.report(outset.stage, 0);
    await incumbent.consider([incumbent.solution, ...outset.starts]);
    if (await this.listAll()) return;
    // Placing each job where it costs least wastes room, which an overbooked plan does not have.
    if (outset.buildsStart && isOverbooked(incumbent, outset.hopeless))
      await incumbent.consider([await packed(state.objective, budget.packingWork, control, this.kept())]);
    if (outset.buildsStart && !isOverbooked(incumbent, outset.hopeless))
      await incumbent.consider([await this.daysFirst()]);
    state.restart(incumbent.solution);
    await this.loss.expand(budget.pairs);
    const annealer = new Annealer(state, this.random, outset.hopeless);
    for (const cooling of model.open.length > 0 ? budget.coolings : []) {
      await this.cool(annealer, cooling);
      await this.polish(annealer, cooling);
      state.restart(incumbent.solution);
    }
    if (!control.stopped && this.workSkipped === 0) incumbent.doneFraction = 1;
  }

  private async listAll(): Promise<boolean> {
    const { model, incumbent, budget } = this;
    if (!hasFewChoices(model)) return false;
    const mayLeaveOut = model.leftOutOf(incumbent.solution).length > 0;
    const { solutions, isAll } = listSolutions(
      model,
      budget.mostListed,
      STEPS_PER_LISTED * budget.mostListed,
      mayLeaveOut,
    );
    if (!isAll) return false;
    await incumbent.consider(solutions);
    incumbent.isProvenOptimal = incumbent.scorer.isExact;
    incumbent.doneFraction = 1;
    return true;
  }

  /** What is promised inside the forecast stays in a new start, unless moves are free. */
  private kept(): Solution {
    const { model } = this;
    const { minSaving, freezeDays, outlook } = model.plan;
    return (minSaving === 0 && freezeDays === 0) || !model.isReplan
      ? model.jobs.map(() => NO_STINTS)
      : restore(model, outlook.firm.end).timetable.solution;
  }

  /**
   * The jobs that counts cannot stand for go in one by one, then the day
   * program places the others, and whatever it leaves goes in one by one too.
   */
  private async daysFirst(): Promise<Solution> {
    const { model, state, loss, random, control } = this;
    const { objective } = state;
    const kept = this.kept();
    // Turbines that have failed are taken to be mended soon, not stopped to the plan's end.
    state.restart(
      model.jobs.map(({ heldFrom, index }) => (heldFrom >= 0 ? this.incumbent.solution[index] : NO_STINTS)),
    );
    await loss.expand('none');
    const { timetable } = state;
    for (const task of model.open) timetable.lift(task);
    for (const task of model.open) this.adopt(task, kept[task.index]);

    const counted = model.open.filter(isCountable);
    const costOf = (task: ModelJob, stint: Stint): number =>
      loss.costOver(stint.down, task.stopped) +
      objective.surchargeOf(task, stint) -
      objective.keepingBonusOf(task, stint);
    const isWorthSolving = new DayProgram(objective, timetable, counted, costOf).isWorthSolving;
    await this.insertAll(isWorthSolving ? model.open.filter((task) => !isCountable(task)) : model.open);
    if (isWorthSolving) {
      await new DayProgram(objective, timetable, counted, costOf).fill(
        random,
        control,
        this.budget.programGap,
        this.budget.programRoundCount,
      );
      for (const task of counted) this.adopt(task, timetable.stints[task.index]);
      await this.insertAll(counted);
    }
    return fillEarliest(timetable, byUrgency(model, model.open));
  }

  /** Gives a job some stints, with no question of accepting them. */
  private adopt(task: ModelJob, stints: readonly Stint[]): void {
    if (stints.length > 0) this.state.force(task, stints);
  }

  private async insertAll(jobs: readonly ModelJob[]): Promise<void> {
    const { model, state } = this;
    const rebuilder = new Rebuilder(state, this.random, this.outset.hopeless);
    let lastPause = model.work;
    for (const task of inPrecedence(byUrgency(model, jobs))) {
      if (model.isWhole(task, state.timetable.stints[task.index]) || this.outset.hopeless.has(task)) continue;
      if (rebuilder.insert(task, [], 1, true)) this.adopt(task, state.timetable.stints[task.index]);
      if (model.work < lastPause + 10 * WORK_PER_PAUSE) continue;
      lastPause = model.work;
      await this.control.pause();
      if (this.control.stopped) return;
    }
  }

  private async cool(annealer: Annealer, { work, temperature, stageCount }: Cooling): Promise<void> {
    const temperatureAt = (stage: number): number =>
      temperature * (COLD / temperature) ** (stage / stageCount);
    for (let stage = 0; stage < stageCount && !this.control.stopped; stage++) {
      await this.loss.expand(this.budget.pairs);
      // Under a time limit the stages left share most of the time, so that the cooling still gets cold.
      const seconds = this.control.secondsLeft() / (stageCount - stage + 1);
      await this.anneal(
        annealer,
        work / stageCount,
        temperatureAt(stage),
        temperatureAt(stage + 1),
        seconds,
        true,
      );
      await this.score(this.state.best);
    }
  }

  /** Descends from the cooling's end for as long as the exact score follows the model's. */
  private async polish(annealer: Annealer, { work, polishCount }: Cooling): Promise<void> {
    for (let round = 0, last = Infinity; round < polishCount && !this.control.stopped; round++) {
      this.state.restart(this.state.best);
      await this.loss.expand(this.budget.pairs);
      await this.anneal(
        annealer,
        POLISH_SHARE * work,
        COLD / 2,
        COLD / 100,
        this.control.secondsLeft() / 2,
        false,
      );
      const value = await this.score(this.state.best);
      if (value > last - NO_GAIN * Math.abs(value)) return;
      last = value;
    }
  }

  /** Goes from one temperature to another with so much work, or with less if that would take more than `seconds`. */
  private async anneal(
    annealer: Annealer,
    work: number,
    from: number,
    to: number,
    seconds: number,
    isCounted: boolean,
  ): Promise<void> {
    const { control, incumbent } = this;
    const stepCount = Math.max(8, Math.ceil(work / WORK_PER_PAUSE));
    const secondsAtStart = control.secondsLeft();
    this.state.restart([...this.state.stints]);
    for (let step = 0; step < stepCount && !control.stopped; step++) {
      annealer.run(work / stepCount, from * (to / from) ** (step / (stepCount - 1)));
      await control.pause();
      const stepDue = Math.floor((stepCount * (secondsAtStart - control.secondsLeft())) / seconds) - 1;
      const skipped = stepDue > step ? Math.min(stepDue, stepCount - 1) - step : 0;
      step += skipped;
      if (!isCounted) continue;
      this.workDone += work / stepCount;
      this.workSkipped += (skipped * work) / stepCount;
      incumbent.doneFraction = Math.min(0.999, this.workDone / this.workInAll);
      if (step % 8 === 0)
        control.report(
          this.outset.stage,
          (this.workDone + this.workSkipped) / this.workInAll,
          incumbent.value,
        );
    }
  }

  /** Gives a solution's exact value. The incumbent takes it if it is better, or else each independent part that is. */
  private async score(solution: Solution): Promise<number> {
    const { incumbent, model } = this;
    const { solution: best, score: bestScore } = incumbent;
    const parts =
      model.dispatcher.quick.mayOverlap || !bestScore ? [] : independentDifferences(model, best, solution);
    const withParts = (some: ModelJob[][]): Solution => {
      const mixed = [...best];
      for (const { index } of some.flat()) mixed[index] = solution[index];
      return mixed;
    };
    const mixes: Solution[] = [];
    if (bestScore && parts.length > 1 && parts.length <= MAX_PARTS) {
      const scores = await incumbent.scoresOf(parts.map((part) => withParts([part])));
      mixes.push(withParts(parts.filter((_, i) => compareScores(scores[i], bestScore) < 0)));
    }
    const [score] = await incumbent.consider([solution, ...mixes]);
    return valueOf(score);
  }
}

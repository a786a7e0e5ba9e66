import { sumOf, type Random } from '@lull/foundation';
import type { Control } from '../control';
import type { Model, ModelJob, Solution } from '../model/model';
import { compareScores, valueOf, type Score } from '../model/objective';
import { Timetable } from '../model/timetable';
import { Annealer } from './annealer';
import { independentDifferences } from './differences';
import { WORK_PER_PAUSE, type Budget, type Cooling } from './effort';
import { byUrgency, fillOpenDays } from './greedy';
import type { Incumbent } from './incumbent';
import { hasFewChoices, listSolutions } from './listing';
import { LossModel } from './loss-model';
import { SearchState } from './search-state';
import type { Start } from './starts/start';

const STEPS_PER_LISTED = 30;

/** The temperature at which a cooling ends, as a share of a typical move. */
const COLD = 0.005;
/** A round of descent has this share of its cooling's work, and is the last if it gains less than a share. */
const POLISH_SHARE = 0.02;
const NO_GAIN = 1e-5;
/** With more parts than this, scoring each apart costs more than it gains. */
const MAX_PARTS = 40;

/** What a search begins with, besides the incumbent. */
export interface Opening {
  /** Feasible solutions that are known already. */
  known: readonly Solution[];
  starts: readonly Start[];
  /** The stints that those starts keep. */
  kept: Solution;
  /** The jobs that have no room even alone. */
  hopeless: ReadonlySet<ModelJob>;
  /** What progress reports call the search. */
  stage: string;
}

/**
 * Improves the incumbent: each start in turn, then annealing on a model of the loss that is made exact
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
    private readonly opening: Opening,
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
    const { model, incumbent, budget, state, control, random } = this;
    const { known, starts, kept, hopeless, stage } = this.opening;
    control.report(stage, 0);
    await incumbent.consider([...new Set([incumbent.solution, ...known])]);
    if (await this.listAll()) return;
    for (const start of starts) {
      const built = await start({ state, best: incumbent.solution, kept, hopeless, budget, random, control });
      if (built.length > 0) await incumbent.consider(built);
    }
    state.restart(incumbent.solution);
    await this.loss.expand(budget.pairs);
    const annealer = new Annealer(state, random, { ...budget, hopeless });
    let before = incumbent.score;
    for (const cooling of model.open.length > 0 ? budget.coolings : []) {
      await this.cool(annealer, cooling);
      await this.polish(annealer, cooling);
      state.restart(incumbent.solution);
      if (cooling.leastGain === undefined) continue;
      if (!this.hasGained(before, cooling.leastGain)) break;
      before = incumbent.score;
    }
    await this.fillRoom();
    if (!control.stopped && this.workSkipped === 0) incumbent.doneFraction = 1;
  }

  /** The annealing tries left-out jobs by luck, on a few days. So at the end each of them looks for room on every day. */
  private async fillRoom(): Promise<void> {
    const { model, incumbent, control, opening } = this;
    const leftOut = model.leftOutOf(incumbent.solution).filter((task) => !opening.hopeless.has(task));
    if (leftOut.length === 0 || control.stopped) return;
    const timetable = new Timetable(model, incumbent.solution);
    await incumbent.consider([fillOpenDays(incumbent.objective, timetable, byUrgency(model, leftOut))]);
  }

  /** Whether the incumbent is better than it was by some share. */
  private hasGained(before: Score | undefined, share: number): boolean {
    const { score } = this.incumbent;
    if (!before || !score) return true;
    return compareScores(score, before.with(-1, valueOf(before) - share * Math.abs(valueOf(before)))) < 0;
  }

  private async listAll(): Promise<boolean> {
    const { model, incumbent, budget } = this;
    if (!hasFewChoices(model) || budget.mostListed === 0) return false;

    const isAnyUnfinished = model.leftOutOf(incumbent.solution).some(({ job }) => job.begun);
    const { solutions, isAll } = listSolutions(
      model,
      budget.mostListed,
      STEPS_PER_LISTED * budget.mostListed,
      ({ job }) => model.plan.bestEffort && (!job.begun || isAnyUnfinished),
    );
    if (!isAll) return false;
    await incumbent.consider(solutions);
    incumbent.isProvenOptimal = incumbent.scorer.isExact;
    incumbent.doneFraction = 1;
    return true;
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
          this.opening.stage,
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

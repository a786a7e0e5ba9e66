import type { Model, ModelJob, Solution } from '../model/model';
import { newScore, NO_CHANGE, type Objective, type Score } from '../model/objective';
import { fleetPlanOf } from '../model/scorer';
import type { Stint } from '../model/shape';
import { NO_STINTS, Timetable } from '../model/timetable';
import type { LossModel } from './loss-model';

/**
 * The solution that a search stands on. A move proposes new stints for some jobs, each priced by its change in
 * score, and is then accepted or undone as a whole.
 */
export class SearchState {
  readonly model: Model;
  readonly timetable: Timetable;
  /** With the open move in it. The timetable takes that move only once it is worth checking. */
  readonly stints: (readonly Stint[])[];
  /** The change in score since `restart`. */
  readonly gain: Score;
  private readonly bestGain: Score;
  private readonly bestStints: (readonly Stint[])[];
  private readonly unsaved = new Set<number>();
  private readonly change: Score;
  private readonly moved: ModelJob[] = [];
  private readonly before: (readonly Stint[])[] = [];
  private readonly queueLengths: number[];
  private vesselCost = 0;

  /** Starts with every job left out, and the loss model following that. Without a loss model, nothing is lost. */
  constructor(
    readonly objective: Objective,
    readonly loss?: LossModel,
  ) {
    const { jobs } = (this.model = objective.model);
    this.stints = jobs.map(() => NO_STINTS);
    this.bestStints = [...this.stints];
    this.timetable = new Timetable(this.model, this.stints);
    this.gain = newScore();
    this.bestGain = this.gain.slice();
    this.change = this.gain.slice();
    this.queueLengths = objective.queueLengthsOf(this.stints);
    for (const task of jobs) {
      loss?.switchOver(this.model.downOf(task, NO_STINTS), task.stopped, 1);
      loss?.keep();
    }
  }

  /** The best solution since `restart`, as the loss model sees it. */
  get best(): Solution {
    return [...this.bestStints];
  }

  /** Goes to a feasible solution, and counts gains from there. */
  restart(solution: Solution): void {
    const { model, timetable } = this;
    for (const task of model.jobs) {
      this.force(task, solution[task.index]);
      this.bestStints[task.index] = solution[task.index];
    }
    if (this.objective.paysVessels) timetable.sailings?.follow(fleetPlanOf(model, solution).prices);
    timetable.sailings?.settleThoroughly();
    this.vesselCost = timetable.sailings?.cost ?? 0;
    this.gain.fill(0);
    this.bestGain.fill(0);
    this.unsaved.clear();
  }

  /** Gives a job some stints, unchecked. Moves need a `restart` after it. */
  force(task: ModelJob, stints: readonly Stint[]): void {
    this.propose(task, stints);
    this.timetable.set(task, stints);
    this.close();
  }

  /** Adds to the open move. */
  propose(task: ModelJob, stints: readonly Stint[]): void {
    const current = this.stints[task.index];
    this.touch(task);
    if (current === stints) return;
    const { objective, change } = this;
    this.model.work += 0.35;
    change[change.length - 1] +=
      (this.loss?.price(task, current, stints) ?? 0) + this.countQueue(task, current, stints);
    objective.countChange(task, current, stints, change);
    this.stints[task.index] = stints;
  }

  /** Notes that the open move has changed a job in the timetable itself, so that undoing it puts the job back. */
  touch(task: ModelJob): void {
    if (this.moved.includes(task)) return;
    this.moved.push(task);
    this.before.push(this.stints[task.index]);
  }

  /** What it would change in the cost of a job's queue if one amount of its need waited in place of another. */
  queueChangeOf(task: ModelJob, leftBefore: number, leftAfter: number): number {
    const { waiting } = this.objective.guidance;
    const queue = waiting?.queueOf[task.index] ?? -1;
    if (!waiting || queue < 0) return 0;
    const length = this.queueLengths[queue];
    const more = waiting.lengthOf(task, leftAfter) - waiting.lengthOf(task, leftBefore);
    return waiting.costOf(queue, length + more) - waiting.costOf(queue, length);
  }

  /** Accepts the open move if it is feasible and worsens the objective by less than a tolerance; else undoes it. */
  settle(tolerance: number): boolean {
    if (this.moved.length === 0) return false;
    if (!this.isAcceptable(tolerance)) return this.undo();
    const { gain, bestGain, change } = this;
    for (let level = 0; level < gain.length; level++) gain[level] += change[level];
    for (const { index } of this.moved) this.unsaved.add(index);
    this.close();
    let level = 0;
    while (level < gain.length - 1 && gain[level] === bestGain[level]) level++;
    if (gain[level] < bestGain[level] - NO_CHANGE) {
      bestGain.set(gain);
      for (const index of this.unsaved) this.bestStints[index] = this.stints[index];
      this.unsaved.clear();
    }
    return true;
  }

  undo(): false {
    const { moved, before, stints } = this;
    for (let i = 0; i < moved.length; i++) {
      this.countQueue(moved[i], stints[moved[i].index], before[i]);
      this.timetable.set(moved[i], (stints[moved[i].index] = before[i]));
    }
    this.loss?.drop();
    this.timetable.sailings?.tidy();
    this.close();
    return false;
  }

  private isAcceptable(tolerance: number): boolean {
    const { change, timetable, moved } = this;
    const { paysVessels } = this.objective;
    const last = change.length - 1;
    let level = 0;
    while (level < last && change[level] === 0) level++;
    if (level < last && change[level] > 0) return false;
    const allowance = level < last ? Infinity : tolerance - change[last];
    if (allowance <= 0 && !paysVessels) return false;
    for (const task of moved) timetable.set(task, this.stints[task.index]);
    if (timetable.overloadCount > 0) return false;
    for (const task of moved) if (!timetable.isInOrder(task)) return false;
    const { sailings } = timetable;
    if (!sailings) return true;
    if (paysVessels && sailings.cost - this.vesselCost + sailings.leastChange() >= allowance) return false;
    if (!sailings.settle()) return false;
    if (!paysVessels) return true;
    const { cost } = sailings;
    if (cost - this.vesselCost >= allowance) return false;
    change[last] += cost - this.vesselCost;
    this.vesselCost = cost;
    return true;
  }

  private countQueue(task: ModelJob, from: readonly Stint[], to: readonly Stint[]): number {
    const { objective } = this;
    const { waiting } = objective.guidance;
    const queue = waiting?.queueOf[task.index] ?? -1;
    if (!waiting || queue < 0) return 0;
    const [leftBefore, leftAfter] = [objective.leftOf(task, from), objective.leftOf(task, to)];
    const change = this.queueChangeOf(task, leftBefore, leftAfter);
    this.queueLengths[queue] += waiting.lengthOf(task, leftAfter) - waiting.lengthOf(task, leftBefore);
    return change;
  }

  private close(): void {
    this.loss?.keep();
    while (this.moved.pop()) this.before.pop();
    for (let level = 0; level < this.change.length; level++) this.change[level] = 0;
  }
}

import { groupBy, type Random } from '@lull/foundation';

import { mayWait, withStint, type ModelJob } from '../model/model';
import type { Stint } from '../model/shape';
import type { Rebuilder } from './rebuild';
import type { SearchState } from './search-state';

/** One kind of small change. */
export interface Operator {
  /** Its share of the tries, where it suits the job. */
  share: number;
  suits?: (task: ModelJob) => boolean;
  /** True if it may change how many stints of each size there are. */
  changesCounts?: boolean;
  /**
   * Opens a move around a job. False, with nothing left open, if it found none worth settling.
   *
   * @param tolerance How much worse the move may be and still be accepted.
   */
  propose(moves: Moves, task: ModelJob, tolerance: number): boolean;
}

/** A stint with the job that has it. */
export interface Link {
  task: ModelJob;
  stint: Stint;
}

/** What the operators share: ways to pick jobs and stints, and to propose one stint in place of another. */
export class Moves {
  /** The jobs that can move, once for each of their stints. */
  readonly tickets: readonly ModelJob[];
  readonly ticketJobs: Int32Array;
  /** By job, the tickets of those that can take the same stints, as indices. */
  readonly partners: Int32Array[];
  /** The jobs that may leave work for later, and those of them that have begun. */
  readonly waiting: readonly ModelJob[];
  readonly begun: readonly ModelJob[];
  /** By job, its turbine; -1 unless its stints alone stop that one alone, so that a move's loss is known at a glance. */
  readonly turbines: Int32Array;

  constructor(
    readonly state: SearchState,
    readonly random: Random,
    readonly rebuilder: Rebuilder,
  ) {
    const free = state.model.open.filter(
      ({ layout, firstStart, lastStart }) => layout !== 'unbroken' || firstStart < lastStart,
    );
    this.tickets = free.flatMap((task) =>
      new Array<ModelJob>(Math.max(1, state.stints[task.index].length)).fill(task),
    );
    this.waiting = state.model.open.filter(mayWait);
    this.begun = this.waiting.filter(({ job }) => job.begun);
    const isPlain = ({ heldFrom, stopped, job, keepsTurbine }: ModelJob): boolean =>
      heldFrom < 0 &&
      stopped.length === 1 &&
      job.downtime !== 'none' &&
      job.lateCostPerDay === undefined &&
      !keepsTurbine;
    this.turbines = Int32Array.from(state.model.jobs, (task) => (isPlain(task) ? task.job.turbine : -1));
    this.ticketJobs = Int32Array.from(this.tickets, ({ index }) => index);
    this.partners = state.model.jobs.map(({ index }) => Int32Array.of(index));
    for (const jobs of groupBy(
      this.tickets,
      ({ shape, layout, need }) => `${shape.id} ${layout === 'unbroken' && need}`,
    ).values()) {
      const indices = Int32Array.from(jobs, ({ index }) => index);
      for (const index of indices) this.partners[index] = indices;
    }
  }

  pickStint({ index }: ModelJob): Stint | undefined {
    const stints = this.state.stints[index];
    return stints.length === 0 ? undefined : stints[this.random.below(stints.length)];
  }

  /** A job that may wait; as often as not, one that has begun. */
  pickWaiting(): ModelJob {
    return this.random.pick(this.begun.length > 0 && this.random.below(2) === 0 ? this.begun : this.waiting);
  }

  /** The least that going from one stint to another changes in the price of a job's moves. */
  keepingChangeOf(task: ModelJob, from: Stint, to: Stint): number {
    const { objective, model } = this.state;
    if (objective.promises[task.index].length === 0) return 0;
    const bonus = objective.keepingBonusOf(task, to);
    // Going back may mend a frozen stint, or the whole of a job that is priced as one.
    if (bonus > 0 || (model.plan.freezeDays > 0 && model.plan.minSaving === 0)) return -Infinity;
    return objective.priceOfAnyMove === undefined ? objective.keepingBonusOf(task, from) : 0;
  }

  /** As often as not, a job that can take the same stints. */
  pickPartner(task: ModelJob): ModelJob {
    const alike = this.partners[task.index];
    const indices = alike.length > 1 && this.random.below(2) > 0 ? alike : this.ticketJobs;
    return this.state.model.jobs[indices[this.random.below(indices.length)]];
  }

  /** A stint like a given one, on another day or at another hour. */
  pickOther(task: ModelJob, stint: Stint): Stint | undefined {
    const { random } = this;
    const lastDay = task.layout === 'unbroken' ? task.lastStartDay : task.lastDay;
    const isNear = task.heldFrom >= 0 || random.below(2) === 0;
    const day = isNear
      ? stint.day + random.below(7) - 3
      : task.firstDay + random.below(lastDay + 1 - task.firstDay);
    const isHourly =
      task.layout === 'hours' || (task.layout === 'unbroken' && task.job.length.unit === 'hours');
    if (!isHourly || (day !== stint.day && random.below(2) === 0)) return this.like(task, stint, day, 0);
    const { length } = this.state.model.plan.calendar.days[stint.day].shift;
    return this.like(
      task,
      stint,
      day,
      random.below(2) ? random.below(2) * 2 - 1 : random.below(length) - this.offsetOf(stint),
    );
  }

  /** Proposes one stint in place of another; false if the job would not be whole. */
  replace(task: ModelJob, stint: Stint, other: Stint | undefined): boolean {
    if (other === undefined || other === stint) return false;
    const stints = withStint(this.state.stints[task.index], other, stint);
    if (!this.state.model.isWhole(task, stints)) return false;
    this.state.propose(task, stints);
    return true;
  }

  /** Two stints of different jobs trade their times. */
  swap(a: ModelJob, ofA: Stint, b: ModelJob, ofB: Stint): boolean {
    if (a.shape === b.shape && ofA.progress === ofB.progress)
      return this.replace(a, ofA, ofB) && this.replace(b, ofB, ofA);
    const offsets = this.offsetOf(ofB) - this.offsetOf(ofA);
    const keepsHours = this.random.below(3) === 0;
    return (
      this.replace(a, ofA, this.like(a, ofA, ofB.day, keepsHours ? 0 : offsets)) &&
      this.replace(b, ofB, this.like(b, ofB, ofA.day, keepsHours ? 0 : -offsets))
    );
  }

  /** Two alike jobs trade all their work. */
  swapAll(a: ModelJob, b: ModelJob): boolean {
    const { state } = this;
    const [ofA, ofB] = [state.stints[a.index], state.stints[b.index]];
    if (a.shape !== b.shape || !state.model.isWhole(a, ofB) || !state.model.isWhole(b, ofA)) return false;
    state.propose(a, ofB);
    state.propose(b, ofA);
    return true;
  }

  offsetOf({ start, day }: Stint): number {
    return start - this.state.model.plan.calendar.days[day].shift[0];
  }

  /** The same work on some day, so many hours later in the shift. */
  like(task: ModelJob, stint: Stint, day: number, laterHours: number): Stint | undefined {
    const { shape, layout } = task;
    if (day < task.firstDay || day > task.lastDay) return undefined;
    if (layout === 'unbroken') return shape.from(day, this.offsetOf(stint) + laterHours, task.need);
    if (layout === 'shifts') return laterHours === 0 ? shape.on(day, shape.wholeShift(day)) : undefined;
    if (laterHours < -this.offsetOf(stint) || Math.clz32(stint.hours) - laterHours < 2) return undefined;
    return shape.on(day, laterHours >= 0 ? stint.hours << laterHours : stint.hours >> -laterHours);
  }
}

import { groupBy, largest, type Random } from '@lull/foundation';
import { mayWait, withStint, type ModelJob } from '../model/model';
import type { Objective } from '../model/objective';
import type { Stint } from '../model/shape';
import type { Timetable } from '../model/timetable';

/** The jobs that are tried for one stint that the program chose. */
const MAX_TAKERS = 8;
/** Outranks any count of stints left. */
const PRESSING = 1_000;

export type StintCost = (task: ModelJob, stint: Stint) => number;

/** Stints of one size that alike jobs need. */
export interface Batch {
  progress: number;
  /** By job, how many it needs. */
  counts: Map<ModelJob, number>;
  example: ModelJob;
  total: number;
}

export interface Part {
  batch: Batch;
  stint: Stint;
  /** If set, only these jobs may take it. */
  promisedTo?: readonly ModelJob[];
}

/** What one more stint changes in the cost of leaving the rest of a job to wait. */
export function leavingChangeOf(
  objective: Objective,
  timetable: Timetable,
  task: ModelJob,
  stint: Stint,
): number {
  if (!mayWait(task)) return 0;
  const left = objective.leftOf(task, timetable.stints[task.index]);
  return objective.leavingCostOf(task, left - stint.progress) - objective.leavingCostOf(task, left);
}

/**
 * Gives the stints that a day program chose to the jobs, day by day; promised ones go first, and then those that
 * hold a turbine for days. A stint goes to a job that has begun, until so few are left that the jobs with most to do must have them. Of those it
 * goes to the one that loses least by it. Gives the stints that no job could take.
 */
export function deal(
  objective: Objective,
  timetable: Timetable,
  batches: readonly Batch[],
  chosen: readonly Part[],
  costOf: StintCost,
  random: Random,
): Part[] {
  const { model } = timetable;
  const stintsLeft = new Map<ModelJob, number>();
  for (const { counts } of batches)
    for (const [task, count] of counts) stintsLeft.set(task, (stintsLeft.get(task) ?? 0) + count);
  const isUnstarted = ({ job, index }: ModelJob): boolean =>
    !job.begun && timetable.stints[index].length === 0;
  const byBatch = groupBy(chosen, ({ batch }) => batch);
  const piles = new Map(
    batches.map((batch) => {
      const parts = byBatch.get(batch) ?? [];
      const mostADay = largest([
        0,
        ...[...groupBy(parts, ({ stint }) => stint.day).values()].map(({ length }) => length),
      ]);
      const pile = {
        counts: new Map(batch.counts),
        order: random.shuffled(batch.counts.keys()),
        onTimeCount: parts.filter(({ stint }) => stint.start <= batch.example.lastStart).length,
        /** With no more stints than this left, each job that is still long needs one on nearly every day. */
        tailCount: mostADay * largest([...batch.counts.keys()].map((task) => stintsLeft.get(task) ?? 0)),
      };
      return [batch, pile];
    }),
  );

  const isOfOneDay = ({ stint }: Part): number => Number(stint.day === stint.lastDay);
  // Where a job has both, its short rest can go to few others, and a whole shift to any.
  const inOrder = chosen.toSorted(
    (a, b) =>
      Number(!a.promisedTo) - Number(!b.promisedTo) ||
      isOfOneDay(a) - isOfOneDay(b) ||
      a.stint.day - b.stint.day ||
      a.stint.progress - b.stint.progress,
  );
  return inOrder.filter(({ batch, stint, promisedTo }) => {
    const pile = piles.get(batch);
    if (!pile) return true;
    const { counts, order } = pile;
    const isTail = pile.onTimeCount-- <= pile.tailCount + order.filter(isUnstarted).length;
    const rankOf = (task: ModelJob): number => {
      if (mayWait(task)) return model.isWhole(task, timetable.stints[task.index]) ? 0 : PRESSING;
      if (isTail) return (stintsLeft.get(task) ?? 0) + (isUnstarted(task) ? PRESSING : 0);
      return objective.isPromised(task, stint)
        ? PRESSING
        : isUnstarted(task)
          ? -PRESSING
          : -(stintsLeft.get(task) ?? 0);
    };
    const takers = (promisedTo ?? order).flatMap((task) => {
      const stints = timetable.stints[task.index];
      const mayTake =
        counts.get(task) &&
        !stints.some(({ day }) => day === stint.day) &&
        (stints.length > 0 || stint.start <= task.lastStart);
      if (!mayTake || stint.end > task.lastEnd || !timetable.mayFit(task, stint)) return [];
      return {
        task,
        rank: rankOf(task),
        cost: costOf(task, stint) + leavingChangeOf(objective, timetable, task, stint),
      };
    });
    const taker = takers
      .sort((a, b) => b.rank - a.rank || a.cost - b.cost)
      .slice(0, MAX_TAKERS)
      .find(({ task }) => timetable.trySet(task, withStint(timetable.stints[task.index], stint)))?.task;
    model.work += takers.length;
    if (!taker) return true;
    counts.set(taker, (counts.get(taker) ?? 0) - 1);
    stintsLeft.set(taker, (stintsLeft.get(taker) ?? 0) - 1);
    return false;
  });
}

import { groupBy, remember, smallest } from '@lull/foundation';
import { dueHourOf } from '../jobs/lateness';
import { urgencyOf } from '../model/miss-prices';
import type { Model, ModelJob, Solution } from '../model/model';
import { isFrozenDay } from '../model/move-prices';
import { compareScores, type Objective } from '../model/objective';
import { Timetable } from '../model/timetable';
import { byUrgency, fill, fillOpenDays, isFixed } from './greedy';
import { Insertion } from './insertion';
import { Refusals } from './refusals';

/** The lowest priorities that are tried as those that give way. */
const MAX_GIVING_WAY = 5;

/** The previous schedule's stints that still fit, in a timetable whose jobs may now lack some work. */
export interface Restored {
  timetable: Timetable;
  /** The indices of the jobs that lost a frozen stint to a new failure. */
  released: Set<number>;
}

/**
 * Brings back the previous schedule, the nearest days first. Where days are frozen, new failures go in before it,
 * since nothing else would let them push frozen work aside.
 *
 * @param untilDay Stints that start on it or later are not brought back.
 */
export function restore(model: Model, untilDay = Infinity): Restored {
  const { plan } = model;
  const timetable = new Timetable(model);
  const isNewFailure = ({ job }: ModelJob): boolean =>
    job.downSinceHour !== undefined && job.previousWork === undefined;
  const failures = plan.freezeDays > 0 ? byUrgency(model, model.open.filter(isNewFailure)) : [];
  const promised = byUrgency(model, model.open).flatMap((task) =>
    model
      .stintsOf(task, task.job.previousWork ?? [])
      .flatMap((stint) =>
        stint && ((stint.day < untilDay && stint.day <= task.lastDay) || task.keepsTurbine)
          ? { task, stint }
          : [],
      ),
  );
  const released = new Set<number>();
  const bringBack = (some: typeof promised): void => {
    for (const { task, stint } of some) {
      const stints = [...timetable.stints[task.index], stint];
      const isWanted =
        stints[0].start <= task.lastStart &&
        model.progressOf(task, stints) <= task.need &&
        stints[0].start >= timetable.readyHourOf(task);
      if (isWanted && !timetable.trySet(task, stints) && failures.length > 0 && isFrozenDay(plan, stint.day))
        released.add(task.index);
    }
  };
  const byTime = promised.toSorted((a, b) => a.stint.day - b.stint.day || a.stint.start - b.stint.start);
  bringBack(byTime.filter(({ task }) => isFixed(task) && task.predecessors.length === 0));
  for (const task of model.open)
    if (isFixed(task) && timetable.stints[task.index].length === 0 && !task.job.begun)
      new Insertion(timetable, task).earliest();
  for (const task of failures) new Insertion(timetable, task).earliest();
  bringBack(byTime.filter(({ task }) => !isFixed(task)));
  return { timetable, released };
}

/** The previous schedule, with the work that it no longer holds put in again. */
export function mended(objective: Objective, { timetable }: Restored): Solution {
  const { model } = objective;
  const solution = fillOpenDays(objective, timetable, byUrgency(model, model.open));
  return model.plan.bestEffort ? withRoomMade(objective, solution) : solution;
}

/**
 * A solution in which urgent jobs that it leaves out take the place of less urgent ones, and all else stays where
 * it can. What is pushed aside does the same in its turn.
 */
export function withRoomMade(objective: Objective, solution: Solution): Solution {
  const { model } = objective;
  const ranks = new Map<ModelJob, number>();
  // A job is as urgent as any that waits for it.
  const rankOf = (task: ModelJob): number =>
    remember(ranks, task, () =>
      smallest([task.job.begun ? 0 : urgencyOf(task.job), ...task.successors.map(rankOf)]),
    );
  const mostUrgent = smallest(model.leftOutOf(solution).map(rankOf));
  const levels = [...groupBy(byUrgency(model, model.open), rankOf)].sort(([a], [b]) => a - b);
  const givingWay = levels
    .filter(([rank, jobs]) => rank > mostUrgent && jobs.some(({ index }) => solution[index].length > 0))
    .slice(-MAX_GIVING_WAY);
  const tried = givingWay.map(([first]) => {
    const staying = levels.flatMap(([rank, jobs]) => (rank < first ? jobs : []));
    return refilled(model, solution, [
      staying,
      ...levels.flatMap(([rank, jobs]) => (rank < first ? [] : [jobs])),
    ]);
  });
  return [solution, ...tried]
    .map((one) => ({ one, score: objective.scoreOf(one) }))
    .reduce((best, next) => (compareScores(next.score, best.score) < 0 ? next : best)).one;
}

/** Group by group, jobs take what is still free of their old stints, and then any room; on frozen days, last. */
function refilled(model: Model, old: Solution, groups: readonly ModelJob[][]): Solution {
  const { plan } = model;
  const timetable = new Timetable(model);
  const refused = new Refusals();
  const insert = (task: ModelJob): boolean => {
    const insertion = new Insertion(timetable, task, refused);
    const dueDay = plan.calendar.dayAt(dueHourOf(task.job) - 1);
    const unfrozen = insertion.days.filter((day) => day <= dueDay && !isFrozenDay(plan, day));
    return (plan.freezeDays > 0 && task.heldFrom < 0 && insertion.earliest(unfrozen)) || insertion.earliest();
  };
  let solution = old;
  for (const jobs of groups) {
    for (const task of jobs) {
      if (old[task.index].length === 0 || timetable.trySet(task, old[task.index])) continue;
      for (const stint of old[task.index]) timetable.trySet(task, [...timetable.stints[task.index], stint]);
    }
    const isNew = ({ index }: ModelJob): number => Number(old[index].length === 0);
    solution = fill(
      timetable,
      jobs.toSorted((a, b) => urgencyOf(a.job) - urgencyOf(b.job) || isNew(a) - isNew(b)),
      insert,
    );
  }
  return solution;
}

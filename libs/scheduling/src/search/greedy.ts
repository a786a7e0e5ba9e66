import type { Random } from '@lull/foundation';
import { dueHourOf } from '../jobs/lateness';
import { urgencyOf } from '../model/miss-prices';
import type { Model, ModelJob, Solution } from '../model/model';
import type { Objective } from '../model/objective';
import { NO_STINTS, Timetable } from '../model/timetable';
import { isPinned } from '../plan';
import { Insertion } from './insertion';
import { Refusals } from './refusals';

/** Jobs in a given order, but each after those that it must follow. */
export function inPrecedence(jobs: readonly ModelJob[]): ModelJob[] {
  const [wanted, ordered] = [new Set(jobs), new Set<ModelJob>()];
  const add = (task: ModelJob): void => {
    if (!wanted.delete(task)) return;
    task.predecessors.forEach(add);
    ordered.add(task);
  };
  jobs.forEach(add);
  return [...ordered];
}

/** Started work goes on, and pins are the planner's word. */
export const isFixed = ({ job }: ModelJob): boolean =>
  isPinned(job) || (job.begun !== undefined && !job.interruptible);

export const fixedFirst = (jobs: readonly ModelJob[]): ModelJob[] => [
  ...jobs.filter(isFixed),
  ...jobs.filter((task) => !isFixed(task)),
];

/** As a site would take them: what is fixed, then failures, oldest first, then the nearest deadlines. With best effort, priority leads. */
export function byUrgency({ plan }: Model, jobs: readonly ModelJob[]): ModelJob[] {
  const keysOf = (task: ModelJob): number[] => [
    task.job.begun && plan.bestEffort ? 0 : 1,
    isFixed(task) && !plan.bestEffort ? 0 : 1,
    plan.bestEffort ? urgencyOf(task.job) : 0,
    isFixed(task) ? 0 : 1,
    task.job.downSinceHour ?? Number.MAX_VALUE,
    task.job.begun ? 0 : 1,
    Math.min(dueHourOf(task.job), Number.MAX_VALUE),
    task.job.priority,
    task.lastEnd,
  ];
  const keyed = jobs.map((task) => ({ task, keys: keysOf(task) }));
  return keyed
    .sort((a, b) => a.keys.reduce((order, key, i) => order || Math.sign(key - b.keys[i]), 0))
    .map(({ task }) => task);
}

/** Gives each job in turn the first room that is left. */
export function fillEarliest(timetable: Timetable, jobs: readonly ModelJob[]): Solution {
  const refused = new Refusals();
  return fill(timetable, jobs, (task) => new Insertion(timetable, task, refused).earliest());
}

/** The same, but on days that are frozen or settled only if there is no other room. */
export function fillOpenDays(
  objective: Objective,
  timetable: Timetable,
  jobs: readonly ModelJob[],
): Solution {
  const refused = new Refusals();
  return fill(timetable, jobs, (task) => {
    const insertion = new Insertion(timetable, task, refused);
    const { days } = insertion;
    const open = days.filter((day) => !objective.isClosedTo(task, day));
    return (open.length < days.length && insertion.earliest(open)) || insertion.earliest(days);
  });
}

/** Has each job in turn completed by `insert`. One that finds no room is left out. */
export function fill(
  timetable: Timetable,
  jobs: readonly ModelJob[],
  insert: (task: ModelJob) => boolean,
): Solution {
  const { model } = timetable;
  for (const task of inPrecedence(jobs)) {
    if (model.isWhole(task, timetable.stints[task.index]) && timetable.isInOrder(task)) continue;
    if (insert(task)) continue;
    const hadStints = timetable.stints[task.index].length > 0;
    timetable.lift(task);
    if (!hadStints || !new Insertion(timetable, task).earliest()) leaveOut(timetable, task);
  }
  return repaired(timetable);
}

export function leaveOut(timetable: Timetable, task: ModelJob): void {
  timetable.set(task, NO_STINTS);
  for (const next of task.successors) if (timetable.stints[next.index].length > 0) leaveOut(timetable, next);
}

/**
 * A timetable's solution, less any job that keeps it from being feasible. Taking work out can do that: a failure
 * that is left out stays down, and a shorter trip may meet a closed port.
 */
export function repaired(timetable: Timetable): Solution {
  const isFeasible = (): boolean =>
    timetable.overloadCount === 0 && (timetable.sailings?.settleThoroughly() ?? true);
  if (isFeasible()) return timetable.solution;
  const { model, solution } = timetable;
  const anew = new Timetable(
    model,
    model.jobs.map(() => NO_STINTS),
    true,
  );
  for (const task of inPrecedence(byUrgency(model, model.open))) {
    const isReady =
      solution[task.index].length > 0 && anew.readyHourOf(task) <= solution[task.index][0].start;
    if (isReady) anew.trySet(task, solution[task.index]);
  }
  return anew.solution;
}

export const earliestFirst = (model: Model): Solution =>
  fillEarliest(new Timetable(model), fixedFirst(model.open));

export const urgentFirst = (model: Model): Solution =>
  fillEarliest(new Timetable(model), byUrgency(model, model.open));

/** Under best effort, the hour at which a plan of the repairs alone would end each that has no finish date, by job. */
export function repairEndsOf(model: Model): Map<number, number> {
  const repairs = model.plan.bestEffort
    ? model.open.filter(({ job }) => job.downSinceHour !== undefined)
    : [];
  const undated = repairs.filter(({ job }) => job.finishHour === undefined);
  if (undated.length === 0) return new Map();
  const withPredecessors = (task: ModelJob): ModelJob[] => [
    ...task.predecessors.flatMap(withPredecessors),
    task,
  ];
  const solution = fillEarliest(new Timetable(model), byUrgency(model, repairs).flatMap(withPredecessors));
  return new Map(
    undated.flatMap(({ index }) => solution[index].slice(-1).map(({ end }) => [index, end] as const)),
  );
}

/** Puts a job at random, each start that fits being as likely as any other. */
export function placeAtRandom(timetable: Timetable, task: ModelJob, random: Random): boolean {
  const insertion = new Insertion(timetable, task);
  const days = random.shuffled(insertion.days);
  const few = days.slice(0, task.layout === 'unbroken' ? 6 : 24);
  const costOf = (): number => 1 + random.next();
  return insertion.cheapest(few, costOf) || (few.length < days.length && insertion.cheapest(days, costOf));
}

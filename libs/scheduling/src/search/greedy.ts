import type { Random } from '@lull/foundation';
import { dueHourOf } from '../jobs/lateness';
import type { Model, ModelJob, Solution } from '../model/model';
import { NO_STINTS, Timetable } from '../model/timetable';
import { Insertion } from './insertion';
import { Refusals } from './refusals';

/** Jobs in a given order, but each after those that it must follow. */
export function inPrecedence(jobs: readonly ModelJob[]): ModelJob[] {
  const [wanted, ordered] = [new Set(jobs), new Set<ModelJob>()];
  const add = (own: ModelJob): void => {
    if (!wanted.delete(own)) return;
    own.predecessors.forEach(add);
    ordered.add(own);
  };
  jobs.forEach(add);
  return [...ordered];
}

/** Started work goes on, and pins are the planner's word. */
export const isFixed = ({ job }: ModelJob): boolean =>
  job.begun ? !job.interruptible : job.pinnedHour !== undefined;

export const fixedFirst = (jobs: readonly ModelJob[]): ModelJob[] => [
  ...jobs.filter(isFixed),
  ...jobs.filter((own) => !isFixed(own)),
];

/** As a site would take them: what is fixed, then failures, oldest first, then the nearest deadlines. With best effort, priority leads. */
export function byUrgency({ plan }: Model, jobs: readonly ModelJob[]): ModelJob[] {
  const keysOf = (own: ModelJob): number[] => [
    own.job.begun && plan.bestEffort ? 0 : 1,
    isFixed(own) && !plan.bestEffort ? 0 : 1,
    plan.bestEffort ? own.job.priority : 0,
    isFixed(own) ? 0 : 1,
    own.job.downSinceHour ?? Number.MAX_VALUE,
    own.job.begun ? 0 : 1,
    Math.min(dueHourOf(own.job), Number.MAX_VALUE),
    own.job.priority,
    own.lastEnd,
  ];
  const keyed = jobs.map((own) => ({ own, keys: keysOf(own) }));
  return keyed
    .sort((a, b) => a.keys.reduce((order, key, i) => order || Math.sign(key - b.keys[i]), 0))
    .map(({ own }) => own);
}

/** Gives each job in turn the first room that is left. */
export function fillEarliest(timetable: Timetable, jobs: readonly ModelJob[]): Solution {
  const refused = new Refusals();
  return fill(timetable, jobs, (own) => new Insertion(timetable, own, refused).earliest());
}

/** Has each job in turn completed by `insert`. One that finds no room is left out. */
export function fill(
  timetable: Timetable,
  jobs: readonly ModelJob[],
  insert: (own: ModelJob) => boolean,
): Solution {
  const { model } = timetable;
  for (const own of inPrecedence(jobs)) {
    if (model.isWhole(own, timetable.stints[own.index]) && timetable.isInOrder(own)) continue;
    if (insert(own)) continue;
    const hadStints = timetable.stints[own.index].length > 0;
    timetable.lift(own);
    if (!hadStints || !new Insertion(timetable, own).earliest()) leaveOut(timetable, own);
  }
  return repaired(timetable);
}

export function leaveOut(timetable: Timetable, own: ModelJob): void {
  timetable.set(own, NO_STINTS);
  for (const next of own.successors) if (timetable.stints[next.index].length > 0) leaveOut(timetable, next);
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
  for (const own of inPrecedence(byUrgency(model, model.open))) {
    const isReady = solution[own.index].length > 0 && anew.readyHourOf(own) <= solution[own.index][0].start;
    if (isReady) anew.trySet(own, solution[own.index]);
  }
  return anew.solution;
}

export const earliestFirst = (model: Model): Solution =>
  fillEarliest(new Timetable(model), fixedFirst(model.open));

export const urgentFirst = (model: Model): Solution =>
  fillEarliest(new Timetable(model), byUrgency(model, model.open));

/** Puts a job at random, each start that fits being as likely as any other. */
export function placeAtRandom(timetable: Timetable, own: ModelJob, random: Random): boolean {
  const insertion = new Insertion(timetable, own);
  const days = random.shuffled(insertion.days);
  const few = days.slice(0, own.layout === 'unbroken' ? 6 : 24);
  const costOf = (): number => 1 + random.next();
  return insertion.cheapest(few, costOf) || (few.length < days.length && insertion.cheapest(days, costOf));
}

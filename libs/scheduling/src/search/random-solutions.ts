import type { Random } from '@lull/foundation';
import type { Model, Solution } from '../model/model';
import { Timetable } from '../model/timetable';
import { fixedFirst, inPrecedence, placeAtRandom } from './greedy';

const ATTEMPTS = 3;
const STIRS_PER_JOB = 30;
/** Stirring ends after this much work, however many jobs there are. */
const MAX_STIRRING_WORK = 40_000;

/**
 * A random solution with the same jobs as a feasible one: in random order, each wherever it still fits. Where
 * capacity is too tight for that to succeed, the feasible one is stirred instead.
 */
export function randomSolution(model: Model, feasible: Solution, random: Random): Solution {
  const jobs = model.open.filter(({ index }) => feasible[index].length > 0);
  for (let attempt = 0; attempt < ATTEMPTS && jobs.length === model.open.length; attempt++) {
    const timetable = new Timetable(model);
    const order = inPrecedence(fixedFirst(random.shuffled(jobs)));
    if (
      order.every((task) => placeAtRandom(timetable, task, random)) &&
      (timetable.sailings?.settle() ?? true)
    )
      return timetable.solution;
  }
  const timetable = new Timetable(model, feasible);
  const lastWork = model.work + MAX_STIRRING_WORK + 500 * jobs.length;
  for (let stir = 0; stir < STIRS_PER_JOB * jobs.length && model.work < lastWork; stir++) {
    const pair = inPrecedence([...new Set([random.pick(jobs), random.pick(jobs)])]);
    const before = pair.map(({ index }) => timetable.stints[index]);
    for (const task of pair) timetable.lift(task);
    const isStirred =
      pair.every((task) => placeAtRandom(timetable, task, random)) && (timetable.sailings?.settle() ?? true);
    if (!isStirred) pair.forEach((task, i) => timetable.set(task, before[i]));
  }
  return timetable.solution;
}

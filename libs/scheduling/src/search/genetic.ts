import { range, type Random } from '@lull/foundation';
import type { Control } from '../control';
import type { Model, ModelJob, Solution } from '../model/model';
import { compareScores, type Score } from '../model/objective';
import { NO_STINTS, Timetable } from '../model/timetable';
import { fixedFirst, inPrecedence, placeAtRandom } from './greedy';
import type { Incumbent } from './incumbent';
import { randomSolution } from './random-solutions';

const POPULATION = 50;
const ELITE = 2;
const EVALUATIONS = 10_000;
const TOURNAMENT = 3;
/** The genes of a child that mutate, on average. */
const MUTATIONS = 1.5;

interface Member {
  solution: Solution;
  score: Score;
}

/**
 * The genetic algorithm of Zhang et al. (2023): a gene is a job's work, the first generation is random, and
 * each generation is scored exactly as one batch. The paper leaves the operators open; these are the usual ones.
 */
export async function genetic(
  incumbent: Incumbent,
  random: Random,
  control: Control,
  stage: string,
): Promise<void> {
  const { model } = incumbent.objective;
  let children = range(0, POPULATION).map(() => randomSolution(model, incumbent.solution, random));
  let elite: Member[] = [];
  for (let scored = 0; children.length > 0 && !control.stopped;) {
    scored += children.length;
    const scores = await incumbent.consider(children, true);
    incumbent.doneFraction = scored / EVALUATIONS;
    control.report(stage, incumbent.doneFraction, incumbent.value);
    const ranked = [...elite, ...children.map((solution, i) => ({ solution, score: scores[i] }))].sort(
      (a, b) => compareScores(a.score, b.score),
    );
    const parent = (): Solution =>
      ranked[Math.min(...range(0, TOURNAMENT).map(() => random.below(ranked.length)))].solution;
    elite = ranked.slice(0, ELITE);
    children = range(0, Math.min(POPULATION - ELITE, EVALUATIONS - scored)).map(() =>
      breed(model, parent(), parent(), random),
    );
    await control.pause();
  }
}

/** Uniform crossover and mutation. A gene that no longer fits takes the other parent's work, or any that fits. */
function breed(model: Model, mother: Solution, father: Solution, random: Random): Solution {
  const timetable = new Timetable(model);
  const jobs = model.open;
  const takes = (task: ModelJob, { [task.index]: stints }: Solution): boolean => {
    if (stints.length === 0) timetable.set(task, NO_STINTS);
    return (
      stints.length === 0 ||
      (stints[0].start >= timetable.readyHourOf(task) && timetable.trySet(task, stints))
    );
  };
  const misfits = inPrecedence(fixedFirst(random.shuffled(jobs))).filter((task) => {
    const [first, second] = random.below(2) === 0 ? [mother, father] : [father, mother];
    const mutates = random.next() * jobs.length < MUTATIONS && task.firstStart < task.lastStart;
    return mutates || !(takes(task, first) || takes(task, second));
  });
  const isWhole = misfits.every((task) => placeAtRandom(timetable, task, random));
  return isWhole && timetable.overloadCount === 0 && jobs.every((task) => timetable.isInOrder(task))
    ? timetable.solution
    : mother;
}

import { extended, type Random } from '@lull/foundation';
import type { Control } from '../control';
import { Model, type ModelJob, type Solution } from '../model/model';
import { compareScores, Objective } from '../model/objective';
import { Timetable } from '../model/timetable';
import { isUnderWay, type WorkPlan } from '../plan';
import { checkGridCap } from '../rules/grid-cap';
import { Annealer } from './annealer';
import { DayProgram } from './day-program';
import { byUrgency, earliestFirst, fillEarliest, fixedFirst, urgentFirst } from './greedy';
import { hasFewChoices, listSolutions } from './listing';
import { packed, PACKING_WORK_PER_JOB } from './packing';
import { hopelessOf, isRelaxationInfeasible } from './relaxation';
import { SearchState } from './search-state';
import { isCountable } from './sizes';

const LISTING_STEPS = 300_000;
/** The work of rebuilding, for each job and at the least, before the search for any schedule is given up. */
const REPAIR_WORK_PER_JOB = 10_000;
const MIN_REPAIR_WORK = 300_000;
const WORK_PER_PAUSE = 20_000;

export interface Feasibility {
  /** Feasible but for the jobs that it leaves out. */
  solution: Solution;
  /** The first that was tried. */
  urgentFirst: Solution;
  /** `none` is proven. */
  verdict: 'found' | 'none' | 'gave-up';
  /** The jobs that have no room even alone. */
  hopeless: ReadonlySet<ModelJob>;
}

/**
 * Looks for a solution with every job that must be done, the cheapest ways first.
 *
 * @param effort A share of the usual work. Under 1, no program is solved.
 */
export async function findFeasible(
  model: Model,
  random: Random,
  control: Control,
  effort = 1,
): Promise<Feasibility> {
  const objective = new Objective(model);
  const first = urgentFirst(model);
  let solution = first;
  const hopeless = hopelessOf(model, model.leftOutOf(solution));
  // Best effort leaves a begun job unfinished only when all else has failed.
  const mayLeaveOut = (task: ModelJob): boolean =>
    model.plan.bestEffort && (!task.job.begun || hopeless.has(task));
  const isEnough = (one: Solution): boolean => model.leftOutOf(one).every(mayLeaveOut);
  const isFoundBy = (other: Solution | undefined): boolean => {
    if (other && compareScores(objective.scoreOf(other), objective.scoreOf(solution)) < 0) solution = other;
    return isEnough(solution);
  };
  const end = (verdict: Feasibility['verdict']): Feasibility => ({
    solution,
    urgentFirst: first,
    verdict,
    hopeless,
  });
  if (isEnough(solution)) return end('found');
  const stuck = [...hopeless].filter((task) => !mayLeaveOut(task));
  const isProof = (task: ModelJob): boolean =>
    task.isCut ? false : task.predecessors.every((other) => !hopeless.has(other) || isProof(other));
  if (stuck.length > 0)
    return end(stuck.some((task) => isProof(task) || task.firstStart > task.lastStart) ? 'none' : 'gave-up');
  if (control.stopped) return end('gave-up');

  const narrowest = model.open.toSorted(
    (a, b) => a.lastStart - a.firstStart - (b.lastStart - b.firstStart) || b.need - a.need,
  );
  if (isFoundBy(earliestFirst(model)) || isFoundBy(fillEarliest(new Timetable(model), fixedFirst(narrowest))))
    return end('found');
  if (hasFewChoices(model)) {
    const { solutions, isAll } = listSolutions(model, 0, effort * LISTING_STEPS, mayLeaveOut);
    if (isFoundBy(solutions[0])) return end('found');
    if (isAll) return end('none');
  }
  if (effort >= 1 && !model.plan.bestEffort) {
    if (await isRelaxationInfeasible(model, control)) return end('none');
    const counted = model.open.filter(isCountable);
    const timetable = new Timetable(model);
    fillEarliest(
      timetable,
      byUrgency(
        model,
        model.open.filter((task) => !isCountable(task)),
      ),
    );
    const program = new DayProgram(objective, timetable, counted, () => 0);
    if (program.isWorthSolving) await program.fill(random, control, { relative: 0.01 });
    if (isFoundBy(fillEarliest(timetable, byUrgency(model, model.open)))) return end('found');
    if (isFoundBy(await packed(objective, PACKING_WORK_PER_JOB * model.jobs.length, control)))
      return end('found');
  }
  const state = new SearchState(objective);
  state.restart(solution);
  const annealer = new Annealer(state, random, { swapsARound: 1, hopeless });
  const lastWork = model.work + effort * Math.max(MIN_REPAIR_WORK, REPAIR_WORK_PER_JOB * model.jobs.length);
  while (model.work < lastWork && !control.stopped && !isEnough(state.stints)) {
    annealer.run(WORK_PER_PAUSE / 4, 0);
    await control.pause();
  }
  return end(isFoundBy([...state.stints]) ? 'found' : 'gave-up');
}

/**
 * The plan, noting whether its failures and begun jobs pass the grid's cap even when each is done as early as it
 * can be. Refusing such a plan would only keep the turbines stopped for longer.
 */
export function withGridExcess(plan: WorkPlan): WorkPlan {
  const strict = extended(plan, { hasGridExcess: false });
  const jobs = plan.jobs.filter(isUnderWay).sort((a, b) => (a.downSinceHour ?? 0) - (b.downSinceHour ?? 0));
  if (plan.maxOfflineMw === Infinity || jobs.length === 0) return strict;
  const model = new Model({ ...strict, jobs, maxOfflineMw: Infinity });
  const schedule = model
    .scheduleOf(earliestFirst(model))
    .filter(({ work }) => plan.bestEffort || work.length > 0);
  return extended(plan, { hasGridExcess: checkGridCap(strict, schedule).length > 0 });
}

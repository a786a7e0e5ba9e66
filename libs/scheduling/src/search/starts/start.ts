import type { Random } from '@lull/foundation';
import type { Control } from '../../control';
import type { Model, ModelJob, Solution } from '../../model/model';
import type { Budget } from '../effort';
import type { SearchState } from '../search-state';

/** What a start is built from. */
export interface Groundwork {
  /** Free to be changed. */
  state: SearchState;
  /** The best solution so far. */
  best: Solution;
  /** The stints that a new solution keeps: those that are promised, or settled already. */
  kept: Solution;
  /** The jobs that have no room even alone. */
  hopeless: ReadonlySet<ModelJob>;
  budget: Budget;
  random: Random;
  control: Control;
}

/** Builds feasible solutions for the search to begin from; none if it does not suit the plan. */
export type Start = (groundwork: Groundwork) => Promise<Solution[]>;

/** Whether a solution leaves out a job for want of room. */
export const isOverbooked = (model: Model, best: Solution, hopeless: ReadonlySet<ModelJob>): boolean =>
  model.plan.bestEffort && model.leftOutOf(best).some((task) => !hopeless.has(task));

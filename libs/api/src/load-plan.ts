import { loadPlan as readPlan, type LoadedPlan } from '@lull/plan-file';
import { problemsOf } from '@lull/planner';

/** Reads a plan file and the files that it names. If any is at fault, it throws all the plan's problems at once. */
export const loadPlan = (path: string): Promise<LoadedPlan> => readPlan(path, problemsOf);

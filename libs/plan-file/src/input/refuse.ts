import { InputError, type Place, type Problem } from '@lull/foundation';

/** Throws one problem. */
export function refuse(at: Place, reason: string, problem: string, cure: string): never {
  throw new InputError({ reason, ...at, problem, cure });
}

const MAX_PROBLEMS = 100;

/** Throws the problems, if there are any; of a flood, only the first. */
export function refuseAll(problems: readonly Problem[]): void {
  if (problems.length > 0) throw new InputError(problems.slice(0, MAX_PROBLEMS));
}

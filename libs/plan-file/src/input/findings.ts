import { InputError, type FileSummary, type Problem } from '@lull/foundation';

/** Where something was written. */
export type Place = Pick<Problem, 'file' | 'line' | 'field'>;

/** Gathers what is wrong or doubtful, so that one bad file does not hide the next. */
export class Findings {
  readonly problems: Problem[] = [];
  readonly warnings: string[] = [];
  /** What was understood of each file; its reader adds it. */
  readonly files: FileSummary[] = [];

  /** The result of `read`, or undefined if it throws an InputError. A problem with no file is put `at` here. */
  async attempt<T>(read: () => T | Promise<T>, at: Place = {}): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) this.add(problem.file ? problem : { ...problem, ...at });
      return undefined;
    }
  }

  add(problem: Problem): void {
    if (problem.reason !== 'MISSING_KEY' || !followsFrom(this.problems, problem)) this.problems.push(problem);
  }

  warn({ file, line }: Place, text: string): void {
    const warning = `${file}${line === undefined ? '' : `:${line}`}: ${text}`;
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }
}

/** Whether a problem is only the gap that a refused value left: a key is not reported again as missing. */
export function followsFrom(earlier: readonly Problem[], { reason, file, field = '' }: Problem): boolean {
  if (!/^(MISSING_|CONFLICTING_KEYS)/.test(reason)) return false;
  // An override also lacks what its campaign lacks.
  const owner = field.replace(/\.overrides\..*/s, '');
  return earlier.some(
    (one) =>
      one.file === file && one.field !== undefined && (within(one.field, owner) || within(owner, one.field)),
  );
}

const within = (inner: string, outer: string) =>
  inner.startsWith(outer) && !/\w/.test(inner.charAt(outer.length));

/** Throws one problem. */
export function refuse(at: Place, reason: string, problem: string, cure: string): never {
  throw new InputError({ reason, ...at, problem, cure });
}

const MAX_PROBLEMS = 100;

/** Throws the problems, if there are any; of a flood, only the first. */
export function refuseAll(problems: readonly Problem[]): void {
  if (problems.length > 0) throw new InputError(problems.slice(0, MAX_PROBLEMS));
}

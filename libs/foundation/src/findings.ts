import { InputError, type Problem } from './errors';
import type { FileSummary } from './file-summary';

/** Where something was written. */
export type Place = Pick<Problem, 'file' | 'line' | 'field'>;

/** Gathers what is wrong or doubtful in files and messages, so that one fault does not hide the next. */
export class Findings {
  readonly problems: Problem[] = [];
  readonly warnings: string[] = [];
  /** What was understood of each file; its reader adds it. */
  readonly files: FileSummary[] = [];

  constructor(private readonly maxProblemCount = Infinity) {}

  get isFull(): boolean {
    return this.problems.length >= this.maxProblemCount;
  }

  add(problem: Problem): void {
    const isGap = problem.file && problem.reason === 'MISSING_KEY' && followsFrom(this.problems, problem);
    if (!this.isFull && !isGap) this.problems.push(problem);
  }

  warn({ file, line }: Place, text: string): void {
    const warning = `${file}${line === undefined ? '' : `:${line}`}: ${text}`;
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }

  /** The result of `read`, or undefined if it throws an InputError. A problem with no file is put `at` here. */
  async attempt<T>(read: () => T | Promise<T>, at: Place = {}): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      this.take(error, at);
      return undefined;
    }
  }

  /** The same for work that does not wait. */
  attemptSync<T>(read: () => T, at: Place = {}): T | undefined {
    try {
      return read();
    } catch (error) {
      this.take(error, at);
      return undefined;
    }
  }

  throwIfAny(): void {
    if (this.problems.length > 0) throw new InputError(this.problems);
  }

  private take(error: unknown, at: Place): void {
    if (!(error instanceof InputError)) throw error;
    for (const problem of error.problems) this.add(problem.file ? problem : { ...problem, ...at });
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

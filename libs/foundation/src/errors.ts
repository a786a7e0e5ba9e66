import type { Path } from './path';

/** One thing that is wrong with the input: where it is, and what to do about it. */
export interface Problem {
  /** A stable name for programs, such as `UNKNOWN_KEY`. */
  reason: string;
  /** What is wrong, without a full stop. */
  problem: string;
  /** What to do, as a sentence. */
  cure: string;
  file?: string;
  line?: number;
  /** The path of a key or field, such as `campaigns[0].job.days`. */
  field?: string;
  /** The same step by step, for a field of a message that has not yet been traced to a file. */
  path?: Path;
}

/** Gives `plan.yaml:18: limits.gust: unknown key. Did you mean "gustMps"?`, leaving out what is not known. */
export function formatProblem({ file, line, field, problem, cure }: Problem): string {
  const place = file === undefined || line === undefined ? file : `${file}:${line}`;
  return `${[place, field, problem].filter(Boolean).join(': ')}. ${cure}`;
}

/** Each problem once, file by file and line by line, the plan's first. */
export function inReadingOrder(problems: Problem[], planPath: string): Problem[] {
  const files = [planPath, ...problems.map(({ file }) => file)];
  return [...new Map(problems.map((problem) => [formatProblem(problem), problem])).values()].sort(
    (a, b) => files.indexOf(a.file) - files.indexOf(b.file) || (a.line ?? 0) - (b.line ?? 0),
  );
}

/** The user's input is wrong. Exit status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(problems: Problem | readonly Problem[]) {
    const all = 'reason' in problems ? [problems] : problems;
    super(all.map(formatProblem).join('\n'));
    this.problems = all;
  }
}

/** The result of `read`, or the InputError that it throws. */
export function orRefusal<T>(read: () => T): T | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** There is no schedule to give. Exit status 3. */
export class NoScheduleError extends Error {
  override readonly name = 'NoScheduleError';

  /** @param proven True if none exists; false if none was found before the search ended. */
  constructor(
    message: string,
    readonly proven: boolean,
  ) {
    super(message);
  }
}

/** A service cannot be reached. Exit status 4. */
export class UnavailableError extends Error {
  override readonly name = 'UnavailableError';
}

/** The message of anything thrown. */
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

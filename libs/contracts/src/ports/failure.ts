import { FailureKind, type Failure } from '../index';
import { InputError, messageOf, NoScheduleError, UnavailableError } from '@lull/foundation';

/** An error as plain data, to cross a thread, a socket or a restart. */
export function toFailure(error: unknown): Failure {
  const problems = error instanceof InputError ? [...error.problems] : [];
  return { kind: kindOf(error), message: messageOf(error), problems };
}

/** The error that `toFailure` was given. */
export function fromFailure({ kind, message, problems }: Failure): Error {
  switch (kind) {
    case FailureKind.BAD_INPUT:
      return new InputError(problems);
    case FailureKind.INFEASIBLE:
    case FailureKind.NONE_FOUND:
      return new NoScheduleError(message, kind === FailureKind.INFEASIBLE);
    case FailureKind.UNAVAILABLE:
      return new UnavailableError(message);
    default:
      return new Error(message);
  }
}

function kindOf(error: unknown): FailureKind {
  if (error instanceof InputError) return FailureKind.BAD_INPUT;
  if (error instanceof NoScheduleError) return error.proven ? FailureKind.INFEASIBLE : FailureKind.NONE_FOUND;
  return error instanceof UnavailableError ? FailureKind.UNAVAILABLE : FailureKind.INTERNAL;
}

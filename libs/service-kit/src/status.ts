import { Metadata, status, type StatusObject } from '@grpc/grpc-js';
import { FailureKind, type Failure } from '@lull/contracts';
import { InputError, NoScheduleError, plural, UnavailableError } from '@lull/foundation';
import { fromFailure, toFailure } from '@lull/contracts/ports';
import { decodeStatus, encodeStatus } from './status-details';

/** The service has all the work that it may hold: RESOURCE_EXHAUSTED. */
export class BusyError extends UnavailableError {}

/** The store has no room, or none for this caller: RESOURCE_EXHAUSTED. Trying again at once would not help. */
export class StoreFullError extends UnavailableError {}

/** The call failed on its way, or found the service unready; the same call may yet succeed. */
export class TransientError extends UnavailableError {}

const STORE_FULL = 'STORE_FULL';
const DETAILS_KEY = 'grpc-status-details-bin';

/** Many clients take at most 8 KiB of trailers, in which the details are base64 and the message is escaped. */
const MAX_DETAILS_BYTES = 4_500;
const MAX_MESSAGE_BYTES = 500;

const CODES_BY_REASON: Partial<Record<string, status>> = {
  RUN_NOT_FOUND: status.NOT_FOUND,
  DATASET_NOT_FOUND: status.NOT_FOUND,
  REQUEST_ID_REUSED: status.ALREADY_EXISTS,
};

/** The one place where an error becomes a gRPC status. */
export function statusOf(error: unknown): StatusObject {
  const [code, reason] = classify(error);
  for (let most = 16; ; most--) {
    const failure = shortenFailure(toFailure(error), most, MAX_MESSAGE_BYTES);
    const details = encodeStatus(code, reason, failure);
    if (details.length > MAX_DETAILS_BYTES && most > 1) continue;
    const metadata = new Metadata();
    metadata.set(DETAILS_KEY, Buffer.from(details));
    return { code, details: failure.message, metadata };
  }
}

/** The error that a call's status stands for. `peer` names the server in messages. */
export function errorOf({ code, details, metadata }: StatusObject, peer: string): Error {
  const [bytes] = metadata.get(DETAILS_KEY);
  const { failure, reason } = Buffer.isBuffer(bytes) ? decodeStatus(bytes) : {};
  if (failure !== undefined && reason === STORE_FULL) return new StoreFullError(failure.message);
  if (failure?.kind === FailureKind.UNAVAILABLE)
    return new (code === status.RESOURCE_EXHAUSTED ? BusyError : TransientError)(failure.message);
  if (failure !== undefined) return fromFailure(failure);
  if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED)
    return new UnavailableError(`${peer} refused the call. ${details} Set LULL_TOKEN to your token.`);
  if (code === status.UNIMPLEMENTED)
    return new UnavailableError(`${peer} is not the service that was expected: ${details}`);
  if (code === status.RESOURCE_EXHAUSTED && details.includes('larger than')) {
    const cure = 'Send less, or raise LULL_MAX_REQUEST_MIB on the server.';
    return new InputError({
      reason: 'LIMIT_EXCEEDED',
      problem: `the call to ${peer} is too large: ${details}`,
      cure,
    });
  }
  return new TransientError(
    `${peer} cannot be reached: ${details.replace(/\.? ?Resolution note: *$/, '').trim()}`,
  );
}

/** A failure of bounded size, which says how many problems it leaves out. */
export function shortenFailure(failure: Failure, mostProblems: number, mostBytes: number): Failure {
  const cut = (text: string): string => shorten(text, mostBytes);
  const problems = failure.problems.slice(0, mostProblems).map((one) => ({
    ...one,
    problem: cut(one.problem),
    cure: cut(one.cure),
    field: one.field && shorten(one.field, 200),
    file: one.file && shorten(one.file, 200),
  }));
  const leftOut = failure.problems.length - problems.length;
  const more = {
    reason: 'MORE_PROBLEMS',
    problem: `and ${plural(leftOut, 'more problem')}`,
    cure: 'Mend these first.',
  };
  return {
    kind: failure.kind,
    message: cut(failure.message),
    problems: leftOut > 0 ? [...problems, more] : problems,
  };
}

/** Well-formed text of about `mostBytes` at the most. */
export function shorten(text: string, mostBytes: number): string {
  const bytes = Buffer.from(text);
  return bytes.length <= mostBytes ? bytes.toString() : `${bytes.toString('utf8', 0, mostBytes)}…`;
}

function classify(error: unknown): [code: status, reason: string] {
  if (error instanceof InputError) {
    const reason = error.problems.at(0)?.reason ?? 'BAD_INPUT';
    return [CODES_BY_REASON[reason] ?? status.INVALID_ARGUMENT, reason];
  }
  if (error instanceof NoScheduleError) return [status.FAILED_PRECONDITION, 'NO_SCHEDULE'];
  if (error instanceof StoreFullError) return [status.RESOURCE_EXHAUSTED, STORE_FULL];
  if (error instanceof BusyError) return [status.RESOURCE_EXHAUSTED, 'BUSY'];
  return error instanceof UnavailableError
    ? [status.UNAVAILABLE, 'UNAVAILABLE']
    : [status.INTERNAL, 'INTERNAL'];
}

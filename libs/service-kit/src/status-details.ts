import { Failure } from '@lull/contracts';
import { BadRequest, ErrorInfo, Status } from '@lull/contracts/grpc';
import { formatProblem } from '@lull/foundation';

const ERROR_INFO_TYPE = 'type.googleapis.com/google.rpc.ErrorInfo';
const FAILURE_TYPE = 'type.googleapis.com/lull.optimizer.v1.Failure';

/** A google.rpc.Status with an ErrorInfo, a BadRequest if there are problems, and the whole Failure. */
export function encodeStatus(code: number, reason: string, failure: Failure): Uint8Array {
  const fieldViolations = failure.problems.map((problem) => ({
    field: problem.field ?? '',
    description: formatProblem({ ...problem, field: undefined }),
    reason: problem.reason,
  }));
  const details = [
    {
      typeUrl: ERROR_INFO_TYPE,
      value: ErrorInfo.encode(ErrorInfo.create({ reason, domain: 'lull' })).finish(),
    },
    {
      typeUrl: 'type.googleapis.com/google.rpc.BadRequest',
      value: BadRequest.encode(BadRequest.create({ fieldViolations })).finish(),
    },
    { typeUrl: FAILURE_TYPE, value: Failure.encode(failure).finish() },
  ].filter(({ value }) => value.length > 0);
  return Status.encode({ code, message: failure.message, details }).finish();
}

/** The Failure and the reason in a Status, if one of Lull's services wrote it. */
export function decodeStatus(status: Uint8Array): { failure?: Failure; reason?: string } {
  try {
    const { details } = Status.decode(status);
    const [failure, info] = [FAILURE_TYPE, ERROR_INFO_TYPE].map((type) =>
      details.find(({ typeUrl }) => typeUrl === type),
    );
    return {
      failure: failure && Failure.decode(failure.value),
      reason: info && ErrorInfo.decode(info.value).reason,
    };
  } catch {
    return {};
  }
}

import {
  ComputeLossesRequest,
  ComputeLossesResponse,
  ComputePowerRequest,
  ComputePowerResponse,
  ComputeSensitivitiesRequest,
  ComputeSensitivitiesResponse,
  ComputeYieldsRequest,
  ComputeYieldsResponse,
  type Failure,
} from '@lull/contracts';
import { inlinePower } from '@lull/power-service';
import { decodeRequest, toFailure, type PowerPort } from '@lull/contracts/ports';

export interface Batch {
  method: keyof PowerPort;
  request: Uint8Array;
}

export type BatchOutcome = { response: Uint8Array } | { failure: Failure };

const onBytes =
  <Request, Response>(
    request: { decode(bytes: Uint8Array): Request },
    compute: (request: Request) => Promise<Response>,
    response: { encode(response: Response): { finish(): Uint8Array } },
  ) =>
  async (bytes: Uint8Array): Promise<Uint8Array> =>
    response.encode(await compute(decodeRequest(request.decode, bytes))).finish();

const METHODS = {
  computePower: onBytes(ComputePowerRequest, inlinePower.computePower, ComputePowerResponse),
  computeLosses: onBytes(ComputeLossesRequest, inlinePower.computeLosses, ComputeLossesResponse),
  computeSensitivities: onBytes(
    ComputeSensitivitiesRequest,
    inlinePower.computeSensitivities,
    ComputeSensitivitiesResponse,
  ),
  computeYields: onBytes(ComputeYieldsRequest, inlinePower.computeYields, ComputeYieldsResponse),
};

/** Answers a batch on a compute thread. It crosses as bytes, which are far cheaper to copy than its objects. */
export default function answer({ method, request }: Batch): Promise<BatchOutcome> {
  return METHODS[method](request).then(
    (response) => ({ response }),
    (error: unknown) => ({ failure: toFailure(error) }),
  );
}

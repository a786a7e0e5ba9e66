/** The metadata key under which a call names the run that it serves, for the logs. */
export const RUN_ID_KEY = 'lull-run-id';

/** The metadata key under which a call lists the corrections that it relies on, with commas between. */
export const CORRECTIONS_KEY = 'lull-corrections';

/**
 * A second path for every method, which only servers that refuse unknown fields have. A call that goes there cannot
 * be half understood, even if a balancer or a restart has just put an older server behind the address.
 */
export const strictPathOf = (path: string): string => `${path}Strictly`;

export const isRunId = (text: string): boolean => /^[0-9a-f]{20}$/.test(text);

export const MIB = 2 ** 20;

/** A method of a generated service definition. */
export interface Method<Request, Response> {
  path: string;
  requestStream: boolean;
  responseStream: boolean;
  requestSerialize(request: Request): Buffer;
  requestDeserialize(bytes: Buffer): Request;
  responseSerialize(response: Response): Buffer;
  responseDeserialize(bytes: Buffer): Response;
}

/** The same memory, as a Buffer. */
export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** Pieces that any gRPC client or server accepts. */
export function* chunksOf(bytes: Uint8Array, size = MIB): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

/** Options for both ends of a connection, so that a batch of a megabyte crosses without waiting. */
export const CHANNEL_OPTIONS = { 'grpc-node.flow_control_window': 4 * MIB, 'grpc.enable_channelz': 0 };

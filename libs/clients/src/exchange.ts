import type { Need } from '@lull/contracts/terms';
import { asBuffer, type Method } from '@lull/service-kit/common';

export interface CallOptions {
  signal?: AbortSignal;
  /** The run that the call serves, for the server's log. */
  runId?: string;
  /** From this time on, the call does not wait for a service that is away. */
  dueTimeMs?: number;
  /** What the server must understand. Default: what the requests rely on. */
  needs?: Need[];
}

/**
 * One whole gRPC call of any kind, as encoded messages out and back. In this form a call can be repeated,
 * or relayed by a process that does not decode it.
 */
export type Exchange = (path: string, requests: Uint8Array[], options?: CallOptions) => Promise<Uint8Array[]>;

/** Makes a call, and gives all its responses. */
export async function callForAll<Request, Response>(
  exchange: Exchange,
  method: Method<Request, Response>,
  requests: Request[],
  signal?: AbortSignal,
): Promise<Response[]> {
  const encoded = requests.map((request) => method.requestSerialize(request));
  const responses = await exchange(method.path, encoded, { signal });
  return responses.map((bytes) => method.responseDeserialize(asBuffer(bytes)));
}

/** Makes a call that has one response. */
export async function callForOne<Request, Response>(
  exchange: Exchange,
  method: Method<Request, Response>,
  requests: Request[],
  signal?: AbortSignal,
): Promise<Response> {
  return present((await callForAll(exchange, method, requests, signal)).at(0));
}

/** A part of a response that every sound server sends. */
export function present<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('The server sent an empty response.');
  return value;
}

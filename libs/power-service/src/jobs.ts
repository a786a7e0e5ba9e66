import type { Problem } from '@lull/foundation';
import type { PowerPort } from '@lull/contracts/ports';

export type Method = keyof PowerPort;
export type RequestOf<M extends Method> = Parameters<PowerPort[M]>[0];
export type ResponseOf<M extends Method> = Awaited<ReturnType<PowerPort[M]>>;

/** One call, on its way to a worker thread. */
export interface Job<M extends Method> {
  method: M;
  request: RequestOf<M>;
}

/** Its result, or what is wrong with its request: an error's own fields do not cross threads. */
export type Outcome<M extends Method> = { response: ResponseOf<M> } | { problems: readonly Problem[] };

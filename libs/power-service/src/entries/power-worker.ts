import { InputError } from '@lull/foundation';
import { inlinePower } from '../inline-power';
import type { Job, Method, Outcome, RequestOf, ResponseOf } from '../jobs';

const methods: { [M in Method]: (request: RequestOf<M>) => Promise<ResponseOf<M>> } = inlinePower;

/** What each of ThreadedPower's threads runs. */
export default async function runJob<M extends Method>({ method, request }: Job<M>): Promise<Outcome<M>> {
  try {
    return { response: await methods[method](request) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}

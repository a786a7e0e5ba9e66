import { toFailure } from '@lull/contracts/ports';
import { parentPort, workerData } from 'node:worker_threads';
import type { Order, Reply } from '../work/messages';
import { createTasks, type Setup } from '../work/tasks';

const reply = (message: Reply): void => parentPort?.postMessage(message);
const ends = { stop: new AbortController(), abort: new AbortController() };
const tasks = createTasks(workerData as Setup, {
  get stop() {
    return ends.stop.signal;
  },
  abort: ends.abort.signal,
  onProgress: (progress) => reply({ progress }),
});

parentPort?.on('message', (order: Order) => {
  if (typeof order === 'string') return ends[order].abort();
  // A stop is meant for the search that was then in hand.
  if (ends.stop.signal.aborted) ends.stop = new AbortController();
  const { id, task, args } = order;
  const run = async (): Promise<unknown> => (tasks[task] as (...args: unknown[]) => unknown)(...args);
  run().then(
    (result) => reply({ id, result }),
    (error: unknown) => reply({ id, failure: toFailure(error) }),
  );
});

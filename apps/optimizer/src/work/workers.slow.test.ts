import { readSettings } from '@lull/service-kit';
import { scratchFolder } from '@lull/testing';
import { join } from 'node:path';
import { callBy } from '../test-support/rig';
import { Workers } from './workers';

/** A worker that is silent after a stop: it computes for three seconds if its task is a 1, or else idles. */
const mockWorker = join(
  scratchFolder({
    'worker.cjs': `
      let computes;
      const done = () => process.send({ type: 'done', outcome: { result: 'best' }, cpuSeconds: 0, memoryBytes: 0 });
      process.on('message', ({ type, task }) => {
        if (type === 'task') return (computes = task.bytes[0]), process.send({ type: 'progress' });
        if (!computes) return setTimeout(done, 60000);
        for (const endMs = Date.now() + 3000; Date.now() < endMs; );
        done();
      });`,
  }),
  'worker.cjs',
);
jest.mock('@lull/foundation', () => ({
  ...jest.requireActual('@lull/foundation'),
  distFile: () => mockWorker,
}));

test.each([
  ['computes is left to finish', 1, process.platform === 'linux'],
  ['idles is killed', 0, false],
])('a stopped worker that is silent and %s', async (_, computes, isKept) => {
  const workers = new Workers(
    readSettings('optimizer', { LULL_STALL_SECONDS: '1' }),
    undefined,
    () => undefined,
  );
  const [stop, { log, signal: abort }] = [new AbortController(), callBy()];
  const task = { kind: 'run', bytes: Uint8Array.of(computes), createTimeMs: 0 };
  const outcome = await workers
    .carryOut(task, { log, abort, stop: stop.signal, onProgress: () => stop.abort() })
    .finally(() => workers.close());
  expect(Object.keys(outcome)).toEqual([isKept ? 'result' : 'failure']);
});

import { setMaxListeners } from 'node:events';
import { setImmediate as settle } from 'node:timers/promises';
import { RunReader } from './run-reader';

beforeEach(() => jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] }));
afterEach(() => jest.useRealTimers());

/** A reader whose reads end when the test says so. */
function heldReader() {
  const reads = [];
  const onIdle = jest.fn();
  const reader = new RunReader(
    () => new Promise((resolve, reject) => reads.push({ resolve, reject })),
    onIdle,
  );
  const over = new AbortController();
  setMaxListeners(0, over.signal);
  const follow = () => {
    const seen = [];
    const done = (async () => {
      for await (const record of reader.follow(over.signal)) seen.push(record);
    })();
    return { seen, done };
  };
  const answer = (index, record) => settle(reads[index].resolve(record));
  return { reader, reads, onIdle, over, follow, answer };
}

test('a thousand followers share each read, and a burst of changes costs one more', async () => {
  const { reader, reads, onIdle, over, follow, answer } = heldReader();
  const followers = Array.from({ length: 1000 }, follow);
  await answer(0, 'first');
  await answer(1, 'second');
  for (let i = 0; i < 50; i++) reader.look();
  await answer(2, 'third');
  await answer(3, 'fourth');
  expect(reads).toHaveLength(4);
  expect(followers.at(-1).seen).toEqual(['second', 'third', 'fourth']);

  jest.advanceTimersByTime(1_000);
  expect(reads).toHaveLength(5);
  over.abort();
  await Promise.all(followers.map(({ done }) => done));
  expect([onIdle.mock.calls.length, jest.getTimerCount()]).toEqual([1, 0]);
});

test('a follower is given nothing that was read before it came', async () => {
  const { reader, follow, answer } = heldReader();
  const early = follow();
  await answer(0, 'queued');
  reader.look();
  const late = follow();
  await answer(1, 'still queued');
  await answer(2, 'running');
  expect([early.seen, late.seen]).toEqual([['queued', 'still queued', 'running'], ['running']]);
});

test('a read that fails ends its followers with the error', async () => {
  const { reads, onIdle, follow } = heldReader();
  const { done } = follow();
  reads[0].reject(new Error('NATS is away'));
  await expect(done).rejects.toThrow('NATS is away');
  expect(onIdle).toHaveBeenCalledTimes(1);
});

import { PairDetail } from '@lull/contracts';
import { Random } from '@lull/foundation';
import { inlinePower, ThreadedPower, WAKE_MODELS } from './index';
import { row, westerly } from './test-support/farms';

const opened: ThreadedPower[] = [];
afterAll(() => Promise.all(opened.map((power) => power.close())));

function withThreads(setting: string) {
  const before = process.env;
  process.env = { ...before, LULL_THREADS: setting };
  try {
    opened.push(new ThreadedPower());
    return opened.at(-1);
  } finally {
    process.env = before;
  }
}

test('no bit depends on the threads, the batches or their order', async () => {
  const [one, two] = [withThreads('1'), withThreads('2')];
  expect([one.threads, two.threads]).toEqual([1, 2]);
  const random = new Random(1);
  const series = (most) => Array.from({ length: 6 }, () => most * random.next());
  const turbines = Array.from({ length: 16 }, (_, at) => ({
    id: `T${at}`,
    xM: 400 * (at % 4),
    yM: 400 * (at >> 2),
  }));
  const queries = Array.from({ length: 6 }, (_, at) => ({
    period: westerly({
      speedsMps: series(16),
      directionsDeg: [90, 270, 90, ...series(360).slice(3)],
      weights: series(1),
    }),
    off: [at, at + 7],
    candidates: [...turbines.keys()],
  }));
  for (const model of WAKE_MODELS) {
    const farm = row(0, { turbines, wake: { model } });
    const ask = async (power, some) =>
      (await power.computeSensitivities({ farm, queries: some, pairDetail: PairDetail.ESTIMATED })).results;
    // As text, which keeps every bit and has no prototypes to differ between threads.
    const expected = JSON.stringify(await ask(inlinePower, queries));
    expect(JSON.stringify(await ask(one, queries))).toBe(expected);
    const apart = await Promise.all(queries.toReversed().map((query) => ask(two, [query])));
    expect(JSON.stringify(apart.flat().reverse())).toBe(expected);
  }
});

test.each(['0', 'two', '1.5', '257'])('LULL_THREADS=%s is bad input', (setting) => {
  expect(() => withThreads(setting)).toThrow(/LULL_THREADS.*whole number from 1/s);
});

test('aborting rejects its own calls and no others; closing rejects all', async () => {
  const power = withThreads('1');
  const ask = (signal?) =>
    power.computeYields({ farm: row(), periods: [westerly()] }, signal).then(
      () => 'answered',
      (error) => error.message,
    );
  const stop = new AbortController();
  const calls = [ask(stop.signal), ask(), ask(stop.signal), ask()];
  stop.abort(new Error('stopped'));
  expect(await Promise.all(calls)).toEqual(['stopped', 'answered', 'stopped', 'answered']);

  const open = [ask(), ask(), ask()];
  await power.close();
  expect(await Promise.all([...open, ask()])).toEqual(Array(4).fill(expect.stringContaining('closed')));
});

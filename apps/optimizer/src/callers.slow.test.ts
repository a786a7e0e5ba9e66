import { RunState } from '@lull/contracts';
import { scratchFolder, until } from '@lull/testing';
import { join } from 'node:path';
import { callBy, heldWork, request, resultOf, startRig } from './test-support/rig';

const LULL_CALLERS_FILE = join(scratchFolder({ callers: '[{ name: a, token: a }]' }), 'callers');

test('a flood sent at once gets half the queue, and the next caller half of the rest', async () => {
  const rig = await startRig({ LULL_CALLERS_FILE, LULL_MAX_QUEUED_RUNS: '12' });
  const flood = async (name) => {
    const outcomes = await Promise.allSettled(Array.from({ length: 15 }, () => rig.create(request(), name)));
    expect(outcomes.find(({ reason }) => reason).reason.message).toContain('Your share of the queue');
    return outcomes.filter(({ value }) => value).length;
  };
  expect([await flood('a'), await flood('b'), await flood('c')]).toEqual([6, 3, 2]);
});

/** Queues a run for each letter, as that caller, and gives the order in which they start. */
async function orderOf(letters, slots) {
  const rig = await startRig({ LULL_CALLERS_FILE, LULL_CONCURRENT_RUNS: `${slots}` });
  const names = new Map();
  for (const [i, name] of [...letters].entries())
    names.set((await rig.create(request(), name)).id, `${name}${i}`);
  const work = heldWork();
  await rig.startRunner(work.carryOut);
  for (let i = 0; i < letters.length; i++) {
    await until('the slots to fill', () => work.calls.length >= Math.min(i + slots, letters.length));
    work.calls[i].resolve(resultOf());
  }
  for (const id of names.keys())
    expect(await rig.end(id)).toMatchObject({ state: RunState.SUCCEEDED, attemptCount: 1 });
  return work.calls.map(({ control }) => names.get(control.runId));
}

test('callers take turns, each with its runs in order', async () => {
  expect(await orderOf('aaaaabb', 1)).toEqual(['a0', 'b5', 'a1', 'b6', 'a2', 'a3', 'a4']);
});

test('a free slot goes to the caller with the fewest runs at work', async () => {
  expect(
    (await orderOf('aaaabc', 3))
      .slice(0, 3)
      .map(([name]) => name)
      .sort(),
  ).toEqual(['a', 'b', 'c']);
});

test("a caller's pages hold its own runs, however many of others lie between", async () => {
  const rig = await startRig({ LULL_CALLERS_FILE });
  await rig.create(request('first'), 'a');
  for (let i = 0; i < 70; i++) await rig.create(request('other'), i % 2 ? 'b' : '');
  await rig.create(request('second'), 'a');
  await rig.create(request('third'), 'a');
  const namesIn = ({ runs }) => runs.map(({ planName }) => planName);
  const page = await rig.list({ pageSize: 2 }, 'a');
  const last = await rig.list({ pageSize: 2, pageToken: page.nextPageToken }, 'a');
  expect([namesIn(page), namesIn(last), last.nextPageToken]).toEqual([['third', 'second'], ['first'], '']);
  expect((await rig.list({ pageSize: 100 })).runs).toHaveLength(73);
});

test('a call whose caller leaves while the task is stored makes no run', async () => {
  const rig = await startRig();
  const gone = new AbortController();
  rig.connection.subscribe('$O.>', { callback: () => gone.abort(new Error('gone')) });
  await rig.connection.flush();
  const call = { ...callBy(), signal: gone.signal };
  await expect(rig.runs.create(request('a'.repeat(2e6)), call, async () => undefined)).rejects.toThrow(
    'gone',
  );
  await until('its undoing', async () => (await rig.queueLength()) === 0);
  expect((await rig.list()).runs).toEqual([]);
});

import { CreateRunRequest, RunState } from '@lull/contracts';
import { BusyError } from '@lull/service-kit';
import { until } from '@lull/testing';
import { Runs } from './runs';
import { RunRecords } from './store/run-records';
import { callBy, request, resultOf, startRig } from './test-support/rig';

const admit = async () => undefined;
const reasonOf = (promise) => promise.then(String, (error) => error.problems[0].reason);

test('one request id, sent at once to two optimizers, makes one run and one ticket', async () => {
  const rig = await startRig();
  const optimizers = [rig.runs, new Runs(await rig.openStore(), rig.settings)];
  const made = await Promise.all(
    Array.from({ length: 12 }, (_, i) => optimizers[i % 2].create(request('a', 'same'), callBy(), admit)),
  );
  expect(new Set(made.map(({ run }) => run.id)).size).toBe(1);
  expect(made.filter(({ isNew }) => isNew)).toHaveLength(1);
  expect((await rig.list()).runs).toHaveLength(1);
  expect(await rig.queueLength()).toBe(1);
});

test('a request id is refused for another task, but not for a map in another order', async () => {
  const rig = await startRig();
  const withOverrides = (...ids) =>
    CreateRunRequest.create({
      requestId: 'same',
      plan: { plan: { campaigns: [{ overrides: new Map(ids.map((id) => [id, { days: 2 }])) }] } },
    });
  const { id } = await rig.create(withOverrides('T1', 'T2'));
  expect((await rig.create(withOverrides('T2', 'T1'))).id).toBe(id);
  expect(await reasonOf(rig.create(withOverrides('T1', 'T3')))).toBe('REQUEST_ID_REUSED');
});

test("users' text shapes no subject or key", async () => {
  const rig = await startRig();
  const text = '*.> \r\nPUB x 0\r\n';
  const { id, planName } = await rig.create(request(text, text));
  expect([id, planName]).toEqual([expect.stringMatching(/^[0-9a-f]{20}$/), text]);
  for (const other of ['*', '>', text, `${id}\n`])
    expect(await reasonOf(rig.cancel(other))).toBe('RUN_NOT_FOUND');
  expect((await rig.get(id)).run.state).toBe(RunState.QUEUED);
});

test('a full queue refuses new runs but not a repeat, and cancelling makes room', async () => {
  const rig = await startRig({ LULL_MAX_QUEUED_RUNS: '2' });
  const [first] = [await rig.create(request('a', '1')), await rig.create(request('a', '2'))];
  await expect(rig.create(request('a', '3'))).rejects.toBeInstanceOf(BusyError);
  expect((await rig.create(request('a', '1'))).id).toBe(first.id);
  expect((await rig.cancel(first.id)).state).toBe(RunState.CANCELLED);
  expect((await rig.create(request('a', '3'))).state).toBe(RunState.QUEUED);
});

describe('when the write of the record gets no answer', () => {
  const { create } = RunRecords.prototype;
  async function fail(rig, requestId, isStored) {
    jest.spyOn(RunRecords.prototype, 'create').mockImplementationOnce(async function (record) {
      if (isStored) await create.call(this, record);
      throw new Error('timeout');
    });
    await expect(rig.create(request('a', requestId))).rejects.toThrow('timeout');
  }

  test('and was lost, the ticket goes', async () => {
    const rig = await startRig();
    await fail(rig, 'same', false);
    await until('the ticket to go', async () => (await rig.queueLength()) === 0, 20_000);
    expect((await rig.list()).runs).toEqual([]);
  });

  test('but took effect, a run that no retry can find is cancelled', async () => {
    const rig = await startRig();
    await fail(rig, '', true);
    await until('the cancel', async () => (await rig.list()).runs[0].state === RunState.CANCELLED, 20_000);
  });

  test.each([false, true])('the retry runs once (stored: %p)', async (isStored) => {
    const rig = await startRig();
    await fail(rig, 'same', isStored);
    const carryOut = jest.fn(async () => resultOf());
    await rig.startRunner(carryOut);
    await rig.end((await rig.create(request('a', 'same'))).id);
    await until('the stray ticket to go', async () => (await rig.queueLength()) === 0);
    expect([carryOut.mock.calls.length, (await rig.heard()).length]).toEqual([1, 1]);
  });
});

test('old tickets without a run, as a crash leaves them, are dropped and hold up no run', async () => {
  const rig = await startRig({ LULL_CONCURRENT_RUNS: '1' });
  for (let i = 0; i < 76; i++)
    await rig.store.use(({ queue }) => queue.add({ id: `${i}`.padStart(20, '0'), ticket: '0'.repeat(16) }));
  const now = Date.now;
  const clock = jest.spyOn(Date, 'now').mockImplementation(() => now() + 61_000);
  await rig.startRunner(async () => resultOf());
  await rig.end((await rig.create()).id);
  await until('the tickets to go', async () => (await rig.queueLength()) === 0, 30_000);
  clock.mockRestore();
});

test('pages list each run once, newest first, though more arrive meanwhile', async () => {
  const rig = await startRig();
  for (const name of 'abcde') await rig.create(request(name));
  const pages = [];
  let pageToken = '';
  do {
    const page = await rig.list({ pageSize: 2, pageToken });
    pages.push(page.runs.map(({ planName }) => planName).join(''));
    pageToken = page.nextPageToken;
    await rig.create(request('z'));
  } while (pageToken !== '');
  expect(pages).toEqual(['ed', 'cb', 'a']);
  expect(await reasonOf(rig.list({ pageSize: 2, pageToken: 'x' }))).toBe('BAD_PAGE_TOKEN');
});

test('everything that is stored has a bound', async () => {
  const { manager } = await startRig({ LULL_RETENTION_DAYS: '7' });
  const streams = await manager.streams.list().next();
  expect(
    Object.fromEntries(
      streams.map(({ config }) => [config.name, config.max_age / 86_400e9 || `${config.max_msgs} runs`]),
    ),
  ).toEqual({
    KV_LULL_RUNS: 7,
    LULL_SCHEDULES: 7,
    OBJ_LULL_RUN_DATA: 10,
    LULL_RUN_LOG: 14,
    LULL_QUEUE: '200 runs',
  });
});

test('LULL_TAKEOVER_SECONDS reaches a queue that exists', async () => {
  const rig = await startRig();
  const ackWaitSeconds = async () =>
    (await rig.manager.consumers.info('LULL_QUEUE', 'optimizers')).config.ack_wait / 1e9;
  expect(await ackWaitSeconds()).toBe(5);
  await rig.openStore({ LULL_TAKEOVER_SECONDS: 30 });
  expect(await ackWaitSeconds()).toBe(30);
});

import { CreateRunRequest, FailureKind, RunState, Schedule } from '@lull/contracts';
import { until } from '@lull/testing';
import { nanos } from '@nats-io/transport-node';
import { setTimeout as sleep } from 'node:timers/promises';
import { ScheduleEvents } from '../store/schedule-events';
import { heldWork, request, resultOf, startRig } from '../test-support/rig';

afterEach(() => jest.restoreAllMocks());

test('two optimizers share a queue: each run is done once and announced once', async () => {
  const rig = await startRig({ LULL_CONCURRENT_RUNS: '1' });
  const [one, other] = [heldWork(), heldWork()];
  await rig.startRunner(one.carryOut);
  await rig.startRunner(other.carryOut);
  const runs = [await rig.create(request('a')), await rig.create(request('b'))];
  await until('both to work', () => one.calls.length === 1 && other.calls.length === 1);
  // Longer than the queue waits for an acknowledgement.
  const spare = heldWork();
  await rig.startRunner(spare.carryOut);
  await sleep(6_500);
  for (const { calls } of [one, other]) calls[0].resolve(resultOf());
  for (const { id } of runs)
    expect(await rig.end(id)).toMatchObject({ state: RunState.SUCCEEDED, attemptCount: 1 });
  const events = await rig.heard();
  expect(events.map(({ headers }) => headers.get('Lull-Run-Id')).sort()).toEqual(
    runs.map(({ id }) => id).sort(),
  );
  expect(spare.calls).toEqual([]);
});

test('an optimizer that has lost its run to another cannot report on it', async () => {
  const rig = await startRig({ LULL_CONCURRENT_RUNS: '1' });
  let finishLate;
  await rig.startRunner(() => new Promise((resolve) => (finishLate = resolve)));
  const { id } = await rig.create();
  await until('work to start', () => finishLate);
  await rig.store.use(({ records }) => records.update(id, (run) => ({ ...run, owner: 'another' })));
  finishLate(resultOf({ lostEnergyMwh: 1 }));
  // Its only slot is free again once it has dealt with the result.
  const late = finishLate;
  await rig.create();
  await until('the next run to start', () => finishLate !== late);
  expect([(await rig.get(id)).run.state, await rig.heard()]).toEqual([RunState.RUNNING, []]);
  finishLate(resultOf());
});

test.each(['before', 'after'])(
  'a crash just %s publishing gives one event, past the duplicate window too',
  async (when) => {
    const rig = await startRig({ LULL_TAKEOVER_SECONDS: '2' });
    const { publishOnce } = ScheduleEvents.prototype;
    let crashed = false;
    const first = await rig.startRunner(async () => resultOf());
    const second = heldWork();
    jest.spyOn(ScheduleEvents.prototype, 'publishOnce').mockImplementationOnce(async function (...args) {
      await rig.manager.streams.update('LULL_SCHEDULES', { duplicate_window: nanos(100) });
      if (when === 'after') await publishOnce.apply(this, args);
      void first.runner.drain(AbortSignal.abort());
      await first.store.close();
      crashed = true;
      throw new Error('crash');
    });
    const { id } = await rig.create();
    await until('the crash', () => crashed);
    expect((await rig.get(id)).run.state).toBe(RunState.RUNNING);
    await rig.startRunner(second.carryOut);
    await rig.manager.streams.update('LULL_SCHEDULES', { duplicate_window: nanos(100) });
    expect(await rig.end(id)).toMatchObject({ state: RunState.SUCCEEDED, eventWarning: '' });
    expect([(await rig.heard()).length, second.calls.length]).toEqual([1, 0]);
    expect((await rig.manager.streams.info('LULL_SCHEDULES')).state.messages).toBe(1);
  },
);

test('a result that comes while NATS is down is stored when it is back, and later runs still flow', async () => {
  const rig = await startRig();
  const work = heldWork();
  await rig.startRunner(work.carryOut);
  for (const round of [0, 1]) {
    const { id } = await until('the store', () => rig.create(request('a', `${round}`)));
    await until('work to start', () => work.calls[round]);
    await rig.nats.kill();
    work.calls[round].resolve(resultOf());
    await rig.nats.restart();
    expect(await rig.end(id)).toMatchObject({ state: RunState.SUCCEEDED, attemptCount: 1 });
    await until('the queue to empty', async () => (await rig.queueLength()) === 0);
    await rig.nats.restart();
  }
  expect((await until('the stream', () => rig.manager.streams.info('LULL_SCHEDULES'))).state.messages).toBe(
    2,
  );
});

test('a run that is handed back keeps its attempts and the time of its creation', async () => {
  const rig = await startRig({ LULL_MAX_ATTEMPTS: '1' });
  const [first, second] = [heldWork(), heldWork()];
  const { runner } = await rig.startRunner(first.carryOut);
  const { id, createTime } = await rig.create();
  await until('work to start', () => first.calls[0]);
  await runner.drain(AbortSignal.abort());
  await rig.startRunner(second.carryOut);
  const { task, resolve } = await until('work to start again', () => second.calls[0]);
  resolve(resultOf());
  expect(task.createTimeMs).toBe(createTime.getTime());
  expect(await rig.end(id)).toMatchObject({ state: RunState.SUCCEEDED, attemptCount: 1 });
});

test('a cancelled run keeps its schedule; it, a failed run and a backtest publish nothing', async () => {
  const rig = await startRig();
  const work = heldWork();
  await rig.startRunner(work.carryOut);
  const cancelled = await rig.create();
  const { control, resolve } = await until('work to start', () => work.calls[0]);
  await rig.cancel(cancelled.id);
  await until('the stop', () => control.stop.aborted);
  resolve(resultOf());
  expect((await rig.end(cancelled.id)).state).toBe(RunState.CANCELLED);
  expect(Schedule.decode((await rig.get(cancelled.id)).result).lostEnergyMwh).toBe(12.5);

  const failure = { kind: FailureKind.INFEASIBLE, message: 'No room.', problems: [] };
  const failed = await rig.create();
  (await until('work to start', () => work.calls[1])).resolve({ failure });
  expect(await rig.end(failed.id)).toMatchObject({ state: RunState.FAILED, failure, attemptCount: 1 });

  const backtest = await rig.create(CreateRunRequest.create({ backtest: { forecastDays: 3 } }));
  (await until('work to start', () => work.calls[2])).resolve(resultOf());
  expect((await rig.end(backtest.id)).state).toBe(RunState.SUCCEEDED);
  expect(await rig.heard()).toEqual([]);
});

describe("a large schedule with NATS's default limit of 1 MB", () => {
  const jobs = (count) =>
    Array.from({ length: count }, (_, i) => ({ campaign: 'spring'.repeat(20), turbine: `T${i}` }));
  const days = Array.from({ length: 190 }, () => ({ wakeLossShares: Array(1_000).fill(0.1) }));

  async function publish(schedule, prepare = async (rig) => rig) {
    const rig = await startRig({ LULL_PATIENCE_SECONDS: '2' });
    await prepare(rig);
    await rig.startRunner(async () => resultOf(schedule));
    const run = await rig.end((await rig.create()).id);
    return { run, events: await rig.heard(), stored: Schedule.decode((await rig.get(run.id)).result) };
  }

  test('a schedule of 1.5 MB is announced without its days, and stored whole', async () => {
    const { run, events, stored } = await publish({ jobs: jobs(3), days });
    expect(events.map(({ headers }) => headers.get('Lull-Omitted'))).toEqual(['days']);
    expect(Schedule.decode(events[0].data)).toEqual({ ...stored, days: [] });
    expect([stored.days.length, run.state]).toEqual([190, RunState.SUCCEEDED]);
    expect(run.eventWarning).toMatch(/max_payload of 1048576.*leaves out: days/);
  });

  test('one whose jobs alone are too large names the limit', async () => {
    const { run, events, stored } = await publish({ jobs: jobs(10_000) });
    expect([events, stored.jobs.length, run.state]).toEqual([[], 10_000, RunState.SUCCEEDED]);
    expect(run.eventWarning).toMatch(/max_payload of 1048576.*no event was published/);
  });

  test('an event that the stream keeps refusing is given up, with the reason', async () => {
    const { run } = await publish({}, ({ manager }) =>
      manager.streams.update('LULL_SCHEDULES', { max_bytes: 1, discard: 'new' }),
    );
    expect(run).toMatchObject({
      state: RunState.SUCCEEDED,
      eventWarning: expect.stringMatching(/maximum bytes/),
    });
  });
});

test('an event outlasts several seconds in which its stream refuses it', async () => {
  const rig = await startRig();
  const limitTo = (max_bytes) => rig.manager.streams.update('LULL_SCHEDULES', { max_bytes, discard: 'new' });
  await limitTo(1);
  await rig.startRunner(async () => resultOf());
  const { id } = await rig.create();
  const firstMs = await until('a refusal', async () => (await rig.heard()).length > 0 && Date.now());
  await until('three seconds of them', () => Date.now() > firstMs + 3_000);
  await limitTo(-1);
  expect(await rig.end(id)).toMatchObject({ state: RunState.SUCCEEDED, eventWarning: '' });
  expect((await rig.manager.streams.info('LULL_SCHEDULES')).state.messages).toBe(1);
});

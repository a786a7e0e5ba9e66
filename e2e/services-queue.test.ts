import { OptimizerClient } from '@lull/clients';
import { CreateRunRequest } from '@lull/contracts';
import { lullJson, runLull, until } from '@lull/testing';
import { setTimeout as sleep } from 'node:timers/promises';
import { isServing } from './test-support/raw-grpc';
import {
  isAlive,
  isReady,
  metric,
  requestFor,
  startService,
  startSystem,
  subscribe,
} from './test-support/services';
import { history, long, planFile, smallPlan, tiny } from './test-support/small-plans';

const longPlan = planFile(long);
let system, events, request;
beforeAll(async () => {
  system = await startSystem({
    env: { LULL_CONCURRENT_RUNS: '1', LULL_MAX_ATTEMPTS: '2', LULL_MAX_QUEUED_RUNS: '21' },
  });
  events = await subscribe(system.readyLine.nats.address);
  request = await requestFor(planFile(tiny), system.address);
});

const create = (requestId = '') => system.client.createRun({ ...request, requestId });
const SUCCEEDED = 'RUN_STATE_SUCCEEDED';

test('a repeated request_id makes one run', async () => {
  const [{ id }, ...others] = await Promise.all([create('again'), create('again'), create('again')]);
  await system.end(id);
  expect([...others, await create('again')].map((run) => run.id)).toEqual([id, id, id]);
  expect((await system.client.listRuns({ pageSize: 0, pageToken: '' })).runs).toHaveLength(1);
  expect([system.startedRuns().length, (await events.heard(id)).length]).toEqual([1, 1]);
});

test('twenty runs sent at once all finish, while health checks answer', async () => {
  const { optimizer, weather, power } = system.readyLine;
  let runs;
  const all = Promise.all(Array.from({ length: 20 }, async () => system.end((await create()).id))).then(
    (ended) => (runs = ended),
  );
  await until('the runs', async () => {
    const answers = await Promise.all(
      [optimizer, weather, ...power].map(({ address }) => isServing(address)),
    );
    return answers.includes(false) || runs;
  });
  expect(runs?.map(({ state }) => state)).toEqual(Array(20).fill(SUCCEEDED));
  for (const { id, schedule } of await all)
    expect([(await events.heard(id)).length, schedule]).toEqual([1, runs[0].schedule]);
});

test('a full queue refuses a run, and one that waits there gives up at its time limit', async () => {
  const held = await system.holdMidRun(['plan', longPlan]);
  // The command's start may itself use up the limit.
  expect((await runLull(['plan', longPlan, '--time-limit', '1', ...system.server])).stderr).toContain(
    'The time limit ran out',
  );
  const waiting = [];
  const refusal = await until('a refusal', () =>
    create().then(
      (run) => void waiting.push(run),
      (error) => error,
    ),
  );
  expect([refusal.message, await metric(system.readyLine.optimizer, 'lull_queue_runs')]).toEqual([
    expect.stringContaining('queue of runs is full'),
    21,
  ]);
  for (const { id } of waiting) expect((await system.client.cancelRun(id)).state).toBe('RUN_STATE_CANCELLED');
  held.release();
  expect((await held.done).status).toBe(0);
});

test('cancelling frees the replicas, keeps the best schedule so far, and announces nothing', async () => {
  const start = await system.batchCount();
  await lullJson(['plan', longPlan, '--solver', 'genetic', ...system.server]);
  const whole = (await system.batchCount()) - start;

  const run = await system.holdMidRun(['plan', longPlan]);
  const cancelled = runLull(['runs', 'cancel', run.runId, ...system.server]);
  await until('the cancel', () =>
    system.log().some(({ msg, runId }) => msg === 'asked to cancel' && runId === run.runId),
  );
  const atCancel = await system.batchCount();
  run.release();
  expect(await cancelled).toMatchObject({ status: 0, stdout: expect.stringContaining('is cancelled') });
  expect((await system.batchCount()) - atCancel).toBeLessThan(whole / 4);
  expect(await metric(system.readyLine.optimizer, 'lull_waiting_calls')).toBe(0);
  expect([JSON.parse((await run.done).stdout).jobs.length, await events.heard(run.runId)]).toEqual([12, []]);
});

describe('a worker that is told to stop', () => {
  let impatient;
  beforeAll(async () => (impatient = await startSystem({ env: { LULL_STALL_SECONDS: '3' } })));
  afterAll(() => impatient?.stop());

  test('scores for as long as it takes, and the schedule is kept', async () => {
    const run = await impatient.holdMidRun(['plan', longPlan]);
    const [{ pid }] = impatient.members().power;
    process.kill(pid, 'SIGSTOP');
    await impatient.client.cancelRun(run.runId);
    run.release();
    await sleep(7_000);
    const meanwhile = await impatient.client.getRun(run.runId).finally(() => process.kill(pid, 'SIGCONT'));
    expect(meanwhile.state).toBe('RUN_STATE_RUNNING');
    const { status, stdout, stderr } = await run.done;
    expect([status, JSON.parse(stdout).jobs.length]).toEqual([0, 12]);
    expect(stderr).toContain(`Run ${run.runId} was cancelled, so this is the best schedule`);
  });

  test('is killed if it hangs', async () => {
    const run = await impatient.holdMidRun(['plan', longPlan]);
    await impatient.client.cancelRun(run.runId);
    expect(await run.done).toMatchObject({
      status: 3,
      stderr: expect.stringContaining('no result when it was cancelled'),
    });
    expect(isAlive(run.workerPid)).toBe(false);
  });
});

/** Starts a backtest that cannot finish, for the replica is frozen until `release`. */
async function stuckBacktest({ address, client, members, startedRuns }) {
  const { plan } = (await requestFor(planFile({ weather: { ...smallPlan.weather, history } }), address)).plan;
  const [{ pid }] = members().power;
  process.kill(pid, 'SIGSTOP');
  const { id } = await client.createRun(CreateRunRequest.create({ backtest: { plan, forecastDays: 2 } }));
  await until('its start', () => startedRuns().at(-1).runId === id);
  return { id, release: () => process.kill(pid, 'SIGCONT') };
}

test('a cancelled backtest says that it has no result', async () => {
  const { id, release } = await stuckBacktest(system);
  await system.client.cancelRun(id);
  const outcome = await runLull(['runs', 'watch', id, ...system.server]).finally(release);
  expect(outcome).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('no result when it was cancelled'),
  });
});

test("a run that has no result by the server's limit fails, and names it", async () => {
  const strict = await startSystem({ env: { LULL_MAX_RUN_SECONDS: '1' } });
  const { id } = await stuckBacktest(strict);
  expect(await strict.end(id).finally(strict.stop)).toMatchObject({
    state: 'RUN_STATE_FAILED',
    failure: { message: expect.stringContaining('1 s (LULL_MAX_RUN_SECONDS)') },
  });
});

test('a run that keeps crashing its worker fails with the reason, and the queue moves on', async () => {
  const run = await system.holdMidRun(['plan', longPlan]);
  const [{ pid }] = system.members().power;
  // With no replica, the second attempt cannot finish before it is killed.
  process.kill(pid, 'SIGSTOP');
  process.kill(run.workerPid, 'SIGKILL');
  const second = await until(
    'a second attempt',
    () => system.startedRuns().filter(({ runId }) => runId === run.runId)[1],
  );
  const next = await create();
  process.kill(second.workerPid, 'SIGKILL');
  process.kill(pid, 'SIGCONT');
  const reason =
    'The run was given up after 2 attempts. In the last, the worker process was ended by SIGKILL.';
  expect(await run.done).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
  expect((await runLull(['runs', 'show', run.runId, ...system.server])).stdout).toMatch(
    / failed [^]*given up/,
  );
  expect((await system.end(next.id)).state).toBe(SUCCEEDED);
});

describe('with a second optimizer', () => {
  let second;

  test('it shares the queue, but leaves alone a run that blocks for longer than the ack wait', async () => {
    const run = await system.holdMidRun(['plan', longPlan]);
    const ackWaitIsOver = sleep(7_000);
    second = await startService('optimizer', system.targets);
    await until('the second optimizer', () => isReady(second));
    const other = await create();
    expect((await system.end(other.id)).state).toBe(SUCCEEDED);
    await ackWaitIsOver;
    run.release();

    const client = new OptimizerClient(second.address);
    const ended = await client.watchRun(run.runId, { onRun: () => undefined }).finally(() => client.close());
    expect([ended.state, ended.attemptCount, (await events.heard(run.runId)).length]).toEqual([
      SUCCEEDED,
      1,
      1,
    ]);
    expect(
      second
        .log()
        .filter(({ msg }) => msg === 'run started')
        .map(({ runId }) => runId),
    ).toEqual([other.id]);
  });

  test('SIGTERM turns it unready, and it finishes its run before it exits', async () => {
    const [{ pid }] = system.members().power;
    process.kill(pid, 'SIGSTOP');
    // The first optimizer has room for one.
    const runs = [await create(), await create()];
    const { runId } = await until('its run', () =>
      second.log().find(({ msg, runId }) => msg === 'run started' && runs.some(({ id }) => id === runId)),
    );
    second.child.kill('SIGTERM');
    await until('it to turn unready', async () => !(await isReady(second)));
    process.kill(pid, 'SIGCONT');
    expect((await second.done).status).toBe(0);
    expect(second.log()).toContainEqual(
      expect.objectContaining({ msg: 'run ended', runId, state: SUCCEEDED }),
    );
  });
});

// Whatever dies in the middle of a run, the waiting command prints the same schedule, and it is announced once.
import { lullJson, runLull, until } from '@lull/testing';
import { isAlive, metric, scheduleIn, startSystem, subscribe } from './test-support/services';
import { long, planFile } from './test-support/small-plans';

const args = ['plan', planFile(long)];
let system, events, embedded;
beforeAll(async () => {
  [system, embedded] = await Promise.all([
    // Long enough that, even on a busy machine, a frozen replica is sent a batch before it is taken for lost.
    startSystem({ replicas: 2, env: { LULL_SILENCE_SECONDS: '10' } }),
    lullJson([...args, '--solver', 'genetic']),
  ]);
  events = await subscribe(system.readyLine.nats.address);
});

const member = (role: string) => [system.members()[role]].flat()[0];
const pidsOf = (members) =>
  Object.values(members)
    .flat()
    .map(({ pid }) => pid);

/** Kills a member, and gives a wait for `lull up` to have restarted it on the same address. */
function kill(role: string) {
  const { pid, address } = member(role);
  process.kill(pid, 'SIGKILL');
  return () =>
    until(`${role} to be restarted`, () => member(role).pid !== pid && member(role).address === address);
}

async function expectUnharmed({ done, runId }) {
  const { status, stdout, stderr } = await done;
  expect({ status, stderr }).toMatchObject({ status: 0 });
  expect(JSON.parse(stdout)).toEqual(embedded);
  expect((await events.stored(runId)).map(scheduleIn)).toEqual([embedded]);
  return system.client.getRun(runId);
}

test('kill -9 on a replica', async () => {
  const run = await system.holdMidRun(args);
  const restarted = kill('power');
  run.release();
  expect(await expectUnharmed(run)).toMatchObject({ attemptCount: 1 });
  expect(await events.heard(run.runId)).toHaveLength(1);
  await restarted();
});

test('SIGSTOP on a replica', async () => {
  const run = await system.holdMidRun(args);
  const retries = () => metric(member('optimizer'), 'lull_call_retries_total');
  const before = await retries();
  process.kill(member('power').pid, 'SIGSTOP');
  run.release();
  const ended = await expectUnharmed(run).finally(() => process.kill(member('power').pid, 'SIGCONT'));
  expect(ended).toMatchObject({ attemptCount: 1 });
  expect(await retries()).toBeGreaterThan(before);
});

test('kill -9 on weather-ingest, and on the worker so that the run needs its weather again', async () => {
  const run = await system.holdMidRun(args);
  kill('weather');
  process.kill(run.workerPid, 'SIGKILL');
  expect(await expectUnharmed(run)).toMatchObject({ attemptCount: 2 });
  expect(await events.heard(run.runId)).toHaveLength(1);
});

test('kill -9 on the optimizer', async () => {
  const run = await system.holdMidRun(args);
  kill('optimizer');
  expect(await expectUnharmed(run)).toMatchObject({ attemptCount: 2 });
  expect([(await events.heard(run.runId)).length, isAlive(run.workerPid)]).toEqual([1, false]);
});

test('kill -9 on nats-server', async () => {
  const run = await system.holdMidRun(args);
  kill('nats');
  run.release();
  expect(await expectUnharmed(run)).toMatchObject({ attemptCount: 1 });
});

test('Ctrl-C stops all of lull up, and the next one has the earlier runs and finishes the last', async () => {
  const { dataDir, server } = system;
  expect(await runLull(['up', '--data-dir', dataDir])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('another "lull up"'),
  });
  const run = await system.holdMidRun(args);
  const before = (await lullJson(['runs', 'list', ...server])).runs;
  const pids = [...pidsOf(system.members()), run.workerPid];
  await run.stop();
  expect(await system.stop()).toMatchObject({ status: 0 });
  await until('every process to end', () => !pids.some(isAlive));

  system = await startSystem({ dataDir });
  expect(await lullJson(['runs', 'watch', run.runId, ...system.server])).toMatchObject({
    schedule: embedded,
    attemptCount: 1,
  });
  const after = (await lullJson(['runs', 'list', ...system.server])).runs;
  expect([after[0].id, ...after.slice(1)]).toEqual([run.runId, ...before.slice(1)]);
  expect((await lullJson(['runs', 'show', after.at(-1).id, ...system.server])).schedule).toEqual(embedded);
});

test('kill -9 on lull up leaves no process behind', async () => {
  const pids = pidsOf(system.members());
  expect(pids.every(isAlive)).toBe(true);
  system.child.kill('SIGKILL');
  await until('every process to end', () => !pids.some(isAlive));
});

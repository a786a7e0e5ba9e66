import { credentials, Metadata, status } from '@grpc/grpc-js';
import { CreateRunRequest, EvaluateScheduleRequest, IngestDatasetRequest } from '@lull/contracts';
import {
  OptimizerServiceClient,
  OptimizerServiceService as optimizer,
  WeatherServiceService as weather,
} from '@lull/contracts/grpc';
import { Random, range } from '@lull/foundation';
import { checkedPlan } from '@lull/planner';
import { loadPlan } from '@lull/plan-file';
import { connectPlanner } from '@lull/clients';
import { lullJson, runLull, scratchFolder, until } from '@lull/testing';
import { connect } from '@nats-io/transport-node';
import { join } from 'node:path';
import { callAs } from './test-support/raw-grpc';
import { metric, startSystem, withToken } from './test-support/services';
import { long, planFile, tiny } from './test-support/small-plans';

const [ana, ben, ops, shared] = ['ana', 'ben', 'ops', 'shared'].map((name) => `made-up-${name}`);
const folder = scratchFolder({
  'callers.yaml': `
- { name: ana, token: ${ana} }
- { name: ben, token: ${ben} }
- { name: Control room, token: ${ops}, admin: true }`,
  'bad.yaml': '- { name: ana }',
});
const LULL_CALLERS_FILE = join(folder, 'callers.yaml');
const as = (LULL_TOKEN) => ({ env: { LULL_TOKEN } });

describe('with named callers and a shared token', () => {
  let system, plan, run;
  const ask = (token, method, ...requests) => callAs(token, system.address, method, ...requests);
  const create = (token, task) =>
    ask(token, optimizer.createRun, CreateRunRequest.create({ requestId: 'same', ...task }));
  const uploadAs = (token) =>
    withToken(token, async () => {
      const planner = connectPlanner(system.address);
      return checkedPlan(await loadPlan(planFile(tiny)), planner).finally(planner.close);
    });
  beforeAll(async () => {
    system = await withToken(shared, () =>
      startSystem({
        env: { LULL_CALLERS_FILE, LULL_TOKEN: shared, LULL_NATS_STORE_MIB: '16', LULL_MAX_WATCHES: '40' },
      }),
    );
    plan = await uploadAs(ana);
    [{ run }] = (await create(ana, { plan: { plan } })).responses;
    await system.end(run.id);
  });

  test("another's run is as one that does not exist, but to an admin and the shared token", async () => {
    expect(run.owner).toBe('ana');
    for (const method of [
      optimizer.getRun,
      optimizer.readRunResult,
      optimizer.watchRun,
      optimizer.cancelRun,
    ]) {
      const outcomes = await Promise.all(
        [ana, ops, shared, ben, ''].map((token) => ask(token, method, { runId: run.id })),
      );
      expect(outcomes.map(({ code }) => code)).toEqual(['OK', 'OK', 'OK', 'NOT_FOUND', 'UNAUTHENTICATED']);
      const unknown = await ask(ben, method, { runId: 'f'.repeat(20) });
      expect(outcomes[3]).toEqual({ ...unknown, details: unknown.details.replace('f'.repeat(20), run.id) });
    }
    for (const [token, owners] of [
      [ana, ['ana']],
      [ben, []],
      [ops, ['ana']],
    ]) {
      const [{ runs }] = (await ask(token, optimizer.listRuns, { pageSize: 0, pageToken: '' })).responses;
      expect(runs.map(({ owner }) => owner)).toEqual(owners);
    }
  });

  test("another's dataset cannot be read, planned on or evaluated with", async () => {
    const { datasetId } = plan.weather;
    const asHistory = { ...plan, weather: { ...plan.weather, datasetId: '', historyDatasetId: datasetId } };
    const codesOf = async (token) =>
      [
        await ask(token, weather.getDataset, { datasetId }),
        await ask(token, weather.streamHours, { datasetId }),
        await ask(token, optimizer.evaluateSchedule, EvaluateScheduleRequest.create({ plan, schedule: {} })),
      ].map(({ code }) => code);
    expect(await codesOf(ben)).toEqual(Array(3).fill('NOT_FOUND'));
    for (const token of [ana, ops]) expect(await codesOf(token)).toEqual(Array(3).fill('OK'));
    for (const task of [{ plan }, { plan: asHistory }])
      expect((await create(ben, { plan: task })).code).toBe('NOT_FOUND');
    const direct = await callAs(ben, system.readyLine.weather.address, weather.getDataset, { datasetId });
    expect(direct.code).toBe('UNAUTHENTICATED');
  });

  test('the same files and request id give each caller a dataset and a run of its own', async () => {
    const own = await uploadAs(ben);
    expect(own.weather.datasetId).not.toBe(plan.weather.datasetId);
    const [{ run: second }] = (await create(ben, { plan: { plan: own } })).responses;
    expect([second.owner, second.id === run.id]).toEqual(['ben', false]);
    expect((await system.end(second.id)).schedule).toEqual((await system.end(run.id)).schedule);
    expect((await create(ana, { plan: { plan } })).responses[0].run.id).toBe(run.id);
  });

  test('only an admin cancels for the owner, who is told by whom and keeps the schedule', async () => {
    const held = await system.holdMidRun(['plan', planFile(long)], { LULL_TOKEN: ana });
    expect((await ask(ben, optimizer.cancelRun, { runId: held.runId })).code).toBe('NOT_FOUND');
    expect((await system.client.getRun(held.runId)).cancelledBy).toBe('');
    await ask(ops, optimizer.cancelRun, { runId: held.runId });
    held.release();
    const { status, stdout, stderr } = await held.done;
    expect([status, JSON.parse(stdout).jobs.length]).toEqual([0, 12]);
    expect(stderr).toContain(`Run ${held.runId} was cancelled by Control room`);
    expect((await runLull(['runs', 'list', ...system.server], as(ana))).stdout).toMatch(
      /plan +cancelled by Control room .* ana +Small Bank/,
    );
    const lines = system.log().filter(({ runId }) => runId === held.runId);
    expect(lines).toContainEqual(expect.objectContaining({ msg: 'run queued', caller: 'ana' }));
    expect(lines).toContainEqual(
      expect.objectContaining({ msg: 'asked to cancel', caller: 'Control room', owner: 'ana' }),
    );
    expect(system.log()).toContainEqual(expect.objectContaining({ msg: 'call refused', caller: 'ben' }));
    expect(JSON.stringify(system.log())).not.toContain('made-up');
  });

  test('a flood of watches gets half the places, and others watch on', async () => {
    const held = await system.holdMidRun(['plan', planFile(long)], { LULL_TOKEN: ana });
    const openWatches = () => metric(system.readyLine.optimizer, 'lull_open_watches');
    await until("the command's own watch", async () => (await openWatches()) === 1);
    const client = new OptimizerServiceClient(`ipv4:${system.address}`, credentials.createInsecure(), {
      'grpc.enable_http_proxy': 0,
    });
    const metadata = new Metadata();
    metadata.set('authorization', `Bearer ${ana}`);
    const watches = Array.from({ length: 200 }, () => client.watchRun({ runId: held.runId }, metadata));
    const answers = await Promise.all(
      watches.map(
        (watch) =>
          new Promise((resolve) =>
            watch.on('data', () => resolve('a run')).on('error', ({ code }) => resolve(status[code])),
          ),
      ),
    );
    expect(answers.sort()).toEqual([...Array(181).fill('RESOURCE_EXHAUSTED'), ...Array(19).fill('a run')]);
    expect((await ask(ops, optimizer.watchRun, { runId: run.id })).code).toBe('OK');

    for (const watch of watches) watch.cancel();
    await until('their places to be free', async () => (await openWatches()) === 1);
    client.close();
    await ask(ana, optimizer.cancelRun, { runId: held.runId });
    held.release();
    expect((await held.done).status).toBe(0);
  });

  test('a caller who uploads until it is refused leaves others room to plan, and a gauge shows it', async () => {
    const upload = (year) => {
      // Readings at random, which the store cannot compress.
      const random = new Random(year);
      const rows = range(0, 8000).map((hour) => [
        new Date(Date.UTC(year, 0, 1, hour)).toISOString(),
        5 + random.next(),
        360 * random.next(),
        1 + random.next(),
      ]);
      const chunk = Buffer.from(['time,windSpeedMps,windDirectionDeg,waveHeightM', ...rows].join('\n'));
      return [{ options: { timeZone: 'UTC', windHeightM: 10 } }, { file: { name: 'a.csv' } }, { chunk }].map(
        (part) => IngestDatasetRequest.create(part),
      );
    };
    let outcome = { code: 'OK' };
    for (let year = 1990; outcome.code === 'OK' && year < 2030; year++)
      outcome = await ask(ben, weather.ingestDataset, ...upload(year));
    expect(outcome).toMatchObject({
      code: 'RESOURCE_EXHAUSTED',
      details: expect.stringContaining("Your share of the server's store is full"),
    });
    expect((await lullJson(['plan', planFile(tiny), ...system.server], as(ana))).jobs).toHaveLength(3);

    const gauge = (name) => metric(system.readyLine.weather, `${name}{stream="OBJ_LULL_DATASETS"}`);
    const fill = async () => (await gauge('lull_store_bytes')) / (await gauge('lull_store_max_bytes'));
    await until('the gauge', async () => (await fill()) > 0.3, 60_000);
    expect(await fill()).toBeLessThan(0.5);
  });

  test("nats-server asks for the shared token, and takes no caller's", async () => {
    const servers = system.readyLine.nats.address;
    for (const token of [undefined, ana])
      await expect(connect({ servers, token })).rejects.toThrow(/authorization/i);
    await (await connect({ servers, token: shared })).close();
  });
});

test('with named callers alone, lull up leaves nothing behind the optimizer open', async () => {
  const system = await startSystem({ env: { LULL_CALLERS_FILE } });
  expect((await lullJson(['plan', planFile(tiny), ...system.server], as(ben))).jobs).toHaveLength(3);
  await expect(connect({ servers: system.readyLine.nats.address })).rejects.toThrow(/authorization/i);
  for (const address of [system.address, system.readyLine.weather.address])
    expect((await callAs('', address, weather.getDataset, { datasetId: 'a' })).code).toBe('UNAUTHENTICATED');
});

test('a bad file of callers is refused before anything starts', async () => {
  const env = { LULL_CALLERS_FILE: join(folder, 'bad.yaml') };
  expect(await runLull(['up', '--data-dir', scratchFolder()], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('bad.yaml:1: token: it is missing'),
  });
});

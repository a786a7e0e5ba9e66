// Writes the frozen samples of the release that LULL_RELEASE names, by running it. `npm run record-release` calls it.
import { fromBinary, toBinary } from '@bufbuild/protobuf';
import { CreateRunRequest } from '@lull/contracts';
import { scratchFolder, until } from '@lull/testing';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { askOptimizerAs, protosOf, sampleOf } from '../test-support/releases';
import { requestFor } from '../test-support/services';
import { releaseBuild, startAll } from './builds';

/** Every stream, with its durable consumers and its messages. */
async function dump(servers: string) {
  const connection = await connect({ servers });
  const manager = await jetstreamManager(connection);
  const streams = [];
  for await (const { config, state } of manager.streams.list()) {
    const consumers = (await manager.consumers.list(config.name).next()).map((consumer) => consumer.config);
    const messages = [];
    for (let seq = 1; seq <= state.last_seq; seq++) {
      const message = await manager.streams.getMessage(config.name, { seq });
      if (message === null) continue;
      const headers = Object.fromEntries(
        [...message.header]
          .filter(([key]) => !key.startsWith('Nats-Expected'))
          .map(([key, [value]]) => [key, value]),
      );
      messages.push({
        subject: message.subject,
        headers,
        base64: Buffer.from(message.data).toString('base64'),
      });
    }
    streams.push({ config, consumers: consumers.filter(({ durable_name }) => durable_name), messages });
  }
  await connection.close();
  return streams;
}

test('a release stores a run in every state', async () => {
  const commit = process.env.LULL_RELEASE;
  const [release, plan, out] = [releaseBuild(commit), sampleOf(commit, 'plan.yaml'), scratchFolder()];
  const system = await startAll(release, { env: { LULL_CONCURRENT_RUNS: '1' } });
  const ask = (name: string, request) => askOptimizerAs(commit, system.address, name, request);
  await release.json('plan', plan, '--out', out, ...system.flag);
  await release.json('backtest', plan, '--forecast-days', '3', ...system.flag);

  const task = (await requestFor(plan, system.address)).plan;
  const schema = protosOf(commit).getMessage('lull.optimizer.v1.CreateRunRequest');
  const encode = (requestId: string, changes = {}) => {
    const request = CreateRunRequest.create({
      requestId,
      plan: { ...task, plan: { ...task.plan, ...changes } },
    });
    const known = fromBinary(schema, CreateRunRequest.encode(request).finish(), { readUnknownFields: false });
    return Buffer.from(toBinary(schema, known));
  };
  const create = async (...given: Parameters<typeof encode>) => ({
    runId: (await ask('CreateRun', encode(...given))).run.id,
  });
  await ask('WatchRun', await create('failed', { limits: { waveHeightM: { max: 0.01 } } }));
  system.powers[0].child.kill('SIGSTOP');
  const running = await create('running');
  await until(
    'the run to start',
    async () => (await ask('GetRun', running)).run.state === 'RUN_STATE_RUNNING',
  );
  await create('queued');
  await ask('CancelRun', await create('cancelled'));

  const listed = (await ask('ListRuns', {})).runs;
  const runs = await Promise.all(listed.map(async ({ id }) => (await ask('GetRun', { runId: id })).run));
  expect(runs.map(({ state }) => state.slice(10)).join()).toBe(
    'CANCELLED,QUEUED,RUNNING,FAILED,SUCCEEDED,SUCCEEDED',
  );
  await system.stop();
  const services = {
    streams: await dump(system.nats.address),
    createRunBase64: encode('queued').toString('base64'),
    runs,
  };
  writeFileSync(sampleOf(commit, 'services.json'), `${JSON.stringify(services)}\n`);
  for (const name of ['schedule.json', 'schedule.csv']) cpSync(join(out, name), sampleOf(commit, name));
});

// What each release stored and sent still works. The samples were made by running it: services.json has every
// message of its store, one request of its client, and its runs as it showed them. A store directory itself would
// not do, for its messages expire.
import { lullJson, startNats, until } from '@lull/testing';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect, headers } from '@nats-io/transport-node';
import { readFileSync } from 'node:fs';
import { askAs, askOptimizerAs, RELEASES, sampleOf } from './test-support/releases';
import { isReady, scheduleIn, startService, subscribe } from './test-support/services';

async function restore(servers: string, streams) {
  const connection = await connect({ servers });
  const manager = await jetstreamManager(connection);
  for (const { config, consumers, messages } of streams) {
    await manager.streams.add(config);
    for (const consumer of consumers) await manager.consumers.add(config.name, consumer);
    for (const { subject, headers: given, base64 } of messages) {
      const head = headers();
      for (const [key, value] of Object.entries(given)) head.set(key, value);
      await manager.jetstream().publish(subject, Buffer.from(base64, 'base64'), { headers: head });
    }
  }
  await connection.close();
}

describe.each(RELEASES)('%s', (commit) => {
  const sample = (name: string) => sampleOf(commit, name);
  const { streams, runs, createRunBase64 } = JSON.parse(readFileSync(sample('services.json'), 'utf8'));
  const schedule = JSON.parse(readFileSync(sample('schedule.json'), 'utf8'));
  const askOptimizer = (name: string, request) => askOptimizerAs(commit, address, name, request);
  let address, events;

  beforeAll(async () => {
    const nats = await startNats();
    await restore(nats.address, streams);
    events = await subscribe(nats.address);
    const env = { LULL_NATS_URL: nats.address };
    const [weather, power] = await Promise.all(
      ['weather-ingest', 'farm-power'].map((name) => startService(name, env)),
    );
    const optimizer = await startService('optimizer', {
      ...env,
      LULL_WEATHER_TARGET: weather.address,
      LULL_POWER_TARGET: power.address,
    });
    await until('the optimizer', () => isReady(optimizer));
    ({ address } = optimizer);
  });

  test('its runs are listed, and those that had ended are as it showed them', async () => {
    expect((await askOptimizer('ListRuns', {})).runs.map(({ id }) => id)).toEqual(runs.map(({ id }) => id));
    const ended = runs.filter(({ endTime }) => endTime);
    expect(ended.map(({ state }) => state.slice(10))).toEqual([
      'CANCELLED',
      'FAILED',
      'SUCCEEDED',
      'SUCCEEDED',
    ]);
    for (const run of ended) expect((await askOptimizer('GetRun', { runId: run.id })).run).toMatchObject(run);
    expect((await events.stored(runs.at(-1).id)).map(scheduleIn)).toMatchObject([schedule]);
  });

  test.each(['RUN_STATE_RUNNING', 'RUN_STATE_QUEUED'])(
    'a run left in %s is done, on its stored weather',
    async (left) => {
      const { id: runId } = runs.find(({ state }) => state === left);
      expect((await askOptimizer('WatchRun', { runId })).run.state).toBe('RUN_STATE_SUCCEEDED');
      const { jobs, violations } = (await askOptimizer('GetRun', { runId })).run.schedule;
      expect([jobs.length, violations, (await events.stored(runId)).length]).toEqual([4, [], 1]);
    },
  );

  test("its client's retry finds the run that it had made", async () => {
    const { run } = await askOptimizer('CreateRun', Buffer.from(createRunBase64, 'base64'));
    expect(run.id).toBe(runs.find(({ state }) => state === 'RUN_STATE_QUEUED').id);
  });

  test('a client of its protos uploads weather and reads it back', async () => {
    const weather = 'lull.weather.v1.WeatherService';
    const parts = [
      { options: { windHeightM: 10 } },
      { file: { name: 'a.csv' } },
      { chunk: readFileSync(sample('2027.csv'), 'base64') },
    ];
    const [{ dataset }] = await askAs(commit, address, `${weather}/IngestDataset`, ...parts);
    const hours = (await askAs(commit, address, `${weather}/StreamHours`, { datasetId: dataset.id })).flatMap(
      ({ hours }) => hours,
    );
    expect([hours.length, hours[0]]).toMatchObject([
      8 * 24,
      { time: '2027-05-01T00:00:00Z', windDirectionDeg: 265 },
    ]);
  });

  test.each(['schedule.json', 'schedule.csv'])(
    'its %s keeps its score, and can be replanned',
    async (name) => {
      const [plan, server] = [sample('plan.yaml'), ['--server', address]];
      const scored = await lullJson(['evaluate', plan, sample(name), ...server]);
      expect(scored.lostEnergyMwh).toBeCloseTo(schedule.lostEnergyMwh, 4);
      const now = '2027-05-04T00:00Z';
      const started = ({ jobs }) =>
        jobs
          .filter(({ start }) => start < now)
          .map(({ campaign, turbine, start }) => [campaign, turbine, start].join())
          .sort();
      expect(started(schedule)).not.toEqual([]);
      expect(
        started(await lullJson(['plan', plan, '--previous', sample(name), '--now', now, ...server])),
      ).toEqual(started(schedule));
    },
  );
});

// The services on three real nats-servers.
import { OptimizerClient } from '@lull/clients';
import { lullJson, startNatsCluster, until } from '@lull/testing';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { holdMidRun, isReady, scheduleIn, startService, subscribe } from './test-support/services';
import { long, planFile, tiny } from './test-support/small-plans';

const args = ['plan', planFile(long)];
let cluster, connection, manager, power, weather, optimizer, embedded, oldRun;

const streams = async () => {
  const names = await manager.streams.names().next();
  return Promise.all(names.map((name) => manager.streams.info(name)));
};
const replicaCounts = async () => (await streams()).map(({ config }) => config.num_replicas);
const bothReady = () => until('the services', async () => (await isReady(weather)) && isReady(optimizer));

/** Waits until the six streams and the queue's consumer each have a leader and two followers that have caught up. */
const whole = () =>
  until('every replica', async () => {
    const all = [...(await streams()), await manager.consumers.info('LULL_QUEUE', 'optimizers')];
    const isWhole = ({ cluster }) =>
      cluster.leader && cluster.replicas.filter(({ current }) => current).length === 2;
    return all.length === 7 && all.every(isWhole);
  }).then(bothReady);

/** For what JetStream says, not for the loss of its own connection, from which it recovers at once. */
async function expectUnready() {
  await until('the optimizer to notice', () => {
    const { msg, detail } = optimizer.log().findLast(({ msg }) => msg.endsWith(' NATS'));
    return msg === 'waiting for NATS' && detail !== 'the connection is lost';
  });
  expect(await isReady(optimizer)).toBe(false);
}

async function startServices(env = {}) {
  await Promise.all([weather?.stop(), optimizer?.stop()]);
  weather = await startService('weather-ingest', { LULL_NATS_URL: cluster.url, ...env });
  const targets = { LULL_WEATHER_TARGET: weather.address, LULL_POWER_TARGET: power.address };
  optimizer = await startService('optimizer', { LULL_NATS_URL: cluster.url, ...targets, ...env });
  await bothReady();
}

beforeAll(async () => {
  [cluster, power, embedded] = await Promise.all([
    startNatsCluster(),
    startService('farm-power'),
    lullJson([...args, '--solver', 'genetic']),
  ]);
  connection = await connect({
    servers: cluster.url.split(','),
    reconnectTimeWait: 50,
    maxReconnectAttempts: -1,
  });
  manager = await jetstreamManager(connection, { checkAPI: false, timeout: 2_000 });
  await startServices();
});
afterAll(() => connection.close());

test('with one replica, losing the server that has a stream turns the optimizer unready', async () => {
  expect(await replicaCounts()).toEqual(Array(6).fill(1));
  await lullJson(['plan', planFile(tiny), '--server', optimizer.address]);
  [oldRun] = (await lullJson(['runs', 'list', '--server', optimizer.address])).runs;
  oldRun = await lullJson(['runs', 'show', oldRun.id, '--server', optimizer.address]);
  const { leader } = (await manager.streams.info('KV_LULL_RUNS')).cluster;
  const node = cluster.nodes.find(({ name }) => name === leader);
  await node.kill();
  await expectUnready();
  await node.restart();
  await bothReady();
});

test('LULL_NATS_REPLICAS reaches the old streams and buckets, which keep it once it is unset', async () => {
  await startServices({ LULL_NATS_REPLICAS: '3' });
  await whole();
  await startServices();
  expect(await replicaCounts()).toEqual(Array(6).fill(3));
});

test.each([0, 1, 2])('kill -9 on server %d mid-run gives the same schedule, and one event', async (index) => {
  await whole();
  const node = cluster.nodes[index];
  const events = await subscribe(cluster.nodes[(index + 1) % 3].address);
  const client = new OptimizerClient(optimizer.address);
  const run = await holdMidRun(args, {
    client,
    address: optimizer.address,
    replicas: [{ ...power, pid: power.child.pid }],
    log: optimizer.log,
  }).finally(() => client.close());
  await node.kill();
  run.release();
  const { status, stdout, stderr } = await run.done;
  expect({ status, stderr }).toMatchObject({ status: 0 });
  expect(JSON.parse(stdout)).toEqual(embedded);
  expect((await events.stored(run.runId)).map(scheduleIn)).toEqual([embedded]);
  expect(await events.heard(run.runId)).toHaveLength(1);

  // With the server still down, earlier runs are there and new ones are served.
  expect(await lullJson(['runs', 'show', oldRun.id, '--server', optimizer.address])).toEqual(oldRun);
  expect(await lullJson(['plan', planFile(tiny), '--server', optimizer.address])).toEqual(oldRun.schedule);
  await bothReady();
  await node.restart();
});

test('without a majority the optimizer is not ready', async () => {
  await whole();
  await Promise.all(cluster.nodes.slice(1).map(({ kill }) => kill()));
  await expectUnready();
});

import { startNats, until } from '@lull/testing';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { BlobStore } from './blob-store';
import { Broker } from './broker';
import { readSettings } from './read-settings';

const cleanUps = [];
afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

function startBroker(nats, env = {}) {
  const [readiness, lines] = [[], []];
  const context = {
    settings: readSettings('weather-ingest', { LULL_NATS_URL: nats.address, ...env }),
    log: pino({}, { write: (line) => lines.push(JSON.parse(line)) }),
    metrics: new Registry(),
    setReady: (ready) => readiness.at(-1) === ready || readiness.push(ready),
  };
  const broker = new Broker(context, (streams) => BlobStore.open(streams, 'LULL_DATASETS'));
  cleanUps.push(() => broker.close());
  return { broker, readiness, lines };
}

test('a stream that is lost while the connection stays turns it unready, until it is made again', async () => {
  const nats = await startNats();
  const { broker, readiness, lines } = startBroker(nats);
  await until('readiness', () => readiness.at(-1));
  const connection = await connect({ servers: nats.address });
  await (await jetstreamManager(connection)).streams.delete('OBJ_LULL_DATASETS');
  await connection.close();
  await until('it to notice and recover', () => readiness.length === 3);
  expect(readiness).toEqual([true, false, true]);
  expect(lines).toContainEqual(expect.objectContaining({ detail: 'OBJ_LULL_DATASETS: stream not found' }));
  await broker.use((blobs) => blobs.put('a', Buffer.from('weather')));
});

test('three replicas on a lone server are not pretended, for old streams either', async () => {
  const nats = await startNats();
  const before = startBroker(nats);
  await until('readiness', () => before.readiness.at(-1));
  const { readiness, lines } = startBroker(nats, { LULL_NATS_REPLICAS: '3' });
  expect((await until('a warning', () => lines[0])).detail).toBe(
    'LULL_NATS_REPLICAS is 3, but the server is in no cluster',
  );
  expect(readiness).toEqual([false]);
});

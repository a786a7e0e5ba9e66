// The datasets' stream is 4.8 MiB, of which uploads may fill 4.32. Each dataset takes just over half a MiB.
import { DAY_MS, range } from '@lull/foundation';
import { MIB, readSettings, StoreFullError } from '@lull/service-kit';
import { Streams } from '@lull/service-kit/nats';
import { startNats } from '@lull/testing';
import { Objm } from '@nats-io/obj';
import { connect } from '@nats-io/transport-node';
import { StoredDatasets } from './stored-datasets';

const IDLE_MS = 300_000;
const BYTES = Buffer.alloc(MIB / 2);

let nats, connection, streams, datasets, clockMs;
const open = async () => {
  streams = await Streams.open(connection, readSettings('weather-ingest', { LULL_NATS_STORE_MIB: '16' }));
  return StoredDatasets.open(streams, () => clockMs);
};
beforeEach(async () => {
  nats = await startNats();
  connection = await connect({ servers: nats.address });
  clockMs = Date.now() - 10 * IDLE_MS;
  datasets = await open();
});
afterEach(async () => {
  await connection.close();
  await nats.kill();
});

/** Uploads datasets a second apart, named by their owner and a number, until one is refused. */
async function flood(owner, first = 0) {
  for (let count = 0; count < 20; count++) {
    clockMs += 1000;
    const error = await datasets.put(`${owner}${first + count}`, BYTES, owner).catch((error) => error);
    if (error) return { count, error };
  }
  return { count: 20 };
}

async function held() {
  const all = await (await new Objm(connection).open('LULL_DATASETS')).list();
  return all
    .map(({ name }) => name)
    .filter((name) => !name.endsWith('.used'))
    .sort()
    .join(' ');
}

test('a flood gets half the store, and the next caller half of the rest', async () => {
  const floods = [await flood('a'), await flood('b'), await flood('c')];
  expect(floods.map(({ count }) => count)).toEqual([4, 2, 1]);
  expect(floods[0].error).toBeInstanceOf(StoreFullError);
  expect(floods[0].error.message).toMatch(/^Your share .* 2\.5 MiB, and leave only 1\.8 MiB to others/);
  // What is there already needs no room, and another replica counts the same.
  await datasets.put('a0', BYTES, 'a');
  await expect((await open()).put('a9', BYTES, 'a')).rejects.toThrow('Your share');
});

test('the datasets that have been unused for longest make room, and those in use do not', async () => {
  expect(await flood('')).toMatchObject({
    count: 8,
    error: { message: expect.stringContaining('store in NATS is full') },
  });
  clockMs += IDLE_MS;
  for (const id of ['0', '2']) await datasets.get(id);
  await datasets.put('a', BYTES, '');
  await datasets.put('b', BYTES, '');
  expect(await held()).toBe('0 2 4 5 6 7 a b');
  expect((await flood('', 10)).count).toBe(4);
  expect(await held()).toBe('0 10 11 12 13 2 a b');
  expect([await datasets.get('1'), BYTES.equals(await datasets.get('0'))]).toEqual([undefined, true]);
});

test('a caller who floods for hours displaces only its own, and a newcomer displaces it', async () => {
  await datasets.put('b0', BYTES, 'b');
  for (const round of range(0, 4)) {
    expect((await flood('a', 10 * round)).count).toBe(3);
    clockMs += 12 * IDLE_MS;
  }
  expect(await held()).toBe('a30 a31 a32 b0');
  await datasets.get('b0');
  await datasets.put('c0', Buffer.alloc(1.3 * MIB), 'c');
  expect(await held()).toBe('a31 a32 b0 c0');
});

test('nothing is deleted for an upload that would not fit all the same', async () => {
  await flood('a');
  clockMs += 2 * IDLE_MS;
  await expect(datasets.put('large', Buffer.alloc(2.2 * MIB), 'a')).rejects.toThrow('Your share');
  expect(await held()).toBe('a0 a1 a2 a3');
});

test("a run's datasets stay for as long as it is in the queue", async () => {
  await flood('');
  clockMs = Date.now();
  await datasets.get('0');
  await streams.manager.streams.add({ name: 'LULL_QUEUE', subjects: ['ticket'] });
  await streams.manager.jetstream().publish('ticket');
  clockMs += DAY_MS / 2;
  expect((await flood('', 10)).count).toBe(7);
  expect(await held()).toMatch(/^0 /);
  await streams.manager.streams.purge('LULL_QUEUE');
  await datasets.put('a', BYTES, '');
  expect(await held()).not.toMatch(/^0 /);
});

test('a dataset of the first releases may have been used up to a day after it was written', async () => {
  const bucket = await new Objm(connection).open('LULL_DATASETS');
  await bucket.putBlob({ name: 'old' }, Buffer.alloc(4 * MIB));
  clockMs = Date.now() + DAY_MS / 2;
  await expect(datasets.put('new', BYTES, '')).rejects.toThrow('full');
  clockMs += DAY_MS;
  await datasets.put('new', BYTES, '');
  expect(await held()).toBe('new');
});

test('a dataset that is written again to keep it still counts against its owner', async () => {
  await flood('a');
  clockMs += 2 * DAY_MS;
  for (const number of range(0, 4)) await datasets.get(`a${number}`);
  expect((await flood('a', 10)).count).toBe(0);
});

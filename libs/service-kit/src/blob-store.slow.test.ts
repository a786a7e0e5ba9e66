import { DAY_MS } from '@lull/foundation';
import { startNats } from '@lull/testing';
import { jetstreamManager } from '@nats-io/jetstream';
import { Objm } from '@nats-io/obj';
import { connect } from '@nats-io/transport-node';
import { randomBytes } from 'node:crypto';
import { BlobStore } from './blob-store';
import { readSettings } from './read-settings';
import { Streams } from './streams';

let nats, connection, manager;
beforeEach(async () => {
  nats = await startNats();
  connection = await connect({ servers: nats.address });
  manager = await jetstreamManager(connection);
});
afterEach(async () => {
  await connection.close();
  await nats.kill();
});

async function open(days, now = Date.now) {
  const settings = readSettings('weather-ingest', { LULL_RETENTION_DAYS: `${days}` });
  return BlobStore.open(await Streams.open(connection, settings), 'LULL_DATASETS', now);
}
const stream = () => manager.streams.info('OBJ_LULL_DATASETS');

test("keeps a blob of several times the server's max_payload", async () => {
  const blobs = await open(1);
  const bytes = randomBytes(5 * connection.info.max_payload);
  await blobs.put('a', bytes);
  expect(bytes.equals(await blobs.get('a'))).toBe(true);
  expect(await blobs.get('b')).toBeUndefined();
});

test.each([0, 1, 128 * 1024, 300_000])(
  "it and the library read each other's blobs of %d bytes",
  async (size) => {
    const [blobs, bytes] = [await open(1), randomBytes(size)];
    const library = await new Objm(connection).open('LULL_DATASETS');
    await blobs.put('ours?>', bytes);
    await library.putBlob({ name: 'theirs' }, bytes);
    expect([bytes.equals(await library.getBlob('ours?>')), bytes.equals(await blobs.get('theirs'))]).toEqual([
      true,
      true,
    ]);
  },
);

test('a blob that is refused half-way gives all its room back', async () => {
  const blobs = await open(1);
  await manager.streams.update('OBJ_LULL_DATASETS', { max_bytes: 300_000 });
  await expect(blobs.put('a', randomBytes(400_000))).rejects.toThrow('maximum bytes');
  expect([(await stream()).state.messages, (await manager.getAccountInfo()).storage]).toEqual([0, 0]);
});

test('a blob that has lost a chunk is refused, and deleting it leaves nothing', async () => {
  const blobs = await open(1);
  await blobs.put('a', randomBytes(300_000));
  await manager.streams.deleteMessage('OBJ_LULL_DATASETS', 2);
  await expect(blobs.get('a')).rejects.toThrow('a is damaged');
  await blobs.delete('a');
  expect([await blobs.get('a'), (await stream()).state.messages]).toEqual([undefined, 0]);
});

test('keeps blobs three days longer than runs, also when the retention changes', async () => {
  for (const days of [30, 2]) {
    await open(days);
    expect((await stream()).config.max_age).toBe((days + 3) * 86_400e9);
  }
});

test('a blob that is used after a day is written anew, and takes no more room', async () => {
  let aheadMs = 0;
  const blobs = await open(1, () => Date.now() + aheadMs);
  await blobs.put('a', Buffer.from('weather'));
  const { state: fresh } = await stream();
  await blobs.getAndRenew('a');
  expect((await stream()).state.last_seq).toBe(fresh.last_seq);

  aheadMs = DAY_MS + 1;
  await blobs.getAndRenew('a');
  const { state: renewed } = await stream();
  expect(renewed.first_seq).toBeGreaterThan(fresh.last_seq);
  expect(renewed.messages).toBe(fresh.messages);
  expect(Buffer.from(await blobs.get('a')).toString()).toBe('weather');
});

// NATS accounts with limits.
import { RunState } from '@lull/contracts';
import { MIB } from '@lull/service-kit';
import { until } from '@lull/testing';
import { request, resultOf, startRig } from '../test-support/rig';

const account = (limits) =>
  `accounts { LULL { jetstream { ${limits} }, users: [{ user: lull, password: lull }] } }\nno_auth_user: lull`;

const streamsOf = async ({ manager }, pick) =>
  Object.fromEntries(
    (await manager.streams.list().next()).map((stream) => [stream.config.name, pick(stream)]),
  );
const boundsMib = (rig) => streamsOf(rig, ({ config }) => Number((config.max_bytes / MIB).toFixed(2)));

async function expectServed(rig) {
  await rig.startRunner(async () => resultOf());
  expect(await rig.end((await rig.create()).id)).toMatchObject({
    state: RunState.SUCCEEDED,
    eventWarning: '',
  });
  expect(await rig.heard()).toHaveLength(1);
}

test('where max_bytes is required, streams share half the account, within its bound for one stream', async () => {
  const rig = await startRig(
    {},
    account('max_file: 200MB, max_bytes_required: true, disk_max_stream_bytes: 30MB'),
  );
  expect(await boundsMib(rig)).toEqual({
    OBJ_LULL_RUN_DATA: 30,
    LULL_SCHEDULES: 20,
    KV_LULL_RUNS: 6,
    LULL_RUN_LOG: 2,
    LULL_QUEUE: 2,
  });
  await expectServed(rig);
});

test('where the account states no size, they fit what the server has', async () => {
  await expectServed(
    await startRig({}, { jetstream: 'max_file_store: 100MB', config: account('max_bytes_required: true') }),
  );
});

test('LULL_NATS_STORE_MIB bounds streams that exist, but never below what they hold', async () => {
  const rig = await startRig();
  const { id } = await rig.create(request('a'.repeat(9 * MIB)));
  const store = await rig.openStore({ LULL_NATS_STORE_MIB: 20 });
  expect(await boundsMib(rig)).toMatchObject({ LULL_SCHEDULES: 4, OBJ_LULL_RUN_DATA: expect.closeTo(9, 1) });
  const task = await store.use(async ({ records, blobs }) => blobs.get((await records.get(id)).taskBlob));
  expect(task.length).toBeGreaterThan(9 * MIB);
});

test('a server that caps the duplicate window', async () => {
  const rig = await startRig({}, { jetstream: 'limits { duplicate_window: 30s }' });
  expect((await rig.manager.streams.info('LULL_SCHEDULES')).config).toMatchObject({
    duplicate_window: 30e9,
    max_age: 30 * 86_400e9,
  });
  await expectServed(rig);
});

describe('in a nearly full account', () => {
  /** Another's stream leaves about 20 kB. */
  async function fill({ manager }) {
    await manager.streams.add({ name: 'OTHER', subjects: ['other'] });
    await manager.jetstream().publish('other', Buffer.alloc(0.98 * MIB));
  }

  test('calls that fail at any step leave nothing, and the next run starts', async () => {
    const rig = await startRig({}, account('max_file: 1MB'));
    await fill(rig);
    const { storage, limits } = await rig.manager.getAccountInfo();
    const roomBytes = limits.max_storage - storage;
    const messageCounts = () => streamsOf(rig, ({ state }) => state.messages);
    const before = await messageCounts();
    // From a task that does not fit, down to one that leaves no room for its record.
    for (let bytes = roomBytes + 100; bytes > roomBytes - 1_500; bytes -= 50) {
      await expect(rig.create(request('a'.repeat(bytes), 'same'))).rejects.toThrow('store in NATS is full');
      await until(
        'its undoing',
        async () => (await messageCounts()).OBJ_LULL_RUN_DATA === 0 && (await rig.queueLength()) === 0,
      );
    }
    expect([await messageCounts(), (await rig.manager.getAccountInfo()).storage]).toEqual([before, storage]);
    expect((await streamsOf(rig, ({ state }) => state.last_seq)).KV_LULL_RUNS).toBeGreaterThan(0);
    await expectServed(rig);
  });

  test('a change that finds no room does not lose the run', async () => {
    const rig = await startRig({}, account('max_file: 1MB'));
    const { id } = await rig.create();
    await fill(rig);
    // Within the bound of the records' stream, so that it is the account which refuses.
    const grow = ({ records }) => records.update(id, (run) => ({ ...run, planName: 'a'.repeat(25_000) }));
    for (const planName of ['b', 'c', 'd']) {
      for (let refusals = 0; refusals < 2; refusals++) {
        await expect(rig.store.use(grow)).rejects.toThrow('store in NATS is full');
        // The server answers before it has removed the write.
        await until('the run', async () => (await rig.get(id)).run.planName.length < 100, 10_000);
      }
      await rig.store.use(({ records }) => records.update(id, (run) => ({ ...run, planName })));
      expect((await rig.get(id)).run.planName).toBe(planName);
    }
  });
});

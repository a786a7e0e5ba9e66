// A server whose only limit is max_file_store, as in deploy/k8s.
import { RunState } from '@lull/contracts';
import { sumOf } from '@lull/foundation';
import { MIB, StoreFullError } from '@lull/service-kit';
import { BlobStore, isFull, Streams } from '@lull/service-kit/nats';
import { until } from '@lull/testing';
import { heldWork, request, resultOf, startRig } from '../test-support/rig';

/** The store is halved from 4 GiB to 16 MiB, so tasks and results get 6.4 MiB, and new runs 4.8 of that. */
const startSmallRig = (env = {}) => startRig(env, { jetstream: 'max_file_store: 20MB' });

const boundsOf = async ({ manager }) =>
  Object.fromEntries(
    (await manager.streams.list().next()).map(({ config }) => [config.name, config.max_bytes]),
  );

/** Writes ever smaller blobs until not even an empty one fits. Gives their names. */
async function fill(blobs) {
  const names = [];
  for (let bytes = MIB; bytes >= 1;) {
    await blobs.put(`filler-${names.length}`, Buffer.alloc(bytes)).then(
      () => names.push(`filler-${names.length}`),
      (error) => {
        if (!isFull(error)) throw error;
        bytes /= 4;
      },
    );
  }
  return names;
}

/** Creates runs with tasks of half a MiB until one is refused. */
async function flood(rig, name) {
  for (let count = 0; ; count++) {
    const { error } = await rig.create(request('a'.repeat(MIB / 2)), name).catch((error) => ({ error }));
    if (error) return { count, error };
  }
}

test('with the store full of weather, runs are still taken, cancelled and finished', async () => {
  const rig = await startSmallRig();
  const datasets = await BlobStore.open(await Streams.open(rig.connection, rig.settings), 'LULL_DATASETS');
  await fill(datasets);
  const bounds = await boundsOf(rig);
  expect(bounds.OBJ_LULL_DATASETS).toBe(Math.floor(0.3 * 16 * MIB));
  expect(sumOf(Object.values(bounds), (bytes) => bytes) / MIB).toBeCloseTo(16, 3);

  expect((await rig.cancel((await rig.create()).id)).state).toBe(RunState.CANCELLED);
  await rig.startRunner(async () => resultOf());
  expect(await rig.end((await rig.create()).id)).toMatchObject({
    state: RunState.SUCCEEDED,
    attemptCount: 1,
    eventWarning: '',
  });
});

test('streams that have had no bound get one, with room to double', async () => {
  const rig = await startSmallRig();
  for (const name of Object.keys(await boundsOf(rig)))
    await rig.manager.streams.update(name, { max_bytes: -1 });
  const { id } = await rig.create(request('a'.repeat(3 * MIB)));
  await rig.openStore();
  const bounds = await boundsOf(rig);
  expect([Math.min(...Object.values(bounds)) > 0, bounds.OBJ_LULL_RUN_DATA > 6 * MIB]).toEqual([true, true]);
  await rig.startRunner(async () => resultOf());
  expect((await rig.end(id)).state).toBe(RunState.SUCCEEDED);
});

test('a server that others have reserved whole is used without bounds', async () => {
  const rig = await startSmallRig();
  for (const name of Object.keys(await boundsOf(rig)))
    await rig.manager.streams.update(name, { max_bytes: -1 });
  await rig.manager.streams.add({ name: 'OTHER', max_bytes: 20 * MIB });
  await rig.startRunner(async () => resultOf());
  expect((await rig.end((await rig.create()).id)).state).toBe(RunState.SUCCEEDED);
});

test('each caller has a share for its runs, and room is left for their results', async () => {
  const rig = await startSmallRig();
  const floods = [await flood(rig, 'a'), await flood(rig, 'b'), await flood(rig, '')];
  expect(floods.map(({ count }) => count)).toEqual([4, 2, 3]);
  for (const { error } of floods) expect(error).toBeInstanceOf(StoreFullError);
  expect(floods.map(({ error }) => error.message.split(':')[0])).toEqual([
    ...Array(2).fill("Your share of the server's store is full"),
    "The server's store in NATS is full",
  ]);
  await rig.startRunner(async () => resultOf({ planName: 'a'.repeat(150_000) }));
  for (const { id } of (await rig.list()).runs)
    expect(await rig.end(id)).toMatchObject({ state: RunState.SUCCEEDED, attemptCount: 1 });
});

test('a result that finds no room waits for it at no cost in attempts, and can be cancelled meanwhile', async () => {
  const rig = await startSmallRig({ LULL_PATIENCE_SECONDS: '1', LULL_MAX_ATTEMPTS: '1' });
  const work = heldWork();
  await rig.startRunner(work.carryOut);
  const [kept, cancelled] = [await rig.create(), await rig.create()];
  await until('work to start', () => work.calls.length === 2);
  const fillers = await rig.store.use(({ blobs }) => fill(blobs));
  for (const { resolve } of work.calls) resolve(resultOf({ planName: 'a'.repeat(10_000) }));
  const reportMs = async ({ id }) => {
    const { progress } = (await rig.get(id)).run;
    return progress.stage.startsWith('waiting for room') && Number(progress.time);
  };
  const firstMs = await until('the wait', () => reportMs(kept));
  await until('the other wait', () => reportMs(cancelled));
  await rig.cancel(cancelled.id);
  expect((await rig.end(cancelled.id)).state).toBe(RunState.CANCELLED);
  await until('it to outlast the patience', async () => (await reportMs(kept)) > firstMs + 1_000);

  await rig.store.use(({ blobs }) => blobs.delete(fillers[0]));
  expect(await rig.end(kept.id)).toMatchObject({ state: RunState.SUCCEEDED, attemptCount: 1 });
  expect([work.calls.length, (await rig.heard()).length]).toEqual([2, 1]);
});

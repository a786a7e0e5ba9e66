import { CreateRunRequest, RunState, Schedule } from '@lull/contracts';
import { until } from '@lull/testing';
import { Kvm } from '@nats-io/kv';
import { Objm } from '@nats-io/obj';
import stored from '../test-support/format-1.json';
import { resultOf, startRig } from '../test-support/rig';

const [done, waiting] = stored.records;

async function restore(records, queue = stored.queue) {
  const rig = await startRig();
  const [bucket, objects] = [
    await new Kvm(rig.connection).open('LULL_RUNS'),
    await new Objm(rig.connection).open('LULL_RUN_DATA'),
  ];
  for (const record of records) await bucket.put(record.id, JSON.stringify(record));
  for (const [name, hex] of Object.entries(stored.blobsInHex))
    await objects.putBlob({ name }, Buffer.from(hex, 'hex'));
  for (const { subject, body } of [...queue, ...stored.log])
    await rig.manager.jetstream().publish(subject, JSON.stringify(body));
  return { ...rig, bucket };
}

test('runs stored in format 1 are listed, read and worked off', async () => {
  const rig = await restore([done, { ...waiting, addedLater: 7 }]);
  const { runs } = await rig.list();
  expect(runs).toMatchObject([
    { planName: 'Wait', state: RunState.QUEUED },
    {
      planName: 'Done',
      state: RunState.SUCCEEDED,
      endTime: new Date('2023-11-14T22:13:29Z'),
      progress: { best: 13 },
    },
  ]);
  const shift = { start: new Date('2023-11-20T08:00Z'), end: new Date('2023-11-20T16:00Z') };
  expect(Schedule.decode((await rig.get(done.id)).result)).toMatchObject({
    lostEnergyMwh: 12.5,
    planName: 'Done',
    baselines: { earliestFirstMwh: 20 },
    jobs: [{ campaign: 'spring', turbine: 'A1', ...shift, work: [shift], downtime: [shift] }],
  });

  await rig.startRunner(async ({ bytes }) =>
    resultOf({ planName: CreateRunRequest.decode(bytes).plan.plan.name }),
  );
  expect(await rig.end(waiting.id)).toMatchObject({ state: RunState.SUCCEEDED, attemptCount: 2 });
  expect(Schedule.decode((await rig.heard())[0].data).planName).toBe('Wait');
  expect((await rig.bucket.get(waiting.id)).json().addedLater).toBe(7);
});

test('a ticket in a newer format is left for a newer optimizer', async () => {
  const rig = await restore([waiting], [{ ...stored.queue[0], body: { format: 2 } }]);
  await rig.startRunner(async () => resultOf());
  await rig.end((await rig.create()).id);
  await until('the other ticket to go', async () => (await rig.queueLength()) === 1);
  expect((await rig.bucket.get(waiting.id)).json()).toEqual(waiting);
});

test('a run in a newer format is refused by name, and stays queued while others pass it', async () => {
  const rig = await restore([done, { ...waiting, format: 2 }]);
  await expect(rig.get(waiting.id)).rejects.toThrow('stored in format 2, and this optimizer reads format 1');
  await rig.startRunner(async () => resultOf());
  await rig.end((await rig.create()).id);
  await until('the other ticket to go', async () => (await rig.queueLength()) === 1);
  expect((await rig.bucket.get(waiting.id)).json()).toEqual({ ...waiting, format: 2 });
  expect((await rig.list()).runs).toHaveLength(3);
});

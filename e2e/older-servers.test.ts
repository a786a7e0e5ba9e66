// Today's clients meet stand-ins that have a release's methods and protos, and only note what they are sent.
// `npm run test:upgrades` does the same with the releases themselves.
import { toBinary } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema } from '@bufbuild/protobuf/wkt';
import { Server, ServerCredentials } from '@grpc/grpc-js';
import { ReflectionService } from '@grpc/reflection';
import { evaluate, loadPlan, plan } from '@lull/api';
import { remotePower, ReplicaPool } from '@lull/clients';
import { ComputeLossesRequest, IngestDatasetResponse } from '@lull/contracts';
import { InputError } from '@lull/foundation';
import { parseTarget, readSettings, statusOf } from '@lull/service-kit/common';
import { freePort, until } from '@lull/testing';
import { HealthImplementation } from 'grpc-health-check';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { protosOf, RELEASES, sampleOf } from './test-support/releases';
import { batchesOf, startService } from './test-support/services';
import { operations, planFile } from './test-support/small-plans';

const [FIRST, SECOND] = RELEASES;
const cleanUps = [];
afterAll(() => cleanUps.forEach((cleanUp) => cleanUp()));

/** It takes any upload, and answers every other call with an error that says "it was sent". */
async function startStandIn(commit: string, { hasReflection = true, port = 0 } = {}) {
  const [server, protos, calls] = [new Server(), protosOf(commit), []];
  const sent = statusOf(new InputError({ reason: 'SENT', problem: 'it was sent', cure: '' }));
  const uploaded = IngestDatasetResponse.encode(
    IngestDatasetResponse.create({ dataset: { id: 'a' } }),
  ).finish();
  const services = [...protos].filter(({ kind }) => kind === 'service');
  for (const { name, parent } of services.flatMap(({ methods }) => methods)) {
    const handle = (call, reply) =>
      call
        .resume()
        .on('end', () => (calls.push(name), reply(name === 'IngestDataset' ? null : sent, uploaded)));
    server.register(`/${parent.typeName}/${name}`, handle, Buffer.from, Buffer.from, 'clientStream');
  }
  new HealthImplementation({ '': 'SERVING' }).addToServer(server);
  const fileDescriptorProtos = [...protos.files].map(({ proto }) =>
    Buffer.from(toBinary(FileDescriptorProtoSchema, proto)),
  );
  if (hasReflection) new ReflectionService({ lull: { fileDescriptorProtos } }).addToServer(server);
  const bound = await promisify(server.bindAsync.bind(server))(
    `127.0.0.1:${port}`,
    ServerCredentials.createInsecure(),
  );
  cleanUps.push(() => server.forceShutdown());
  return { server: `127.0.0.1:${bound}`, calls };
}

const closures = [{ from: '2027-05-03', until: '2027-05-05' }];

describe.each(RELEASES)('a server of %s', (commit) => {
  test('is sent the plans that it could do before', async () => {
    const { server } = await startStandIn(commit);
    for (const path of [sampleOf(commit, 'plan.yaml'), planFile(), planFile(operations)])
      await expect(plan(await loadPlan(path), { server })).rejects.toThrow('it was sent');
    const loaded = await loadPlan(planFile({ position: { latitude: 55, longitude: 8 } }));
    const previous = await plan(loaded, { effort: 'quick' });
    await expect(evaluate(loaded, previous, { server })).rejects.toThrow('it was sent');
    await expect(plan(loaded, { server, previous, now: '2027-05-04' })).rejects.toThrow('it was sent');
  });
});

test.each([
  [
    FIRST,
    { closures },
    /plan\.json:\d+: closures: the optimizer at \S+ is too old to understand "closures"\. Upgrade/,
  ],
  [
    FIRST,
    { weather: { forecasts: ['2027.csv'], windHeightM: 10 } },
    /plan\.json:\d+: weather\.forecasts: .* too old/,
  ],
  [
    SECOND,
    { ...operations, cancelledTrips: [{ date: '2027-05-03' }] },
    /too old to understand "cancelledTrips"/,
  ],
  [
    SECOND,
    { ...operations, closures },
    /closures\[0\]: .* it would let vessels sail and transfer people during a closure/,
  ],
])('a server of %s is sent no run for case %#', async (commit, changes, refusal) => {
  const { server, calls } = await startStandIn(commit);
  await expect(plan(await loadPlan(planFile(changes)), { server })).rejects.toThrow(refusal);
  expect(calls).not.toContain('CreateRun');
});

test('a server that shows nothing of itself counts as the first release', async () => {
  const loaded = await loadPlan(planFile({ closures }));
  const [shown, silent] = [await startStandIn(SECOND), await startStandIn(SECOND, { hasReflection: false })];
  await expect(plan(loaded, { server: shown.server })).rejects.toThrow('it was sent');
  await expect(plan(loaded, { server: silent.server })).rejects.toThrow('too old to understand "closures"');
});

test("a command's first call waits a moment for a server that is being replaced", async () => {
  const [loaded, port] = [await loadPlan(planFile()), await freePort()];
  const outcome = plan(loaded, { server: `127.0.0.1:${port}` }).catch((error) => error.message);
  await sleep(500);
  await startStandIn(SECOND, { port });
  expect(await outcome).toContain('it was sent');
});

test('a batch goes only to a replica that understands it, and is refused by name if there is none', async () => {
  const [older, newer] = [await startStandIn(FIRST), await startService('farm-power')];
  const powerOf = async (...addresses: string[]) => {
    const target = parseTarget(addresses.join());
    const pool = new ReplicaPool({
      service: 'farm-power',
      target,
      settings: readSettings('optimizer', {}),
      callsPerReplica: 2,
    });
    cleanUps.push(() => pool.close());
    await until('the replicas', () => pool.readyCount === addresses.length);
    return remotePower(pool.exchange);
  };
  const { farm } = (await loadPlan(planFile())).plan;
  const period = { speedsMps: [9], directionsDeg: [270], weights: [1] };
  const batch = (exportLimitsMw) =>
    ComputeLossesRequest.create({
      farm,
      queries: [{ period: { ...period, exportLimitsMw }, offSets: [{}] }],
    });

  const mixed = await powerOf(older.server, newer.address);
  await Promise.all(Array.from({ length: 8 }, () => mixed.computeLosses(batch([1]))));
  expect([older.calls, await batchesOf(newer)]).toEqual([[], 8]);
  await Promise.allSettled([mixed.computeLosses(batch([])), mixed.computeLosses(batch([]))]);
  expect(older.calls).toEqual(['ComputeLosses']);
  await expect((await powerOf(older.server)).computeLosses(batch([1]))).rejects.toThrow(
    /farm-power at \S+ is too old to understand "exportLimitsMw"/,
  );
});

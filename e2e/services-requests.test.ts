// The services as a stock gRPC client meets them.
import {
  ComputeLossesRequest,
  ComputePowerRequest,
  ComputeSensitivitiesRequest,
  ComputeYieldsRequest,
  CreateRunRequest,
  EvaluateScheduleRequest,
  IngestDatasetRequest,
  Schedule,
} from '@lull/contracts';
import {
  CapabilityServiceService as capabilities,
  FarmPowerServiceService as power,
  OptimizerServiceService as optimizer,
  WeatherServiceService as weather,
} from '@lull/contracts/grpc';
import { ReplicaPool } from '@lull/clients';
import { parseTarget, readSettings } from '@lull/service-kit/common';
import { runLull, until } from '@lull/testing';
import { call, isServing, LIST_SERVICES, rawCall, REFLECTION } from './test-support/raw-grpc';
import { metric, requestFor, startSystem, subscribe } from './test-support/services';
import { planFile, tiny } from './test-support/small-plans';

const MIB = 2 ** 20;
let system, at, task, farm;
beforeAll(async () => {
  system = await startSystem({ env: { LULL_MAX_REQUEST_MIB: '6', LULL_MAX_UPLOAD_MIB: '8' } });
  const { readyLine } = system;
  at = { optimizer: system.address, weather: readyLine.weather.address, power: readyLine.power[0].address };
  task = (await requestFor(planFile(tiny), system.address)).plan;
  farm = task.plan.farm;
});

afterEach(async () => {
  expect(system.members()).toEqual(system.readyLine);
  expect(await Promise.all(Object.values(at).map((address) => isServing(address)))).toEqual([
    true,
    true,
    true,
  ]);
});

const upload = (content: string, options = {}) =>
  [
    { options: { timeZone: 'UTC', windHeightM: 10, ...options } },
    { file: { name: 'a.csv' } },
    { chunk: Buffer.from(content) },
  ].map((part) => IngestDatasetRequest.create(part));
const HEADER = 'time,windSpeedMps,windDirectionDeg,waveHeightM,airTemperatureC\n';

describe.each(Object.entries({ optimizer, weather, power }))('every method of %s', (role, definition) => {
  const statuses = async (requests, except = []) => {
    const methods = Object.entries(definition).filter(([name]) => !except.includes(name));
    const found = {};
    for (const [name, { path }] of methods) {
      const { code, details } = await rawCall(at[role], path, requests);
      (found[details === '' ? 'unexplained' : code] ??= []).push(name);
    }
    return found;
  };
  const only = (code) => ({ [code]: expect.any(Array) });

  test('refuses an empty request, and none', async () => {
    expect(await statuses([new Uint8Array()], ['listRuns'])).toEqual(only('INVALID_ARGUMENT'));
    expect(await statuses([])).toEqual(only('INVALID_ARGUMENT'));
  });

  test('refuses a truncated request', async () => {
    // Field 2 announces 100 bytes, and has 3.
    expect(await statuses([Buffer.from('12640a0141', 'hex')])).toEqual(only('INVALID_ARGUMENT'));
  });

  test('refuses a field that it does not know, on its plain path and its strict one', async () => {
    for (const path of Object.values(definition).flatMap(({ path }) => [path, `${path}Strictly`]))
      // Field 99, with the value 1.
      expect(await rawCall(at[role], path, [Buffer.from('980601', 'hex')])).toMatchObject({
        code: 'INVALID_ARGUMENT',
        details: expect.stringMatching(
          /does not understand field 99 of lull\.\S+Request\. Upgrade the server/,
        ),
      });
  });

  test('is among what its server says that it understands', async () => {
    const [{ terms }] = (await call(at[role], capabilities.getCapabilities, {})).responses;
    const methods = Object.values(definition).map(({ path }) => path.slice(1).replace('/', '.'));
    expect(terms).toEqual(
      expect.arrayContaining([...methods, 'lull.optimizer.v1.Plan.closures', 'vessel-daylight']),
    );
  });

  test('refuses an oversized request', async () => {
    expect(await statuses([Buffer.alloc(6 * MIB + 1)])).toEqual(only('RESOURCE_EXHAUSTED'));
  });
});

test('a call that relies on a correction which the server lacks is refused', async () => {
  const ask = (corrections: string) =>
    rawCall(at.optimizer, optimizer.listRuns.path, [new Uint8Array()], {
      headers: { 'lull-corrections': corrections },
    });
  expect((await ask('vessel-daylight,event-owner')).code).toBe('OK');
  expect((await ask('vessel-daylight,tides')).details).toContain(
    'does not understand the correction "tides"',
  );
});

test('weather that the server holds is not sent again, and not parsed again if it is', async () => {
  const counts = async () => [
    await metric(system.readyLine.optimizer, 'lull_grpc_calls_total{method="IngestDataset'),
    system.log('weather-ingest').filter(({ msg }) => msg === 'dataset stored').length,
  ];
  const [sent, parsed] = await counts();
  const content = `${HEADER}2027-05-01T00:00Z,4.25,0,1,0\n`;
  const idFor = async (text: string) =>
    (await requestFor(planFile(tiny, { '2027.csv': text }), system.address)).plan.plan.weather.datasetId;
  const id = await idFor(content);
  expect(await idFor(content)).toBe(id);
  expect(await idFor(content.replace('4.25', '4.5'))).not.toBe(id);
  for (let round = 0; round < 2; round++)
    expect((await call(at.optimizer, weather.ingestDataset, ...upload(content))).code).toBe('OK');
  await until('the counts', async () => String(await counts()) === String([sent + 4, parsed + 3]), 20_000);
});

test('NaN is refused, by the name of its field', async () => {
  const period = { speedsMps: [8], directionsDeg: [NaN], weights: [1] };
  const nowhere = { ...farm, turbines: farm.turbines.with(1, { ...farm.turbines[1], xM: NaN }) };
  const cases = [
    [
      'power',
      power.computePower,
      [ComputePowerRequest.create({ farm, conditions: [{ speedMps: NaN }] })],
      'speedMps',
    ],
    [
      'power',
      power.computeLosses,
      [ComputeLossesRequest.create({ farm, queries: [{ period }] })],
      'directionsDeg',
    ],
    [
      'power',
      power.computeSensitivities,
      [ComputeSensitivitiesRequest.create({ farm, queries: [{ period }] })],
      'directionsDeg',
    ],
    ['power', power.computeYields, [ComputeYieldsRequest.create({ farm: nowhere })], 'xM'],
    [
      'weather',
      weather.ingestDataset,
      upload(`${HEADER}2027-05-01T00:00Z,5,0,1,0\n`, { windHeightM: NaN }),
      'windHeightM',
    ],
    [
      'optimizer',
      optimizer.createRun,
      [CreateRunRequest.create({ plan: { plan: { ...task.plan, farm: nowhere } } })],
      'xM',
    ],
    [
      'optimizer',
      optimizer.createRun,
      [CreateRunRequest.create({ plan: { ...task, options: { timeLimitSeconds: NaN } } })],
      'timeLimitSeconds',
    ],
    [
      'optimizer',
      optimizer.evaluateSchedule,
      [
        EvaluateScheduleRequest.create({
          plan: { ...task.plan, limits: { gustMps: { max: NaN } } },
          schedule: {},
        }),
      ],
      'gustMps',
    ],
  ];
  for (const [role, method, requests, field] of cases)
    expect(await call(at[role], method, ...requests)).toMatchObject({
      code: 'INVALID_ARGUMENT',
      details: expect.stringContaining(field),
    });
});

test('stated limits and unknown names each have their status', async () => {
  const create = (plan, requestId = '') =>
    call(at.optimizer, optimizer.createRun, CreateRunRequest.create({ requestId, plan }));
  const chunk = { chunk: Buffer.alloc(3 * MIB) };
  expect([
    await create({ ...task, options: { timeLimitSeconds: 3601 } }),
    await call(at.optimizer, weather.ingestDataset, ...upload(''), chunk, chunk, chunk),
    await create({
      plan: {
        ...task.plan,
        weather: { datasetId: task.plan.weather.datasetId.replace(/.{8}$/, '00000000') },
      },
    }),
    await call(at.optimizer, optimizer.getRun, { runId: 'f'.repeat(20) }),
    await create(task, 'one').then(() => create({ ...task, options: { seed: 2 } }, 'one')),
  ]).toMatchObject([
    { code: 'INVALID_ARGUMENT', details: expect.stringContaining('LULL_MAX_RUN_SECONDS') },
    { code: 'INVALID_ARGUMENT', details: expect.stringContaining('bytes of weather') },
    { code: 'NOT_FOUND', details: expect.stringContaining('weather.datasetId') },
    { code: 'NOT_FOUND' },
    { code: 'ALREADY_EXISTS' },
  ]);
});

test('8760 conditions on 80 turbines come back, 5.6 MB in one message', async () => {
  const turbines = Array.from({ length: 80 }, (_, i) => ({ id: `T${i}`, xM: 600 * i }));
  const conditions = Array(8760).fill({ speedMps: 8, directionDeg: 0 });
  const request = ComputePowerRequest.create({ farm: { ...farm, turbines }, conditions });
  const pool = new ReplicaPool({
    service: 'farm-power',
    target: parseTarget(at.power),
    settings: readSettings('client', {}),
    callsPerReplica: 1,
  });
  const [bytes] = await pool
    .exchange(power.computePower.path, [power.computePower.requestSerialize(request)])
    .finally(() => pool.close());
  const found = power.computePower.responseDeserialize(bytes).conditions;
  // A north wind on an east-west row wakes nobody.
  expect([bytes.length > 5.6e6, found.length, found.at(-1).powerKw]).toEqual([
    true,
    8760,
    Array(80).fill(1000),
  ]);
});

test('a request and a schedule of 5 MB are stored, announced and read by a stock client', async () => {
  const events = await subscribe(system.readyLine.nats.address);
  const name = 'Bank '.repeat(1e6);
  const created = await call(
    at.optimizer,
    optimizer.createRun,
    CreateRunRequest.create({ plan: { plan: { ...task.plan, name } } }),
  );
  const { id: runId } = created.responses[0].run;
  expect((await call(at.optimizer, optimizer.watchRun, { runId })).responses.at(-1).run).toMatchObject({
    state: 'RUN_STATE_SUCCEEDED',
    eventWarning: '',
  });
  const bytes = Buffer.concat(
    (await call(at.optimizer, optimizer.readRunResult, { runId })).responses.map(({ chunk }) => chunk),
  );
  expect(Schedule.decode(bytes).planName === name).toBe(true);
  expect((await events.heard(runId)).map(({ data }) => bytes.equals(data))).toEqual([true]);
});

test('zeros arrive as zeros, and an unknown wave height as absent', async () => {
  const { responses } = await call(
    at.optimizer,
    weather.ingestDataset,
    ...upload(`${HEADER}2027-05-01T00:00Z,5,0,,0\n2027-05-01T01:00Z,0,0,0,0\n`),
  );
  const { hours } = (await call(at.weather, weather.streamHours, { datasetId: responses[0].dataset.id }))
    .responses[0];
  expect(hours).toMatchObject([
    { windSpeedMps: 5, windDirectionDeg: 0, airTemperatureC: 0, waveHeightM: undefined },
    { windSpeedMps: 0, airTemperatureC: 0, waveHeightM: 0 },
  ]);
  for (const [seed, used] of [
    [0, 0],
    [undefined, 1],
  ]) {
    const { id } = await system.client.createRun(
      CreateRunRequest.create({ plan: { ...task, options: { seed } } }),
    );
    expect((await system.end(id)).schedule.solver.seed).toBe(used);
  }
});

test('reflection names each service', async () => {
  for (const [role, definition] of Object.entries({ optimizer, weather, power })) {
    const { responses } = await rawCall(at[role], REFLECTION, [LIST_SERVICES]);
    expect(String(responses[0])).toContain(Object.values(definition)[0].path.split('/')[1]);
  }
});

test("each service's JSON log names the run", async () => {
  const { id } = await system.end(
    (await system.client.createRun(CreateRunRequest.create({ plan: task }))).id,
  );
  for (const name of ['optimizer', 'weather-ingest', 'farm-power-1'])
    expect(system.log(name)).toContainEqual(expect.objectContaining({ runId: id }));
});

test('a service refuses to start on a bad setting, or on a port that is taken', async () => {
  for (const env of [{ LULL_THREADS: 'many' }, { LULL_LISTEN: at.power }])
    expect(
      await runLull(['serve', 'farm-power'], { env: { LULL_LISTEN: '127.0.0.1:0', ...env } }),
    ).toMatchObject({ status: 2, stderr: expect.stringContaining(Object.keys(env)[0]) });
});

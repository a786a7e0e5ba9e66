import { credentials } from '@grpc/grpc-js';
import {
  FarmPowerServiceService,
  OptimizerServiceService,
  WeatherServiceService,
} from '@lull/contracts/grpc';
import { lullJson, runLull, startNats, until, makeCertificates } from '@lull/testing';
import { connect } from '@nats-io/transport-node';
import { readFileSync } from 'node:fs';
import { makeNatsOperator } from './test-support/credentials';
import { isServing, LIST_SERVICES, rawCall, REFLECTION } from './test-support/raw-grpc';
import { isReady, startService, startSystem } from './test-support/services';
import { planFile, tiny } from './test-support/small-plans';

const plan = planFile(tiny);
const [ours, theirs] = [makeCertificates(), makeCertificates()];
const identity = ({ cert, key }) => ({ LULL_TLS_CERT_FILE: cert, LULL_TLS_KEY_FILE: key });
const oneTry = { LULL_CONNECT_SECONDS: '0' };
const trust = { LULL_TLS_CA_FILE: ours.ca };

describe('with TLS, a token and a NATS login', () => {
  const [token, password] = ['made-up-token', 'made-up "pass\\word" $é'];
  const env = {
    ...identity(ours),
    ...trust,
    LULL_TOKEN: token,
    LULL_NATS_USER: 'lull',
    LULL_NATS_PASSWORD: password,
  };
  let system;
  beforeAll(async () => {
    system = await startSystem({ env });
  });

  test('a plan goes through all services, and no log shows a secret', async () => {
    const { stdout, stderr } = await runLull(['plan', plan, '--json', ...system.server], {
      env: { ...trust, LULL_TOKEN: token },
    });
    expect([JSON.parse(stdout).jobs.length, stderr]).toEqual([3, expect.not.stringContaining('Warning')]);
    expect(JSON.stringify(['optimizer', 'weather-ingest', 'farm-power-1'].map(system.log))).not.toContain(
      'made-up',
    );
  });

  test('every RPC but health refuses a call without the token', async () => {
    const channel = credentials.createSsl(readFileSync(ours.ca));
    const { optimizer, weather, power } = system.readyLine;
    for (const [{ address }, methods] of [
      [optimizer, { ...OptimizerServiceService, ...WeatherServiceService }],
      [weather, WeatherServiceService],
      [power[0], FarmPowerServiceService],
    ]) {
      for (const path of [...Object.values(methods).map((method) => method.path), REFLECTION])
        for (const given of ['', `${token}x`])
          expect([
            path,
            (await rawCall(address, path, [new Uint8Array()], { channel, token: given })).code,
          ]).toEqual([path, 'UNAUTHENTICATED']);
      expect(await rawCall(address, REFLECTION, [LIST_SERVICES], { channel, token })).toMatchObject({
        code: 'OK',
      });
      expect(await isServing(address, { channel })).toBe(true);
    }
  });

  test.each([
    ['without the token', trust, /LULL_TOKEN/],
    ['without TLS', { LULL_TOKEN: token }, /cannot be reached/],
    ['that trusts another authority', { LULL_TOKEN: token, LULL_TLS_CA_FILE: theirs.ca }, /certificate/],
    [
      'that expects another name',
      { ...trust, LULL_TOKEN: token, LULL_TLS_SERVER_NAME: 'other.test' },
      /other\.test/,
    ],
  ])('a command %s exits with 4', async (_, env, message) => {
    expect(await runLull(['runs', 'list', ...system.server], { env: { ...oneTry, ...env } })).toMatchObject({
      status: 4,
      stderr: expect.stringMatching(message),
    });
  });

  test('nats-server asks for the login', async () => {
    const servers = system.readyLine.nats.address;
    await expect(connect({ servers })).rejects.toThrow(/authorization/i);
    await (await connect({ servers, user: 'lull', pass: password })).close();
  });
});

test('with mutual TLS, and a NATS credentials file that allows only the documented subjects', async () => {
  const { config, credsFile } = makeNatsOperator({
    pub: { allow: ['lull.>', '$JS.>', '$KV.LULL_RUNS.>', '$O.>'] },
    sub: { allow: ['lull.internal.changed', '_INBOX.>'] },
  });
  const nats = await startNats(config);
  const env = {
    ...identity(ours),
    LULL_TLS_CLIENT_CA_FILE: ours.ca,
    LULL_NATS_URL: nats.address,
    LULL_NATS_CREDS_FILE: credsFile,
  };
  const [weather, power] = await Promise.all([
    startService('weather-ingest', env),
    startService('farm-power', env),
  ]);
  const targets = {
    LULL_WEATHER_TARGET: weather.address,
    LULL_POWER_TARGET: power.address,
    LULL_TLS_SERVER_NAME: 'lull.test',
  };
  const optimizer = await startService('optimizer', { ...env, ...trust, ...targets });
  await until('the optimizer', () => isReady(optimizer));

  const server = ['--server', optimizer.address];
  expect(
    (await lullJson(['plan', plan, ...server], { env: { ...trust, ...identity(ours) } })).jobs,
  ).toHaveLength(3);
  for (const given of [{}, identity(theirs)])
    expect(
      await runLull(['runs', 'list', ...server], { env: { ...oneTry, ...trust, ...given } }),
    ).toMatchObject({
      status: 4,
    });
  const channel = credentials.createSsl(readFileSync(ours.ca));
  for (const { address } of [weather, power]) expect(await isServing(address, { channel })).toBe(false);
});

test('a certificate for other names will not do for an IP address, in gRPC or in NATS', async () => {
  const { ca, cert, key } = makeCertificates('DNS:localhost,DNS:lull.invalid');
  const nats = await startNats(`tls { cert_file: "${cert}", key_file: "${key}" }`);
  const env = { ...identity({ cert, key }), LULL_NATS_URL: nats.address, LULL_NATS_CA_FILE: ca };
  const service = await startService('weather-ingest', env);
  const mismatch = expect.stringContaining("127.0.0.1 is not in the cert's list");
  expect(
    await until('its warning', () => service.log().find(({ msg }) => msg === 'waiting for NATS')),
  ).toMatchObject({ detail: mismatch });
  expect(
    await runLull(['runs', 'list', '--server', service.address], {
      env: { ...oneTry, LULL_TLS_CA_FILE: ca },
    }),
  ).toMatchObject({ status: 4, stderr: mismatch });
});

test('a NATS server with mutual TLS and a token lets in only a service that has both', async () => {
  const nats = await startNats(`
    authorization { token: "made-up" }
    tls { cert_file: "${ours.cert}", key_file: "${ours.key}", ca_file: "${ours.ca}", verify: true }`);
  const base = { LULL_NATS_URL: `tls://${nats.address}`, LULL_NATS_CA_FILE: ours.ca };
  const certificate = { LULL_NATS_CERT_FILE: ours.cert, LULL_NATS_KEY_FILE: ours.key };
  const [whole, ...lacking] = await Promise.all(
    [{ ...certificate, LULL_NATS_TOKEN: 'made-up' }, certificate, { LULL_NATS_TOKEN: 'made-up' }].map((env) =>
      startService('weather-ingest', { ...base, ...env }),
    ),
  );
  await until('the one with both', () => isReady(whole));
  for (const service of lacking) {
    await until('its warning', () => service.log().some(({ msg }) => msg === 'waiting for NATS'));
    expect(await isReady(service)).toBe(false);
  }
});

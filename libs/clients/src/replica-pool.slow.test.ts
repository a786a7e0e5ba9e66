import { Server, ServerCredentials } from '@grpc/grpc-js';
import { InputError, UnavailableError } from '@lull/foundation';
import { BusyError, parseTarget, readSettings, statusOf } from '@lull/service-kit/common';
import { until } from '@lull/testing';
import { HealthImplementation } from 'grpc-health-check';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { ReplicaPool } from './replica-pool';
import { startDnsServer } from './test-support/dns-server';

const PATH = '/test.Echo/Echo';
const cleanUps = [];
afterEach(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()));

/** A real server that echoes. While `holding`, it keeps calls open in `held`. */
async function startEcho({ address = '127.0.0.1:0', holding = false, errors = [], options = {} } = {}) {
  const server = new Server(options);
  const health = new HealthImplementation({ '': 'SERVING' });
  health.addToServer(server);
  const echo = {
    holding,
    held: new Set<() => void>(),
    count: 0,
    server,
    health,
    address: '',
    port: 0,
    runIds: [],
  };
  const handle = (call, reply) => {
    echo.count++;
    echo.runIds.push(...call.metadata.get('lull-run-id'));
    const answer = () => reply(errors.length > 0 ? statusOf(errors.shift()) : null, call.request);
    call.on('cancelled', () => echo.held.delete(answer));
    if (echo.holding) echo.held.add(answer);
    else answer();
  };
  server.register(PATH, handle, Buffer.from, Buffer.from, 'unary');
  echo.port = await promisify(server.bindAsync.bind(server))(address, ServerCredentials.createInsecure());
  echo.address = address.replace(/\d+$/, `${echo.port}`);
  cleanUps.push(() => server.forceShutdown());
  return echo;
}

function release(echo) {
  echo.holding = false;
  for (const answer of [...echo.held]) answer();
}

async function poolOf(target, readyCount, env = {}) {
  const settings = readSettings('optimizer', env);
  const pool = new ReplicaPool({
    service: 'echo',
    target: parseTarget(target),
    settings,
    callsPerReplica: 2,
  });
  cleanUps.push(() => pool.close());
  await until('the replicas', () => pool.readyCount === readyCount);
  return pool;
}

const say = async (pool, text, options?) =>
  String((await pool.exchange(PATH, [Buffer.from(text)], options))[0]);
const numbers = (count) => Array.from({ length: count }, (_, i) => `${i}`);
const sayAll = (pool, count, options?) => Promise.all(numbers(count).map((text) => say(pool, text, options)));

test('a slow replica holds two calls, and a fast one does all the rest', async () => {
  const [slow, fast] = [await startEcho({ holding: true }), await startEcho()];
  const pool = await poolOf(`${slow.address},${fast.address}`, 2);
  const all = sayAll(pool, 30);
  await until('the fast one to finish', () => fast.count === 28 && slow.count === 2);
  release(slow);
  expect(await all).toEqual(numbers(30));
  expect([slow.count, fast.count]).toEqual([2, 28]);
});

test('idle replicas take turns, and learn which run they serve', async () => {
  const echoes = [await startEcho(), await startEcho(), await startEcho()];
  const pool = await poolOf(`ipv4:${echoes.map(({ address }) => address)}`, 3);
  for (const text of numbers(6)) await say(pool, text, { runId: 'abc' });
  expect(echoes.map(({ runIds }) => runIds)).toEqual(Array(3).fill(['abc', 'abc']));
});

test("a dead replica's calls go to another", async () => {
  const [doomed, other] = [await startEcho({ holding: true }), await startEcho()];
  const all = sayAll(await poolOf(`${doomed.address},${other.address}`, 2), 8);
  await until('calls to be held', () => doomed.held.size === 2);
  doomed.server.forceShutdown();
  expect(await all).toEqual(numbers(8));
  expect(other.count).toBe(8);
});

test('a draining replica finishes its calls and gets no more', async () => {
  const [draining, other] = [await startEcho({ holding: true }), await startEcho()];
  const pool = await poolOf(`${draining.address},${other.address}`, 2);
  const early = sayAll(pool, 4);
  await until('calls to be held', () => draining.held.size === 2);
  draining.health.setStatus('', 'NOT_SERVING');
  await until('the pool to notice', () => pool.readyCount === 1);
  release(draining);
  await early;
  await sayAll(pool, 6);
  expect([draining.count, other.count]).toEqual([2, 8]);
});

test("a slow call outlasts both the time allowed to a health check and its connection's age", async () => {
  const echo = await startEcho({ holding: true, options: { 'grpc.max_connection_age_ms': 1_000 } });
  const answer = say(await poolOf(echo.address, 1), 'slow');
  await sleep(4_500);
  release(echo);
  expect([await answer, echo.count]).toEqual(['slow', 1]);
});

test('a name that grows from two addresses to four gives the new ones work that was already waiting', async () => {
  const first = await startEcho({ holding: true });
  const others = await Promise.all(
    [2, 3, 4].map((n) => startEcho({ address: `127.0.0.${n}:${first.port}`, holding: true })),
  );
  const echoes = [first, ...others];
  const hosts = ['127.0.0.1', '127.0.0.2'];
  const dns = await startDnsServer(hosts);
  cleanUps.push(dns.close);
  const pool = await poolOf(`dns://${dns.address}/replicas.test:${first.port}`, 2);
  const all = sayAll(pool, 8);
  await until('two to be busy', () => echoes.map(({ count }) => count).join() === '2,2,0,0');
  hosts.push('127.0.0.3', '127.0.0.4');
  await until('four to be busy', () => echoes.every(({ count }) => count === 2));

  // One that leaves the name still finishes its calls; a name that stops resolving changes nothing.
  hosts.shift();
  await until('one to be dropped', () => pool.readyCount === 3);
  hosts.length = 0;
  const asked = dns.questionCount();
  await until('failed look-ups', () => dns.questionCount() > asked + 2);
  echoes.forEach(release);
  expect(await all).toEqual(numbers(8));
  await sayAll(pool, 3);
  expect(echoes.map(({ count }) => count)).toEqual([2, 3, 3, 3]);
});

test('an abort drops waiting calls and cancels open ones', async () => {
  const echo = await startEcho({ holding: true });
  const pool = await poolOf(echo.address, 1);
  const abort = new AbortController();
  const all = sayAll(pool, 20, { signal: abort.signal });
  await until('calls to be held', () => echo.held.size === 2);
  abort.abort(new Error('enough'));
  await expect(all).rejects.toThrow('enough');
  await until('the replica to be free', () => echo.held.size === 0);
  expect([echo.count, pool.waitingCount]).toEqual([2, 0]);
});

test('a busy or unavailable replica is asked again, but bad input is not sent twice', async () => {
  const bad = new InputError({ reason: 'BAD', problem: 'wrong', cure: 'Mend it.' });
  const echo = await startEcho({ errors: [new BusyError('full'), new UnavailableError('away'), bad] });
  await expect(say(await poolOf(echo.address, 1), 'a')).rejects.toMatchObject({ problems: bad.problems });
  expect(echo.count).toBe(3);
});

test('with no replica a call fails when patience runs out, and says why', async () => {
  const gone = await startEcho();
  gone.server.forceShutdown();
  const pool = await poolOf(gone.address, 0, { LULL_PATIENCE_SECONDS: '1' });
  await expect(say(pool, 'a')).rejects.toThrow(
    new RegExp(`No replica of echo is ready. echo at ${gone.address}`),
  );
});

test('a call that is due does not wait out the patience', async () => {
  const echo = await startEcho();
  echo.health.setStatus('', 'NOT_SERVING');
  const pool = await poolOf(echo.address, 0, { LULL_PATIENCE_SECONDS: '3600' });
  await expect(say(pool, 'a', { dueTimeMs: Date.now() })).rejects.toThrow('No replica of echo is ready');
});

test('a call that always fails is given up', async () => {
  const echo = await startEcho({ errors: Array(1_000).fill(new UnavailableError('away')) });
  await expect(say(await poolOf(echo.address, 1, { LULL_PATIENCE_SECONDS: '1' }), 'a')).rejects.toThrow(
    'away',
  );
});

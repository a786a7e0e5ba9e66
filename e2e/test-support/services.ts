import { jsonLines, start } from './commands';
import { connectPlanner, OptimizerClient } from '@lull/clients';
import { CreateRunRequest, Schedule, scheduleJson } from '@lull/contracts';
import { checkedPlan } from '@lull/planner';
import { loadPlan } from '@lull/plan-file';
import { ensureProgram, QUICK_START, repoPath, scratchFolder, until } from '@lull/testing';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

const SUBJECT = 'lull.v1.schedules.completed';
const TURN_MS = 50;
const cleanUps = [];
afterAll(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

const startUntilEnd = (
  args: string[],
  env: object,
  killSignal: NodeJS.Signals,
  script = repoPath('dist/lull.js'),
) =>
  start([process.execPath, script, ...args], {
    env: { ...QUICK_START, ...env },
    killSignal,
  });

/** One service on free ports. `env` must say where all that it calls is. `script` is another build's lull.js. */
export async function startService(name: string, env = {}, script?: string) {
  const service = startUntilEnd(['serve', name], { LULL_LISTEN: '127.0.0.1:0', ...env }, 'SIGKILL', script);
  const log = () => jsonLines(service.output.stdout);
  const { address, metrics } = await service.line(({ msg }) => msg === 'listening');
  return { ...service, address, metrics, log };
}

/** `lull up`, and the means to look into it. */
export async function startSystem({ replicas = 1, env = {}, dataDir = scratchFolder() } = {}) {
  ensureProgram('nats-server');
  const up = startUntilEnd(
    ['up', '--replicas', `${replicas}`, '--data-dir', dataDir, '--json'],
    env,
    'SIGINT',
  );
  const readyLine = await up.line();
  const { address } = readyLine.optimizer;
  const client = new OptimizerClient(address);
  cleanUps.push(() => client.close());
  const members = () => JSON.parse(readFileSync(join(dataDir, 'up.json'), 'utf8'));
  const log = (name = 'optimizer') => jsonLines(readFileSync(join(dataDir, 'logs', `${name}.log`), 'utf8'));
  const startedRuns = () => log().filter(({ msg }) => msg === 'run started');
  const batchCount = async () => (await Promise.all(readyLine.power.map(batchesOf))).reduce((a, b) => a + b);

  /** Waits until the optimizer can use NATS and every replica. */
  const settled = () =>
    until('the system to be whole', async () => {
      const ready = await metric(readyLine.optimizer, 'lull_ready_replicas');
      return ready === replicas + 1 && (await isReady(readyLine.optimizer)) && isReady(readyLine.weather);
    });

  await settled();
  return {
    ...{ readyLine, address, dataDir, client, members, log, startedRuns, batchCount, settled },
    async holdMidRun(args: string[], env = {}) {
      await settled();
      const held = await holdMidRun(args, { client, address, log, replicas: members().power }, env);
      await settled();
      return held;
    },
    stop: up.stop,
    child: up.child,
    server: ['--server', address],
    /** Where another optimizer finds this system's other parts. */
    targets: {
      LULL_NATS_URL: readyLine.nats.address,
      LULL_WEATHER_TARGET: readyLine.weather.address,
      LULL_POWER_TARGET: readyLine.power.map((one) => one.address).join(),
    },
    end: (runId: string) => client.watchRun(runId, { onRun: () => undefined }),
  };
}

/**
 * Starts a command, and freezes its run's worker process in the middle of the genetic search. Up to there the worker
 * and the replicas run only in turns, a round of batches each, so the run cannot get away however fast it is.
 */
export async function holdMidRun(args: string[], { client, address, log, replicas }, env = {}) {
  const signalReplicas = (signal: NodeJS.Signals) => replicas.forEach(({ pid }) => process.kill(pid, signal));
  const started = () => log().filter(({ msg }) => msg === 'run started');
  const runsBefore = started().length;
  signalReplicas('SIGSTOP');
  const command = startUntilEnd(
    [...args, '--solver', 'genetic', '--server', address, '--json'],
    env,
    'SIGKILL',
  );
  const { runId, workerPid } = await command.first(() => started()[runsBefore]);
  const release = () => process.kill(workerPid, 'SIGCONT');
  await until('a first schedule', async () => {
    process.kill(workerPid, 'SIGSTOP');
    signalReplicas('SIGCONT');
    await sleep(TURN_MS);
    if ((await client.getRun(runId)).progress?.best !== undefined) return true;
    signalReplicas('SIGSTOP');
    return !release();
  });
  expect((await client.getRun(runId)).state).toBe('RUN_STATE_RUNNING');
  return { ...command, runId, workerPid, release };
}

/** Clients that `work` makes in this process send that token. */
export async function withToken<T>(token: string, work: () => Promise<T>) {
  process.env.LULL_TOKEN = token;
  return work().finally(() => delete process.env.LULL_TOKEN);
}

/** A request to plan a file, whose weather is now on the server. */
export async function requestFor(path: string, address: string, options = {}) {
  const planner = connectPlanner(address);
  const plan = await checkedPlan(await loadPlan(path), planner).finally(planner.close);
  return CreateRunRequest.create({ plan: { plan, options } });
}

const httpGet = (url: string) =>
  new Promise((resolve, reject) => get(url, { agent: false }, resolve).on('error', reject));

export const isReady = async ({ metrics }) =>
  (await httpGet(`http://${metrics}/readyz`)).resume().statusCode === 200;

/** The sum of a service's samples that start with `prefix`. */
export async function metric({ metrics }, prefix: string) {
  const lines = (await text(await httpGet(`http://${metrics}/metrics`))).split('\n');
  return lines
    .filter((line) => line.startsWith(prefix))
    .reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
}

/** The calls that a replica has answered or refused. */
export const batchesOf = (replica) => metric(replica, 'lull_grpc_calls_total{method="Compute');

/** Listens to schedule events both ways: live, which would also hear a duplicate, and in the stream. */
export async function subscribe(address: string) {
  const connection = await connect({ servers: address, reconnectTimeWait: 50, maxReconnectAttempts: -1 });
  cleanUps.push(() => connection.close());
  const { streams } = await jetstreamManager(connection);
  const heard = [];
  connection.subscribe(SUBJECT, {
    callback: (_, { headers, data }) => void heard.push({ header: headers, data }),
  });
  await connection.flush();
  const ofRun = (messages, runId) => messages.filter(({ header }) => header.get('Lull-Run-Id') === runId);
  return {
    heard: (runId: string) => connection.flush().then(() => ofRun(heard, runId)),
    stored: (runId: string) =>
      until('the stream', async () => {
        const { last_seq: length } = (await streams.info('LULL_SCHEDULES')).state;
        const all = Array.from({ length }, (_, i) => streams.getMessage('LULL_SCHEDULES', { seq: i + 1 }));
        return ofRun(await Promise.all(all), runId);
      }),
  };
}

/** An event's schedule, as `--json` prints it. */
export const scheduleIn = ({ data }) => JSON.parse(JSON.stringify(scheduleJson(Schedule.decode(data))));

export function isAlive(pid: number) {
  try {
    // An orphan that nobody has reaped yet has ended all the same.
    return (
      process.kill(pid, 0) &&
      (process.platform !== 'linux' || !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8')))
    );
  } catch {
    return false;
  }
}

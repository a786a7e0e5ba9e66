import { CreateRunRequest, Schedule } from '@lull/contracts';
import { readSettings, SHARED_CALLER } from '@lull/service-kit';
import { startNats, until } from '@lull/testing';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { Runs } from '../runs';
import { Store } from '../store/store';
import { Runner } from '../work/runner';

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

export const request = (name = 'North bank', requestId = '') =>
  CreateRunRequest.create({ requestId, plan: { plan: { name } } });

export const resultOf = (schedule = {}) => ({
  result: Schedule.encode(Schedule.create({ lostEnergyMwh: 12.5, ...schedule })).finish(),
});

const log = pino({ level: 'silent' });

/** A call by a named caller, or else with the shared token. */
export const callBy = (name = '') => ({
  signal: new AbortController().signal,
  log,
  ...(name ? { caller: { name, admin: false }, callerLabel: name } : { caller: SHARED_CALLER }),
});

/** A real nats-server with `config` on top of its defaults, and optimizers on it whose work a test scripts. */
export async function startRig(env = {}, config = '') {
  const nats = await startNats(config);
  const connection = await connect({
    servers: nats.address,
    reconnectTimeWait: 50,
    maxReconnectAttempts: -1,
  });
  const manager = await jetstreamManager(connection);
  const heard = [];
  connection.subscribe('lull.v1.schedules.completed', { callback: (_, message) => void heard.push(message) });
  cleanUps.push(nats.kill, () => connection.close());
  const settings = readSettings('optimizer', { LULL_NATS_URL: nats.address, ...env });

  async function openStore(changes = {}) {
    const store = new Store({
      settings: { ...settings, ...changes },
      log,
      metrics: new Registry(),
      setReady: (now) => (store.isReady = now),
    });
    cleanUps.push(() => store.close());
    await until('the store', () => store.isReady);
    return store;
  }

  async function startRunner(carryOut) {
    const store = await openStore();
    const runner = new Runner({ settings, store, workers: { carryOut } }, log, () => undefined);
    cleanUps.push(() => runner.drain(AbortSignal.abort()));
    return { runner, store };
  }

  const store = await openStore();
  const runs = new Runs(store, settings);
  const get = (id) => runs.get(id, SHARED_CALLER);
  return {
    ...{ nats, connection, manager, settings, store, runs, get, openStore, startRunner },
    create: async (given = request(), name = '') =>
      (await runs.create(given, callBy(name), async () => undefined)).run,
    list: (page = {}, name = '') => runs.list({ pageSize: 0, pageToken: '', ...page }, callBy(name).caller),
    cancel: (id, name = '') => runs.cancel(id, callBy(name)),
    end: (id) => until('the run to end', () => get(id).then(({ run }) => run.endTime && run)),
    queueLength: () => store.use(({ queue }) => queue.length()),
    /** What a plain subscriber has heard, which includes what the stream drops as a duplicate. */
    heard: async () => connection.flush().then(() => heard),
  };
}

/** Work that goes on until the test ends it, or it is aborted. */
export function heldWork() {
  const calls = [];
  const carryOut = (task, control) =>
    new Promise((resolve, reject) => {
      calls.push({ task, control, resolve });
      control.abort.addEventListener('abort', () => reject(control.abort.reason));
    });
  return { calls, carryOut };
}

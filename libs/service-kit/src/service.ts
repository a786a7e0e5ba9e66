import { logVerbosity, Server, setLogVerbosity, status, type ChannelOptions } from '@grpc/grpc-js';
import { InputError, messageOf } from '@lull/foundation';
import { HealthImplementation } from 'grpc-health-check';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { pino, type Logger } from 'pino';
import { collectDefaultMetrics, Registry } from 'prom-client';
import { formatAddress } from './address';
import { capabilityRoutes } from './capabilities';
import { addRoute, type Reception, type Route } from './handlers';
import { observeCalls, startMonitor } from './monitor';
import { CHANNEL_OPTIONS, MIB } from './protocol';
import { misspeltSettings, readSettings } from './read-settings';
import { addReflection } from './reflection';
import { identifier, requireCaller, serverCredentials } from './security';
import type { ServiceName, Settings } from './settings';

export type { Logger };

/** What every service is given. */
export interface ServiceContext {
  settings: Settings;
  log: Logger;
  metrics: Registry;
  /** A service is not ready until it says so. */
  setReady(ready: boolean): void;
}

/** What makes one service differ from the others. */
export interface Service {
  routes: Route[];
  serverOptions?: ChannelOptions;
  /** Finishes background work, or hands it back once `timeUp` aborts. Calls are still served meanwhile. */
  drain?(timeUp: AbortSignal): Promise<void>;
  close(): Promise<void>;
}

/** The time that open calls get to end, even if the drain has used up its own. */
const LAST_CALLS_MS = 500;

/** Runs a service in this process, set up by the environment, until SIGTERM or SIGINT has drained it. */
export async function runService(
  name: ServiceName,
  create: (context: ServiceContext) => Service,
): Promise<void> {
  const settings = readSettings(name);
  const identify = identifier(settings);
  const log = createLog(name, settings);
  const metrics = new Registry();
  collectDefaultMetrics({ register: metrics });
  const health = new Health();
  const service = create({ settings, log, metrics, setReady: (ready) => health.update({ ready }) });
  const server = createServer(service, { settings, log, identify, observe: observeCalls(metrics) }, health);
  try {
    const stopAsked = nextStopSignal();
    const port = await listenOn('LULL_LISTEN', () =>
      promisify(server.bindAsync.bind(server))(
        formatAddress(settings.LULL_LISTEN),
        serverCredentials(settings),
      ),
    );
    const monitor = await listenOn('LULL_METRICS_LISTEN', () =>
      startMonitor(settings.LULL_METRICS_LISTEN, metrics, () => health.serving),
    );
    const metricsPort = (monitor.address() as AddressInfo).port;
    const address = formatAddress({ ...settings.LULL_LISTEN, port });
    log.info(
      { address, metrics: formatAddress({ ...settings.LULL_METRICS_LISTEN, port: metricsPort }) },
      'listening',
    );

    log.info({ signal: await stopAsked }, 'draining');
    health.update({ draining: true });
    await drain(service, server, settings);
    monitor.close().closeAllConnections();
    log.info('stopped');
  } finally {
    server.forceShutdown();
    await service.close();
  }
}

function createLog(name: ServiceName, settings: Settings): Logger {
  const log = pino({
    level: settings.LULL_LOG_LEVEL,
    base: { service: name, pid: process.pid },
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
  if (process.env.GRPC_VERBOSITY === undefined) setLogVerbosity(logVerbosity.NONE);
  process.on('uncaughtException', (error) => {
    log.fatal({ err: error }, 'crashed');
    process.exit(1);
  });
  for (const warning of misspeltSettings()) log.warn(warning);
  return log;
}

function createServer(service: Service, reception: Reception, health: Health): Server {
  const { settings, identify, observe } = reception;
  const server = new Server({
    ...CHANNEL_OPTIONS,
    'grpc.max_receive_message_length': settings.LULL_MAX_REQUEST_MIB * MIB,
    // Frees what the calls of a vanished client hold.
    'grpc.keepalive_time_ms': 60_000,
    ...service.serverOptions,
    interceptors: [requireCaller(identify, (path) => observe(path, status.UNAUTHENTICATED, 0))],
  });
  const routes = [...service.routes, ...capabilityRoutes];
  for (const route of routes) addRoute(server, route, reception);
  const names = [...new Set(routes.map(({ method }) => method.path.split('/')[1]))];
  addReflection(server, names);
  health.addTo(server, names);
  return server;
}

async function drain(service: Service, server: Server, settings: Settings): Promise<void> {
  const timeUp = new AbortController();
  const timer = setTimeout(() => timeUp.abort(), settings.LULL_DRAIN_SECONDS * 1000);
  void nextStopSignal().then(() => timeUp.abort());
  const overtime = new Promise((resolve) => timeUp.signal.addEventListener('abort', resolve));
  await service.drain?.(timeUp.signal);
  const callsEnded = promisify(server.tryShutdown.bind(server))();
  await Promise.race([callsEnded, overtime.then(() => sleep(LAST_CALLS_MS))]);
  clearTimeout(timer);
}

const nextStopSignal = (): Promise<NodeJS.Signals> =>
  new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));

async function listenOn<T>(field: string, listen: () => Promise<T>): Promise<T> {
  try {
    return await listen();
  } catch (error) {
    const problem = `cannot listen there (${messageOf(error)})`;
    throw new InputError({
      reason: 'BAD_SETTING',
      field,
      problem,
      cure: 'Give a free port on an address of this machine.',
    });
  }
}

/** "liveness" holds while the process answers at all; every other name stands for readiness. */
class Health {
  private readonly checks = new HealthImplementation({ liveness: 'SERVING' });
  private names = ['', 'readiness'];
  private state = { ready: false, draining: false };

  get serving(): boolean {
    return this.state.ready && !this.state.draining;
  }

  addTo(server: Server, services: string[]): void {
    this.names = [...this.names, ...services];
    this.update({});
    this.checks.addToServer(server);
  }

  update(change: Partial<Health['state']>): void {
    this.state = { ...this.state, ...change };
    for (const name of this.names) this.checks.setStatus(name, this.serving ? 'SERVING' : 'NOT_SERVING');
  }
}

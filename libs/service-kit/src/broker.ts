import { messageOf, UnavailableError } from '@lull/foundation';
import {
  connect,
  credsAuthenticator,
  type NatsConnection,
  type NodeConnectionOptions,
} from '@nats-io/transport-node';
import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Gauge } from 'prom-client';
import { namingOneOf } from './security';
import type { ServiceContext } from './service';
import type { Settings } from './settings';
import { StoreFullError } from './status';
import { isFull, Streams, type Fill } from './streams';

const RETRY_MS = 250;
const FLUSH_MS = 1_000;
const CHECK_EVERY_MS = 2_000;

/**
 * The connection to NATS, for as long as a service runs. The service is ready while it is up and every stream
 * answers. `prepare` makes the stores after each reconnection and each failed check, in case they were lost.
 */
export class Broker<Stores> {
  private connection?: NatsConnection;
  private streams?: Streams;
  private stores?: Stores;
  private trouble = '';
  private closed = false;
  /** Counts connections and losses of one, so that a late `prepare` knows that it is stale. */
  private epoch = 0;

  constructor(
    private readonly context: ServiceContext,
    private readonly prepare: (streams: Streams) => Promise<Stores>,
  ) {
    this.addGauge('lull_store_bytes', 'What a stream holds.', 'heldBytes');
    this.addGauge('lull_store_max_bytes', 'The most that a stream may hold.', 'maxBytes');
    void this.keepConnected();
  }

  /** Whatever goes wrong in `work` is taken for NATS's trouble, and becomes an UnavailableError of some kind. */
  async use<T>(work: (stores: Stores) => Promise<T>): Promise<T> {
    try {
      if (this.stores === undefined) throw new Error(this.trouble || 'not connected yet');
      return await work(this.stores);
    } catch (error) {
      if (error instanceof StoreFullError) throw error;
      if (isFull(error))
        throw new StoreFullError(`The server's store in NATS is full: ${messageOf(error)}`, { cause: error });
      throw new UnavailableError(`The server cannot use NATS: ${messageOf(error)}`, { cause: error });
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    this.epoch++;
    if (this.stores !== undefined)
      await Promise.race([
        this.connection?.flush().catch(() => undefined),
        sleep(FLUSH_MS, undefined, { ref: false }),
      ]);
    await this.connection?.close();
  }

  private addGauge(name: string, help: string, reading: keyof Fill): void {
    const gauge: Gauge = new Gauge({
      name,
      help,
      labelNames: ['stream'],
      registers: [this.context.metrics],
      collect: () => {
        for (const [stream, fill] of this.streams?.fills ?? []) gauge.set({ stream }, fill[reading]);
      },
    });
  }

  private async keepConnected(): Promise<void> {
    while (!this.closed) {
      try {
        this.connection = await connect(connectionOptions(this.context.settings));
        if (this.closed) return await this.connection.close();
        await this.follow(this.connection);
      } catch (error) {
        this.stores = undefined;
        this.setDown(messageOf(error));
      }
      if (!this.closed) await sleep(RETRY_MS);
    }
  }

  private async follow(connection: NatsConnection): Promise<void> {
    void this.setUp(connection);
    for await (const event of connection.status()) {
      if (event.type === 'reconnect') void this.setUp(connection);
      if (event.type === 'error')
        this.context.log.warn({ detail: event.error.message }, 'NATS reports an error');
      if (event.type !== 'disconnect' && event.type !== 'close') continue;
      this.epoch++;
      this.stores = undefined;
      this.setDown('the connection is lost');
    }
  }

  /** After a failed check the stores stay in use, for the streams that still answer. */
  private async setUp(connection: NatsConnection): Promise<void> {
    for (const epoch = ++this.epoch; epoch === this.epoch && !this.closed; await sleep(RETRY_MS)) {
      try {
        const streams = await Streams.open(connection, this.context.settings);
        const stores = await this.prepare(streams);
        await streams.keepNewReplicas();
        await streams.check();
        if (epoch !== this.epoch) return;
        [this.streams, this.stores, this.trouble] = [streams, stores, ''];
        this.context.setReady(true);
        this.context.log.info({ maxPayloadBytes: connection.info?.max_payload }, 'connected to NATS');
        while (epoch === this.epoch) {
          await sleep(CHECK_EVERY_MS, undefined, { ref: false });
          await streams.check();
        }
      } catch (error) {
        if (epoch === this.epoch) this.setDown(messageOf(error));
      }
    }
  }

  private setDown(trouble: string): void {
    this.context.setReady(false);
    if (trouble !== this.trouble && !this.closed)
      this.context.log.warn({ detail: trouble }, 'waiting for NATS');
    this.trouble = trouble;
  }
}

function connectionOptions(settings: Settings): NodeConnectionOptions {
  const { LULL_NATS_URL: urls, LULL_NATS_CREDS_FILE: creds } = settings;
  const [ca, cert, key] = [
    settings.LULL_NATS_CA_FILE,
    settings.LULL_NATS_CERT_FILE,
    settings.LULL_NATS_KEY_FILE,
  ].map((pem) => pem?.toString());
  const needsTls = (ca ?? cert) !== undefined || urls.some(({ protocol }) => protocol === 'tls:');
  const hosts = urls.map(({ hostname }) => hostname.replace(/^\[|\]$/g, ''));
  // The library would check the certificate of an IP address against "localhost".
  const check = hosts.some((host) => isIP(host)) && { checkServerIdentity: namingOneOf(hosts) };
  return {
    servers: urls.map(({ host }) => host),
    ...(creds ? { authenticator: credsAuthenticator(creds) } : login(settings)),
    ...(needsTls && { tls: { ca, cert, key, ...check } }),
    name: 'lull',
    timeout: 3_000,
    maxReconnectAttempts: -1,
    reconnectTimeWait: RETRY_MS,
    pingInterval: 2_000,
    maxPingOut: 3,
    noAsyncTraces: true,
  };
}

/** From the settings or else, as other NATS clients take it, from `user:password@` or `token@` in the URL. */
function login(settings: Settings): Pick<NodeConnectionOptions, 'user' | 'pass' | 'token'> {
  if (settings.LULL_NATS_USER) return { user: settings.LULL_NATS_USER, pass: settings.LULL_NATS_PASSWORD };
  if (settings.LULL_NATS_TOKEN) return { token: settings.LULL_NATS_TOKEN };
  const [{ username, password }] = settings.LULL_NATS_URL;
  const [user, pass] = [username, password].map(decodeURIComponent);
  return pass ? { user, pass } : { token: user || undefined };
}

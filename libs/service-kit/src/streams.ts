import {
  AckPolicy,
  DeliverPolicy,
  JetStreamApiCodes,
  JetStreamApiError,
  jetstreamManager,
  RetentionPolicy,
  type ConsumerConfig,
  type JetStreamAccountStats,
  type JetStreamManager,
  type StreamConfig,
  type StreamInfo,
  type StreamUpdateConfig,
} from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from './settings';
import { StoreFullError } from './status';
import { StreamSizes, type StreamName } from './stream-sizes';

/** A new replica whose first request for the old messages is lost asks again after 10 s, and seems current meanwhile. */
const CATCH_UP_MS = 12_000;

/** JetStream's codes for an account, a server or a reservation without room. */
const NO_ROOM_CODES = [10002, 10023, 10047];

export const isApiError = (error: unknown, ...codes: number[]): boolean =>
  error instanceof JetStreamApiError && codes.includes(error.code);

class NoRoomError extends Error {}

/** Whether NATS refused for lack of room. A cluster says so of a new stream in words alone. */
export const isFull = (error: unknown): boolean =>
  error instanceof NoRoomError ||
  error instanceof StoreFullError ||
  isApiError(error, ...NO_ROOM_CODES) ||
  (error instanceof JetStreamApiError && /maximum bytes|insufficient storage/.test(error.message));

type Limits = Partial<StreamUpdateConfig>;

/** What a new stream must be given, however it is made. */
interface Size {
  num_replicas: number;
  max_bytes: number;
}

/** What a stream holds, and its bound, which is Infinity if it has none. */
export interface Fill {
  heldBytes: number;
  maxBytes: number;
}

const fillOf = ({ config, state }: StreamInfo): Fill => ({
  heldBytes: state.bytes,
  maxBytes: config.max_bytes > 0 ? config.max_bytes : Infinity,
});

/** Makes Lull's streams as the settings ask and the account allows, and checks that they answer. */
export class Streams {
  /** Each stream's fill at the last check. */
  readonly fills = new Map<StreamName, Fill>();
  private readonly sizes: StreamSizes;
  private readonly checks = new Map<string, () => Promise<Pick<StreamInfo, 'cluster'>>>();
  private hasGrown = false;
  /** A stream that takes any consumer, as a work queue does not. */
  private plainStream?: StreamName;

  private constructor(
    readonly connection: NatsConnection,
    readonly manager: JetStreamManager,
    readonly settings: Settings,
    private readonly account: JetStreamAccountStats,
  ) {
    this.sizes = new StreamSizes(manager, settings, account);
  }

  static async open(connection: NatsConnection, settings: Settings): Promise<Streams> {
    // A lone server accepts more replicas for a stream that it has, and keeps one all the same.
    if ((settings.LULL_NATS_REPLICAS ?? 1) > 1 && !connection.info?.cluster)
      throw new Error(
        `LULL_NATS_REPLICAS is ${settings.LULL_NATS_REPLICAS}, but the server is in no cluster`,
      );
    const manager = await jetstreamManager(connection, { checkAPI: false });
    return new Streams(connection, manager, settings, await manager.getAccountInfo());
  }

  /**
   * Makes a stream of some shape, or has a library make it, and brings its replicas, size and `limits` up to date.
   * Whatever else an operator has set on it stays.
   */
  async ensure(
    name: StreamName,
    shape: Partial<StreamConfig> | ((size: Size) => Promise<unknown>),
    limits: Limits | ((found: StreamInfo) => Limits),
  ): Promise<void> {
    const { streams } = this.manager;
    const make =
      typeof shape === 'function' ? shape : (size: Size) => streams.add({ name, ...shape, ...size });
    const found = await streams.info(name).catch(async (error: unknown) => {
      if (!isApiError(error, JetStreamApiCodes.StreamNotFound)) throw error;
      const num_replicas = this.settings.LULL_NATS_REPLICAS ?? 1;
      await this.sizes.bound(name, { replicas: num_replicas, heldBytes: 0 }, (max_bytes) =>
        make({ num_replicas, max_bytes }),
      );
      return streams.info(name);
    });
    const { config, state } = found;
    const replicas = this.settings.LULL_NATS_REPLICAS ?? config.num_replicas;
    if (config.max_bytes <= 0 || this.settings.LULL_NATS_STORE_MIB !== undefined)
      await this.sizes.bound(name, { replicas, heldBytes: state.bytes }, (max_bytes) =>
        this.update(config, { max_bytes }),
      );
    await this.update(config, { num_replicas: replicas });
    this.hasGrown ||= replicas > config.num_replicas;
    if (config.retention === RetentionPolicy.Limits) this.plainStream = name;
    await this.update(config, typeof limits === 'function' ? limits(found) : limits);
    this.checks.set(name, async () => {
      const info = await streams.info(name);
      this.fills.set(name, fillOf(info));
      return info;
    });
  }

  /** Makes a durable consumer if there is none, and brings its `ack_wait` up to date. It has its stream's replicas. */
  async ensureConsumer(stream: StreamName, name: string, config: Partial<ConsumerConfig>): Promise<void> {
    const { consumers } = this.manager;
    const info = () => consumers.info(stream, name);
    const found = await info().catch((error: unknown) => {
      if (!isApiError(error, JetStreamApiCodes.ConsumerNotFound)) throw error;
      return consumers.add(stream, { ...config, durable_name: name });
    });
    if (found.config.ack_wait !== config.ack_wait)
      await consumers.update(stream, name, { ack_wait: config.ack_wait });
    this.checks.set(`${stream}'s consumer`, info);
  }

  /**
   * Waits for new replicas, and makes them last. A nats-server that crashes replays the cluster's log, in which it once had no replica
   * of a stream: older versions then delete theirs, and come back without its old messages while claiming to be
   * current. The removal of a consumer has every server write down the present state in place of that log.
   */
  async keepNewReplicas(): Promise<void> {
    if (!this.hasGrown || this.plainStream === undefined) return;
    await sleep(CATCH_UP_MS);
    const { consumers } = this.manager;
    const config = { ack_policy: AckPolicy.None, deliver_policy: DeliverPolicy.New };
    await consumers.delete(this.plainStream, (await consumers.add(this.plainStream, config)).name);
  }

  /** Rejects, naming the first at fault, unless all that was ensured is there and has a leader. */
  async check(): Promise<void> {
    await Promise.all(
      [...this.checks].map(async ([name, info]) => {
        const { cluster } = await info().catch((error: Error) => {
          throw new Error(`${name}: ${error.message}`, { cause: error });
        });
        if (cluster?.replicas?.length && !cluster.leader) throw new Error(`${name} has no leader`);
      }),
    );
  }

  /** Rejects if the account has no room for `bytes` more, so that a write bound to fail takes no room from others. */
  async checkRoom(bytes: number): Promise<void> {
    if (!(this.account.limits.max_storage > 0)) return;
    const { storage, limits } = await this.manager.getAccountInfo();
    const freeBytes = limits.max_storage - storage;
    if (limits.max_storage > 0 && bytes * (this.settings.LULL_NATS_REPLICAS ?? 1) > freeBytes)
      throw new NoRoomError(`the account has ${Math.max(0, freeBytes)} bytes left, too few for ${bytes}`);
  }

  async fillOf(name: StreamName): Promise<Fill> {
    return fillOf(await this.manager.streams.info(name));
  }

  /** When a stream's oldest message was stored; Infinity if it has none, or is not made yet. */
  async oldestMsIn(name: StreamName): Promise<number> {
    try {
      const { state } = await this.manager.streams.info(name);
      return state.messages > 0 ? Date.parse(state.first_ts) : Infinity;
    } catch (error) {
      if (isApiError(error, JetStreamApiCodes.StreamNotFound)) return Infinity;
      throw error;
    }
  }

  private async update(config: StreamConfig, limits: Limits): Promise<void> {
    if (Object.entries(limits).every(([key, value]) => config[key as keyof Limits] === value)) return;
    try {
      await this.manager.streams.update(config.name, limits);
    } catch (error) {
      if (!limits.duplicate_window || !/duplicates? window/.test(String(error))) throw error;
      // The server caps the window. Given none, it takes a default within its cap.
      await this.manager.streams.update(config.name, { ...limits, duplicate_window: 0 });
    }
  }
}

import { JetStreamApiError, type JetStreamAccountStats, type JetStreamManager } from '@nats-io/jetstream';
import { MIB } from './protocol';
import type { Settings } from './settings';

/** Each of Lull's streams, and its part of the bytes that all may hold. */
const PARTS = {
  OBJ_LULL_RUN_DATA: 0.4,
  OBJ_LULL_DATASETS: 0.3,
  LULL_SCHEDULES: 0.2,
  KV_LULL_RUNS: 0.06,
  LULL_RUN_LOG: 0.02,
  LULL_QUEUE: 0.02,
};

export type StreamName = keyof typeof PARTS;

/** What all streams get if neither the settings nor the account state a size. */
const DEFAULT_STORE_BYTES = 4_096 * MIB;

/** The store is not halved below this. */
const MIN_STORE_BYTES = 4 * MIB;

const UNBOUNDED = -1;

const isOurs = (name: string): name is StreamName => name in PARTS;

const cannotReserve = (error: unknown): boolean =>
  error instanceof JetStreamApiError && error.message.includes('insufficient storage');

/**
 * Gives each stream a bound, for which the server reserves room. So a stream that fills up takes nothing from the
 * others: runs can be cancelled and finished however much weather has been uploaded.
 */
export class StreamSizes {
  /** What the store had to shrink to, if it had to. */
  private shrunkBytes = Infinity;

  constructor(
    private readonly manager: JetStreamManager,
    private readonly settings: Settings,
    private readonly account: JetStreamAccountStats,
  ) {}

  /**
   * Has `apply` make or change a stream with its bound. A server does not tell how much it can reserve. So if no
   * size is set and the server refuses, the whole store is halved until it fits.
   * @param heldBytes What the stream holds. Below that, a bound would make the server drop the oldest of it.
   */
  async bound(
    name: StreamName,
    { replicas, heldBytes }: { replicas: number; heldBytes: number },
    apply: (maxBytes: number) => Promise<unknown>,
  ): Promise<unknown> {
    const tiers: Partial<Record<string, Pick<JetStreamAccountStats, 'limits'>>> = this.account.tiers ?? {};
    const { limits } = tiers[`R${replicas}`] ?? this.account;
    const mostBytes = limits.storage_max_stream_bytes > 0 ? limits.storage_max_stream_bytes : Infinity;
    const applyPartOf = (storeBytes: number): Promise<unknown> =>
      apply(Math.max(heldBytes, Math.min(Math.floor(PARTS[name] * storeBytes), mostBytes)));
    const givenMib = this.settings.LULL_NATS_STORE_MIB;
    if (givenMib !== undefined) return applyPartOf(givenMib * MIB);

    // Half of an account is left to others. A stream that has had no bound gets room to double.
    const usualBytes = limits.max_storage > 0 ? limits.max_storage / replicas / 2 : DEFAULT_STORE_BYTES;
    let storeBytes = Math.min(this.shrunkBytes, Math.max(usualBytes, (2 * heldBytes) / PARTS[name]));
    for (;;) {
      try {
        return await applyPartOf(storeBytes);
      } catch (error) {
        if (!cannotReserve(error)) throw error;
        if (storeBytes <= MIN_STORE_BYTES) {
          if (limits.max_bytes_required) throw error;
          return apply(UNBOUNDED);
        }
      }
      await this.shrinkTo((storeBytes /= 2));
    }
  }

  private async shrinkTo(storeBytes: number): Promise<void> {
    this.shrunkBytes = storeBytes;
    for await (const { config, state } of this.manager.streams.list()) {
      if (!isOurs(config.name)) continue;
      const max_bytes = Math.max(state.bytes, Math.floor(PARTS[config.name] * storeBytes));
      if (max_bytes < config.max_bytes) await this.manager.streams.update(config.name, { max_bytes });
    }
  }
}

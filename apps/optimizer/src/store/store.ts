import { StoreFullError, type ServiceContext } from '@lull/service-kit';
import { BlobStore, Broker, retentionMs, type Streams } from '@lull/service-kit/nats';
import type { Subscription } from '@nats-io/transport-node';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunLog } from './run-log';
import { RunQueue } from './run-queue';
import { RunReader } from './run-reader';
import type { RunRecord } from './run-record';
import { CHANGED_SUBJECT, RunRecords } from './run-records';
import { ScheduleEvents } from './schedule-events';

const RETRY_MS = 250;
const RETRY_FULL_MS = 2_000;

export interface Stores {
  records: RunRecords;
  queue: RunQueue;
  log: RunLog;
  blobs: BlobStore;
  events: ScheduleEvents;
}

/** Everything that the optimizer keeps in JetStream. */
export class Store {
  private readonly broker: Broker<Stores>;
  private readonly readers = new Map<string, RunReader>();
  private changes?: Subscription;
  private closed = false;

  constructor(private readonly context: ServiceContext) {
    this.broker = new Broker(context, (streams) => this.open(streams));
  }

  /** Rejects with an UnavailableError if NATS does not do its part. */
  use<T>(work: (stores: Stores) => Promise<T>): Promise<T> {
    return this.broker.use(work);
  }

  /** `use`, which waits for NATS for `LULL_PATIENCE_SECONDS` and for room without limit, or until `leaving` aborts. */
  async persist<T>(work: (stores: Stores) => Promise<T>, leaving?: AbortSignal): Promise<T> {
    const patienceMs = this.context.settings.LULL_PATIENCE_SECONDS * 1000;
    for (let giveUpMs = performance.now() + patienceMs; ;) {
      try {
        return await this.use(work);
      } catch (error) {
        const isFull = error instanceof StoreFullError;
        if (isFull) giveUpMs = performance.now() + patienceMs;
        if (this.closed || leaving?.aborted || performance.now() > giveUpMs) throw error;
        await sleep(isFull ? RETRY_FULL_MS : RETRY_MS);
      }
    }
  }

  /** A run's record, or undefined while there is none: now, and whenever it may have changed, until `signal`. */
  async *follow(id: string, signal: AbortSignal): AsyncGenerator<RunRecord | undefined> {
    const read = () => this.use(({ records }) => records.get(id));
    const reader = this.readers.get(id) ?? new RunReader(read, () => this.readers.delete(id));
    this.readers.set(id, reader);
    yield* reader.follow(signal);
  }

  close(): Promise<void> {
    this.closed = true;
    return this.broker.close();
  }

  private async open(streams: Streams): Promise<Stores> {
    const { settings } = this.context;
    this.changes?.unsubscribe();
    this.changes = streams.connection.subscribe(CHANGED_SUBJECT, {
      callback: (error, message) => {
        if (error === null) this.readers.get(message.string())?.look();
      },
    });
    return {
      records: await RunRecords.open(streams, retentionMs(settings)),
      queue: await RunQueue.open(streams, settings),
      log: await RunLog.open(streams, retentionMs(settings)),
      blobs: await BlobStore.open(streams, 'LULL_RUN_DATA'),
      events: await ScheduleEvents.open(streams, retentionMs(settings)),
    };
  }
}

import type { ServiceContext } from '@lull/service-kit';
import { BlobStore, Broker, retentionMs, type Streams } from '@lull/service-kit/nats';
import type { Subscription } from '@nats-io/transport-node';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunLog } from './run-log';
import { RunQueue } from './run-queue';
import type { RunRecord } from './run-record';
import { CHANGED_SUBJECT, RunRecords } from './run-records';
import { ScheduleEvents } from './schedule-events';

const RETRY_MS = 250;

/** A notice of change can be lost, so a watcher also looks this often. */
const LOOK_EVERY_MS = 1_000;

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
  private readonly watchers = new Set<{ id: string; wake: () => void }>();
  private changes?: Subscription;
  private closed = false;

  constructor(private readonly context: ServiceContext) {
    this.broker = new Broker(context, (streams) => this.open(streams));
  }

  /** Rejects with an UnavailableError if NATS does not do its part. */
  use<T>(work: (stores: Stores) => Promise<T>): Promise<T> {
    return this.broker.use(work);
  }

  /** `use`, which waits out a restart of NATS for `LULL_PATIENCE_SECONDS`, or until `leaving` aborts. */
  async persist<T>(work: (stores: Stores) => Promise<T>, leaving?: AbortSignal): Promise<T> {
    const giveUpMs = performance.now() + this.context.settings.LULL_PATIENCE_SECONDS * 1000;
    for (;;) {
      try {
        return await this.use(work);
      } catch (error) {
        if (this.closed || leaving?.aborted || performance.now() > giveUpMs) throw error;
        await sleep(RETRY_MS);
      }
    }
  }

  /** A run's record, or undefined while there is none: now, and whenever it may have changed, until `signal`. */
  async *follow(id: string, signal: AbortSignal): AsyncGenerator<RunRecord | undefined> {
    const watcher = { id, wake: (): void => undefined };
    const wake = (): void => watcher.wake();
    const timer = setInterval(wake, LOOK_EVERY_MS);
    this.watchers.add(watcher);
    signal.addEventListener('abort', wake);
    try {
      while (!signal.aborted) {
        const woken = new Promise<void>((resolve) => (watcher.wake = resolve));
        yield await this.use(({ records }) => records.get(id));
        await woken;
      }
    } finally {
      clearInterval(timer);
      this.watchers.delete(watcher);
      signal.removeEventListener('abort', wake);
    }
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
        for (const { id, wake } of this.watchers) if (error === null && id === message.string()) wake();
      },
    });
    return {
      records: await RunRecords.open(streams, retentionMs(settings)),
      queue: await RunQueue.open(streams, settings.LULL_MAX_QUEUED_RUNS),
      log: await RunLog.open(streams, retentionMs(settings)),
      blobs: await BlobStore.open(streams, 'LULL_RUN_DATA'),
      events: await ScheduleEvents.open(streams, retentionMs(settings)),
    };
  }
}

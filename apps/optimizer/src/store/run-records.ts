import { isApiError, type Streams } from '@lull/service-kit/nats';
import { JetStreamApiCodes } from '@nats-io/jetstream';
import { Kvm, type KV } from '@nats-io/kv';
import { nanos } from '@nats-io/transport-node';
import { checkIntakeFits, INTAKE_FILL } from './run-data';
import { decodeRecord, encodeRecord, type RunRecord } from './run-record';

const BUCKET = 'LULL_RUNS';

/** Says which run has just changed, so that watchers need not wait for their next look. */
export const CHANGED_SUBJECT = 'lull.internal.changed';

/** The state of every run, by id. Each write is a compare-and-swap, so any number of optimizers may share it. */
export class RunRecords {
  private constructor(
    private readonly streams: Streams,
    private readonly bucket: KV,
  ) {}

  static async open(streams: Streams, retentionMs: number): Promise<RunRecords> {
    const buckets = new Kvm(streams.manager.jetstream());
    // A direct read may be answered by a replica that lags.
    const options = { allow_direct: false };
    await streams.ensure(
      `KV_${BUCKET}`,
      ({ num_replicas: replicas, max_bytes }) => buckets.create(BUCKET, { ...options, replicas, max_bytes }),
      // Two versions, for `readHidden`.
      { max_age: nanos(retentionMs), max_msgs_per_subject: 2 },
    );
    return new RunRecords(streams, await buckets.open(BUCKET, options));
  }

  async get(id: string): Promise<RunRecord | undefined> {
    return (await this.read(id))?.record;
  }

  /** Gives the record that stands afterwards, which is another caller's if that came first. */
  async create(record: RunRecord): Promise<RunRecord> {
    const { heldBytes, maxBytes } = await this.streams.fillOf(`KV_${BUCKET}`);
    checkIntakeFits({ limitBytes: INTAKE_FILL * maxBytes, takenBytes: heldBytes, callerBytes: 0 });
    for (;;) {
      if (await this.write(record.id, () => this.bucket.create(record.id, encodeRecord(record))))
        return record;
      const first = await this.get(record.id);
      if (first !== undefined) return first;
    }
  }

  /** Gives the record that stands afterwards. `change` may run again, and returns its argument to write nothing. */
  async update(id: string, change: (record: RunRecord) => RunRecord): Promise<RunRecord | undefined> {
    for (;;) {
      const found = await this.read(id);
      if (found === undefined) return undefined;
      const next = change(found.record);
      if (next === found.record) return next;
      if (
        await this.write(id, () => this.bucket.put(id, encodeRecord(next), { previousSeq: found.revision }))
      )
        return next;
    }
  }

  private async read(id: string): Promise<{ record: RunRecord; revision: number } | undefined> {
    const entry = await this.bucket.get(id);
    if (entry === null) return this.readHidden(id);
    return entry.operation === 'PUT'
      ? { record: decodeRecord(entry.string()), revision: entry.revision }
      : undefined;
  }

  /**
   * In a full account, nats-server 2.9 stores a write and then removes it. The version before is still there, if two
   * are kept, but the server takes the key for absent until it is written again.
   */
  private async readHidden(id: string): Promise<{ record: RunRecord; revision: 0 } | undefined> {
    const first = { seq: 1, next_by_subj: `$KV.${BUCKET}.${id}` };
    const message = await this.streams.manager.streams.getMessage(`KV_${BUCKET}`, first);
    return message?.data.length ? { record: decodeRecord(message.string()), revision: 0 } : undefined;
  }

  /** False if another writer came first. */
  private async write(id: string, swap: () => Promise<unknown>): Promise<boolean> {
    try {
      await swap();
    } catch (error) {
      const { StreamWrongLastSequence, StreamWrongLastSequenceUnknown } = JetStreamApiCodes;
      if (isApiError(error, StreamWrongLastSequence, StreamWrongLastSequenceUnknown)) return false;
      throw error;
    }
    this.streams.connection.publish(CHANGED_SUBJECT, id);
    return true;
  }
}

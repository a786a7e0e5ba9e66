import { DAY_MS } from '@lull/foundation';
import type { StoredMsg } from '@nats-io/jetstream';
import { Objm, type ObjectInfo, type ObjectStore } from '@nats-io/obj';
import { nanos } from '@nats-io/transport-node';
import { createHash } from 'node:crypto';
import type { Settings } from './settings';
import { isFull, type Streams } from './streams';

/** How long a run is kept after its last change, and an event after it was published. */
export const retentionMs = (settings: Settings): number => settings.LULL_RETENTION_DAYS * DAY_MS;

/** Blobs are kept this much longer, so that they outlive the runs that name them. */
const SPARE_MS = 3 * DAY_MS;

/** A blob that is older than this when it is used is written again, which restarts its time. */
const RENEW_AFTER_MS = DAY_MS;

/** With the subject of each chunk, and the message that describes the blob. */
const storedSizeOf = ({ length }: Uint8Array): number => Math.ceil(length * 1.001) + 600;

/** Bytes of any size in a JetStream object store. A name always stands for the same content. */
export class BlobStore {
  private constructor(
    private readonly objects: ObjectStore,
    private readonly streams: Streams,
    private readonly bucket: string,
    private readonly now: () => number,
  ) {}

  /** Makes the bucket if need be, and applies the retention of the settings. */
  static async open(
    streams: Streams,
    bucket: 'LULL_RUN_DATA' | 'LULL_DATASETS',
    now = Date.now,
  ): Promise<BlobStore> {
    const buckets = new Objm(streams.manager.jetstream());
    await streams.ensure(
      `OBJ_${bucket}`,
      ({ num_replicas: replicas, max_bytes }) => buckets.create(bucket, { replicas, max_bytes }),
      { max_age: nanos(retentionMs(streams.settings) + SPARE_MS) },
    );
    return new BlobStore(await buckets.open(bucket, false), streams, bucket, now);
  }

  /** Afterwards the blob is there for at least the retention and two days. */
  async put(name: string, bytes: Uint8Array): Promise<void> {
    const info = await this.objects.info(name);
    if (info !== null && !info.deleted && this.now() - Date.parse(info.mtime) < RENEW_AFTER_MS) return;
    await this.streams.checkRoom(storedSizeOf(bytes));
    await this.objects.putBlob({ name }, bytes);
  }

  async get(name: string): Promise<Uint8Array | undefined> {
    const info = await this.objects.info(name);
    if (info === null || info.deleted) return undefined;
    const chunks: Uint8Array[] = [];
    for await (const { data } of this.chunksOf(info)) chunks.push(data);
    const bytes = Buffer.concat(chunks);
    if (info.digest.startsWith(`SHA-256=${createHash('sha256').update(bytes).digest('base64url')}`))
      return bytes;
    if ((await this.objects.info(name))?.nuid !== info.nuid) return this.get(name);
    throw new Error(`${name} is damaged in the store`);
  }

  /** `get`, and a fresh lease as after `put` if there is room for one. */
  async getAndRenew(name: string): Promise<Uint8Array | undefined> {
    const bytes = await this.get(name);
    try {
      if (bytes !== undefined) await this.put(name, bytes);
    } catch (error) {
      if (!isFull(error)) throw error;
    }
    return bytes;
  }

  /** Message by message. The library would write a marker, for which a full store has no room, and then purge. */
  async delete(name: string): Promise<void> {
    const info = await this.objects.info(name);
    if (info === null) return;
    const remove = (seq: number) =>
      this.streams.manager.streams.deleteMessage(`OBJ_${this.bucket}`, seq, false);
    for await (const { seq } of this.chunksOf(info)) await remove(seq);
    await remove(info.revision);
  }

  /**
   * Asks the stream's leader for each. The library reads through a consumer, which a cluster may place on a server
   * that has just died, and on which it waits for ever if the blob is renewed meanwhile.
   */
  private async *chunksOf({ nuid, chunks }: ObjectInfo): AsyncGenerator<StoredMsg> {
    const next = { seq: 1, next_by_subj: `$O.${this.bucket}.C.${nuid}` };
    for (let count = 0; count < chunks; count++) {
      const message = await this.streams.manager.streams.getMessage(`OBJ_${this.bucket}`, next);
      if (message === null) return;
      yield message;
      next.seq = message.seq + 1;
    }
  }
}

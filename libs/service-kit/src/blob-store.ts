import { DAY_MS, sumOf } from '@lull/foundation';
import type { StoredMsg } from '@nats-io/jetstream';
import { Objm, type ObjectInfo, type ObjectStore } from '@nats-io/obj';
import { nanos, nuid } from '@nats-io/transport-node';
import { createHash } from 'node:crypto';
import { BlobLedger, entryOf, storedSizeOf, type BlobEntry } from './blob-ledger';
import { chunksOf } from './protocol';
import type { Settings } from './settings';
import { fits, type Usage } from './store-shares';
import { isFull, type Streams } from './streams';

/** How long a run is kept after its last change, and an event after it was published. */
export const retentionMs = (settings: Settings): number => settings.LULL_RETENTION_DAYS * DAY_MS;

/** Blobs are kept this much longer, so that they outlive the runs that name them. */
const SPARE_MS = 3 * DAY_MS;

/** A blob that is older than this when it is used is written again, which restarts its time. */
const RENEW_AFTER_MS = DAY_MS;

const CHUNK_BYTES = 128 * 1024;

const paddedBase64Url = (bytes: Buffer): string =>
  bytes.toString('base64').replaceAll('+', '-').replaceAll('/', '_');

const digestOf = (bytes: Uint8Array): string =>
  `SHA-256=${paddedBase64Url(createHash('sha256').update(bytes).digest())}`;

type Bucket = 'LULL_RUN_DATA' | 'LULL_DATASETS';

interface PutOptions {
  /** The caller that the blob counts against. */
  owner?: string;
  /** Asked before a new blob is written, and may refuse it by throwing. */
  admit?: (storedBytes: number) => Promise<void>;
  /** A blob that is there, and younger than this, is left as it is. */
  freshMs?: number;
}

/** Where a blob's chunks are. */
type Place = Pick<ObjectInfo, 'nuid' | 'chunks'>;

/**
 * Bytes of any size in a JetStream object store. A name always stands for the same content.
 *
 * The format is the library's, but chunks are handled one by one. The library reads through a consumer, which a cluster
 * may place on a server that has just died. It deletes with a marker, for which a full store has no room. And it purges
 * what is replaced or half written, which early 2.9 servers go on counting against their limits until they restart.
 */
export class BlobStore {
  private readonly ledger: BlobLedger;

  private constructor(
    private readonly objects: ObjectStore,
    private readonly streams: Streams,
    private readonly bucket: Bucket,
    private readonly now: () => number,
  ) {
    this.ledger = new BlobLedger(streams.manager, bucket);
  }

  /** Makes the bucket if need be, and applies the retention of the settings. */
  static async open(streams: Streams, bucket: Bucket, now = Date.now): Promise<BlobStore> {
    const buckets = new Objm(streams.manager.jetstream());
    await streams.ensure(
      `OBJ_${bucket}`,
      ({ num_replicas: replicas, max_bytes }) => buckets.create(bucket, { replicas, max_bytes }),
      { max_age: nanos(retentionMs(streams.settings) + SPARE_MS) },
    );
    return new BlobStore(await buckets.open(bucket, false), streams, bucket, now);
  }

  /** Afterwards the blob is there for at least the retention and two days. */
  async put(name: string, bytes: Uint8Array, options: PutOptions = {}): Promise<void> {
    const info = await this.objects.info(name);
    const present = info === null || info.deleted ? undefined : entryOf(info);
    const { owner = present?.owner, admit, freshMs = RENEW_AFTER_MS } = options;
    if (present !== undefined && this.now() - present.writtenMs < freshMs) return;
    if (present === undefined) await admit?.(storedSizeOf(bytes.length));
    await this.streams.checkRoom(storedSizeOf(bytes.length));
    await this.write(name, bytes, owner);
    // What cannot be removed now expires.
    if (info !== null) await this.remove(info).catch(() => undefined);
  }

  async get(name: string): Promise<Uint8Array | undefined> {
    const info = await this.objects.info(name);
    if (info === null || info.deleted) return undefined;
    const chunks: Uint8Array[] = [];
    for await (const { data } of this.read(info)) chunks.push(data);
    const bytes = Buffer.concat(chunks);
    if (info.digest === digestOf(bytes)) return bytes;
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

  async delete(name: string): Promise<void> {
    const info = await this.objects.info(name);
    if (info !== null) await this.remove(info);
  }

  async describe(name: string): Promise<BlobEntry | undefined> {
    const info = await this.objects.info(name);
    return info === null || info.deleted ? undefined : entryOf(info);
  }

  list(): Promise<BlobEntry[]> {
    return this.ledger.list();
  }

  /**
   * How full the bucket would be if `owner` added some bytes, of the fraction `fill` that callers may use. While
   * the owner could hold all that is there, it is taken to, which saves a listing.
   */
  async usageWith(owner: string, addedBytes: number, fill: number): Promise<Usage> {
    const { heldBytes, maxBytes } = await this.streams.fillOf(`OBJ_${this.bucket}`);
    const takenBytes = heldBytes + addedBytes;
    const usage = { limitBytes: fill * maxBytes, takenBytes, callerBytes: owner === '' ? 0 : takenBytes };
    if (owner === '' || fits(usage)) return usage;
    const owned = (await this.list()).filter((blob) => blob.owner === owner);
    return { ...usage, callerBytes: addedBytes + sumOf(owned, ({ storedBytes }) => storedBytes) };
  }

  private async write(name: string, bytes: Uint8Array, owner?: string): Promise<void> {
    const { bucket } = this;
    const client = this.streams.manager.jetstream();
    const chunks = [
      ...chunksOf(bytes, Math.min(CHUNK_BYTES, this.streams.connection.info?.max_payload ?? Infinity)),
    ];
    const place = { nuid: nuid.next(), chunks: chunks.length };
    const info = { bucket, name, ...place, size: bytes.length, digest: digestOf(bytes), deleted: false };
    let isInDoubt = false;
    try {
      for (const chunk of chunks) await client.publish(`$O.${bucket}.C.${place.nuid}`, chunk);
      isInDoubt = true;
      const mtime = new Date(this.now()).toISOString();
      const metadata = owner === undefined ? undefined : { owner };
      await client.publish(
        `$O.${bucket}.M.${paddedBase64Url(Buffer.from(name))}`,
        JSON.stringify({ ...info, mtime, metadata }),
      );
    } catch (error) {
      if (!isInDoubt || isFull(error)) await this.remove(place).catch(() => undefined);
      throw error;
    }
  }

  private async remove(blob: Place & { revision?: number }): Promise<void> {
    const remove = (seq: number) =>
      this.streams.manager.streams.deleteMessage(`OBJ_${this.bucket}`, seq, false);
    if (blob.revision !== undefined) await remove(blob.revision);
    for await (const { seq } of this.read(blob)) await remove(seq);
  }

  private async *read({ nuid, chunks }: Place): AsyncGenerator<StoredMsg> {
    const next = { seq: 1, next_by_subj: `$O.${this.bucket}.C.${nuid}` };
    for (let count = 0; count < chunks; count++) {
      const message = await this.streams.manager.streams.getMessage(`OBJ_${this.bucket}`, next);
      if (message === null) return;
      yield message;
      next.seq = message.seq + 1;
    }
  }
}

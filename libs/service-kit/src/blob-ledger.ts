import type { JetStreamManager } from '@nats-io/jetstream';
import type { ObjectInfo } from '@nats-io/obj';

/** What is known of a blob without reading it. */
export interface BlobEntry {
  name: string;
  /** The caller that it counts against; empty for the shared token. Absent for a blob that counts against nobody. */
  owner?: string;
  storedBytes: number;
  writtenMs: number;
}

/** With the subject of each chunk, and the message that describes the blob. */
export const storedSizeOf = (length: number): number => Math.ceil(length * 1.001) + 600;

export const entryOf = ({ name, metadata, size, mtime }: ObjectInfo): BlobEntry => ({
  name,
  owner: metadata?.owner,
  storedBytes: storedSizeOf(size),
  writtenMs: Date.parse(mtime),
});

/** Lists a bucket's blobs, whoever wrote them. Each description is read once, so only the first listing is slow. */
export class BlobLedger {
  /** By the subject of the description. */
  private readonly known = new Map<string, { seq: number; entry?: BlobEntry }>();
  private nextSeq = 1;

  constructor(
    private readonly manager: JetStreamManager,
    private readonly bucket: string,
  ) {}

  async list(): Promise<BlobEntry[]> {
    const { streams } = this.manager;
    const [stream, descriptions] = [`OBJ_${this.bucket}`, `$O.${this.bucket}.M.>`];
    for (;;) {
      const next = { seq: this.nextSeq, next_by_subj: descriptions };
      const message = await streams.getMessage(stream, next);
      if (message === null) break;
      // Another listing may have got further meanwhile.
      if (message.seq < this.nextSeq) continue;
      const info = message.json<ObjectInfo>();
      this.known.set(message.subject, { seq: message.seq, entry: info.deleted ? undefined : entryOf(info) });
      this.nextSeq = message.seq + 1;
    }
    const { subjects = {}, last_seq } = (await streams.info(stream, { subjects_filter: descriptions })).state;
    for (const [subject, { seq }] of this.known)
      if (seq <= last_seq && !(subject in subjects)) this.known.delete(subject);
    return [...this.known.values()].flatMap(({ entry }) => entry ?? []);
  }
}

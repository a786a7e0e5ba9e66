import { DAY_MS, groupBy, sumOf } from '@lull/foundation';
import {
  BlobStore,
  checkFits,
  fits,
  isFull,
  type BlobEntry,
  type Streams,
  type Usage,
} from '@lull/service-kit/nats';

/** Uploads may fill this much of the stream. The rest is for marks of use, and for the copy that renews a dataset. */
const FILL = 0.9;

/** Each dataset that has been read has an empty blob with this ending, written at its last use. */
const MARK = '.used';

/** A dataset that is in steady use is marked this many times in `LULL_DATASET_IDLE_SECONDS`. */
const MARKS_PER_IDLE_TIME = 4;

/** Weather datasets in JetStream. When an upload does not fit, those that nobody is using make room. */
export class StoredDatasets {
  private readonly idleMs: number;

  private constructor(
    private readonly blobs: BlobStore,
    private readonly streams: Streams,
    private readonly now: () => number,
  ) {
    this.idleMs = streams.settings.LULL_DATASET_IDLE_SECONDS * 1000;
  }

  static async open(streams: Streams, now = Date.now): Promise<StoredDatasets> {
    return new StoredDatasets(await BlobStore.open(streams, 'LULL_DATASETS', now), streams, now);
  }

  /** The mark comes first, so that a dataset is not deleted just after it was found. */
  async get(id: string): Promise<Uint8Array | undefined> {
    if ((await this.blobs.describe(id)) === undefined) return undefined;
    try {
      await this.blobs.put(id + MARK, new Uint8Array(), { freshMs: this.idleMs / MARKS_PER_IDLE_TIME });
    } catch (error) {
      if (!isFull(error)) throw error;
    }
    return this.blobs.getAndRenew(id);
  }

  /** Rejects with a StoreFullError if too much is in use. */
  put(id: string, bytes: Uint8Array, owner: string): Promise<void> {
    const admit = async (storedBytes: number): Promise<void> => {
      const usageNow = (): Promise<Usage> => this.blobs.usageWith(owner, storedBytes, FILL);
      const usage = await usageNow();
      if (fits(usage)) return;
      await this.makeRoom(owner, usage);
      const cure = `A dataset makes room once no run needs it and it has been unused for ${this.idleMs / 1000} s.`;
      checkFits(await usageNow(), 'weather datasets', cure);
    };
    return this.blobs.put(id, bytes, { owner, admit });
  }

  /** Deletes the datasets that have been unused for longest, or none if all of them would not be enough. */
  private async makeRoom(owner: string, usage: Usage): Promise<void> {
    // A run reads its datasets just before it is queued, so none that was last used before then can be needed.
    const unusedBeforeMs = Math.min(this.now(), await this.streams.oldestMsIn('LULL_QUEUE')) - this.idleMs;
    const left = { ...usage };
    const chosen: BlobEntry[] = [];
    for (const dataset of await this.dispensableFor(owner, unusedBeforeMs)) {
      if (fits(left)) break;
      chosen.push(dataset);
      left.takenBytes -= dataset.storedBytes;
      if (owner !== '' && dataset.owner === owner) left.callerBytes -= dataset.storedBytes;
    }
    if (!fits(left)) return;
    for (const dataset of chosen) {
      if (lastUseMs(dataset, await this.blobs.describe(dataset.name + MARK)) >= unusedBeforeMs) continue;
      await this.blobs.delete(dataset.name);
      await this.blobs.delete(dataset.name + MARK);
    }
  }

  /** A caller displaces its own datasets and those of callers who hold more, so a flood costs the others nothing. */
  private async dispensableFor(owner: string, unusedBeforeMs: number): Promise<BlobEntry[]> {
    const entries = await this.blobs.list();
    const byName = new Map(entries.map((entry) => [entry.name, entry]));
    const usedMs = (dataset: BlobEntry): number => lastUseMs(dataset, byName.get(dataset.name + MARK));
    const byOwner = groupBy(
      entries.filter(({ name }) => !name.endsWith(MARK)),
      (dataset) => dataset.owner ?? '',
    );
    const bytesOf = (datasets: BlobEntry[] = []): number => sumOf(datasets, ({ storedBytes }) => storedBytes);
    const heldBytes = bytesOf(byOwner.get(owner));
    return [...byOwner.values()]
      .filter((datasets) => bytesOf(datasets) >= heldBytes)
      .flat()
      .filter((dataset) => usedMs(dataset) < unusedBeforeMs)
      .sort((a, b) => usedMs(a) - usedMs(b));
  }
}

/** The first releases noted neither owner nor use. They wrote a dataset again if it was used a day or more later. */
const lastUseMs = ({ owner, writtenMs }: BlobEntry, mark?: BlobEntry): number =>
  Math.max(writtenMs + (owner === undefined ? DAY_MS : 0), mark?.writtenMs ?? 0);

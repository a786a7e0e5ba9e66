import type { Dataset, FindDatasetRequest, StreamHoursRequest, StreamHoursResponse } from '@lull/contracts';
import { InputError, LIMITS, sumOf } from '@lull/foundation';
import { outlineOf, type WeatherPort, type WeatherUpload } from '@lull/contracts/ports';
import { checkOutline, isSha256 } from './check-upload';
import { datasetIdOf } from './dataset-id';
import { openDataset, openStored, type OpenDataset } from './open-dataset';
import { packDataset, readDataset } from './pack-dataset';

/** Keeps datasets as bytes. An id is 64 hexadecimal digits. */
export interface DatasetStore {
  /** Stands for the code that reads files. A store outlives that code, and so tells datasets apart by it. */
  readerVersion: string;
  get(id: string): Promise<Uint8Array | undefined>;
  /** @param owner The named caller who uploaded it, or empty. */
  put(id: string, bytes: Uint8Array, owner: string): Promise<void>;
}

/** `packDataset`, or a way to run it elsewhere. */
export type Packer = (upload: WeatherUpload, signal?: AbortSignal) => Promise<Uint8Array>;

const MAX_OPEN_DATASETS = 32;
/** Room for the two largest datasets that a plan can have: about 80 MB. */
const MAX_OPEN_HOURS = 2 * LIMITS.weatherHours;

/** Weather datasets, read in this process and kept in a store; or, without one, in memory as they were read. */
export class DatasetService implements WeatherPort {
  /** The least recently used first. */
  private readonly opened = new Map<string, OpenDataset>();

  constructor(
    private readonly store?: DatasetStore,
    private readonly pack: Packer = packDataset,
  ) {}

  async ingest(upload: WeatherUpload, signal?: AbortSignal): Promise<Dataset> {
    signal?.throwIfAborted();
    const id = datasetIdOf(outlineOf(upload), this.store?.readerVersion);
    if (this.store === undefined) {
      const content = await readDataset(upload);
      signal?.throwIfAborted();
      return this.keepOpen(id, openDataset(content, id)).describe();
    }
    const bytes = await this.pack(upload, signal);
    signal?.throwIfAborted();
    await this.store.put(id, bytes, upload.options.owner ?? '');
    return this.keepOpen(id, openStored(bytes, id)).describe();
  }

  /** The dataset that an upload would make, if it is held already. */
  async find(outline: FindDatasetRequest, signal?: AbortSignal): Promise<Dataset | undefined> {
    checkOutline(outline);
    try {
      return await this.getDataset(datasetIdOf(outline, this.store?.readerVersion), signal);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  async getDataset(datasetId: string, signal?: AbortSignal): Promise<Dataset> {
    return (await this.open(datasetId, signal)).describe();
  }

  async readHours(request: StreamHoursRequest, signal?: AbortSignal): Promise<StreamHoursResponse[]> {
    return [...(await this.open(request.datasetId, signal)).hours(request)];
  }

  /** `readHours` one message at a time, for a reader that need not hold them all. */
  async *streamHours(request: StreamHoursRequest, signal?: AbortSignal): AsyncGenerator<StreamHoursResponse> {
    yield* (await this.open(request.datasetId, signal)).hours(request);
  }

  private async open(id: string, signal?: AbortSignal): Promise<OpenDataset> {
    signal?.throwIfAborted();
    return this.keepOpen(id, this.opened.get(id) ?? (await this.load(id)));
  }

  private async load(id: string): Promise<OpenDataset> {
    const bytes = isSha256(id) ? await this.store?.get(id) : undefined;
    if (bytes !== undefined) return openStored(bytes, id);
    throw new InputError({
      reason: 'DATASET_NOT_FOUND',
      field: 'datasetId',
      problem: `there is no weather dataset "${id.slice(0, 64)}"`,
      cure: 'Ingest its files, and use the id that comes back.',
    });
  }

  private keepOpen(id: string, weather: OpenDataset): OpenDataset {
    this.opened.delete(id);
    this.opened.set(id, weather);
    if (this.store === undefined) return weather;
    for (const oldest of this.opened.keys()) {
      const hours = sumOf([...this.opened.values()], (one) => one.hourCount);
      if (this.opened.size <= MAX_OPEN_DATASETS && hours <= MAX_OPEN_HOURS) break;
      this.opened.delete(oldest);
    }
    return weather;
  }
}

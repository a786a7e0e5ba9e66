import type {
  Dataset,
  FileHeader,
  FindDatasetRequest,
  IngestDatasetRequest,
  StreamHoursRequest,
  StreamHoursResponse,
} from '@lull/contracts';
import { IngestOptions } from '@lull/contracts';
import { WeatherServiceService } from '@lull/contracts/grpc';
import { checkLimit, InputError, sumOf } from '@lull/foundation';
import type { WeatherUpload } from '@lull/contracts/ports';
import { routesOf, type Call, type Route } from './handlers';
import { MIB } from './protocol';
import type { Settings } from './settings';
import { BusyError } from './status';

/** What answers WeatherService: the datasets themselves, or a client of the service that has them. */
export interface WeatherBackend {
  ingest(upload: WeatherUpload, call: Call): Promise<Dataset>;
  find(outline: FindDatasetRequest, call: Call): Promise<Dataset | undefined>;
  getDataset(datasetId: string, call: Call): Promise<Dataset>;
  streamHours(request: StreamHoursRequest, call: Call): AsyncIterable<StreamHoursResponse>;
}

const MAX_PARTS = 1_000_000;

/**
 * WeatherService. An upload is held in memory, so all open ones together get twice the limit of one, and those
 * of a named caller the limit itself.
 */
export function weatherRoutes(backend: WeatherBackend, settings: Settings): Route[] {
  const limitBytes = settings.LULL_MAX_UPLOAD_MIB * MIB;
  const open = new Set<{ bytes: number; caller?: string }>();
  const heldBytes = (by?: string): number =>
    sumOf([...open], ({ bytes, caller }) => (by === undefined || by === caller ? bytes : 0));
  return routesOf(WeatherServiceService, {
    async ingestDataset(parts, call) {
      const own = { bytes: 0, caller: call.callerLabel };
      open.add(own);
      const hold = (bytes: number): void => {
        own.bytes += bytes;
        const cure = 'Give fewer years or columns, or gzip the files.';
        checkLimit(own.bytes, limitBytes, 'bytes of weather', { field: 'chunk', cure });
        if (heldBytes() > 2 * limitBytes || (own.caller && heldBytes(own.caller) > limitBytes))
          throw new BusyError('The server has too many uploads open. Try again later.');
      };
      try {
        return { dataset: await backend.ingest(await collect(parts, hold), call) };
      } finally {
        open.delete(own);
      }
    },
    findDataset: async (outline, call) => ({ dataset: await backend.find(outline, call) }),
    getDataset: async ({ datasetId }, call) => ({
      dataset: await backend.getDataset(named(datasetId), call),
    }),
    streamHours: (request, call) =>
      backend.streamHours({ ...request, datasetId: named(request.datasetId) }, call),
  });
}

function named(datasetId: string): string {
  if (datasetId !== '') return datasetId;
  const cure = 'Give the id that IngestDataset gave.';
  throw new InputError({ reason: 'MISSING_KEY', field: 'datasetId', problem: 'no dataset is named', cure });
}

async function collect(
  parts: AsyncIterable<IngestDatasetRequest>,
  hold: (bytes: number) => void,
): Promise<WeatherUpload> {
  let options: IngestOptions | undefined;
  const files: { header: FileHeader; chunks: Uint8Array[] }[] = [];
  let count = 0;
  for await (const { options: given, file, chunk } of parts) {
    checkLimit(++count, MAX_PARTS, 'parts', { cure: 'Send larger chunks.' });
    if (given !== undefined && count === 1) options = given;
    else if (file !== undefined) files.push({ header: file, chunks: [] });
    else if (chunk !== undefined && files.length > 0) files[files.length - 1].chunks.push(chunk);
    else throw outOfOrder(count);
    hold(chunk?.length ?? (file ? JSON.stringify(file).length : 0));
  }
  return {
    options: options ?? IngestOptions.create(),
    files: files.map(({ header, chunks }) => ({ header, bytes: Buffer.concat(chunks) })),
  };
}

const outOfOrder = (count: number): InputError =>
  new InputError({
    reason: 'BAD_UPLOAD',
    field: 'part',
    problem: `part ${count} of the upload is empty or out of order`,
    cure: 'Send the options first, then for each file its header followed by its chunks.',
  });

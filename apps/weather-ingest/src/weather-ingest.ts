import { distFile } from '@lull/foundation';
import { DatasetService, type DatasetStore, type Packer } from '@lull/weather-service';
import { fromFailure, outlineOf } from '@lull/contracts/ports';
import {
  Gate,
  weatherRoutes,
  type Service,
  type ServiceContext,
  type WeatherBackend,
} from '@lull/service-kit';
import { Broker } from '@lull/service-kit/nats';
import { Piscina } from 'piscina';
import type { PackOutcome } from './entries/weather-worker';
import { readerVersionOf } from './reader-version';
import { StoredDatasets } from './stored-datasets';

const PARSER_HEAP_MIB = 2_048;

/** Parses uploads on a thread, one at a time, and keeps the datasets in JetStream. */
export function weatherIngest(context: ServiceContext): Service {
  const { settings } = context;
  const broker = new Broker(context, (streams) => StoredDatasets.open(streams));
  const parserScript = distFile('weather-worker.js');
  const store: DatasetStore = {
    readerVersion: readerVersionOf(parserScript),
    get: (id) => broker.use((datasets) => datasets.get(id)),
    put: (id, bytes, owner) => broker.use((datasets) => datasets.put(id, bytes, owner)),
  };
  const parser = new Piscina({
    filename: parserScript,
    minThreads: 1,
    maxThreads: 1,
    resourceLimits: { maxOldGenerationSizeMb: PARSER_HEAP_MIB },
  });
  parser.on('error', (error) => context.log.error({ err: error }, 'the parser failed'));
  const pack: Packer = async (upload, signal) => {
    const outcome: PackOutcome = await parser.run(upload, { signal });
    if ('failure' in outcome) throw fromFailure(outcome.failure);
    return outcome.dataset;
  };
  const gate = new Gate(1, settings.LULL_MAX_WAITING_CALLS);

  // A new one for each call, so that its cache hides no use from the store, whose retention counts from the last.
  const weather = (): DatasetService => new DatasetService(store, pack);
  const backend: WeatherBackend = {
    async ingest(upload, { signal, log }) {
      const held = await weather().find(outlineOf(upload), signal);
      if (held !== undefined) return held;
      const dataset = await gate.pass(signal, () => weather().ingest(upload, signal));
      log.info({ datasetId: dataset.id, fileCount: upload.files.length }, 'dataset stored');
      return dataset;
    },
    find: (outline, { signal }) => weather().find(outline, signal),
    getDataset: (datasetId, { signal }) => weather().getDataset(datasetId, signal),
    streamHours(request, { signal, log }) {
      log.info({ datasetId: request.datasetId.slice(0, 64) }, 'streaming hours');
      return weather().streamHours(request, signal);
    },
  };
  return {
    routes: weatherRoutes(backend, settings),
    close: async () => void (await Promise.all([parser.destroy(), broker.close()])),
  };
}

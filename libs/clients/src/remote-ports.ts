import type { Dataset, FindDatasetRequest, IngestDatasetRequest } from '@lull/contracts';
import { FarmPowerServiceService as power, WeatherServiceService as weather } from '@lull/contracts/grpc';
import { isNotUnderstood } from '@lull/contracts/terms';
import type { PowerPort, WeatherPort, WeatherUpload } from '@lull/contracts/ports';
import { chunksOf } from '@lull/service-kit/common';
import { callForAll, callForOne, present, type Exchange } from './exchange';

/** farm-power, as the planner sees it. */
export const remotePower = (exchange: Exchange): PowerPort => ({
  computePower: (request, signal) => callForOne(exchange, power.computePower, [request], signal),
  computeLosses: (request, signal) => callForOne(exchange, power.computeLosses, [request], signal),
  computeSensitivities: (request, signal) =>
    callForOne(exchange, power.computeSensitivities, [request], signal),
  computeYields: (request, signal) => callForOne(exchange, power.computeYields, [request], signal),
});

export interface RemoteWeather extends WeatherPort {
  /** The dataset that an upload would make, if the server holds it and can say so. */
  find(outline: FindDatasetRequest, signal?: AbortSignal): Promise<Dataset | undefined>;
}

/** weather-ingest, as the planner sees it. */
export const remoteWeather = (exchange: Exchange): RemoteWeather => ({
  find: (outline, signal) =>
    callForOne(exchange, weather.findDataset, [outline], signal).then(
      ({ dataset }) => dataset,
      unlessNotUnderstood,
    ),
  ingest: async (upload, signal) =>
    present((await callForOne(exchange, weather.ingestDataset, partsOf(upload), signal)).dataset),
  getDataset: async (datasetId, signal) =>
    present((await callForOne(exchange, weather.getDataset, [{ datasetId }], signal)).dataset),
  readHours: (request, signal) => callForAll(exchange, weather.streamHours, [request], signal),
});

function unlessNotUnderstood(error: unknown): undefined {
  if (isNotUnderstood(error)) return undefined;
  throw error;
}

const partsOf = ({ options, files }: WeatherUpload): IngestDatasetRequest[] => [
  { options },
  ...files.flatMap(({ header, bytes }) => [
    { file: header },
    ...[...chunksOf(bytes)].map((chunk) => ({ chunk })),
  ]),
];

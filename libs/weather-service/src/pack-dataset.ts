import { FileHeader, IngestOptions } from '@lull/contracts';
import type { WeatherUpload } from '@lull/contracts/ports';
import { readForecasts, readWeather, type ForecastArchive, type HourlyWeather } from '@lull/weather';
import { createHash } from 'node:crypto';
import { encodeArchive } from './archives';
import { checkUpload } from './check-upload';
import { encodeDataset } from './stored-format';

/** A dataset as it is stored. */
export interface PackedDataset {
  id: string;
  bytes: Uint8Array;
}

/** Checks an upload and reads it. */
export async function readDataset(
  upload: WeatherUpload,
): Promise<{ id: string; content: HourlyWeather | ForecastArchive }> {
  const { sources, options } = checkUpload(upload);
  const content = await (upload.options.areForecasts ? readForecasts : readWeather)(sources, options);
  return { id: datasetId(upload), content };
}

/** All the slow work of an ingest into a store. Pure, with plain data in and out, so that it can run in a worker thread. */
export async function packDataset(upload: WeatherUpload): Promise<PackedDataset> {
  const { id, content } = await readDataset(upload);
  return { id, bytes: 'issues' in content ? encodeArchive(content) : encodeDataset(content) };
}

/** A hash of the options, and of each file's content and settings. Names and order do not count. */
function datasetId({ options, files }: WeatherUpload): string {
  const fileHashes = files.map(
    ({ header, bytes }) => sha256(FileHeader.encode({ ...header, name: '' }).finish()) + sha256(bytes),
  );
  return sha256([sha256(IngestOptions.encode(options).finish()), ...fileHashes.sort()].join());
}

const sha256 = (data: Uint8Array | string): string => createHash('sha256').update(data).digest('hex');

import { FileHeader, IngestOptions } from '@lull/contracts';
import type { WeatherUpload } from '@lull/contracts/ports';
import { readForecasts, readWeather } from '@lull/weather';
import { createHash } from 'node:crypto';
import { encodeArchive } from './archives';
import { checkUpload } from './check-upload';
import { encodeDataset } from './stored-format';

/** A dataset as it is stored. */
export interface PackedDataset {
  id: string;
  bytes: Uint8Array;
}

/** All the slow work of an ingest. Pure, with plain data in and out, so that it can run in a worker thread. */
export async function packDataset(upload: WeatherUpload): Promise<PackedDataset> {
  const { sources, options } = checkUpload(upload);
  const bytes = upload.options.areForecasts
    ? encodeArchive(await readForecasts(sources, options))
    : encodeDataset(await readWeather(sources, options));
  return { bytes, id: datasetId(upload) };
}

/** A hash of the options, and of each file's content and settings. Names and order do not count. */
function datasetId({ options, files }: WeatherUpload): string {
  const fileHashes = files.map(
    ({ header, bytes }) => sha256(FileHeader.encode({ ...header, name: '' }).finish()) + sha256(bytes),
  );
  return sha256([sha256(IngestOptions.encode(options).finish()), ...fileHashes.sort()].join());
}

const sha256 = (data: Uint8Array | string): string => createHash('sha256').update(data).digest('hex');

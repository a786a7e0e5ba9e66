import type { WeatherUpload } from '@lull/contracts/ports';
import { readForecasts, readWeather, type ForecastArchive, type HourlyWeather } from '@lull/weather';
import { encodeArchive } from './archives';
import { checkUpload } from './check-upload';
import { encodeDataset } from './stored-format';

/** Checks an upload and reads it. */
export async function readDataset(upload: WeatherUpload): Promise<HourlyWeather | ForecastArchive> {
  const { sources, options } = checkUpload(upload);
  return (upload.options.areForecasts ? readForecasts : readWeather)(sources, options);
}

/** Reads an upload into the bytes that a store keeps. It takes and gives plain data, so that it can run in a worker thread. */
export async function packDataset(upload: WeatherUpload): Promise<Uint8Array> {
  const content = await readDataset(upload);
  return 'issues' in content ? encodeArchive(content) : encodeDataset(content);
}

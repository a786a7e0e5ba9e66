import type { Failure } from '@lull/contracts';
import { packDataset } from '@lull/weather-service';
import { toFailure, type WeatherUpload } from '@lull/contracts/ports';

export type PackOutcome = { dataset: Uint8Array } | { failure: Failure };

/** Parses an upload, on a thread of its own. */
export default async function pack(upload: WeatherUpload): Promise<PackOutcome> {
  try {
    return { dataset: await packDataset(upload) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

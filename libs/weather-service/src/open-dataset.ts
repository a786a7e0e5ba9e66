import type { Dataset, StreamHoursRequest, StreamHoursResponse } from '@lull/contracts';
import { sumOf } from '@lull/foundation';
import type { ForecastArchive, HourlyWeather } from '@lull/weather';
import { archiveMessages, decodeArchive, describeArchive, isStoredArchive } from './archives';
import { describeDataset, hourMessages } from './messages';
import { decodeDataset } from './stored-format';

/** A dataset in memory: one series or ensemble, or an archive of forecasts. */
export interface OpenDataset {
  /** Over all members. */
  hourCount: number;
  describe(): Dataset;
  hours(request: StreamHoursRequest): Generator<StreamHoursResponse>;
}

const hoursIn = ({ hourCount, members }: HourlyWeather): number => hourCount * members.length;

/** Opens a dataset's stored bytes. */
export const openStored = (bytes: Uint8Array, id: string): OpenDataset =>
  openDataset(isStoredArchive(bytes) ? decodeArchive(bytes, id) : decodeDataset(bytes, id), id);

export function openDataset(content: HourlyWeather | ForecastArchive, id: string): OpenDataset {
  let description: Dataset | undefined;
  if ('issues' in content) {
    return {
      hourCount: sumOf(content.issues, ({ weather }) => hoursIn(weather)),
      describe: () => (description ??= describeArchive(id, content)),
      hours: (request) => archiveMessages(content, request),
    };
  }
  return {
    hourCount: hoursIn(content),
    describe: () => (description ??= describeDataset(id, content)),
    hours: (request) => hourMessages(content, request),
  };
}

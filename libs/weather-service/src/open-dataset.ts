import type { Dataset, StreamHoursRequest, StreamHoursResponse } from '@lull/contracts';
import { sumOf } from '@lull/foundation';
import type { HourlyWeather } from '@lull/weather';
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

export function openDataset(bytes: Uint8Array, id: string): OpenDataset {
  if (isStoredArchive(bytes)) {
    const archive = decodeArchive(bytes, id);
    return {
      hourCount: sumOf(archive.issues, ({ weather }) => hoursIn(weather)),
      describe: () => describeArchive(id, archive),
      hours: (request) => archiveMessages(archive, request),
    };
  }
  const weather = decodeDataset(bytes, id);
  return {
    hourCount: hoursIn(weather),
    describe: () => describeDataset(id, weather),
    hours: (request) => hourMessages(weather, request),
  };
}

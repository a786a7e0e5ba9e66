import { HOUR_MS, MINUTE_MS, type WrittenTime } from '@lull/foundation';
import { offsetName } from '@lull/tables';

/** A time in the spelling that the Plan message takes, with no more parts than were written. */
export function isoText({ wallMs, offsetMs, dateOnly }: WrittenTime): string {
  const iso = new Date(wallMs).toISOString();
  if (dateOnly) return iso.slice(0, 10);
  const time = iso.slice(0, wallMs % MINUTE_MS === 0 ? 16 : 19);
  if (offsetMs === undefined) return time;
  return time + (offsetMs === 0 ? 'Z' : offsetName(offsetMs / HOUR_MS));
}

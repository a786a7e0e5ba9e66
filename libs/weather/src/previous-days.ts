import { DAY_MS, remember, type TimeZone } from '@lull/foundation';
import { pick } from '@lull/tables';
import type { Context, Track } from './source';

/**
 * Turns one file's previous-day tracks into an issue for each midnight. Its first day is made of the values that were
 * a day old, its second of those two days old, and so on: so each is from a run that began before that midnight. The
 * file's current values are from later runs, and are left out.
 */
export function withPreviousDaysAsIssues(tracks: Track[], context: Context): Track[] {
  const previous = tracks.filter((track) => track.previousDay !== undefined);
  if (previous.length === 0) return tracks;
  context.describe(tracks[0].file, {
    notes: ['previous-day fields as one issue for each midnight'],
    unusedColumns: tracks.flatMap((track) => (track.previousDay === undefined ? (track.column ?? []) : [])),
  });
  return previous.flatMap(({ previousDay = 1, timesMs, values, ...facts }) => {
    const rowsByIssue = new Map<number, number[]>();
    timesMs.forEach((timeMs, row) => {
      for (const issuedMs of midnightsInDayAfter(timeMs - previousDay * DAY_MS, context.timeZone))
        remember(rowsByIssue, issuedMs, () => []).push(row);
    });
    return [...rowsByIssue].map(([issuedMs, rows]) => ({
      ...facts,
      issuedMs,
      timesMs: pick(timesMs, rows),
      values: pick(values, rows),
    }));
  });
}

/** The midnights in the 24 hours after an instant: one, unless the clocks change. */
function midnightsInDayAfter(instantMs: number, zone: TimeZone): number[] {
  const day = Math.floor(zone.wallMs(instantMs) / DAY_MS);
  return [day + 1, day + 2]
    .map((next) => zone.instantMs(next * DAY_MS))
    .filter((ms) => ms <= instantMs + DAY_MS);
}

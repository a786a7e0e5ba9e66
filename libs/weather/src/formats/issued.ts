import { InputError, parseIsoTime, toInstantMs } from '@lull/foundation';
import type { Context, Track, WeatherSource } from '../source';
import { checkTime } from './checks';
import { asObject, type JsonObject } from './json-values';

/** Dates a forecast by the key `issued`, which `lull weather fetch` adds, or else by MET Norway's `updated_at`. */
export function withJsonIssueTime(
  tracks: Track[],
  answer: JsonObject,
  source: WeatherSource,
  context: Context,
): Track[] {
  const updated =
    source.issuedMs === undefined ? asObject(asObject(answer.properties).meta).updated_at : undefined;
  const text = answer.issued ?? updated;
  if (!context.areForecasts || text === undefined) return tracks;
  const written = typeof text === 'string' ? parseIsoTime(text) : undefined;
  if (written === undefined) {
    throw new InputError({
      reason: 'BAD_TIME',
      file: source.name,
      field: answer.issued === undefined ? 'updated_at' : 'issued',
      problem: 'this is not a time',
      cure: 'Write it like 2019-03-01T06:00Z.',
    });
  }
  const issuedMs = toInstantMs(written, context.timeZone);
  checkTime(issuedMs, source.name);
  return tracks.map((track) => ({ ...track, issuedMs }));
}

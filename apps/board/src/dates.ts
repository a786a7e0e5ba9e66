// Wall times in words, for the server and the page.
import { dateWriter, shortDay } from '@lull/report/wording';
import type { Span } from './protocol';

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

export const dayOf = (ms: number): number => Math.floor(ms / DAY_MS) * DAY_MS;

export { shortDay };
/** `Tuesday 8 June 2027`. */
export const longDay = dateWriter({ dateStyle: 'full' });
/** `June 2027`. */
export const monthOf = dateWriter({ month: 'long', year: 'numeric' });
/** `2027-06-08T06:00`, as a form's field takes it. */
export const isoMinute = (ms: number): string => new Date(ms).toISOString().slice(0, 16);
/** `2027-06-08`. */
export const isoDay = (ms: number): string => isoMinute(ms).slice(0, 10);
/** `06:00`. */
export const clock = (ms: number): string => isoMinute(ms).slice(11);
/** `Tue 8 Jun 06:00`. */
export const dayAndClock = (ms: number): string => `${shortDay(ms)} ${clock(ms)}`;
/** `08:00–17:00`. */
export const hoursOf = ({ startMs, endMs }: Span): string => `${clock(startMs)}–${clock(endMs)}`;

/** `Tue 8 Jun 08:00–17:00`, or its first and last day. */
export const spanText = (span: Span): string =>
  dayOf(span.startMs) === dayOf(span.endMs - 1)
    ? `${shortDay(span.startMs)} ${hoursOf(span)}`
    : `${shortDay(span.startMs)} – ${shortDay(span.endMs - 1)}`;

/** The wall time of a local date, with or without a time of day. */
export const wallMsOf = (text: string): number =>
  Date.parse(text.length > 10 ? `${text.slice(0, 10)}T${text.slice(11, 16)}Z` : text);

/** `on Tue 8 Jun`, `on Tue 8 Jun 10:00–14:00`, or `from Tue 8 Jun 10:00 to Thu 10 Jun`. */
export function periodText(span: Span): string {
  const [firstMs, lastMs] = [dayOf(span.startMs), dayOf(span.endMs - 1)];
  const [isFromMidnight, isToMidnight] = [span.startMs === firstMs, span.endMs === lastMs + DAY_MS];
  if (firstMs === lastMs && isToMidnight)
    return `on ${shortDay(firstMs)}${isFromMidnight ? '' : ` from ${clock(span.startMs)}`}`;
  if (firstMs === lastMs) return `on ${spanText(span)}`;
  const from = isFromMidnight ? shortDay(firstMs) : dayAndClock(span.startMs);
  return `from ${from} to ${isToMidnight ? shortDay(lastMs) : dayAndClock(span.endMs)}`;
}

import type { Shift as ShiftMessage } from '@lull/contracts';
import { DAY_MS, parseIsoTime, toInstantMs, type TimeZone, type WrittenTime } from '@lull/foundation';
import { wholeShiftOf, type Calendar, type Job, type Shift, type Span } from '@lull/scheduling';

/** A date or time of a plan that has been checked. */
function written(text: string): WrittenTime {
  const time = parseIsoTime(text);
  if (time === undefined) throw new Error(`"${text}" was not checked as a time.`);
  return time;
}

/** A date alone gives its midnight. */
export const instantMs = (text: string, zone: TimeZone): number => toInstantMs(written(text), zone);

/** A date alone gives its last millisecond. */
export function lastInstantMs(text: string, zone: TimeZone): number {
  const time = written(text);
  return time.dateOnly ? zone.instantMs(time.wallMs + DAY_MS) - 1 : toInstantMs(time, zone);
}

/** A date alone gives the midnight after it. */
export const endInstantMs = (text: string, zone: TimeZone): number =>
  lastInstantMs(text, zone) + Number(written(text).dateOnly);

/** The zone's date at an instant, in days since 1970. */
export const dayNumberOf = (ms: number, zone: TimeZone): number => Math.floor(zone.wallMs(ms) / DAY_MS);

/** The index of a date's day. It may lie outside the calendar. */
export const dayOfDate = ({ days }: Calendar, date: string): number =>
  Math.round((Date.parse(date.slice(0, 10)) - Date.parse(days[0].date)) / DAY_MS);

/** A date alone gives the last millisecond of its day, or of its shift if that runs on past midnight. */
export function lastWorkingInstantMs(text: string, calendar: Calendar): number {
  const lastHour = written(text).dateOnly
    ? calendar.days[dayOfDate(calendar, text)]?.shift.at(-1)
    : undefined;
  const shiftEndMs = lastHour === undefined ? -Infinity : calendar.instantMs(lastHour + 1);
  return Math.max(lastInstantMs(text, calendar.zone), shiftEndMs - 1);
}

/** The hours that some time touches, not cut to the calendar. */
export const spanOf = ({ from, until }: { from: string; until: string }, calendar: Calendar): Span => ({
  start: calendar.hourAt(instantMs(from, calendar.zone)),
  end: calendar.hourFrom(instantMs(until, calendar.zone)),
});

/** The hour at which a job is said to start, with any fraction. A date alone gives the start of its shift. */
export function startHourOf(text: string, calendar: Calendar, job: Pick<Job, 'shifts'> = {}): number {
  const day = written(text).dateOnly ? calendar.days.findIndex(({ date }) => date === text) : -1;
  const firstHour = day < 0 ? undefined : wholeShiftOf(calendar, job, day).at(0);
  return firstHour ?? calendar.exactHour(instantMs(text, calendar.zone));
}

/** `09:00` gives 9. Undefined for anything but a whole hour from 00:00 to 24:00. */
export function clockHour(text: string): number | undefined {
  const hour = Number(/^(\d\d?):00(:00)?$/.exec(text)?.[1]);
  return hour <= 24 ? hour : undefined;
}

/** A checked shift in the solvers' terms. */
export function shiftOf(shift: ShiftMessage | undefined): Shift {
  const [startHour, endHour] = [shift?.start, shift?.end].map((text) => (clockHour(text ?? '') ?? 0) % 24);
  return shift?.includesSailing ? { startHour, endHour, includesSailing: true } : { startHour, endHour };
}

/** In the order of `Date.getDay`. */
export const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];

import type { Plan } from '@lull/contracts';
import {
  DAY_MS,
  InputError,
  orRefusal,
  TimeZone,
  toInstantMs,
  type Place,
  type WrittenTime,
} from '@lull/foundation';
import { parseTime } from '@lull/tables';
import { refuse } from './input/refuse';
import { isoText } from './input/iso-text';

/** Gives a start as the planner takes it. `stated` is the zone that the schedule names for its times. */
export function startWriter({ timeZone, crew }: Plan): (written: WrittenTime, stated?: TimeZone) => string {
  const zone = TimeZone.named(timeZone);
  const { start = '00:00', end = '00:00' } = crew?.shift ?? {};
  const worksAtMidnight = /^(00|24):00/.test(start) || (end <= start && !end.startsWith('00:00'));
  return (written, stated) => {
    const instantMs = toInstantMs(written, stated ?? zone);
    // Databases and spreadsheets write a date as its midnight. Where no shift works then, it can mean nothing else.
    const isDate =
      !worksAtMidnight &&
      written.offsetMs === undefined &&
      written.wallMs % DAY_MS === 0 &&
      instantMs === toInstantMs(written, zone);
    if (isDate) return isoText({ ...written, dateOnly: true });
    return isoText(stated ? { ...written, offsetMs: written.wallMs - instantMs } : written);
  };
}

/** A start with the time of day that is given beside it, as `11:00`, `1100`, `11` or a whole time. */
export function withClock(start: WrittenTime, clock: string, at: Place): WrittenTime {
  if (clock === '') return start;
  const date = isoText({ ...start, dateOnly: true });
  const spelt = clock.replace(
    /^(\d\d?)(\d\d)?$/,
    (_, hours: string, minutes = '00') => `${hours}:${minutes}`,
  );
  const [timed] = [
    parseTime(`${date} ${spelt}`, 'day-first'),
    parseTime(clock, 'day-first'),
    parseTime(clock, 'month-first'),
  ].filter((time) => time !== undefined && Math.abs(time.wallMs - start.wallMs) <= DAY_MS);
  if (timed === undefined)
    refuse(
      at,
      'BAD_TIME',
      `"${clock.slice(0, 60)}" is no time of day on ${date}`,
      'Write it like 11:00, or rename the column.',
    );
  if (start.wallMs % DAY_MS !== 0 && timed.wallMs !== start.wallMs)
    refuse(
      at,
      'BAD_TIME',
      `"${clock}" differs from the start, ${isoText(start)}`,
      'Give the time of day once.',
    );
  return { ...timed, offsetMs: timed.offsetMs ?? start.offsetMs };
}

/** The zone that a cell names. */
export function zoneNamed(name: string, at: Place): TimeZone {
  const spelt = name.replace(
    /^(?:UTC|GMT) ?([+-])(\d\d?)$/i,
    (_, sign, hours) => `${sign}${hours.padStart(2, '0')}:00`,
  );
  const zone = orRefusal(() => TimeZone.named(spelt));
  if (zone instanceof TimeZone) return zone;
  throw new InputError(zone.problems.map((one) => ({ ...one, ...at })));
}

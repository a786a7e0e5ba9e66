import { FixedOffsetZone, IANAZone, type Zone } from 'luxon';
import { InputError } from './errors';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;

/**
 * Converts between instants (milliseconds since 1970, UTC) and wall times (what the zone's clocks show,
 * counted in the same way, so that `Date`'s UTC methods take them apart).
 */
export class TimeZone {
  /** A zone that is asked for again and again keeps the offsets that it has looked up. */
  private static lastNamed?: TimeZone;
  /** The offset at each UTC midnight: asking the zone database costs microseconds, and files are long. */
  private readonly midnightOffsetsMs = new Map<number, number>();

  private constructor(
    readonly name: string,
    private readonly zone: Zone,
  ) {}

  /** Takes an IANA name, `UTC`, or a fixed offset such as `-05:00`. */
  static named(name: string, field = 'timeZone'): TimeZone {
    const offsetMs = name === 'UTC' ? 0 : parseOffsetMs(name);
    if (offsetMs !== undefined) return new TimeZone(name, FixedOffsetZone.instance(offsetMs / MINUTE_MS));
    if (TimeZone.lastNamed?.name === name) return TimeZone.lastNamed;
    if (/^[A-Za-z]/.test(name) && IANAZone.isValidZone(name))
      return (TimeZone.lastNamed = new TimeZone(name, IANAZone.create(name)));
    throw new InputError({
      reason: 'UNKNOWN_TIME_ZONE',
      field,
      problem: `unknown time zone "${name}"`,
      cure: 'Use an IANA name such as Europe/Copenhagen, UTC, or an offset in quotes such as "-05:00".',
    });
  }

  /** Wall time less UTC. */
  offsetMs(instantMs: number): number {
    const day = Math.floor(instantMs / DAY_MS);
    const offsetMs = this.midnightOffsetMs(day);
    return offsetMs === this.midnightOffsetMs(day + 1) ? offsetMs : this.lookUpOffsetMs(instantMs);
  }

  wallMs(instantMs: number): number {
    return instantMs + this.offsetMs(instantMs);
  }

  /** The instants that show a wall time, rising: none if a clock change skips it, two if one repeats it. */
  instantsMs(wallMs: number): number[] {
    const before = wallMs - this.offsetMs(wallMs - DAY_MS);
    const after = wallMs - this.offsetMs(wallMs + DAY_MS);
    return (before === after ? [before] : [before, after]).filter((ms) => this.wallMs(ms) === wallMs);
  }

  /** The first instant that shows a wall time. A skipped time moves on with the clocks. */
  instantMs(wallMs: number): number {
    return this.instantsMs(wallMs)[0] ?? wallMs - this.offsetMs(wallMs - DAY_MS);
  }

  /** `2019-03-01`. */
  formatDate(instantMs: number): string {
    return this.formatTime(instantMs).slice(0, 10);
  }

  /** `2019-03-01 09:00`. */
  formatTime(instantMs: number): string {
    return new Date(this.wallMs(instantMs)).toISOString().slice(0, 16).replace('T', ' ');
  }

  /** `2019-03-01T09:00-05:00`. */
  formatIso(instantMs: number): string {
    return this.formatTime(instantMs).replace(' ', 'T') + this.zone.formatOffset(instantMs, 'short');
  }

  private midnightOffsetMs(day: number): number {
    let offsetMs = this.midnightOffsetsMs.get(day);
    if (offsetMs === undefined)
      this.midnightOffsetsMs.set(day, (offsetMs = this.lookUpOffsetMs(day * DAY_MS)));
    return offsetMs;
  }

  private lookUpOffsetMs(instantMs: number): number {
    return Math.round(this.zone.offset(instantMs) * MINUTE_MS);
  }
}

/** A shift that ends at or before its start runs into the next day. */
export const hoursOfShift = (startHour: number, endHour: number): number =>
  ((endHour - startHour + 47) % 24) + 1;

/** A date or time as it was written. */
export interface WrittenTime {
  wallMs: number;
  /** Absent if the text gave neither `Z` nor an offset. */
  offsetMs?: number;
  dateOnly: boolean;
}

const ISO_TIME = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?\s?(Z|[+-][\d:]+)?)?$/;

/** Reads an ISO 8601 date, with or without a time and an offset. Anything else, 30 February too, is undefined. */
export function parseIsoTime(text: string): WrittenTime | undefined {
  const match = ISO_TIME.exec(text);
  if (match === null) return undefined;
  const [year, month, day] = [Number(match[1]), Number(match[2]), Number(match[3])];
  const [hour, minute, second] = [Number(match[4] ?? 0), Number(match[5] ?? 0), Number(match[6] ?? 0)];
  const midnightMs = Date.UTC(year, month - 1, day);
  const timeMs = hour * HOUR_MS + minute * MINUTE_MS + Math.round(second * 1000);
  const isInMonth = day >= 1 && (day <= 28 || midnightMs < Date.UTC(year, month));
  const isDate = year >= 1000 && month >= 1 && month <= 12 && isInMonth;
  if (!isDate || minute > 59 || second >= 60 || timeMs > DAY_MS) return undefined;
  const [wallMs, dateOnly] = [midnightMs + timeMs, match[4] === undefined];
  if (match[7] === undefined) return { wallMs, dateOnly };
  const offsetMs = match[7] === 'Z' ? 0 : parseOffsetMs(match[7]);
  return offsetMs === undefined ? undefined : { wallMs, dateOnly, offsetMs };
}

/** The instant of a written time; one with no offset is in `zone`. */
export const toInstantMs = ({ wallMs, offsetMs }: WrittenTime, zone: TimeZone): number =>
  offsetMs === undefined ? zone.instantMs(wallMs) : wallMs - offsetMs;

function parseOffsetMs(text: string): number | undefined {
  const match = /^([+-])(0\d|1[0-4])(?::?([0-5]\d))?$/.exec(text);
  if (match === null) return undefined;
  const sizeMs = Number(match[2]) * HOUR_MS + Number(match[3] ?? 0) * MINUTE_MS;
  return match[1] === '-' ? 0 - sizeMs : sizeMs;
}

import { DAY_MS, HOUR_MS, hoursOfShift, range, remember, type TimeZone } from '@lull/foundation';
import type { Span } from './spans';

/** Hours on the clock. An end at or before the start is on the next day. */
export interface Shift {
  startHour: number;
  endHour: number;
  /** Every trip leaves and is back within it. */
  includesSailing?: boolean;
  /** The hours at each end of it in which nobody can work, since they go on sailing. */
  runHours?: number;
}

/** When the crew works. */
export interface Roster {
  shift: Shift;
  /** The shifts of the vessels that have their own. */
  vesselShifts?: readonly Shift[];
  /** 0 is Sunday. */
  weekdays: ReadonlySet<number>;
  /** Dates such as `2019-04-19`. */
  blackouts: ReadonlySet<string>;
}

/** A day from midnight to midnight. */
export interface CalendarDay extends Span {
  date: string;
  /** The hours of the shifts that start on it, or that would if it were no day off: from the first start to the last end. */
  shift: number[];
  /** Those of them that are the crew's. Unless a vessel has a shift of its own, that is all. */
  crewShift: readonly number[];
  /** For a day off, the rule that makes it one. */
  off?: 'blackout' | 'workday';
}

/** The length of a shift on a day with no clock change. */
export const lengthHoursOf = ({ startHour, endHour }: Shift): number => hoursOfShift(startHour, endHour);

/** The same for the crew's shift. */
export const shiftLengthHours = ({ shift }: Roster): number => lengthHoursOf(shift);

/**
 * One shift from the first start of a day's shifts to the last end; undefined if that would take over 24 hours. A
 * shift round the clock has no true start, so it begins with the others where it would else cut one of them in two.
 */
export function spanOfShifts({ shift, vesselShifts = [] }: Roster): Shift | undefined {
  const shifts = [shift, ...vesselShifts];
  const parts = shifts.filter((one) => lengthHoursOf(one) < 24);
  const firstHour = Math.min(...parts.map(({ startHour }) => startHour));
  const lastHour = Math.max(...parts.map((one) => one.startHour + lengthHoursOf(one)));
  if (lastHour - firstHour > 24) return undefined;
  if (parts.length === shifts.length) return { startHour: firstHour, endHour: lastHour % 24 };
  const holdsAll = ({ startHour }: Shift): boolean => startHour <= firstHour && lastHour <= startHour + 24;
  const startHour = shifts.find((one) => !parts.includes(one) && holdsAll(one))?.startHour ?? firstHour;
  return { startHour, endHour: startHour };
}

/** Numbers the hours of a run of days. Time zones and clock changes end here. */
export class Calendar {
  readonly days: CalendarDay[];
  readonly hourCount: number;
  readonly startMs: number;
  /** From the first start of a day's shifts to the last end. */
  readonly shiftSpan: Shift;
  /** True unless some vessel's shift reaches beyond the crew's. */
  readonly hasOneShift: boolean;
  private readonly hoursOfShifts = new Map<number, (readonly number[])[]>();
  private readonly dayOfHour: Int32Array;
  private readonly shiftDayOfHour: Int32Array;

  /**
   * @param firstDayMs The wall time of the first midnight.
   * @param anyHourMs The start of any hour of the weather, which fixes the minute at which hours begin.
   */
  constructor(
    readonly zone: TimeZone,
    readonly roster: Roster,
    firstDayMs: number,
    dayCount: number,
    anyHourMs = zone.instantMs(firstDayMs),
  ) {
    this.shiftSpan = spanOfShifts(roster) ?? roster.shift;
    this.hasOneShift = lengthHoursOf(this.shiftSpan) === shiftLengthHours(roster);
    this.startMs = anyHourMs + Math.ceil((zone.instantMs(firstDayMs) - anyHourMs) / HOUR_MS) * HOUR_MS;
    this.hourCount = this.hourFrom(zone.instantMs(firstDayMs + dayCount * DAY_MS));
    this.days = range(0, dayCount).map((index) => this.dayFrom(firstDayMs + index * DAY_MS));
    this.dayOfHour = new Int32Array(this.hourCount);
    this.shiftDayOfHour = new Int32Array(this.hourCount).fill(-1);
    this.days.forEach((day, index) => {
      this.dayOfHour.fill(index, day.start, day.end);
      for (const hour of day.shift) this.shiftDayOfHour[hour] = index;
    });
  }

  instantMs(hour: number): number {
    return this.startMs + Math.round(hour * HOUR_MS);
  }

  /** An instant as an hour with a fraction; it may lie outside the calendar. */
  exactHour(instantMs: number): number {
    return (instantMs - this.startMs) / HOUR_MS;
  }

  /** The hour that holds an instant. */
  hourAt(instantMs: number): number {
    return Math.floor(this.exactHour(instantMs));
  }

  /** The first hour that starts at or after an instant. */
  hourFrom(instantMs: number): number {
    return Math.ceil(this.exactHour(instantMs)) + 0;
  }

  /** The nearest hour from 0 to `hourCount`. */
  clamp(hour: number): number {
    return Math.min(Math.max(hour, 0), this.hourCount);
  }

  /** The index of the day that holds an hour. */
  dayOf(hour: number): number {
    return this.dayOfHour[hour];
  }

  /** The same for any hour, counting on before and after the calendar. */
  dayAt(hour: number): number {
    if (hour >= 0 && hour < this.hourCount) return this.dayOfHour[hour];
    if (!Number.isFinite(hour)) return hour;
    return Math.floor((this.zone.wallMs(this.instantMs(hour)) - Date.parse(this.days[0].date)) / DAY_MS);
  }

  /** The first hour of any day, counting on before and after the calendar. */
  startOfDay(day: number): number {
    if (!Number.isFinite(day)) return day;
    return (
      this.days[day]?.start ??
      this.hourFrom(this.zone.instantMs(Date.parse(this.days[0].date) + day * DAY_MS))
    );
  }

  /** The index of the day whose shift holds an hour, or -1. A night shift belongs to the day it starts on. */
  shiftDayOf(hour: number): number {
    return this.shiftDayOfHour[hour];
  }

  /** The working hours of one of a day's shifts; by default the crew's. */
  shiftOn(day: number, shift?: Shift): readonly number[] {
    if (shift === undefined) return this.days[day].crewShift;
    const { startHour, endHour, runHours = 0 } = shift;
    const known = remember(this.hoursOfShifts, startHour + 24 * (endHour + 24 * runHours), () => []);
    if (known[day]) return known[day];
    const hours = this.hoursOf(shift, Date.parse(this.days[day].date));
    return (known[day] = hours.slice(runHours, Math.max(runHours, hours.length - runHours)));
  }

  /** Rising shift hours, in one group for each shift. */
  byShift(hours: readonly number[]): number[][] {
    const groups: number[][] = [];
    for (let first = 0, end = 1; first < hours.length; end++) {
      if (end < hours.length && this.shiftDayOf(hours[end]) === this.shiftDayOf(hours[first])) continue;
      groups.push(hours.slice(first, end));
      first = end;
    }
    return groups;
  }

  /** The unbroken runs of some rising shift hours, cut where one shift meets the next. */
  visitsIn(hours: readonly number[]): Span[] {
    const visits: Span[] = [];
    for (const hour of hours) {
      const last = visits.at(-1);
      if (last?.end === hour && this.shiftDayOf(hour) === this.shiftDayOf(hour - 1)) last.end++;
      else visits.push({ start: hour, end: hour + 1 });
    }
    return visits;
  }

  /** `2019-03-01 09:00`, in the plan's zone. */
  format(hour: number): string {
    return this.zone.formatTime(this.instantMs(hour));
  }

  private hoursOf(shift: Shift, midnightMs: number): number[] {
    const lengthHours = lengthHoursOf(shift);
    const { startHour } = lengthHours === 24 ? this.shiftSpan : shift;
    const clockMs = (hour: number): number => this.zone.instantMs(midnightMs + hour * HOUR_MS);
    return range(
      this.hourFrom(clockMs(startHour)),
      this.clamp(this.hourAt(clockMs(startHour + lengthHours))),
    );
  }

  private dayFrom(midnightMs: number): CalendarDay {
    const { shift, weekdays, blackouts } = this.roster;
    const clockMs = (hour: number): number => this.zone.instantMs(midnightMs + hour * HOUR_MS);
    const hours = this.hoursOf(this.shiftSpan, midnightMs);
    const date = new Date(midnightMs).toISOString().slice(0, 10);
    const isWorkday = weekdays.has(new Date(midnightMs).getUTCDay());
    return {
      date,
      start: this.hourFrom(clockMs(0)),
      end: this.hourFrom(clockMs(24)),
      shift: hours,
      crewShift: this.hasOneShift ? hours : this.hoursOf(shift, midnightMs),
      off: blackouts.has(date) ? 'blackout' : isWorkday ? undefined : 'workday',
    };
  }
}

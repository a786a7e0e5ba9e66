import { DAY_MS, HOUR_MS, hoursOfShift, range, type TimeZone } from '@lull/foundation';
import type { Span } from './spans';

/** Hours on the clock. An end at or before the start is on the next day. */
export interface Shift {
  startHour: number;
  endHour: number;
}

/** When the crew works. */
export interface Roster {
  shift: Shift;
  /** 0 is Sunday. */
  weekdays: ReadonlySet<number>;
  /** Dates such as `2019-04-19`. */
  blackouts: ReadonlySet<string>;
}

/** A day from midnight to midnight. */
export interface CalendarDay extends Span {
  date: string;
  /** The hours of the shift that starts on it, or that would if it were no day off. */
  shift: number[];
  /** For a day off, the rule that makes it one. */
  off?: 'blackout' | 'workday';
}

/** The length of a shift on a day with no clock change. */
export const shiftLengthHours = ({ shift }: Roster): number => hoursOfShift(shift.startHour, shift.endHour);

/** Numbers the hours of a run of days. Time zones and clock changes end here. */
export class Calendar {
  readonly days: CalendarDay[];
  readonly hourCount: number;
  readonly startMs: number;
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

  /** Rising shift hours, in one group for each shift. */
  byShift(hours: readonly number[]): number[][] {
    const groups: number[][] = [];
    hours.forEach((hour, index) => {
      if (index === 0 || this.shiftDayOf(hour) !== this.shiftDayOf(hours[index - 1])) groups.push([]);
      groups[groups.length - 1].push(hour);
    });
    return groups;
  }

  /** `2019-03-01 09:00`, in the plan's zone. */
  format(hour: number): string {
    return this.zone.formatTime(this.instantMs(hour));
  }

  private dayFrom(midnightMs: number): CalendarDay {
    const { shift, weekdays, blackouts } = this.roster;
    const clockMs = (hour: number): number => this.zone.instantMs(midnightMs + hour * HOUR_MS);
    const shiftEnd = this.hourAt(clockMs(shift.startHour + shiftLengthHours(this.roster)));
    const date = new Date(midnightMs).toISOString().slice(0, 10);
    const isWorkday = weekdays.has(new Date(midnightMs).getUTCDay());
    return {
      date,
      start: this.hourFrom(clockMs(0)),
      end: this.hourFrom(clockMs(24)),
      shift: range(this.hourFrom(clockMs(shift.startHour)), this.clamp(shiftEnd)),
      off: blackouts.has(date) ? 'blackout' : isWorkday ? undefined : 'workday',
    };
  }
}

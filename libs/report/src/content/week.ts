import type { Day, DaySheet, Schedule } from '@lull/contracts';
import { DAY_MS, groupBy, range } from '@lull/foundation';
import type { Clock } from './clock';
import { breachesOn, verdictOf } from './day-sheets';
import { visitsByTeam, type JobVisit } from './visits';
import type { Verdict } from './wording';

/** One day of the coming week. */
export interface WeekDay {
  date: string;
  /** Absent if the plan does not reach it. */
  day?: Day;
  /** Its work by vessel; in a plan without vessels, one entry with no name. */
  outings: {
    vessel: string;
    verdict: Verdict;
    trip?: DaySheet;
    visits: JobVisit[];
    /** The ids of the broken rules that bear on it. */
    brokenRules: string[];
  }[];
}

/** Whether people will sail by a schedule, and do not only study it: it has a present, trips or uncertain weather. */
export const isOperated = ({ now, daySheets, uncertainty }: Schedule): boolean =>
  now !== undefined || daySheets.length > 0 || uncertainty !== undefined;

/** Seven days from the schedule's present or, if it has none, from its first work. */
export function comingWeek(schedule: Schedule, clock: Clock): WeekDay[] {
  const visits = groupBy(visitsByTeam(schedule, clock), ({ date }) => date);
  const firstDate = clock.date(schedule.now) || [...visits.keys()].at(0);
  if (firstDate === undefined) return [];
  const trips = [...schedule.pastDaySheets, ...schedule.daySheets];
  return range(0, 7).map((offset) => {
    const date = new Date(Date.parse(firstDate) + offset * DAY_MS).toISOString().slice(0, 10);
    const dayTrips = trips.filter((trip) => trip.date === date);
    // A schedule that an earlier release stored names no vessel in its visits.
    const carrier = ({ vessel, job }: JobVisit) =>
      vessel ||
      (dayTrips.find(({ dropOffs }) => dropOffs.some((stop) => stop.turbine === job.turbine))?.vessel ?? '');
    const outings = [...groupBy(visits.get(date) ?? [], carrier)].map(([vessel, carried]) => {
      const trip = dayTrips.findLast((one) => one.vessel === vessel);
      const outing = { date, vessel, trip, visits: carried };
      const brokenRules = [...new Set(breachesOn(outing, schedule, clock).map(({ rule }) => rule))];
      return { ...outing, verdict: verdictOf(outing, schedule), brokenRules };
    });
    return {
      date,
      day: schedule.days.find((day) => day.date === date),
      outings: outings.sort((a, b) => a.vessel.localeCompare(b.vessel, 'en', { numeric: true })),
    };
  });
}

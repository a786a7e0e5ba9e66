import { groupBy } from '@lull/foundation';
import { visitOf, type Visit } from '../dispatch/visits';
import { workOfGiven } from '../jobs/given';
import { firstOpenDayOf, namesOf, todayOf, vesselsFor, type Job, type WorkPlan } from '../plan';
import { hoursOf } from '../time/spans';
import { LikeliestTrips } from './likeliest-trips';
import type { JobNews, PreviousSchedule } from './previous';
import type { Reckoning } from './reckoning';
import { stayAt, staysOf, type SheetFlaw, type TripRecord } from './records';

/** The trips that a schedule meant to sail, by day, and what its sheets fail to say of them. */
export interface PlannedTrips {
  byDay: Map<number, TripRecord[]>;
  flaws: SheetFlaw[];
}

/**
 * A schedule's own sheets, as far as they account for its work up to now. On a day on which they do not, as in a
 * table or after an edit by hand, the trips that were not yet facts are worked out from the hours.
 */
export function plannedTripsOf(
  plan: WorkPlan,
  previous: PreviousSchedule,
  newsOf: (job: Job) => JobNews,
  reckoning: Reckoning,
): PlannedTrips {
  const { presentHour, keepsItsPast } = previous;
  const flaws = flawsOf(plan, previous);
  const byDay = groupBy(firstOfEachVessel(previous.trips), ({ day }) => day);
  if (plan.vessels.length === 0 || plan.nowHour === 0) return { byDay, flaws };

  const exactNowHour = presentHour > -Infinity ? presentHour : undefined;
  const firstDay = keepsItsPast
    ? firstOpenDayOf({ ...plan, nowHour: previous.settledHour, exactNowHour })
    : 0;
  const visitsByDay = groupBy(plannedVisitsOf(plan, previous, firstDay), ({ day }) => day);
  const hasSheets = keepsItsPast || previous.trips.length > 0;
  let likeliest: LikeliestTrips | undefined;
  for (const [day, planned] of visitsByDay) {
    if (day > todayOf(plan) + 1) continue;
    // Hours that a person reported need no trip to have been worked.
    const visits = planned.filter(
      ({ job, start }) => start >= presentHour || !newsOf(job).worked?.some(({ days }) => days.includes(day)),
    );
    const sheets = byDay.get(day) ?? [];
    const missedBy = (trips: readonly TripRecord[], untilHour: number): Visit[] =>
      visits.filter((visit) =>
        hoursOf([visit]).some((hour) => hour < untilHour && !stayAt(trips, namesOf(plan, visit.job), hour)),
      );
    if (missedBy(sheets, sheets.length > 0 ? plan.nowHour : Infinity).length === 0) continue;
    const forgotten = missedBy(sheets, presentHour);
    const facts =
      forgotten.length > 0 ? [] : sheets.filter(({ departureHour }) => departureHour < presentHour);
    likeliest ??= new LikeliestTrips(plan, reckoning, visitsByDay);
    const workedOut = likeliest.on(missedBy(facts, Infinity), facts);
    byDay.set(day, [...facts, ...workedOut]);
    for (const { job, start } of hasSheets ? forgotten : []) {
      const trip = stayAt(workedOut, namesOf(plan, job), start)?.trip;
      if (!trip || trip.arrivalHour <= presentHour) continue;
      const message = `its team went out at ${plan.calendar.format(trip.departureHour)}, and is on no sheet that set it down and fetches it`;
      flaws.push({ ...namesOf(plan, job), message, hour: start });
    }
  }
  return { byDay, flaws };
}

/** The visits that needed a vessel. A pin stands for the work of a job that the schedule lacks. */
function plannedVisitsOf(plan: WorkPlan, previous: PreviousSchedule, firstDay: number): Visit[] {
  const { calendar, outlook } = plan;
  const firstHour = calendar.startOfDay(firstDay);
  return plan.jobs.flatMap((job) => {
    const { pinnedHour = -Infinity } = job;
    const work =
      previous.jobs.get(job.id)?.work ??
      (pinnedHour >= plan.nowHour ? workOfGiven(plan, job, { hour: pinnedHour }) : undefined);
    if (!work?.length || work[work.length - 1] < firstHour || vesselsFor(plan, job).length === 0) return [];
    return calendar
      .visitsIn(work.filter((hour) => calendar.shiftDayOf(hour) >= firstDay))
      .map(({ start, end }) =>
        visitOf(job, {
          start,
          end,
          day: calendar.shiftDayOf(start),
          scenarios: outlook.everyScenario,
          spareMembers: 0,
        }),
      );
  });
}

/** A vessel makes one trip on a day. In order of time. */
const firstOfEachVessel = (trips: readonly TripRecord[]): TripRecord[] =>
  [...groupBy(trips, ({ day, vessel }) => `${day} ${vessel}`).values()]
    .map((same) => same.reduce((a, b) => (b.departureHour < a.departureHour ? b : a)))
    .sort((a, b) => a.day - b.day);

/** What the sheets of the trips that were under way leave undone. */
function flawsOf({ calendar }: WorkPlan, { trips, presentHour }: PreviousSchedule): SheetFlaw[] {
  const underWay = trips.filter(
    ({ departureHour, arrivalHour }) => departureHour < presentHour && presentHour < arrivalHour,
  );
  return underWay.flatMap((trip) => {
    const left = staysOf(trip)
      .filter(({ pickUp }) => !pickUp)
      .map(({ dropOff }) => ({
        ...dropOff,
        message: `${trip.vessel} sets its team down at ${calendar.format(dropOff.hour)}, and never fetches it`,
      }));
    const again = trips
      .filter((other) => other !== trip && other.day === trip.day && other.vessel === trip.vessel)
      .flatMap(({ calls, departureHour }) =>
        calls.slice(0, 1).map((call) => ({
          ...call,
          message: `${trip.vessel} is to leave port at ${calendar.format(departureHour)}, but it left at ${calendar.format(trip.departureHour)}`,
        })),
      );
    return [...left, ...again].map(({ campaign, turbine, message, hour }) => ({
      campaign,
      turbine,
      message,
      hour,
    }));
  });
}

import { extended, groupBy } from '@lull/foundation';
import { isDone, namesOf, presentOf, type Job, type WorkPlan } from '../plan';
import type { JobNews, PreviousSchedule } from './previous';
import { Reckoning } from './reckoning';
import { cancellationOf, stayAt, type TripRecord } from './records';
import { plannedTripsOf } from './sheets';
import { standingOf, type Happenings } from './standing';

export interface StateOptions {
  newsOf?: (job: Job) => JobNews;
  /** A replan takes a past hour of unknown weather as worked; a backtest does not. */
  isUnknownClosed?: boolean;
}

/**
 * The state of the site at a plan's present: what is done, what is left, which trips have sailed and who is out.
 * Planning, scoring, pricing and backtests all start from it.
 *
 * @param plan Its jobs are as the plan states them, with nothing done. Its outlook gives the past weather.
 */
export function stateOfSite(
  plan: WorkPlan,
  previous: PreviousSchedule,
  { newsOf = () => ({}), isUnknownClosed = false }: StateOptions = {},
): WorkPlan {
  const { calendar, cancelledTrips } = plan;
  const reckoning = new Reckoning(plan, isUnknownClosed, previous.presentHour);
  let byWeatherAlone: Reckoning | undefined;
  const { byDay, flaws } = plannedTripsOf(plan, previous, newsOf, reckoning);
  const tripsAt = (hour: number): TripRecord[] => byDay.get(calendar.shiftDayOf(hour)) ?? [];
  const tripAt = (job: Job, hour: number): TripRecord | undefined =>
    stayAt(tripsAt(hour), namesOf(plan, job), hour)?.trip;
  const happenings: Happenings = {
    settledHour: previous.settledHour,
    wasWorkable: (job, hour) => reckoning.wasWorked(job, hour, tripsAt(hour)),
    wasOnlyClosed(job, hour) {
      if (plan.closures.length === 0) return false;
      byWeatherAlone ??= new Reckoning({ ...plan, closures: [] }, isUnknownClosed, previous.presentHour);
      return byWeatherAlone.wasWorked(job, hour, tripsAt(hour));
    },
    wasCancelled(job, hour) {
      const day = calendar.shiftDayOf(hour);
      if (!cancelledTrips?.some((entry) => entry.day === day)) return false;
      return cancellationOf(cancelledTrips, day, tripAt(job, hour)?.vessel) !== undefined;
    },
  };
  const standings = plan.jobs.map((job) =>
    standingOf(plan, job, previous.jobs.get(job.id) ?? {}, newsOf(job), happenings),
  );

  const presentHour = presentOf(plan);
  const atWork = new Set(
    plan.jobs.flatMap((job, i) =>
      standings[i].outHours.filter((hour) => hour >= previous.settledHour).map((hour) => tripAt(job, hour)),
    ),
  );
  const isWeatheredOff = ({ day, calls, arrivalHour }: TripRecord): boolean =>
    arrivalHour <= presentHour &&
    calls.every(({ campaign, turbine }) =>
      plan.jobs.some(
        (job, i) =>
          job.campaign === campaign &&
          plan.turbines[job.turbine].id === turbine &&
          standings[i].lost.some(
            (lost) => lost.day === day && (lost.cause === 'weather' || lost.cause === 'closure'),
          ),
      ),
    );
  const hasSailed = (trip: TripRecord): boolean =>
    trip.departureHour < previous.presentHour ||
    atWork.has(trip) ||
    !(reckoning.wasKeptInPort(trip) || isWeatheredOff(trip));
  const trips = [...byDay.values()]
    .flat()
    .filter(({ day, vessel }) => !cancellationOf(cancelledTrips, day, vessel))
    .sort((a, b) => a.day - b.day);
  const given = new Set(previous.trips);
  const jobs = standings.flatMap(({ job }) => job ?? []);
  return extended(plan, {
    jobs: withTurbinesFreed(withHolds(jobs, newsOf)),
    past: {
      trips: trips.filter((trip) => trip.departureHour < presentHour && hasSailed(trip)),
      promised: trips.filter((trip) => trip.departureHour >= presentHour && given.has(trip)),
      lost: standings.flatMap(({ lost }) => lost),
      flaws,
    },
  });
}

/** A job on hold has no work to plan, and nor has one that must follow it. */
function withHolds(jobs: readonly Job[], newsOf: (job: Job) => JobNews): Job[] {
  const holds = new Map<number, { waitsFor?: number }>(
    jobs.filter((job) => newsOf(job).isOnHold && !isDone(job)).map(({ id }) => [id, {}]),
  );
  // The map grows as it is read, so a chain of any length is followed.
  for (const waitsFor of holds.keys())
    for (const { id, begun, after } of jobs)
      if (!begun && !holds.has(id) && after.includes(waitsFor)) holds.set(id, { waitsFor });
  return jobs.map((job) => {
    const hold = holds.get(job.id);
    if (!hold) return job;
    const begun = { worked: job.begun?.worked ?? [], hoursLeft: 0 };
    return { ...job, begun, hold: { ...hold, hoursLeft: job.begun?.hoursLeft } };
  });
}

/** A begun job has given its turbine up if it waits for a date, or if other work has been done there since. */
function withTurbinesFreed(jobs: readonly Job[]): Job[] {
  const lastHourOf = ({ begun }: Job): number => begun?.worked.at(-1) ?? -Infinity;
  const byTurbine = groupBy(jobs, ({ turbine }) => turbine);
  return jobs.map((job) => {
    if (!job.begun || job.begun.hoursLeft === 0) return job;
    const isOvertakenBy = (other: Job): boolean =>
      lastHourOf(other) > lastHourOf(job) || (lastHourOf(other) === lastHourOf(job) && other.id < job.id);
    const hasPaused = job.begun.resumeHour !== undefined || byTurbine.get(job.turbine)?.some(isOvertakenBy);
    return hasPaused ? { ...job, begun: { ...job.begun, hasPaused } } : job;
  });
}

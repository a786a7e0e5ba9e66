import type { DaySheet, ScheduleInput, Stop } from '@lull/contracts';
import {
  progressOf,
  workOfGiven,
  type CallRecord,
  type Calendar,
  type GivenStart,
  type Job,
  type PreviousJob,
  type PreviousSchedule,
  type TripRecord,
  type WorkPlan,
} from '@lull/scheduling';
import { keyOf } from './job-specs';
import { keyOfJob, startsByJob } from './jobs';
import { dayOfDate } from './times';

/** A given schedule in the solvers' terms, with the sheet that each of its trips was read from. */
export interface Previous extends PreviousSchedule {
  sheets: ReadonlyMap<TripRecord, DaySheet>;
}

/** A pin in the past stands for a schedule's start, unless that schedule left the job out. */
export function previousOf(work: WorkPlan, given: ScheduleInput | undefined): Previous {
  const { calendar, nowHour } = work;
  const presentHour = given?.now ? calendar.exactHour(given.now.getTime()) : -Infinity;
  const settledHour = Math.max(0, Math.ceil(presentHour));
  const starts = startsByJob(given, work);
  const records = new Map(given?.records.map((record) => [keyOf(record), record]));
  const leftOut = new Set(given?.unplannedJobs.map(keyOf));
  const jobOf = (job: Job): PreviousJob => {
    const [key, { pinnedHour = Infinity }] = [keyOfJob(work, job), job];
    const pastPin = pinnedHour < nowHour && !leftOut.has(key) ? { hour: pinnedHour } : undefined;
    const start: GivenStart | undefined = starts.get(key)?.[0] ?? pastPin;
    // The job's length may have changed since, so the hours that Lull listed count, and not those of its start.
    const isListed = records.has(key) && start?.work?.[0] === start?.hour;
    const hours = start && (isListed ? start.work : workOfGiven(work, job, start));
    if (records.has(key) || !hours) return { work: hours, hoursLeft: records.get(key)?.remainingHours };
    // A replan with no records has left a job just the hours that it planned.
    const settled = hours.filter((hour) => hour < settledHour);
    const hoursLeft = progressOf(job, hours) - progressOf(job, settled);
    return { work: hours, hoursLeft: given?.now && hoursLeft };
  };
  const open = new Set(work.jobs.map((job) => keyOfJob(work, job)));
  const gone = (given?.jobs ?? []).filter((job) => !open.has(keyOf(job)));
  const nowMs = calendar.instantMs(nowHour);
  const isOutdated = ({ dropOffs, pickUps, calls, arrival }: DaySheet): boolean =>
    gone.some(
      (job) =>
        [...dropOffs, ...pickUps, ...calls].some((call) => keyOf(call) === keyOf(job)) &&
        job.work.some(({ start, end }) => Number(end) > nowMs && Number(start) < Number(arrival)),
    );
  const sheets = new Map(
    [...(given?.pastDaySheets ?? []), ...(given?.daySheets ?? [])].map((sheet) => [
      { ...tripOf(calendar, sheet), isOutdated: Number(sheet.arrival) > nowMs && isOutdated(sheet) },
      sheet,
    ]),
  );
  return {
    presentHour,
    settledHour,
    jobs: new Map(work.jobs.map((job) => [job.id, jobOf(job)])),
    trips: [...sheets.keys()],
    keepsItsPast: records.size > 0,
    sheets,
  };
}

function tripOf(calendar: Calendar, sheet: DaySheet): TripRecord {
  const hourOf = (time: Date | undefined): number => calendar.exactHour(Number(time));
  // The first release listed only the two runs, and gave each job a team of its own.
  const stops =
    sheet.calls.length > 0
      ? sheet.calls
      : [
          ...sheet.dropOffs.map((stop) => ({ ...stop, kind: 'drop-off' })),
          ...sheet.pickUps.map((stop) => ({ ...stop, kind: 'pick-up' })),
        ];
  const teamOf = (stop: Stop): number =>
    Number(/\d{1,9}$/.exec(stop.team)?.[0] ?? NaN) ||
    1 + stops.findIndex((other) => (stop.team ? other.team === stop.team : keyOf(other) === keyOf(stop)));
  const calls = stops.map((stop): CallRecord => ({
    kind: stop.kind === 'pick-up' ? 'pick-up' : 'drop-off',
    team: teamOf(stop),
    technicians: stop.technicianCount,
    campaign: stop.campaign,
    turbine: stop.turbine,
    hour: hourOf(stop.time),
  }));
  return {
    vessel: sheet.vessel,
    day: dayOfDate(calendar, sheet.date),
    departureHour: hourOf(sheet.departure),
    arrivalHour: hourOf(sheet.arrival),
    technicians: sheet.technicianCount,
    distanceM: 1000 * sheet.distanceKm,
    sailingHours: sheet.sailingHours,
    calls: calls.sort((a, b) => a.hour - b.hour),
  };
}

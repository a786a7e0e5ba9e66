import { Downtime, type JobInput, type Plan, type ScheduleInput } from '@lull/contracts';
import { groupBy, range } from '@lull/foundation';
import {
  withCrowdingMarked,
  withProgress,
  workOfGiven,
  type Calendar,
  type DowntimeKind,
  type GivenStart,
  type Job,
  type WorkPlan,
} from '@lull/scheduling';
import { keyOf, specsOf, windowOf } from './job-specs';
import { instantMs, startHourOf } from './times';

const DOWNTIME_KINDS: Partial<Record<Downtime, DowntimeKind>> = {
  [Downtime.CONTINUOUS]: 'continuous',
  [Downtime.SHIFT_ONLY]: 'shift-only',
};

export const turbineIndices = (plan: Plan): Map<string, number> =>
  new Map(plan.farm?.turbines.map(({ id }, index) => [id, index]));

export const keyOfJob = ({ turbines }: Pick<WorkPlan, 'turbines'>, { campaign, turbine }: Job): string =>
  keyOf({ campaign, turbine: turbines[turbine].id });

/** A checked plan's jobs, with nothing done yet. */
export function jobsOf(plan: Plan, calendar: Calendar, nowMs?: number): Job[] {
  const { zone } = calendar;
  const indices = turbineIndices(plan);
  const pins = new Map(plan.pinned.map((pin) => [keyOf(pin), startHourOf(pin.start, calendar)]));
  return specsOf(plan).map(({ campaign, turbine, spec }): Job => {
    const { earliestMs, latestMs } = windowOf(spec, zone, nowMs);
    const downSinceMs = spec.downSince === undefined ? undefined : instantMs(spec.downSince, zone);
    return {
      campaign,
      turbine: indices.get(turbine) ?? NaN,
      earliestHour: calendar.hourFrom(Math.max(earliestMs, downSinceMs ?? -Infinity)),
      latestHour: calendar.hourAt(latestMs),
      length:
        spec.days === undefined
          ? { unit: 'hours', count: spec.workHours ?? NaN }
          : { unit: 'days', count: spec.days },
      downtime: DOWNTIME_KINDS[spec.downtime] ?? 'whole-days',
      interruptible: spec.interruptible ?? false,
      limits: spec.limits ?? {},
      technicians: spec.technicianCount ?? 1,
      downSinceHour: downSinceMs === undefined ? undefined : calendar.hourAt(downSinceMs),
      partsHour:
        spec.partsAvailable === undefined
          ? undefined
          : calendar.hourFrom(instantMs(spec.partsAvailable, zone)),
      pinnedHour: pins.get(keyOf({ campaign, turbine })),
    };
  });
}

/** A given schedule's starts, by job. */
export function startsByJob(given: ScheduleInput | undefined, calendar: Calendar): Map<string, GivenStart[]> {
  const startOf = ({ start, work }: JobInput): GivenStart => {
    const spans = work.map((interval) =>
      [interval.start, interval.end].map((time) => calendar.exactHour(time?.getTime() ?? NaN)),
    );
    const isUsable = spans.every(
      ([first, end]) =>
        Number.isInteger(first) && Number.isInteger(end) && first >= 0 && end <= calendar.hourCount,
    );
    const hours = isUsable ? [...new Set(spans.flatMap(([first, end]) => range(first, end)))] : [];
    return { hour: startHourOf(start, calendar), work: hours.sort((a, b) => a - b) };
  };
  return new Map([...groupBy(given?.jobs ?? [], keyOf)].map(([key, jobs]) => [key, jobs.map(startOf)]));
}

/**
 * The jobs as they stand now, from the schedule so far and the planner's reports. A pin in the past stands
 * for a schedule's start. Finished jobs of which no hours are known drop out.
 */
export function jobsWithProgress(plan: Plan, work: WorkPlan, previous: ScheduleInput | undefined): Job[] {
  const { calendar, nowHour } = work;
  const starts = startsByJob(previous, calendar);
  const reports = new Map(
    plan.progress.map((report) => [keyOf(report), { hoursLeft: report.remainingHours ?? 0 }]),
  );
  const settledHour = previous?.now ? calendar.hourFrom(previous.now.getTime()) : 0;
  const jobs = work.jobs.flatMap((job) => {
    const key = keyOfJob(work, job);
    const pastPin =
      job.pinnedHour !== undefined && job.pinnedHour < nowHour ? { hour: job.pinnedHour } : undefined;
    const start = starts.get(key)?.[0] ?? pastPin;
    return (
      withProgress(work, job, start && workOfGiven(work, job, start), settledHour, reports.get(key)) ?? []
    );
  });
  return withCrowdingMarked({ ...work, jobs });
}

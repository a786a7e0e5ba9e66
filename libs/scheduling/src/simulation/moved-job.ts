import { extended } from '@lull/foundation';
import { progressOf } from '../jobs/work';
import type { Job } from '../plan';

/** The keys of a job that are hours of its calendar. */
type HourKey = { [Key in keyof Job]-?: Key extends `${string}Hour` ? Key : never }[keyof Job];

/** The same job with each of its times some hours later, or on a calendar that begins that much sooner. */
export function movedBy(job: Job, hours: number): Job {
  const moved = (hour: number | undefined): number | undefined =>
    hour === undefined ? undefined : hour + hours;
  const movedAll = (work: readonly number[]): number[] => work.map((hour) => hour + hours);
  const times = {
    earliestHour: job.earliestHour + hours,
    latestHour: job.latestHour + hours,
    finishHour: moved(job.finishHour),
    downSinceHour: moved(job.downSinceHour),
    partsHour: moved(job.partsHour),
    pinnedHour: moved(job.pinnedHour),
  } satisfies Record<HourKey, unknown>;
  return extended(job, {
    ...times,
    pinnedDays: job.pinnedDays?.map((day) => day + Math.round(hours / 24)),
    previousWork: job.previousWork && movedAll(job.previousWork),
    begun: job.begun && {
      ...job.begun,
      worked: movedAll(job.begun.worked),
      resumeHour: moved(job.begun.resumeHour),
    },
  });
}

/**
 * A job without the part of its past that lies before its calendar. If all its work so far lies there, what is
 * left of it becomes its length.
 */
export function withinCalendar(job: Job): Job {
  const { begun, downSinceHour, previousWork } = job;
  const isWithin = (hour: number): boolean => hour >= 0;
  const cut: Job = {
    ...job,
    earliestHour: Math.max(0, job.earliestHour),
    downSinceHour: downSinceHour && Math.max(0, downSinceHour),
    pinnedDays: job.pinnedDays?.filter(isWithin),
    previousWork: previousWork?.filter(isWithin),
  };
  if (!begun || job.hold) return cut;
  const worked = begun.worked.filter(isWithin);
  if (progressOf(job, worked) > 0) return { ...cut, begun: { ...begun, worked } };
  return {
    ...cut,
    begun: undefined,
    pinnedHour: undefined,
    length: { unit: 'hours', count: begun.hoursLeft },
  };
}

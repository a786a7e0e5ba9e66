import type { Schedule, ScheduleInput } from '@lull/contracts';
import { jobKey } from '@lull/report';

/** As much of a schedule as it takes to score it again, or to replan from it. */
export const inputOf = ({ jobs, unplannedJobs, now, revision, digest }: Schedule): ScheduleInput => ({
  jobs: jobs.map(({ campaign, turbine, start, work }) => ({
    campaign,
    turbine,
    start: start?.toISOString() ?? '',
    work,
  })),
  unplannedJobs: unplannedJobs.map(({ campaign, turbine }) => ({ campaign, turbine })),
  now,
  revision,
  digest: digest || undefined,
});

/** Whether two schedules have the same work, as of the same moment. */
export function isSameSchedule(a: ScheduleInput, b: ScheduleInput): boolean {
  const textOf = ({ jobs, now }: ScheduleInput): string =>
    JSON.stringify([
      now,
      jobs.map((job) => JSON.stringify([jobKey(job), job.work.length > 0 ? job.work : job.start])).sort(),
    ]);
  return a === b || textOf(a) === textOf(b);
}

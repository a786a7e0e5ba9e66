import type { ScheduleInput } from '@lull/contracts';
import { jobKey } from '@lull/report';

export { scheduleInputOf as inputOf } from '@lull/contracts';

/** Whether two schedules have the same work, as of the same moment. */
export function isSameSchedule(a: ScheduleInput, b: ScheduleInput): boolean {
  const textOf = ({ jobs, now }: ScheduleInput): string =>
    JSON.stringify([
      now,
      jobs.map((job) => JSON.stringify([jobKey(job), job.work.length > 0 ? job.work : job.start])).sort(),
    ]);
  return a === b || textOf(a) === textOf(b);
}

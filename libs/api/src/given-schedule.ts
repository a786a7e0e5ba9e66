import type { DaySheet, Hire, Interval, JobRecord, Plan, ScheduleInput } from '@lull/contracts';
import { formatPath } from '@lull/foundation';
import { readSchedule, scheduleFacts, validate } from '@lull/plan-file';
import * as z from 'zod';

/** A `Schedule`, or as little as the start of each job. */
export interface GivenSchedule {
  jobs: readonly {
    campaign: string;
    turbine: string;
    /** As text, a date alone means that day's shift, and a time with no offset is in the plan's zone. */
    start: Date | string | undefined;
    work?: readonly Interval[] | undefined;
  }[];
  unplannedJobs?: readonly { campaign: string; turbine: string }[] | undefined;
  now?: Date | undefined;
  revision?: number | undefined;
  digest?: string | undefined;
  /** Without these two, past trips are worked out from the jobs' hours. */
  daySheets?: readonly Partial<DaySheet>[] | undefined;
  pastDaySheets?: readonly Partial<DaySheet>[] | undefined;
  records?: readonly JobRecord[] | undefined;
  hires?: readonly Hire[] | undefined;
}

export const time = z.union([z.date(), z.string()], 'Give a valid Date, or text such as 2019-05-02T06:00.');
const instant = z.date('Give a valid Date.');
const job = z.object({
  campaign: z.string(),
  turbine: z.string(),
  start: time,
  work: z.array(z.object({ start: instant, end: instant })).default([]),
});
const schema = z.object({
  jobs: z.array(job),
  unplannedJobs: z.array(job.pick({ campaign: true, turbine: true })).default([]),
  now: instant.optional(),
  revision: z.int().min(0).max(0x7fff_ffff).default(0),
  digest: z.string().optional(),
  ...scheduleFacts(instant),
});

/** A time as the messages take it. */
export const timeText = (when: Date | string): string =>
  typeof when === 'string' ? when : when.toISOString();

/** The message for a schedule, or for the file at a path. `name` is what problems call it. */
export async function scheduleInput(
  given: GivenSchedule | string,
  name: string,
  plan: Plan,
): Promise<ScheduleInput> {
  if (typeof given === 'string') return readSchedule(given, plan);
  const { jobs, now, ...rest } = validate(schema, {
    data: given,
    at: (path) => ({ field: formatPath([name, ...path]) }),
  });
  return { ...rest, now, jobs: jobs.map((job) => ({ ...job, start: timeText(job.start) })) };
}

// The schedules that the board keeps: the accepted one as it was written, and the draft.
import { scheduleFromJson, scheduleInputOf, type Schedule, type ScheduleInput } from '@lull/contracts';
import { jobKey } from '@lull/report';
import { findingsOf, type Findings } from './findings';
import { isSameJob, type JobName } from './job-name';

/** A schedule to score or to replan from, with what the board knows of how it came about. draft.json holds one. */
export interface Draft extends ScheduleInput {
  found?: Findings;
  /** The keys of the jobs that were dragged since the last accept. */
  draggedKeys?: string[];
}

/** A schedule's file, as it was last read or written. */
export interface Stored {
  content: Buffer;
  input: Draft;
  /** All of it, if Lull wrote it. A list of starts has no day sheets to hold on to. */
  whole?: Schedule;
}

/** `input` is what Lull has read from this content, so the content is known to be a schedule. */
export function storedOf(content: Buffer, input: ScheduleInput): Stored {
  try {
    const json = JSON.parse(content.toString()) as { days?: unknown; found?: unknown; draggedKeys?: unknown };
    const whole = json.days === undefined ? undefined : scheduleFromJson(json);
    const searched = json.found ? scheduleFromJson(json.found) : whole;
    const found = searched?.solver && findingsOf(searched);
    const draggedKeys = Array.isArray(json.draggedKeys) ? json.draggedKeys.map(String) : undefined;
    return { content, whole, input: { ...input, found, draggedKeys } };
  } catch {
    // A table, or JSON that only the schedule's own reader can make sense of.
    return { content, input };
  }
}

/** Whether two schedules have the same work, and leave out the same jobs. */
export function isSameWork(a: ScheduleInput, b: ScheduleInput): boolean {
  const textOf = ({ jobs, unplannedJobs }: ScheduleInput): string =>
    JSON.stringify([
      unplannedJobs.map(jobKey).sort(),
      jobs.map((job) => JSON.stringify([jobKey(job), job.work.length > 0 ? job.work : job.start])).sort(),
    ]);
  return textOf(a) === textOf(b);
}

/** The draft as it stands in its score. A new job stays new: scoring lists it as left out, but no replan has tried it. */
export const broughtUpTo = (draft: Draft, scored: Schedule): Draft => ({
  ...draft,
  ...scheduleInputOf(scored),
  unplannedJobs: draft.unplannedJobs,
  digest: draft.digest,
});

/** The draft without a job. Its trips that have sailed stay as they were. */
export const withoutJob = (draft: Draft, job: JobName): Draft => ({
  ...draft,
  digest: undefined,
  jobs: draft.jobs.filter((one) => !isSameJob(one, job)),
  unplannedJobs: draft.unplannedJobs.filter((one) => !isSameJob(one, job)),
});

/** The draft with one job's work and calls given to another, whose own place is dropped unless the first has none. */
export function withJobRenamed(draft: Draft, from: JobName, to: JobName): Draft {
  if (!draft.jobs.some((job) => isSameJob(job, from))) return withoutJob(draft, from);
  const renamed = <T extends JobName>(all: T[]): T[] =>
    all.map((one) => (isSameJob(one, from) ? { ...one, campaign: to.campaign } : one));
  const sheets = (all: Draft['daySheets']) =>
    all.map((sheet) => ({
      ...sheet,
      calls: renamed(sheet.calls),
      dropOffs: renamed(sheet.dropOffs),
      pickUps: renamed(sheet.pickUps),
    }));
  const rest = withoutJob(draft, to);
  return {
    ...rest,
    jobs: renamed(rest.jobs),
    daySheets: sheets(rest.daySheets),
    pastDaySheets: sheets(rest.pastDaySheets),
  };
}

import type { Interval, JobChange, Schedule, ScheduledJob } from '@lull/contracts';
import { jobKey } from '@lull/report';

const extentOf = (job?: ScheduledJob): Interval | undefined => job && { start: job.start, end: job.end };
const textOf = ({ start, end }: Interval): string => `${Number(start)}/${Number(end)}`;

/** The intervals of work that only one of two placings of a job has. */
export function differingWork(a?: ScheduledJob, b?: ScheduledJob): Interval[] {
  const [inA, inB] = [a, b].map((job) => new Set(job?.work.map(textOf)));
  return [...(a?.work ?? []), ...(b?.work ?? [])].filter(
    (work) => inA.has(textOf(work)) !== inB.has(textOf(work)),
  );
}

/** Each job whose work differs between two schedules, as it is in each. */
export function changedJobs(
  before: Schedule,
  after: Schedule,
): { was?: ScheduledJob; is?: ScheduledJob; job: ScheduledJob }[] {
  const [old, fresh] = [before, after].map(({ jobs }) => new Map(jobs.map((job) => [jobKey(job), job])));
  return [...new Map([...old, ...fresh])]
    .map(([key, job]) => ({ job, was: old.get(key), is: fresh.get(key) }))
    .filter(({ was, is }) => differingWork(was, is).length > 0);
}

/** The same as a schedule lists them. A draft may be many edits and replans away from what was accepted. */
export const jobChanges = (before: Schedule, after: Schedule): JobChange[] =>
  changedJobs(before, after).map(({ job: { campaign, turbine }, was, is }) => ({
    campaign,
    turbine,
    kind: was === undefined ? 'added' : is === undefined ? 'removed' : 'moved',
    before: extentOf(was),
    after: extentOf(is),
  }));

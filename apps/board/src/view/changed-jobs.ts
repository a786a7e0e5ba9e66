import type { Interval, JobChange, Schedule, ScheduledJob, ScheduleInput } from '@lull/contracts';
import { jobKey } from '@lull/report';
import type { JobName } from '../job-name';

export const byKey = <T extends JobName>(items: readonly T[]): Map<string, T> =>
  new Map(items.map((item) => [jobKey(item), item]));

const extentOf = (job?: ScheduledJob): Interval | undefined => job && { start: job.start, end: job.end };
const textOf = ({ start, end }: Interval): string => `${Number(start)}/${Number(end)}`;

const isSameTime = (a: Interval, b: Interval): boolean =>
  a.start?.getTime() === b.start?.getTime() && a.end?.getTime() === b.end?.getTime();

/** Both are in order of time. */
const isSameWork = (a: Interval[] = [], b: Interval[] = []): boolean =>
  a.length === b.length && a.every((work, i) => isSameTime(work, b[i]));

/** Each job whose work differs between two schedules, as it is in each. */
export function changedJobs(
  before: Schedule,
  after: Schedule,
): { was?: ScheduledJob; is?: ScheduledJob; job: ScheduledJob }[] {
  const [old, fresh] = [before, after].map(({ jobs }) => byKey(jobs));
  return [...new Map([...old, ...fresh])]
    .map(([key, job]) => ({ job, was: old.get(key), is: fresh.get(key) }))
    .filter(({ was, is }) => !isSameWork(was?.work, is?.work));
}

/** How many jobs differ in work that is not provisional. */
export function firmChangeCount(before: Schedule, after: Schedule): number {
  const firmWorkOf = (job?: ScheduledJob): string =>
    (job?.visits ?? []).flatMap((visit) => (visit.provisional ? [] : textOf(visit))).join();
  return changedJobs(before, after).filter(({ was, is }) => firmWorkOf(was) !== firmWorkOf(is)).length;
}

/**
 * What a replan would say of the accepted schedule, by which a calendar cancels visits. A draft may be many edits and
 * replans away from that. `before` is its score on today's plan, which lacks the jobs that have left the plan since.
 */
export function asRevisionOf(
  accepted: ScheduleInput,
  before: Schedule,
  after: Schedule,
): Pick<Schedule, 'jobs' | 'changes'> {
  const [written, scored] = [byKey(accepted.jobs), byKey(before.jobs)];
  const counted = <T extends JobName>(job: T) => ({
    ...job,
    previousVisitCount:
      Math.max(written.get(jobKey(job))?.work.length ?? 0, scored.get(jobKey(job))?.visits.length ?? 0) ||
      undefined,
  });
  const changed = changedJobs(before, after).map(({ job: { campaign, turbine }, was, is }): JobChange => ({
    campaign,
    turbine,
    kind: was === undefined ? 'added' : is === undefined ? 'removed' : 'moved',
    before: extentOf(was),
    after: extentOf(is),
  }));
  const known = byKey([...before.jobs, ...after.jobs]);
  const gone = accepted.jobs
    .filter((job) => job.work.length > 0 && !known.has(jobKey(job)))
    .map(({ campaign, turbine, work }): JobChange => ({
      campaign,
      turbine,
      kind: 'removed',
      before: { start: work[0].start, end: work.at(-1)?.end },
      after: undefined,
    }));
  return {
    jobs: after.jobs.map(counted),
    changes: [...changed, ...gone].map((change) => (change.kind === 'removed' ? counted(change) : change)),
  };
}

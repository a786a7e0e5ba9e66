import type { MissedJob, Schedule } from '@lull/contracts';
import { plural } from '@lull/foundation';
import { jobKey } from './jobs';
import { mwh } from './numbers';
import { alike, titled } from './table';

/** `3 jobs left out, 1 job late`; nothing if every job is on time. */
export const missedPhrase = ({ unplannedJobs, lateJobs }: Schedule): string =>
  [
    unplannedJobs.length > 0 && `${plural(unplannedJobs.length, 'job')} left out`,
    lateJobs.length > 0 && `${plural(lateJobs.length, 'job')} late`,
  ]
    .filter(Boolean)
    .join(', ');

/** `2 days late`; nothing for a job that is on time. */
export const lateNote = (late: MissedJob | undefined): string[] =>
  late ? [late.lateDayCount > 0 ? `${plural(late.lateDayCount, 'day')} late` : 'late'] : [];

/** A job's entry among the late ones, if it has one. */
export function lateByJob({
  lateJobs,
}: Schedule): (job: { campaign: string; turbine: string }) => MissedJob | undefined {
  const byJob = new Map(lateJobs.map((job) => [jobKey(job), job]));
  return (job) => byJob.get(jobKey(job));
}

/** `0012 on T07 (Pitch fault; 2 days late)`. */
export function missedName(job: MissedJob): string {
  const remarks = [
    job.description,
    job.lateDayCount > 0 && lateNote(job),
    job.lostEnergyMwh !== 0 && `stays down and loses ${mwh(job.lostEnergyMwh)}`,
  ];
  return titled(`${job.campaign} on ${job.turbine}`, remarks.filter(Boolean).join('; '));
}

/** Jobs that share a priority, a reason and a cure, the most urgent first. */
export const missedGroups = (jobs: readonly MissedJob[]): MissedJob[][] =>
  alike(jobs, ({ priority, reason, cure }) => [priority, reason, cure]);

/** The reason and the cure. */
export const advice = ({ reason, cure }: MissedJob): string => `${reason} ${cure}`.trim();

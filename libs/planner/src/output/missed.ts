import type { MissedJob, Schedule } from '@lull/contracts';
import { plural } from '@lull/foundation';
import { missedJobsOf, type Accounts, type PlacedJob } from '@lull/scheduling';
import { listJobs, specsOf } from '../input/job-specs';
import type { Prepared } from '../input/prepare';

/** The jobs that are late or left out, and the warnings that say so. */
export function missedOf(
  { plan, work }: Prepared,
  schedule: readonly PlacedJob[],
  energy: Accounts,
): Pick<Schedule, 'unplannedJobs' | 'lateJobs' | 'shortfall' | 'warnings'> {
  const specs = specsOf(plan);
  const losses = new Map(schedule.map(({ job }, i) => [job, energy.jobs[i].loss]));
  const { missed: found, shortfall } = missedJobsOf(work, schedule);
  const missed = found.map(({ job, ...rest }): MissedJob => ({
    ...rest,
    campaign: job.campaign,
    turbine: work.turbines[job.turbine].id,
    priority: job.priority,
    description: specs[job.id].spec.description ?? '',
    lostEnergyMwh: rest.lateDayCount === 0 ? (losses.get(job) ?? 0) : 0,
  }));
  const [unplannedJobs, lateJobs] = [true, false].map((isLeftOut) =>
    missed.filter(({ lateDayCount }) => (lateDayCount === 0) === isLeftOut),
  );
  const warningOf = (jobs: MissedJob[], state: string): string[] =>
    jobs.length === 0
      ? []
      : [`${plural(jobs.length, 'job')} ${jobs.length === 1 ? 'is' : 'are'} ${state}: ${listJobs(jobs, 5)}.`];
  return {
    unplannedJobs,
    lateJobs,
    shortfall: shortfall && {
      teamDayCount: shortfall.teamDayCount,
      date: work.calendar.days[shortfall.day].date,
      proven: shortfall.isProven,
      message: shortfall.message,
    },
    warnings: [
      ...(shortfall ? [shortfall.message] : []),
      ...warningOf(unplannedJobs, 'left out'),
      ...warningOf(lateJobs, 'late'),
    ],
  };
}

import type { MissedJob, Schedule } from '@lull/contracts';
import { plural } from '@lull/foundation';
import {
  missedJobsOf,
  nameOf,
  waitingRepairsOf,
  type Accounts,
  type Oracle,
  type PlacedJob,
} from '@lull/scheduling';
import { listJobs, specsOf } from '../input/job-specs';
import type { Prepared } from '../input/prepare';

/** The jobs that are late or left out, and the warnings that say so. */
export function missedOf(
  { plan, work }: Prepared,
  schedule: readonly PlacedJob[],
  energy: Accounts,
): Pick<Schedule, 'unplannedJobs' | 'lateJobs' | 'warnings'> {
  const specs = specsOf(plan);
  const losses = new Map(schedule.map(({ job }, i) => [job, energy.jobs[i].loss]));
  const missed = missedJobsOf(work, schedule).map(({ job, ...rest }): MissedJob => ({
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
    warnings: [...warningOf(unplannedJobs, 'left out'), ...warningOf(lateJobs, 'late')],
  };
}

/**
 * Says which repairs would lose less if they could be done in parts.
 *
 * @param losses Each job's, in the objective's unit.
 */
export async function waitingWarnings(
  { plan, work }: Prepared,
  schedule: readonly PlacedJob[],
  losses: readonly number[] | undefined,
  oracle: Oracle,
): Promise<string[]> {
  const unit = work.objective === 'cost' ? (plan.price?.currency ?? '') : 'MWh';
  const figure = (value: number): string =>
    `${value.toLocaleString('en', { maximumFractionDigits: work.objective === 'cost' ? 0 : 1 })} ${unit}`.trim();
  const repairs = losses ? await waitingRepairsOf(work, schedule, oracle) : [];
  return repairs
    .filter(({ saving }) => saving > 0)
    .map(({ job, endHour, saving }) => {
      const loss = losses?.[schedule.findIndex((placed) => placed.job === job)] ?? NaN;
      return (
        `${nameOf(work, job)} waits until it can be done in one go, and loses ${figure(loss)}. ` +
        `With interruptible: true it could end at ${work.calendar.format(endHour)}, and lose ${figure(loss - saving)}.`
      );
    });
}

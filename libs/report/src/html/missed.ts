import type { MissedJob, Schedule } from '@lull/contracts';
import { plural } from '@lull/foundation';
import { figures, tabulate, words } from '../content/table';
import { html, table, type Content, type Section } from './markup';

/** The jobs that were left out and those that are late, the most urgent first. */
export function missedSection({ unplannedJobs, lateJobs }: Schedule): Section | undefined {
  if (unplannedJobs.length + lateJobs.length === 0) return undefined;
  return {
    id: 'missed',
    title: 'Left out or late',
    body: html`${part('Left out', unplannedJobs)}${part('Late', lateJobs)}`,
  };
}

function part(title: string, jobs: readonly MissedJob[]): Content {
  const rows = tabulate(jobs, [
    figures('Priority', (job) => job.priority, 0),
    words('Job', (job) => job.campaign),
    words('Turbine', (job) => job.turbine),
    words('Work', (job) => job.description),
    figures('Days late', (job) => job.lateDayCount || undefined, 0),
    figures('Stays down, losing (MWh)', (job) => job.lostEnergyMwh || undefined),
    words('Why', (job) => job.reason),
    words('What would help', (job) => job.cure),
  ]);
  return (
    jobs.length > 0 &&
    html`<h3>${title}: ${plural(jobs.length, 'job')}</h3>
      ${table(title, rows)}`
  );
}

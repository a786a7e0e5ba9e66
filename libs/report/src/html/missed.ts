import type { MissedJob, Schedule } from '@lull/contracts';
import { plural } from '@lull/foundation';
import { figures, tabulate, words } from '../content/table';
import { html, table, type Content, type Section } from './markup';

/** The jobs that were left out, are late or are on hold, the most urgent first. */
export function missedSection({ unplannedJobs, lateJobs, heldJobs }: Schedule): Section | undefined {
  const parts = Object.entries({ 'Left out': unplannedJobs, Late: lateJobs, 'On hold': heldJobs }).filter(
    ([, jobs]) => jobs.length > 0,
  );
  if (parts.length === 0) return undefined;
  const titles = parts.map(([title], i) => (i === 0 ? title : title.toLowerCase()));
  return {
    id: 'missed',
    title: new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(titles),
    body: html`${parts.map(([title, jobs]) => part(title, jobs, parts.length > 1))}`,
  };
}

function part(title: string, jobs: readonly MissedJob[], hasHeading: boolean): Content {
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
  return [hasHeading && html`<h3>${title}: ${plural(jobs.length, 'job')}</h3>`, table(title, rows)];
}

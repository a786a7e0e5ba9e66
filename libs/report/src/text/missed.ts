import type { MissedJob, Schedule } from '@lull/contracts';
import { plural, sumOf } from '@lull/foundation';
import { advice, missedGroups, missedName } from '../content/missed';
import { moreLine, paragraph, section } from './layout';

/** A terminal names this many of each kind, the most urgent first. */
const MAX_JOBS = 40;
/** On an overbooked site most share one cause, which is told first. */
const MAX_JOBS_IF_OVERBOOKED = 10;

/** The jobs that were left out, are late or are on hold, each with its reason and cure. */
export function missedSections({ unplannedJobs, lateJobs, heldJobs, shortfall }: Schedule): string[][] {
  const most = shortfall ? MAX_JOBS_IF_OVERBOOKED : MAX_JOBS;
  return [
    section('Overbooked', shortfall ? paragraph(shortfall.message) : []),
    section(`Left out: ${plural(unplannedJobs.length, 'job')}`, missedLines(unplannedJobs, most)),
    section(`Late: ${plural(lateJobs.length, 'job')}`, missedLines(lateJobs, most)),
    section(`On hold: ${plural(heldJobs.length, 'job')}`, missedLines(heldJobs, MAX_JOBS)),
  ];
}

function missedLines(jobs: readonly MissedJob[], most: number): string[] {
  const groups = missedGroups(jobs.slice(0, most));
  return [
    ...groups.flatMap((group) => [
      ...paragraph(`Priority ${group[0].priority}: ${group.map(missedName).join(', ')}`, '- '),
      ...paragraph(advice(group[0]), '  '),
    ]),
    ...moreLine(jobs.length - sumOf(groups, (group) => group.length)),
  ];
}

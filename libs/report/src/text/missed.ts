import type { MissedJob, Schedule } from '@lull/contracts';
import { plural, sumOf } from '@lull/foundation';
import { advice, missedGroups, missedName } from '../content/missed';
import { moreLine, paragraph, section } from './layout';

/** A terminal names this many of each kind, the most urgent first. */
const MAX_JOBS = 40;

/** The jobs that were left out, are late or are on hold, each with its reason and cure. */
export const missedSections = ({ unplannedJobs, lateJobs, heldJobs, shortfall }: Schedule): string[][] => [
  section('Overbooked', shortfall ? paragraph(shortfall.message, '') : []),
  section(`Left out: ${plural(unplannedJobs.length, 'job')}`, missedLines(unplannedJobs)),
  section(`Late: ${plural(lateJobs.length, 'job')}`, missedLines(lateJobs)),
  section(`On hold: ${plural(heldJobs.length, 'job')}`, missedLines(heldJobs)),
];

function missedLines(jobs: readonly MissedJob[]): string[] {
  const groups = missedGroups(jobs.slice(0, MAX_JOBS));
  return [
    ...groups.flatMap((group) => [
      ...paragraph(`Priority ${group[0].priority}: ${group.map(missedName).join(', ')}`, '- '),
      ...paragraph(advice(group[0]), '  '),
    ]),
    ...moreLine(jobs.length - sumOf(groups, (group) => group.length)),
  ];
}

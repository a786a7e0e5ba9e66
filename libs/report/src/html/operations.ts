import type { Plan, Schedule, ScheduledJob } from '@lull/contracts';
import { uncertaintySentences } from '../content/answer';
import { byStart, withWeekday, type Clock } from '../content/clock';
import { isInDoubt, lastFirmDate, nameTitle } from '../content/jobs';
import { chance, mwh } from '../content/numbers';
import { changeSentences, changesTable, lostVisitsTable, violationsTable } from '../content/operations';
import { alike, tabulate, turbineList, words, type Table } from '../content/table';
import { outagesOf } from './charts';
import { html, table, tile, type Section } from './markup';

/** The rules that a given schedule breaks. */
export function violationsSection(schedule: Schedule): Section | undefined {
  if (schedule.violations.length === 0) return undefined;
  return {
    id: 'violations',
    title: 'Broken rules',
    body: html`${table('Broken rules', violationsTable(schedule))}`,
  };
}

const MAX_OPEN_CHANGES = 15;

/** What a replan moved, and what was planned and did not take place. */
export function changesSection(schedule: Schedule, clock: Clock): Section | undefined {
  const { now, solver, revision, changes, lostVisits } = schedule;
  const isReplan = changes.length > 0 || (solver !== undefined && revision > 0);
  if (!now || (!isReplan && lostVisits.length === 0)) return undefined;
  const lost = html`<h3>Planned, but not done</h3>
    ${table('Planned, but not done', lostVisitsTable(schedule))}`;
  const moves = html`<p>Against the previous schedule. Nothing before ${clock.time(now)} was changed.</p>
    ${table('Changes', changesTable(schedule, clock), MAX_OPEN_CHANGES)}
    ${changeSentences(schedule).map((sentence) => html`<p>${sentence}</p>`)}`;
  const body = html`${isReplan && moves}${lostVisits.length > 0 && lost}`;
  return { id: 'changes', title: 'What changed', body };
}

function basisOf(job: ScheduledJob): string {
  const date = lastFirmDate(job);
  if (date !== undefined) return `the forecast to ${withWeekday(date)}, then past years`;
  return job.provisional ? 'past years' : 'the forecast';
}

/** The spread of the loss, and the jobs that the weather may yet close. */
export function uncertaintySection(schedule: Schedule, clock: Clock): Section | undefined {
  const { uncertainty, jobs } = schedule;
  if (uncertainty === undefined) return undefined;
  const doubtful = jobs.filter((job) => isInDoubt(job, true));
  const groups = alike(doubtful.sort(byStart), (job) => [
    job.campaign,
    job.start,
    job.end,
    job.accessProbability,
    lastFirmDate(job),
  ]);
  const odds = tabulate(groups, [
    words('Start', ([job]) => clock.time(job.start)),
    words('End', ([job]) => clock.time(job.end)),
    words(nameTitle(schedule), ([job]) => job.campaign),
    words<ScheduledJob[]>('Turbines', turbineList),
    words('Rests on', ([job]) => basisOf(job)),
    { title: 'Workable', numeric: true, cell: ([job]) => chance(job.accessProbability) },
  ]);
  const body = html`<p>${uncertaintySentences(schedule, clock).join(' ')}</p>
    <dl class="tiles">
      ${tile('P10', mwh(uncertainty.p10Mwh), 'one scenario in ten loses less')}
      ${tile('P50', mwh(uncertainty.p50Mwh), 'half of the scenarios lose less')}
      ${tile('P90', mwh(uncertainty.p90Mwh), 'nine scenarios in ten lose less')}
    </dl>
    ${
      doubtful.length > 0 &&
      html`<h3>Jobs in doubt</h3>
        <p>With the share of scenarios in which all their hours are workable.</p>`
    }
    ${table('Jobs in doubt', odds)}`;
  return {
    id: 'uncertainty',
    title: 'Uncertain weather',
    gist: 'the spread of the loss, and the jobs in doubt',
    body,
  };
}

/** The turbines that are off whatever the schedule. */
export const outagesTable = (plan: Plan, clock: Clock): Table =>
  tabulate(outagesOf(plan, clock), [
    words('Turbine', (outage) => outage.turbine),
    words('Off from', (outage) => clock.time(outage.start)),
    words('Until', (outage) => clock.time(outage.end)),
  ]);

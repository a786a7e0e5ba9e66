import type { DaySheet, Plan, Schedule, ScheduledJob } from '@lull/contracts';
import { uncertaintySentences } from '../content/answer';
import { byStart, type Clock } from '../content/clock';
import {
  comingDays,
  comingTrips,
  laterTrips,
  tripSentences,
  tripsTable,
  tripTable,
  vesselsTable,
  type WorkDay,
} from '../content/day-sheets';
import { isInDoubt, nameTitle } from '../content/jobs';
import { chance, mwh } from '../content/numbers';
import { changeSentences, changesTable, violationsTable } from '../content/operations';
import { alike, tabulate, turbineList, words, type Table } from '../content/table';
import { teamsTable } from '../content/visits';
import { outagesOf } from './charts';
import { html, table, tile, type Html, type Section } from './markup';

/** The rules that a given schedule breaks. */
export function violationsSection(schedule: Schedule): Section | undefined {
  if (schedule.violations.length === 0) return undefined;
  return {
    id: 'violations',
    title: 'Broken rules',
    body: html`${table('Broken rules', violationsTable(schedule))}`,
  };
}

/** What a replan moved. */
export function changesSection(schedule: Schedule, clock: Clock): Section | undefined {
  if (!schedule.now || !schedule.solver || schedule.revision === 0) return undefined;
  const body = html`<p>
      Against the previous schedule. Nothing before ${clock.time(schedule.now)} was changed.
    </p>
    ${table('Changes', changesTable(schedule, clock))}
    ${changeSentences(schedule).map((sentence) => html`<p>${sentence}</p>`)}`;
  return { id: 'changes', title: 'What changed', body };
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
  ]);
  const odds = tabulate(groups, [
    words('Start', ([job]) => clock.time(job.start)),
    words('End', ([job]) => clock.time(job.end)),
    words(nameTitle(schedule), ([job]) => job.campaign),
    words<ScheduledJob[]>('Turbines', turbineList),
    words('Rests on', ([job]) => (job.provisional ? 'past years' : 'the forecast')),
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
  return { id: 'uncertainty', title: 'Uncertain weather', body };
}

/** A page gives the day sheets of this many days; day-sheets.csv and visits.csv have them all. */
const DETAILED_DAY_COUNT = 14;

/** Each vessel's totals, the coming days call by call and team by team, and the other trips in a line each. */
export function vesselsSection(schedule: Schedule, clock: Clock): Section | undefined {
  const [days, vessels] = [comingDays(schedule, clock, DETAILED_DAY_COUNT), vesselsTable(schedule)];
  if (days.length + vessels.rows.length === 0) return undefined;
  const coming = new Set(comingTrips(schedule));
  const later = laterTrips(schedule, days);
  const brief = (title: string, sheets: DaySheet[]): Html | false =>
    sheets.length > 0 &&
    html`<h3>${title}</h3>
      ${table(title, tripsTable(sheets, schedule, clock))}`;
  const card = ({ title, trip, visits }: WorkDay): Html =>
    html`<article class="card">
      <h4>${title}</h4>
      ${trip && tripSentences(trip, schedule).map((sentence) => html`<p>${sentence}</p>`)}
      <div class="day-sheet">
        ${trip && table(`Day sheet for ${title}`, tripTable(trip, clock), Infinity)}
        ${table(`Teams on ${title}`, teamsTable(visits, clock), Infinity)}
      </div>
    </article>`;
  const body = html`${table('Vessels', vessels)}
  ${
    days.length > 0 &&
    html`<h3>Day sheets</h3>
      <div class="cards">${days.map(card)}</div>`
  }
  ${brief(
    'Later trips',
    later.filter((sheet) => !sheet.provisional),
  )}
  ${brief(
    'Provisional trips',
    later.filter((sheet) => sheet.provisional),
  )}
  ${brief(
    'Past trips',
    schedule.daySheets.filter((sheet) => !coming.has(sheet)),
  )}`;
  return { id: 'vessels', title: vessels.rows.length > 0 ? 'Vessels and teams' : 'Teams', body };
}

/** The turbines that are off whatever the schedule. */
export const outagesTable = (plan: Plan, clock: Clock): Table =>
  tabulate(outagesOf(plan, clock), [
    words('Turbine', (outage) => outage.turbine),
    words('Off from', (outage) => clock.time(outage.start)),
    words('Until', (outage) => clock.time(outage.end)),
  ]);

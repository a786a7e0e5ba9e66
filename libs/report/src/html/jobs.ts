import type { Schedule, ScheduledJob } from '@lull/contracts';
import { sumOf } from '@lull/foundation';
import { byStart, type Clock } from '../content/clock';
import {
  breachNote,
  brokenRulesByJob,
  categoryName,
  jobNotes,
  nameTitle,
  timeNotes,
  vesselsByJob,
} from '../content/jobs';
import { lateByJob, lateNote } from '../content/missed';
import { figures, tabulate, titled, words, type Column, type Table } from '../content/table';
import { chart, html, table, type Content, type Section } from './markup';

const CATEGORY_RULES = [
  { name: 'I', rule: 'Stands in wakes: they take more than twice what its neighbours gain.' },
  { name: 'II', rule: 'Casts wakes: its neighbours gain more than twice what wakes take.' },
  { name: 'III', rule: 'Both: neither figure is more than twice the other.' },
  { name: 'none', rule: 'Neither: the two together are under 1% of its free-wind energy.' },
];

type JobColumn = Column<ScheduledJob>;

const WAKE_COLUMNS: JobColumn[] = [
  figures('Free wind (MWh)', (job) => job.freeWindMwh),
  figures('Wakes take (MWh)', (job) => job.wakeLossMwh),
  figures('Neighbours gain (MWh)', (job) => job.neighbourGainMwh),
  words('Category', categoryName),
];

/** Every job with its figures, and the rule that gives its category. */
export function jobsSection(schedule: Schedule, clock: Clock): Section | undefined {
  if (schedule.jobs.length === 0) return undefined;
  const hasWakes = schedule.wakeModel !== 'none';
  const wakes = html`<p>
      A job loses what its turbine would make in <em>free wind</em>, less what <em>wakes take</em> from that,
      less what its <em>neighbours gain</em> while its own wake is gone. The jobs' losses add up to the
      schedule's. The last two figures give each job a category, after Zhang et al. (2023).
    </p>
    <div class="beside">${chart('categories')}${table('Categories', categoriesTable(schedule.jobs))}</div>`;
  const body = html`${hasWakes && wakes}${jobTables(schedule, clock, hasWakes)}`;
  return { id: 'jobs', title: 'Jobs', gist: 'dates, losses and wake categories', body };
}

function categoriesTable(jobs: readonly ScheduledJob[]): Table {
  const named = (name: string): ScheduledJob[] => jobs.filter((job) => categoryName(job) === name);
  return tabulate(CATEGORY_RULES, [
    words('Category', ({ name }) => name),
    words('Rule', ({ rule }) => rule),
    figures('Jobs', ({ name }) => named(name).length, 0),
    figures('Lost (MWh)', ({ name }) => sumOf(named(name), (job) => job.lostEnergyMwh)),
  ]);
}

/** One table or, where notes need the room, one of dates and another of wake figures. */
function jobTables(schedule: Schedule, clock: Clock, hasWakes: boolean): Content {
  const [vesselsOf, rulesOf] = [vesselsByJob(schedule), brokenRulesByJob(schedule)];
  const lateOf = lateByJob(schedule);
  const jobs = schedule.jobs.toSorted(byStart);
  const names: JobColumn[] = [
    words('Turbine', (job) => job.turbine),
    words(nameTitle(schedule), (job) => job.campaign),
  ];
  const times: JobColumn[] = [
    words('Start', (job) => clock.time(job.start)),
    words('End', (job) => clock.time(job.end)),
  ];
  const notes: JobColumn[] = [
    words('Work', (job) => job.description),
    words('Vessel', (job) => vesselsOf(job).join(', ')),
    words('Notes', (job) =>
      [
        ...breachNote(rulesOf(job)),
        ...lateNote(lateOf(job)),
        ...jobNotes(job, schedule.uncertainty !== undefined),
        ...timeNotes(job, clock),
      ].join(', '),
    ),
  ];
  const losses: JobColumn[] = [
    ...(hasWakes ? WAKE_COLUMNS : []),
    figures('Lost (MWh)', (job) => job.lostEnergyMwh),
    figures(titled('Lost', schedule.cost?.currency || 'money'), (job) => job.lostRevenue, 0),
  ];
  if (tabulate(jobs, notes).columns.length === 0)
    return table('Jobs', tabulate(jobs, [...names, ...times, ...losses]));
  return html`${table('Jobs', tabulate(jobs, [...names, ...losses]))}
    <h3>Dates and notes</h3>
    ${table('Dates and notes', tabulate(jobs, [...names, ...times, ...notes]))}`;
}

import { Objective, type Schedule, type ScheduledJob } from '@lull/contracts';
import { groupBy, plural, sumOf } from '@lull/foundation';
import { costParts, extentPhrase, firmnessSentence, stoppedPhrase, yearSharePhrase } from '../content/answer';
import type { Clock } from '../content/clock';
import { hiresTable } from '../content/day-sheets';
import { groupNamer } from '../content/jobs';
import { advice, missedName, missedPhrase } from '../content/missed';
import { fixed, money, mwh } from '../content/numbers';
import { headline, savingParts } from '../content/savings';
import { figures, tabulate, words, type Table } from '../content/table';
import { visitsOf } from '../content/visits';
import { isOperated } from '../content/week';
import { revisionName } from '../content/wording';
import { html, list, table, tile, type Content, type Html, type Section } from './markup';

/** The top of the page: whether the schedule can be sailed by. One that is only studied has its totals here too. */
export function summary(schedule: Schedule, clock: Clock): Html {
  const { planName, now, revision, shortfall } = schedule;
  const warnings = schedule.warnings.filter((text) => text !== shortfall?.message);
  const made = revision > 0 ? `${revisionName(revision)}, replanned` : 'planned';
  return html`<header>
    <p class="kicker">
      ${planName ? 'Maintenance schedule' : 'Lull'}${now && ` · ${made} ${clock.time(now)}`}
    </p>
    <h1>${planName || 'Maintenance schedule'}</h1>
    <p class="lede">${extentPhrase(schedule, clock)}. All times are in ${clock.zoneName}.</p>
    ${verdicts(schedule)} ${!isOperated(schedule) && totals(schedule, clock)}
    ${warnings.length > 0 && html`<div class="notice"><strong>Warnings</strong>${list(warnings)}</div>`}
  </header>`;
}

/** The whole schedule's figures, for a report that leads with the week. */
export function seasonSection(schedule: Schedule, clock: Clock): Section {
  const firmness = firmnessSentence(schedule, clock);
  const body = html`${firmness && html`<p>${firmness}</p>`}${totals(schedule, clock)}
    ${
      schedule.hires.length > 0 &&
      html`<h3>Hires</h3>
        ${table('Hires', hiresTable(schedule, clock))}`
    }
    <p class="aside screen-only">Open a heading below for the detail. Only what is open is printed.</p>`;
  return { id: 'season', title: 'The whole schedule', body };
}

function totals(schedule: Schedule, clock: Clock): Html {
  const [energy, cost] = [[lossTile(schedule), savingTile(schedule)], costTile(schedule)];
  return html`<dl class="tiles">
      ${schedule.objective === Objective.COST ? [cost, energy] : [energy, cost]}
    </dl>
    ${table('Campaigns', campaignsTable(schedule, clock))}`;
}

/** The top of the page names this many of the jobs that are left out or late. */
const MISSED_AT_TOP = 3;

function missedNotice(schedule: Schedule): Content {
  const missed = [...schedule.unplannedJobs, ...schedule.lateJobs].sort((a, b) => a.priority - b.priority);
  const lines = missed.slice(0, MISSED_AT_TOP).map((job) => `${missedName(job)}: ${advice(job)}`);
  const more =
    missed.length > MISSED_AT_TOP && html`The most urgent are these; <a href="#missed">see them all</a>.`;
  return (
    missed.length > 0 &&
    html`<div class="notice bad"><strong>${missedPhrase(schedule)}.</strong> ${more}${list(lines)}</div>`
  );
}

function verdicts(schedule: Schedule): Content {
  const { violations, solver } = schedule;
  const notice = (kind: string, lead: string, text: string): Html =>
    html`<p class="notice ${kind}"><strong>${lead}</strong> ${text}</p>`;
  return [
    violations.length > 0 &&
      notice(
        'bad',
        'Not feasible.',
        `This schedule has ${plural(violations.length, 'violation')}. Do not sail by it.`,
      ),
    schedule.shortfall && notice('bad', 'Overbooked.', schedule.shortfall.message),
    missedNotice(schedule),
    violations.length === 0 &&
      !solver &&
      notice('good', 'Checked.', 'This schedule keeps every rule of the plan.'),
    solver?.stoppedEarly &&
      notice(
        '',
        'Stopped early.',
        `The search ${stoppedPhrase(solver)}. This is the best schedule so far; a better one may exist.`,
      ),
  ];
}

function lossTile(schedule: Schedule): Html {
  const { lostEnergyMwh, uncertainty } = schedule;
  if (uncertainty) {
    const range = `P10 ${fixed(uncertainty.p10Mwh)} to P90 ${mwh(uncertainty.p90Mwh)}`;
    return tile('Expected lost energy', mwh(lostEnergyMwh), range);
  }
  return tile(
    'Lost energy',
    mwh(lostEnergyMwh),
    yearSharePhrase(schedule) ?? 'while turbines are stopped for work',
  );
}

/** In what the plan minimises, with the other measure below. */
function savingTile(schedule: Schedule): Content {
  const saving = headline(schedule);
  if (saving === undefined) return undefined;
  const [energy, worth] = savingParts(saving, schedule);
  const against = (gain: number) => `${gain < 0 ? 'Lost vs' : 'Saved vs'} ${saving.label.toLowerCase()}`;
  if (schedule.objective === Objective.COST && saving.money !== undefined)
    return tile(against(saving.money), money(Math.abs(saving.money), schedule.cost?.currency ?? ''), energy);
  const share = `${fixed(Math.abs(saving.percent))}% ${saving.energyMwh < 0 ? 'more' : 'less'} energy lost`;
  return tile(
    against(saving.energyMwh),
    mwh(Math.abs(saving.energyMwh)),
    [share, worth].filter(Boolean).join('\n'),
  );
}

function costTile({ cost }: Schedule): Content {
  if (cost === undefined) return undefined;
  const total = money(cost.total, cost.currency);
  if (cost.vesselDayCount > 0 || cost.vesselCost + cost.lateCost > 0)
    return tile('Cost', total, costParts(cost));
  return cost.lostRevenue !== undefined && tile('Lost revenue', total, "lost energy at the plan's prices");
}

function campaignsTable({ jobs }: Schedule, clock: Clock): Table {
  const hasProvisional = jobs.some((job) => job.provisional);
  const visitCount = (group: ScheduledJob[], isProvisional: boolean) =>
    hasProvisional
      ? group.flatMap((job) => visitsOf(job, clock)).filter((visit) => visit.provisional === isProvisional)
          .length
      : undefined;
  return tabulate(
    [...groupBy(jobs, groupNamer(jobs))],
    [
      words('Campaign', ([name]) => name),
      words('Dates', ([, group]) => clock.dateRange(group)),
      figures('Jobs', ([, group]) => group.length, 0),
      figures('Firm visits', ([, group]) => visitCount(group, false), 0),
      figures('Provisional visits', ([, group]) => visitCount(group, true), 0),
      figures('Lost (MWh)', ([, group]) => sumOf(group, (job) => job.lostEnergyMwh)),
    ],
  );
}

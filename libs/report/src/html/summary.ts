import { Objective, type Schedule } from '@lull/contracts';
import { groupBy, plural, sumOf } from '@lull/foundation';
import { costParts, extentPhrase, stoppedPhrase, yearSharePhrase } from '../content/answer';
import type { Clock } from '../content/clock';
import { groupNamer } from '../content/jobs';
import { advice, missedName, missedPhrase } from '../content/missed';
import { fixed, money, mwh } from '../content/numbers';
import { headline, savingParts } from '../content/savings';
import { figures, tabulate, words, type Table } from '../content/table';
import { html, list, table, tile, type Content, type Html } from './markup';

/** The top of the page: whether the schedule can be sailed by, what it loses and saves, and when. */
export function summary(schedule: Schedule, clock: Clock): Html {
  const { planName, now, revision, warnings } = schedule;
  const [energy, cost] = [[lossTile(schedule), savingTile(schedule)], costTile(schedule)];
  return html`<header>
    <p class="kicker">
      ${planName ? 'Maintenance schedule' : 'Lull'}${now && ` · revision ${revision}, replanned ${clock.time(now)}`}
    </p>
    <h1>${planName || 'Maintenance schedule'}</h1>
    <p class="lede">${extentPhrase(schedule, clock)}. All times are in ${clock.zoneName}.</p>
    ${verdicts(schedule)}
    <dl class="tiles">${schedule.objective === Objective.COST ? [cost, energy] : [energy, cost]}</dl>
    ${table('Campaigns', campaignsTable(schedule, clock))}
    ${warnings.length > 0 && html`<div class="notice"><strong>Warnings</strong>${list(warnings)}</div>`}
  </header>`;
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
  const { violations, solver, jobs } = schedule;
  const provisionalCount = jobs.filter((job) => job.provisional).length;
  const notice = (kind: string, lead: string, text: string): Html =>
    html`<p class="notice ${kind}"><strong>${lead}</strong> ${text}</p>`;
  return [
    violations.length > 0 &&
      notice(
        'bad',
        'Not feasible.',
        `This schedule has ${plural(violations.length, 'violation')}. Do not sail by it.`,
      ),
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
    provisionalCount > 0 &&
      notice(
        '',
        `Provisional: ${provisionalCount} of ${plural(jobs.length, 'job')}.`,
        'Work beyond the forecast rests on past years. Replan before sailing by it.',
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

const campaignsTable = ({ jobs }: Schedule, clock: Clock): Table =>
  tabulate(
    [...groupBy(jobs, groupNamer(jobs))],
    [
      words('Campaign', ([name]) => name),
      words('Dates', ([, own]) => clock.dateRange(own)),
      figures('Jobs', ([, own]) => own.length, 0),
      figures('Provisional', ([, own]) => own.filter((job) => job.provisional).length || undefined, 0),
      figures('Lost (MWh)', ([, own]) => sumOf(own, (job) => job.lostEnergyMwh)),
    ],
  );

import {
  Objective,
  Solver,
  type Cost,
  type Saving,
  type Schedule,
  type SolverReport,
  type Uncertainty,
} from '@lull/contracts';
import { plural, sumOf } from '@lull/foundation';
import type { Clock } from './clock';
import { fixed, money, mwh } from './numbers';
import { figures, tabulate, titled, words, type Table } from './table';

type LossField = Exclude<keyof NonNullable<Schedule['baselines']>, 'missing'>;

const BASELINES = new Map<string, { label: string; field: LossField }>([
  ['urgent-first', { label: 'Most urgent first', field: 'urgentFirstMwh' }],
  ['earliest-first', { label: 'Earliest first', field: 'earliestFirstMwh' }],
  ['wake-blind', { label: 'Planned without wakes', field: 'wakeBlindMwh' }],
  ['random', { label: 'Random dates (mean)', field: 'randomMwh' }],
]);

/** A baseline with its loss and what the schedule saves on it. */
export interface Comparison extends Saving {
  label: string;
  lostEnergyMwh: number;
}

/** The baselines that the schedule was compared with. */
export const comparisons = ({ savings, baselines, lostEnergyMwh }: Schedule): Comparison[] =>
  savings.map((saving) => {
    const known = BASELINES.get(saving.baseline);
    return {
      ...saving,
      label: known?.label ?? saving.baseline,
      lostEnergyMwh: (known && baselines?.[known.field]) ?? lostEnergyMwh + saving.energyMwh,
    };
  });

/** The saving to quote: on a way that people really plan, so never that on random dates. */
export function headline(schedule: Schedule): Comparison | undefined {
  const all = comparisons(schedule);
  // A schedule that an earlier release stored marks none.
  return all.find((saving) => saving.headline) ?? all.find(({ baseline }) => baseline === 'earliest-first');
}

/** `12.0 MWh (8.0%) less energy lost, 900 EUR saved`. */
export function savingParts({ energyMwh, percent, money: amount }: Saving, { cost }: Schedule): string[] {
  const energy = `${mwh(Math.abs(energyMwh))} (${fixed(Math.abs(percent))}%) ${energyMwh < 0 ? 'more' : 'less'} energy lost`;
  if (amount === undefined) return [energy];
  return [energy, `${money(Math.abs(amount), cost?.currency ?? '')} ${amount < 0 ? 'dearer' : 'saved'}`];
}

/** Why each absent baseline is absent. */
export const missingSentences = ({ baselines }: Schedule): string[] =>
  (baselines?.missing ?? []).map(
    ({ baseline, reason }) => `${BASELINES.get(baseline)?.label ?? baseline}: no figure. ${reason}`,
  );

/** How far a stopped search got. */
export function stoppedPhrase({ stoppedStage, doneFraction }: SolverReport): string {
  const stage = stoppedStage
    ? ` while ${stoppedStage}, with ${Math.floor(100 * doneFraction)}% of the search done`
    : '';
  return `stopped early${stage}`;
}

/** The saving on each baseline. */
export const savingsTable = (schedule: Schedule): Table =>
  tabulate(comparisons(schedule), [
    words('Compared with', (row) => row.label),
    figures('It loses (MWh)', (row) => row.lostEnergyMwh),
    figures('Saved (MWh)', (row) => row.energyMwh),
    figures('Saved (%)', (row) => row.percent),
    figures(titled('Saved', schedule.cost?.currency || 'money'), (row) => row.money, 0),
  ]);

/** The same savings, measured against the farm and its year. */
export const equivalentsTable = (schedule: Schedule): Table =>
  tabulate(comparisons(schedule), [
    words('Saving on', (row) => row.label),
    figures('Hours at mean power', (row) => row.equivalentHours),
    figures('Hours at full load', (row) => row.fullLoadHours),
    figures("Share of the year's production (%)", (row) => row.annualProductionPercent, 2),
  ]);

/** What the search weighed besides lost energy. */
const otherAims = ({ objective, uncertainty, now, cost, unplannedJobs, lateJobs }: Schedule): string[] =>
  [
    unplannedJobs.length + lateJobs.length > 0 && 'getting urgent jobs done on time',
    objective === Objective.COST && 'prices',
    objective === Objective.COST && Boolean(cost?.vesselDayCount) && 'vessel days',
    Boolean(uncertainty?.weatherRiskMwh) && 'the risk of being weathered off',
    Boolean(uncertainty?.historyYears.length) && 'waiting for lulls that a mean year lacks',
    now !== undefined && 'keeping jobs in place',
  ].filter((aim) => typeof aim === 'string');

/** Why a baseline does better, where one does and the search's aims explain it. */
export function setbackSentences(schedule: Schedule): string[] {
  const aims = otherAims(schedule);
  const isBeaten = schedule.savings.some(({ energyMwh, money: amount = 0 }) => energyMwh < 0 || amount < 0);
  if (!isBeaten || aims.length === 0) return [];
  return [
    `A saving can be negative, since the search also weighs ${new Intl.ListFormat('en-GB').format(aims)}.`,
  ];
}

/** `0.71% of the year's production`, where the year is known. */
export const yearSharePhrase = ({ lostEnergyMwh, annual }: Schedule): string | undefined =>
  annual?.energyMwh
    ? `${fixed((100 * lostEnergyMwh) / annual.energyMwh, 2)}% of the year's production`
    : undefined;

/** `25 jobs, … to …`. */
export function extentPhrase({ jobs }: Pick<Schedule, 'jobs'>, clock: Clock): string {
  return jobs.length === 0 ? 'no jobs' : `${plural(jobs.length, 'job')}, ${clock.dateRange(jobs)}`;
}

/** `12,000 EUR of lost revenue and 6,400 EUR for 2 vessel days`, with the parts that apply. */
export const costParts = (cost: Cost): string => new Intl.ListFormat('en-GB').format(partsOf(cost));

function partsOf({ lostRevenue, vesselCost, vesselDayCount, vessels, lateCost, currency }: Cost): string[] {
  const mobilisation = sumOf(vessels, (bill) => bill.mobilisationCost);
  const idleCount = sumOf(vessels, (bill) => Math.max(0, bill.paidDayCount - bill.tripCount));
  const days = `${plural(vesselDayCount + idleCount, 'vessel day')}${idleCount > 0 ? ` (${idleCount} idle)` : ''}`;
  return [
    lostRevenue !== undefined && `${money(lostRevenue, currency)} of lost revenue`,
    vesselDayCount + idleCount > 0 && `${money(vesselCost - mobilisation, currency)} for ${days}`,
    mobilisation > 0 && `${money(mobilisation, currency)} for mobilisation`,
    lateCost > 0 && `${money(lateCost, currency)} for lateness`,
  ].filter((part) => typeof part === 'string');
}

/** The total, with its parts where there are several. */
export function costPhrase(cost: Cost): string {
  const total = money(cost.total, cost.currency);
  return partsOf(cost).length > 1 ? `${total}: ${costParts(cost)}` : costParts(cost) || total;
}

/** `P10 1.0 MWh, P50 2.0 MWh, P90 3.0 MWh`. */
export const spreadPhrase = ({ p10Mwh, p50Mwh, p90Mwh }: Uncertainty): string =>
  `P10 ${mwh(p10Mwh)}, P50 ${mwh(p50Mwh)}, P90 ${mwh(p90Mwh)}`;

/** What the weather scenarios are, where the forecast ends, and what that means for the jobs. */
export function uncertaintySentences({ uncertainty, jobs }: Schedule, clock: Clock): string[] {
  if (uncertainty === undefined) return [];
  const { memberCount, historyYears, forecastEnd, weatherRiskMwh = 0 } = uncertainty;
  const sources = [
    memberCount > 0 && (memberCount === 1 ? 'one forecast' : `a forecast of ${memberCount} members`),
    historyYears.length > 0 && `${plural(historyYears.length, 'past year')} (${historyYears.join(', ')})`,
  ];
  const provisionalCount = jobs.filter((job) => job.provisional).length;
  return [
    `Energy and money are means over ${sources.filter(Boolean).join(' and ')}.`,
    memberCount > 0 && forecastEnd && `The forecast ends ${clock.time(forecastEnd)}.`,
    provisionalCount > 0 &&
      `Provisional: ${provisionalCount} of ${plural(jobs.length, 'job')}. Do not sail on their days until a forecast covers them.`,
    fixed(weatherRiskMwh) !== fixed(0) &&
      `Jobs that are weathered off can be expected to lose ${mwh(weatherRiskMwh)} more; that is not in the loss.`,
  ].filter((sentence) => typeof sentence === 'string');
}

/** How the schedule was found and scored. */
export function methodSentence({ solver, wakeModel, objective }: Schedule): string {
  const scored = wakeModel === 'none' ? 'without wakes' : `with the ${wakeModel} wake model`;
  if (solver === undefined) return `A given schedule, checked and scored ${scored}.`;
  const aim = objective === Objective.COST ? 'cost' : 'lost energy';
  const by = `the ${solver.solver === Solver.GENETIC ? 'genetic' : 'search'} solver (seed ${solver.seed})`;
  return [
    `Planned for the least ${aim} by ${by}${solver.ignoreWakes ? ', ignoring wakes' : ''}; scored ${scored}.`,
    solver.stoppedEarly && `The search was ${stoppedPhrase(solver)}: a better schedule may exist.`,
    solver.provenOptimal && 'No feasible schedule is better.',
  ]
    .filter(Boolean)
    .join(' ');
}

import { Objective, Solver, type Cost, type Saving, type Schedule, type Uncertainty } from '@lull/contracts';
import { plural } from '@lull/foundation';
import type { Clock } from './clock';
import { fixed, money, mwh } from './numbers';
import { figures, tabulate, titled, words, type Table } from './table';

const BASELINES: Record<
  string,
  { label: string; field: Exclude<keyof NonNullable<Schedule['baselines']>, 'missing'> }
> = {
  'urgent-first': { label: 'Most urgent first', field: 'urgentFirstMwh' },
  random: { label: 'Random dates (mean)', field: 'randomMwh' },
  'earliest-first': { label: 'Earliest first', field: 'earliestFirstMwh' },
  'wake-blind': { label: 'Planned without wakes', field: 'wakeBlindMwh' },
};

/** A baseline with its loss and what the schedule saves on it. */
export interface Comparison extends Saving {
  label: string;
  lostEnergyMwh: number;
}

/** The baselines that the schedule was compared with. */
export const comparisons = ({ savings, baselines, lostEnergyMwh }: Schedule): Comparison[] =>
  savings.map((saving) => {
    const known = BASELINES[saving.baseline];
    return {
      ...saving,
      label: known?.label ?? saving.baseline,
      lostEnergyMwh: (known && baselines?.[known.field]) ?? lostEnergyMwh + saving.energyMwh,
    };
  });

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
const otherAims = ({ objective, uncertainty, now, cost }: Schedule): string[] =>
  [
    objective === Objective.COST && 'prices',
    objective === Objective.COST && Boolean(cost?.vesselDayCount) && 'vessel days',
    Boolean(uncertainty?.weatherRiskMwh) && 'the risk of being weathered off',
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
export function costParts({ lostRevenue, vesselCost, vesselDayCount, currency }: Cost): string {
  const revenue = lostRevenue === undefined ? '' : `${money(lostRevenue, currency)} of lost revenue`;
  const vessels =
    vesselDayCount && `${money(vesselCost, currency)} for ${plural(vesselDayCount, 'vessel day')}`;
  return [revenue, vessels].filter(Boolean).join(' and ');
}

/** The total, with its parts where there are two. */
export function costPhrase(cost: Cost): string {
  const hasBoth = cost.lostRevenue !== undefined && cost.vesselDayCount > 0;
  const total = money(cost.total, cost.currency);
  return hasBoth ? `${total}: ${costParts(cost)}` : costParts(cost) || total;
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
    solver.stoppedEarly && 'The search was stopped early: a better schedule may exist.',
    solver.provenOptimal && 'Every feasible schedule was compared.',
  ]
    .filter(Boolean)
    .join(' ');
}

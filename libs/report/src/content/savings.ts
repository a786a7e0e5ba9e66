import { Objective, type Saving, type Schedule } from '@lull/contracts';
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

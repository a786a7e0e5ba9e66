import type { Backtest, CalibrationBand, LeadDayTally, PooledBacktests, PooledSaving } from '@lull/contracts';
import { plural, sumOf } from '@lull/foundation';
import { fixed, inPercent } from './numbers';
import { figures, tabulate, titled, words, type Column, type Table } from './table';

/** One backtest, or several pooled. */
export type BacktestResult = Backtest | PooledBacktests;

export const isPooled = (result: BacktestResult): result is PooledBacktests => 'backtests' in result;

export const backtestsIn = (result: BacktestResult): Backtest[] =>
  isPooled(result) ? result.backtests : [result];

export const currencyOf = (result: BacktestResult): string => backtestsIn(result)[0].cost?.currency ?? '';

export const percent = (share: number): string => `${fixed(100 * share)}%`;

/** The plans' one name, if they have one. */
export function planNameOf(result: BacktestResult): string {
  const names = new Set(backtestsIn(result).map(({ planName }) => planName));
  return names.size === 1 ? [...names][0] : '';
}

/** A name of its own for each backtest: its year, with as much more as it takes to tell them apart. */
export function labelsOf(result: BacktestResult): string[] {
  const all = backtestsIn(result);
  const labels = all.map(({ planName, trueYear }) =>
    `${planNameOf(result) ? '' : planName} ${trueYear}`.trim(),
  );
  return new Set(labels).size === all.length ? labels : labels.map((label, i) => `${i + 1}. ${label}`);
}

export function forecastPhrase({
  forecastDays,
  forecastErrorPerDay,
  hasTypicalError,
  issueCount,
}: Backtest): string {
  const days = plural(forecastDays, 'day');
  if (issueCount > 0)
    return plural(issueCount, 'archived issue') + (forecastDays > 0 ? `, ${days} at most` : '');
  if (hasTypicalError) return `${days}, with the typical error`;
  return forecastErrorPerDay > 0
    ? `${days}, with an error that grows by ${fixed(forecastErrorPerDay * 100)}% a day`
    : `${days}, taken as exact`;
}

/** What one way of planning lost. Neither figure is there if it did not finish every job. */
export interface Way {
  label: string;
  lostMwh?: number;
  cost?: number;
  isLull?: boolean;
  /** It has figures, though some jobs are unfinished. */
  isPartial?: boolean;
}

/** Perfect foresight, Lull, the rule of thumb and earliest first. */
export function waysOf(result: BacktestResult): Way[] {
  if (isPooled(result)) {
    const { energy, cost } = result;
    const way = (label: string, key: keyof PooledSaving & `${string}oss`): Way => ({
      label,
      lostMwh: energy?.[key],
      cost: cost?.[key],
      isLull: key === 'loss',
    });
    return [
      way('Perfect foresight', 'perfectForesightLoss'),
      way('Lull, day by day', 'loss'),
      way('Rule of thumb', 'ruleOfThumbLoss'),
      way('Earliest first', 'earliestFirstLoss'),
    ];
  }
  const { lostEnergyMwh, cost, baselines: other = {}, unfinishedJobCount } = result;
  const thresholdMps = other.ruleOfThumbThresholdMps;
  const threshold = thresholdMps === undefined ? '' : ` (under ${fixed(thresholdMps)} m/s)`;
  const isPartial = unfinishedJobCount > 0;
  return [
    { label: 'Perfect foresight', lostMwh: other.perfectForesightMwh, cost: other.perfectForesightCost },
    { label: 'Lull, day by day', lostMwh: lostEnergyMwh, cost: cost?.total, isLull: true, isPartial },
    { label: `Rule of thumb${threshold}`, lostMwh: other.ruleOfThumbMwh, cost: other.ruleOfThumbCost },
    { label: 'Earliest first', lostMwh: other.earliestFirstMwh, cost: other.earliestFirstCost },
  ];
}

export function waysTable(result: BacktestResult): Table {
  const ways = waysOf(result);
  const earliestMwh = ways[ways.length - 1].lostMwh;
  const hasCosts = ways.some(({ cost, isLull }) => !isLull && cost !== undefined);
  return tabulate(ways, [
    words('Way of planning', (way) => way.label),
    figures('Lost (MWh)', (way) => way.lostMwh),
    figures('Saved on earliest first (MWh)', ({ lostMwh, isPartial }) =>
      earliestMwh === undefined || lostMwh === undefined || isPartial ? undefined : earliestMwh - lostMwh,
    ),
    figures(titled('Cost', currencyOf(result)), (way) => (hasCosts ? way.cost : undefined), 0),
    words('Note', (way) => (way.lostMwh === undefined || way.isPartial ? 'did not finish every job' : '')),
  ]);
}

/** A row for each backtest of a pool. */
export function seasonsTable(pooled: PooledBacktests): Table {
  const labels = labelsOf(pooled);
  const rows = pooled.backtests.map((backtest, i) => ({ ...backtest, label: labels[i] }));
  return tabulate(rows, [
    words('Backtest', (row) => row.label),
    figures('Foresight\n(MWh)', (row) => row.baselines?.perfectForesightMwh),
    figures('Lull\n(MWh)', (row) => row.lostEnergyMwh),
    figures('Earliest\n(MWh)', (row) => row.baselines?.earliestFirstMwh),
    figures('Kept\n(%)', (row) => inPercent(row.keptSavingShare)),
    figures('Kept in\ncost (%)', (row) => inPercent(row.keptCostSavingShare)),
    figures('Wasted\ntrips', (row) => row.wastedTripCount || undefined, 0),
    figures('Weathered\noff', (row) => row.weatheredOffVisitCount || undefined, 0),
    figures('Unfinished', (row) => row.unfinishedJobCount || undefined, 0),
  ]);
}

/** `60.0% to 99.0%; half lie between 80.0% and 95.0%`. */
export const spreadOf = ({ spread }: PooledSaving): string | undefined =>
  spread &&
  `${percent(spread.min)} to ${percent(spread.max)}; half lie between ${percent(spread.p25)} and ${percent(spread.p75)}`;

/** Says so if the pooled figures leave some backtests out. */
export function leftOutSentence({ backtests, energy }: PooledBacktests): string | undefined {
  const count = backtests.length - (energy?.backtestCount ?? 0);
  if (count === 0) return undefined;
  return `The totals leave out ${count} of ${plural(backtests.length, 'backtest')}, in which Lull, perfect foresight or earliest first did not finish every job.`;
}

/** The sentences of all the backtests, each once. Of a pool, only those that hold for every one. */
export function commonAssumptions(result: BacktestResult): string[] {
  const [first, ...others] = backtestsIn(result);
  return first.assumptions.filter((sentence) =>
    others.every((other) => other.assumptions.includes(sentence)),
  );
}

export const warningsIn = (result: BacktestResult): string[] => [
  ...new Set(backtestsIn(result).flatMap(({ warnings }) => warnings)),
];

export const visitCountOf = ({ calibration }: BacktestResult): number =>
  sumOf(calibration, (band) => band.visitCount);

const TALLY_COLUMNS: Column<Omit<LeadDayTally, 'leadDay'>>[] = [
  figures('Visits', (tally) => tally.visitCount, 0),
  figures('Said (%)', (tally) => 100 * tally.statedShare),
  figures('Could go ahead (%)', (tally) => 100 * tally.wentAheadShare),
];

export const bandName = ({ minProbability, maxProbability }: CalibrationBand): string =>
  `${fixed(100 * minProbability, 0)} to ${fixed(100 * maxProbability, 0)}%`;

export const calibrationTable = ({ calibration }: BacktestResult): Table =>
  tabulate(calibration, [words('Stated chance', bandName), ...TALLY_COLUMNS]);

/** How steady the plans were, if any morning planned for the next. */
export const keptVisitsPhrase = ({ keptVisitShare }: BacktestResult): string | undefined =>
  keptVisitShare === undefined ? undefined : `${percent(keptVisitShare)} ${KEPT_VISITS}`;

export const KEPT_VISITS = 'of the visits planned for the next working day, forced changes aside';

/** What the weather spoilt, if anything. */
export function weatherPhrase({
  weatheredOffVisitCount,
  wastedTripCount,
}: BacktestResult): string | undefined {
  if (weatheredOffVisitCount + wastedTripCount === 0) return undefined;
  return `${plural(weatheredOffVisitCount, 'visit')} weathered off, ${plural(wastedTripCount, 'trip')} wasted`;
}

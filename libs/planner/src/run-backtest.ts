import { JobStatus, type Backtest, type BacktestTask } from '@lull/contracts';
import { InputError, listSome, plural } from '@lull/foundation';
import type { Ports, RunControl } from '@lull/contracts/ports';
import { accountsOf, backtest } from '@lull/scheduling';
import { checkBacktestTask } from './check/tasks';
import { prepare, type Prepared } from './input/prepare';
import { scheduledJobsOf } from './output/jobs';
import { costOf, revenuesOf } from './output/money';
import { oraclesFor } from './power-oracle';
import { DEFAULT_SEED } from './run-plan';
import { SearchControl } from './search-control';

const UNFINISHED =
  'An unfinished job counts only up to its last hour worked, and one never begun counts as no loss, even a repair.';

/** Replans a season day by day. Half a season tells nothing, so a stop abandons it. */
export async function runBacktest(
  task: BacktestTask,
  { weather, power }: Ports,
  caller: RunControl,
): Promise<Backtest> {
  const plan = checkBacktestTask(task);
  const { forecastDays, forecastErrorPerDay, seed = DEFAULT_SEED } = task;
  const prepared = await prepare(plan, weather, { signal: caller.abort });
  if (prepared.work.outlook.memberCount > 1) {
    const cure = 'Give the weather as it was measured.';
    throw new InputError({
      reason: 'ENSEMBLE_AS_TRUTH',
      field: 'weather.datasetId',
      problem: 'a backtest needs one true weather, not an ensemble',
      cure,
    });
  }
  const control = new SearchControl(caller);
  try {
    const oracles = oraclesFor(prepared.farm, power, control.signal);
    const quality = { days: forecastDays, errorPerDay: forecastErrorPerDay, seed };
    const { truth, season, baselines } = await backtest(prepared.work, oracles, quality, control);
    const energy = await accountsOf(truth, season.schedule, oracles.waked, 'energy');
    const revenues = await revenuesOf(truth, season.schedule, energy, oracles.waked);
    const { earliestFirstMwh = NaN, perfectForesightMwh = NaN } = baselines;
    const isComparable = season.unfinished.size === 0 && earliestFirstMwh - perfectForesightMwh > 1e-6;
    return {
      lostEnergyMwh: energy.loss,
      jobs: scheduledJobsOf(truth, season.schedule, season.trips, energy, revenues).map((job, i) => ({
        ...job,
        status: season.unfinished.has(season.schedule[i].job) ? JobStatus.STARTED : JobStatus.DONE,
        cutShort: season.cutShort.has(season.schedule[i].job),
      })),
      unfinishedJobCount: season.unfinished.size,
      baselines,
      keptSavingShare: isComparable
        ? (earliestFirstMwh - energy.loss) / (earliestFirstMwh - perfectForesightMwh)
        : undefined,
      forecastDays,
      forecastErrorPerDay,
      assumptions: [...assumptionsOf(task, prepared), ...(season.unfinished.size > 0 ? [UNFINISHED] : [])],
      planName: plan.name,
      timeZone: plan.timeZone,
      cost: costOf(truth, plan.price?.currency, revenues, season.trips),
    };
  } finally {
    control.close();
  }
}

function assumptionsOf(
  { forecastDays, forecastErrorPerDay }: BacktestTask,
  { historyYears, work }: Prepared,
): string[] {
  const forecast = `Each morning's forecast of ${plural(forecastDays, 'day')}`;
  const trueYear = Number(work.calendar.days[1].date.slice(0, 4));
  return [
    forecastErrorPerDay === 0
      ? `${forecast} was taken as exact. A real one is not, so expect less than this; --forecast-error adds error.`
      : `${forecast} had a random error in wind and waves of ${Number((100 * forecastErrorPerDay).toFixed(1))}% for each day of lead time.`,
    historyYears.length > 0
      ? `Beyond it, the plans saw the years ${listSome(historyYears.map(String), 12)}.`
      : 'Without weather.history the plans saw nothing beyond it, so no job waited for a later calm, and none began that would outlast it.',
    ...(historyYears.includes(trueYear)
      ? [
          `History includes ${trueYear} itself, which lets the plans glimpse the truth. Leave it out for a fair test.`,
        ]
      : []),
    ...(work.pricesPerMwh && work.objective === 'cost' ? ['Prices were known in advance.'] : []),
  ];
}

import { Backtest, JobStatus, type BacktestTask } from '@lull/contracts';
import { InputError } from '@lull/foundation';
import type { Ports, RunControl } from '@lull/contracts/ports';
import { accountsOf, backtest, Outlook } from '@lull/scheduling';
import { withKeptShares } from './backtests/pool';
import { backtestWeather } from './backtests/weather';
import { checkBacktestTask } from './check/tasks';
import { prepare } from './input/prepare';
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
  const { truth: known, years, facts } = backtestWeather(task, prepared.weather, seed);
  if (
    facts.issueCount > 0 ||
    task.hasTypicalError ||
    plan.weather?.margins.size ||
    plan.weather?.forecastError
  ) {
    throw new InputError({
      reason: 'NOT_SUPPORTED',
      problem: 'a backtest cannot yet use archived forecasts, the typical error, margins or forecastError',
      cure: 'Leave them out.',
    });
  }
  const work = { ...prepared.work, outlook: new Outlook({ ...known.sources, years }) };
  const control = new SearchControl(caller);
  try {
    const oracles = oraclesFor(prepared.farm, power, control.signal);
    const quality = { days: forecastDays, errorPerDay: forecastErrorPerDay, seed };
    const { truth, season, baselines } = await backtest(work, oracles, quality, control);
    const energy = await accountsOf(truth, season.schedule, oracles.waked, 'energy');
    const revenues = await revenuesOf(truth, season.schedule, energy, oracles.waked);
    return withKeptShares(
      Backtest.create({
        ...facts,
        objective: plan.objective,
        lostEnergyMwh: energy.loss,
        jobs: scheduledJobsOf(truth, season.schedule, season.trips, energy, revenues).map((job, i) => ({
          ...job,
          status: season.unfinished.has(season.schedule[i].job) ? JobStatus.STARTED : JobStatus.DONE,
          cutShort: season.cutShort.has(season.schedule[i].job),
        })),
        unfinishedJobCount: season.unfinished.size,
        baselines,
        assumptions: [
          ...facts.assumptions,
          ...(work.pricesPerMwh && work.objective === 'cost' ? ['Prices were known in advance.'] : []),
          ...(season.unfinished.size > 0 ? [UNFINISHED] : []),
        ],
        planName: plan.name,
        timeZone: plan.timeZone,
        cost: costOf(truth, plan.price?.currency, revenues, season.trips),
      }),
    );
  } finally {
    control.close();
  }
}

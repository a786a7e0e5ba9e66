import { Progress, type Backtest, type ForecastVerification, type PooledBacktests } from '@lull/contracts';
import { InputError, mean, range } from '@lull/foundation';
import type { LoadedPlan } from '@lull/plan-file';
import { checkedPlan, locating, poolBacktests, verifyForecasts as verify } from '@lull/planner';
import { DatasetService } from '@lull/weather-service';
import { checkOptions, type BacktestOptions, type BacktestsOptions } from './options';
import { withPlanner } from './tasks';
import { wholePlan } from './whole-plan';

/** A server is given this many backtests at a time, which leaves room in its queue for others. */
const SERVED_AT_ONCE = 8;

/** Replans day by day against the plan's weather files as the truth. */
export async function backtest(loaded: LoadedPlan, options: BacktestOptions = {}): Promise<Backtest> {
  checkOptions('backtest', options);
  const { forecastDays = 0, forecastErrorPerDay: error = 0, seed, trueYear } = options;
  const errors = {
    hasTypicalError: error === 'typical',
    forecastErrorPerDay: error === 'typical' ? 0 : error,
  };
  return withPlanner(loaded, options, (planner, plan, control) =>
    planner.backtest({ plan, forecastDays, ...errors, seed, trueYear }, control),
  );
}

/** Backtests each plan, in each of `trueYears` if any are given, and pools them. A server runs them side by side. */
export async function backtests(
  plans: readonly LoadedPlan[],
  options: BacktestsOptions = {},
): Promise<PooledBacktests> {
  checkOptions('backtests', options);
  if (!Array.isArray(plans) || plans.length === 0) {
    const cure = 'Give a list of what "await loadPlan(path)" gives.';
    throw new InputError({ reason: 'BAD_VALUE', problem: 'the first argument is no list of plans', cure });
  }
  const { trueYears = [], onProgress, ...common } = options;
  const years = trueYears.length > 0 ? [...new Set(trueYears)] : [undefined];
  const runs = (plans as LoadedPlan[]).flatMap((loaded) => years.map((trueYear) => ({ loaded, trueYear })));
  const fractions = runs.map(() => 0);
  const results: Backtest[] = [];
  const report = (index: number, fraction: number, time?: Date): void => {
    fractions[index] = Math.max(fractions[index], fraction);
    const stage = `backtesting, ${Object.keys(results).length} of ${runs.length} done`;
    onProgress?.(Progress.create({ stage, fraction: mean(fractions), time }));
  };

  // The first failure drops the other runs, and is thrown once they have ended.
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(common.signal ? [common.signal] : [])]);
  const waiting = runs.entries();
  const work = async (): Promise<void> => {
    for (const [index, { loaded, trueYear }] of waiting) {
      const follow = ({ fraction, time }: Progress): void => report(index, fraction, time);
      results[index] = await backtest(loaded, { ...common, trueYear, signal, onProgress: follow });
      report(index, 1);
    }
  };
  const workers = range(0, common.server === undefined ? 1 : SERVED_AT_ONCE);
  await Promise.all(workers.map(() => work().catch((error: unknown) => failure.abort(error))));
  failure.signal.throwIfAborted();
  return poolBacktests(results);
}

/** Sets the plan's `weather.forecasts` beside its `weather.files`: their error, and what margins would have done. */
export async function verifyForecasts(loaded: LoadedPlan): Promise<ForecastVerification> {
  const whole = { ...wholePlan(loaded), history: undefined };
  const port = new DatasetService();
  return locating(loaded, async () => verify(await checkedPlan(whole, port), port));
}

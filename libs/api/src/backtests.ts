import type { Backtest, ForecastVerification, PooledBacktests } from '@lull/contracts';
import { InputError } from '@lull/foundation';
import type { LoadedPlan } from '@lull/plan-file';
import { checkedPlan, locating, poolBacktests, verifyForecasts as verify } from '@lull/planner';
import { DatasetService } from '@lull/weather-service';
import { checkOptions, type BacktestOptions, type BacktestsOptions } from './options';
import { SERVED_AT_ONCE, sideBySide, type Part } from './side-by-side';
import { withPlanner } from './tasks';
import { wholePlan } from './whole-plan';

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
  const parts = (plans as LoadedPlan[]).flatMap((loaded) =>
    years.map(
      (trueYear): Part<Backtest> =>
        (control) =>
          backtest(loaded, { ...common, trueYear, ...control }),
    ),
  );
  const atOnce = common.server === undefined ? 1 : SERVED_AT_ONCE;
  const results = await sideBySide(parts, {
    atOnce,
    stage: 'backtesting',
    signal: common.signal,
    onProgress,
  });
  return poolBacktests(results);
}

/** Sets the plan's `weather.forecasts` beside its `weather.files`: their error, and what margins would have done. */
export async function verifyForecasts(loaded: LoadedPlan): Promise<ForecastVerification> {
  const whole = { ...wholePlan(loaded), history: undefined };
  const port = new DatasetService();
  return locating(loaded, async () => verify(await checkedPlan(whole, port), port));
}

import * as lull from '@lull/api';
import { backtestResultJson, backtestText, checkBacktestFolder, warningsIn } from '@lull/report';
import { print, printError, printJson, printWarning } from '../output';
import { load, watched } from '../planning';
import type { CommonFlags } from '../flags';

interface BacktestFlags extends CommonFlags {
  forecastDays?: number;
  forecastError?: number | 'typical';
  years?: number[];
  seed?: number;
  out?: string;
}

/** `lull backtest`. Several plans, or `--years`, give a pooled result. */
export async function backtest(paths: string[], flags: BacktestFlags): Promise<void> {
  const { server, forecastDays, forecastError: forecastErrorPerDay, years: trueYears, seed, out } = flags;
  if (out !== undefined) await checkBacktestFolder(out);
  const plans: lull.LoadedPlan[] = [];
  for (const path of paths) plans.push(await load(path, flags));
  const options = { server, forecastDays, forecastErrorPerDay, seed };
  const result = await watched<lull.Backtest | lull.PooledBacktests>((control) =>
    plans.length > 1 || trueYears
      ? lull.backtests(plans, { ...options, trueYears, ...control })
      : lull.backtest(plans[0], { ...options, ...control }),
  );
  warningsIn(result).forEach(printWarning);
  if (flags.json) printJson(backtestResultJson(result));
  else print(backtestText(result));
  if (out !== undefined) printError(`Wrote ${(await lull.writeBacktestOutputs(result, out)).join(', ')}`);
}

import { backtestJson, pooledBacktestsJson } from '@lull/contracts';
import { isPooled, type BacktestResult } from '../content/backtests';
import { backtestHtml } from '../html/backtest-report';
import { checkOutputFolder, replaceOutputs } from './output-folder';

/** None is a schedule's, so that one folder can hold both. */
const NAMES = ['backtest.json', 'backtest.html'];

export const backtestResultJson = (result: BacktestResult) =>
  isPooled(result) ? pooledBacktestsJson(result) : backtestJson(result);

/** Throws an `InputError` if a backtest's outputs could not be written to `dir`. */
export const checkBacktestFolder = (dir: string): Promise<void> => checkOutputFolder(dir, NAMES);

/** Writes backtest.json and backtest.html into `dir`, each whole or not at all, and gives their paths. */
export function writeBacktestOutputs(result: BacktestResult, dir: string): Promise<string[]> {
  const outputs = {
    'backtest.json': `${JSON.stringify(backtestResultJson(result), null, 2)}\n`,
    'backtest.html': backtestHtml(result),
  };
  return replaceOutputs(dir, outputs, NAMES);
}

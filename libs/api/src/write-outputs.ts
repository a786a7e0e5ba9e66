import type { Backtest, PooledBacktests, Schedule } from '@lull/contracts';
import type { LoadedPlan } from '@lull/plan-file';
import { writeBacktestOutputs as writeBacktestFiles, writeOutputs as writeFiles } from '@lull/report';

/** Writes the files of `lull plan --out` into `dir`, each whole or not at all, and gives their paths. */
export function writeOutputs(loaded: LoadedPlan, schedule: Schedule, dir: string): Promise<string[]> {
  return writeFiles(dir, schedule, loaded.plan);
}

/** Writes the files of `lull backtest --out` into `dir`, and gives their paths. */
export function writeBacktestOutputs(result: Backtest | PooledBacktests, dir: string): Promise<string[]> {
  return writeBacktestFiles(result, dir);
}

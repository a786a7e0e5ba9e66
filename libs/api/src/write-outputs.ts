import { Backtest, PooledBacktests, Schedule, Simulation } from '@lull/contracts';
import type { LoadedPlan } from '@lull/plan-file';
import {
  writeBacktestOutputs as writeBacktestFiles,
  writeOutputs as writeFiles,
  writeSimulationOutputs as writeSimulationFiles,
} from '@lull/report';
import { wholePlan } from './whole-plan';

/** Writes the files of `lull plan --out` into `dir`, each whole or not at all, and gives their paths. */
export async function writeOutputs(loaded: LoadedPlan, schedule: Schedule, dir: string): Promise<string[]> {
  return writeFiles(dir, Schedule.create(schedule), wholePlan(loaded).plan);
}

/** Writes the files of `lull backtest --out` into `dir`, and gives their paths. */
export function writeBacktestOutputs(result: Backtest | PooledBacktests, dir: string): Promise<string[]> {
  return writeBacktestFiles(
    'backtests' in result ? PooledBacktests.create(result) : Backtest.create(result),
    dir,
  );
}

/** Writes the files of `lull simulate --out` into `dir`, and gives their paths. */
export function writeSimulationOutputs(simulation: Simulation, dir: string): Promise<string[]> {
  return writeSimulationFiles(Simulation.create(simulation), dir);
}

import { loadPlan, writeOutputs, type LoadedPlan, type PlanOptions } from '@lull/api';
import { scheduleJson, type Schedule } from '@lull/contracts';
import { scheduleText } from '@lull/report';
import { INTERRUPTED, print, printError, printJson, printWarning } from './output';
import type { CommonFlags } from './flags';
import { ProgressLine } from './progress-line';
import { applyWakeFlag } from './wake-flag';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

/** Reads a plan file, prints its warnings, and applies `--wake`. */
export async function load(path: string, { wake }: CommonFlags): Promise<LoadedPlan> {
  const loaded = await loadPlan(path);
  loaded.warnings.forEach(printWarning);
  applyWakeFlag(loaded.plan.farm, wake);
  return loaded;
}

/** Shows the progress of slow work. A first Ctrl-C or SIGTERM asks it to stop, and a second ends the process. */
export async function watched<T>(
  work: (control: Pick<PlanOptions, 'stop' | 'onProgress'>) => Promise<T>,
): Promise<T> {
  const line = new ProgressLine();
  const stop = new AbortController();
  const interrupt = (): void => {
    if (stop.signal.aborted) process.exit(INTERRUPTED);
    line.clear();
    printError('Stopping. Press Ctrl-C again to quit at once.');
    stop.abort();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  try {
    return await work({ stop: stop.signal, onProgress: (progress) => line.show(progress) });
  } catch (error) {
    if (stop.signal.aborted && (error as Error).name !== 'NoScheduleError') process.exit(INTERRUPTED);
    throw error;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
    line.clear();
  }
}

/** Prints a schedule, and writes its files. It is printed first, so that a full disk does not lose it. */
export async function deliver(
  schedule: Schedule,
  loaded: LoadedPlan,
  { json, out }: CommonFlags & { out?: string },
): Promise<void> {
  schedule.warnings.forEach(printWarning);
  if (json) printJson(scheduleJson(schedule));
  else print(scheduleText(schedule));
  if (out !== undefined) printError(`Wrote ${(await writeOutputs(loaded, schedule, out)).join(', ')}`);
}

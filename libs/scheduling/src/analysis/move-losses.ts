import { sumOf } from '@lull/foundation';
import type { Model, ModelJob, Solution } from '../model/model';
import type { Stint } from '../model/shape';
import { periodOf, type Oracle, type Period } from '../oracle';
import { keptPeriodOf } from './kept';

/** By way, how much more is lost than with the first way. An hour with no price loses no revenue. */
export interface MoveLosses {
  energiesMwh: number[];
  revenues: number[];
}

/** The periods in which a job stops its turbines, each once. */
function periodsDown(model: Model, task: ModelJob, stints: readonly Stint[]): number[] {
  const down = model.downOf(task, stints);
  const periods = new Set<number>();
  for (let i = 0; i < down.length; i += 2)
    for (let period = down[i]; period < down[i + 1]; period++) periods.add(period);
  return [...periods];
}

/** What each of several ways to do one job loses, wakes included, beside all the other jobs of a solution. */
export async function moveLossesOf(
  model: Model,
  solution: Solution,
  task: ModelJob,
  ways: readonly (readonly Stint[])[],
  oracle: Oracle,
): Promise<MoveLosses> {
  const { plan, grid } = model;
  const stopped = ways.map((stints) => periodsDown(model, task, stints));
  const othersOff = new Map<number, Set<number>>();
  for (const periods of stopped) for (const period of periods) othersOff.set(period, new Set());
  for (const other of model.jobs.filter((job) => job !== task))
    for (const period of periodsDown(model, other, solution[other.index]))
      for (const turbine of other.stopped) othersOff.get(period)?.add(turbine);

  /** By period, what the job's turbines add to the loss. */
  const addedIn = async (indices: number[], periodAt: (index: number) => Period) => {
    const answers = await oracle.losses(
      indices.map((index) => {
        const off = [...(othersOff.get(index) ?? [])];
        return { period: periodAt(index), offSets: [off, [...new Set([...off, ...task.stopped])]] };
      }),
    );
    return new Map(indices.map((index, i) => [index, answers[i][1] - answers[i][0]]));
  };
  const priceAt = (hour: number): number => plan.pricesPerMwh?.[hour] || 0;
  const hasOnePrice = (index: number): boolean => {
    const { start, end } = grid.periods[index];
    for (let hour = start + 1; hour < end; hour++) if (priceAt(hour) !== priceAt(start)) return false;
    return true;
  };
  // Where a period has one price, its revenue follows from its energy, and its wakes are worked out only once.
  const all = [...othersOff.keys()];
  const [energyMwh, revenue] = await Promise.all([
    addedIn(all, (index) => keptPeriodOf(plan, grid.periods[index], 'energy')),
    addedIn(
      all.filter((index) => !hasOnePrice(index)),
      (index) => periodOf(plan, grid.periods[index], 'revenue'),
    ),
  ]);
  const changesBy = (lossIn: (period: number) => number): number[] =>
    stopped.map((periods) => sumOf(periods, lossIn)).map((loss, _, [first]) => loss - first);
  const energyIn = (period: number): number => energyMwh.get(period) ?? 0;
  return {
    energiesMwh: changesBy(energyIn),
    revenues: changesBy(
      (period) => revenue.get(period) ?? priceAt(grid.periods[period].start) * energyIn(period),
    ),
  };
}

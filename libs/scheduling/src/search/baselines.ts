import { listSome, mean, Random, range, sumOf } from '@lull/foundation';
import { lossOf, unpricedHours } from '../analysis/accounts';
import { totalOf } from '../dispatch/payment';
import { lateCostOf } from '../jobs/lateness';
import type { Model, Solution } from '../model/model';
import { fleetPlanOf, Scorer } from '../model/scorer';
import type { Measure, Oracle } from '../oracle';
import { nameOf } from '../plan';
import { earliestFirst } from './greedy';
import { hasFewChoices } from './listing';
import { randomSolution } from './random-solutions';

const RANDOM_SCHEDULES = 50;

/** Where a schedule takes more conditions than this to score, fewer are drawn; their losses then vary less too. */
const USUAL_CONDITIONS = 2_000;

export type BaselineName = 'random' | 'earliest-first' | 'wake-blind' | 'urgent-first';

/** What a way of planning loses. */
export interface Baseline {
  energyMwh: number;
  /** Lost revenue, vessels and lateness; absent without the prices. */
  cost?: number;
  /** The ids of the jobs that it leaves out. */
  leftOut: readonly number[];
}

/** Each baseline's figures, or why it has none. */
export type Baselines = Record<BaselineName, Baseline | string>;

export const noBaselines = (reason: string): Baselines => ({
  random: reason,
  'earliest-first': reason,
  'wake-blind': reason,
  'urgent-first': reason,
});

export interface KnownSolutions {
  /** Any with the jobs that the plan does. */
  example: Solution;
  /** Absent where nothing was searched. Only the headline baseline is then worth its work. */
  wakeBlind?: Solution;
  urgentFirst: Solution;
}

/**
 * Scores other ways of planning, all in one pass over the weather. It is done with the model before it first waits,
 * so a search may go on meanwhile and not be steered by when the answers come.
 */
export async function baselinesOf(
  model: Model,
  known: KnownSolutions,
  oracle: Oracle,
  seed: number,
): Promise<Baselines> {
  const { plan } = model;
  const { example, wakeBlind, urgentFirst } = known;
  const random = new Random(seed);
  const isComparable = wakeBlind && (model.leftOutOf(example).length === 0 || hasFewChoices(model));
  const ways = {
    random: isComparable
      ? range(0, randomCount(model, example)).map(() => randomSolution(model, example, random))
      : [],
    'earliest-first': isComparable ? [earliestFirst(model)] : [],
    'wake-blind': wakeBlind ? [wakeBlind] : [],
    'urgent-first': [urgentFirst],
  };
  const solutions = Object.values(ways)
    .flat()
    .filter((solution) => model.isComplete(solution));
  const prices = [...new Set(plan.pricesPerMwh ?? [NaN])];
  const otherCosts = solutions.map((solution) => {
    const isPriced =
      !prices.some(Number.isNaN) ||
      (prices.length > 1 && unpricedHours(plan, model.scheduleOf(solution)).length === 0);
    const lateCost = sumOf(model.open, ({ job, index }) =>
      lateCostOf(plan, job, solution[index].at(-1)?.end ?? -Infinity),
    );
    return isPriced
      ? lateCost + (plan.vessels.length > 0 ? totalOf(fleetPlanOf(model, solution).bills) : 0)
      : NaN;
  });
  const lossesIn = async (measure: Measure): Promise<number[]> => {
    const before = { start: 0, end: model.grid.startHour };
    const [past, coming] = await Promise.all([
      lossOf(plan, model.scheduleOf(example), oracle, measure, before),
      new Scorer(model, oracle, measure).losses(solutions),
    ]);
    return coming.map((loss) => past + loss);
  };
  const [energiesMwh, revenues] = await Promise.all([
    lossesIn('energy'),
    prices.length > 1 ? lossesIn('revenue') : undefined,
  ]);
  const costs = otherCosts.map((cost, i) => cost + (revenues?.[i] ?? prices[0] * energiesMwh[i]));
  const baselineOf = (drawn: Solution[]): Baseline | string => {
    if (drawn.length === 0)
      return wakeBlind
        ? 'Not all the work fits, and it would leave out other jobs.'
        : 'Nothing has changed, so nothing was planned again.';
    const leftOut = model.leftOutOf(drawn[0]);
    if (!model.isComplete(drawn[0]))
      return `It finds no room for ${listSome(
        leftOut.map(({ job }) => nameOf(plan, job)),
        3,
      )}.`;
    const [energyMwh, cost] = [energiesMwh, costs].map((values) =>
      mean(drawn.map((solution) => values[solutions.indexOf(solution)])),
    );
    return {
      energyMwh,
      cost: Number.isNaN(cost) ? undefined : cost,
      leftOut: leftOut.map(({ job }) => job.id),
    };
  };
  return Object.fromEntries(
    Object.entries(ways).map(([name, drawn]) => [name, baselineOf(drawn)]),
  ) as Baselines;
}

function randomCount(model: Model, example: Solution): number {
  const { plan, grid } = model;
  const isDown = new Uint8Array(grid.periods.length);
  for (const task of model.jobs) {
    const down = model.downOf(task, example[task.index]);
    for (let i = 0; i < down.length; i += 2) isDown.fill(1, down[i], down[i + 1]);
  }
  const conditions = sumOf(
    grid.periods.filter((_, period) => isDown[period]),
    ({ start, end }) => (end - start) * plan.outlook.windSources(start).length,
  );
  const stints = sumOf(example, ({ length }) => length) * (plan.vessels.length > 0 ? 4 : 1);
  const share = Math.min(1, USUAL_CONDITIONS / conditions, 200 / stints) / (plan.outlook.isUncertain ? 2 : 1);
  return Math.max(1, Math.round(RANDOM_SCHEDULES * share));
}

import { Random } from '@lull/foundation';
import { unlessStopped, type Control } from './control';
import { mayWait, type Model, type Solution } from './model/model';
import { compareScores, Objective } from './model/objective';
import { findFeasible } from './search/feasible';
import { repairEndsOf } from './search/greedy';
import { mended, restore } from './search/mending';
import { Solver, type Searched, type Solved, type SolveOptions } from './solver';
import { forecastDaysOf } from './uncertainty/forecast-days';

export type { Solved, SolveOptions };

/** The shares of the usual work that go into finding any schedule. A morning that fails tries again tomorrow. */
const FEASIBILITY_SHARES = { trial: 0.02, morning: 0.1, plan: 1 };

/**
 * The best solution that some effort finds: first any that keeps the rules, then prices for the work that waits beyond
 * a forecast, then the search, and last the provisional dates. Each step leaves a feasible solution behind, so a stop
 * may come at any time.
 */
export async function solve(season: Model, options: SolveOptions, control: Control): Promise<Solved> {
  const { seed, effort, oracle, power, from, isForecastOnly } = options;
  const narrowed =
    oracle && power && options.solver !== 'genetic' && !from ? forecastDaysOf(season) : undefined;
  // Where no job has the choice of going now or waiting, the provisional dates are all that there is to search for.
  const forecastDays = isForecastOnly || narrowed?.jobs.some(mayWait) ? narrowed : undefined;
  const model = (isForecastOnly && forecastDays) || season;
  const share = FEASIBILITY_SHARES[effort === 'trial' ? effort : isForecastOnly ? 'morning' : 'plan'];
  const feasibility = from?.feasibility ?? (await findFeasible(model, new Random(seed), control, share));
  const first = from?.searched ?? firstSolutionsOf(model, feasibility.solution);
  const solved: Solved = {
    solution: from?.solution ?? first.known[0],
    feasibility,
    steps: [],
    isProvenOptimal: false,
    doneFraction: 0,
    stage: 'finding a feasible schedule',
  };
  if (!oracle || effort === 'trial' || !(isForecastOnly || season.isComplete(solved.solution))) return solved;

  const solver = new Solver(season, { ...options, effort, oracle }, solved, control);
  const searched =
    from?.searched ?? (await unlessStopped(control, () => solver.weighUncertainty(first, forecastDays)));
  if (searched) await solver.search(searched);
  return solved;
}

/** What is known before any loss is: a feasible solution and, in a replan, the previous schedule mended. */
function firstSolutionsOf(model: Model, feasible: Solution): Searched {
  const restored = model.isReplan ? restore(model) : undefined;
  const objective = new Objective(model, { released: restored?.released, repairEnds: repairEndsOf(model) });
  if (!restored) return { objective, known: [feasible] };
  const carried = mended(objective, restored);
  const isBetter = compareScores(objective.scoreOf(carried), objective.scoreOf(feasible)) <= 0;
  return { objective, known: isBetter ? [carried, feasible] : [feasible, carried] };
}

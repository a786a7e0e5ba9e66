import { Random } from '@lull/foundation';
import { unlessStopped, type Control } from './control';
import type { Model, Solution } from './model/model';
import { compareScores, Objective, type Score } from './model/objective';
import { Scorer } from './model/scorer';
import { measureOf, type Oracle } from './oracle';
import { budgetOf, type Effort } from './search/effort';
import { findFeasible, type Feasibility } from './search/feasible';
import { genetic } from './search/genetic';
import { byUrgency, fillEarliest } from './search/greedy';
import { Incumbent, type Step } from './search/incumbent';
import { restore, withRoomMade } from './search/mending';
import { isOverbooked, Search } from './search/search';
import { FreeLosses, type FreePower } from './uncertainty/free-losses';
import { Risk } from './uncertainty/risk';
import { quotasOf } from './uncertainty/waiting';

export interface SolveOptions {
  seed: number;
  /** `trial` only asks whether a schedule is easy to find. */
  effort: Effort | 'trial';
  /** What stopping turbines loses. Without it, any schedule that keeps the rules will do. */
  oracle?: Oracle;
  /** The turbines' power in free wind. Without it, uncertain weather is taken to be its mean. */
  power?: FreePower;
  /** Gives no provisional dates: a job that waits beyond the forecast may have only part of its work, or none. */
  isForecastOnly?: boolean;
  solver?: 'search' | 'genetic';
  /** An earlier result for the same model, to go on from. */
  from?: Solved;
  /** What progress reports call this work. */
  stage?: string;
}

export interface Solved {
  /** It keeps every rule, but may lack jobs: `Model.isComplete` tells. */
  solution: Solution;
  feasibility: Feasibility;
  steps: Step[];
  isProvenOptimal: boolean;
  /** The share of the search's work that was done: under 1 if the stop, or the nearness of the time limit, ended it. */
  doneFraction: number;
  /** What it was doing then. */
  stage: string;
  objective: Objective;
}

const FEASIBILITY_SHARES = { trial: 0.02, morning: 0.1, plan: 1 };

/** The best solution that some effort finds. Each step leaves a feasible solution behind, so any may be the last. */
export async function solve(model: Model, options: SolveOptions, control: Control): Promise<Solved> {
  const { seed, effort, oracle, power, from, isForecastOnly } = options;
  let stage = 'finding a feasible schedule';
  const share = FEASIBILITY_SHARES[effort === 'trial' ? effort : isForecastOnly ? 'morning' : 'plan'];
  const feasibility = from?.feasibility ?? (await findFeasible(model, new Random(seed), control, share));
  const restored = model.isReplan && !from ? restore(model) : undefined;
  let objective = from?.objective ?? new Objective(model, undefined, restored?.released);
  const mended = restored && fillEarliest(restored.timetable, byUrgency(model, model.open));
  const carried = mended && model.plan.bestEffort ? withRoomMade(objective, mended) : mended;
  const levelsOf = (solution: Solution): Score => objective.scoreOf(solution).fill(0, -1);
  const isCarried = carried && compareScores(levelsOf(carried), levelsOf(feasibility.solution)) <= 0;
  const solution = from?.solution ?? (isCarried ? carried : feasibility.solution);
  if (!oracle || effort === 'trial' || !(isForecastOnly || model.isComplete(solution)))
    return { solution, feasibility, objective, steps: [], isProvenOptimal: false, doneFraction: 0, stage };

  if (power && !from && model.plan.outlook.isUncertain) {
    await unlessStopped(control, async () => {
      control.report((stage = 'weighing the uncertain weather'), 0);
      const plain = objective;
      const free = new FreeLosses(model.plan, power, measureOf(model.plan));
      const risk = new Risk(model, free);
      const quotas = await quotasOf(plain, free, risk, control);
      objective = new Objective(
        model,
        { riskOf: (job, stint) => risk.priceOf(job, stint, plain.ratedHourOf(job)), quotas },
        restored?.released,
      );
    });
  }
  const incumbent = new Incumbent(solution, objective, new Scorer(model, oracle, measureOf(model.plan)));
  await unlessStopped(control, () => {
    stage = options.stage ?? 'searching';
    if (options.solver === 'genetic') return genetic(incumbent, new Random(seed), control, stage);
    const { hopeless } = feasibility;
    const buildsStart = !from || (!objective.paysVessels && model.leftOutOf(solution).length === 0);
    return new Search(
      incumbent,
      { starts: [feasibility.solution], hopeless, buildsStart, stage },
      budgetOf(model, effort, isOverbooked(incumbent, hopeless)),
      new Random(seed),
      control,
    ).run();
  });
  const { steps, isProvenOptimal, doneFraction } = incumbent;
  return {
    solution: incumbent.solution,
    feasibility,
    objective,
    steps,
    isProvenOptimal,
    doneFraction,
    stage,
  };
}

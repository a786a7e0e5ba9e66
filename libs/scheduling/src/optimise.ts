import { Random } from '@lull/foundation';
import { unlessStopped, type Control } from './control';
import { explainNoSchedule } from './explain/explain';
import { sameWork } from './jobs/work';
import { Model, type Solution } from './model/model';
import { compareScores, Objective, type Score } from './model/objective';
import { Scorer } from './model/scorer';
import { measureOf, type Oracle, type Oracles } from './oracle';
import type { PlacedJob, WorkPlan } from './plan';
import { checkSchedule, type Checked } from './rules/check';
import { baselinesOf, noBaselines, type Baselines } from './search/baselines';
import { blindBudgetOf, budgetOf, type Effort } from './search/effort';
import { findFeasible, type Feasibility } from './search/feasible';
import { genetic } from './search/genetic';
import { byUrgency, fillEarliest } from './search/greedy';
import { Incumbent, type Step } from './search/incumbent';
import { restore, withRoomMade } from './search/mending';
import { isOverbooked, Search } from './search/search';
import { FreeLosses, freePowerOf, type FreePower } from './uncertainty/free-losses';
import { Risk } from './uncertainty/risk';
import { quotasOf } from './uncertainty/waiting';

export interface OptimiseOptions {
  solver: 'search' | 'genetic';
  effort: Effort;
  seed: number;
  ignoreWakes: boolean;
  /** True if the previous schedule was searched for under the same plan and weather, so that nothing is new. */
  isUnchanged?: boolean;
  /** True for a caller that wants the schedule alone. The schedule is the same either way. */
  skipsBaselines?: boolean;
}

export interface Optimised {
  schedule: PlacedJob[];
  checked: Checked;
  baselines: Baselines;
  steps: Step[];
  isProvenOptimal: boolean;
  /** The share of the search's work that was done: under 1 if the stop, or the nearness of the time limit, ended it. */
  doneFraction: number;
  /** What it was doing then. */
  stage: string;
  /** The further loss to expect from being weathered off. */
  weatherRiskMwh: number;
}

/** The steps from a plan to its best solution. Each leaves a feasible solution behind, so any of them may be the last. */
export class Optimiser {
  stage = 'finding a feasible schedule';
  /** The previous schedule, mended. Absent for a plan made afresh. */
  readonly mended?: Solution;
  /** The best that is known before any loss is. */
  readonly start: Solution;
  private objective: Objective;
  private readonly released;

  constructor(
    readonly model: Model,
    readonly found: Feasibility,
    private readonly options: Pick<OptimiseOptions, 'effort' | 'seed'>,
    private readonly control: Control,
  ) {
    const restored = model.isReplan ? restore(model) : undefined;
    this.released = restored?.released;
    this.mended = restored && fillEarliest(restored.timetable, byUrgency(model, model.open));
    this.objective = new Objective(model, undefined, this.released);
    const carried =
      this.mended && model.plan.bestEffort ? withRoomMade(this.objective, this.mended) : this.mended;
    const levelsOf = (solution: Solution): Score => this.objective.scoreOf(solution).fill(0, -1);
    this.start =
      carried && compareScores(levelsOf(carried), levelsOf(found.solution)) <= 0 ? carried : found.solution;
  }

  /** Puts a price on weather risk, and settles how much work waits beyond the forecast. */
  async weighUncertainty(power: FreePower): Promise<void> {
    const { model, objective, control } = this;
    control.report((this.stage = 'weighing the uncertain weather'), 0);
    const free = new FreeLosses(model.plan, power, measureOf(model.plan));
    const risk = new Risk(model, free);
    const quotas = await quotasOf(objective, free, risk, control);
    this.objective = new Objective(
      model,
      { riskOf: (own, stint) => risk.priceOf(own, stint, objective.ratedHourOf(own)), quotas },
      this.released,
    );
  }

  incumbentFor(oracle: Oracle, solution = this.start): Incumbent {
    return new Incumbent(
      solution,
      this.objective,
      new Scorer(this.model, oracle, measureOf(this.model.plan)),
    );
  }

  /** Days first, as if there were no wakes. */
  async planBlind(incumbent: Incumbent): Promise<void> {
    const { model, found, options } = this;
    const outset = {
      starts: [found.solution],
      hopeless: found.hopeless,
      buildsStart: true,
      stage: (this.stage = 'planning without wakes'),
    };
    await new Search(
      incumbent,
      outset,
      blindBudgetOf(model, options.effort),
      new Random(options.seed),
      this.control,
    ).run();
  }

  async search(incumbent: Incumbent, starts: readonly Solution[]): Promise<void> {
    const { model, found, options } = this;
    // Vessels settle the days whatever the wakes, so with them the day program is not solved again.
    const outset = {
      starts,
      hopeless: found.hopeless,
      buildsStart:
        starts.length === 0 ||
        (!this.objective.paysVessels && model.leftOutOf(incumbent.solution).length === 0),
      stage: (this.stage = 'searching'),
    };
    await new Search(
      incumbent,
      outset,
      budgetOf(model, options.effort, isOverbooked(incumbent, found.hopeless)),
      new Random(options.seed),
      this.control,
    ).run();
  }
}

/** A solution as a schedule. One that the plain check does not pass is never given out. */
export function checkedScheduleOf(
  model: Model,
  solution: Solution,
): { schedule: PlacedJob[]; checked: Checked } {
  const schedule = model.scheduleOf(solution);
  const checked = checkSchedule(model.plan, schedule);
  const [broken] = checked.violations;
  if (broken)
    throw new Error(
      `the solver's schedule breaks the rule ${broken.rule} (${broken.message}), so it is withheld`,
    );
  if (checked.unsettledDays.length > 0)
    throw new Error("the solver's schedule has a day without teams and vessels, so it is withheld");
  return { schedule, checked };
}

/** The best schedule that the solver finds, and what simpler ways of planning lose. Throws a NoScheduleError if none is found. */
export async function optimise(
  plan: WorkPlan,
  oracles: Oracles,
  options: OptimiseOptions,
  control: Control,
): Promise<Optimised> {
  const { solver, seed, ignoreWakes, isUnchanged, skipsBaselines } = options;
  control.report('finding a feasible schedule', 0);
  const model = new Model(plan);
  const found = await findFeasible(model, new Random(seed), control);
  const optimiser = new Optimiser(model, found, options, control);
  if (!model.isComplete(optimiser.start)) throw await explainNoSchedule(model, found, control);

  const power = plan.outlook.isUncertain
    ? await unlessStopped(control, () => freePowerOf(plan, oracles.blind))
    : undefined;
  if (power) await unlessStopped(control, () => optimiser.weighUncertainty(power));
  const blind = optimiser.incumbentFor(oracles.blind);
  await unlessStopped(control, () => optimiser.planBlind(blind));

  const best = optimiser.incumbentFor(
    ignoreWakes ? oracles.blind : oracles.waked,
    solver === 'search' ? blind.solution : optimiser.start,
  );
  const { mended } = optimiser;
  const isKept = isUnchanged && mended && model.isComplete(mended) && isAsPromised(model, mended);
  const search = async (): Promise<void> => {
    if (isKept) [best.solution, best.doneFraction] = [mended, 1];
    else if (solver === 'genetic')
      await genetic(best, new Random(seed), control, (optimiser.stage = 'searching'));
    else await optimiser.search(best, [optimiser.start]);
  };
  // The baselines' wakes are worked out while the search anneals.
  const known = { wakeBlind: blind.solution, urgentFirst: found.urgentFirst };
  const [baselines] = await Promise.all([
    skipsBaselines
      ? noBaselines('It was not asked for.')
      : unlessStopped(control, () => baselinesOf(model, known, oracles.waked, seed)),
    unlessStopped(control, search),
  ]);

  return {
    ...checkedScheduleOf(model, best.solution),
    baselines: baselines ?? noBaselines('The search was stopped before it was scored.'),
    steps: best.steps,
    isProvenOptimal: best.isProvenOptimal && !ignoreWakes && !plan.outlook.isUncertain,
    doneFraction: best.doneFraction,
    stage: optimiser.stage,
    weatherRiskMwh: power
      ? new Risk(model, new FreeLosses(plan, power, 'energy')).furtherLossOf(best.solution)
      : 0,
  };
}

function isAsPromised(model: Model, solution: Solution): boolean {
  return model.scheduleOf(solution).every(({ job, work }) => sameWork(work, job.previousWork ?? []));
}

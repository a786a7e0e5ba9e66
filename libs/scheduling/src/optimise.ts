import { hurried, unlessStopped, type Control } from './control';
import { explainNoSchedule } from './explain/explain';
import { sameWork } from './jobs/work';
import { Model, type Solution } from './model/model';
import type { Oracles } from './oracle';
import type { PlacedJob, WorkPlan } from './plan';
import { checkSchedule, type Checked } from './rules/check';
import { baselinesOf, noBaselines, type Baselines, type KnownSolutions } from './search/baselines';
import type { Effort } from './search/effort';
import { urgentFirst } from './search/greedy';
import { restore } from './search/mending';
import { solve, type Solved, type SolveOptions } from './solve';
import { FreeLosses, freePowerOf } from './uncertainty/free-losses';
import { Risk } from './uncertainty/risk';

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

type Progress = Pick<Solved, 'steps' | 'isProvenOptimal' | 'doneFraction' | 'stage'>;

const NO_SEARCH: Progress = { steps: [], isProvenOptimal: false, doneFraction: 1, stage: '' };

export interface Optimised extends Progress {
  schedule: PlacedJob[];
  checked: Checked;
  baselines: Baselines;
  /** The further loss to expect from being weathered off. */
  weatherRiskMwh: number;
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
  control.report('finding a feasible schedule', 0);
  const model = new Model(plan);
  const power = plan.outlook.isUncertain
    ? await unlessStopped(control, () => freePowerOf(plan, oracles.blind))
    : undefined;
  const baselinesBy = async (known: KnownSolutions): Promise<Baselines> =>
    options.skipsBaselines
      ? noBaselines('It was not asked for.')
      : ((await unlessStopped(control, () => baselinesOf(model, known, oracles.waked, options.seed))) ??
        noBaselines('The search was stopped before it was scored.'));
  const kept = options.isUnchanged ? previousSolutionOf(model) : undefined;
  const { solution, baselines, ...progress } = kept
    ? {
        ...NO_SEARCH,
        solution: kept,
        baselines: await baselinesBy({ example: kept, urgentFirst: urgentFirst(model) }),
      }
    : await searched(model, oracles, { ...options, power }, control, baselinesBy);
  return {
    ...checkedScheduleOf(model, solution),
    ...progress,
    baselines,
    weatherRiskMwh: power
      ? new Risk(model, new FreeLosses(plan, power, 'energy')).furtherLossOf(solution)
      : 0,
  };
}

/** Plans without wakes, and goes on from there with them. So the first plan is an honest baseline for the second. */
async function searched(
  model: Model,
  oracles: Oracles,
  { solver, seed, effort, ignoreWakes, power }: OptimiseOptions & Pick<SolveOptions, 'power'>,
  control: Control,
  baselinesBy: (known: KnownSolutions) => Promise<Baselines>,
): Promise<Progress & { solution: Solution; baselines: Baselines }> {
  const isBlind = ignoreWakes || oracles.waked === oracles.blind;
  const blindly = { seed, effort, power, oracle: oracles.blind, isWakeBlind: true };
  const blind = await (isBlind
    ? solve(model, { ...blindly, solver }, control)
    : solve(
        model,
        { ...blindly, stage: 'planning without wakes' },
        hurried(control, control.secondsLeft() / 2),
      ));
  if (!model.isComplete(blind.solution)) throw await explainNoSchedule(model, blind.feasibility, control);
  const from = solver === 'search' ? blind : undefined;
  // The baselines' wakes are worked out on other threads while the search anneals.
  const [baselines, best] = await Promise.all([
    baselinesBy({
      example: blind.solution,
      wakeBlind: blind.solution,
      urgentFirst: blind.feasibility.urgentFirst,
    }),
    isBlind
      ? blind
      : control.stopped
        ? { ...blind, isProvenOptimal: false, doneFraction: 0 }
        : solve(model, { seed, effort, power, oracle: oracles.waked, solver, from }, control),
  ]);
  return {
    solution: best.solution,
    baselines,
    steps: best.steps,
    isProvenOptimal: best.isProvenOptimal && !ignoreWakes && !model.plan.outlook.isUncertain,
    doneFraction: best.doneFraction < 1 || best.isProvenOptimal ? best.doneFraction : blind.doneFraction,
    stage: best.stage,
  };
}

/** The previous schedule, if all of it still stands. */
function previousSolutionOf(model: Model): Solution | undefined {
  const { solution } = restore(model).timetable;
  const isAsPromised = model
    .scheduleOf(solution)
    .every(({ job, work }) => sameWork(work, job.previousWork ?? []));
  return isAsPromised && model.isComplete(solution) ? solution : undefined;
}

import { hurried, unlessStopped, type Control } from './control';
import { explainNoSchedule } from './explain/explain';
import { sameWork } from './jobs/work';
import { Model, type Solution } from './model/model';
import type { Oracles } from './oracle';
import type { PlacedJob, WorkPlan } from './plan';
import { checkSchedule, type Checked } from './rules/check';
import { baselinesOf, noBaselines, type Baselines } from './search/baselines';
import type { Effort } from './search/effort';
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

export interface Optimised extends Pick<Solved, 'steps' | 'isProvenOptimal' | 'doneFraction' | 'stage'> {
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
  const { solver, seed, effort, ignoreWakes, skipsBaselines } = options;
  control.report('finding a feasible schedule', 0);
  const model = new Model(plan);
  const power = plan.outlook.isUncertain
    ? await unlessStopped(control, () => freePowerOf(plan, oracles.blind))
    : undefined;
  const kept = options.isUnchanged ? previousSolutionOf(model) : undefined;
  const isBlind = ignoreWakes || oracles.waked === oracles.blind;
  const solveWith = (more: Partial<SolveOptions>, secondsKept = 0): Promise<Solved> =>
    solve(model, { seed, effort, power, ...more }, hurried(control, secondsKept));

  // The plan without wakes is the first part of the plan with them, so both have had the same search for days.
  const blind = await solveWith(
    {
      oracle: kept ? undefined : oracles.blind,
      isWakeBlind: true,
      ...(isBlind ? { solver } : { stage: 'planning without wakes' }),
    },
    isBlind ? 0 : control.secondsLeft() / 2,
  );
  if (!model.isComplete(blind.solution)) throw await explainNoSchedule(model, blind.feasibility, control);
  const known = {
    wakeBlind: kept ? undefined : blind.solution,
    example: kept ?? blind.solution,
    urgentFirst: blind.feasibility.urgentFirst,
  };
  // The baselines' wakes are worked out while the search anneals.
  const [baselines, best] = await Promise.all([
    skipsBaselines
      ? noBaselines('It was not asked for.')
      : unlessStopped(control, () => baselinesOf(model, known, oracles.waked, seed)),
    isBlind || kept || control.stopped
      ? blind
      : solveWith({ oracle: oracles.waked, solver, from: solver === 'search' ? blind : undefined }),
  ]);
  const solution = kept ?? best.solution;
  return {
    ...checkedScheduleOf(model, solution),
    baselines: baselines ?? noBaselines('The search was stopped before it was scored.'),
    steps: best.steps,
    isProvenOptimal:
      best.isProvenOptimal && !ignoreWakes && !plan.outlook.isUncertain && (isBlind || best !== blind),
    doneFraction: kept ? 1 : isBlind || best !== blind ? best.doneFraction : 0,
    stage: best.stage,
    weatherRiskMwh: power
      ? new Risk(model, new FreeLosses(plan, power, 'energy')).furtherLossOf(solution)
      : 0,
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

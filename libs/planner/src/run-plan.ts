import { Effort, Solver, type PlanTask, type Schedule } from '@lull/contracts';
import type { Ports, RunControl } from '@lull/contracts/ports';
import { loadSolver, optimise, type WorkPlan } from '@lull/scheduling';
import { checkPlanTask } from './check/tasks';
import { prepare } from './input/prepare';
import { changesOf, withPreviousVisitCounts } from './output/changes';
import { digester } from './output/digest';
import { savingsOf } from './output/savings';
import { describeSchedule } from './output/schedule';
import { oraclesFor, withProgress } from './power-oracle';
import { SearchControl } from './search-control';

export const DEFAULT_SEED = 1;

const SCORING = 'scoring the schedule';
const EFFORTS: Partial<Record<Effort, 'quick' | 'thorough'>> = {
  [Effort.QUICK]: 'quick',
  [Effort.THOROUGH]: 'thorough',
};

export interface PlannerOptions {
  /** Saves the work of planning in simpler ways. The schedule is the same, but it states no baselines or savings. */
  skipsBaselines?: boolean;
}

/** Plans or replans. */
export async function runPlan(
  task: PlanTask,
  { weather, power }: Ports,
  caller: RunControl,
  { skipsBaselines }: PlannerOptions = {},
): Promise<Schedule> {
  const startMs = performance.now();
  const plan = checkPlanTask(task);
  const {
    seed = DEFAULT_SEED,
    ignoreWakes = false,
    timeLimitSeconds = Infinity,
    solver: asked,
    effort: askedEffort = Effort.NORMAL,
  } = task.options ?? {};
  const solver = asked === Solver.GENETIC ? asked : Solver.SEARCH;
  const effort = EFFORTS[askedEffort] ? askedEffort : Effort.NORMAL;
  const [prepared] = await Promise.all([
    prepare(plan, weather, { now: task.now, given: task.previous, signal: caller.abort }),
    loadSolver(),
  ]);
  const { work, farm, given } = prepared;

  const control = new SearchControl(caller, startMs + 1000 * searchSeconds(work, timeLimitSeconds));
  try {
    const digestOf = digester(prepared, [solver, effort, ignoreWakes]);
    const options = {
      solver: solver === Solver.GENETIC ? 'genetic' : 'search',
      effort: EFFORTS[effort] ?? 'normal',
      seed,
      ignoreWakes,
      skipsBaselines,
      isUnchanged: Boolean(given?.digest) && given?.digest === digestOf(given?.jobs ?? []),
    } as const;
    const found = await optimise(work, oraclesFor(farm, power, control.signal), options, control);
    const stoppedEarly = found.doneFraction < 1;
    await control.pause();
    control.report(SCORING, 0);
    const scoring = withProgress(power, (fraction) => control.report(SCORING, fraction));
    const { waked } = oraclesFor(farm, scoring, caller.abort);
    const schedule = await describeSchedule(prepared, found.schedule, found.checked, waked, stoppedEarly);
    return {
      ...schedule,
      jobs: withPreviousVisitCounts(work, found.schedule, schedule.jobs),
      ...savingsOf(work, found.schedule, schedule, found.baselines),
      ...changesOf(prepared, found.schedule),
      solver: {
        solver,
        seed,
        ignoreWakes,
        effort,
        stoppedEarly,
        stoppedStage: stoppedEarly ? found.stage : '',
        doneFraction: found.doneFraction,
        provenOptimal: found.isProvenOptimal,
        convergence: found.steps.map((step, i) => ({ ...step, step: i + 1 })),
      },
      uncertainty: schedule.uncertainty && { ...schedule.uncertainty, weatherRiskMwh: found.weatherRiskMwh },
      revision: given ? given.revision + 1 : 0,
      digest: stoppedEarly ? '' : digestOf(schedule.jobs),
    };
  } finally {
    control.close();
  }
}

/** A time limit less what scoring and writing the result may take, which grows with the farm and the scenarios. */
function searchSeconds({ turbines, calendar, outlook }: WorkPlan, limitSeconds: number): number {
  const turbineHours = turbines.length * (8760 + 3 * calendar.hourCount * outlook.scenarios.length);
  return limitSeconds - Math.min(limitSeconds / 2, 0.3 + turbineHours * 3e-7);
}

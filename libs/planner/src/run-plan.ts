import { Effort, Solver, type PlanTask, type Schedule } from '@lull/contracts';
import type { Ports, RunControl } from '@lull/contracts/ports';
import { loadSolver, optimise, type WorkPlan } from '@lull/scheduling';
import { checkPlanTask } from './check/tasks';
import { prepare } from './input/prepare';
import { changesOf } from './output/changes';
import { savingsOf } from './output/savings';
import { describeSchedule } from './output/schedule';
import { oraclesFor } from './power-oracle';
import { SearchControl } from './search-control';

export const DEFAULT_SEED = 1;

/** Plans or replans. */
export async function runPlan(
  task: PlanTask,
  { weather, power }: Ports,
  caller: RunControl,
): Promise<Schedule> {
  const startMs = performance.now();
  const plan = checkPlanTask(task);
  const {
    seed = DEFAULT_SEED,
    ignoreWakes = false,
    timeLimitSeconds = Infinity,
    solver: asked,
  } = task.options ?? {};
  const solver = asked === Solver.GENETIC ? asked : Solver.SEARCH;
  const [prepared] = await Promise.all([
    prepare(plan, weather, { now: task.now, given: task.previous, signal: caller.abort }),
    loadSolver(),
  ]);
  const { work, farm, given } = prepared;

  const control = new SearchControl(caller, startMs + 1000 * searchSeconds(work, timeLimitSeconds));
  try {
    const options = { solver: solver === Solver.GENETIC ? 'genetic' : 'search', seed, ignoreWakes } as const;
    const found = await optimise(work, oraclesFor(farm, power, control.signal), options, control);
    await control.pause();
    control.report('scoring the schedule', 1);
    const schedule = await describeSchedule(
      prepared,
      found.schedule,
      oraclesFor(farm, power, caller.abort).waked,
    );
    return {
      ...schedule,
      ...savingsOf(work, schedule, found.baselines),
      solver: {
        solver,
        seed,
        ignoreWakes,
        effort: Effort.NORMAL,
        stoppedStage: '',
        doneFraction: 1,
        stoppedEarly: found.isCutShort,
        provenOptimal: found.isProvenOptimal,
        convergence: found.steps.map((step, i) => ({ ...step, step: i + 1 })),
      },
      uncertainty: schedule.uncertainty && { ...schedule.uncertainty, weatherRiskMwh: found.weatherRiskMwh },
      changes: changesOf(prepared, found.schedule),
      revision: given ? given.revision + 1 : 0,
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

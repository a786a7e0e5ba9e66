import { Effort, Solver, type Plan, type Schedule } from '@lull/contracts';
import { checkedPlan, locating } from '@lull/planner';
import { InputError, parseIsoTime, TimeZone, toInstantMs } from '@lull/foundation';
import type { LoadedPlan } from '@lull/plan-file';
import type { Planner, RunControl } from '@lull/contracts/ports';
import { scheduleInput, timeText, type GivenSchedule } from './given-schedule';
import { checkOptions, type EvaluateOptions, type PlanOptions } from './options';
import { withSession } from './session';
import { wholePlan } from './whole-plan';

/** The default is left unsaid, so that a server which has no efforts can plan with it. */
const EFFORTS = { quick: Effort.QUICK, normal: Effort.UNSPECIFIED, thorough: Effort.THOROUGH };

/** Finds the schedule that loses least. Rejects with a `NoScheduleError` if there is none to give. */
export async function plan(loaded: LoadedPlan, options: PlanOptions = {}): Promise<Schedule> {
  const startMs = performance.now();
  checkOptions('plan', options);
  const { solver, seed, ignoreWakes = false, timeLimitSeconds: limit, previous: given, now = '' } = options;
  return withPlanner(loaded, options, async (planner, plan, control) => {
    const previous = given === undefined ? undefined : await scheduleInput(given, 'previous', plan);
    const spentSeconds = (performance.now() - startMs) / 1000;
    const solverOptions = {
      solver: solver === 'genetic' ? Solver.GENETIC : Solver.SEARCH,
      effort: EFFORTS[options.effort ?? 'normal'],
      seed,
      ignoreWakes,
      timeLimitSeconds: limit === undefined ? undefined : Math.max(0, limit - spentSeconds),
    };
    const draft = options.draft || undefined;
    return planner.plan({ plan, options: solverOptions, previous, now: timeText(now), draft }, control);
  });
}

/** Scores a schedule, or the file at a path. The rules that it breaks are in the result's `violations`. */
export async function evaluate(
  loaded: LoadedPlan,
  schedule: GivenSchedule | string,
  options: EvaluateOptions = {},
): Promise<Schedule> {
  checkOptions('evaluate', options);
  return withPlanner(loaded, { ...options, isScoringOnly: true }, async (planner, plan, control) =>
    planner.evaluate(
      {
        plan: asOf(plan, options.now),
        withHours: options.withHours,
        now: options.now === undefined ? undefined : timeText(options.now),
        schedule: await scheduleInput(schedule, 'schedule', plan),
      },
      control,
    ),
  );
}

type Lending = PlanOptions & { isScoringOnly?: boolean };

/**
 * Lends a planner, a server's or one in this process, and the plan with its weather ingested there. Problems
 * that name a field are traced to their line.
 */
export async function withPlanner<T>(
  given: LoadedPlan,
  options: Lending,
  use: (planner: Planner, plan: Plan, control: RunControl) => Promise<T>,
): Promise<T> {
  const loaded = wholePlan(given);
  const { signal, stop, onProgress, bestEffort, isScoringOnly } = options;
  return locating(loaded, () =>
    withSession(options, isScoringOnly ? undefined : loaded.plan.farm, async (planner, ingest) => {
      const plan = await checkedPlan(loaded, { ingest: (upload) => ingest(upload, signal) });
      return use(planner, bestEffort ? { ...plan, bestEffort } : plan, { abort: signal, stop, onProgress });
    }),
  );
}

/** The plan with its forecasts chosen as of `now`. */
export function asOf(plan: Plan, now: Date | string | undefined): Plan {
  if (now === undefined) return plan;
  const written = parseIsoTime(timeText(now));
  if (written === undefined) {
    const cure = 'Give one such as 2019-05-02T06:00.';
    throw new InputError({
      reason: 'BAD_TIME',
      field: 'now',
      problem: `"${timeText(now)}" is not a time`,
      cure,
    });
  }
  const forecastTime = new Date(toInstantMs(written, TimeZone.named(plan.timeZone)));
  return plan.weather?.forecastDatasetId ? { ...plan, weather: { ...plan.weather, forecastTime } } : plan;
}

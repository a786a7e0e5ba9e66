import {
  Solver,
  type BacktestTask,
  type CreateRunRequest,
  type EvaluateScheduleRequest,
  type Plan,
  type PlanTask,
  type ScheduleInput,
  type SimulationTask,
} from '@lull/contracts';
import { InputError } from '@lull/foundation';
import { NO_WORK } from './campaigns';
import { checkBacktestForecasts } from './forecasts';
import { problemsOf, rootField } from './plan';
import { checkSchedule } from './schedule';

const missing = (field: string, problem: string, cure: string): InputError =>
  new InputError({ reason: 'MISSING_KEY', field, problem, cure });

/** Throws an InputError with all that is wrong with a plan, short of what only its weather can show. */
export function checkPlan(plan: Plan | undefined): asserts plan is Plan {
  checkSimulatedPlan(plan);
  if (plan.campaigns.length + plan.closedOrderIds.length === 0) throw missing('campaigns', ...NO_WORK);
}

/** The same, but failures may be its only work. */
export function checkSimulatedPlan(plan: Plan | undefined): asserts plan is Plan {
  if (plan === undefined) throw missing('plan', 'there is no plan', 'Set it.');
  const problems = problemsOf(plan);
  if (problems.length > 0) throw new InputError(problems);
  if (plan.weather?.datasetId || plan.weather?.forecastDatasetId || plan.weather?.historyDatasetId) return;
  throw missing('weather.datasetId', 'there is no weather', 'Name a dataset, forecasts or a history.');
}

/** The same for a whole task, of which there must be exactly one. */
export function checkTask({ plan, backtest, simulation }: Omit<CreateRunRequest, 'requestId'>): void {
  if ([plan, backtest, simulation].filter(Boolean).length !== 1)
    throw missing('task', 'a run needs exactly one task', 'Set one of plan, backtest and simulation.');
  if (plan) checkPlanTask(plan);
  if (backtest) checkBacktestTask(backtest);
  if (simulation) checkSimulationTask(simulation);
}

export function checkPlanTask({ plan, options, previous, now }: PlanTask): Plan {
  checkPlan(plan);
  const root = rootField();
  root.at('options', 'timeLimitSeconds').number(options?.timeLimitSeconds, { min: 0 });
  root.at('now').time(now || undefined);
  if (options?.solver === Solver.UNRECOGNIZED)
    root.at('options', 'solver').refuse('OUT_OF_RANGE', 'unknown solver', 'Use a value of Solver.');
  if (previous && !now)
    root.at('now').refuse('MISSING_KEY', 'a replan needs the present time', 'Give it with --now.');
  if (previous) checkSchedule(root.at('previous'), previous);
  root.findings.throwIfAny();
  return plan;
}

export function checkBacktestTask(task: BacktestTask): Plan {
  const { plan } = task;
  checkPlan(plan);
  const root = rootField();
  if (plan.campaigns.length === 0) throw missing('campaigns', ...NO_WORK);
  checkBacktestForecasts(root, task);
  if (!plan.weather?.datasetId)
    root
      .at('weather', 'datasetId')
      .refuse('MISSING_KEY', 'a backtest needs the true weather', 'Add weather.files.');
  root.findings.throwIfAny();
  return plan;
}

export function checkSimulationTask({ plan, firstYear, lastYear, forecastDays }: SimulationTask): Plan {
  checkSimulatedPlan(plan);
  const root = rootField();
  root.at('forecastDays').number(forecastDays, { min: 1, max: 366 });
  if ((firstYear ?? 0) > (lastYear ?? Infinity))
    root.at('lastYear').refuse('EMPTY_WINDOW', 'the last year is before the first', 'Swap them.');
  if (!plan.weather?.datasetId)
    root
      .at('weather', 'datasetId')
      .refuse('MISSING_KEY', 'a simulation needs the true weather', 'Add weather.files.');
  root.findings.throwIfAny();
  return plan;
}

export function checkEvaluation({ plan, schedule, now }: EvaluateScheduleRequest): {
  plan: Plan;
  schedule: ScheduleInput;
} {
  checkPlan(plan);
  if (schedule === undefined) throw missing('schedule', 'there is no schedule', 'Set it.');
  const root = rootField();
  root.at('now').time(now || undefined);
  checkSchedule(root.at('schedule'), schedule);
  root.findings.throwIfAny();
  return { plan, schedule };
}

import {
  Solver,
  type BacktestTask,
  type EvaluateScheduleRequest,
  type Plan,
  type PlanTask,
  type ScheduleInput,
} from '@lull/contracts';
import { checkLimit, InputError, LIMITS } from '@lull/foundation';
import { Findings } from './findings';
import { problemsOf } from './plan';

const missing = (field: string, problem: string, cure: string): InputError =>
  new InputError({ reason: 'MISSING_KEY', field, problem, cure });

/** Throws an InputError with all that is wrong with a plan, short of what only its weather can show. */
export function checkPlan(plan: Plan | undefined): asserts plan is Plan {
  if (plan === undefined) throw missing('plan', 'there is no plan', 'Set it.');
  const problems = problemsOf(plan);
  if (problems.length > 0) throw new InputError(problems);
  if (plan.weather?.datasetId || plan.weather?.historyDatasetId) return;
  throw missing('weather.datasetId', 'there is no weather', 'Name a dataset, a history, or both.');
}

/** The same for a whole task, of which there must be exactly one. */
export function checkTask({ plan, backtest }: { plan?: PlanTask; backtest?: BacktestTask }): void {
  if (plan && !backtest) checkPlanTask(plan);
  else if (backtest && !plan) checkBacktestTask(backtest);
  else throw missing('task', 'a run needs exactly one task', 'Set either plan or backtest.');
}

export function checkPlanTask({ plan, options, previous, now }: PlanTask): Plan {
  checkPlan(plan);
  const findings = new Findings();
  findings.number('options.timeLimitSeconds', options?.timeLimitSeconds, 0);
  findings.time('now', now || undefined);
  if (options?.solver === Solver.UNRECOGNIZED)
    findings.add('options.solver', 'OUT_OF_RANGE', 'unknown solver', 'Use a value of Solver.');
  if (previous && !now)
    findings.add('now', 'MISSING_KEY', 'a replan needs the present time', 'Give it with --now.');
  if (previous) checkSchedule(findings, 'previous', previous);
  findings.throwIfAny();
  return plan;
}

export function checkBacktestTask({ plan, forecastDays, forecastErrorPerDay }: BacktestTask): Plan {
  checkPlan(plan);
  const findings = new Findings();
  findings.number('forecastDays', forecastDays, 1, LIMITS.planHours / 24);
  findings.number('forecastErrorPerDay', forecastErrorPerDay, 0, 1);
  if (!plan.weather?.datasetId)
    findings.add(
      'weather.datasetId',
      'MISSING_KEY',
      'a backtest needs the true weather',
      'Add weather.files.',
    );
  findings.throwIfAny();
  return plan;
}

export function checkEvaluation({ plan, schedule }: EvaluateScheduleRequest): {
  plan: Plan;
  schedule: ScheduleInput;
} {
  checkPlan(plan);
  if (schedule === undefined) throw missing('schedule', 'there is no schedule', 'Set it.');
  const findings = new Findings();
  checkSchedule(findings, 'schedule', schedule);
  findings.throwIfAny();
  return { plan, schedule };
}

function checkSchedule(findings: Findings, field: string, { jobs, now }: ScheduleInput): void {
  checkLimit(jobs.length, 2 * LIMITS.jobs, 'jobs', { field: `${field}.jobs`, cure: 'List each job once.' });
  jobs.forEach(({ start }, i) => findings.time(`${field}.jobs[${i}].start`, start));
  if (now && Number.isNaN(now.getTime()))
    findings.add(`${field}.now`, 'BAD_TIME', 'this is no time', 'Copy it from the schedule.');
}

// What `import … from 'lull'` gives. Users rely on every name here: add to them, and change none.
export type {
  Backtest,
  DayMove,
  ForecastVerification,
  Plan,
  PooledBacktests,
  Progress,
  Schedule,
  ScheduledJob,
  Simulation,
} from '@lull/contracts';
export { InputError, NoScheduleError, UnavailableError, type Problem } from '@lull/foundation';
export type { LoadedPlan } from '@lull/plan-file';
export { backtest, backtests, verifyForecasts } from './backtests';
export { check, type CheckResult } from './check';
export type { GivenSchedule } from './given-schedule';
export { loadPlan } from './load-plan';
export type {
  BacktestOptions,
  BacktestsOptions,
  EvaluateOptions,
  PlanOptions,
  PublishOptions,
  SimulateOptions,
} from './options';
export { priceMoves, type MovedJob } from './price-moves';
export { publishSchedule, type Publication } from './publish';
export { openSession, type Session } from './session';
export { simulate } from './simulate';
export { evaluate, plan } from './tasks';
export { writeBacktestOutputs, writeOutputs, writeSimulationOutputs } from './write-outputs';

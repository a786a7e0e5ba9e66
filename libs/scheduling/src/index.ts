export {
  accountsOf,
  categoryOf,
  lossOf,
  stoppagesOf,
  unpricedHours,
  type Accounts,
} from './analysis/accounts';
export { summariseDays, windowsOf, type DaySummary } from './analysis/days';
export { moveCostsOf } from './analysis/move-costs';
export { offlineOf } from './analysis/offline';
export { Prospects, type Margin, type VisitProspect } from './analysis/prospects';
export { lossPercentilesMwh } from './analysis/spread';
export { survey, type CampaignSurvey } from './analysis/survey';
export { backtest, type Outcome } from './backtest/backtest';
export { allOrNothing, byLull } from './backtest/planning';
export { isLeftOut, progressOf } from './jobs/work';
export type { Control, StepCount } from './control';
export { isOrdered } from './dispatch/hires';
export type { Bill } from './dispatch/payment';
export { recordOf } from './dispatch/trip-records';
export type { Trip } from './dispatch/trips';
export { missedJobsOf } from './explain/missed';
export { waitingRepairsOf } from './explain/waiting-repairs';
export * from './forecast';
export { workOfGiven, type GivenStart } from './jobs/given';
export { lateCostOf, MAX_LATE_DAYS, OVERRUN_DAYS } from './jobs/lateness';
export { shiftsFor, wholeShiftOf } from './jobs/shifts';
export { downtimeOf, sameWork, workFrom } from './jobs/work';

export { optimise, type Optimised } from './optimise';
export type { Oracle, Oracles, PairDetail, Period } from './oracle';
export type * from './plan';
export { firstOpenDayOf, hoursNeededBy, isPlaced, nameOf, namesOf, presentOf, todayOf } from './plan';
export { checkGiven, pastFaultsOf, placeGiven, type Given } from './past/given';
export type { JobNews, PreviousJob, PreviousSchedule } from './past/previous';
export { cancellationOf, stayAt, type CallRecord, type TripRecord } from './past/records';
export { stateOfSite } from './past/state';
export { barriersOf, closedBy, isCrowding, WORDINGS } from './rules';
export { checkSchedule, type Checked } from './rules/check';
export { closureSatOut } from './rules/closure';
export { checkGridCap } from './rules/grid-cap';
export { lacksWind } from './rules/known-loss';
export type { Violation } from './rules/rule';
export { datesPhrase, namesPhrase, type Phrase, type Statement } from './rules/wording';
export type { Baseline, BaselineName, Baselines } from './search/baselines';
export type { Effort } from './search/effort';
export { withGridExcess } from './search/feasible';
export { loadSolver } from './search/linear-program';
export { billsWithin } from './simulation/bills';
export { Years, type LivedYear, type Year } from './simulation/years';
export {
  Calendar,
  lengthHoursOf,
  shiftLengthHours,
  spanOfShifts,
  type Roster,
  type Shift,
} from './time/calendar';
export { extentOf, hoursOf, mergeSpans, overlap, spansOf, type Span } from './time/spans';
export { freePowerOf, type FreePower } from './uncertainty/free-losses';
export { listLimits, QUANTITIES, type Limits } from './weather/limits';
export { hasWind, Outlook, type Need, type WeatherSeries } from './weather/outlook';
export { ANY_DIRECTION_DEG } from './weather/series';
export { mapColumns } from './weather/series';

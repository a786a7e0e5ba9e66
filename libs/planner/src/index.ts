export { poolBacktests } from './backtests/pool';
export { verifyForecasts } from './backtests/verify-forecasts';
export { problemsOf } from './check/plan';
export { checkEvaluation, checkTask } from './check/tasks';
export { specsOf } from './input/job-specs';
export { checkedPlan, locating } from './plan-source';
export { createPlanner, embeddedPlanner } from './planner';
export { checkDataset, surveyPlan, type CampaignSurvey, type Survey } from './survey';
export { allFiles } from './output/files';

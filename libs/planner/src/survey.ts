import type { Dataset, Plan } from '@lull/contracts';
import type { WeatherPort } from '@lull/contracts/ports';
import { survey, type CampaignSurvey } from '@lull/scheduling';
import { checkSimulatedPlan } from './check/tasks';
import { prepare } from './input/prepare';
import { WeatherSource } from './input/series';
import { SearchControl } from './search-control';

/** What a plan has to work with, found without evaluating a wake. */
export interface Survey {
  timeZone: string;
  turbineCount: number;
  weather?: Dataset;
  history?: Dataset;
  historyYears: number[];
  campaigns: CampaignSurvey[];
  /** Why there is no schedule; absent if there is one. */
  noSchedule?: string;
}

export type { CampaignSurvey };

/** Throws if a dataset does not suit a plan, which need not be sound otherwise. */
export async function checkDataset(plan: Plan, { id }: Dataset, weather: WeatherPort): Promise<void> {
  await WeatherSource.open(plan, id, weather);
}

export async function surveyPlan(plan: Plan, weather: WeatherPort): Promise<Survey> {
  checkSimulatedPlan(plan);
  const { work, files, history, historyYears } = await prepare(plan, weather, {});
  const limits = new Map(plan.campaigns.map(({ name, job }) => [name, job?.limits]));
  const { campaigns, noSchedule } = await survey(
    work,
    (name) => limits.get(name) ?? {},
    new SearchControl({}),
  );
  return {
    timeZone: plan.timeZone,
    turbineCount: work.turbines.length,
    weather: files?.dataset,
    history: history?.dataset,
    historyYears,
    campaigns,
    noSchedule,
  };
}

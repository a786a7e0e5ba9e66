import type { Dataset, Plan } from '@lull/contracts';
import { groupBy, Random, smallest } from '@lull/foundation';
import type { WeatherPort } from '@lull/contracts/ports';
import {
  buildProblem,
  explainNoSchedule,
  findFeasible,
  isChoice,
  listLimits,
  overlap,
  weatherOn,
  windowsOf,
  type Limits,
} from '@lull/scheduling';
import { checkPlan } from './check/tasks';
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

export interface CampaignSurvey {
  name: string;
  jobCount: number;
  /** The days on which its jobs could be under way. */
  dayCount: number;
  /** Those whose whole shift is within the limits of the plan and of the campaign. */
  workableDayCount: number;
  /** How many days each rule closes, wholly or in part. */
  closedDayCounts: Record<string, number>;
  /** The possible starts of its most restricted job. */
  fewestStartCount: number;
}

/** Throws if a dataset does not suit a plan, which need not be sound otherwise. */
export async function checkDataset(plan: Plan, { id }: Dataset, weather: WeatherPort): Promise<void> {
  await WeatherSource.open(plan, id, weather);
}

export async function surveyPlan(plan: Plan, weather: WeatherPort): Promise<Survey> {
  checkPlan(plan);
  const { work, files, history, historyYears } = await prepare(plan, weather, {});
  const problem = buildProblem(work);
  const campaigns = [...groupBy(work.jobs, ({ campaign }) => campaign)].map(
    ([name, jobs]): CampaignSurvey => {
      const windows = windowsOf({ ...work, jobs });
      const limits = bothOf(
        work.limits,
        plan.campaigns.find((campaign) => campaign.name === name)?.job?.limits,
      );
      const days = work.calendar.days
        .filter((day) => overlap([day], windows))
        .map((day) => weatherOn({ ...work, limits }, day));
      const closures = groupBy(
        days.flatMap(({ closedBy }) => closedBy),
        (rule) => rule,
      );
      const tasks = problem.tasks.filter(({ job }) => work.jobs[job].campaign === name);
      return {
        name,
        jobCount: jobs.length,
        dayCount: days.length,
        workableDayCount: days.filter(({ closedBy }) => closedBy.length === 0).length,
        closedDayCounts: Object.fromEntries([...closures].map(([rule, closed]) => [rule, closed.length])),
        fewestStartCount: smallest(tasks.map(({ placements }) => placements.length)),
      };
    },
  );
  const control = new SearchControl({});
  const feasible = await findFeasible(problem, new Random(1), control);
  const noSchedule = isChoice(feasible)
    ? undefined
    : (await explainNoSchedule(problem, feasible === 'none', control)).message;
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

const bothOf = (first: Limits, second: Limits = {}): Limits =>
  Object.fromEntries(listLimits(first, second).map(({ quantity, ...bounds }) => [quantity, bounds]));

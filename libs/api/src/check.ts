import { WeatherSettings, type Dataset, type FileSummary, type Plan } from '@lull/contracts';
import {
  allFiles,
  checkDataset,
  locating,
  idleKeyWarnings,
  problemsOf,
  surveyPlan,
  type CampaignSurvey,
  type Survey,
} from '@lull/planner';
import { inReadingOrder, InputError, type Problem } from '@lull/foundation';
import { DatasetService } from '@lull/weather-service';
import { inspectPlan } from '@lull/plan-file';
import { weatherDoubts } from './weather-doubts';

/** What can be said of a plan that has problems: its weather's coverage, and its sound campaigns' workable days. */
export interface PartialSurvey extends Partial<Omit<Survey, 'campaigns'>> {
  timeZone: string;
  campaigns: (Omit<CampaignSurvey, 'fewestStartCount'> & Partial<CampaignSurvey>)[];
}

/** What `check` found. */
export interface CheckResult {
  problems: Problem[];
  warnings: string[];
  /** What was understood of each file that could be read. */
  files: FileSummary[];
  /** Whole if there is no problem, and absent if no weather could be read. */
  survey?: PartialSurvey;
}

/** Lists all that is wrong with a plan file, without planning. Bad input is a result here, not an error. */
export async function check(path: string): Promise<CheckResult> {
  const { problems: unread, loaded } = await inspectPlan(path);
  if (loaded === undefined) return { problems: unread, warnings: [], files: [] };
  const further = problemsOf(loaded.plan).map((problem) => loaded.locate(problem));
  const attempt = <T>(step: () => Promise<T>): Promise<T | undefined> =>
    locating(loaded, step).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      further.push(...error.problems);
      return undefined;
    });

  const port = new DatasetService();
  const datasets: (Dataset | undefined)[] = [];
  for (const upload of [loaded.weather, loaded.history]) {
    const dataset = upload && (await attempt(() => port.ingest(upload)));
    if (dataset) await attempt(() => checkDataset(loaded.plan, dataset, port));
    datasets.push(dataset);
  }
  const [weather, history] = datasets;
  const { forecasts: issues } = loaded;
  const forecasts = issues && (await attempt(() => port.ingest(issues)));
  const surveyOf = (plan: Plan): Promise<Survey> => {
    const ids = { datasetId: weather?.id, forecastDatasetId: forecasts?.id, historyDatasetId: history?.id };
    return surveyPlan({ ...plan, weather: WeatherSettings.create({ ...plan.weather, ...ids }) }, port);
  };
  const isSound = unread.length + further.length === 0;
  const whole = isSound ? await attempt(() => surveyOf(loaded.plan)) : undefined;
  const ofOptions = isSound ? await problemsOfOptions(path, loaded.optionNames) : [];
  const problems = inReadingOrder([...unread, ...further.filter(loaded.isFurther), ...ofOptions], path);
  const warnings = [loaded, ...datasets, forecasts].flatMap((source) => source?.warnings ?? []);
  const coming = [weather, forecasts].flatMap((dataset) => dataset?.files ?? []);
  const deciding = coming.length > 0 ? coming : (history?.files ?? []);
  if (problems.length === 0)
    warnings.push(
      ...loaded.doubts,
      ...idleKeyWarnings(loaded.plan),
      ...weatherDoubts(path, loaded.plan, deciding),
    );
  const files = allFiles(loaded.files, { weather, forecast: forecasts, history });
  if (whole || !(weather ?? forecasts ?? history)) return { problems, warnings, files, survey: whole };

  const part = loaded.soundPart(problems);
  // What stops this survey may only follow from the parts that were left out, so it is no problem to report.
  const { historyYears, campaigns = [] } = (part && (await surveyOf(part).catch(unlessBadInput))) ?? {};
  const days = campaigns.map((campaign) => ({ ...campaign, fewestStartCount: undefined }));
  const { timeZone } = loaded.plan;
  return { problems, warnings, files, survey: { timeZone, weather, history, historyYears, campaigns: days } };
}

/** What is wrong with a sound plan once each of its options has changed it. */
async function problemsOfOptions(path: string, names: readonly string[]): Promise<Problem[]> {
  const all: Problem[] = [];
  for (const index of names.keys()) {
    const { problems, loaded } = await inspectPlan(path, index);
    all.push(
      ...problems,
      ...(loaded ? problemsOf(loaded.plan).map(loaded.locate).filter(loaded.isFurther) : []),
    );
  }
  return all;
}

function unlessBadInput(error: unknown): undefined {
  if (error instanceof InputError) return undefined;
  throw error;
}

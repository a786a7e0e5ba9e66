import { WeatherSettings, type FileSummary, type Plan } from '@lull/contracts';
import { formatProblem, InputError, type Problem } from '@lull/foundation';
import type { Planner, WeatherUpload } from '@lull/contracts/ports';
import { isNotUnderstood } from '@lull/contracts/terms';
import { problemsOf } from './check/plan';
import { portableFiles } from './output/files';

/** A plan as it was read, with its weather still in files. */
export interface PlanSource {
  plan: Plan;
  weather?: WeatherUpload;
  forecasts?: WeatherUpload;
  history?: WeatherUpload;
  files?: FileSummary[];
  /** Traces a problem with a field of the plan back to where that was written. */
  locate(problem: Problem): Problem;
}

/** Ingests a plan's weather files, and gives the plan with their datasets named. */
async function withWeather(
  { plan, weather, forecasts, history, files = [] }: PlanSource,
  port: Pick<Planner, 'ingest'>,
): Promise<Plan> {
  const idOf = async (upload: WeatherUpload | undefined, key: keyof WeatherSettings): Promise<string> => {
    try {
      return upload ? (await port.ingest(upload)).id : '';
    } catch (error) {
      if (!isNotUnderstood(error)) throw error;
      // The field of the upload means little to a user, so the refusal points to the plan's list of files.
      const at = { field: `weather.${key}`, path: ['weather', key] };
      throw new InputError(error.problems.map((problem) => ({ ...problem, ...at })));
    }
  };
  const [datasetId, forecastDatasetId, historyDatasetId] = await Promise.all([
    idOf(weather, 'datasetId'),
    idOf(forecasts, 'forecastDatasetId'),
    idOf(history, 'historyDatasetId'),
  ]);
  return {
    ...plan,
    files: portableFiles(files),
    weather: WeatherSettings.create({ ...plan.weather, datasetId, forecastDatasetId, historyDatasetId }),
  };
}

/** The same, but a plan with problems is refused before anything is uploaded. */
export async function checkedPlan(source: PlanSource, port: Pick<Planner, 'ingest'>): Promise<Plan> {
  const problems = problemsOf(source.plan);
  if (problems.length > 0) throw new InputError(problems);
  return withWeather(source, port);
}

/** Runs some work on a plan, and traces any problems with its input back to their source. */
export async function locating<T>(source: PlanSource, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const located = error.problems.map((problem) =>
      problem.file === undefined && !isOfTask(problem) ? source.locate(problem) : problem,
    );
    // A key that many work orders share is at fault once.
    throw new InputError([...new Map(located.map((problem) => [formatProblem(problem), problem])).values()]);
  }
}

const isOfTask = ({ field = '' }: Problem): boolean =>
  /^(now|previous|schedule|options|forecast|LULL_|--)/.test(field);

import { FileHeader, FileSummary, IngestOptions, Plan } from '@lull/contracts';
import type { WeatherUpload } from '@lull/contracts/ports';
import { InputError } from '@lull/foundation';
import type { LoadedPlan } from '@lull/plan-file';

/**
 * A copy of a loaded plan with every field present. A program may have built parts of it by hand, and then left
 * out the fields that are younger than the program. Every function of the API starts here, so nothing behind it
 * ever meets such a part.
 */
export function wholePlan(loaded: LoadedPlan): LoadedPlan {
  if (typeof loaded?.locate !== 'function') {
    const cure = 'Give what "await loadPlan(path)" gives.';
    throw new InputError({ reason: 'BAD_VALUE', problem: 'the first argument is not a loaded plan', cure });
  }
  const { plan, weather, forecasts, history, files = [] } = loaded;
  return {
    ...loaded,
    plan: Plan.create(plan),
    weather: weather && wholeUpload(weather),
    forecasts: forecasts && wholeUpload(forecasts),
    history: history && wholeUpload(history),
    files: files.map((file) => FileSummary.create(file)),
  };
}

const wholeUpload = ({ options, files }: WeatherUpload): WeatherUpload => ({
  options: IngestOptions.create(options),
  files: files.map(({ header, bytes }) => ({ header: FileHeader.create(header), bytes })),
});

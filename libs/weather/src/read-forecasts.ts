import { checkLimit, groupBy, InputError, LIMITS, listSome, remember, type Problem } from '@lull/foundation';
import { withPreviousDaysAsIssues } from './previous-days';
import { FACTS } from './quantities';
import { readTracks } from './read-tracks';
import { gridOf, listening, toHours, type HourlyWeather, type Remarks } from './read-weather';
import { hasReadings } from './screen';
import { filesOf, type Context, type Track, type WeatherOptions, type WeatherSource } from './source';

/** One forecast: all that the files give for one issue time. */
export interface ForecastIssue {
  issuedMs: number;
  /** True if a file of it states no issue time, and so counts as issued at its first hour. */
  isTimeGuessed: boolean;
  fileNames: string;
  weather: HourlyWeather;
}

/** Forecasts, oldest first. */
export interface ForecastArchive extends Remarks {
  issues: ForecastIssue[];
}

/** Four a day for over ten years. */
const MAX_ISSUES = 15_000;
const MAX_TIES = 20;
const FEWER = { cure: 'Move older forecasts to another folder.' };

type Dated = Track & { issuedMs: number; isTimeGuessed?: boolean };

/** Reads files of any known format into issues, each with hours of its own. */
export async function readForecasts(
  sources: readonly WeatherSource[],
  options: WeatherOptions,
): Promise<ForecastArchive> {
  const { context: plain, remarks } = listening(options);
  // A folder's files mostly have the same things to say.
  const warned = new Map<string, Set<string>>();
  const warn = (file: string, text: string): void => void remember(warned, text, () => new Set()).add(file);
  const context = { ...plain, warn, areForecasts: true };
  const files = groupBy(await readTracks(sources, context), ({ file }) => file);
  const all = [...files.values()].flatMap((tracks) =>
    dated(withPreviousDaysAsIssues(tracks, context), context),
  );
  const byTime = [...groupBy(all, ({ issuedMs }) => issuedMs)]
    .filter(([, tracks]) => tracks.some(hasReadings))
    .sort(([a], [b]) => a - b);
  if (byTime.length === 0) {
    const what = { problem: 'the forecasts hold no values', cure: 'Download them again.' };
    throw new InputError({ reason: 'NO_WEATHER_ROWS', file: filesOf(all), ...what });
  }
  checkLimit(byTime.length, MAX_ISSUES, 'forecast issues', FEWER);
  const ties = byTime.flatMap(([, tracks]) => tieIn(tracks, context) ?? []);
  if (ties.length > 0) throw new InputError(ties.slice(0, MAX_TIES));

  let hourCount = 0;
  const kept: Track[][] = [];
  const issues = byTime.map(([issuedMs, tracks]): ForecastIssue => {
    const own = toHours(tracks, context);
    hourCount += own.hours.hourCount * own.hours.members.length;
    checkLimit(hourCount, LIMITS.weatherHours, 'hours, over all issues and members,', FEWER);
    kept.push(own.kept);
    return {
      issuedMs,
      isTimeGuessed: tracks.some((track) => track.isTimeGuessed),
      fileNames: filesOf(tracks),
      weather: { ...own.hours, warnings: [], files: [] },
    };
  });
  for (const [text, names] of warned) plain.warn(listSome([...names], 3), text);
  return { issues, ...remarks(all, kept.flat(), windHeightOf(issues)) };
}

/** That of the newest issue that states one. */
export const windHeightOf = (issues: readonly ForecastIssue[]): number | undefined =>
  issues.findLast(({ weather }) => weather.windHeightM !== undefined)?.weather.windHeightM;

/** What states no issue time counts as issued at its first hour, unless the file dates other values of its quantity. */
function dated(tracks: Track[], context: Context): Dated[] {
  const stated = tracks.filter((track): track is Dated => track.issuedMs !== undefined);
  const undated = tracks.filter(
    (track) => track.issuedMs === undefined && (stated.length === 0 || hasReadings(track)),
  );
  if (undated.length === 0) return stated;
  const { startMs } = gridOf(undated, context);
  if (undated.some(({ quantity }) => stated.some((it) => it.quantity === quantity && hasReadings(it)))) {
    throw new InputError({
      reason: 'MISSING_ISSUE_TIME',
      file: undated[0].file,
      problem: `some rows state no issue time, the first for ${context.timeZone.formatTime(startMs)}, while others do`,
      cure: 'Fill it in on every row.',
    });
  }
  return [...stated, ...undated.map((track) => ({ ...track, issuedMs: startMs, isTimeGuessed: true }))];
}

/** Wind in one file and waves in another do not tie, and nor do two members of an ensemble. */
function tieIn(tracks: readonly Dated[], { timeZone }: Context): Problem | undefined {
  const known = tracks.filter(hasReadings);
  for (const guessed of known.filter((track) => track.isTimeGuessed)) {
    const other = known.find(
      ({ file, quantity, member }) =>
        file !== guessed.file &&
        quantity === guessed.quantity &&
        (member === guessed.member || member === undefined || guessed.member === undefined),
    );
    if (other === undefined) continue;
    return {
      reason: 'TIED_ISSUE_TIMES',
      file: guessed.file,
      problem:
        `the file states no issue time, and its first hour, ${timeZone.formatTime(guessed.issuedMs)}, ties with ` +
        `${other.file}, so it is not known whose ${FACTS[guessed.quantity].noun} is newer`,
      cure: 'State when each was issued: in a column named issued, or with { path, issued } in the plan.',
    };
  }
  return undefined;
}

import type { Backtest, BacktestTask, Dataset } from '@lull/contracts';
import { DAY_MS, InputError, listSome, plural } from '@lull/foundation';
import { hasWind, morningsOf, type Mornings, type WeatherRecord, type WeatherSeries } from '@lull/scheduling';
import { idleMarginWarnings, marginsPhrase } from '../input/forecast-notes';
import { checkAreStated } from '../input/issues';
import type { LaidWeather } from '../input/plan-weather';

/** The fields of a Backtest that say what its weather was. */
type Facts = Pick<
  Backtest,
  | 'forecastDays'
  | 'forecastErrorPerDay'
  | 'hasTypicalError'
  | 'issueCount'
  | 'trueYear'
  | 'assumptions'
  | 'warnings'
>;

/** What a backtest's loop needs of the weather. */
export interface BacktestWeather extends Mornings {
  /** The past years that the mornings see; never the true one, if the task names it. */
  years: readonly WeatherSeries[];
  facts: Facts;
}

/** Throws unless the files are one series. */
export function checkIsTruth({ files }: { files: readonly unknown[] }): void {
  if (files.length === 1) return;
  throw new InputError({
    reason: 'ENSEMBLE_AS_TRUTH',
    field: 'weather.datasetId',
    problem: 'a backtest needs one true weather, not an ensemble',
    cure: 'Give the weather as it was measured.',
  });
}

/** The truth and each morning's outlook, as a checked task asks for them. */
export function backtestWeather(task: BacktestTask, laid: LaidWeather, seed: number): BacktestWeather {
  const { forecastDays, forecastErrorPerDay, hasTypicalError } = task;
  checkIsTruth(laid.record);
  if (laid.forecasts) checkArchive(laid.forecasts, laid.record);
  const { record, trueYear, historyYears } = inYear(laid, task.trueYear);
  const error = hasTypicalError ? 'typical' : forecastErrorPerDay;
  // Backtests that are pooled share a seed, and must not share their errors.
  const ownSeed = hasTypicalError
    ? seed + Math.floor(record.calendar.startMs / DAY_MS) + 1_000_003 * trueYear
    : seed;
  const mornings = morningsOf(
    record,
    laid.forecasts
      ? { kind: 'archive', days: forecastDays || undefined }
      : { kind: 'made-up', days: forecastDays, error, seed: ownSeed },
  );
  const margins = marginsPhrase(record);
  const glimpse = historyYears.includes(trueYear)
    ? [
        `History includes ${trueYear} itself, which lets the plans glimpse the truth. Leave it out for a fair test.`,
      ]
    : [];
  const assumptions = [
    forecastSentence(task, record),
    margins && `In a forecast's hours, upper limits were multiplied by a margin, by lead day: ${margins}.`,
    record.error && "The plans allowed for the forecast's error, by weather.forecastError.",
    historyYears.length > 0
      ? `Beyond it, the plans saw the years ${listSome(historyYears.map(String), 12)}.`
      : 'Without weather.history the plans saw nothing beyond it, so no job waited for a later calm, and none began that would outlast it.',
    ...glimpse,
    record.files !== laid.record.files &&
      `The truth was the weather of ${trueYear}, laid on the plan's own dates, weekdays and prices.`,
  ].filter((sentence): sentence is string => typeof sentence === 'string' && sentence !== '');
  const warnings = [...(laid.forecasts?.warnings ?? []), ...idleMarginWarnings(record), ...glimpse];
  const issueCount = record.issues.length;
  return {
    ...mornings,
    years: record.years,
    facts: {
      forecastDays,
      forecastErrorPerDay,
      hasTypicalError,
      issueCount,
      trueYear,
      assumptions,
      warnings,
    },
  };
}

function checkArchive(forecasts: Dataset, { issues }: WeatherRecord): void {
  checkAreStated(forecasts);
  if (issues.length > 0) return;
  throw new InputError({
    reason: 'FORECASTS_OUT_OF_SEASON',
    field: 'weather.forecastDatasetId',
    problem: "no forecast covers any of the plan's dates",
    cure: 'Give the issues of that season, or remove weather.forecasts and give --forecast-days.',
  });
}

/** The record with one year of history as the truth. The files' own year then takes its place in history. */
function inYear(
  { record, historyYears, forecasts }: LaidWeather,
  asked: number | undefined,
): { record: WeatherRecord; trueYear: number; historyYears: number[] } {
  const { days } = record.calendar;
  const ownYear = Number(days[1].date.slice(0, 4));
  if (asked === undefined) return { record, trueYear: ownYear, historyYears };
  const past = historyYears.map((year, i) => ({ year, series: record.years[i] }));
  const own = { year: ownYear, series: record.files[0] };
  const hasOwn = days.some(({ start }) => hasWind(own.series, start));
  const all = [...past.filter(({ year }) => year !== ownYear || !hasOwn), ...(hasOwn ? [own] : [])].sort(
    (a, b) => a.year - b.year,
  );
  const truth = all.find(({ year }) => year === asked);
  if (truth === undefined || (forecasts && truth !== own)) {
    const what = truth
      ? {
          problem: `the archived forecasts are of ${ownYear}, not of ${asked}`,
          cure: "Give a plan for each year, with that year's forecasts.",
        }
      : {
          problem: `the weather has no wind on the plan's dates in ${asked}`,
          cure: `Use some of ${listSome(
            all.map(({ year }) => String(year)),
            40,
          )}.`,
        };
    throw new InputError({ reason: 'UNKNOWN_YEAR', field: 'trueYear', ...what });
  }
  const others = all.filter((one) => one !== truth);
  return {
    record: {
      ...record,
      files: truth === own ? record.files : [truth.series],
      years: others.map(({ series }) => series),
    },
    trueYear: asked,
    historyYears: others.map(({ year }) => year),
  };
}

function forecastSentence(task: BacktestTask, { issues }: WeatherRecord): string {
  const { forecastDays, forecastErrorPerDay, hasTypicalError } = task;
  const days = plural(forecastDays, 'day');
  if (issues.length > 0) {
    const reach = forecastDays > 0 ? `, for ${days} at most` : '';
    return `Each morning saw the truth up to then, and the newest of ${plural(issues.length, 'archived issue')}${reach}.`;
  }
  const forecast = `Each morning's forecast of ${days}`;
  if (hasTypicalError)
    return `${forecast} was made up, with the typical error: on the first day about 2 m/s in wind and 20% in waves.`;
  return forecastErrorPerDay === 0
    ? `${forecast} was taken as exact. A real one is not, so expect less than this; --forecast-error adds error.`
    : `${forecast} had a random error in wind and waves of ${Number((100 * forecastErrorPerDay).toFixed(1))}% for each day of lead time.`;
}

import { ForecastError, type ForecastVerification, type Plan } from '@lull/contracts';
import { DAY_MS, groupBy, InputError, LIMITED_QUANTITIES, range, TimeZone } from '@lull/foundation';
import type { WeatherPort } from '@lull/contracts/ports';
import { Calendar, errorsByLeadDay, marginEffects, type LeadDayError } from '@lull/scheduling';
import { checkPlan } from '../check/tasks';
import { calendarOf } from '../input/horizon';
import { checkAreStated, FORECASTS_FIELD } from '../input/issues';
import { specsOf } from '../input/job-specs';
import { PlanWeather } from '../input/plan-weather';
import { dayNumberOf } from '../input/times';
import { checkIsTruth } from './weather';

/** A lead day with fewer hours than this says too little to plan by. */
const MIN_HOURS = 48;

/** Sets every issue of a plan's forecasts beside its weather files, over all the time that they share. */
export async function verifyForecasts(
  plan: Plan,
  port: WeatherPort,
  signal?: AbortSignal,
): Promise<ForecastVerification> {
  checkPlan(plan);
  const withoutHistory = { ...plan, weather: plan.weather && { ...plan.weather, historyDatasetId: '' } };
  const weather = await PlanWeather.open(withoutHistory, port, signal);
  const { files, forecasts } = weather;
  if (files === undefined || forecasts === undefined) {
    throw new InputError({
      reason: 'MISSING_KEY',
      field: files ? FORECASTS_FIELD : 'weather.datasetId',
      problem: "a forecast's error needs past forecasts and the true weather",
      cure: 'List them under weather.forecasts and weather.files.',
    });
  }
  checkAreStated(forecasts);
  const zone = TimeZone.named(plan.timeZone);
  const firstDay = dayNumberOf(Math.max(files.startMs, forecasts.start?.getTime() ?? 0), zone);
  const lastDay = dayNumberOf(Math.min(files.endMs, forecasts.end?.getTime() ?? 0), zone);
  const { roster } = calendarOf(plan, files.startMs);
  const dayCount = Math.max(1, lastDay + 1 - firstDay);
  const { record } = await weather.on(
    new Calendar(zone, roster, firstDay * DAY_MS, dayCount, files.startMs),
    [],
  );
  checkIsTruth(record);

  const errors = errorsByLeadDay(record);
  if (errors.length === 0) {
    throw new InputError({
      reason: 'FORECASTS_OUT_OF_SEASON',
      field: FORECASTS_FIELD,
      problem: 'the forecasts and the weather files share no hour of wind, waves or temperature',
      cure: 'Give the weather as it was measured on the days that were forecast.',
    });
  }
  const table = [...groupBy(errors, ({ quantity }) => quantity)].flatMap(([quantity, own]) => {
    const values = sizesOf(own);
    return values.length > 0 ? [[quantity, { values }] as const] : [];
  });
  const few = `No lead day has ${MIN_HOURS} hours to compare, which is too few to plan by.`;
  return {
    planName: plan.name,
    issueCount: record.issues.length,
    firstDate: record.calendar.days[0].date,
    lastDate: record.calendar.days[dayCount - 1].date,
    forecastError: table.length > 0 ? ForecastError.create(Object.fromEntries(table)) : undefined,
    errors,
    margins: upperLimitsOf(plan).flatMap(({ quantity, max }) => marginEffects(record, quantity, max)),
    warnings: [...files.dataset.warnings, ...forecasts.warnings, ...(table.length > 0 ? [] : [few])],
  };
}

/** A figure for each lead day up to the last well-filled one. A thin day borrows the next well-filled day's. */
function sizesOf(errors: readonly LeadDayError[]): number[] {
  const filled = errors.filter(({ hourCount }) => hourCount >= MIN_HOURS);
  return range(0, (filled.at(-1)?.leadDay ?? -1) + 1).map((day) =>
    Number(filled.find(({ leadDay }) => leadDay >= day)?.error.toFixed(2)),
  );
}

/** Each positive `max` of the plan, its jobs and its vessels, once. */
function upperLimitsOf(plan: Plan) {
  const sets = [plan, ...specsOf(plan).map(({ spec }) => spec), ...plan.vessels].map(({ limits }) => limits);
  return LIMITED_QUANTITIES.flatMap((quantity) =>
    [...new Set(sets.map((limits) => limits?.[quantity]?.max ?? 0))]
      .filter((max) => max > 0)
      .sort((a, b) => a - b)
      .map((max) => ({ quantity, max })),
  );
}

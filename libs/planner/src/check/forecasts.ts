import type { BacktestTask, ByLeadDay, WeatherSettings } from '@lull/contracts';
import { LIMITED_QUANTITIES, LIMITS, PLAN_NUMBERS, type Allowed, type Field } from '@lull/foundation';
import { ERRING_NAMES } from '@lull/scheduling';

const MAX_LEAD_DAYS = 100;

/** `margins` and `forecastError`. */
export function checkForecastSettings(field: Field, weather: WeatherSettings | undefined): void {
  const { margin, error } = PLAN_NUMBERS.byLeadDay;
  for (const [quantity, margins] of weather?.margins ?? []) {
    field.at('margins', quantity).known('quantity', quantity, new Set(LIMITED_QUANTITIES));
    checkByLeadDay(field.at('margins', quantity), margins, margin);
  }
  for (const name of ERRING_NAMES) {
    const sizes = weather?.forecastError?.[name];
    if (sizes) checkByLeadDay(field.at('forecastError', name), sizes, error);
  }
}

function checkByLeadDay(field: Field, { values }: ByLeadDay, allowed: Allowed): void {
  if (values.length === 0) field.refuse('MISSING_KEY', 'there is no figure', 'Give one for each lead day.');
  if (!field.fits(values.length, MAX_LEAD_DAYS, 'lead days', 'Give fewer: the last repeats.')) return;
  for (const value of new Set(values)) field.number(value, allowed);
}

/** Where a backtest's forecasts are to come from. */
export function checkBacktestForecasts(root: Field, task: BacktestTask): void {
  const { plan, forecastDays, forecastErrorPerDay, hasTypicalError } = task;
  const [days, error] = [root.at('forecastDays'), root.at('forecastErrorPerDay')];
  const hasArchive = Boolean(plan?.weather?.forecastDatasetId);
  if (forecastDays === 0 && !hasArchive) {
    const cure = 'Give --forecast-days, or list archived forecasts under weather.forecasts.';
    days.refuse('OUT_OF_RANGE', 'a backtest needs forecasts', cure);
  } else days.number(forecastDays, { min: hasArchive ? 0 : 1, max: LIMITS.planHours / 24 });
  error.number(forecastErrorPerDay, { min: 0, max: 1 });
  if (hasArchive && (hasTypicalError || forecastErrorPerDay > 0)) {
    const cure = 'Leave out --forecast-error, or weather.forecasts.';
    error.refuse('CONFLICTING_KEYS', 'archived forecasts have errors of their own', cure);
  } else if (hasTypicalError && forecastErrorPerDay > 0) {
    error.refuse('CONFLICTING_KEYS', 'both the typical error and a growing one are asked for', 'Keep one.');
  }
}

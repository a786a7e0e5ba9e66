import type { Plan, SimulatedYear } from '@lull/contracts';
import { listSome, plural, type LimitedQuantity } from '@lull/foundation';
import { yearOf } from './plan-in-year';
import type { Skies } from './year-input';

/** More unknown hours than this bend a year's figures enough to say so. */
const MIN_KNOWN_SHARE = 0.98;

/** What a simulation's figures rest on. */
export function assumptionsOf(plan: Plan, { record, history, forecastDays }: Skies): string[] {
  const otherCount = record.years.length - 1;
  return [
    `Each morning was planned with best effort, on a forecast of ${plural(forecastDays, 'day')} that was taken as exact. A real one is not, so expect a little less.`,
    otherCount > 0 || history
      ? `Beyond the forecast, the plans saw ${[otherCount > 0 && plural(otherCount, 'other year'), history && 'weather.history'].filter(Boolean).join(' and ')}.`
      : 'With one year of weather and no weather.history, the plans saw nothing beyond the forecast, so no job waited for a later calm.',
    'Failures come at random, at the same rate in every hour that a turbine runs. One that comes after the morning’s plan waits for the next. The first year begins with no backlog.',
    plan.price?.hours.length
      ? 'Prices were known in advance. A date that has none took that of the nearest year that has.'
      : plan.price?.perMwh === undefined &&
        'The plan has no price for energy, so no cost holds any lost revenue.',
  ].filter((sentence) => typeof sentence === 'string');
}

/** What may make a simulation's figures mislead. */
export function warningsOf(
  plan: Plan,
  { record }: Skies,
  limited: readonly LimitedQuantity[],
  lived: readonly SimulatedYear[],
): string[] {
  const years = lived.map(({ year }) => year);
  const gappy = years.flatMap((year) => {
    const share = record.knownShareOf(year, limited);
    return share < MIN_KNOWN_SHARE ? [`${year} (${Math.round(100 * (1 - share))}%)`] : [];
  });
  const unused = plan.campaigns.filter(
    (campaign) => !campaign.repeatsYearly && !years.includes(yearOf(campaign, plan) ?? years[0]),
  );
  const once = plan.campaigns.filter((campaign) => !campaign.repeatsYearly && !unused.includes(campaign));
  const names = (campaigns: Plan['campaigns']): string => listSome(campaigns.map(({ name }) => `"${name}"`));
  return [
    gappy.length > 0 &&
      `The wind, or a quantity that has a limit, is unknown in some hours of ${listSome(gappy)}. Nobody works in them, and where the wind is unknown no energy is counted.`,
    unused.length > 0 &&
      `${names(unused)}: the dates lie outside the years that were lived through, so none of this work was done. Add repeat: yearly to have it each year.`,
    years.length > 1 &&
      once.length > 0 &&
      `${names(once)}: this work was done in one year only. Add repeat: yearly to have it each year.`,
    plan.failures.length === 0 && 'The plan lists no failures, so every draw is the same.',
    plan.weather?.forecastDatasetId &&
      'weather.forecasts is not used: a simulation makes its forecasts from weather.files.',
    lived.some(({ missedJobCount }) => missedJobCount > 0) &&
      'Some jobs of campaigns became too late to plan, and were given up. Their downtime and parts are in no figure, which flatters the result.',
  ].filter((sentence): sentence is string => typeof sentence === 'string' && sentence !== '');
}

import type { FileSummary, Plan } from '@lull/contracts';
import { LIMITED_QUANTITIES, measuredFor, WEATHER_QUANTITIES, type MeasuredQuantity } from '@lull/foundation';

/** Warnings where a plan needs what its weather does not give, or passes over the waves that it does give. */
export function weatherDoubts(path: string, plan: Plan, summaries: readonly FileSummary[]): string[] {
  const given = new Set(summaries.flatMap(({ columns }) => columns.map(({ key }) => key)));
  const jobs = plan.campaigns.flatMap(({ job, overrides }) => [job, ...overrides.values()]);
  const limitSets = [plan, ...plan.vessels, ...jobs].map((holder) => holder?.limits);
  const limited = LIMITED_QUANTITIES.filter((quantity) => limitSets.some((limits) => limits?.[quantity]));
  const label = (quantity: MeasuredQuantity) => WEATHER_QUANTITIES[quantity].label;
  const lacking = [...new Set(limited.flatMap(measuredFor))].filter((quantity) => !given.has(quantity));
  const sails = plan.vessels.length > 0 || jobs.some((job) => job?.workType !== undefined);
  const hasWakes = plan.farm?.wake?.model !== 'none';
  return [
    ...lacking.map(
      (quantity) =>
        `the plan limits the ${label(quantity)}, which the weather does not give, so no hour under that limit can be called workable. Add a file that has it${quantity === 'waveHeightM' ? ' ("lull weather fetch marine" gets one)' : ''}, or remove the limit.`,
    ),
    !given.has('windSpeedMps') &&
      !lacking.includes('windSpeedMps') &&
      'the weather gives no wind speed, so no turbine can be stopped. Add a file that has it.',
    given.has('windSpeedMps') &&
      !given.has('windDirectionDeg') &&
      hasWakes &&
      'the weather gives no wind direction, which wakes depend on, so no turbine can be stopped. Add a file that has it, or set farm.wake to { model: none }.',
    sails &&
      given.has('waveHeightM') &&
      !limited.includes('waveHeightM') &&
      'the weather gives waves, but the plan has no limit on them, so teams would sail in any sea. Add limits: { waveHeightM: { max: 1.5 } }, with your own figure.',
  ].flatMap((text) => (text ? `${path}: ${text}` : []));
}

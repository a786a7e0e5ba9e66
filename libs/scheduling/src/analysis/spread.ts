import { quantile, sumOf } from '@lull/foundation';
import type { Oracle } from '../oracle';
import type { PlacedJob, WorkPlan } from '../plan';
import type { WeatherSeries } from '../weather/outlook';
import { stoppagesOf, type Stoppage } from './accounts';
import { keptPeriodOf } from './kept';

/** Percentiles of a schedule's lost energy, over every member of the forecast followed by every past year. */
export async function lossPercentilesMwh(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  oracle: Oracle,
): Promise<{ p10Mwh: number; p50Mwh: number; p90Mwh: number }> {
  const { outlook } = plan;
  const stoppages = stoppagesOf(plan, schedule);
  const lossesMwh = async (scenarios: readonly WeatherSeries[], isForecast: boolean): Promise<number[]> => {
    const ofPart = stoppages.filter(({ start }) => outlook.isWindForecast(start) === isForecast);
    const query = (scenario: number) => (stoppage: Stoppage) => ({
      period: keptPeriodOf(plan, stoppage, 'energy', scenario),
      offSets: [stoppage.off],
    });
    const answers = await Promise.all(
      scenarios.map((scenario) => oracle.losses(ofPart.map(query(outlook.scenarios.indexOf(scenario))))),
    );
    return scenarios.length > 0 ? answers.map((losses) => sumOf(losses, ([loss]) => loss)) : [0];
  };
  const [soon, later] = await Promise.all([
    lossesMwh(outlook.sources.members, true),
    lossesMwh(outlook.sources.years, false),
  ]);
  const totals = soon.flatMap((first) => later.map((second) => first + second));
  return { p10Mwh: quantile(totals, 0.1), p50Mwh: quantile(totals, 0.5), p90Mwh: quantile(totals, 0.9) };
}

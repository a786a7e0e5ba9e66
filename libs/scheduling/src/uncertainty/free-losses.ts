import { groupBy, range, remember, sumOf } from '@lull/foundation';
import type { Measure, Oracle, Period } from '../oracle';
import type { WorkPlan } from '../plan';
import type { Span } from '../time/spans';
import { hasWind, type WeatherSeries } from '../weather/outlook';

/** Power is asked for at these steps of wind, and taken as linear between them. */
const STEP_MPS = 0.05;
const TOP_MPS = 50;
/** In place of a scenario: the average over the winds that the forecast's error allows. */
const WITH_ERROR = -2;

/** By turbine type, its power in free wind in MW, at each step of the weather's hub wind. */
export type FreePower = ReadonlyMap<number, readonly number[]>;

/** One for each step of wind. An oracle that remembers its answers knows the same objects again at once. */
let stepPeriods: Period[] | undefined;

export async function freePowerOf({ turbines }: WorkPlan, blind: Oracle): Promise<FreePower> {
  const byType = groupBy(turbines.keys(), (turbine) => turbines[turbine].type);
  const offSets = [...byType.values()].map((ofType) => ofType.slice(0, 1));
  stepPeriods ??= range(0, TOP_MPS / STEP_MPS + 1).map((step) => ({
    speedsMps: [step * STEP_MPS],
    directionsDeg: [0],
    weights: [1],
    outages: [],
    exportLimitsMw: [],
  }));
  const losses = await blind.losses(stepPeriods.map((period) => ({ period, offSets })));
  return new Map([...byType.keys()].map((type, i) => [type, losses.map((atStep) => atStep[i])]));
}

/** One type's power at any wind. */
export function powerAt(powerMw: readonly number[], windMps: number): number {
  const step = Math.min(windMps, TOP_MPS - STEP_MPS) / STEP_MPS;
  const below = Math.floor(step);
  return powerMw[below] + (step - below) * (powerMw[below + 1] - powerMw[below]);
}

/** What a turbine standing alone loses over any hours, on average and in each scenario. It guides, and is never reported as a loss. */
export class FreeLosses {
  private readonly totals = new Map<number, (hour: number) => number>();

  constructor(
    private readonly plan: WorkPlan,
    private readonly power: FreePower,
    private readonly measure: Measure,
  ) {}

  /** In one of the outlook's scenarios or, without one, on average. Where a scenario does not decide the wind, the average stands in. */
  over(spans: readonly Span[], turbine: number, scenario = -1): number {
    const { type } = this.plan.turbines[turbine];
    const totalBefore = remember(this.totals, 1024 * type + scenario + 2, () =>
      this.totalsOf(type, this.plan.outlook.scenarios[scenario], scenario === WITH_ERROR),
    );
    let total = 0;
    for (const { start, end } of spans) total += totalBefore(end) - totalBefore(start);
    return total;
  }

  /** What the forecast's error is expected to add to the average: a forecast calm is seldom quite as calm. */
  addedByError(spans: readonly Span[], turbine: number): number {
    return this.plan.outlook.hasError ? this.over(spans, turbine, WITH_ERROR) - this.over(spans, turbine) : 0;
  }

  /** Gives the loss from yesterday up to any hour. It is added up only as far as it is asked for. */
  private totalsOf(
    type: number,
    scenario: WeatherSeries | undefined,
    isWithError: boolean,
  ): (hour: number) => number {
    const { calendar, outlook, pricesPerMwh, nowHour } = this.plan;
    const powerMw = this.power.get(type) ?? [];
    const [firstHour, totals] = [Math.max(0, nowHour - 25), [0]];
    const powerIn = (windMps: number): number => powerAt(powerMw, windMps);
    const isMember = outlook.sources.members.some((member) => member === scenario);
    const meanPowerAt = (hour: number): number => {
      if (scenario && isMember === outlook.isWindForecast(hour) && hasWind(scenario, hour))
        return powerIn(scenario.hubWindSpeedMps[hour]);
      const sources = outlook.windSources(hour);
      const likely = isWithError && sources.length > 0 ? outlook.likelyHubWindsAt(hour) : [];
      const windsMps =
        likely.length > 0 ? likely : sources.map(({ hubWindSpeedMps }) => hubWindSpeedMps[hour]);
      return windsMps.length > 0 ? sumOf(windsMps, powerIn) / windsMps.length : 0;
    };
    return (asked) => {
      const endHour = Math.max(firstHour, calendar.clamp(asked));
      for (let hour = firstHour + totals.length - 1; hour < endHour; hour++) {
        const weight = this.measure === 'energy' ? 1 : (pricesPerMwh?.[hour] ?? 0) || 0;
        totals.push(totals[hour - firstHour] + weight * meanPowerAt(hour));
      }
      return totals[endHour - firstHour];
    };
  }
}

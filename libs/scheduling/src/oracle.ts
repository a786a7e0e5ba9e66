import { outagesAt, type WorkPlan } from './plan';
import type { Span } from './time/spans';
import { hasWind, type WeatherSeries } from './weather/outlook';
import { ANY_DIRECTION_DEG } from './weather/series';

/** Weighted wind conditions. A loss is the sum over them of weight times megawatts. */
export interface Period {
  speedsMps: number[];
  directionsDeg: number[];
  weights: number[];
  outages: number[];
  exportLimitsMw: number[];
}

/** A period's loss around an off-set: the change from switching each candidate, and what pairs add to that. */
export interface Sensitivity {
  loss: number;
  singles: number[];
  /** Positions in the list of candidates. */
  pairFirsts: number[];
  pairSeconds: number[];
  pairInteractions: number[];
}

export type PairDetail = 'none' | 'estimated' | 'exact';

/** All that scheduling asks about wakes. Answers come in the order of the questions. */
export interface Oracle {
  losses(queries: { period: Period; offSets: number[][] }[]): Promise<number[][]>;
  sensitivities(
    queries: { period: Period; off: number[]; candidates: number[] }[],
    pairs: PairDetail,
  ): Promise<Sensitivity[]>;
  /** Each turbine's production alone in free wind, and with all running. */
  yields(periods: Period[]): Promise<{ free: number[]; waked: number[] }[]>;
}

/** All that the search asks. */
export type LossOracle = Pick<Oracle, 'losses' | 'sensitivities'>;

export interface Oracles {
  waked: Oracle;
  /** The same farm without wakes. */
  blind: Oracle;
}

/** What a period's weights make of a loss: MWh, or money. */
export type Measure = 'energy' | 'revenue';

export const measureOf = (plan: WorkPlan): Measure => (plan.objective === 'cost' ? 'revenue' : 'energy');

/**
 * The conditions of some hours within which no outage starts or ends: the mean over the scenarios or, where
 * `scenario` is among them and knows the wind, that one alone. Hours with unknown wind or price count as 0.
 */
export function periodOf(plan: WorkPlan, span: Span, measure: Measure, scenario?: WeatherSeries): Period {
  const period: Period = {
    speedsMps: [],
    directionsDeg: [],
    weights: [],
    outages: outagesAt(plan, span.start),
    exportLimitsMw: [],
  };
  const limitsMw = plan.exportLimitsMw?.subarray(span.start, span.end);
  const isCurtailed = limitsMw?.some((limitMw) => limitMw >= 0) === true;
  for (let hour = span.start; hour < span.end; hour++) {
    const weight = measure === 'energy' ? 1 : (plan.pricesPerMwh?.[hour] ?? NaN);
    if (Number.isNaN(weight)) continue;
    const all = plan.outlook.windSources(hour);
    const sources = scenario && hasWind(scenario, hour) && all.includes(scenario) ? [scenario] : all;
    for (const { hubWindSpeedMps, windDirectionDeg } of sources) {
      period.speedsMps.push(hubWindSpeedMps[hour]);
      period.directionsDeg.push(hubWindSpeedMps[hour] === 0 ? 0 : windDirectionDeg[hour] % ANY_DIRECTION_DEG);
      period.weights.push(weight / sources.length);
      if (isCurtailed) period.exportLimitsMw.push(limitsMw[hour - span.start]);
    }
  }
  return period;
}

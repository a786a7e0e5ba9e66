import type { Site, Wind, WindPeriod } from './farm';
import { ExportCap } from './kernel/export-cap';
import { Flow } from './kernel/flow';
import { Layout } from './kernel/layout';
import { Trial } from './kernel/trial';
import type { WakeModel } from './model';
import { EstimatedPairs } from './pairs/estimated-pairs';
import { ExactPairs } from './pairs/exact-pairs';
import type { PairFinder } from './pairs/pair-finder';
import type { Pairs } from './pairs/pair-sums';

/** How much work goes into the interactions of two switches. */
export type PairMethod = 'none' | 'estimated' | 'exact';

/** A quadratic model of a period's loss around an off-set. */
export interface Sensitivities extends Pairs {
  loss: number;
  /** For each candidate, the change in loss when it alone is switched. */
  singles: number[];
}

const MW_PER_KW = 1e-3;

/**
 * A farm prepared for many evaluations. Turbines are named by their index in `sites`. Every result depends on
 * its own arguments alone, to the last bit. The input is trusted.
 */
export class WindFarm {
  private readonly layout: Layout;
  private readonly flow: Flow;
  private readonly trial: Trial;
  private readonly cap: ExportCap;
  /** For single winds that are rougher than the farm's own, whose wakes may be wider. */
  private roughFlow: Flow | undefined;

  /** @param turbulenceIntensity The ambient one, for periods. */
  constructor(
    sites: readonly Site[],
    private readonly model: WakeModel,
    readonly turbulenceIntensity: number,
  ) {
    this.layout = new Layout(sites);
    this.flow = new Flow(this.layout, model, turbulenceIntensity);
    this.trial = new Trial(this.flow);
    this.cap = new ExportCap(this.flow);
  }

  /** Roughly the memory that it holds. */
  get bytes(): number {
    return this.flow.bytes + (this.roughFlow?.bytes ?? 0);
  }

  get turbineCount(): number {
    return this.layout.count;
  }

  /** Each turbine's power. */
  powerKw(wind: Wind, off: readonly number[]): number[] {
    if (this.layout.isIdleAt(wind.speedMps)) return new Array<number>(this.layout.count).fill(0);
    const flow = this.flowFor(wind.turbulenceIntensity);
    flow.setWind(wind);
    flow.sweep(off);
    return flow.powerKw.slice();
  }

  /** Each turbine's production standing alone, and in the wakes of the others. No export limit caps it. */
  yields(period: WindPeriod): { free: number[]; waked: number[] } {
    const { flow } = this;
    const free = new Float64Array(this.layout.count);
    const waked = new Float64Array(this.layout.count);
    this.eachCondition(period, (weight) => {
      for (let turbine = 0; turbine < free.length; turbine++) {
        if (flow.off[turbine] === 0) free[turbine] += weight * flow.powerUnderKw(turbine, 0);
        waked[turbine] += weight * flow.powerKw[turbine];
      }
    });
    return { free: Array.from(free), waked: Array.from(waked) };
  }

  /** For each off-set, production with all running less production with it stopped. */
  losses(period: WindPeriod, offSets: readonly (readonly number[])[]): number[] {
    const losses = new Float64Array(offSets.length);
    this.eachCondition(period, (weight) => {
      this.trial.prepare();
      for (let at = 0; at < offSets.length; at++) losses[at] -= weight * this.changeOnStoppingKw(offSets[at]);
    });
    return Array.from(losses);
  }

  /** How the loss of `off` changes when one or two of the candidates, which all differ, are switched. */
  sensitivities(
    period: WindPeriod,
    off: readonly number[],
    candidates: readonly number[],
    pairs: PairMethod,
  ): Sensitivities {
    const { trial } = this;
    const { order } = this.flow.links;
    const stopped = [...period.outages, ...off];
    const candidateAt = new Int32Array(this.layout.count).fill(-1);
    candidates.forEach((turbine, candidate) => (candidateAt[turbine] = candidate));
    for (const turbine of period.outages) candidateAt[turbine] = -1;
    const finder = this.pairFinder(pairs, candidates);
    const singles = new Float64Array(candidates.length);
    let loss = 0;
    this.eachCondition(period, (weight) => {
      trial.prepare();
      if (off.length > 0) {
        loss -= weight * this.changeOnStoppingKw(off);
        this.flow.sweep(stopped);
        this.cap.measure();
      }
      finder?.begin(-weight);
      for (let rank = 0; rank < order.length; rank++) {
        const candidate = candidateAt[order[rank]];
        if (candidate < 0) continue;
        trial.flip(order[rank]);
        const changeKw = trial.run();
        singles[candidate] -= weight * this.cap.exportedKw(changeKw);
        finder?.note(candidate, changeKw);
      }
    });
    const found = finder?.list(singles) ?? { pairFirsts: [], pairSeconds: [], pairInteractions: [] };
    return { loss, singles: Array.from(singles), ...found };
  }

  private pairFinder(method: PairMethod, candidates: readonly number[]): PairFinder | undefined {
    if (method === 'none') return undefined;
    return method === 'exact'
      ? new ExactPairs(this.trial, this.cap, candidates)
      : new EstimatedPairs(this.flow, this.trial, this.cap, candidates.length);
  }

  /** Sweeps each condition that counts, with the outages off. `use` gets the weight of a kW. */
  private eachCondition(period: WindPeriod, use: (weight: number) => void): void {
    const { speedsMps, directionsDeg, weights, outages, exportLimitsMw = [] } = period;
    const { turbulenceIntensity } = this;
    for (let at = 0; at < weights.length; at++) {
      if (weights[at] === 0 || this.layout.isIdleAt(speedsMps[at])) continue;
      this.flow.setWind({ speedMps: speedsMps[at], directionDeg: directionsDeg[at], turbulenceIntensity });
      this.flow.sweep(outages);
      this.cap.set(exportLimitsMw.length > 0 ? exportLimitsMw[at] : -1);
      this.cap.measure();
      use(weights[at] * MW_PER_KW);
    }
  }

  private changeOnStoppingKw(turbines: readonly number[]): number {
    for (const turbine of turbines) if (this.flow.off[turbine] === 0) this.trial.flip(turbine);
    return this.cap.exportedKw(this.trial.run());
  }

  private flowFor(intensity: number): Flow {
    if (intensity <= this.flow.mostIntensity) return this.flow;
    if (this.roughFlow === undefined || intensity > this.roughFlow.mostIntensity) {
      // With room to spare, so that a rising series of intensities builds few indexes.
      this.roughFlow = new Flow(this.layout, this.model, Math.max(0.1, 1.5 * intensity));
    }
    return this.roughFlow;
  }
}

import type { Site, Wind, WindPeriod } from './farm';
import { Kernel } from './kernel';
import type { WakeModel } from './model';
import { BATCH, Pairing } from './parts';

const PAIRINGS = { none: Pairing.None, estimated: Pairing.Estimated, exact: Pairing.Exact };

/** How much work goes into the interactions of two switches. */
export type PairMethod = keyof typeof PAIRINGS;

/** The pairs of switches that interact, as three lists of one length; each first is below its second. */
interface Pairs {
  pairFirsts: number[];
  pairSeconds: number[];
  pairInteractions: number[];
}

/** A quadratic model of a period's loss around an off-set. */
export interface Sensitivities extends Pairs {
  loss: number;
  /** For each candidate, the change in loss when it alone is switched. */
  singles: number[];
}

const MW_PER_KW = 1e-3;
const NO_LIMIT_MW = -1;
/** An estimated pair is left out if it is below this share of the mean single. */
const FAINT_SHARE_OF_SINGLE = 1e-4;
/** So that an estimate grows with the turbines, and not with their square. */
const MAX_PAIRS_PER_CANDIDATE = 40;

/**
 * A farm prepared for many evaluations. Turbines are named by their index in `sites`. Every result depends on
 * its own arguments alone, to the last bit. The input is trusted.
 */
export class WindFarm {
  private readonly kernel: Kernel;
  /** For single winds that are rougher than the farm's own, whose wakes may be wider. */
  private roughKernel: Kernel | undefined;

  /** @param turbulenceIntensity The ambient one, for periods. */
  constructor(
    private readonly sites: readonly Site[],
    private readonly model: WakeModel,
    readonly turbulenceIntensity: number,
  ) {
    this.kernel = new Kernel(sites, model, turbulenceIntensity);
  }

  /** Roughly the memory that it holds. */
  get bytes(): number {
    return this.kernel.exports.bytesInUse() + (this.roughKernel?.exports.bytesInUse() ?? 0);
  }

  get turbineCount(): number {
    return this.sites.length;
  }

  /** Each turbine's power. */
  powerKw({ speedMps, directionDeg, turbulenceIntensity }: Wind, off: readonly number[]): number[] {
    const kernel = this.kernelFor(turbulenceIntensity);
    if (!kernel.exports.setWind(speedMps, directionDeg, turbulenceIntensity))
      return new Array<number>(this.turbineCount).fill(0);
    kernel.setOutages(off);
    return kernel.numbers(kernel.exports.sweepFull(), this.turbineCount);
  }

  /** Each turbine's production standing alone, and in the wakes of the others. No export limit caps it. */
  yields(period: WindPeriod): { free: number[]; waked: number[] } {
    const { kernel, turbineCount } = this;
    kernel.setOutages(period.outages);
    const address = kernel.exports.beginYields();
    this.eachCondition(period, (weight) => kernel.exports.addYields(weight));
    const yields = kernel.numbers(address, 2 * turbineCount);
    return { free: yields.slice(0, turbineCount), waked: yields.slice(turbineCount) };
  }

  /** For each off-set, production with all running less production with it stopped. */
  losses(period: WindPeriod, offSets: readonly (readonly number[])[]): number[] {
    const { kernel } = this;
    const losses: number[] = [];
    kernel.setOutages(period.outages);
    for (let first = 0; first < offSets.length; first += BATCH) {
      const batch = offSets.slice(first, first + BATCH);
      const address = this.beginLosses(batch);
      this.eachCondition(period, (weight, limitMw) =>
        kernel.exports.addLosses(batch.length, weight, limitMw),
      );
      losses.push(...kernel.numbers(address, batch.length));
    }
    return losses;
  }

  /** How the loss of `off` changes when one or two of the candidates, which all differ, are switched. */
  sensitivities(
    period: WindPeriod,
    off: readonly number[],
    candidates: readonly number[],
    pairs: PairMethod,
  ): Sensitivities {
    const { kernel } = this;
    const { exports } = kernel;
    kernel.setOutages(period.outages);
    const lossAddress = this.beginLosses([off]);
    const singlesAddress = exports.beginSensitivities(candidates.length, PAIRINGS[pairs]);
    candidates.forEach((turbine, candidate) => exports.setCandidate(candidate, turbine));
    this.eachCondition(period, (weight, limitMw) => {
      exports.addLosses(off.length > 0 ? 1 : 0, weight, limitMw);
      exports.addSensitivities(weight, limitMw);
    });
    const singles = kernel.numbers(singlesAddress, candidates.length);
    return { loss: kernel.numbers(lossAddress, 1)[0], singles, ...this.listPairs(pairs, singles) };
  }

  private beginLosses(offSets: readonly (readonly number[])[]): number {
    const { exports } = this.kernel;
    const address = exports.beginLosses();
    offSets.forEach((turbines, offSet) => turbines.forEach((turbine) => exports.addStop(offSet, turbine)));
    return address;
  }

  private listPairs(method: PairMethod, singles: readonly number[]): Pairs {
    if (method === 'none') return { pairFirsts: [], pairSeconds: [], pairInteractions: [] };
    const { kernel } = this;
    const { exports } = kernel;
    const meanSingle = singles.reduce((sum, single) => sum + Math.abs(single), 0) / singles.length;
    const count =
      method === 'exact'
        ? exports.listPairs(0, singles.length ** 2)
        : exports.listPairs(FAINT_SHARE_OF_SINGLE * meanSingle, MAX_PAIRS_PER_CANDIDATE * singles.length);
    return {
      pairFirsts: kernel.alternateIntegers(exports.pairEnds(), count),
      pairSeconds: kernel.alternateIntegers(exports.pairEnds() + 4, count),
      pairInteractions: kernel.numbers(exports.pairInteractions(), count),
    };
  }

  /** Sets the wind of each condition that counts. `use` gets the weight of a kW. */
  private eachCondition(period: WindPeriod, use: (weight: number, limitMw: number) => void): void {
    const { speedsMps, directionsDeg, weights, exportLimitsMw = [] } = period;
    const { exports } = this.kernel;
    for (let at = 0; at < weights.length; at++) {
      if (weights[at] !== 0 && exports.setWind(speedsMps[at], directionsDeg[at], this.turbulenceIntensity))
        use(weights[at] * MW_PER_KW, exportLimitsMw.length > 0 ? exportLimitsMw[at] : NO_LIMIT_MW);
    }
  }

  private kernelFor(intensity: number): Kernel {
    if (intensity <= this.kernel.mostIntensity) return this.kernel;
    if (this.roughKernel === undefined || intensity > this.roughKernel.mostIntensity) {
      // With room to spare, so that a rising series of intensities builds few indexes.
      this.roughKernel = new Kernel(this.sites, this.model, Math.max(0.1, 1.5 * intensity));
    }
    return this.roughKernel;
  }
}

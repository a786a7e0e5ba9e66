import type { ExportCap } from '../kernel/export-cap';
import type { Trial } from '../kernel/trial';
import type { PairFinder } from './pair-finder';
import { PairSums, type Pairs } from './pair-sums';

/** An interaction smaller than this is the rounding of three sums. */
const ROUNDING_KW = 1e-9;

/** Tries both switches together, for each pair whose single switches reach a turbine in common. */
export class ExactPairs implements PairFinder {
  private readonly sums: PairSums;
  private readonly singlesKw: Float64Array;
  /** The candidates that have been tried in this condition. */
  private readonly tried: number[] = [];
  /** For each candidate, a bit for each turbine that its switch visits. */
  private readonly reached: Int32Array[];
  private weight = NaN;

  constructor(
    private readonly trial: Trial,
    private readonly cap: ExportCap,
    private readonly candidates: readonly number[],
  ) {
    this.sums = new PairSums(candidates.length);
    this.singlesKw = new Float64Array(candidates.length);
    this.reached = candidates.map(() => new Int32Array(Math.ceil(trial.visited.length / 32)));
  }

  begin(weight: number): void {
    this.weight = weight;
    this.tried.length = 0;
  }

  note(candidate: number, changeKw: number): void {
    const { candidates, trial, singlesKw } = this;
    const reached = this.reached[candidate].fill(0);
    for (let at = 0; at < trial.visitCount; at++)
      reached[trial.visited[at] >> 5] |= 1 << (trial.visited[at] & 31);
    for (const other of this.tried) {
      let extraKw = 0;
      if (meet(reached, this.reached[other])) {
        trial.flip(candidates[other]);
        trial.flip(candidates[candidate]);
        extraKw = trial.run() - singlesKw[other] - changeKw;
      }
      if (this.cap.isSet) extraKw = this.cap.interactionKw(singlesKw[other], changeKw, extraKw);
      if (Math.abs(extraKw) > ROUNDING_KW) this.sums.add(other, candidate, this.weight * extraKw);
    }
    singlesKw[candidate] = changeKw;
    this.tried.push(candidate);
  }

  list(): Pairs {
    return this.sums.list(0);
  }
}

function meet(a: Int32Array, b: Int32Array): boolean {
  for (let word = 0; word < a.length; word++) if ((a[word] & b[word]) !== 0) return true;
  return false;
}

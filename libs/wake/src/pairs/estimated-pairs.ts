import type { ExportCap } from '../kernel/export-cap';
import type { Flow } from '../kernel/flow';
import type { Trial } from '../kernel/trial';
import type { PairFinder } from './pair-finder';
import { PairSums, type Pairs } from './pair-sums';

/** Each turbine remembers this many of the switches that change its load, the strongest. */
const KEPT = 4;
/** A change is passed over if it is below this share of the load, or this share of the wind. */
const FAINT_SHARE_OF_LOAD = 0.01;
const FAINT_DEFICIT = 3e-4;
/** A pair is left out if it is below this share of the mean single. */
const FAINT_SHARE_OF_SINGLE = 1e-4;
/** So that an answer grows with the turbines, and not with their square. */
const MAX_PAIRS_PER_CANDIDATE = 40;

/**
 * Estimates pairs from the trials of the single switches, with none of its own. Two switches interact where one
 * changes the wind at the other, and where both change the load of a third turbine: there the two changes are
 * added, and the power is looked up again. What that does to the third one's own wake is left out.
 */
export class EstimatedPairs implements PairFinder {
  private readonly sums: PairSums;
  private readonly faintLoad: number;
  /** By turbine: how many switches it remembers in this condition. */
  private readonly counts: Int32Array;
  /** By turbine, `KEPT` slots: a switch, and what it alone does to the turbine. */
  private readonly candidate: Uint16Array;
  private readonly loadChange: Float64Array;
  private readonly powerChangeKw: Float64Array;
  /** By candidate: the factor by which its switch strengthens the wake of the turbine that is being noted. */
  private readonly gain: Float64Array;
  /** Under an export limit: the candidates noted so far, their singles, and their pairs with the latest. */
  private readonly noted: number[] = [];
  private readonly singlesKw: Float64Array;
  private readonly extrasKw: Float64Array;
  private weight = NaN;

  constructor(
    private readonly flow: Flow,
    private readonly trial: Trial,
    private readonly cap: ExportCap,
    candidateCount: number,
  ) {
    const { count } = flow.layout;
    this.sums = new PairSums(candidateCount);
    this.faintLoad = flow.termOf(FAINT_DEFICIT);
    this.counts = new Int32Array(count);
    this.candidate = new Uint16Array(count * KEPT);
    this.loadChange = new Float64Array(count * KEPT);
    this.powerChangeKw = new Float64Array(count * KEPT);
    this.gain = new Float64Array(candidateCount).fill(1);
    this.singlesKw = new Float64Array(candidateCount);
    this.extrasKw = new Float64Array(candidateCount);
  }

  begin(weight: number): void {
    this.weight = weight;
    this.counts.fill(0);
    this.noted.length = 0;
  }

  note(candidate: number, changeKw: number): void {
    const { flow, trial, gain } = this;
    const own = trial.visited[0];
    const first = own * KEPT;
    const end = first + this.counts[own];
    const strength = first < end ? flow.strengthUnder(own, flow.load[own]) : 0;
    for (let slot = first; slot < end; slot++) {
      const load = flow.load[own] + this.loadChange[slot];
      const extraKw =
        flow.off[own] === 1
          ? flow.powerUnderKw(own, load) - trial.powerChangeKw[0]
          : -this.powerChangeKw[slot];
      this.add(this.candidate[slot], candidate, extraKw);
      if (strength > 0) gain[this.candidate[slot]] = flow.strengthUnder(own, load) / strength;
    }
    for (let visit = 1; visit < trial.visitCount; visit++) {
      const faint = FAINT_SHARE_OF_LOAD * flow.load[trial.visited[visit]] + this.faintLoad;
      if (Math.abs(trial.loadChange[visit]) < faint) continue;
      this.meetEarlier(candidate, visit);
      this.remember(candidate, visit);
    }
    for (let slot = first; slot < end; slot++) gain[this.candidate[slot]] = 1;
    if (this.cap.isSet) this.addCapped(candidate, changeKw);
  }

  list(singles: Float64Array): Pairs {
    const meanSingle = singles.reduce((sum, single) => sum + Math.abs(single), 0) / singles.length;
    return this.sums.list(FAINT_SHARE_OF_SINGLE * meanSingle, MAX_PAIRS_PER_CANDIDATE * singles.length);
  }

  private add(other: number, candidate: number, extraKw: number): void {
    if (this.cap.isSet) this.extrasKw[other] += extraKw;
    else this.sums.add(other, candidate, this.weight * extraKw);
  }

  /** Any two switches share the room under an export limit, however far apart they stand. */
  private addCapped(candidate: number, changeKw: number): void {
    const { cap, singlesKw, extrasKw } = this;
    for (const other of this.noted) {
      this.sums.add(
        other,
        candidate,
        this.weight * cap.interactionKw(singlesKw[other], changeKw, extrasKw[other]),
      );
      extrasKw[other] = 0;
    }
    singlesKw[candidate] = changeKw;
    this.noted.push(candidate);
  }

  /** Pairs a switch with each earlier one that reaches the same turbine. */
  private meetEarlier(candidate: number, visit: number): void {
    const { flow, trial, gain, loadChange, powerChangeKw } = this;
    const turbine = trial.visited[visit];
    if (flow.off[turbine] === 1) return;
    const aloneKw = flow.powerKw[turbine] + trial.powerChangeKw[visit];
    for (let slot = turbine * KEPT, end = slot + this.counts[turbine]; slot < end; slot++) {
      const other = this.candidate[slot];
      const both = flow.load[turbine] + loadChange[slot] + trial.loadChange[visit] * gain[other];
      const extraKw = flow.powerUnderKw(turbine, both > 0 ? both : 0) - aloneKw - powerChangeKw[slot];
      this.add(other, candidate, extraKw);
    }
  }

  private remember(candidate: number, visit: number): void {
    const { trial, counts, loadChange } = this;
    const turbine = trial.visited[visit];
    const first = turbine * KEPT;
    let slot = first;
    if (counts[turbine] < KEPT) slot += counts[turbine]++;
    else {
      for (let other = first + 1; other < first + KEPT; other++)
        if (Math.abs(loadChange[other]) < Math.abs(loadChange[slot])) slot = other;
      if (Math.abs(loadChange[slot]) > Math.abs(trial.loadChange[visit])) return;
    }
    this.candidate[slot] = candidate;
    loadChange[slot] = trial.loadChange[visit];
    this.powerChangeKw[slot] = trial.powerChangeKw[visit];
  }
}

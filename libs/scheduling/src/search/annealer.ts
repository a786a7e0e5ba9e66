import { quantile, range, type Random } from '@lull/foundation';
import type { ModelJob } from '../model/model';
import { NO_CHANGE } from '../model/objective';
import type { Stint } from '../model/shape';
import { Moves } from './moves';
import { Rebuilder } from './rebuild';
import type { SearchState } from './search-state';

/** Each round is so many swaps of alike stints, and one other move. */
const SWAPS_A_ROUND = 6;
/** The shares of those other moves; the rest move one stint. */
const ANY_SWAP_SHARE = 0.15;
const CHAIN_SHARE = 0.04;
const DAY_SHARE = 0.012;
const RESIZE_SHARE = 0.25;
/** The shares of the work that go to rebuilding: where jobs are all alike, all unlike, or not all done on time. */
const ALIKE_REBUILDING = 0.03;
const UNLIKE_REBUILDING = 0.6;
const MISSING_REBUILDING = 0.85;
/** In a large plan, packing has found most of the room. */
const PACKED_REBUILDING = 0.4;
const SAMPLED_MOVES = 2000;

/** Simulated annealing on the loss model. */
export class Annealer {
  private readonly moves: Moves;
  private readonly rebuilder: Rebuilder;
  private readonly rebuilding: number;
  /** The size of a typical move, by which temperatures are set. */
  private readonly typicalChange: number;
  /** By job, its turbine; -1 unless its stints alone stop that one alone, so that a move's loss is known at a glance. */
  private readonly turbines: Int32Array;
  private readonly isReplan: boolean;
  private readonly tolerances = Float64Array.from({ length: 4096 }, (_, i) => -Math.log((i + 0.5) / 4096));
  private rebuildingWork = 0;

  /** @param hopeless The jobs that have no room even alone. */
  constructor(
    readonly state: SearchState,
    private readonly random: Random,
    hopeless: ReadonlySet<ModelJob> = new Set(),
  ) {
    const { model, objective } = state;
    this.moves = new Moves(state, random);
    this.rebuilder = new Rebuilder(state, random, hopeless);
    const unlikeness = Math.sqrt(Math.max(0, model.kindsOf().length - 1) / Math.max(1, model.open.length));
    this.rebuilding = Math.max(
      ALIKE_REBUILDING,
      objective.paysVessels ? 0.2 : 0,
      UNLIKE_REBUILDING * unlikeness,
    );
    const isPlain = ({ heldFrom, stopped, job, keepsTurbine }: ModelJob): boolean =>
      heldFrom < 0 &&
      stopped.length === 1 &&
      job.downtime !== 'none' &&
      job.lateCostPerDay === undefined &&
      !keepsTurbine;
    this.turbines = Int32Array.from(model.jobs, (task) => (isPlain(task) ? task.job.turbine : -1));
    this.isReplan = objective.promises.some(({ length }) => length > 0);
    this.typicalChange = this.sampleChange();
  }

  /** Does so much work at one temperature, given as a share of a typical move. */
  run(work: number, temperatureShare: number): void {
    const { random, moves, state, tolerances, rebuilder } = this;
    const { model } = state;
    const jobs = moves.tickets.length > 0 ? moves.tickets : model.open;
    if (jobs.length === 0) return;
    const temperature = temperatureShare * this.typicalChange;
    // Metropolis's rule, with the luck drawn first so that hopeless moves can be dropped early.
    const nextTolerance = (): number => temperature * tolerances[random.below(tolerances.length)] + NO_CHANGE;
    const rebuilding = !rebuilder.hasMissing
      ? this.rebuilding
      : model.isLarge
        ? PACKED_REBUILDING
        : MISSING_REBUILDING;
    const start = model.work;
    for (this.rebuildingWork -= rebuilding * work; this.rebuildingWork < 0;) {
      const before = model.work;
      if (rebuilder.propose(random.pick(jobs))) state.settle(nextTolerance());
      else state.undo();
      this.rebuildingWork += model.work - before + 5;
    }
    model.work += moves.tickets.length === 0 ? work : 0;
    while (model.work < start + work) {
      this.trySwaps(SWAPS_A_ROUND, temperature);
      const task = jobs[random.below(jobs.length)];
      const stints = state.stints[task.index];
      model.work += 0.1;
      if (stints.length === 0) continue;
      const tolerance = nextTolerance();
      if (this.propose(task, stints[random.below(stints.length)], tolerance)) state.settle(tolerance);
    }
  }

  /** Most swaps of alike stints are hopeless, which the margins show at a glance. They seldom change the vessels. */
  private trySwaps(count: number, temperature: number): void {
    const { random, moves, state, tolerances, turbines } = this;
    const { loss, model, stints } = state;
    const { ticketJobs, partners } = moves;
    let periodCount = 0;
    for (let swap = 0; swap < count && ticketJobs.length > 0; swap++) {
      const a = ticketJobs[random.below(ticketJobs.length)];
      const b = partners[a][random.below(partners[a].length)];
      const ofA = stints[a].length === 1 ? stints[a][0] : stints[a][random.below(stints[a].length)];
      const ofB = stints[b].length === 1 ? stints[b][0] : stints[b][random.below(stints[b].length)];
      if (a === b || ofA === ofB || ofA === undefined || ofB === undefined) continue;
      const tolerance = temperature * tolerances[random.below(tolerances.length)] + NO_CHANGE;
      if (loss !== undefined && turbines[a] >= 0 && turbines[b] >= 0 && ofA.progress === ofB.progress) {
        let change =
          loss.exchange(ofA.down, turbines[a], turbines[b]) +
          loss.exchange(ofB.down, turbines[b], turbines[a]);
        if (this.isReplan)
          change += this.keepingChange(model.jobs[a], ofA, ofB) + this.keepingChange(model.jobs[b], ofB, ofA);
        periodCount += ofA.down[1] - ofA.down[0];
        // In a calm, any swap is free, and few are worth making.
        if (change >= tolerance || (change === 0 && swap > 0)) continue;
      } else if (ofA.progress !== ofB.progress || swap % 4 > 0) continue;
      if (moves.swap(model.jobs[a], ofA, model.jobs[b], ofB)) state.settle(tolerance);
      else state.undo();
    }
    model.work += 0.03 * count + 0.006 * periodCount;
  }

  /** False, with nothing left open, if no move worth settling was found. */
  private propose(task: ModelJob, stint: Stint, tolerance: number): boolean {
    const { random, moves, state } = this;
    let kind = random.next();
    if ((kind -= ANY_SWAP_SHARE) < 0) {
      const other = moves.pickPartner(task);
      const theirs = state.stints[other.index];
      if (other === task) return false;
      if (theirs.length === 0 || (theirs.length > 1 && random.below(8) === 0))
        return moves.swapAll(task, other);
      const their = random.pick(theirs);
      const areAlike =
        task.shape === other.shape && their.progress === stint.progress && this.turbines[task.index] >= 0;
      return !areAlike && (moves.swap(task, stint, other, their) || state.undo());
    }
    if ((kind -= DAY_SHARE) < 0) return moves.moveDay(task, stint);
    if ((kind -= CHAIN_SHARE) < 0) return moves.chain(task, stint);
    if (task.layout === 'hours' && kind < RESIZE_SHARE) return moves.resize(task, stint);
    const other = moves.pickOther(task, stint);
    return (
      other !== undefined &&
      !this.isHopelessMove(task, stint, other, tolerance) &&
      moves.replace(task, stint, other)
    );
  }

  /** The margins give a move's change in loss at once. */
  private isHopelessMove(task: ModelJob, from: Stint, to: Stint, tolerance: number): boolean {
    const { loss, objective, timetable, model } = this.state;
    model.work += 0.1;
    if (to.day > from.lastDay || to.lastDay < from.day ? !timetable.mayFit(task, to) : false) return true;
    if (!loss || this.turbines[task.index] < 0 || objective.paysVessels || model.plan.bestEffort)
      return false;
    return loss.moveCost(from, to, task.job.turbine) + this.otherChange(task, from, to) >= tolerance;
  }

  /** The least that a move changes besides the loss. */
  private otherChange(task: ModelJob, from: Stint, to: Stint): number {
    const { objective, model } = this.state;
    if (!objective.guidance) return this.keepingChange(task, from, to);
    const { end } = model.plan.outlook.firm;
    const quota = this.state.quotaCostOf(
      task,
      (to.start < end ? to.progress : 0) - (from.start < end ? from.progress : 0),
    );
    return (
      this.keepingChange(task, from, to) +
      quota +
      objective.surchargeOf(task, to) -
      objective.surchargeOf(task, from)
    );
  }

  private keepingChange(task: ModelJob, from: Stint, to: Stint): number {
    const { objective, model } = this.state;
    if (objective.promises[task.index].length === 0) return 0;
    const bonus = objective.keepingBonusOf(task, to);
    // Going back may mend a frozen stint, or the whole of a job that is priced as one.
    if (bonus > 0 || (model.plan.freezeDays > 0 && model.plan.minSaving === 0)) return -Infinity;
    return model.plan.minSaving === undefined ? objective.keepingBonusOf(task, from) : 0;
  }

  /** The median swap's change in loss; or, where swaps change little, a tenth of that of the median move of one stint. */
  private sampleChange(): number {
    const { moves, state, random } = this;
    const { loss } = state;
    if (!loss || moves.tickets.length === 0) return 0;
    const changesBy = (changeOf: (task: ModelJob, stint: Stint) => number): number[] =>
      range(0, Math.min(SAMPLED_MOVES, 50 * moves.tickets.length))
        .map(() => {
          const task = random.pick(moves.tickets);
          const stints = state.stints[task.index];
          const change = stints.length > 0 ? Math.abs(changeOf(task, random.pick(stints))) : 0;
          loss.drop();
          return change;
        })
        .filter((change) => change > NO_CHANGE);
    const swaps = changesBy((task, stint) => {
      const other = moves.pickPartner(task);
      const their = random.pick(state.stints[other.index]) as Stint | undefined;
      const areAlike =
        their && task.shape === other.shape && task.heldFrom < 0 && stint.progress === their.progress;
      return areAlike ? loss.price(task, [stint], [their]) + loss.price(other, [their], [stint]) : 0;
    });
    const changes =
      swaps.length > Math.min(SAMPLED_MOVES, 50 * moves.tickets.length) / 20 && !state.model.isSmall
        ? swaps
        : changesBy(
            (task, stint) =>
              loss.price(task, [stint], [moves.pickOther(task, stint) ?? stint]) /
              (state.model.isSmall ? 1 : 10),
          );
    return changes.length > 0 ? quantile(changes, 0.5) : 0;
  }
}

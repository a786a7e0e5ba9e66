import { quantile, range, type Random } from '@lull/foundation';
import type { ModelJob } from '../model/model';
import { NO_CHANGE } from '../model/objective';
import type { Stint } from '../model/shape';
import { Moves, type Operator } from './moves';
import { OPERATORS } from './operators';
import { Rebuilder } from './rebuild';
import type { SearchState } from './search-state';

/** The shares of the work that go to rebuilding: where jobs are all alike, share vessels, are all unlike, or are not all on time. */
const REBUILDING = { alike: 0.03, withVessels: 0.2, unlike: 0.6, missing: 0.7 };
const SAMPLED_MOVES = 2000;

export interface AnnealerOptions {
  /** The swaps of alike stints that are tried for each other move. They gain only where turbines differ. */
  swapsARound: number;
  /** Leaves as many stints of each size as there are, so that only their jobs and times change. */
  keepsCounts?: boolean;
  /** The jobs that have no room even alone. */
  hopeless?: ReadonlySet<ModelJob>;
  operators?: readonly Operator[];
}

/** Simulated annealing on the loss model. */
export class Annealer {
  private readonly moves: Moves;
  private readonly rebuilder: Rebuilder;
  private readonly rebuilding: number;
  /** The size of a typical move, by which temperatures are set. */
  private readonly typicalChange: number;
  /** By job, the operators that suit it. */
  private readonly operators: (readonly Operator[])[];
  private readonly swapsARound: number;
  private readonly keepsCounts: boolean;
  private readonly isReplan: boolean;
  private readonly tolerances = Float64Array.from({ length: 4096 }, (_, i) => -Math.log((i + 0.5) / 4096));
  private rebuildingWork = 0;

  constructor(
    readonly state: SearchState,
    private readonly random: Random,
    {
      swapsARound,
      keepsCounts = false,
      hopeless = new Set(),
      operators = Object.values(OPERATORS),
    }: AnnealerOptions,
  ) {
    const { model, objective } = state;
    this.rebuilder = new Rebuilder(state, random, hopeless);
    this.moves = new Moves(state, random, this.rebuilder);
    this.operators = model.jobs.map((task) =>
      operators.filter(
        ({ suits, changesCounts }) => !(keepsCounts && changesCounts) && (suits?.(task) ?? true),
      ),
    );
    this.swapsARound = swapsARound;
    this.keepsCounts = keepsCounts;
    const unlikeness = Math.sqrt(Math.max(0, model.kindsOf().length - 1) / Math.max(1, model.open.length));
    this.rebuilding = Math.max(
      REBUILDING.alike,
      objective.paysVessels ? REBUILDING.withVessels : 0,
      REBUILDING.unlike * unlikeness,
    );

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
    const rebuilding = this.keepsCounts ? 0 : rebuilder.hasMissing ? REBUILDING.missing : this.rebuilding;
    const start = model.work;
    for (this.rebuildingWork -= rebuilding * work; this.rebuildingWork < 0;) {
      const before = model.work;
      if (rebuilder.propose(random.pick(jobs))) state.settle(nextTolerance());
      else state.undo();
      this.rebuildingWork += model.work - before + 5;
    }
    model.work += moves.tickets.length === 0 ? work : 0;
    while (model.work < start + work) {
      this.trySwaps(this.swapsARound, temperature);
      const task = jobs[random.below(jobs.length)];
      model.work += 0.1;
      const tolerance = nextTolerance();
      if (this.pickOperator(task)?.propose(moves, task, tolerance)) state.settle(tolerance);
    }
  }

  private pickOperator({ index }: ModelJob): Operator | undefined {
    let luck = this.random.next();
    for (const operator of this.operators[index]) if ((luck -= operator.share) < 0) return operator;
    return undefined;
  }

  /** Most swaps of alike stints are hopeless, which the margins show at a glance. They seldom change the vessels. */
  private trySwaps(count: number, temperature: number): void {
    const { random, moves, state, tolerances } = this;
    const { loss, model, stints } = state;
    const { ticketJobs, partners, turbines } = moves;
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
          change +=
            moves.keepingChangeOf(model.jobs[a], ofA, ofB) + moves.keepingChangeOf(model.jobs[b], ofB, ofA);
        periodCount += ofA.down[1] - ofA.down[0];
        // In a calm, any swap is free, and few are worth making.
        if (change >= tolerance || (change === 0 && swap > 0)) continue;
      } else if (ofA.progress !== ofB.progress || swap % 4 > 0) continue;
      if (moves.swap(model.jobs[a], ofA, model.jobs[b], ofB)) state.settle(tolerance);
      else state.undo();
    }
    model.work += 0.03 * count + 0.006 * periodCount;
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
      swaps.length > Math.min(SAMPLED_MOVES, 50 * moves.tickets.length) / 20
        ? swaps
        : changesBy((task, stint) => loss.price(task, [stint], [moves.pickOther(task, stint) ?? stint]) / 10);
    return changes.length > 0 ? quantile(changes, 0.5) : 0;
  }
}

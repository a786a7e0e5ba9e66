import { extended, groupBy, remember, sumOf } from '@lull/foundation';
import type { FleetPlan } from '../dispatch/fleet-plan';
import { totalOf } from '../dispatch/payment';
import { periodOf, type LossOracle, type Measure, type Period } from '../oracle';
import type { Booking } from './day-dispatcher';
import type { Model, Solution } from './model';
import type { Objective, Score } from './objective';
import { visitsOfStints } from './shape';
import type { TimeGrid } from './time-grid';

const MAX_LOSSES_KEPT = 400_000;

/** The scorers of one plan share its periods. */
const periodsByGrid = new WeakMap<TimeGrid, Map<Measure, (Period | undefined)[]>>();

/** One off-set in one period. Its loss is NaN until the oracle has given it. */
interface Entry {
  offSet: number[];
  loss: number;
}

/** The vessels that the plain check would give a solution. */
export function fleetPlanOf({ jobs, dispatcher }: Model, solution: Solution): FleetPlan {
  const bookings = new Map<number, Booking[]>();
  for (const owner of jobs) {
    for (const stint of solution[owner.index]) {
      for (const day of new Set(stint.visits.map((visit) => visit.day)))
        remember(bookings, day, (): Booking[] => []).push({ owner, stint });
    }
  }
  return dispatcher.fleet.planFor(
    [...bookings.keys()].sort((a, b) => a - b),
    (day, terms) => {
      const outcome = dispatcher.outcomeOf(day, bookings.get(day) ?? [], terms, true);
      return typeof outcome === 'string' ? outcome : extended(outcome, { teams: [] });
    },
    jobs
      .filter(({ job }) => dispatcher.fleet.allotter.concerns(job))
      .flatMap(({ job, index }) => visitsOfStints(job, solution[index])),
  );
}

/** Scores solutions exactly, from the last midnight on. They share most of their off-sets, so it asks about each only once. */
export class Scorer {
  /** The whole solutions scored so far. */
  evaluationCount = 0;
  /** False once a score may hold more than the cheapest vessels cost. */
  isExact = true;
  private readonly periods: (Period | undefined)[];
  private known = new Map<number, Map<string, Entry>>();
  private knownCount = 0;
  /** Empty between uses; kept so that a solution costs only as much as the periods that it touches. */
  private readonly offSets: (number[] | undefined)[];

  /** @param laterOracle If given, it answers for the periods beyond the wind's forecast. */
  constructor(
    private readonly model: Model,
    readonly oracle: LossOracle,
    private readonly measure: Measure,
    private readonly laterOracle?: LossOracle,
  ) {
    const unfilled = (): undefined[] => new Array<undefined>(model.grid.periods.length).fill(undefined);
    this.offSets = unfilled();
    const byMeasure = remember(periodsByGrid, model.grid, () => new Map<Measure, (Period | undefined)[]>());
    this.periods = remember(byMeasure, measure, unfilled);
  }

  periodAt(index: number): Period {
    return (this.periods[index] ??= periodOf(this.model.plan, this.model.grid.periods[index], this.measure));
  }

  /** Asks each question of the oracle for its period, and gives the answers in the order of the questions. */
  async ask<Question extends { index: number }, Answer>(
    questions: readonly Question[],
    askOf: (oracle: LossOracle, some: Question[]) => Promise<Answer[]>,
  ): Promise<Answer[]> {
    const { oracle, laterOracle = oracle, model } = this;
    const oracleOf = ({ index }: Question): LossOracle =>
      model.plan.outlook.isWindForecast(model.grid.periods[index].start) ? oracle : laterOracle;
    const answers = new Map<Question, Answer>();
    await Promise.all(
      [...groupBy(questions, oracleOf)].map(async ([asked, some]) =>
        (await askOf(asked, some)).forEach((answer, i) => answers.set(some[i], answer)),
      ),
    );
    return questions.map((question) => answers.get(question) as Answer);
  }

  /** Notes a loss that came with another answer. */
  learn(period: number, offSet: number[], loss: number): void {
    this.knownIn(period).set(offSet.join(), { offSet, loss });
    this.knownCount++;
  }

  /** The loss of each solution, summed in the order of the periods however the work was split. */
  async losses(solutions: readonly Solution[]): Promise<number[]> {
    if (this.knownCount > MAX_LOSSES_KEPT) [this.known, this.knownCount] = [new Map(), 0];
    const unknown = new Map<number, Set<Entry>>();
    const entries = solutions.map((solution) => this.entriesOf(solution, unknown));
    const asked = [...unknown].sort(([a], [b]) => a - b).map(([index, open]) => ({ index, open: [...open] }));
    const answers = await this.ask(asked, (oracle, some) =>
      oracle.losses(
        some.map(({ index, open }) => ({
          period: this.periodAt(index),
          offSets: open.map(({ offSet }) => offSet),
        })),
      ),
    );
    asked.forEach(({ open }, query) => open.forEach((entry, i) => (entry.loss = answers[query][i])));
    this.evaluationCount += solutions.length;
    return entries.map((ofSolution) => sumOf(ofSolution, ({ loss }) => loss));
  }

  /** One with a day that the plain check cannot dispatch is worse than any other. */
  async scores(objective: Objective, solutions: readonly Solution[]): Promise<Score[]> {
    return (await this.losses(solutions)).map((loss, i) => {
      const score = objective.scoreOf(solutions[i]);
      score[score.length - 1] += loss;
      if (!this.model.dispatcher.isNeeded) return score;
      const { days, bills, isCheapest } = fleetPlanOf(this.model, solutions[i]);
      if (objective.paysVessels) score[score.length - 1] += totalOf(bills);
      if (objective.paysVessels && !isCheapest) this.isExact = false;
      if ([...days.values()].some((found) => typeof found === 'string')) score[0] = Infinity;
      return score;
    });
  }

  private knownIn(period: number): Map<string, Entry> {
    return remember(this.known, period, () => new Map<string, Entry>());
  }

  /** A solution's off-sets, in the order of their periods. Those with no loss yet are added to `unknown`. */
  private entriesOf(solution: Solution, unknown: Map<number, Set<Entry>>): Entry[] {
    const { offSets, model } = this;
    const touched: number[] = [];
    for (const task of model.jobs) {
      const down = model.downOf(task, solution[task.index]);
      for (let i = 0; i < down.length; i += 2) {
        for (let period = down[i]; period < down[i + 1]; period++) {
          if (offSets[period] === undefined) touched.push(period);
          const offSet = (offSets[period] ??= []);
          for (const turbine of task.stopped) if (!offSet.includes(turbine)) offSet.push(turbine);
        }
      }
    }
    return Array.from(Int32Array.from(touched).sort(), (period) => {
      const offSet = offSets[period]?.sort((a, b) => a - b) ?? [];
      offSets[period] = undefined;
      const entry = remember(this.knownIn(period), offSet.join(), () => {
        this.knownCount++;
        return { offSet, loss: NaN };
      });
      if (Number.isNaN(entry.loss)) remember(unknown, period, () => new Set()).add(entry);
      return entry;
    });
  }
}

import { groupBy, largest, mean, range, remember, smallest, sumOf, type Random } from '@lull/foundation';

import type { Control } from '../control';
import { isCommitment } from '../dispatch/payment';
import { visitOf } from '../dispatch/visits';
import { mayWait, type Model, type ModelJob } from '../model/model';
import { dueHourOf } from '../jobs/lateness';
import { shiftCountOf } from '../model/miss-prices';
import type { Objective } from '../model/objective';
import type { Stint } from '../model/shape';
import type { Timetable } from '../model/timetable';
import { deal, leavingChangeOf, type Batch, type Part, type StintCost } from './dealing';
import { LinearProgram, type Gap, type Term } from './linear-program';
import { ProgramRows, type TeamWork } from './program-rows';
import { sizesOf, stintsOfSize } from './sizes';

/** A larger program takes longer than it saves: jobs that are all unlike are left to rebuilding. */
const MAX_COLUMNS = 14_000;
/** Rounding gets near the optimum early, and proving it takes long, so branching ends after this many nodes. */
const MAX_NODES = 20;
/** The kinds of short stint, the commonest first, that are paired into one team's shift. */
const MAX_PAIRED = 4;
/** A stint that a batch lacks costs this many times the dearest stint and trip. */
const LACK_FACTOR = 20;

/** Takes the stints that wait beyond the program's days, in lots that it prices alike. */
export interface WaitingRoom {
  lotOf(task: ModelJob, progress: number): number;
  /** @param waiting By lot, the columns that count its waiting stints. */
  addTo(program: LinearProgram, waiting: ReadonlyMap<number, readonly number[]>): void;
}

interface Choice {
  column: number;
  parts: readonly Part[];
}

/**
 * Days first: a MILP over how many stints of each batch each day gets, and which vessels sail. Its size does not
 * grow with the turbines. The stints are then dealt to the jobs, as far as they turn out to fit.
 */
export class DayProgram {
  private readonly model: Model;
  private readonly program = new LinearProgram();
  private readonly choices: Choice[] = [];
  private readonly batches: Batch[];
  private readonly rows: ProgramRows;

  constructor(
    private readonly objective: Objective,
    private readonly timetable: Timetable,
    jobs: readonly ModelJob[],
    private readonly costOf: StintCost,
    private readonly later?: WaitingRoom,
    /** Stints that are not in the timetable, and that these jobs keep unless it pays to move them. */
    private readonly promised: ReadonlyMap<ModelJob, readonly Stint[]> = new Map(),
  ) {
    const model = (this.model = objective.model);
    this.rows = new ProgramRows(this.program, model, timetable);
    const batches = new Map<string, Batch>();
    for (const task of jobs) {
      const sizes = sizesOf(model, task, objective.leftOf(task, timetable.stints[task.index]));
      for (const progress of sizes) {
        const key = [task.shape.id, progress, task.firstStart, ...this.likenessOf(task, progress)].join();
        const batch = remember(batches, key, () => ({
          progress,
          counts: new Map(),
          example: task,
          total: 0,
        }));
        batch.counts.set(task, (batch.counts.get(task) ?? 0) + 1);
        batch.total++;
        if (task.lastDay < batch.example.lastDay) batch.example = task;
      }
    }
    this.batches = [...batches.values()];
  }

  get isWorthSolving(): boolean {
    const columns = sumOf(
      this.batches,
      ({ example }) =>
        Math.max(0, Math.min(example.lastDay + 1, this.model.laterDay) - example.firstDay) *
        (this.isHourly(example) ? 3 : 1),
    );
    return this.batches.length > 0 && columns <= MAX_COLUMNS;
  }

  /** Adds what it can to the timetable. Some jobs may still lack work afterwards. */
  async fill(random: Random, control: Control, gap: Gap, roundCount = 1): Promise<void> {
    const { objective } = this;
    const short = this.batches
      .filter((batch) => this.isShort(batch))
      .sort((a, b) => b.total - a.total)
      .slice(0, MAX_PAIRED);
    let dearest = 0;
    for (const day of range(0, 1 + largest(this.batches.map(({ example }) => example.lastDay)))) {
      const offers = new Map(this.batches.map((batch) => [batch, this.offersOf(batch, day)]));
      for (const [batch, ofBatch] of offers) {
        dearest = Math.max(dearest, ...ofBatch.map(({ cost }) => Math.abs(cost)));
        for (const offer of this.worthOffering(batch, ofBatch)) this.offer([{ batch, ...offer }]);
      }
      short.forEach((a, i) =>
        short.slice(i).forEach((b) => this.offerPair(a, offers.get(a) ?? [], b, offers.get(b) ?? [])),
      );
    }
    for (const batch of this.batches) this.offerPromised(batch);
    const rates = objective.paysVessels
      ? this.model.plan.vessels.filter((vessel) => !isCommitment(vessel)).map(({ dayRate }) => dayRate)
      : [];
    this.addNeeds(LACK_FACTOR * (dearest + largest([0, ...rates])) + 1);
    this.rows.finish(Number(objective.paysVessels), true);
    await this.solveAndDeal(random, control, gap, roundCount);
  }

  /** The program knows no routes. Where a firm day takes fewer stints than it chose, it is told so and solved again. */
  private async solveAndDeal(random: Random, control: Control, gap: Gap, roundCount: number): Promise<void> {
    const { program, timetable, model } = this;
    const before = [...timetable.stints];
    for (let round = 1; round <= roundCount; round++) {
      const outcome = await program.solve(control, gap, MAX_NODES);
      if (outcome.status !== 'solved') return;
      for (const { counts } of this.batches)
        for (const task of counts.keys()) timetable.set(task, before[task.index]);
      const chosen = this.choices.flatMap(({ column, parts }) =>
        range(0, Math.round(outcome.values[column])).flatMap(() => parts),
      );
      const refused = deal(this.objective, timetable, this.batches, chosen, this.costOf, random).filter(
        ({ stint }) => model.plan.outlook.isFirm(stint.end - 1),
      );
      if (refused.length === 0) return;
      for (const [part, { length }] of groupBy(refused, (one) => one)) {
        const isAlike = ({ batch, stint }: Part): boolean =>
          batch === part.batch && stint.day === part.stint.day;
        const terms = this.choices.flatMap(({ column, parts }) =>
          parts.filter(isAlike).map((): Term => [column, 1]),
        );
        program.addRow(-Infinity, chosen.filter(isAlike).length - length, terms);
      }
    }
  }

  /** What jobs must share, beyond their shape, for counts to stand for them. */
  private likenessOf(task: ModelJob, progress: number): unknown[] {
    const { job, layout, lastStart, lastEnd, lastDay, lastStartDay, need, leastNeed } = task;
    const dates = [job.latestHour, job.finishHour, job.priority, job.lateCostPerDay];
    if (this.later && mayWait(task)) {
      const { plan, laterDay } = this.model;
      const restEnd = plan.calendar.startOfDay(laterDay + shiftCountOf(plan, task, need));
      const isPressed = leastNeed > 0 || dueHourOf(job) < restEnd;
      const isBegun = job.begun !== undefined || this.timetable.stints[task.index].length > 0;
      return [
        this.later.lotOf(task, progress),
        isPressed && [leastNeed > 0, dates],
        this.isRest(task, progress) && isBegun,
      ];
    }
    // Jobs whose lengths differ by a few days have all but the same last day.
    return layout === 'unbroken'
      ? [lastStart, lastEnd, job.priority, job.lateCostPerDay]
      : [lastDay >> 4, lastStartDay > 0, dates];
  }

  /** Whether a stint is the short one that is left over from a job's whole shifts. */
  private isRest(task: ModelJob, progress: number): boolean {
    const { layout, job } = task;
    return layout === 'hours' && progress + job.setupHours < this.model.usualHoursOf(task);
  }

  /**
   * A whole shift that begins a waiting job leaves it unfinished, but some shift must begin it, now or later. So only
   * a short rest is charged for that.
   */
  private offerCostOf(task: ModelJob, stint: Stint): number {
    const change = leavingChangeOf(this.objective, this.timetable, task, stint);
    return this.costOf(task, stint) + (this.isRest(task, stint.progress) ? change : Math.min(0, change));
  }

  private isHourly({ layout, job }: ModelJob): boolean {
    return layout === 'hours' || (layout === 'unbroken' && job.length.unit === 'hours');
  }

  private isShort({ example, progress }: Batch): boolean {
    const { plan } = this.model;
    return (
      plan.maxJobsPerDay > 1 &&
      this.isHourly(example) &&
      progress + example.job.setupHours < this.model.usualHoursOf(example) - 1
    );
  }

  private offersOf({ example, progress, counts }: Batch, day: number): Offer[] {
    const { model, objective } = this;
    if (day < example.firstDay || day > example.lastDay) return [];
    if (objective.isClosedTo(example, day)) return [];
    const sample = [...counts.keys()].filter((_, i) => i % Math.ceil(counts.size / 24) === 0);
    return stintsOfSize(example, day, progress).flatMap((stint) => {
      const isOnTime =
        objective.unpaidLateDays(example, example.layout === 'unbroken' ? stint.start : 0, stint.end) === 0;
      const isInWindow =
        stint.start >= example.firstStart &&
        stint.end <= example.lastEnd &&
        (example.layout !== 'unbroken' || stint.start <= example.lastStart);
      if (!isInWindow || !(isOnTime || mayWait(example))) return [];
      const carriers = this.carriersOf(example, stint);
      if (model.plan.vessels.length > 0 && [...carriers.values()].includes(0)) return [];
      // What keeping a promise spares is in that promise's own offer.
      const costFor = (task: ModelJob): number =>
        this.offerCostOf(task, stint) +
        (this.promised.get(task)?.includes(stint) ? objective.keepingBonusOf(task, stint) : 0);
      return { stint, carriers, cost: mean(sample.map(costFor)) };
    });
  }

  private carriersOf({ job }: ModelJob, { visits }: Stint): Offer['carriers'] {
    const { quick } = this.model.dispatcher;
    return new Map(visits.map((time) => [time.day, quick.usualCarriersOf(visitOf(job, time))]));
  }

  private offerPromised(batch: Batch): void {
    const promises = [...batch.counts.keys()].flatMap((task) =>
      (this.promised.get(task) ?? []).flatMap((stint) =>
        stint.progress === batch.progress ? { task, stint } : [],
      ),
    );
    for (const [stint, alike] of groupBy(promises, (promise) => promise.stint)) {
      const promisedTo = alike.map(({ task }) => task);
      const cost = mean(promisedTo.map((task) => this.offerCostOf(task, stint)));
      this.offer([{ batch, stint, promisedTo, cost, carriers: this.carriersOf(batch.example, stint) }]);
    }
  }

  /** A day's cheapest start and, where jobs compete for hours, those that let them follow one another. */
  private worthOffering({ example, progress }: Batch, offers: Offer[]): Offer[] {
    if (offers.length <= 1) return offers;
    const byCarriers = groupBy(offers, ({ carriers }) => [...carriers].join());
    const cheapest = [...byCarriers.values()].map((alike) =>
      alike.reduce((a, b) => (b.cost < a.cost ? b : a)),
    );
    if (!this.model.capacities.some(({ over }) => over === 'hours' || over === 'downtime')) return cheapest;
    const length = progress + example.job.setupHours;
    const tiled = offers.filter(
      (_, i) => i % length === 0 || i === offers.length - 1 || length > offers.length,
    );
    return [...new Set([...cheapest, ...tiled])];
  }

  private offerPair(a: Batch, ofA: Offer[], b: Batch, ofB: Offer[]): void {
    const gapHours = this.model.plan.vessels.length > 0 ? 1 : 0;
    let best: [Offer, Offer] | undefined;
    for (const first of ofA) {
      for (const second of ofB) {
        const [x, y] = [first.stint, second.stint];
        const fit =
          x.day === x.lastDay &&
          y.day === y.lastDay &&
          (x.end + gapHours <= y.start || y.end + gapHours <= x.start);
        if (fit && (!best || first.cost + second.cost < best[0].cost + best[1].cost)) best = [first, second];
      }
    }
    if (best)
      this.offer(
        [
          { batch: a, ...best[0] },
          { batch: b, ...best[1] },
        ].sort((x, y) => x.stint.start - y.stint.start),
      );
  }

  private offer(parts: (Offer & Part)[]): void {
    const carriersOn = (day: number): number =>
      parts.reduce((bits, { carriers }) => bits & (carriers.get(day) ?? 0), -1);
    if (this.model.plan.vessels.length > 0 && carriersOn(parts[0].stint.day) === 0) return;
    const column = this.program.addColumn(
      sumOf(parts, ({ cost }) => cost),
      Math.min(...parts.map(({ batch, promisedTo }) => promisedTo?.length ?? batch.counts.size)),
      true,
    );
    const team: TeamWork = parts.map(({ batch, stint }) => ({ task: batch.example, stint }));
    this.rows.add(column, team, carriersOn);
    this.choices.push({ column, parts });
  }

  /** Every batch gets its stints, lets them wait if it may, or pays dearly for each that it lacks. */
  private addNeeds(lackCost: number): void {
    const { program, objective, timetable, model, later } = this;
    const uses = groupBy(
      this.choices.flatMap(({ column, parts }) => parts.map((part) => ({ column, ...part }))),
      ({ batch }) => batch,
    );
    const lateDays = this.batches.map(({ example }) => objective.missPrices[example.index].lateDay);
    const waiting = new Map<number, number[]>();
    this.batches.forEach((batch, i) => {
      const { example, total, counts, progress } = batch;
      const ofBatch = uses.get(batch) ?? [];
      const weight = model.plan.bestEffort ? lateDays[i] / smallest(lateDays) : 1;
      const lack: Term = [program.addColumn(weight * lackCost, total, false), 1];
      const terms = ofBatch.map(({ column }): Term => [column, 1]);
      if (later && mayWait(example)) {
        const column = program.addColumn(0, total, false);
        remember(waiting, later.lotOf(example, progress), (): number[] => []).push(column);
        program.addRow(total, total, [...terms, [column, 1]]);
      } else program.addRow(total, total, [...terms, lack]);
      if (example.layout === 'unbroken') return;
      const unstarted = [...counts.keys()].filter(
        (task) =>
          task.leastNeed > 0 &&
          !task.job.begun &&
          timetable.stints[task.index].length === 0 &&
          Math.max(...sizesOf(model, task, task.need)) === progress,
      );
      const onTime = ofBatch.filter(
        ({ stint }) => stint.start <= Math.min(example.lastStart, example.job.latestHour),
      );
      if (unstarted.length > 0)
        program.addRow(unstarted.length, Infinity, [...onTime.map(({ column }): Term => [column, 1]), lack]);
    });
    later?.addTo(program, waiting);
  }
}

interface Offer {
  stint: Stint;
  /** By day, the vessels that could carry it, as bits. */
  carriers: ReadonlyMap<number, number>;
  cost: number;
}

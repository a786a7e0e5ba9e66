import { groupBy, largest, mean, range, remember, sumOf, type Random } from '@lull/foundation';
import { bitsOver } from '../bits';
import type { Control } from '../control';
import { isCommitment } from '../dispatch/payment';
import { visitOf } from '../dispatch/visits';
import { withStint, type Model, type ModelJob } from '../model/model';
import { isFrozenDay } from '../model/move-prices';
import type { Objective } from '../model/objective';
import type { Stint } from '../model/shape';
import type { Timetable } from '../model/timetable';
import { shiftLengthHours } from '../time/calendar';
import { LinearProgram, type Term } from './linear-program';
import { ProgramRows, type TeamWork } from './program-rows';

/** A larger program takes longer than it saves: jobs that are all unlike are left to rebuilding. */
const MAX_COLUMNS = 14_000;
/** The kinds of short stint, the commonest first, that are paired into one team's shift. */
const MAX_PAIRED = 4;
/** The jobs that are tried for one stint that the program chose. */
const MAX_DEALT = 8;

export type StintCost = (task: ModelJob, stint: Stint) => number;

/** Stints of one size that alike jobs need. */
interface Batch {
  progress: number;
  /** By job, how many it needs. */
  counts: Map<ModelJob, number>;
  example: ModelJob;
  total: number;
}

interface Part {
  batch: Batch;
  stint: Stint;
}

interface Choice {
  column: number;
  parts: readonly Part[];
}

/** Whether counts can stand for a job: nothing ties it to one time, one other job or a hired vessel. */
export const isCountable = ({
  heldFrom,
  keepsTurbine,
  isHireBound,
  predecessors,
  successors,
  job,
}: ModelJob): boolean =>
  heldFrom < 0 &&
  !keepsTurbine &&
  !isHireBound &&
  predecessors.length + successors.length === 0 &&
  (job.pinnedHour === undefined || job.begun !== undefined);

/** The progress of each stint that a job still needs: whole shifts, and a rest. */
export function sizesOf({ plan }: Model, task: ModelJob, left: number): number[] {
  if (task.layout !== 'hours')
    return task.layout === 'shifts' ? new Array<number>(left).fill(1) : [left].filter(Boolean);
  const whole = Math.max(1, shiftLengthHours(plan.calendar.roster) - task.job.setupHours);
  const sizes = new Array<number>(Math.floor(left / whole)).fill(whole);
  const [rest, shortest] = [left % whole, task.job.minVisitHours - task.job.setupHours];
  const lent = sizes.length > 0 && whole + rest >= 2 * shortest ? Math.max(0, shortest - rest) : 0;
  return rest === 0 ? sizes : [...sizes.map((size, i) => size - (i === 0 ? lent : 0)), rest + lent];
}

/** The stints of some progress that a job could do on a day, by their start. */
export function stintsOfSize({ shape, layout, job }: ModelJob, day: number, progress: number): Stint[] {
  const open = shape.openOn(day);
  if (open === 0) return [];
  if (layout === 'shifts') return [shape.on(day, shape.wholeShift(day)) ?? []].flat();
  return range(0, layout === 'unbroken' && job.length.unit === 'days' ? 1 : 32 - Math.clz32(open)).flatMap(
    (offset) => {
      if (layout === 'unbroken') return shape.from(day, offset, progress) ?? [];
      const stint =
        offset + progress + job.setupHours < 31
          ? shape.on(day, bitsOver(offset, progress + job.setupHours))
          : undefined;
      return stint?.progress === progress ? stint : [];
    },
  );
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
  ) {
    const model = (this.model = objective.model);
    this.rows = new ProgramRows(this.program, model, timetable);
    const batches = new Map<string, Batch>();
    for (const task of jobs) {
      const { shape, firstStart, lastStartDay, lastDay, job } = task;
      for (const progress of sizesOf(
        model,
        task,
        task.need - model.progressOf(task, timetable.stints[task.index]),
      )) {
        // Jobs whose lengths differ by a few days have all but the same last day.
        const key = [
          shape.id,
          progress,
          firstStart,
          task.layout === 'unbroken'
            ? [task.lastStart, task.lastEnd]
            : [job.latestHour, job.finishHour, lastDay >> 4, lastStartDay > 0],
          job.priority,
          job.lateCostPerDay,
          objective.quotaOf[task.index],
        ].join();
        const batch = remember(batches, key, () => ({
          progress,
          counts: new Map(),
          example: task,
          total: 0,
        }));
        batch.counts.set(task, (batch.counts.get(task) ?? 0) + 1);
        batch.total++;
        if (lastDay < batch.example.lastDay) batch.example = task;
      }
    }
    this.batches = [...batches.values()];
  }

  get isWorthSolving(): boolean {
    const columns = sumOf(
      this.batches,
      ({ example }) => Math.max(0, example.lastDay + 1 - example.firstDay) * (this.isHourly(example) ? 3 : 1),
    );
    return this.batches.length > 0 && columns <= MAX_COLUMNS;
  }

  /** Adds what it can to the timetable. Some jobs may still lack work afterwards. */
  async fill(random: Random, control: Control, relativeGap: number, roundCount = 1): Promise<void> {
    const { objective } = this;
    const short = this.batches
      .filter((batch) => this.isShort(batch))
      .sort((a, b) => b.total - a.total)
      .slice(0, MAX_PAIRED);
    let dearest = 0;
    for (const day of this.model.plan.calendar.days.keys()) {
      const offers = new Map(this.batches.map((batch) => [batch, this.offersOf(batch, day)]));
      for (const [batch, ofBatch] of offers) {
        dearest = Math.max(dearest, ...ofBatch.map(({ cost }) => Math.abs(cost)));
        for (const offer of this.worthOffering(batch, ofBatch)) this.offer([{ batch, ...offer }]);
      }
      short.forEach((a, i) =>
        short.slice(i).forEach((b) => this.offerPair(a, offers.get(a) ?? [], b, offers.get(b) ?? [])),
      );
    }
    const rates = objective.paysVessels
      ? this.model.plan.vessels.filter((vessel) => !isCommitment(vessel)).map(({ dayRate }) => dayRate)
      : [];
    this.addNeeds(20 * (dearest + largest([0, ...rates])) + 1);
    this.rows.finish(Number(objective.paysVessels), true);
    await this.solveAndDeal(random, control, relativeGap, roundCount);
  }

  /** The program knows no routes. Where a firm day takes fewer stints than it chose, it is told so and solved again. */
  private async solveAndDeal(
    random: Random,
    control: Control,
    relativeGap: number,
    roundCount: number,
  ): Promise<void> {
    const { program, timetable, model } = this;
    const before = [...timetable.stints];
    for (let round = 1; round <= roundCount; round++) {
      const outcome = await program.solve(control, relativeGap, 20);
      if (outcome.status !== 'solved') return;
      for (const { counts } of this.batches)
        for (const task of counts.keys()) timetable.set(task, before[task.index]);
      const chosen = this.choices.flatMap(({ column, parts }) =>
        range(0, Math.round(outcome.values[column])).flatMap(() => parts),
      );
      const refused = this.deal(chosen, random).filter(({ stint }) =>
        model.plan.outlook.isFirm(stint.end - 1),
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

  private isHourly({ layout, job }: ModelJob): boolean {
    return layout === 'hours' || (layout === 'unbroken' && job.length.unit === 'hours');
  }

  private isShort({ example, progress }: Batch): boolean {
    const { plan } = this.model;
    return (
      plan.maxJobsPerDay > 1 &&
      this.isHourly(example) &&
      progress + example.job.setupHours < shiftLengthHours(plan.calendar.roster) - 1
    );
  }

  private offersOf({ example, progress, counts }: Batch, day: number): Offer[] {
    const { model, objective } = this;
    if (day < example.firstDay || day > example.lastDay) return [];
    if (isFrozenDay(model.plan, day) && objective.promises[example.index].length > 0) return [];
    const sample = [...counts.keys()].filter((_, i) => i % Math.ceil(counts.size / 24) === 0);
    return stintsOfSize(example, day, progress).flatMap((stint) => {
      const isOnTime =
        objective.unpaidLateDays(example, example.layout === 'unbroken' ? stint.start : 0, stint.end) === 0;
      const isInWindow =
        stint.start >= example.firstStart &&
        stint.end <= example.lastEnd &&
        (example.layout !== 'unbroken' || stint.start <= example.lastStart);
      if (!isOnTime || !isInWindow) return [];
      const carriers = new Map(
        stint.visits.map((time) => [
          time.day,
          model.dispatcher.quick.usualCarriersOf(visitOf(example.job, time)),
        ]),
      );
      if (model.plan.vessels.length > 0 && [...carriers.values()].includes(0)) return [];
      return { stint, carriers, cost: mean(sample.map((task) => this.costOf(task, stint))) };
    });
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

  private offer(parts: (Offer & { batch: Batch })[]): void {
    const carriersOn = (day: number): number =>
      parts.reduce((bits, { carriers }) => bits & (carriers.get(day) ?? 0), -1);
    if (this.model.plan.vessels.length > 0 && carriersOn(parts[0].stint.day) === 0) return;
    const column = this.program.addColumn(
      sumOf(parts, ({ cost }) => cost),
      Math.min(...parts.map(({ batch }) => batch.counts.size)),
      true,
    );
    const team: TeamWork = parts.map(({ batch, stint }) => ({ task: batch.example, stint }));
    this.rows.add(column, team, carriersOn);
    this.choices.push({ column, parts });
  }

  /** Every batch gets its stints, or pays dearly for each that it lacks; and the quotas are kept in the same way. */
  private addNeeds(lackCost: number): void {
    const { program, objective, timetable, model } = this;
    const uses = this.choices.flatMap(({ column, parts }) => parts.map((part) => ({ column, ...part })));
    const priorities = [...new Set(this.batches.map(({ example }) => example.job.priority))].sort(
      (a, b) => b - a,
    );
    for (const [batch, ofBatch] of groupBy(uses, (use) => use.batch)) {
      const { example, total, counts } = batch;
      const weight = model.plan.bestEffort ? 4 ** Math.min(5, priorities.indexOf(example.job.priority)) : 1;
      const lack: Term = [program.addColumn(weight * lackCost, total, false), 1];
      program.addRow(total, total, [...ofBatch.map(({ column }): Term => [column, 1]), lack]);
      if (example.layout === 'unbroken') continue;
      const unstarted = [...counts.keys()].filter(
        (job) =>
          !job.job.begun &&
          timetable.stints[job.index].length === 0 &&
          Math.max(...sizesOf(model, job, job.need)) === batch.progress,
      );
      const onTime = ofBatch.filter(
        ({ stint }) => stint.start <= Math.min(example.lastStart, example.job.latestHour),
      );
      if (unstarted.length > 0)
        program.addRow(unstarted.length, Infinity, [...onTime.map(({ column }): Term => [column, 1]), lack]);
    }
    objective.guidance?.quotas.forEach(({ least, most, price }, quota) => {
      const placed = objective.quotaProgressOf(timetable.stints)[quota];
      const soon = uses.filter(
        ({ batch, stint }) =>
          objective.quotaOf[batch.example.index] === quota && stint.start < model.plan.outlook.firm.end,
      );
      const slacks = [1, -1].map((sign): Term => [program.addColumn(price, Infinity, false), sign]);
      program.addRow(least - placed, most - placed, [
        ...soon.map(({ column, stint }): Term => [column, stint.progress]),
        ...slacks,
      ]);
    });
  }

  /**
   * Day by day, each stint goes to a job that has most still to do, and of those to the one that loses least by it.
   * Jobs that hold their turbine for days go first. Gives the stints that no job could take.
   */
  private deal(chosen: readonly Part[], random: Random): Part[] {
    const { timetable, model } = this;
    const refused: Part[] = [];
    const countsLeft = new Map(this.batches.map((batch) => [batch, new Map(batch.counts)]));
    const isOfOneDay = ({ stint }: Part): number => Number(stint.day === stint.lastDay);
    const stintsLeft = new Map<ModelJob, number>();
    for (const { counts } of this.batches)
      for (const [task, count] of counts) stintsLeft.set(task, (stintsLeft.get(task) ?? 0) + count);
    const orders = new Map(this.batches.map((batch) => [batch, random.shuffled(batch.counts.keys())]));
    for (const part of chosen.toSorted(
      (a, b) => isOfOneDay(a) - isOfOneDay(b) || a.stint.day - b.stint.day,
    )) {
      const { batch, stint } = part;
      const counts = countsLeft.get(batch) ?? batch.counts;
      const takers = (orders.get(batch) ?? []).flatMap((task) => {
        const stints = timetable.stints[task.index];
        const mayTake =
          counts.get(task) &&
          !stints.some(({ day }) => day === stint.day) &&
          (stints.length > 0 || stint.start <= task.lastStart);
        if (!mayTake || stint.end > task.lastEnd || !timetable.mayFit(task, stint)) return [];
        const urgency = (stintsLeft.get(task) ?? 0) + (stints.length === 0 && !task.job.begun ? 100 : 0);
        return { task, urgency, cost: this.costOf(task, stint) };
      });
      const taker = takers
        .sort((a, b) => b.urgency - a.urgency || a.cost - b.cost)
        .slice(0, MAX_DEALT)
        .find(({ task }) => timetable.trySet(task, withStint(timetable.stints[task.index], stint)))?.task;
      model.work += takers.length;
      if (!taker) {
        refused.push(part);
        continue;
      }
      counts.set(taker, (counts.get(taker) ?? 0) - 1);
      stintsLeft.set(taker, (stintsLeft.get(taker) ?? 0) - 1);
    }
    return refused;
  }
}

interface Offer {
  stint: Stint;
  /** By day, the vessels that could carry it, as bits. */
  carriers: ReadonlyMap<number, number>;
  cost: number;
}

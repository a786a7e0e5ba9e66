import { groupBy, mean, remember, sumOf } from '@lull/foundation';
import type { Control } from '../control';
import { shiftCountOf } from '../model/miss-prices';
import { mayWait, type Model, type ModelJob, type Solution } from '../model/model';
import { seatRateOf } from '../model/move-prices';
import type { Objective, WaitingPrices } from '../model/objective';
import type { Timetable } from '../model/timetable';
import type { WaitingRoom } from '../search/day-program';
import { LinearProgram, type Term } from '../search/linear-program';
import { sizesOf } from '../search/sizes';
import { DayPool, type Supply, type VisitKind } from './day-pool';
import type { PastDays } from './past-days';
import { queuesOf, type Queue } from './queues';
import { UNDONE_FACTOR } from './risk';

/** Waiting is priced with this share more work waiting than is planned, and with this share less. */
const PRICED_SPREAD = 0.1;
/** Any visit that waits costs this many hours at rated power, so that work that costs the same on any day is not put off. */
const WAITING_HOURS = 0.03;
/** The days for which bad weather is taken to last. */
const SPELL_DAYS = 2;

/** The visits of one size in one queue. */
interface Lot {
  queue: Queue;
  kind: number;
  size: number;
  jobCount: number;
  /** How many there are before any is done. */
  visitCount: number;
}

/** Prices the work that waits beyond the forecast, by a linear program over the pool of later days. */
export class LaterDays implements WaitingRoom {
  private readonly queues: Queue[];
  private readonly queueOf: Int32Array;
  private readonly lots: Lot[] = [];
  private readonly lotsByQueue: number[][];
  private readonly kinds: VisitKind[] = [];
  private readonly pool: DayPool;
  private readonly supplies: Supply[][];
  /** The later days alone, and for each lot the terms that count its visits in them. */
  private readonly program = new LinearProgram();
  private readonly terms: Term[][];

  /**
   * @param objective That of the forecast's days.
   * @param base The work in them that is placed already.
   */
  constructor(
    private readonly season: Model,
    private readonly objective: Objective,
    base: Timetable,
    past: PastDays,
  ) {
    const { jobs } = objective.model;
    const waiting = season.open.filter(({ index, need }) => jobs[index].leastNeed < need);
    const { stretches, queues } = queuesOf(objective, waiting);
    this.queues = queues;
    this.queueOf = new Int32Array(jobs.length).fill(-1);
    const kindsByKey = new Map<string, number>();
    this.lotsByQueue = queues.map((queue, index) => {
      const visits = queue.tasks.flatMap((task) => {
        this.queueOf[task.index] = index;
        const all = sizesOf(season, task, task.need);
        const sizes = new Set([
          ...all,
          ...sizesOf(season, task, objective.leftOf(task, base.stints[task.index])),
        ]);
        return [...sizes].map((size) => ({
          size,
          count: Math.max(1, all.filter((other) => other === size).length),
        }));
      });
      return [...groupBy(visits, ({ size }) => size)].map(([size, ofSize]) => {
        const [example] = queue.tasks;
        const kind = remember(
          kindsByKey,
          `${example.shape.id} ${size}`,
          () => this.kinds.push({ example, size, jobCount: 0 }) - 1,
        );
        this.kinds[kind].jobCount += ofSize.length;
        return (
          this.lots.push({
            queue,
            kind,
            size,
            jobCount: ofSize.length,
            visitCount: sumOf(ofSize, ({ count }) => count),
          }) - 1
        );
      });
    });
    this.pool = new DayPool(base, past, this.kinds, stretches, objective.paysVessels);
    this.supplies = this.kinds.map((_, kind) => this.pool.suppliesOf(kind));
    this.terms = this.addLots(this.program);
  }

  /** The lot of a job's queue whose visits are nearest to some size. */
  lotOf({ index }: ModelJob, size: number): number {
    const offOf = (lot: number): number => Math.abs(this.lots[lot].size - size);
    return this.lotsByQueue[this.queueOf[index]].reduce((best, lot) =>
      offOf(lot) < offOf(best) ? lot : best,
    );
  }

  addTo(program: LinearProgram, waiting: ReadonlyMap<number, readonly number[]>): void {
    const { laterDay } = this.objective.model;
    const first = program.include(this.program);
    this.terms.forEach((ofLot, lot) => {
      const terms = ofLot.map(([column, value]): Term => [first + column, value]);
      const { queue, visitCount } = this.lots[lot];
      const count = queue.tasks[0].firstDay >= laterDay ? visitCount : 0;
      program.addRow(count, count, [
        ...terms,
        ...(waiting.get(lot) ?? []).map((column): Term => [column, -1]),
      ]);
    });
  }

  /**
   * The prices around a solution for the forecast's days. The more work waits, the worse the days that are left for it.
   * So waiting longer than in that solution costs the price with a little more work, and waiting less saves the price
   * with a little less. A search on these prices moves work in or out only for a clear gain.
   */
  async pricesAround(solution: Solution, control: Control): Promise<WaitingPrices | undefined> {
    const { season, objective, lots, queues } = this;
    const leftOf = (task: ModelJob): number => objective.leftOf(task, solution[task.index]);
    const counts = lots.map(() => 0);
    for (const task of queues.flatMap(({ tasks }) => tasks))
      for (const size of sizesOf(season, task, leftOf(task))) counts[this.lotOf(task, size)]++;
    const program = new LinearProgram();
    program.include(this.program);
    const rows = this.terms.map((terms) => program.addRow(0, 0, terms));
    const lotsByKind = groupBy(lots, ({ kind }) => kind);
    const pricesWith = async (sign: number): Promise<number[] | undefined> => {
      lots.forEach((lot, i) => {
        // Where a lot has days to spare, one more visit is shared among the lots of its kind.
        const sharing = Math.min(
          lotsByKind.get(lot.kind)?.length ?? 1,
          Math.max(1, this.supplyOf(lot).dayCount),
        );
        const count = counts[i] + sign * (PRICED_SPREAD * counts[i] + 1 / sharing);
        program.fixRow(rows[i], Math.max(0.01, Math.min(count, lot.visitCount) - 0.01));
      });
      const outcome = await program.solve(control);
      return outcome.status === 'solved' ? rows.map((row) => outcome.rowPrices[row]) : undefined;
    };
    const [dear, cheap] = [await pricesWith(1), await pricesWith(-1)];
    if (!dear || !cheap) return undefined;

    const known = queues.map(() => new Map<number, number>());
    const lengthOf = (task: ModelJob, left: number): number =>
      remember(known[this.queueOf[task.index]], left, () => this.priceOf(task, left, dear));
    const planned = queues.map(({ tasks }) => sumOf(tasks, (task) => lengthOf(task, leftOf(task))));
    const savedShares = this.lotsByQueue.map((ofQueue) => {
      const [saved, paid] = [cheap, dear].map((prices) =>
        sumOf(ofQueue, (lot) => lots[lot].visitCount * prices[lot]),
      );
      return paid > 0 ? Math.max(0, Math.min(1, saved / paid)) : 1;
    });
    return {
      queueCount: queues.length,
      queueOf: this.queueOf.map((queue, index) => (mayWait(objective.model.jobs[index]) ? queue : -1)),
      lengthOf,
      costOf: (queue, length) => length + (1 - savedShares[queue]) * Math.max(0, planned[queue] - length),
    };
  }

  /** A visit of a size that no lot has takes the same seats as one of the nearest size, and loses in proportion. */
  private priceOf(task: ModelJob, left: number, prices: readonly number[]): number {
    const { plan } = this.season;
    const seatsCost = (seatRateOf(plan, task.job) * task.job.technicians) / plan.maxJobsPerDay;
    return sumOf(sizesOf(this.season, task, left), (size) => {
      const lot = this.lotOf(task, size);
      const fixed = Math.min(prices[lot], seatsCost);
      return fixed + ((prices[lot] - fixed) * size) / this.lots[lot].size;
    });
  }

  /** Adds the pool, and gives for each lot the terms that count its visits: in each stretch, or never. */
  private addLots(program: LinearProgram): Term[][] {
    const { lots, supplies } = this;
    const flows = this.pool
      .addTo(program)
      .map((byGroup) =>
        byGroup.map((byStretch) => byStretch.map((columns) => columns.map((column): Term => [column, -1]))),
      );
    const terms = lots.map((lot) => {
      const [task] = lot.queue.tasks;
      const visitsAJob = mean(
        lot.queue.tasks.map((one) =>
          one.layout === 'unbroken' ? 1 : shiftCountOf(this.season.plan, one, one.need),
        ),
      );
      const undone = this.undoneCostOf(task, lot, visitsAJob);
      const waitingCost =
        undone * this.unseenChanceOfNoDay(lot) + WAITING_HOURS * this.objective.ratedHourOf(task);
      const total = program.addColumn(0, Infinity, false);
      flows[lot.kind].forEach((ofGroup, group) => {
        const share = this.pool.shareOf(group);
        const inStretches = lot.queue.lateCosts.flatMap((lateCost, stretch): Term[] => {
          const { openDayCount } = supplies[lot.kind][stretch];
          if (lateCost === undefined || openDayCount === 0) return [];
          const column = program.addColumn(
            waitingCost + lateCost / visitsAJob,
            share * lot.jobCount * openDayCount,
            false,
          );
          ofGroup[stretch].push([column, 1]);
          return [[column, 1]];
        });
        program.addRow(0, 0, [
          ...inStretches,
          [program.addColumn(undone, Infinity, false), 1],
          [total, -share],
        ]);
      });
      return [[total, 1] as Term];
    });
    for (const ofStretch of flows.flat(2)) if (ofStretch.length > 0) program.addRow(0, 0, ofStretch);
    return terms;
  }

  private undoneCostOf(task: ModelJob, { kind }: Lot, visitsAJob: number): number {
    const { objective } = this;
    const { plan } = this.season;
    if (plan.bestEffort) return objective.missPrices[task.index].leftOut / visitsAJob;
    const hours =
      this.pool.undoneHours[kind] || (UNDONE_FACTOR * 24 * shiftCountOf(plan, task, task.need)) / visitsAJob;
    const tripCost = objective.paysVessels ? mean(plan.vessels.map(({ dayRate }) => dayRate)) : 0;
    return hours * objective.ratedHourOf(task) + tripCost;
  }

  /** All that a lot's stretches have for it. */
  private supplyOf({ queue, kind }: Lot): Supply {
    const usable = this.supplies[kind].filter((_, stretch) => queue.lateCosts[stretch] !== undefined);
    return {
      dayCount: sumOf(usable, ({ dayCount }) => dayCount),
      openDayCount: sumOf(usable, ({ openDayCount }) => openDayCount),
      closedYears: new Set(
        [...(usable[0]?.closedYears ?? [])].filter((year) =>
          usable.every(({ closedYears }) => closedYears.has(year)),
        ),
      ),
    };
  }

  /**
   * The chance that no later day is open at all, as far as the pool does not show it. A few years seldom have a rare
   * run of bad weather, and pooled they have fewer still, so by them alone a job would wait until its last days.
   */
  private unseenChanceOfNoDay(lot: Lot): number {
    const { dayCount, openDayCount, closedYears } = this.supplyOf(lot);
    if (dayCount === 0) return 0;
    const byChance = Math.max(0, 1 - openDayCount / dayCount) ** (1 + (dayCount - 1) / SPELL_DAYS);
    const chance = Math.max(byChance, closedYears.size / this.season.plan.outlook.yearCount);
    return Math.max(0, chance - Math.max(this.pool.shareMadeOf(closedYears), 1 - openDayCount));
  }
}

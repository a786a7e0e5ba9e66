import { groupBy } from '@lull/foundation';
import type { Booking } from './day-dispatcher';
import type { Model, ModelJob, Solution } from './model';
import { Sailings } from './sailings';
import type { Stint } from './shape';
import { StoppedPower } from './stopped-power';

export const NO_STINTS: readonly Stint[] = [];

const turbineRowsByModel = new WeakMap<Model, Int32Array>();

/** By turbine, its place among those that more than one job could want at once; -1 for the others. */
function turbineRowsOf(model: Model): Int32Array {
  let rows = turbineRowsByModel.get(model);
  if (rows) return rows;
  turbineRowsByModel.set(model, (rows = new Int32Array(model.plan.turbines.length).fill(-1)));
  if (!model.capacities.some(({ over }) => over === 'turbines')) return rows;
  let count = 0;
  for (const [turbine, jobs] of groupBy(model.open, ({ job }) => job.turbine)) {
    const sorted = jobs.toSorted((a, b) => a.firstStart - b.firstStart);
    if (sorted.some((task, i) => i > 0 && sorted[i - 1].lastEnd > task.firstStart)) rows[turbine] = count++;
  }
  return rows;
}

/** A solution in the making, with what it uses of every capacity. It knows what fits, and nothing of losses. */
export class Timetable {
  readonly stints: (readonly Stint[])[];
  /** By day, the stints that touch it. */
  readonly bookings: Booking[][];
  /** Absent where days need no dispatching. */
  readonly sailings?: Sailings;
  readonly stoppedPower: readonly StoppedPower[];
  private overloadedRowCount = 0;
  private readonly room: Float64Array;
  private readonly turbineRows: Int32Array;
  private readonly busy: Int8Array;
  /** 0 for a job that is not decided yet, as against one that is left out. */
  private readonly isDecided: Uint8Array;

  /** @param isThorough Whether to try as hard to dispatch a day as the plain check does. */
  constructor(
    readonly model: Model,
    solution?: Solution,
    isThorough = false,
  ) {
    const { jobs, plan, grid, rows, capacities, dispatcher } = model;
    this.stints = jobs.map(() => NO_STINTS);
    this.bookings = plan.calendar.days.map(() => []);
    this.sailings = dispatcher.isNeeded ? new Sailings(model, this, isThorough) : undefined;
    this.stoppedPower = capacities.flatMap((capacity) =>
      capacity.over === 'downtime' ? new StoppedPower(model, capacity) : [],
    );
    this.room = rows.limits.slice();
    this.turbineRows = turbineRowsOf(model);
    this.busy = new Int8Array(
      (this.turbineRows.reduce((a, b) => Math.max(a, b), -1) + 1) * grid.slots.length,
    );
    this.isDecided = new Uint8Array(jobs.length);
    for (const task of jobs)
      if (solution || task.leastNeed === 0) this.set(task, solution?.[task.index] ?? NO_STINTS);
    this.sailings?.settle();
  }

  /** A copy of the solution as it stands. */
  get solution(): Solution {
    return [...this.stints];
  }

  /** The rows and periods that are used past their caps. */
  get overloadCount(): number {
    let count = this.overloadedRowCount;
    for (const power of this.stoppedPower) count += power.overloadCount;
    return count;
  }

  /** Gives a job its stints, whether they fit or not. With none, it is left out. */
  set(task: ModelJob, stints: readonly Stint[]): void {
    const { index } = task;
    const before = this.stints[index];
    if (before === stints && this.isDecided[index]) return;
    for (const power of this.stoppedPower) {
      if (this.isDecided[index]) power.count(task, before, -1);
      power.count(task, stints, 1);
    }
    this.isDecided[index] = 1;
    this.book(task, stints);
  }

  /** Takes a job out until it is decided anew. One that may wait is decided to. */
  lift(task: ModelJob): void {
    if (task.leastNeed === 0) return this.set(task, NO_STINTS);
    if (!this.isDecided[task.index]) return;
    for (const power of this.stoppedPower) power.count(task, this.stints[task.index], -1);
    this.isDecided[task.index] = 0;
    this.book(task, NO_STINTS);
  }

  /** Gives a job some stints, which need not be all that it needs, unless that breaks a capacity or a day's dispatch. */
  trySet(task: ModelJob, stints: readonly Stint[]): boolean {
    const [before, wasDecided, overloads] = [
      this.stints[task.index],
      this.isDecided[task.index],
      this.overloadCount,
    ];
    this.set(task, stints);
    if (this.overloadCount <= overloads && (this.sailings?.settle() ?? true)) return true;
    if (wasDecided) this.set(task, before);
    else this.lift(task);
    return false;
  }

  /** False if a further stint of a job surely does not fit. */
  mayFit(task: ModelJob, stint: Stint): boolean {
    if (this.fullRowOf(stint) >= 0 || this.isTurbineTaken(task, stint)) return false;
    for (const power of this.stoppedPower) if (!power.mayFit(task, stint)) return false;
    return true;
  }

  /** The first row that lacks the room for a stint, or -1. */
  fullRowOf({ uses }: Stint): number {
    for (let i = 0; i < uses.length; i += 2) if (this.room[uses[i]] < uses[i + 1]) return uses[i];
    return -1;
  }

  isTurbineTaken({ job, keepsTurbine }: ModelJob, { firstSlot, endSlot }: Stint): boolean {
    const first = this.turbineRows[job.turbine] * this.model.grid.slots.length;
    if (first < 0 || keepsTurbine) return false;
    for (let slot = firstSlot; slot < endSlot; slot++) if (this.busy[first + slot] > 0) return true;
    return false;
  }

  /** The first hour at which a job's predecessors let it start; Infinity while one has no work. */
  readyHourOf({ predecessors }: ModelJob): number {
    let hour = 0;
    for (const { index } of predecessors) hour = Math.max(hour, this.stints[index].at(-1)?.end ?? Infinity);
    return hour;
  }

  /** The hour by which a job must end for those of its successors that have work. */
  dueHourOf({ successors }: ModelJob): number {
    let hour = Infinity;
    for (const { index } of successors) hour = Math.min(hour, this.stints[index][0]?.start ?? Infinity);
    return hour;
  }

  /** Whether a job stands in the right order with those before and after it. */
  isInOrder(task: ModelJob): boolean {
    if (task.predecessors.length + task.successors.length === 0) return true;
    const stints = this.stints[task.index];
    if (stints.length === 0) return this.dueHourOf(task) === Infinity;
    return stints[0].start >= this.readyHourOf(task) && stints[stints.length - 1].end <= this.dueHourOf(task);
  }

  private book(task: ModelJob, stints: readonly Stint[]): void {
    const before = this.stints[task.index];
    this.stints[task.index] = stints;
    for (const stint of before) if (!stints.includes(stint)) this.count(task, stint, -1);
    for (const stint of stints) if (!before.includes(stint)) this.count(task, stint, 1);
    if (!task.keepsTurbine) return;
    this.occupy(task, 0, before.at(-1)?.endSlot ?? 0, -1);
    this.occupy(task, 0, stints.at(-1)?.endSlot ?? 0, 1);
  }

  private count(task: ModelJob, stint: Stint, sign: number): void {
    const { uses, visits } = stint;
    const { room } = this;
    this.model.work += 0.15 + 0.005 * uses.length;
    for (let i = 0; i < uses.length; i += 2) {
      const wasOver = room[uses[i]] < 0;
      this.overloadedRowCount += Number((room[uses[i]] -= sign * uses[i + 1]) < 0) - Number(wasOver);
    }
    if (!task.keepsTurbine) this.occupy(task, stint.firstSlot, stint.endSlot, sign);
    for (let i = 0; i < visits.length; i++) {
      const { day } = visits[i];
      this.sailings?.count(visits[i], sign * task.job.technicians);
      if (i > 0 && visits[i - 1].day === day) continue;
      const bookings = this.bookings[day];
      if (sign > 0) {
        bookings.push({ owner: task, stint, hashes: undefined });
        continue;
      }
      let at = 0;
      while (bookings[at].owner !== task || bookings[at].stint !== stint) at++;
      bookings[at] = bookings[bookings.length - 1];
      bookings.pop();
    }
  }

  private occupy({ job }: ModelJob, firstSlot: number, endSlot: number, sign: number): void {
    const first = this.turbineRows[job.turbine] * this.model.grid.slots.length;
    if (first < 0) return;
    for (let cell = first + firstSlot; cell < first + endSlot; cell++) {
      if ((this.busy[cell] += sign) === 1 + ((sign + 1) >> 1)) this.overloadedRowCount += sign;
    }
  }
}

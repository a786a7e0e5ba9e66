import { extended, groupBy, largest, remember } from '@lull/foundation';
import { isCommitment } from '../dispatch/payment';
import { shiftHoursOf, shiftOf } from '../jobs/shifts';
import { heldFromHour, keepsTurbine, progressOf, settledDowntimeOf, upcoming } from '../jobs/work';
import { stoppedBy, vesselsFor, type Job, type PlacedJob, type WorkPlan } from '../plan';
import { capacitiesOf, RULES } from '../rules';
import { shortVisitIn } from '../rules/min-visit';
import { missedPinOf } from '../rules/pinned';
import type { Capacity } from '../rules/rule';
import { lengthHoursOf } from '../time/calendar';
import { CapacityRows } from './capacity-rows';
import { DayDispatcher } from './day-dispatcher';
import { needOf, type WorkLeft } from './needs';
import { Shape, shapeKeyOf, workOf, type Stint } from './shape';
import { TimeGrid } from './time-grid';

/** Past this many, the stints made so far are forgotten, so that memory does not grow with the search. */
const MAX_STINTS_KEPT = 150_000;

/** A task: a job as the solvers see it. */
export interface ModelJob extends WorkLeft {
  index: number;
  job: Job;
  shape: Shape;
  /** How much of its need a solution must meet. It is all of it, unless the rest may wait beyond the model's days. */
  leastNeed: number;
  /** The shifts on which it may work, and the last on which it may start. */
  firstDay: number;
  lastDay: number;
  lastStartDay: number;
  /** The turbines that it stops. */
  stopped: readonly number[];
  /** The period from which they stay stopped until it ends; -1 if they are stopped by its stints alone. */
  heldFrom: number;
  /** The periods in which work already done keeps them stopped: a first, an end, and so on. */
  stillDown: readonly number[];
  /** True if it has its turbine from now until it ends. */
  keepsTurbine: boolean;
  /** True if only vessels that are hired or mobilised can carry it. */
  isHireBound: boolean;
  predecessors: ModelJob[];
  successors: ModelJob[];
}

/** For each job of a model, its stints in order of time: all that it needs, or none if it is left out. */
export type Solution = readonly (readonly Stint[])[];

/** Whether a job has begun, and should go on as soon as it can. */
export const mustGoOn = ({ job }: ModelJob): boolean => job.begun !== undefined && !job.interruptible;

export const mayWait = ({ need, leastNeed }: ModelJob): boolean => leastNeed < need;

/** A plan, compiled from the list of rules into what the solvers work on. */
export class Model {
  readonly jobs: readonly ModelJob[];
  readonly grid: TimeGrid;
  readonly capacities: readonly Capacity[];
  readonly rows: CapacityRows;
  readonly dispatcher: DayDispatcher;
  /** The period up to which a failed turbine stays down if its repair is left out. */
  readonly endPeriod: number;
  /** The first day on which no waiting job starts a stint; Infinity if none may wait. */
  readonly laterDay: number = Infinity;
  private readonly meter = { work: 0 };
  private stintCount = 0;
  private readonly shapes = new Map<string, Shape>();
  private readonly usualHours = new Map<Shape | Job, number>();
  private readonly isRoundTheClock: boolean;

  constructor(readonly plan: WorkPlan) {
    const { calendar } = plan;
    const needs = plan.jobs.map((job) => ({ job, ...needOf(plan, job) }));
    const grid = (this.grid = new TimeGrid(plan, needs));
    this.capacities = capacitiesOf(plan);
    this.rows = new CapacityRows(plan, grid, this.capacities);
    this.dispatcher = new DayDispatcher(plan, (work) => (this.work += work));
    this.endPeriod = grid.periodFrom[calendar.clamp(plan.endHour)];
    this.isRoundTheClock = lengthHoursOf(calendar.shiftSpan) === 24;
    const lastShiftBefore = (end: number): number => {
      const day = Math.min(calendar.days.length - 1, calendar.dayAt(end - 1));
      return day >= 0 && !(calendar.days[day].shift[0] < end) ? day - 1 : day;
    };
    this.jobs = needs.map((need, index): ModelJob => {
      const { job, layout, firstStart } = need;
      const heldFrom = need.need > 0 ? heldFromHour(job) : undefined;
      const firstShiftDay = calendar.shiftDayOf(firstStart) ?? -1;
      return extended(need, {
        index,
        leastNeed: need.need,
        shape: remember(
          this.shapes,
          shapeKeyOf(plan, job, layout),
          () => new Shape(this.shapes.size, plan, job, layout, grid, this.rows, () => this.countStint()),
        ),
        firstDay: firstShiftDay >= 0 ? firstShiftDay : Math.max(0, calendar.dayAt(firstStart)),
        lastDay: lastShiftBefore(need.lastEnd),
        lastStartDay: lastShiftBefore(need.lastStart + 1),
        stopped: stoppedBy(job),
        heldFrom: heldFrom === undefined ? -1 : grid.periodFrom[calendar.clamp(heldFrom)],
        stillDown: settledDowntimeOf(plan, job)
          .filter(({ end }) => end > grid.startHour)
          .flatMap(({ start, end }) => [grid.periodFrom[calendar.clamp(start)], grid.periodFrom[end]]),
        keepsTurbine: keepsTurbine(job),
        isHireBound: plan.vessels.length > 0 && vesselsFor(plan, job).every(isCommitment),
        predecessors: [],
        successors: [],
      });
    });
    const byJob = new Map(this.jobs.map((task) => [task.job, task]));
    for (const pair of RULES.flatMap((rule) => rule.precedences?.(plan) ?? [])) {
      const [first, second] = pair.map((job) => byJob.get(job) as ModelJob);
      first.successors.push(second);
      second.predecessors.push(first);
    }
  }

  /** The work done on it so far, in units of a few microseconds. It steers the search in place of a clock. */
  get work(): number {
    return this.meter.work;
  }

  set work(work: number) {
    this.meter.work = work;
  }

  /** The same model with narrower windows, in which some work may wait. The two share their stints. */
  narrowed(laterDay: number, changesOf: (task: ModelJob) => Partial<ModelJob>): Model {
    const jobs = this.jobs.map((task) => ({ ...task, ...changesOf(task) }));
    for (const task of jobs) {
      task.predecessors = task.predecessors.map(({ index }) => jobs[index]);
      task.successors = task.successors.map(({ index }) => jobs[index]);
    }
    const { calendar } = this.plan;
    const lastDay = largest([laterDay, ...jobs.flatMap((task) => (task.heldFrom >= 0 ? task.lastDay : []))]);
    const endPeriod = Math.min(
      this.endPeriod,
      this.grid.periodFrom[calendar.clamp(calendar.startOfDay(lastDay + 2))],
    );
    return Object.assign(Object.create(Model.prototype) as Model, this, { jobs, laterDay, endPeriod });
  }

  /** The jobs that still need work. */
  get open(): ModelJob[] {
    return this.jobs.filter(({ need }) => need > 0);
  }

  /** No solution works, or stops a turbine, from this hour on. */
  get reachHour(): number {
    const { calendar } = this.plan;
    const { periods } = this.grid;
    const ends = this.jobs.map((task) => {
      const downEnd = periods[largest([0, ...this.downOf(task, [])]) - 1]?.end ?? 0;
      return Math.max(downEnd, task.need > 0 ? calendar.startOfDay(calendar.dayAt(task.lastEnd) + 2) : 0);
    });
    return calendar.clamp(largest([0, ...ends]));
  }

  get isReplan(): boolean {
    return this.jobs.some(({ job }) => job.previousWork);
  }

  /** Open jobs in groups that have the same stints to choose from. */
  kindsOf(jobs: readonly ModelJob[] = this.open): ModelJob[][] {
    const keyOf = ({ shape, need, firstStart, lastStart, lastEnd }: ModelJob): string =>
      `${shape.id} ${need} ${firstStart} ${lastStart} ${lastEnd}`;
    return [...groupBy(jobs, keyOf).values()];
  }

  /** The hours that a job works in a usual shift. Where that includes sailing, a full vessel leaves fewer than a lone team has. */
  usualHoursOf({ job, shape }: { job: Job; shape?: Shape }): number {
    return remember(this.usualHours, shape ?? job, () => {
      const { plan, dispatcher } = this;
      const hours = vesselsFor(plan, job).map((vessel) => {
        const shift = shiftOf(plan, vessel);
        const runHours = shift.includesSailing ? Math.ceil(dispatcher.quick.usualRunHours(vessel, job)) : 0;
        return lengthHoursOf(shift) - 2 * runHours;
      });
      const most = Math.max(0, ...hours);
      return most > job.setupHours ? Math.min(most, shiftHoursOf(plan, job)) : shiftHoursOf(plan, job);
    });
  }

  /** How much of a job's need some stints meet. */
  progressOf({ job, layout }: ModelJob, stints: readonly Stint[]): number {
    // Round the clock, a visit can run on from one stint into the next with no new set-up.
    if (this.isRoundTheClock && layout === 'hours' && job.setupHours > 0) {
      const worked = job.begun?.worked ?? [];
      return progressOf(job, [...worked, ...workOf(stints)]) - progressOf(job, worked);
    }
    let progress = 0;
    for (const stint of stints) progress += stint.progress;
    return progress;
  }

  /** Whether some stints, in order of time, are all that a job must do, within its window. */
  isWhole(task: ModelJob, stints: readonly Stint[]): boolean {
    if (stints.length === 0) return task.leastNeed === 0;
    const { start } = stints[0];
    if (start < task.firstStart || start > task.lastStart || stints[stints.length - 1].end > task.lastEnd)
      return false;
    for (let i = 1; i < stints.length; i++) {
      if (stints[i].day <= stints[i - 1].lastDay) return false;
      if (stints[i - 1].mustBeLast && shortVisitIn(this.plan, task.job, workOf(stints))) return false;
    }
    if (!keepsPins(task, stints)) return false;
    const progress = this.progressOf(task, stints);
    if (progress >= task.need || task.layout === 'unbroken') return progress === task.need;
    return progress >= task.leastNeed && !stints[stints.length - 1].mustBeLast;
  }

  /** The coming part of some work as stints; undefined for each that breaks a rule or lies outside the job's window. */
  stintsOf(task: ModelJob, work: readonly number[]): (Stint | undefined)[] {
    const { calendar } = this.plan;
    const hours = upcoming(this.plan, work);
    if (hours.length === 0 || task.need === 0) return [];
    const parts = task.layout === 'unbroken' ? [hours] : calendar.byShift(hours);
    return parts.map((part) => {
      const day = calendar.shiftDayOf(part[0]) ?? -1;
      if (day < 0 || part[0] < task.firstStart) return undefined;
      const [first] = calendar.days[day].shift;
      const stint =
        task.layout === 'unbroken'
          ? task.shape.from(day, part[0] - first, task.need)
          : task.shape.on(
              day,
              part.reduce((bits, hour) => bits | (1 << (hour - first)), 0),
            );
      return stint && stint.end <= task.lastEnd ? stint : undefined;
    });
  }

  /** The period from which a held job's turbines run again. */
  restartOf({ heldFrom, job }: ModelJob, stints: readonly Stint[]): number {
    if (stints.length > 0) return Math.max(heldFrom, stints[stints.length - 1].restart);
    return job.downSinceHour === undefined ? heldFrom : Math.max(heldFrom, this.endPeriod);
  }

  /** All the periods in which a job stops its turbines: a first, an end, and so on. They may overlap. */
  downOf(task: ModelJob, stints: readonly Stint[]): number[] {
    const down = [...task.stillDown];
    if (task.heldFrom >= 0) down.push(task.heldFrom, this.restartOf(task, stints));
    for (const stint of stints) down.push(...stint.down);
    return down;
  }

  scheduleOf(solution: Solution): PlacedJob[] {
    return this.jobs.map(({ job, index }) => ({
      job,
      work: [...(job.begun?.worked ?? []), ...workOf(solution[index])],
    }));
  }

  /** The stints of a schedule that break no rule by themselves. */
  solutionOf(schedule: readonly PlacedJob[]): Solution {
    const works = new Map(schedule.map(({ job, work }) => [job.id, work]));
    return this.jobs.map((task) =>
      this.stintsOf(task, works.get(task.job.id) ?? []).filter((stint) => stint !== undefined),
    );
  }

  leftOutOf(solution: Solution): ModelJob[] {
    return this.jobs.filter(({ leastNeed, index }) => leastNeed > 0 && solution[index].length === 0);
  }

  /** Whether a solution holds every job that must be done. Under best effort, any does. */
  isComplete(solution: Solution): boolean {
    return this.plan.bestEffort || this.leftOutOf(solution).length === 0;
  }

  private countStint(): void {
    this.work += 6;
    if (++this.stintCount < MAX_STINTS_KEPT) return;
    this.stintCount = 0;
    for (const shape of this.shapes.values()) shape.forget();
  }
}

/** Whether some stints have a visit on each day to which their job is pinned. */
export const keepsPins = ({ job }: ModelJob, stints: readonly Stint[]): boolean =>
  job.pinnedDays === undefined ||
  missedPinOf(job, (day) => stints.some(({ visits }) => visits.some((visit) => visit.day === day))) ===
    undefined;

/** Some stints with one more, in order of time. */
export function withStint(stints: readonly Stint[], added: Stint, removed?: Stint): Stint[] {
  const result: Stint[] = [];
  let isAdded = false;
  for (const stint of stints) {
    if (!isAdded && stint.start > added.start) isAdded = result.push(added) > 0;
    if (stint !== removed) result.push(stint);
  }
  if (!isAdded) result.push(added);
  return result;
}

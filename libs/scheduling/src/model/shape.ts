import { visitOf, visitTimesOf, type Visit, type VisitTime } from '../dispatch/visits';
import { Access } from '../jobs/access';
import { wholeShiftOf } from '../jobs/shifts';
import { downtimeOfWork, heldFromHour, progressOf, restartHourOf, workFrom } from '../jobs/work';
import type { Job, WorkPlan } from '../plan';
import { permitOf, RULES } from '../rules';
import { shortVisitIn } from '../rules/min-visit';
import { hoursOf, spansOf, type Span } from '../time/spans';
import type { CapacityRows } from './capacity-rows';
import type { Layout } from './needs';
import type { TimeGrid } from './time-grid';

/** Work that the solvers place as one: all of an unbroken job, or one shift's hours of any other. */
export interface Stint extends Span {
  shape: Shape;
  /** The days of its first and last shifts. */
  day: number;
  lastDay: number;
  /** Its hours as bits, from the start of the shift; 0 for an unbroken job. */
  hours: number;
  /** How much of its job's need it meets. */
  progress: number;
  visits: readonly VisitTime[];
  /** True if its last visit is so short that no other may follow. */
  mustBeLast: boolean;
  /** The periods in which it stops the turbine: a first, an end, and so on. None if the turbine is held anyway. */
  down: readonly number[];
  /** The period from which a held turbine would run again. */
  restart: number;
  /** Rows of capacity, each followed by the amount. */
  uses: readonly number[];
  /** The slots in which it has the turbine. */
  firstSlot: number;
  endSlot: number;
}

export const workOf = (stints: readonly Stint[]): number[] =>
  hoursOf(stints.length === 1 ? stints[0].visits : stints.flatMap(({ visits }) => visits));

export const visitsOfStints = (job: Job, stints: readonly Stint[]): Visit[] =>
  stints.flatMap(({ visits }) => visits.map((time) => visitOf(job, time)));

export const isSameTime = (a: Span & { hours: number }, b: Span & { hours: number }): boolean =>
  a.start === b.start && a.end === b.end && a.hours === b.hours;

/** The hours that a begun job has worked in the shift that is under way. */
function workedThisShift({ calendar, nowHour }: WorkPlan, { begun }: Job): number[] {
  const day = calendar.shiftDayOf(nowHour);
  return day < 0 ? [] : (begun?.worked ?? []).filter((hour) => calendar.shiftDayOf(hour) === day);
}

/** The fields in which jobs that may do the same stints can differ. */
const FREE_FIELDS: ReadonlySet<string> = new Set<keyof Job>([
  'id',
  'campaign',
  'stops',
  'earliestHour',
  'latestHour',
  'finishHour',
  'lateCostPerDay',
  'priority',
  'isPriorityUnstated',
  'after',
  'partsHour',
  'previousWork',
]);

/** Equal for jobs that may do the same stints: they differ at most in name, turbine, dates, length and urgency. */
export function shapeKeyOf(plan: WorkPlan, job: Job, layout: Layout): string {
  const inPart: Partial<Record<keyof Job, unknown>> = {
    turbine: [
      plan.turbines[job.turbine].type,
      ...RULES.flatMap((rule) => (rule.turbineKey ? [rule.turbineKey(plan, job.turbine)] : [])),
    ],
    length: [layout, layout === 'unbroken' && job.length.unit],
    downSinceHour: heldFromHour(job) !== undefined,
    pinnedHour: job.pinnedHour !== undefined && !job.begun,
    // Once begun, an interruptible job can trade stints with those that are not.
    begun: [job.begun !== undefined && !job.interruptible, workedThisShift(plan, job)],
  };
  const others = (Object.keys(job) as (keyof Job)[])
    .filter((field) => job[field] !== undefined && !FREE_FIELDS.has(field) && !(field in inPart))
    .sort();
  return JSON.stringify([inPart, others, others.map((field) => job[field])]);
}

/** The stints that alike jobs may do, each made when it is first asked for. Undefined stands for one that breaks a rule. */
export class Shape {
  private readonly permits: (work: readonly number[]) => boolean;
  private readonly access: Access;
  private readonly worked: number[];
  private readonly openHours: Int32Array;
  private byDay: (Map<number, Stint | undefined> | undefined)[] = [];

  constructor(
    readonly id: number,
    private readonly plan: WorkPlan,
    /** Any one of the jobs. */
    readonly job: Job,
    readonly layout: Layout,
    private readonly grid: TimeGrid,
    private readonly rows: CapacityRows,
    private readonly onMade: () => void,
  ) {
    this.permits = permitOf(plan, job);
    this.access = new Access(plan, job);
    this.worked = workedThisShift(plan, job);
    this.openHours = new Int32Array(plan.calendar.days.length).fill(-1);
  }

  /** The hours of a day's shift, as bits, that could each be worked. */
  openOn(day: number): number {
    if (this.openHours[day] < 0) {
      const { shift } = this.plan.calendar.days[day];
      const isOpen = (hour: number): boolean => hour >= this.plan.nowHour && this.permits([hour]);
      this.openHours[day] = shift.reduce((bits, hour, i) => (isOpen(hour) ? bits | (1 << i) : bits), 0);
    }
    return this.openHours[day];
  }

  /** All the hours of the jobs' shift on a day, as bits. */
  wholeShift(day: number): number {
    const { calendar } = this.plan;
    const hours = wholeShiftOf(calendar, this.job, day);
    return ((1 << hours.length) - 1) << (hours[0] - calendar.days[day].shift[0]);
  }

  /** An unbroken job of some length, from an hour of a day's shift, counted from 0. */
  from(day: number, offset: number, count: number): Stint | undefined {
    if (!(this.openOn(day) & (1 << offset)) || offset < 0 || offset > 30) return undefined;
    const known = (this.byDay[day] ??= new Map());
    const key = 32 * count + offset;
    const stint = known.get(key);
    if (stint || known.has(key)) return stint;
    const { calendar } = this.plan;
    const { length, setupHours, shifts } = this.job;
    const startHour = calendar.days[day].shift[offset];
    const isStart = length.unit === 'hours' || startHour === wholeShiftOf(calendar, this.job, day)[0];
    const work = isStart
      ? workFrom(calendar, { length: { ...length, count }, setupHours, shifts }, startHour)
      : undefined;
    return this.keep(known, key, work && this.make(work, 0, count));
  }

  /** Some hours of a day's shift, as bits. */
  on(day: number, hours: number): Stint | undefined {
    if (hours <= 0 || hours & ~this.openOn(day)) return undefined;
    const known = (this.byDay[day] ??= new Map());
    const stint = known.get(hours);
    if (stint || known.has(hours)) return stint;
    const { plan, job, worked, layout } = this;
    const work = plan.calendar.days[day].shift.filter((_, i) => hours & (1 << i));
    const before = plan.calendar.shiftDayOf(worked[0]) === day ? worked : [];
    const progress =
      layout === 'shifts' ? 1 : progressOf(job, [...before, ...work]) - progressOf(job, before);
    // A pause that began in the past would keep the turbine from other jobs, unseen by the capacities.
    const resumesLater = before.length > 0 && job.interruptible && work[0] > plan.nowHour;
    const isAllowed =
      (layout === 'hours' || hours === this.wholeShift(day)) &&
      !resumesLater &&
      !shortVisitIn(plan, job, [...before, ...work]);
    return this.keep(known, hours, isAllowed ? this.make(work, hours, progress, before) : undefined);
  }

  /** Frees the stints made so far. Those in use stay valid. */
  forget(): void {
    this.byDay = [];
  }

  private keep(
    known: Map<number, Stint | undefined>,
    key: number,
    stint: Stint | undefined,
  ): Stint | undefined {
    known.set(key, stint);
    this.onMade();
    return stint;
  }

  private make(
    work: readonly number[],
    hours: number,
    progress: number,
    before: readonly number[] = [],
  ): Stint | undefined {
    if (!this.permits(work)) return undefined;
    const { plan, job, grid } = this;
    const visits = visitTimesOf(plan, this.access, work);
    const [first, last] = [visits[0], visits[visits.length - 1]];
    const downtime = heldFromHour(job) === undefined ? downtimeOfWork(plan.calendar, job, work) : [];
    const lastVisit = before.length > 0 ? spansOf([...before, ...work]).slice(-1)[0] : last;
    return {
      start: first.start,
      end: last.end,
      shape: this,
      day: first.day,
      lastDay: last.day,
      hours,
      progress,
      visits,
      mustBeLast: job.interruptible && lastVisit.end - lastVisit.start < job.minVisitHours,
      down: downtime.flatMap(({ start, end }) => [grid.periodFrom[start], grid.periodFrom[end]]),
      restart: grid.periodFrom[restartHourOf(plan.calendar, job, work)],
      uses: this.rows.usedBy(job, visits),
      firstSlot: grid.slotFrom[first.start],
      endSlot: grid.slotFrom[last.end],
    };
  }
}

import { range } from '@lull/foundation';
import { highestBit, lowestBit, placeOf, runsOf } from '../bits';
import { shiftHoursOf } from '../jobs/shifts';
import { keepsPins, mayWait, withStint, type ModelJob } from '../model/model';
import type { Stint } from '../model/shape';
import type { Timetable } from '../model/timetable';
import type { Refusals } from './refusals';

/** The stints that are tried in vain before an insertion by cost gives up. */
const MAX_FAILED_TRIES = 14;
/** The hours that are cut from a stint's ends to find a trip for it. */
const MAX_TRIMS = 4;

/** After many refusals, the first room is looked for at only so many hours of each day. */
const FEW_TRIES = 4;

export type CostOf = (stint: Stint) => number;

/** Finds room in a timetable for the work that one job still lacks. It keeps the stints that the job has. */
export class Insertion {
  private readonly firstStart: number;
  private readonly lastEnd: number;

  constructor(
    private readonly timetable: Timetable,
    private readonly task: ModelJob,
    private readonly refused?: Refusals,
  ) {
    this.firstStart = Math.max(task.firstStart, timetable.readyHourOf(task));
    this.lastEnd = Math.min(task.lastEnd, timetable.dueHourOf(task));
  }

  /** The days on which it could work, rising. */
  get days(): number[] {
    const { task, timetable } = this;
    const { calendar } = timetable.model.plan;
    if (this.firstStart >= this.lastEnd) return [];
    const last = Math.min(
      task.layout === 'unbroken' ? task.lastStartDay : task.lastDay,
      calendar.dayAt(this.lastEnd),
    );
    return range(Math.max(task.firstDay, calendar.dayAt(this.firstStart) - 1), last + 1);
  }

  /**
   * Takes the first room on some rising days. It passes over scraps of a shift unless nothing else will do.
   *
   * @param mayStart Whether the job may begin with a stint.
   */
  earliest(days: readonly number[] = this.days, mayStart: (stint: Stint) => boolean = () => true): boolean {
    const halfShift = shiftHoursOf(this.timetable.model.plan, this.task.job) / 2 - this.task.job.setupHours;
    const leastProgresses =
      this.task.layout === 'hours' && this.task.heldFrom < 0 && halfShift > 1 ? [halfShift, 0] : [0];
    const triesADay = this.refused?.isImpatient ? FEW_TRIES : Infinity;
    return leastProgresses.some((least) =>
      this.attempt(() => {
        for (const day of days) {
          const left = this.left;
          if (this.hasEnough) return;
          const isFirst = this.stints.length === 0;
          if (isFirst && day > this.task.lastStartDay) return;
          const suits = (stint: Stint): boolean =>
            stint.progress >= Math.min(least, left) && (!isFirst || mayStart(stint));
          const queue = this.stintsOn(day, left).filter(suits);
          if (this.task.layout === 'hours') queue.sort((a, b) => b.progress - a.progress);
          // After a start that fails, those far from it are likelier than the next.
          else if (queue.length > triesADay)
            queue.splice(
              0,
              Infinity,
              ...range(0, triesADay).map(
                (i) => queue[Math.round((i * (queue.length - 1)) / (triesADay - 1))],
              ),
            );
          const tried = new Set(queue);
          for (let i = 0; i < Math.min(queue.length, triesADay) && !this.tryAdding(queue[i]); i++) {
            const shorter =
              tried.size < 6 * MAX_TRIMS
                ? this.trimsOf(queue[i]).filter((stint) => suits(stint) && !tried.has(stint))
                : [];
            for (const stint of shorter) tried.add(queue[queue.push(stint) - 1]);
          }
        }
      }),
    );
  }

  /** Takes the stints on some days that cost least for their progress. Of work that may wait, it takes only what gains. */
  cheapest(days: readonly number[], costOf: CostOf): boolean {
    const priced = (stint: Stint): Priced => ({ stint, cost: costOf(stint) / stint.progress, trims: 0 });
    let failures = 0;
    return this.attempt(() => {
      for (let left = this.left; left > 0; left = this.left) {
        const wasStarted = this.isStarted;
        const queue: Priced[] = [];
        for (const day of days) for (const stint of this.stintsOn(day, left)) queue.push(priced(stint));
        let isAdded = false;
        while (queue.length > 0) {
          const { stint, cost, trims } = takeCheapest(queue);
          if (this.stints.some(({ day }) => day === stint.day)) continue;
          if (stint.progress > this.left || (cost >= 0 && this.hasEnough)) break;
          if (this.tryAdding(stint)) {
            isAdded = true;
            if (this.left <= 0 || !wasStarted || mayWait(this.task)) break;
          } else if (++failures > MAX_FAILED_TRIES) return;
          else if (trims < MAX_TRIMS)
            queue.push(...this.trimsOf(stint).map((shorter) => ({ ...priced(shorter), trims: trims + 1 })));
        }
        if (!isAdded) return;
      }
    });
  }

  /** Takes the first that fits of the stints on offer for the work that is left, again and again. */
  offered(offersFor: (left: number) => Iterable<Stint>): boolean {
    const takeOne = (): boolean => {
      for (const stint of offersFor(this.left)) if (this.tryAdding(stint)) return true;
      return false;
    };
    return this.attempt(() => {
      while (!this.hasEnough && takeOne());
    });
  }

  /** False if a further stint surely does not do. */
  mayTake(stint: Stint): boolean {
    return (
      stint.progress > 0 &&
      !this.stints.some(({ day }) => day === stint.day) &&
      this.allows(stint) &&
      this.timetable.mayFit(this.task, stint)
    );
  }

  /** The stints on a day that make no more than some progress, and that may fit. */
  stintsOn(day: number, left: number): Stint[] {
    const { task, timetable, stints } = this;
    const { shape, layout } = task;
    const open = shape.openOn(day);
    timetable.model.work += 0.1;
    if (open === 0 || stints.some((stint) => stint.day === day)) return [];
    if (!this.isStarted && day > task.lastStartDay) return [];
    const found: Stint[] = [];
    const offer = (stint: Stint | undefined): void => {
      timetable.model.work += 0.25;
      if (stint && this.mayTake(stint) && !found.includes(stint)) found.push(stint);
    };
    if (layout === 'shifts') offer(shape.on(day, shape.wholeShift(day)));
    else if (layout === 'unbroken') {
      const offsetCount = task.job.length.unit === 'days' ? 1 : 32 - Math.clz32(open);
      for (let offset = 0; offset < offsetCount; offset++) offer(shape.from(day, offset, task.need));
    } else for (const hours of this.choicesOfHours(day, open, left)) offer(shape.on(day, hours));
    return found;
  }

  private get stints(): readonly Stint[] {
    return this.timetable.stints[this.task.index];
  }

  private get left(): number {
    return this.task.need - this.timetable.model.progressOf(this.task, this.stints);
  }

  private get hasEnough(): boolean {
    return this.left <= this.task.need - this.task.leastNeed;
  }

  /** Whether it has a stint that starts within its window. */
  private get isStarted(): boolean {
    return this.stints.length > 0 && this.stints[0].start <= this.task.lastStart;
  }

  private allows(stint: Stint): boolean {
    const last = this.stints.at(-1);
    return (
      (this.task.layout !== 'unbroken' || keepsPins(this.task, [stint])) &&
      stint.start >= this.firstStart &&
      stint.end <= this.lastEnd &&
      (this.isStarted || stint.start <= this.task.lastStart) &&
      !(last?.mustBeLast && stint.day > last.day) &&
      !(stint.mustBeLast && (stint.progress < this.left || (last !== undefined && last.day > stint.day)))
    );
  }

  /** All the free hours of a day, each run of them alone, and where that is too much, every stretch that is enough. */
  private choicesOfHours(day: number, open: number, left: number): number[] {
    const { task, timetable } = this;
    const { shape, job } = task;
    const [firstHour] = timetable.model.plan.calendar.days[day].shift;
    const whole = shape.on(day, open);
    const isAllFree =
      whole && whole.start >= this.firstStart && whole.end <= this.lastEnd && timetable.mayFit(task, whole);
    let free = isAllFree ? open : 0;
    for (let offset = 0; !isAllFree && open >> offset; offset++) {
      const hour = firstHour + offset;
      const stint = hour >= this.firstStart && hour < this.lastEnd ? shape.on(day, 1 << offset) : undefined;
      timetable.model.work += 0.08;
      if (stint && timetable.mayFit(task, stint)) free |= 1 << offset;
    }
    const runs = runsOf(free);
    const shortest = Math.min(Math.max(job.minVisitHours, job.setupHours + 1), left + job.setupHours);
    const useful = runs.filter(
      (run) =>
        run >> (placeOf(lowestBit(run)) + shortest - 1) > 0 ||
        firstHour + placeOf(lowestBit(run)) === timetable.model.plan.nowHour,
    );
    const choices: number[] = [];
    for (const all of useful.length > 1 ? [useful.reduce((a, b) => a | b), ...useful] : useful) {
      const isEnough = (hours: number): boolean => (shape.on(day, hours)?.progress ?? 0) >= left;
      if (!isEnough(all)) choices.push(all);
      for (let rest = all; isEnough(rest); rest &= rest - 1) {
        let hours = rest;
        while (isEnough(hours & ~highestBit(hours))) hours &= ~highestBit(hours);
        if (shape.on(day, hours)?.progress === left) choices.push(hours);
      }
    }
    return choices;
  }

  /** A stint without its first hour, and without its last. */
  private trimsOf({ day, hours }: Stint): Stint[] {
    if (this.task.layout !== 'hours') return [];
    return [lowestBit(hours), highestBit(hours)]
      .flatMap((bit) => this.task.shape.on(day, hours & ~bit) ?? [])
      .filter((stint) => stint.progress > 0 && this.allows(stint));
  }

  private tryAdding(stint: Stint): boolean {
    if (this.refused?.has(stint)) return false;
    if (this.timetable.trySet(this.task, withStint(this.stints, stint))) return true;
    if (this.task.heldFrom < 0) this.refused?.add(stint);
    return false;
  }

  /** Gives each pinned day as much work as leaves a visit for the others. It starts the job first if they come too late. */
  private addPinnedStints(pinnedDays: readonly number[]): void {
    const { job, layout, lastStartDay } = this.task;
    const leastProgress = layout === 'hours' ? Math.max(1, job.minVisitHours - job.setupHours) : 1;
    const days = pinnedDays.filter((day) => !this.stints.some((stint) => stint.day === day));
    const addOn = (day: number, laterCount: number): boolean => {
      // Where other work takes up much of the day, a shorter visit may still find a team.
      for (let most = this.left - laterCount * leastProgress; most > 0; most >>= 1) {
        const stints = this.stintsOn(day, most).sort((a, b) => b.progress - a.progress);
        if (stints.some((stint) => this.tryAdding(stint))) return true;
      }
      return false;
    };
    if (!this.isStarted && days[0] > lastStartDay) this.days.some((day) => addOn(day, days.length));
    days.every((day, i) => addOn(day, days.length - 1 - i));
  }

  /** Runs a way of adding stints, and takes them back unless they make the job whole. */
  private attempt(add: () => void): boolean {
    const { timetable, task, stints: before } = this;
    if (task.job.pinnedDays && task.layout !== 'unbroken') this.addPinnedStints(task.job.pinnedDays);
    add();
    while (this.left < 0 && task.layout === 'hours') {
      const last = this.stints[this.stints.length - 1];
      const shorter = task.shape.on(last.day, last.hours & ~highestBit(last.hours));
      if (!timetable.trySet(task, shorter ? withStint(this.stints, shorter, last) : this.stints.slice(0, -1)))
        break;
    }
    if (timetable.model.isWhole(task, this.stints) && timetable.isInOrder(task)) return true;
    if (before.length === 0) timetable.lift(task);
    else timetable.set(task, before);
    return false;
  }
}

interface Priced {
  stint: Stint;
  cost: number;
  trims: number;
}

function takeCheapest(queue: Priced[]): Priced {
  let best = 0;
  for (let i = 1; i < queue.length; i++) if (queue[i].cost < queue[best].cost) best = i;
  return queue.splice(best, 1)[0];
}

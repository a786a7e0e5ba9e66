import type { Random } from '@lull/foundation';
import { dueHourOf } from '../jobs/lateness';
import { urgencyOf } from '../model/miss-prices';
import { mayWait, type ModelJob } from '../model/model';
import type { Stint } from '../model/shape';
import { NO_STINTS } from '../model/timetable';
import { inPrecedence } from './greedy';
import { Insertion } from './insertion';
import type { SearchState } from './search-state';
import { StintCosts } from './stint-costs';

const MAX_JOBS_TAKEN = 12;
const MAX_MISSING_TRIED = 4;
/** The days at random that a job looks at, beside those that were cleared. */
const SAMPLED_DAYS = 14;
/** The open days that a stopped turbine's job looks at; each later one costs more. */
const HELD_DAYS = 4;

/** Ruin and recreate: clears some work from a few days, and puts it back, with missing jobs, wherever it now costs least. */
export class Rebuilder {
  readonly costs: StintCosts;
  /** The jobs that were late or left out when last looked at. */
  private missing: ModelJob[] = [];
  private movesSinceLooking = Infinity;

  constructor(
    private readonly state: SearchState,
    private readonly random: Random,
    /** The jobs that have no room even alone. */
    private readonly hopeless: ReadonlySet<ModelJob>,
  ) {
    this.costs = new StintCosts(state, random);
  }

  get hasMissing(): boolean {
    if (this.movesSinceLooking > 20 + this.state.model.jobs.length / 50) {
      this.missing = this.state.model.open.filter((task) => this.isMissing(task));
      this.state.model.work += 0.05 * this.state.model.jobs.length;
      this.movesSinceLooking = 0;
    }
    return this.missing.length > 0;
  }

  /** Proposes a move around one job. False if it came to nothing, and must be undone. */
  propose(around: ModelJob): boolean {
    const { state, random } = this;
    this.movesSinceLooking++;
    const wanted = this.hasMissing && random.next() < 0.6 ? this.pickMissing() : undefined;
    const days = this.pickDays(wanted ?? around, wanted !== undefined);
    if (days.length === 0) return false;
    const taken = this.clear(days, wanted ?? around);
    const missing = [
      wanted,
      ...Array.from({ length: this.missing.length > 0 ? MAX_MISSING_TRIED : 0 }, () => this.pickMissing()),
    ]
      .filter((task): task is ModelJob => task !== undefined && !taken.has(task))
      .filter((task) => task === wanted || days.some((day) => day >= task.firstDay && day <= task.lastDay));
    const withPredecessors = (task: ModelJob): ModelJob[] => [
      ...task.predecessors
        .filter(({ index }) => state.stints[index].length === 0)
        .slice(0, MAX_MISSING_TRIED)
        .flatMap(withPredecessors),
      task,
    ];
    const extra = new Set(missing.flatMap(withPredecessors));
    for (const task of extra) this.take(task, NO_STINTS);

    const way = random.below(3);
    const sizeOf = ({ job, need, layout }: ModelJob): number =>
      job.technicians * (layout === 'hours' ? 1 : need);
    const keyed = [...new Set([...taken, ...extra])].map((task) => ({
      task,
      first:
        task === wanted && way > 0
          ? -1
          : task.job.begun
            ? 0
            : state.model.plan.bestEffort
              ? urgencyOf(task.job)
              : 1,
      then:
        (task.heldFrom >= 0 && way !== 2 ? -1e6 : 0) +
        (way === 0 ? -sizeOf(task) : way === 1 && this.missing.length > 0 ? sizeOf(task) : 1) *
          (0.5 + random.next()),
    }));
    return this.putBack(
      keyed.sort((a, b) => a.first - b.first || a.then - b.then).map(({ task }) => task),
      days,
    );
  }

  /** Completes some jobs in turn, as part of the open move. False if one finds no room and may not be left out. */
  putBack(ordered: readonly ModelJob[], days: readonly number[]): boolean {
    const { state, random } = this;
    const seatShare = random.next();
    const mayLeaveOut = this.missing.length > 0 || state.model.plan.bestEffort;
    for (const task of inPrecedence(ordered)) {
      const isPlaced = this.insert(task, days, seatShare);
      if (!isPlaced && !mayLeaveOut) return false;
      if (!isPlaced) state.timetable.set(task, NO_STINTS);
      state.propose(task, state.timetable.stints[task.index]);
    }
    return true;
  }

  /** Completes a job at the least cost, looking at some days and others at random or, if `isWide`, at all and with no luck. */
  insert(task: ModelJob, focus: readonly number[], seatShare: number, isWide = false): boolean {
    const { state, random } = this;
    const insertion = new Insertion(state.timetable, task);
    const all = insertion.days;
    if (all.length === 0) return task.leastNeed === 0;
    if (task.heldFrom >= 0 && task.layout !== 'unbroken')
      return insertion.earliest(all.slice(isWide || random.next() < 0.7 ? 0 : random.below(3)));
    const days = new Set(focus.filter((day) => day >= all[0] && day <= all[all.length - 1]));
    if (task.heldFrom >= 0) {
      for (let i = 0, count = 0; i < all.length && count < HELD_DAYS; i++) {
        if (insertion.stintsOn(all[i], task.need).length > 0) count += Number(days.add(all[i]).size > 0);
      }
    } else if (isWide || all.length <= 2 * SAMPLED_DAYS) all.forEach((day) => days.add(day));
    else {
      const dueDay = state.model.plan.calendar.dayAt(dueHourOf(task.job));
      const onTimeCount = Math.min(all.length, Math.max(SAMPLED_DAYS, dueDay + 1 - all[0]));
      for (let i = 0; i < SAMPLED_DAYS; i++)
        days.add(all[random.below(i % 3 === 0 ? all.length : onTimeCount)]);
      for (const { day } of state.objective.promises[task.index])
        if (day >= all[0] && day <= all[all.length - 1]) days.add(day);
    }
    return insertion.cheapest(
      [...days],
      this.costs.of(task, { seats: seatShare, vessels: 1 - seatShare / 2, noise: isWide ? 0 : 1 }),
    );
  }

  private isMissing(task: ModelJob): boolean {
    const stints = this.state.stints[task.index];
    if (mayWait(task) && this.isLateIfItWaits(task)) return true;
    if (stints.length === 0) return task.leastNeed > 0 && !this.hopeless.has(task);
    const isOverdue =
      task.job.latestHour < task.firstStart || (task.job.finishHour ?? Infinity) <= task.firstStart;
    const lateDays = this.state.objective.unpaidLateDays(
      task,
      stints[0].start,
      stints[stints.length - 1].end,
    );
    return lateDays > 0 && !(isOverdue && stints[0].day === task.firstDay && stints.length === 1);
  }

  private isLateIfItWaits(task: ModelJob): boolean {
    const { model, objective, stints } = this.state;
    const isDue = dueHourOf(task.job) < model.plan.calendar.startOfDay(model.laterDay);
    return (
      isDue &&
      stints[task.index].length === 0 &&
      objective.leavingCostOf(task, task.need) > 0 &&
      !task.job.begun
    );
  }

  /** The more urgent of two, a job that is left out going before one that is late. */
  private pickMissing(): ModelJob | undefined {
    const { stints, objective } = this.state;
    const [a, b] = [this.random.pick(this.missing), this.random.pick(this.missing)];
    const priceOf = ({ index }: ModelJob): number =>
      objective.missPrices[index][stints[index].length > 0 ? 'lateDay' : 'leftOut'];
    const task = priceOf(b) > priceOf(a) ? b : a;
    return this.isMissing(task) ? task : undefined;
  }

  private pickDays(task: ModelJob, isWanted: boolean): number[] {
    const { state, random } = this;
    const stints = state.stints[task.index];
    const lastDay = isWanted && stints.length > 0 ? stints[stints.length - 1].lastDay : task.lastStartDay;
    const openDay = (): number => {
      for (let i = 0; i < 8 && lastDay >= task.firstDay; i++) {
        const day = task.firstDay + random.below(lastDay + 1 - task.firstDay);
        if (task.shape.openOn(day)) return day;
      }
      return -1;
    };
    const first = isWanted || stints.length === 0 ? openDay() : random.pick(stints).day;
    if (first < 0) return [];
    const days = [first];
    const { bookings } = state.timetable;
    for (let count = isWanted && task.need > 8 ? 1 + random.below(3) : random.below(3); count > 0; count--) {
      let day = random.next() < 0.6 ? days[days.length - 1] : openDay();
      if (day === days[days.length - 1]) {
        const step = isWanted || random.below(2) ? 1 : -1;
        for (let i = 0; i < 5 && bookings[(day += step)]?.length === 0 && !task.shape.openOn(day); i++);
      }
      if (bookings[day] && !days.includes(day)) days.push(day);
    }
    return days;
  }

  /** Takes all, or some, of the stints off some days. */
  private clear(days: readonly number[], around: ModelJob): Set<ModelJob> {
    const { state, random } = this;
    const { jobs } = state.model;
    const share = random.next() < 0.4 ? 1 : 0.2 + 0.6 * random.next();
    const bookings = days.flatMap((day, i) =>
      random
        .shuffled(state.timetable.bookings[day])
        .filter(
          ({ owner }) =>
            owner === around ||
            owner.job.turbine === around.job.turbine ||
            random.next() < (i === 0 ? share : share / 2),
        ),
    );
    const taken = new Set<ModelJob>();
    for (const { owner, stint } of bookings.slice(0, MAX_JOBS_TAKEN + random.below(MAX_JOBS_TAKEN))) {
      const task = jobs[owner.index];
      const rest = state.timetable.stints[task.index].filter((other) => other !== stint);
      this.take(
        task,
        task.heldFrom >= 0 || rest.length === 0 || (rest.length < 3 && random.next() < 0.5)
          ? NO_STINTS
          : rest,
      );
      taken.add(task);
    }
    return taken;
  }

  /** A stopped turbine stays in the loss as it was, since leaving its repair out would stop it to the plan's end. */
  take(task: ModelJob, rest: readonly Stint[]): void {
    const { state } = this;
    state.touch(task);
    if (rest.length === 0) state.timetable.lift(task);
    else state.timetable.set(task, rest);
    if (task.heldFrom < 0) state.propose(task, rest);
  }
}

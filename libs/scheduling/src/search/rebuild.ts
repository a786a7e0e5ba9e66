import type { Random } from '@lull/foundation';
import { dueHourOf, lateCostOf } from '../jobs/lateness';
import type { ModelJob } from '../model/model';
import { isFrozenDay, seatRateOf } from '../model/move-prices';
import type { Shape, Stint } from '../model/shape';
import { NO_STINTS } from '../model/timetable';
import { inPrecedence } from './greedy';
import { Insertion, type CostOf } from './insertion';
import type { SearchState } from './search-state';

const MAX_JOBS_TAKEN = 12;
const MAX_MISSING_TRIED = 4;
/** The days at random that a job looks at, beside those that were cleared. */
const SAMPLED_DAYS = 14;
/** The open days that a stopped turbine's job looks at; each later one costs more. */
const HELD_DAYS = 4;
/** A day late, or a frozen stint, outweighs this many hours at rated power: more than any saving. */
const FORBIDDING_HOURS = 1e5;

/** Ruin and recreate: clears some work from a few days, and puts it back, with missing jobs, wherever it now costs least. */
export class Rebuilder {
  private readonly seatRates = new Map<Shape, number>();
  /** The jobs that were late or left out when last looked at. */
  private missing: ModelJob[] = [];
  private movesSinceLooking = Infinity;

  constructor(
    private readonly state: SearchState,
    private readonly random: Random,
    /** The jobs that have no room even alone. */
    private readonly hopeless: ReadonlySet<ModelJob>,
  ) {}

  get hasMissing(): boolean {
    if (this.movesSinceLooking > 20 + this.state.model.jobs.length / 50) {
      this.missing = this.state.model.open.filter((own) => this.isMissing(own));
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
      .filter((own): own is ModelJob => own !== undefined && !taken.has(own))
      .filter((own) => own === wanted || days.some((day) => day >= own.firstDay && day <= own.lastDay));
    const withPredecessors = (own: ModelJob): ModelJob[] => [
      ...own.predecessors
        .filter(({ index }) => state.stints[index].length === 0)
        .slice(0, MAX_MISSING_TRIED)
        .flatMap(withPredecessors),
      own,
    ];
    const extra = new Set(missing.flatMap(withPredecessors));
    for (const own of extra) this.take(own, NO_STINTS);

    const way = random.below(3);
    const sizeOf = ({ job, need, layout }: ModelJob): number =>
      job.technicians * (layout === 'hours' ? 1 : need);
    const keyed = [...new Set([...taken, ...extra])].map((own) => ({
      own,
      first:
        own === wanted && way > 0
          ? -1
          : own.job.begun
            ? 0
            : state.model.plan.bestEffort
              ? own.job.priority
              : 1,
      then:
        (own.heldFrom >= 0 && way !== 2 ? -1e6 : 0) +
        (way === 0 ? -sizeOf(own) : way === 1 && this.missing.length > 0 ? sizeOf(own) : 1) *
          (0.5 + random.next()),
    }));
    const ordered = keyed.sort((a, b) => a.first - b.first || a.then - b.then).map(({ own }) => own);
    const seatShare = random.next();
    const mayLeaveOut = this.missing.length > 0;
    for (const own of inPrecedence(ordered)) {
      const isPlaced = this.insert(own, days, seatShare);
      if (!isPlaced && !mayLeaveOut) return false;
      if (!isPlaced) state.timetable.set(own, NO_STINTS);
      state.propose(own, state.timetable.stints[own.index]);
    }
    return true;
  }

  /** Completes a job at the least cost, looking at some days and others at random or, if `isWide`, at all and with no luck. */
  insert(own: ModelJob, focus: readonly number[], seatShare: number, isWide = false): boolean {
    const { state, random } = this;
    const insertion = new Insertion(state.timetable, own);
    const all = insertion.days;
    if (all.length === 0) return false;
    if (own.heldFrom >= 0 && own.layout !== 'unbroken')
      return insertion.earliest(all.slice(isWide || random.next() < 0.7 ? 0 : random.below(3)));
    const days = new Set(focus.filter((day) => day >= all[0] && day <= all[all.length - 1]));
    if (own.heldFrom >= 0) {
      for (let i = 0, count = 0; i < all.length && count < HELD_DAYS; i++) {
        if (insertion.stintsOn(all[i], own.need).length > 0) count += Number(days.add(all[i]).size > 0);
      }
    } else if (isWide || all.length <= 2 * SAMPLED_DAYS) all.forEach((day) => days.add(day));
    else {
      const dueDay = state.model.plan.calendar.dayAt(dueHourOf(own.job));
      const onTimeCount = Math.min(all.length, Math.max(SAMPLED_DAYS, dueDay + 1 - all[0]));
      for (let i = 0; i < SAMPLED_DAYS; i++)
        days.add(all[random.below(i % 3 === 0 ? all.length : onTimeCount)]);
      for (const { day } of state.objective.promises[own.index])
        if (day >= all[0] && day <= all[all.length - 1]) days.add(day);
    }
    return insertion.cheapest([...days], this.costOf(own, seatShare, isWide ? 0 : 1));
  }

  private isMissing(own: ModelJob): boolean {
    const stints = this.state.stints[own.index];
    if (stints.length === 0) return !this.hopeless.has(own);
    const isOverdue =
      own.job.latestHour < own.firstStart || (own.job.finishHour ?? Infinity) <= own.firstStart;
    const lateDays = this.state.objective.unpaidLateDays(own, stints[0].start, stints[stints.length - 1].end);
    return lateDays > 0 && !(isOverdue && stints[0].day === own.firstDay && stints.length === 1);
  }

  /** The more urgent of two, a job that is left out going before one that is late. */
  private pickMissing(): ModelJob | undefined {
    const [a, b] = [this.random.pick(this.missing), this.random.pick(this.missing)];
    const rankOf = (own: ModelJob): number =>
      own.job.priority + (this.state.stints[own.index].length > 0 ? 1000 : 0);
    const own = rankOf(b) < rankOf(a) ? b : a;
    return this.isMissing(own) ? own : undefined;
  }

  private pickDays(own: ModelJob, isWanted: boolean): number[] {
    const { state, random } = this;
    const stints = state.stints[own.index];
    const lastDay = isWanted && stints.length > 0 ? stints[stints.length - 1].lastDay : own.lastStartDay;
    const openDay = (): number => {
      for (let i = 0; i < 8 && lastDay >= own.firstDay; i++) {
        const day = own.firstDay + random.below(lastDay + 1 - own.firstDay);
        if (own.shape.openOn(day)) return day;
      }
      return -1;
    };
    const first = isWanted || stints.length === 0 ? openDay() : random.pick(stints).day;
    if (first < 0) return [];
    const days = [first];
    const { bookings } = state.timetable;
    for (let count = isWanted && own.need > 8 ? 1 + random.below(3) : random.below(3); count > 0; count--) {
      let day = random.next() < 0.6 ? days[days.length - 1] : openDay();
      if (day === days[days.length - 1]) {
        const step = isWanted || random.below(2) ? 1 : -1;
        for (let i = 0; i < 5 && bookings[(day += step)]?.length === 0 && !own.shape.openOn(day); i++);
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
      const own = jobs[owner.index];
      const rest = state.timetable.stints[own.index].filter((other) => other !== stint);
      this.take(
        own,
        own.heldFrom >= 0 || rest.length === 0 || (rest.length < 3 && random.next() < 0.5) ? NO_STINTS : rest,
      );
      taken.add(own);
    }
    return taken;
  }

  /** A stopped turbine stays in the loss as it was, since leaving its repair out would stop it to the plan's end. */
  private take(own: ModelJob, rest: readonly Stint[]): void {
    const { state } = this;
    state.touch(own);
    if (rest.length === 0) state.timetable.lift(own);
    else state.timetable.set(own, rest);
    if (own.heldFrom < 0) state.propose(own, rest);
  }

  /** About what a stint would add to the score. A share of the cost of its seats stands for the room that it takes. */
  private costOf(own: ModelJob, seatShare: number, noise: number): CostOf {
    const { state, random } = this;
    const { model, objective, loss, timetable } = state;
    const { plan } = model;
    const heldCost = own.heldFrom >= 0 ? this.heldCostOf(own) : undefined;
    const ratedHour = objective.ratedHourOf(own);
    const seatCost = seatShare * this.seatRateOf(own) * own.job.technicians;
    const promises = objective.promises[own.index];
    const isStarted = timetable.stints[own.index].length > 0;
    return (stint) => {
      model.work += 0.3 + 0.01 * (stint.end - stint.start);
      const lost = heldCost ? heldCost(stint.restart) : (loss?.costOver(stint.down, own.stopped) ?? 0);
      const lateDays = objective.unpaidLateDays(own, isStarted ? 0 : stint.start, stint.end);
      const bonus = objective.keepingBonusOf(own, stint);
      const isPromised = promises.some(
        ({ start, end, isFrozen }) => isFrozen && start === stint.start && end === stint.end,
      );
      const isIntruding =
        !isPromised && promises.length > 0 && own.heldFrom < 0 && isFrozenDay(plan, stint.day);
      const vessels = objective.paysVessels
        ? (1 - seatShare / 2) * (timetable.sailings?.estimateFor(own, stint) ?? 0)
        : 0;
      return (
        lost +
        (0.1 * Math.abs(lost) + (loss ? 1e-3 : 1) * ratedHour) *
          (heldCost ? 0.2 : 1) *
          noise *
          random.next() +
        objective.surchargeOf(own, stint) +
        state.quotaCostOf(own, stint.start < plan.outlook.firm.end ? stint.progress : 0) +
        lateCostOf(plan, own.job, stint.end) +
        vessels +
        seatCost * (stint.lastDay + 1 - stint.day) -
        bonus +
        FORBIDDING_HOURS * ratedHour * (lateDays + (Number(isIntruding) - Number(isPromised)) / 10)
      );
    };
  }

  /** By the period of its restart, what a held job loses from its first possible start on. */
  private heldCostOf(own: ModelJob): (restart: number) => number {
    const { model, loss, stints } = this.state;
    const first = Math.max(own.heldFrom, model.grid.periodFrom[model.plan.calendar.clamp(own.firstStart)]);
    const counted = model.restartOf(own, stints[own.index]);
    const totals = [0];
    return (restart) => {
      for (let period = first + totals.length - 1; period < restart; period++) {
        let total = totals[totals.length - 1];
        for (const turbine of own.stopped)
          total += loss?.marginIn(period, turbine, Number(period < counted)) ?? 0;
        totals.push(total);
        model.work += 0.02;
      }
      return totals[Math.max(0, restart - first)];
    };
  }

  /** What a seat costs for a day on the cheapest vessel; where vessels are not paid for, a little for the crew's time. */
  private seatRateOf(own: ModelJob): number {
    const { objective, model } = this.state;
    let rate = this.seatRates.get(own.shape);
    if (rate === undefined) {
      rate = Math.max(seatRateOf(model.plan, own.job), 0.05 * objective.ratedHourOf(own));
      this.seatRates.set(own.shape, rate);
    }
    return rate;
  }
}

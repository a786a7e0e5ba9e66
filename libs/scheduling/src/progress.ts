import { groupBy, range, sumOf } from '@lull/foundation';
import { TOLERANCE_HOURS, type Demand, type Passage } from './dispatch/demands';
import { Dispatcher } from './dispatch/dispatcher';
import type { Trip } from './dispatch/trips';
import { visitOf, type Visit } from './dispatch/visits';
import { limitsOf } from './jobs/access';
import { progressOf } from './jobs/work';
import { suits, vesselsFor, type Job, type PlacedJob, type Vessel, type WorkPlan } from './plan';
import { canLeavePort, closureFor, closureOn } from './rules/closure';
import { lacksWind } from './rules/known-loss';
import { isAvailable } from './rules/vessel-available';
import { spansOf, type Span } from './time/spans';
import { isWithin, listLimits, type Limit } from './weather/limits';

/** What the planner says of a job; it outranks what the weather suggests. */
export interface ReportedProgress {
  /** 0 for a finished job. */
  hoursLeft: number;
}

/**
 * Works out what came of planned work, for a replan and a backtest alike. A team pauses in an hour that breaks
 * its job's limits or is closed. Nothing is done from the first hour that breaks its vessel's limits, the way
 * out included, nor if the port was closed.
 */
export class Reckoning {
  /** @param isUnknownClosed A replan takes an hour of unknown weather as worked; a backtest does not. */
  constructor(
    private readonly plan: WorkPlan,
    private readonly isUnknownClosed: boolean,
  ) {}

  /**
   * The hours within a span that each job really worked.
   *
   * @param trips Those that were planned. Where they are not known, the vessels that could do most are taken.
   */
  worked(schedule: readonly PlacedJob[], { start, end }: Span, trips?: readonly Trip[]): Map<Job, number[]> {
    const { calendar, outlook, vessels } = this.plan;
    const visits = schedule.flatMap(({ job, work }) =>
      calendar
        .byShift(work.filter((hour) => hour >= start && hour < end))
        .flatMap(spansOf)
        .map((span) =>
          visitOf(job, {
            ...span,
            day: calendar.shiftDayOf(span.start),
            scenarios: outlook.everyScenario,
            spareMembers: 0,
          }),
        ),
    );
    const worked = new Map(schedule.map(({ job }): [Job, number[]] => [job, []]));
    for (const [day, own] of groupBy(visits, (visit) => visit.day)) {
      const needsVessel = ({ job }: Visit): boolean => day >= 0 && vesselsFor(this.plan, job).length > 0;
      const carried = own.filter(needsVessel);
      const isTroubled = vessels.some((vessel) => carried.some((visit) => this.isTroubled(vessel, visit)));
      const sailed = isTroubled
        ? (trips?.filter((trip) => trip.day === day) ?? this.likeliestTrips(carried))
        : undefined;
      for (const visit of own) {
        const trip = sailed?.find(({ teams }) =>
          teams.some((team) =>
            team.visits.some(
              (other) => other.job === visit.job && other.start < visit.end && visit.start < other.end,
            ),
          ),
        );
        if (sailed && !trip && needsVessel(visit)) continue;
        const hours = range(
          visit.start,
          trip ? Math.min(visit.end, this.turnBackHour(trip, visit.end)) : visit.end,
        );
        worked
          .get(visit.job)
          ?.push(...hours.filter((hour) => this.isWorkable(visit.job, hour, trip?.vessel)));
      }
    }
    for (const hours of worked.values()) hours.sort((a, b) => a - b);
    return worked;
  }

  private isWorkable(job: Job, hour: number, vessel: Vessel | undefined): boolean {
    const { plan } = this;
    return (
      !this.breaks(limitsOf(plan, job), hour, plan.turbines[job.turbine].hubSpeedRatio) &&
      !(this.isUnknownClosed && job.downtime !== 'none' && lacksWind(plan, hour)) &&
      !closureOn(plan, hour, job.turbine) &&
      !(vessel && closureFor(plan, vessel, hour, job.turbine))
    );
  }

  /** Whether most of the weather's members are outside some limits. */
  private breaks(limits: readonly Limit[], hour: number, hubSpeedRatio = 1): boolean {
    const { outlook } = this.plan;
    const closed = outlook.sources.members.filter((_, member) =>
      limits.some((limit) => {
        const value = outlook.valueIn(member, limit.quantity, hour, hubSpeedRatio);
        return Number.isNaN(value) ? this.isUnknownClosed : !isWithin(limit, value);
      }),
    );
    return closed.length > outlook.memberCount / 2;
  }

  /** The first hour, up to some hour, from which a trip gets nothing done. */
  private turnBackHour(passage: Passage, untilHour: number): number {
    const first = Math.max(0, Math.floor(passage.departureHour + TOLERANCE_HOURS));
    if (!canLeavePort(this.plan, passage)) return first;
    const limits = listLimits(passage.vessel.limits);
    return range(first, untilHour).find((hour) => this.breaks(limits, hour)) ?? untilHour;
  }

  /** Whether anything could have kept a vessel from a visit. On most days nothing did, and no trips are needed. */
  private isTroubled(vessel: Vessel, { start, end, job }: Visit): boolean {
    const { closures } = this.plan;
    const from = start - Math.min(24, Math.ceil(vessel.maxSailingHours) + 12);
    const limits = listLimits(vessel.limits);
    return (
      suits(vessel, job) &&
      (closures.some((closure) => closure.start < end && closure.end > from) ||
        range(Math.max(0, from), end).some((hour) => this.breaks(limits, hour)))
    );
  }

  /** Trips that get all the visits done if any do, or else carry as many teams out as could have gone. */
  private likeliestTrips(visits: readonly Visit[]): Trip[] {
    const { vessels, calendar } = this.plan;
    const carries: Demand = {
      needsSeats: true,
      needsMoves: true,
      carries: (vessel, { job, start, end }) => suits(vessel, job) && isAvailable(vessel, start, end),
    };
    const lasting = (untilOf: (hours: number[]) => number): Demand => ({
      isExactOn: () => true,
      allows: (passage, teams) => {
        const until = untilOf(
          teams.flatMap((team) => team.visits.flatMap(({ start, end }) => [start + 1, end])),
        );
        return this.turnBackHour(passage, until) >= until;
      },
    });
    const { shift } = calendar.days[visits[0].day];
    const prices = vessels.map(
      ({ limits }) => 1 + sumOf(shift, (hour) => Number(this.breaks(listLimits(limits), hour))),
    );
    const tripsUnder = (dispatcher: Dispatcher, some: readonly Visit[]): Trip[] | undefined => {
      const found = dispatcher.dispatch(some, prices);
      return typeof found === 'string' ? undefined : dispatcher.tripsOf(found);
    };
    const whole = tripsUnder(
      new Dispatcher(this.plan, [carries, lasting((hours) => Math.max(...hours))]),
      visits,
    );
    if (whole) return whole;
    const outward = new Dispatcher(this.plan, [carries, lasting((hours) => Math.min(...hours))], 500);
    const urgentFirst = visits.toSorted(
      (a, b) =>
        Number(b.job.downSinceHour !== undefined) - Number(a.job.downSinceHour !== undefined) ||
        a.job.priority - b.job.priority,
    );
    const aboard = urgentFirst.reduce<Visit[]>(
      (some, next) => (tripsUnder(outward, [...some, next]) ? [...some, next] : some),
      [],
    );
    return tripsUnder(outward, aboard) ?? [];
  }
}

/**
 * A job as it stands now, given its planned hours and those of them that were worked. Undefined for a finished job
 * of which no hours are known.
 */
export function withProgress(
  job: Job,
  planned: readonly number[] | undefined,
  worked: readonly number[],
  reported?: ReportedProgress,
): Job | undefined {
  const total = progressOf(job, planned ?? []);
  const hoursLeft = reported?.hoursLeft ?? total - progressOf(job, worked);
  const replanned = { ...job, previousWork: planned, begun: undefined };
  if (worked.length > 0) return { ...replanned, begun: { worked, hoursLeft } };
  // Other work may have been planned for just the hours left, so its total does not show that the job is whole.
  const isWhole = job.length.unit === 'days' && !job.interruptible && hoursLeft > 0 && hoursLeft === total;
  if (reported === undefined || isWhole) return replanned;
  return hoursLeft === 0 ? undefined : { ...replanned, length: { unit: 'hours', count: hoursLeft } };
}

/**
 * The jobs as they stand at `plan.nowHour`, from the previous schedule and the planner's reports. A job that is now
 * pinned to a start still to come has not begun after all.
 *
 * @param settledHour Hours before it were judged by an earlier replan.
 */
export function jobsAsTheyStand(
  plan: WorkPlan,
  previousWorkOf: (job: Job) => readonly number[] | undefined,
  reportOf: (job: Job) => ReportedProgress | undefined,
  settledHour: number,
): Job[] {
  const { nowHour } = plan;
  const previous = new Map(plan.jobs.map((job) => [job, previousWorkOf(job)]));
  const due = plan.jobs.map((job): PlacedJob => {
    const isPinnedAhead = reportOf(job) === undefined && (job.pinnedHour ?? -Infinity) >= nowHour;
    return { job, work: isPinnedAhead ? [] : (previous.get(job) ?? []).filter((hour) => hour < nowHour) };
  });
  // A shift that was under way at the last replan is judged whole, since its trip began before then.
  const { calendar } = plan;
  const from = calendar.days[calendar.shiftDayOf(settledHour)]?.shift[0] ?? settledHour;
  const reckoned = new Reckoning(plan, false).worked(settledHour < nowHour ? due : [], {
    start: from,
    end: nowHour,
  });
  return due.flatMap(({ job, work }) => {
    const [planned, reported] = [previous.get(job), reportOf(job)];
    const workable = work.filter((hour) => hour < settledHour || reckoned.get(job)?.includes(hour));
    const isOverruled =
      reported && workable.length === 0 && reported.hoursLeft < progressOf(job, planned ?? []);
    return withProgress(job, planned, isOverruled ? work : workable, reported) ?? [];
  });
}

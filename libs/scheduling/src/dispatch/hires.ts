import { sumOf } from '@lull/foundation';
import { todayOf, vesselsFor, type Hire, type Vessel, type WorkPlan } from '../plan';
import { mergeSpans, type Span } from '../time/spans';

/** Whether a vessel is paid for each day of a hire, used or not. */
export const isHired = ({ payment }: Vessel): boolean => payment === 'hire' || payment === 'spot';

/** Whether a vessel's hires are orders, which a schedule lists and a replan must keep. */
export const isOrdered = (vessel: Vessel): boolean =>
  vessel.payment === 'spot' || (isHired(vessel) && vessel.noticeDays + vessel.minHireDays > 0);

/** Some days, as runs of consecutive ones. */
export const runsOfDays = (days: readonly number[]): Span[] =>
  mergeSpans(days.map((day) => ({ start: day, end: day + 1 })));

/** Days that one hire must cover: a run of days of use, or a hire that stands. */
interface Block extends Span {
  standing?: Hire;
}

/** How one hired vessel's days of use become hires, and what those cost from today on. */
export class HireTerms {
  /** The first day on which a hire that is ordered now can begin. */
  readonly firstNewDay: number;
  /** The hires that were ordered earlier, or that the vessel's past trips show, in order. */
  readonly standing: readonly Hire[] = [];
  /** Those of them that can still be lengthened. */
  private readonly live: readonly Hire[] = [];
  private readonly sailedDays: readonly number[];
  private readonly today: number;

  constructor(
    plan: WorkPlan,
    private readonly vessel: Vessel,
  ) {
    const ordered = (plan.hires ?? []).filter((hire) => hire.vessel === vessel.name);
    this.sailedDays = (plan.past?.trips ?? [])
      .filter((trip) => trip.vessel === vessel.name)
      .map(({ day }) => day);
    // The past is settled as if it were still to come, and needed no notice.
    [this.today, this.firstNewDay] = [-Infinity, -Infinity];
    this.standing = this.live = ordered.toSorted((a, b) => a.fromDay - b.fromDay);
    this.standing = this.hiresFor(runsOfDays(this.sailedDays));

    this.today = todayOf(plan);
    this.firstNewDay = vessel.noticeDays > 0 ? firstOrderDayOf(plan) + vessel.noticeDays : -Infinity;
    const isStillNeeded = plan.jobs.some(
      (job) =>
        job.begun?.hoursLeft && !job.begun.hasPaused && vesselsFor(plan, job).every((one) => one === vessel),
    );
    const last = this.standing.findLast(({ fromDay }) => fromDay <= this.today);
    const isKept = vessel.payment === 'hire' || isStillNeeded;
    this.live = this.standing.filter((hire) => hire.untilDay >= this.today || (isKept && hire === last));
  }

  /** Whether a hire stands that can still be used, or lengthened. */
  get isOnHire(): boolean {
    return this.live.length > 0;
  }

  /** The first day on which the vessel can be used, on a hire that stands or on a new one. */
  get firstDay(): number {
    return Math.min(this.firstNewDay, this.live[0]?.fromDay ?? Infinity);
  }

  /** The cheapest hires that cover some rising runs of days, with those that stand. */
  hiresFor(runs: readonly Span[]): Hire[] {
    const blocks = this.blocksOf(runs);
    if (this.vessel.payment === 'hire') return blocks.length > 0 ? [this.hireOver(blocks[0], blocks)] : [];
    // For each count of blocks, the cheapest way to cover so many. Of equal ways it has the fewest hires.
    const ways = [{ cost: 0, hires: [] as Hire[] }];
    blocks.forEach((lastBlock, last) => {
      let best = { cost: Infinity, hires: [] as Hire[] };
      for (let first = last; first >= 0; first--) {
        const { start, standing } = blocks[first];
        const mayBegin = standing
          ? first === last || this.live.includes(standing)
          : start >= this.firstNewDay || start < this.firstDay;
        const hire = this.hireOver(blocks[first], [lastBlock]);
        const cost = ways[first].cost + this.costOf(hire);
        if (mayBegin && cost <= best.cost) best = { cost, hires: [...ways[first].hires, hire] };
        if (standing) break;
      }
      ways.push(best);
    });
    return ways[blocks.length].hires;
  }

  paidDayCountOf({ fromDay, untilDay }: Hire): number {
    return Math.max(0, untilDay - Math.max(fromDay, this.today));
  }

  /** Nothing, once a hire has begun. */
  mobilisationCostOf({ fromDay, untilDay }: Hire): number {
    const hasBegun = fromDay < this.today || this.sailedDays.some((day) => day >= fromDay && day < untilDay);
    return hasBegun ? 0 : this.vessel.mobilisationCost;
  }

  costOf(hire: Hire): number {
    return this.mobilisationCostOf(hire) + this.vessel.dayRate * this.paidDayCountOf(hire);
  }

  /** How many of some days are neither past nor paid for by a hire that stands. */
  unpaidDayCountIn(fromDay: number, untilDay: number): number {
    const from = Math.max(fromDay, this.today);
    const paidDayCount = sumOf(this.live, (hire) =>
      Math.max(0, Math.min(hire.untilDay, untilDay) - Math.max(hire.fromDay, from)),
    );
    return Math.max(0, untilDay - from - paidDayCount);
  }

  /**
   * The ways to have the vessel on a day if nothing else needs it: lengthening a hire that stands, or a new hire. Each
   * has what it costs up to that morning, and the day until which that has paid for the vessel.
   */
  waysToEngageOn(day: number): { cost: number; paidUntilDay: number }[] {
    const { payment, dayRate, mobilisationCost, minHireDays } = this.vessel;
    const before = this.live.findLast(({ fromDay }) => fromDay <= day);
    const mayBegin = day >= this.firstNewDay && (payment === 'spot' || !before);
    return [
      ...(before ? [{ cost: dayRate * this.unpaidDayCountIn(before.untilDay, day), paidUntilDay: day }] : []),
      ...(mayBegin
        ? [{ cost: mobilisationCost + dayRate * minHireDays, paidUntilDay: day + minHireDays }]
        : []),
    ];
  }

  private blocksOf(runs: readonly Span[]): Block[] {
    let left = runs;
    for (const { fromDay, untilDay } of this.standing) {
      left = left
        .flatMap(({ start, end }) => [
          { start, end: Math.min(end, fromDay) },
          { start: Math.max(start, untilDay), end },
        ])
        .filter(({ start, end }) => start < end);
    }
    const standing = this.standing.map((hire) => ({
      start: hire.fromDay,
      end: hire.untilDay,
      standing: hire,
    }));
    return [...standing, ...left].sort((a, b) => a.start - b.start);
  }

  /** One hire from a block to the last of some others. A hire that stands keeps the terms on which it was ordered. */
  private hireOver({ start, end, standing }: Block, others: readonly Block[]): Hire {
    const { name, noticeDays, minHireDays } = this.vessel;
    const untilDay = Math.max(end, others[others.length - 1].end);
    return standing
      ? { ...standing, untilDay }
      : {
          vessel: name,
          orderDay: start - noticeDays,
          fromDay: start,
          untilDay: Math.max(untilDay, start + minHireDays),
        };
  }
}

/** Today or, for a plan with no present, the day on which its weather begins. */
function firstOrderDayOf({
  calendar,
  nowHour,
  exactNowHour,
  firstWeatherHour = -Infinity,
}: WorkPlan): number {
  return calendar.dayAt(Math.floor(exactNowHour ?? (nowHour > 0 ? nowHour : firstWeatherHour)));
}

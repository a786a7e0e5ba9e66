import { smallest, sumOf } from '@lull/foundation';
import { todayOf, type Vessel, type WorkPlan } from '../plan';

/** The days on which a vessel works. */
export interface Use {
  tripCount: number;
  firstDay: number;
  lastDay: number;
}

export interface Bill {
  vessel: Vessel;
  tripCount: number;
  paidDayCount: number;
  mobilisationCost: number;
  total: number;
}

/** Whether what a vessel costs on one day depends on its other days. */
export const isCommitment = ({ payment, mobilisationCost }: Vessel): boolean =>
  payment === 'hire' || mobilisationCost > 0;

/** What a plan's vessels cost from today on. */
export class Payments {
  /** By vessel: whether it has sailed, so that it is mobilised and any hire runs on. */
  readonly isOnSite: readonly boolean[];
  readonly today: number;
  /** By vessel, what one more day of use costs when nothing is known of the others. */
  readonly prices: readonly number[];
  private readonly charterDayCounts: number[];

  constructor(private readonly plan: WorkPlan) {
    const { vessels, past } = plan;
    const sailed = new Set(past?.trips.map(({ vessel }) => vessel));
    this.isOnSite = vessels.map(({ name }) => sailed.has(name));
    this.today = todayOf(plan);
    this.charterDayCounts = vessels.map((vessel) =>
      vessel.payment === 'charter' ? this.availableDayCount(vessel) : 0,
    );
    this.prices = vessels.map(
      ({ payment, dayRate, mobilisationCost }, i) =>
        (payment === 'charter' ? 0 : dayRate) + (this.isOnSite[i] ? 0 : mobilisationCost),
    );
  }

  billOf(index: number, { tripCount, firstDay, lastDay }: Use): Bill {
    const vessel = this.plan.vessels[index];
    const hiredDayCount =
      tripCount === 0 ? 0 : lastDay + 1 - (this.isOnSite[index] ? Math.min(this.today, firstDay) : firstDay);
    const paidDayCount =
      vessel.payment === 'per-trip'
        ? tripCount
        : vessel.payment === 'hire'
          ? hiredDayCount
          : this.charterDayCounts[index];
    const mobilisationCost = tripCount > 0 && !this.isOnSite[index] ? vessel.mobilisationCost : 0;
    return {
      vessel,
      tripCount,
      paidDayCount,
      mobilisationCost,
      total: paidDayCount * vessel.dayRate + mobilisationCost,
    };
  }

  /** The bills, given for rising days the vessels that sail, as bits. */
  billsOf(sailings: readonly { day: number; vessels: number }[]): Bill[] {
    return this.plan.vessels.map((_, i) => {
      const days = sailings.filter(({ vessels }) => vessels & (1 << i)).map(({ day }) => day);
      return this.billOf(i, { tripCount: days.length, firstDay: days[0], lastDay: days[days.length - 1] });
    });
  }

  /** With no dates of its own, a vessel is available from the first job's window to the plan's end. */
  private availableDayCount({ available }: Vessel): number {
    const { calendar, jobs, endHour } = this.plan;
    const spans = available ?? [
      { start: smallest(jobs.map(({ earliestHour }) => earliestHour)), end: endHour },
    ];
    let next = this.plan.exactNowHour === undefined ? -Infinity : this.today;
    return sumOf(spans, ({ start, end }) => {
      const first = Math.max(next, calendar.dayAt(start));
      next = Math.max(first, calendar.dayAt(end - 1) + 1);
      return Number.isFinite(first) ? next - first : 0;
    });
  }
}

export const totalOf = (bills: readonly Bill[]): number => sumOf(bills, ({ total }) => total);

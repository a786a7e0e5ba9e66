import { remember } from '@lull/foundation';
import { isOrdered } from '../dispatch/hires';
import { shiftAt } from '../jobs/shifts';
import { vesselsFor, type Job, type Vessel, type WorkPlan } from '../plan';
import { barriersOf, isCrowding } from '../rules';
import type { Barrier } from '../rules/rule';
import { isAvailable } from '../rules/vessel-available';

/** What a stopped turbine does in an hour. Where several hold, it is the first of these. */
export type Phase = 'work' | 'parts' | 'vessel' | 'offShift' | 'weather' | 'queue';

/** Tells why a job's turbine stood still in an hour, by the weather that came. */
export class Phases {
  private readonly barriers = new Map<Job, Barrier[]>();

  constructor(private readonly truth: WorkPlan) {}

  at(hour: number, job: Job | undefined): Phase {
    const { truth } = this;
    const { calendar } = truth;
    if (job === undefined || job.begun?.worked.includes(hour)) return 'work';
    if (hour < (job.partsHour ?? -Infinity)) return 'parts';
    if (truth.vessels.length > 0 && !vesselsFor(truth, job).some((vessel) => this.isThere(vessel, hour)))
      return 'vessel';
    if (!shiftAt(calendar, job, hour) || calendar.days[calendar.shiftDayOf(hour)].off) return 'offShift';
    // A rule on crowding closes an hour only for want of people or seats.
    const barriers = remember(this.barriers, job, () =>
      barriersOf(truth, job).filter(({ rule }) => !isCrowding(rule)),
    );
    return barriers.some(({ closes }) => closes([hour])) ? 'weather' : 'queue';
  }

  /** A vessel that must be ordered is there only during its hires. */
  private isThere(vessel: Vessel, hour: number): boolean {
    const { calendar, hires = [] } = this.truth;
    const day = calendar.dayOf(hour);
    const isHired = hires.some(
      (hire) => hire.vessel === vessel.name && day >= hire.fromDay && day < hire.untilDay,
    );
    return isAvailable(vessel, hour, hour + 1) && (isHired || !isOrdered(vessel));
  }
}

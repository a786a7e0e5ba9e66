import { remember } from '@lull/foundation';
import { Access } from '../jobs/access';
import { vesselsFor, type Job, type WorkPlan } from '../plan';
import { closureOn } from '../rules/closure';
import { isAvailable } from '../rules/vessel-available';

/** What a stopped turbine does in an hour. Where several hold, it is the first of these. */
export type Phase = 'work' | 'parts' | 'vessel' | 'offShift' | 'weather' | 'queue';

/** Tells why a job's turbine stood still in an hour, by the weather that came. */
export class Phases {
  private readonly accesses = new Map<Job, Access>();

  constructor(private readonly truth: WorkPlan) {}

  at(hour: number, job: Job | undefined): Phase {
    const { truth } = this;
    const { calendar } = truth;
    if (job === undefined || job.begun?.worked.includes(hour)) return 'work';
    if (hour < (job.partsHour ?? -Infinity)) return 'parts';
    const isThere = vesselsFor(truth, job).some((vessel) => isAvailable(vessel, hour, hour + 1));
    if (truth.vessels.length > 0 && !isThere) return 'vessel';
    const day = calendar.shiftDayOf(hour);
    if (day < 0 || calendar.days[day].off) return 'offShift';
    const isOpen = remember(this.accesses, job, () => new Access(truth, job)).allows([hour]);
    return isOpen && !closureOn(truth, hour, job.turbine) ? 'queue' : 'weather';
  }
}

import { groupBy, smallest, sumOf } from '@lull/foundation';
import { vesselsFor } from '../plan';
import { shiftCountOf } from './miss-prices';
import { mayWait, type Model, type ModelJob } from './model';

/**
 * What leaving one visit of a begun job costs, in hours at rated power. It is about what wakes make of choosing one
 * turbine over another, so a few more jobs are open than there are teams, and the wind picks among them.
 */
const UNFINISHED_HOURS = 0.07;
/** After this many days, leaving a begun job unfinished counts double. */
const PATIENCE_DAYS = 14;

/**
 * Says which of some waiting jobs should get the coming visits, where costs are nearly equal. Begun work goes first.
 * Near the end of a campaign the longest jobs do, since a job takes one visit a day and the last few could not
 * fill a vessel.
 */
export class PartDone {
  /** By job, the visits that it may have left without outlasting the others of its shape. */
  private readonly spareVisits: number[];

  constructor(private readonly model: Model) {
    const { plan, jobs } = model;
    this.spareVisits = jobs.map(() => Infinity);
    for (const alike of groupBy(jobs.filter(mayWait), ({ shape }) => shape).values()) {
      const visitCount = sumOf(alike, (task) => shiftCountOf(plan, task, task.need));
      const dayCount = visitCount / Math.min(alike.length, this.teamsADay(alike[0]));
      for (const { index } of alike) this.spareVisits[index] = Math.max(1, dayCount - 1);
    }
  }

  /** What it costs, in hours at rated power, to leave so much of a job's need beyond the model's days. */
  hoursFor(task: ModelJob, left: number): number {
    if (left <= 0 || task.layout === 'unbroken') return 0;
    const { plan } = this.model;
    const { begun } = task.job;
    const visitCount = shiftCountOf(plan, task, left);
    const ageDays = begun ? (plan.nowHour - begun.worked[0]) / 24 : 0;
    const unfinished =
      begun || left < task.need
        ? UNFINISHED_HOURS * (1 + ageDays / PATIENCE_DAYS) * Math.sqrt(visitCount)
        : 0;
    return unfinished + Math.max(0, visitCount - this.spareVisits[task.index]) ** 2 / 2;
  }

  private teamsADay({ job }: ModelJob): number {
    const { plan, rows, laterDay } = this.model;
    const { shift } = plan.calendar.days[Math.min(laterDay, plan.calendar.days.length - 2)];
    const vessels = vesselsFor(plan, job);
    return Math.max(
      1,
      smallest([
        vessels.length > 0 ? sumOf(vessels, ({ seats }) => Math.floor(seats / job.technicians)) : Infinity,
        ...rows.counted.flatMap((cap) =>
          cap.amountOf(job) > 0 ? cap.limitIn(shift) / cap.amountOf(job) : [],
        ),
      ]),
    );
  }
}

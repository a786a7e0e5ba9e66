import { downtimeOf, heldFromHour } from '../jobs/work';
import { isDone, stoppedBy, type Job, type WorkPlan } from '../plan';
import type { Span } from '../time/spans';

/** Some turbines standing still for one cause. */
export interface Stop extends Span {
  /** The name of a failure or a campaign. */
  cause: string;
  turbines: readonly number[];
  /** Absent if it needs nobody. */
  job?: Job;
}

/** When a job has stopped its turbines so far. One that holds them until it ends, and has not ended, has no end. */
export function stopsOf(plan: WorkPlan, job: Job): Stop[] {
  const heldFrom = isDone(job) ? undefined : heldFromHour(job);
  const work = job.begun?.worked ?? [];
  const soFar = downtimeOf(plan, { job, work });
  const spans = heldFrom === undefined ? soFar : [{ start: soFar[0]?.start ?? heldFrom, end: Infinity }];
  return spans.map((span) => ({ ...span, cause: job.campaign, turbines: stoppedBy(job), job }));
}

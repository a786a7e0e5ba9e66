import type { JobInput, Plan, ScheduleInput } from '@lull/contracts';
import { keyOf } from './job-specs';

/**
 * A schedule's jobs that were work orders, and that are closed or have left the export. A name in a list that was
 * written by hand may be a slip, so it counts only if the export has it as closed.
 */
export function closedOrdersOf(plan: Plan, { jobs, records, now, digest }: ScheduleInput): JobInput[] {
  const [closed, open] = [new Set(plan.closedOrderIds), new Set(plan.campaigns.map(({ name }) => name))];
  const orders = new Set(records.filter(({ order }) => order).map(keyOf));
  const hasOrders = closed.size > 0 || plan.campaigns.some(({ job }) => job?.workType !== undefined);
  const mayBeOrder = records.length === 0 && hasOrders && Boolean(now ?? digest);
  return jobs.filter(
    (job) => closed.has(job.campaign) || (!open.has(job.campaign) && (mayBeOrder || orders.has(keyOf(job)))),
  );
}

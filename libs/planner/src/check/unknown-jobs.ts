import type { Plan, ScheduleInput, Violation } from '@lull/contracts';
import { suggest } from '@lull/foundation';
import { closedOrdersOf } from '../input/closed-orders';
import { keyOf, specsOf } from '../input/job-specs';

/** Finding the nearest name takes time, and a schedule with more strangers than this is another plan's. */
const MAX_SUGGESTIONS = 100;

/** A schedule's jobs that the plan lacks, closed orders aside, each with the campaign or turbine that may be meant. */
export function unknownJobs(plan: Plan, schedule: ScheduleInput): Violation[] {
  const { jobs } = schedule;
  const specs = specsOf(plan);
  const [known, given] = [new Set(specs.map(keyOf)), new Set(jobs.map(keyOf))];
  const absent = specs.filter((job) => !given.has(keyOf(job)));
  const closed = new Set(closedOrdersOf(plan, schedule));
  const campaigns = plan.campaigns.map(({ name }) => name);

  function cureFor(campaign: string, turbine: string): string {
    const [name, choices] = campaigns.includes(campaign)
      ? [turbine, absent.filter((job) => job.campaign === campaign).map((job) => job.turbine)]
      : [campaign, campaigns];
    return choices.length > 0 ? `. ${suggest(name, choices)}` : '';
  }
  return jobs
    .filter((job) => !known.has(keyOf(job)) && !closed.has(job))
    .map(({ campaign, turbine }, i) => ({
      rule: 'unknown-job',
      campaign,
      turbine,
      message: `the plan has no such job, so it is not scored${i < MAX_SUGGESTIONS ? cureFor(campaign, turbine) : ''}`,
      time: undefined,
    }));
}

import { brief, listSome } from '@lull/foundation';
import type { Job, WorkPlan } from '../plan';
import type { Remedy } from './rule';

/** A change that is made whole or not at all. */
export const once = (applies: boolean, changed: WorkPlan, text: string): Remedy[] =>
  applies ? [{ most: 1, apply: () => changed, describe: () => text }] : [];

/** A number raised one at a time, up to a value beyond which more is of no use. */
export const raising = (
  name: string,
  from: number,
  ceiling: number,
  apply: (step: number) => WorkPlan,
): Remedy[] =>
  from < ceiling
    ? [
        {
          most: Math.ceil(ceiling - from),
          apply,
          describe: (step) => `raise ${name} from ${from} to ${brief(from + step)}`,
        },
      ]
    : [];

export const campaignsOf = (jobs: readonly Job[]): string =>
  listSome([...new Set(jobs.map(({ campaign }) => campaign))]);

/** The plan with a change to every job of the campaigns of some jobs. */
export function changing(plan: WorkPlan, some: readonly Job[], change: (job: Job) => Partial<Job>): WorkPlan {
  const campaigns = new Set(some.map(({ campaign }) => campaign));
  return {
    ...plan,
    jobs: plan.jobs.map((job) => (campaigns.has(job.campaign) ? { ...job, ...change(job) } : job)),
  };
}

/** The most days by which a date is put later. A plan's calendar has room for that. */
export const MAX_DAYS_LATER = 30;

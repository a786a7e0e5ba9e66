import type { JobChange } from '@lull/contracts';
import { extentOf, sameWork, type PlacedJob } from '@lull/scheduling';
import { keyOf } from '../input/job-specs';
import { keyOfJob } from '../input/jobs';
import type { Prepared } from '../input/prepare';
import { instantMs } from '../input/times';
import { intervalOf } from './jobs';

/** How a replanned schedule differs from the previous one. */
export function changesOf({ work: plan, given }: Prepared, schedule: readonly PlacedJob[]): JobChange[] {
  if (given === undefined) return [];
  const { calendar, turbines } = plan;
  const changed = schedule.flatMap(({ job, work }): JobChange[] => {
    const { previousWork, begun, campaign } = job;
    if ((previousWork && sameWork(previousWork, work)) || begun?.hoursLeft === 0) return [];
    return [
      {
        campaign,
        turbine: turbines[job.turbine].id,
        kind: previousWork === undefined ? 'added' : begun ? 'carried-on' : 'moved',
        before: previousWork && intervalOf(calendar, extentOf(previousWork)),
        after: intervalOf(calendar, extentOf(work)),
      },
    ];
  });
  const kept = new Set(schedule.map(({ job }) => keyOfJob(plan, job)));
  const removed = given.jobs
    .filter((job) => !kept.has(keyOf(job)))
    .map(({ campaign, turbine, start: text, work }): JobChange => {
      const start = new Date(instantMs(text, calendar.zone));
      return {
        campaign,
        turbine,
        kind: 'removed',
        before: { start, end: work.at(-1)?.end ?? start },
        after: undefined,
      };
    });
  return [...changed, ...removed];
}

import type { JobChange, Schedule, ScheduledJob } from '@lull/contracts';
import { extentOf, isPlaced, sameWork, type Calendar, type PlacedJob, type WorkPlan } from '@lull/scheduling';
import { keyOf } from '../input/job-specs';
import { keyOfJob, startsByJob } from '../input/jobs';
import type { Prepared } from '../input/prepare';
import { instantMs } from '../input/times';
import { intervalOf } from './jobs';

const visitCountOf = (calendar: Calendar, work: readonly number[]): number => calendar.visitsIn(work).length;

/** The jobs that stand for `all`, each with how many visits it had before. */
export function withPreviousVisitCounts(
  { calendar }: WorkPlan,
  all: readonly PlacedJob[],
  jobs: ScheduledJob[],
): ScheduledJob[] {
  return all.filter(isPlaced).map(({ job: { previousWork } }, i) => ({
    ...jobs[i],
    previousVisitCount: previousWork && visitCountOf(calendar, previousWork),
  }));
}

/** How a replanned schedule differs from the previous one. Moves wholly beyond the forecast are only counted. */
export function changesOf(
  { work: plan, given }: Prepared,
  all: readonly PlacedJob[],
): Pick<Schedule, 'changes' | 'provisionalMoveCount'> {
  if (given === undefined) return { changes: [], provisionalMoveCount: 0 };
  const { calendar, turbines, outlook } = plan;
  const schedule = all.filter(isPlaced);
  let provisionalMoveCount = 0;
  const changed = schedule.flatMap(({ job, work }): JobChange[] => {
    const { previousWork, begun, campaign } = job;
    if ((previousWork && sameWork(previousWork, work)) || (begun?.hoursLeft === 0 && !job.hold)) return [];
    const firmPartOf = (hours: readonly number[]): number[] =>
      hours.filter((hour) => hour < plan.nowHour || outlook.isFirm(hour));
    if (previousWork && sameWork(firmPartOf(previousWork), firmPartOf(work))) {
      provisionalMoveCount++;
      return [];
    }
    const wasCutShort =
      begun !== undefined &&
      (!job.interruptible ||
        previousWork?.[begun.worked.length] !== previousWork?.find((hour) => hour >= plan.nowHour));
    return [
      {
        campaign,
        turbine: turbines[job.turbine].id,
        kind: previousWork === undefined ? 'added' : wasCutShort ? 'carried-on' : 'moved',
        before: previousWork && intervalOf(calendar, extentOf(previousWork)),
        after: intervalOf(calendar, extentOf(work)),
      },
    ];
  });
  const kept = new Set(schedule.map(({ job }) => keyOfJob(plan, job)));
  const starts = startsByJob(given, plan);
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
        previousVisitCount: visitCountOf(calendar, starts.get(keyOf({ campaign, turbine }))?.[0].work ?? []),
      };
    });
  return { changes: [...changed, ...removed], provisionalMoveCount };
}

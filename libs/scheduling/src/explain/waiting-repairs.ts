import { largest } from '@lull/foundation';
import { lossOf } from '../analysis/accounts';
import { restartHourOf } from '../jobs/work';
import { Model } from '../model/model';
import { workOf } from '../model/shape';
import { Timetable } from '../model/timetable';
import { measureOf, type Oracle } from '../oracle';
import type { Job, PlacedJob, WorkPlan } from '../plan';
import { Insertion } from '../search/insertion';

const MAX_NAMED = 3;
/** A repair that would end less than this much sooner is not worth a word. */
const MIN_GAIN_HOURS = 24;
/** Work that begins this long after other work has ended shares neither a shift nor a night with it. */
const CLEAR_HOURS = 72;

/** A repair that waits for one long spell of good weather. */
export interface WaitingRepair {
  job: Job;
  /** When it would end if it were interruptible, with all other work left as it is. */
  endHour: number;
  /** What that would spare, in the objective's measure. */
  saving: number;
}

/** The repairs that would gain most from being interruptible. */
export async function waitingRepairsOf(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  oracle: Oracle,
): Promise<WaitingRepair[]> {
  const { calendar } = plan;
  const waits = ({ job, work }: PlacedJob): boolean =>
    job.downSinceHour !== undefined &&
    !job.interruptible &&
    !job.begun &&
    job.pinnedHour === undefined &&
    work.length > 1 &&
    work[0] - Math.max(plan.nowHour, job.earliestHour, job.partsHour ?? 0) > MIN_GAIN_HOURS;
  const waiting = schedule.filter(waits);
  if (waiting.length === 0) return [];
  const split = new Map(waiting.map(({ job }) => [job, { ...job, interruptible: true }]));
  // Only an end sooner than the present one counts, so work that begins well after that is in nobody's way.
  const untilHour = largest(waiting.map(({ work }) => work[work.length - 1])) + CLEAR_HOURS;
  const later = new Set(
    schedule
      .filter(({ job, work }) => work[0] > untilHour && job.downSinceHour === undefined)
      .map(({ job }) => job),
  );
  const near = { ...plan, jobs: plan.jobs.filter((job) => !later.has(job)) };
  const inParts = earliestWorkIn(near, schedule, split);
  const candidates = waiting
    .map((placed) => {
      const work = inParts(placed);
      return { placed, work, gainHours: hoursSooner(work, placed.work) };
    })
    .filter(({ gainHours }) => gainHours >= MIN_GAIN_HOURS);
  if (candidates.length === 0) return [];
  // If it could be as soon in one go, it waits for something else, such as a cheaper vessel.
  const inOneGo = earliestWorkIn(near, schedule);
  const sooner = candidates.filter(({ placed, work }) => hoursSooner(work, inOneGo(placed)) > 0);
  return Promise.all(
    sooner
      .sort((a, b) => b.gainHours - a.gainHours)
      .slice(0, MAX_NAMED)
      .map(async ({ placed, work }) => {
        const { job } = placed;
        const within = {
          start: calendar.days[calendar.dayOf(work[work.length - 1])].start,
          end: restartHourOf(calendar, job, placed.work) + 24,
        };
        within.end = calendar.startOfDay(calendar.dayAt(within.end));
        const [now, then] = await Promise.all(
          [schedule, schedule.map((other) => (other === placed ? { job, work } : other))].map((one) =>
            lossOf(plan, one, oracle, measureOf(plan), within),
          ),
        );
        return { job, endHour: work[work.length - 1] + 1, saving: now - then };
      }),
  );
}

const hoursSooner = (work: readonly number[], other: readonly number[]): number =>
  other[other.length - 1] - work[work.length - 1];

/**
 * Gives a job's earliest hours, with all other work left as it is.
 *
 * @param changed What to take some of the plan's jobs for.
 */
function earliestWorkIn(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  changed?: ReadonlyMap<Job, Job>,
): (placed: PlacedJob) => readonly number[] {
  const model = new Model({ ...plan, jobs: plan.jobs.map((job) => changed?.get(job) ?? job) });
  const timetable = new Timetable(model, model.solutionOf(schedule));
  return (placed) => {
    const task = model.jobs[plan.jobs.indexOf(placed.job)];
    const before = timetable.stints[task.index];
    timetable.lift(task);
    const work = new Insertion(timetable, task).earliest()
      ? workOf(timetable.stints[task.index])
      : placed.work;
    timetable.set(task, before);
    return work;
  };
}

import { workOfGiven, type GivenStart } from '../jobs/given';
import { hoursMaking, progressOf, upcoming } from '../jobs/work';
import { isDone, namesOf, type Job, type PlacedJob, type WorkPlan } from '../plan';
import { checkSchedule, type Checked } from '../rules/check';
import { violation, type Violation } from '../rules/rule';
import { TRIP_UNDER_WAY } from '../rules/trip-under-way';
import type { PreviousSchedule } from './previous';

/** A given schedule as it stands at a plan's present, and what is wrong with it as a list. */
export interface Given {
  schedule: PlacedJob[];
  violations: Violation[];
}

/** The rules that a job breaks for no other reason than that it has lost hours. */
const SHORTFALLS = new Set(['duration', 'start-window', 'pinned']);

const lostJobIds = ({ past }: WorkPlan): Set<number> => new Set(past?.lost.map(({ jobId }) => jobId));

/**
 * Places the jobs where a given schedule starts them. Their past hours are those of the site's state. The first of
 * several starts counts. With best effort, a job that is missing is left out.
 *
 * @param dropsSurplus Whether to leave out the coming hours that a begun job no longer needs.
 */
export function placeGiven(
  plan: WorkPlan,
  startsOf: (job: Job) => readonly GivenStart[],
  dropsSurplus = false,
): Given {
  const schedule: PlacedJob[] = [];
  const violations: Violation[] = [];
  const lost = lostJobIds(plan);
  for (const job of plan.jobs) {
    const object = (rule: string, message: string, hour?: number): number =>
      violations.push(violation(plan, job, rule, message, hour));
    const starts = startsOf(job);
    const worked = job.begun?.worked ?? [];
    if (starts.length > 1)
      object('duplicate-job', `it is given ${starts.length} times; only the first is scored`);
    if (starts.length === 0) {
      if (plan.bestEffort || isDone(job)) schedule.push({ job, work: worked });
      else object('missing-job', 'it is not in the schedule');
      continue;
    }
    const work = (job.begun && job.previousWork) ?? workOfGiven(plan, job, starts[0]);
    const start = plan.calendar.format(starts[0].hour);
    if (work === undefined) {
      object('start-window', `it starts at ${start}, too far from its window to be scored`);
      continue;
    }
    if (work[0] !== starts[0].hour) {
      const needed = job.length.unit === 'days' ? 'the start of a shift' : 'a whole hour of a shift';
      object(
        'shift',
        `it starts at ${start}, which is not ${needed}; it is scored from ${plan.calendar.format(work[0])}`,
      );
    }
    const coming = upcoming(plan, work);
    if (job.hold && coming.length > 0)
      object('on-hold', 'it is on hold, so its coming work is not scored', coming[0]);
    const all = job.begun || lost.has(job.id) ? [...worked, ...coming] : work;
    const needed = job.begun && (dropsSurplus || job.hold) && progressOf(job, worked) + job.begun.hoursLeft;
    const hourCount = typeof needed === 'number' ? hoursMaking(job, all, needed).length : all.length;
    schedule.push({ job, work: all.slice(0, Math.max(worked.length, hourCount)) });
  }
  return { schedule, violations };
}

/** The plain check of a given schedule. What follows from hours that were lost in the past is no fault of it. */
export function checkGiven(plan: WorkPlan, { schedule, violations }: Given): Checked {
  const checked = checkSchedule(plan, schedule, true);
  const lost = lostJobIds(plan);
  const isAmong = (isWanted: (job: Job) => boolean): ((broken: Violation) => boolean) => {
    const names = plan.jobs.filter(isWanted).map((job) => namesOf(plan, job));
    return (broken) =>
      names.some(({ campaign, turbine }) => campaign === broken.campaign && turbine === broken.turbine);
  };
  const hasLost = isAmong(({ id }) => lost.has(id));
  const followsLost = isAmong(({ after }) => after.some((id) => lost.has(id)));
  const isShortfall = (broken: Violation): boolean =>
    broken.rule === 'after' ? followsLost(broken) : SHORTFALLS.has(broken.rule) && hasLost(broken);
  return {
    ...checked,
    violations: [
      ...violations,
      ...(plan.past?.flaws ?? []).map((flaw) => ({ ...flaw, rule: TRIP_UNDER_WAY })),
      ...checked.violations.filter((broken) => !isShortfall(broken)),
    ],
  };
}

/**
 * The rules that a schedule broke between its own present and a plan's. Hours whose weather is no longer known are
 * passed over, since a morning's forecast seldom holds the day before.
 *
 * @param plan Its jobs are as the plan states them, with nothing done.
 */
export function pastFaultsOf(plan: WorkPlan, { jobs, settledHour }: PreviousSchedule): Violation[] {
  const { calendar, nowHour, outlook } = plan;
  const isJudged = (hour: number | undefined): boolean =>
    hour !== undefined && hour >= settledHour && hour < nowHour && outlook.isFirm(hour);
  const schedule = plan.jobs.flatMap((job) => {
    const work = (jobs.get(job.id)?.work ?? []).filter((hour) => hour < nowHour);
    return work.some(isJudged) ? { job, work } : [];
  });
  if (schedule.length === 0) return [];
  const then = { ...plan, nowHour: calendar.clamp(settledHour), exactNowHour: undefined };
  return checkSchedule(then, schedule).violations.filter(
    ({ rule, hour }) => rule !== 'after' && isJudged(hour),
  );
}

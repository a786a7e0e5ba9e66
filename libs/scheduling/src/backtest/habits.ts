import { mean, range, smallest, sumOf } from '@lull/foundation';
import { dueHourOf } from '../jobs/lateness';
import { downtimeOf } from '../jobs/work';
import { shiftCountOf } from '../model/miss-prices';
import { Model, type ModelJob } from '../model/model';
import { workOf, type Stint } from '../model/shape';
import { Timetable } from '../model/timetable';
import type { WorkPlan } from '../plan';
import { byUrgency, fixedFirst, inPrecedence, repaired } from '../search/greedy';
import { Insertion } from '../search/insertion';
import { shiftLengthHours } from '../time/calendar';
import { FreeLosses, type FreePower } from '../uncertainty/free-losses';
import { UNDONE_FACTOR } from '../uncertainty/risk';
import { Backlog } from './backlog';
import type { Policy } from './season';

/** The thresholds that are compared, at hub height. */
const THRESHOLDS_MPS = range(4, 33).map((half) => half / 2);
/** Time is running out when less is left than this many times what the crew needs in perfect weather. */
const SAFETY_FACTOR = 2;

/** A planner's habit: start a job today if the forecast wind over its work is low, or if time is running out. */
export const ruleOfThumb =
  (thresholdMps: number): Policy =>
  (morning, day) => {
    const timetable = new Timetable(morning);
    startToday(timetable, inPrecedence(byUrgency(morning, morning.open)), day, thresholdMps);
    return Promise.resolve(repaired(timetable));
  };

/** Each job that is known, in the plan's order, starts today if it can. */
export const firstCome: Policy = (morning, day) => {
  const timetable = new Timetable(morning);
  startToday(timetable, inPrecedence(fixedFirst(morning.open)), day, Infinity);
  return Promise.resolve(repaired(timetable));
};

/**
 * The threshold that would have lost least in the past years, wakes aside, counting undone jobs dearly. It is
 * settled before the season, so it knows of no failure that comes after the first work may start.
 */
export async function bestThresholdMps(
  plan: WorkPlan,
  power: FreePower,
  pause: () => Promise<void>,
): Promise<number | undefined> {
  if (plan.outlook.yearCount === 0) return undefined;
  const totals = THRESHOLDS_MPS.map(() => 0);
  const backlog = new Backlog(plan);
  const jobs = backlog.knownAt(smallest(plan.jobs.map((job) => backlog.windowOf(job).firstStart)));
  for (const year of plan.outlook.sources.years) {
    const model = new Model({ ...plan, jobs, outlook: plan.outlook.knowing(year) });
    const free = new FreeLosses(model.plan, power, 'energy');
    const order = inPrecedence(byUrgency(model, model.open));
    for (const [i, thresholdMps] of THRESHOLDS_MPS.entries()) {
      await pause();
      const timetable = new Timetable(model);
      for (const day of plan.calendar.days.keys()) startToday(timetable, order, day, thresholdMps);
      totals[i] += sumOf(model.open, (task) => {
        const { job } = task;
        const work = workOf(timetable.stints[task.index]);
        if (work.length > 0) return free.over(downtimeOf(plan, { job, work }), job.turbine);
        const hoursADay = job.downtime === 'shift-only' ? shiftLengthHours(plan.calendar.roster) : 24;
        return (
          UNDONE_FACTOR * shiftCountOf(plan, task, task.need) * hoursADay * plan.turbines[job.turbine].ratedMw
        );
      });
    }
  }
  return THRESHOLDS_MPS[totals.indexOf(Math.min(...totals))];
}

/** A job that starts goes on as soon as it can. */
function startToday(
  timetable: Timetable,
  order: readonly ModelJob[],
  day: number,
  thresholdMps: number,
): void {
  const { model } = timetable;
  const { plan } = model;
  const waiting = order.filter(({ index }) => timetable.stints[index].length === 0);
  const due = waiting.filter(
    (task) =>
      task.firstDay <= day && (task.job.begun || (day <= task.lastStartDay && task.shape.openOn(day))),
  );
  if (due.length === 0) return;
  const shiftsDueBy = new Map<number, number>();
  let shiftCount = 0;
  for (const task of waiting.toSorted((a, b) => dueHourOf(a.job) - dueHourOf(b.job)))
    shiftsDueBy.set(dueHourOf(task.job), (shiftCount += shiftCountOf(plan, task, task.need)));
  const workdayShare = plan.calendar.roster.weekdays.size / 7;
  const isRunningOut = (task: ModelJob): boolean => {
    const neededDays = Math.max(
      shiftCountOf(plan, task, task.need),
      (shiftsDueBy.get(dueHourOf(task.job)) ?? 0) / atOnce(plan, day, task.job.technicians),
    );
    return (
      (workdayShare * (dueHourOf(task.job) - plan.calendar.days[day].start)) / 24 <=
      SAFETY_FACTOR * neededDays
    );
  };
  for (const task of due) {
    const { begun, downSinceHour, pinnedHour } = task.job;
    const mustGo =
      begun !== undefined || downSinceHour !== undefined || pinnedHour !== undefined || isRunningOut(task);
    const goes = (stint: Stint): boolean =>
      begun !== undefined ||
      (stint.day === day && (mustGo || !(forecastWindMps(plan, stint) > thresholdMps)));
    const insertion = new Insertion(timetable, task);
    if (!begun && !insertion.stintsOn(day, task.need).some(goes)) continue;
    insertion.earliest(
      task.layout === 'unbroken' ? [day] : insertion.days.filter((later) => later >= day),
      goes,
    );
  }
}

/** How many such jobs the crew can have under way. */
function atOnce(
  { maxConcurrent, technicians: crew, vessels }: WorkPlan,
  day: number,
  technicians: number,
): number {
  const seats = vessels.length > 0 ? sumOf(vessels, (vessel) => vessel.seats) : Infinity;
  return Math.max(1, Math.min(maxConcurrent, Math.min(crew[day], seats) / technicians));
}

function forecastWindMps(plan: WorkPlan, { start, end }: Stint): number {
  const [{ hubWindSpeedMps }] = plan.outlook.sources.members;
  return mean([...hubWindSpeedMps.subarray(start, end)].filter((speed) => !Number.isNaN(speed)));
}

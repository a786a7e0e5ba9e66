import { largest, sumOf } from '@lull/foundation';
import { shiftHoursOf } from '../jobs/shifts';
import { shiftCountOf } from '../model/miss-prices';
import type { Model, ModelJob, Solution } from '../model/model';
import { isFrozenDay } from '../model/move-prices';
import { isCountable } from '../search/sizes';

/** A stopped turbine is repaired at the first chance, which is looked for up to this many days past the forecast, or past its first open day. */
const REPAIR_REACH_DAYS = 14;

/** Whether a job's turbine stands until it is done, and nothing keeps it from the first chance. */
const isPrompt = ({ heldFrom, predecessors, job }: ModelJob): boolean =>
  heldFrom >= 0 && predecessors.length === 0 && job.pinnedHour === undefined && job.pinnedDays === undefined;

function firstOpenDayOf({ firstDay, lastStartDay, shape }: ModelJob): number {
  let day = firstDay;
  while (day < lastStartDay && shape.openOn(day) === 0) day++;
  return day;
}

/**
 * The model cut to the forecast's days: a job that could also be done later may do any part of its work in them, or
 * none. Repairs, pins, chains of jobs and work from hired vessels stay whole. Undefined if no forecast ends within the plan.
 */
export function forecastDaysOf(model: Model): Model | undefined {
  const { plan } = model;
  const { calendar, outlook } = plan;
  const laterDay = calendar.days.findIndex(({ shift }) => shift[0] >= outlook.firm.end);
  if (outlook.yearCount === 0 || laterDay < 0 || outlook.firm.end <= plan.nowHour) return undefined;
  const [laterHour] = calendar.days[laterDay].shift;
  const workdaysBefore = [0];
  for (const { off } of calendar.days)
    workdaysBefore.push(workdaysBefore[workdaysBefore.length - 1] + Number(!off));

  /** The most of its need that a job could meet later, with nothing in its way. */
  const laterRoomOf = (task: ModelJob): number => {
    const { job, layout, need, lastDay, lastStartDay } = task;
    const isFrozenLater = isFrozenDay(plan, laterDay) && job.previousWork?.some((hour) => hour >= laterHour);
    if (need === 0 || !isCountable(task) || isFrozenLater) return 0;
    if (layout === 'unbroken') return lastStartDay >= laterDay ? need : 0;
    const dayCount = Math.max(0, workdaysBefore[lastDay + 1] - workdaysBefore[laterDay]);
    const perDay = layout === 'shifts' ? 1 : Math.max(1, shiftHoursOf(plan, job) - job.setupHours);
    return Math.min(dayCount * perDay, lastStartDay >= laterDay ? need : need - 1);
  };
  const rooms = model.jobs.map(laterRoomOf);

  const until = (
    { layout, lastDay, lastStartDay, lastStart, lastEnd }: ModelJob,
    day: number,
  ): Partial<ModelJob> => {
    const hour = calendar.days[day]?.shift[0] ?? Infinity;
    const starts = {
      lastStartDay: Math.min(lastStartDay, day - 1),
      lastStart: Math.min(lastStart, hour - 1),
    };
    return layout === 'unbroken'
      ? starts
      : { ...starts, lastDay: Math.min(lastDay, day - 1), lastEnd: Math.min(lastEnd, hour) };
  };
  const lengthDaysOf = (task: ModelJob): number => 2 * shiftCountOf(plan, task, task.need);
  /** The day by which a repair starts. One that needs a hire may wait to share it with any other such work. */
  const repairDayOf = (task: ModelJob): number => {
    const sharing = task.isHireBound ? model.open.filter(({ isHireBound }) => isHireBound) : [task];
    const readyDay = largest(sharing.map((one) => (isPrompt(one) ? firstOpenDayOf(one) : one.lastDay)));
    return Math.max(laterDay, readyDay) + REPAIR_REACH_DAYS + sumOf(sharing, lengthDaysOf);
  };
  return model.narrowed(laterDay, (task) => {
    const { index, need, firstDay } = task;
    const lengthDays = lengthDaysOf(task);
    if (rooms[index] === 0 && !isPrompt(task)) return {};
    if (rooms[index] > 0 && firstDay >= laterDay) return { need: 0, leastNeed: 0 };
    const day = isPrompt(task) ? repairDayOf(task) : laterDay;
    const lastDay = Math.min(task.lastDay, day + lengthDays + 3);
    const lastEnd = Math.min(task.lastEnd, calendar.startOfDay(lastDay + 1));
    return { lastDay, lastEnd, ...until(task, day), leastNeed: need - rooms[index] };
  });
}

/** As much of a whole season's solution as lies in the forecast's days. A job that is then too short has no work. */
export const cutTo = (forecastDays: Model, solution: Solution): Solution =>
  forecastDays.jobs.map((task) => {
    const stints = solution[task.index].filter(
      ({ day }) => task.leastNeed === task.need || day < forecastDays.laterDay,
    );
    return task.need > 0 && forecastDays.isWhole(task, stints) ? stints : [];
  });

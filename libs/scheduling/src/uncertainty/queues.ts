import { groupBy, range } from '@lull/foundation';
import { finishDueHourOf, isLatenessPriced } from '../jobs/lateness';
import { shiftCountOf } from '../model/miss-prices';
import type { Model, ModelJob } from '../model/model';
import type { Objective } from '../model/objective';

/** The later days are cut into at most this many stretches, and each job's dates are rounded to them. */
const MAX_STRETCHES = 8;
/** An interruptible job is priced as if it ended soon after its latest start, and always has this many days to go on in. */
const LEAST_DAYS_TO_GO_ON = 14;
/** The first days past a date are a stretch of their own, so that being a little late is not priced as being very late. */
const SOON_AFTER_DAYS = 7;

/** Days from the first, up to but not including the end. */
export interface Stretch {
  firstDay: number;
  endDay: number;
}

/** Alike jobs that wait for the same later days. */
export interface Queue {
  tasks: ModelJob[];
  /** By stretch, what one of the jobs pays for being late then; undefined where it may not work. */
  lateCosts: (number | undefined)[];
}

interface Dates {
  firstDay: number;
  /** The first day on which it is late, and the first on which it may not work. */
  lateDay: number;
  endDay: number;
}

function datesOf({ plan }: Model, task: ModelJob, laterDay: number): Dates {
  const { calendar } = plan;
  const { job, layout, need } = task;
  const shiftCount = shiftCountOf(plan, task, need);
  const latestDay = calendar.dayAt(job.latestHour);
  const finishDay = calendar.dayAt(finishDueHourOf(plan, job) - 1);
  const firstDay = Math.max(laterDay, task.firstDay);
  const endDay = 1 + (layout === 'unbroken' ? task.lastStartDay : task.lastDay);
  const dueDay =
    layout === 'unbroken'
      ? Math.min(latestDay, finishDay + 1 - shiftCount)
      : Math.min(finishDay, Math.max(latestDay, firstDay + LEAST_DAYS_TO_GO_ON) + 2 * shiftCount);
  const lateDay = Math.max(firstDay, Math.min(endDay, dueDay + 1));
  const mayBeLate = plan.bestEffort || isLatenessPriced(plan, job) || lateDay === firstDay;
  return { firstDay, lateDay, endDay: mayBeLate ? endDay : lateDay };
}

/**
 * Sorts any number of waiting jobs into few queues.
 *
 * @param tasks Jobs of the whole season's model.
 */
export function queuesOf(
  objective: Objective,
  tasks: readonly ModelJob[],
): { stretches: Stretch[]; queues: Queue[] } {
  const { model } = objective;
  const { plan, laterDay } = model;
  const dates = tasks.map((task) => datesOf(model, task, laterDay));
  const lastEnd = dates.reduce((last, { endDay }) => Math.max(last, endDay), laterDay + 1);
  const wanted = dates.flatMap(({ firstDay, lateDay, endDay }) => [
    firstDay,
    lateDay,
    Math.min(endDay, lateDay + SOON_AFTER_DAYS),
  ]);
  const cuts = [...new Set(wanted)].filter((day) => day > laterDay && day < lastEnd).sort((a, b) => a - b);
  // Near dates matter most to the forecast's days, so more of them are kept.
  const kept =
    cuts.length < MAX_STRETCHES
      ? cuts
      : range(1, MAX_STRETCHES).map((i) => cuts[Math.floor(cuts.length * (i / MAX_STRETCHES) ** 1.5)]);
  const bounds = [...new Set([laterDay, ...kept, lastEnd])];
  const stretches = bounds.slice(1).map((endDay, i) => ({ firstDay: bounds[i], endDay }));

  const lateCostsOf = (task: ModelJob, { firstDay, lateDay, endDay }: Dates): Queue['lateCosts'] => {
    const dayCost = isLatenessPriced(plan, task.job)
      ? (task.job.lateCostPerDay ?? 0)
      : objective.missPrices[task.index].lateDay;
    const middles = stretches.map((stretch) => (stretch.firstDay + stretch.endDay - 1) / 2);
    const first = stretches.findIndex((stretch) => firstDay < stretch.endDay);
    const firstLate =
      lateDay === firstDay ? first : middles.findIndex((middle, i) => i > first && middle >= lateDay);
    return middles.map((middle, i) => {
      if (i < first || (i > first && middle >= endDay)) return undefined;
      return firstLate < 0 || i < firstLate
        ? 0
        : dayCost * (middle - stretches[firstLate].firstDay + Number(lateDay > firstDay));
    });
  };
  const queued = tasks.map((task, i) => ({ task, lateCosts: lateCostsOf(task, dates[i]) }));
  const keyOf = ({ task, lateCosts }: (typeof queued)[number]): string =>
    [
      task.shape.id,
      task.layout === 'unbroken' && task.need,
      task.firstDay < laterDay,
      plan.bestEffort && task.job.priority,
      lateCosts,
    ].join();
  const queues = [...groupBy(queued, keyOf).values()].map((alike) => ({
    tasks: alike.map(({ task }) => task),
    lateCosts: alike[0].lateCosts,
  }));
  return { stretches, queues };
}

import { finishDueHourOf } from '../jobs/lateness';
import type { Model, ModelJob } from '../model/model';

/** A job with its window cut to what is on time. */
export function onTime({ plan }: Model, task: ModelJob): ModelJob {
  const { calendar } = plan;
  const { job } = task;
  const lastEnd = Math.min(
    task.lastEnd,
    plan.bestEffort ? finishDueHourOf(plan, job) : (job.finishHour ?? Infinity),
  );
  const lastStart = Math.min(task.lastStart, job.begun ? Infinity : job.latestHour, lastEnd - 1);
  return {
    ...task,
    lastEnd,
    lastStart,
    lastDay: Math.min(task.lastDay, calendar.dayAt(lastEnd - 1)),
    lastStartDay: Math.min(task.lastStartDay, calendar.dayAt(lastStart)),
  };
}

import { range } from '@lull/foundation';
import { bitsOver, lowestBit } from '../bits';
import { mustGoOn, type Model, type ModelJob } from '../model/model';
import type { Stint } from '../model/shape';

/** Whether counts can stand for a job: nothing ties it to one time, one other job or a hired vessel. */
export const isCountable = (task: ModelJob): boolean =>
  task.heldFrom < 0 &&
  !mustGoOn(task) &&
  !task.isHireBound &&
  task.predecessors.length + task.successors.length === 0 &&
  task.job.pinnedDays === undefined &&
  (task.job.pinnedHour === undefined || task.job.begun !== undefined);

/** The progress of each stint that a job still needs: whole shifts, and a rest. */
export function sizesOf(model: Model, task: ModelJob, left: number): number[] {
  if (task.layout !== 'hours')
    return task.layout === 'shifts' ? new Array<number>(left).fill(1) : [left].filter(Boolean);
  const whole = Math.max(1, model.usualHoursOf(task) - task.job.setupHours);
  const sizes = new Array<number>(Math.floor(left / whole)).fill(whole);
  const [rest, shortest] = [left % whole, task.job.minVisitHours - task.job.setupHours];
  const lent = sizes.length > 0 && whole + rest >= 2 * shortest ? Math.max(0, shortest - rest) : 0;
  return rest === 0 ? sizes : [...sizes.map((size, i) => size - (i === 0 ? lent : 0)), rest + lent];
}

/** The stints of some progress that a job could do on a day, by their start. */
export function stintsOfSize({ shape, layout, job }: ModelJob, day: number, progress: number): Stint[] {
  const open = shape.openOn(day);
  if (open === 0) return [];
  if (layout === 'shifts') return [shape.on(day, shape.wholeShift(day)) ?? []].flat();
  const isInDays = layout === 'unbroken' && job.length.unit === 'days';
  return range(0, 32 - Math.clz32(isInDays ? lowestBit(shape.wholeShift(day)) : open)).flatMap((offset) => {
    if (layout === 'unbroken') return shape.from(day, offset, progress) ?? [];
    const stint =
      offset + progress + job.setupHours < 31
        ? shape.on(day, bitsOver(offset, progress + job.setupHours))
        : undefined;
    return stint?.progress === progress ? stint : [];
  });
}

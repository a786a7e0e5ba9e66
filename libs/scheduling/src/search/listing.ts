import { range } from '@lull/foundation';
import { bitCount, lowestBit } from '../bits';
import { type Model, type ModelJob, type Solution } from '../model/model';
import type { Stint } from '../model/shape';
import { NO_STINTS, Timetable } from '../model/timetable';
import { inPrecedence } from './greedy';

/** The stints that are looked at in listing the ways to do one job. */
const MAX_STEPS_FOR_JOB = 40_000;

export interface Listing {
  solutions: Solution[];
  /** True if no other solution exists. */
  isAll: boolean;
}

/** No listing keeps more solutions than this. */
export const MAX_LISTED = 20_000;

/** False if not all solutions could be listed even if each job that can move had only two places, or if the model is cut to a forecast. */
export function hasFewChoices({ open, laterDay }: Model): boolean {
  const movable = open.filter(
    ({ layout, firstStart, lastStart }) => layout !== 'unbroken' || firstStart < lastStart,
  );
  return 2 ** movable.length <= MAX_LISTED && laterDay === Infinity;
}

/** Every way to do a job alone, the earliest first; undefined if there are too many. */
export function waysOf(model: Model, task: ModelJob): (readonly Stint[])[] | undefined {
  const { shape, layout, need, firstDay } = task;
  const ways: Stint[][] = [];
  if (layout === 'unbroken') {
    for (const day of range(firstDay, task.lastStartDay + 1)) {
      for (let offset = 0; shape.openOn(day) >> offset; offset++)
        ways.push([shape.from(day, offset, need) ?? []].flat());
    }
    return ways.filter((stints) => model.isWhole(task, stints));
  }
  const days = range(firstDay, task.lastDay + 1).filter((day) => shape.openOn(day) !== 0);
  const mostOn = days.map((day) => (layout === 'shifts' ? 1 : bitCount(shape.openOn(day))));
  const mostFrom = days.map((_, i) => mostOn.slice(i).reduce((a, b) => a + b));
  let steps = 0;
  const extend = (stints: Stint[], from: number): void => {
    const left = need - model.progressOf(task, stints);
    if (left === 0 && model.isWhole(task, stints)) ways.push(stints);
    for (
      let i = from;
      left > 0 &&
      i < days.length &&
      mostFrom[i] >= left &&
      (stints.length > 0 || days[i] <= task.lastStartDay);
      i++
    ) {
      const open = shape.openOn(days[i]);
      for (
        let hours = layout === 'shifts' ? open : lowestBit(open);
        hours !== 0;
        hours = (hours - open) & open
      ) {
        if (++steps > MAX_STEPS_FOR_JOB) return;
        const stint = shape.on(days[i], hours);
        const isInWindow =
          stint && stint.start >= task.firstStart && (stints.length > 0 || stint.start <= task.lastStart);
        if (stint && isInWindow && stint.progress <= left) extend([...stints, stint], i + 1);
      }
    }
  };
  extend([], 0);
  return steps > MAX_STEPS_FOR_JOB
    ? undefined
    : ways.sort((a, b) => a[a.length - 1].end - b[b.length - 1].end || a.length - b.length);
}

/**
 * Lists feasible solutions by backtracking, until it has some number of them or has made some number of steps.
 *
 * @param mayLeaveOut Whether solutions may lack a job.
 */
export function listSolutions(
  model: Model,
  most: number,
  maxSteps: number,
  mayLeaveOut: (task: ModelJob) => boolean,
): Listing {
  const ways = new Map<ModelJob, (readonly Stint[])[]>();
  for (const kind of model.kindsOf()) {
    const ofKind = waysOf(model, kind[0]);
    if (!ofKind) return { solutions: [], isAll: false };
    for (const job of kind) ways.set(job, mayLeaveOut(job) ? [...ofKind, NO_STINTS] : ofKind);
  }
  const countOf = (task: ModelJob): number => ways.get(task)?.length ?? 0;
  const order = inPrecedence(model.open.toSorted((a, b) => countOf(a) - countOf(b)));
  const timetable = new Timetable(model, undefined, true);
  const { sailings } = timetable;
  // A day that fails is final only if more work on it cannot mend it.
  const isDispatched = (depth: number): boolean =>
    !sailings || (!model.dispatcher.isMonotone && depth < order.length) || sailings.settle();
  const solutions: Solution[] = [];
  let steps = 0;
  const extend = (depth: number): boolean => {
    if (depth === order.length) return solutions.push(timetable.solution) <= most;
    const task = order[depth];
    for (const stints of ways.get(task) ?? []) {
      if (++steps > maxSteps) return false;
      if (!stints.every((stint) => timetable.mayFit(task, stint))) continue;
      timetable.set(task, stints);
      const goesOn =
        timetable.overloadCount > 0 ||
        !timetable.isInOrder(task) ||
        !isDispatched(depth + 1) ||
        extend(depth + 1);
      timetable.lift(task);
      if (!goesOn) return false;
    }
    return true;
  };
  const isAll = extend(0) && !sailings?.hasGivenUp && !model.open.some(({ isCut }) => isCut);
  return { solutions, isAll };
}

import { groupBy, range, remember } from '@lull/foundation';
import type { Model, ModelJob, Solution } from '../model/model';
import { isSameTime } from '../model/shape';

/**
 * The jobs in which two feasible solutions differ, in sets that share no day and no order. Any set can be taken
 * from either solution and stay feasible, unless vessels' trips run from one day into the next.
 */
export function independentDifferences(model: Model, first: Solution, second: Solution): ModelJob[][] {
  const { periods } = model.grid;
  const leaders = Int32Array.from(model.jobs.keys());
  const leaderOf = (index: number): number => {
    while (leaders[index] !== index) index = leaders[index] = leaders[leaders[index]];
    return index;
  };
  const differs = ({ index }: ModelJob): boolean =>
    first[index].length !== second[index].length ||
    first[index].some((stint, i) => !isSameTime(stint, second[index][i]));
  const dayOf = (period: number): number => model.plan.calendar.dayOf(periods[period].start);
  const differing = model.jobs.filter(differs);
  const byDay = new Map<number, number>();
  for (const task of differing) {
    const days = [first, second].flatMap(({ [task.index]: stints }) => {
      const down = model.downOf(task, stints);
      return [
        ...stints.flatMap(({ day, lastDay }) => range(task.keepsTurbine ? 0 : day, lastDay + 1)),
        ...range(0, down.length / 2).flatMap((i) =>
          down[2 * i] < down[2 * i + 1] ? range(dayOf(down[2 * i]), dayOf(down[2 * i + 1] - 1) + 1) : [],
        ),
      ];
    });
    const others = [
      ...days.map((day) => remember(byDay, day, () => task.index)),
      ...task.predecessors.filter(differs).map(({ index }) => index),
    ];
    for (const other of others) leaders[leaderOf(other)] = leaderOf(task.index);
  }
  return [...groupBy(differing, ({ index }) => leaderOf(index)).values()];
}

import { withStint, type ModelJob, type Solution } from '../model/model';
import type { Objective } from '../model/objective';
import type { Stint } from '../model/shape';
import { Timetable } from '../model/timetable';
import { byUrgency, fillOpenDays } from '../search/greedy';
import { Insertion } from '../search/insertion';
import { isCountable } from '../search/sizes';

/**
 * Gives provisional dates to the work that a solution for the forecast's days leaves, near those of another solution.
 * Each job keeps the later stints that it still needs. Those that are then spare go to jobs that lack some, so where
 * the two solutions differ only in which turbines go first, the later days cost the same.
 *
 * @param objective That of the whole season.
 */
export function withProvisionalDates(
  objective: Objective,
  settled: Solution,
  laterDay: number,
  near: Solution,
): Solution {
  const { model } = objective;
  const timetable = new Timetable(model);
  const { stints } = timetable;
  for (const task of model.open) if (settled[task.index].length > 0) timetable.set(task, settled[task.index]);
  const tasks = byUrgency(model, model.open).filter((task) => !model.isWhole(task, settled[task.index]));
  const leftOf = (task: ModelJob): number => objective.leftOf(task, stints[task.index]);
  const takes = (task: ModelJob, stint: Stint, instead?: Stint): boolean => {
    const longer = withStint(stints[task.index], stint, instead);
    const isAllowed =
      stint.shape === task.shape &&
      (task.layout === 'unbroken'
        ? stint.progress === leftOf(task)
        : model.progressOf(task, longer) <= task.need) &&
      !stints[task.index].some(({ day }) => day === stint.day) &&
      longer[0].start >= Math.max(task.firstStart, timetable.readyHourOf(task)) &&
      longer[0].start <= task.lastStart &&
      stint.end <= task.lastEnd;
    return isAllowed && timetable.trySet(task, longer);
  };

  const laterOf = ({ index }: ModelJob): Stint[] => near[index].filter(({ day }) => day >= laterDay);
  const spare = model.open.flatMap((task) =>
    tasks.includes(task) || !isCountable(task) ? [] : laterOf(task),
  );
  for (const task of tasks) {
    const later = laterOf(task);
    // A job that has done more gives up stints of just that much if it has them, its last first.
    let excess = model.progressOf(task, later) - leftOf(task);
    for (const stint of later.toReversed().sort((a, b) => b.progress - a.progress)) {
      const isSpare = stint.progress <= excess;
      if (isSpare) excess -= stint.progress;
      if (isSpare) spare.push(...later.splice(later.indexOf(stint), 1));
    }
    spare.push(...later.filter((stint) => !takes(task, stint)));
  }

  /** Where a job cannot take a spare stint, as it has another on that day, a third job does and hands it one in turn. */
  const takesThrough = (task: ModelJob, stint: Stint): boolean =>
    tasks.some((third) => {
      const before = stints[third.index];
      const given = before.find(
        ({ day, shape, progress }) =>
          day >= laterDay &&
          shape === stint.shape &&
          progress === stint.progress &&
          !stints[task.index].some((other) => other.day === day),
      );
      if (third === task || !given || !takes(third, stint, given)) return false;
      if (takes(task, given)) return true;
      timetable.set(third, before);
      return false;
    });
  spare.sort((a, b) => b.progress - a.progress || a.day - b.day);
  for (const task of tasks) {
    const suits = ({ shape, progress }: Stint): boolean => shape === task.shape && progress <= leftOf(task);
    for (const way of task.layout === 'unbroken' ? [takes] : [takes, takesThrough]) {
      for (const stint of spare.filter(suits))
        if (suits(stint) && way(task, stint)) spare.splice(spare.indexOf(stint), 1);
    }
  }

  const workdays = new Set(near.flat().flatMap(({ day }) => (day >= laterDay ? day : [])));
  for (const task of tasks.filter((one) => !model.isWhole(one, stints[one.index]))) {
    const insertion = new Insertion(timetable, task);
    insertion.cheapest(
      insertion.days.filter((day) => workdays.has(day)),
      (stint) =>
        (timetable.sailings?.estimateFor(task, stint) ?? 0) +
        objective.surchargeOf(task, stint) +
        objective.priceOfLateDays(task, objective.unpaidLateDays(task, stint.start, stint.end)) +
        objective.ratedHourOf(task),
    );
  }
  return fillOpenDays(objective, timetable, byUrgency(model, model.open));
}

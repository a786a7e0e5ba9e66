import { urgencyOf } from '../../model/miss-prices';
import { NO_STINTS } from '../../model/timetable';
import { isFixed } from '../greedy';
import type { Operator } from '../moves';

/** The most visits that give way at once: a large team may need the seats of several small ones. */
const MAX_GIVING_WAY = 3;

/** Puts a repair on an earlier day, in place of that day's least urgent visits, which then find other room. */
export const repairFirst: Operator = {
  share: 0.03,
  changesCounts: true,
  suits: (task) => task.heldFrom >= 0 && !isFixed(task),
  propose({ state, random, rebuilder }, repair) {
    const { model, timetable, stints } = state;
    const lastDay = stints[repair.index].at(-1)?.lastDay ?? repair.lastStartDay;
    let day = repair.firstDay;
    while (day < lastDay && (repair.shape.openOn(day) === 0 || random.below(3) === 0)) day++;
    if (day >= lastDay) return false;
    const givingWay = random
      .shuffled(timetable.bookings[day])
      .map(({ owner, stint }) => ({ task: model.jobs[owner.index], stint }))
      .filter(({ task }) => task.heldFrom < 0 && !isFixed(task))
      .sort((a, b) => urgencyOf(b.task.job) - urgencyOf(a.task.job))
      .slice(0, 1 + random.below(MAX_GIVING_WAY));
    for (const { task, stint } of givingWay)
      rebuilder.take(
        task,
        stints[task.index].filter((other) => other !== stint),
      );
    rebuilder.take(repair, NO_STINTS);
    return rebuilder.putBack([repair, ...givingWay.map(({ task }) => task)], [day, lastDay]) || state.undo();
  },
};

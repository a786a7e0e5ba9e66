import { range } from '@lull/foundation';
import { mayWait, type ModelJob } from '../../model/model';
import { Insertion } from '../insertion';
import type { Operator } from '../moves';

/** The waiting jobs that are offered a day, beside those that were taken off it. */
const OFFERED_JOBS = 12;

/**
 * Lets some or all of a day's work wait, and fills the day from the waiting jobs, with a vessel less, the same ones
 * or one more. No single visit pays for a trip, so no smaller move could open a day or close it.
 */
export const refillDay: Operator = {
  share: 0.01,
  changesCounts: true,
  suits: mayWait,
  propose(moves, around) {
    const { state, random, rebuilder } = moves;
    const { model, timetable, objective } = state;
    const { sailings } = timetable;
    const day = around.firstDay + random.below(model.laterDay - around.firstDay);
    if (around.shape.openOn(day) === 0) return false;
    const vesselChange = objective.paysVessels
      ? (random.below(3) - 1) * random.pick(model.plan.vessels).dayRate
      : Infinity;
    const mostVesselCost = (sailings?.cost ?? 0) + vesselChange;
    const clearedShare = vesselChange < 0 ? 1 : random.pick([0, 0.3, 1]);
    const offered = new Set<ModelJob>(range(0, OFFERED_JOBS).map(() => moves.pickWaiting()));
    for (const { owner, stint } of [...timetable.bookings[day]]) {
      const task = model.jobs[owner.index];
      const rest = state.stints[task.index].filter((other) => other !== stint);
      if (random.next() >= clearedShare || !model.isWhole(task, rest)) continue;
      rebuilder.take(task, rest);
      offered.add(task);
    }
    const offers = [...offered].flatMap((task) => {
      const insertion = new Insertion(timetable, task);
      const left = objective.leftOf(task, state.stints[task.index]);
      if (left === 0 || day < task.firstDay) return [];
      const costOf = rebuilder.costs.of(task, { seats: 0, vessels: 0, noise: 1 });
      const gain = -Math.min(0, ...insertion.stintsOn(day, left).map(costOf));
      return gain > 0 ? { task, insertion, costOf, gain: gain / Math.max(1, task.job.technicians) } : [];
    });
    for (const { task, insertion, costOf } of offers.sort((a, b) => b.gain - a.gain)) {
      state.touch(task);
      const isAdded = insertion.cheapest([day], costOf) && (sailings?.cost ?? 0) <= mostVesselCost;
      if (isAdded) state.propose(task, timetable.stints[task.index]);
      else timetable.set(task, state.stints[task.index]);
    }
    return true;
  },
};

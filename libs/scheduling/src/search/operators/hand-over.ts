import { mayWait, withStint } from '../../model/model';
import type { Operator } from '../moves';

/** Gives a stint to an alike job, so that the first waits with that work and the second need not. */
export const handOver: Operator = {
  share: 0.25,
  suits: mayWait,
  propose(moves, taker) {
    const { state, random } = moves;
    const { model, stints, timetable } = state;
    const bookings = timetable.bookings[taker.firstDay + random.below(model.laterDay - taker.firstDay)];
    if (bookings.length === 0) return false;
    const { owner, stint } = random.pick(bookings);
    const giver = model.jobs[owner.index];
    if (giver === taker || stint.shape !== taker.shape) return false;
    const [less, more] = [
      stints[giver.index].filter((other) => other !== stint),
      withStint(stints[taker.index], stint),
    ];
    if (!model.isWhole(giver, less) || !model.isWhole(taker, more)) return false;
    state.propose(giver, less);
    state.propose(taker, more);
    return true;
  },
};

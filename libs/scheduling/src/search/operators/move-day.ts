import type { Link, Operator } from '../moves';

/** Moves all, or some, of the stints that start on one day to another, and sometimes brings that day's back. A trip is saved only if all its teams go. */
export const moveDay: Operator = {
  share: 0.012,
  propose(moves, task) {
    const { state, random } = moves;
    const stint = moves.pickStint(task);
    if (!stint) return false;
    const to = moves.pickOther(task, stint)?.day ?? stint.day;
    if (to === stint.day) return false;
    const startingOn = (day: number): Link[] =>
      state.timetable.bookings[day]
        .filter((booking) => booking.stint.day === day)
        .map((booking) => ({ task: state.model.jobs[booking.owner.index], stint: booking.stint }));
    let leaving = startingOn(stint.day);
    const coming = random.below(2) === 0 ? startingOn(to) : [];
    const { vessels } = state.model.plan;
    if (vessels.length > 0 && coming.length === 0 && random.below(2) === 0) {
      let { seats } = random.pick(vessels);
      leaving = random
        .shuffled(leaving)
        .filter(({ task: { job } }) => job.technicians <= seats && (seats -= job.technicians) >= 0);
    }
    const both = new Set(
      leaving.map((one) => one.task).filter((one) => coming.some((other) => other.task === one)),
    );
    for (const [moving, day] of [
      [leaving, to],
      [coming, stint.day],
    ] as const) {
      for (const one of moving)
        if (!both.has(one.task)) moves.replace(one.task, one.stint, moves.like(one.task, one.stint, day, 0));
    }
    return true;
  },
};

import type { Booking } from '../../model/day-dispatcher';
import type { ModelJob } from '../../model/model';
import type { Stint } from '../../model/shape';
import type { Link, Moves, Operator } from '../moves';

const MAX_CHAIN = 12;

/** Shifts a stint a little, and with it a row of stints that it would otherwise run into. */
export const chain: Operator = {
  share: 0.04,
  propose(moves, first) {
    const firstStint = moves.pickStint(first);
    if (!firstStint) return false;
    const { state, random } = moves;
    const direction = random.below(2) * 2 - 1;
    const length = 2 + random.below(MAX_CHAIN - 1) ** 2 / MAX_CHAIN;
    const seen = new Set<number>();
    let link: Link | undefined = { task: first, stint: firstStint };
    while (link && seen.size < length) {
      const task: ModelJob = link.task;
      const stint: Stint = link.stint;
      const next: Stint | undefined = nextTo(moves, task, stint, direction);
      if (!next || !moves.replace(task, stint, next)) break;
      seen.add(task.index);
      const inTheWay: Booking[] = state.timetable.bookings[direction > 0 ? next.lastDay : next.day].filter(
        ({ owner, stint: other }) =>
          !seen.has(owner.index) &&
          (direction > 0
            ? other.start >= stint.end && other.start < next.end
            : other.end <= stint.start && other.end > next.start),
      );
      const booking = inTheWay.length > 0 ? random.pick(inTheWay) : undefined;
      link = booking && { task: state.model.jobs[booking.owner.index], stint: booking.stint };
    }
    return seen.size > 0;
  },
};

/** The same work an hour on if it can be, or else on the next day that allows it. */
function nextTo(moves: Moves, task: ModelJob, stint: Stint, direction: number): Stint | undefined {
  let next = moves.like(task, stint, stint.day, direction);
  const isHourly = task.layout === 'unbroken' && task.job.length.unit === 'hours';
  const lastOffset = moves.state.model.plan.calendar.days[stint.day].shift.length - 1;
  const offsets = isHourly ? (direction > 0 ? 0 : lastOffset) - moves.offsetOf(stint) : 0;
  for (let days = 1; !next && days <= 5; days++)
    next = moves.like(task, stint, stint.day + direction * days, offsets);
  return next;
}

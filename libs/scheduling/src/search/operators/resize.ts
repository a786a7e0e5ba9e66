import { highestBit, lowestBit } from '../../bits';
import { withStint } from '../../model/model';
import type { Operator } from '../moves';

/** Takes some hours from a stint, and makes them up in another of the job's, or on a new day. */
export const resize: Operator = {
  share: 0.25,
  changesCounts: true,
  suits: ({ layout }) => layout === 'hours',
  propose(moves, task) {
    const stint = moves.pickStint(task);
    if (!stint) return false;

    const { state, random } = moves;
    const { shape } = task;
    // Now and then a visit is split, since any one hour may be dear.
    const isFree = random.below(4) === 0;
    let hours = stint.hours;
    if (isFree && random.below(2) === 0) hours &= ~(1 << random.below(32 - Math.clz32(hours)));
    else {
      const endOf = random.below(2) ? lowestBit : highestBit;
      for (let count = random.below(3) ? 1 : 1 + random.below(8); count > 0 && hours !== 0; count--)
        hours &= ~endOf(hours);
    }
    const others = state.stints[task.index].filter((other) => other !== stint);
    const shorter = shape.on(stint.day, hours);
    if (hours === stint.hours || (hours !== 0 && !shorter)) return false;
    const rest = shorter ? withStint(others, shorter) : others;
    const target = rest.length > 0 && random.below(4) > 0 ? random.pick(rest) : undefined;
    const day = target?.day ?? task.firstDay + random.below(task.lastDay + 1 - task.firstDay);
    const had = target ?? rest.find((other) => other.day === day);
    const open = shape.openOn(day);
    let longer = had?.hours ?? 0;
    const wanted =
      (had?.progress ?? 0) +
      state.model.progressOf(task, state.stints[task.index]) -
      state.model.progressOf(task, rest);
    const goesUp = random.below(2) === 0;
    for (
      let isSeed = longer === 0 || (isFree && random.below(2) === 0);
      (shape.on(day, longer)?.progress ?? 0) < wanted;
      isSeed = false
    ) {
      const [up, down] = [(longer << 1) & open & ~longer, (longer >> 1) & open & ~longer];
      const bit = isSeed
        ? (1 << random.below(32 - Math.clz32(open))) & open & ~longer
        : (goesUp && up) || !down
          ? up && highestBit(up)
          : lowestBit(down);
      if (bit === 0) return false;
      longer |= bit;
    }
    const grown = shape.on(day, longer);
    const stints = grown ? withStint(rest, grown, had) : rest;
    if (!state.model.isWhole(task, stints)) return false;
    state.propose(task, stints);
    return true;
  },
};

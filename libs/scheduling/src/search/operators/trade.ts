import type { Operator } from '../moves';

/** Two unlike stints trade their times, or two alike jobs all their work. */
export const trade: Operator = {
  share: 0.15,
  propose(moves, task) {
    const { state, random } = moves;
    const stint = moves.pickStint(task);
    const other = stint && moves.pickPartner(task);
    if (!stint || !other || other === task) return false;
    const theirs = state.stints[other.index];
    if (theirs.length === 0 || (theirs.length > 1 && random.below(8) === 0))
      return moves.swapAll(task, other);
    const their = random.pick(theirs);
    const areAlike =
      task.shape === other.shape && their.progress === stint.progress && moves.turbines[task.index] >= 0;
    return !areAlike && (moves.swap(task, stint, other, their) || state.undo());
  },
};

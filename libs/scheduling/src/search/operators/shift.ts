import type { ModelJob } from '../../model/model';
import type { Stint } from '../../model/shape';
import type { Moves, Operator } from '../moves';

/** Moves one stint to another day or hour. It takes the tries that no other operator does. */
export const shift: Operator = {
  share: 1,
  propose(moves, task, tolerance) {
    const from = moves.pickStint(task);
    const to = from && moves.pickOther(task, from);
    return (
      from !== undefined &&
      to !== undefined &&
      !isHopeless(moves, task, from, to, tolerance) &&
      moves.replace(task, from, to)
    );
  },
};

/** The margins give a move's change in loss at once. */
function isHopeless(moves: Moves, task: ModelJob, from: Stint, to: Stint, tolerance: number): boolean {
  const { loss, objective, timetable, model } = moves.state;
  model.work += 0.1;
  if ((to.day > from.lastDay || to.lastDay < from.day) && !timetable.mayFit(task, to)) return true;
  if (!loss || moves.turbines[task.index] < 0 || objective.paysVessels || model.plan.bestEffort) return false;
  const risk = objective.guidance.riskOf
    ? objective.surchargeOf(task, to) - objective.surchargeOf(task, from)
    : 0;
  return (
    loss.moveCost(from, to, task.job.turbine) + moves.keepingChangeOf(task, from, to) + risk >= tolerance
  );
}

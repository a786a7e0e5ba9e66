import { lateCostOf } from '../../jobs/lateness';
import { mayWait, type ModelJob, type Solution } from '../../model/model';
import type { Objective } from '../../model/objective';
import type { Stint } from '../../model/shape';
import { NO_STINTS, type Timetable } from '../../model/timetable';
import { DayProgram, type WaitingRoom } from '../day-program';
import { WORK_PER_PAUSE } from '../effort';
import { byUrgency, fillOpenDays, inPrecedence } from '../greedy';
import { Rebuilder } from '../rebuild';
import { isCountable, sizesOf } from '../sizes';
import { isOverbooked, type Groundwork, type Start } from './start';

/** Most of the cost is in the days and their vessels, which only a program can settle all at once. */
export const daysFirst: Start = async (groundwork) =>
  isOverbooked(groundwork.state.model, groundwork.best, groundwork.hopeless)
    ? []
    : [await settleDays(groundwork)];

/**
 * The jobs that counts cannot stand for go in one by one, then the day program places the others, and whatever it
 * leaves goes in one by one too.
 *
 * @param laterOf Gives the days beyond the model's, once the first of those jobs are in.
 */
export async function settleDays(
  groundwork: Groundwork,
  laterOf?: (base: Timetable) => WaitingRoom,
): Promise<Solution> {
  const { state, best, kept, budget, random, control } = groundwork;
  const { model, objective, timetable, loss } = state;
  // Turbines that have failed are taken to be mended soon, not stopped to the plan's end.
  state.restart(model.jobs.map(({ heldFrom, index }) => (heldFrom >= 0 ? best[index] : NO_STINTS)));
  await loss?.expand('none');
  for (const task of model.open) timetable.lift(task);
  const promised = new Map<ModelJob, readonly Stint[]>();
  for (const task of model.open.filter(({ index }) => kept[index].length > 0)) {
    if (laterOf && mayBeWeighed(objective, task, kept[task.index])) promised.set(task, kept[task.index]);
    else state.force(task, kept[task.index]);
  }

  const counted = model.open.filter(isCountable);
  const costOf = (task: ModelJob, stint: Stint): number =>
    (loss?.costOver(stint.down, task.stopped) ?? 0) +
    objective.surchargeOf(task, stint) -
    objective.keepingBonusOf(task, stint) +
    (mayWait(task)
      ? lateCostOf(model.plan, task.job, stint.end) +
        objective.priceOfLateDays(task, objective.unpaidLateDays(task, stint.start, stint.end))
      : 0);
  const isInTurn = !laterOf && !new DayProgram(objective, timetable, counted, costOf).isWorthSolving;
  await insertInTurn(groundwork, isInTurn ? model.open : model.open.filter((task) => !isCountable(task)));
  const program = isInTurn
    ? undefined
    : new DayProgram(objective, timetable, counted, costOf, laterOf?.(timetable), promised);
  if (program?.isWorthSolving) {
    await program.fill(random, control, budget.programGap, budget.programRoundCount);
    for (const task of counted)
      if (timetable.stints[task.index].length > 0) state.force(task, timetable.stints[task.index]);
  }
  await insertInTurn(groundwork, counted);
  return fillOpenDays(objective, timetable, byUrgency(model, model.open));
}

/** Whether the day program can weigh a job's promised stints against other days and against waiting. */
function mayBeWeighed(objective: Objective, task: ModelJob, stints: readonly Stint[]): boolean {
  if (!mayWait(task) || !isCountable(task) || objective.promises[task.index].some(({ isFrozen }) => isFrozen))
    return false;
  const sizes = sizesOf(objective.model, task, task.need);
  return stints.every(({ progress }) => sizes.includes(progress) && sizes.splice(sizes.indexOf(progress), 1));
}

/** Completes each job where it costs least, the most urgent first. */
async function insertInTurn(
  { state, random, hopeless, control }: Groundwork,
  tasks: readonly ModelJob[],
): Promise<void> {
  const { model, timetable } = state;
  const rebuilder = new Rebuilder(state, random, hopeless);
  let lastPause = model.work;
  for (const task of inPrecedence(byUrgency(model, tasks))) {
    if (model.isWhole(task, timetable.stints[task.index]) || hopeless.has(task)) continue;
    if (rebuilder.insert(task, [], 1, true)) state.force(task, timetable.stints[task.index]);
    if (model.work < lastPause + 10 * WORK_PER_PAUSE) continue;
    lastPause = model.work;
    await control.pause();
    if (control.stopped) return;
  }
}

import { range, remember, sumOf } from '@lull/foundation';
import type { Control } from '../control';
import { visitOf, type Visit } from '../dispatch/visits';
import type { Model, ModelJob } from '../model/model';
import type { Stint } from '../model/shape';
import { ratedMwOf } from '../plan';
import { mustOverlap } from '../rules/vessel-overlap';
import { LinearProgram, type Term } from './linear-program';

const MAX_COLUMNS = 40_000;
const MAX_INTEGER_COLUMNS = 3_000;

/** False only if no trip could make one of a stint's visits, whatever else it carried. */
function canBeReached({ dispatcher, plan }: Model, { job }: ModelJob, stint: Stint): boolean {
  const { lenient, fleet } = dispatcher;
  const visits = plan.vessels.length === 0 ? [] : stint.visits.map((time) => visitOf(job, time));
  const overlaps = (visit: Visit, i: number): boolean =>
    lenient.mayOverlap && visits[i - 1]?.day === visit.day - 1 && mustOverlap(plan, [visits[i - 1]], [visit]);
  return (
    visits.every((visit) => lenient.dispatch(visit.day, [visit], fleet.payments.prices) !== 'no') &&
    !visits.some(overlaps)
  );
}

/** The smallest parts of work that a job may do on a day: its stints, or if it may take any hours, those hours. */
export function partsOn(task: ModelJob, day: number): Stint[] {
  const { shape, layout, need, firstStart, lastStart, lastEnd } = task;
  const offsets = range(0, 32 - Math.clz32(shape.openOn(day)));
  const parts =
    layout === 'shifts'
      ? [shape.on(day, shape.wholeShift(day))]
      : offsets.map((offset) =>
          layout === 'hours' ? shape.on(day, 1 << offset) : shape.from(day, offset, need),
        );
  return parts.filter(
    (stint): stint is Stint =>
      stint !== undefined &&
      stint.start >= firstStart &&
      stint.end <= lastEnd &&
      (layout !== 'unbroken' || stint.start <= lastStart),
  );
}

/** True if a job cannot be done even with nothing else in its way, as far as the solvers look. */
export function isHopeless(model: Model, task: ModelJob): boolean {
  const { job, layout, leastNeed } = task;
  let [progress, canStart] = [0, false];
  for (let day = task.firstDay; day <= (layout === 'unbroken' ? task.lastStartDay : task.lastDay); day++) {
    const parts = partsOn(task, day).filter((stint) => canBeReached(model, task, stint));
    canStart ||= parts.some(({ start }) => start <= task.lastStart);
    if (!canStart && day >= task.lastStartDay) return true;
    if (canStart && layout === 'unbroken') return false;
    if (layout === 'shifts') progress += parts.length;
    else {
      // Set-up is left aside where a visit may run on from the past, or from the shift before.
      const runsOn = (i: number): boolean =>
        parts[i - 1]?.end === parts[i].start ||
        parts[i].start === model.plan.nowHour ||
        model.plan.calendar.shiftDayOf(parts[i].start - 1) === day - 1;
      let setupLeft = 0;
      progress += parts.filter(
        (_, i) => (setupLeft = runsOn(i) ? setupLeft - 1 : job.setupHours) <= 0,
      ).length;
    }
    if (canStart && progress >= leastNeed) return false;
  }
  return true;
}

/** The open jobs that are hopeless, or must follow one that is. */
export function hopelessOf(model: Model, among: readonly ModelJob[] = model.open): Set<ModelJob> {
  const known = new Map<ModelJob, boolean>();
  const isOut = (task: ModelJob): boolean =>
    remember(known, task, () => isHopeless(model, task) || task.predecessors.some(isOut));
  return new Set(among.filter(isOut));
}

/**
 * True if even a relaxation of the rules has no solution: one that counts the jobs of each kind against the rows of
 * capacity, and knows nothing of turbines, order, teams or routes. That proves that no schedule exists.
 */
export async function isRelaxationInfeasible(model: Model, control: Control): Promise<boolean> {
  const kinds = model.kindsOf(model.open.filter(({ isCut }) => !isCut));
  const sizeOf = ([{ layout, job, firstDay, lastDay }]: ModelJob[]): number =>
    Math.max(0, lastDay + 1 - firstDay) *
    (layout === 'hours' || job.length.unit === 'hours' ? model.plan.calendar.days[1].shift.length + 1 : 1);
  const size = sumOf(kinds, sizeOf);
  if (kinds.length === 0 || size > MAX_COLUMNS) return false;
  const program = new LinearProgram();
  const rows = new Map<number, Term[]>();
  const powerRows = new Map<number, Term[]>();
  const isInteger = size <= MAX_INTEGER_COLUMNS;
  const power = model.capacities.find((capacity) => capacity.over === 'downtime');
  const isOnlyJob = (task: ModelJob): boolean =>
    model.plan.outages.length === 0 &&
    !model.jobs.some(
      (other) => other !== task && other.stopped.some((turbine) => task.stopped.includes(turbine)),
    );
  for (const kind of kinds) {
    const [task] = kind;
    const count = kind.length;
    const countsPower =
      power && task.layout === 'unbroken' && kind.every((job) => !power.isExcused(job.job) && isOnlyJob(job));
    const progress: Term[] = [];
    for (const day of range(task.firstDay, task.lastDay + 1)) {
      const parts = partsOn(task, day);
      const present =
        task.layout === 'hours' && parts.length > 0 ? program.addColumn(0, count, isInteger) : -1;
      parts.forEach((stint, part) => {
        const column = program.addColumn(0, count, isInteger && present < 0);
        progress.push([column, task.layout === 'hours' ? 1 : stint.progress]);
        if (present >= 0)
          program.addRow(-Infinity, 0, [
            [column, 1],
            [present, -1],
          ]);
        for (let i = 0; i < stint.uses.length; i += 2) {
          const isOfDay = present >= 0 && model.rows.isDaily(model.rows.capacityOf(stint.uses[i]));
          if (!isOfDay || part === 0)
            remember(rows, stint.uses[i], (): Term[] => []).push([
              isOfDay ? present : column,
              stint.uses[i + 1],
            ]);
        }
        for (let i = 0; countsPower && i < stint.down.length; i += 2) {
          for (const period of range(stint.down[i], stint.down[i + 1]))
            remember(powerRows, period, (): Term[] => []).push([
              column,
              ratedMwOf(model.plan, [task.job.turbine]),
            ]);
        }
      });
    }
    program.addRow(count * task.need, Infinity, progress);
  }
  for (const [row, terms] of rows) program.addRow(-Infinity, model.rows.limits[row], terms);
  for (const [period, terms] of powerRows) {
    const { start } = model.grid.periods[period];
    if (power && start >= model.plan.nowHour)
      program.addRow(-Infinity, Math.max(0, power.limitAt(start)), terms);
  }
  return program.columnCount > 0 && (await program.solve(control, { relative: 1 })).status === 'infeasible';
}

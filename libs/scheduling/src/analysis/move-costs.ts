import { range } from '@lull/foundation';
import type { Control } from '../control';
import { lateCostOf, lateDaysOf } from '../jobs/lateness';
import { Model } from '../model/model';
import { workOf, type Stint } from '../model/shape';
import { Timetable } from '../model/timetable';
import { measureOf, type Oracle } from '../oracle';
import { todayOf, type Job, type PlacedJob, type WorkPlan } from '../plan';
import { Checker } from '../rules/check';
import { Insertion } from '../search/insertion';
import { FreeLosses, type FreePower } from '../uncertainty/free-losses';
import { downtimeOfStint } from '../uncertainty/risk';
import { whyClosed } from './closed-day';
import { moveLossesOf } from './move-losses';
import { moveScoresOf } from './move-scores';
import { vesselCostsOf } from './move-vessels';

/** What moving a job to one day would change, or why it cannot go there. */
export interface DayMove {
  day: number;
  /** All its hours after the move; empty if the day is closed. */
  work: number[];
  lostEnergyChangeMwh?: number;
  costChange?: number;
  /** The change in the search's score, in the objective's unit: with its prices for waiting, weather risk and lateness. */
  scoreChange?: number;
  lateDayCount?: number;
  rule?: string;
  reason?: string;
}

/**
 * For each coming day, the exact change from starting a job there with all other jobs left as they are. Within a
 * day it takes the start that loses least in free wind, of those that have room. The job's own pin is set aside.
 *
 * @param fromDay Moves only the stint of an interruptible job that is on this day.
 */
export async function moveCostsOf(
  given: WorkPlan,
  schedule: readonly PlacedJob[],
  moving: Job,
  fromDay: number | undefined,
  oracle: Oracle,
  power: FreePower,
  control: Pick<Control, 'pause'>,
): Promise<DayMove[]> {
  const job = { ...moving, pinnedHour: undefined, pinnedDays: undefined };
  const plan = { ...given, jobs: given.jobs.map((other) => (other === moving ? job : other)) };
  const model = new Model(plan);
  const task = model.jobs[plan.jobs.indexOf(job)];
  const current = model.solutionOf(schedule);
  const timetable = new Timetable(model, current, true);
  const before = current[task.index];
  const lifted = task.layout === 'unbroken' ? undefined : before.find(({ day }) => day === fromDay);
  const staying = lifted ? before.filter((stint) => stint !== lifted) : [];
  const free = new FreeLosses(plan, power, measureOf(plan));
  const costOf = (stint: Stint): number =>
    task.heldFrom >= 0
      ? stint.end
      : free.over(downtimeOfStint(model, stint), job.turbine) + 1e-9 * stint.start;
  const reset = (): void => (staying.length > 0 ? timetable.set(task, staying) : timetable.lift(task));
  const placeOn = (day: number): readonly Stint[] | undefined => {
    reset();
    const insertion = new Insertion(timetable, task);
    const isPlaced =
      day >= task.firstDay &&
      day <= task.lastDay &&
      (task.layout === 'unbroken' || lifted
        ? insertion.cheapest([day], costOf)
        : insertion.earliest(
            insertion.days.filter((later) => later >= day),
            (stint) => stint.day === day,
          ));
    return isPlaced ? timetable.stints[task.index] : undefined;
  };

  const lastDay = Math.min(
    plan.calendar.days.length - 1,
    Math.max(
      plan.calendar.dayAt(plan.endHour - 1),
      ...schedule.map(({ work }) => plan.calendar.dayAt(work.at(-1) ?? 0)),
    ),
  );
  const days = range(Math.max(1, todayOf(plan)), lastDay + 1);
  const places = days.map(placeOn);
  const scores = await moveScoresOf(model, current, task, free);
  const keyOf = (stints: readonly Stint[]): string => workOf(stints).join();
  const open = [before, ...places.filter((stints) => stints !== undefined)];
  const ways = [
    ...new Map([...open, ...open.map(scores.exactPartOf)].map((stints) => [keyOf(stints), stints])).values(),
  ];
  const placeOf = new Map(ways.map((stints, i) => [keyOf(stints), i]));
  const checker = new Checker(plan);
  /** Pauses after each day, so that the oracle is kept at work meanwhile. */
  const explainClosedDays = async () => {
    const reasons = new Map<number, ReturnType<typeof whyClosed>>();
    for (const day of days.filter((_, i) => !places[i])) {
      await control.pause();
      reasons.set(day, whyClosed(checker, schedule, task, staying, lifted, day));
    }
    return reasons;
  };
  const [{ energiesMwh, revenues }, reasons] = await Promise.all([
    moveLossesOf(model, current, task, ways, oracle),
    explainClosedDays(),
  ]);
  const costs = vesselCostsOf(timetable, task, ways).map((vesselCost, i) => revenues[i] + vesselCost);
  const figureOf = (figures: readonly number[], stints: readonly Stint[]): number =>
    figures[placeOf.get(keyOf(stints)) ?? NaN];
  const totalCostOf = (stints: readonly Stint[]): number =>
    figureOf(costs, stints) + lateCostOf(plan, job, stints.at(-1)?.end ?? 0);
  const scoreOf = (stints: readonly Stint[]): number =>
    figureOf(plan.objective === 'cost' ? costs : energiesMwh, scores.exactPartOf(stints)) +
    scores.pricesOf(stints);
  const [costBefore, scoreBefore] = [totalCostOf(before), scoreOf(before)];
  const hasCost = plan.pricesPerMwh !== undefined || plan.vessels.length > 0;
  return days.map((day, i): DayMove => {
    const stints = places[i];
    if (!stints) return { day, work: [], ...reasons.get(day) };
    const work = [...(job.begun?.worked ?? []), ...workOf(stints)];
    return {
      day,
      work,
      lostEnergyChangeMwh: figureOf(energiesMwh, stints),
      costChange: hasCost ? totalCostOf(stints) - costBefore : undefined,
      scoreChange: scoreOf(stints) - scoreBefore,
      lateDayCount: lateDaysOf(plan, job, work),
    };
  });
}

import { groupBy, largest, range, smallest } from '@lull/foundation';
import type { Control } from '../control';
import { dueHourOf, isLatenessPriced } from '../jobs/lateness';
import { urgencyOf } from '../model/miss-prices';
import type { Model, ModelJob, Solution } from '../model/model';
import { compareScores, type Objective, type Score } from '../model/objective';
import { Timetable } from '../model/timetable';
import { shiftLengthHours } from '../time/calendar';
import { byUrgency, fill } from './greedy';
import { fleetNameOf, Packer } from './packer';

/** Enough for some ten packings. */
export const PACKING_WORK_PER_JOB = 1_000;
/** The packer's settings that are tried in turn. */
const SPARE_WORTHS = [0.7, 0.8, 0.6, 0.5, 0.75, 0.65, 0.55, 0.85];
/** The most first days that are tried for a hired vessel's campaign. */
const MAX_CAMPAIGN_DAYS = 50;

interface Packed {
  solution: Solution;
  /** With the vessels' cost, but no loss. */
  score: Score;
}

/**
 * A solution for a plan with more work than room, built with no luck. The most jobs of a priority are done if the
 * smallest go first; those that then fit are packed again by their dates, so that few are late.
 *
 * @param work No further packing begins once so much is done.
 * @param kept Work that stays where it is.
 */
export async function packed(
  objective: Objective,
  work: number,
  control: Control,
  kept?: Solution,
): Promise<Solution> {
  const { model } = objective;
  const lastWork = model.work + work;
  const campaignDays = new Map<ModelJob, number>();
  const pack = (jobs: readonly ModelJob[], spareWorth: number): Packed => {
    const timetable = new Timetable(model);
    for (const task of jobs) if (kept?.[task.index].length) timetable.set(task, kept[task.index]);
    const packer = new Packer(timetable, spareWorth, (task, day) => objective.isClosedTo(task, day));
    const solution = fill(
      timetable,
      jobs,
      (task) =>
        packer.insert(task, campaignDays.get(task)) || (campaignDays.has(task) && packer.insert(task, 0)),
    );
    const score = objective.scoreOf(solution);
    if (objective.paysVessels) score[score.length - 1] += timetable.sailings?.cost ?? 0;
    return { solution, score };
  };
  const isBetter = (a: Packed, b?: Packed): boolean => !b || compareScores(a.score, b.score) < 0;

  const bySize = smallestFirst(model);
  const hired = objective.paysVessels ? bySize.filter((task) => task.isHireBound && task.heldFrom < 0) : [];
  for (const jobs of groupBy(hired.toReversed(), ({ job }) => fleetNameOf(model.plan, job)).values()) {
    let best: (Packed & { day: number }) | undefined;
    for (const day of firstDaysFor(jobs)) {
      for (const task of jobs) campaignDays.set(task, day);
      const tried = { ...pack(jobs, SPARE_WORTHS[0]), day };
      if (isBetter(tried, best)) best = tried;
      await control.pause();
      if (control.stopped) break;
    }
    for (const task of jobs) campaignDays.set(task, best?.day ?? 0);
  }

  /** Within a priority, campaigns go first, their largest jobs leading; then the jobs that are chosen, in some order. */
  const ordered = (isChosen: (task: ModelJob) => boolean, keyOf: (task: ModelJob) => number): ModelJob[] => {
    const turnOf = (task: ModelJob): number =>
      isPressing(task) ? 0 : !isChosen(task) ? 3 : campaignDays.has(task) ? 1 : 2;
    const withinTurn = (task: ModelJob): number => [0, -task.need, keyOf(task), 0][turnOf(task)];
    return bySize.toSorted(
      (a, b) => rankOf(a) - rankOf(b) || turnOf(a) - turnOf(b) || withinTurn(a) - withinTurn(b),
    );
  };
  let best = pack(
    ordered(
      () => true,
      () => 0,
    ),
    SPARE_WORTHS[0],
  );
  const isPlaced = ({ index }: ModelJob): boolean => best.solution[index].length > 0;
  // Lateness that has a price weighs least, so those jobs go last.
  const { hourCount } = model.plan.calendar;
  const pricedLast = ({ job }: ModelJob): number => (isLatenessPriced(model.plan, job) ? hourCount : 0);
  const byDate = (task: ModelJob): number => pricedLast(task) + Math.min(dueHourOf(task.job), hourCount);
  for (const spareWorth of SPARE_WORTHS) {
    for (const keyOf of [byDate, pricedLast]) {
      await control.pause();
      if (control.stopped || model.work > lastWork) return best.solution;
      const tried = pack(ordered(isPlaced, keyOf), spareWorth);
      if (isBetter(tried, best)) best = tried;
    }
  }
  return best.solution;
}

const rankOf = ({ job }: ModelJob): number => (job.begun ? -1 : urgencyOf(job));

/** Work that is under way, pinned, or for a turbine that is down. */
const isPressing = ({ job }: ModelJob): boolean =>
  job.begun !== undefined ||
  job.pinnedHour !== undefined ||
  job.pinnedDays !== undefined ||
  job.downSinceHour !== undefined;

/** By priority, and then by the crew's hours that a job takes up. */
function smallestFirst(model: Model): ModelJob[] {
  const { calendar, maxJobsPerDay } = model.plan;
  const shiftHours = shiftLengthHours(calendar.roster);
  const sizeOf = (task: ModelJob): number => {
    const { job, need, layout } = task;
    if (isPressing(task)) return 0;
    const isInShifts = layout === 'shifts' || (layout === 'unbroken' && job.length.unit === 'days');
    const shifts = isInShifts ? need : need / Math.max(1, shiftHours - job.setupHours);
    return job.technicians * (maxJobsPerDay === 1 ? Math.ceil(shifts) + shifts / 100 : shifts);
  };
  return byUrgency(model, model.open).sort((a, b) => rankOf(a) - rankOf(b) || sizeOf(a) - sizeOf(b));
}

function firstDaysFor(jobs: readonly ModelJob[]): number[] {
  const days = range(
    smallest(jobs.map(({ firstDay }) => firstDay)),
    largest(jobs.map(({ lastStartDay }) => lastStartDay)) + 1,
  ).filter((day) => jobs.some(({ shape }) => shape.openOn(day) !== 0));
  return days.filter((_, i) => i % Math.ceil(days.length / MAX_CAMPAIGN_DAYS) === 0);
}

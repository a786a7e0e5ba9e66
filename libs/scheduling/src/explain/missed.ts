import { groupBy, plural, range } from '@lull/foundation';
import { isLatenessPriced, lateDaysOf, lateStartDays } from '../jobs/lateness';
import { isUnfinished } from '../jobs/work';
import { Model, type ModelJob } from '../model/model';
import type { Stint } from '../model/shape';
import { Timetable } from '../model/timetable';
import { isPlaced, nameOf, type Job, type PlacedJob, type WorkPlan } from '../plan';
import { Insertion } from '../search/insertion';
import { Refusals } from '../search/refusals';
import { isHopeless, partsOn } from '../search/relaxation';
import { brokenAlone, startsOf, whyNoDate } from './causes';

/** The days and starts that are looked at to tell what stands in one job's way. */
const SAMPLED_DAYS = 12;
const SAMPLED_STARTS = 5;

/** A job that is late or left out. */
export interface Missed {
  job: Job;
  /** 0 for one that is left out. */
  lateDayCount: number;
  reason: string;
  cure: string;
}

type Cause = Pick<Missed, 'reason' | 'cure'>;

const spreadOver = <T>(items: readonly T[], count: number): T[] =>
  items.filter((_, i) => i % Math.ceil(items.length / count) === 0);
const sentence = (text: string): string =>
  `${text[0].toUpperCase()}${text.slice(1)}${text.endsWith('.') ? '' : '.'}`;

/** The jobs that a schedule leaves out or does late, the most urgent first, each with what stands in its way. */
export function missedJobsOf(plan: WorkPlan, schedule: readonly PlacedJob[]): Missed[] {
  const isLeftOut = (placed: PlacedJob): boolean => !isPlaced(placed) || isUnfinished(plan, placed);
  const missed = schedule.filter(
    (placed) =>
      placed.job.begun?.hoursLeft !== 0 &&
      (isLeftOut(placed) || lateDaysOf(plan, placed.job, placed.work) > 0),
  );
  if (missed.length === 0) return [];
  const model = new Model(plan);
  const works = new Map(schedule.map(({ job, work }) => [job.id, work]));
  const timetable = new Timetable(model, model.solutionOf(schedule));
  const refused = new Refusals();
  const byId = new Map(model.jobs.map((own) => [own.job.id, own]));
  return missed
    .map(({ job, work }) => {
      if (isUnfinished(plan, { job, work })) return { job, lateDayCount: 0, ...unfinishedCauseOf(job) };
      const lateDayCount = lateDaysOf(plan, job, work);
      const { reason, cure } = causeOf(timetable, byId.get(job.id) as ModelJob, works, refused);
      const late =
        lateDayCount > 0
          ? `It ${lateStartDays(plan, job, work[0]) === lateDayCount ? 'starts' : 'ends'} ${plural(lateDayCount, 'day')} late. `
          : '';
      return { job, lateDayCount, reason: late + sentence(reason), cure };
    })
    .sort((a, b) => a.job.priority - b.job.priority || a.job.id - b.job.id);
}

const unfinishedCauseOf = ({ begun }: Job): Cause => ({
  reason: `It has begun, but this schedule has no room for its last ${plural(begun?.hoursLeft ?? 0, 'hour')}.`,
  cure: 'Plan again. If that does not help, add weather, crew or a vessel, or report it as done.',
});

/** A job with its window cut to what is on time. */
function onTime(model: Model, own: ModelJob): ModelJob {
  const { calendar } = model.plan;
  const lastEnd = Math.min(own.lastEnd, own.job.finishHour ?? Infinity);
  const lastStart = Math.min(own.lastStart, own.job.latestHour, lastEnd - 1);
  const lastDay = Math.min(own.lastDay, calendar.dayAt(lastEnd - 1));
  return {
    ...own,
    lastEnd,
    lastStart,
    lastDay,
    lastStartDay: Math.min(own.lastStartDay, calendar.dayAt(lastStart)),
  };
}

function causeOf(
  timetable: Timetable,
  whole: ModelJob,
  works: ReadonlyMap<number, readonly number[]>,
  refused: Refusals,
): Cause {
  const { model } = timetable;
  const { plan } = model;
  const own = onTime(model, whole);
  const { job } = own;
  const later = 'Give it a later date';
  if (job.begun) return { reason: 'it has begun, and goes on as soon as it can', cure: `${later}.` };
  const absent = own.predecessors.find((first) => !works.get(first.job.id)?.length);
  if (absent)
    return {
      reason: `it must follow ${nameOf(plan, absent.job)}, which is left out`,
      cure: 'Make room for that job first.',
    };
  const noDate = whyNoDate(plan, job);
  if (noDate)
    return { reason: noDate, cure: job.pinnedHour === undefined ? `${later}.` : 'Move or remove its pin.' };
  if (isHopeless(model, own)) {
    const [commonest] = brokenAlone(plan, own.job, spreadOver(startsOf(plan, job), SAMPLED_STARTS));
    const example = commonest ? `; for instance, ${commonest[0].message}` : '';
    const split = job.interruptible || job.length.count === 1 ? '' : ', or make it interruptible';
    return { reason: `even alone, it cannot be done within its dates${example}`, cure: `${later}${split}.` };
  }
  const before = timetable.stints[own.index];
  timetable.lift(whole);
  const fits = new Insertion(timetable, own, refused).earliest();
  timetable.lift(own);
  const obstacles = fits
    ? []
    : spreadOver(
        range(own.firstDay, own.lastStartDay + 1).filter((day) => own.shape.openOn(day)),
        SAMPLED_DAYS,
      )
        .flatMap((day) => spreadOver(partsOn(own, day), 3))
        .map((stint) => obstacleTo(timetable, own, stint));
  timetable.set(whole, before);
  if (fits && isLatenessPriced(plan, job) && before.length > 0)
    return {
      reason: 'there is room for it on time, but that would cost more than its lateCostPerDay',
      cure: 'Raise or remove its lateCostPerDay.',
    };
  if (fits)
    return {
      reason: 'there is room for it on time, which this schedule does not use',
      cure: 'Plan again, with more effort or fewer frozen days.',
    };
  const [commonest] = [...groupBy(obstacles, ({ reason }) => reason).values()].sort(
    (a, b) => b.length - a.length,
  );
  return commonest?.[0] ?? { reason: 'too few workable hours are left within its dates', cure: `${later}.` };
}

function obstacleTo(timetable: Timetable, own: ModelJob, stint: Stint): Cause {
  const { plan, rows } = timetable.model;
  const others = 'give it a higher priority or a later date';
  const taken = (name: string): string => `on its workable days, other work takes up ${name}`;
  if (stint.start < timetable.readyHourOf(own))
    return {
      reason: 'the work that it must follow ends too late',
      cure: 'Give that work a higher priority, or this a later date.',
    };
  const row = timetable.fullRowOf(stint);
  if (row >= 0) {
    const { name } = rows.capacityOf(row);
    const teams =
      plan.maxJobsPerDay === 1 && rows.capacityOf(row).over === 'teams' ? 'raise crew.maxJobsPerDay, ' : '';
    return { reason: taken(name), cure: `Add to ${name.replace(/ \(.*/, '')}, ${teams}or ${others}.` };
  }
  if (timetable.isTurbineTaken(own, stint)) return { reason: taken('its turbine'), cure: sentence(others) };
  const power = timetable.stoppedPower.find((cap) => !cap.mayFit(own, stint));
  if (power) return { reason: taken(power.capacity.name), cure: `Raise that cap, or ${others}.` };
  return {
    reason: 'on its workable days, no team and vessel are free for long enough',
    cure: `Add crew or a vessel, or ${others}.`,
  };
}

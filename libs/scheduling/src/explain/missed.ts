import { groupBy, listSome, plural, range } from '@lull/foundation';
import { finishDueHourOf, isLatenessPriced, lateDaysOf, lateStartDays } from '../jobs/lateness';
import { isLeftOut, isUnfinished } from '../jobs/work';
import { USUAL_PRIORITY } from '../model/miss-prices';
import { Model, type ModelJob } from '../model/model';
import type { Stint } from '../model/shape';
import { Timetable } from '../model/timetable';
import { isDone, isPlaced, nameOf, type Job, type PlacedJob, type WorkPlan } from '../plan';
import { Insertion } from '../search/insertion';
import { Refusals } from '../search/refusals';
import { partsOn } from '../search/relaxation';
import { spreadOver } from './causes';
import { LATER_DATE, LoneCauses, UNPIN, type Cause } from './lone-causes';
import { onTime } from './on-time';
import { provenShortfallOf, shortfallIn, type Shortfall } from './shortfall';

/** The days that are looked at to tell what stands in one job's way. */
const SAMPLED_DAYS = 12;

/** A job that is late or left out. */
export interface Missed extends Cause {
  job: Job;
  /** 0 for one that is left out. */
  lateDayCount: number;
}

interface Finding extends Cause {
  /** True if more teams or seats would give it room. */
  lacksTeams?: boolean;
}

const sentence = (text: string): string =>
  `${text[0].toUpperCase()}${text.slice(1)}${text.endsWith('.') ? '' : '.'}`;

/**
 * The jobs that a schedule leaves out or does late, the most urgent first, each with what stands in its way. Where that
 * is a lack of teams, it also says how many are lacking.
 */
export function missedJobsOf(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
): { missed: Missed[]; shortfall?: Shortfall } {
  const toExplain = schedule.filter(
    (placed) =>
      !isDone(placed.job) && (isLeftOut(plan, placed) || lateDaysOf(plan, placed.job, placed.work) > 0),
  );
  if (toExplain.length === 0) return { missed: [] };
  const model = new Model(plan);
  const proven = provenShortfallOf(model);
  const inquiry = new Inquiry(model, schedule, proven);
  const found = toExplain.map((placed) => ({ placed, ...inquiry.findingOf(placed) }));
  const missed = found.map(({ placed, reason, cure }): Missed => {
    const lateDayCount = isLeftOut(plan, placed) ? 0 : lateDaysOf(plan, placed.job, placed.work);
    const late = lateDayCount > 0 ? `${latenessOf(plan, placed, lateDayCount)} ` : '';
    return { job: placed.job, lateDayCount, reason: late + sentence(reason), cure };
  });
  const crowdedOut = found.filter(({ lacksTeams }) => lacksTeams).map(({ placed }) => placed);
  return {
    missed: missed.sort((a, b) => a.job.priority - b.job.priority || a.job.id - b.job.id),
    shortfall: proven ?? shortfallIn(model, crowdedOut),
  };
}

function latenessOf(plan: WorkPlan, { job, work }: PlacedJob, dayCount: number): string {
  const late = `${plural(dayCount, 'day')} late`;
  if (lateStartDays(plan, job, work[0]) === dayCount) return `It starts ${late}.`;
  if (job.finishHour !== undefined) return `It ends ${late}.`;
  const due = plan.calendar.format(finishDueHourOf(plan, job) - 1).slice(0, 10);
  return `It ends ${late}: with no latestFinish, its window makes it due by ${due}.`;
}

/** Finds out why the jobs of one schedule are not on time. */
class Inquiry {
  private readonly timetable: Timetable;
  private readonly lone: LoneCauses;
  private readonly refused = new Refusals();
  private readonly tasks: Map<number, ModelJob>;
  private readonly leftOut: Set<number>;

  constructor(
    private readonly model: Model,
    schedule: readonly PlacedJob[],
    private readonly proven: Shortfall | undefined,
  ) {
    this.timetable = new Timetable(model, model.solutionOf(schedule));
    this.lone = new LoneCauses(model);
    this.tasks = new Map(model.jobs.map((task) => [task.job.id, task]));
    const placed = new Set(schedule.filter(isPlaced).map(({ job }) => job.id));
    this.leftOut = new Set([...this.tasks.keys()].filter((id) => !placed.has(id)));
  }

  findingOf(placed: PlacedJob): Finding {
    const { plan } = this.model;
    const { job } = placed;
    const task = this.tasks.get(job.id) as ModelJob;
    const pinnedDates = (job.pinnedDays ?? []).map((day) =>
      plan.calendar.format(plan.calendar.startOfDay(day)).slice(0, 10),
    );
    if (pinnedDates.length > 0 && isLeftOut(plan, placed)) {
      const reason = `it is pinned to a visit on ${listSome(pinnedDates)}, and has no room then`;
      return (job.begun ? this.lone.ofClosedPin(job) : this.lone.of(task)) ?? { reason, cure: UNPIN };
    }
    if (isUnfinished(plan, placed))
      return {
        reason: `it has begun, but this schedule has no room for its last ${plural(job.begun?.hoursLeft ?? 0, 'hour')}`,
        cure: 'Plan again. If that does not help, add weather, crew or a vessel, or report it as done.',
      };
    if (job.begun)
      return { reason: 'it has begun, and is carried on though it misses its dates', cure: LATER_DATE };
    const absent = task.predecessors.find((first) => this.leftOut.has(first.job.id));
    if (absent)
      return {
        reason: `it must follow ${nameOf(plan, absent.job)}, which is left out`,
        cure: 'Make room for that job first.',
      };
    const alone = this.lone.of(task);
    if (alone) return alone;
    const obstacle = this.obstacleTo(task);
    if (isLatenessPriced(plan, job) && isPlaced(placed)) return this.ofPrice(job, obstacle);
    if (obstacle && job.pinnedHour !== undefined)
      return {
        reason: `it is pinned to ${plan.calendar.format(job.pinnedHour)}, and ${obstacle.reason}`,
        cure: UNPIN,
      };
    if (obstacle) return obstacle;
    // Whether the search missed that room or found it too dear is not known here, so the advice covers both.
    const worth = job.priority > 1 ? 'give it a higher priority' : 'pin it';
    return {
      reason: 'there is room for it on time, which this schedule does not use',
      cure:
        isPlaced(placed) && job.priority > USUAL_PRIORITY
          ? `A job of priority ${job.priority} gives way where being on time costs too much. If its date is worth more, ${worth}.`
          : `Plan again, with more effort. If that does not help, being on time costs more than its priority is worth: ${worth}.`,
    };
  }

  /** A job with a price on lateness is late by choice, unless the site is shown to be overbooked anyway. */
  private ofPrice(job: Job, obstacle: Finding | undefined): Finding {
    const cure = 'Raise or remove its lateCostPerDay.';
    if (!obstacle)
      return {
        reason: 'there is room for it on time, but that would cost more than its lateCostPerDay',
        cure,
      };
    const reason = `its lateCostPerDay of ${job.lateCostPerDay} lets it give way to other work`;
    return this.proven && obstacle.lacksTeams
      ? {
          ...obstacle,
          reason: `${reason}, and ${obstacle.reason}`,
          cure: `${cure} Other work is then late in its place.`,
        }
      : { reason, cure };
  }

  /** What most often keeps a job from a day on time, with all other work as it is. Undefined if it would fit. */
  private obstacleTo(whole: ModelJob): Finding | undefined {
    const { timetable } = this;
    const task = onTime(this.model, whole);
    const before = timetable.stints[task.index];
    timetable.lift(whole);
    const fits = new Insertion(timetable, task, this.refused).earliest();
    timetable.lift(task);
    const openDays = fits
      ? []
      : range(task.firstDay, task.lastStartDay + 1).filter((day) => task.shape.openOn(day));
    const obstacles = spreadOver(openDays, SAMPLED_DAYS)
      .flatMap((day) => spreadOver(partsOn(task, day), 3))
      .map((stint) => this.obstacleAt(task, stint));
    timetable.set(whole, before);
    if (fits) return undefined;
    const [commonest] = [...groupBy(obstacles, ({ reason }) => reason).values()].sort(
      (a, b) => b.length - a.length,
    );
    return commonest?.[0] ?? { reason: 'too few workable hours are left within its dates', cure: LATER_DATE };
  }

  private obstacleAt(task: ModelJob, stint: Stint): Finding {
    const { timetable } = this;
    const { plan, rows } = this.model;
    const others =
      task.job.priority > 1 ? 'give it a higher priority or a later date' : 'give it a later date';
    const taken = (name: string): string => `on its workable days, other work takes up ${name}`;
    if (stint.start < timetable.readyHourOf(task))
      return {
        reason: 'the work that it must follow ends too late',
        cure: 'Give that work a higher priority, or this a later date.',
      };
    const row = timetable.fullRowOf(stint);
    if (row >= 0) {
      const { name, over } = rows.capacityOf(row);
      const teams = plan.maxJobsPerDay === 1 && over === 'teams' ? 'raise crew.maxJobsPerDay, ' : '';
      return {
        reason: taken(name),
        cure: `Add to ${name.replace(/ \(.*/, '')}, ${teams}or ${others}.`,
        lacksTeams: true,
      };
    }
    if (timetable.isTurbineTaken(task, stint))
      return { reason: taken('its turbine'), cure: sentence(others) };
    const power = timetable.stoppedPower.find((cap) => !cap.mayFit(task, stint));
    if (power) return { reason: taken(power.capacity.name), cure: `Raise that cap, or ${others}.` };
    return {
      reason: 'on its workable days, no team and vessel are free for long enough',
      cure: `Add crew or a vessel, or ${others}.`,
      lacksTeams: true,
    };
  }
}

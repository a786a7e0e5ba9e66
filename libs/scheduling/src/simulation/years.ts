import { sumOf } from '@lull/foundation';
import { Backlog } from '../backtest/backlog';
import { runSeason, type Onlooker, type Policy, type Season } from '../backtest/season';
import type { Team } from '../dispatch/visits';
import type { Mornings } from '../forecast/mornings';
import { lateCostOf } from '../jobs/lateness';
import { isDone, type Hire, type Job, type WorkPlan } from '../plan';
import { contains, type Span } from '../time/spans';
import { Downtime } from './downtime';
import { Failures, type FailureMode } from './failures';
import { movedBy, withinCalendar } from './moved-job';
import { stopsOf, type Stop } from './stops';

/** One year of a simulation, on a calendar of its own that reaches a little before it and well beyond it. */
export interface Year {
  year: number;
  span: Span;
  /** Its jobs are those of the campaigns that begin in this year. */
  plan: WorkPlan;
  mornings: Mornings;
  failureModes: readonly FailureMode[];
}

/** What came of a year. */
export interface LivedYear {
  /** Its plan in the weather that came. */
  truth: WorkPlan;
  season: Season;
  downtime: Downtime;
  /** By name: the failures that happened, and the campaigns' jobs that were finished. */
  counts: ReadonlyMap<string, number>;
  /** The jobs whose first hour was worked in this year. */
  begun: readonly Job[];
  lateCost: number;
  /** The sum of each shift's teams, without the people of vessels that have their own. */
  technicianDayCount: number;
  backlogCount: number;
  missedCount: number;
}

const peopleIn = (teams: readonly Team[]): number => sumOf(teams, (team) => team.technicians);

/** Lives through years in a row with one draw of failures, and carries the backlog on from each to the next. */
export class Years {
  private carried: { startMs: number; jobs: Job[]; unattended: Stop[]; hires: Hire[] } = {
    startMs: 0,
    jobs: [],
    unattended: [],
    hires: [],
  };
  private nextId = 0;
  /** Repairs, and whatever has begun. */
  private readonly mustEnd = new Set<number>();
  private readonly begunIds = new Set<number>();

  constructor(private readonly key: { seed: number; draw: number }) {}

  async live(
    { year, span, plan: fresh, mornings, failureModes }: Year,
    policy: Policy,
    onlooker: Onlooker,
  ): Promise<LivedYear> {
    const { calendar } = fresh;
    const shiftHours = calendar.hourAt(this.carried.startMs);
    const firstId = this.nextId;
    const jobs = [
      ...this.carried.jobs.map((job) => withinCalendar(movedBy(job, shiftHours))),
      ...fresh.jobs.map((job) => ({
        ...withinCalendar(job),
        id: firstId + job.id,
        after: job.after.map((id) => firstId + id),
      })),
    ];
    const shiftDays = calendar.dayAt(shiftHours);
    const hires = this.carried.hires.map(({ vessel, orderDay, fromDay, untilDay }) => ({
      vessel,
      orderDay: orderDay + shiftDays,
      fromDay: fromDay + shiftDays,
      untilDay: untilDay + shiftDays,
    }));
    const expectedRepairs = failureModes
      .filter(({ downHours, repairs }) => downHours === undefined && repairs.length > 0)
      .map(({ repairs, perTurbineYear }) => ({
        job: repairs[0],
        perDay: (perTurbineYear * repairs.length) / 365,
      }));
    const plan = { ...fresh, jobs, hires, expectedRepairs };
    const unattended = this.carried.unattended.map((stop) => ({
      ...stop,
      start: stop.start + shiftHours,
      end: stop.end + shiftHours,
    }));
    const failures = new Failures(
      plan,
      span,
      failureModes,
      { ...this.key, year },
      unattended,
      this.mustEnd,
      firstId + fresh.jobs.length,
    );
    let technicianDayCount = 0;
    const season = await runSeason(
      plan,
      mornings,
      policy,
      {
        ...onlooker,
        onEvening({ day, checked }) {
          const withOwnPeople = checked.trips.filter((trip) => trip.day === day && trip.vessel.shift);
          technicianDayCount +=
            peopleIn(checked.teams.get(day) ?? []) - sumOf(withOwnPeople, ({ teams }) => peopleIn(teams));
        },
      },
      failures,
    );
    this.nextId = failures.nextId;

    const truth = { ...plan, jobs: season.jobs, hires: season.hires, outlook: mornings.truth };
    const endOf = (job: Job): number => (job.begun?.worked.at(-1) ?? -Infinity) + 1;
    const wasDone = new Set(jobs.filter(isDone).map(({ id }) => id));
    const finished = season.jobs.filter((job) => isDone(job) && !wasDone.has(job.id));
    const counts = new Map(failures.counts);
    for (const { campaign } of finished)
      if (!failureModes.some(({ name }) => name === campaign))
        counts.set(campaign, (counts.get(campaign) ?? 0) + 1);
    const begun = season.jobs.filter((job) => job.begun && !this.begunIds.has(job.id));
    for (const { id } of begun) for (const ids of [this.begunIds, this.mustEnd]) ids.add(id);

    const stops = [...failures.unattended, ...season.jobs.flatMap((job) => stopsOf(truth, job))];
    const backlog = new Backlog(truth);
    // A turbine that has failed is never given up, even where its repair was a campaign's.
    for (const job of season.jobs) if (job.downSinceHour !== undefined) this.mustEnd.add(job.id);
    const unfinished = season.jobs.filter((job) => !isDone(job));
    const open = unfinished.filter((job) => this.mustEnd.has(job.id) || backlog.isOpen(job, span.end));
    this.carryOn(
      truth,
      open,
      stops.filter((stop) => contains(stop, span.end)),
      season.hires.filter(({ untilDay }) => untilDay >= calendar.dayAt(span.end)),
    );
    return {
      truth,
      season,
      downtime: new Downtime(truth, span, stops),
      counts,
      begun,
      lateCost: sumOf(finished, (job) => lateCostOf(plan, job, endOf(job))),
      technicianDayCount,
      backlogCount: open.filter((job) => backlog.windowOf(job).firstStart < span.end).length,
      missedCount: unfinished.length - open.length,
    };
  }

  /** Keeps the jobs that are open, the stops that outlast the year though no work is left on them, and the hires that do. */
  private carryOn(
    { calendar, jobs }: WorkPlan,
    open: readonly Job[],
    lasting: readonly Stop[],
    hires: Hire[],
  ): void {
    const doneIds = new Set(jobs.filter(isDone).map(({ id }) => id));
    this.carried = {
      startMs: calendar.startMs,
      jobs: [...open, ...lasting.flatMap(({ job }) => (job && isDone(job) ? [job] : []))].map((job) => ({
        ...job,
        after: job.after.filter((id) => !doneIds.has(id)),
      })),
      unattended: lasting.filter(({ job }) => job === undefined),
      hires,
    };
    const carriedIds = new Set(this.carried.jobs.map(({ id }) => id));
    for (const ids of [this.begunIds, this.mustEnd])
      for (const id of ids) if (!carriedIds.has(id)) ids.delete(id);
  }
}

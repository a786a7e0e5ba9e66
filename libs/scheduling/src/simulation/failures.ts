import { groupBy, remember } from '@lull/foundation';
import type { Backlog } from '../backtest/backlog';
import type { Arrivals } from '../backtest/season';
import { outagesAt, stoppedBy, type Job, type WorkPlan } from '../plan';
import { contains, type Span } from '../time/spans';
import { failureHours, type DrawKey } from './failure-draws';
import { movedBy } from './moved-job';
import { stopsOf, type Stop } from './stops';

/** One kind of failure. */
export interface FailureMode {
  name: string;
  perTurbineYear: number;
  /** For each turbine to which it can happen, the repair of a failure at that job's `earliestHour`. */
  repairs: readonly Job[];
  /** If it needs nobody: how long it stops the turbines of its repair, which is then never planned. */
  downHours?: number;
}

/** A job that nobody may give up gets this long again whenever its dates run out. */
const RENEWED_HOURS = 30 * 24;

/** The failures of one year, as they come to pass. A turbine that is stopped does not fail. */
export class Failures implements Arrivals {
  /** By name, how many have happened. */
  readonly counts = new Map<string, number>();
  /** The stops that need nobody. */
  readonly unattended: Stop[];
  private readonly drawn: { hour: number; mode: FailureMode; repair: Job }[];
  private drawnIndex = 0;
  /** By turbine, the ids of the jobs that stop it. */
  private readonly jobIds: Map<number, number[]>;

  /**
   * @param mustEnd The ids of the jobs that are never given up. Each new repair joins them.
   * @param nextId The first id that no job has.
   */
  constructor(
    private readonly plan: WorkPlan,
    readonly span: Span,
    modes: readonly FailureMode[],
    key: Pick<DrawKey, 'seed' | 'draw' | 'year'>,
    unattended: readonly Stop[],
    private readonly mustEnd: Set<number>,
    public nextId: number,
  ) {
    this.unattended = [...unattended];
    this.drawn = modes
      .flatMap((mode) =>
        mode.repairs.flatMap((repair) => {
          const names = { failure: mode.name, turbine: plan.turbines[repair.turbine].id };
          return failureHours({ ...key, ...names }, mode.perTurbineYear, span).map((hour) => ({
            hour,
            mode,
            repair,
          }));
        }),
      )
      .sort((a, b) => a.hour - b.hour);
    const pairs = plan.jobs.flatMap((job) => stoppedBy(job).map((turbine) => ({ turbine, id: job.id })));
    this.jobIds = new Map(
      [...groupBy(pairs, ({ turbine }) => turbine)].map(([turbine, all]) => [
        turbine,
        all.map(({ id }) => id),
      ]),
    );
  }

  addUpTo(untilHour: number, backlog: Backlog): void {
    for (; this.drawn[this.drawnIndex]?.hour <= untilHour; this.drawnIndex++) {
      const { hour, mode, repair } = this.drawn[this.drawnIndex];
      if (this.isStopped(repair.turbine, hour, backlog)) continue;
      this.counts.set(mode.name, (this.counts.get(mode.name) ?? 0) + 1);
      const turbines = stoppedBy(repair);
      if (mode.downHours !== undefined) {
        this.unattended.push({ start: hour, end: hour + mode.downHours, cause: mode.name, turbines });
        continue;
      }
      const id = this.nextId++;
      backlog.add({ ...movedBy(repair, hour - repair.earliestHour), id });
      this.mustEnd.add(id);
      for (const turbine of turbines) remember(this.jobIds, turbine, () => []).push(id);
    }
    for (const job of backlog.jobs) {
      if (job.begun || !this.mustEnd.has(job.id) || backlog.isOpen(job, untilHour + 24)) continue;
      backlog.add({ ...job, latestHour: untilHour + RENEWED_HOURS, finishHour: undefined });
    }
  }

  private isStopped(turbine: number, hour: number, backlog: Backlog): boolean {
    const holds = (stop: Stop): boolean => contains(stop, hour) && stop.turbines.includes(turbine);
    return (
      outagesAt(this.plan, hour).includes(turbine) ||
      this.unattended.some(holds) ||
      (this.jobIds.get(turbine) ?? []).some((id) => stopsOf(this.plan, backlog.get(id) as Job).some(holds))
    );
  }
}

import { isDone, type Job, type WorkPlan } from '../plan';
import { windowOf } from '../rules';
import type { Window } from '../rules/rule';

/** The jobs of a season, each as it stands now. */
export class Backlog {
  private readonly standing = new Map<number, Job>();
  private readonly windows = new Map<number, Window>();

  constructor(private readonly plan: WorkPlan) {
    for (const job of plan.jobs) this.add(job);
  }

  /** In the order in which they were added, finished ones included. */
  get jobs(): Job[] {
    return [...this.standing.values()];
  }

  get(id: number): Job | undefined {
    return this.standing.get(id);
  }

  /** Takes a new job, or new dates for one that it has. */
  add(job: Job): void {
    this.windows.set(job.id, windowOf(this.plan, { ...job, downSinceHour: undefined }));
    this.update(job);
  }

  /** Takes a job's progress. */
  update(job: Job): void {
    this.standing.set(job.id, job);
  }

  /** When the rules let one of its jobs work. */
  windowOf({ id }: Job): Window {
    return this.windows.get(id) as Window;
  }

  /** Whether a job is unfinished, and has begun or may still begin. */
  isOpen(job: Job, nowHour: number): boolean {
    const { lastStart, lastEnd } = this.windowOf(job);
    return job.begun ? !isDone(job) : Math.min(lastStart, lastEnd - 1) >= nowHour;
  }

  openAt(nowHour: number): Job[] {
    return this.jobs.filter((job) => this.isOpen(job, nowHour));
  }

  /**
   * The open jobs that can be planned. Nobody knows of a failure before it happens, and a job is not planned
   * without those that it must follow.
   */
  knownAt(planningHour: number, nowHour = planningHour): Job[] {
    const known = new Map(
      this.openAt(nowHour)
        .filter(({ downSinceHour = -Infinity }) => downSinceHour <= planningHour)
        .map((job) => [job.id, job]),
    );
    const isReady = (job: Job | undefined): boolean =>
      job !== undefined && job.after.every((id) => isDone(this.get(id)) || isReady(known.get(id)));
    return [...known.values()].filter(isReady);
  }
}

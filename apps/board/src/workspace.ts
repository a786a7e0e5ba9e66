import type { MovedJob } from '@lull/api';
import { JobStatus, type DayMove, type Plan, type Schedule, type ScheduleInput } from '@lull/contracts';
import { fromFailure } from '@lull/contracts/ports';
import { formatProblem, HOUR_MS, InputError, messageOf } from '@lull/foundation';
import { OUTPUT_NAMES } from '@lull/report';
import { existsSync } from 'node:fs';
import { mkdir, realpath, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Revisions, type Revision } from './files/revisions';
import { changedPaths, stampOf, type Stamps } from './files/stamps';
import { asidePath, contentOf, discard, leftAside, replaceFile } from './files/whole-file';
import type { Present } from './present';
import { Refusal } from './refusal';
import { isSameSchedule } from './schedules';
import type { Listed } from './work/listed';
import type { Setup } from './work/tasks';
import { Thread } from './work/thread';

/** A schedule's file, as it was last read or written. */
interface Stored {
  content: Buffer;
  input: ScheduleInput;
}

/** What the files hold, scored. */
export interface Scored {
  plan: Plan;
  warnings: string[];
  listed: Listed;
  /** The draft, or else the accepted schedule; absent if there is neither. */
  shown?: Schedule;
  /** Only beside a draft. */
  accepted?: Schedule;
}

/**
 * The board's only memory is its files: the plan's, the accepted schedule, and draft.json beside that. Each write
 * is made only if the file still holds what was read. One call at a time.
 */
export class Workspace {
  readonly revisions: Revisions;
  readonly draftPath: string;
  planBytes?: Buffer;
  accepted?: Stored;
  draft?: Stored;
  scored?: Scored;
  problems: string[] = [];
  /** True if a problem lies outside the files, such as a server that is down, and so may pass by itself. */
  mayRecover = false;
  archived: Revision[] = [];
  private thread: Thread;
  private isClosed = false;
  private isWarm = false;
  private read?: Pick<Scored, 'plan' | 'warnings' | 'listed'> & { hasForecasts: boolean };
  private planStamps: Stamps = new Map();
  private readonly scheduleStamps: Stamps = new Map();
  /** No forecast issued after this is used. It stands still between readings, so that figures can be compared. */
  private forecastTime = new Date();
  /** The same for every schedule, so they are asked for once after each reading. */
  private hours?: Schedule['hours'];
  private acceptedScore?: { of: Stored; schedule: Schedule };

  constructor(
    readonly setup: Setup,
    outPath: string,
    readonly present: Present,
  ) {
    this.revisions = new Revisions(outPath, OUTPUT_NAMES);
    this.draftPath = join(outPath, 'draft.json');
    this.thread = new Thread(setup);
  }

  /** The schedule on the board. */
  get current(): ScheduleInput | undefined {
    return (this.draft ?? this.accepted)?.input;
  }

  get isDraft(): boolean {
    const { draft, accepted } = this;
    return draft !== undefined && !(accepted && isSameSchedule(draft.input, accepted.input));
  }

  get exports(): string[] {
    return OUTPUT_NAMES.filter((name) => existsSync(join(this.revisions.folder, name)));
  }

  /** Clears away what a killed board left. */
  async recover(): Promise<void> {
    await this.revisions.recover();
    const { planPath } = this.setup;
    for (const path of [planPath, await realpath(planPath)])
      await Promise.all((await leftAside(dirname(path))).map(discard));
  }

  changedPaths(): string[] {
    return [...changedPaths(this.planStamps), ...changedPaths(this.scheduleStamps)];
  }

  /** Reads whatever has changed, and scores it. What goes wrong ends up in `problems`. */
  async refresh(): Promise<void> {
    try {
      await this.readPlan();
      this.forecastTime = this.present.now;
      this.acceptedScore = this.hours = undefined;
      this.accepted = await this.readStored(this.revisions.schedulePath, this.accepted);
      this.draft = await this.readStored(this.draftPath, this.draft);
      this.archived = await this.revisions.list();
      await this.score();
    } catch (error) {
      this.scored = undefined;
      this.mayRecover = !(error instanceof InputError);
      this.problems = error instanceof InputError ? error.problems.map(formatProblem) : [messageOf(error)];
      // Their problems come to light once the plan's are mended.
      if (this.read === undefined) this.scheduleStamps.clear();
    }
  }

  /** True if the thread has died, and once an hour for a plan with forecasts: a later issue may have come due. */
  get isStale(): boolean {
    const hourOf = (time: Date): number => Math.floor(time.getTime() / HOUR_MS);
    const isLater = hourOf(this.present.now) !== hourOf(this.forecastTime);
    return (
      !this.mayRecover && (this.thread.death !== undefined || (isLater && this.read?.hasForecasts === true))
    );
  }

  async evaluate(input: ScheduleInput): Promise<Schedule> {
    const schedule = await this.thread.call('evaluate', input, this.forecastTime, this.hours === undefined);
    return { ...schedule, hours: (this.hours ??= schedule.hours) };
  }

  priceMoves(input: ScheduleInput, job: MovedJob): Promise<DayMove[]> {
    return this.thread.call('priceMoves', input, job, this.forecastTime);
  }

  /** Prices some job, unasked, so that the code is compiled by the time that the planner picks one up. */
  warmUp(): void {
    const job = this.scored?.shown?.jobs.findLast(({ status }) => status === JobStatus.PLANNED);
    if (this.isWarm || !job || !this.current || this.setup.server !== undefined) return;
    this.isWarm = true;
    this.priceMoves(this.current, { campaign: job.campaign, turbine: job.turbine }).catch(() => undefined);
  }

  /** Puts a schedule on the board. `shown` is its score, if that is at hand. */
  async setDraft(input: ScheduleInput, shown?: Schedule): Promise<void> {
    const isAccepted = this.accepted !== undefined && isSameSchedule(input, this.accepted.input);
    await this.writeDraft(isAccepted ? undefined : input);
    await this.score(shown).catch(() => this.refresh());
  }

  /** Throws a `Refusal` if the plan file would have problems with this content. */
  async tryOut(bytes: Buffer): Promise<void> {
    const { planPath } = this.setup;
    const copy = asidePath(dirname(planPath), `trial-${basename(planPath)}`);
    try {
      await writeFile(copy, bytes, { mode: 0o600 });
      if (this.current) await this.thread.call('tryOut', copy, this.current, this.forecastTime);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const lines = error.problems.map(({ reason, problem, cure }) =>
        formatProblem({ reason, problem, cure }),
      );
      throw new Refusal(`The plan was not changed: ${lines.join('\n')}`);
    } finally {
      await discard(copy);
    }
  }

  async setPlan(bytes: Buffer): Promise<void> {
    await replaceFile(this.setup.planPath, this.planBytes, bytes);
    await this.refresh();
  }

  async readRevision(name: string): Promise<ScheduleInput> {
    if (!this.archived.some((revision) => revision.name === name))
      throw new Refusal('There is no such revision.');
    return this.thread.call('readSchedule', this.revisions.schedulePathOf(name));
  }

  /** Writes a schedule as the next revision, and gives its number. */
  async accept(schedule: Schedule): Promise<number> {
    const last = this.accepted?.input.revision;
    const revision = 1 + Math.max(last ?? -1, this.archived.at(0)?.number ?? -1);
    await this.revisions.accept({ content: this.accepted?.content, number: last ?? 0 }, revision, (folder) =>
      this.thread.call('writeOutputs', { ...schedule, revision, hours: [] }, folder),
    );
    // A draft that another board has written meanwhile stays.
    await this.writeDraft(undefined).catch(() => undefined);
    await this.refresh();
    return revision;
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.thread.close();
  }

  private async readPlan(): Promise<void> {
    if (this.thread.death && !this.isClosed) [this.thread, this.read] = [new Thread(this.setup), undefined];
    if (this.read && changedPaths(this.planStamps).length === 0) return;
    this.read = undefined;
    // Stamped first, so that a change between this reading and the thread's is noticed.
    const { planPath } = this.setup;
    this.planStamps = new Map([[planPath, stampOf(planPath)]]);
    this.planBytes = contentOf(planPath);
    const { stamps, read, failure } = await this.thread.call('load');
    this.planStamps = new Map([...stamps, ...this.planStamps]);
    if (failure) throw fromFailure(failure);
    this.read = read;
    this.present.follow(read.plan);
  }

  private async readStored(path: string, known: Stored | undefined): Promise<Stored | undefined> {
    this.scheduleStamps.set(path, stampOf(path));
    const content = contentOf(path);
    if (content === undefined) return undefined;
    return known?.content.equals(content)
      ? known
      : { content, input: await this.thread.call('readSchedule', path) };
  }

  private async writeDraft(input: ScheduleInput | undefined): Promise<void> {
    const draft = input && { input, content: Buffer.from(`${JSON.stringify(input)}\n`) };
    await mkdir(this.revisions.folder, { recursive: true });
    await replaceFile(this.draftPath, this.draft?.content, draft?.content);
    this.scheduleStamps.set(this.draftPath, stampOf(this.draftPath));
    this.draft = draft;
  }

  private async score(known?: Schedule): Promise<void> {
    const { read, accepted, draft, isDraft } = this;
    if (read === undefined) throw new Error('The plan is not loaded.');
    if (this.acceptedScore?.of !== accepted)
      this.acceptedScore = accepted && { of: accepted, schedule: await this.evaluate(accepted.input) };
    const before = this.acceptedScore?.schedule;
    this.scored =
      draft && isDraft
        ? { ...read, shown: known ?? (await this.evaluate(draft.input)), accepted: before }
        : { ...read, shown: before };
    [this.problems, this.mayRecover] = [[], false];
  }
}

import type { MovedJob } from '@lull/api';
import { JobStatus, type DayMove, type Plan, type Schedule, type ScheduleInput } from '@lull/contracts';
import { fromFailure } from '@lull/contracts/ports';
import { formatProblem, HOUR_MS, InputError, messageOf, UnavailableError } from '@lull/foundation';
import type { RecognisedFile } from '@lull/plan-file';
import { OUTPUT_NAMES } from '@lull/report';
import { existsSync } from 'node:fs';
import { realpath, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Notebook, type Notes } from './files/notebook';
import { planKeysOf } from './files/plan-text';
import { Revisions, type Revision } from './files/revisions';
import { changedPaths, stampOf, type Stamps } from './files/stamps';
import type { Entry } from './files/text-edit';
import { asidePath, changeFiles, contentOf, discard, leftAside, type FileChange } from './files/whole-file';
import type { Step } from './history';
import type { Present } from './present';
import { Refusal } from './refusal';
import { storedOf, type Draft, type Stored } from './schedules';
import type { Setup, Trial } from './work/tasks';
import { Thread } from './work/thread';

/** What the files hold, scored at one moment. */
export interface Scored {
  plan: Plan;
  /** The plan file's keys, as they are written. */
  keys: Entry;
  warnings: string[];
  notes: Notes;
  now: Date;
  /** The draft, or else the accepted schedule; absent if there is neither. */
  shown?: Schedule;
  accepted?: Schedule;
}

/**
 * The board's only memory is its files: the plan's, the accepted schedule, and draft.json beside that. Each write
 * is made only if the file still holds what was read. One call at a time.
 */
export class Workspace {
  readonly revisions: Revisions;
  readonly notebook: Notebook;
  readonly draftPath: string;
  planBytes?: Buffer;
  accepted?: Stored;
  draft?: Stored;
  scored?: Scored;
  problems: string[] = [];
  /** True if a problem lies outside the files, such as a server that is down, and so may pass by itself. */
  mayRecover = false;
  archived: Revision[] = [];
  /** What the planner should know of a plan that the board has just set up. */
  setupNote?: string;
  private thread: Thread;
  private isClosed = false;
  private isWarm = false;
  private read?: Pick<Scored, 'plan' | 'keys' | 'warnings'>;
  private planStamps: Stamps = new Map();
  private readonly scheduleStamps: Stamps = new Map();
  /** The present of all scores. It stands still between readings, so that figures can be compared. */
  private scoredAt = new Date();
  /** The same for every schedule, so they are asked for once after each reading. */
  private hours?: Schedule['hours'];
  private acceptedScore?: { of: Stored; schedule: Schedule };

  constructor(
    readonly setup: Setup,
    outPath: string,
    readonly present: Present,
  ) {
    this.revisions = new Revisions(outPath, OUTPUT_NAMES);
    this.notebook = new Notebook(join(outPath, 'board.json'));
    this.draftPath = join(outPath, 'draft.json');
    this.thread = new Thread(setup);
  }

  /** The schedule on the board. */
  get current(): Draft | undefined {
    return (this.draft ?? this.accepted)?.input;
  }

  /** True for a board that was opened on a folder, until that has a plan. */
  get awaitsPlan(): boolean {
    return this.setup.canSetUp === true && this.planBytes === undefined;
  }

  get exports(): string[] {
    return OUTPUT_NAMES.filter((name) => existsSync(join(this.revisions.folder, name)));
  }

  /** Clears away what a killed board left. */
  async recover(): Promise<void> {
    await this.revisions.recover();
    const { planPath } = this.setup;
    for (const path of [planPath, await realpath(planPath).catch(() => planPath)])
      await Promise.all((await leftAside(dirname(path))).map(discard));
  }

  changedPaths(): string[] {
    return [...changedPaths(this.planStamps), ...changedPaths(this.scheduleStamps)];
  }

  /** Reads whatever has changed, and scores it. What goes wrong ends up in `problems`. */
  async refresh(): Promise<void> {
    try {
      this.notebook.read();
      await this.readPlan();
      this.scoredAt = this.present.now;
      this.acceptedScore = this.hours = undefined;
      this.accepted = await this.readStored(this.revisions.schedulePath, this.accepted);
      this.draft = await this.readStored(this.draftPath, this.draft);
      this.archived = await this.revisions.list();
      await this.score();
      await this.publishAccepted();
    } catch (error) {
      this.scored = undefined;
      this.mayRecover = !(error instanceof InputError);
      this.problems = error instanceof InputError ? error.problems.map(formatProblem) : [messageOf(error)];
      if (this.awaitsPlan) this.problems = [];
      // Their problems come to light once the plan's are mended.
      if (this.read === undefined) this.scheduleStamps.clear();
    }
  }

  /** True if the thread has died, or if a new hour has begun or a vessel has left or come back since the scoring. */
  get isStale(): boolean {
    const { zone, now } = this.present;
    const hourOf = (time: Date): number => Math.floor(zone.wallMs(time.getTime()) / HOUR_MS);
    const hasPassed = (time?: Date): boolean => time !== undefined && this.scoredAt <= time && time < now;
    const isLater =
      hourOf(now) !== hourOf(this.scoredAt) ||
      this.scored?.shown?.daySheets.some(({ departure, arrival }) => [departure, arrival].some(hasPassed));
    return !this.mayRecover && (this.thread.death !== undefined || isLater === true);
  }

  async evaluate(input: ScheduleInput): Promise<Schedule> {
    const schedule = await this.thread.call('evaluate', input, this.scoredAt, this.hours === undefined);
    return { ...schedule, hours: (this.hours ??= schedule.hours) };
  }

  priceMoves(input: ScheduleInput, job: MovedJob): Promise<DayMove[]> {
    return this.thread.call('priceMoves', input, job, this.scoredAt);
  }

  /** Prices some job, unasked, so that the code is compiled by the time that the planner picks one up. */
  warmUp(): void {
    const job = this.scored?.shown?.jobs.findLast(({ status }) => status === JobStatus.PLANNED);
    if (this.isWarm || !job || !this.current || this.setup.server !== undefined) return;
    this.isWarm = true;
    this.priceMoves(this.current, { campaign: job.campaign, turbine: job.turbine }).catch(() => undefined);
  }

  /** Writes what a step changes, and scores the result. `shown` is the new draft's score, if that is at hand. */
  async take({ files = [], draft, notes }: Step, shown?: Schedule): Promise<void> {
    const isAccepted = draft?.after === this.accepted?.input;
    const draftFile = draft && this.draftChange(isAccepted ? undefined : draft.after);
    await changeFiles([...files, ...(draftFile ? [draftFile] : [])]);
    if (draftFile) this.tookDraft(draftFile.after && { input: draft.after, content: draftFile.after });
    if (notes) await this.notebook.write(notes.after);
    const isOnlyDraft = files.length === 0 && Number(this.scoredAt) >= Number(draft?.after.now ?? 0);
    await (isOnlyDraft ? this.score(shown).catch(() => this.refresh()) : this.refresh());
  }

  /** Reads and scores as if the plan file had this content. Throws a `Refusal` if it would have problems. */
  async tryOut(bytes: Buffer, draft = this.current): Promise<Trial> {
    const { planPath } = this.setup;
    const copy = asidePath(dirname(planPath), `trial-${basename(planPath)}`);
    try {
      await writeFile(copy, bytes, { mode: 0o600 });
      return await this.thread.call('tryOut', copy, draft, this.present.now);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The lines of the copy are not those of the plan file.
      const lines = error.problems.map((one) =>
        formatProblem(one.file === copy ? { reason: one.reason, problem: one.problem, cure: one.cure } : one),
      );
      throw new Refusal(`The plan was not changed: ${lines.join('\n')}`);
    } finally {
      await discard(copy);
    }
  }

  recognise(paths: string[]): Promise<RecognisedFile[]> {
    const plan = this.read?.plan;
    return this.thread.call('recognise', paths, {
      timeZone: plan?.timeZone,
      turbineIds: plan?.farm?.turbines.map(({ id }) => id),
    });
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
    if (this.setup.server !== undefined) await this.notebook.write({ unpublishedRevision: revision });
    await this.revisions.accept({ content: this.accepted?.content, number: last ?? 0 }, revision, (folder) =>
      this.thread.call('writeOutputs', { ...schedule, revision, hours: [] }, folder),
    );
    // A draft that another board has written meanwhile stays.
    await changeFiles([this.draftChange(undefined)]).catch(() => undefined);
    await this.refresh();
    return revision;
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.thread.close();
  }

  /** Has the server publish an accepted schedule. While the server is away, each reading tries again. */
  private async publishAccepted(): Promise<void> {
    const [schedule, { unpublishedRevision }] = [this.accepted?.whole, this.notebook.notes];
    if (this.setup.server === undefined || !schedule || schedule.revision !== unpublishedRevision) return;
    const warning = await this.thread.call('publish', schedule).then(
      (published) => this.notebook.write({ unpublishedRevision: undefined }).then(() => published.warning),
      (error: unknown) => {
        if (error instanceof UnavailableError) throw error;
        return `The accepted schedule has not been published: ${messageOf(error)}`;
      },
    );
    if (warning && this.scored)
      this.scored = { ...this.scored, warnings: [warning, ...this.scored.warnings] };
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
    this.read = { plan: read.plan, warnings: read.warnings, keys: planKeysOf(this.planBytes ?? Buffer.of()) };
    this.present.follow(read.plan);
    const received = this.present.timeOfReceipt(read.weatherSavedMs);
    // A folder that cannot be written to is reported at the first edit.
    await this.notebook.noteForecast(read.weatherDigest, received).catch(() => (this.notebook.notes = {}));
  }

  private async readStored(path: string, known: Stored | undefined): Promise<Stored | undefined> {
    this.scheduleStamps.set(path, stampOf(path));
    const content = contentOf(path);
    if (content === undefined) return undefined;
    return known?.content.equals(content)
      ? known
      : storedOf(content, await this.thread.call('readSchedule', path));
  }

  private draftChange(draft: Draft | undefined): FileChange {
    const after = draft && Buffer.from(`${JSON.stringify(draft)}\n`);
    return { path: this.draftPath, before: this.draft?.content, after };
  }

  private tookDraft(draft: Stored | undefined): void {
    this.scheduleStamps.set(this.draftPath, stampOf(this.draftPath));
    this.draft = draft;
  }

  private async score(known?: Schedule): Promise<void> {
    const { read, accepted, draft } = this;
    if (read === undefined) throw new Error('The plan is not loaded.');
    if (this.acceptedScore?.of !== accepted)
      this.acceptedScore = accepted && { of: accepted, schedule: await this.evaluate(accepted.input) };
    const before = this.acceptedScore?.schedule;
    const shown = draft ? (known ?? (await this.evaluate(draft.input))) : before;
    this.scored = { ...read, notes: this.notebook.notes, now: this.scoredAt, shown, accepted: before };
    [this.problems, this.mayRecover] = [[], false];
  }
}

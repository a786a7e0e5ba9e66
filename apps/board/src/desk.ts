import { listSome, messageOf, NoScheduleError } from '@lull/foundation';
import { EventEmitter } from 'node:events';
import { basename } from 'node:path';
import { isFileAction, type Action } from './actions';
import { Editor } from './editor';
import { sameContent } from './files/whole-file';
import type { Message, MovePrice, Snapshot, State, View } from './protocol';
import { Refusal } from './refusal';
import { Replan } from './replan';
import { Uploads } from './uploads/uploads';
import { SearchThread } from './work/search-thread';
import type { Workspace } from './workspace';

const LOOK_EVERY_MS = 1000;
const RETRY_EVERY_MS = 5000;

const WITH_BEST_EFFORT: Message['next'] = {
  label: 'Switch on best effort and replan',
  actions: [{ kind: 'best-effort' }, { kind: 'replan' }],
};

/** What the tabs are shown of the files. It changes in one step, with its version. */
type Published = Pick<
  State,
  'version' | 'problems' | 'isDraft' | 'whyNoAccept' | 'acceptedRevision' | 'exports'
> & {
  view?: View;
};

/**
 * Takes every tab's actions, and the changes on disk, one at a time. An action is carried out only on the version
 * that its sender saw, so nobody's edit is lost to someone who had not seen it. Emits `state` at each change.
 */
export class Desk extends EventEmitter<{ state: [] }> {
  private readonly editor: Editor;
  private readonly uploads: Uploads;
  private readonly searcher: SearchThread;
  private published: Published = { version: 0, problems: [], isDraft: false, exports: [] };
  private queue: Promise<unknown> = Promise.resolve();
  private busy?: string = 'Reading the plan';
  private news?: State['news'];
  private replan?: Replan;
  private timer?: NodeJS.Timeout;
  private readMs = 0;
  private isClosed = false;

  constructor(readonly files: Workspace) {
    super();
    this.setMaxListeners(0);
    this.searcher = new SearchThread(files.setup);
    this.editor = new Editor(files);
    this.uploads = new Uploads(files, (step) => this.editor.take(step));
    this.watch(() => files.recover().finally(() => this.read()));
  }

  state(): State {
    const { files, busy, news } = this;
    const { version, problems, isDraft, whyNoAccept, acceptedRevision, exports } = this.published;
    const { zone, now } = files.present;
    return {
      ...{ version, problems, isDraft, whyNoAccept, acceptedRevision, exports, busy, news },
      ...this.uploads.shown,
      replan: this.replan?.progress,
      planPath: files.setup.planPath,
      outPath: files.revisions.folder,
      nowMs: zone.wallMs(now.getTime()),
      undo: this.editor.history.undo.at(-1)?.label,
      redo: this.editor.history.redo.at(-1)?.label,
      revisions: files.archived.map(({ name, writtenMs }) => ({ name, writtenMs: zone.wallMs(writtenMs) })),
    };
  }

  /** Tells a page of the state, now and at each change, until the function that it gives is called. */
  follow(onState: () => void): () => void {
    this.on('state', onState);
    onState();
    void this.inTurn(() => Promise.resolve(this.files.warmUp()));
    return () => void this.off('state', onState);
  }

  snapshot(): Snapshot {
    return { state: this.state(), view: this.published.view };
  }

  /** Carries out an action. A refusal is an answer too. */
  act(version: number, action: Action): Promise<{ version: number; message: Message }> {
    return this.inTurn(async () => {
      const message = await this.onVersion(
        isFileAction(action) ? undefined : version,
        async (): Promise<Message> => {
          if (this.replan) throw new Refusal('A replan is running. Wait for it, or stop it.');
          if (isFileAction(action)) {
            const answer = await this.uploads.carryOut(action);
            if (action.kind === 'set-up') await this.read();
            else this.planIfFirst();
            return answer;
          }
          if (action.kind !== 'replan') return this.editor.carryOut(action);
          if (!this.files.scored) throw new Refusal('Put the plan’s problems right first.');
          this.startReplan();
          return { tone: 'done', text: '' };
        },
      );
      this.publish();
      return { version: this.published.version, message };
    });
  }

  /** Takes a dropped file, and shows how it would be read. Nothing counts yet. */
  receive(name: string, bytes: Uint8Array): Promise<{ version: number; message: Message }> {
    return this.inTurn(async () => {
      const message = await this.onVersion(undefined, async (): Promise<Message> => {
        await this.uploads.receive(name, bytes);
        return { tone: 'done', text: '' };
      });
      this.publish();
      return { version: this.published.version, message };
    });
  }

  prices(
    version: number,
    key: string,
    visitDayMs?: number,
  ): Promise<{ prices: MovePrice[] } | { message: Message }> {
    return this.inTurn(async () => {
      const answer = await this.onVersion(version, () => this.editor.prices(key, visitDayMs));
      return Array.isArray(answer) ? { prices: answer } : { message: answer };
    });
  }

  stopReplan(): void {
    this.replan?.stop();
    this.emit('state');
  }

  /** Drops the searching and scoring in hand, but lets a write that has begun finish. */
  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await Promise.all([this.searcher.close(), this.files.close()]);
    await this.queue;
    await this.uploads.close();
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async onVersion<T>(version: number | undefined, work: () => Promise<T>): Promise<T | Message> {
    try {
      await this.noticeChanges();
      if (version === undefined || version === this.published.version) return await work();
      throw new Refusal(
        'The plan has just changed, on disk or in another tab, so this was not done. Look again, and repeat it.',
      );
    } catch (error) {
      return {
        tone: 'refused',
        text: error instanceof Refusal ? error.message : `That could not be done: ${messageOf(error)}`,
      };
    }
  }

  /** Does some work, and from then on keeps looking at the files and the clock. */
  private watch(work: () => Promise<void>): void {
    const toldMs = this.files.present.now.getTime();
    const look = (): void => {
      this.watch(() => this.noticeChanges());
      if (this.files.present.now.getTime() !== toldMs) this.emit('state');
    };
    void this.inTurn(work)
      .catch((error: unknown) => this.tell('refused', messageOf(error)))
      .then(() => (this.timer = this.isClosed ? undefined : setTimeout(look, LOOK_EVERY_MS)));
  }

  private async noticeChanges(): Promise<void> {
    const { files, editor } = this;
    const changed = files.changedPaths().map((path) => basename(path));
    const isRetryDue = files.mayRecover && performance.now() > this.readMs + RETRY_EVERY_MS;
    if (this.isClosed || (changed.length === 0 && !isRetryDue && !files.isStale)) return;
    const { planBytes, current } = files;
    this.busy = 'Reading the files again';
    this.emit('state');
    await this.read(() => {
      if (!sameContent(planBytes, files.planBytes)) editor.history.forget('files');
      if (current !== files.current) editor.history.forget('draft');
      if (changed.length > 0 && files.scored)
        this.tell('note', `${listSome(changed)} changed on disk, and the board has followed.`);
    });
  }

  private async read(beforeShowing?: () => void): Promise<void> {
    await this.files.refresh();
    await this.uploads.open();
    beforeShowing?.();
    [this.readMs, this.busy] = [performance.now(), undefined];
    this.planIfFirst();
    this.publish();
  }

  /** With a sound plan and no schedule, it starts on a first one. */
  private planIfFirst(): void {
    if (this.files.scored && !this.files.current && !this.replan && !this.isClosed) this.startReplan();
  }

  private tell(tone: Message['tone'], text: string, next?: Message['next']): void {
    this.news = { id: (this.news?.id ?? 0) + 1, tone, text, next };
  }

  /** Shows the files as they now stand, under a new version if anything in them has changed. */
  private publish(): void {
    const [{ view, isDraft, whyNoAccept }, { problems, accepted, exports }] = [this.editor, this.files];
    if (view !== this.published.view || problems !== this.published.problems) {
      const version = this.published.version + 1;
      this.published = {
        version,
        view,
        problems,
        isDraft,
        whyNoAccept,
        exports,
        acceptedRevision: accepted?.input.revision,
      };
      if (this.listenerCount('state') > 0) this.files.warmUp();
    }
    this.emit('state');
  }

  private startReplan(): void {
    const { current, scored, present } = this.files;
    const replan = (this.replan = new Replan(this.searcher, current, present.now, () => this.emit('state')));
    const take = async (): Promise<string> => {
      const schedule = await replan.result;
      await this.noticeChanges();
      if (this.files.current === current) return this.editor.takeReplan(schedule);
      throw new Refusal('The schedule was changed on disk meanwhile, and was kept. Replan again.');
    };
    const finish = async (): Promise<void> => {
      if (this.isClosed) return;
      await take().then(
        (text) => this.tell('done', text),
        (error: unknown) => {
          const isCurable = error instanceof NoScheduleError && !scored?.plan.bestEffort;
          this.tell('refused', messageOf(error), isCurable ? WITH_BEST_EFFORT : undefined);
        },
      );
      this.replan = undefined;
      this.publish();
    };
    const end = (): void =>
      void this.inTurn(finish).catch((error: unknown) => this.tell('refused', messageOf(error)));
    replan.result.then(end, end);
  }
}

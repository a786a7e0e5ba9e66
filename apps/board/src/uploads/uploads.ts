import { dirname } from 'node:path';
import type { FileAction } from '../actions';
import type { Step } from '../history';
import type { Message, State } from '../protocol';
import { Refusal } from '../refusal';
import type { Workspace } from '../workspace';
import { FirstPlan } from './first-plan';
import { NewFiles } from './new-files';
import { Tray } from './tray';

/** What becomes of files that are dropped on the page: they join the plan, or they make a first one. */
export class Uploads {
  private readonly tray: Tray;
  private readonly newFiles: NewFiles;
  private readonly firstPlan: FirstPlan;

  /** @param take Carries out a step, so that it can be undone. */
  constructor(
    private readonly files: Workspace,
    private readonly take: (step: Step) => Promise<void>,
  ) {
    this.tray = new Tray(dirname(files.setup.planPath));
    this.newFiles = new NewFiles(files, this.tray);
    this.firstPlan = new FirstPlan(files, this.tray);
  }

  get shown(): Pick<State, 'dropped' | 'firstPlan'> {
    return {
      dropped: [...this.newFiles.previews.values()],
      firstPlan: this.files.awaitsPlan ? this.firstPlan.shown : undefined,
    };
  }

  /** Looks at the files that a folder with no plan already holds. */
  async open(): Promise<void> {
    if (this.files.awaitsPlan) await this.firstPlan.look();
  }

  async receive(givenName: string, bytes: Uint8Array): Promise<void> {
    const name = await this.tray.add(givenName, bytes);
    try {
      await (this.files.awaitsPlan ? this.firstPlan.look() : this.newFiles.preview({ name }));
    } catch (error) {
      await this.leave(name);
      throw error;
    }
  }

  async carryOut(action: FileAction): Promise<Message> {
    const { files, firstPlan, newFiles } = this;
    const done = (text = '', next?: Message['next']): Message => ({ tone: 'done', text, next });
    if (action.kind === 'answer' || action.kind === 'set-up') {
      if (!files.awaitsPlan) throw new Refusal('The folder has a plan already.');
      firstPlan.answers = action.answers;
      if (action.kind === 'answer') return done();
      files.setupNote = await firstPlan.write(action.answers);
      return done();
    }
    if (action.kind === 'leave-file')
      await (files.awaitsPlan ? firstPlan.leave(action.name) : this.leave(action.name));
    if (action.kind === 'try-file') await newFiles.preview(action);
    if (action.kind !== 'use-file') return done();
    await this.take(await newFiles.stepFor(action.name));
    await this.leave(action.name);
    return done(`${action.name} now counts.`, { label: 'Replan now', actions: [{ kind: 'replan' }] });
  }

  close(): Promise<void> {
    return this.tray.clear();
  }

  private leave(name: string): Promise<void> {
    this.newFiles.previews.delete(name);
    return this.tray.remove(name);
  }
}

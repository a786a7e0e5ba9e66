import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { ActionOf } from '../actions';
import { isoMinute } from '../dates';
import { editPlanBytes, planKeysOf } from '../files/plan-text';
import { contentOf, type FileChange } from '../files/whole-file';
import type { Step } from '../history';
import type { DroppedFile } from '../protocol';
import { Refusal } from '../refusal';
import type { Workspace } from '../workspace';
import { effectsOf } from './effects';
import { readingOf, type Tray } from './tray';
import { isInside, RECEIVED_FOLDER, usesIn, type Use } from './uses';

/** Each trial reads the whole plan, so a file that Lull cannot place by itself is tried in only so many uses. */
const MAX_TRIALS = 4;

type Choice = Pick<ActionOf<'try-file'>, 'name' | 'use' | 'issued'>;

/** New forecasts, exports and prices for a plan. Each is first read as the plan would read it, and changes nothing. */
export class NewFiles {
  readonly previews = new Map<string, DroppedFile>();
  private readonly folder: string;

  constructor(
    private readonly files: Workspace,
    private readonly tray: Tray,
  ) {
    this.folder = dirname(files.setup.planPath);
  }

  /** Reads a dropped file in the use that is chosen, or else in the first that it fits. */
  async preview({ name, use: label, issued }: Choice): Promise<void> {
    const [recognised] = await this.files.recognise([this.tray.pathOf(name)]);
    const file = this.tray.shown(recognised);
    const all = this.uses();
    const isNamesake = ({ replaces }: Use): boolean => basename(replaces ?? '') === name;
    const ofKind = all.filter(({ kind }) => kind === (file.kind ?? kind));
    // A file with headings of its own is known only by the plan's `columns`, and its name hints at which.
    const uses = [...new Set([...ofKind.filter(isNamesake), ...ofKind, ...all.filter(isNamesake)])];
    const tried = label === undefined ? uses.slice(0, file.kind ? 1 : MAX_TRIALS) : [this.use(label)];
    const choices = {
      uses: uses.map((use) => ({ label: use.label, isIssue: !use.replaces && use.kind === 'weather' })),
      issued,
    };
    let problems =
      uses.length > 0
        ? undefined
        : [
            `The board takes a new forecast, export, prices or closures in place of the plan’s own. For a ${file.kind} file, name it in the plan.`,
          ];
    for (const use of tried) {
      try {
        const read = await this.trial(name, use, issued);
        return void this.previews.set(name, { ...file, ...choices, ...read, kind: use.kind, use: use.label });
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const text = this.tray.tidied(error.message.replace(/^The plan was not changed: /, ''));
        problems ??= file.kind || label || isNamesake(use) ? [text] : file.problems;
      }
    }
    this.previews.set(name, { ...file, ...choices, problems: problems ?? [], use: tried.at(0)?.label });
  }

  /** The step that makes a file count as it was previewed. The file that it replaces is kept. */
  async stepFor(name: string): Promise<Step> {
    const { use: label = '', issued } = this.previews.get(name) ?? {};
    const use = this.use(label);
    await this.trial(name, use, issued);
    const { planBytes, present, setup } = this.files;
    const content = contentOf(this.tray.pathOf(name));
    const stamp = isoMinute(present.zone.wallMs(present.now.getTime())).replace(':', '');
    const fresh = (folder: string, fileName: string, after?: Buffer): FileChange => {
      let path = resolve(this.folder, folder, `${stamp}-${fileName}`);
      for (let copy = 2; contentOf(path); copy++) path = join(dirname(path), `${stamp}-${copy}-${fileName}`);
      if (isInside(this.folder, path)) return { path, after };
      throw new Refusal(`${folder} leads out of the plan’s folder, so the board does not write there.`);
    };
    const step = (...files: FileChange[]): Step => ({ label: `use ${name}`, files });

    if (use.replaces && isInside(this.folder, use.replaces)) {
      const path = resolve(this.folder, use.replaces);
      const before = contentOf(path);
      const kept = before ? [fresh('replaced', basename(path), before)] : [];
      return step(...kept, { path, before, after: content });
    }
    if (use.folder && !issued && isInside(this.folder, use.folder))
      return step(fresh(use.folder, name, content));
    const added = fresh(RECEIVED_FOLDER, name, content);
    return step(added, {
      path: setup.planPath,
      before: planBytes,
      after: this.planNaming(added.path, use, issued),
    });
  }

  private uses(): Use[] {
    try {
      return usesIn(planKeysOf(this.files.planBytes ?? Buffer.of()), this.folder);
    } catch {
      throw new Refusal('Put the plan’s problems right first.');
    }
  }

  private use(label: string): Use {
    const use = this.uses().find((one) => one.label === label);
    if (use === undefined) throw new Refusal('The plan has no such use for that file.');
    return use;
  }

  private planNaming(path: string, use: Use, issued?: string): Buffer {
    const written = relative(this.folder, path).replaceAll(sep, '/');
    return editPlanBytes(this.files.planBytes ?? Buffer.of(), use.naming(written, issued));
  }

  private async trial(name: string, use: Use, issued?: string) {
    const trial = await this.files.tryOut(this.planNaming(this.tray.pathOf(name), use, issued));
    const { scored } = this.files;
    const summary = [...trial.files, ...(trial.schedule?.files ?? [])].find(
      ({ file }) => basename(file) === name,
    );
    const known = new Set([...(scored?.warnings ?? []), ...(scored?.shown?.warnings ?? [])]);
    const warnings = [...trial.warnings, ...(trial.schedule?.warnings ?? [])];
    return {
      ...(summary && { readings: [readingOf(summary)] }),
      problems: [],
      warnings: [
        ...new Set(warnings.filter((one) => one.includes(name) && !known.has(one)).map(this.tray.tidied)),
      ],
      effects: effectsOf(
        scored && { plan: scored.plan, schedule: scored.shown },
        trial,
        use.kind === 'weather',
      ),
    };
  }
}

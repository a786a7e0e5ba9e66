import { formatProblem, InputError } from '@lull/foundation';
import {
  setupProblems,
  setupQuestions,
  writePlanFromFiles,
  type Answers,
  type RecognisedFile,
} from '@lull/plan-file';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { changeFiles, contentOf, sameContent, type FileChange } from '../files/whole-file';
import type { State } from '../protocol';
import { Refusal } from '../refusal';
import type { Workspace } from '../workspace';
import type { Tray } from './tray';

/** A folder with more files than this is somebody's downloads, and not a site's. */
const MAX_FOUND = 40;

/** Sets a plan up in a folder that has none, from the files that lie there and those that are dropped. */
export class FirstPlan {
  answers: Answers = {};
  private recognised: RecognisedFile[] = [];
  private readonly leftNames = new Set<string>();
  private readonly folder: string;

  constructor(
    private readonly files: Workspace,
    private readonly tray: Tray,
  ) {
    this.folder = dirname(files.setup.planPath);
  }

  get shown(): NonNullable<State['firstPlan']> {
    const needs = setupProblems(this.recognised).filter(({ file }) => file === undefined);
    const isReady = setupProblems(this.recognised).length === 0;
    return {
      files: this.recognised.map((file) => this.tray.shown(file)),
      needs: needs.map((problem) => this.tray.tidied(formatProblem(problem))),
      questions: isReady ? setupQuestions(this.recognised, this.answers) : undefined,
    };
  }

  /** Reads all the files anew, since a layout changes how the others are read. */
  async look(): Promise<void> {
    const found = (await readdir(this.folder, { withFileTypes: true }))
      .filter((entry) => entry.isFile() && !entry.name.startsWith('.'))
      .map(({ name }) => name)
      .filter((name) => !this.leftNames.has(name) && !this.tray.names.includes(name));
    const paths = found.length > MAX_FOUND ? [] : found.map((name) => join(this.folder, name));
    const all = await this.files.recognise([
      ...paths,
      ...this.tray.names.map((name) => this.tray.pathOf(name)),
    ]);
    this.recognised = all.filter(({ path, kind }) => kind !== undefined || !paths.includes(path));
  }

  async leave(name: string): Promise<void> {
    this.leftNames.add(name);
    await this.tray.remove(name);
    await this.look();
  }

  /** Puts the dropped files beside the new plan, and gives what the planner should know of it. */
  async write(answers: Answers): Promise<string> {
    const isDropped = (path: string): boolean => dirname(path) === this.tray.folder;
    const home = (path: string): string => (isDropped(path) ? join(this.folder, basename(path)) : path);
    // Forecasts are copied into a folder of their own.
    const isMoved = ({ weather }: RecognisedFile): boolean => weather?.list !== 'forecasts';
    const moves = this.recognised
      .filter(isMoved)
      .flatMap(({ path, companions }) => [path, ...companions].filter(isDropped))
      .flatMap((path): FileChange[] => {
        const [before, after] = [contentOf(home(path)), contentOf(path)];
        if (before === undefined) return [{ path: home(path), after }];
        if (sameContent(before, after)) return [];
        throw new Refusal(`The folder already has another ${basename(path)}. Rename one of the two.`);
      });
    const placed = this.recognised.map((file) =>
      isMoved(file) ? { ...file, path: home(file.path), companions: file.companions.map(home) } : file,
    );
    await changeFiles(moves);
    try {
      const { planPath, assumed, advice } = await writePlanFromFiles(this.folder, placed, answers);
      await this.tray.clear();
      const usual = assumed.map(({ label, usual }) => `${label}: ${usual}`).join('; ');
      return [
        `Wrote ${planPath}.`,
        usual && `These have usual values, marked CHECK there. ${usual}.`,
        ...advice,
      ]
        .filter(Boolean)
        .join('\n');
    } catch (error) {
      await changeFiles(moves.map(({ path, after }) => ({ path, before: after })));
      throw error instanceof InputError ? new Refusal(error.problems.map(formatProblem).join('\n')) : error;
    }
  }
}

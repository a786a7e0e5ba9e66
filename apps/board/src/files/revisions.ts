import { mkdir, readdir, readlink, rename, stat, symlink, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Refusal } from '../refusal';
import { asidePath, codeOf, contentOf, discard, leftAside, sameContent, syncFolder } from './whole-file';

const SCHEDULE = 'schedule.json';
/** Holds the name of the revision that is being switched to, where there are no links to do it in one step. */
const UNFINISHED = 'unfinished';
const SWITCH = 'switch';

/** An accepted schedule's folder. */
export interface Revision {
  name: string;
  number: number;
  writtenMs: number;
}

/**
 * The output folder. At its top lie the accepted schedule's files, as `lull plan --out` writes them, and each
 * schedule that has been there has a folder under revisions/.
 */
export class Revisions {
  readonly schedulePath: string;
  private readonly archive: string;

  /** @param names Every file that a schedule may have. */
  constructor(
    readonly folder: string,
    private readonly names: readonly string[],
  ) {
    this.schedulePath = join(folder, SCHEDULE);
    this.archive = join(folder, 'revisions');
  }

  schedulePathOf(revision: string): string {
    return join(this.archive, revision, SCHEDULE);
  }

  /** The newest first. */
  async list(): Promise<Revision[]> {
    const names = (await readdir(this.archive).catch(() => [])).filter((name) => /^\d+(-\d+)?$/.test(name));
    const revisions = names.map(async (name) => ({
      name,
      number: parseInt(name),
      writtenMs: (await stat(join(this.archive, name))).mtimeMs,
    }));
    return (await Promise.all(revisions)).sort((a, b) => b.number - a.number || b.writtenMs - a.writtenMs);
  }

  /** One of a schedule's files, from a revision or from the top. No other file can be had. */
  async read(name: string, revision?: string): Promise<Buffer | undefined> {
    if (!this.names.includes(name)) return undefined;
    if (revision === undefined) return contentOf(join(this.folder, name));
    const isKnown = (await this.list()).some((one) => one.name === revision);
    return isKnown ? contentOf(join(this.archive, revision, name)) : undefined;
  }

  /**
   * Makes a new revision the accepted one. What lay at the top is kept as a revision first, unless it is one:
   * the command line may have written it, or someone may have edited it.
   *
   * @param accepted What schedule.json was last seen to hold, and its revision.
   * @param write Writes a schedule's files into a folder.
   */
  async accept(
    accepted: { content?: Uint8Array; number: number },
    number: number,
    write: (folder: string) => Promise<unknown>,
  ): Promise<void> {
    await mkdir(this.archive, { recursive: true });
    const staged = asidePath(this.archive, 'new');
    try {
      await write(staged);
      const old = await this.keepTop(accepted.number);
      if (!sameContent(contentOf(this.schedulePath), accepted.content))
        throw new Refusal(`${this.schedulePath} has changed on disk. Compare again, then accept.`);
      await this.switchTo(await this.file(staged, number), old);
    } finally {
      await discard(staged);
    }
  }

  /** Tidies up after a board that was killed: plain files at the top again, and nothing left aside. */
  async recover(): Promise<void> {
    for (const path of await leftAside(this.folder)) {
      if (path.endsWith(`-${UNFINISHED}`)) {
        const name = contentOf(path)?.toString();
        if (name && (await this.list()).some((one) => one.name === name)) await this.copyToTop(name);
      } else if (path.endsWith(`-${SWITCH}`)) await this.unlinkTop(path);
    }
    for (const folder of [this.folder, this.archive])
      await Promise.all((await leftAside(folder)).map(discard));
  }

  /** The revision that holds the files at the top, made if need be; undefined if there are none. */
  private async keepTop(number: number): Promise<string | undefined> {
    const top = this.names.map((name) => contentOf(join(this.folder, name)));
    if (top.every((content) => content === undefined)) return undefined;
    const same = (await this.list()).find((revision) =>
      this.names.every((name, i) => sameContent(contentOf(join(this.archive, revision.name, name)), top[i])),
    );
    if (same) return same.name;
    const staged = asidePath(this.archive, 'old');
    try {
      await mkdir(staged);
      for (const [i, content] of top.entries())
        if (content) await writeFile(join(staged, this.names[i]), content, { flush: true });
      return await this.file(staged, number);
    } finally {
      await discard(staged);
    }
  }

  /** Gives a finished folder its name. A rename never replaces a folder that holds files. */
  private async file(staged: string, number: number): Promise<string> {
    syncFolder(staged);
    const taken = new Set(await readdir(this.archive));
    const plain = String(number).padStart(4, '0');
    let name = plain;
    for (let copy = 2; taken.has(name); copy++) name = `${plain}-${copy}`;
    await rename(staged, join(this.archive, name));
    syncFolder(this.archive);
    return name;
  }

  /**
   * Several files cannot be replaced in one step, but one link can. So each name at the top becomes a link
   * through a switch, the switch is turned, and the links become plain files again.
   */
  private async switchTo(name: string, old = 'none'): Promise<void> {
    const turn = asidePath(this.folder, SWITCH);
    try {
      await this.link(join('revisions', old), turn);
    } catch (error) {
      if (!['EPERM', 'ENOTSUP', 'ENOSYS', 'EACCES'].includes(codeOf(error))) throw error;
      return this.switchWithoutLinks(name);
    }
    try {
      for (const file of this.names) await this.link(join(basename(turn), file), join(this.folder, file));
      syncFolder(this.folder);
      await this.link(join('revisions', name), turn);
    } finally {
      await this.unlinkTop(turn);
      await discard(turn);
    }
  }

  /** As on Windows. If this is cut short, each file is still whole, and `recover` finishes the job. */
  private async switchWithoutLinks(name: string): Promise<void> {
    const note = asidePath(this.folder, UNFINISHED);
    await writeFile(note, name, { flush: true });
    await this.copyToTop(name);
    await discard(note);
  }

  private async link(target: string, path: string): Promise<void> {
    const aside = asidePath(this.folder, 'link');
    await symlink(target, aside);
    await rename(aside, path);
  }

  /** Puts plain files in place of the links through a switch. */
  private async unlinkTop(turn: string): Promise<void> {
    const targets = await Promise.all(
      this.names.map((name) => readlink(join(this.folder, name)).catch(() => undefined)),
    );
    const linked = this.names.filter((name, i) => targets[i] === join(basename(turn), name));
    await this.copyToTop(basename(await readlink(turn)), linked);
  }

  private async copyToTop(revision: string, names = this.names): Promise<void> {
    const aside = asidePath(this.folder, 'copy');
    for (const name of names) {
      const content = contentOf(join(this.archive, revision, name));
      if (content) await writeFile(aside, content, { flush: true });
      await (content ? rename(aside, join(this.folder, name)) : discard(join(this.folder, name)));
    }
    syncFolder(this.folder);
  }
}

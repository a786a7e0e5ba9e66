import { formatProblem, type FileSummary } from '@lull/foundation';
import type { RecognisedFile } from '@lull/plan-file';
import { columnsTable, fileRemarks } from '@lull/report';
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, join, sep } from 'node:path';
import { asidePath, discard } from '../files/whole-file';
import { MAX_UPLOAD_BYTES, type DroppedFile } from '../protocol';
import { Refusal } from '../refusal';

const MAX_FILES = 40;
const MAX_TOTAL_BYTES = 4 * MAX_UPLOAD_BYTES;

/** A name that is safe on every disk, and names no folder. */
export function plainName(given: string): string {
  const name = (given.split(/[/\\]/).at(-1) ?? '')
    .replace(/[^\p{L}\p{N} ._()+-]/gu, '_')
    .slice(-80)
    .replace(/^[. ]+|[. ]+$/g, '');
  return /^((con|prn|aux|nul|com\d|lpt\d)(\.|$)|$)/i.test(name) ? `file-${name}` : name;
}

/** Dropped files that do not count yet. They wait in a hidden folder beside the plan, which goes when the board does. */
export class Tray {
  readonly folder: string;
  private readonly sizes = new Map<string, number>();

  constructor(planFolder: string) {
    this.folder = asidePath(planFolder, 'dropped');
  }

  get names(): string[] {
    return [...this.sizes.keys()];
  }

  pathOf(name: string): string {
    if (!this.sizes.has(name)) throw new Refusal('There is no such file. Drop it again.');
    return join(this.folder, name);
  }

  /** Gives the name under which it is kept. */
  async add(givenName: string, bytes: Uint8Array): Promise<string> {
    const name = plainName(givenName);
    const others = [...this.sizes].filter(([other]) => other !== name).map(([, size]) => size);
    if (others.length >= MAX_FILES || others.reduce((a, b) => a + b, bytes.length) > MAX_TOTAL_BYTES)
      throw new Refusal('Too many files are waiting. Use or leave some of them first.');
    await mkdir(this.folder, { recursive: true });
    await writeFile(join(this.folder, name), bytes);
    this.sizes.set(name, bytes.length);
    return name;
  }

  async remove(name: string): Promise<void> {
    if (this.sizes.has(name)) await discard(this.pathOf(name));
    this.sizes.delete(name);
    if (this.sizes.size === 0) await discard(this.folder);
  }

  async clear(): Promise<void> {
    for (const name of this.names) await this.remove(name);
  }

  /** A text about these files, without their hidden folder. */
  tidied = (text: string): string =>
    text.replaceAll(this.folder + sep, '').replaceAll(`${basename(this.folder)}/`, '');

  /** How a file was read, for the page. */
  shown({ path, kind, summaries, warnings, problems }: RecognisedFile): DroppedFile {
    return {
      name: basename(path),
      kind,
      readings: summaries.map(readingOf),
      warnings: warnings.map(this.tidied),
      problems: problems.map((problem) => this.tidied(formatProblem(problem))),
      effects: [],
      uses: [],
    };
  }
}

export function readingOf(summary: FileSummary): DroppedFile['readings'][number] {
  const { columns, rows } = columnsTable(summary);
  return {
    format: summary.format,
    titles: columns.map(({ title }) => title),
    rows,
    remarks: fileRemarks(summary),
  };
}

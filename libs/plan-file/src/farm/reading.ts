import { listSome, type FileSummary, type Findings, type Place } from '@lull/foundation';
import type { LayoutKeys, TurbineKeys } from '../schema/farm';

/** One file as it is read: what the plan asks of it, and what is understood of it. */
export class Reading<Keys> {
  readonly summary: FileSummary;
  /** Whether it has had a table to apply `columns` and `where` to. */
  hasTable = false;

  constructor(
    readonly file: string,
    role: 'layout' | 'turbine',
    readonly keys: Keys,
    readonly findings: Findings,
  ) {
    this.summary = { file, role, format: '', columns: [], leftOut: [], notes: [] };
  }

  /** Adds the summary to the findings, once for a file that is read alike twice. */
  finish(format: string): void {
    this.summary.format = format;
    const { files } = this.findings;
    const isSame = ({ file, columns, notes }: FileSummary) =>
      file === this.file &&
      JSON.stringify([columns, notes]) === JSON.stringify([this.summary.columns, this.summary.notes]);
    if (!files.some(isSame)) files.push(this.summary);
  }

  /** Says where the file gives something. A unit that neither it nor its format states is `assumed`. */
  found(key: string, column: string, unit?: string, assumed?: string): void {
    if (this.summary.columns.some((one) => one.key === key)) return;
    this.summary.columns.push({
      key,
      column,
      unit: unit ?? assumed,
      assumed: !unit && assumed ? ['unit'] : [],
    });
  }

  note(phrase: string): void {
    if (!this.summary.notes.includes(phrase)) this.summary.notes.push(phrase);
  }

  leaveOut(what: string, names?: readonly string[]): void {
    if (names?.length !== 0) this.summary.leftOut.push(names ? `${what} ${listSome(names)}` : what);
  }

  warn(text: string, at: Place = {}): void {
    this.findings.warn({ file: this.file, ...at }, text);
  }
}

export type LayoutReading = Reading<Omit<LayoutKeys, 'file'> & { typeNames: readonly string[] }>;
export type TurbineReading = Reading<Pick<TurbineKeys, 'columns' | 'where' | 'sheet' | 'thrust'>>;

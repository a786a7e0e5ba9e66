import { InputError, listSome, type Problem } from '@lull/foundation';
import { BlankColumns, BLANKS } from './blanks';
import { columnKey } from './headings';
import { countLineBreaks, endOfLine, splitRecords, type Delimited } from './records';
import type { Sheet } from './sheet';

/** What to look for in a table's header. Names match in any letter case, spacing and punctuation. */
export interface TableSpec<Key extends string> {
  /** For each column, its other names, the likeliest first. The key itself always matches, and wins. */
  columns: Record<Key, readonly string[]>;
  /** The header is the first row that has all the columns of any one of these sets. */
  required: readonly (readonly NoInfer<Key>[])[];
  /**
   * In place of `required`, for a reader that tells headings apart by more than their names. A number is a score,
   * 0 for no header: a title can read like one, so the best before the first row of data counts.
   */
  isHeader?(cells: readonly string[]): boolean | number;
  /** With `isHeader`: the columns that a row lacks to be the header, for the message. */
  lacking?(cells: readonly string[]): string[];
  /** What to do about a missing column, where the header need not be changed. */
  cure?: string;
  /** Whether a line with as many tabs as the next is never split at its blanks, as headings of several words need. */
  keepsTabs?: boolean;
}

/** A header row, and the text around it. */
export interface Header<Key extends string> {
  cells: string[];
  line: number;
  index: Partial<Record<Key, number>>;
  body: Delimited;
  /** The lines above it. */
  above: string[];
}

const MAX_LINES_ABOVE = 500;
const MAX_TESTED_HEADINGS = 2000;
const LONGEST_HEADER = 2 ** 18;
const DATA = /^[^#].*\d[\s",;|]+[-+]?\d|^[\s"]*\d/;
const TIMED = /^[\s"]*\d|\d\d:\d\d|\d[-./]\d\d?[-./]\d\d/;
const BRACKETS = /[([（]([^()[\]（）]*)[)\]）]$/;

/** The unit at the end of a name such as `Power [kW]`. */
export const unitInName = (name: string): string | undefined => BRACKETS.exec(name)?.[1].trim();

/** Finds the header among the first lines, or else gives the problem to report. */
export function findHeader<Key extends string>(
  content: string | Sheet,
  file: string,
  spec: TableSpec<Key>,
): Header<Key> | Problem {
  const [text, sheet] = typeof content === 'string' ? [content] : [content.text, content];
  const declared = /^"?sep=(.)"?\s/i.exec(text)?.[1];
  const places = firstLines(text);
  const lines = places.map(({ start, end }) => text.slice(start, end));
  const scoreOf = (cells: string[], matches: Map<Key, number[]>): number => {
    if (spec.isHeader !== undefined && cells.length > MAX_TESTED_HEADINGS) return 0;
    const score =
      spec.isHeader?.(cells) ?? spec.required.some((keys) => keys.every((key) => matches.has(key)));
    return score === true ? Infinity : Number(score);
  };
  let nearest = { cells: [] as string[], line: 1, count: -1 };
  let best:
    { cells: string[]; i: number; score: number; delimiter: string; blanks?: BlankColumns } | undefined;
  for (const delimiters of declared ? [[declared]] : [[',', ';', '\t', '|'], [BLANKS]]) {
    for (const [i, line] of lines.entries()) {
      if (best !== undefined && (best.score === Infinity || DATA.test(line))) break;
      for (const delimiter of delimiters) {
        if (delimiter === BLANKS && spec.keepsTabs && linesUp(line, lines[i + 1])) continue;
        const below = () => lines.slice(i + 1, i + 7).map((it) => it.trimEnd());
        const blanks = delimiter === BLANKS ? BlankColumns.of(line.trimEnd(), below()) : undefined;
        const cells = blanks?.names ?? splitRecords(line, delimiter)?.[0]?.map((cell) => cell.trim()) ?? [];
        const matches = matchColumns(cells, spec);
        const score = scoreOf(cells, matches);
        if (score > (best?.score ?? 0)) best = { cells, i, score, delimiter, blanks };
        if (best !== undefined || delimiter === BLANKS) continue;
        // Rows of data are not worth a reader's test.
        if (spec.lacking !== undefined && nearest.count >= 0 && TIMED.test(line)) continue;
        const count =
          (spec.lacking ? 99 - spec.lacking(cells.slice(0, MAX_TESTED_HEADINGS)).length : matches.size) *
            1000 +
          Math.min(cells.length, 999);
        if (count > nearest.count) nearest = { cells, line: i + 1, count };
      }
    }
    if (best === undefined) continue;
    const { cells, i, delimiter, blanks } = best;
    const line = sheet ? (splitRecords(text.slice(0, places[i].start), ',')?.length ?? i) + 1 : i + 1;
    const firstLine = line + (sheet ? 1 : countLineBreaks(lines[i]));
    const body = { text: text.slice(places[i].end), file, delimiter, blanks, firstLine, sheet };
    const index = singleMatches(matchColumns(cells, spec), cells, { file, line });
    return { cells, line, index, body, above: lines.slice(0, i) };
  }
  return missingHeader(file, spec, nearest);
}

const linesUp = (line: string, next = ''): boolean =>
  line.includes('\t') && line.split('\t').length === next.split('\t').length;

/** Where each of the first lines lies. One that leaves a quote open runs on, as a wrapped heading does. */
function firstLines(text: string): { start: number; end: number }[] {
  const lines = [];
  for (let start = 0; start < Math.min(text.length, LONGEST_HEADER) && lines.length < MAX_LINES_ABOVE;) {
    const next = endOfLine(text, start);
    if (next - start > LONGEST_HEADER) break;
    const isOpen = (end: number) => text.slice(start, end).split('"').length % 2 === 0;
    let end = next;
    for (let more = 0; more < 10 && end - start < 4096 && isOpen(end); more++) end = endOfLine(text, end);
    lines.push({ start, end: end - start > LONGEST_HEADER || isOpen(end) ? next : end });
    start = next;
  }
  return lines;
}

/** For each key that is there, the columns that bear its likeliest name. */
function matchColumns<Key extends string>(cells: string[], spec: TableSpec<Key>): Map<Key, number[]> {
  const spellings = [cells.map(columnKey), cells.map((cell) => columnKey(cell.replace(BRACKETS, '')))];
  const matches = new Map<Key, number[]>();
  for (const key of Object.keys(spec.columns) as Key[]) {
    for (const name of [key, ...spec.columns[key]].map(columnKey)) {
      const names = name === '' ? undefined : spellings.find((spelt) => spelt.includes(name));
      if (names === undefined) continue;
      matches.set(
        key,
        [...names.keys()].filter((i) => names[i] === name),
      );
      break;
    }
  }
  return matches;
}

function singleMatches<Key extends string>(
  matches: Map<Key, number[]>,
  cells: string[],
  at: Pick<Problem, 'file' | 'line'>,
): Partial<Record<Key, number>> {
  const index: Partial<Record<Key, number>> = {};
  for (const [key, [first, second]] of matches) {
    index[key] = first;
    if (second === undefined) continue;
    const problem = `the columns "${cells[first]}" and "${cells[second]}" both stand for ${key}`;
    throw new InputError({ reason: 'DUPLICATE_COLUMN', ...at, problem, cure: 'Rename or remove one.' });
  }
  return index;
}

function missingHeader<Key extends string>(
  file: string,
  spec: TableSpec<Key>,
  { cells, line }: { cells: string[]; line: number },
): Problem {
  const cure =
    spec.cure ??
    `Give it a header row with the columns ${spec.required.map((keys) => keys.join(',')).join(' or ')}.`;
  const names = cells.filter(Boolean).map((cell) => `"${cell.slice(0, 40)}"`);
  if (names.length === 0) return { reason: 'MISSING_COLUMN', file, problem: 'the file holds no table', cure };
  const matches = matchColumns(cells, spec);
  const [missing] = spec.required
    .map((keys) => spec.lacking?.(cells) ?? keys.filter((key) => !matches.has(key)))
    .sort((a, b) => a.length - b.length);
  const problem = `there is no column ${missing.join(' or ')} among ${listSome(names, 12)}`;
  return { reason: 'MISSING_COLUMN', file, line, problem, cure };
}

import { InputError, listSome, type Problem } from '@lull/foundation';
import { BLANKS, countLineBreaks, endOfLine, splitRecords, type Delimited } from './records';

/** What to look for in a table's header. Names match in any letter case, spacing and punctuation. */
export interface TableSpec<Key extends string> {
  /** For each column, its other names, the likeliest first. The key itself always matches, and wins. */
  columns: Record<Key, readonly string[]>;
  /** The header is the first row that has all the columns of any one of these sets. */
  required: readonly (readonly NoInfer<Key>[])[];
  /** Tells the header in place of `required`, for a reader that knows its columns by more than a list of names. */
  isHeader?: (cells: readonly string[]) => boolean;
}

/** A header row, and the text around it. */
export interface Header<Key extends string> {
  cells: string[];
  line: number;
  index: Partial<Record<Key, number>>;
  body: Delimited;
}

const MAX_LINES_ABOVE = 500;
const LONGEST_HEADER = 2 ** 18;
const BRACKETS = /[([（]([^()[\]（）]*)[)\]）]$/;

/** What is compared of a column's name: `Wind speed (m/s)` gives `windspeedms`. */
export const columnKey = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** The unit at the end of a name such as `Power [kW]`. */
export const unitInName = (name: string): string | undefined => BRACKETS.exec(name)?.[1].trim();

/** Finds the header among the first lines, or else gives the problem to report. */
export function findHeader<Key extends string>(
  text: string,
  file: string,
  spec: TableSpec<Key>,
): Header<Key> | Problem {
  const declared = /^"?sep=(.)"?\s/i.exec(text)?.[1];
  const lines = firstLines(text);
  let nearest = { cells: [] as string[], line: 1, count: -1 };
  for (const delimiters of declared ? [[declared]] : [[',', ';', '\t', '|'], [BLANKS]]) {
    for (const [i, { start, end }] of lines.entries()) {
      for (const delimiter of delimiters) {
        const cells = splitRecords(text.slice(start, end), delimiter)?.[0]?.map((cell) => cell.trim()) ?? [];
        const matches = matchColumns(cells, spec);
        if (spec.isHeader?.(cells) ?? spec.required.some((keys) => keys.every((key) => matches.has(key)))) {
          const firstLine = i + 1 + countLineBreaks(text.slice(start, end));
          const body = { text: text.slice(end), file, delimiter, firstLine };
          const index = singleMatches(matches, cells, { file, line: i + 1 });
          return { cells, line: i + 1, index, body };
        }
        const count = matches.size * 1000 + Math.min(cells.length, 999);
        if (delimiter !== BLANKS && count > nearest.count) nearest = { cells, line: i + 1, count };
      }
    }
  }
  return missingHeader(file, spec, nearest);
}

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
  const cure = `Give it a header row with the columns ${spec.required.map((keys) => keys.join(',')).join(' or ')}.`;
  const names = cells.filter(Boolean).map((cell) => `"${cell.slice(0, 40)}"`);
  if (names.length === 0) return { reason: 'MISSING_COLUMN', file, problem: 'the file holds no table', cure };
  const matches = matchColumns(cells, spec);
  const [missing] = spec.required
    .map((keys) => keys.filter((key) => !matches.has(key)))
    .sort((a, b) => a.length - b.length);
  const problem = `there is no column ${missing.join(' or ')} among ${listSome(names, 12)}`;
  return { reason: 'MISSING_COLUMN', file, line, problem, cure };
}

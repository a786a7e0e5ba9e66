import { sumOf } from '@lull/foundation';
import type { Table } from '../content/table';

const LINE_WIDTH = 100;
/** A column of words is narrowed no further than this, which keeps a time on one line. */
const MIN_WIDTH = 20;
const NAMES_WIDTH = 60;

/** Control characters in a name are shown, so that it can neither forge a row nor steer the terminal. */
const oneLine = (text: string): string =>
  text.replace(/\p{Cc}/gu, (char) => (char < ' ' ? JSON.stringify(char).slice(1, -1) : '\uFFFD'));

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Wrapped text after a label, such as a bullet; later lines start under the first. */
export const paragraph = (text: string, label = ''): string[] =>
  wrap(oneLine(text), LINE_WIDTH - 2 - label.length).map(
    (line, i) => (i === 0 ? label : ' '.repeat(label.length)) + line,
  );

/** Labelled lines with their values aligned. One with no value is left out. */
export function facts(entries: readonly [label: string, value: string | undefined][]): string[] {
  const given = entries.filter(([, value]) => value);
  const width = Math.max(...given.map(([label]) => label.length)) + 2;
  return given.flatMap(([label, value = '']) => paragraph(value, label.padEnd(width)));
}

/** Says that a list was cut short, if it was. */
export const moreLine = (count: number): string[] =>
  count > 0 ? [`… and ${count.toLocaleString('en')} more: --out and --json give them all.`] : [];

/** One bullet for each sentence. */
export const bullets = (sentences: readonly string[]): string[] =>
  sentences.flatMap((sentence) => paragraph(sentence, '- '));

const longest = (columns: Table['columns'], rows: readonly string[][]): number[] =>
  columns.map((_, i) => rows.reduce((width, row) => Math.max(width, row[i].length), 0));

/** Each column's room. The widest columns of words give way until the table fits a line. */
function roomOf(columns: Table['columns'], rows: readonly string[][], lineWidth: number): number[] {
  const widths = longest(columns, rows);
  const capped = (cap: number): number[] =>
    widths.map((width, i) => (columns[i].numeric ? width : Math.min(width, cap)));
  let cap = lineWidth;
  while (cap > MIN_WIDTH && sumOf(capped(cap), (width) => width + 2) > lineWidth) cap--;
  return capped(cap);
}

/** Aligned columns, in which words wrap; a title may have several lines. No rows give no lines. */
export function tableLines({ columns, rows }: Table, lineWidth = LINE_WIDTH): string[] {
  if (rows.length === 0) return [];
  const titles = columns.map(({ title }) => title.split('\n'));
  const depth = Math.max(...titles.map((lines) => lines.length));
  const head = Array.from({ length: depth }, (_, i) => titles.map((lines) => lines.at(i - depth) ?? ''));
  // A line to write on is as long as its title, but one that stands alone has room for names.
  const lineIn = (i: number) => '_'.repeat(columns.length <= 2 ? NAMES_WIDTH : columns[i].title.length);
  const ruled = rows.map((row) => row.map((cell, i) => (columns[i].isBlank ? lineIn(i) : cell)));
  const all = [...head, ...ruled].map((row) => row.map(oneLine));
  const room = roomOf(columns, all, lineWidth);
  const wrapped = all.flatMap((row) => {
    const cells = row.map((cell, i) => wrap(cell, room[i]));
    const length = Math.max(...cells.map((lines) => lines.length));
    return Array.from({ length }, (_, line) => cells.map((lines) => lines.at(line) ?? ''));
  });
  const widths = longest(columns, wrapped);
  return wrapped.map((row) =>
    row
      .map((cell, i) => (columns[i].numeric ? cell.padStart(widths[i]) : cell.padEnd(widths[i])))
      .join('  ')
      .trimEnd(),
  );
}

/** A heading over indented lines; nothing if there are none. */
export const section = (heading: string, lines: readonly string[]): string[] =>
  lines.length === 0 ? [] : [oneLine(heading), ...lines.map((line) => line && `  ${line}`)];

/** Blocks of lines with a blank line between them. Empty ones are left out. */
export const spaced = (blocks: readonly (readonly string[])[]): string[] =>
  blocks.filter((block) => block.length > 0).flatMap((block, i) => (i === 0 ? block : ['', ...block]));

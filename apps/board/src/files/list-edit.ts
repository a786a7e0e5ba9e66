import { isDeepStrictEqual } from 'node:util';
import { isMap, isNode, isScalar, isSeq, Lexer, parseDocument } from 'yaml';
import type { Node, Pair, YAMLMap, YAMLSeq } from 'yaml';
import { Refusal } from '../refusal';

type Value = string | number | boolean | readonly string[];
export type Entry = Record<string, Value>;

/** A change to one of the plan's top-level lists. With no `index` it appends; with no `entry` it removes. */
export interface ListEdit {
  list: 'pinned' | 'progress' | 'campaigns';
  index?: number;
  entry?: Entry;
}

/** What to put in place of the text from `start` up to `end`. */
type Splice = [start: number, end: number, text: string];

/** Scalars stay as written, as they do when the plan is read. */
const parse = (text: string) =>
  parseDocument(text, { schema: 'failsafe', customTags: ['null'], merge: true, uniqueKeys: false });

/**
 * Edits YAML or JSON by splicing its text, so that every other byte stays, and every comment. The result is
 * read back, and refused unless it means just what was asked.
 *
 * @param asciiOnly Escapes other letters, for a file whose encoding may lack them.
 */
export function editList(text: string, edit: ListEdit, asciiOnly = false): string {
  const before = parse(text);
  const root = before.contents;
  const splices = isMap(root) ? new Editor(text, root, edit.list, asciiOnly).splices(edit) : [];
  const edited = splices
    .sort((a, b) => b[0] - a[0])
    .reduce((whole, [start, end, piece]) => whole.slice(0, start) + piece + whole.slice(end), text);
  if (splices.length > 0 && means(edited, before.toJS({ maxAliasCount: -1 }), edit)) return edited;
  throw new Refusal(
    `The board cannot edit "${edit.list}" as the plan file writes it. Write it out as a plain list, without anchors or aliases.`,
  );
}

function means(text: string, before: Record<string, unknown>, { list, index, entry }: ListEdit): boolean {
  const entries = Array.isArray(before[list]) ? before[list] : [];
  const asWritten = (value: Value) => (typeof value === 'object' ? value : String(value));
  const added = entry ? [Object.fromEntries(Object.entries(entry).map(([k, v]) => [k, asWritten(v)]))] : [];
  const wanted = entries.toSpliced(index ?? entries.length, 1, ...added);
  try {
    const document = parse(text);
    const after = document.toJS({ maxAliasCount: -1 }) as Record<string, unknown>;
    const isSame = isDeepStrictEqual({ ...after, [list]: after[list] ?? [] }, { ...before, [list]: wanted });
    return isSame && document.errors.length === 0;
  } catch {
    // An alias has lost its anchor.
    return false;
  }
}

const startOf = (node: unknown): number => (isNode(node) && node.range ? node.range[0] : NaN);

/** Where a node's own text ends. The parser counts comments after a block as part of it. */
function endOf(node: unknown): number {
  if (isSeq(node) && !node.flow) return endOf(node.items.at(-1));
  if (isMap(node) && !node.flow) return endOfPair(node.items[node.items.length - 1]);
  return isNode(node) && node.range ? node.range[1] : NaN;
}

const isEmpty = (node: unknown): boolean => node === null || (isScalar(node) && node.source === '');
const endOfPair = ({ key, value }: Pair): number => endOf(isEmpty(value) ? key : value);
const commentsIn = (text: string): string[] => [...new Lexer().lex(text)].filter((token) => token[0] === '#');

class Editor {
  private readonly newline: string;
  private readonly pair?: Pair;

  constructor(
    private readonly text: string,
    private readonly root: YAMLMap,
    private readonly list: string,
    private readonly asciiOnly: boolean,
  ) {
    this.newline = text.includes('\r\n') ? '\r\n' : '\n';
    this.pair = root.items.find(({ key }) => isScalar(key) && key.value === list);
  }

  /** None if the list is written in a way that cannot be edited. */
  splices({ index, entry }: ListEdit): Splice[] {
    if (index === undefined) return entry ? this.append(entry) : [];
    const sequence = this.pair?.value;
    if (!isSeq<Node>(sequence) || index >= sequence.items.length) return [];
    if (entry) return this.replace(sequence.items[index], entry);
    return sequence.flow ? this.removeFromFlow(sequence, index) : this.removeFromBlock(sequence, index);
  }

  private append(entry: Entry): Splice[] {
    const { root, pair, newline } = this;
    const written = this.written(entry);
    const value = pair?.value;
    if (isSeq(value) && value.flow) {
      const last = value.items.at(-1);
      if (last === undefined) return [this.insert(startOf(value) + 1, written)];
      return this.afterFlowItem(startOf(last), endOf(last), written);
    }
    if (isSeq(value)) return [this.lineAfter(endOf(value), `${this.indentAt(startOf(value))}- ${written}`)];
    if (pair !== undefined) {
      if (!isScalar(value) || value.value !== null) return [];
      if (!isEmpty(value)) return [[startOf(value), endOf(value), `[${written}]`]];
      return [this.lineAfter(endOf(pair.key), `${this.indentAt(startOf(pair.key))}  - ${written}`)];
    }
    const last = root.items[root.items.length - 1];
    if (root.flow)
      return this.afterFlowItem(startOf(last.key), endOfPair(last), `"${this.list}": [${written}]`);
    // At the very end, below any entries of the last section that are commented out.
    const indent = this.indentAt(startOf(last.key));
    const end = this.text.replace(/^\.\.\.\s*$(?![^])/m, '').trimEnd().length;
    return [this.lineAfter(end, `${newline}${indent}${this.list}:${newline}${indent}  - ${written}`)];
  }

  /** Changes only the values and keys that differ, so that an entry keeps its place and its comments. */
  private replace(item: Node, entry: Entry): Splice[] {
    const fields = Object.entries(entry);
    if (!isMap(item) || item.items.length !== fields.length) return this.rewrite(item, entry);
    const nameOf = ({ key }: Pair): string => String(isScalar(key) ? key.value : '');
    const fresh = fields.filter(([name]) => !item.items.some((pair) => nameOf(pair) === name));
    return item.items.flatMap((pair): Splice[] => {
      const kept = fields.find(([name]) => name === nameOf(pair));
      const [name, value] = kept ?? fresh.shift() ?? ['', ''];
      const renamed: Splice[] = kept ? [] : [[startOf(pair.key), endOf(pair.key), this.scalar(name)]];
      const [start, end] = [startOf(pair.value), endOf(pair.value)];
      const isSame = isScalar(pair.value) && pair.value.value === String(value);
      return [...renamed, [start, end, isSame ? this.text.slice(start, end) : this.scalar(value)]];
    });
  }

  private rewrite(item: Node, entry: Entry): Splice[] {
    const [start, end] = [startOf(item), endOf(item)];
    const comments = this.commentLines(start, end);
    return [
      [start, end, this.written(entry)],
      ...(comments ? [this.insert(this.lineStart(start), comments)] : []),
    ];
  }

  private removeFromBlock(sequence: YAMLSeq<Node>, index: number): Splice[] {
    const item = sequence.items[index];
    const dashes = [...this.text.slice(0, startOf(item)).matchAll(/^[ \t]*-(?=\s)/gm)];
    const start = dashes.at(-1)?.index ?? NaN;
    const end = this.lineEnd(endOf(item));
    const comments = this.commentLines(start, end);
    // A list that is now empty and bare goes too, with the blank line that `append` put above it.
    const heading = new RegExp(`(\\r?\\n){1,2} *${this.list}:\\r?\\n$`).exec(this.text.slice(0, start));
    if (sequence.items.length === 1 && !comments && heading) return [[heading.index, end, '']];
    return [[start, Math.min(this.text.length, this.nextLine(end)), comments]];
  }

  private removeFromFlow({ items }: YAMLSeq<Node>, index: number): Splice[] {
    const { text } = this;
    const commaAfter = (at: number): number | undefined => {
      const gap = /^(\s|#.*)*,/.exec(text.slice(at));
      return gap ? at + gap[0].length - 1 : undefined;
    };
    let [start, end] = [startOf(items[index]), endOf(items[index])];
    const comma = commaAfter(end) ?? (index > 0 ? commaAfter(endOf(items[index - 1])) : undefined);
    const isBlank = (from: number, to: number): boolean => text.slice(from, to).trim() === '';
    const splices: Splice[] = [];
    if (comma !== undefined && comma < start && isBlank(comma + 1, start)) start = comma;
    else if (comma !== undefined && comma >= end && isBlank(end, comma))
      end = comma + 1 + text.slice(comma + 1).search(/\S/);
    else if (comma !== undefined) splices.push([comma, comma + 1, '']);
    const comments = this.commentLines(start, end);
    const indent = `${this.indentAt(start)} `;
    return [...splices, [start, end, comments && `${this.newline}${comments}${indent}`]];
  }

  /** On a line of its own if the last item has one. A comment beside that item stays beside it. */
  private afterFlowItem(start: number, end: number, written: string): Splice[] {
    const { text, newline } = this;
    const indent = text.slice(this.lineStart(start), start);
    if (indent.trim() !== '') return [this.insert(end, `, ${written}`)];
    const rest = /^[ \t]*(,?)[ \t]*#.*/.exec(text.slice(end));
    if (rest === null) return [this.insert(end, `,${newline}${indent}${written}`)];
    return [
      ...(rest[1] ? [] : [this.insert(end, ',')]),
      this.lineAfter(end, `${indent}${written}${rest[1]}`),
    ];
  }

  private written(entry: Entry): string {
    const fields = Object.entries(entry).map(
      ([name, value]) => `${this.scalar(name)}: ${this.scalar(value)}`,
    );
    return `{ ${fields.join(', ')} }`;
  }

  /** Bare where every YAML reader takes it for what it is, and otherwise as JSON. */
  private scalar(value: Value): string {
    if (typeof value === 'object') return `[${value.map((one) => this.scalar(one)).join(', ')}]`;
    const isBare = /^(?!(null|true|false|yes|no|on|off)$)[a-z][\w-]*$|^\d{4}-\d\d-\d\d(T[\d:+-]+)?$/i;
    if (typeof value === 'string' && !this.root.flow && isBare.test(value)) return value;
    const unprintable = this.asciiOnly ? /[^ -~]/g : /[\x7f-\xa0\u2028\u2029\ufeff]/g;
    return JSON.stringify(value).replace(
      unprintable,
      (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  }

  /** The comments in a stretch of the text, each on a line of its own. */
  private commentLines(start: number, end: number): string {
    const indent = this.indentAt(start);
    return commentsIn(this.text.slice(start, end))
      .map((comment) => `${indent}${comment.trimEnd()}${this.newline}`)
      .join('');
  }

  private insert(at: number, piece: string): Splice {
    return [at, at, piece];
  }

  private lineAfter(at: number, line: string): Splice {
    return this.insert(this.lineEnd(at), `${this.newline}${line}`);
  }

  private lineStart(at: number): number {
    return at === 0 ? 0 : this.text.lastIndexOf('\n', at - 1) + 1;
  }

  /** Before the line break. A block of text ends just after its own. */
  private lineEnd(at: number): number {
    const from = this.text[at - 1] === '\n' ? at - this.newline.length : at;
    return from + this.text.slice(from).search(/\r?\n|$/);
  }

  private nextLine(lineEnd: number): number {
    return lineEnd + (this.text[lineEnd] === '\r' ? 2 : 1);
  }

  private indentAt(at: number): string {
    return /^ */.exec(this.text.slice(this.lineStart(at)))?.[0] ?? '';
  }
}

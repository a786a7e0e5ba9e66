import { isDeepStrictEqual } from 'node:util';
import { isCollection, isMap, isNode, isScalar, isSeq, Lexer, parseDocument } from 'yaml';
import type { Node, Pair, YAMLMap, YAMLSeq } from 'yaml';
import { Refusal } from '../refusal';

type Scalar = string | number | boolean;
export type Value = Scalar | readonly Value[] | Entry;
export interface Entry {
  [key: string]: Value;
}

/** A change to one of the plan's lists. With no `index` it appends; with no `entry` it removes. */
export interface ListEdit {
  /** Its key, after that of its section if it has one: `pinned`, `crew.availability`. */
  list: string;
  index?: number;
  entry?: Entry;
}

/** Gives one key a plain value. */
export interface ValueEdit {
  at: (string | number)[];
  value: Scalar;
}

/** What to put in place of the text from `start` up to `end`. */
type Splice = [start: number, end: number, text: string];

/** Scalars stay as written, as they do when the plan is read. */
const parse = (text: string) =>
  parseDocument(text, { schema: 'failsafe', customTags: ['null'], merge: true, uniqueKeys: false });

/** What a plan's text holds, with each scalar as text. */
export const dataOf = (text: string): Entry => parse(text).toJS({ maxAliasCount: -1 }) as Entry;

/** What lies at a path of keys and positions. */
export const valueAt = (data: Value | undefined, path: readonly (string | number)[]): Value | undefined =>
  path.reduce<Value | undefined>((value, step) => (value as Entry | undefined)?.[step] ?? undefined, data);

/** A list's entries. Some lists may be written as one entry alone, such as `closures: { file: tides.csv }`. */
export const entriesAt = (data: Value, list: string): Value[] =>
  [valueAt(data, list.split('.')) ?? []].flat();

const asWritten = (value: Value): Value =>
  JSON.parse(JSON.stringify(value, (_, part) => (typeof part === 'object' ? part : String(part)))) as Value;

/**
 * Edits YAML or JSON by splicing its text, so that every other byte stays, and every comment. The result is
 * read back, and refused unless it means just what was asked.
 *
 * @param asciiOnly Escapes other letters, for a file whose encoding may lack them.
 */
export function editText(text: string, edit: ListEdit | ValueEdit, asciiOnly = false): string {
  const document = parse(text);
  const path = 'list' in edit ? edit.list.split('.') : edit.at;
  const [root, key] = [document.contents, path[path.length - 1]];
  const section = path.length === 1 ? root : document.getIn(path.slice(0, -1), true);
  const editor = isMap(root) && isCollection(section) && new Editor(text, root, section, key, asciiOnly);
  const splices = editor ? ('list' in edit ? editor.splices(edit) : editor.set(edit.value)) : [];
  const edited = splices
    .sort((a, b) => b[0] - a[0])
    .reduce((whole, [start, end, piece]) => whole.slice(0, start) + piece + whole.slice(end), text);
  if (splices.length > 0 && means(edited, dataOf(text), edit)) return edited;
  throw new Refusal(
    `The board cannot edit "${path.join('.')}" as the plan file writes it. Write it out as a plain ${'list' in edit ? 'list' : 'value'}, without anchors or aliases.`,
  );
}

function means(text: string, before: Entry, edit: ListEdit | ValueEdit): boolean {
  // Copies, so that a change to what an alias shares shows as a change elsewhere.
  const withValue = (data: Entry, path: (string | number)[], value: Value): Entry => {
    const copy = JSON.parse(JSON.stringify(data)) as Entry;
    (valueAt(copy, path.slice(0, -1)) as Entry)[path[path.length - 1]] = value;
    return copy;
  };
  try {
    if (parse(text).errors.length > 0) return false;
    const after = dataOf(text);
    if ('at' in edit) return isDeepStrictEqual(after, withValue(before, edit.at, asWritten(edit.value)));
    const { list, index, entry } = edit;
    const entries = entriesAt(before, list);
    const wanted = entries.toSpliced(index ?? entries.length, 1, ...(entry ? [asWritten(entry)] : []));
    const path = list.split('.');
    return isDeepStrictEqual(withValue(after, path, entriesAt(after, list)), withValue(before, path, wanted));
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
    private readonly section: YAMLMap | YAMLSeq,
    private readonly key: string | number,
    private readonly asciiOnly: boolean,
  ) {
    this.newline = text.includes('\r\n') ? '\r\n' : '\n';
    this.pair = isMap(section)
      ? section.items.find((pair) => isScalar(pair.key) && pair.key.value === key)
      : undefined;
  }

  set(value: Scalar): Splice[] {
    const [node, written] = [this.section.get(this.key, true), this.scalar(value)];
    if (node === undefined) return this.addKey(written, () => ` ${written}`);
    if (this.pair && isEmpty(node))
      return [this.insert(this.text.indexOf(':', endOf(this.pair.key)) + 1, ` ${written}`)];
    return [[startOf(node), endOf(node), written]];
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
    const { pair, newline } = this;
    const written = this.written(entry);
    const value = pair?.value;
    if (isSeq(value) && value.flow) {
      const last = value.items.at(-1);
      if (last === undefined) return [this.insert(startOf(value) + 1, written)];
      return this.afterFlowItem(startOf(last), endOf(last), written);
    }
    if (isSeq(value)) return [this.lineAfter(endOf(value), `${this.indentAt(startOf(value))}- ${written}`)];
    if (isMap(value)) return this.makeList(value, written);
    if (pair !== undefined) {
      if (!isScalar(value) || value.value !== null) return [];
      if (!isEmpty(value)) return [[startOf(value), endOf(value), `[${written}]`]];
      return [this.lineAfter(endOf(pair.key), `${this.indentAt(startOf(pair.key))}  - ${written}`)];
    }
    return this.addKey(`[${written}]`, (indent) => `${newline}${indent}  - ${written}`);
  }

  /** Makes a list of one entry that stood alone, and a second. */
  private makeList(only: YAMLMap, written: string): Splice[] {
    const [start, end] = [startOf(only), endOf(only)];
    if (only.flow) return [this.insert(start, '['), this.insert(end, `, ${written}]`)];
    const lines = this.text.slice(start, end).replaceAll('\n', '\n  ');
    return [[start, end, `- ${lines}`], this.lineAfter(end, `${this.indentAt(start)}- ${written}`)];
  }

  /** Adds the key to its section, with a value as it is written between braces, or as it is in a block. */
  private addKey(inFlow: string, inBlock: (indent: string) => string): Splice[] {
    const { section, newline } = this;
    const last = isMap(section) ? section.items.at(-1) : undefined;
    if (last === undefined) return [];
    if (section.flow)
      return this.afterFlowItem(startOf(last.key), endOfPair(last), `${this.scalar(this.key)}: ${inFlow}`);
    const indent = this.indentAt(startOf(last.key));
    const line = `${indent}${this.key}:${inBlock(indent)}`;
    if (section !== this.root) return [this.lineAfter(endOfPair(last), line)];
    // At the very end, below any entries of the last section that are commented out.
    const end = this.text.replace(/^\.\.\.\s*$(?![^])/m, '').trimEnd().length;
    return [this.lineAfter(end, `${newline}${line}`)];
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
      const isSame = isNode(pair.value) && isDeepStrictEqual(pair.value.toJSON(), asWritten(value));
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
    const heading = new RegExp(`(\\r?\\n){1,2} *${this.key}:\\r?\\n$`).exec(this.text.slice(0, start));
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
    if (Array.isArray(value)) return `[${value.map((one: Value) => this.scalar(one)).join(', ')}]`;
    if (typeof value === 'object') return this.written(value as Entry);
    const isBare = /^(?!(null|true|false|yes|no|on|off)$)[a-z][\w./-]*$|^\d{4}-\d\d-\d\d(T[\d:+-]+)?$/i;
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

import {
  checkLimit,
  formatPath,
  LIMITS,
  messageOf,
  type Path,
  type Place,
  type Problem,
} from '@lull/foundation';
import { decodeText, plainYaml } from '@lull/tables';
import { isAlias, isMap, isNode, isScalar, isSeq, Lexer, LineCounter, parseDocument, visit } from 'yaml';
import type { Document, ScalarTag, YAMLError } from 'yaml';
import { readBytes } from './files';
import { refuse, refuseAll } from './refuse';

/** Whether a value has keys or positions. */
export const isContainer = (value: unknown): value is Record<PropertyKey, unknown> =>
  typeof value === 'object' && value !== null;

/** Whether a value has keys, and is no list. */
export const hasKeys = (value: unknown): value is Record<string, unknown> =>
  isContainer(value) && !Array.isArray(value);

/** What a path leads to, if anything. */
export const valueAt = (root: unknown, path: Path): unknown =>
  path.reduce(
    (value, step) => (isContainer(value) && Object.hasOwn(value, step) ? value[step] : undefined),
    root,
  );

const MAX_VALUES = 500_000;
const MAX_TOKENS = 750_000;
const MAX_DEPTH = 50;

/**
 * A YAML or JSON file. Every scalar in `data` is null or the text as written, so that `01`, `1e3`, `no` and
 * `09:00` keep their spelling; a schema makes numbers of those that should be.
 */
export class YamlFile {
  readonly data: unknown;
  /** Faults that leave the file readable. */
  readonly duplicateKeys: Problem[] = [];
  private readonly lines = new LineCounter();
  private readonly document: Document;

  static async read(file: string): Promise<YamlFile> {
    return new YamlFile(file, decodeText(await readBytes(file, LIMITS.documentBytes), file));
  }

  constructor(
    readonly file: string,
    text: string,
    tags: ScalarTag[] = [],
  ) {
    checkLimit(text.length, LIMITS.documentBytes, 'characters', {
      file,
      cure: 'Move long lists to CSV files.',
    });
    const plain = plainYaml(text);
    if (!isModest(plain)) this.refuseSize();
    this.document = parseDocument(plain, {
      schema: 'failsafe',
      customTags: ['null', ...tags],
      resolveKnownTags: false,
      merge: true,
      stringKeys: true,
      uniqueKeys: false,
      prettyErrors: false,
      lineCounter: this.lines,
    });
    // Later syntax errors mostly follow from the first.
    refuseAll(this.document.errors.slice(0, 1).map((error) => this.syntaxProblem(error, plain)));
    this.data = this.expand();
  }

  /** The place of a value or, if it is not there, of the nearest thing around it. */
  at(path: Path): Place {
    let node: unknown = this.document.contents;
    let marker: unknown;
    for (const step of path) {
      if (isAlias(node)) node = node.resolve(this.document);
      const pair = isMap(node)
        ? node.items.findLast(({ key }) => isScalar(key) && key.value === step)
        : undefined;
      const item = isSeq(node) && typeof step === 'number' ? node.items[step] : undefined;
      marker = pair?.key ?? item ?? marker;
      node = pair?.value ?? item;
    }
    return { file: this.file, line: this.lineOf(marker), field: formatPath(path) || undefined };
  }

  private lineOf(node: unknown): number | undefined {
    return isNode(node) && node.range ? this.lines.linePos(node.range[0]).line : undefined;
  }

  private expand(): unknown {
    const at = { file: this.file, cure: 'Write the values out in place of the aliases (*name).' };
    checkLimit(
      this.guarded(() => this.survey()),
      LIMITS.yamlAliases,
      'YAML aliases',
      at,
    );
    const data: unknown = this.guarded(() => this.document.toJS({ maxAliasCount: LIMITS.yamlAliases + 1 }));
    return countValues(data, 0, MAX_VALUES) <= MAX_VALUES ? data : this.refuseSize();
  }

  private refuseSize(): never {
    const problem = 'the file holds too many values, or nests too deeply';
    return refuse(
      { file: this.file },
      'LIMIT_EXCEEDED',
      problem,
      'Move long lists to CSV files, and use fewer aliases.',
    );
  }

  /** Notes keys that are given twice, and counts the aliases. */
  private survey(): number {
    let aliasCount = 0;
    visit(this.document, {
      Alias: () => void aliasCount++,
      Map: (_, map) => {
        const firstLines = new Map<unknown, number | undefined>();
        for (const { key } of map.items) {
          const [name, line] = [isScalar(key) ? key.value : key, this.lineOf(key)];
          if (!firstLines.has(name)) firstLines.set(name, line);
          else if (name !== '<<') {
            const problem = `the key "${String(name)}" is given twice, first on line ${firstLines.get(name)}`;
            this.duplicateKeys.push({
              reason: 'DUPLICATE_KEY',
              file: this.file,
              line,
              problem,
              cure: 'Keep one.',
            });
          }
        }
      },
    });
    return aliasCount;
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const cure = 'Set each anchor (&name) before its aliases (*name), and nest them less.';
      return refuse(
        { file: this.file },
        'BAD_YAML',
        `the file cannot be expanded (${messageOf(error)})`,
        cure,
      );
    }
  }

  private syntaxProblem({ code, message, pos }: YAMLError, text: string): Problem {
    const at = { reason: 'BAD_YAML', file: this.file, line: this.lines.linePos(pos[0]).line };
    if (code === 'MULTIPLE_DOCS')
      return { ...at, problem: 'a second document starts here', cure: 'Remove the "---" line.' };
    if (/^[ \t]*\/\//m.test(text))
      return { ...at, problem: 'neither YAML nor JSON has // comments', cure: 'Remove them.' };
    const cure = CURES[code] ?? 'Check the indentation, brackets and quotes here and just above.';
    return { ...at, problem: `this is not valid YAML or JSON (${message.slice(0, 200)})`, cure };
  }
}

const CURES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  BAD_DQ_ESCAPE: 'Write paths with / in place of \\.',
  BLOCK_AS_IMPLICIT_KEY: 'Put text that holds ": " in quotes, and line each key up with its neighbours.',
};

/** Whether the parser can take a text in little time and memory. Its lexer alone needs neither. */
function isModest(text: string): boolean {
  let [count, brackets, dashes] = [0, 0, 0];
  for (const token of new Lexer().lex(text)) {
    if (token === '[' || token === '{') brackets++;
    else if (token === ']' || token === '}') brackets = Math.max(0, brackets - 1);
    else if (token === '-' || token === '?') dashes++;
    else if (token.endsWith('\n')) dashes = 0;
    if (++count > MAX_TOKENS || brackets + dashes > MAX_DEPTH) return false;
  }
  return true;
}

/** Counts with aliases written out, and stops once past `most`. */
function countValues(value: unknown, depth: number, most: number): number {
  if (depth > MAX_DEPTH) return Infinity;
  let count = 1;
  for (const child of isContainer(value) ? Object.values(value) : []) {
    count += countValues(child, depth + 1, most - count);
    if (count > most) break;
  }
  return count;
}

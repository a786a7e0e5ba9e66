import type { ScalarTag } from 'yaml';
import { InputError, LIMITS, type Path, type Place } from '@lull/foundation';
import { decodeText } from '@lull/tables';
import { pathFrom, readBytes } from '../input/files';
import { refuse, refuseAll } from '../input/refuse';
import type { Source } from '../input/validate';
import { isContainer, valueAt, YamlFile } from '../input/yaml-file';

/** The value of an `!include path` tag. */
class Include {
  constructor(readonly path: string) {}
}

const INCLUDE: ScalarTag = { tag: '!include', resolve: (path) => new Include(path) };
const MAX_FILES = 200;

/** Python's reader lets a list in brackets wrap to any column, though YAML does not, and many files rely on that. */
function parsed(file: string, text: string): YamlFile {
  try {
    return new YamlFile(file, text, [INCLUDE]);
  } catch (error) {
    if (!(error instanceof InputError) || error.problems[0].reason !== 'BAD_YAML') throw error;
    return new YamlFile(file, withListsIndented(text), [INCLUDE]);
  }
}

function withListsIndented(text: string): string {
  let [depth, indent] = [0, ''];
  const lines = text.split('\n').map((line) => {
    const code = line.replace(/"[^"]*"|'[^']*'|(^|\s)#.*/g, '');
    if (depth === 0 && !/(^[\s-]*|: +)[[{]/.test(code)) return line;
    const isInside = depth > 0;
    if (!isInside) indent = ' '.repeat(Math.min(100, line.search(/[^\s-]/)) + 1);
    depth = Math.max(0, depth + code.split(/[[{]/).length - code.split(/[\]}]/).length);
    return isInside ? indent + line.trimStart() : line;
  });
  return lines.join('\n');
}

/**
 * A value in a set of YAML files that include each other, as windIO's and FLORIS's do. An include is read only when a
 * step leads into it, so the wind resource and other parts that Lull has no use for may be absent.
 */
export class YamlNode implements Source {
  readonly data: unknown;

  private constructor(
    private readonly file: YamlFile,
    private readonly path: Path,
    /** The files that include this one. */
    private readonly chain: readonly string[],
    private readonly opened: { count: number },
  ) {
    this.data = valueAt(file.data, path);
  }

  static root(file: string, text: string): Promise<YamlNode> {
    return new YamlNode(parsed(file, text), [], [], { count: 0 }).followed();
  }

  /** The file in which this value is written. */
  get fileName(): string {
    return this.file.file;
  }

  at(path: Path = []): Place {
    return this.file.at([...this.path, ...path]);
  }

  /** The keys or positions below this value. */
  steps(): PropertyKey[] {
    if (Array.isArray(this.data)) return [...this.data.keys()];
    return isContainer(this.data) ? Object.keys(this.data) : [];
  }

  has(step: PropertyKey): boolean {
    return (valueAt(this.data, [step]) ?? null) !== null;
  }

  child(step: PropertyKey): Promise<YamlNode> {
    return new YamlNode(this.file, [...this.path, step], this.chain, this.opened).followed();
  }

  /** This value with the includes among its keys read in, to the given depth. */
  async resolved(depth: number): Promise<Source> {
    if (depth === 0 || !isContainer(this.data) || Array.isArray(this.data)) return this;
    const children = new Map<PropertyKey, Source>();
    for (const step of this.steps()) children.set(step, await (await this.child(step)).resolved(depth - 1));
    return {
      data: Object.fromEntries([...children].map(([step, child]) => [step, child.data])),
      at: (path) => children.get(path[0])?.at(path.slice(1)) ?? this.at(path),
    };
  }

  private async followed(): Promise<YamlNode> {
    refuseAll(this.file.duplicateKeys);
    if (!(this.data instanceof Include)) return this;
    const [target, chain] = [pathFrom(this.file.file, this.data.path), [...this.chain, this.file.file]];
    if (chain.includes(target))
      refuse(this.at(), 'INCLUDE_CYCLE', `${target} includes itself`, 'Remove one of the includes.');
    if (++this.opened.count > MAX_FILES)
      refuse(
        this.at(),
        'LIMIT_EXCEEDED',
        `there are more than ${MAX_FILES} includes`,
        'Join some of the files.',
      );
    const file = await readBytes(target, LIMITS.documentBytes)
      .then((bytes) => parsed(target, decodeText(bytes, target)))
      .catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(
          error.problems.map((problem) => (problem.file ? problem : { ...problem, ...this.at() })),
        );
      });
    return new YamlNode(file, [], chain, this.opened).followed();
  }
}

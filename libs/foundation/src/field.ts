import type { Findings } from './findings';
import { checkLimit } from './limits';
import { formatPath, type Path } from './path';
import { parseIsoTime } from './time';
import { suggest } from './suggest';

/** The numbers that a field may hold, both ends included. */
export interface Allowed {
  min?: number;
  max?: number;
  /** Default: a sentence that gives the ends. */
  cure?: string;
}

export const isAllowed = (value: number, { min = -Infinity, max = Infinity }: Allowed): boolean =>
  Number.isFinite(value) && value >= min && value <= max;

/** One field of a message that is being checked. Its problems carry its path. An absent value passes. */
export class Field {
  constructor(
    readonly findings: Findings,
    private readonly path: Path = [],
  ) {}

  at(...steps: Path): Field {
    return new Field(this.findings, [...this.path, ...steps]);
  }

  refuse(reason: string, problem: string, cure: string): void {
    this.findings.add({ field: formatPath(this.path), path: this.path, reason, problem, cure });
  }

  number(value: number | undefined, allowed: Allowed = {}): void {
    if (value === undefined || isAllowed(value, allowed)) return;
    const [min, max] = [allowed.min, allowed.max].map((end) => end?.toLocaleString('en', DIGITS));
    const ends = max ? ` from ${min} to ${max}` : min ? ` of at least ${min}` : '';
    this.refuse('OUT_OF_RANGE', `${value} is out of range`, allowed.cure ?? `Give a number${ends}.`);
  }

  numbers(values: readonly number[], allowed: Allowed): void {
    for (let at = 0; at < values.length; at++)
      if (!isAllowed(values[at], allowed)) this.at(at).number(values[at], allowed);
  }

  /** The numbers of a message, by a table of what each may be. */
  numbersOf<Key extends string>(
    message: Partial<Record<NoInfer<Key>, number | undefined>> | undefined,
    table: Record<Key, Allowed>,
  ): void {
    for (const key in table) if (message?.[key] !== undefined) this.at(key).number(message[key], table[key]);
  }

  /** Says whether a text is an ISO date or time. */
  time(text: string | undefined): boolean {
    if (text === undefined || parseIsoTime(text)) return true;
    this.refuse('BAD_TIME', `"${text}" is no date or time`, 'Write it as 2019-03-01 or 2019-03-01T14:00.');
    return false;
  }

  /** Says whether a name is among the known ones. `ifNone` is the cure where there are none. */
  known(
    kind: string,
    name: string,
    known: Pick<ReadonlySet<string>, 'has' | 'keys'>,
    ifNone?: string,
  ): boolean {
    if (known.has(name)) return true;
    if (this.findings.isFull) return false;
    const names = [...known.keys()];
    const cure = ifNone && names.length === 0 ? ifNone : suggest(name, names);
    this.refuse(`UNKNOWN_${kind.toUpperCase()}`, `unknown ${kind} "${name}"`, cure);
    return false;
  }

  /** Of a list: no two entries have one key. `within` leads from an entry to its key. */
  distinct(what: string, keys: readonly string[], ...within: Path): void {
    const seen = new Set<string>();
    keys.forEach((key, index) => {
      if (seen.has(key))
        this.at(index, ...within).refuse(
          'DUPLICATE_ENTRY',
          `this ${what} is given twice`,
          'Remove or rename one of them.',
        );
      seen.add(key);
    });
  }

  /** Says whether a count is within its limit. `what` is a plural. */
  fits(count: number, limit: number, what: string, cure: string): boolean {
    const at = { field: formatPath(this.path), path: this.path, cure };
    this.findings.attemptSync(() => checkLimit(count, limit, what, at));
    return count <= limit;
  }
}

const DIGITS = { maximumSignificantDigits: 6 };

import type { Limits } from '@lull/contracts';
import { parseIsoTime, ProblemList, suggest } from '@lull/foundation';

/** More than this would bury the first. */
const MAX_PROBLEMS = 100;

/** The problems of a plan or a task, with the checks that many of its fields share. */
export class Findings extends ProblemList {
  constructor() {
    super(MAX_PROBLEMS);
  }

  /** An optional number must be finite, and within inclusive bounds. */
  number(field: string, value: number | undefined, min = -Infinity, max = Infinity): void {
    if (value === undefined || (Number.isFinite(value) && value >= min && value <= max)) return;
    const bounds = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : '';
    this.add(field, 'OUT_OF_RANGE', `${value} is not allowed`, `Give a number${bounds}.`);
  }

  /** Says whether an optional text is a time. */
  time(field: string, text: string | undefined): boolean {
    if (text === undefined || parseIsoTime(text)) return true;
    this.add(
      field,
      'BAD_TIME',
      `"${text}" is no date or time`,
      'Write it as 2019-03-01 or 2019-03-01T14:00.',
    );
    return false;
  }

  /** Says whether a name is among the known ones. */
  known(field: string, kind: string, name: string, known: ReadonlySet<string>): boolean {
    if (known.has(name)) return true;
    if (!this.isFull)
      this.add(
        field,
        `UNKNOWN_${kind.toUpperCase()}`,
        `unknown ${kind} "${name}"`,
        suggest(name, [...known]),
      );
    return false;
  }

  distinct(fieldOf: (index: number) => string, what: string, keys: readonly string[]): void {
    const seen = new Set<string>();
    keys.forEach((key, index) => {
      if (seen.has(key))
        this.add(
          fieldOf(index),
          'DUPLICATE_ENTRY',
          `this ${what} is given twice`,
          'Remove or rename one of them.',
        );
      seen.add(key);
    });
  }

  limits(field: string, limits: Limits | undefined): void {
    for (const [quantity, bounds] of Object.entries({ ...limits })) {
      const { min, max } = typeof bounds === 'object' ? bounds : {};
      this.number(`${field}.${quantity}.min`, min);
      this.number(`${field}.${quantity}.max`, max);
      if ((min ?? -Infinity) > (max ?? Infinity))
        this.add(`${field}.${quantity}`, 'OUT_OF_RANGE', 'min is above max', 'Swap them.');
    }
  }
}

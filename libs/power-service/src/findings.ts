import { checkLimit, ProblemList } from '@lull/foundation';

/** The numbers that a field may hold, and the cure for any other. */
export interface Range {
  min: number;
  max: number;
  cure: string;
}

/** Enough to mend a file in one go, and few enough for a status message. */
const MAX_PROBLEMS = 20;

/** The problems of a farm or a request, with the checks that many of its fields share. */
export class Findings extends ProblemList {
  constructor() {
    super(MAX_PROBLEMS);
  }

  /** An absent value passes; NaN never does. */
  number(field: string, value: number | undefined, range: Range): void {
    if (value !== undefined && !within(value, range))
      this.add(field, 'OUT_OF_RANGE', `${value} is out of range`, range.cure);
  }

  numbers(field: string, values: readonly number[], range: Range): void {
    for (let at = 0; at < values.length; at++) {
      if (!within(values[at], range)) this.number(`${field}[${at}]`, values[at], range);
    }
  }

  /** Each must name one of `count` turbines. */
  turbines(field: string, indices: readonly number[], count: number): void {
    for (let at = 0; at < indices.length; at++) {
      if (isIndex(indices[at], count)) continue;
      this.add(
        `${field}[${at}]`,
        'UNKNOWN_TURBINE',
        `there is no turbine ${indices[at]}`,
        `Give an index from 0 to ${count - 1}.`,
      );
    }
  }

  /** Whether a count is within its limit. `what` is a plural. */
  fits(field: string, count: number, limit: number, what: string, cure: string): boolean {
    return this.absorb(() => checkLimit(count, limit, what, { field, cure }));
  }
}

export const within = (value: number, { min, max }: Range): boolean => value >= min && value <= max;

export const isIndex = (value: number, count: number): boolean =>
  Number.isInteger(value) && value >= 0 && value < count;

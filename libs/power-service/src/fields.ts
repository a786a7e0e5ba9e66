import { Field, Findings } from '@lull/foundation';

/** Enough to mend a file in one go, and few enough for a status message. */
const MAX_PROBLEMS = 20;

/** The top of a farm or a request, for checking its fields. */
export const rootField = (): Field => new Field(new Findings(MAX_PROBLEMS));

export const isIndex = (value: number, count: number): boolean =>
  Number.isInteger(value) && value >= 0 && value < count;

/** Each must name one of `count` turbines. */
export function checkIndices(field: Field, indices: readonly number[], count: number): void {
  for (let at = 0; at < indices.length; at++) {
    if (isIndex(indices[at], count)) continue;
    const cure = `Give an index from 0 to ${count - 1}.`;
    field.at(at).refuse('UNKNOWN_TURBINE', `there is no turbine ${indices[at]}`, cure);
  }
}

/**
 * The version of a run's record, and of the task and the result that the record names. Raise it only
 * for a change that an older optimizer would misread, and keep reading the older formats.
 */
export const FORMAT = 1;

/** Something stored that this version cannot read. */
export class UnreadableRecordError extends Error {}

export function checkFormat(stored: { format?: unknown }): object {
  if (stored.format === FORMAT) return stored;
  throw new UnreadableRecordError(
    `the run is stored in format ${stored.format}, and this optimizer reads format ${FORMAT}. Upgrade it.`,
  );
}

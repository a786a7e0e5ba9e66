import { InputError, type Problem } from './errors';

/** The most that Lull accepts: well above real use, and low enough to refuse a mistake at once. */
export const LIMITS = {
  turbines: 2_000,
  jobs: 10_000,
  vessels: 12,
  /** These three are of a simulation. */
  failureModes: 100,
  options: 50,
  draws: 1_000,
  /** Closures, export limits, or the dates of a crew or a vessel: three years of quarter hours. */
  dateRanges: 105_216,
  /** From the first hour of a weather dataset to its last: 100 years. */
  weatherHours: 876_600,
  /** From the first day on which a plan could stop a turbine to the last: 3 years. */
  planHours: 26_304,
  /** The members of an ensemble, or the years of history. */
  scenarios: 100,
  fileBytes: 256 * 2 ** 20,
  unpackedBytes: 256 * 2 ** 20,
  /** A file of prices or conditions, or a schedule. */
  tableBytes: 64 * 2 ** 20,
  /** A YAML, JSON or XML file that describes a plan or a farm. */
  documentBytes: 2 * 2 ** 20,
  /** A layout or curve table, and any .xlsx workbook once unpacked. */
  workbookBytes: 32 * 2 ** 20,
  yamlAliases: 100,
} as const;

/** These two hold alike for a farm's files and for its message. */
export const MAX_CURVE_ROWS = 10_000;
/** Turbines nearer than this stand on one spot. */
export const SAME_SPOT_M = 1;

/** Refuses a count that is past its limit. `what` is a plural, such as "turbines". */
export function checkLimit(
  count: number,
  limit: number,
  what: string,
  at: Pick<Problem, 'cure' | 'file' | 'line' | 'field' | 'path'>,
): void {
  if (count <= limit) return;
  const problem = `${count.toLocaleString('en')} ${what} are more than the limit of ${limit.toLocaleString('en')}`;
  throw new InputError({ reason: 'LIMIT_EXCEEDED', problem, ...at });
}

import type { Violation } from '@lull/contracts';
import { groupBy, LIMITED_QUANTITIES, listSome, WEATHER_QUANTITIES } from '@lull/foundation';
import type { Clock } from './clock';
import { jobKey } from './jobs';
import { jobName, sentence } from './wording';

const WEATHER_RULES = new Set<string>([
  'vessel-weather',
  ...LIMITED_QUANTITIES.map((quantity) => WEATHER_QUANTITIES[quantity].rule),
]);

/** A rule that names no job bears on every trip. */
const NO_JOB = { campaign: '', turbine: '' };

/** A trip or, without vessels, a day's work. */
interface Outing {
  date: string;
  /** When its last work or sailing ends. */
  endMs: number;
  jobs: readonly { campaign: string; turbine: string }[];
}

/**
 * The broken rules that bear on a trip. The weather of each day is judged by itself. Any other rule tells only the
 * first hour in which a job breaks it, so it casts doubt on that job's later visits too.
 */
export function breachesOf(
  violations: readonly Violation[],
  { date, endMs, jobs }: Outing,
  { zone }: Pick<Clock, 'zone'>,
): Violation[] {
  if (violations.length === 0) return [];
  const keys = new Set([...jobs, NO_JOB].map(jobKey));
  const bears = ({ rule, time }: Violation): boolean =>
    time === undefined ||
    (time.getTime() < endMs && (!WEATHER_RULES.has(rule) || zone.formatDate(time.getTime()) >= date));
  return violations.filter((violation) => bears(violation) && keys.has(jobKey(violation)));
}

/** A sentence for each thing that is wrong, with the jobs that it is wrong with. */
export const breachSentences = (breaches: readonly Violation[]): string[] =>
  [...groupBy(breaches, ({ message }) => message)].map(([message, alike]) =>
    alike[0].turbine ? `${listSome(alike.map(jobName), 3)}: ${message}.` : sentence(message),
  );

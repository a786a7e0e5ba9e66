// The words that the report, the sheets and the board all use. A page's script may import them.
import { plural } from '@lull/foundation/browser';

const HOUR_MS = 3_600_000;

/** What can be said of a trip. */
export const VERDICTS = {
  go: 'Go',
  'no-go': 'No-go',
  provisional: 'Provisional',
  'under-way': 'Under way',
  past: 'Past',
} as const;

export type Verdict = keyof typeof VERDICTS;

/** What a vessel does at each line of its day sheet. */
export const CALLS = {
  'leave port': 'Leave port',
  'drop off': 'Drop off',
  'pick up': 'Pick up',
  'back in port': 'Back in port',
} as const;

/** The headings of what a sheet leaves blank, for the crew to fill in. */
export const BLANKS = { names: 'Names', actualTime: 'Actual time', actualHours: 'Actual hours' } as const;

/** `Team 1` for `team-1`. */
export const teamName = (team: string): string => (team ? team.replace(/^team-/, 'Team ') : 'No team');

/** `the first plan` for revision 0, and else `revision 3`. */
export const revisionName = (revision: number): string =>
  revision === 0 ? 'the first plan' : `revision ${revision}`;

/** `1 person`, `3 people`. */
export const people = (count: number): string => (count === 1 ? '1 person' : `${count} people`);

/** `Team 1, 3 people`. */
export const teamPhrase = (team: string, count: number): string => `${teamName(team)}, ${people(count)}`;

/** Providers issue at least one forecast a day, so an older one has been replaced. */
const OLD_FORECAST_HOURS = 24;

/** Whether a forecast is too old to sail by without a second look. */
export const isOldForecast = (ageMs: number): boolean => ageMs > OLD_FORECAST_HOURS * HOUR_MS;

/** `5 hours`, or `2 days` from 48 hours on. */
export function agePhrase(ageMs: number): string {
  const hours = Math.floor(ageMs / HOUR_MS);
  if (hours < 1) return 'less than an hour';
  return hours < 48 ? plural(hours, 'hour') : plural(Math.floor(hours / 24), 'day');
}

/**
 * Says which forecast a sheet rests on.
 *
 * @param issued Its issue time in words, if that is known.
 * @param ageMs How old it is at the present, if there is one.
 */
export function forecastSentence(issued: string | undefined, ageMs = 0): string {
  if (!issued) return 'The forecast’s issue time is not known.';
  return isOldForecast(ageMs)
    ? `Old forecast: issued ${issued}, ${agePhrase(ageMs)} ago. Get a newer one before sailing.`
    : `Forecast issued ${issued}.`;
}

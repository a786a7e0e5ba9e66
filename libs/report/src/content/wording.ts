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

/** `T07 repair`. */
export const jobName = ({ turbine, campaign }: { turbine: string; campaign: string }): string =>
  `${turbine} ${campaign}`;

/** A rule's message with a capital and a full stop. A name that leads it keeps its spelling. */
export const sentence = (text: string): string =>
  text.replace(/^[a-z](?=[a-z]*[ ,'’])/, (letter) => letter.toUpperCase()).replace(/(?<![.!?])$/, '.');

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

/** `5 hours`, or `2 days` from 48 hours on. */
function agePhrase(ageMs: number): string {
  const hours = Math.floor(ageMs / HOUR_MS);
  return hours < 48 ? plural(hours, 'hour') : plural(Math.floor(hours / 24), 'day');
}

/** When a forecast was issued. If it does not say, it may be known when it came. */
export interface Forecast {
  issuedMs?: number;
  receivedMs?: number;
}

/** Says which forecast something rests on, and whether that is too old to sail by without a second look. */
export function forecastNote(
  { issuedMs, receivedMs }: Forecast,
  nowMs: number | undefined,
  timeText: (ms: number) => string,
): { text: string; isOld: boolean } {
  const timeMs = issuedMs ?? receivedMs;
  if (timeMs === undefined) return { text: 'The forecast’s issue time is not known.', isOld: false };
  const when = `${issuedMs === undefined ? 'received' : 'issued'} ${timeText(timeMs)}`;
  const ageMs = (nowMs ?? timeMs) - timeMs;
  if (ageMs > OLD_FORECAST_HOURS * HOUR_MS)
    return {
      text: `Old forecast: ${when}, ${agePhrase(ageMs)} ago. Get a newer one before sailing.`,
      isOld: true,
    };
  const doubt = issuedMs === undefined ? '; it does not say when it was issued' : '';
  return { text: `Forecast ${when}${doubt}.`, isOld: false };
}

/** A way to write wall times, which are counted as if they were UTC. */
export function dateWriter(options: Intl.DateTimeFormatOptions): (wallMs: number) => string {
  // A format is slow to make, so it waits for its first use.
  let format: Intl.DateTimeFormat | undefined;
  return (wallMs) =>
    (format ??= new Intl.DateTimeFormat('en-GB', { ...options, timeZone: 'UTC' }))
      .format(wallMs)
      .replace(',', '');
}

/** `Tue 8 Jun`. */
export const shortDay = dateWriter({ weekday: 'short', day: 'numeric', month: 'short' });

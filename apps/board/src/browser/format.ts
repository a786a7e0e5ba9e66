import { agePhrase, forecastSentence, isOldForecast, revisionName } from '@lull/report/wording';
import { dayAndClock } from '../dates';
import type { Forecast, State, View } from '../protocol';

/** A change in what the plan minimises: money or energy. */
export const inObjective = ({ isByCost }: View, change: { energyMwh: number; cost?: number }): number =>
  isByCost ? (change.cost ?? 0) : change.energyMwh;

/** `revision 3`, or `the first plan`. */
export const acceptedName = ({ acceptedRevision = 0 }: State): string => revisionName(acceptedRevision);

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Which forecast something rests on, and whether that is too old to sail by. */
export function forecastNote({ issuedMs, receivedMs }: Forecast, nowMs: number) {
  const ageMs = nowMs - (issuedMs ?? receivedMs ?? nowMs);
  const isOld = isOldForecast(ageMs);
  if (issuedMs !== undefined || receivedMs === undefined)
    return {
      isOld,
      text: forecastSentence(issuedMs === undefined ? undefined : dayAndClock(issuedMs), ageMs),
    };
  const text = isOld
    ? `Old forecast: received ${dayAndClock(receivedMs)}, ${agePhrase(ageMs)} ago. Get a newer one before sailing.`
    : `Forecast received ${dayAndClock(receivedMs)}; it does not say when it was issued.`;
  return { isOld, text };
}

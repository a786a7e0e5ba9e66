import { forecastNote, revisionName } from '@lull/report/wording';
import { dayAndClock } from '../dates';
import type { Forecast, State, View } from '../protocol';
import { nowMs } from './store';

/** A change in what the plan minimises: money or energy. */
export const inObjective = ({ isByCost }: View, change: { energyMwh: number; cost?: number }): number =>
  isByCost ? (change.cost ?? 0) : change.energyMwh;

/** `revision 3`, or `the first plan`. */
export const acceptedName = ({ acceptedRevision = 0 }: State): string => revisionName(acceptedRevision);

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Which forecast something rests on, and whether that is too old to sail by at the board's present. */
export const forecastNow = (forecast: Forecast) => forecastNote(forecast, nowMs.value, dayAndClock);

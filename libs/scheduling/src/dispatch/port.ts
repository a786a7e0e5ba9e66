import { TOLERANCE_HOURS, type Passage } from './demands';

/** A vessel passes the port this long before it closes, or after it opens. */
const CLEARANCE_HOURS = 1 / 60;

/** The clock hours in which a vessel leaves port, and in which it is back. */
export const hourOfLeaving = (departureHour: number): number => Math.floor(departureHour + TOLERANCE_HOURS);
export const hourOfReturn = (arrivalHour: number): number => Math.ceil(arrivalHour - TOLERANCE_HOURS) - 1;

/**
 * When a vessel leaves and is back if it waits at sea to pass a closed port: it leaves early, or comes home late.
 * A time stays as it is if the wait would be longer than the vessel's `maxWaitHours`.
 */
export function pastClosedPort(
  { vessel, departureHour, arrivalHour }: Passage,
  isClosed: (hour: number) => boolean,
): Pick<Passage, 'departureHour' | 'arrivalHour'> {
  const isShort = (waitHours: number): boolean => waitHours <= vessel.maxWaitHours + TOLERANCE_HOURS;
  let [early, late] = [departureHour, arrivalHour];
  while (isShort(departureHour - early) && isClosed(hourOfLeaving(early)))
    early = hourOfLeaving(early) - CLEARANCE_HOURS;
  while (isShort(late - arrivalHour) && isClosed(hourOfReturn(late)))
    late = hourOfReturn(late) + 1 + CLEARANCE_HOURS;
  return {
    departureHour: isShort(departureHour - early) ? early : departureHour,
    arrivalHour: isShort(late - arrivalHour) ? late : arrivalHour,
  };
}

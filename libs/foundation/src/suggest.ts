import { closest, distance } from 'fastest-levenshtein';
import { listSome } from './words';

/** `Did you mean "gustMps"?`, if a known name is near to the given one. */
export function didYouMean(given: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const wanted = given.slice(0, 200).toLowerCase();
  const lowered = known.map((name) => name.toLowerCase());
  const extended = wanted.length > 2 ? lowered.find((name) => name.startsWith(wanted)) : undefined;
  const nearest = extended ?? closest(wanted, lowered);
  const isNear = extended !== undefined || distance(wanted, nearest) <= Math.max(2, wanted.length / 3);
  return isNear ? `Did you mean "${known[lowered.indexOf(nearest)]}"?` : undefined;
}

/** The cure for an unknown name: the nearest known one if any is near, or else the choices. */
export const suggest = (given: string, known: readonly string[]): string =>
  didYouMean(given, known) ?? (known.length === 0 ? 'Remove it.' : `Use one of: ${listSome(known, 20)}.`);

import { Random } from '@lull/foundation';
import type { Span } from '../time/spans';

/** What settles the failures of one kind, on one turbine, in one year. */
export interface DrawKey {
  seed: number;
  draw: number;
  year: number;
  failure: string;
  turbine: string;
}

/**
 * The hours of a year at which a turbine fails if it is running: a Poisson process. They depend on nothing but the
 * key and the rate, and a higher rate only adds hours to those of a lower one. So options that differ in their
 * rates, their turbines or their other failures still share every draw that they can.
 */
export function failureHours(key: DrawKey, perYear: number, { start, end }: Span): number[] {
  const random = new Random(hashOf(JSON.stringify([key.seed, key.draw, key.year, key.failure, key.turbine])));
  const hours: number[] = [];
  // Each failure happens from some rate upwards, and those rates lie an exponential step apart.
  const step = (): number => -Math.log(1 - random.next());
  for (let leastRate = step(); leastRate < perYear; leastRate += step())
    hours.push(start + random.below(end - start));
  return hours.sort((a, b) => a - b);
}

/** FNV-1a, in 32 bits. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

import type { Estimate } from '@lull/contracts';
import { mean, sumOf } from '@lull/foundation';

/** The 97.5% points of Student's t for 1 to 4 degrees of freedom, where the series below is too coarse. */
const FIRST_T_POINTS = [12.7062, 4.3027, 3.1824, 2.7764];
/** That point of the normal law. */
const Z = 1.959964;

/** By the Cornish-Fisher series, which is right to three digits from 5 degrees of freedom on. */
const tPointOf = (freedom: number): number =>
  FIRST_T_POINTS[freedom - 1] ??
  Z +
    (Z ** 3 + Z) / (4 * freedom) +
    (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / (96 * freedom ** 2) +
    (3 * Z ** 7 + 19 * Z ** 5 + 17 * Z ** 3 - 15 * Z) / (384 * freedom ** 3);

/** The mean of some values, with its 95% interval if there are two or more. */
export function estimateOf(values: readonly number[]): Estimate {
  const average = mean(values);
  const freedom = values.length - 1;
  if (freedom < 1) return { mean: average };
  const variance = sumOf(values, (value) => (value - average) ** 2) / freedom;
  const reach = tPointOf(freedom) * Math.sqrt(variance / values.length);
  return { mean: average, low: average - reach, high: average + reach };
}

/** Whether a difference could well be none. */
export const mayBeZero = ({ low = -Infinity, high = Infinity }: Estimate): boolean => low <= 0 && high >= 0;

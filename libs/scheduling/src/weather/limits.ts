import { forEachOf, LIMITED_QUANTITIES, WEATHER_QUANTITIES, type LimitedQuantity } from '@lull/foundation';

export type Quantity = LimitedQuantity;

/** The rows of the quantities that a plan can limit: each has a `rule`, a `label` and a `unit`. */
export const QUANTITIES = forEachOf(LIMITED_QUANTITIES, (quantity) => WEATHER_QUANTITIES[quantity]);

/** Inclusive. */
export interface Bounds {
  min?: number;
  max?: number;
}

export type Limits = Partial<Record<Quantity, Bounds>>;

export interface Limit extends Bounds {
  quantity: Quantity;
}

const listed = new WeakMap<Limits, WeakMap<Limits, Limit[]>>();

/** The limits that hold when several sets of them apply at once. One or two sets give the same list each time. */
export function listLimits(...sets: Limits[]): Limit[] {
  if (sets.length === 0 || sets.length > 2) return tightestOf(sets);
  const [first, second = first] = sets;
  const known = listed.get(first) ?? new WeakMap<Limits, Limit[]>();
  const limits = known.get(second) ?? tightestOf(sets);
  listed.set(first, known.set(second, limits));
  return limits;
}

const tightestOf = (sets: Limits[]): Limit[] =>
  LIMITED_QUANTITIES.flatMap((quantity) => {
    const min = Math.max(...sets.map((limits) => limits[quantity]?.min ?? -Infinity));
    const max = Math.min(...sets.map((limits) => limits[quantity]?.max ?? Infinity));
    if (min === -Infinity && max === Infinity) return [];
    return { quantity, min: min === -Infinity ? undefined : min, max: max === Infinity ? undefined : max };
  });

/** False for an unknown value, which is NaN. */
export const isWithin = ({ min = -Infinity, max = Infinity }: Bounds, value: number): boolean =>
  value >= min && value <= max;

/** `at most 1.5 m`. */
export function describeBounds({ quantity, min, max }: Limit): string {
  const { unit } = QUANTITIES[quantity];
  if (min !== undefined && max !== undefined) return `from ${min} to ${max} ${unit}`;
  return max === undefined ? `at least ${min} ${unit}` : `at most ${max} ${unit}`;
}

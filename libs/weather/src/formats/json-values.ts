export type JsonObject = Record<string, unknown>;

/** Anything but an object is taken as an empty one. */
export const asObject = (value: unknown): JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as JsonObject) : {};

/** Anything but a number is missing. */
export const asNumber = (value: unknown): number => (typeof value === 'number' ? value : NaN);

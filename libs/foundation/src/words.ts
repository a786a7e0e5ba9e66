/** `3 jobs`, `1 job`. */
export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** At most two decimals, for messages. */
export const brief = (value: number): string => String(Number(value.toFixed(2)));

/** `a, b, c and 4 more`. */
export function listSome(items: readonly string[], most = 8): string {
  const shown = items.slice(0, most).join(', ');
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

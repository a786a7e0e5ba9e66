const formats = new Map<number, Intl.NumberFormat>();

/** `1,234.5`. A value that rounds to zero has no sign. */
export function fixed(value: number, digits = 1): string {
  let format = formats.get(digits);
  if (format === undefined) {
    const places = { minimumFractionDigits: digits, maximumFractionDigits: digits };
    formats.set(digits, (format = new Intl.NumberFormat('en', { ...places, signDisplay: 'negative' })));
  }
  return format.format(value);
}

/** `1,234.5 MWh`. */
export const mwh = (energyMwh: number): string => `${fixed(energyMwh)} MWh`;

/** `1,235 EUR`, or the number alone where the plan names no currency. */
export const money = (amount: number, currency: string): string =>
  `${fixed(amount, 0)} ${currency}`.trimEnd();

/** A share from 0 to 1 as `85%`. Only certainty shows as 100%, and only none as 0%. */
export function chance(share: number): string {
  const rounded = Math.round(share * 100);
  return `${share > 0 && share < 1 ? Math.min(99, Math.max(1, rounded)) : rounded}%`;
}

/** A share from 0 to 1 as a figure in per cent, if it is known. */
export const inPercent = (share: number | undefined): number | undefined => share && 100 * share;

// How the server and the page both write a change.
import { fixed, money, mwh } from '@lull/report/numbers';

/** `+1.5`, `−1.5` or `±0.0` for a figure that is written as `text`. */
const signed = (text: string): string =>
  text.startsWith('-') ? `−${text.slice(1)}` : `${/^[0.]+( |$)/.test(text) ? '±' : '+'}${text}`;

export const signedFixed = (value: number, digits = 1): string => signed(fixed(value, digits));
export const signedMwh = (energyMwh: number): string => signed(mwh(energyMwh));
export const signedMoney = (amount: number, currency: string): string => signed(money(amount, currency));

/** `+12.5 MWh lost, +1,062 EUR`. */
export const changeText = (
  { energyMwh, cost }: { energyMwh: number; cost?: number },
  currency: string,
): string => `${signedMwh(energyMwh)} lost${cost === undefined ? '' : `, ${signedMoney(cost, currency)}`}`;

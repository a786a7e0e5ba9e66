import { bareKey, columnKey } from '@lull/tables';

/** What is left of a name once a spreadsheet has had it: `01` is `1`, and spaces and line breaks may differ. */
function worn(name: string): string {
  const text = name.normalize('NFC').replace(/\s+/g, ' ').trim().replace(/^'+/, '');
  return /^[+-]?\d+([.,]\d+)?(e[+-]?\d+)?$/i.test(text) ? String(Number(text.replace(',', '.'))) : text;
}

/** What is left of a name that someone has typed again: `wtg-1` is `WTG 01`. */
export const retyped = (name: string): string =>
  (
    worn(name)
      .toLowerCase()
      .match(/\p{L}+|\d+|[^\s_.-]/gu) ?? []
  )
    .map((part) => part.replace(/^0+(?=\d)/, ''))
    .join(' ');

/** Gives the known name that a written one stands for, or the written one if none or several do. */
export function nameMatcher(known: readonly string[], loosened = worn): (written: string) => string {
  const exact = new Set(known);
  const tiers = [worn, loosened].map((keyOf) => {
    const names = new Map<string, string | undefined>();
    for (const name of exact) names.set(keyOf(name), names.has(keyOf(name)) ? undefined : name);
    return (written: string) => names.get(keyOf(written));
  });
  return (written) => (exact.has(written) ? written : (tiers[0](written) ?? tiers[1](written) ?? written));
}

/** Whether a heading is one that the plan names. */
export const isNamed = (heading: string, name: string): boolean =>
  [columnKey(heading), bareKey(heading)].includes(columnKey(name));

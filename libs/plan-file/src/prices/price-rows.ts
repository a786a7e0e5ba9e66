import { InputError, plural } from '@lull/foundation';
import { bareKey, cellsOf, listValues, severalSeries, type Table } from '@lull/tables';
import { refuse } from '../input/refuse';
import { mostly } from '../lists/cell-kinds';
import { RowChoice } from '../lists/where';
import type { PriceKeys } from '../schema/price';
import { isArea, namesArea } from './areas';
import { canBe, priceUnitIn } from './currencies';

/** Columns that say which series a row belongs to, or what its price is in. */
const ROLES = {
  area: /^((price|delivery|market|bidding)?(area|zone|region)(code|name|id)?|pnodename|locationname|settlementpoint(name)?|bzn|mapcode|country|prisområde)$/,
  currency: /^(currency|valuta|währung)(code)?$/,
  unit: /^(price)?(units?|einheit|enhed)$/,
  sequence: /^sequence$/,
  current: /^rowiscurrent$/,
  provider: /provider/,
  volume: /volume$/,
};

/** What the cells of such columns look like, under any heading. */
const CELLS: Partial<Record<keyof typeof ROLES, (cell: string) => boolean>> = {
  area: (cell) => /^(BZN\|)?((DK|SE|NO)[-_ ]?\d|DE[-_]LU)$/.test(cell),
  currency: (cell) => /^(EUR|GBP|USD|DKK|NOK|SEK|PLN|CHF|CZK|JPY|TWD|KRW|[€£$])$/.test(cell),
  unit: (cell) => /^\S{1,9} ?(\/|per) ?[kMG]?Wh$/i.test(cell),
};

export const whereCure = (name: string, value: string): string =>
  `Choose one with price.where: { ${name}: ${value} }.`;

/** The rows of one series of prices, and what was learnt in choosing them. */
export interface PriceRows {
  rows: number[];
  /** Those that were read for it. */
  columns: number[];
  /** What the rows say of their currency and unit. */
  units: string[];
  notes: string[];
  leftOut: string[];
  warnings: string[];
}

/** Chooses among the rows that have a price: by `where`, and then those of the plan's area and currency. */
export function priceRows(table: Table, priced: number[], priceColumn: number, keys: PriceKeys): PriceRows {
  const [{ header }, wantedArea] = [table, keys.area];
  const choice = new RowChoice(table, keys.where);
  const result: PriceRows = {
    rows: priced,
    columns: choice.columns,
    units: [],
    notes: [],
    leftOut: [],
    warnings: [],
  };
  function keep(test: (row: number) => boolean, why: string): void {
    const kept = result.rows.filter(test);
    if (kept.length < result.rows.length)
      result.leftOut.push(`${plural(result.rows.length - kept.length, 'row')} ${why}`);
    result.rows = kept;
  }
  function labels(role: keyof typeof ROLES) {
    const others = [...header.keys()].filter((it) => it !== priceColumn);
    const looksRight = CELLS[role];
    const column =
      others.find((it) => ROLES[role].test(bareKey(header[it]))) ??
      (looksRight && others.find((it) => mostly(table.sample(it), looksRight))) ??
      (role === 'area' && wantedArea
        ? others.find((it) => table.sample(it).some((cell) => isArea(cell, wantedArea)))
        : undefined);
    if (column === undefined) return undefined;
    result.columns.push(column);
    const [cells] = cellsOf(table, [column]);
    const values = () => [...new Set(result.rows.map((row) => cells[row]))].filter(Boolean);
    const keepValues = (test: (cell: string) => boolean, why: string): boolean => {
      const wanted = values().filter(test);
      if (wanted.length > 0) keep((row) => wanted.includes(cells[row]), why);
      return wanted.length > 0;
    };
    const only = (cure = whereCure): string[] => {
      if (values().length > 1) throw severalSeries(table, column, values(), cure);
      return values();
    };
    return { column, cells, values, keepValues, only };
  }
  const chosenBy = new Map(cellsOf(table, choice.columns).map((cells, i) => [choice.columns[i], cells]));
  keep((row) => choice.isChosen((column) => chosenBy.get(column)?.[row] ?? ''), 'not chosen by where');
  const empty = choice.emptiness();
  if (empty !== undefined) throw new InputError(empty.problem);

  const area = labels('area');
  if (wantedArea !== undefined) {
    const stated = area?.values() ?? [];
    const isThere =
      area?.keepValues((cell) => isArea(cell, wantedArea), 'of other areas') ||
      area?.keepValues((cell) => namesArea(cell, wantedArea), 'of other areas');
    const texts = [header[priceColumn], ...header.filter((name) => /^BZN\|/.test(name))];
    const isGeneral =
      /^(spot|dayahead|system(sell)?|marketindex)?price(permwh)?([a-z]{3})?(mwh)?$|lb?mp/.test(
        bareKey(texts[0]),
      );
    const known =
      stated.length > 0 ? stated : texts.slice(Number(isGeneral || keys.columns?.pricePerMwh !== undefined));
    if (!isThere && known.length > 0 && !known.some((text) => namesArea(text, wantedArea)))
      refuse(
        table.placeOf(area?.column ?? priceColumn),
        'NO_SUCH_ROWS',
        `there are no prices for the area "${wantedArea}"`,
        `The file has ${listValues(known)}.`,
      );
  }
  result.notes.push(...(area?.only(() => 'Choose one with price.area.') ?? []).map((name) => `area ${name}`));

  const currency = labels('currency');
  const isWanted = (cell: string) =>
    keys.currency !== undefined && canBe(priceUnitIn(cell) ?? { currencies: [cell] }, keys.currency);
  currency?.keepValues(isWanted, 'in other currencies');
  result.units.push(
    ...(currency?.only(() => 'Choose one with price.currency.') ?? []),
    ...(labels('unit')?.only() ?? []),
  );

  // Where an area has a second, smaller auction, ENTSO-E numbers them.
  const sequence = labels('sequence');
  if (
    sequence &&
    sequence.values().length > 1 &&
    sequence.keepValues((cell) => /^sequence.* 1$/i.test(cell), 'of other auctions')
  )
    result.notes.push('auction Sequence 1');
  const [later] = sequence?.values().filter((cell) => /^(sequence.* )?[2-9]$/i.test(cell)) ?? [];
  if (sequence && later !== undefined && !choice.columns.includes(sequence.column))
    result.warnings.push(
      `the prices are those of "${later}", a second and smaller auction, and not of the main one. If that is meant, say so with price.where: { ${header[sequence.column]}: ${later} }.`,
    );

  // PJM keeps the rows that it has since corrected.
  labels('current')?.keepValues((cell) => /^true$/i.test(cell), 'since corrected');

  // Elexon gives a price of 0 for a provider that had no trades.
  const provider = labels('provider');
  const volume = provider && labels('volume');
  if (volume) keep((row) => volume.cells[row] === '' || Number(volume.cells[row]) !== 0, 'with no trades');
  result.notes.push(...(provider?.only() ?? []).map((name) => `provider ${name}`));
  return result;
}

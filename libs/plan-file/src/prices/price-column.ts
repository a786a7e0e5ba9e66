import { InputError, type Findings } from '@lull/foundation';
import { bareKey, columnNamed, listValues, quoted, wordsOfName, type Table } from '@lull/tables';
import { refuse } from '../input/refuse';
import { isCounter, mostly, numberIn, valuesOf } from '../lists/cell-kinds';
import type { PriceKeys } from '../schema/price';
import { isArea, namesArea, namesOtherCountry } from './areas';
import { canBe, priceUnitIn, type PriceUnit } from './currencies';
import type { Market } from './markets';

const PRICE = /price|preis|pris|prijs|prix|precio|prezzo|^(spot|dayahead)$|lb?mp(da|rt)?$/;
const NO_PRICE =
  /area|zone|region|volume|currency|unit|code|date|period|adjust|replacement|scarcity|type|flag|version|status|source|quality/;
const NUMBERING = /^(id|nbr|number|count)$/;
/** The whole price at a node of an American market, beside its parts for energy, congestion and losses. */
const NODAL_PRICE = /^(total|dam?|rt|rtd|zonal|dayahead|realtime)*(lb?mp|locationalmarginalprice)(da|rt)?$/;
const PART_OF_PRICE = /congestion|loss|component/;
const OTHER_PRICE = /gas|co2|carbon|oil|coal|cap$|floor/;
const QUANTITY = /volume|demand|^load|quantity|generation|menge|^[mk]wh?$/;
/** A heading that says no more than that it is a market's price, and in what. */
const PLAIN_PRICE =
  /^(el|elspot|spot|dayahead|da|market|marked|index|power|electricity|energy|strom|system|sell|buy|settlement|point|clearing|hourly|average)*(price|preis|pris|prijs|prix|precio|prezzo|spot|dayahead)s?(spot|per|in|[km]wh|eur|gbp|usd|dkk|nok|sek|pln|chf|ct)*$/;

/** Whether a heading is that of a price, by its name or by a unit such as €/MWh. */
export function namesPrice(name: string): boolean {
  const key = bareKey(name);
  const unit = priceUnitIn(name);
  return (
    (unit?.mwh !== undefined && unit.currencies.length > 0) ||
    (PRICE.test(key) && !NO_PRICE.test(key) && !NUMBERING.test(wordsOfName(name).at(-1) ?? ''))
  );
}

export const mappedPrice = ({ columns }: PriceKeys): { column: string; unit?: string } | undefined =>
  typeof columns?.pricePerMwh === 'string' ? { column: columns.pricePerMwh } : columns?.pricePerMwh;

/** What a column's heading and the cell below it say of its unit. */
const unitsOf = (table: Table, column: number): PriceUnit[] =>
  [table.header[column], table.unitBelow(column)].flatMap((text) => (text && priceUnitIn(text)) || []);

/** Whether a column's numbers vary as prices do, and do not count or name its rows. */
function holdsAmounts(table: Table, column: number): boolean {
  const cells = valuesOf(table.sample(column));
  const isVaried =
    cells.length > Math.min(3, table.sample(column).length - 1) || cells.some((cell) => /[.,]/.test(cell));
  return (
    isVaried && !isCounter(table.header[column]) && mostly(cells, (cell) => !Number.isNaN(numberIn(cell)))
  );
}

/** The one column of prices: that of the plan's area and currency, and of the day-ahead market. */
export function priceColumn(
  table: Table,
  keys: PriceKeys,
  market: Market | undefined,
  timeColumns: number[],
  findings: Findings,
): number {
  const { header } = table;
  const mapped = mappedPrice(keys);
  if (mapped !== undefined) return columnNamed(header, mapped.column) as number;
  const others = [...header.keys()].filter(
    (column) => header[column] !== '' && !timeColumns.includes(column),
  );
  const named = others.filter(
    (column) => namesPrice(header[column]) || namesPrice(table.unitBelow(column) ?? ''),
  );
  const { area } = keys;
  const isOfArea = (column: number) => area !== undefined && isArea(header[column], area);
  let columns =
    named.length > 0 ? named : others.filter((column) => market?.hasAreaColumns || isOfArea(column));
  const prefer = (test: (column: number) => boolean) => {
    if (columns.some(test)) columns = columns.filter(test);
  };
  const keyIs = (pattern: RegExp) => (column: number) => pattern.test(bareKey(header[column]));
  prefer((column) => area !== undefined && namesArea(header[column], area));
  prefer(isOfArea);
  prefer(keyIs(NODAL_PRICE));
  prefer(
    (column) =>
      keys.currency !== undefined && unitsOf(table, column).every((unit) => canBe(unit, keys.currency ?? '')),
  );
  if (keys.area === undefined || !columns.some((column) => namesArea(header[column], keys.area ?? ''))) {
    prefer((column) => !keyIs(/intraday/)(column) || table.sample(column).length > 0);
    for (const name of [/^pricepermwh$/, /^price$/, /dayahead|spot/, /^systemsellprice$/])
      prefer(keyIs(name));
  }
  if (columns.length === 1) {
    const [column] = columns;
    const rivals = others.filter(
      (it) => it !== column && !QUANTITY.test(bareKey(header[it])) && holdsAmounts(table, it),
    );
    const key = bareKey(header[column]);
    const isSure =
      isOfArea(column) || PLAIN_PRICE.test(key) || NODAL_PRICE.test(key) || market?.hasAreaColumns;
    const isWider =
      area !== undefined &&
      namesArea(header[column], area) &&
      !isOfArea(column) &&
      namesOtherCountry(header[column], area);
    const isPriced = unitsOf(table, column).length > 0 && !PART_OF_PRICE.test(key) && !OTHER_PRICE.test(key);
    const hasDecimals = (it: number) => table.sample(it).some((cell) => /[.,]\d/.test(cell));
    const looksCoded = !holdsAmounts(table, column) || (!hasDecimals(column) && rivals.some(hasDecimals));
    const isCode = looksCoded && !/(price|preis|pris|prijs)$/.test(key);
    if (!isWider && (isSure || isPriced || rivals.length === 0)) return column;
    // A "strike price" is a price, but a "price run" of whole numbers beside decimals is a code.
    if (isWider || (!isCode && !PART_OF_PRICE.test(key))) {
      const cure = 'Name the right one as price.columns.pricePerMwh.';
      const rest = rivals.length > 0 ? `, and not ${listValues(rivals.map((it) => header[it]))}` : '';
      findings.warn(
        { file: table.file, line: table.headerLine },
        `the column ${quoted(header[column])} is taken as the price${rest}. ${cure}`,
      );
      return column;
    }
    columns = [column, ...rivals];
  }
  const names = listValues(
    (columns.length === 0 ? others : columns).map((column) => header[column].replace(/\].*/, ']')),
  );
  throw new InputError({
    file: table.file,
    line: table.headerLine,
    reason: columns.length === 0 ? 'MISSING_COLUMN' : 'SEVERAL_SERIES',
    problem:
      columns.length === 0
        ? `there is no column of prices among ${names}`
        : `the table has ${columns.length} columns of prices: ${names}`,
    cure: 'Choose one with price.area or price.currency, or name it as price.columns.pricePerMwh.',
  });
}

/** How a column's numbers become prices per MWh in the plan's currency. */
export interface PriceScale {
  factor: number;
  /** The plan's, or else the file's. */
  currency: string;
  unit: string;
  isAssumed: boolean;
}

/** Holds all that is said of a column's unit against each other and against the plan. `ofRows` are cells that say so. */
export function priceScale(
  table: Table,
  column: number,
  ofRows: string[],
  keys: PriceKeys,
  market: Market | undefined,
): PriceScale {
  const at = table.placeOf(column);
  const given = mappedPrice(keys)?.unit;
  const understood = (text: string): PriceUnit =>
    priceUnitIn(text) ??
    refuse(
      at,
      'UNKNOWN_UNIT',
      `unknown unit "${text.slice(0, 40)}" for a price`,
      'Use a unit such as EUR/MWh, DKK/kWh or ct/kWh.',
    );
  const own = [...unitsOf(table, column), ...[...ofRows, ...(given ? [given] : [])].map(understood)];
  const noted = table.notes
    .filter(({ text }) => /price|preis|pris|prijs|prix|currency|unit|valuta|währung|wh\b/i.test(text))
    .flatMap(({ text }) => priceUnitIn(text) ?? []);
  // A title speaks only where the column does not: it may be of other columns.
  const ofMoney =
    [own, noted].map((all) => all.filter((it) => it.currencies.length > 0)).find((it) => it.length > 0) ?? [];
  const ofEnergy =
    [own, noted].map((all) => all.filter((it) => it.mwh !== undefined)).find((it) => it.length > 0) ?? [];
  const [money, energy] = [ofMoney.at(0), ofEnergy.at(0)];
  const other =
    ofMoney.find((it) => !it.currencies.some((code) => money?.currencies.includes(code))) ??
    ofEnergy.find((it) => !Object.is(it.mwh, energy?.mwh));
  if (other !== undefined) {
    const problem = `the prices are said to be in both ${(ofMoney.includes(other) ? money : energy)?.written} and ${other.written}`;
    refuse(at, 'CONFLICTING_UNITS', problem, 'Correct one of the two.');
  }
  const [stated = []] = ofMoney.map((it) => it.currencies).sort((a, b) => a.length - b.length);
  // The market says which dollar a "$" is.
  const currencies =
    market?.currency && canBe({ currencies: stated }, market.currency) ? [market.currency] : stated;
  const hundredth = ofMoney.find((it) => it.isHundredth);
  const written =
    hundredth?.written ??
    (money?.mwh === undefined && energy
      ? `${money?.written ?? ''}/${energy.written.replace(/.*\//, '')}`.replace(/^\//, 'per ')
      : money?.written);
  if (keys.currency && !canBe({ currencies }, keys.currency)) {
    const problem = `the prices are in ${written ?? currencies[0]}, but the plan's currency is ${keys.currency}`;
    refuse(
      at,
      'CONFLICTING_CURRENCY',
      problem,
      `Give prices in ${keys.currency}, or change price.currency and the plan's other sums.`,
    );
  }
  if (
    Number.isNaN(energy?.mwh) ||
    (hundredth && (energy === undefined || (!keys.currency && currencies.length > 1)))
  )
    refuse(
      at,
      'UNKNOWN_UNIT',
      `the prices are in ${written}`,
      'Give them for each MWh, or state the currency as price.currency and a unit such as ct/kWh.',
    );
  const currency = keys.currency || (currencies.length === 1 ? currencies[0] : '');
  return {
    factor: (hundredth ? 0.01 : 1) / (energy?.mwh ?? 1),
    currency,
    unit:
      energy && money
        ? (written as string)
        : `${currency}/${energy?.written.replace(/.*\//, '') ?? 'MWh'}`.replace(/^\//, 'per '),
    isAssumed: market === undefined && (money === undefined || energy === undefined),
  };
}

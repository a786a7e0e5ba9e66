import { wordsOfName } from '@lull/tables';

/** The currency and the amount of energy that a price is stated in. */
export interface PriceUnit {
  /** The currencies that it can be: `kr` stands for several. Empty if it names none. */
  currencies: string[];
  /** Of cents, pence and øre. */
  isHundredth: boolean;
  /** The MWh that a price is for, if stated. NaN for what is no amount of energy, or no plain sum. */
  mwh?: number;
  /** As the file spells it, near enough. */
  written: string;
}

const DOLLARS = ['USD', 'CAD', 'AUD', 'NZD', 'TWD', 'SGD'];
const CROWNS = ['DKK', 'NOK', 'SEK', 'ISK', 'CZK'];
const SIGNS: Record<string, string[]> = {
  '€': ['EUR'],
  '£': ['GBP'],
  $: DOLLARS,
  '¥': ['JPY', 'CNY'],
  '₩': ['KRW'],
};
const WORDS = new Map<string, string[]>([
  ...['EUR', 'GBP', 'PLN', 'CHF', 'JPY', 'CNY', 'KRW', ...DOLLARS, ...CROWNS].map(
    (code): [string, string[]] => [code.toLowerCase(), [code]],
  ),
  ...Object.entries({
    'euro euros': ['EUR'],
    'pound pounds sterling': ['GBP'],
    'dollar dollars': DOLLARS,
    'kr kroner kronor': CROWNS,
    dkr: ['DKK'],
    zł: ['PLN'],
  }).flatMap(([words, codes]) => words.split(' ').map((word): [string, string[]] => [word, codes])),
]);
const HUNDREDTHS: [RegExp, string[]][] = [
  [/(?<!\p{L})(øre|öre|ore)(?!\p{L})/iu, CROWNS],
  [/(?<!\p{L})(pence|p(?= ?(\/|per)))(?!\p{L})/iu, ['GBP']],
  [/(?<!\p{L})((euro ?)?(cents?|cts?)|c(?=€| ?(\/|per))|¢)(?!\p{L})/iu, ['EUR', ...DOLLARS]],
];
const MWH: Record<string, number> = { '': 1e-6, k: 1e-3, m: 1, g: 1e3 };

let codes: Set<string> | undefined;
const isCode = (text: string): boolean => (codes ??= new Set(Intl.supportedValuesOf('currency'))).has(text);

/** What a heading, a unit, a title or a cell says of money and energy; undefined if nothing. */
export function priceUnitIn(text: string): PriceUnit | undefined {
  const spaced = text
    .slice(0, 1000)
    .replaceAll('_', ' ')
    .replace(/(?<=price|pris)(?=[a-z]{3}$)/i, ' ');
  const named = [
    ...wordsOfName(spaced).flatMap((word) => (WORDS.has(word) ? [WORDS.get(word) as string[]] : [])),
    ...[...spaced.matchAll(/(?<![A-Z])[A-Z]{3}(?= ?\/|[)\]]|$)/g)].flatMap(([code]) =>
      isCode(code) ? [[code]] : [],
    ),
    ...[...spaced].flatMap((sign) => (Object.hasOwn(SIGNS, sign) ? [SIGNS[sign]] : [])),
  ];
  const hundredth = HUNDREDTHS.find(([pattern]) => pattern.test(spaced));
  const [energy, prefix = ''] = /([kmg])[ ·.]?wh|(?<![a-z])wh(?![a-z])/i.exec(spaced) ?? [];
  const isOfOther = /(\/|per) ?([km]w|therm|mmbtu|gj)\b/i.test(spaced);
  const isMultiple = /thousand|million|\b(tsd|mio|k ?eur|1,?000)\b|k€/i.test(spaced);
  const currencies = named[0] ?? hundredth?.[1] ?? [];
  if (currencies.length === 0 && energy === undefined && !isOfOther) return undefined;
  const money = hundredth
    ? (hundredth[0].exec(spaced)?.[0] ?? '')
    : currencies.length === 1
      ? currencies[0]
      : (/[$¥]|kr/i.exec(spaced)?.[0] ?? currencies[0] ?? '');
  return {
    currencies,
    isHundredth: hundredth !== undefined,
    mwh: isMultiple || (isOfOther && !energy) ? NaN : energy ? MWH[prefix.toLowerCase()] : undefined,
    written: (!isMultiple && !isOfOther && [money, energy].filter(Boolean).join('/')) || text.slice(0, 40),
  };
}

/** Whether a unit can be in a plan's currency, which may be any text, such as `EUR`, `€` or `kr`. */
export function canBe({ currencies }: Pick<PriceUnit, 'currencies'>, currency: string): boolean {
  const wanted = priceUnitIn(currency)?.currencies ?? [currency.toUpperCase()];
  return currencies.length === 0 || currencies.some((code) => wanted.includes(code));
}

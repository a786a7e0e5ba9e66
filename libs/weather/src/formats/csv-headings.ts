import { InputError } from '@lull/foundation';
import { bareKey, columnKey, columnNamed, inBrackets, splitHeading, wordsOfName } from '@lull/tables';
import { FACTS, QUANTITIES, type Quantity } from '../quantities';
import type { WeatherSource } from '../source';
import { dialectOf, type KnownColumn } from './csv-dialects';

/** A column that holds a quantity, and all that its heading says. */
export interface QuantityHeading {
  quantity: Quantity;
  column: number;
  /** Whose word it is that the column holds the quantity, the surest first. */
  basis: (typeof BASES)[number];
  /** Those in the heading. */
  units: string[];
  heightM?: number;
  member?: string;
  /** Of wind that is given as its parts towards the east and the north. */
  part?: 'u' | 'v';
  /** Of a direction that the wind blows towards. */
  isTowards?: boolean;
  mappedUnit?: string;
  known?: KnownColumn;
}

const BASES = ['mapping', 'key', 'format', 'usual name', 'other name', 'loose name'] as const;

/** Words that change nothing, and those by which loggers mark a mean. */
const FILLER = /^(in|at|of|the|true|value|smp|agl|asl|amsl|msl|from|wvc|wvt)$/;
const MEAN = /^(avg|ave|average|mean|hourly)$/;
const TOWARDS = /^(to|towards?|going|heading)$/;
const PART = /^(?:(?:wind)?([uv])(?:wind|wnd|grd|comp|component(?:wind)?)?|(east|north)wardwind)$/;
/** These may be of the sea or a vessel, so they count only beside wind. */
const LOOSE: Record<string, Quantity> = {
  dir: 'windDirectionDeg',
  direction: 'windDirectionDeg',
  temp: 'airTemperatureC',
  temperature: 'airTemperatureC',
};

const NAMES = new Map(
  QUANTITIES.flatMap((quantity) => {
    const { table, cf = [], ndbc } = FACTS[quantity].names;
    // Outside NDBC's files, these two do not say what they are of.
    const ofNdbc = (ndbc?.names ?? []).filter((name) => !['SPD', 'DIR'].includes(name));
    return [...ofNdbc, ...cf, ...table.toReversed()].map((name) => {
      const stem = wordsOfName(name).filter((word) => !FILLER.test(word));
      return [stem.join(''), { quantity, basis: name === table[0] ? 'usual name' : 'other name' }] as const;
    });
  }),
);

const isOfAnemometer = (quantity: Quantity): boolean =>
  ['speed', 'direction'].includes(FACTS[quantity].measure);

/** Oceanographers' symbols, which only stand beside a name. */
const SYMBOLS: Partial<Record<Quantity, RegExp>> = {
  waveHeightM: /^(h13|hmo|h4rms|significant|spectral)$/,
  wavePeriodS: /^(tpeak|peak|spectral)$/,
};

/** Brackets may say the name again in another way, as in `Hs (Hm0) (m)` and `Wind speed (WSPD) [kn]`. */
function withoutGlosses(quantity: Quantity, written: string): string {
  const name = written.replace(/[（）［］]/g, (bracket) => bracket.normalize('NFKC'));
  const isGloss = (text: string) =>
    NAMES.get(columnKey(text))?.quantity === quantity || SYMBOLS[quantity]?.test(columnKey(text));
  const isNamed = (bare: string) =>
    NAMES.has(
      wordsOfName(bare)
        .filter((word) => !FILLER.test(word))
        .join(''),
    );
  return name.replace(/([([])([^()[\]]*)([)\]])/g, (whole, open: string, inner: string, close: string) => {
    const parts = inner.split(/[,;] ?/);
    const rest = parts.filter((part) => !isGloss(part));
    if (rest.length === parts.length || !isNamed(name.split(/[([]/)[0])) return whole;
    return rest.length === 0 ? ' ' : `${open}${rest.join(', ')}${close}`;
  });
}

/** What a heading says if it is taken to be of a quantity, and the words that are left to name it. */
function readAs(quantity: Quantity, name: string) {
  const { words, units, heightM } = splitHeading(withoutGlosses(quantity, name), FACTS[quantity].measure);
  let text = words.filter((word) => !FILLER.test(word)).join(' ');
  const take = (pattern: RegExp): string | undefined => {
    const [found] = pattern.exec(text) ?? [];
    text = text.replace(pattern, '');
    return found?.replaceAll(' ', '');
  };
  const member = take(/\bmember \d+\b/);
  take(/\b\d+ min(ute)?s?\b/);
  if (words.at(-1) === 'wvt') take(/\b(s|d 1)$/);
  const bareHeight =
    heightM === undefined && isOfAnemometer(quantity) ? take(/\b([1-9]\d|[12]\d\d)\b/) : undefined;
  const rest = text.split(' ');
  const isTowards = quantity === 'windDirectionDeg' && rest.some((word) => TOWARDS.test(word));
  // A mean period is another one than the peak period.
  const dropsMean = quantity !== 'wavePeriodS' || rest.includes('peak') || rest.includes('tp');
  const stem = rest
    .filter((word) => !(dropsMean && MEAN.test(word)) && !(isTowards && TOWARDS.test(word)))
    .join('');
  return {
    stem,
    bareHeightM: bareHeight === undefined ? undefined : Number(bareHeight),
    facts: { units, heightM, member, isTowards },
  };
}

function recognise(name: string, column: number): QuantityHeading | undefined {
  for (const quantity of QUANTITIES) {
    const { stem, bareHeightM, facts } = readAs(quantity, name);
    const heightM = facts.heightM ?? bareHeightM;
    const found = { quantity, column, ...facts, heightM };
    if (bareKey(name) === columnKey(quantity)) return { ...found, basis: 'key' };
    const named = NAMES.get(stem);
    if (named?.quantity === quantity) return { ...found, basis: named.basis };
    if (LOOSE[stem] === quantity) return { ...found, basis: 'loose name' };
    if (quantity !== 'windSpeedMps') continue;
    if (/^(speed|spd)$/.test(stem) && heightM !== undefined) return { ...found, basis: 'other name' };
    const [, letter, side] = PART.exec(stem) ?? [];
    // A bare u or v may be a current's.
    if ((letter ?? side) && (stem.length > 1 || heightM !== undefined))
      return { ...found, basis: 'other name', part: letter === 'u' || side === 'east' ? 'u' : 'v' };
  }
  return undefined;
}

/** The quantity that some words name, if any. */
export const quantityNamed = (name: string): Pick<QuantityHeading, 'quantity' | 'heightM'> | undefined =>
  recognise(name, 0);

/** Every column whose heading names a quantity; for a mapped quantity, its column alone. Undefined if one is not there. */
export function quantityHeadings(
  header: readonly string[],
  { columns: mappings = [] }: Pick<WeatherSource, 'columns'>,
): QuantityHeading[] | undefined {
  const dialect = dialectOf(header);
  const knownOf = (name: string) =>
    dialect && Object.hasOwn(dialect.columns, bareKey(name)) ? dialect.columns[bareKey(name)] : undefined;
  const mapped: QuantityHeading[] = [];
  for (const { quantity, column: name, unit } of mappings) {
    const column = columnNamed(header, name);
    if (column === undefined) return undefined;
    const known = knownOf(header[column]);
    const { facts } = readAs(quantity, header[column]);
    mapped.push({
      quantity,
      column,
      ...facts,
      member: undefined,
      basis: 'mapping',
      mappedUnit: unit,
      known: known?.quantity === quantity ? known : undefined,
    });
  }
  const others = header.flatMap((name, column): QuantityHeading[] => {
    if (
      mapped.some((it) => it.column === column) ||
      dialect?.others?.includes(bareKey(name)) ||
      !/\p{L}/u.test(name) ||
      inBrackets(name).some((inner) => /^(qc|qf|quality|flag|qc flag)$/i.test(inner))
    )
      return [];
    const known = knownOf(name);
    const found = known
      ? {
          quantity: known.quantity,
          column,
          ...readAs(known.quantity, name).facts,
          basis: 'format' as const,
          known,
        }
      : recognise(name, column);
    return found ? [found] : [];
  });
  const all = [...mapped, ...others].sort((a, b) => a.column - b.column);
  const isMapped = (quantity: Quantity) => mapped.some((it) => it.quantity === quantity);
  return all.filter((it, i) => {
    if (it.part)
      return all.some(
        (other) =>
          other.part && other.part !== it.part && other.heightM === it.heightM && other.member === it.member,
      );
    if (it.basis === 'mapping' || isMapped(it.quantity)) return it.basis === 'mapping';
    if (it.basis !== 'loose name') return true;
    const beside = it.quantity === 'windDirectionDeg' ? [all[i - 1] ?? all[i + 1]] : all;
    return beside.some((other) => other && FACTS[other.quantity].measure === 'speed');
  });
}

/**
 * Of several columns for one quantity, keeps those with the surest name, one for each height and member. Two that
 * are alike in all that are refused.
 */
export function surestHeadings(
  all: readonly QuantityHeading[],
  header: readonly string[],
  at: { file: string; line: number },
): QuantityHeading[] {
  const rank = ({ basis, heightM }: QuantityHeading) =>
    Math.min(BASES.indexOf(basis), heightM === undefined ? Infinity : 3) + (heightM === undefined ? 0 : 0.5);
  const surest = QUANTITIES.flatMap((quantity) => {
    const own = all.filter((it) => it.quantity === quantity && !it.part);
    const best = own.filter((it) => own.every((other) => rank(it) <= rank(other)));
    // Air is wanted where people work, which is nearest to the lowest sensor.
    return isOfAnemometer(quantity)
      ? best
      : best.filter((it) => best.every((other) => (it.heightM ?? 0) <= (other.heightM ?? 0)));
  });
  for (const one of surest) {
    const twin = surest.find(
      (it) =>
        it !== one && it.quantity === one.quantity && it.heightM === one.heightM && it.member === one.member,
    );
    if (twin === undefined) continue;
    throw new InputError({
      reason: 'DUPLICATE_COLUMN',
      ...at,
      problem: `the columns "${header[one.column]}" and "${header[twin.column]}" both stand for ${one.quantity}`,
      cure: 'Map the one to take with "columns" in the plan, or with --column.',
    });
  }
  return [...surest, ...all.filter((it) => it.part)];
}

import { InputError } from '@lull/foundation';
import { bareKey, columnKey, inBrackets, withoutBrackets, wordsOfName } from './headings';
import type { Table } from './table';
import { findConversion, isSameUnit, unitOfLetters, type Measure } from './units';

/** A heading taken apart: `WS_80m_kn_Avg` has the words ws and avg, the unit kn and the height 80 m. */
export interface Heading {
  words: string[];
  /** From brackets first, and then from the name itself. One that is not known stays as written. */
  units: string[];
  heightM?: number;
}

const HEIGHT =
  /(?<![\d.]|\b1\/)(?:(?:\bat|@) ?)?([1-9]\d*(?:[.,]\d+)?)(?:[ _](?!(?:m|ft)[ _.]s(?![a-z])))?(m|ft)(?:[ _]?(?:a[gs]l|amsl|msl|lat))?(?![a-z/])/i;
/** What brackets hold if not a unit. */
const REMARK =
  /^(?:\d+[ -]?(?:min\w*|s|sec\w*|h)\b ?)?(?:avg|average|mean|max|min|std|sd|peak|sig\w*|total|true|from|to|towards?|hs|hm0|tp|-)?$/i;
/** Units that run on from a name in one letter case, as in `windspeedmph` and `tempf`. */
const RUN_ON =
  /^(\p{L}{2,}?)(knots|knt|kts?|kn|mph|kmh|kph|mps|ms|feet|ft|cm|km|deg[cfk]?|(?<=te?mp|temperature)[cfk])$/u;
/** Words that say a column is in a unit which cannot be converted. */
const NO_CONVERSION = /^(bft|beaufort|douglas|tenths?|hundredths?|code|scaled|x10+)$/;
const MOST_WORDS = 4;

/** Takes a column's name apart, looking for units of one measure. */
export function splitHeading(name: string, measure: Measure): Heading {
  const heading: Heading = { words: [], units: [] };
  const withoutHeight = (text: string): string =>
    text.replace(HEIGHT, (_, size: string, unit: string) => {
      heading.heightM ??= findConversion('length', unit)?.(Number(size.replace(',', '.')));
      return ' ';
    });
  const remarks: string[] = [];
  for (const inner of inBrackets(name)) {
    const parts = findConversion(measure, inner) ? [inner] : inner.split(/[,;] /).map(withoutHeight);
    for (const part of parts.map((it) => it.trim())) (REMARK.test(part) ? remarks : heading.units).push(part);
  }
  // In "H13_ft" the feet are the column's own.
  const bare = withoutBrackets(name);
  const words = wordsOfName(measure === 'length' ? bare : withoutHeight(bare));
  const unit = takeUnit(words, measure);
  if (unit !== undefined) heading.units.push(unit);
  else if (measure === 'direction' && bare.endsWith('°')) heading.units.push('°');
  heading.words = [...words, ...remarks.flatMap(wordsOfName)];
  return heading;
}

/** Removes the words of a unit, and of a scale before it. The first word is the column's name. */
function takeUnit(words: string[], measure: Measure): string | undefined {
  for (let start = Number(words[0]?.length < 3); start < words.length; start++) {
    for (let length = Math.min(MOST_WORDS, words.length - start); length > 0; length--) {
      const unit = unitOfLetters(measure, words.slice(start, start + length).join(''));
      if (unit === undefined) continue;
      words.splice(start, length);
      const scale = words.findIndex((word) => /^(0\.0*1|tenths?|hundredths?)$/.test(word));
      const scaled = scale < 0 ? unit : `${words.splice(scale, 1)[0]} ${unit}`;
      return /\bx 10+\b/.test(words.join(' ')) ? `${scaled} x10` : scaled;
    }
  }
  for (const [i, word] of words.entries()) {
    const [, stem, ending] = RUN_ON.exec(word) ?? [];
    const unit = ending && unitOfLetters(measure, ending);
    if (unit) return ((words[i] = stem), unit);
    if (NO_CONVERSION.test(word === 'x' ? word + words[i + 1] : word))
      return words.splice(i, word === 'x' ? 2 : 1).join('');
  }
  return undefined;
}

/** The unit that a column states in a row of units, in brackets, or else in its name, as `power_MW` does. */
export const statedUnit = (table: Table, column: number, measure: Measure): string | undefined =>
  table.unit(column) ??
  splitHeading(table.header[column], measure).units.find((it) => findConversion(measure, it));

/** A unit after a number is that number's, as in "water depth 30 m"; a single letter needs a sign that it is one. */
const UNIT_PLACE =
  /(?<=^|[\s([=:])(?<!\d ?)(?:(?:0[.,]0*1|1\/10+|tenths of(?: an?)?) ?)?[\p{L}°][\p{L}°/\d*^-]*(?: (?:per )?[\p{L}°][\p{L}\d*^-]*)?/uy;
const NOT_OF_ROWS =
  /convert|original|\bfrom\b(?! [wt])|limit|current|vessel|water|depth|distance|elevation|altitude|\balt\b/i;

/**
 * The unit that a title or comment gives a column: in a legend of its name (`FH : wind speed (in 0.1 m/s)`), in a
 * phrase about its `topic` (`Waves in feet`), or in a list (`Units: kn, ft`). Two that differ are refused.
 */
export function unitInNotes(
  table: Table,
  column: number,
  measure: Measure,
  topic: RegExp,
): string | undefined {
  const key = bareKey(table.header[column]);
  const found = table.notes.flatMap(({ text, line }) => {
    const isLegend = columnKey(text.split(/[:=]/)[0]) === key;
    const isList = /\bunits?\b|einheit/i.test(text);
    if (!isLegend && /^\W*[A-Z]\w{0,3} *[:=]/.test(text) && !isList && !topic.test(text.split(/[:=]/)[0]))
      return [];
    return (isLegend ? [text] : text.split(/;|,(?!\d)|\. | and (?=\w+ (?:\w+ )?in )/)).flatMap((phrase) => {
      const isOnTopic = topic.test(phrase);
      const isBare = isList && wordsOfName(phrase.replace(/.*\bunits?\b/i, '')).length <= 2;
      if (!isLegend && (NOT_OF_ROWS.test(phrase) || !(isOnTopic || isBare))) return [];
      const unit = unitInPhrase(phrase, measure, isBare);
      return unit === undefined ? [] : [{ unit, line, rank: isLegend ? 0 : isOnTopic ? 1 : 2 }];
    });
  });
  const [first] = found.sort((a, b) => a.rank - b.rank);
  const other = found.find(({ unit, rank }) => rank === first.rank && !isSameUnit(measure, unit, first.unit));
  if (other === undefined) return first?.unit;
  throw new InputError({
    ...table.placeOf(column),
    reason: 'CONFLICTING_UNITS',
    problem: `the lines above the table name both ${first.unit} and ${other.unit}`,
    cure: 'Put the unit in brackets after the name of the column.',
  });
}

function unitInPhrase(phrase: string, measure: Measure, isBare: boolean): string | undefined {
  for (let at = 0; at < phrase.length; at++) {
    UNIT_PLACE.lastIndex = at;
    const [words] = UNIT_PLACE.exec(phrase) ?? [];
    if (words === undefined) continue;
    const isMarked = isBare || /(\bin|[([=:]) *$/.test(phrase.slice(0, at));
    const unit = [words, words.replace(/ (per )?\S+$/, '')].find((it) => findConversion(measure, it));
    if (unit !== undefined && (isMarked || unit.length > 2)) return unit.replace(/^in /, '');
    if (measure === 'speed' && /^(bft|beaufort)\b/i.test(words)) return 'Beaufort';
  }
  return undefined;
}

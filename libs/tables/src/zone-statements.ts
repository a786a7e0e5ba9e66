import type { Problem } from '@lull/foundation';
import { inBrackets, withoutBrackets, wordsOfName } from './headings';
import type { Table } from './table';
import { countTimeHeadings } from './time-headings';
import { zonesInText, zonesInValue, type NamedZone } from './zone-names';

/** A zone that a file names, and where. */
export interface Statement extends NamedZone {
  at: Pick<Problem, 'line' | 'field'>;
  /** Of one in a title that has no key such as "Time zone:". */
  isLoose?: boolean;
  /** Of one that the file's format implies. */
  isImplied?: boolean;
}

export const LOCAL = /(?<![a-z])(local|lokal|lokale|locale|ortszeit|lt|lst|ldt)(?![a-z])/i;
export const STANDARD =
  /(?<![a-z])(lst|standard time|winter time|normal time|no dst|no daylight saving)(?![a-z])/i;
export const ABOUT_TIME = /time|zeit|hour|date|stamp|tijd|\btid|clock|heure/i;
/** What brackets after a time's name hold if not a zone: its pattern, its unit, or which end of a period it is. */
const NO_ZONE =
  /^([ymdhsjt\d\s:./_-]*|ts|iso.*|unix.*|epoch.*|excel.*|(milli)?sec\w*|min\w*|h(ou)?r\w*|days?|year|month|date|time|datetime|string|text|(period |hour |interval )?(start|begin|end)\w*( of \w+)?|from|to|valid|[ap]m\/[ap]m|#)$/i;
const LIKE_ZONE = /^[A-Z+-]|time|zone|zeit|tid|utc|gmt|\/|^[a-z]{2,3}t$/;
const KEYED =
  /(?:time[ _-]?zone|\btz|zeitzone|tijdzone|tid[s]?[sz]one|fuseau horaire|(?:utc|gmt)[ _-]?offset|offset (?:from|to) (?:utc|gmt)|time (?:reference|basis|standard))(?![a-z])(?:\s*[([][^)\]]*[)\]](?=\s*[:=,;]))?(?:\s+is\b)?[\s:=,;"']*([^;"'\t]*)/gi;
const SENTENCE = /\b(?:times|timestamps|time stamps|hours)(?: are)?(?: given| shown)? in ([^,;.()]+)/i;
/** A zone after such words is that of another moment than the rows'. */
const OTHER_MOMENT =
  /\b(?:issue|generat|creat|export|download|updat|run\b|init|request|print|retriev|produc|publish|sent\b)[^;]*?\d\d(?::?\d\d)* ?\(?(?:UTC|GMT|[A-Z]{2,3}T)\b(?: ?[+-] ?[\d:]+)?/gi;

/** KNMI's legend says what noon in its UTC is by Dutch clocks. */
const EXAMPLE = /\bUT ?= ?\d+ MET\b/;

/** The zones in a heading or a unit. What stands in brackets is a zone unless it is known to be none. */
export function zonesOfHeading(name: string, unit?: string): NamedZone[] {
  const bare = withoutBrackets(name);
  const values = [...new Set([...inBrackets(name), ...(unit ? [unit] : [])])].filter(
    (value) => !NO_ZONE.test(value) || /^[+-]/.test(value),
  );
  const ofValues = values.flatMap((value) => {
    const isLocal = LOCAL.test(value) || STANDARD.test(value);
    const rest = value.replace(/^[ymdhs:./-]{4,}([ T][hms:]+)?[ ,]*/i, '');
    if (isLocal) return zonesInText(value, true);
    return zonesInValue(rest).filter(({ meanings }) => meanings.length > 0 || LIKE_ZONE.test(rest));
  });
  const ending = /[ _](z|ut|[+-]\d\d:?\d\d)$/i.exec(bare) ?? /[ _]([A-Z]{1,2}[SD]T)$/.exec(bare);
  const ofEnding = ending && !/LST|LDT|LAST|FCST/.test(ending[1]) ? zonesInValue(ending[1]) : [];
  const named = zonesInText(
    bare.replace(/_(wet|west|est)$/, (it) => it.toUpperCase()),
    true,
  );
  return [...ofValues, ...(named.length > 0 ? named : ofEnding)];
}

/** The zones that titles and comments give for the rows. Those after a key such as "Time zone:" are `isKeyed`. */
function zonesOfNotes(table: Table): (Statement & { isKeyed: boolean })[] {
  return table.notes.flatMap(({ text: whole, line }) => {
    // Wind toolkits give the site's zone beside that of the data.
    const text = /data time ?zone/i.test(whole) ? whole.replace(/site time ?zone\W+\d+/i, '') : whole;
    const keyed = [...text.matchAll(KEYED)].flatMap(([, value]) => {
      const named = zonesInText(value, true);
      const first = value.split(/,(?!\d)| {2,}| (?=[([]|[\w-]+[=:] ?\S)/)[0];
      return named.length > 0 || LOCAL.test(first) || first === '' ? named : zonesInValue(first);
    });
    const loose = zonesInText(text.replace(OTHER_MOMENT, ' ').replace(EXAMPLE, ' '), ABOUT_TIME.test(text));
    const [, phrase = ''] = SENTENCE.exec(text) ?? [];
    const isZone =
      /^([A-Z]{1,4}|.* time)$/.test(phrase.trim()) && !LOCAL.test(phrase) && !STANDARD.test(phrase);
    const named = [keyed, loose].find((it) => it.length > 0) ?? (isZone ? zonesInValue(phrase) : []);
    return named.map((it) => ({ ...it, at: { line }, isKeyed: keyed.length > 0 }));
  });
}

const defined = (columns: readonly (number | undefined)[]): number[] => [
  ...new Set(columns.filter((it) => it !== undefined)),
];

/** The headings and units of some columns, in words. */
export const ownTexts = (table: Table, columns: readonly (number | undefined)[]): string[] =>
  defined(columns).map(
    (column) => `${wordsOfName(table.header[column]).join(' ')} ${table.unit(column) ?? ''}`,
  );

/** What a table says of the zone of some columns. `ofFormat` is the zone that its format is known to keep. */
export function statementsOf(
  table: Table,
  columns: readonly (number | undefined)[],
  ofFormat?: string,
): Statement[] {
  const own = defined(columns).flatMap((column) =>
    zonesOfHeading(table.header[column], table.unit(column)).map((it) => ({
      ...it,
      at: table.placeOf(column),
    })),
  );
  const notes = zonesOfNotes(table);
  // A title may be of another column, where a table gives its times in two zones.
  const isOther = (name: string, column: number) =>
    !columns.includes(column) && countTimeHeadings([name]) > 0;
  if (own.length > 0 && ofFormat === undefined && table.header.some(isOther)) return own;
  const firm = [...own, ...notes.filter(({ isKeyed }) => isKeyed)];
  const all = firm.length > 0 ? firm : notes.map((it) => ({ ...it, isLoose: true }));
  if (ofFormat === undefined) return all;
  // A market's "CET" is what the clocks show.
  const others = all.filter((it) => !it.meanings.some(({ clocks }) => clocks?.name === ofFormat));
  return others.length > 0 ? others : [{ ...zonesInValue(ofFormat)[0], at: {}, isImplied: all.length === 0 }];
}

import { orRefusal, remember, TimeZone } from '@lull/foundation';

/** A region's clocks, and the short names of its standard time and its summer time. */
type Region = [zone: string, offset: string, standard: string, summer?: string];

/** A short name that several regions use is listed with each. */
const REGIONS: Region[] = [
  ['Europe/London', '+00:00', '', 'BST'],
  ['Europe/Lisbon', '+00:00', 'WET', 'WEST'],
  ['Europe/Dublin', '+00:00', '', 'IST'],
  ['Europe/Brussels', '+01:00', 'CET MEZ MET', 'CEST MESZ MEST CEDT'],
  ['Europe/Helsinki', '+02:00', 'EET', 'EEST'],
  ['Asia/Riyadh', '+03:00', 'AST'],
  ['Asia/Kolkata', '+05:30', 'IST'],
  ['Asia/Shanghai', '+08:00', 'CST'],
  ['Asia/Hong_Kong', '+08:00', 'HKT'],
  ['Asia/Singapore', '+08:00', 'SGT'],
  ['Asia/Manila', '+08:00', 'PST'],
  ['Australia/Perth', '+08:00', 'AWST'],
  ['Asia/Tokyo', '+09:00', 'JST'],
  ['Asia/Seoul', '+09:00', 'KST'],
  ['Australia/Sydney', '+10:00', 'AEST', 'AEDT'],
  ['Pacific/Auckland', '+12:00', 'NZST', 'NZDT'],
  ['America/Halifax', '-04:00', 'AST', 'ADT'],
  ['America/New_York', '-05:00', 'EST', 'EDT'],
  ['America/Chicago', '-06:00', 'CST', 'CDT'],
  ['America/Denver', '-07:00', 'MST', 'MDT'],
  ['America/Los_Angeles', '-08:00', 'PST', 'PDT'],
  ['Pacific/Honolulu', '-10:00', 'HST'],
];

/** Zones in words, and what to read in their place. */
const IN_WORDS: [words: string, name: string][] = [
  ['GMT ?[/,] ?BST|BST ?/ ?GMT|GMT standard time|(?:UK|British)(?: local| clock)? time', 'Europe/London'],
  ['(?:W\\. Europe|Romance|Central Europe) standard time', 'Europe/Brussels'],
  ['(?:Danish|German|Dutch|Belgian|French|Norwegian|Swedish|Polish)(?: local)? time', 'Europe/Brussels'],
  ['CE\\(S\\)T|ME\\(S\\)Z', 'Europe/Brussels'],
  ['(?:coordinated )?universal time(?: coordinated)?|Greenwich mean time|Zulu', 'UTC'],
  ['British summer time', 'BST'],
  ['Central European summer time', 'CEST'],
  ['Central European(?: standard)? time', 'CET'],
  ['Eastern European summer time', 'EEST'],
  ['Eastern European(?: standard)? time', 'EET'],
  ['Western European summer time', 'WEST'],
  ['Western European(?: standard)? time', 'WET'],
  ['Eastern standard time', 'EST'],
  ['Eastern daylight time', 'EDT'],
  ['Eastern(?: prevailing)? time', 'America/New_York'],
  ['Pacific(?: prevailing)? time', 'America/Los_Angeles'],
];
const REWORDINGS = IN_WORDS.map(([words, name]) => [new RegExp(`\\b(?:${words})\\b`, 'gi'), name] as const);

const zones = new Map<string, TimeZone | undefined>();

/** The zone of an IANA name, `UTC` or an offset such as `+01:00`, if it is one. */
export function knownZone(name: string): TimeZone | undefined {
  if (zones.size > 1000) zones.clear();
  return remember(zones, name, () => {
    const zone = orRefusal(() => TimeZone.named(name));
    return zone instanceof TimeZone ? zone : undefined;
  });
}

/** What a name for a zone can mean. */
export interface Meaning {
  zone: TimeZone;
  /** Of a short name: the region's clocks, which people also call by it in the other half of the year. */
  clocks?: TimeZone;
}

const SHORT_NAMES = new Map<string, { offset: string; region: string }[]>();
for (const [region, offset, standard, summer = ''] of REGIONS) {
  const later = offset.replace(/^.\d\d/, (hours) => offsetName(Number(hours) + 1).slice(0, 3));
  for (const [names, own] of [
    [standard, offset],
    [summer, later],
  ])
    for (const name of names.split(' ').filter(Boolean))
      remember(SHORT_NAMES, name, () => []).push({ offset: own, region });
}

/** `+05:30` for 5.5. */
export function offsetName(hours: number): string {
  const minutes = Math.round(Math.abs(hours) * 60);
  const parts = [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0'));
  return (hours < 0 ? '-' : '+') + parts.join(':');
}

/** The meanings of a short name such as CET, in any letter case; none if it is unknown. */
export const shortName = (name: string): Meaning[] =>
  (SHORT_NAMES.get(name.toUpperCase()) ?? []).map(({ offset, region }) => ({
    zone: knownZone(offset) as TimeZone,
    clocks: knownZone(region),
  }));

/** A zone that a text names. One that is not understood has no meanings. */
export interface NamedZone {
  written: string;
  meanings: Meaning[];
}

const one = (written: string, name: string | undefined): NamedZone => {
  const zone = name === undefined ? undefined : knownZone(name);
  return { written: written.trim(), meanings: zone ? [{ zone }] : [] };
};

/** `2`, `-05:00`, `+0530`, `5.5` and `2h`. */
function fromOffset(text: string): string | undefined {
  const match = /^([+-]?)(\d\d?)(?:[:h]?(\d\d)|[.,](\d\d?))?(?:h|hrs?|hours?)?$/i.exec(
    text.replaceAll(' ', ''),
  );
  if (match === null) return undefined;
  const [, sign, hours, minutes = '0', decimals = '0'] = match;
  // "5.30" and "5.45" are hours and minutes.
  const part = /^(30|45)$/.test(decimals) ? Number(decimals) / 60 : Number(`.${decimals}`);
  const size = Number(hours) + Number(minutes) / 60 + part;
  if (Number(minutes) > 59 || (size * 4) % 1 !== 0) return undefined;
  return size === 0 ? 'UTC' : offsetName(sign === '-' ? -size : size);
}

const IANA =
  /\b(?:Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US|Canada)\/[a-z][\w/+-]*/gi;
/** A date may follow a dash. */
const UTC = /(?<![a-z])(?:utc|gmt|ut(?= ?[+-]))(?![a-z])(?:[ _]*([+-] *\d+(?:[:.,h]\d+)?(?![\d/-])))?/gi;
const SHORT = /(?<![a-z])([a-z]{3,4})(?: ?[/,] ?([a-z]{3,4}))?(?![a-z])(?: ?([+-] ?\d\d?)(?![\d/-]))?/gi;
/** Short names that are also words. */
const WORDS = /^(wet|west|met|mest|est|ist|ast)$/i;

const plainSigns = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/[−–—‐‑]/g, '-')
    .replace(/±|[ _]?plus[ _]?(?=\d)/gi, '+')
    .replace(/[ _]?minus[ _]?(?=\d)/gi, '-');

/**
 * The zones that a text names anywhere. Unless it is known to be `aboutTime`, short names that are also words are
 * passed over, as in "MET mast" or "WEST buoy".
 */
export function zonesInText(text: string, aboutTime: boolean): NamedZone[] {
  const found: NamedZone[] = [];
  const take = (...named: NamedZone[]): string => (found.push(...named), ' ');
  REWORDINGS.reduce((rest, [words, name]) => rest.replace(words, name), plainSigns(text))
    .replace(/\bnot (?:in )?[a-z]{3,4}\b/gi, ' ')
    .replace(IANA, (name) => take(one(name, name)))
    .replace(/([a-z])([A-Z]{3}|Utc|Gmt)/g, '$1 $2')
    .replace(/(?<=time|stamp|date|hour)(?=utc|gmt|ces?t|bst)|(?<=utc|gmt)(?=time|date|hour)/gi, ' ')
    .replace(UTC, (written, offset?: string) => take(one(written, offset ? fromOffset(offset) : 'UTC')))
    .replace(/[^\s_]+(?: ?[/+-] ?[^\s_]+)*/g, (piece) => take(...shortNamesIn(piece, aboutTime)));
  return found;
}

function shortNamesIn(piece: string, aboutTime: boolean): NamedZone[] {
  return [...piece.matchAll(SHORT)].flatMap(([written, first, second = '', offset]): NamedZone[] => {
    const [meanings, others] = [shortName(first), shortName(second)];
    const isWord = WORDS.test(first) && !(aboutTime && first === first.toUpperCase());
    if (meanings.length === 0 || isWord) return [];
    if (offset !== undefined) return [one(written, undefined)];
    const pair = meanings.find(({ clocks }) => others.some((other) => other.clocks?.name === clocks?.name));
    return [pair ? one(written, pair.clocks?.name) : { written: first, meanings }];
  });
}

let ianaNames: string[] | undefined;

/** The zones in a text that is meant as one, and so may also be a bare offset, `Z` or a city. */
export function zonesInValue(value: string): NamedZone[] {
  const text = plainSigns(value).trim();
  const named = zonesInText(/^[a-z]{3,4}$/.test(text) ? text.toUpperCase() : text, true);
  if (named.length > 0) return named;
  if (/^(z|ut)$/i.test(text)) return [one(text, 'UTC')];
  if (/^[ECP]P?T$/.test(text))
    return [one(text, { E: 'America/New_York', P: 'America/Los_Angeles' }[text[0]])];
  const city = `/${text.replace(/( local)? time$/i, '').replaceAll(' ', '_')}`.toLowerCase();
  const ofCity = () =>
    (ianaNames ??= Intl.supportedValuesOf('timeZone')).find((name) => name.toLowerCase().endsWith(city));
  return [one(text, fromOffset(text) ?? ofCity())];
}

/** The offset that a name after a time gives it, as in `02:00 CEST`, if the clocks there showed that time. */
export function offsetOfSuffixMs(suffix: string, wallMs: number): number | undefined {
  const meanings = suffix.includes('/') ? zonesInValue(suffix)[0].meanings : shortName(suffix);
  if (meanings.length !== 1) return undefined;
  const [{ zone, clocks = zone }] = meanings;
  const instantsMs = zone.instantsMs(wallMs).filter((ms) => clocks.wallMs(ms) === wallMs);
  return instantsMs.length === 1 ? wallMs - instantsMs[0] : undefined;
}

import { bareKey, columnKey, inBrackets, withoutBrackets, wordsOfName } from './headings';
import { shortName } from './zone-names';

/** Which moment a column tells of: a forecast's rows have several. */
export type Moment = 'valid' | 'start' | 'end' | 'issue' | 'lead' | 'zone';

const WHEN =
  'time|timestamp|stamp|tmstamp|date|datetime|and|dt|day|hours?|hr|period|interval|datum|zeit|zeitstempel|zeitpunkt|uhrzeit|stunde|dato|tid|tidspunkt|tijd|uur|heure|fecha|hora';
const OF_WHAT =
  'delivery|settlement|trading|obs|observation|observed|measurement|reading|mess|unix|epoch|iso|data';
const moment = (words: string) => new RegExp(`^(?:${OF_WHAT}|${WHEN})*(?:${words})(?:${WHEN}|at|on)*$`);

const MOMENTS: [Moment, RegExp][] = [
  ['zone', /^(timezone|tz|zone|zeitzone|(time)?offset(hours|seconds|minutes|h|s)?)$/],
  [
    'lead',
    /^(forecast|fcst)?(step|lead|horizon|tau|fhr|fhour)(time)?(hours?|hrs?|h)?$|^(forecast|fcst)(hours?|period)$/,
  ],
  [
    'issue',
    moment(
      '(?:forecast|model)?(?:issued?|run|init|initial|initiali[sz]ation|reference|ref|base|analysis|cycle|origin)',
    ),
  ],
  ['valid', moment('(?:forecast)?(?:valid|validity|target)(?:for)?|forecast(?=time|date)')],
  ['end', moment('end|ending|to|until|bis|ende|til')],
  [
    'start',
    moment(
      `${WHEN}|start|starting|begin|beginning|from|von|anfang|fra|mtu|dtg|he|yyyymmdd(?:hh(?:mm)?)?|hh(?:mm(?:ss)?)?`,
    ),
  ],
];

const PARTS = {
  year: /^(year|yr|yyyy|yy|jahr|jaar|år|aar)$/,
  month: /^(month|mon|mo|monat|maand|måned)$/,
  day: /^(day|dy|dd|tag|dag|dayofmonth)$/,
  dayOfYear: /^(doy|dayofyear|julianday|jday|yday)$/,
  hour: /^(h|hh|hr|hour)$/,
  minute: /^(minutes?|min|mn|mi)$/,
};
type Part = keyof typeof PARTS;

const ZONE_WORD = /^(utc|gmt|z|local|lt|lst|dk|uk|plus|minus|[\d.]+)$/;

const wordsOfHeading = (name: string): string[] =>
  wordsOfName(
    withoutBrackets(name).replace(/\b[A-Z]\w+\/[A-Z]\w+\/?\w*/, (it) => (/^date/i.test(it) ? it : '')),
  );

const isOfZone = (word: string): boolean => ZONE_WORD.test(word) || shortName(word).length > 0;

/** The words of a heading, without its brackets and its zone: `Start UTC` gives `start`. */
export const withoutZone = (name: string): string =>
  wordsOfHeading(name)
    .filter((word) => !isOfZone(word))
    .join(' ');

/** Those words run together, also where the zone is run on. */
export function stemOf(name: string): string {
  const words = wordsOfHeading(name);
  const stem = words.filter((word) => !isOfZone(word)).join('');
  return stem === '' && /^(utc|gmt)$/.test(words[0])
    ? 'time'
    : stem.replace(/(?<=...)(utc|gmt|ces?t|bst|local)$|^(utc|local)(?=...)/, '');
}

export const momentOf = (name: string): Moment | undefined => {
  const stem = stemOf(name);
  const found = stem.length > 40 ? undefined : MOMENTS.find(([, pattern]) => pattern.test(stem))?.[0];
  return found === 'start' && (stem === 'he' || inBrackets(name).some((it) => /\bend/i.test(it)))
    ? 'end'
    : found;
};

/** How many headings tell of a row's time; 0 if they cannot make one. */
export function countTimeHeadings(names: readonly string[], named?: string): number {
  if (named !== undefined) return namedColumns(names, named)?.length ?? 0;
  const parts = partsOf(names);
  const moments = names.map(momentOf).filter((it) => it !== undefined && it !== 'zone' && it !== 'lead');
  return moments.length + (parts ? 2 : 0);
}

/** The column of a name that a user gave, which may leave out the brackets. */
export function columnNamed(names: readonly string[], name: string): number | undefined {
  const spellings = [(it: string) => it, columnKey, bareKey];
  for (const [i, spell] of spellings.entries()) {
    const wanted = i === 0 ? name : columnKey(name);
    const index = wanted === '' ? -1 : names.findIndex((it) => spell(it) === wanted);
    if (index >= 0) return index;
  }
  return undefined;
}

/** A user names a time over several columns as `Day + Clock`. */
export function namedColumns(names: readonly string[], named: string): number[] | undefined {
  const whole = columnNamed(names, named);
  const columns = whole === undefined ? named.split('+').map((it) => columnNamed(names, it.trim())) : [whole];
  return columns.every((it) => it !== undefined) ? columns : undefined;
}

/** The columns of a time that is written part by part, if they make a date. */
export function partsOf(names: readonly string[]): Partial<Record<Part, number>> | undefined {
  const stems = names.map(stemOf);
  const parts: Partial<Record<Part, number>> = {};
  const namesMonth = stems.some((it) => PARTS.month.test(it));
  // Of two MMs, the minute is the one beside the hour, or else the second.
  const hour = stems.findIndex((it) => PARTS.hour.test(it));
  const hasTwo = stems.indexOf('mm') < stems.lastIndexOf('mm');
  const minute = hasTwo && hour >= 0 ? [hour + 1, hour - 1].find((it) => stems[it] === 'mm') : undefined;
  stems.forEach((stem, column) => {
    const ofMm = namesMonth || parts.month !== undefined || column === minute ? 'minute' : 'month';
    const part = stem === 'mm' ? ofMm : (Object.keys(PARTS) as Part[]).find((it) => PARTS[it].test(stem));
    if (part !== undefined) parts[part] ??= column;
  });
  const hasDay = parts.dayOfYear !== undefined || (parts.month !== undefined && parts.day !== undefined);
  return parts.year !== undefined && hasDay ? parts : undefined;
}

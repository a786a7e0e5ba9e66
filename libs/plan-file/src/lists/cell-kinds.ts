import { DAY_MS, type WrittenTime } from '@lull/foundation';
import { isErrorCell, isMissing, parseTime, zonesInValue } from '@lull/tables';
import { keyOf, wordsOf } from '../farm/words';

// What the cells of a column look like, whatever it is called.

const NO_DATE = /^(00[./-]00[./-]0000|0000-?00-?00|null|n\/a|-)$/i;
const YES = /^(true|yes|y|x|1|on|ja|j|oui|s[ií]|wahr|vrai)$/i;
const NO = /^(false|no|n|0|off|nein|nej|nei|nee|non|falsch|faux)$/i;
/** So many different cells show what a column is. */
const MOST_JUDGED = 200;

/** Whether a cell is what exports write where no date was entered. */
export const isNoDate = (cell: string): boolean => cell === '' || NO_DATE.test(cell);

export const yesOrNo = (cell: string): boolean | undefined =>
  YES.test(cell) ? true : NO.test(cell) ? false : undefined;

/** The different cells that say something. */
export const valuesOf = (cells: readonly string[]): string[] =>
  [...new Set(cells)].filter((cell) => !isMissing(cell) && !isNoDate(cell) && !isErrorCell(cell));

/** Whether at least half of a column's values pass a test, so that one bad cell does not hide what it is. */
export function mostly(cells: readonly string[], test: (cell: string) => unknown): boolean {
  const values = valuesOf(cells).slice(0, MOST_JUDGED);
  return values.length > 0 && 2 * values.filter(test).length >= values.length;
}

/** A cell that is plainly a date or a time. A bare count of days or seconds could as well be an id or a sum. */
export const timeIn = (cell: string): WrittenTime | undefined =>
  /^[\d.,]*$/.test(cell) && !/^20\d{6}(\d{4})?$|\..*\./.test(cell)
    ? undefined
    : (parseTime(cell, 'day-first') ?? parseTime(cell, 'month-first'));

export const hasClock = (time: WrittenTime | undefined): boolean =>
  time !== undefined && time.wallMs % DAY_MS !== 0;

/** `08:00`, `8h30`, `2 pm` or `0800Z`. */
export const isClock = (cell: string): boolean =>
  /^(kl\.? ?)?([01]?\d|2[0-4])(:[0-5]\d|h[0-5]\d| ?[ap]\.?m\b| ?uhr|[0-5]\d ?(z|utc|lt|hrs)$)/i.test(cell);

/** Also `8`, `0800` and `08.00`, which are times of day only where the heading says so. */
export const couldBeClock = (cell: string): boolean =>
  isClock(cell) || /^([01]?\d|2[0-4])(\.?[0-5]\d|[0-5]\d[0-5]\d)?$/.test(cell);

export const numberIn = (cell: string): number =>
  /^[+-]?\d+([.,]\d+)?$/.test(cell) ? Number(cell.replace(',', '.')) : NaN;

export const isLocalTime = (cell: string): boolean => /^(lt|local( time)?|lokal\w*|ortszeit)$/i.test(cell);

/** `UTC`, `CEST`, `+02:00` or `Europe/Oslo`, and nothing more. Not a city, a bare number, or a word such as `WEST`. */
export const isZone = (cell: string): boolean =>
  /^([a-z]{3,4}(\/[a-z]{3,4})?|zulu|(utc|gmt) ?[+−-] ?[\d:.]+|[+−-]\d\d:?\d\d|[a-z]+\/[\w/+-]+|[\w .]{2,30} time)$/i.test(
    cell,
  ) &&
  !/^(wet|west|met|ist|ast|rome|oslo|riga)$/i.test(cell) &&
  zonesInValue(cell)[0].meanings.length > 0;

const BOOKKEEPING = new RegExp(
  `\\b(${`creat chang modif updat edit enter entry issu publi print export(ed|date|time) extract sync (row|time)?stamp logged record receiv
    notif announc approv releas status report raised sent submit revis review install commission warrant purchas
    last(mod|chang|upd|edit|sync) erstell erfass angelegt geander anderung stand\\b erdat aedat oprett aendr aangemaakt gewijzigd cree cread`
    .split(/\s+/)
    .join('|')})`,
);

/** Whether a heading is of something that happened to the record, such as "Changed on", and so bars no work. */
export const isBookkeeping = (heading: string): boolean => BOOKKEEPING.test(wordsOf(heading).join(' '));

/** Whether a heading is of the farm that a row belongs to. */
export const namesFarm = (heading: string): boolean =>
  /^(site|(wind)?(farm|park)|(maint(enance)?)?plant|project|projekt|werk|swerk|vindmollepark|parc|parque)(id|name|code)?$/.test(
    keyOf(heading),
  );

/** Whether a heading is of a number that names or ranks its row. */
export const isCounter = (heading: string): boolean =>
  heading === '#' ||
  /\b(no|nr|num|number|id|ref|row|line|index|seq\w*|prio\w*|level|version|rev|week)$/.test(
    wordsOf(heading).join(' '),
  );

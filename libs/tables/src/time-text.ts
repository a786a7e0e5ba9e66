import { DAY_MS, parseIsoTime, type WrittenTime } from '@lull/foundation';
import { offsetOfSuffixMs } from './zone-names';

/** How to read a date such as 01/02/2024. */
export type DateOrder = 'day-first' | 'month-first';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d)(?![\d:])/;
const DAY_AND_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})\.?,?[- /]?(\d{4}|\d\d)(?![\d:])/;
const NAME_AND_DAY = /^([a-z]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4})(?!\d)/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[t _:]?(\d\d)(\d\d)?(\d\d)?)?(?!\d|:)/;
const CLOCK =
  /^(?:t|_|-|:|,? (?:at |kl\.? )?)(\d\d?)(?:[:.h]?(\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?)?(?: ?([ap])\.?m\.?)?/;
const OFFSET = /^ ?(?:(z|utc|gmt)|(?:utc|gmt)? ?([+-]) ?(\d\d?)(?::?(\d\d))?)?$/;
/** A zone's name after a time: `(UTC)`, `CEST`, `[Europe/Oslo]`. */
const ZONE_SUFFIX = /(?<=[\dzm])(?: ?[([]([^()[\]]+)[)\]]| ([a-z]{3,4}|[a-z]+\/[a-z_/]+))$/;

/** Spreadsheets count days from here. */
const SERIAL_EPOCH_MS = Date.UTC(1899, 11, 30);

/**
 * Reads a date or time as people and programs spell it: ISO 8601, `1/3/2019 2:00 PM`, `01.03.2019`, `1 Mar 2019`,
 * `20190301T1400`, a spreadsheet's count of days, or Unix time. `order` serves dates such as 01/02/2024.
 */
export function parseTime(cell: string, order: DateOrder): WrittenTime | undefined {
  const iso = parseIsoTime(cell);
  if (iso !== undefined || cell.length > 80) return iso;
  const text = cell
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^'/, '')
    .replace(/[−–]/g, '-')
    .replace(WEEKDAY, '')
    // A column of whole numbers with a gap in it is saved with decimals.
    .replace(/^(\d{8,})\.0+$/, '$1');
  return parseSpelling(text, order) ?? parseCount(text) ?? parseWithZone(text, order);
}

function parseSpelling(text: string, order: DateOrder): WrittenTime | undefined {
  const date = splitDate(text, order);
  const clock = date && isoClock(date.rest);
  return date && clock !== undefined ? parseIsoTime(date.iso + clock) : undefined;
}

function parseWithZone(text: string, order: DateOrder): WrittenTime | undefined {
  const suffix = ZONE_SUFFIX.exec(text);
  if (suffix === null) return undefined;
  const [before, name] = [text.slice(0, suffix.index), suffix[1] ?? suffix[2]];
  const time = parseSpelling(before, order);
  if (time === undefined || time.dateOnly) return undefined;
  if (time.offsetMs !== undefined) return time;
  if (OFFSET.test(name)) return parseSpelling(`${before} ${name}`, order);
  const offsetMs = offsetOfSuffixMs(name, time.wallMs);
  return offsetMs === undefined ? undefined : { ...time, offsetMs };
}

/** Whether `parseTime` may depend on its `order` for this cell. Dates with dots always have the day first. */
export const needsOrder = (cell: string): boolean => /^'?(?:[a-z]+\.?,? )?\d\d?[-/–]\d\d?[-/–]/i.test(cell);

function splitDate(text: string, order: DateOrder): { iso: string; rest: string } | undefined {
  const date = (match: RegExpExecArray, year: string, month: string, day: string, clock = '') => ({
    iso: `${fullYear(year)}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`,
    rest: clock + text.slice(match[0].length),
  });
  let m;
  if ((m = YEAR_FIRST.exec(text))) return date(m, m[1], m[3], m[4]);
  if ((m = YEAR_LAST.exec(text))) {
    const dayFirst = order === 'day-first' || m[2].startsWith('.');
    return dayFirst ? date(m, m[4], m[3], m[1]) : date(m, m[4], m[1], m[3]);
  }
  if ((m = DAY_AND_NAME.exec(text))) return date(m, m[3], monthNumber(m[2]), m[1]);
  if ((m = NAME_AND_DAY.exec(text))) return date(m, m[3], monthNumber(m[1]), m[2]);
  if ((m = COMPACT.exec(text)))
    return date(m, m[1], m[2], m[3], m[4] && ` ${m[4]}:${m[5] ?? '00'}:${m[6] ?? '00'}`);
  return undefined;
}

/** Two digits stand for 1960 to 2059. */
const fullYear = (year: string): string =>
  year.length === 4 ? year : (Number(year) < 60 ? '20' : '19') + year;

const monthNumber = (name: string): string => String(MONTHS.findIndex((month) => month.startsWith(name)) + 1);

/** What follows a date, in ISO's spelling. */
function isoClock(text: string): string | undefined {
  if (text === '') return '';
  const clock = CLOCK.exec(text);
  const offset = clock && OFFSET.exec(text.slice(clock[0].length));
  // A date with an offset, as 2019-03-01-05:00, has no time of day.
  if (!clock || !offset || /^-\d\d:\d\d$/.test(text)) return undefined;
  const [, hours, minutes = '00', seconds = '00', half] = clock;
  if (half !== undefined && Number(hours) > 12) return undefined;
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (half === 'p' ? 12 : 0);
  const [, utc, sign, offsetHours, offsetMinutes = '00'] = offset;
  const zone = utc ? 'Z' : sign ? `${sign}${offsetHours.padStart(2, '0')}:${offsetMinutes}` : '';
  return `T${String(hour).padStart(2, '0')}:${minutes}:${seconds.replace(',', '.')}${zone}`;
}

function parseCount(text: string): WrittenTime | undefined {
  if (/^\d{9,10}$/.test(text)) return { wallMs: Number(text) * 1000, offsetMs: 0, dateOnly: false };
  if (/^1\d{12}$/.test(text)) return { wallMs: Number(text), offsetMs: 0, dateOnly: false };
  if (!/^[1-7]\d{4}([.,]\d+)?$/.test(text)) return undefined;
  const days = Number(text.replace(',', '.'));
  // The fraction of a day is cut short, so 08:00 comes as 07:59:59.97.
  const wallMs = SERIAL_EPOCH_MS + Math.round((days * DAY_MS) / 60_000) * 60_000;
  return { wallMs, dateOnly: Number.isInteger(days) };
}

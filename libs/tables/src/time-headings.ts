import { InputError } from '@lull/foundation';
import { columnKey, inBrackets, withoutBrackets, wordsOfName } from './headings';
import type { Table } from './table';
import { TIME_OF_DAY } from './time-column';
import { rangeStyle, splitRange } from './time-ranges';
import { parseTime } from './time-text';
import { shortName } from './zone-names';

/** Which moment a column tells of: a forecast's rows have several. */
type Moment = 'valid' | 'start' | 'end' | 'issue' | 'lead' | 'zone';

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

/** A heading without its brackets and its zone. */
function stemOf(name: string): string {
  const words = wordsOfName(
    withoutBrackets(name).replace(/\b[A-Z]\w+\/[A-Z]\w+\/?\w*/, (it) => (/^date/i.test(it) ? it : '')),
  );
  const stem = words.filter((word) => !ZONE_WORD.test(word) && shortName(word).length === 0).join('');
  return stem === '' && /^(utc|gmt)$/.test(words[0])
    ? 'time'
    : stem.replace(/(?<=...)(utc|gmt|ces?t|bst|local)$|^(utc|local)(?=...)/, '');
}

const momentOf = (name: string): Moment | undefined => {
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
  const spellings = [(it: string) => it, columnKey, (it: string) => columnKey(withoutBrackets(it))];
  for (const [i, spell] of spellings.entries()) {
    const wanted = i === 0 ? name : columnKey(name);
    const index = wanted === '' ? -1 : names.findIndex((it) => spell(it) === wanted);
    if (index >= 0) return index;
  }
  return undefined;
}

/** A user names a time over several columns as `Day + Clock`. */
function namedColumns(names: readonly string[], named: string): number[] | undefined {
  const whole = columnNamed(names, named);
  const columns = whole === undefined ? named.split('+').map((it) => columnNamed(names, it.trim())) : [whole];
  return columns.every((it) => it !== undefined) ? columns : undefined;
}

function partsOf(names: readonly string[]): Partial<Record<Part, number>> | undefined {
  const stems = names.map(stemOf);
  const parts: Partial<Record<Part, number>> = {};
  stems.forEach((stem, column) => {
    // The first MM is the month, and the second the minute.
    const ofMm = parts.month === undefined && !stems.some((it) => PARTS.month.test(it)) ? 'month' : 'minute';
    const part = stem === 'mm' ? ofMm : (Object.keys(PARTS) as Part[]).find((it) => PARTS[it].test(stem));
    if (part !== undefined) parts[part] ??= column;
  });
  const hasDay = parts.dayOfYear !== undefined || (parts.month !== undefined && parts.day !== undefined);
  return parts.year !== undefined && hasDay ? parts : undefined;
}

/** The columns that make one time. */
export interface TimeColumns {
  /** A date or a whole time; or year and day of the year; or year, month and day. */
  date: number[];
  /** A time of day, or the number of an hour or a period. */
  clock?: number;
  minute?: number;
}

/** Where a table says when its rows are. */
export interface TimeLayout {
  /** The start of each row; failing that its end, or the run to which `lead` is added. */
  main: TimeColumns;
  isEnd: boolean;
  end?: TimeColumns;
  issue?: TimeColumns;
  lead?: number;
  zone?: number;
}

export const columnsOf = (time: TimeColumns | undefined): number[] =>
  [...(time?.date ?? []), time?.clock, time?.minute].filter((it) => it !== undefined);

/** An hour or a period by its number: `7`, `H07`, `3B`, `0630`. */
export const NUMBERED = /^(?:he?|hour|sp)? ?(\d{1,6})(?:\.0+)?(?: ?[ab*])?$/i;

type Kind = 'whole' | 'date' | 'clock' | 'other';

/** What a column's first cells show. Most decide, so that a bad cell is reported as one. */
function kindOf(table: Table, column: number): Kind {
  const sample = table.sample(column);
  const style = rangeStyle(sample);
  const counts = { whole: 0, date: 0, clock: 0, other: 0 };
  for (const written of sample) {
    const [cell] = style === 'apart' || style === 'tight' ? splitRange(written, style) : [written];
    const time = parseTime(cell, 'day-first') ?? parseTime(cell, 'month-first');
    const isClock = time === undefined && (TIME_OF_DAY.test(cell) || NUMBERED.test(cell));
    counts[
      isClock ? 'clock' : time === undefined ? 'other' : time.wallMs % 86_400_000 === 0 ? 'date' : 'whole'
    ]++;
  }
  if (/hhmm/i.test(stemOf(table.header[column])) && !/dd/i.test(table.header[column])) return 'clock';
  if (counts.other * 2 >= sample.length) return 'other';
  return counts.clock > counts.date + counts.whole ? 'clock' : counts.whole > 0 ? 'whole' : 'date';
}

/** Finds the columns of time by their headings and first cells. `named` is the user's choice. */
export function timeLayout(table: Table, named?: string): TimeLayout {
  const layout = findLayout(table, named);
  const { date, clock } = layout.main;
  if (clock !== undefined || (date.length === 1 && kindOf(table, date[0]) !== 'date')) return layout;
  const known = [layout.lead, layout.zone, ...columnsOf(layout.issue), ...columnsOf(layout.end)];
  const other = table.header.findIndex(
    (_, column) => !known.includes(column) && /^\d\d?:\d\d/.test(table.sample(column)[0] ?? ''),
  );
  if (other < 0) return layout;
  throw new InputError({
    ...table.placeOf(other),
    reason: 'AMBIGUOUS_TIME',
    problem: `the column holds times of day, and "${table.header[date[0]]}" only dates`,
    cure: `If they belong together, give "${[...date, other].map((it) => table.header[it]).join(' + ')}" as the column of times.`,
  });
}

function findLayout(table: Table, named?: string): TimeLayout {
  const { header } = table;
  const moments = header.map(momentOf);
  const kinds = new Map<number, Kind>();
  const kind = (column: number): Kind =>
    kinds.get(column) ?? (kinds.set(column, kindOf(table, column)).get(column) as Kind);
  const parts = partsOf(header);
  const ofParts =
    parts &&
    ((parts.month !== undefined && parts.day !== undefined
      ? [parts.year, parts.month, parts.day]
      : [parts.year, parts.dayOfYear]) as number[] | undefined);
  // UTC has no hour that comes twice, so it is the best of several.
  const rank = (column: number) =>
    /utc|gmt/i.test(header[column]) ? 0 : columnKey(header[column]) === 'time' ? 1 : 2;
  const of = (wanted: Moment) =>
    [...header.keys()]
      .filter((it) => moments[it] === wanted && !ofParts?.includes(it))
      .sort((a, b) => rank(a) - rank(b));
  const minute = parts?.minute ?? header.findIndex((name) => /^(minutes?|mn)$/.test(stemOf(name)));

  function assemble(columns: number[], isMain: boolean): TimeColumns | undefined {
    const first = (wanted: Kind, among = columns) => among.find((column) => kind(column) === wanted);
    const rest = { minute: isMain && minute >= 0 ? minute : undefined };
    const whole = first('whole');
    if (whole !== undefined) return { date: [whole], ...rest };
    const clocks = columns.filter((column) => kind(column) === 'clock');
    const hour = isMain && parts?.hour !== undefined ? [parts.hour] : [];
    const clock =
      clocks.find((column) => table.sample(column).some((cell) => cell.includes(':'))) ??
      clocks[0] ??
      hour[0];
    const date = first('date');
    if (date !== undefined) return { date: [date], clock, ...rest };
    if (clock === undefined) return undefined;
    const unnamed = [...header.keys()].filter((column) => header[column] === '' || named !== undefined);
    const shared =
      first('date', of('start')) ??
      first(
        'other',
        of('start').filter((it) => /dat/i.test(header[it])),
      );
    const days =
      shared === undefined
        ? (ofParts ?? [
            first(
              'date',
              unnamed.filter((it) => !/^[\d.,]+$/.test(table.sample(it)[0])),
            ),
          ])
        : [shared];
    return days[0] === undefined ? undefined : { date: days as number[], clock, ...rest };
  }

  const rest = {
    lead: of('lead')[0],
    zone: of('zone').find(
      (it) => /time|tz|zeit|utc|gmt/i.test(header[it]) || /^(utc|gmt|\w+\/)/i.test(table.sample(it)[0] ?? ''),
    ),
  };
  const issue =
    assemble(of('issue'), false) ??
    (columnKey(header[of('issue')[0]] ?? '') === 'issued' ? { date: of('issue').slice(0, 1) } : undefined);
  const given = named === undefined ? undefined : namedColumns(header, named);
  if (given !== undefined) {
    const beside =
      given.length === 1 && kind(given[0]) === 'date'
        ? of(moments[given[0]] ?? 'start').filter((it) => kind(it) === 'clock')
        : [];
    const main =
      given.length > 2 && kind(given[0]) === 'clock'
        ? { date: given.slice(0, 3), clock: given[3], minute: given[4] }
        : given.length > 1
          ? { date: [given[0]], clock: given[1], minute: given[2] }
          : (assemble([...given, ...beside], true) ?? { date: given });
    const isRun = moments[given[0]] === 'issue';
    return { main, isEnd: moments[given[0]] === 'end', issue: isRun ? undefined : issue, ...rest };
  }
  const [valid, start, end] = [
    assemble(of('valid'), true),
    assemble(of('start'), true),
    assemble(of('end'), false),
  ];
  if (valid !== undefined) {
    // Beside the time that a row is for, a plain "time" is that of the model's run, as ECMWF writes it.
    const run = assemble(
      of('start').filter((it) => !columnsOf(valid).includes(it)),
      false,
    );
    return { main: valid, isEnd: false, issue: issue ?? run, zone: rest.zone };
  }
  const isDateAlone = start !== undefined && start.clock === undefined && kind(start.date[0]) === 'date';
  if (end !== undefined && (start === undefined || (isDateAlone && end.date[0] === start.date[0])))
    return { main: end, isEnd: true, issue, ...rest };
  if (start !== undefined) return { main: start, isEnd: false, end, issue, ...rest };
  if (issue !== undefined && rest.lead !== undefined) return { main: issue, isEnd: false, issue, ...rest };
  const unread = [...of('valid'), ...of('start'), ...of('end')].find((it) => kind(it) === 'other');
  if (ofParts !== undefined || unread !== undefined)
    return { main: { date: ofParts ?? [unread as number] }, isEnd: false, issue, ...rest };
  const [clock] = [...of('start'), ...of('valid'), ...of('end')];
  throw new InputError({
    ...table.placeOf(clock ?? of('issue')[0] ?? 0),
    reason: 'MISSING_COLUMN',
    problem:
      clock === undefined
        ? 'no column says which time a row is for'
        : 'the column holds times of day, and no column gives their dates',
    cure: 'Add a column named date, or write whole times such as 2019-03-01T14:00.',
  });
}

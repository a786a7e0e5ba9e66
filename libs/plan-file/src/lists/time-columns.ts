import { listValues, parseTime, withoutZone, type Table } from '@lull/tables';
import { keyOf, wordsOf } from '../farm/words';
import { refuse } from '../input/refuse';
import {
  couldBeClock,
  hasClock,
  isBookkeeping,
  isClock,
  isLocalTime,
  isZone,
  mostly,
  timeIn,
  valuesOf,
} from './cell-kinds';
import type { ListSpec } from './list-spec';
import type { Matched } from './match-columns';

/** The columns that together give one time of each row. */
export interface TimeColumns {
  /** A date or a whole time. Absent where the end of a period is a time of day on the day of its start. */
  date?: number;
  clock?: number;
  /** Each row's own time zone. */
  zone?: number;
}

const WHEN =
  'datetime|date|day|time|hours?|hr|hhmm|clock|uhrzeit|zeitpunkt|zeit|datum|termin|tag|dato|dag|tidspunkt|tid|tijdstip|tijd|klokken|kl|heure|fecha|hora';
export const START =
  'from|start|starts|starting|begin|begins|beginning|beginn|von|ab|anfang|fra|fran|van|vanaf|debut|du|desde|inicio|od';
export const END =
  'to|until|till|end|ends|ending|fin|finish|stop|bis|ende|til|slut|slutt|tot|eind|einde|au|hasta|do';

/** The heading of one end of a period, in the form that `Likely` takes: "Start date", "Gültig bis", "Closed from". */
export function endHeading(words: string): RegExp {
  const other = `(?:${WHEN}|de|valid|effective|gultig|gyldig|geldig|closed|closure|period|event|outage|restriction|curtailment|limit|gesperrt|sperrung)*`;
  return new RegExp(`^${other}(?:${words})${other}$`);
}

/** SAP's fields of dates end in TRP, and those of their times of day in UZP. */
const WHEN_ENDING = new RegExp(`(${WHEN}|trp|uzp)+$`);
const [IS_START, IS_END] = [START, END].map((words) => new RegExp(`^(${words})$`));

/** What a heading is the time of, in the first letters of its words: "Bas. fin. date" and "Basic end time" agree. */
function subjectOf(heading: string): string {
  return wordsOf(withoutZone(heading))
    .map((word) => word.replace(WHEN_ENDING, ''))
    .filter((word) => !/^(|of|de|at|on|valid|effective|gultig|gyldig|geldig)$/.test(word))
    .map((word) =>
      IS_START.test(word) ? '<' : IS_END.test(word) ? '>' : word.length > 7 ? word : word.slice(0, 3),
    )
    .sort()
    .join(' ');
}

const ZONE_HEADING =
  /timezone|^tz$|tz$|zeitzone|tijdzone|tids[sz]one|fuseau|(utc|gmt)offset|offset(from|to)?(utc|gmt)|^time(basis|reference|standard)$/;

/** Whether a column gives each row's time zone, by its cells or by its heading. */
export function holdsZones(heading: string, cells: readonly string[]): boolean {
  const values = valuesOf(cells);
  if (ZONE_HEADING.test(keyOf(heading))) return values.length > 0;
  // "EST" may be an estimate, and "CST" a cost.
  const isSure = values.some(
    (cell) => isZone(cell) && (!/^[a-z]{3}$/i.test(cell) || /utc|gmt|cet|mez|bst|[ecp]dt/i.test(cell)),
  );
  return isSure && mostly(values, (cell) => isZone(cell) || isLocalTime(cell));
}

/** Finds the other half of each time whose date and time of day stand apart, and the column of its zone. */
export function findTimeColumns<Key extends string>(
  table: Table,
  spec: ListSpec<Key>,
  { index, clocks }: Matched<Key>,
): Map<Key, TimeColumns> {
  const { header } = table;
  const taken = new Set([...Object.values(index), ...Object.values(clocks)]);
  const unread = () => [...header.keys()].filter((column) => !taken.has(column));
  const subjects = header.map(subjectOf);
  // Under a known heading, a spreadsheet's count of days is a date too.
  const dateIn = (column: number, cell: string) =>
    timeIn(cell) ?? (taken.has(column) ? parseTime(cell, 'day-first') : undefined);
  const holdsDays = (column: number) =>
    mostly(table.sample(column), (cell) => dateIn(column, cell)) &&
    !table.sample(column).some((cell) => hasClock(dateIn(column, cell)));
  const holdsClocks = (column: number) =>
    mostly(table.sample(column), (cell) => couldBeClock(cell) && dateIn(column, cell) === undefined);
  const single = (columns: number[]) => (columns.length === 1 ? columns[0] : undefined);

  function clockOf(date: number): number | undefined {
    const next = date + 1;
    const isNamed = (column: number) =>
      WHEN_ENDING.test(keyOf(withoutZone(header[column]))) || mostly(table.sample(column), isClock);
    const alike = unread().filter((it) => subjects[it] === subjects[date] && holdsClocks(it) && isNamed(it));
    // After a due date, "Time" or "Hours" may as well be a length.
    const isPlain =
      subjects[next] === '' &&
      (spec.period !== undefined || /uhrzeit|^kl|clock|ofday/.test(keyOf(header[next])));
    const follows = isPlain && !taken.has(next) && holdsClocks(next) && isNamed(next);
    return follows ? next : single(alike);
  }

  const days = () => unread().filter((it) => holdsDays(it) && !isBookkeeping(header[it]));
  const times = new Map<Key, TimeColumns>();
  for (const key of spec.dates) {
    const column = index[key];
    if (column === undefined) continue;
    const time =
      clocks[key] === undefined && holdsClocks(column)
        ? { date: single(days().filter((it) => subjects[it] === subjects[column])), clock: column }
        : { date: column, clock: clocks[key] ?? (holdsDays(column) ? clockOf(column) : undefined) };
    taken.add(time.date).add(time.clock);
    times.set(key, time);
  }
  // A period's times of day take the one date that is left, whatever it is called. Its end can do without.
  for (const [key, time] of times) {
    time.date ??= spec.period?.includes(key) ? single(days()) : undefined;
    if (time.date !== undefined || (key === spec.period?.[1] && days().length === 0)) continue;
    if (days().length > 0) refuseDateless(table, key, time.clock ?? 0, days());
    times.set(key, { date: time.clock });
  }

  const zones = unread().filter((column) => holdsZones(header[column], table.sample(column)));
  for (const time of times.values()) {
    const last = Math.max(time.date ?? 0, time.clock ?? 0);
    time.zone = single(zones) ?? zones.find((column) => column === last + 1);
  }
  return times;
}

function refuseDateless(table: Table, key: string, clock: number, days: readonly number[]): never {
  const { header } = table;
  return refuse(
    table.placeOf(clock),
    'AMBIGUOUS_TIME',
    `the column holds times of day, and their dates may be under ${listValues(days.map((column) => header[column]))}`,
    `Name the two together in the plan, as columns: { ${key}: "${header[days[0]]} + ${header[clock]}" }.`,
  );
}

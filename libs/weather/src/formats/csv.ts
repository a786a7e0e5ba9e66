import { InputError, listSome, type TimeZone } from '@lull/foundation';
import {
  statedZone,
  textColumn,
  toInstantsMs,
  type Table,
  type TableSpec,
  type WrittenTimes,
} from '@lull/tables';
import { checkMemberCount } from '../members';
import { FACTS, QUANTITIES, type Quantity } from '../quantities';
import type { Context, Track, WeatherSource } from '../source';
import { checkedHourCount, checkTime } from './checks';
import { quantityColumn, stampColumn } from './csv-columns';
import { parseKey } from './open-meteo/keys';
import { openWholeRows } from './whole-rows';

const TIME_NAMES = [
  'timestamp',
  'datetime',
  'timeUtc',
  'timestampUtc',
  'datetimeUtc',
  'validTime',
  'hour',
  'date',
];
const LONG_TABLE_ROWS = 10_000;

/** Reads a plain CSV, or any table whose columns the source maps. A `member` column makes it an ensemble. */
export function readCsv(text: string, source: WeatherSource, context: Context): Track[] {
  const table = openTable(text, source, context);
  const { name: file, timeColumn = 'time' } = source;
  if (table.capacity > LONG_TABLE_ROWS) checkSpanEarly(table.ends(), table.index[timeColumn], source);
  const found = QUANTITIES.flatMap((quantity) => {
    const mapping = source.columns?.find((column) => column.quantity === quantity);
    const column = table.index[mapping?.column ?? quantity];
    return column === undefined ? [] : [{ quantity, column, mapping }];
  });
  const { lines, columns } = table.read({
    times: stampColumn(table, table.index[timeColumn], source),
    ...(table.index.member !== undefined && {
      members: textColumn(table, table.index.member, { optional: true }),
    }),
    ...(Object.fromEntries(
      found.map((it) => [it.quantity, quantityColumn(table, it, source)]),
    ) as QuantityColumns),
  });
  if (source.columns === undefined) warnOfUnreadColumns(table, context);
  const zone =
    source.timeZone ??
    statedZone(table, [table.index[timeColumn], table.index.date], (text) => context.warn(file, text)) ??
    context.timeZone;
  const members = columns.members as string[] | undefined;
  return [...rowsByMember(members, file)].flatMap(([member, rows]) => {
    const { wallMs, offsetMs } = columns.times;
    const written = { wallMs: pick(wallMs, rows), offsetMs: pick(offsetMs, rows) };
    const timesMs = instantsOf(written, rows?.map((row) => lines[row]) ?? lines, file, zone, context);
    return found.map(({ quantity, column }) => {
      const values = pick(columns[quantity], rows);
      // A column that bears one of Open-Meteo's names means what it does there.
      const key = parseKey(table.header[column]);
      const heightM = quantity === 'windSpeedMps' ? key?.heightM : undefined;
      return { file, quantity, timesMs, values, member, heightM, isStampedLate: key?.quantity === 'gustMps' };
    });
  });
}

type QuantityColumns = Record<Quantity, ReturnType<typeof quantityColumn>>;

function openTable(text: string, source: WeatherSource, context: Context): Table {
  try {
    return openWholeRows(text, source.name, specOf(source), context).table;
  } catch (error) {
    const [first] = error instanceof InputError ? error.problems : [];
    if (first?.reason !== 'MISSING_COLUMN' || source.columns !== undefined) throw error;
    throw new InputError({
      ...first,
      cure:
        `Lull reads NDBC, Open-Meteo and ERA5 files, and tables with the columns time,${QUANTITIES.join()}. ` +
        'For other names, map them with "columns" in the plan, or with --column.',
    });
  }
}

/**
 * The ends of a long table mostly show that it has too many hours, before the time and memory to read it are
 * spent. What else is wrong with them is left to the whole table's reading, which knows their lines.
 */
function checkSpanEarly(ends: Table, column: number | undefined, source: WeatherSource): void {
  const spans = (['day-first', 'month-first'] as const).flatMap((dateOrder) => {
    try {
      const { times } = ends.read({
        times: stampColumn(ends, column, { ...source, dateOrder: source.dateOrder ?? dateOrder }),
      }).columns;
      const timesMs = times.wallMs.map((wallMs, row) => wallMs - (times.offsetMs[row] || 0)).sort();
      return timesMs.length === 0 ? [] : [{ firstMs: timesMs[0], lastMs: timesMs[timesMs.length - 1] }];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  const [shortest] = spans.sort((a, b) => a.lastMs - a.firstMs - (b.lastMs - b.firstMs));
  if (shortest !== undefined) checkedHourCount(shortest.firstMs, shortest.lastMs, source.name);
}

function specOf({ columns: mappings, timeColumn }: WeatherSource): TableSpec<string> {
  const time = timeColumn ?? 'time';
  const unmapped = QUANTITIES.filter((quantity) => !mappings?.some((it) => it.quantity === quantity));
  const mapped = mappings?.map(({ column }) => column);
  const columns = Object.fromEntries<string[]>([
    ['member', []],
    ['date', ['dateUtc']],
    [time, timeColumn === undefined ? TIME_NAMES : []],
    ...unmapped.map((quantity): [string, string[]] => [
      quantity,
      mapped ? [] : [...FACTS[quantity].names.table],
    ]),
    ...(mapped ?? []).map((name): [string, string[]] => [name, []]),
  ]);
  return { columns, required: mapped ? [[time, ...mapped]] : QUANTITIES.map((quantity) => [time, quantity]) };
}

/** A misspelt name would otherwise show only as a quantity that is never known. */
function warnOfUnreadColumns({ file, header, index }: Table, context: Context): void {
  const read = new Set(Object.values(index));
  const unread = header.filter((name, column) => name !== '' && !read.has(column));
  const absent = QUANTITIES.slice(0, 5).filter((quantity) => index[quantity] === undefined);
  if (unread.length === 0 || absent.length === 0) return;
  const names = listSome(unread.map((name) => `"${name.slice(0, 40)}"`));
  context.warn(file, `there is no column ${absent.join(' or ')}, and these were not read: ${names}`);
}

/** The rows of each member; those with an empty cell belong to all. Undefined stands for every row. */
function rowsByMember(
  members: string[] | undefined,
  file: string,
): Map<string | undefined, number[] | undefined> {
  if (members === undefined) return new Map([[undefined, undefined]]);
  const byMember = new Map<string | undefined, number[]>();
  members.forEach((cell, row) => {
    const member = cell.slice(0, 200) || undefined;
    if (byMember.get(member)?.push(row) === undefined) byMember.set(member, [row]);
  });
  checkMemberCount(byMember.size - Number(byMember.has(undefined)), file);
  return byMember;
}

const pick = (all: Float64Array, rows: number[] | undefined): Float64Array =>
  rows === undefined ? all : Float64Array.from(rows, (row) => all[row]);

function instantsOf(
  times: Pick<WrittenTimes, 'wallMs' | 'offsetMs'>,
  lines: number[],
  file: string,
  zone: TimeZone,
  context: Context,
): Float64Array {
  times.wallMs.forEach((wallMs, row) => checkTime(wallMs, file, lines[row]));
  const { instantsMs, skippedRow } = toInstantsMs(times, zone);
  if (skippedRow !== undefined) {
    const text = `line ${lines[skippedRow]} has a time that the clocks of ${zone.name} skip`;
    context.warn(file, `${text}; if the file keeps UTC or standard time, state its time zone`);
  }
  return instantsMs;
}

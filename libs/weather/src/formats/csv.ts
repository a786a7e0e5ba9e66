import { DAY_MS, InputError, listSome, plural, sumOf } from '@lull/foundation';
import {
  cellsOf,
  clashingRows,
  columnNamed,
  countTimeHeadings,
  instantsOfRows,
  overPeriods,
  pick,
  rowsWhere,
  severalSeries,
  tellingColumn,
  timeAxis,
  together,
  type Rows,
  type RowTimes,
  type Table,
  type TableSpec,
  type TimeSettings,
} from '@lull/tables';
import { QUANTITIES } from '../quantities';
import type { Context, Track, WeatherSource } from '../source';
import { checkedHourCount, checkReadingCount, checkRowCount, checkTime } from './checks';
import { convertRows, numbersOf, ORDER_CURE, withUnit, type QuantityColumn } from './csv-columns';
import { dialectOf, formatOf } from './csv-dialects';
import { dropFlagged, flagColumns } from './csv-flags';
import { quantityHeadings, surestHeadings } from './csv-headings';
import { issuedInTitle } from './csv-issue-title';
import { keepNewestIssues, oneSeries, runsOf, seriesReader, whereCure, type Run } from './csv-series';
import { tracksOf } from './csv-tracks';
import { openWholeRows } from './whole-rows';

const LONG_TABLE_ROWS = 10_000;
const ZONE_CURE = "Give the file's zone as timeZone in its entry in the plan, or with --file-time-zone.";
const MAPPING_CURE = 'map them with "columns" in the plan, or with --column.';

/** Reads a table of weather: a plain CSV, one whose headings say what they hold, or one that the source maps. */
export const readCsv = (text: string, source: WeatherSource, context: Context): Track[] =>
  readWeatherTable(openWeatherTable(text, source, context), source, context);

/** How to know the header of such a table. */
export function weatherSpec(source: WeatherSource): TableSpec<string> {
  return {
    columns: {},
    required: [[]],
    isHeader(cells) {
      const timeCount = countTimeHeadings(cells, source.timeColumn);
      const quantityCount = timeCount && (quantityHeadings(cells, source)?.length ?? 0);
      return quantityCount && timeCount + quantityCount;
    },
    lacking(cells) {
      const time = countTimeHeadings(cells, source.timeColumn) === 0 ? [source.timeColumn ?? 'time'] : [];
      const mapped = (source.columns ?? [])
        .map((it) => it.column)
        .filter((it) => columnNamed(cells, it) === undefined);
      return [...time, ...mapped, ...(quantityHeadings(cells, source)?.length === 0 ? [QUANTITIES[0]] : [])];
    },
  };
}

export function openWeatherTable(text: string, source: WeatherSource, context: Context): Table {
  try {
    return openWholeRows(text, source.name, weatherSpec(source), context).table;
  } catch (error) {
    const [first] = error instanceof InputError ? error.problems : [];
    if (first?.reason !== 'MISSING_COLUMN') throw error;
    const cure =
      source.columns === undefined
        ? `Lull reads tables with the columns time,${QUANTITIES.join()}, and their usual names. For other names, ${MAPPING_CURE}`
        : 'Name columns as the header does, and that of the times as columns.time (--time-column).';
    throw new InputError({ ...first, cure });
  }
}

export function readWeatherTable(table: Table, source: WeatherSource, context: Context): Track[] {
  const { file, header } = table;
  const dialect = dialectOf(header);
  const settings: TimeSettings = {
    column: source.timeColumn,
    dateOrder: source.dateOrder,
    orderCure: ORDER_CURE,
    areEnds: dialect?.areEnds,
    zone: {
      given: source.timeZone,
      ofFormat: dialect?.zone,
      fallback: context.timeZone,
      cure: ZONE_CURE,
      warn: (text) => context.warn(file, text),
    },
  };
  if (table.capacity > LONG_TABLE_ROWS) checkSpanEarly(table.ends(), settings);
  const axis = timeAxis(table, settings);
  const found = quantityColumns(table, source, context);
  checkReadingCount(found.length * table.capacity, file);
  const taken = new Set([...axis.columns, ...found.flatMap((it) => [it.column, it.unitColumn])]);
  const flags = flagColumns(table, found, (column) => taken.has(column));
  for (const { column, about, isAdrift } of flags) if (about.length > 0 && !isAdrift) taken.add(column);
  const series = seriesReader(table, (column) => taken.has(column));
  const { lines, columns } = table.read({
    times: axis,
    series,
    values: together(found.map((it) => numbersOf(table, it))),
  });
  if (lines.length === 0) return [];
  const times = columns.times();
  times.wallMs.forEach((wallMs, row) => checkTime(wallMs, file, lines[row]));
  const chosen = rowsWhere(table, source.where);
  const rows = oneSeries(table, columns.series, chosen.rows, times, source, context);
  dropFlagged(table, flags, { found, values: columns.values, rows }, context);
  const problems = found.flatMap((it, i) => {
    const [units] = cellsOf(table, it.unitColumn === undefined ? [] : [it.unitColumn]);
    return convertRows(table, it, { values: columns.values[i], units, lines, rows }, source.missingValues);
  });
  if (problems.length > 0)
    throw new InputError(problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)).slice(0, 10));

  const isUndated = context.areForecasts && times.issuedMs === undefined && source.issuedMs === undefined;
  const titleIssuedMs = isUndated ? issuedInTitle(table, times, source, context) : undefined;
  const runs = runsOf(table, columns.series, rows, times, context).map((run) => ({
    ...run,
    issuedMs: run.issuedMs ?? titleIssuedMs,
    timesMs: instantsOf(table, times, run.rows, lines, context),
  }));
  const unread = [...header.keys()].filter(
    (column) => !taken.has(column) && !chosen.columns.includes(column),
  );
  refuseMixedSeries(table, runs, columns.values, unread, axis.name, times);
  const tracks = runs.flatMap((run) => {
    const hours = overPeriods(times, run.rows, run.timesMs, (count) => checkRowCount(count, file));
    const values = columns.values.map((all) => pick(all, hours.rows));
    return tracksOf(table, found, { ...run, timesMs: hours.instantsMs, values }, source);
  });
  const unused = unread.filter((column) => header[column] !== '' && !series.columns.includes(column));
  context.describe(file, {
    format: formatOf(table, dialect),
    time: { column: axis.name, timeZone: times.zoneName, isZoneAssumed: times.isAssumed },
    unusedColumns: unused.map((column) => header[column]),
    leftOut:
      chosen.rows && chosen.rows.length < lines.length
        ? [`${plural(lines.length - chosen.rows.length, 'row')} not chosen by where`]
        : [],
    notes: [
      ...times.notes,
      ...found
        .filter((it) => it.isTowards)
        .map((it) => `${header[it.column]} turned round, to where the wind comes from`),
    ],
  });
  if (source.columns === undefined && dialect === undefined)
    warnOfUnreadColumns(
      file,
      tracks,
      unused.map((it) => header[it]).filter((it) => countTimeHeadings([it]) === 0),
      context,
    );
  return context.areForecasts || runs.every((run) => run.issuedMs === undefined)
    ? tracks
    : newestIssues(tracks, axis.issueName ?? axis.name, context);
}

/** The columns to read. One that states no unit, or an unknown one, is refused if it is plainly meant, or else left out. */
function quantityColumns(table: Table, source: WeatherSource, context: Context): QuantityColumn[] {
  const { file, header } = table;
  const faults: InputError[] = [];
  const headings = quantityHeadings(header, source) ?? [];
  const all = headings.flatMap((heading) => {
    try {
      const found = withUnit(table, heading);
      if (found !== undefined) return [found];
      const name = header[heading.column];
      const cure = `Put the unit in brackets after "${name}", or name it ${heading.quantity}. To leave the columns as they are, ${MAPPING_CURE}`;
      throw new InputError({
        ...table.placeOf(heading.column),
        reason: 'UNKNOWN_UNIT',
        problem: 'the column states no unit',
        cure,
      });
    } catch (error) {
      const isPlain =
        heading.basis === 'usual name' &&
        source.columns === undefined &&
        heading.quantity !== 'visibilityM' &&
        heading.heightM === undefined;
      if (!(error instanceof InputError) || isPlain || ['mapping', 'key', 'format'].includes(heading.basis))
        throw error;
      faults.push(error);
      return [];
    }
  });
  const found = surestHeadings(all, header, { file, line: table.headerLine }) as QuantityColumn[];
  if (faults.length > 0 && found.every((it) => it.quantity === 'windDirectionDeg' && it.basis !== 'mapping'))
    throw faults[0];
  const lost = headings.filter((it) => !found.some(({ quantity }) => quantity === it.quantity));
  if (lost.length > 0) {
    const names = listSome(
      lost.map((it) => `"${header[it.column].slice(0, 40)}"`),
      4,
    );
    context.warn(
      file,
      `left out ${names}, for want of a known unit; to read such columns, ${MAPPING_CURE.slice(0, -1)}`,
    );
  }
  return found;
}

/**
 * The ends of a long table mostly show that it has too many hours, before the time and memory to read it are
 * spent. What else is wrong with them is left to the whole table's reading, which knows their lines.
 */
function checkSpanEarly(ends: Table, settings: TimeSettings): void {
  const spans = (['day-first', 'month-first'] as const).flatMap((dateOrder) => {
    try {
      const quiet = {
        ...settings,
        dateOrder: settings.dateOrder ?? dateOrder,
        zone: { ...settings.zone, warn: () => undefined },
      };
      const times = ends.read({ times: timeAxis(ends, quiet) }).columns.times();
      const timesMs = times.wallMs.map((wallMs, row) => wallMs - (times.offsetMs[row] || 0)).sort();
      return timesMs.length === 0 ? [] : [{ firstMs: timesMs[0], lastMs: timesMs[timesMs.length - 1] }];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  const [shortest] = spans.sort((a, b) => a.lastMs - a.firstMs - (b.lastMs - b.firstMs));
  if (shortest !== undefined) checkedHourCount(shortest.firstMs, shortest.lastMs, ends.file);
}

function instantsOf(
  table: Table,
  times: RowTimes,
  rows: Rows,
  lines: number[],
  context: Context,
): Float64Array {
  const { instantsMs, skippedLine } = instantsOfRows(table, times, rows, lines, ZONE_CURE);
  if (skippedLine !== undefined) {
    const text = `line ${skippedLine} has a time that the clocks of ${times.zone.name} skip`;
    context.warn(table.file, `${text}; if the file keeps UTC or standard time, state its time zone`);
  }
  return instantsMs;
}

/** Rows that share a time and differ are several series, or have only half of their time, if the table shows as much. */
function refuseMixedSeries(
  table: Table,
  runs: (Run & { timesMs: Float64Array })[],
  values: Float64Array[],
  unread: number[],
  timeName: string,
  times: RowTimes,
): void {
  const clashes = runs.flatMap((run) => clashingRows(run.timesMs, run.rows, values));
  if (clashes.length === 0) return;
  const rowCount = sumOf(runs, (run) => run.timesMs.length);
  const telling = tellingColumn(table, unread, clashes, rowCount);
  if (telling !== undefined) {
    const cure = (name: string, value: string) =>
      `${whereCure(name, value)} If it holds the time, give "${name}" or "${timeName} + ${name}" as columns.time (--time-column); if the members of an ensemble, name it member.`;
    throw severalSeries(table, telling.column, telling.cells, cure);
  }
  if (times.wallMs.some((ms) => ms % DAY_MS !== 0) || clashes.every((group) => group.length < 3)) return;
  const problem = 'the column holds dates alone, and several rows share each';
  throw new InputError({
    reason: 'AMBIGUOUS_TIME',
    file: table.file,
    field: timeName,
    problem,
    cure: 'Give each row its time of day.',
  });
}

function newestIssues(tracks: Track[], issueName: string, context: Context): Track[] {
  const { file } = tracks[0];
  const count = keepNewestIssues(tracks);
  if (count > 0) {
    context.warn(
      file,
      `the table holds several forecasts, told apart by "${issueName}"; took the newest for each hour`,
    );
    context.describe(file, { leftOut: [`${plural(count, 'reading')} of older forecasts`] });
  }
  return tracks.map((track) => ({ ...track, issuedMs: undefined }));
}

/** Few tables give visibility or the wave period, so their absence is no sign of a slip. */
const USUAL_QUANTITIES = ['windSpeedMps', 'windDirectionDeg', 'gustMps', 'waveHeightM', 'airTemperatureC'];

/** A misspelt name would otherwise show only as a quantity that is never known. */
function warnOfUnreadColumns(file: string, tracks: Track[], unread: string[], context: Context): void {
  const absent = USUAL_QUANTITIES.filter((quantity) => !tracks.some((it) => it.quantity === quantity));
  if (unread.length === 0 || absent.length === 0) return;
  const names = listSome(unread.map((name) => `"${name.slice(0, 40)}"`));
  context.warn(file, `there is no column ${absent.join(' or ')}, and these were not read: ${names}`);
}

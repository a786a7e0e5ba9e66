import { groupBy, HOUR_MS, InputError, MINUTE_MS, type Location } from '@lull/foundation';
import { pick } from '@lull/tables';
import type { Quantity } from '../quantities';
import type { Context, Track, WeatherSource } from '../source';
import { checkedLineCount, checkTime, cutShort } from './checks';
import { Fields } from './fields';
import { applyUnits, lacksOnlyTide, layoutOf, type Layout } from './ndbc-layout';
import { isRespaced, respace } from './ndbc-spacing';
import { chooseStation } from './points';

const HEADER = /^[ \t]*#?[ \t]*(?:STN[ \t]+LAT[ \t]+LON[ \t]+)?YY(?:YY)?[ \t]+MM[ \t]+DD[ \t]+hh[ \t]/im;
const MISSING = /^(MM|N\/A|\/+)$/i;

/** True of the start of a text file of the US National Data Buoy Center. */
export const isNdbc = (opening: string): boolean =>
  // Other tables start with a year, month, day and hour too.
  /#YY\b|\b(WSPD|WVHT|WDIR|BAR|PRES|GSP|GTIME)\b/i.test(opening) &&
  (HEADER.test(opening) || isRespaced(opening));

/** The rows of a file, as they are read. */
interface Rows {
  layouts: Layout[];
  timesMs: Float64Array;
  values: Partial<Record<Quantity, Float64Array>>;
  /** Of a list of latest observations, which names the station of each row. */
  stations: (Location & { id: string; row: number })[];
}

/**
 * Reads NDBC's yearly files of every header generation, its realtime files (standard, continuous wind, spectral
 * summary and supplemental), its list of latest observations, and several of them joined.
 */
export function readNdbc(saved: string, { name: file }: WeatherSource, context: Context): Track[] {
  const rows = readRows(saved, file, context);
  const kept = rowsOfOneStation(rows, file, context);
  const timesMs = pick(rows.timesMs, kept);
  describe(rows.layouts, file, context);
  const columns = rows.layouts.flatMap(({ columns, names }) => columns.map((it) => ({ ...it, names })));
  return [...groupBy(columns, ({ quantity }) => quantity)].map(([quantity, own]) => {
    const [{ names, index, unit, isUnitAssumed }] = own;
    const values = pick((rows.values[quantity] as Float64Array).subarray(0, rows.timesMs.length), kept);
    // A file of continuous wind gives each hour's peak in its last row, which can be stamped on the next hour.
    const isStampedLate =
      quantity === 'gustMps' &&
      names.includes('GDR') &&
      values.some((value, row) => value >= 0 && timesMs[row] % HOUR_MS === 0);
    return { file, quantity, timesMs, values, isStampedLate, column: names[index], unit, isUnitAssumed };
  });
}

function readRows(saved: string, file: string, context: Context): Rows {
  const timesMs = new Float64Array(checkedLineCount(saved, file));
  const rows: Rows = { layouts: [], timesMs, values: {}, stations: [] };
  const fields = new Fields(respace(saved));
  let layout: Layout | undefined;
  let targets: Float64Array[] = [];
  let rowCount = 0;
  while (fields.nextLine()) {
    const { line, count } = fields;
    if (count === 0) continue;
    const isRow = fields.startsWithDigit();
    if (!isRow && HEADER.test(fields.lineText())) {
      rows.layouts.push((layout = layoutOf(fields, file)));
      targets = layout.columns.map(
        ({ quantity }) => (rows.values[quantity] ??= new Float64Array(timesMs.length).fill(NaN)),
      );
    } else if (layout === undefined) continue;
    else if (!isRow && fields.word(0).startsWith('#')) applyUnits(layout, fields, file);
    else if (count === layout.names.length || lacksOnlyTide(fields, layout)) {
      readValues(fields, layout, targets, rowCount, file);
      if (layout.yearAt > 0) {
        const [latitudeDeg, longitudeDeg] = [fields.number(1), fields.number(2)];
        rows.stations.push({ id: fields.word(0), latitudeDeg, longitudeDeg, row: rowCount });
      }
      checkTime((timesMs[rowCount++] = timeMsOf(fields, layout, file)), file, line);
    } else if (count < layout.names.length && fields.isLastLine()) context.warn(file, cutShort(line));
    else throw badRow(file, line, `the row has ${count} values, and the header ${layout.names.length}`);
  }
  return { ...rows, timesMs: timesMs.subarray(0, rowCount) };
}

function readValues(
  fields: Fields,
  { columns }: Layout,
  targets: Float64Array[],
  row: number,
  file: string,
): void {
  for (let i = 0; i < columns.length; i++) {
    const { index, missing, convert } = columns[i];
    const value = fields.number(index);
    if (Number.isNaN(value) && !MISSING.test(fields.word(index))) {
      throw badRow(file, fields.line, `"${fields.word(index).slice(0, 40)}" is not a number`);
    }
    // A marker is filled with nines, as 99.0 or 99.99.
    if (value < missing || value >= missing + 1) targets[i][row] = convert(value);
  }
}

/** Undefined stands for every row. */
function rowsOfOneStation({ stations }: Rows, file: string, context: Context): number[] | undefined {
  if (stations.length === 0) return undefined;
  const byId = [...groupBy(stations, ({ id }) => id).values()];
  const points = byId.map(([first]) => first);
  const own = byId[chooseStation(file, points, 'STN', context)];
  context.describe(file, { notes: [`station ${own[0].id}`] });
  return own.map(({ row }) => row);
}

function describe(layouts: Layout[], file: string, context: Context): void {
  for (const { names, yearAt, hasMinutes, columns } of layouts) {
    const valuesAt = yearAt + (hasMinutes ? 5 : 4);
    context.describe(file, {
      format: 'NDBC text',
      time: {
        column: [names[yearAt], 'MM', 'DD', 'hh', 'mm'].slice(0, valuesAt - yearAt).join(' + '),
        timeZone: 'UTC',
      },
      unusedColumns: names.filter((_, i) => i >= valuesAt && !columns.some(({ index }) => index === i)),
    });
    if (!names.includes('WTIME')) continue;
    const text = 'WSPD is the highest one-minute wind since the row before, not the mean';
    context.describe(file, { notes: [text] });
    context.warn(file, `${text}, so it overstates power; the station's stdmet file has the mean`);
  }
}

function timeMsOf(fields: Fields, { yearAt, hasMinutes }: Layout, file: string): number {
  const year = fields.number(yearAt) + (fields.lengthOf(yearAt) === 2 ? 1900 : 0);
  const month = fields.number(yearAt + 1);
  const day = fields.number(yearAt + 2);
  const hour = fields.number(yearAt + 3);
  const minute = hasMinutes ? fields.number(yearAt + 4) : 0;
  const midnightMs = midnightMsOf(year, month, day);
  const isDate = isWhole(year, 1000, 9999) && isWhole(month, 1, 12) && isWhole(day, 1, 31);
  const isTime = isWhole(hour, 0, 23) && isWhole(minute, 0, 59);
  if (isDate && isTime && (day <= 28 || midnightMs < Date.UTC(year, month))) {
    return midnightMs + hour * HOUR_MS + minute * MINUTE_MS;
  }
  const written = fields
    .words()
    .slice(yearAt, yearAt + (hasMinutes ? 5 : 4))
    .join(' ');
  throw badRow(file, fields.line, `"${written.slice(0, 40)}" is not a time`);
}

/** Rows come by the day, and `Date.UTC` is the dearest part of one. */
const lastDay = { year: NaN, month: NaN, day: NaN, midnightMs: NaN };

function midnightMsOf(year: number, month: number, day: number): number {
  if (day !== lastDay.day || month !== lastDay.month || year !== lastDay.year)
    Object.assign(lastDay, { year, month, day, midnightMs: Date.UTC(year, month - 1, day) });
  return lastDay.midnightMs;
}

const isWhole = (value: number, min: number, max: number): boolean =>
  Number.isInteger(value) && value >= min && value <= max;

const badRow = (file: string, line: number, problem: string): InputError =>
  new InputError({
    reason: 'BAD_ROW',
    file,
    line,
    problem,
    cure: 'Correct the row, or download the file again.',
  });

import { HOUR_MS, InputError, MINUTE_MS } from '@lull/foundation';
import { conversion, type Conversion } from '@lull/tables';
import { FACTS, QUANTITIES } from '../quantities';
import type { Context, Track, WeatherSource } from '../source';
import { checkedLineCount, checkTime, cutShort } from './checks';
import { Fields } from './fields';
import { isRespaced, respace } from './ndbc-spacing';

const HEADER = /^[ \t]*#?[ \t]*YY(?:YY)?[ \t]+MM[ \t]+DD[ \t]+hh[ \t]/im;

interface Layout {
  width: number;
  /** TIDE may be blank, which leaves a row one short. */
  leastWidth: number;
  hasMinutes: boolean;
  /** In the order of QUANTITIES; the index of an absent column is -1. */
  columns: { index: number; missing: number; convert: Conversion }[];
}

/** True of the start of a standard meteorological file of the US National Data Buoy Center. */
export const isNdbc = (opening: string): boolean => HEADER.test(opening) || isRespaced(opening);

/** Reads NDBC's yearly files of every header generation, realtime2 files, and several of them joined. */
export function readNdbc(saved: string, { name: file }: WeatherSource, context: Context): Track[] {
  const timesMs = new Float64Array(checkedLineCount(saved, file));
  const columns = QUANTITIES.map(() => new Float64Array(timesMs.length));
  const fields = new Fields(respace(saved));
  let layout: Layout | undefined;
  let rowCount = 0;
  while (fields.nextLine()) {
    const { line, count } = fields;
    if (count === 0) continue;
    const isRow = fields.startsWithDigit();
    if (!isRow && HEADER.test(fields.lineText())) layout = layoutOf(fields.words(), file, line);
    else if (layout === undefined) continue;
    else if (!isRow && fields.word(0).startsWith('#')) applyUnits(layout, fields.words(), file, line);
    else if (count < layout.leastWidth && fields.isLastLine()) context.warn(file, cutShort(line));
    else {
      readValues(fields, layout, columns, rowCount, file);
      checkTime((timesMs[rowCount++] = timeMsOf(fields, layout, file)), file, line);
    }
  }
  const rowTimesMs = timesMs.subarray(0, rowCount);
  return QUANTITIES.map((quantity, i) => ({
    file,
    quantity,
    timesMs: rowTimesMs,
    values: columns[i].subarray(0, rowCount),
  }));
}

function layoutOf(words: string[], file: string, line: number): Layout {
  const names = words.filter((word) => word !== '#').map((word) => word.toUpperCase());
  const columns = QUANTITIES.map((quantity) => ({
    index: names.findIndex((name) => FACTS[quantity].names.ndbc?.names.includes(name)),
    missing: FACTS[quantity].names.ndbc?.missing ?? 0,
    convert: conversion(FACTS[quantity].measure, FACTS[quantity].names.ndbc?.unit, {}),
  }));
  if (!names.includes('WSPD') && !names.includes('WVHT')) {
    const problem = 'this NDBC file has neither WSPD nor WVHT';
    const cure = "Use the station's standard meteorological (stdmet) file.";
    throw new InputError({ reason: 'NO_WEATHER_COLUMNS', file, line, problem, cure });
  }
  const leastWidth = names.length - (names.at(-1) === 'TIDE' ? 1 : 0);
  return { width: names.length, leastWidth, hasMinutes: names[4] === 'MM', columns };
}

/** Of the comments, only the line of units counts. */
function applyUnits({ columns }: Layout, units: string[], file: string, line: number): void {
  if (units[0].toLowerCase() !== '#yr') return;
  columns.forEach(
    (column, i) =>
      (column.convert = conversion(FACTS[QUANTITIES[i]].measure, units[column.index], { file, line })),
  );
}

function readValues(
  fields: Fields,
  layout: Layout,
  columns: Float64Array[],
  row: number,
  file: string,
): void {
  if (fields.count < layout.leastWidth || fields.count > layout.width) {
    throw badRow(file, fields.line, `the row has ${fields.count} values, and the header ${layout.width}`);
  }
  for (let i = 0; i < columns.length; i++) {
    const { index, missing, convert } = layout.columns[i];
    const value = index < 0 ? missing : fields.number(index);
    if (Number.isNaN(value) && fields.word(index).toUpperCase() !== 'MM') {
      throw badRow(file, fields.line, `"${fields.word(index).slice(0, 40)}" is not a number`);
    }
    columns[i][row] = value === missing ? NaN : convert(value);
  }
}

function timeMsOf(fields: Fields, { hasMinutes }: Layout, file: string): number {
  const year = fields.number(0) + (fields.word(0).length === 2 ? 1900 : 0);
  const [month, day, hour] = [fields.number(1), fields.number(2), fields.number(3)];
  const minute = hasMinutes ? fields.number(4) : 0;
  const midnightMs = Date.UTC(year, month - 1, day);
  const isDate = isWhole(year, 1000, 9999) && isWhole(month, 1, 12) && isWhole(day, 1, 31);
  const isTime = isWhole(hour, 0, 23) && isWhole(minute, 0, 59);
  if (isDate && isTime && (day <= 28 || midnightMs < Date.UTC(year, month))) {
    return midnightMs + hour * HOUR_MS + minute * MINUTE_MS;
  }
  const written = fields
    .words()
    .slice(0, hasMinutes ? 5 : 4)
    .join(' ');
  throw badRow(file, fields.line, `"${written.slice(0, 40)}" is not a time`);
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

import { checkLimit, InputError, plural } from '@lull/foundation';
import { numberColumn, pick, readTable, timeColumn, together } from '@lull/tables';
import type { Context, Track, WeatherSource } from '../../source';
import { checkedLineCount, checkReadingCount, checkTime } from '../checks';
import { ORDER_CURE } from '../csv-columns';
import { choosePoint } from '../points';
import { openWholeRows } from '../whole-rows';
import { keyParser } from './keys';
import { noColumns, statedOffsetMs, toTracks, zoneOfOffset } from './tracks';

/** The location whose rows are read. `id` is NaN in a file of one. */
interface Place {
  id: number;
  offsetMs: number;
}

/** A table of the file, from its header on. */
interface Section {
  header: string;
  start: number;
  end?: number;
}

const SECTION_HEADER = /^(?:.*[,;|\t])?[" ]{0,8}time\b.*/gim;
const MAX_SECTIONS = 100;
const MAX_PLACES = 10_000;

/** True of the start of a CSV from Open-Meteo, which gives the facts of its location first. */
export const isOpenMeteoCsv = (opening: string): boolean => /utc.offset.seconds/i.test(opening);

/** Reads the hourly table of such a file. */
export function readOpenMeteoCsv(text: string, source: WeatherSource, context: Context): Track[] {
  const sections = findSections(text, source.name);
  // Tables come in the order current, 15-minute, hourly, daily; and daily ones have other keys.
  const section = sections.findLast(({ header }) => header.split(/[",;|\t]/).some(keyParser(context)));
  if (section === undefined) throw noColumns(source.name);
  const linesAbove = checkedLineCount(text.slice(0, section.start), source.name) - 1;
  const place = readPlace(text.slice(0, sections[0].start), source.name, context);
  context.describe(source.name, {
    format: 'Open-Meteo CSV',
    time: { column: 'time', timeZone: zoneOfOffset(place.offsetMs) },
    leftOut: sections.length > 1 ? [`${plural(sections.length - 1, 'table')} of other intervals`] : [],
  });
  try {
    return readSection(text.slice(section.start, section.end), linesAbove, place, source, context);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((it) => ({ ...it, line: it.line && it.line + linesAbove })));
  }
}

function findSections(text: string, file: string): Section[] {
  const sections: Section[] = [];
  for (const { 0: header, index: start } of text.matchAll(SECTION_HEADER)) {
    const last = sections.at(-1);
    if (last?.header === header) continue;
    if (last !== undefined) last.end = start;
    checkLimit(sections.push({ header, start }), MAX_SECTIONS, 'tables', {
      file,
      cure: 'Download it again.',
    });
  }
  return sections;
}

function readPlace(text: string, file: string, context: Context): Place {
  const table = readTable(text, file, {
    columns: { location_id: [], latitude: [], longitude: [], utc_offset_seconds: [] },
    required: [['latitude', 'longitude', 'utc_offset_seconds']],
  });
  const { ids, latitudes, longitudes, offsets } = table.read(
    {
      ids: numberColumn(table, table.index.location_id, { optional: true }),
      latitudes: numberColumn(table, table.index.latitude),
      longitudes: numberColumn(table, table.index.longitude),
      offsets: numberColumn(table, table.index.utc_offset_seconds),
    },
    MAX_PLACES,
  ).columns;
  const points = Array.from(latitudes, (latitudeDeg, row) => ({
    latitudeDeg,
    longitudeDeg: longitudes[row],
  }));
  const row = points.length === 0 ? 0 : choosePoint(file, points, context);
  return { id: ids[row], offsetMs: statedOffsetMs(offsets[row], file) };
}

function readSection(
  text: string,
  linesAbove: number,
  place: Place,
  source: WeatherSource,
  context: Context,
): Track[] {
  const file = source.name;
  const spec = { columns: { time: [], location_id: [] }, required: [['time' as const]] };
  const { table, lineCount } = openWholeRows(text, file, spec, context, linesAbove);
  const wanted = table.header.flatMap((name, column) => {
    const key = keyParser(context)(name);
    return key === undefined ? [] : [{ ...key, name, column, unit: table.unit(column) }];
  });
  if (wanted.length === 0) throw noColumns(file);
  const isUsed = (name: string, column: number) =>
    Object.values(table.index).includes(column) || keyParser(context)(name);
  context.describe(file, {
    unusedColumns: table.header.filter((name, column) => name && !isUsed(name, column)),
  });
  checkReadingCount(wanted.length * lineCount, file);
  const { lines, columns } = table.read({
    times: timeColumn(table, table.index.time, { dateOrder: source.dateOrder, orderCure: ORDER_CURE }),
    ids: numberColumn(table, table.index.location_id, { optional: Number.isNaN(place.id) }),
    values: together(wanted.map(({ column }) => numberColumn(table, column, { optional: true }))),
  });
  const rows = [...lines.keys()].filter((row) => Object.is(columns.ids[row], place.id));
  const { wallMs, offsetMs } = columns.times;
  const timesMs = Float64Array.from(rows, (row) => {
    checkTime(wallMs[row], file, lines[row]);
    return wallMs[row] - (Number.isNaN(offsetMs[row]) ? place.offsetMs : offsetMs[row]);
  });
  const own = wanted.map((key, i) => ({ ...key, values: pick(columns.values[i], rows) }));
  return toTracks(timesMs, own, source, context);
}

import { DAY_MS, HOUR_MS, InputError, MINUTE_MS, remember, type TimeZone } from '@lull/foundation';
import { wordsOfName } from './headings';
import { addClock, momentReader, type MomentSettings, type Written } from './moments';
import { zoneOfTimes, type ChosenZone, type ZoneSettings } from './stated-zone';
import { cellAt, quoted, type ColumnReader, type Table } from './table';
import type { WrittenTimes } from './time-column';
import { columnsOf, timeLayout, type TimeColumns, type TimeLayout } from './time-layout';
import { knownZone, offsetName, zonesInValue } from './zone-names';
import { zonesOfHeading } from './zone-statements';

/** What is known of a table's times besides the table. */
export interface TimeSettings extends MomentSettings {
  /** The user's name for the column, or for several joined by `+`; or the place of one that has no name. */
  column?: string | number;
  zone: ZoneSettings;
  /** A column of each row's zone, where no heading shows one. */
  zoneColumn?: number;
  /** Whether the file's format gives each period by its end. */
  areEnds?: boolean;
}

/** When each row of a table is. */
export interface RowTimes extends ChosenZone {
  wallMs: Float64Array;
  /** NaN where the row is in `zone`. */
  offsetMs: Float64Array;
  /** Where rows are periods with an end of their own: their lengths by the wall clock. */
  lengthsMs?: Float64Array;
  /** Where the table says when each row's forecast was made: that instant, or NaN. */
  issuedMs?: Float64Array;
  /** The zone in words. */
  zoneName: string;
  /** What was chosen, each a phrase. */
  notes: string[];
}

/** A reader of the time of each row, from however many columns hold it. */
export interface TimeAxis extends ColumnReader<() => RowTimes> {
  /** The headings of the time itself, joined by ` + `. */
  name: string;
  /** All that it reads. */
  columns: number[];
  issueName?: string;
}

/** Finds and reads a table's times. Its result is worked out on call, once the table has shown no bad cell. */
export function timeAxis(table: Table, settings: TimeSettings): TimeAxis {
  const layout = timeLayout(table, settings.column);
  layout.isEnd ||= settings.areEnds ?? false;
  layout.zone ??= settings.zoneColumn;
  const { main, end, issue, lead, zone } = layout;
  const readers = {
    main: momentReader(table, main, settings),
    end: end && momentReader(table, end, settings, true),
    issue: issue && issue !== main ? momentReader(table, issue, settings, true) : undefined,
    lead: lead === undefined ? undefined : cellsReader(lead),
    zone: zone === undefined ? undefined : cellsReader(zone),
  };
  const all = Object.values(readers).filter((it) => it !== undefined);
  const nameOf = (time: TimeColumns) =>
    columnsOf(time)
      .map((it) => table.header[it] || `column ${it + 1}`)
      .join(' + ');
  return {
    name: nameOf(main),
    issueName: issue && nameOf(issue),
    columns: [...[main, end, issue].flatMap(columnsOf), ...(zone === undefined ? [] : [zone])],
    push: all.length === 1 ? all[0].push : (cells, line) => all.forEach((reader) => reader.push(cells, line)),
    finish(lines) {
      const read = {
        main: readers.main.finish(lines),
        end: readers.end?.finish(lines),
        issue: readers.issue?.finish(lines),
        lead: readers.lead?.finish(lines),
        zone: readers.zone?.finish(lines),
      };
      return () => settle({ table, layout, read, lines, settings, notes: [] });
    },
  };
}

function cellsReader(column: number): ColumnReader<string[]> {
  const cells: string[] = [];
  return { push: (row) => void cells.push(cellAt(row, column)), finish: () => cells };
}

interface Read {
  main: Written;
  end?: Written;
  issue?: Written;
  lead?: string[];
  zone?: string[];
}

/** What the steps of `settle` share. */
interface Settling {
  table: Table;
  layout: TimeLayout;
  read: Read;
  lines: readonly number[];
  settings: TimeSettings;
  notes: string[];
}

function settle(state: Settling): RowTimes {
  const { table, layout, read, lines, settings, notes } = state;
  const { wallMs, offsetMs } = read.main.times;
  const zonesOfRows = noteZoneColumn(state);
  const chosen = zoneOfTimes(
    table,
    [layout.main, layout.end].flatMap(columnsOf),
    read.main.times,
    settings.zone,
  );
  const { isShifted, note, doubt } = addClock(table, layout.main, read.main, chosen.zone, layout.isEnd);
  if (note !== undefined) notes.push(note);
  if (doubt !== undefined) settings.zone.warn(doubt);
  const bad = wallMs.findIndex(Number.isNaN);
  if (bad >= 0) {
    const problem = `${read.main.numbers?.[bad]} is no hour or period of that day in ${chosen.zone.name}`;
    refuseCell(state, layout.main.clock, lines[bad], problem, `Check the row. ${settings.zone.cure}`);
  }
  if (layout.isEnd && !isShifted) {
    const stepMs = commonStepMs(wallMs);
    wallMs.forEach((ms, row) => (wallMs[row] = ms - stepMs));
    notes.push(`times are the ends of periods of ${stepMs / MINUTE_MS} minutes`);
  }
  if (zonesOfRows !== undefined) applyZones(state, zonesOfRows);
  const isOwn = !offsetMs.some(Number.isNaN);
  const zoneName = isOwn ? offsetsInWords(offsetMs) : chosen.zone.name;
  const lengthsMs = lengthsOf(state, chosen.zone);
  const issuedMs = issueTimes(state, chosen.zone);
  return {
    zone: chosen.zone,
    isAssumed: chosen.isAssumed && !isOwn,
    wallMs,
    offsetMs,
    lengthsMs,
    issuedMs,
    zoneName,
    notes,
  };
}

function refuseCell(
  { table }: Settling,
  column: number | undefined,
  line: number,
  problem: string,
  cure: string,
): never {
  const field = column === undefined ? undefined : table.header[column];
  throw new InputError({ reason: 'BAD_TIME', file: table.file, line, field, problem, cure });
}

function offsetsInWords(offsetsMs: Float64Array): string {
  const [firstMs = 0] = offsetsMs;
  if (offsetsMs.some((ms) => ms !== firstMs)) return 'as each row states';
  return firstMs === 0 ? 'UTC' : offsetName(firstMs / HOUR_MS);
}

/** A column of one zone says what a title would. One of several is given back, unless the time's heading has a zone. */
function noteZoneColumn({
  table,
  layout,
  read: { zone: cells },
  lines,
  settings,
}: Settling): string[] | undefined {
  if (cells === undefined || settings.zone.given !== undefined || !cells.some(Boolean)) return undefined;
  if (cells.every((cell) => cell === cells[0]) && !/^[+-]?\d{3,}$/.test(cells[0])) {
    table.addNote(`time zone: ${cells[0]}`, lines[0]);
    return undefined;
  }
  const isNamed = columnsOf(layout.main).some(
    (it) => zonesOfHeading(table.header[it], table.unit(it)).length > 0,
  );
  return isNamed ? undefined : cells;
}

function lengthsOf(
  { table, layout: { main, end }, read, notes }: Settling,
  zone: TimeZone,
): Float64Array | undefined {
  const { wallMs, lengthsMs } = read.main.times;
  if (lengthsMs ?? end) notes.push('each row is a period, and counts from its start');
  if (end === undefined || read.end === undefined) return lengthsMs;
  addClock(table, end, read.end, zone, false);
  const sharesDate = end.date[0] === main.date[0];
  return read.end.times.wallMs.map(
    (ms, row) => (sharesDate ? (ms - wallMs[row] + DAY_MS) % DAY_MS : ms - wallMs[row]) || 0,
  );
}

/** When each row's forecast was made. Where the rows' own times are those, it moves them on by their lead times. */
function issueTimes(state: Settling, zone: TimeZone): Float64Array | undefined {
  const { table, layout, read, lines, settings, notes } = state;
  if (layout.issue && read.issue) {
    const own = zoneOfTimes(table, columnsOf(layout.issue), read.issue.times, {
      ...settings.zone,
      fallback: zone,
    });
    addClock(table, layout.issue, read.issue, own.zone, false);
    return instantsIn(read.issue.times, own.zone);
  }
  if (layout.lead === undefined || read.lead === undefined) return undefined;
  const { wallMs, offsetMs } = read.main.times;
  const name = table.header[layout.lead];
  if (!startsRuns(layout, wallMs, read.lead)) {
    notes.push(`times are assumed to include ${name}`);
    return undefined;
  }
  const issuedMs = instantsIn(read.main.times, zone);
  const heading = wordsOfName(`${name} ${table.unit(layout.lead) ?? ''}`).join(' ');
  for (const [row, cell] of read.lead.entries()) {
    [wallMs[row], offsetMs[row]] = [issuedMs[row] + leadMs(cell, heading), 0];
    if (Number.isNaN(wallMs[row]))
      refuseCell(
        state,
        layout.lead,
        lines[row],
        `${quoted(cell)} is no lead time`,
        'Write it in hours, as 6.',
      );
  }
  notes.push(`each row is for its run's time plus ${name}`);
  return issuedMs;
}

/** The shortest step between rows, or an hour. */
function commonStepMs(wallMs: Float64Array): number {
  const stepMs = wallMs.reduce(
    (least, ms, row) => Math.min(least, Math.abs(ms - wallMs[row - 1]) || Infinity),
    Infinity,
  );
  return Number.isFinite(stepMs) ? stepMs : HOUR_MS;
}

/** Gives each row the offset of its own cell: `UTC`, `CEST`, `+02:00`, or a count of seconds. */
function applyZones(state: Settling, cells: string[]): void {
  const { table, layout, read, lines, settings } = state;
  const { wallMs, offsetMs } = read.main.times;
  const name = table.header[layout.zone ?? 0];
  const perHour = /sec/i.test(name) ? 3600 : /min/i.test(name) ? 60 : undefined;
  function zoneOf(cell: string): TimeZone | undefined {
    if (perHour !== undefined) return knownZone(offsetName(Number(cell || NaN) / perHour));
    const [first, ...others] = zonesInValue(cell);
    return others.length === 0 && first.meanings.length === 1 ? first.meanings[0].zone : undefined;
  }
  const zones = new Map<string, TimeZone | undefined>();
  for (const [row, cell] of cells.entries()) {
    if (!Number.isNaN(offsetMs[row])) continue;
    const instantsMs = remember(zones, cell, () => zoneOf(cell))?.instantsMs(wallMs[row]) ?? [];
    if (instantsMs.length !== 1)
      refuseCell(
        state,
        layout.zone,
        lines[row],
        `${quoted(cell)} is no zone that gives this time one meaning`,
        settings.zone.cure,
      );
    offsetMs[row] = wallMs[row] - instantsMs[0];
  }
}

const instantsIn = ({ wallMs, offsetMs }: WrittenTimes, zone: TimeZone): Float64Array =>
  wallMs.map((ms, row) =>
    Number.isNaN(offsetMs[row]) && !Number.isNaN(ms) ? zone.instantMs(ms) : ms - offsetMs[row],
  );

/** Whether the times beside a lead time are those of the runs: by their name, as ECMWF writes them, or being all one. */
const startsRuns = ({ main, issue }: TimeLayout, wallMs: Float64Array, leads: string[]): boolean =>
  issue === main ||
  /day/.test(leads[0] ?? '') ||
  (wallMs.length > 1 && wallMs.every((ms) => ms === wallMs[0]));

/** `6`, `+6h`, `PT6H`, `06:00` and `0 days 06:00:00`. A plain number is in hours, unless the heading has another unit. */
function leadMs(cell: string, heading: string): number {
  const clock = /^(?:(\d+) days?,? ?)?(?:(\d+):(\d\d)(?::00)?)?$/.exec(cell);
  if (clock && cell !== '')
    return (
      Number(clock[1] ?? 0) * DAY_MS + Number(clock[2] ?? 0) * HOUR_MS + Number(clock[3] ?? 0) * MINUTE_MS
    );
  const count = Number(/^(?:PT|T?\+)?(\d+(?:\.\d+)?) ?(?:h|hours?)?$/i.exec(cell)?.[1]);
  const unitMs = /\b(min|minutes)\b/i.test(heading)
    ? MINUTE_MS
    : /\b(s|seconds)\b/i.test(heading)
      ? 1000
      : /\b(d|days)\b/i.test(heading)
        ? DAY_MS
        : HOUR_MS;
  return count * unitMs;
}

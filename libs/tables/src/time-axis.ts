import { DAY_MS, HOUR_MS, InputError, MINUTE_MS, remember, type TimeZone } from '@lull/foundation';
import { clockMs, clockNumberColumn, dayLengthMs, numberingOf, startPeriods } from './clock-numbers';
import { zoneOfTimes, type ChosenZone, type ZoneSettings } from './stated-zone';
import { cellAt, quoted, type ColumnReader, type Table } from './table';
import { timeColumn, type WrittenTimes } from './time-column';
import { columnsOf, NUMBERED, timeLayout, type TimeColumns, type TimeLayout } from './time-headings';
import type { DateOrder } from './time-text';
import { knownZone, offsetName, zonesInValue } from './zone-names';

/** What is known of a table's times besides the table. */
export interface TimeSettings {
  /** The user's name for the column, or for several joined by `+`. */
  column?: string;
  dateOrder?: DateOrder;
  /** What to do where no date shows the order of day and month, as a sentence. */
  orderCure: string;
  zone: ZoneSettings;
  /** Whether rows are periods by nature, as prices are: then whole times from 01:00 to 24:00 are their ends. */
  arePeriods?: boolean;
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
      return () => settle(table, layout, read, lines, settings);
    },
  };
}

/** One time as written: a day or a whole time, and the numbers that go on from it. */
interface Written {
  times: WrittenTimes;
  numbers?: Float64Array;
  minutes?: Float64Array;
  /** Whether the hours run 01:00 to 24:00. */
  endsAt24: boolean;
}

function momentReader(
  table: Table,
  time: TimeColumns,
  settings: TimeSettings,
  optional = false,
): ColumnReader<Written> {
  const { date, clock, minute } = time;
  const sample = table.sample(clock);
  const isNumbered =
    clock !== undefined && 2 * sample.filter((cell) => NUMBERED.test(cell)).length > sample.length;
  const options = { ...settings, optional, dateOf: date.length > 1 ? dateOfParts(date) : undefined };
  const isText = clock !== undefined && !isNumbered;
  const times = isText
    ? timeColumn(table, clock, { ...options, dateColumn: date[0] })
    : timeColumn(table, date[0], { ...options, isDateOnly: options.dateOf !== undefined });
  const numbers = isNumbered ? clockNumberColumn(table, clock) : undefined;
  const minutes = minute === undefined ? undefined : clockNumberColumn(table, minute);
  const watched = isText ? clock : settings.arePeriods && !isNumbered ? date[0] : undefined;
  let count24 = 0;
  return {
    push(cells, line) {
      times.push(cells, line);
      numbers?.push(cells, line);
      minutes?.push(cells, line);
      if (watched !== undefined && AT_24.test(cellAt(cells, watched))) count24++;
    },
    finish(lines) {
      const read = times.finish(lines);
      const isHourly = () =>
        read.wallMs.every((ms) => ms % HOUR_MS === 0) &&
        read.wallMs.some((ms) => ms % DAY_MS === 23 * HOUR_MS || ms % DAY_MS === HOUR_MS);
      const endsAt24 =
        count24 > 0 &&
        !read.lengthsMs &&
        count24 === read.wallMs.filter((ms) => ms % DAY_MS === 0).length &&
        isHourly();
      return { times: read, numbers: numbers?.finish(lines), minutes: minutes?.finish(lines), endsAt24 };
    },
  };
}

const AT_24 = /(^|[T _]|-\d\d-|^\d{8})24([:.]00){0,2}(Z|[+-]\d\d:\d\d)?$/;

function dateOfParts([year, ...rest]: number[]): (cells: readonly string[]) => string {
  const part = (cells: readonly string[], column: number) => cellAt(cells, column).replace(/\.0+$/, '');
  if (rest.length === 2)
    return (cells) => {
      const month = part(cells, rest[0]);
      return [part(cells, rest[1]), month, part(cells, year)].join(/^\d/.test(month) ? '.' : ' ');
    };
  return (cells) => {
    const [fullYear, day] = [part(cells, year), part(cells, rest[0])];
    const date = new Date(Date.UTC(Number(fullYear), 0, Number(day)));
    return /^\d+$/.test(day) && date.getUTCFullYear() === Number(fullYear)
      ? date.toISOString().slice(0, 10)
      : `${fullYear} day ${day}`;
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

function settle(
  table: Table,
  layout: TimeLayout,
  read: Read,
  lines: readonly number[],
  settings: TimeSettings,
): RowTimes {
  const { wallMs, offsetMs } = read.main.times;
  const notes: string[] = [];
  const refuse = (
    column: number | undefined,
    row: number,
    problem: string,
    cure: string,
    reason = 'BAD_TIME',
  ): never => {
    const field = column === undefined ? undefined : table.header[column];
    throw new InputError({ reason, file: table.file, line: lines[row], field, problem, cure });
  };
  const ofRows = read.zone && settings.zone.given === undefined ? read.zone : undefined;
  // A column of one zone says what a title would, and is held against the other statements in the same way.
  const isOneZone = ofRows?.every((cell) => cell === ofRows[0]) && !/^[+-]?\d{3,}$/.test(ofRows[0] ?? '');
  if (ofRows?.[0] && isOneZone) table.addNote(`time zone: ${ofRows[0]}`, lines[0]);
  const zoneOf = (time: TimeColumns, times: WrittenTimes, fallback = settings.zone.fallback) =>
    zoneOfTimes(table, columnsOf(time), times, { ...settings.zone, fallback });
  const chosen = zoneOf(layout.main, read.main.times);
  const place = (
    time: TimeColumns,
    written: Written,
    zone: TimeZone,
    isEnd: boolean,
    said: string[],
  ): boolean => {
    const isShifted = addClock(table, time, written, zone, isEnd, said);
    const bad = written.numbers ? written.times.wallMs.findIndex(Number.isNaN) : -1;
    if (bad >= 0 && time === layout.main)
      refuse(
        time.clock,
        bad,
        `${written.numbers?.[bad]} is no hour or period of that day in ${zone.name}`,
        `Check the row. ${settings.zone.cure}`,
      );
    return isShifted;
  };
  const isShifted = place(layout.main, read.main, chosen.zone, layout.isEnd, notes);
  if (layout.isEnd && !isShifted) {
    const stepMs = commonStepMs(wallMs);
    wallMs.forEach((ms, row) => (wallMs[row] = ms - stepMs));
    notes.push(`times are the ends of periods of ${stepMs / MINUTE_MS} minutes`);
  }
  if (ofRows && !isOneZone)
    applyZones(ofRows, read.main.times, table.header[layout.zone ?? 0], (row) =>
      refuse(
        layout.zone,
        row,
        `the time zone ${quoted(ofRows[row])} is not understood`,
        settings.zone.cure,
        'UNKNOWN_TIME_ZONE',
      ),
    );
  let { lengthsMs } = read.main.times;
  if (layout.end && read.end) {
    place(layout.end, read.end, chosen.zone, false, []);
    const isClock = layout.end.date[0] === layout.main.date[0];
    lengthsMs = read.end.times.wallMs.map(
      (ms, row) => (isClock ? (ms - wallMs[row] + DAY_MS) % DAY_MS : ms - wallMs[row]) || 0,
    );
  }
  let issuedMs: Float64Array | undefined;
  if (layout.issue && read.issue) {
    const { zone } = zoneOf(layout.issue, read.issue.times, chosen.zone);
    place(layout.issue, read.issue, zone, false, []);
    issuedMs = instantsIn(read.issue.times, zone);
  } else if (read.lead && layout.lead !== undefined && startsRuns(layout, wallMs, read.lead)) {
    const unit = `${table.header[layout.lead]} ${table.unit(layout.lead) ?? ''}`;
    issuedMs = instantsIn(read.main.times, chosen.zone);
    for (const [row, cell] of read.lead.entries()) {
      [wallMs[row], offsetMs[row]] = [issuedMs[row] + leadMs(cell, unit), 0];
      if (Number.isNaN(wallMs[row]))
        refuse(layout.lead, row, `${quoted(cell)} is no lead time`, 'Write it in hours, as 6.');
    }
    notes.push(`each row is for its run's time plus ${table.header[layout.lead]}`);
  } else if (read.lead && layout.lead !== undefined && !layout.issue)
    notes.push(`times are taken to have ${table.header[layout.lead]} added already`);
  if (lengthsMs) notes.push('each row is a period, and counts from its start');
  const isOwn = !issuedMs || read.issue ? !offsetMs.some(Number.isNaN) : false;
  const zoneName = !isOwn
    ? chosen.zone.name
    : offsetMs.every((ms) => ms === 0)
      ? 'UTC'
      : offsetMs.every((ms) => ms === offsetMs[0])
        ? offsetName(offsetMs[0] / HOUR_MS)
        : 'as each row states';
  return {
    ...chosen,
    isAssumed: chosen.isAssumed && !isOwn,
    wallMs,
    offsetMs,
    lengthsMs,
    issuedMs,
    zoneName,
    notes,
  };
}

/** Adds the numbers of a time to its day. True if they counted periods from 1, and so named their ends. */
function addClock(
  table: Table,
  { clock }: TimeColumns,
  written: Written,
  zone: TimeZone,
  isEnd: boolean,
  notes: string[],
): boolean {
  const { times, numbers, minutes, endsAt24 } = written;
  const { wallMs } = times;
  const fromOne = 'hours are numbered 1 to 24, so hour 1 starts at midnight';
  let isShifted = endsAt24;
  if (endsAt24) {
    wallMs.forEach((ms, row) => (wallMs[row] = ms - HOUR_MS));
    notes.push(fromOne);
  } else if (numbers?.length && clock !== undefined) {
    const numbering = numberingOf(
      table,
      clock,
      numbers,
      isEnd,
      (row) => dayLengthMs(zone, wallMs[row]) < DAY_MS,
    );
    // With minutes beside them, 23:50 and 24:00 are what a clock shows.
    const hasMinutes =
      numbering.kind === 'periods' &&
      minutes?.some((it) => it > 0 && it < 60) &&
      !numbers.some((it, row) => it === 24 && minutes[row] > 0);
    if (numbering.kind === 'periods' && !hasMinutes) {
      startPeriods(times, numbers, numbering.stepMs, zone);
      notes.push(
        numbering.stepMs === HOUR_MS
          ? fromOne
          : `periods of ${numbering.stepMs / MINUTE_MS} minutes are numbered from 1 at midnight`,
      );
      isShifted = true;
    } else {
      const digits = numbering.kind === 'clock' ? numbering.digits : 2;
      wallMs.forEach(
        (ms, row) => (wallMs[row] = ms % DAY_MS === 0 ? ms + clockMs(numbers[row], digits) : ms),
      );
      if (numbering.kind === 'clock' && numbering.isAssumed)
        notes.push('with neither 0 nor 24 among the hours, hour 1 is assumed to start at 01:00');
    }
  }
  minutes?.forEach((minute, row) => {
    // Weather files for buildings give each hour the minute 60.
    if (wallMs[row] % HOUR_MS === 0 && !(isShifted && minute === 60)) wallMs[row] += minute * MINUTE_MS;
  });
  return isShifted;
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
function applyZones(
  cells: string[],
  { wallMs, offsetMs }: WrittenTimes,
  name: string,
  refuse: (row: number) => never,
): void {
  const zones = new Map<string, TimeZone | undefined>();
  cells.forEach((cell, row) => {
    if (!Number.isNaN(offsetMs[row])) return;
    const zone = remember(zones, cell, () => {
      const perHour = /sec/i.test(name) ? 3600 : /min/i.test(name) ? 60 : undefined;
      if (perHour !== undefined) return knownZone(offsetName(Number(cell) / perHour));
      const [first, ...others] = zonesInValue(cell);
      return others.length === 0 && first.meanings.length === 1 ? first.meanings[0].zone : undefined;
    });
    const instantsMs = zone?.instantsMs(wallMs[row]) ?? [];
    offsetMs[row] = instantsMs.length === 1 ? wallMs[row] - instantsMs[0] : refuse(row);
  });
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

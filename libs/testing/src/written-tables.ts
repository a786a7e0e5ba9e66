import fc from 'fast-check';
import { workbook } from './workbooks';

/** Writes one series of hours as people and programs do. Nothing here is shared with the readers that it tests. */

const HOUR_MS = 3_600_000;

/** Each zone's names, and its offset in hours. The summer of 2026 lasts from 29 March to 25 October, 01:00 UTC. */
const isSummer = (ms: number) => ms >= Date.UTC(2026, 2, 29, 1) && ms < Date.UTC(2026, 9, 25, 1);
const ZONES = [
  { names: ['UTC', 'GMT', 'Zulu', 'UTC+0', 'Etc/UTC'], hours: () => 0 },
  {
    names: ['UTC+2', 'UTC + 2', 'GMT+02:00', '+02:00', 'UTC+0200', 'Etc/GMT-2', 'ship time'],
    hours: () => 2,
  },
  { names: ['UTC-5', 'UTC−05:00', 'GMT -5', '-05:00', 'Lima'], hours: () => -5 },
  {
    names: ['Europe/Berlin', 'CET/CEST', 'Copenhagen', 'MEZ/MESZ'],
    hours: (ms: number) => (isSummer(ms) ? 2 : 1),
  },
  { names: ['Europe/London', 'GMT/BST', 'UK time'], hours: (ms: number) => (isSummer(ms) ? 1 : 0) },
];

const two = (value: number) => String(value).padStart(2, '0');

/** An hour by a zone's clocks. `number` counts it from 1 at midnight. */
interface Clock {
  y: number;
  m: string;
  d: string;
  h: number;
  number: number;
  offset: string;
  ms: number;
  wallMs: number;
}
const iso = ({ y, m, d }: Clock) => `${y}-${m}-${d}`;
const dotted = ({ y, m, d }: Clock) => `${d}.${m}.${y}`;
const span = ({ h }: Clock, dash: string) => `${two(h)}:00${dash}${two((h + 1) % 24)}:00`;

const TIMES: [names: string[], cells: (clock: Clock) => (string | number)[]][] = [
  [['time'], (c) => [`${iso(c)}T${two(c.h)}:00`]],
  [['time'], (c) => [`${iso(c)}T${two(c.h)}:00${c.offset}`]],
  [['Timestamp'], (c) => [`${iso(c)} ${two(c.h)}:00:00${c.offset}`]],
  [['Date/Time'], (c) => [`${c.m}/${c.d}/${c.y} ${c.h % 12 || 12}:00 ${c.h < 12 ? 'AM' : 'PM'}`]],
  [['datetime'], (c) => [`${c.d}/${c.m}/${c.y} ${c.h}:00`]],
  [['time'], (c) => [`${iso(c)}-${two(c.h)}`]],
  [['time'], (c) => [`${c.y}${c.m}${c.d}${two(c.h)}`]],
  [['time'], (c) => [c.ms / 1000]],
  [['time'], (c) => [(c.wallMs / 86_400_000 + 25_569).toFixed(6)]],
  [['time'], (c) => [`${iso(c)} ${span(c, '-')}`]],
  [['date', 'time'], (c) => [iso(c), span(c, '-')]],
  [['Datum', 'Uhrzeit'], (c) => [dotted(c), span(c, ' - ')]],
  [['date', 'hour'], (c) => [iso(c), c.h]],
  [['date', 'hour'], (c) => [dotted(c), c.number]],
  [['Date', 'HHMM'], (c) => [`${c.y}${c.m}${c.d}`, c.h * 100]],
  [['Year', 'Month', 'Day', 'Hour'], (c) => [c.y, Number(c.m), Number(c.d), c.h]],
  [['run', 'valid_time'], (c) => ['2026-01-01T00:00Z', `${iso(c)}T${two(c.h)}:00`]],
];

/** How a table is laid out, whatever it holds. */
export const tableLayout = fc.record({
  day: fc.constantFrom([0, 12], [2, 28], [4, 1], [6, 30], [9, 24], [11, 30]),
  zone: fc.constantFrom(...ZONES.keys()),
  zoneName: fc.nat(20),
  zonePlace: fc.constantFrom('heading', 'title', 'footer', 'column'),
  time: fc.constantFrom(...TIMES.keys()),
  separator: fc.constantFrom(',', ';', '\t', '|', 'left', 'right', 'blank', 'workbook'),
  hasDecimalCommas: fc.boolean(),
  columnOrder: fc.array(fc.nat(99), { minLength: 16, maxLength: 16 }),
  rowOrder: fc.constantFrom('rising', 'rising', 'falling', 'shuffled'),
});
export type TableLayout = typeof tableLayout extends fc.Arbitrary<infer Layout> ? Layout : never;

/** The instants of three whole days by the layout's clocks. */
export function hoursOfLayout({ day: [month, date], zone }: TableLayout): number[] {
  const midnightMs = (day: number) =>
    Date.UTC(2026, month, day) - ZONES[zone].hours(Date.UTC(2026, month, day) - 3 * HOUR_MS) * HOUR_MS;
  const [startMs, endMs] = [midnightMs(date), midnightMs(date + 3)];
  return Array.from({ length: (endMs - startMs) / HOUR_MS }, (_, hour) => startMs + hour * HOUR_MS);
}

interface Content {
  titles: string[];
  names: string[];
  /** A row of units, if there is to be one. */
  units?: string[];
  /** The rows of an hour, by its place among `hoursOfLayout`. */
  rowsOf(hour: number): (string | number)[][];
}

/** A table with its times, in a layout. */
export function writeTable(
  layout: TableLayout,
  { titles, names, units, rowsOf }: Content,
): string | Uint8Array {
  const { separator, zonePlace, rowOrder, columnOrder } = layout;
  const zone = ZONES[layout.zone];
  const zoneName = zone.names[layout.zoneName % zone.names.length];
  const [timeNames, timeCells] = TIMES[layout.time];
  const all = hoursOfLayout(layout);
  const clockOf = (ms: number, hour: number): Clock => {
    const hours = zone.hours(ms);
    const wallMs = ms + hours * HOUR_MS;
    const [y, m, d] = new Date(wallMs).toISOString().slice(0, 10).split('-');
    const dayOf = (it: number) => Math.floor((it / HOUR_MS + zone.hours(it)) / 24);
    const number = all.slice(0, hour + 1).filter((it) => dayOf(it) === dayOf(ms)).length;
    return {
      y: Number(y),
      m,
      d,
      h: new Date(wallMs).getUTCHours(),
      number,
      offset: `${hours < 0 ? '-' : '+'}${two(Math.abs(hours))}:00`,
      ms,
      wallMs,
    };
  };
  const ofZone = (text: string) => (zonePlace === 'column' ? [text] : []);
  const hours = all.map((ms, hour) =>
    rowsOf(hour).map((row) => [...timeCells(clockOf(ms, hour)), ...ofZone(zoneName), ...row]),
  );
  if (rowOrder === 'falling') hours.reverse();
  const shuffled =
    rowOrder === 'shuffled'
      ? hours
          .map((rows, i) => ({ rows, key: (i * 37 + columnOrder[0]) % 101 }))
          .sort((a, b) => a.key - b.key)
          .map(({ rows }) => rows)
      : hours;
  const heading = (name: string, i: number) =>
    zonePlace === 'heading' && i === timeNames.length - 1 ? `${name} (${zoneName})` : name;
  const header = [...timeNames.map(heading), ...ofZone('timezone'), ...names];
  const rows = [
    header,
    ...(units ? [[...header.slice(names.length).map(() => ''), ...units]] : []),
    ...shuffled.flat(),
  ];
  const order = [...header.keys()].sort((a, b) => columnOrder[a] - columnOrder[b]);
  const grid = rows.map((row) => order.map((column) => row[column]));
  const above = [...titles, ...(zonePlace === 'title' ? [`# Time zone: ${zoneName}`] : [])];
  const below = zonePlace === 'footer' ? [`# Time zone: ${zoneName}`] : [];
  if (separator === 'workbook')
    return workbook([
      ...above.map((it) => [it]),
      ...grid.map((row) => row.map((cell) => (cell === '' ? null : cell))),
      ...below.map((it) => [it]),
    ]);
  const spell = (cell: string | number) =>
    typeof cell === 'number' && layout.hasDecimalCommas ? String(cell).replace('.', ',') : String(cell);
  const widths = order.map((_, column) => Math.max(...grid.map((row) => spell(row[column]).length)));
  const line = (row: (string | number)[]): string => {
    const cells = row.map(spell);
    if (separator === 'blank') return cells.join(' ');
    if (separator === 'left' || separator === 'right')
      return cells
        .map((cell, i) => (separator === 'left' ? cell.padEnd(widths[i]) : cell.padStart(widths[i])))
        .join('  ');
    return cells.map((cell) => (cell.includes(separator) ? `"${cell}"` : cell)).join(separator);
  };
  return `${[...above, ...grid.map(line), ...below].join('\n')}\n`;
}

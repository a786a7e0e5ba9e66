import { DAY_MS, HOUR_MS, range, TimeZone, type Random } from '@lull/foundation';
import { workbook } from '@lull/testing';

// Known orders, closures, limits and prices, written as a stranger might: under made-up headings, split over columns,
// and in other zones and units.

/** `{ wallMs }` is a date or a time, and `{ clockMs }` a time of day. */
type Cell = string | number | { wallMs: number; hasClock: boolean } | { clockMs: number };

export interface Column {
  heading: string;
  cells: Cell[];
  /** Whether Lull has never seen the heading, and the list means something else without the column. */
  isStrange?: boolean;
}

/** A list, and what it means: a line for each entry, with times in UTC. */
export interface StrangeList {
  columns: Column[];
  truth: string[];
  /** What the plan could say under `columns` to have it read. */
  mapping: Record<string, string>;
}

export const PLAN_ZONE = 'Europe/Berlin';
export const TURBINES = ['T01', 'T02', 'T03', 'T04'];
/** After the 12th, so that the dates show whether the day is first. */
const FIRST_MS = Date.UTC(2027, 4, 14);

const oneOf = <T>(random: Random, items: readonly T[]): T => items[random.below(items.length)];
const chance = (random: Random, inSo = 2): boolean => random.below(inSo) === 0;
export const utc = (ms: number): string => new Date(ms).toISOString().slice(0, 16);

function madeUpWord(random: Random): string {
  const letters = range(0, 4).flatMap(() => [oneOf(random, [...'bgjqvxz']), oneOf(random, [...'aiouy'])]);
  return letters[0].toUpperCase() + letters.slice(1).join('');
}

/** Gathers the columns of one list. */
class Writer {
  readonly columns: Column[] = [];
  readonly mapping: Record<string, string> = {};
  private readonly zoneName: string;
  private readonly zonePlace: 'nowhere' | 'heading' | 'column';

  constructor(private readonly random: Random) {
    this.zonePlace = oneOf(random, ['nowhere', 'heading', 'column']);
    this.zoneName =
      this.zonePlace === 'nowhere'
        ? PLAN_ZONE
        : oneOf(random, ['UTC', 'Europe/London', '+05:00', 'America/New_York']);
  }

  /** Adds a column under a usual heading, or one time in `inSo` under a made-up one. Gives the heading. */
  add(key: string | undefined, usual: readonly string[], cells: Cell[], inSo = 2, ending = ''): string {
    const isStrange = chance(this.random, inSo);
    const heading = (isStrange ? madeUpWord(this.random) : oneOf(this.random, usual)) + ending;
    this.columns.push({ heading, cells, isStrange });
    if (key !== undefined) this.mapping[key] = heading;
    return heading;
  }

  addTimes(key: string, usual: string, instantsMs: number[], isSplit: boolean, inSo = 2): void {
    const zone = TimeZone.named(this.zoneName);
    const wallsMs = instantsMs.map((ms) => zone.wallMs(ms));
    const ending = this.zonePlace === 'heading' ? ` (${this.zoneName})` : '';
    const dates = wallsMs.map((ms) => ({ wallMs: isSplit ? ms - (ms % DAY_MS) : ms, hasClock: !isSplit }));
    const date = this.add(key, [isSplit ? `${usual} date`.trim() : usual || 'time'], dates, inSo, ending);
    if (!isSplit) return;
    const clocks = wallsMs.map((ms) => ({ clockMs: ms % DAY_MS }));
    this.mapping[key] = `${date} + ${this.add(undefined, [`${usual} time`.trim()], clocks)}`;
  }

  /** Adds the column of zones, and some that mean nothing. */
  finish(truth: string[], rowCount: number): StrangeList {
    const each = (cell: (row: number) => Cell) => range(0, rowCount).map(cell);
    if (this.zonePlace === 'column')
      this.add(
        undefined,
        ['Time zone'],
        each(() => this.zoneName),
      );
    for (const cells of [each((row) => `note ${row}`), each(() => 'Kim')])
      this.columns.splice(oneOf(this.random, [0, this.columns.length]), 0, {
        heading: madeUpWord(this.random),
        cells,
      });
    return { columns: this.columns, truth, mapping: this.mapping };
  }
}

/** Periods that start by day in every zone that is used, and end on a later day. */
function periods(random: Random) {
  return range(0, 2 + random.below(3)).map((row) => {
    const fromMs = FIRST_MS + row * 3 * DAY_MS + (6 + random.below(8)) * HOUR_MS;
    return { fromMs, untilMs: fromMs + DAY_MS + random.below(4) * HOUR_MS };
  });
}

function addPeriods(writer: Writer, random: Random, rows: ReturnType<typeof periods>): void {
  const isSplit = chance(random);
  writer.addTimes(
    'from',
    'Start',
    rows.map(({ fromMs }) => fromMs),
    isSplit,
    6,
  );
  writer.addTimes(
    'until',
    'End',
    rows.map(({ untilMs }) => untilMs),
    isSplit,
    6,
  );
}

function closures(random: Random): StrangeList {
  const [writer, rows] = [new Writer(random), periods(random)];
  addPeriods(writer, random, rows);
  const turbines = chance(random) ? rows.map(() => oneOf(random, TURBINES)) : undefined;
  const prefix = oneOf(random, ['', 'NB-']);
  if (turbines)
    writer.add(
      'turbines',
      ['WTG', 'Location'],
      turbines.map((id) => prefix + id),
    );
  const off = chance(random) ? random.below(rows.length) : undefined;
  const word = oneOf(random, ['Cancelled', 'withdrawn', 'storniert']);
  if (off !== undefined)
    writer.add(
      'status',
      ['Status'],
      rows.map((_, row) => (row === off ? word : 'Confirmed')),
    );
  const truth = rows.map(
    ({ fromMs, untilMs }, row) => `${utc(fromMs)} ${utc(untilMs)} ${turbines?.[row] ?? ''}`,
  );
  return writer.finish(
    truth.filter((_, row) => row !== off),
    rows.length,
  );
}

/** Adds numbers in one of some units, which stands in their heading, in a column of its own, or in each cell. */
function addAmounts(
  writer: Writer,
  random: Random,
  keys: [string, string?],
  usual: string,
  values: number[],
  units: Record<string, number>,
  takesCells = true,
): void {
  const [unit, factor] = oneOf(random, Object.entries(units));
  const place = oneOf(random, takesCells ? ['heading', 'column', 'cell'] : ['heading', 'column']);
  const numbers = values.map((value) => Number((value * factor).toFixed(6)));
  const cells = place === 'cell' ? numbers.map((value) => `${value} ${unit}`) : numbers;
  writer.add(keys[0], [usual], cells, 4, place === 'heading' ? ` (${unit})` : '');
  if (place === 'column')
    writer.add(
      keys[1],
      ['Unit'],
      values.map(() => unit),
    );
}

function limits(random: Random): StrangeList {
  const [writer, rows] = [new Writer(random), periods(random)];
  addPeriods(writer, random, rows);
  const megawatts = rows.map(() => (1 + random.below(9)) / 2);
  addAmounts(writer, random, ['maxMw', 'unit'], 'Limit', megawatts, { MW: 1, kW: 1e3, W: 1e6 });
  return writer.finish(
    rows.map(({ fromMs, untilMs }, row) => `${utc(fromMs)} ${utc(untilMs)} ${megawatts[row]}`),
    rows.length,
  );
}

function orders(random: Random): StrangeList {
  const [writer, rows] = [new Writer(random), periods(random)];
  const turbines = rows.map(() => oneOf(random, TURBINES));
  writer.add(
    'id',
    ['WONUM', 'Order'],
    rows.map((_, row) => 4100 + row),
    8,
  );
  writer.add(
    'turbine',
    ['Location', 'WTG'],
    turbines.map((id) => `NB-${id}-NAC`),
    8,
  );
  const [closed, open] = oneOf(random, [
    ['COMP', 'APPR'],
    ['TECO CNF', 'REL'],
    ['Work complete', 'Planned'],
    ['erledigt', 'offen'],
  ]);
  const over = random.below(rows.length);
  writer.add(
    'status',
    ['Status', 'User status'],
    rows.map((_, row) => (row === over ? closed : open)),
  );
  const hours = rows.map(() => 2 * (2 + random.below(6)));
  addAmounts(writer, random, ['workHours', 'durationUnit'], 'Duration', hours, {
    h: 1,
    min: 60,
    days: 1 / 8,
  });
  const isSplit = chance(random);
  writer.addTimes(
    'earliestStart',
    'Basic start',
    rows.map(({ fromMs }) => fromMs),
    isSplit,
    3,
  );
  writer.addTimes(
    'latestFinish',
    'Basic finish',
    rows.map(({ untilMs }) => untilMs),
    isSplit,
    3,
  );
  const truth = rows.map(
    ({ fromMs, untilMs }, row) =>
      `${utc(fromMs)} ${utc(untilMs)} ${4100 + row} ${turbines[row]} ${hours[row]}`,
  );
  return writer.finish(
    truth.filter((_, row) => row !== over),
    rows.length,
  );
}

function prices(random: Random): StrangeList {
  const writer = new Writer(random);
  const instantsMs = range(0, 30).map((hour) => FIRST_MS + hour * HOUR_MS);
  writer.addTimes('time', '', instantsMs, chance(random), 4);
  const euros = instantsMs.map(() => random.below(400) / 2 - 20);
  addAmounts(
    writer,
    random,
    ['pricePerMwh'],
    'Price',
    euros,
    { 'EUR/MWh': 1, 'EUR/kWh': 1e-3, 'ct/kWh': 0.1 },
    false,
  );
  if (chance(random)) writer.columns.push({ heading: 'Price version', cells: instantsMs.map(() => 1) });
  return writer.finish(
    instantsMs.map((ms, row) => `${utc(ms)} ${euros[row]}`),
    instantsMs.length,
  );
}

export const STRANGE_LISTS = { orders, closures, limits, prices };

/** The list as CSV in one of some countries' spellings, or as a workbook with real dates and numbers. */
export function fileOf(
  { columns }: StrangeList,
  format: 'csv' | 'xlsx',
  random: Random,
): string | Uint8Array {
  const rows = [
    columns.map(({ heading }) => heading),
    ...columns[0].cells.map((_, row) => columns.map(({ cells }) => cells[row])),
  ];
  if (format === 'xlsx') {
    const daysOf = (cell: Exclude<Cell, string | number>) =>
      'clockMs' in cell ? cell.clockMs / DAY_MS : cell.wallMs / DAY_MS + 25_569;
    return workbook(
      rows.map((cells) => cells.map((cell) => (typeof cell === 'object' ? { days: daysOf(cell) } : cell))),
    );
  }
  const [separator, decimal, date] = oneOf(random, [
    [',', '.', '$1-$2-$3'],
    [';', ',', '$3.$2.$1'],
    ['\t', '.', '$2/$3/$1'],
  ]);
  function textOf(cell: Cell): string {
    if (typeof cell !== 'object') return typeof cell === 'number' ? String(cell).replace('.', decimal) : cell;
    if ('clockMs' in cell) return utc(cell.clockMs).slice(11);
    return utc(cell.wallMs).replace(/^(\d+)-(\d+)-(\d+)T(.*)/, cell.hasClock ? `${date} $4` : date);
  }
  return rows.map((cells) => cells.map(textOf).join(separator)).join('\n');
}

import { bareKey, type Table } from '@lull/tables';
import { FACTS, QUANTITIES, type Quantity } from '../quantities';

/** What a format says of a column that the file itself does not. */
export interface KnownColumn {
  quantity: Quantity;
  unit?: string;
  heightM?: number;
  isStampedLate?: boolean;
  /** The value that stands for "unknown". */
  missing?: number;
}

/** A kind of table whose makers fix its names, units or zone. */
export interface Dialect {
  format: string;
  /** Goes by the keys of the headings, without their brackets. */
  has(keys: readonly string[]): boolean;
  columns: Record<string, KnownColumn>;
  zone?: string;
  /** Whether it gives each hour by its end. */
  areEnds?: boolean;
  /** Names that mean something else here than in other tables. */
  others?: string[];
}

const ERA5_COLUMNS: Record<string, KnownColumn> = Object.fromEntries(
  QUANTITIES.flatMap((quantity) =>
    (FACTS[quantity].names.era5 ?? []).map(({ name, ...facts }) => [name, { quantity, ...facts }]),
  ),
);

const DIALECTS: Dialect[] = [
  {
    format: 'Vortex series',
    has: (keys) => ['yyyymmdd', 'hhmm', 'm'].every((key) => keys.includes(key)),
    columns: {
      m: { quantity: 'windSpeedMps' },
      d: { quantity: 'windDirectionDeg' },
      t: { quantity: 'airTemperatureC' },
    },
  },
  {
    format: 'KNMI hourly data',
    has: (keys) => keys[0] === 'stn' && keys[1] === 'yyyymmdd' && /^hh?$/.test(keys[2]),
    zone: 'UTC',
    areEnds: true,
    columns: {
      fh: { quantity: 'windSpeedMps', unit: '0.1 m/s' },
      dd: { quantity: 'windDirectionDeg', unit: 'deg', missing: 990 },
      fx: { quantity: 'gustMps', unit: '0.1 m/s' },
      t: { quantity: 'airTemperatureC', unit: '0.1 °C' },
    },
  },
  {
    format: 'ERA5 table',
    has(keys) {
      const count = keys.filter(
        (key) => key !== 'vis' && (Object.hasOwn(ERA5_COLUMNS, key) || /^u100?$/.test(key)),
      ).length;
      return count + Number(['validtime', 'expver', 'latitude'].some((key) => keys.includes(key))) > 1;
    },
    zone: 'UTC',
    columns: ERA5_COLUMNS,
    // Total precipitation.
    others: ['tp'],
  },
  {
    format: 'WOMBAT or ORBIT weather',
    has: (keys) => keys[0] === 'datetime' && keys.includes('windspeed') && keys.includes('waveheight'),
    columns: {
      windspeed: { quantity: 'windSpeedMps', unit: 'm/s' },
      waveheight: { quantity: 'waveHeightM', unit: 'm' },
    },
  },
];

export function dialectOf(header: readonly string[]): Dialect | undefined {
  const keys = header.map(bareKey);
  const found = DIALECTS.find((dialect) => dialect.has(keys));
  // Those names are anyone's, so only their very spelling marks the format.
  return found?.columns.windspeed && !['windspeed', 'waveheight'].every((it) => header.includes(it))
    ? undefined
    : found;
}

/** The format in words. */
export function formatOf(table: Table, dialect: Dialect | undefined): string {
  if (/^"?TOA5\b/.test(table.notes[0]?.text ?? '')) return 'Campbell TOA5';
  const isErddap = table.header.some((name, column) => name === 'time' && table.unit(column) === 'UTC');
  return dialect?.format ?? (isErddap ? 'ERDDAP table' : 'table');
}

/** The number after a key in the titles, as in `Hub-Height=100`. */
export function numberInNotes(table: Table, key: string): number | undefined {
  const pattern = new RegExp(
    `\\b(?:${key})(?: ?[([]m[)\\]])?["\\s]*[:=,;]["\\s]*(-?\\d+(?:\\.\\d+)?)(?![\\d.]| ?(?:ft|feet|[°NSEW]))`,
    'i',
  );
  const found = table.notes.map(({ text }) => pattern.exec(text)?.[1]).find((it) => it !== undefined);
  return found === undefined ? undefined : Number(found);
}

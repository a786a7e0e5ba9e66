import type { HourlyPrice, Price } from '@lull/contracts';
import { checkLimit, LIMITS, listSome, plural, type Findings, type TimeZone } from '@lull/foundation';
import {
  clashingRows,
  instantsOfRows,
  numberColumn,
  severalSeries,
  tellingColumn,
  tidy,
  timeAxis,
  zoneInHeading,
  type RowTimes,
  type Table,
} from '@lull/tables';
import { pathFrom, readBytes } from '../input/files';
import { refuse } from '../input/refuse';
import type { PlanFile } from '../input/validate';
import { sheetNotes } from '../lists/open-list';
import { holdsZones } from '../lists/time-columns';
import type { PriceKeys } from '../schema/price';
import { marketOf } from './markets';
import { openPrices, type PriceTable } from './open-prices';
import { priceColumn, priceScale } from './price-column';
import { warnOfUnread } from './price-doubts';
import { impliedLengthsMs, overHours } from './price-periods';
import { priceRows, whereCure } from './price-rows';

const ZONE_CURE = "Give the file's zone as price.timeZone.";

/** The plan's `price`, with its file read in. `zone` is `price.timeZone`, or else the plan's. */
export async function readPrice(
  keys: PriceKeys,
  zone: TimeZone,
  plan: PlanFile,
  findings: Findings,
): Promise<Price> {
  const { perMwh, file, currency = '' } = keys;
  const [at, cure] = [plan.at(['price']), 'Give one of perMwh and file.'];
  if ((perMwh ?? file) === undefined) refuse(at, 'MISSING_KEY', 'no price is given', cure);
  if (perMwh !== undefined && file !== undefined)
    refuse(at, 'CONFLICTING_KEYS', 'both perMwh and file are given', cure);
  if (file === undefined) return { perMwh, currency, hours: [] };
  const path = pathFrom(plan.file, file);
  const bytes = await readBytes(path, LIMITS.tableBytes);
  return readTableOfPrices(await openPrices(bytes, path, keys, findings), keys, zone, findings);
}

function readTableOfPrices(
  { table, timeColumn }: PriceTable,
  keys: PriceKeys,
  zone: TimeZone,
  findings: Findings,
): Price {
  const { file, header } = table;
  const market = marketOf(header);
  const axis = timeAxis(table, {
    column: keys.columns?.time ?? timeColumn,
    dateOrder: keys.dateOrder ?? market?.dateOrder,
    orderCure: 'Set price.dateOrder to day-first or month-first.',
    arePeriods: true,
    zoneColumn: market ? undefined : zoneColumnOf(table),
    zone: {
      given: keys.timeZone === undefined ? undefined : zone,
      ofFormat: market?.zone,
      fallback: zone,
      cure: ZONE_CURE,
      warn: (text) => findings.warn({ file }, `${text}.`),
    },
  });
  const column = priceColumn(table, keys, market, axis.columns, findings);
  const { lines, columns } = table.read(
    { times: axis, prices: numberColumn(table, column, { optional: true }) },
    LIMITS.weatherHours,
  );
  const times = columns.times();
  const lengthsMs = times.lengthsMs ? undefined : impliedLengthsMs(times);
  if (lengthsMs) times.notes.push('each price holds until the next');
  const chosen = priceRows(
    table,
    [...lines.keys()].filter((row) => !Number.isNaN(columns.prices[row])),
    column,
    keys,
  );
  const { factor, currency, unit, isAssumed } = priceScale(table, column, chosen.units, keys, market);
  const read = [column, ...axis.columns, ...chosen.columns];
  const unread = [...header.keys()].filter((it) => !read.includes(it));
  const prices = factor === 1 ? columns.prices : columns.prices.map((price) => tidy(price * factor));
  const hours = hoursOf(
    { table, times: lengthsMs ? { ...times, lengthsMs } : times, lines, prices, unread },
    chosen.rows,
    findings,
  );
  chosen.warnings.forEach((text) => findings.warn({ file }, text));
  warnOfUnread({ table, keys, times, columns: read, rows: chosen.rows }, findings);
  const unused = unread.map((it) => header[it].slice(0, 60)).filter(Boolean);
  const blankCount = columns.prices.filter(Number.isNaN).length;
  findings.files.push({
    file,
    role: 'prices',
    format: market?.format ?? (table.sheet ? 'workbook' : 'table'),
    columns: [
      {
        key: 'time',
        column: axis.name,
        timeZone: times.zoneName,
        assumed: times.isAssumed ? ['timeZone'] : [],
      },
      { key: 'pricePerMwh', column: header[column], unit, assumed: isAssumed ? ['unit'] : [] },
    ],
    leftOut: [
      ...(unused.length > 0 ? [`not used: ${listSome(unused, 12)}`] : []),
      ...chosen.leftOut,
      ...(blankCount > 0 ? [`${plural(blankCount, 'row')} with no price`] : []),
    ],
    notes: [...sheetNotes(table), ...chosen.notes, ...times.notes],
  });
  return { currency, hours };
}

/** The one column whose cells are time zones, if nothing else in the file speaks of one. */
function zoneColumnOf(table: Table): number | undefined {
  const columns = [...table.header.keys()];
  if (table.notes.length > 0 || columns.some((column) => zoneInHeading(table, column))) return undefined;
  const [column, other] = columns.filter((it) => holdsZones('', table.sample(it)));
  return other === undefined ? column : undefined;
}

interface Read {
  table: Table;
  times: RowTimes;
  lines: number[];
  prices: Float64Array;
  unread: number[];
}

/** One price for each instant, in order. A row whose time the clocks skip is left out. */
function hoursOf(
  { table, times, lines, prices, unread }: Read,
  all: number[],
  findings: Findings,
): HourlyPrice[] {
  const { file } = table;
  const { zone, wallMs, offsetMs } = times;
  const isReal = (row: number) => !Number.isNaN(offsetMs[row]) || zone.instantsMs(wallMs[row]).length > 0;
  const skipped = all.find((row) => !isReal(row));
  if (skipped !== undefined) {
    const text = `clocks in ${zone.name} skip this time, so its price is left out. If the file keeps another zone, set price.timeZone.`;
    findings.warn({ file, line: lines[skipped] }, text);
  }
  const real = all.filter(isReal);
  if (real.length === 0)
    refuse({ file }, 'NO_PRICES', 'the file holds no prices', 'Give a row for each hour.');
  const checkCount = (count: number) =>
    checkLimit(count, LIMITS.weatherHours, 'hours', { file, cure: 'Give fewer years.' });
  const starts = { rows: real, instantsMs: instantsOfRows(table, times, real, lines, ZONE_CURE).instantsMs };
  const { rows, instantsMs } = overHours(times, starts, checkCount);
  const clashes = clashingRows(instantsMs, rows, [prices]);
  const telling = tellingColumn(table, unread, clashes, rows.length);
  if (telling !== undefined) throw severalSeries(table, telling.column, telling.cells, whereCure);
  if (clashes.length > 0) {
    const first = clashes[0][0];
    const second = clashes[0].find((row) => prices[row] !== prices[first]) as number;
    const problem = `line ${lines[first]} gives another price for ${zone.formatIso(instantsMs[rows.indexOf(second)])}`;
    refuse(
      { file, line: lines[second] },
      'DUPLICATE_TIME',
      problem,
      'Keep one price area, with one row for each time.',
    );
  }
  const byInstant = new Map(rows.map((row, i) => [instantsMs[i], prices[row]]));
  return [...byInstant]
    .sort(([a], [b]) => a - b)
    .map(([ms, pricePerMwh]) => ({ time: new Date(ms), pricePerMwh }));
}

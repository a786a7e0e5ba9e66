import type { HourlyPrice, Price } from '@lull/contracts';
import { LIMITS, type TimeZone } from '@lull/foundation';
import { openTable, numberColumn, statedZone, timeColumn, toInstantsMs, type Table } from '@lull/tables';
import { pathFrom, readBytes } from './input/files';
import { refuse, type Findings } from './input/findings';
import type { PlanFile } from './input/validate';
import type { PriceKeys } from './schema/plan';

const SPEC = {
  columns: {
    time: ['timeUtc', 'dateTime', 'dateTimeUtc', 'timestamp', 'hourUtc', 'start', 'date'],
    date: ['dateUtc'],
    pricePerMwh: ['price', 'spotPrice', 'dayAheadPrice'],
  },
  required: [['time', 'pricePerMwh']],
} as const;

/** The plan's `price`, with its file read in. */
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
  const table = await openTable(await readBytes(path, LIMITS.tableBytes), path, SPEC);
  const { time, date } = table.index;
  const warn = (text: string) => findings.warn({ file: path }, `${text} with price.timeZone.`);
  const fileZone = (keys.timeZone === undefined && statedZone(table, [time, date], warn)) || zone;
  return { currency, hours: readHours(table, keys, fileZone, findings) };
}

function readHours(
  table: Table<keyof typeof SPEC.columns>,
  { dateOrder }: PriceKeys,
  zone: TimeZone,
  findings: Findings,
) {
  const { file } = table;
  const { time, date, pricePerMwh = 0 } = table.index;
  checkUnit(table, pricePerMwh);
  const orderCure = 'Set price.dateOrder to day-first or month-first.';
  const readers = {
    times: timeColumn(table, time, { dateOrder, orderCure, dateColumn: date }),
    prices: numberColumn(table, pricePerMwh, { optional: true }),
  };
  const { lines, columns } = table.read(readers, LIMITS.weatherHours);
  const { instantsMs, skippedRow } = toInstantsMs(columns.times, zone);
  if (skippedRow !== undefined) {
    const text = `clocks in ${zone.name} skip this time, so its price is left out. If the file keeps another zone, set price.timeZone.`;
    findings.warn({ file, line: lines[skippedRow] }, text);
  }
  const isReal = (row: number) =>
    !Number.isNaN(columns.times.offsetMs[row]) || zone.wallMs(instantsMs[row]) === columns.times.wallMs[row];
  const rows = [...lines.keys()].filter((row) => !Number.isNaN(columns.prices[row]) && isReal(row));
  if (rows.length === 0)
    refuse({ file }, 'NO_PRICES', 'the file holds no prices', 'Give a row for each hour.');

  const hours: HourlyPrice[] = [];
  rows
    .sort((a, b) => instantsMs[a] - instantsMs[b])
    .forEach((row, i) => {
      const before = rows[i - 1];
      if (instantsMs[row] !== instantsMs[before])
        hours.push({ time: new Date(instantsMs[row]), pricePerMwh: columns.prices[row] });
      else if (columns.prices[row] !== columns.prices[before]) {
        const problem = `line ${lines[before]} gives another price for ${zone.formatIso(instantsMs[row])}`;
        refuse(
          { file, line: lines[row] },
          'DUPLICATE_TIME',
          problem,
          'Keep one price area, with one row for each time.',
        );
      }
    });
  return hours;
}

function checkUnit(table: Table, column: number): void {
  const unit = table.unit(column);
  if (unit === undefined || !/(^|[^m])wh/i.test(unit)) return;
  refuse(table.placeOf(column), 'UNKNOWN_UNIT', `the prices are in ${unit}`, 'Give them for each MWh.');
}

import { InputError, type Findings } from '@lull/foundation';
import {
  columnNamed,
  countTimeHeadings,
  decodeText,
  isWorkbook,
  type Table,
  type TableSpec,
} from '@lull/tables';
import { stringify } from 'csv-stringify/sync';
import { refuse } from '../input/refuse';
import { mostly, numberIn, timeIn } from '../lists/cell-kinds';
import { isIgnored, openList } from '../lists/open-list';
import type { PriceKeys } from '../schema/price';
import { isArea } from './areas';
import { marketOf } from './markets';
import { mappedPrice, namesPrice } from './price-column';

/** A table of prices, and its column of times if no heading shows that. */
export interface PriceTable {
  table: Table;
  timeColumn?: number;
}

/** The table of a price file: text, a workbook, or the list of records that a market's API gives. */
export async function openPrices(
  bytes: Uint8Array,
  file: string,
  keys: PriceKeys,
  findings: Findings,
): Promise<PriceTable> {
  const content = isWorkbook(bytes) ? bytes : textOf(bytes, file);
  const open = (needsTime: boolean) => openList(content, file, specOf(keys, needsTime), keys, findings);
  try {
    return { table: await open(true) };
  } catch (error) {
    if (!(error instanceof InputError) || error.problems[0].reason !== 'MISSING_COLUMN' || keys.columns?.time)
      throw error;
    const table = await open(false).catch(() => Promise.reject(error));
    const [timeColumn, other] = [...table.header.keys()].filter((column) =>
      mostly(table.sample(column), timeIn),
    );
    if (timeColumn === undefined || other !== undefined) throw error;
    // pandas writes its index of times under no name.
    const heading = table.header[timeColumn];
    if (!/^(|index|unnamed: 0)$/i.test(heading) && marketOf(table.header) === undefined)
      findings.warn(
        { file, line: table.headerLine },
        `the column "${heading}" is taken as the time at which each price starts. If that is right, say so with price.columns: { time: ${heading} }.`,
      );
    return { table, timeColumn };
  }
}

function textOf(bytes: Uint8Array, file: string): string {
  const text = decodeText(bytes, file);
  if (/^\s*<[!?a-z]/i.test(text.slice(0, 100)))
    refuse(
      { file },
      'UNKNOWN_FORMAT',
      'this is XML or a web page, not a table of prices',
      'Download the prices as CSV or .xlsx.',
    );
  return /^\s*(\{\s*"|\[\s*\{)/.test(text.slice(0, 100))
    ? recordsAsCsv(text, file)
    : withoutMarkedLines(text);
}

/**
 * ISO New England marks each line as a comment (C), a header (H), data (D) or the trailer (T), and its second header
 * gives types. Only the comments, the first header and the data are kept, each on its line.
 */
function withoutMarkedLines(text: string): string {
  if (!/^"?[CH]"?,/.test(text) || !/^"?D"?,/m.test(text)) return text;
  let headerCount = 0;
  return text.replace(/^"?([HT])"?,.*/gm, (line, mark) => (mark === 'H' && headerCount++ === 0 ? line : ''));
}

/** A row of data may have cells such as "UTC" and "EUR/MWh" too. */
const isRow = (cells: readonly string[]): boolean =>
  cells.some(timeIn) && cells.some((cell) => !Number.isNaN(numberIn(cell)));

function specOf(keys: PriceKeys, needsTime: boolean): TableSpec<string> {
  const [time, mapped] = [keys.columns?.time, mappedPrice(keys)?.column];
  const hasPrice = (cells: readonly string[]): boolean =>
    mapped === undefined
      ? cells.some(namesPrice) ||
        marketOf(cells)?.hasAreaColumns === true ||
        cells.some((cell) => keys.area !== undefined && /^\D/.test(cell) && isArea(cell, keys.area))
      : columnNamed(cells, mapped) !== undefined;
  function lacking(written: readonly string[]): string[] {
    const cells = written.map((cell) => (isIgnored(cell, keys) ? '' : cell));
    return [
      ...((needsTime && countTimeHeadings(cells, time) === 0) || isRow(cells) ? [time ?? 'time'] : []),
      ...(hasPrice(cells) ? [] : [mapped ?? 'pricePerMwh']),
    ];
  }
  return {
    columns: {},
    required: [['time', 'pricePerMwh']],
    isHeader: (cells) =>
      lacking(cells).length === 0 ? cells.filter(Boolean).length + Number(!needsTime && cells[0] === '') : 0,
    lacking,
    cure: 'Name the columns as price.columns: { time: …, pricePerMwh: … }.',
  };
}

const MAX_FIELDS = 100;

/** Energinet lists its rows under `records`, and Elexon under `data`. Each becomes a line, in order. */
function recordsAsCsv(text: string, file: string): string {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    refuse({ file }, 'BAD_JSON', 'the JSON is damaged or cut short', 'Download it again.');
  }
  const { records, data, ...rest } = document as Record<string, unknown>;
  const list = Array.isArray(document) ? document : (records ?? data);
  if (!Array.isArray(list) || !list.every((it) => typeof it === 'object' && it !== null))
    refuse(
      { file },
      'UNKNOWN_FORMAT',
      'the JSON holds no list of records',
      'Download the prices as CSV or .xlsx.',
    );
  const columns = [...new Set(list.flatMap((it) => Object.keys(it as object)))].slice(0, MAX_FIELDS);
  // What the document says beside its records, such as a unit, stands above them as a title would.
  const titles = Object.entries(rest).flatMap(([key, value]) =>
    typeof value === 'string' ? [`# ${key}: ${value.replace(/\s+/g, ' ')}\n`] : [],
  );
  return (
    titles.join('') +
    stringify([columns, ...list.map((it: Record<string, unknown>) => columns.map((key) => it[key]))])
  );
}

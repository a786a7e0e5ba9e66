import {
  columnNamed,
  countTimeHeadings,
  decodeText,
  isWorkbook,
  openTable,
  readTable,
  type Table,
  type TableSpec,
} from '@lull/tables';
import { stringify } from 'csv-stringify/sync';
import { refuse } from '../input/refuse';
import type { PriceKeys } from '../schema/price';
import { marketOf } from './markets';
import { mappedPrice, namesPrice } from './price-column';

/** The table of a price file: text, a workbook, or the list of records that a market's API gives. */
export async function openPrices(bytes: Uint8Array, file: string, keys: PriceKeys): Promise<Table> {
  const spec = specOf(keys);
  if (isWorkbook(bytes)) return openTable(bytes, file, spec);
  const text = decodeText(bytes, file);
  if (/^\s*<[!?a-z]/i.test(text.slice(0, 100)))
    refuse(
      { file },
      'UNKNOWN_FORMAT',
      'this is XML or a web page, not a table of prices',
      'Download the prices as CSV or .xlsx.',
    );
  return readTable(
    /^\s*(\{\s*"|\[\s*\{)/.test(text.slice(0, 100)) ? recordsAsCsv(text, file) : text,
    file,
    spec,
  );
}

function specOf(keys: PriceKeys): TableSpec<string> {
  const [time, mapped] = [keys.columns?.time, mappedPrice(keys)?.column];
  const hasPrice = (cells: readonly string[]): boolean =>
    mapped === undefined
      ? cells.some(namesPrice) ||
        marketOf(cells)?.hasAreaColumns === true ||
        columnNamed(cells, keys.area ?? '') !== undefined
      : columnNamed(cells, mapped) !== undefined;
  const lacking = (cells: readonly string[]): string[] => [
    ...(countTimeHeadings(cells, time) === 0 ? [time ?? 'time'] : []),
    ...(hasPrice(cells) ? [] : [mapped ?? 'pricePerMwh']),
  ];
  return {
    columns: {},
    required: [['time', 'pricePerMwh']],
    isHeader: (cells) => (lacking(cells).length === 0 ? cells.filter(Boolean).length : 0),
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

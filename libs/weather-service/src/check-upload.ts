import type { FileHeader, FindDatasetRequest, IngestOptions } from '@lull/contracts';
import {
  checkLimit,
  InputError,
  LIMITS,
  parseIsoTime,
  quantityFromProto,
  sumOf,
  TimeZone,
  toInstantMs,
} from '@lull/foundation';
import type { WeatherFile, WeatherUpload } from '@lull/contracts/ports';
import type { WeatherOptions, WeatherSource } from '@lull/weather';

const MAX_FILES = 2_000;
const MAX_CHARACTERS = 1_000;
const MAX_MISSING_VALUES = 20;
const MAX_WHERE_COLUMNS = 20;

/** Checks an upload, which may come from anyone, and puts it in the domain's terms. */
export function checkUpload({ options, files }: WeatherUpload): {
  sources: WeatherSource[];
  options: WeatherOptions;
} {
  checkFileCount(files.length);
  const byteCount = sumOf(files, (file) => file.bytes.length);
  const file = files.length === 1 ? files[0].header.name.slice(0, MAX_CHARACTERS) : undefined;
  checkLimit(byteCount, LIMITS.fileBytes, 'bytes of weather', { file, cure: 'Give fewer years or columns.' });
  const checked = checkOptions(options);
  return { options: checked, sources: files.map((one, index) => checkFile(one, index, checked.timeZone)) };
}

/** Checks the hashes that stand for an upload. Bad options need no check here, for no dataset was made with them. */
export function checkOutline({ files }: FindDatasetRequest): void {
  checkFileCount(files.length);
  const bad = files.findIndex(({ sha256 }) => !isSha256(sha256));
  if (bad >= 0)
    throw badOption(
      `files[${bad}].sha256`,
      'this is no SHA-256',
      'Give 64 hexadecimal digits, in lower case.',
    );
}

export const isSha256 = (text: string): boolean => /^[0-9a-f]{64}$/.test(text);

function checkFileCount(count: number): void {
  if (count === 0) throw badOption('files', 'there is no weather file', 'Give at least one.');
  checkLimit(count, MAX_FILES, 'files', { field: 'files', cure: 'Join them, or give fewer.' });
}

function checkOptions(options: IngestOptions): WeatherOptions {
  const { maxGapHours, windHeightM, preferredHeightM, location, hourOffsetMinutes } = options;
  checkWhole(maxGapHours, LIMITS.weatherHours, 'options.maxGapHours');
  checkWhole(hourOffsetMinutes, 59, 'options.hourOffsetMinutes');
  checkRange(windHeightM, 0.1, 1_000, 'options.windHeightM');
  checkRange(preferredHeightM, 0.1, 1_000, 'options.preferredHeightM');
  checkRange(location?.latitudeDeg, -90, 90, 'options.location.latitudeDeg');
  checkRange(location?.longitudeDeg, -180, 360, 'options.location.longitudeDeg');
  const timeZone = checkZone(options.timeZone, 'options.timeZone') ?? TimeZone.named('UTC');
  return { timeZone, maxGapHours, windHeightM, preferredHeightM, location, hourOffsetMinutes };
}

function checkFile({ header, bytes }: WeatherFile, index: number, zone: TimeZone): WeatherSource {
  const field = `files[${index}]`;
  const { dateOrder, missingValues } = header;
  if (dateOrder !== '' && dateOrder !== 'day-first' && dateOrder !== 'month-first') {
    throw badOption(`${field}.dateOrder`, 'unknown order of dates', 'Use day-first or month-first.');
  }
  if (missingValues.length > MAX_MISSING_VALUES || !missingValues.every(Number.isFinite)) {
    throw badOption(
      `${field}.missingValues`,
      'these are no markers',
      `Give up to ${MAX_MISSING_VALUES} numbers.`,
    );
  }
  const timeZone = checkZone(header.timeZone, `${field}.timeZone`);
  return {
    name: checkText(header.name, `${field}.name`) ?? `file ${index + 1}`,
    bytes,
    columns: checkColumns(header, `${field}.columns`),
    timeColumn: checkText(header.timeColumn, `${field}.timeColumn`),
    timeZone,
    dateOrder: dateOrder || undefined,
    member: checkText(header.member, `${field}.member`),
    model: checkText(header.model, `${field}.model`),
    missingValues,
    issuedMs: checkTime(header.issued, timeZone ?? zone, `${field}.issued`),
    where: checkWhere(header, `${field}.where`),
  };
}

function checkTime(text: string, zone: TimeZone, field: string): number | undefined {
  if (checkText(text, field) === undefined) return undefined;
  const written = parseIsoTime(text);
  if (written === undefined) throw badOption(field, `"${text}" is no time`, 'Write it as 2019-03-01T06:00.');
  return toInstantMs(written, zone);
}

function checkColumns({ columns }: FileHeader, field: string): WeatherSource['columns'] {
  if (columns.length === 0) return undefined;
  return columns.map((mapping, index) => {
    const at = `${field}[${index}]`;
    const quantity = quantityFromProto(mapping.quantity);
    if (quantity === undefined)
      throw badOption(`${at}.quantity`, 'unknown quantity', 'Say what the column holds.');
    if (columns.findIndex((other) => other.quantity === mapping.quantity) < index) {
      throw badOption(at, `${quantity} is mapped twice`, 'Give one column for it.');
    }
    const column = checkText(mapping.column, `${at}.column`);
    if (column === undefined)
      throw badOption(`${at}.column`, 'no column is named', 'Give its name in the header.');
    return { quantity, column, unit: checkText(mapping.unit, `${at}.unit`) };
  });
}

function checkWhere({ where = new Map() }: FileHeader, field: string): WeatherSource['where'] {
  const texts = [...where].flat();
  checkLimit(texts.length / 2, MAX_WHERE_COLUMNS, 'columns', { field, cure: 'Give fewer.' });
  for (const text of texts) checkText(text, field);
  return texts.length === 0 ? undefined : Object.fromEntries(where);
}

function checkZone(name: string, field: string): TimeZone | undefined {
  return checkText(name, field) === undefined ? undefined : TimeZone.named(name, field);
}

/** An empty text is one that was not set. */
function checkText(text: string, field: string): string | undefined {
  checkLimit(text.length, MAX_CHARACTERS, 'characters', { field, cure: 'Shorten it.' });
  return text || undefined;
}

function checkRange(value: number | undefined, min: number, max: number, field: string): void {
  if (value === undefined || (value >= min && value <= max)) return;
  throw badOption(field, `${value} is out of range`, `Give a number from ${min} to ${max}.`);
}

function checkWhole(value: number | undefined, max: number, field: string): void {
  if (value === undefined || (Number.isInteger(value) && value >= 0 && value <= max)) return;
  throw badOption(field, `${value} is out of range`, `Give a whole number from 0 to ${max}.`);
}

const badOption = (field: string, problem: string, cure: string): InputError =>
  new InputError({ reason: 'BAD_OPTION', field, problem, cure });

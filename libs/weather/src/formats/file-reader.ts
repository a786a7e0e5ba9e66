import { InputError } from '@lull/foundation';
import { decodeText, isWorkbook } from '@lull/tables';
import type { Context, Track, WeatherSource } from '../source';
import { readCsv } from './csv';
import { readWeatherWorkbook } from './csv-workbook';
import { isJson, readJson } from './json';
import { isNdbc, readNdbc } from './ndbc';
import { isNetcdf, NetcdfThread } from './netcdf/thread';
import { isOpenMeteoCsv, readOpenMeteoCsv } from './open-meteo/csv';
import { Unpacker } from './unpack';
import { refuseUnreadFormat } from './unread-formats';
import { isWindIo, readWindIo } from './windio';

const OPENING_LENGTH = 4096;

/** A text that is none of these is read as a table. */
const TEXT_FORMATS = [
  { kind: 'a JSON', opens: isJson, read: readJson },
  { kind: 'a windIO', opens: isWindIo, read: readWindIo },
  { kind: 'an NDBC', opens: isNdbc, read: readNdbc },
  { kind: 'an Open-Meteo', opens: isOpenMeteoCsv, read: readOpenMeteoCsv },
];

/** Recognises the files of one dataset by their content, and reads them. Close it after the last. */
export class FileReader {
  private readonly unpacker = new Unpacker();
  private readonly netcdf = new NetcdfThread();
  private readonly nameCounts = new Map<string, number>();

  constructor(private readonly context: Context) {}

  /** The tracks of a file, or of each file in an archive. Each file gets a name of its own. */
  async *read(source: WeatherSource): AsyncGenerator<Track[]> {
    for (const { name, bytes } of await this.unpacker.unpack(source)) {
      const count = (this.nameCounts.get(name) ?? 0) + 1;
      this.nameCounts.set(name, count);
      const file = { ...source, name: count === 1 ? name : `${name} (${count})`, bytes };
      if (isNetcdf(bytes)) {
        warnOfUnusedSettings({ ...file, columns: undefined }, 'a NetCDF', this.context);
        yield await this.netcdf.read(file, this.context);
      } else yield await (isWorkbook(bytes) ? readWeatherWorkbook : readText)(file, this.context);
    }
  }

  close(): Promise<void> {
    return this.netcdf.close();
  }
}

function readText(source: WeatherSource, context: Context): Track[] | Promise<Track[]> {
  const { name, bytes } = source;
  refuseUnreadFormat(source);
  const text = decodeText(bytes, name);
  const opening = text.slice(0, OPENING_LENGTH).trimStart();
  if (/^<[!?a-z]/i.test(opening)) {
    const title = /<title>([^<]{1,100})</i.exec(opening)?.[1].trim();
    const problem = `this is a web page${title ? ` ("${title}")` : ''}, not weather data`;
    const cure = 'The download probably failed: check its address, and fetch it again.';
    throw new InputError({ reason: 'UNKNOWN_FORMAT', file: name, problem, cure });
  }
  const format = TEXT_FORMATS.find(({ opens }) => opens(opening));
  if (format === undefined) return readCsv(text, source, context);
  warnOfUnusedSettings(source, format.kind, context);
  return format.read(text, source, context);
}

/** A provider's format fixes what these settings say of a table. */
function warnOfUnusedSettings(source: WeatherSource, kind: string, context: Context): void {
  const { name, columns, timeZone, where, missingValues = [] } = source;
  const settings = { columns, timeZone, where, missingValues: missingValues[0] };
  const unused = Object.entries(settings).flatMap(([key, value]) => (value === undefined ? [] : key));
  if (unused.length > 0)
    context.warn(name, `this is ${kind} file, which is read without ${unused.join(' or ')}`);
}

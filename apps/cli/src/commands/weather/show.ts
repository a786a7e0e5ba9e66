import { FileHeader, IngestOptions, type ColumnMapping } from '@lull/contracts';
import {
  checkLimit,
  InputError,
  LIMITS,
  messageOf,
  protoQuantity,
  suggest,
  sumOf,
  TimeZone,
} from '@lull/foundation';
import { DatasetService } from '@lull/weather-service';
import type { WeatherFile } from '@lull/contracts/ports';
import { QUANTITIES } from '@lull/weather';
import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { printWarning } from '../../output';
import type { ShowFlags } from './flags';
import { printAsJson, printAsText } from './print';

/** `lull weather FILE…` */
export async function showWeather(paths: string[], flags: ShowFlags): Promise<void> {
  const { maxGapHours, timeZone, windHeight, location } = flags;
  const zone = TimeZone.named(timeZone, '--time-zone');
  const options = IngestOptions.create({ maxGapHours, timeZone, windHeightM: windHeight, location });
  const weather = new DatasetService();
  const dataset = await weather.ingest({ options, files: await readFiles(paths, flags) });
  dataset.warnings.forEach(printWarning);
  const messages = weather.streamHours({ datasetId: dataset.id, start: undefined, end: undefined });
  await (flags.json ? printAsJson(dataset, messages) : printAsText(dataset, messages, zone));
}

async function readFiles(paths: string[], flags: ShowFlags): Promise<WeatherFile[]> {
  const { model, timeColumn, dateOrder, missing: missingValues } = flags;
  const where = new Map(Object.entries(flags.where ?? {}));
  const timeZone = flags.fileTimeZone && TimeZone.named(flags.fileTimeZone, '--file-time-zone').name;
  const settings = {
    columns: columnsOf(flags),
    model,
    timeColumn,
    timeZone,
    dateOrder,
    where,
    missingValues,
  };
  const files: WeatherFile[] = [];
  let byteCount = 0;
  for (const name of paths) {
    const bytes = await readInputFile(name, byteCount);
    byteCount += bytes.length;
    files.push({
      header: FileHeader.create({ ...settings, name, member: flags.members ? name : '' }),
      bytes,
    });
  }
  return files;
}

const columnsOf = ({ column: mappings = [] }: ShowFlags): ColumnMapping[] =>
  mappings.map(({ quantity: given, column, unit = '' }) => {
    const quantity = QUANTITIES.find((name) => name === given);
    if (quantity !== undefined) return { quantity: protoQuantity(quantity), column, unit };
    const problem = `unknown quantity "${given}"`;
    throw new InputError({
      reason: 'BAD_OPTION',
      field: '--column',
      problem,
      cure: suggest(given, QUANTITIES),
    });
  });

/** A file's size is checked before it is read. A pipe has none, so it is read to one byte past the limit. */
async function readInputFile(file: string, bytesBefore: number): Promise<Uint8Array> {
  const checkSize = (byteCount: number): void =>
    checkLimit(bytesBefore + byteCount, LIMITS.fileBytes, 'bytes of weather', {
      file,
      cure: 'Give fewer years or columns.',
    });
  const stats = await stat(file).catch((error: unknown) => refuseToRead(file, error));
  checkSize(stats.size);
  if (stats.isFile()) return readFile(file).catch((error: unknown) => refuseToRead(file, error));
  const chunks: Buffer[] = await createReadStream(file, { end: LIMITS.fileBytes - bytesBefore })
    .toArray()
    .catch((error: unknown) => refuseToRead(file, error));
  checkSize(sumOf(chunks, (chunk) => chunk.length));
  return Buffer.concat(chunks);
}

function refuseToRead(file: string, error: unknown): never {
  const problem = `it cannot be read (${messageOf(error)})`;
  throw new InputError({ reason: 'UNREADABLE_FILE', file, problem, cure: 'Check the path.' });
}

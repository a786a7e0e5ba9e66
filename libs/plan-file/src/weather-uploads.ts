import type { ColumnMapping, FileHeader, IngestOptions } from '@lull/contracts';
import {
  checkLimit,
  LIMITS,
  MEASURED_QUANTITIES,
  protoQuantity,
  sumOf,
  TimeZone,
  type Findings,
} from '@lull/foundation';
import type { WeatherFile, WeatherUpload } from '@lull/contracts/ports';
import { listForecasts, type Listed } from './forecast-uploads';
import { fileSize, pathFrom, readBytes } from './input/files';
import type { PlanFile } from './input/validate';
import type { WeatherKeys } from './schema/weather';

/** Those of the files under one of `weather`'s lists that can be read, if any. */
export async function readUpload(
  list: 'files' | 'forecasts' | 'history',
  keys: WeatherKeys,
  options: IngestOptions,
  plan: PlanFile,
  findings: Findings,
): Promise<WeatherUpload | undefined> {
  const at = (...path: (string | number)[]) => plan.at(['weather', list, ...path]);
  const found: { header: FileHeader; index: number; size: number }[] = [];
  const listed =
    list === 'forecasts'
      ? await listForecasts(keys, plan, findings)
      : (keys[list] ?? []).map((entry, index) => ({
          entry: typeof entry === 'string' ? { path: entry } : entry,
          index,
        }));
  for (const { entry, index } of listed) {
    const header = headerOf(entry, plan);
    const size = await findings.attempt(() => fileSize(header.name), at(index));
    const zone = await findings.attempt(
      () => TimeZone.named(header.timeZone || 'UTC'),
      at(index, 'timeZone'),
    );
    if (size !== undefined && zone !== undefined) found.push({ header, index, size });
  }
  const totalBytes = sumOf(found, ({ size }) => size);
  const cure = 'Name fewer or shorter files, or compress them with gzip.';
  await findings.attempt(() => checkLimit(totalBytes, LIMITS.fileBytes, 'bytes', { ...at(), cure }));
  if (totalBytes > LIMITS.fileBytes) return undefined;

  const files: WeatherFile[] = [];
  for (const { header, index } of found)
    await findings.attempt(
      async () => files.push({ header, bytes: await readBytes(header.name) }),
      at(index),
    );
  if (files.length === 0) return undefined;
  const ownHeightsM = {
    files: undefined,
    forecasts: keys.forecastWindHeightM,
    history: keys.historyWindHeightM,
  };
  const windHeightM = ownHeightsM[list] ?? keys.windHeightM;
  const areForecasts = list === 'forecasts';
  return { options: { ...options, windHeightM, maxGapHours: keys.maxGapHours, areForecasts }, files };
}

function headerOf(entry: Listed['entry'], plan: PlanFile): FileHeader {
  const {
    path,
    columns = {},
    timeZone = '',
    dateOrder = '',
    member = '',
    model = '',
    missingValues = [],
    where = {},
  } = entry;
  const mappings = MEASURED_QUANTITIES.flatMap((key): ColumnMapping[] => {
    const given = columns[key];
    if (given === undefined) return [];
    const { column, unit = '' } = typeof given === 'string' ? { column: given } : given;
    return [{ quantity: protoQuantity(key), column, unit }];
  });
  const name = pathFrom(plan.file, path);
  return {
    name,
    columns: mappings,
    timeColumn: columns.time ?? '',
    timeZone,
    dateOrder,
    member,
    model,
    missingValues,
    issued: entry.issued ?? '',
    where: new Map(Object.entries(where)),
  };
}

import type { ColumnMapping, FileHeader, IngestOptions } from '@lull/contracts';
import { checkLimit, LIMITS, MEASURED_QUANTITIES, protoQuantity, sumOf, TimeZone } from '@lull/foundation';
import type { WeatherFile, WeatherUpload } from '@lull/contracts/ports';
import { fileSize, pathFrom, readBytes } from './input/files';
import type { Findings } from './input/findings';
import type { PlanFile } from './input/validate';
import type { WeatherFileKeys, WeatherKeys } from './schema/weather';

/** Those of the files under `weather.files` or `weather.history` that can be read, if any. */
export async function readUpload(
  list: 'files' | 'history',
  keys: WeatherKeys,
  options: IngestOptions,
  plan: PlanFile,
  findings: Findings,
): Promise<WeatherUpload | undefined> {
  const at = (...path: (string | number)[]) => plan.at(['weather', list, ...path]);
  const found: { header: FileHeader; index: number; size: number }[] = [];
  for (const [index, entry] of (keys[list] ?? []).entries()) {
    const header = headerOf(typeof entry === 'string' ? { path: entry } : entry, plan);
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
  const windHeightM = (list === 'history' ? keys.historyWindHeightM : undefined) ?? keys.windHeightM;
  return { options: { ...options, windHeightM, maxGapHours: keys.maxGapHours }, files };
}

function headerOf(entry: WeatherFileKeys, plan: PlanFile): FileHeader {
  const {
    path,
    columns = {},
    timeZone = '',
    dateOrder = '',
    member = '',
    model = '',
    missingValues = [],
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
  };
}

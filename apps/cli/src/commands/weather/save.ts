import { FileHeader, IngestOptions, type Dataset } from '@lull/contracts';
import { InputError, messageOf, UnavailableError } from '@lull/foundation';
import { DatasetService } from '@lull/weather-service';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { print, printJson, printWarning } from '../../output';

/** A file to save, and the way to its bytes, which refuses what should not be saved. */
export interface Wanted {
  path: string;
  get(): Promise<Uint8Array>;
}

/** A file that is refused, such as a year that a buoy lacks, does not keep the others from being fetched. */
export async function saveAll(wanted: readonly Wanted[], { json }: { json?: boolean }): Promise<void> {
  const files: string[] = [];
  const refusals: InputError[] = [];
  for (const folder of new Set(wanted.map(({ path }) => dirname(path))))
    await mkdir(folder, { recursive: true }).catch((error: unknown) => refuseToWrite(folder, error));
  for (const one of wanted) {
    try {
      await writeWhole(one.path, await one.get());
      files.push(one.path);
      if (!json) print(one.path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
    }
  }
  if (json) printJson({ files });
  if (refusals.length > 0) throw new InputError(refusals.flatMap((error) => error.problems));
}

/** A server in trouble, or a network's login page, can answer with anything: that must not replace a good file. */
export async function readAsWeather(
  bytes: Uint8Array,
  path: string,
  options: Partial<IngestOptions> = {},
): Promise<Dataset> {
  const name = basename(path);
  const upload = {
    options: IngestOptions.create(options),
    files: [{ header: FileHeader.create({ name }), bytes }],
  };
  try {
    const dataset = await new DatasetService().ingest(upload);
    dataset.warnings.forEach(printWarning);
    return dataset;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new UnavailableError(
      `The answer for ${name} was not saved: ${error.problems[0].problem}. Try again later.`,
    );
  }
}

async function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  const aside = `${path}.${process.pid}.part`;
  try {
    await writeFile(aside, bytes, { flush: true });
    await rename(aside, path);
  } catch (error) {
    await rm(aside, { force: true });
    refuseToWrite(path, error);
  }
}

function refuseToWrite(file: string, error: unknown): never {
  const problem = `it cannot be written (${messageOf(error)})`;
  throw new InputError({
    reason: 'UNWRITABLE_OUTPUT',
    file,
    problem,
    cure: 'Choose another folder with --out.',
  });
}

import { checkLimit, Findings, TimeZone, type Problem } from '@lull/foundation';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { filesIn, isFolder } from '../input/folders';
import { notingNamedFiles, readBytes } from '../input/files';
import { READERS, type Site } from './readers';
import type { FileKind, RecognisedFile } from './recognised';

const MAX_FILES = 2000;

/** Each needs fewer columns than the one before: a buoy's record has positions too, and prices have a start and an end. */
const TRIED_KINDS: FileKind[] = ['weather', 'prices', 'turbine', 'layout', 'export limits', 'closures'];

/** Columns that other tables with an id and a turbine, such as layouts and closures, seldom have. */
const ORDER_KEYS =
  /^(type|priority|workHours|personHours|days|remainingHours|reported|(earliest|latest|target)\w+)$/;

/** A reader that refuses a file for one of these has not known it for its own. */
const FOREIGN = /^(MISSING_(COLUMN|KEY)|UNKNOWN_FORMAT|NO_WEATHER_\w+|NOT_TEXT|BAD_YAML)$/;
/** Nor has one that could not get as far as its content; but that is worth telling. */
const DAMAGED =
  /^(BAD_(ARCHIVE|JSON|XML|WORKBOOK|QUOTES)|UNKNOWN_ENCODING|LIMIT_EXCEEDED|TOO_MANY_CELLS|DAMAGED_FILE)$/;

const SHAPEFILE_PARTS = ['dbf', 'prj', 'cpg', 'shx', 'qpj', 'sbn', 'sbx'];

/**
 * Tells by its content what each file is, and how it is read. A folder stands for its files, and a file that is only
 * part of another is not listed. What is wrong with a file is in its `problems`, and is not thrown.
 *
 * @param known What a plan already says of the site. A layout among the files stands in for its ids.
 */
export async function recogniseFiles(
  paths: readonly string[],
  known: { timeZone?: string; turbineIds?: readonly string[] } = {},
): Promise<RecognisedFile[]> {
  const listed = new Map<string, string>();
  for (const path of paths)
    for (const file of (await isFolder(path)) ? await filesIn(path) : [path]) listed.set(resolve(file), file);
  checkLimit(listed.size, MAX_FILES, 'files', { cure: 'Start with fewer, and add the rest to the plan.' });

  const site: Site = { zone: TimeZone.named(known.timeZone ?? 'UTC'), turbineIds: known.turbineIds };
  const all: RecognisedFile[] = [];
  for (const path of listed.values()) all.push(await recognise(path, site));
  const parts = new Set(all.flatMap(({ companions }) => companions.map((path) => resolve(path))));
  const files = all.filter(({ path }) => !parts.has(resolve(path)));

  // Lists name the layout's turbines, and of several points of weather the nearest to it is taken.
  const layout = files.find((file) => file.layout)?.layout;
  if (layout === undefined) return files;
  const atFarm = { ...site, turbineIds: layout.turbineIds, centre: layout.centre };
  for (const [i, { path, kind, problems }] of files.entries())
    if (kind === 'work orders' || kind === 'closures' || (kind === 'weather' && problems.length > 0))
      files[i] = await readAs(kind, path, atFarm);
  return files;
}

async function recognise(path: string, site: Site): Promise<RecognisedFile> {
  const findings = new Findings();
  const unknown = (problems: Problem[]) => ({ path, summaries: [], warnings: [], companions: [], problems });
  if ((await findings.attempt(() => readBytes(path))) === undefined) return unknown(findings.problems);
  // A table's reader looks for its header on any line, and may find one in the sentences of a document.
  const mayBeFaulty = (kind: FileKind) =>
    !/\.(ya?ml|md)$/i.test(path) || kind === 'turbine' || kind === 'layout';
  const asOrders = await readAs('work orders', path, site);
  if (isPlainlyOrders(asOrders)) return asOrders;
  const refusals = [...asOrders.problems];
  for (const kind of TRIED_KINDS) {
    const file = await readAs(kind, path, site);
    if (isOfItsKind(file, mayBeFaulty(kind))) return file;
    refusals.push(...file.problems);
  }
  if (isOfItsKind(asOrders, mayBeFaulty('work orders'))) return asOrders;
  const damage = refusals.find(({ reason }) => DAMAGED.test(reason));
  if (damage !== undefined) return unknown([damage]);
  return unknown([
    {
      reason: 'UNKNOWN_FORMAT',
      file: path,
      problem:
        'this is no layout, turbine, weather, prices, work orders, closures or export limits that Lull can tell',
      cure: 'Leave it out for now. If it is one of them, add it to the plan afterwards, and name its headings under "columns".',
    },
  ]);
}

/** Whether a reader has read a file, or has known it for its own and found a fault in it. */
const isOfItsKind = ({ problems, summaries }: RecognisedFile, mayBeFaulty: boolean): boolean =>
  problems.length === 0 ||
  (mayBeFaulty &&
    (summaries.length > 0 || !problems.some(({ reason }) => FOREIGN.test(reason) || DAMAGED.test(reason))));

function isPlainlyOrders({ summaries }: RecognisedFile): boolean {
  const columns = summaries.flatMap((summary) => summary.columns);
  const hasOrderNumbers = columns.some(({ key, column }) => key === 'id' && !/^id$/i.test(column));
  return hasOrderNumbers || columns.filter(({ key }) => ORDER_KEYS.test(key)).length > 1;
}

/** Dates whose order is open are read day first here, so that the rest can be seen. The plan then asks. */
async function readAs(kind: FileKind, path: string, site: Site): Promise<RecognisedFile> {
  const findings = new Findings();
  const named: string[] = [];
  const facts = await findings.attempt(
    () =>
      notingNamedFiles(
        (other) => named.push(other),
        () => READERS[kind](path, site, findings),
      ),
    { file: path },
  );
  const { problems, warnings, files: summaries } = findings;
  if (site.dateOrder === undefined && problems.some(({ reason }) => reason === 'AMBIGUOUS_DATE'))
    return { ...(await readAs(kind, path, { ...site, dateOrder: 'day-first' })), needsDateOrder: true };
  const companions = [...named, ...shapefileParts(path)].filter((other) => resolve(other) !== resolve(path));
  return { path, kind, summaries, warnings, problems, companions, ...facts };
}

const shapefileParts = (path: string): string[] =>
  /\.shp$/i.test(path)
    ? SHAPEFILE_PARTS.flatMap((ending) => [ending, ending.toUpperCase()])
        .map((ending) => path.replace(/shp$/i, ending))
        .filter(existsSync)
    : [];

import { InputError, listSome, type Problem } from '@lull/foundation';
import { realpath } from 'node:fs/promises';
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { readBytes } from '../input/files';
import { writeNewPlan, type NewFile } from './new-files';
import { FORECAST_FOLDER, lacksPrices, listOf, PlanText, type PlacedFile } from './plan-text';
import { settle, setupQuestions, type Answers, type Question, type Settled } from './questions';
import type { FileKind, RecognisedFile } from './recognised';

/** What `writePlanFromFiles` did. */
export interface WrittenPlan {
  planPath: string;
  /** Every file that it made, the plan's first. */
  written: string[];
  /** The questions that had no answer, whose usual values the plan has and marks. */
  assumed: Question[];
  /** What the plan still lacks, each as sentences that say what to do. */
  advice: string[];
}

/** Why no plan can be made of these files: one is unknown, missing or given twice. A known file's faults do not stop it. */
export function setupProblems(files: readonly RecognisedFile[]): Problem[] {
  const unknown = files.flatMap(({ kind, problems }) => (kind === undefined ? problems : []));
  const ofKind = (kind: FileKind) => files.filter((file) => file.kind === kind);
  const needed: Partial<Record<FileKind, string>> = {
    layout: 'Add the turbines’ positions: a table with id, latitude and longitude, or a map file.',
    turbine: 'Add a WAsP, FLORIS or windIO turbine file, or a table of wind speed and power.',
    weather:
      'Add a forecast. "lull weather fetch forecast --location LAT,LON" gets one, and "fetch marine" its waves.',
  };
  if (files.some(({ layout }) => layout?.hasCurves)) delete needed.turbine;
  const missing = Object.entries(needed)
    .filter(([kind]) => ofKind(kind as FileKind).length === 0)
    .map(([kind, cure]) => ({
      reason: 'MISSING_FILE',
      problem: `none of the files gives the ${kind}`,
      cure,
    }));
  const repeated = (['layout', 'prices'] as const)
    .filter((kind) => ofKind(kind).length > 1)
    .map((kind) => ({
      reason: 'CONFLICTING_FILES',
      problem: `several files give the ${kind}: ${listSome(ofKind(kind).map(({ path }) => path))}`,
      cure: 'Give one of them.',
    }));
  return [...unknown, ...missing, ...repeated];
}

/**
 * Writes `plan.yaml` for recognised files, and copies into the folder those that lie elsewhere. Forecasts go into its
 * folder `forecasts`. It replaces no file, and writes all or nothing.
 */
export async function writePlanFromFiles(
  folder: string,
  files: readonly RecognisedFile[],
  answers: Answers = {},
): Promise<WrittenPlan> {
  const problems = setupProblems(files);
  if (problems.length > 0) throw new InputError(problems);
  const settled = settle(files, answers);
  const { placed, copies } = await place(folder, files);
  const text = new PlanText(basename(resolve(folder)) || 'My farm', placed, settled).toString();
  const written = await writeNewPlan(folder, text, copies);
  const assumed = setupQuestions(files, answers).filter(({ key }) => !answers[key]?.trim());
  return { planPath: written[0], written, assumed, advice: adviceOn(files, settled) };
}

/** A file that needs others is named where it lies, since a copy would not find them. */
async function place(folder: string, files: readonly RecognisedFile[]) {
  const real = (path: string) => realpath(path).catch(() => resolve(path));
  const home = await real(folder);
  const located: (RecognisedFile & { from: string })[] = [];
  for (const file of files)
    located.push({
      ...file,
      from: relative(home, join(await real(dirname(file.path)), basename(file.path))),
    });
  const taken = new Set(['plan.yaml', 'plan.schema.json', ...located.map(({ from }) => from.toLowerCase())]);
  const placed: PlacedFile[] = [];
  const copies: NewFile[] = [];
  for (const { from, ...file } of located) {
    const isForecast = file.kind === 'weather' && listOf(file) === 'forecasts';
    const isInside = from.split(sep)[0] !== '..' && !isAbsolute(from);
    const stays = isForecast ? dirname(from) === FORECAST_FOLDER : isInside || file.companions.length > 0;
    const name = stays ? from : freeName(join(isForecast ? FORECAST_FOLDER : '', basename(from)), taken);
    if (!stays) copies.push({ name, content: await readBytes(file.path) });
    placed.push({ ...file, written: name.replaceAll(sep, '/') });
  }
  return { placed, copies };
}

/** Two folders may each hold an `export.csv`: the second becomes `export-2.csv`. */
function freeName(wanted: string, taken: Set<string>): string {
  const ending = extname(wanted);
  let name = wanted;
  for (let number = 2; taken.has(name.toLowerCase()); number++)
    name = `${wanted.slice(0, wanted.length - ending.length)}-${number}${ending}`;
  taken.add(name.toLowerCase());
  return name;
}

function adviceOn(files: readonly RecognisedFile[], { failureTypes, port }: Settled): string[] {
  const has = (list: string) => files.some((file) => file.kind === 'weather' && listOf(file) === list);
  const undated = files
    .filter(({ orders }) => orders && !orders.hasReportTimes)
    .map(({ path }) => basename(path));
  return [
    port?.value === null && 'With no port, sailing takes no time, and the sea on the way is not checked.',
    lacksPrices(files) &&
      'The prices do not cover the forecast, so the plan saves energy, and does not weigh vessel days. To save cost, give prices for all its days, or one price as price.perMwh, and set "objective: cost".',
    failureTypes?.value &&
      undated.length > 0 &&
      `${listSome(undated)} does not say when each failure was reported, so failures come first, but their turbines count as running. Export the date of the report too, and set "downSince: reported".`,
    !has('forecasts') &&
      !has('files') &&
      'There is no forecast, so every date rests on past years and is provisional.',
    !has('history') &&
      'Work that does not fit inside the forecast is left out. To plan further ahead, add past years: "lull weather fetch plan" gets them.',
  ].filter((sentence) => typeof sentence === 'string');
}

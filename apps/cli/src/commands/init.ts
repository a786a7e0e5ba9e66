import * as lull from '@lull/api';
import { formatProblem, InputError, largest, MINUTE_MS, plural, TimeZone } from '@lull/foundation';
import {
  answerProblems,
  recogniseFiles,
  refuseExistingPlan,
  setupProblems,
  writePlanFromFiles,
  writeStarter,
  type Answers,
  type RecognisedFile,
} from '@lull/plan-file';
import { filesText, paragraph, tableLines, tabulate, words } from '@lull/report';
import { dirname, join } from 'node:path';
import { askAll } from '../ask';
import { print, printError, printWarning } from '../output';

interface InitFlags {
  from?: string[];
  answer?: Answers;
}

const inShell = (path: string): string => (/^[\w./\\:-]+$/.test(path) ? path : `"${path}"`);

/** `lull init`. */
export async function init(folder: string, { from, answer }: InitFlags): Promise<void> {
  if (from !== undefined) return initFrom(folder, from, answer ?? {});
  if (answer !== undefined)
    throw new InputError({
      reason: 'BAD_OPTION',
      problem: '--answer goes with --from',
      cure: 'Name your files with --from.',
    });
  const paths = await writeStarter(folder);
  print(paths.map((path) => `Wrote ${path}`).join('\n'));
  print(`\nThe farm and its weather are made up. Try them:\n\n  lull plan ${inShell(paths[0])}`);
  print('\nTo start from your own files, run "lull init DIR --from FILE...".');
}

/** Exits with 2 if the plan was written but one of its files has to be mended. */
async function initFrom(folder: string, paths: string[], given: Answers): Promise<void> {
  await refuseExistingPlan(folder);
  const files = await recogniseFiles(paths);
  const refusals = [...setupProblems(files), ...answerProblems(files, given)];
  if (refusals.length > 0) throw new InputError(refusals);
  const isAtTerminal = process.stdin.isTTY && process.stderr.isTTY;
  if (isAtTerminal) printError(files.map(({ path, kind }) => `${path}: ${kind}`).join('\n'));
  const answers = isAtTerminal ? await askAll(files, given) : given;
  const { planPath, written, assumed, advice } = await writePlanFromFiles(folder, files, answers);

  const { problems, warnings, files: summaries, survey } = await lull.check(planPath);
  const timeZone = survey?.timeZone ?? 'UTC';
  print(`${filesText(summaries)}\n`);
  print(`${written.map((path) => `Wrote ${path}`).join('\n')}\n`);
  if (assumed.length > 0) {
    const table = tabulate(assumed, [
      words('Question', ({ label }) => label),
      words('Taken', ({ usual }) => usual),
      words('Key', ({ key }) => key),
    ]);
    print('No file gave these, so the plan has usual values. Each is marked CHECK there.');
    print(`${tableLines(table).join('\n')}\n`);
  }
  for (const text of advice) print(`${paragraph(text).join('\n')}\n`);
  warnings.forEach(printWarning);
  if (problems.length === 0) {
    const out = inShell(join(dirname(planPath), 'result'));
    const now = await firstMorning(files, timeZone);
    return print(
      `Next:\n\n  lull plan ${inShell(planPath)}${now ? ` --now ${now}` : ''} --out ${out}\n\nOr work in a browser:\n\n  lull board ${inShell(planPath)}`,
    );
  }
  process.exitCode = 2;
  const next = `The plan is written, with ${plural(problems.length, 'problem')} to mend. Then run: lull check ${inShell(planPath)}`;
  printError([...problems.map(formatProblem), next].join('\n'));
}

/** The present, if the newest forecast covers it, and else the time from which that forecast counts. */
async function firstMorning(files: readonly RecognisedFile[], timeZone: string): Promise<string | undefined> {
  // They are read again, since times with no offset are in the zone that has only now been settled.
  const paths = files.filter(({ weather }) => weather?.list === 'forecasts').map(({ path }) => path);
  const forecasts = (await recogniseFiles(paths, { timeZone })).flatMap(({ weather }) => weather ?? []);
  if (forecasts.length === 0) return undefined;
  const fromMs = largest(forecasts.map(({ issuedMs }) => issuedMs));
  const nowMs = Date.now();
  const isCurrent = nowMs >= fromMs && forecasts.some(({ endMs }) => nowMs < endMs);
  const ms = Math.ceil((isCurrent ? nowMs : fromMs) / MINUTE_MS) * MINUTE_MS;
  return TimeZone.named(timeZone).formatTime(ms).replace(' ', 'T');
}

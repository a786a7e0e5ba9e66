// Plans the guard's cases on several seeds, with this build and with a built release, and compares the medians.
import { distFile, quantile, range, sumOf } from '@lull/foundation';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { GUARD_CASES, type GuardCase } from './guard-cases';
import { measureLull, scratchFolder } from './measure';
import { printTable } from './table';

const USAGE = `Usage: npm run bench -- guard RELEASE [options]
  RELEASE        the folder of a built checkout to compare with
  --cases REGEX  only the cases whose names match
  --seeds N      seeds 1 to N (default 5)
  --unseen       the cases that are kept unseen, in place of the others
  --within PCT   fail if a median is more than this much worse (default 0.3)
  --keep FILE    keep each build's results in this file, and reuse them`;

/** Leaving a job out is charged as this many days late. */
const LEFT_OUT_DAYS = 100;

interface Missed {
  priority: number;
  lateDayCount: number;
}

interface Planned {
  objective: string;
  lostEnergyMwh: number;
  cost?: { total: number };
  unplannedJobs?: Missed[];
  lateJobs?: Missed[];
}

interface Result {
  /** The objective, and the guard's price for what is late or left out. */
  score: number;
  leftOutCount: number;
  cpuSeconds: number;
}

async function resultOf(
  script: string,
  { lateDayCost = 0 }: GuardCase,
  path: string,
  seed: number,
): Promise<Result> {
  const { stdout, cpuSeconds } = await measureLull(['plan', path, '--seed', String(seed), '--json'], {
    script,
  });
  const { objective, lostEnergyMwh, cost, unplannedJobs = [], lateJobs = [] } = JSON.parse(stdout) as Planned;
  const lateDays = sumOf(
    [...unplannedJobs, ...lateJobs],
    ({ priority, lateDayCount }) => 4 ** (3 - priority) * (lateDayCount || LEFT_OUT_DAYS),
  );
  const value = /cost/i.test(objective) ? (cost?.total ?? NaN) : lostEnergyMwh;
  return { score: value + lateDayCost * lateDays, leftOutCount: unplannedJobs.length, cpuSeconds };
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    cases: { type: 'string', default: '' },
    seeds: { type: 'string', default: '5' },
    unseen: { type: 'boolean', default: false },
    within: { type: 'string', default: '0.3' },
    keep: { type: 'string' },
  },
});
const release = resolve(positionals[0] ?? '', 'dist/lull.js');
const cases = GUARD_CASES.filter(
  ({ name, isUnseen }) => isUnseen === flags.unseen && new RegExp(flags.cases).test(name),
);
const seeds = range(1, Number(flags.seeds) + 1);
if (positionals.length !== 1 || !existsSync(release) || cases.length === 0 || seeds.length === 0) {
  console.error(`${USAGE}\nThe cases are ${GUARD_CASES.map(({ name }) => name).join(', ')}.`);
  process.exit(2);
}

const kept = (
  flags.keep && existsSync(flags.keep) ? JSON.parse(readFileSync(flags.keep, 'utf8')) : {}
) as Record<string, Result>;

async function keptResultOf(...run: Parameters<typeof resultOf>): Promise<Result> {
  const [script, { name }, , seed] = run;
  // The command names its other files by their hashes, so its own text tells one build from another.
  const build = createHash('sha256').update(readFileSync(script)).digest('hex').slice(0, 12);
  const result = (kept[`${build} ${name} ${seed}`] ??= await resultOf(...run));
  if (flags.keep) writeFileSync(flags.keep, JSON.stringify(kept, undefined, 2));
  return result;
}

const rows: string[][] = [];
for (const guardCase of cases) {
  const path = guardCase.write(scratchFolder());
  const [theirs, ours]: Result[][] = [[], []];
  for (const seed of seeds) {
    theirs.push(await keptResultOf(release, guardCase, path, seed));
    ours.push(await keptResultOf(distFile('lull.js'), guardCase, path, seed));
  }
  const medians = (key: keyof Result): number[] =>
    [theirs, ours].map((results) =>
      quantile(
        results.map((result) => result[key]),
        0.5,
      ),
    );
  const [before, after] = medians('score');
  const changePercent = 100 * (after / before - 1);
  const isWorse = !(changePercent <= Number(flags.within));
  if (isWorse) process.exitCode = 1;
  rows.push([
    guardCase.name,
    before.toFixed(1),
    after.toFixed(1),
    changePercent.toFixed(2),
    medians('leftOutCount').join(', '),
    medians('cpuSeconds')
      .map((seconds) => seconds.toFixed(1))
      .join(', '),
    isWorse ? 'WORSE' : '',
  ]);
}
printTable(
  `Medians of ${seeds.length} seeds on the ${flags.unseen ? 'unseen' : 'seen'} cases; the release comes first`,
  ['Case', 'Release', 'This build', 'Change (%)', 'Left out', 'CPU seconds', ''],
  rows,
);

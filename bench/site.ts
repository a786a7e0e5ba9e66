import type { Backtest } from '@lull/contracts';
import { Random, range } from '@lull/foundation';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { WAYS } from './campaigns';
import { measureJson, scratchFolder, sharedPath, type Measured } from './measure';
import { readCase, writePlan, type PlanFile } from './plans';
import { printTable } from './table';

/** The JSON of a schedule, as far as it is read here. */
interface Planned extends Measured {
  cost: { total: number; vesselDayCount: number };
  jobs: { campaign: string; turbine: string; visits: { date: string; start: string; end: string }[] }[];
  savings: { baseline: string; money?: number }[];
  changes: unknown[];
  provisionalMoveCount: number;
}

const sitePath = (name: string): string => sharedPath('cases/site', `${name}.yaml`);
const morningFlags = (number: number): string[] => ['--now', `2021-04-${11 + number}T06:00`];
const plan = (...args: string[]): Promise<Planned> =>
  measureJson<Omit<Planned, keyof Measured>>(['plan', ...args]);
const euros = (value = NaN): string => (Number.isNaN(value) ? '' : Math.round(value).toLocaleString('en'));

/** IEA Wind Task 26's failures in a turbine-year: how many, their hours, and their people. */
const FAILURES = [
  { name: 'reset', rate: 5, workHours: 3, technicians: 2 },
  { name: 'minor', rate: 3, workHours: 8, technicians: 3 },
  { name: 'major', rate: 0.3, workHours: 30, technicians: 4 },
];

/** A year of a made-up farm of 100 turbines at those rates, with one service each, in the buoy's weather. */
export function failureYear(base: PlanFile): PlanFile {
  const random = new Random(1);
  const layout = range(0, 100).map((i) => ({ id: `T${i}`, x: 560 * (i % 10), y: 560 * Math.floor(i / 10) }));
  const failures = FAILURES.flatMap(({ name, rate, ...job }) =>
    range(0, rate * layout.length).map((i) => ({
      ...job,
      name: `${name}-${i}`,
      turbines: [random.pick(layout).id],
      downSince: new Date(Date.UTC(2018, 0, 1, 12 + random.below(24 * 345))).toISOString().slice(0, 16),
      downtime: 'continuous',
      interruptible: job.workHours > 11,
    })),
  );
  const service = { earliestStart: '2018-04-01', latestStart: '2018-09-30', workHours: 50, technicians: 3 };
  const limits = { waveHeightM: { max: 2 }, hubWindSpeedMps: { max: 16 } };
  return {
    ...base,
    timeZone: '-05:00',
    farm: { ...base.farm, layout },
    weather: { ...base.weather, files: [sharedPath('data/ndbc/44013h2018.txt')], maxGapHours: 72 },
    limits: undefined,
    crew: { shift: { start: '07:00', end: '18:00' }, technicians: 30, maxJobsPerDay: 3 },
    vessels: range(1, 4).map((i) => ({
      name: `ctv-${i}`,
      seats: 12,
      dayRate: 3000,
      speedKn: 20,
      transferMinutes: 10,
      limits,
    })),
    port: { x: -30_000, y: 0 },
    campaigns: [...failures, { name: 'service', ...service, interruptible: true, downtime: 'shift-only' }],
  };
}

/** An operator's plans, each as one whole command with the default settings. */
export async function siteBench(): Promise<void> {
  const folder = scratchFolder();
  const known = readCase('site/known-weather');
  const tenJobs = {
    name: 'inspection',
    earliestStart: '2019-06-03',
    latestStart: '2019-06-28',
    workHours: 6,
    downtime: 'shift-only',
    technicians: 3,
  };
  const runs: [string, string[]][] = [
    ...range(1, 6).map((seed): [string, string[]] => [
      `known-weather, seed ${seed}`,
      [sitePath('known-weather'), '--seed', String(seed)],
    ]),
    [
      'with maxJobsPerDay: 3',
      [writePlan(folder, 'teams', { ...known, crew: { ...(known.crew as object), maxJobsPerDay: 3 } })],
    ],
    ['morning-1', [sitePath('morning-1'), ...morningFlags(1)]],
    ['year', [sitePath('year'), ...morningFlags(1)]],
    ['A year of failures', [writePlan(folder, 'failures', failureYear(known))]],
    [
      'Ten jobs, one vessel',
      [
        writePlan(folder, 'ten', {
          ...known,
          vessels: (known.vessels as unknown[]).slice(0, 1),
          campaigns: [{ ...tenJobs, turbines: range(10, 20).map((i) => `T${i}`) }],
        }),
      ],
    ],
  ];
  const rows = [];
  for (const [name, args] of runs) {
    const { jobs, cost, savings, seconds, peakMb } = await plan(...args);
    const saved = ['urgent-first', 'wake-blind'].map((way) =>
      euros(savings.find(({ baseline }) => baseline === way)?.money),
    );
    rows.push([
      name,
      String(jobs.length),
      euros(cost.total),
      String(cost.vesselDayCount),
      ...saved,
      seconds.toFixed(1),
      peakMb.toFixed(0),
    ]);
  }
  printTable(
    'A real site; money in EUR',
    ['Plan', 'Jobs', 'Cost', 'Trips', 'Saved on urgent first', 'on wake-blind', 'Seconds', 'Peak (MB)'],
    rows,
  );
}

/** Replans the site's mornings one after the other, beside a fresh plan at the same effort. */
export async function replanBench(): Promise<void> {
  const previous = join(scratchFolder(), 'previous.json');
  const visitsOf = ({ jobs }: Planned, dates: string[]): string[] =>
    jobs.flatMap(({ campaign, turbine, visits }) =>
      visits
        .filter(({ date }) => dates.includes(date))
        .map(({ start, end }) => [campaign, turbine, start, end].join()),
    );
  let before = await plan(sitePath('morning-1'), ...morningFlags(1));
  const rows = [];
  for (const number of range(1, 6)) {
    writeFileSync(previous, before.stdout);
    const args = [sitePath(`morning-${number}`), ...morningFlags(number)];
    const replanned = await plan(...args, '--previous', previous);
    // For the fresh plan, the same work is done, and nothing else is promised.
    const { now, jobs } = JSON.parse(replanned.stdout) as {
      now: string;
      jobs: { work: { start: string }[] }[];
    };
    writeFileSync(previous, JSON.stringify({ now, jobs: jobs.filter(({ work }) => work[0].start < now) }));
    const free = writePlan(scratchFolder(), 'free', {
      ...readCase(`site/morning-${number}`),
      replanning: { minSavingCost: 0 },
    });
    const afresh = await plan(free, ...morningFlags(number), '--previous', previous);
    const dates = [0, 1].map((ahead) => `2021-04-${11 + number + ahead}`);
    const [promised, kept] = [visitsOf(before, dates), visitsOf(replanned, dates)];
    rows.push([
      number === 1 ? 'morning-1 again' : `morning-${number}`,
      `${promised.filter((visit) => kept.includes(visit)).length} of ${promised.length}`,
      String(replanned.changes.length),
      String(replanned.provisionalMoveCount),
      ...[replanned, afresh].flatMap(({ cost, seconds }) => [euros(cost.total), seconds.toFixed(1)]),
    ]);
    before = replanned;
  }
  printTable(
    'Replanning the site, beside a plan of the work that is left with no price on moves; money in EUR',
    [
      'Morning',
      "Next two days' visits kept",
      'Jobs changed',
      'Provisional moves',
      'Cost',
      'Seconds',
      'Cost afresh',
      'Seconds',
    ],
    rows,
  );
}

/** The site's season, day by day, on exact forecasts and on wrong ones. */
export async function siteBacktestBench(): Promise<void> {
  const base = readCase('site/backtest');
  const rows = [];
  for (const { name, flags, forecastError } of WAYS) {
    const path = writePlan(scratchFolder(), 'site', { ...base, weather: { ...base.weather, forecastError } });
    const run = await measureJson<Backtest>(['backtest', path, ...flags, '--forecast-days', '7']);
    const counts = [run.wastedTripCount, run.weatheredOffVisitCount, run.unfinishedJobCount].map(String);
    const costs = [run.cost?.total, run.baselines?.perfectForesightCost, run.baselines?.ruleOfThumbCost].map(
      euros,
    );
    rows.push([name, ...costs, ...counts, run.seconds.toFixed(0)]);
  }
  printTable(
    "Backtests of the site's season with 7 forecast days; money in EUR",
    [
      'Forecasts',
      'Cost',
      'Foresight',
      'Rule of thumb',
      'Wasted trips',
      'Weathered off',
      'Unfinished',
      'Seconds',
    ],
    rows,
  );
}

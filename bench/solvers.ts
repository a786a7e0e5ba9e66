import { range } from '@lull/foundation';
import { WAKE_MODELS } from '@lull/power-service';
import { measureJson, measureLull, repoPath, sharedPath, type Measured } from './measure';
import { printTable } from './table';
import type { TimedPlan } from './timed-plan';

const CASES = [
  ...[2010, 2011, 2015, 2016, 2019].map((year) => `paper-${year}`),
  'hornsrev-summer',
  'london-array-summer',
];
const SEEDS = range(1, 11);

const casePath = (name: string): string => sharedPath('cases', `${name}.yaml`);

async function timedPlan(name: string, solver: string, seed: number): Promise<Measured & TimedPlan> {
  const run = await measureLull([casePath(name), solver, String(seed)], {
    script: repoPath('bench/dist/timed-plan.js'),
  });
  return { ...run, ...(JSON.parse(run.stdout) as TimedPlan) };
}

/** Each case's loss, gap, time and memory under both solvers, and how soon `search` passes `genetic`. */
export async function solversBench(): Promise<void> {
  const rows: string[][] = [];
  for (const name of CASES) {
    const bestMwh = (
      await measureJson(['evaluate', casePath(name), sharedPath('cases/schedules', `${name}.csv`)])
    ).lostEnergyMwh;
    const cells = ({ lostEnergyMwh, seconds, peakMb }: Measured & TimedPlan): string[] => [
      lostEnergyMwh.toFixed(2),
      (100 * (lostEnergyMwh / bestMwh - 1)).toFixed(3),
      seconds.toFixed(1),
      peakMb.toFixed(0),
    ];
    const genetic = await timedPlan(name, 'genetic', 1);
    const geneticSeconds = genetic.steps[genetic.steps.length - 1].seconds;
    rows.push([name, 'genetic', '1', ...cells(genetic), '']);
    for (const seed of SEEDS) {
      const search = await timedPlan(name, 'search', seed);
      const passing = search.steps.find(({ best }) => best < genetic.lostEnergyMwh);
      rows.push([
        '',
        'search',
        String(seed),
        ...cells(search),
        passing ? (passing.seconds / geneticSeconds).toFixed(3) : 'never',
      ]);
    }
  }
  const header = [
    'Case',
    'Solver',
    'Seed',
    'Lost (MWh)',
    'Gap (%)',
    'Whole run (s)',
    'Peak (MB)',
    'Passes genetic at',
  ];
  printTable(
    "Solvers. The gap is to the best known schedule; the last column is a share of genetic's solving time.",
    header,
    rows,
  );
}

/** Both solvers under every wake model, and what a Gaussian model costs a whole plan. */
export async function modelsBench(): Promise<void> {
  const rows = [];
  for (const model of WAKE_MODELS) {
    const row: string[] = [model];
    for (const solver of ['search', 'genetic']) {
      const { lostEnergyMwh } = await measureJson([
        'plan',
        casePath('paper-2019'),
        '--wake',
        model,
        '--solver',
        solver,
      ]);
      row.push(lostEnergyMwh.toFixed(2));
    }
    rows.push(row);
  }
  printTable('paper-2019 by wake model; losses in MWh', ['Model', 'search', 'genetic'], rows);

  const runs = [];
  for (const model of ['jensen', 'bastankhah2014', 'turbopark2022']) {
    runs.push({ model, ...(await measureJson(['plan', casePath('hornsrev-summer'), '--wake', model])) });
  }
  const [jensen] = runs;
  printTable(
    'hornsrev-summer by wake model',
    ['Model', 'Lost (MWh)', 'Seconds', 'Times jensen', 'Peak (MB)'],
    runs.map(({ model, lostEnergyMwh, seconds, peakMb }) => [
      model,
      lostEnergyMwh.toFixed(2),
      seconds.toFixed(1),
      (seconds / jensen.seconds).toFixed(2),
      peakMb.toFixed(0),
    ]),
  );
}

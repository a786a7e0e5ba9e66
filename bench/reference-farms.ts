// The two published reference farms for simulating operation and maintenance. Their inputs and results are taken
// from the code comparison of NREL's WOMBAT. Neither has a layout or a thrust curve, so both are run without wakes.
import type { Simulation } from '@lull/contracts';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { measureLull, scratchFolder, sharedPath, type Measured } from './measure';
import { squareLayout } from './square-farm';
import { printTable } from './table';

const ALL_DAY = { start: '00:00', end: '00:00' };

/** A farm whose port lies some way west of its middle. The weather is taken to be at hub height. */
function site(turbineCount: number, portKm: number, firstMps: number, powersKw: number[], weather: string) {
  const layout = squareLayout(turbineCount);
  const middleM = Math.max(...layout.map(({ x }) => x)) / 2;
  const rising = [0, ...powersKw].map((powerKw, i) => [firstMps - 1 + i, powerKw, 0.8]);
  const curve = [...rising, [25, powersKw[powersKw.length - 1], 0.8]];
  return {
    timeZone: 'UTC',
    farm: { layout, turbine: { curve, rotorDiameterM: 90, hubHeightM: 80 }, wake: { model: 'none' } },
    weather: { files: [sharedPath('data/reference-farms', weather)], windHeightM: 80 },
    port: { x: middleM - 1000 * portKm, y: middleM },
    objective: 'cost',
  };
}

const limitsOf = (waveM: number, windMps?: number) => ({
  waveHeightM: { max: waveM },
  windSpeedMps: windMps === undefined ? undefined : { max: windMps },
});

const boats = (count: number, dayRate: number, speedKn: number, limits?: object) =>
  Array.from({ length: count }, (_, i) => ({
    name: `ctv-${i + 1}`,
    seats: 12,
    payment: 'charter',
    transferMinutes: 15,
    ...{ dayRate, speedKn, limits },
  }));

const spot = (
  name: string,
  noticeDays: number,
  mobilisationCost: number,
  minHireDays: number,
  dayRate: number,
) => ({
  ...{ name, kind: name, noticeDays, mobilisationCost, minHireDays, dayRate },
  seats: 60,
  payment: 'spot',
  staysOffshore: true,
});

const failure = (
  name: string,
  perTurbineYear: number,
  workHours: number,
  technicians: number,
  partsCost: number,
) => ({
  ...{ name, perTurbineYear, workHours, technicians, partsCost },
  interruptible: true,
});

const yearly = (name: string, workHours: number, technicians: number, partsCost: number) => ({
  ...{ name, workHours, technicians, partsCost },
  repeat: 'yearly',
  earliestStart: '2002-01-01',
  latestFinish: '2002-12-31',
  interruptible: true,
  downtime: 'shift-only',
});

const V90_KW = [75, 187, 348, 574, 875, 1257, 1688, 2118, 2514, 2817, 2958, 2994, 2999, 3000];

/** Dinwoodie, Endrerud, Hofmann, Martin and Sperstad 2015. */
function dinwoodie({ boatCount = 3, technicians = 20, rateFactor = 1, hasLimits = true } = {}) {
  const limits = (waveM: number, windMps?: number) => (hasLimits ? limitsOf(waveM, windMps) : undefined);
  const failures = [
    failure('manual reset', 7.5, 3, 2, 0),
    failure('minor repair', 3, 7.5, 2, 1000),
    failure('medium repair', 0.275, 22, 3, 18_500),
    { ...failure('major repair', 0.04, 26, 4, 73_500), vessel: 'fsv' },
    { ...failure('major replacement', 0.08, 52, 5, 334_500), vessel: 'hlv' },
  ];
  return {
    ...site(80, 50, 4, V90_KW, 'alpha-ventus-2002-2014.csv.gz'),
    price: { perMwh: 90, currency: 'GBP' },
    crew: {
      shift: { start: '07:00', end: '19:00', includesSailing: true },
      technicians,
      costPerTechnicianYear: 80_000,
      maxJobsPerDay: 3,
    },
    vessels: [
      ...boats(boatCount, 1750, 20, limits(1.5)),
      { ...spot('fsv', 21, 0, 28, 9500), limits: limits(1.5) },
      { ...spot('hlv', 60, 500_000, 28, 150_000), limits: limits(2, 10), shift: ALL_DAY, staysWithJob: true },
    ],
    campaigns: [yearly('annual service', 60, 3, 18_500)],
    failures: failures.map((one) => ({ ...one, perTurbineYear: rateFactor * one.perTurbineYear })),
  };
}

/** Each case, with the availability by time that Strathclyde, NOWIcob, UiS and ECUME give for it, in per cent. */
const DINWOODIE_CASES: [name: string, change: Parameters<typeof dinwoodie>[0], published: number[]][] = [
  ['base', {}, [83.7, 83.9, 84.1, 80.8]],
  ['no-weather', { hasLimits: false }, [95.9, 95.1, 95.3, 95.3]],
  ['more-boats', { boatCount: 5, technicians: 50 }, [89.6, 89.4, 87.5, 85.5]],
  ['fewer-boats', { boatCount: 1 }, [58.2, 75.8, 77.6, 67.8]],
  ['more-technicians', { technicians: 30 }, [88.3, 88.6, 84.1, 84.4]],
  ['fewer-technicians', { technicians: 10 }, [34.8, 67.0, 79.2, 59.8]],
  ['failures-down', { rateFactor: 0.5 }, [94.2, 93.8, 92.2, 87.8]],
  ['failures-up', { rateFactor: 2 }, [37.0, 54.8, 62.4, 69.6]],
];

/** IEA Wind Task 26 (Smart et al. 2016). It gives no price; 70 EUR is ours. Work off the turbines is put on the first. */
function iea() {
  const elsewhere = { turbines: ['T0'], downtime: 'none' };
  return {
    ...site(
      100,
      40,
      3,
      [42, 187, 403, 709, 1127, 1675, 2372, 3122, 3799, 4000],
      'horns-rev-3-1996-2015.csv.gz',
    ),
    price: { perMwh: 70, currency: 'EUR' },
    crew: {
      shift: { start: '07:00', end: '18:00', includesSailing: true },
      technicians: 30,
      costPerTechnicianYear: 100_000,
      maxJobsPerDay: 3,
    },
    vessels: [
      ...boats(3, 3500, 22, limitsOf(2, 16)),
      { ...spot('diving', 15, 225_000, 4, 75_000), limits: limitsOf(2) },
      {
        ...spot('jack-up', 60, 500_000, 20, 140_000),
        limits: limitsOf(2, 10),
        shift: ALL_DAY,
        staysWithJob: true,
      },
      { ...spot('cable', 30, 550_000, 10, 100_000), limits: limitsOf(1) },
    ],
    campaigns: [
      yearly('annual service', 50, 3, 4385),
      { ...yearly('structure inspection', 4, 2, 0), downtime: 'none' },
      { ...yearly('substation inspection', 30, 3, 0), turbines: ['T1', 'T2', 'T3', 'T4'], downtime: 'none' },
    ],
    failures: [
      { name: 'remote reset', perTurbineYear: 7, downHours: 2 },
      failure('manual reset', 5, 3, 2, 238),
      failure('minor repair', 3, 7.5, 3, 5279),
      failure('major repair', 0.3, 30, 4, 29_230),
      { ...failure('major replacement', 0.11, 42, 0, 441_373), vessel: 'jack-up' },
      { ...failure('scour repair', 0.023, 8, 0, 5000), vessel: 'diving', downtime: 'none' },
      { ...failure('small transformer repair', 0.9, 8, 3, 5000), ...elsewhere },
      { ...failure('large transformer repair', 0.1, 48, 4, 250_000), ...elsewhere },
      {
        ...failure('cable replacement', 0.04, 32, 0, 350_000),
        vessel: 'cable',
        turbines: ['T0'],
        stops: ['T1', 'T2'],
      },
    ],
  };
}

/** The years that each case lives through: ten, as in the papers, unless LULL_BENCH_YEARS says otherwise. */
const yearCount = Number(process.env.LULL_BENCH_YEARS ?? 10);

async function simulated(
  plan: object,
  firstYear: number,
  count: number,
  flags: string[] = [],
  env = {},
): Promise<Measured & Simulation> {
  const path = join(scratchFolder(), 'plan.json');
  writeFileSync(path, JSON.stringify(plan));
  const years = `${firstYear}-${firstYear + count - 1}`;
  const run = await measureLull(['simulate', path, '--years', years, ...flags, '--json'], { env });
  return { ...(JSON.parse(run.stdout) as Simulation), ...run };
}

const percent = (share: number): string => (100 * share).toFixed(1);
const millions = (amount = NaN): string => (amount / 1e6).toFixed(1);

/** Dinwoodie's cases, or those that LULL_BENCH_CASES lists. */
export async function dinwoodieBench(): Promise<void> {
  const asked = process.env.LULL_BENCH_CASES?.split(',');
  const rows: string[][] = [];
  for (const [name, change, published] of DINWOODIE_CASES.filter(([one]) => asked?.includes(one) ?? true)) {
    const { options, cpuSeconds } = await simulated(dinwoodie(change), 2002, yearCount);
    const [{ availabilityByTime, costPerYear: cost }] = options;
    const directCost = cost && cost.total - cost.lostRevenue;
    const theirs = `${Math.min(...published)} to ${Math.max(...published)}`;
    rows.push([name, percent(availabilityByTime), theirs, millions(directCost), cpuSeconds.toFixed(0)]);
  }
  const header = ['Case', 'By time (%)', 'The four models', 'Direct cost (million GBP)', 'CPU seconds'];
  printTable(`Dinwoodie's farm, ${yearCount} years`, header, rows);
}

/** The IEA farm, and how its time and memory grow with the years. */
export async function ieaBench(): Promise<void> {
  const runs: (Measured & Simulation)[] = [];
  for (const count of new Set([1, yearCount])) runs.push(await simulated(iea(), 1996, count));
  printTable(
    'The IEA Wind Task 26 farm',
    ['Years', 'By time (%)', 'By energy (%)', 'Vessels (million EUR)', 'Parts', 'CPU seconds', 'Peak (MB)'],
    runs.map(({ options: [mean], cpuSeconds, peakMb }) => [
      String(mean.years.length),
      percent(mean.availabilityByTime),
      percent(mean.availabilityByEnergy),
      millions(mean.costPerYear?.vessels),
      millions(mean.costPerYear?.parts),
      cpuSeconds.toFixed(0),
      peakMb.toFixed(0),
    ]),
  );
  const { downtime } = runs[runs.length - 1].options[0];
  printTable(
    'Its downtime',
    ['Cause', 'Days a turbine-year'],
    downtime.map(({ name, downDays }) => [name, downDays.toFixed(1)]),
  );
}

/** Two draws of one year of the IEA farm, on one thread and on two. */
export async function simulationThreadsBench(): Promise<void> {
  const runs: Measured[] = [];
  for (const threads of ['1', '2'])
    runs.push(await simulated(iea(), 1996, 1, ['--draws', '2'], { LULL_THREADS: threads }));
  printTable(
    `Two draws of the IEA farm, which give ${runs[0].stdout === runs[1].stdout ? 'the same' : 'DIFFERENT'} results`,
    ['Threads', 'Seconds', 'Times as fast', 'Peak (MB)'],
    runs.map(({ seconds, peakMb }, i) => [
      String(i + 1),
      seconds.toFixed(0),
      (runs[0].seconds / seconds).toFixed(2),
      peakMb.toFixed(0),
    ]),
  );
}

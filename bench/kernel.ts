import { PairDetail, Wake, type Condition, type Farm } from '@lull/contracts';
import { Random } from '@lull/foundation';
import { inlinePower, WAKE_MODELS } from '@lull/power-service';
import { loadFarm } from '@lull/plan-file';
import { spawnSync } from 'node:child_process';
import { repoPath, sharedPath } from './measure';
import { printTable } from './table';

const CONDITION_COUNT = 8760;
/** Lull is asked for a month at a time. */
const BATCH = 730;
const TURBULENCE_INTENSITY = 0.06;
/** Of Lull. A peer's run is long enough to be taken once, after a short one to warm it up. */
const RUNS = 15;
const PEERS = { PyWake: ['jensen', 'bastankhah2014', 'turbopark2022'], FLORIS: ['jensen'] };
const SIZES = [80, 250, 800];
const GRID_SPACING_M = 560;

interface Timing {
  cpuSeconds: number;
  /** Over all turbines and conditions, to show that both tools did the same job. */
  totalKw: number;
}

/** Farm evaluations a second under each wake model, beside PyWake and FLORIS where they are installed. */
export async function kernelBench(): Promise<void> {
  const { farm } = await loadFarm(sharedPath('cases', 'hornsrev-summer.yaml'));
  const conditions = madeUpYear();
  const rows: string[][] = [];
  const notes = new Set([
    `Lull's rate is the median of ${RUNS} runs. Its first run includes compiling the kernel.`,
  ]);
  for (const model of WAKE_MODELS.filter((name) => name !== 'none')) {
    const runs = await timeLull(farm, model, conditions);
    const lull = [...runs].sort((a, b) => a.cpuSeconds - b.cpuSeconds)[RUNS >> 1];
    rows.push([model, 'Lull', rate(lull), rate(runs[0]), '', '']);
    for (const [peer] of Object.entries(PEERS).filter(([, models]) => models.includes(model))) {
      const timing = timePeer(peer, farm, model, conditions);
      if (typeof timing === 'string') notes.add(`${peer} is left out: ${timing}`);
      else rows.push(['', `${peer} ${timing.version}`, rate(timing), '', ...compared(lull, timing)]);
    }
  }
  printTable(
    `Horns Rev 1: ${CONDITION_COUNT} different conditions, one thread, nothing cached, by CPU time`,
    ['Model', 'Tool', 'Farms a second', 'First run', 'Lull is faster by', 'Energy differs by'],
    rows,
  );
  for (const note of notes) console.log(`  ${note}`);
  await compareSizes(farm, conditions);
}

/** What the search asks most: the loss from switching each turbine, with estimated pairs. */
async function compareSizes(farm: Farm, conditions: Condition[]): Promise<void> {
  const rows: string[][] = [];
  for (const model of PEERS.PyWake) {
    const row = [model];
    for (const size of SIZES) {
      const side = Math.ceil(Math.sqrt(size));
      const turbines = Array.from({ length: size }, (_, at) => ({
        id: `T${at}`,
        xM: GRID_SPACING_M * (at % side),
        yM: GRID_SPACING_M * Math.floor(at / side),
        typeIndex: 0,
      }));
      const grid = { ...farm, turbines, wake: Wake.create({ model }) };
      const days = Math.ceil(2e6 / size ** 2);
      await switchEach(grid, conditions, 1);
      const { cpuSeconds } = await timed(() => switchEach(grid, conditions, days));
      row.push(((1000 * cpuSeconds) / days).toFixed(1));
    }
    rows.push(row);
  }
  printTable(
    'Switching each turbine of a made-up grid in turn: CPU ms for a day of wind',
    ['Model', ...SIZES.map((size) => `${size} turbines`)],
    rows,
  );
}

async function switchEach(farm: Farm, conditions: Condition[], days: number): Promise<void> {
  const candidates = [...farm.turbines.keys()];
  const off = candidates.filter((turbine) => turbine % 23 === 0);
  for (let day = 0; day < days; day++) {
    const hours = conditions.slice(24 * day, 24 * (day + 1));
    const period = {
      speedsMps: hours.map(({ speedMps }) => speedMps),
      directionsDeg: hours.map(({ directionDeg }) => directionDeg),
      weights: hours.map(() => 1),
      outages: [],
      exportLimitsMw: [],
    };
    await inlinePower.computeSensitivities({
      farm,
      queries: [{ period, off, candidates }],
      pairDetail: PairDetail.ESTIMATED,
    });
  }
}

async function timed<T>(work: () => Promise<T>): Promise<{ cpuSeconds: number; result: T }> {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return { cpuSeconds: (user + system) / 1e6, result };
}

/** Weibull speeds with a mean of 9.5 m/s, from any direction. No two conditions are alike. */
function madeUpYear(): Condition[] {
  const random = new Random(1);
  return Array.from({ length: CONDITION_COUNT }, () => ({
    speedMps: 10.7 * (-Math.log(1 - random.next())) ** (1 / 2.3),
    directionDeg: 360 * random.next(),
    turbulenceIntensity: TURBULENCE_INTENSITY,
    off: [],
  }));
}

const rate = ({ cpuSeconds }: Timing): string =>
  Math.round(CONDITION_COUNT / cpuSeconds).toLocaleString('en');

const compared = (lull: Timing, peer: Timing): string[] => [
  `${(peer.cpuSeconds / lull.cpuSeconds).toFixed(1)}x`,
  `${(100 * Math.abs(peer.totalKw / lull.totalKw - 1)).toFixed(4)}%`,
];

/** All is timed: checking the requests, preparing the farm, and every turbine's power. */
async function timeLull(farm: Farm, model: string, conditions: Condition[]): Promise<Timing[]> {
  const timings: Timing[] = [];
  for (let run = 0; run < RUNS; run++) {
    // Under other ids it is a new farm, of which nothing is prepared.
    const turbines = farm.turbines.map((turbine) => ({ ...turbine, id: `${run} ${turbine.id}` }));
    const fresh = { ...farm, turbines, wake: Wake.create({ model }) };
    const { cpuSeconds, result } = await timed(() => totalPowerKw(fresh, conditions));
    timings.push({ cpuSeconds, totalKw: result });
  }
  return timings;
}

async function totalPowerKw(farm: Farm, conditions: Condition[]): Promise<number> {
  let totalKw = 0;
  for (let first = 0; first < conditions.length; first += BATCH) {
    const response = await inlinePower.computePower({
      farm,
      conditions: conditions.slice(first, first + BATCH),
    });
    for (const { powerKw } of response.conditions) totalKw += sumOf(powerKw);
  }
  return totalKw;
}

function sumOf(values: number[]): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

/** Gives the reason instead, if the peer cannot be timed. */
function timePeer(
  peer: string,
  { turbines, types: [{ curve, rotorDiameterM, hubHeightM }] }: Farm,
  model: string,
  conditions: Condition[],
): (Timing & { version: string }) | string {
  const job = {
    peer,
    model,
    rotorDiameterM,
    hubHeightM,
    turbulenceIntensity: TURBULENCE_INTENSITY,
    curve: curve.map(({ speedMps, powerKw, ct }) => [speedMps, powerKw, ct]),
    xM: turbines.map(({ xM }) => xM),
    yM: turbines.map(({ yM }) => yM),
    speedsMps: conditions.map(({ speedMps }) => speedMps),
    directionsDeg: conditions.map(({ directionDeg }) => directionDeg),
  };
  const python = process.env.LULL_BENCH_PYTHON ?? 'python3';
  const cure = 'Set LULL_BENCH_PYTHON to a Python that has it.';
  const { error, status, stdout, stderr } = spawnSync(python, [repoPath('bench/kernel_peer.py')], {
    input: JSON.stringify(job),
    encoding: 'utf8',
    env: { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', NUMEXPR_NUM_THREADS: '1' },
  });
  if (error !== undefined) return `${python} does not run. ${cure}`;
  if (status !== 0) return `under ${model} it failed with "${stderr.trim().split('\n').at(-1)}".`;
  const timing = JSON.parse(stdout.trim().split('\n').at(-1) ?? '') as (Timing & { version: string }) | null;
  return timing ?? `it is not installed for ${python}. ${cure}`;
}

import { PairDetail, Period, Wake, type Condition, type Farm } from '@lull/contracts';
import { Random } from '@lull/foundation';
import { inlinePower, WAKE_MODELS } from '@lull/power-service';
import { loadFarm } from '@lull/plan-file';
import { measuredBench } from './kernel-measured';
import { PEERS, timePeer } from './kernel-peers';
import { sharedPath } from './measure';
import { squareLayout } from './square-farm';
import { printTable } from './table';

const CONDITION_COUNT = 8760;
/** Lull is asked for a month at a time. */
const BATCH = 730;
const RUNS = 15;
const SIZES = [80, 250, 800];

/** The wake kernel's speed, beside PyWake and FLORIS where they are installed, and its models' errors. */
export async function kernelBench(): Promise<void> {
  const { farm } = await loadFarm(sharedPath('cases', 'hornsrev-summer.yaml'));
  const conditions = madeUpYear();
  await compareTools(farm, conditions);
  await compareSizes(farm, conditions);
  await measuredBench();
}

async function compareTools(hornsRev: Farm, conditions: Condition[]): Promise<void> {
  const rows: string[][] = [];
  const notes = new Set([
    `Lull's rate is the median of ${RUNS} runs; a peer's is its fastest run at any batch size.`,
  ]);
  for (const model of WAKE_MODELS.filter((name) => name !== 'none')) {
    const farm = { ...hornsRev, wake: Wake.create({ model }) };
    const rates = await lullRates(farm, conditions);
    const rate = rates.toSorted((a, b) => a - b)[RUNS >> 1];
    rows.push([model, 'Lull', whole(BATCH), whole(rate), whole(rates[0]), '', '']);
    for (const [peer] of Object.entries(PEERS).filter(([, models]) => models.includes(model))) {
      const timing = timePeer(peer, farm, conditions);
      if (typeof timing === 'string') {
        notes.add(`${peer} is left out: ${timing}`);
        continue;
      }
      const totalKw = await totalPowerKw(farm, conditions.slice(0, timing.conditionCount));
      rows.push([
        '',
        `${peer} ${timing.version}`,
        whole(timing.batchSize),
        whole(timing.farmsPerSecond),
        '',
        `${(rate / timing.farmsPerSecond).toFixed(1)}x`,
        `${(100 * Math.abs(timing.totalKw / totalKw - 1)).toFixed(4)}%`,
      ]);
    }
  }
  printTable(
    `Horns Rev 1: ${CONDITION_COUNT} different conditions, one thread, nothing cached, by CPU time`,
    ['Model', 'Tool', 'Batch', 'Farms a second', 'First run', 'Lull is faster by', 'Energy differs by'],
    rows,
  );
  for (const note of notes) console.log(`  ${note}`);
}

/** What the search asks most: the loss from switching each turbine, with estimated pairs. */
async function compareSizes(farm: Farm, conditions: Condition[]): Promise<void> {
  const rows: string[][] = [];
  for (const model of PEERS.PyWake) {
    const row = [model];
    for (const size of SIZES) {
      const turbines = squareLayout(size).map(({ id, x, y }) => ({ id, xM: x, yM: y, typeIndex: 0 }));
      const grid = { ...farm, turbines, wake: Wake.create({ model }) };
      const days = Math.ceil(2e6 / size ** 2);
      await switchEach(grid, conditions, 1);
      const seconds = await cpuSeconds(() => switchEach(grid, conditions, days));
      row.push(((1000 * seconds) / days).toFixed(1));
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
    const period = Period.create({
      speedsMps: hours.map(({ speedMps }) => speedMps),
      directionsDeg: hours.map(({ directionDeg }) => directionDeg),
      weights: hours.map(() => 1),
    });
    await inlinePower.computeSensitivities({
      farm,
      queries: [{ period, off, candidates }],
      pairDetail: PairDetail.ESTIMATED,
    });
  }
}

async function cpuSeconds(work: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Weibull speeds with a mean of 9.5 m/s, from any direction. No two conditions are alike. */
function madeUpYear(): Condition[] {
  const random = new Random(1);
  return Array.from({ length: CONDITION_COUNT }, () => ({
    speedMps: 10.7 * (-Math.log(1 - random.next())) ** (1 / 2.3),
    directionDeg: 360 * random.next(),
    turbulenceIntensity: 0.06,
    off: [],
  }));
}

const whole = (value: number): string => Math.round(value).toLocaleString('en');

/** Farms a second in each run. All is timed: checking the requests, preparing the farm, and every turbine's power. */
async function lullRates(farm: Farm, conditions: Condition[]): Promise<number[]> {
  const rates: number[] = [];
  for (let run = 0; run < RUNS; run++) {
    // Under other ids it is a new farm, of which nothing is prepared.
    const turbines = farm.turbines.map((turbine) => ({ ...turbine, id: `${run} ${turbine.id}` }));
    rates.push(conditions.length / (await cpuSeconds(() => totalPowerKw({ ...farm, turbines }, conditions))));
  }
  return rates;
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

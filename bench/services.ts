import { ReplicaPool } from '@lull/clients';
import { FarmPowerServiceService } from '@lull/contracts/grpc';
import { plural, Random } from '@lull/foundation';
import { loadFarm } from '@lull/plan-file';
import { parseAddress, readSettings } from '@lull/service-kit/common';
import { LocalServices, type Member } from './local-services';
import { measureLull, sharedPath } from './measure';
import { printTable } from './table';

/** A plan among the reference cases, with the flags that it needs. */
interface Case {
  name: string;
  flags: string[];
}

const SUMMER: Case = { name: 'hornsrev-summer', flags: [] };
/** A week of forecast, and eight years of history beyond it. */
const SITE: Case = { name: 'site/morning-1', flags: ['--now', '2021-04-12T06:00'] };

const REPLICA_COUNTS = [1, 2];

const pathOf = ({ name }: Case): string => sharedPath('cases', `${name}.yaml`);
const commandOf = (plan: Case): string[] => ['plan', pathOf(plan), ...plan.flags, '--json'];

const CONDITIONS_PER_BATCH = 8_760;
const [WARM_UP_BATCHES, TIMED_BATCHES] = [8, 80];

/** One `lull plan --server`. */
interface ServedRun {
  seconds: number;
  /** The part of it in which wake batches were out. */
  wakeSeconds: number;
  cpuSeconds: { replicas: number; search: number; optimizer: number; weather: number };
}

interface Trial {
  replicaCount: number;
  /** On services that have just started, whose code is not yet compiled. */
  first: ServedRun;
  later: ServedRun;
}

/** Wake throughput by replicas, a served run against an embedded one, and where more replicas stop helping. */
export async function servicesBench(): Promise<void> {
  const rates: number[] = [];
  for (const count of REPLICA_COUNTS)
    rates.push(await withServices(count, ({ members }) => throughput(members.power)));
  printThroughput(rates);
  for (const plan of [SUMMER, SITE]) await compareRuns(plan);
}

async function withServices<T>(
  replicaCount: number,
  use: (services: LocalServices) => Promise<T>,
): Promise<T> {
  const services = await LocalServices.start(replicaCount);
  return use(services).finally(() => services.stop());
}

async function compareRuns(plan: Case): Promise<void> {
  const before = await measureLull(commandOf(plan));
  const trials: Trial[] = [];
  for (const replicaCount of REPLICA_COUNTS)
    await withServices(replicaCount, async (services) => {
      const serve = (): Promise<ServedRun> => servedRun(plan, services, before.stdout);
      trials.push({ replicaCount, first: await serve(), later: await serve() });
    });
  printRuns(plan, trials, Math.min(before.seconds, (await measureLull(commandOf(plan))).seconds));
  printScaling(trials);
}

async function servedRun(plan: Case, services: LocalServices, embeddedJson: string): Promise<ServedRun> {
  const { optimizer, weather, power } = services.members;
  const before = await services.scrape();
  const { seconds, stdout } = await measureLull([...commandOf(plan), '--server', optimizer.address]);
  if (stdout !== embeddedJson) throw new Error('The served schedule differs from the embedded one.');
  const after = await services.scrape();
  const growth = (members: Member[], sample = 'process_cpu_seconds_total'): number =>
    after(members, sample) - before(members, sample);
  return {
    seconds,
    wakeSeconds: growth([optimizer], 'lull_busy_seconds_total{service="farm-power"}'),
    cpuSeconds: {
      replicas: growth(power),
      search: growth([optimizer], 'lull_worker_cpu_seconds_total'),
      optimizer: growth([optimizer]),
      weather: growth([weather]),
    },
  };
}

/** Whole-farm evaluations a second, through the pool that the optimizer uses. No condition comes twice. */
async function throughput(replicas: Member[]): Promise<number> {
  const { farm } = await loadFarm(pathOf(SUMMER));
  const { path, requestSerialize } = FarmPowerServiceService.computeYields;
  const random = new Random(1);
  const column = (value: () => number): number[] => Array.from({ length: CONDITIONS_PER_BATCH }, value);
  const batch = (): Buffer => {
    const [speedsMps, directionsDeg] = [
      column(() => 4 + 16 * random.next()),
      column(() => 360 * random.next()),
    ];
    return requestSerialize({
      farm,
      periods: [{ speedsMps, directionsDeg, weights: column(() => 1), outages: [], exportLimitsMw: [] }],
    });
  };
  const settings = readSettings('optimizer', {});
  const pool = new ReplicaPool({
    service: 'farm-power',
    target: { addresses: replicas.flatMap(({ address }) => parseAddress(address) ?? []) },
    settings,
    callsPerReplica: settings.LULL_CALLS_PER_REPLICA,
  });
  const secondsFor = async (batchCount: number): Promise<number> => {
    const requests = Array.from({ length: batchCount }, batch);
    const startMs = performance.now();
    await Promise.all(requests.map((request) => pool.exchange(path, [request])));
    return (performance.now() - startMs) / 1000;
  };
  try {
    await secondsFor(WARM_UP_BATCHES);
    return (TIMED_BATCHES * CONDITIONS_PER_BATCH) / (await secondsFor(TIMED_BATCHES));
  } finally {
    pool.close();
  }
}

const times = (ratio: number): string => `${ratio.toFixed(2)}x`;

function printThroughput(rates: number[]): void {
  printTable(
    `Wake throughput: Horns Rev 1, jensen, ${CONDITIONS_PER_BATCH} new conditions a call, one compute thread a replica`,
    ['Replicas', 'Farm evaluations/s', 'Against 1'],
    rates.map((rate, i) => [
      `${REPLICA_COUNTS[i]}`,
      Math.round(rate).toLocaleString('en'),
      times(rate / rates[0]),
    ]),
  );
}

function printRuns({ name }: Case, trials: Trial[], embeddedSeconds: number): void {
  const rows = trials.flatMap((trial) =>
    (['first', 'later'] as const).map((which) => {
      const { seconds, cpuSeconds } = trial[which];
      return [
        `${plural(trial.replicaCount, 'replica')}, ${which} run`,
        seconds.toFixed(1),
        times(seconds / embeddedSeconds),
        ...Object.values(cpuSeconds).map((cpu) => cpu.toFixed(1)),
      ];
    }),
  );
  printTable(
    `${name}, the whole command; every row gave the same schedule`,
    ['Run', 'Seconds', 'Against embedded', 'CPU s: replicas', 'search', 'optimizer', 'weather'],
    [['embedded, faster of two', embeddedSeconds.toFixed(1), times(1), '', '', '', ''], ...rows],
  );
}

/** Amdahl's law, from the run on one replica. */
function printScaling(trials: Trial[]): void {
  const { seconds, wakeSeconds } = trials[0].later;
  const restSeconds = seconds - wakeSeconds;
  printTable(
    `With a core for each of n replicas: ${restSeconds.toFixed(1)} s + ${wakeSeconds.toFixed(1)} s / n`,
    ['Replicas', 'Predicted s', 'Against 1', 'Measured s'],
    [1, 2, 4, 8, 16, Infinity].map((count) => {
      const predicted = restSeconds + wakeSeconds / count;
      const measured = trials.find(({ replicaCount }) => replicaCount === count)?.later.seconds;
      const label = count === Infinity ? 'no end' : `${count}`;
      return [label, predicted.toFixed(1), times(seconds / predicted), measured?.toFixed(1) ?? ''];
    }),
  );
  const share = wakeSeconds / seconds;
  console.log(
    `  On one replica, batches were out for ${wakeSeconds.toFixed(1)} of ${seconds.toFixed(1)} s: ` +
      `the share that spreads is p = ${share.toFixed(2)}.\n` +
      `  Past p / (1 - p) = ${(share / (1 - share)).toFixed(1)} replicas, ` +
      'all further ones together cannot halve the time.',
  );
}

import { largest, range, smallest, sumOf } from '@lull/foundation';
import { join } from 'node:path';
import { writeMadeUpSite } from './made-up-site';
import { measureJson, scratchFolder } from './measure';
import { printTable } from './table';

const ORDER_COUNT = 500;
const SEED_COUNT = 5;

interface Outcome {
  cost: { total: number };
  unplannedJobs: { priority: number }[];
  lateJobs: { lateDayCount: number }[];
}

/** The made-up site, which has more work than fits: on five seeds, and with ten times the orders. */
export async function ordersBench(): Promise<void> {
  const folder = scratchFolder();
  const plan = async (count: number, seed: number) => {
    const path = writeMadeUpSite(join(folder, String(count)), count);
    return { count, seed, ...(await measureJson<Outcome>(['plan', path, '--seed', String(seed)])) };
  };
  const runs = [];
  for (const seed of range(1, SEED_COUNT + 1)) runs.push(await plan(ORDER_COUNT, seed));
  const costs = runs.map(({ cost }) => cost.total);
  const meanSeconds = sumOf(runs, (run) => run.seconds) / runs.length;
  runs.push(await plan(10 * ORDER_COUNT, 1));
  printTable(
    'A made-up site with more work orders than fit',
    [
      'Orders',
      'Seed',
      'Left out, by priority',
      'Days late',
      'Cost (EUR)',
      'Seconds',
      'Times the mean of five',
      'Peak (MB)',
    ],
    runs.map(({ count, seed, cost, unplannedJobs, lateJobs, seconds, peakMb }) => [
      String(count),
      String(seed),
      range(1, 5)
        .map((rank) => unplannedJobs.filter(({ priority }) => priority === rank).length)
        .join('/'),
      String(sumOf(lateJobs, (job) => job.lateDayCount)),
      cost.total.toFixed(0),
      seconds.toFixed(1),
      (seconds / meanSeconds).toFixed(1),
      peakMb.toFixed(0),
    ]),
  );
  console.log(
    `  The dearest seed costs ${(100 * (largest(costs) / smallest(costs) - 1)).toFixed(2)}% more than the cheapest.`,
  );
}

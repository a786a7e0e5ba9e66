import type { PooledBacktests } from '@lull/contracts';
import { DAY_MS, sumOf } from '@lull/foundation';
import { readdirSync } from 'node:fs';
import { measureJson, scratchFolder, sharedPath } from './measure';
import { readCase, withHistory, writePlan } from './plans';
import { printTable } from './table';

const CAMPAIGNS = [
  { firstDay: 60, startDayCount: 31, days: 3, maxConcurrent: 11 },
  { firstDay: 121, startDayCount: 40, days: 2, maxConcurrent: 5 },
  { firstDay: 182, startDayCount: 45, days: 3, maxConcurrent: 4 },
  { firstDay: 240, startDayCount: 31, days: 3, maxConcurrent: 11 },
  { firstDay: 258, startDayCount: 45, days: 1, maxConcurrent: 3 },
];
/** This one falls in a gap of the buoy's. */
const LEFT_OUT = '2010-121';

/** The ways of planning that are backtested. One seed's errors decide little, so there are three. */
export const WAYS = [
  { name: 'Exact forecasts', flags: [], forecastError: 'none' },
  ...['1', '2', '3'].flatMap((seed) => {
    const flags = ['--forecast-error', 'typical', '--seed', seed];
    return [
      { name: `Typical error ${seed}, taken as exact`, flags, forecastError: 'none' },
      { name: `Typical error ${seed}, allowed for`, flags, forecastError: 'typical' },
    ];
  }),
];

/** Five campaigns in each of the buoy's years, on paper-2019's farm, with the other years as history. */
function writeCampaigns(forecastError: string): string[] {
  const folder = scratchFolder();
  const base = readCase('paper-2019');
  return readdirSync(sharedPath('data/ndbc')).flatMap((file) => {
    const year = Number(/h(\d{4})/.exec(file)?.[1]);
    const weather = { ...base.weather, files: [sharedPath('data/ndbc', file)], forecastError };
    const dateOf = (day: number): string =>
      new Date(Date.UTC(year, 0, 0) + day * DAY_MS).toISOString().slice(0, 10);
    return CAMPAIGNS.flatMap(({ firstDay, startDayCount, days, maxConcurrent }) => {
      const name = `${year}-${firstDay}`;
      if (name === LEFT_OUT) return [];
      const starts = { earliestStart: dateOf(firstDay), latestStart: dateOf(firstDay + startDayCount - 1) };
      const crew = { ...(base.crew as object), maxConcurrent };
      const campaigns = [{ name: 'service', ...starts, days }];
      return writePlan(
        folder,
        name,
        withHistory({ ...base, name: `Day ${firstDay}`, weather, crew, campaigns }),
      );
    });
  });
}

/** The share of perfect foresight's saving that planning day by day keeps over 44 campaigns, and its calibration. */
export async function campaignsBench(): Promise<void> {
  const percent = (share = NaN): string => (100 * share).toFixed(1);
  const runs = [];
  for (const { name, flags, forecastError } of WAYS) {
    const args = ['backtest', ...writeCampaigns(forecastError), '--forecast-days', '7', ...flags];
    runs.push({ name, ...(await measureJson<PooledBacktests>(args)) });
  }
  printTable(
    'Backtests of 44 campaigns with 7 forecast days; the share of the saving kept, in %',
    [
      'Forecasts',
      'Lost (MWh)',
      'Pooled over',
      'Kept',
      'Least',
      'P25',
      'P50',
      'P75',
      'Most',
      'Rule of thumb (over)',
      'Unfinished',
      'Weathered off',
      'Seconds',
    ],
    runs.map(({ name, backtests, energy, unfinishedJobCount, weatheredOffVisitCount, seconds }) => {
      const { min, p25, p50, p75, max } = { ...energy?.spread };
      return [
        name,
        sumOf(backtests, ({ lostEnergyMwh }) => lostEnergyMwh).toFixed(0),
        String(energy?.backtestCount ?? 0),
        ...[energy?.keptSavingShare, min, p25, p50, p75, max].map((share) => percent(share)),
        `${percent(energy?.ruleOfThumbKeptSavingShare)} (${energy?.ruleOfThumbBacktestCount ?? 0})`,
        String(unfinishedJobCount),
        String(weatheredOffVisitCount),
        seconds.toFixed(0),
      ];
    }),
  );
  const { name, calibration } = runs[runs.length - 1];
  printTable(
    `${name}: the visits of every morning's plan`,
    ['Stated chance from (%)', 'Visits', 'Said (%)', 'Could go ahead (%)'],
    calibration.map(({ minProbability, visitCount, statedShare, wentAheadShare }) => [
      percent(minProbability),
      String(visitCount),
      percent(statedShare),
      percent(wentAheadShare),
    ]),
  );
}

// Forecast archives and pooled backtests through the command line, embedded and served, and their page.
import { Backtest } from '@lull/contracts';
import { writeBacktestOutputs } from '@lull/report';
import { lullJson, runLull, scratchFolder } from '@lull/testing';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { overprinted, tableRows, tiles, useReportBrowser } from './test-support/browser';
import { sharedServer } from './test-support/shared-server';
import { history, planFile, smallPlan, tiny } from './test-support/small-plans';

const open = useReportBrowser();
let server;
beforeAll(async () => {
  server = await sharedServer();
});

/** The small plan with a table of daily three-day forecasts, whose waves are a fifth too low. */
function withArchive(weather = {}) {
  const path = planFile({
    campaigns: [{ ...smallPlan.campaigns[0], turbines: ['T1', 'T2'] }],
    weather: { ...smallPlan.weather, forecasts: ['issues.csv'], ...weather },
  });
  const [header, ...rows] = readFileSync(join(path, '../2027.csv'), 'utf8').split('\n');
  const issues = Array.from({ length: 12 }, (_, day) =>
    rows.slice(24 * day, 24 * day + 72).map((row) => {
      const cells = row.split(',');
      return [rows[24 * day].split(',')[0], ...cells.with(3, String(0.8 * Number(cells[3])))].join();
    }),
  );
  writeFileSync(join(path, '../issues.csv'), [`issued,${header}`, ...issues.flat()].join('\n'));
  return path;
}

test('the error that is printed for an archive goes into a plan, which is the same when served', async () => {
  const { stdout } = await runLull(['forecast-error', withArchive()]);
  const { weather } = parse(/^ {2}weather:.*?\n\n/ms.exec(stdout)?.[0] ?? '');
  expect(weather.forecastError).toEqual({
    hubWindSpeedMps: [0, 0, 0],
    waveHeightM: Array(3).fill(expect.closeTo(0.28, 1)),
  });
  const path = withArchive({ ...weather, files: undefined, history, margins: { waveHeightM: [1, 0.9] } });
  const args = ['plan', path, '--now', '2027-05-02T06:00'];
  const schedule = await lullJson(args);
  expect(schedule.assumptions.join()).toMatch(
    /forecast is that of 2027-05-02 00:00.*margin.*forecast's error/,
  );
  expect(await lullJson([...args, ...server])).toEqual(schedule);
});

test('several true years are pooled alike when served, and get a page', async () => {
  const path = planFile({ ...tiny, weather: { ...smallPlan.weather, history } });
  const out = scratchFolder();
  const args = ['backtest', path, '--forecast-days', '2', '--years', '2025-2027'];
  const pooled = await lullJson([...args, '--out', out]);
  expect(await lullJson([...args, ...server])).toEqual(pooled);
  expect(JSON.parse(readFileSync(join(out, 'backtest.json'), 'utf8'))).toEqual(pooled);
  expect(new Set(pooled.backtests.map(({ lostEnergyMwh }) => lostEnergyMwh)).size).toBe(3);

  const page = await open(out, {}, 'backtest.html');
  expect((await tableRows(page, 'Backtests')).map((row) => row.Backtest)).toEqual(['2025', '2026', '2027']);
  expect(await page.locator('#way-bars rect').count()).toBeGreaterThanOrEqual(3);
  expect(await overprinted(page)).toEqual([]);
});

test('a year that the weather lacks ends all the served backtests, as bad input', async () => {
  const args = ['backtest', planFile(tiny), '--forecast-days', '2', '--years', '2026,2027', ...server];
  expect(await runLull(args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Use some of 2027'),
  });
});

test("one backtest's page shows its work and its chances, and keeps names as text", async () => {
  const name = '</script><img src=x onerror=alert(1)>';
  const [start, end] = ['08', '16'].map((hour) => new Date(`2027-05-03T${hour}:00Z`));
  const tally = { visitCount: 40, statedShare: 0.85, wentAheadShare: 0.75 };
  const backtest = Backtest.create({
    planName: name,
    timeZone: 'UTC',
    lostEnergyMwh: 12,
    keptSavingShare: 0.8,
    weatheredOffVisitCount: 3,
    baselines: { perfectForesightMwh: 10, earliestFirstMwh: 20 },
    jobs: [{ campaign: name, turbine: name, start, end, work: [{ start, end }] }],
    calibration: [{ minProbability: 0.8, maxProbability: 0.9, ...tally }],
    leadDays: [{ leadDay: 1, ...tally }],
  });
  const out = scratchFolder();
  await writeBacktestOutputs(backtest, out);
  const page = await open(out, {}, 'backtest.html');
  expect(await page.locator('h1').textContent()).toBe(name);
  expect(await tiles(page)).toEqual({
    'Saving kept': '80.0%',
    'Lost energy': '12.0 MWh',
    'Visits weathered off': '3',
  });
  expect(await tableRows(page, 'Calibration')).toEqual([
    { 'Stated chance': '80 to 90%', Visits: '40', 'Said (%)': '85.0', 'Could go ahead (%)': '75.0' },
  ]);
  expect(await page.locator('.chart svg[role=img]').count()).toBe(4);
});

// `lull simulate` through the command line: on threads and served, and its page.
import { lullJson, runLull, scratchFolder } from '@lull/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { overprinted, tableRows, tiles, useReportBrowser } from './test-support/browser';
import { startSystem } from './test-support/services';

const open = useReportBrowser();
const HOSTILE = '<img src=x onerror=alert(1)>';

/** A made-up year in which every fifth day is rough. */
const weather = Array.from({ length: 8760 }, (_, hour) => {
  const time = new Date(Date.UTC(2030, 0, 1, hour)).toISOString();
  return [time, 6 + (hour % 7), (hour * 13) % 360, Math.floor(hour / 24) % 5 === 0 ? 2 : 1].join();
});
const boat = (max: number, dayRate: number) => ({
  name: 'boat',
  seats: 8,
  dayRate,
  payment: 'charter',
  limits: { waveHeightM: { max } },
});
const keys = {
  timeZone: 'UTC',
  farm: {
    layout: ['A', 'B', 'C'].map((id, i) => ({ id, x: 600 * i, y: 0 })),
    turbine: {
      curve: [
        [3, 0, 0.8],
        [12, 3000, 0.7],
        [25, 3000, 0.1],
      ],
      rotorDiameterM: 100,
      hubHeightM: 80,
    },
  },
  weather: { files: ['weather.csv'], windHeightM: 80 },
  price: { perMwh: 80, currency: 'EUR' },
  crew: { shift: { start: '08:00', end: '16:00' }, technicians: 4 },
  vessels: [boat(1.5, 100)],
  failures: [
    { name: 'reset', perTurbineYear: 3, workHours: 3, technicians: 2, partsCost: 50 },
    { name: HOSTILE, perTurbineYear: 5, downHours: 2 },
  ],
  options: [{ name: HOSTILE, vessels: [boat(2.5, 900)] }],
};
const planWith = (changes = {}) =>
  join(
    scratchFolder({
      'weather.csv': ['time,windSpeedMps,windDirectionDeg,waveHeightM', ...weather].join('\n'),
      'plan.json': JSON.stringify({ ...keys, ...changes }, null, 1),
    }),
    'plan.json',
  );

const path = planWith();
const args = ['simulate', path, '--draws', '2', '--forecast-days', '2'];
const out = scratchFolder();
let printed, simulation;
beforeAll(async () => {
  printed = await runLull([...args, '--out', out], { env: { LULL_THREADS: '2' } });
  simulation = JSON.parse(readFileSync(join(out, 'simulation.json'), 'utf8'));
});

test('it names the cheaper fleet, and the dearer one waits for no weather', () => {
  expect(printed.status).toBe(0);
  expect(printed.stdout).toMatch(/"plan" costs least/);
  const [plan, larger] = simulation.options;
  expect([plan.name, plan.costPerYear.vessels, larger.costPerYear.vessels]).toEqual([
    'plan',
    36_500,
    328_500,
  ]);
  expect(plan.downtime[0].weatherDays).toBeGreaterThan(0);
  expect(larger.downtime[0].weatherDays).toBe(0);
  expect(larger.difference.availabilityByTime.mean).toBeGreaterThan(0);
  expect(larger.difference.costPerYear.low).toBeGreaterThan(0);
  expect(plan.years[0].lostEnergyMwh).not.toBe(plan.years[1].lostEnergyMwh);
});

test('a server gives the same, with a run for each option and draw', async () => {
  const system = await startSystem();
  expect(await lullJson([...args, ...system.server])).toEqual(simulation);
  const { runs } = await lullJson(['runs', 'list', ...system.server]);
  expect(runs.map(({ kind }) => kind)).toEqual(Array(4).fill('RUN_KIND_SIMULATION'));
  expect((await runLull(['runs', 'show', runs[0].id, ...system.server])).stdout).toMatch(/Downtime a year/);
});

test('its page draws every chart, and keeps names as text', async () => {
  const page = await open(out, {}, 'simulation.html');
  expect(await tiles(page)).toMatchObject({
    'Available by time': `${(100 * simulation.options[0].availabilityByTime).toFixed(1)}%`,
  });
  expect((await tableRows(page, 'A mean year')).map((row) => row.Option)).toEqual(['plan', HOSTILE]);
  expect(await page.locator('.chart svg[role=img]').count()).toBe(5);
  expect(await page.locator('img').count()).toBe(0);
  expect(await overprinted(page)).toEqual([]);
});

test('check finds a fault in an option, and plan says that failures are no work', async () => {
  const faulty = planWith({ options: [{ name: 'more', crew: { technicans: 8 } }] });
  expect(await runLull(['check', faulty])).toMatchObject({ status: 2 });
  expect(await runLull(['check', path])).toMatchObject({ status: 0 });
  expect(await runLull(['plan', path])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no work to plan/),
  });
});

import { lullJson, scratchFolder } from '@lull/testing';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fetchFrom, refusal, today } from './test-support/providers';

const dayAfter = (days: number, day = today()) =>
  new Date(Date.parse(day) + days * 86_400_000).toISOString().slice(0, 10);

const plan = (weather?: object, more = {}, day = dayAfter(1)) =>
  JSON.stringify({
    timeZone: 'UTC',
    position: { latitude: 55.5, longitude: 7.75 },
    farm: {
      layout: [{ id: 'T1', x: 0, y: 0 }],
      turbine: {
        curve: [
          [0, 0, 0],
          [25, 2500, 0.5],
        ],
        rotorDiameterM: 90,
        hubHeightM: 100,
      },
    },
    weather,
    limits: { waveHeightM: { max: 1.5 } },
    crew: { shift: { start: '09:00', end: '11:00' } },
    campaigns: [{ name: 'job', earliestStart: day, latestStart: day, days: 1, downtime: 'shift-only' }],
    ...more,
  });

const asked = (requests: URL[], ...keys: string[]) =>
  requests.map(({ pathname, searchParams }) =>
    [pathname, ...keys.map((key) => searchParams.get(key))].filter(Boolean).join(' '),
  );

test('one command gets what a plan names; the next morning adds an issue, and leaves the past alone', async () => {
  const history = ['past/archive-2018-01-01-2018-12-31.json', 'past/marine-2018-01-01-2018-12-31.json'];
  const files = { 'site/plan.json': plan({ forecasts: ['issues/'], history, windHeightM: 100 }) };
  const startMs = Date.now();
  const { status, stderr, requests, cwd, saved } = await fetchFrom([], 'plan site/plan.json --days 3', {
    files,
  });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^Weather data by[^\n]*\n$/)]);
  expect(asked(requests, 'latitude', 'forecast_days', 'start_date', 'models')).toEqual([
    '/v1/forecast 55.5 3',
    '/v1/marine 55.5 3',
    '/v1/archive 55.5 2018-01-01 era5',
    '/v1/marine 55.5 2018-01-01 era5_ocean',
  ]);
  const issues = () => readdirSync(join(cwd, 'site/issues'));
  const [issued, other] = issues().map((name) => JSON.parse(String(saved[name])).issued);
  expect([other, issues()[0]]).toEqual([issued, `forecast-${issued.replaceAll(':', '')}.json`]);
  expect(Date.parse(issued)).toBeGreaterThan(startMs - 1000);
  expect(Date.parse(issued)).toBeLessThanOrEqual(Date.now());
  // Two hours at 10 m/s at the hub, and 100 kW for each m/s.
  expect((await lullJson(['plan', 'site/plan.json'], { cwd })).lostEnergyMwh).toBeCloseTo(2, 6);

  await new Promise((resolve) => setTimeout(resolve, Date.parse(issued) + 1000 - Date.now()));
  const again = await fetchFrom([], 'plan site/plan.json', { cwd });
  expect([asked(again.requests), issues().length]).toEqual([['/v1/forecast', '/v1/marine'], 4]);
});

test('a plan with no weather yet gets folders beside it, and the keys to add', async () => {
  const files = { 'plan.json': plan(undefined, { limits: { wavePeriodS: { max: 9 } } }) };
  const { status, stderr, requests } = await fetchFrom([], 'plan plan.json --years 2019', { files });
  expect([status, asked(requests, 'models')[1]]).toEqual([0, '/v1/marine ecmwf_wam025']);
  expect(stderr).toContain(
    'forecasts: ["forecasts/"]\n  history: ["history/archive-2019-01-01-2019-12-31.json","history/marine-2019-01-01-2019-12-31.json"]',
  );
});

test('without --years, the last ten are asked for; a refusal of them leaves the forecasts saved', async () => {
  const answers = [undefined, undefined, refusal(403, 'No'), refusal(403, 'No')];
  const { status, requests, saved } = await fetchFrom(answers, 'plan plan.json', {
    files: { 'plan.json': plan() },
  });
  const year = new Date().getUTCFullYear();
  expect([status, Object.keys(saved).length, asked(requests, 'start_date', 'end_date')[2]]).toEqual([
    2,
    3,
    `/v1/archive ${year - 10}-01-01 ${year - 1}-12-31`,
  ]);
});

test('files that a plan names are renewed in place, and its own history is left', async () => {
  const files = {
    'plan.json': plan({ files: ['ensemble.json', 'marine.json'], history: ['buoy.txt'] }),
    'buoy.txt': '',
    'marine.json': 'old',
  };
  const { stdout, stderr, saved } = await fetchFrom([], 'plan plan.json --json', { files });
  expect([JSON.parse(stdout).files, String(saved['marine.json'])[0]]).toEqual([
    ['ensemble.json', 'marine.json'],
    '{',
  ]);
  expect(stderr).not.toContain('add to');
});

test.each(['ensemble --plan plan.json', 'ensemble --location 55,7 --keep --out issues'])(
  '"%s" keeps a dated issue',
  async (args) => {
    const { stdout, saved } = await fetchFrom([], args, {
      files: { 'plan.json': plan({ forecasts: ['issues'] }) },
    });
    expect(stdout).toMatch(/^issues\/ensemble-\d{4}-\d\d-\d\dT\d{6}Z.json\n$/);
    expect(JSON.parse(String(saved[stdout.trim().slice(7)])).issued).toMatch(/Z$/);
  },
);

test('earlier runs become issues with stated times, each of the values that were known by then', async () => {
  const files = { 'plan.json': plan({ forecasts: ['issues/'] }, {}, '2024-03-05') };
  const { status, stderr, requests, cwd } = await fetchFrom(
    [],
    'plan plan.json --previous-days 2 --from 2024-03-01 --to 2024-03-08',
    { files },
  );
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('Warning')]);
  expect(requests[1].searchParams.get('hourly')).toContain(
    'wave_height_previous_day1,wave_height_previous_day2',
  );
  // The stand-in's waves are 1.5 m, but were 1.4 m a day before.
  const tight = {
    'plan.json': plan(
      { forecasts: [join(cwd, 'issues')] },
      { limits: { waveHeightM: { max: 1.4 } } },
      '2024-03-05',
    ),
  };
  const { jobs } = await lullJson(['plan', 'plan.json', '--now', '2024-03-05T06:00'], {
    cwd: scratchFolder(tight),
  });
  expect(jobs).toMatchObject([{ start: '2024-03-05T09:00:00Z' }]);
});

test.each([
  ['no position', plan({}, { position: undefined }), '', /does not say where its farm is/],
  ['a misspelt key', plan({ forcasts: ['a/'] }), '', /Did you mean "forecasts"/],
  ['a year to come', plan(), ' --years 2099', /--years must lie before/],
])('a plan with %s is refused before any request', async (_, text, flags, message) => {
  const { status, stderr, requests } = await fetchFrom([], `plan plan.json${flags}`, {
    files: { 'plan.json': text },
  });
  expect([status, stderr, requests]).toEqual([2, expect.stringMatching(message), []]);
});

import { describeShared, lullJson, runLull, scratchFolder, sharedPath } from '@lull/testing';

/** One turbine that makes 100 kW for each m/s at its hub, and one job of the two hours from 09:00 on `day`. */
const plan = (weather: object, limits: object, day = '2019-03-01') =>
  JSON.stringify({
    timeZone: 'UTC',
    farm: {
      layout: [{ id: 'T1', x: 0, y: 0 }],
      turbine: {
        curve: [
          [0, 0, 0],
          [25, 2500, 0.5],
        ],
        rotorDiameterM: 90,
        hubHeightM: 80,
      },
      wake: { model: 'none' },
    },
    weather,
    limits,
    crew: { shift: { start: '09:00', end: '11:00' }, maxConcurrent: 1 },
    campaigns: [{ name: 'job', earliestStart: day, latestStart: day, days: 1, downtime: 'shift-only' }],
  });

/** An answer of Open-Meteo's, with hours from 09:00 on. A column is its unit followed by its values. */
function answer(columns: Record<string, [string, ...number[]]>) {
  const entries = Object.entries(columns);
  const time = entries[0][1].slice(1).map((_, i) => Date.UTC(2019, 2, 1, 9 + i) / 1000);
  return JSON.stringify({
    hourly_units: Object.fromEntries(entries.map(([key, [unit]]) => [key, unit])),
    hourly: { time, ...Object.fromEntries(entries.map(([key, [, ...values]]) => [key, values])) },
  });
}

const FILES = {
  'schedule.csv': 'campaign,turbine,start\njob,T1,2019-03-01\n',
  'buoy.csv': 'time,windSpeedMps,windDirectionDeg\n2019-03-01T09:00,8,0\n2019-03-01T10:00,8,0\n',
  'gusts.json': answer({ wind_gusts_10m: ['m/s', 10, 10, 20] }),
  'fog.csv':
    'time,visibilityM,wavePeriodS\n2019-03-01T09:00,900,7\n2019-03-01T09:30,400,9.5\n2019-03-01T10:00,800,8\n',
  'other.csv':
    'time,windSpeedMps,airTemperatureC\n2019-03-01T09:00,14,-8\n2019-03-01T09:00,14,4\n2019-03-01T10:00,8,1\n',
  'flat.json': answer({ wave_height: ['m', 0, 0, 1.2] }),
  'nulls.json': answer({ wave_height: ['m', 0, null, null, null, null, 1.2] }),
};

async function brokenRules(file: string | undefined, limits: object) {
  const weather = { files: ['buoy.csv', file ?? []].flat(), windHeightM: 5 };
  const cwd = scratchFolder({ ...FILES, 'plan.json': plan(weather, limits) });
  const { stdout, stderr } = await runLull(['evaluate', 'plan.json', 'schedule.csv', '--json'], { cwd });
  if (stdout === '') throw new Error(stderr);
  return JSON.parse(stdout).violations.map(({ rule }) => rule);
}

test('a flat sea is workable, and a null is not', async () => {
  const limits = { waveHeightM: { max: 1.5 } };
  expect(await brokenRules('flat.json', limits)).toEqual([]);
  expect(await brokenRules('nulls.json', limits)).toEqual(['wave-height']);
});

test('a limit on wind sees 8 m/s, and one on hub wind 10.19', async () => {
  const limits = (hubMps: number) => ({ windSpeedMps: { max: 8 }, hubWindSpeedMps: { max: hubMps } });
  expect(await brokenRules(undefined, limits(10.2))).toEqual([]);
  expect(await brokenRules(undefined, limits(10.18))).toEqual(['hub-wind-speed']);
});

test("a forecast's gust at the end of the shift closes the hour in which it blows", async () => {
  expect(await brokenRules('gusts.json', { gustMps: { max: 15 } })).toEqual(['gust']);
});

test('limits hold against the lowest visibility and the longest wave period of an hour', async () => {
  const limits = (min: number, max: number) => ({ visibilityM: { min }, wavePeriodS: { max } });
  expect(await brokenRules('fog.csv', limits(400, 9.5))).toEqual([]);
  expect(await brokenRules('fog.csv', limits(401, 9.4))).toEqual(['visibility', 'wave-period']);
  expect(await brokenRules(undefined, limits(1, 30))).toEqual(['visibility', 'wave-period']);
});

test('where readings for one time differ, a limit is held against the worse, not their mean', async () => {
  const rulesOf = (limits: object) => brokenRules('other.csv', limits);
  expect(await rulesOf({ windSpeedMps: { max: 14 }, airTemperatureC: { min: -8, max: 4 } })).toEqual([]);
  expect(await rulesOf({ windSpeedMps: { max: 12 }, airTemperatureC: { min: -5, max: 30 } })).toEqual([
    'wind-speed',
    'air-temperature',
  ]);
  expect(await rulesOf({ hubWindSpeedMps: { max: 16 }, airTemperatureC: { min: -20, max: 3 } })).toEqual([
    'hub-wind-speed',
    'air-temperature',
  ]);
  // -8 °C at 14 m/s feels like -19.1; the means, -2 °C at 11 m/s, like -10.0.
  expect(await rulesOf({ windChillC: { min: -18.5 } })).toEqual(['wind-chill']);
});

describeShared('a plan on real weather', () => {
  test('loses what the mapped rows of a hindcast give', async () => {
    const columns = {
      windSpeedMps: 'wind_speed_100m',
      windDirectionDeg: 'wind_direction_100m',
      waveHeightM: 'hs',
    };
    const files = [{ path: sharedPath('data/hindcast/nora3-north-sea-2000.csv'), columns }];
    const cwd = scratchFolder({
      'plan.json': plan({ files, shear: { exponent: 0.1 } }, { waveHeightM: { max: 2 } }, '2000-01-01'),
    });
    // The file's wind at 100 m, at 09:00 and at 10:00.
    const lostMwh = (7.85 + 4.78) * 0.8 ** 0.1 * 0.1;
    expect((await lullJson(['plan', 'plan.json'], { cwd })).lostEnergyMwh).toBeCloseTo(lostMwh, 3);
  });
});

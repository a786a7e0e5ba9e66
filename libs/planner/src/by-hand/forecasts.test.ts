import { day, evaluate, outcome, plan, WAVE_LIMIT, weatherCsv, type Day } from '../test-support/by-hand';

const issue = (first: number, days: Day[]) => weatherCsv(days, day(first));
const job = { latestStart: day(4) };
const inFolder = (files, weather = {}, keys = {}) => ({
  job,
  limits: WAVE_LIMIT,
  files: Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`forecasts/${name}`, text as string]),
  ),
  weather: { forecasts: ['forecasts/'], ...weather },
  ...keys,
});

describe('a folder of forecasts', () => {
  const files = {
    'z.csv': issue(1, [9, 8, 2, 7]),
    'a.csv': issue(2, [9, 9, 3]),
    '.DS_Store': '\0',
    'b.csv.7.part': 'time',
  };

  test('is planned on its newest issue up to now', async () => {
    expect(outcome(await plan(inFolder(files), { now: day(1, '06:00') }))).toEqual({ days: [3], mwh: 4.8 });
    const later = await plan(inFolder(files), { now: day(2, '06:00') });
    expect(outcome(later)).toEqual({ days: [4], mwh: 7.2 });
    expect(later.assumptions.join()).toContain(
      'The forecast is that of 2030-07-02 00:00, with 1 older issue',
    );
    expect(later.warnings).toEqual([]);
  });

  test('gives way to the weather files', async () =>
    expect(outcome(await plan(inFolder(files, {}, { days: [9, 1] })))).toEqual({ days: [2], mwh: 2.4 }));

  test("gives way to a file's own entry, which may state its issue time", async () => {
    const forecasts = ['forecasts', { path: 'forecasts/z.csv', issued: day(2, '05:00') }];
    expect(outcome(await plan(inFolder(files, { forecasts }), { now: day(2, '06:00') })).days).toEqual([3]);
  });

  test('is warned of once its newest issue is over a day old', async () =>
    expect((await plan(inFolder(files), { now: day(3, '06:00') })).warnings).toEqual([
      'The newest forecast is stale: it was issued at 2030-07-02 00:00, 30 hours ago. Get a new one before sailing.',
    ]));

  test('is warned of where only the waves are old', async () => {
    const windOnly = issue(3, [{ wave: null }, { wave: null }]);
    const { warnings } = await plan(inFolder({ ...files, 'c.csv': windOnly }), { now: day(3, '06:00') });
    expect(warnings).toEqual([expect.stringContaining('The newest forecast of wave height is stale')]);
  });

  test('has its wind carried from its own height', async () => {
    const weather = { forecastWindHeightM: 20, shear: { exponent: 0.5 } };
    const schedule = await evaluate(inFolder(files, weather), { A: 4 });
    expect(outcome(schedule).mwh).toBe(14.4);
    expect(schedule.assumptions).toContain(
      'Wind is carried from 20 m to the hub at 80 m by the power law with an exponent of 0.5, a factor of 2.000.',
    );
  });

  test('is refused where it is empty, at the line that names it', () =>
    expect(plan(inFolder({ '.keep': '' }))).rejects.toThrow(
      /plan.json:\d+: weather.forecasts\[0\]: .* holds no forecast/,
    ));
});

describe('a margin', () => {
  const files = { 'a.csv': issue(1, [9, { wind: 8, wave: 1.4 }, { wind: 2, wave: 1.4 }, 9]) };

  test('closes hours by their lead day', async () => {
    const dayWith = async (waveHeightM) =>
      outcome(await plan(inFolder(files, { margins: { waveHeightM } }))).mwh;
    expect([await dayWith(1), await dayWith([1, 0.95, 0.9]), await dayWith(0.9)]).toEqual([4.8, 19.2, 21.6]);
  });

  test('is in the words of a violation', async () => {
    const { violations } = await evaluate(inFolder(files, { margins: { waveHeightM: 0.9 } }), { A: 3 });
    expect(violations[0]).toMatchObject({
      rule: 'wave-height',
      message: expect.stringContaining('at most 1.35 m'),
    });
  });

  test('that changes nothing is warned of', async () => {
    const { warnings } = await plan({
      days: [5],
      limits: WAVE_LIMIT,
      weather: { margins: { gustMps: 0.9 } },
    });
    expect(warnings).toEqual([
      expect.stringContaining('no limit of that name'),
      expect.stringContaining('holds only'),
    ]);
  });
});

test.each([
  [{ margins: { waveHeightM: 0 } }, /plan.json:\d+: weather.margins.waveHeightM: .*above 0 and at most 1/s],
  [{ margins: { waveHeightM: [1, 1.1] } }, /weather.margins.waveHeightM: 1.1 is out of range/],
  [{ margins: { waveHeightM: [] } }, /weather.margins.waveHeightM: there is no figure/],
  [{ margins: { waveHieghtM: 0.9 } }, /Did you mean "waveHeightM"/],
  [{ forecastError: 'usual' }, /weather.forecastError: .*typical/s],
  [{ forecastError: { waveHeightM: [0.3, -1] } }, /weather.forecastError.waveHeightM: -1 is out of range/],
])('%j is refused', (weather, message) => expect(plan({ days: [5], weather })).rejects.toThrow(message));

test('a turbine that failed before the forecast begins is repaired, though no present is given', async () => {
  const keys = inFolder(
    { 'a.csv': issue(3, [5, 5]) },
    {},
    { job: { downSince: day(1, '22:00'), workHours: 2, downtime: 'continuous' } },
  );
  const schedule = await plan(keys);
  // Down from midnight on the 3rd to 11:00, at 0.5 MW.
  expect(outcome(schedule)).toEqual({ days: [3], mwh: 5.5 });
  expect(schedule.warnings.join()).toContain('26 hours of downtime');
  const early = await evaluate({ ...keys, limits: undefined }, { A: day(2, '09:00') });
  expect(early.violations.map(({ rule }) => rule)).toEqual(['unknown-wind']);
});

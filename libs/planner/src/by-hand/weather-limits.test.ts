import {
  broken,
  day,
  evaluate,
  outcome,
  plan,
  planned,
  refusal,
  ROUGH,
  TURBINE,
  WAVE_LIMIT,
  weatherCsv,
  type Hour,
} from '../test-support/by-hand';

describe.each<[rule: string, limits: object, edge: Hour, past: Hour, unknown: Hour]>([
  ['wind-speed', { windSpeedMps: { max: 12 } }, { wind: 12 }, { wind: 12.01 }, { wind: null }],
  ['hub-wind-speed', { hubWindSpeedMps: { max: 12 } }, { wind: 12 }, { wind: 12.01 }, { wind: null }],
  ['gust', { gustMps: { max: 15 } }, { gust: 15 }, { gust: 15.01 }, { gust: null }],
  ['wave-height', WAVE_LIMIT, { wave: 1.5 }, { wave: 1.51 }, { wave: null }],
  ['air-temperature', { airTemperatureC: { max: 26 } }, { air: 26 }, { air: 26.01 }, { air: null }],
  ['air-temperature', { airTemperatureC: { min: 0 } }, { air: 0 }, { air: -0.01 }, { air: null }],
  // At 1 m/s, under 3 mph, the wind chill is the air's temperature.
  [
    'wind-chill',
    { windChillC: { min: -10 } },
    { air: -10, wind: 1 },
    { air: -10.01, wind: 1 },
    { air: null },
  ],
])('%s %j', (rule, limits, edge, past, unknown) => {
  const rulesWith = (at: Record<number, Hour>) => broken({ days: [{ at }], limits }, { A: 1 });

  test('the limit itself is workable, and hours outside the shift do not count', async () => {
    expect(await rulesWith({ 8: past, 9: edge, 16: edge, 17: past })).toEqual([]);
  });

  test.each([9, 16])('just past it at %i:00 is not', async (hour) => {
    expect(await rulesWith({ [hour]: past })).toEqual([rule]);
  });

  test('unknown is not', async () => {
    expect(await rulesWith({ 12: unknown })).toContain(rule);
  });

  test('a plan passes over calmer days that are closed or unknown', async () => {
    const days = [{ wind: 2, at: { 16: past } }, { wind: 2, at: { 9: unknown } }, 5, 6];
    expect(await planned({ days, limits })).toEqual({ days: [3], mwh: 12 });
  });
});

test('a violation names the job, the hour, the value and the limit', async () => {
  const { violations } = await evaluate(
    { days: [{ at: { 12: { wave: 1.501 } } }], limits: WAVE_LIMIT },
    { A: 1 },
  );
  expect(violations).toEqual([
    {
      rule: 'wave-height',
      campaign: 'job',
      turbine: 'A',
      time: new Date('2030-07-01T12:00Z'),
      message: 'wave height is 1.501 m at 2030-07-01 12:00; it must be at most 1.5 m',
    },
  ]);
});

test("wind chill follows the National Weather Service's chart: 0 °F at 15 mph feels like -19 °F", async () => {
  const days = [{ air: -17.78, wind: 6.706 }];
  expect(await broken({ days, limits: { windChillC: { min: -29 } } }, { A: 1 })).toEqual([]);
  expect(await broken({ days, limits: { windChillC: { min: -28 } } }, { A: 1 })).toEqual(['wind-chill']);
});

test("a job's limits come on top of the plan's, and cannot loosen them", async () => {
  const days = [{ wind: 2, wave: 2 }, { wind: 3, wave: 1.2 }, 5];
  const within = (max: number) =>
    planned({ days, limits: WAVE_LIMIT, job: { limits: { waveHeightM: { max } } } });
  expect(await within(1)).toEqual({ days: [3], mwh: 12 });
  expect(await within(4)).toEqual({ days: [2], mwh: 7.2 });
});

test("an override replaces the campaign's limit on its quantity, and keeps the others", async () => {
  const days = [{ wind: 1, gust: 20 }, { wind: 2, wave: 2 }, 5];
  const limits = { ...WAVE_LIMIT, gustMps: { max: 15 } };
  const overrides = { B: { limits: { waveHeightM: { max: 2 } } } };
  const schedule = await plan({ days, job: { turbines: ['A', 'B'], limits, overrides } });
  expect(outcome(schedule)).toEqual({ days: [3, 2], mwh: 16.8 });
});

test('8 m/s at 5 m is 10.19 m/s at an 80 m hub, and each limit sees its own', async () => {
  const keys = { days: [8], weather: { windHeightM: 5 } };
  const under = (max: number) =>
    broken({ ...keys, limits: { windSpeedMps: { max }, hubWindSpeedMps: { max } } }, { A: 1 });
  expect(await under(7.99)).toEqual(['wind-speed', 'hub-wind-speed']);
  expect(await under(8)).toEqual(['hub-wind-speed']);
  expect(await under(10.19)).toEqual(['hub-wind-speed']);
  expect(await under(10.2)).toEqual([]);
  expect((await plan(keys)).lostEnergyMwh).toBeCloseTo(2.4 * 10.1904, 3);
});

test('a taller turbine is held to the wind at its own hub', async () => {
  // With an exponent of 0.5, 8 m/s at 80 m is 10 m/s at 125 m.
  const farm = {
    turbine: undefined,
    turbineTypes: { low: TURBINE, tall: { ...TURBINE, hubHeightM: 125 } },
    layout: [
      { id: 'A', x: 0, y: 0, type: 'low' },
      { id: 'B', x: 900, y: 0, type: 'tall' },
    ],
  };
  const keys = { days: [8], farm, weather: { shear: { exponent: 0.5 } }, job: { turbines: 'all' } };
  const schedule = await evaluate({ ...keys, limits: { hubWindSpeedMps: { max: 9.9 } } }, { A: 1, B: 1 });
  expect(schedule.violations).toMatchObject([{ rule: 'hub-wind-speed', turbine: 'B' }]);
  expect(outcome(schedule).mwh).toBe(43.2);
});

describe('unknown-wind', () => {
  test.each<[string, Hour, string[]]>([
    ['an unknown speed', { wind: null }, ['unknown-wind']],
    ['an unknown direction', { from: null }, ['unknown-wind']],
    ['a calm with no direction', { wind: 0, from: null }, []],
  ])('%s in the night of a whole day', async (_, night, rules) => {
    const farm = { wake: { model: 'jensen' } };
    expect(await broken({ days: [{ at: { 23: night } }], farm }, { A: 1 })).toEqual(rules);
  });

  test('without wakes no direction is needed, and none is made up', async () => {
    const schedule = await plan({ days: [{ wind: 9 }, { wind: 2, from: null }] });
    expect(outcome(schedule)).toEqual({ days: [2], mwh: 4.8 });
    expect(
      schedule.days.map(({ windDirectionDeg, windRose }) => [windDirectionDeg, windRose.length]),
    ).toEqual([
      [270, 0],
      [undefined, 0],
    ]);
  });

  test('the night matters only to a job that stops the turbine in it', async () => {
    const days = [{ wind: 2, at: { 3: { wind: null } } }, 5];
    expect(await planned({ days })).toEqual({ days: [2], mwh: 12 });
    expect(await planned({ days, job: { downtime: 'shift-only' } })).toEqual({ days: [1], mwh: 1.6 });
  });

  test('a three-day job cannot start where the weather ends on its second day', async () => {
    const keys = { days: [9, 1, 1], job: { days: 3 } };
    expect(await planned(keys)).toEqual({ days: [1], mwh: 26.4 });
    const late = await evaluate(keys, { A: 2 });
    expect(late.violations).toMatchObject([{ rule: 'unknown-wind', time: new Date('2030-07-04T00:00Z') }]);
    expect(late.warnings.join()).toContain('24 hours of downtime');
    expect(await refusal({ days: [1, 1], job: { days: 3 } })).toContain('unknown-wind rules out 2');
  });
});

test('a filled hour is judged by its filled value, and a longer gap is not workable', async () => {
  const gap = { wave: null };
  const rulesWith = (at: Record<number, Hour>) =>
    broken({ days: [{ at }], limits: WAVE_LIMIT, weather: { maxGapHours: 3 } }, { A: 1 });
  expect(await rulesWith({ 10: gap, 11: gap, 12: gap })).toEqual([]);
  expect(await rulesWith({ 10: gap, 11: gap, 12: gap, 13: gap })).toEqual(['wave-height']);
  expect(await rulesWith({ 8: ROUGH, 9: gap })).toEqual(['wave-height']);
});

test('an hour is as rough as its worst reading', async () => {
  const files = { 'member-0.csv': `${weatherCsv([5])}\n${day(1, '16:50')},5,270,8,1.6,15` };
  expect(await broken({ days: [5], files, limits: WAVE_LIMIT }, { A: 1 })).toEqual(['wave-height']);
});

test('each day says what closes it, and counts neither rough nor unknown hours as workable', async () => {
  const { days } = await plan({
    days: [5, { at: { 9: ROUGH, 10: { wave: null } } }, { at: { 9: { wind: null } } }, 5],
    limits: WAVE_LIMIT,
    crew: { blackouts: [day(4)] },
  });
  expect(days.map(({ closedBy, workableHourCount }) => [closedBy, workableHourCount])).toEqual([
    [[], 8],
    [['wave-height'], 6],
    [['unknown-wind'], 7],
    [['blackout'], 0],
  ]);
});

test("a day gives its shift's worst wind and waves in any member, and none where an hour is unknown", async () => {
  const gusty = { at: { 3: { wind: 20, wave: 4 }, 16: { wind: 16.1 } } };
  const { days } = await plan({
    members: [
      [gusty, 5],
      [{ at: { 9: { wave: 1.4 } } }, 5],
    ],
  });
  expect(days[0]).toMatchObject({ worstHubWindSpeedMps: 16.1, worstWaveHeightM: 1.4 });
  const gap = await plan({ days: [{ at: { 12: { wave: null } } }] });
  expect(gap.days[0]).toMatchObject({ worstHubWindSpeedMps: 5, worstWaveHeightM: undefined });
});

test('of two readings for one hour, the worse is chosen anew when a limit changes', async () => {
  const files = { 'cold.csv': weatherCsv([{ air: 5 }]), 'warm.csv': weatherCsv([{ air: 25 }]) };
  const keys = { files, weather: { files: Object.keys(files) } };
  const rulesUnder = (airTemperatureC) => broken({ ...keys, limits: { airTemperatureC } }, { A: 1 });
  expect(await rulesUnder({ min: 0 })).toEqual([]);
  expect(await rulesUnder({ max: 20 })).toEqual(['air-temperature']);
});

import { day, planned, refusal, ROUGH, WAVE_LIMIT } from '../test-support/by-hand';

const limits = WAVE_LIMIT;

test('too little crew: which jobs are left over, what closes the days, and the least change that helps', async () => {
  const keys = {
    days: [5, { wave: 1.8 }, 5, 5],
    limits,
    crew: { maxConcurrent: 1 },
    job: { turbines: 'all', latestStart: day(3) },
  };
  expect((await refusal(keys)).split('\n')).toEqual([
    'No feasible schedule exists.',
    expect.stringMatching(/^The site is at least 1 team-day short by 2030-07-03.*crew.maxConcurrent/),
    expect.stringMatching(/^2 of 3 jobs fit together under crew.maxConcurrent \(1\).* job on [ABC]\.$/),
    'Of the 3 days in the window of job, the limit on wave height (at most 1.5 m) closes 1.',
    'Any one of these changes makes the plan feasible:',
    '  - raise crew.maxConcurrent from 1 to 2',
    '  - put latestStart of job 1 day later',
    '  - only if that is safe, allow wave height up to 1.8 m in place of 1.5 m',
    'With --best-effort, Lull plans all that fits, and lists what is late or left out.',
  ]);
});

test.each([
  [
    'technicians',
    { crew: { technicians: 2 }, job: { technicians: 3 } },
    'raise crew.technicians from 2 to 3',
  ],
  ['the grid', { grid: { maxOfflineMw: 1 } }, 'raise grid.maxOfflineMw from 1 to 2'],
  [
    'frost',
    { days: [{ air: -7.25 }], limits: { airTemperatureC: { min: -5, max: 30 } } },
    'allow air temperature down to -7.3 °C in place of -5 °C',
  ],
  [
    'too little wind for a test run',
    { job: { limits: { hubWindSpeedMps: { min: 6 } } } },
    'allow wind at the hub down to 5 m/s in place of 6 m/s',
  ],
  [
    "a vessel's limit",
    { days: [ROUGH], vessels: [{ name: 'ctv', seats: 4, limits }] },
    'allow wave height up to 3 m in place of 1.5 m',
  ],
  ['a broken spell', { days: [5, ROUGH, 5], limits, job: { days: 2 } }, 'make job interruptible'],
  [
    'a weekend',
    { days: Array<number>(14).fill(5), crew: { workdays: ['mon', 'tue'] }, job: { days: 3 } },
    'make job interruptible',
  ],
  ['late parts', { job: { partsAvailable: day(2) } }, 'is before its parts come'],
  [
    'a vessel',
    { days: [ROUGH], vessels: [{ name: 'ctv', seats: 4, limits }] },
    'too rough for every vessel closes 1',
  ],
  [
    'weather of another year',
    { job: { earliestStart: '2031-07-01', latestStart: '2031-07-09' } },
    'The weather has no wind from 2031-07-01 00:00',
  ],
  [
    'a limit on what is not measured',
    { days: [{ gust: null }], limits: { gustMps: { max: 20 } } },
    'The weather gives no gust',
  ],
  ['a short forecast', { job: { days: 2, latestStart: day(9) } }, 'The weather ends at 2030-07-02 00:00'],
])('%s', async (_, keys, advice) => {
  const message = await refusal({ days: [5], ...keys });
  expect(message).toMatch(/^No feasible schedule exists\./);
  expect(message).toContain(advice);
});

test('each start counts once, and days beyond the weather are not laid on a limit', async () => {
  const vessels = [{ name: 'ctv', seats: 4, limits }];
  const message = await refusal({
    days: [ROUGH, ROUGH, ROUGH],
    vessels,
    job: { days: 2, latestStart: day(10) },
  });
  expect(message).toMatch(/of 10 starts[^]*unknown-wind rules out 8 [^]*vessel-weather rules out 2 /);
  expect(message).toContain('too rough for every vessel closes 3; unknown wind closes 7.');
});

test('a window that is over', async () => {
  const message = await refusal({ days: [5, 5, 5], job: { latestStart: day(1) } }, { now: day(3) });
  expect(message).toContain('its latest start, 2030-07-01 23:00, is before now, 2030-07-03 00:00');
  expect(message).toContain('put latestStart of job 2 days later');
});

test('none found in time is not none exists', async () => {
  // Taken in order, A would use the only day that B has.
  const keys = {
    days: [5, { wave: 2 }],
    crew: { maxConcurrent: 1 },
    job: { turbines: ['A', 'B'], overrides: { B: { limits } } },
  };
  const message = await refusal(keys, { timeLimitSeconds: 0 });
  expect(message).toMatch(/^No feasible schedule was found in time, though one may exist/);
  expect(message).not.toContain('no single change');
  expect(await planned(keys)).toEqual({ days: [1, 2], mwh: 24 });
});

test.each([
  ['a deadline', { turbines: ['B'], latestStart: day(1) }],
  ['a repair', { turbines: ['B'], downSince: day(1) }],
])('%s that is listed last gets a schedule with no time to search', async (_, urgent) => {
  const keys = { days: [5, 5], grid: { maxOfflineMw: 2 }, others: { urgent } };
  expect(await planned(keys, { timeLimitSeconds: 0 })).toEqual({ days: [1, 2], mwh: 24 });
});

test('a plan too large for a whole-number program is explained as well', async () => {
  const message = await refusal({
    days: Array<number>(120).fill(5),
    crew: { maxConcurrent: 1, technicians: 2 },
    job: { workHours: 40, technicians: 3 },
    others: { small: { turbines: ['B'] } },
  });
  expect(message).toMatch(/1 of 2 jobs fit[^]*for instance: job on A[^]*raise crew.technicians from 2 to 3/);
});

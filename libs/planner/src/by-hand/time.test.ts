import {
  broken,
  day,
  evaluate,
  outcome,
  plan,
  planned,
  refusal,
  ROUGH,
  spans,
  WAVE_LIMIT,
  weatherCsv,
  type Case,
} from '../test-support/by-hand';

describe('downtime', () => {
  test.each([
    ['whole-days', 24, ['1 00:00 - 3 00:00']],
    ['continuous', 16, ['1 09:00 - 2 17:00']],
    ['shift-only', 8, ['1 09:00 - 1 17:00', '2 09:00 - 2 17:00']],
  ])('%s for two days at 0.5 MW loses %d MWh', async (downtime, mwh, stopped) => {
    const schedule = await plan({ days: [5, 5, 9], job: { days: 2, downtime } });
    expect(outcome(schedule)).toEqual({ days: [1], mwh });
    expect(spans(schedule.jobs[0].downtime)).toEqual(stopped);
    expect(spans(schedule.jobs[0].work)).toEqual(['1 09:00 - 1 17:00', '2 09:00 - 2 17:00']);
  });

  test('the kind decides the day: a windy night costs only a job that stops the turbine in it', async () => {
    const days = [{ wind: 4, at: { 0: { wind: 20 }, 1: { wind: 20 } } }, 5];
    expect(await planned({ days })).toEqual({ days: [2], mwh: 12 });
    expect(await planned({ days, job: { downtime: 'continuous' } })).toEqual({ days: [1], mwh: 3.2 });
  });

  test('two jobs that stop one turbine on one day lose that day once, and share it', async () => {
    const schedule = await plan({ days: [5, 6], job: { workHours: 4 }, others: { other: { workHours: 4 } } });
    expect(outcome(schedule)).toEqual({ days: [1, 1], mwh: 12 });
    expect(schedule.jobs.map(({ lostEnergyMwh }) => lostEnergyMwh)).toEqual([6, 6]);
  });
});

describe('start-window', () => {
  const keys = { days: [1, 5, 4, 1], job: { earliestStart: day(2), latestStart: day(3) } };

  test.each([
    [1, ['start-window']],
    [2, []],
    [3, []],
    [4, ['start-window']],
    [900, ['start-window']],
    [-900, ['start-window']],
  ])('a start on day %i', async (start, rules) => {
    expect(await broken(keys, { A: start })).toEqual(rules);
  });

  test('a plan keeps to it', async () => {
    expect(await planned(keys)).toEqual({ days: [3], mwh: 9.6 });
  });

  test.each([
    ['10:00', ['start-window']],
    ['11:00', []],
    ['14:00', []],
    ['15:00', ['start-window']],
  ])('from 10:30 to 14:00, a start at %s', async (time, rules) => {
    const job = { workHours: 1, earliestStart: day(1, '10:30'), latestStart: day(1, '14:00') };
    expect(await broken({ days: [5], job }, { A: day(1, time) })).toEqual(rules);
  });
});

test('overrides change the window, the length, its unit and the downtime of one turbine', async () => {
  const overrides = { B: { earliestStart: day(2), days: 2 }, C: { workHours: 3, downtime: 'shift-only' } };
  const schedule = await plan({ days: [1, 5, 4, 3], job: { turbines: 'all', overrides } });
  // 2.4 for A, 9.6 + 7.2 for B, 0.3 for C.
  expect(outcome(schedule)).toEqual({ days: [1, 3, 1], mwh: 19.5 });
});

describe('workHours', () => {
  test('the job takes the calmest hours, between the rough ones', async () => {
    const at = { 9: { wind: 1 }, 10: { wind: 1, ...ROUGH }, 13: { wind: 2 }, 14: { wind: 3 } };
    const schedule = await plan({
      days: [{ at }],
      limits: WAVE_LIMIT,
      job: { workHours: 2, downtime: 'continuous' },
    });
    expect(spans(schedule.jobs[0].work)).toEqual(['1 13:00 - 1 15:00']);
    expect(outcome(schedule).mwh).toBe(0.5);
  });

  test('ten hours from 15:00 end at 17:00 the next day', async () => {
    const schedule = await evaluate(
      { days: [5, 5], job: { workHours: 10, downtime: 'continuous' } },
      { A: day(1, '15:00') },
    );
    expect(spans(schedule.jobs[0].work)).toEqual(['1 15:00 - 1 17:00', '2 09:00 - 2 17:00']);
    expect(schedule).toMatchObject({ lostEnergyMwh: 13, violations: [] });
  });

  test.each([
    ['00:00', '24:00'],
    ['00:00', '00:00'],
    ['06:00', '06:00'],
  ])('thirty hours on a shift from %s to %s have no pause', async (start, end) => {
    const job = {
      workHours: 30,
      downtime: 'shift-only',
      earliestStart: day(1, '15:00'),
      latestStart: day(1, '15:00'),
    };
    const schedule = await plan({ days: [5, 5], crew: { shift: { start, end } }, job });
    expect(spans(schedule.jobs[0].work)).toEqual(['1 15:00 - 2 21:00']);
    expect(schedule.lostEnergyMwh).toBe(15);
  });
});

describe('shift', () => {
  test.each([
    ['08:00', ['shift']],
    ['09:00', []],
    ['09:30', ['shift']],
    ['16:00', []],
    ['17:00', ['shift']],
  ])('an hour of work at %s', async (time, rules) => {
    expect(await broken({ days: [5, 5], job: { workHours: 1 } }, { A: day(1, time) })).toEqual(rules);
  });

  test('a job of whole days starts with its shift', async () => {
    expect(await broken({ days: [5] }, { A: day(1, '10:00') })).toEqual(['shift']);
  });

  test('a night shift belongs to the day on which it starts, and stops the turbine on both', async () => {
    const keys = { crew: { shift: { start: '22:00', end: '06:00' } }, limits: WAVE_LIMIT };
    const days = [1, { wind: 1, at: { 5: ROUGH } }, 5, 6];
    const schedule = await plan({ ...keys, days });
    expect(spans(schedule.jobs[0].work)).toEqual(['2 22:00 - 3 06:00']);
    expect(outcome(schedule).mwh).toBe(14.4);
    expect(await broken({ ...keys, days }, { A: 1 })).toEqual(['wave-height']);
  });
});

describe.each([
  ['blackout', { blackouts: [day(2)] }],
  ['workday', { workdays: ['mon', 'wed', 'thu'] }],
])('%s', (rule, crew) => {
  const days = [3, 1, 4, 5];

  test('nobody works on the day, nor across it in a job of whole days', async () => {
    expect(await broken({ days, crew }, { A: 1 })).toEqual([]);
    expect(await broken({ days, crew }, { A: 2 })).toEqual([rule]);
    expect(await broken({ days, crew, job: { days: 2 } }, { A: 1 })).toEqual([rule]);
    expect(await broken({ days, crew, job: { workHours: 2 } }, { A: 2 })).toEqual([rule]);
    expect(await planned({ days, crew })).toEqual({ days: [1], mwh: 7.2 });
    expect(await planned({ days, crew, job: { days: 2 } })).toEqual({ days: [3], mwh: 21.6 });
  });

  test('workHours skip it, and the turbine stays stopped over it', async () => {
    const schedule = await plan({ days, crew, job: { workHours: 16 } });
    expect(spans(schedule.jobs[0].work)).toEqual(['1 09:00 - 1 17:00', '3 09:00 - 3 17:00']);
    expect(outcome(schedule).mwh).toBe(19.2);
  });

  test('a window that holds nothing else has no schedule', async () => {
    const job = { earliestStart: day(2), latestStart: day(2) };
    expect(await refusal({ days, crew, job })).toContain('no shift that it could start in');
  });
});

describe('time zones', () => {
  /** A job on one date, in a steady 0.5 MW that is stamped in UTC. */
  const on = (timeZone: string, date: string, crew = {}): Case => ({
    timeZone,
    crew,
    weather: { files: ['utc.csv'] },
    files: {
      'utc.csv': weatherCsv([5, 5, 5, 5], new Date(Date.parse(date) - 86_400_000).toISOString(), 'Z'),
    },
    job: { earliestStart: date, latestStart: date },
  });

  test.each([
    ['the clock change of spring', 'America/New_York', '2019-03-10', '2019-03-10T13:00Z', 23],
    ['the clock change of autumn', 'America/New_York', '2019-11-03', '2019-11-03T14:00Z', 25],
    ['a fixed offset', '-05:00', '2019-03-10', '2019-03-10T14:00Z', 24],
    ['half an hour', 'Asia/Kolkata', '2030-07-01', '2030-07-01T03:30Z', 24],
    ['three quarters', 'Asia/Kathmandu', '2030-07-01', '2030-07-01T03:15Z', 24],
    ['half an hour, spring', 'Australia/Adelaide', '2019-10-06', '2019-10-05T22:30Z', 23],
    ['half an hour, autumn', 'America/St_Johns', '2019-11-03', '2019-11-03T12:30Z', 25],
    ['no midnight', 'America/Santiago', '2019-09-08', '2019-09-08T12:00Z', 23],
    ['past the date line', 'Pacific/Kiritimati', '2030-07-01', '2030-06-30T19:00Z', 24],
  ])(
    '%s: in %s on %s the shift starts at %s, and the day has %i hours',
    async (_, zone, date, start, hours) => {
      const { jobs, lostEnergyMwh, days } = await plan(on(zone, date));
      expect(jobs[0]).toMatchObject({
        start: new Date(start),
        end: new Date(Date.parse(start) + 8 * 3_600_000),
      });
      expect(lostEnergyMwh).toBe(hours / 2);
      expect(days.map((shown) => shown.date)).toEqual([date]);
      expect(await broken(on(zone, date), { A: date })).toEqual([]);
    },
  );

  test.each([
    ['2019-03-30', '30 21:00 - 31 04:00'],
    ['2019-10-26', '26 20:00 - 27 05:00'],
  ])('the night shift of %s in Berlin goes by the clock', async (date, work) => {
    const { jobs } = await plan(on('Europe/Berlin', date, { shift: { start: '22:00', end: '06:00' } }));
    expect(spans(jobs[0].work)).toEqual([work]);
  });

  test.each([
    [3, []],
    [4, ['wave-height']],
    [11, ['wave-height']],
    [12, []],
  ])('in India, whose shift is 03:30 to 11:30 UTC, a rough reading at %i:00 UTC', async (hour, rules) => {
    const files = { 'utc.csv': weatherCsv([5, { at: { [hour]: ROUGH } }], day(0), 'Z') };
    expect(await broken({ ...on('Asia/Kolkata', day(1)), files, limits: WAVE_LIMIT }, { A: 1 })).toEqual(
      rules,
    );
  });
});

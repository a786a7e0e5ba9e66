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
} from '../test-support/by-hand';

describe('downSince', () => {
  const days = [5, 10, 1];
  const downSince = day(1, '14:00');

  test.each([
    // 10 hours at 0.5 MW, then 24 or 17 at 1 MW.
    ['whole-days', 29, '1 14:00 - 3 00:00'],
    ['continuous', 22, '1 14:00 - 2 17:00'],
    ['shift-only', 22, '1 14:00 - 2 17:00'],
  ])('waiting costs energy, so a repair takes the windy day (%s)', async (downtime, mwh, stopped) => {
    const schedule = await plan({ days, job: { downSince, downtime } });
    expect(outcome(schedule)).toEqual({ days: [2], mwh });
    expect(spans(schedule.jobs[0].downtime)).toEqual([stopped]);
  });

  test('a repair on the day of the failure does not stop the turbine before it', async () => {
    expect(await planned({ days, job: { downSince, workHours: 3 } })).toEqual({ days: [1], mwh: 5 });
  });

  test('down-since: no repair starts before the failure', async () => {
    const keys = { days, job: { downSince, workHours: 1 } };
    expect(await broken(keys, { A: day(1, '13:00') })).toEqual(['down-since']);
    expect(await broken(keys, { A: downSince })).toEqual([]);
  });

  test('with no latestStart it may wait 90 days', async () => {
    const keys = { days: Array<number>(93).fill(1), job: { downSince } };
    expect(await broken(keys, { A: 91 })).toEqual([]);
    expect(await broken(keys, { A: 92 })).toEqual(['start-window']);
  });

  test('of two failures with one team, the shorter repair goes first', async () => {
    const job = { turbines: ['A', 'B'], downSince: day(1), overrides: { A: { days: 2 } } };
    const schedule = await plan({ days: [5, 5, 5], job, crew: { maxConcurrent: 1 } });
    expect(outcome(schedule)).toEqual({ days: [2, 1], mwh: 48 });
  });

  test('a service goes into the wait for parts, where it costs nothing', async () => {
    const schedule = await plan({
      days: [5, 5, 1],
      job: { downSince: day(1), partsAvailable: day(2) },
      others: { service: {} },
    });
    expect(outcome(schedule)).toEqual({ days: [2, 1], mwh: 24 });
  });

  test('a failure before the weather begins needs --now, and the message says so', async () => {
    const keys = { days, job: { downSince: day(0, '20:00') } };
    expect(await refusal(keys)).toContain('Give --now');
    const schedule = await plan(keys, { now: day(1, '06:00') });
    expect(outcome(schedule)).toEqual({ days: [1], mwh: 12 });
    expect(schedule.warnings.join()).toContain('4 hours of downtime');
  });
});

test('parts-available: no start before the parts', async () => {
  const keys = { days: [1, 4, 5], job: { partsAvailable: day(2) } };
  expect(await broken(keys, { A: 1 })).toEqual(['parts-available']);
  expect(await planned(keys)).toEqual({ days: [2], mwh: 9.6 });
  expect(await planned({ ...keys, job: { partsAvailable: day(2, '09:01') } })).toEqual({
    days: [3],
    mwh: 12,
  });
});

describe('interruptible', () => {
  const job = { days: 2, interruptible: true };

  test('the job takes the calm days, and the turbine runs between them', async () => {
    const schedule = await plan({ days: [1, 9, 2, 9], job });
    expect(spans(schedule.jobs[0].downtime)).toEqual(['1 00:00 - 2 00:00', '3 00:00 - 4 00:00']);
    expect(outcome(schedule).mwh).toBe(7.2);
  });

  test('it must start within its window, but may end after it', async () => {
    expect(await planned({ days: [4, 9, 1, 2], job: { ...job, latestStart: day(1) } })).toEqual({
      days: [1],
      mwh: 12,
    });
  });

  test('a pin fixes its first day alone', async () => {
    const pinned = [{ campaign: 'job', turbine: 'A', start: day(2) }];
    expect(await planned({ days: [1, 5, 9, 2], job, pinned })).toEqual({ days: [2], mwh: 16.8 });
  });

  test('a failed turbine stays stopped between them', async () => {
    const keys = { days: [5, ROUGH, 5, 5], limits: WAVE_LIMIT, job: { ...job, downSince: day(1) } };
    expect(await planned(keys)).toEqual({ days: [1], mwh: 36 });
  });

  test('its hours are spread over days too', async () => {
    const hours = { workHours: 12, interruptible: true, downtime: 'shift-only' };
    const schedule = await plan({ days: [1, 9, 2, 9], job: hours });
    expect(spans(schedule.jobs[0].work)).toEqual(['1 09:00 - 1 17:00', '3 09:00 - 3 13:00']);
    expect(outcome(schedule).mwh).toBe(1.6);
  });

  test('given a start alone, it goes on at the next workable day', async () => {
    const keys = { days: [1, ROUGH, 2], limits: WAVE_LIMIT, job };
    expect(outcome(await evaluate(keys, { A: 1 })).mwh).toBe(7.2);
    expect(await broken(keys, { A: 1 })).toEqual([]);
    expect(await broken(keys, { A: 2 })).toEqual(['wave-height']);
    expect(await broken({ ...keys, days: [1, ROUGH, ROUGH] }, { A: 1 })).toEqual(['wave-height']);
  });

  test('given its hours, each is checked, and duration catches too few', async () => {
    const keys = { days: [1, 9, 2], limits: WAVE_LIMIT, job };
    const schedule = await plan(keys);
    expect(await broken({ ...keys, days: [1, 9, ROUGH] }, schedule)).toEqual(['wave-height']);
    schedule.jobs[0].work[1].end = new Date('2030-07-03T16:00Z');
    expect(await broken(keys, schedule)).toEqual(['duration']);
    schedule.jobs[0].work[1].end = new Date('2030-07-03T18:00Z');
    expect(await broken(keys, schedule)).toEqual(['shift']);
  });
});

describe('pinned', () => {
  const pinned = [{ campaign: 'job', turbine: 'A', start: day(2) }];

  test('the job stays on its windy day, and others make room', async () => {
    const keys = { days: [1, 5, 9], pinned, job: { turbines: ['A', 'B'] }, crew: { maxConcurrent: 1 } };
    const schedule = await plan(keys);
    expect(outcome(schedule)).toEqual({ days: [2, 1], mwh: 14.4 });
    expect(schedule.jobs.map((job) => job.pinned)).toEqual([true, false]);
    expect(await broken(keys, { A: 1, B: 2 })).toEqual(['pinned']);
  });

  test('a pin does not outrank a limit', async () => {
    expect(await refusal({ days: [1, ROUGH], limits: WAVE_LIMIT, pinned })).toContain(
      'unpin the jobs of job',
    );
  });

  test('a pin outside the window is bad input', async () => {
    await expect(plan({ days: [1], pinned })).rejects.toThrow(
      /plan\.json:\d+: pinned\[0\]\.start: .* outside the job's window/,
    );
  });
});

describe('outages', () => {
  test('a turbine that is off anyway loses nothing, up to the end of the outage', async () => {
    const outages = [{ turbine: 'A', from: day(2), until: day(3) }];
    const schedule = await plan({ days: [1, 9, 2], outages });
    expect(outcome(schedule)).toEqual({ days: [2], mwh: 0 });
    expect(schedule.jobs[0]).toMatchObject({ lostEnergyMwh: 0, wakeLossMwh: 0, neighbourGainMwh: 0 });
    expect(outcome(await evaluate({ days: [1, 9, 2], outages }, { A: 3 })).mwh).toBe(4.8);
  });

  test('one that ends at noon spares half the day', async () => {
    const outages = [{ turbine: 'A', from: day(-20), until: day(1, '12:00') }];
    expect(await planned({ days: [5], outages })).toEqual({ days: [1], mwh: 6 });
  });

  test("another turbine's outage is no loss of the schedule's", async () => {
    const outages = [{ turbine: 'B', from: day(1), until: day(400) }];
    expect(await planned({ days: [5], outages })).toEqual({ days: [1], mwh: 12 });
  });
});

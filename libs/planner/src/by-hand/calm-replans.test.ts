import { Effort, JobStatus } from '@lull/contracts';
import { day, outcome, plan, planned, ROUGH, WAVE_LIMIT } from '../test-support/by-hand';

const now = day(1, '06:00');

describe('by default a move must save an hour at rated power, 2 MWh, in the coming days, and a tenth of that later', () => {
  test.each([
    [1, 4.2, 1],
    [1, 4.1, 4],
    [2, 4.2, 2],
    [3, 4.95, 3],
    [3, 4.9, 4],
  ])('from day %d, with %d m/s on day 4 in place of 5', async (from, wind, to) => {
    expect((await planned({ days: [5, 5, 5, wind] }, { previous: { A: from }, now })).days).toEqual([to]);
  });

  test('an explicit 0 means 0', async () => {
    expect(
      (await planned({ days: [5, 4.99], replanning: { minSavingMwh: 0 } }, { previous: { A: 1 }, now })).days,
    ).toEqual([2]);
  });
});

describe('freezeDays', () => {
  const frozen = { replanning: { freezeDays: 2 }, limits: WAVE_LIMIT };

  test('no saving moves a frozen visit, or brings another into its days', async () => {
    expect((await planned({ days: [9, 9, 9, 0], ...frozen }, { previous: { A: 2 }, now })).days).toEqual([2]);
    expect((await planned({ days: [0, 9, 9, 5], ...frozen }, { previous: { A: 3 }, now })).days).toEqual([4]);
  });

  test('the weather does', async () => {
    expect((await planned({ days: [9, ROUGH, 5], ...frozen }, { previous: { A: 2 }, now })).days).toEqual([
      3,
    ]);
  });

  test('so does a new failure, which moves no more than it must', async () => {
    const keys = {
      days: [5, 5, 5],
      ...frozen,
      crew: { maxConcurrent: 1 },
      job: { turbines: ['A', 'B'] },
      others: { repair: { turbines: ['C'], downSince: day(1, '02:00') } },
    };
    expect(outcome(await plan(keys, { previous: { A: 1, B: 2 }, now })).days).toEqual([3, 2, 1]);
  });
});

test('a move wholly beyond the forecast is only counted', async () => {
  const schedule = await plan(
    { days: [ROUGH], years: [[9, 9, 1]], limits: WAVE_LIMIT },
    { previous: { A: 2 }, now },
  );
  expect([outcome(schedule).days, schedule.changes, schedule.provisionalMoveCount]).toEqual([[3], [], 1]);
});

test('with nothing changed nothing moves, even at no price and with another seed', async () => {
  const days = Array.from({ length: 12 }, (_, i) => ({
    at: Array.from({ length: 24 }, (_, hour) => ({ wind: 2 + ((7 * i + 5 * hour) % 11) })),
  }));
  const job = { turbines: 'all', workHours: 14, interruptible: true, downtime: 'shift-only' };
  const keys = {
    days,
    job,
    others: { more: job },
    crew: { maxConcurrent: 1 },
    replanning: { minSavingMwh: 0 },
  };
  const previous = await plan(keys, { now, effort: Effort.QUICK });
  expect((await plan(keys, { previous, now, effort: Effort.QUICK, seed: 2 })).changes).toEqual([]);
  expect((await plan(keys, { previous, now, effort: Effort.NORMAL })).lostEnergyMwh).toBeLessThan(
    previous.lostEnergyMwh,
  );
});

test('a visit whose way out was closed was not worked', async () => {
  const vessels = [{ name: 'ctv', seats: 4, speedKn: 1, limits: WAVE_LIMIT }];
  const keys = { days: [{ at: { 8: ROUGH } }, 5], vessels, port: { x: 0, y: 0 } };
  const { jobs } = await plan(keys, { previous: { A: 1 }, now: day(2, '06:00') });
  expect([jobs[0].status, jobs[0].start?.getUTCDate()]).toEqual([JobStatus.PLANNED, 2]);
});

test('a stopped search says how far it got', async () => {
  const { solver, digest } = await plan({ days: [5, 1] }, { timeLimitSeconds: 0 });
  expect([solver, digest]).toMatchObject([
    { stoppedEarly: true, doneFraction: 0, stoppedStage: 'finding a feasible schedule' },
    '',
  ]);
});

test('a forecast just under a limit is worth less than a safer day, once its error is allowed for', async () => {
  const vessels = [{ name: 'ctv', seats: 1, dayRate: 3000, limits: WAVE_LIMIT }];
  const keys = {
    days: [{ wind: 4, wave: 1.49 }, { wind: 5, wave: 0.3 }, 9],
    vessels,
    objective: 'cost',
    price: { perMwh: 50 },
    job: { downtime: 'shift-only' },
  };
  expect((await planned(keys, { now })).days).toEqual([1]);
  expect((await planned({ ...keys, weather: { forecastError: 'typical' } }, { now })).days).toEqual([2]);
});

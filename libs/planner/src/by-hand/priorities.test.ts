// A turbine makes 0.1 MW for each m/s, and is rated at 2 MW. A MWh is worth 100.
import type { Schedule } from '@lull/contracts';
import { day, outcome, plan, priceMoves, ROUGH, WAVE_LIMIT, type Day } from '../test-support/by-hand';

const quick = { skipsBaselines: true };
const site = { bestEffort: true, objective: 'cost', price: { perMwh: 100 }, crew: { maxConcurrent: 1 } };
const steady = (count: number) => new Array<Day>(count).fill(10);
const missed = ({ unplannedJobs, lateJobs }: Schedule) => ({
  leftOut: unplannedJobs.map(({ campaign }) => campaign),
  late: lateJobs.map(({ campaign, lateDayCount }) => [campaign, lateDayCount]),
});

test.each([1, undefined])(
  'a repair of priority %s goes first, though painting is then late',
  async (priority) => {
    const schedule = await plan(
      {
        ...site,
        days: steady(4),
        job: { downSince: day(1, '00:00'), priority },
        others: { paint: { turbines: ['B', 'C'], priority: 5, latestFinish: day(2), downtime: 'none' } },
      },
      quick,
    );
    expect([outcome(schedule).days[0], schedule.cost?.total]).toEqual([1, 2400]);
    expect(missed(schedule)).toEqual({ leftOut: [], late: [['paint', 1]] });
  },
);

test('an urgent job is not made late so that a trifle fits', async () => {
  const schedule = await plan(
    {
      ...site,
      days: [10, ROUGH, ROUGH, { wind: 10, wave: 1.2 }],
      limits: WAVE_LIMIT,
      job: { priority: 1, latestFinish: day(1) },
      others: { paint: { turbines: ['B'], priority: 5, limits: { waveHeightM: { max: 1.1 } } } },
    },
    quick,
  );
  expect(missed(schedule)).toEqual({ leftOut: ['paint'], late: [] });
});

describe('with only a dear vessel able to sail on the day that a job is due', () => {
  const vessels = [
    { name: 'ctv', seats: 4, dayRate: 3000, limits: WAVE_LIMIT },
    { name: 'big', seats: 4, dayRate: 30_000, limits: { waveHeightM: { max: 9 } } },
  ];
  const job = (priority: number) => ({ priority, latestFinish: day(1), downtime: 'none' });

  // A day late at priority 3 costs 2 × (4,800 + 3,000) = 15,600, and the dear vessel 27,000 more than the other.
  test.each([
    [5, 3000],
    [3, 3000],
    [2, 30_000],
  ])('priority %d is worth a trip of %d', async (priority, total) => {
    expect((await plan({ ...site, vessels, days: [ROUGH, 10], job: job(priority) }, quick)).cost?.total).toBe(
      total,
    );
  });

  test('no job is left out to save that trip', async () => {
    expect(missed(await plan({ ...site, vessels, days: [ROUGH], job: job(9) }, quick)).leftOut).toEqual([]);
  });

  test("the board's shading holds the price of being late", async () => {
    const moves = await priceMoves(
      {
        ...site,
        vessels,
        days: [ROUGH, 10],
        job: job(3),
        others: { last: { turbines: ['B'], earliestStart: day(3), latestStart: day(3) } },
      },
      { A: 1 },
    );
    expect(moves.slice(0, 2)).toMatchObject([
      { costChange: 0, scoreChange: 0, lateDayCount: 0 },
      { costChange: -27_000, scoreChange: expect.closeTo(-27_000 + 15_600, 6), lateDayCount: 1 },
    ]);
  });
});

test('of two like jobs the less urgent gives way, also past priority 5', async () => {
  const others = { second: { turbines: ['B'], priority: 7 } };
  expect(missed(await plan({ ...site, days: [10], job: { priority: 8 }, others }, quick)).leftOut).toEqual([
    'job',
  ]);
});

test('a frozen visit stays, and a new job is late', async () => {
  const schedule = await plan(
    {
      ...site,
      days: steady(3),
      replanning: { freezeDays: 2 },
      others: { sign: { turbines: ['B'], priority: 1, latestFinish: day(1) } },
    },
    { ...quick, previous: { A: 1 }, now: day(1, '06:00') },
  );
  expect(outcome(schedule).days).toEqual([1, 2]);
});

test('a service that ends over 30 days past its latest start is late', async () => {
  const days = [10, ...new Array<Day>(31).fill(ROUGH), 10];
  const dates = { latestStart: day(1), days: 2, interruptible: true };
  const schedule = await plan({ ...site, days, limits: WAVE_LIMIT, job: dates }, quick);
  expect(missed(schedule).late).toEqual([['job', 2]]);
});

test('a begun job that cannot be finished is listed, and the others are planned', async () => {
  const schedule = await plan(
    {
      ...site,
      days: [10, ROUGH, ROUGH],
      job: { days: 2, limits: WAVE_LIMIT },
      others: { next: { turbines: ['B'] } },
    },
    { ...quick, previous: { A: 1 }, now: day(2, '06:00') },
  );
  expect(missed(schedule).leftOut).toEqual(['job']);
  expect(schedule.jobs.map(({ campaign }) => campaign)).toContain('next');
});

test('two seasons of work from hired vessels get a hire each', async () => {
  const lifter = { kind: 'jack-up', seats: 1, dayRate: 10_000, mobilisationCost: 20_000, payment: 'hire' };
  const repairs = (first: number) => ({
    turbines: 'all',
    vessel: 'jack-up',
    downSince: day(first, '00:00'),
    earliestStart: day(first),
    latestStart: day(first + 3),
  });
  const { cost } = await plan(
    {
      days: steady(28),
      objective: 'cost',
      price: { perMwh: 100 },
      vessels: ['one', 'two'].map((name) => ({ name, ...lifter })),
      job: repairs(1),
      others: { autumn: repairs(25) },
    },
    quick,
  );
  expect(cost?.vesselCost).toBe(2 * (20_000 + 3 * 10_000));
});

/** Why jobs are late or left out, and by how much a site is overbooked. */
import { range } from '@lull/foundation';
import {
  day,
  evaluate,
  plan as planWith,
  refusal,
  ROUGH,
  WAVE_LIMIT,
  type Case,
} from '../test-support/by-hand';

const plan: typeof planWith = (keys, request) => planWith(keys, { skipsBaselines: true, ...request });
const calm = (dayCount: number) => Array<number>(dayCount).fill(5);
const cost = { objective: 'cost', price: { perMwh: 10, currency: 'EUR' } };
const dueBy = (number: number) => ({ latestStart: undefined, latestFinish: day(number) });
const adviceOf = async (keys: Case) => {
  const { unplannedJobs, lateJobs } = await plan(keys);
  return [...unplannedJobs, ...lateJobs].map(({ reason, cure }) => `${reason} ${cure}`);
};

describe('an overbooked site', () => {
  const layout = range(0, 9).map((i) => ({ id: `T${i}`, x: 1000 * i, y: 0 }));
  // Nine days of work are due by day 4, and two teams have three workable days.
  const overbooked = {
    days: [5, ROUGH, ...calm(6)],
    limits: WAVE_LIMIT,
    farm: { layout },
    crew: { technicians: 4 },
    job: { turbines: 'all', technicians: 2, ...dueBy(4) },
  };
  const lead = 'The site is at least 3 team-days short by 2030-07-04';

  test('leads with how many team-days it is short, and by when', async () => {
    const { shortfall, warnings, lateJobs } = await plan({ ...overbooked, bestEffort: true });
    expect(shortfall).toMatchObject({ teamDayCount: 3, date: day(4), proven: true });
    expect([warnings[0], lateJobs.length]).toEqual([expect.stringContaining(lead), 3]);
    expect((await refusal(overbooked)).split('\n')[1]).toContain(lead);
  });

  test('counts hours where a team may do several jobs', async () => {
    const job = { ...overbooked.job, workHours: 4, ...dueBy(1) };
    const keys = { ...overbooked, crew: { technicians: 2, maxJobsPerDay: 3 }, job, bestEffort: true };
    // 36 hours of work, and 8 to do it in.
    expect((await plan(keys)).shortfall).toMatchObject({ teamDayCount: 3, date: day(1), proven: true });
  });

  test('finds the stretch that is short, though the days before it are idle', async () => {
    const job = { ...overbooked.job, earliestStart: day(5), ...dueBy(6) };
    const others = { early: { turbines: ['T0'], technicians: 2, ...dueBy(6) } };
    const { shortfall } = await plan({ ...overbooked, job, others, bestEffort: true });
    expect(shortfall).toMatchObject({ teamDayCount: 5, date: day(6), proven: true });
  });

  test('speaks only of its own schedule where counting proves nothing', async () => {
    // Five technicians would be enough for 15 days of work, but make only one team of three.
    const job = { turbines: 'all', technicians: 3, ...dueBy(2) };
    const { shortfall } = await plan({ days: calm(4), crew: { technicians: 5 }, job, bestEffort: true });
    expect(shortfall).toMatchObject({ teamDayCount: 1, date: day(2), proven: false });
    expect(shortfall?.message).toMatch(/^This schedule is 1 team-day short/);
  });

  test('is not one whose jobs wait for the weather, or are late by choice', async () => {
    const keys = {
      days: [ROUGH, 5],
      limits: WAVE_LIMIT,
      crew: { technicians: 1 },
      job: dueBy(1),
      bestEffort: true,
    };
    expect((await plan(keys)).shortfall).toBeUndefined();
    expect((await evaluate({ ...keys, days: calm(2) }, { A: 2 })).shortfall).toBeUndefined();
  });
});

describe('the cause that is named', () => {
  test("for a repair whose parts come after the weather's end is the weather", async () => {
    const job = { workHours: 12, downSince: day(1), partsAvailable: day(6) };
    expect(await adviceOf({ days: calm(3), job, bestEffort: true })).toEqual([
      'It cannot start before its parts come, 2030-07-06 00:00, and the weather ends at 2030-07-04 00:00. ' +
        'Add weather.history, or weather that covers those days.',
    ]);
  });

  test('offers interruptible only where that would let the job fit', async () => {
    const keys = { limits: WAVE_LIMIT, job: { days: 2, ...dueBy(3) }, bestEffort: true };
    expect(await adviceOf({ ...keys, days: [5, ROUGH, 5] })).toEqual([
      expect.stringContaining('interruptible'),
    ]);
    expect(await adviceOf({ ...keys, days: [5, ROUGH, ROUGH] })).toEqual([
      expect.not.stringContaining('interruptible'),
    ]);
  });

  test('for a job with a low lateCostPerDay is that price, not the crew', async () => {
    // Both would be on time if the other job took the windy day.
    const keys = {
      ...cost,
      days: [2, 20, 2],
      crew: { technicians: 1 },
      job: { ...dueBy(1), lateCostPerDay: 1 },
      others: { other: { turbines: ['B'], latestStart: day(2) } },
    };
    expect(await adviceOf(keys)).toEqual([
      'It ends 2 days late. Its lateCostPerDay of 1 lets it give way to other work. Raise or remove its lateCostPerDay.',
    ]);
  });

  test('for a job that is not worth a dear vessel is its priority', async () => {
    const vessels = [
      { name: 'dear', seats: 6, dayRate: 100_000 },
      { name: 'usual', seats: 6, dayRate: 100, available: [{ from: day(2), until: day(3) }] },
    ];
    const job = { workHours: 1, priority: 5, ...dueBy(1) };
    expect(await adviceOf({ ...cost, days: calm(2), vessels, job, bestEffort: true })).toEqual([
      expect.stringMatching(
        /A job of priority 5 gives way where being on time costs too much.*higher priority/,
      ),
    ]);
  });

  test('for a service that ends long after its window says when it was due', async () => {
    const days = [5, ...Array(32).fill(ROUGH), 5];
    const job = { days: 2, interruptible: true, latestStart: day(1) };
    expect(await adviceOf({ days, limits: WAVE_LIMIT, job, bestEffort: true })).toEqual([
      expect.stringMatching(
        /^It ends 3 days late: with no latestFinish, its window makes it due by 2030-07-31/,
      ),
    ]);
  });

  test('for a pin on a day that has closed is the pin', async () => {
    const keys = {
      days: [5, ROUGH, 5],
      limits: WAVE_LIMIT,
      pinned: [{ campaign: 'job', turbine: 'A', start: day(2) }],
    };
    expect(await adviceOf({ ...keys, bestEffort: true })).toEqual([
      expect.stringMatching(
        /^It is pinned to 2030-07-02 09:00, and there wave height is 3 m.* Move or remove its pin.$/,
      ),
    ]);
    expect(await refusal(keys)).toMatch(/pinned to 2030-07-02 09:00, where\n {2}- wave-height[^]*unpin/);
  });
});

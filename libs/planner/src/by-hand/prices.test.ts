import { broken, day, evaluate, outcome, plan, planned, refusal } from '../test-support/by-hand';

/** A price for each day, or for each of its hours; `undefined` leaves the hour out. */
function priced(...days: (number | ((hour: number) => number | undefined))[]) {
  const rows = days.flatMap((price, index) =>
    Array.from({ length: 24 }, (_, hour) => {
      const value = typeof price === 'number' ? price : price(hour);
      return value === undefined ? [] : `${day(index + 1, `${String(hour).padStart(2, '0')}:00`)},${value}`;
    }).flat(),
  );
  return {
    price: { file: 'prices.csv', currency: 'EUR' },
    files: { 'prices.csv': ['time,pricePerMwh', ...rows].join('\n') },
  };
}

test('one price turns energy into money', async () => {
  const { cost, jobs } = await plan({ days: [5], price: { perMwh: 50, currency: 'EUR' } });
  expect(cost).toEqual({
    currency: 'EUR',
    lostRevenue: 600,
    vesselCost: 0,
    vesselDayCount: 0,
    lateCost: 0,
    vessels: [],
    total: 600,
  });
  expect(jobs[0].lostRevenue).toBe(600);
});

test('with no price there is no cost, and no minimising of it', async () => {
  expect((await plan({ days: [5] })).cost).toBeUndefined();
  await expect(plan({ days: [5], objective: 'cost' })).rejects.toThrow('minimising cost needs a price');
});

test('the objective decides between the calm, dear day and the windy, cheap one', async () => {
  const keys = { days: [5, 10], ...priced(100, 10) };
  expect(await plan(keys)).toMatchObject({ lostEnergyMwh: 12, cost: { total: 1200 } });
  const cheapest = await plan({ ...keys, objective: 'cost' });
  expect(cheapest).toMatchObject({ lostEnergyMwh: 24, cost: { total: 240 } });
  expect(cheapest.savings.find(({ baseline }) => baseline === 'earliest-first')).toMatchObject({
    energyMwh: -12,
    money: 960,
  });
});

test('at a negative price the windiest day pays best', async () => {
  const schedule = await plan({ days: [0, 5, 10], ...priced(50, -20, -20), objective: 'cost' });
  expect(outcome(schedule).days).toEqual([3]);
  expect(schedule.cost?.total).toBe(-480);
});

test('each hour has its own price', async () => {
  const prices = priced((hour) => ({ 13: 0, 14: -10 })[hour] ?? 80);
  const { jobs, cost } = await plan({
    days: [10],
    ...prices,
    objective: 'cost',
    job: { workHours: 2, downtime: 'shift-only' },
  });
  expect(jobs[0].start).toEqual(new Date('2030-07-01T13:00Z'));
  expect(cost?.total).toBe(-10);
});

test.each([
  [['00,10', '15,20', '30,30', '45,60'], 30],
  [['00,0', '45,80'], 20],
])('prices within an hour are averaged over the time that each holds: %j', async (written, total) => {
  const rows = written.map((row) => `${day(1, '09')}:${row}`);
  const files = { 'prices.csv': ['time,pricePerMwh', ...rows].join('\n') };
  const keys = { days: [10], ...priced(), files, job: { workHours: 1, downtime: 'shift-only' } };
  expect((await evaluate(keys, { A: 1 })).cost?.total).toBe(total);
});

describe('unknown-price', () => {
  const lacking = (count: number) => (hour: number) => (hour >= 1 && hour <= count ? undefined : hour);

  test('three missing hours are filled, and the schedule says so', async () => {
    const { cost, assumptions } = await plan({ days: [10], ...priced(lacking(3)), objective: 'cost' });
    expect(cost?.total).toBeCloseTo((23 * 24) / 2, 9);
    expect(assumptions.join()).toContain('filled from their neighbours for 3 hours');
  });

  test('four close the day to a plan that minimises cost', async () => {
    const keys = { days: [1, 10], ...priced(lacking(4), 50), objective: 'cost' };
    expect(await broken(keys, { A: 1 })).toEqual(['unknown-price']);
    expect((await planned(keys)).days).toEqual([2]);
    expect(await refusal({ ...keys, days: [1] })).toContain('Extend price.file');
  });

  test('a plan that minimises energy goes ahead, and gives no figure for revenue', async () => {
    const { cost, warnings } = await plan({ days: [1, 10], ...priced(lacking(4), 50) });
    expect(cost).toBeUndefined();
    expect(warnings.join()).toContain('there is no price');
  });

  test('past downtime with no price is pointed out', async () => {
    const keys = { days: [10, 10], ...priced(() => undefined, 50), job: { downSince: day(1) } };
    const { cost, warnings } = await plan(keys, { now: day(2) });
    expect(cost?.total).toBe(1200);
    expect(warnings.join()).toContain('24 hours of downtime, from 2030-07-01 00:00, there is no price');
  });
});

test.each([
  // A waits for B's day at a loss of (12 - 2.4) MWh, worth 960.
  [950, [1, 2], 240 + 1200 + 2 * 950],
  [970, [2, 2], 1200 + 1200 + 970],
])('at %i a vessel day, two jobs take the days %j', async (dayRate, days, total) => {
  const schedule = await plan({
    days: [1, 5],
    job: { turbines: ['A', 'B'], overrides: { B: { earliestStart: day(2) } } },
    price: { perMwh: 100 },
    objective: 'cost',
    vessels: [{ name: 'ctv', seats: 12, dayRate }],
  });
  expect(outcome(schedule).days).toEqual(days);
  expect(schedule.cost?.total).toBeCloseTo(total, 6);
});

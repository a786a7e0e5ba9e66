// Work that may wait beyond the forecast. A turbine makes 0.1 MW for each m/s.
import { Effort, type Schedule } from '@lull/contracts';
import { range } from '@lull/foundation';
import { day, outcome, plan, priceMoves, type Day } from '../test-support/by-hand';

const morning = { now: day(1, '06:00'), effort: Effort.QUICK, skipsBaselines: true };
const later = (forecastDays: number, ...winds: number[]): Day[] => [
  ...new Array<Day>(forecastDays).fill(9),
  ...winds,
];
const row = (count: number) => ({ layout: range(0, count).map((i) => ({ id: `T${i}`, x: 1000 * i, y: 0 })) });
const firmVisits = ({ jobs }: Schedule) =>
  jobs.flatMap(({ turbine, visits }) =>
    visits.filter(({ provisional }) => !provisional).map(({ date }) => `${Number(date.slice(8))} ${turbine}`),
  );

test('only as much waits as the later calm days have room for', async () => {
  const keys = {
    days: [6, 7],
    years: [later(2, 1, 12, 12)],
    job: { turbines: 'all' },
    crew: { maxConcurrent: 1 },
  };
  expect(outcome(await plan(keys, morning)).days.toSorted()).toEqual([1, 2, 3]);
});

test('each past year does its own share of the work that waits', async () => {
  // One year has two calm days and the other none, so waiting loses 2.4 or 26.4 MWh: 14.4 on average. Today loses 12.
  const years = [later(1, 1, 1), later(1, 11, 11)];
  expect(outcome(await plan({ days: [5], years }, morning)).days).toEqual([1]);
});

test('work that costs the same on any day is not put off', async () => {
  const keys = {
    days: [9, 9],
    years: [later(2, ...new Array<number>(20).fill(9))],
    job: { downtime: 'none' },
  };
  expect(firmVisits(await plan(keys, morning))).toHaveLength(1);
});

test('a promised visit gives way to waiting only for more than the price of a move', async () => {
  // Later days lose 7.2 MWh, and a move costs an hour at rated power. Tomorrow loses 7.44 or 24.
  const replan = (wind: number) =>
    plan({ days: [12, wind], years: [later(2, 3, 3, 3)] }, { ...morning, previous: { A: 2 } });
  expect([firmVisits(await replan(3.1)), firmVisits(await replan(10))]).toEqual([['2 A'], []]);
});

test('a boat that sails is filled, and visits promised for later in the week do not hold it back', async () => {
  const keys = {
    farm: row(4),
    days: [9, 9, 3, 3.1, 3.2],
    years: [later(5, 9, 9, 9)],
    objective: 'cost',
    price: { perMwh: 50 },
    vessels: [{ name: 'ctv', seats: 4, dayRate: 3000 }],
    job: { turbines: 'all', downtime: 'shift-only' },
  };
  const schedule = await plan(keys, { ...morning, previous: { T0: 3, T1: 4, T2: 5, T3: 7 } });
  expect(outcome(schedule).days).toEqual([3, 3, 3, 3]);
});

test('where costs are equal, a service that has begun is finished before the next begins', async () => {
  const keys = {
    farm: row(5),
    days: [2, 2, 2, 2],
    years: [later(4, ...new Array<number>(20).fill(9))],
    crew: { maxConcurrent: 1 },
    job: { turbines: 'all', days: 2, interruptible: true },
  };
  const turbines = firmVisits(await plan(keys, morning))
    .sort()
    .map((visit) => visit.slice(2));
  expect([turbines.length, turbines[0] === turbines[1], turbines[2] === turbines[3]]).toEqual([
    4,
    true,
    true,
  ]);
});

test('waiting is valued among any number of kinds of job', async () => {
  // Each year has a calm, though their mean has none. Every job has dates and a length of its own.
  const years = [later(1, 1, 9, 9, 9), later(1, 9, 1, 9, 9)];
  const kindOf = (i: number) => ({
    turbines: [`T${i}`],
    workHours: 1 + (i % 8),
    downtime: 'shift-only',
    technicians: 1 + (i % 7),
    latestStart: day(3 + (i % 3)),
  });
  const others = Object.fromEntries(range(1, 120).map((i) => [`order-${i}`, kindOf(i)]));
  const schedule = await plan({ farm: row(120), days: [4], years, job: kindOf(0), others }, morning);
  expect([schedule.jobs.length, firmVisits(schedule)]).toEqual([120, []]);
});

test("the board's shading prices waiting as the search does", async () => {
  const moves = await priceMoves({ days: [4], years: [later(1, 1, 9), later(1, 9, 1)] }, { A: 1 });
  // By the mean of the years, waiting loses 2.4 MWh more. At its price it loses less, whichever day it is given.
  expect(moves.slice(0, 3).map(({ lostEnergyChangeMwh }) => lostEnergyChangeMwh)).toEqual(
    [0, 2.4, 2.4].map((mwh) => expect.closeTo(mwh, 6)),
  );
  expect(moves[1].scoreChange).toBeLessThan(-2);
  expect(moves[2].scoreChange).toBe(moves[1].scoreChange);
});

test.each([
  ['known weather', {}],
  ['a forecast and past years', { years: [later(6, 5, 7, 4, 8), later(6, 8, 3, 9, 6)] }],
])('with %s, the wake-blind baseline is the plan that ignores wakes', async (_, weather) => {
  const keys = {
    ...weather,
    farm: { ...row(8), wake: { model: 'jensen' } },
    days: [7, 6, 8, 5, 9, 6].map((wind, i) => ({ wind, from: (90 * i) % 360 })),
    crew: { maxConcurrent: 3 },
    job: { turbines: 'all', days: 2, interruptible: true },
  };
  const options = { effort: Effort.QUICK, seed: 3 };
  const [waked, blind] = [await plan(keys, options), await plan(keys, { ...options, ignoreWakes: true })];
  expect(waked.baselines?.wakeBlindMwh).toBeCloseTo(blind.lostEnergyMwh, 6);
  expect(blind.savings.find(({ baseline }) => baseline === 'wake-blind')?.energyMwh).toBe(0);
});

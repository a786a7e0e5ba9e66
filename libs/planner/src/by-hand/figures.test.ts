import { WakeCategory } from '@lull/contracts';
import { Random } from '@lull/foundation';
import { day, evaluate, outcome, plan, type Case, type Day } from '../test-support/by-hand';

/**
 * In a west wind, Jensen's wake takes (1 - √(1 - 0.75)) / (1 + 2 · 0.04 · x / 100)² of the speed: 1/8 at 1,250 m
 * and 1/18 at 2,500 m. At 10 m/s a turbine makes 24 MWh a day, so a wake takes 3 MWh from the next in the row.
 */
const row = (...ids: string[]) => ({
  layout: ids.map((id, index) => ({ id, x: 1250 * index, y: 0 })),
  wake: { model: 'jensen' },
});
const pair = { days: [10], farm: row('A', 'B') };
const near = (value: number) => expect.closeTo(value, 6);

const jobOn = async (turbine: string, keys: Case) =>
  (await evaluate({ ...keys, job: { turbines: [turbine] } }, { [turbine]: 1 })).jobs[0];

describe('job figures', () => {
  test('the front turbine casts a wake: category II', async () => {
    expect(await jobOn('A', pair)).toMatchObject({
      freeWindMwh: near(24),
      wakeLossMwh: near(0),
      neighbourGainMwh: near(3),
      lostEnergyMwh: near(21),
      category: WakeCategory.II,
    });
  });

  test('the back one stands in it: category I', async () => {
    expect(await jobOn('B', pair)).toMatchObject({
      freeWindMwh: near(24),
      wakeLossMwh: near(3),
      neighbourGainMwh: near(0),
      lostEnergyMwh: near(21),
      category: WakeCategory.I,
    });
  });

  test('the middle one of three does both: category III', async () => {
    const gain = 24 * (Math.hypot(1 / 8, 1 / 18) - 1 / 18);
    expect(await jobOn('B', { days: [10], farm: row('A', 'B', 'C') })).toMatchObject({
      wakeLossMwh: near(3),
      neighbourGainMwh: near(gain),
      lostEnergyMwh: near(21 - gain),
      category: WakeCategory.III,
    });
  });

  test.each([
    // Hours of east wind, in which A is waked by 1/8 MWh, and of west wind, in which it wakes B by as much.
    [8, 4, WakeCategory.III],
    [9, 4, WakeCategory.I],
    [4, 9, WakeCategory.II],
    [1, 0, WakeCategory.NONE],
    [2, 0, WakeCategory.I],
  ])('%i hours in a wake and %i casting one give %s', async (east, west, category) => {
    const hours = Array.from({ length: east + west }, (_, hour) => [hour, { from: hour < east ? 90 : 270 }]);
    const days = [{ wind: 10, from: 0, at: Object.fromEntries(hours) }];
    expect((await jobOn('A', { ...pair, days })).category).toBe(category);
  });

  test('stopped together, the two lose what they would have made', async () => {
    const { jobs } = await evaluate({ ...pair, job: { turbines: 'all' } }, { A: 1, B: 1 });
    expect(jobs).toMatchObject([
      { lostEnergyMwh: near(24), neighbourGainMwh: near(0) },
      { lostEnergyMwh: near(21), neighbourGainMwh: near(0) },
    ]);
  });

  test.each([1, 2, 3])('the losses of jobs and of days add up to the total (seed %i)', async (seed) => {
    const random = new Random(seed);
    const hour = () => ({ wind: 2 + random.below(20), from: [90, 268, 270, 273][random.below(4)] });
    const days = Array.from({ length: 4 }, () => ({ at: { ...Array.from({ length: 24 }, hour) } }));
    const { jobs, lostEnergyMwh, ...schedule } = await plan({
      days,
      farm: row('A', 'B', 'C', 'D'),
      job: { turbines: 'all', days: 2 },
      others: {
        short: { turbines: ['B', 'C'], workHours: 11, downtime: 'shift-only' },
        repair: { turbines: ['D'], downSince: day(2), workHours: 3 },
      },
      outages: [{ turbine: 'A', from: day(2, '11:00'), until: day(3, '15:00') }],
    });
    for (const parts of [jobs, schedule.days])
      expect(parts.reduce((sum, part) => sum + part.lostEnergyMwh, 0)).toBeCloseTo(lostEnergyMwh, 6);
    for (const job of jobs)
      expect(job.freeWindMwh - job.wakeLossMwh - job.neighbourGainMwh).toBeCloseTo(job.lostEnergyMwh, 6);
  });
});

test('an outage is in both terms: behind a turbine that is off anyway there is no wake to count', async () => {
  const outage = (turbine: string) => ({ ...pair, outages: [{ turbine, from: day(1), until: day(2) }] });
  expect((await jobOn('B', outage('A'))).lostEnergyMwh).toBeCloseTo(24, 6);
  expect((await jobOn('A', outage('B'))).lostEnergyMwh).toBeCloseTo(24, 6);
  expect(await jobOn('A', outage('A'))).toMatchObject({
    lostEnergyMwh: 0,
    freeWindMwh: 0,
    category: WakeCategory.NONE,
  });
});

test('wakes make the windier day the cheaper, which planning without them misses', async () => {
  const keys = { ...pair, days: [{ wind: 9, from: 0 }, 10] };
  const schedule = await plan(keys);
  expect(outcome(schedule)).toEqual({ days: [2], mwh: 21 });
  expect(schedule.baselines).toMatchObject({ wakeBlindMwh: near(21.6), earliestFirstMwh: near(21.6) });
  expect(outcome(await plan(keys, { ignoreWakes: true }))).toEqual({ days: [1], mwh: 21.6 });
});

test('a planner that skips the baselines gives the same schedule, and claims no saving', async () => {
  const schedule = await plan({ ...pair, days: [{ wind: 9, from: 0 }, 10] }, { skipsBaselines: true });
  expect(outcome(schedule)).toEqual({ days: [2], mwh: 21 });
  expect(schedule.savings).toEqual([]);
  expect(schedule.baselines?.missing).toHaveLength(4);
});

test('a day has its wind, its stopped turbines, its weakest ones and its loss', async () => {
  const { days } = await plan({
    ...pair,
    days: [{ wind: 10, at: { 3: { wave: 2 } } }],
    crew: { maxConcurrent: 1 },
  });
  expect(days).toMatchObject([
    {
      date: day(1),
      meanHubWindSpeedMps: 10,
      windDirectionDeg: near(270),
      maxWaveHeightM: 2,
      turbinesDown: ['A'],
      leastProducingTurbines: ['B'],
      lostEnergyMwh: near(21),
      wakeLossShares: [0, 0.125],
      windRose: [{ directionDeg: 270, minSpeedMps: 8, hours: 24 }],
    },
  ]);
});

describe('a saving of 12 MWh on earliest first', () => {
  const savingIn = async (days: Day[]) => {
    const { savings, annual } = await plan({ days, job: { latestStart: day(2) }, price: { perMwh: 50 } });
    return { annual, ...savings.find(({ baseline }) => baseline === 'earliest-first') };
  };

  test('is given in per cent and money', async () => {
    expect(await savingIn([10, 5])).toMatchObject({
      energyMwh: 12,
      percent: 50,
      money: 600,
      fullLoadHours: undefined,
      annual: undefined,
    });
  });

  test('and with a year of weather, in full-load hours and as a share of the year', async () => {
    // Three turbines of 2 MW make 1 MW each all year, but for a day at half of that; the job takes 12 MWh.
    const energyMwh = 3 * 8760 - 36 - 12;
    expect(await savingIn([10, 5, ...Array<Day>(363).fill(10)])).toMatchObject({
      annual: { energyMwh: near(energyMwh), knownShare: 1 },
      fullLoadHours: 2,
      equivalentHours: near(12 / (energyMwh / 8760)),
      annualProductionPercent: near(1200 / energyMwh),
    });
  });
});

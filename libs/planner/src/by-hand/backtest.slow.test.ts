import type { Backtest } from '@lull/contracts';
import { Random } from '@lull/foundation';
import { backtest, day, ROUGH, spans, WAVE_LIMIT, type Case } from '../test-support/by-hand';

const startDays = ({ jobs }: Backtest) => jobs.map(({ start }) => start?.getUTCDate());

describe('by hand', () => {
  // A day loses 2.4 MWh for each m/s. Past years promise 7 m/s, so a day of 5 is taken unless a calmer one is in sight.
  const season = { days: [9, 5, 8, 2, 8], years: [[7, 7, 7, 7, 7]] };

  test.each([
    [1, 2, 12],
    [2, 2, 12],
    [3, 4, 4.8],
  ])('with %d forecast days the job goes on day %d', async (forecastDays, start, mwh) => {
    const result = await backtest(season, forecastDays);
    expect(startDays(result)).toEqual([start]);
    expect(result.lostEnergyMwh).toBeCloseTo(mwh);
    expect(result.baselines).toMatchObject({
      perfectForesightMwh: expect.closeTo(4.8),
      earliestFirstMwh: expect.closeTo(21.6),
    });
    expect(result.keptSavingShare).toBeCloseTo((21.6 - mwh) / (21.6 - 4.8));
    expect(result.assumptions.join()).toContain('taken as exact');
  });

  test('without history, a job takes the calmest day in sight', async () => {
    const result = await backtest({ days: [9, 5, 8, 2, 8], job: { latestStart: day(3) } }, 2);
    expect(startDays(result)).toEqual([2]);
    expect(result.baselines).toMatchObject({
      earliestFirstMwh: expect.closeTo(21.6),
      ruleOfThumbMwh: undefined,
    });
    expect(result.assumptions.join()).toContain('Without weather.history');
  });

  test('waiting is worth the calm day that each year has, though their mean has none', async () => {
    const years = [
      [9, 2, 9, 9],
      [9, 9, 2, 9],
      [9, 9, 9, 2],
    ];
    expect(startDays(await backtest({ days: [5, 9, 2, 9], years }, 1))).toEqual([3]);
  });

  test('a job does not wait for calm days that are often closed', async () => {
    const years = [
      [6, 2],
      [6, ROUGH],
    ];
    expect(startDays(await backtest({ days: [6, ROUGH], years, limits: WAVE_LIMIT }, 1))).toEqual([1]);
  });

  test('nor for a calm day of a few past years, if it is the only one that they had open', async () => {
    // Each year has one of the four later days open, so none at all has a chance of 0.75 ** 2.5, about a half.
    const years = [1, 2, 3, 4].map((open) => [6, ...[1, 2, 3, 4].map((i) => (i === open ? 2 : ROUGH))]);
    const days = [6, ROUGH, ROUGH, ROUGH, ROUGH];
    expect(startDays(await backtest({ days, years, limits: WAVE_LIMIT }, 1))).toEqual([1]);
  });

  test('nobody sails on a day that has no forecast, whatever past years promise', async () => {
    const result = await backtest({ days: [9, NaN, 9], years: [[9, 2, 9]] }, 1);
    expect(startDays(result)).toEqual([3]);
    expect(result.weatheredOffVisitCount).toBe(0);
  });

  test('a job that the weather cuts short carries its hours on', async () => {
    const job = { days: 2, latestStart: day(1) };
    const result = await backtest(
      { days: [5, ROUGH, 5, 5], years: [[5, 5, 5, 5]], limits: WAVE_LIMIT, job },
      1,
    );
    expect(spans(result.jobs[0].work)).toEqual(['1 09:00 - 1 17:00', '3 09:00 - 3 17:00']);
    expect(result).toMatchObject({ lostEnergyMwh: expect.closeTo(36), unfinishedJobCount: 0 });
  });

  test('a job that the weather never allows is counted as unfinished', async () => {
    const result = await backtest({ days: [ROUGH, ROUGH], years: [[5, 5]], limits: WAVE_LIMIT }, 1);
    expect(result).toMatchObject({ jobs: [], unfinishedJobCount: 1, keptSavingShare: undefined });
    expect(result.assumptions.join()).toContain('one never begun counts as no loss');
  });

  test('no room is kept for a failure that has not happened yet', async () => {
    const result = await backtest(
      {
        days: [5, 4, 4, 9],
        years: [[5, 4, 4, 9]],
        crew: { maxConcurrent: 1 },
        job: { days: 2, latestStart: day(2) },
        others: { repair: { turbines: ['B'], downSince: day(2, '20:00'), latestStart: day(4) } },
      },
      4,
    );
    expect(startDays(result)).toEqual([2, 4]);
  });

  test('nor does earliest first keep any', async () => {
    // The repair is listed first, but on day 1 nobody knows of it. It waits until day 4, and is down for 3 days and 4 hours.
    const result = await backtest(
      {
        days: [5, 5, 5, 5, 5, 5],
        years: [[5, 5, 5, 5, 5, 5]],
        crew: { maxConcurrent: 1 },
        job: { turbines: ['B'], downSince: day(1, '20:00'), latestStart: day(6) },
        others: { service: { days: 3, latestStart: day(4) } },
      },
      4,
    );
    expect(result.baselines.earliestFirstMwh).toBeCloseTo(3 * 12 + (3 * 12 + 2));
  });
});

describe('the share of visits kept', () => {
  const calm = { days: [5, 5, 5, 9], years: [[5, 5, 5, 9]] };

  test('is whole where nothing changes', async () => {
    const result = await backtest({ ...calm, job: { days: 3, latestStart: day(1) } }, 4);
    expect(result).toMatchObject({ promisedVisitCount: 2, keptVisitShare: 1 });
  });

  test('counts a visit that moves to a calmer day', async () => {
    // Monday sees 9 and 5 m/s, and plans for Tuesday. Tuesday sees that Wednesday has 1 m/s.
    const keys = { days: [9, 5, 1], years: [[9, 9, 9]], replanning: { minSavingMwh: 0 } };
    const result = await backtest(keys, 2);
    expect(startDays(result)).toEqual([3]);
    expect(result).toMatchObject({ promisedVisitCount: 2, keptVisitShare: 0.5 });
  });

  test('leaves out a visit that a new failure pushes aside', async () => {
    const result = await backtest(
      {
        days: [9, 4, 5, 9],
        years: [[9, 4, 5, 9]],
        crew: { maxConcurrent: 1 },
        others: { repair: { turbines: ['B'], downSince: day(1, '20:00'), latestStart: day(4) } },
      },
      4,
    );
    expect(startDays(result)).toEqual([3, 2]);
    expect(result).toMatchObject({ promisedVisitCount: 1, keptVisitShare: 1 });
  });
});

describe.each([1, 2])('in random weather %d', (seed) => {
  const [DAY_COUNT, FORECAST_DAYS] = [14, 3];
  const weather = (random: Random) =>
    Array.from({ length: DAY_COUNT + 4 }, () => {
      const [wind, from, wave] = [3 + random.below(9), 255 + random.below(30), 0.6 + random.below(9) / 10];
      return {
        at: Array.from({ length: 24 }, () => ({
          wind: wind + random.below(3),
          from,
          wave: wave + random.below(3) / 10,
        })),
      };
    });
  const random = new Random(seed);
  const truth = weather(random);
  const keys: Case = {
    years: [weather(random), weather(random), weather(random)],
    farm: { wake: { model: 'jensen' } },
    limits: { ...WAVE_LIMIT, windSpeedMps: { max: 11 } },
    crew: { maxConcurrent: 1 },
    job: { turbines: 'all', latestStart: day(DAY_COUNT) },
    others: { long: { turbines: ['B'], workHours: 12, downtime: 'continuous', latestStart: day(DAY_COUNT) } },
  };
  const hoursWorked = ({ jobs }: Backtest) =>
    jobs.flatMap(({ campaign, turbine, work }) =>
      work.flatMap(({ start, end }) => {
        const [first, until] = [start, end].map((time) => (Number(time) - Date.parse(day(1))) / 3_600_000);
        return Array.from({ length: until - first }, (_, i) => ({ campaign, turbine, hour: first + i }));
      }),
    );

  test.each([0, 0.2])(
    'with a forecast error of %d, later weather changes no earlier decision',
    async (error) => {
      const original = hoursWorked(await backtest({ ...keys, days: truth }, FORECAST_DAYS, error));
      const others = [];
      for (const lastDay of [3, 7]) {
        const seen = lastDay + FORECAST_DAYS - 1;
        const calm = { wind: 1, wave: 0.5 };
        const days = truth.map((given, i) => (i < seen ? given : calm));
        const changed = hoursWorked(await backtest({ ...keys, days }, FORECAST_DAYS, error));
        const isDecided = ({ hour }: { hour: number }) => hour < 24 * lastDay;
        expect(changed.filter(isDecided)).toEqual(original.filter(isDecided));
        others.push(changed);
      }
      expect(others[0]).not.toEqual(original);
      expect(original.some(({ hour }) => hour < 24 * 7)).toBe(true);
    },
  );

  test('no hour worked breaks a limit in the true weather, however wrong the forecast', async () => {
    const worked = hoursWorked(await backtest({ ...keys, days: truth }, FORECAST_DAYS, 1));
    expect(worked.length).toBeGreaterThan(8);
    for (const { hour } of worked) {
      const { wind, wave } = truth[Math.floor(hour / 24)].at[hour % 24];
      expect([wind <= 11, wave <= 1.5]).toEqual([true, true]);
    }
  });
});

import {
  broken,
  day,
  evaluate,
  outcome,
  plan,
  planned,
  refusal,
  ROUGH,
  WAVE_LIMIT,
  weatherCsv,
  type Day,
} from '../test-support/by-hand';

const limits = WAVE_LIMIT;
const UNKNOWN = { wave: null };
const only = (number: number) => ({ earliestStart: day(number), latestStart: day(number) });

describe('an ensemble', () => {
  test("the loss is the members' mean loss, not that of their mean wind", async () => {
    // 0 and 2 MW, against a steady 1.1 MW; the first day's mean wind would give 2 MW.
    expect(
      await planned({
        members: [
          [0, 11],
          [40, 11],
        ],
      }),
    ).toEqual({ days: [1], mwh: 24 });
  });

  test('P10, P50 and P90 of eleven members are the second, the sixth and the tenth', async () => {
    const { uncertainty, lostEnergyMwh } = await plan({
      members: [3, 0, 1, 2, 4, 5, 6, 7, 8, 9, 10].map((wind) => [wind]),
    });
    const near = (value: number) => expect.closeTo(value, 9);
    expect(uncertainty).toMatchObject({
      memberCount: 11,
      p10Mwh: near(2.4),
      p50Mwh: near(12),
      p90Mwh: near(21.6),
      weatherRiskMwh: 0,
    });
    expect(lostEnergyMwh).toBeCloseTo(12, 9);
  });

  describe.each([ROUGH, UNKNOWN])('with one member of five closed by %j', (closed) => {
    const members = [[{ wind: 1, ...closed }, 9], ...Array<Day[]>(4).fill([1, 9])];
    const at = (minAccessProbability?: number) => ({ members, limits, weather: { minAccessProbability } });

    test.each([undefined, 0.81])('minAccessProbability %s rules the day out', async (share) => {
      expect(await broken(at(share), { A: 1 })).toEqual(['wave-height', 'access-probability']);
      expect(await planned(at(share))).toEqual({ days: [2], mwh: 21.6 });
    });

    test('0.8 allows it, and the risk is shown apart from the loss', async () => {
      const schedule = await plan(at(0.8));
      expect(outcome(schedule)).toEqual({ days: [1], mwh: 2.4 });
      expect(schedule.jobs[0]).toMatchObject({ provisional: false, accessProbability: 0.8 });
      // One time in five, the turbine is stopped on the second day too.
      expect(schedule.uncertainty?.weatherRiskMwh).toBeCloseTo(21.6 / 5, 9);
    });
  });

  test('the risk of being weathered off outweighs a small saving', async () => {
    const members = [
      [{ wind: 4, ...ROUGH }, 5],
      [4, 5],
    ];
    expect(await planned({ members, limits, weather: { minAccessProbability: 0.5 } })).toEqual({
      days: [2],
      mwh: 12,
    });
  });

  test('a member must allow the whole job, not each hour apart', async () => {
    const members = [[{ at: { 9: ROUGH } }], [{ at: { 10: ROUGH } }], [5], [5]];
    expect(await broken({ members, limits, weather: { minAccessProbability: 0.75 } }, { A: 1 })).toContain(
      'access-probability',
    );
  });

  test('two limits that each leave enough members may leave too few together', async () => {
    const keys = {
      members: [[ROUGH], [{ gust: 30 }], [5], [5]],
      limits: { ...limits, gustMps: { max: 20 } },
      weather: { minAccessProbability: 0.75 },
    };
    const { violations, days } = await evaluate(keys, { A: 1 });
    expect(violations.map(({ rule }) => rule)).toEqual(['access-probability']);
    expect(days[0]).toMatchObject({ closedBy: ['access-probability'], workableHourCount: 0 });
    expect(await refusal(keys)).toContain('lower weather.minAccessProbability to 0.5');
  });

  test.each([[[[ROUGH]]], [[[ROUGH], [UNKNOWN]]]])(
    'even minAccessProbability 0 needs one open member',
    async (members) => {
      const keys = {
        members: members.map((own) => [...own, 9]),
        limits,
        weather: { minAccessProbability: 0 },
      };
      expect((await planned(keys)).days).toEqual([2]);
    },
  );
});

describe('history alone', () => {
  test('each year is a scenario by calendar date, and every job is provisional', async () => {
    const schedule = await plan({
      years: [
        [1, 4],
        [9, 2],
      ],
    });
    expect(outcome(schedule)).toEqual({ days: [2], mwh: 7.2 });
    expect(schedule.jobs[0]).toMatchObject({ provisional: true, accessProbability: 1 });
    expect(schedule.uncertainty).toMatchObject({
      memberCount: 0,
      historyYears: [2021, 2022],
      forecastEnd: undefined,
    });
    expect(schedule.days.map(({ provisional }) => provisional)).toEqual([true, true]);
  });

  test('a window that was open in one year of four is planned, with that probability', async () => {
    const years = [
      [5, 5, 5],
      [ROUGH, 5, 5],
      [5, ROUGH, 5],
      [5, 5, UNKNOWN],
    ];
    const { jobs } = await plan({ years, limits, job: { days: 3 } });
    expect(jobs[0]).toMatchObject({ provisional: true, accessProbability: 0.25 });
  });

  test('one that was open in none is not', async () => {
    const keys = {
      years: [
        [ROUGH, 5],
        [5, UNKNOWN],
      ],
      limits,
      job: { days: 2, ...only(1) },
    };
    expect(await broken(keys, { A: 1 })).toEqual(['wave-height', 'access-probability']);
    expect(await refusal(keys)).toContain('workable in none of the past years');
  });

  test('a year with under a quarter of the fullest is no scenario', async () => {
    const { uncertainty } = await plan({ years: [Array<Day>(8).fill(5), [5, 5], [5]] });
    expect(uncertainty?.historyYears).toEqual([2021, 2022]);
  });

  test('29 February borrows the 28th', async () => {
    const files = { 'past.csv': weatherCsv([1, 5, 9], '2021-02-27') };
    const job = { earliestStart: '2032-02-29', latestStart: '2032-02-29' };
    expect((await planned({ files, weather: { history: ['past.csv'] }, job })).mwh).toBe(12);
  });

  test('history of another season is bad input', async () => {
    const files = { 'past.csv': weatherCsv([5], '2021-01-01') };
    await expect(plan({ files, weather: { history: ['past.csv'] } })).rejects.toThrow(
      /plan\.json:\d+: weather\.history: no year/,
    );
  });
});

describe('a forecast with history', () => {
  test('inside the forecast, past years neither open nor close an hour', async () => {
    const keys = { days: [ROUGH, 2], years: [[1, ROUGH, 9]], limits };
    const schedule = await plan(keys);
    expect(outcome(schedule)).toEqual({ days: [2], mwh: 4.8 });
    expect(schedule.jobs[0]).toMatchObject({ provisional: false, accessProbability: 1 });
    expect(schedule.uncertainty?.forecastEnd).toEqual(new Date('2030-07-03T00:00Z'));
    expect(await broken(keys, { A: 1 })).toEqual(['wave-height']);
  });

  test('history does not patch a hole in the forecast', async () => {
    expect(await broken({ days: [5, UNKNOWN, 5], years: [[5, 5, 5]], limits }, { A: 2 })).toEqual([
      'wave-height',
    ]);
  });

  test("a job across the forecast's end is provisional, and its first day is still held to the forecast", async () => {
    const keys = {
      years: [
        [9, 2],
        [9, { wind: 4, ...ROUGH }],
      ],
      limits,
      job: { days: 2, ...only(1) },
    };
    const schedule = await plan({ ...keys, days: [5] });
    expect(outcome(schedule).mwh).toBe(19.2);
    expect(schedule.jobs[0]).toMatchObject({ provisional: true, accessProbability: 0.5 });
    expect(await broken({ ...keys, days: [ROUGH] }, { A: 1 })).toEqual(['wave-height']);
  });

  test('where the waves end before the wind, work is provisional, and the wind can still close it', async () => {
    const keys = { years: [[5, 5]], limits: { ...limits, windSpeedMps: { max: 12 } }, job: only(2) };
    const schedule = await plan({ ...keys, days: [5, { wind: 2, ...UNKNOWN }] });
    expect(outcome(schedule).mwh).toBe(4.8);
    expect(schedule.jobs[0].provisional).toBe(true);
    expect(await broken({ ...keys, days: [5, { wind: 13, ...UNKNOWN }] }, { A: 2 })).toEqual(['wind-speed']);
  });

  test('a forecast that lacks a limited quantity makes nothing firm, and the planner is told why', async () => {
    const { jobs, warnings } = await plan({ days: [UNKNOWN], years: [[5]], limits });
    expect(jobs[0].provisional).toBe(true);
    expect(warnings.join()).toContain('weather.files give no wave height');
  });

  test('so does a forecast that is out of date', async () => {
    const { jobs, warnings } = await plan({ days: [5], years: [[5, 5]] }, { now: day(2) });
    expect(jobs[0].provisional).toBe(true);
    expect(warnings.join()).toContain("cover none of the plan's coming hours");
  });

  test('any member may be followed by any year', async () => {
    const keys = {
      members: [[0], [10]],
      years: [
        [9, 0],
        [9, 5],
      ],
      job: { days: 2, ...only(1) },
    };
    const { uncertainty, lostEnergyMwh } = await plan(keys);
    // The totals are 0, 12, 24 and 36.
    expect([uncertainty?.p10Mwh, uncertainty?.p50Mwh, uncertainty?.p90Mwh, lostEnergyMwh]).toEqual(
      [3.6, 18, 32.4, 18].map((mwh) => expect.closeTo(mwh, 9)),
    );
  });

  test('a job waits if every year had a calmer day, though their mean has none', async () => {
    const { jobs } = await plan({
      days: [4],
      years: [
        [9, 1, 9],
        [9, 9, 1],
      ],
    });
    expect(jobs[0].provisional).toBe(true);
  });

  test('it does not wait for a calmer day that half the years closed, at the end of its season', async () => {
    const years = [
      [9, 1],
      [9, { wind: 1, ...ROUGH }],
    ];
    expect(await planned({ days: [4], years, limits })).toEqual({ days: [1], mwh: 9.6 });
  });

  test.each([
    [ROUGH, { days: [1], mwh: 9.6 }],
    [UNKNOWN, { days: [2], mwh: 2.4 }],
  ])('a storm in one year of four speaks against waiting, and a gap does not: %j', async (odd, expected) => {
    const years = [[9, { wind: 1, ...odd }], ...Array<Day[]>(3).fill([9, 1])];
    expect(await planned({ days: [4], years, limits })).toEqual(expected);
  });
});

describe.each([
  ['its own limit', { limits: WAVE_LIMIT }],
  ["its vessel's limit", { vessels: [{ name: 'ctv', seats: 4, limits: WAVE_LIMIT }] }],
])('a pin on a date that %s closed in every past year', (_, limited) => {
  const keys = {
    ...limited,
    years: [
      [5, ROUGH],
      [5, ROUGH],
    ],
    pinned: [{ campaign: 'job', turbine: 'A', start: day(2) }],
  };

  test('stays, as provisional and with a warning', async () => {
    const schedule = await plan({ ...keys, days: [5] });
    expect(outcome(schedule)).toEqual({ days: [2], mwh: 12 });
    expect(schedule.jobs[0]).toMatchObject({ provisional: true, accessProbability: 0 });
    expect(schedule.warnings).toEqual(['Pinned to dates that were workable in no past year: job on A.']);
  });

  test('is refused once the forecast closes it', async () => {
    expect(await refusal({ ...keys, days: [5, ROUGH] })).toMatch(/^No feasible schedule exists/);
  });
});

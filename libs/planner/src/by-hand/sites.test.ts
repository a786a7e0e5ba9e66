import type { Schedule } from '@lull/contracts';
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

const cost = { objective: 'cost', price: { perMwh: 10, currency: 'EUR' } };
const ctv = { name: 'ctv', seats: 6, dayRate: 1000, speedKn: 10, transferMinutes: 10 };
const port = { x: 0, y: 0 };
const hours = (workHours: number, keys = {}) => ({ workHours, downtime: 'shift-only', ...keys });
const missed = ({ unplannedJobs, lateJobs }: Schedule) => ({
  leftOut: unplannedJobs.map(({ campaign }) => campaign),
  late: lateJobs.map(({ campaign, lateDayCount }) => [campaign, lateDayCount]),
});

describe('teams', () => {
  const resets = {
    days: [5],
    vessels: [ctv],
    port,
    job: hours(1, { turbines: 'all' }),
    crew: { technicians: 1 },
  };

  test('one team does three short jobs in a day if it may, and is told so if it may not', async () => {
    expect(await refusal(resets)).toContain('raise crew.maxJobsPerDay from 1 to 3');
    const { daySheets, jobs } = await plan({ ...resets, crew: { technicians: 1, maxJobsPerDay: 3 } });
    expect(daySheets.map(({ calls, technicianCount }) => [calls.length, technicianCount])).toEqual([[6, 1]]);
    expect(jobs.flatMap(({ visits }) => visits.map(({ team, vessel }) => `${team} ${vessel}`))).toEqual(
      Array(3).fill('team-1 ctv'),
    );
  });

  test('two jobs on one turbine fill a shift with no call between them', async () => {
    const keys = {
      days: [5],
      vessels: [ctv],
      port,
      job: hours(5, { technicians: 2 }),
      others: { more: hours(3) },
      crew: { technicians: 2, maxJobsPerDay: 2 },
    };
    expect(
      (await plan(keys)).daySheets.map(({ calls }) =>
        calls.map(({ kind, technicianCount }) => [kind, technicianCount]),
      ),
    ).toEqual([
      [
        ['drop-off', 2],
        ['pick-up', 2],
      ],
    ]);
  });

  test('a boat cannot serve a job that runs round the clock', async () => {
    const keys = {
      days: [5, 5, 5],
      vessels: [ctv],
      port,
      job: hours(30),
      crew: { shift: { start: '00:00', end: '24:00' } },
    };
    expect(await refusal(keys)).toMatch(/^No feasible schedule exists[^]*vessel-overlap/);
    expect(await broken(keys, { A: 1 })).toEqual(['vessel-overlap']);
    expect(await broken({ ...keys, vessels: [ctv, { ...ctv, name: 'other' }] }, { A: 1 })).toEqual([]);
  });
});

describe('visits', () => {
  const gusty = { at: { 12: ROUGH } };

  test('a job pauses for a rough hour, and pays its set-up again', async () => {
    const { jobs, lostEnergyMwh } = await plan({
      days: [gusty],
      limits: WAVE_LIMIT,
      job: hours(5, { interruptible: true, setupHours: 1 }),
    });
    expect(spans(jobs[0].work)).toEqual(['1 09:00 - 1 12:00', '1 13:00 - 1 17:00']);
    expect(lostEnergyMwh).toBeCloseTo(3.5);
  });

  test('a calm hour is no use to a job whose visits take two', async () => {
    const days = [{ wind: 9, at: { 9: { wind: 1 }, 16: { wind: 2 }, 15: { wind: 8 } } }];
    expect((await planned({ days, job: hours(2, { interruptible: true }) })).mwh).toBe(0.3);
    expect((await planned({ days, job: hours(2, { interruptible: true, minVisitHours: 2 }) })).mwh).toBe(1);
  });

  test('a repair is told what waiting for one long spell costs it', async () => {
    const keys = {
      days: [5, ROUGH, 5, ROUGH, 5, 5],
      limits: WAVE_LIMIT,
      job: { downSince: day(1), workHours: 10, downtime: 'continuous' },
    };
    // It ends at 11:00 on day 6 in place of day 3.
    expect((await plan(keys)).warnings.join()).toMatch(
      /loses 65.5 MWh. With interruptible: true .* 2030-07-03 11:00, and lose 29.5 MWh/,
    );
  });

  test('a repair that waits for the cheaper vessel is not told to be interruptible', async () => {
    const repair = { downSince: day(1), workHours: 16, downtime: 'continuous' };
    const { jobs, warnings } = await plan({
      days: [5, 5, 5, 5],
      objective: 'cost',
      price: { perMwh: 100 },
      vessels: [
        { name: 'cheap', seats: 1, dayRate: 1 },
        { name: 'dear', seats: 1, dayRate: 100_000 },
      ],
      job: repair,
      others: { second: { turbines: ['B'], ...repair } },
    });
    expect(jobs.map(({ work }) => spans(work)[0]).sort()).toEqual(['1 09:00 - 1 17:00', '3 09:00 - 3 17:00']);
    expect(warnings.join()).not.toContain('interruptible');
  });
});

describe('best effort', () => {
  const tight = { days: [5, 5], crew: { maxConcurrent: 1 }, bestEffort: true };

  test('the least urgent job is left out, and the next least is late', async () => {
    const due = (turbine: string, priority: number) => ({
      turbines: [turbine],
      priority,
      latestStart: day(1),
    });
    const schedule = await plan({
      ...tight,
      job: due('A', 3),
      others: { second: due('B', 2), first: due('C', 1) },
    });
    expect(missed(schedule)).toEqual({ leftOut: ['job'], late: [['second', 1]] });
    expect(schedule.unplannedJobs[0]).toMatchObject({
      reason: expect.stringContaining('crew.maxConcurrent (1)'),
      cure: expect.stringContaining('priority'),
    });
    expect(schedule.warnings.slice(0, 3)).toEqual([
      expect.stringContaining('at least 2 team-days short by 2030-07-01'),
      '1 job is left out: job on A.',
      '1 job is late: second on B.',
    ]);
  });

  test('no limit bends, and what follows a job that is left out goes with it', async () => {
    const schedule = await plan({
      ...tight,
      job: { limits: { waveHeightM: { max: 0.5 } } },
      others: { next: { after: ['job'] } },
    });
    expect(schedule.unplannedJobs.map(({ reason }) => reason)).toEqual([
      expect.stringContaining('wave height is 1 m'),
      expect.stringContaining('must follow job on A'),
    ]);
  });

  test("a turbine whose repair is left out stays down to the plan's end", async () => {
    const schedule = await plan({
      days: [ROUGH, ROUGH],
      limits: WAVE_LIMIT,
      bestEffort: true,
      job: { downSince: day(1, '12:00'), latestStart: day(2) },
    });
    expect([schedule.lostEnergyMwh, schedule.unplannedJobs[0].lostEnergyMwh]).toEqual([18, 18]);
  });

  test('evaluate takes a missing job as left out', async () => {
    expect(missed(await evaluate({ ...tight, others: { other: { turbines: ['B'] } } }, { A: 1 }))).toEqual({
      leftOut: ['other'],
      late: [],
    });
  });

  test.each([
    [95, 2, 24 + 95],
    [97, 1, 120],
  ])('a day late at %d saves 96', async (lateCostPerDay, start, total) => {
    const schedule = await plan({ days: [5, 1], ...cost, job: { latestFinish: day(1), lateCostPerDay } });
    expect([outcome(schedule).days, schedule.cost?.total]).toEqual([[start], expect.closeTo(total)]);
  });
});

test('after: a job follows the one on its own turbine, or all of them if it has none', async () => {
  const keys = {
    days: [1, 2, 3],
    job: { turbines: ['A', 'B'], overrides: { B: { earliestStart: day(2) } } },
    others: { next: { turbines: ['A', 'C'], after: ['job'] } },
  };
  expect(outcome(await plan(keys)).days).toEqual([1, 2, 2, 3]);
});

test('skills and the crew are capped by date', async () => {
  const crew = {
    skills: { rope: 2 },
    availability: [
      { from: day(1), until: day(2), skills: { rope: 0 } },
      { from: day(2), until: day(3), technicians: 1 },
    ],
  };
  expect(await planned({ days: [1, 2, 3, 4], crew, job: { turbines: 'all', skills: { rope: 1 } } })).toEqual({
    days: [2, 3, 3],
    mwh: 19.2,
  });
});

test('jack-up jobs gather into one hire, and the crew boat takes the rest', async () => {
  const jackUp = {
    name: 'lifter',
    kind: 'jack-up',
    seats: 2,
    dayRate: 500,
    payment: 'hire',
    mobilisationCost: 7000,
  };
  const keys = {
    days: [1, 9, 3, 2],
    ...cost,
    vessels: [ctv, jackUp],
    job: { turbines: ['A', 'B'], technicians: 2, vessel: 'jack-up' },
    others: { small: { turbines: ['C'] } },
  };
  const schedule = await plan(keys);
  expect(schedule.daySheets.map(({ date, vessel }) => [date, vessel])).toEqual([
    [day(1), 'ctv'],
    [day(3), 'lifter'],
    [day(4), 'lifter'],
  ]);
  expect(schedule.cost?.total).toBeCloseTo(24 * (1 + 3 + 2) + 1000 + 2 * 500 + 7000);
});

test('a vessel that stays offshore needs calm only from its first transfer to its last', async () => {
  const keys = { days: [{ at: { 7: ROUGH } }], port: { x: -20_000, y: 0 } };
  const vessel = { ...ctv, limits: WAVE_LIMIT };
  expect(await broken({ ...keys, vessels: [vessel] }, { A: 1 })).toEqual(['vessel-weather']);
  expect(await broken({ ...keys, vessels: [{ ...vessel, staysOffshore: true }] }, { A: 1 })).toEqual([]);
});

test('a closure bars each hour that it touches, on its turbines alone', async () => {
  const closures = [{ from: day(1, '16:50'), until: day(1, '17:30'), turbines: ['A'], reason: 'survey' }];
  expect(outcome(await plan({ days: [1, 2], closures, job: { turbines: ['A', 'B'] } })).days).toEqual([2, 1]);
});

test('daylight: on the equator at Greenwich in July the sun is up from 06:00 to 18:07', async () => {
  const keys = {
    days: [5],
    position: { latitude: 0, longitude: 0 },
    crew: { shift: { start: '03:00', end: '21:00' } },
    job: hours(1, { limits: { daylight: true } }),
  };
  const results = await Promise.all(
    ['05:00', '07:00', '17:00', '18:00'].map((time) => broken(keys, { A: day(1, time) })),
  );
  expect(results).toEqual([['daylight'], [], [], ['daylight']]);
});

test('work may stop no turbine, or a whole string', async () => {
  expect((await planned({ days: [5], job: { downtime: 'none' } })).mwh).toBe(0);
  const { lostEnergyMwh, offline } = await plan({ days: [5], job: hours(8, { stops: ['B', 'C'] }) });
  expect([lostEnergyMwh, spans(offline), offline[0].offlineMw]).toEqual([12, ['1 09:00 - 1 17:00'], 6]);
});

test('a stop during curtailment is free up to the power that could not be exported', async () => {
  // At 10 m/s the farm makes 3 MW, and 2 MW with one turbine stopped.
  const curtailed = (maxMw: number) => ({
    days: [2, 10],
    grid: { exportLimits: [{ from: day(2), until: day(3), maxMw }] },
  });
  expect(await planned(curtailed(2))).toEqual({ days: [2], mwh: 0 });
  expect(await planned(curtailed(2.1))).toEqual({ days: [2], mwh: 2.4 });
  expect(await planned(curtailed(2.5))).toEqual({ days: [1], mwh: 4.8 });
});

test('a baseline that finds no schedule says why, and the headline is a way that people plan', async () => {
  const keys = {
    days: [5, 5],
    crew: { maxConcurrent: 1 },
    others: { urgent: { turbines: ['B'], latestStart: day(1) } },
  };
  const { baselines, savings } = await plan(keys);
  expect(baselines?.missing).toEqual([
    { baseline: 'earliest-first', reason: 'It finds no room for urgent on B.' },
  ]);
  expect(savings.filter(({ headline }) => headline).map(({ baseline }) => baseline)).toEqual([
    'urgent-first',
  ]);
});

import type { DaySheet } from '@lull/contracts';
import {
  broken,
  clock,
  day,
  evaluate,
  outcome,
  plan,
  planned,
  refusal,
  ROUGH,
  WAVE_LIMIT,
  type Case,
} from '../test-support/by-hand';

/** At 2 knots it takes half an hour to A, an hour to B, and an hour and a half to C. */
const ctv = { name: 'ctv', seats: 6, dayRate: 1000, speedKn: 2, limits: WAVE_LIMIT };
const port = { x: 0, y: 0 };
const days = [1, 2, 5];

const callsOf = ({ departure, dropOffs, pickUps, arrival }: DaySheet) => [
  clock(departure),
  ...[...dropOffs, ...pickUps].map(({ turbine, time }) => `${turbine} ${clock(time)}`),
  clock(arrival),
];

describe('vessel-seats', () => {
  const keys = { days, vessels: [ctv], job: { turbines: 'all', technicians: 3 } };

  test('six seats carry two teams of three, and not a third', async () => {
    expect(await broken(keys, { A: 1, B: 1, C: 2 })).toEqual([]);
    expect(await broken(keys, { A: 1, B: 1, C: 1 })).toEqual(['vessel-seats']);
    expect(await planned(keys)).toEqual({ days: [1, 1, 2], mwh: 9.6 });
  });

  test('a team is not split: two vessels of six seats carry only two teams of four', async () => {
    const two = { days, vessels: [ctv, { ...ctv, name: 'other' }], job: { turbines: 'all', technicians: 4 } };
    expect(await broken(two, { A: 1, B: 1, C: 1 })).toEqual(['vessel-seats']);
    expect(await planned(two)).toEqual({ days: [1, 1, 2], mwh: 9.6 });
  });

  test('a team that fits on no vessel has no schedule', async () => {
    const large = { days, vessels: [ctv], job: { technicians: 7 } };
    expect(await broken(large, { A: 1 })).toEqual(['vessel-seats']);
    expect(await refusal(large)).toContain('lack the seats to carry 7 technicians');
  });
});

describe('vessel-weather', () => {
  test.each([
    [1.5, []],
    [1.51, ['vessel-weather']],
    [null, ['vessel-weather']],
  ])('waves of %s m at noon', async (wave, rules) => {
    expect(await broken({ days: [{ at: { 12: { wave } } }], vessels: [ctv] }, { A: 1 })).toEqual(rules);
  });

  test.each([
    [7, []],
    [8, ['vessel-weather']],
    [17, ['vessel-weather']],
    [18, []],
  ])('a trip from 08:00 to 18:00, with a rough hour at %i:00', async (hour, rules) => {
    const keys = {
      days: [{ wind: 1, at: { [hour]: ROUGH } }, 5],
      vessels: [ctv],
      port,
      job: { turbines: ['B'] },
    };
    expect(await broken(keys, { B: 1 })).toEqual(rules);
    expect((await planned(keys)).days).toEqual([rules.length + 1]);
  });

  test('a near turbine is in reach on a day when a far one is not', async () => {
    const keys = {
      days: [{ wind: 1, at: { 7: ROUGH } }, 5],
      vessels: [ctv],
      port,
      job: { turbines: ['A', 'C'] },
    };
    expect(outcome(await plan(keys))).toEqual({ days: [1, 2], mwh: 14.4 });
  });

  test('the cheap vessel goes when it can, and the seaworthy one when it must', async () => {
    const vessels = [{ ...ctv, name: 'sov', dayRate: 9000, limits: { waveHeightM: { max: 3 } } }, ctv];
    const { daySheets, cost } = await plan({ days: [5, ROUGH], vessels, job: { days: 2 } });
    expect(daySheets.map(({ date, vessel }) => [date, vessel])).toEqual([
      [day(1), 'ctv'],
      [day(2), 'sov'],
    ]);
    expect(cost).toMatchObject({
      vesselCost: 10_000,
      vesselDayCount: 2,
      total: 10_000,
      lostRevenue: undefined,
    });
  });

  test("the blame stays with the rough day, and a job's own limit is not laid on the vessel", async () => {
    const keys = { days: [5, ROUGH], job: { turbines: ['A', 'B'], overrides: { A: { days: 2 } } } };
    const blamed = async (more: Case) => (await evaluate({ ...keys, ...more }, { A: 1, B: 1 })).violations;
    expect(await blamed({ vessels: [ctv] })).toMatchObject([
      { rule: 'vessel-weather', turbine: 'A', time: new Date('2030-07-02T09:00Z') },
    ]);
    expect(await blamed({ vessels: [{ ...ctv, limits: undefined }], limits: WAVE_LIMIT })).toMatchObject([
      { rule: 'wave-height', turbine: 'A' },
    ]);
  });

  test('a day on which no vessel can sail is shown as closed', async () => {
    const schedule = await plan({ days: [5, { at: { 9: ROUGH } }], vessels: [ctv] });
    expect(schedule.days[1]).toMatchObject({ closedBy: ['vessel-weather'], workableHourCount: 7 });
  });

  test("a job's limits and its vessel's must hold in the same members", async () => {
    const members = [[ROUGH], [{ gust: 30 }], [5], [5]];
    const keys = { members, vessels: [ctv], limits: { gustMps: { max: 20 } } };
    expect(await broken({ ...keys, weather: { minAccessProbability: 0.75 } }, { A: 1 })).toEqual([
      'access-probability',
    ]);
    const { jobs } = await plan({ ...keys, weather: { minAccessProbability: 0.5 } });
    expect(jobs[0].accessProbability).toBe(0.5);
  });

  test('a trip that ends beyond the forecast is provisional, with its job', async () => {
    const evening = Object.fromEntries([17, 18, 19, 20, 21, 22, 23].map((hour) => [hour, { wave: null }]));
    const { jobs, daySheets } = await plan({ days: [{ at: evening }], years: [[5]], vessels: [ctv], port });
    expect([jobs[0].provisional, daySheets[0].provisional]).toEqual([true, true]);
  });
});

describe('sailing-time', () => {
  test.each([
    [3, []],
    [2.99, ['sailing-time']],
  ])('three hours to C and back, with %d allowed', async (maxSailingHours, rules) => {
    const keys = { days, vessels: [{ ...ctv, maxSailingHours }], port, job: { turbines: ['C'] } };
    expect(await broken(keys, { C: 1 })).toEqual(rules);
  });

  test("by default the runs may take the shift's length", async () => {
    const from = (miles: number) =>
      broken({ days, vessels: [ctv], port: { x: 1852 * (1 - miles), y: 0 } }, { A: 1 });
    expect(await from(8)).toEqual([]);
    expect(await from(8.1)).toEqual(['sailing-time']);
  });

  test('transfers count, so a third call must wait a day', async () => {
    const vessels = [{ ...ctv, maxSailingHours: 4, transferMinutes: 15 }];
    expect(await planned({ days, vessels, port, job: { turbines: 'all' } })).toEqual({
      days: [1, 1, 2],
      mwh: 9.6,
    });
  });
});

describe('day sheets', () => {
  test('teams are set down from the port outwards before work starts, and collected on the way back', async () => {
    const vessels = [{ ...ctv, transferMinutes: 10 }];
    const { daySheets } = await plan({
      days,
      vessels,
      port,
      job: { turbines: ['C', 'A', 'B'], technicians: 2 },
    });
    expect(daySheets.map(callsOf)).toEqual([
      ['1 07:00', 'A 1 07:30', 'B 1 08:10', 'C 1 08:50', 'C 1 17:00', 'B 1 17:40', 'A 1 18:20', '1 19:00'],
    ]);
    expect(daySheets[0]).toMatchObject({
      date: day(1),
      vessel: 'ctv',
      technicianCount: 6,
      cost: 1000,
      provisional: false,
    });
    expect(daySheets[0].distanceKm).toBeCloseTo(6 * 1.852, 9);
    expect(daySheets[0].sailingHours).toBeCloseTo(4, 9);
  });

  test('the order is the shortest, which need not begin with the nearest', async () => {
    // From 2.4 miles east: C, B, A is 2.6 miles, and B, C, A is 3.4.
    const { daySheets } = await plan({
      days,
      vessels: [ctv],
      port: { x: 2.4 * 1852, y: 0 },
      job: { turbines: 'all' },
    });
    expect(daySheets[0].dropOffs.map(({ turbine }) => turbine)).toEqual(['C', 'B', 'A']);
  });

  test('with no port, sailing takes no time, and the schedule says so', async () => {
    const { daySheets, assumptions } = await plan({ days, vessels: [ctv] });
    expect(daySheets.map(callsOf)).toEqual([['1 09:00', 'A 1 09:00', 'A 1 17:00', '1 17:00']]);
    expect(assumptions.join()).toContain('No port is given');
  });
});

describe('on the morning of a trip that leaves at 08:30', () => {
  const keys = { days, vessels: [ctv], port };

  test('no new trip leaves before now', async () => {
    expect((await planned(keys, { now: day(1, '08:30') })).days).toEqual([1]);
    expect((await planned(keys, { now: day(1, '08:31') })).days).toEqual([2]);
  });

  test('the rest of the present hour is held to the limits', async () => {
    const rough = { ...keys, days: [{ wind: 1, at: { 8: ROUGH } }, 5] };
    expect((await planned(rough, { previous: { A: 1 }, now: day(1, '08:10') })).days).toEqual([2]);
  });

  test('a vessel that has left keeps its team, and takes on no other', async () => {
    const request = { previous: { A: 1, B: 2 }, now: day(1, '08:45') };
    const schedule = await plan({ ...keys, job: { turbines: ['A', 'B'] } }, request);
    expect(outcome(schedule).days).toEqual([1, 2]);
    expect(schedule.warnings.join()).toContain('leaving port before now');
  });

  test('a replan at noon lets the team finish', async () => {
    expect((await planned(keys, { previous: { A: 1 }, now: day(1, '12:20') })).days).toEqual([1]);
  });
});

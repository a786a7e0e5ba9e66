/** The port is 10 nautical miles from A, so a run takes an hour, and a leg to the next turbine 6 minutes. */
import type { DaySheet, Schedule } from '@lull/contracts';
import {
  broken,
  clock,
  day,
  evaluate,
  plan,
  ROUGH,
  spans,
  WAVE_LIMIT,
  type Case,
} from '../test-support/by-hand';

const ctv = { name: 'ctv', seats: 4, dayRate: 100, speedKn: 10, transferMinutes: 6, limits: WAVE_LIMIT };
const service = { workHours: 8, technicians: 2, interruptible: true, downtime: 'shift-only' };
const site: Case = {
  days: [5, 9, 9],
  port: { x: -9 * 1852, y: 0 },
  vessels: [ctv],
  crew: { technicians: 2 },
  objective: 'cost',
  price: { perMwh: 100 },
  job: service,
};
const reset = {
  turbines: ['B'],
  workHours: 1,
  technicians: 2,
  downtime: 'shift-only',
  downSince: day(1, '10:30'),
};
const failed = { ...site, others: { reset } };
const MONDAY = ['ctv 1 07:54', 'team-1 drop-off A 1 08:54', 'team-1 pick-up A 1 17:00', 'back 1 18:06'];

const story = ({ vessel, departure, calls, arrival }: DaySheet) => [
  `${vessel} ${clock(departure)}`,
  ...calls.map(({ team, kind, turbine, time }) => `${team} ${kind} ${turbine} ${clock(time)}`),
  `back ${clock(arrival)}`,
];
const replan = (keys: Case, previous: Schedule | Record<string, number>, now: string) =>
  plan(keys, { previous, now, skipsBaselines: true });

let morning: Schedule;
beforeAll(async () => {
  morning = await plan(site, { now: day(1, '06:00'), skipsBaselines: true });
  expect(morning.daySheets.map(story)).toEqual([MONDAY]);
});

test("a present before the previous schedule's is warned of", async () => {
  const noon = await replan(site, morning, day(1, '12:00'));
  expect(noon.warnings).toEqual([]);
  expect((await replan(site, noon, day(1, '06:00'))).warnings).toEqual([
    expect.stringContaining(`${day(1)} 06:00, is before that of the given schedule, ${day(1)} 12:00`),
  ]);
});

describe('a failure while the only team is out', () => {
  test.each(['its sheet', 'its hours alone'])(
    'waits if the team may do no second job, from %s',
    async (from) => {
      const schedule = await replan(failed, from === 'its sheet' ? morning : { A: 1 }, day(1, '10:45'));
      expect(story(schedule.daySheets[0])).toEqual(MONDAY);
      expect(schedule.daySheets.map(({ underWay }) => underWay)).toEqual([true, undefined]);
      expect(spans(schedule.jobs[1].work)).toEqual(['2 09:00 - 2 10:00']);
    },
  );

  test('is mended by that team if it may, and the trip keeps its start', async () => {
    const keys = { ...failed, crew: { technicians: 2, maxJobsPerDay: 2 } };
    const schedule = await replan(keys, morning, day(1, '10:45'));
    expect(spans(schedule.jobs[1].work)).toEqual(['1 12:00 - 1 13:00']);
    expect(story(schedule.daySheets[0]).slice(0, 4)).toEqual([
      ...MONDAY.slice(0, 2),
      'team-1 pick-up A 1 11:00',
      'team-1 drop-off B 1 11:54',
    ]);
    const next = await replan(keys, schedule, day(2, '06:00'));
    expect(next.pastDaySheets.map(story)).toEqual([story(schedule.daySheets[0])]);
  });

  test.each([
    ['more people', { technicians: 3 }],
    ['a skill', { skills: { rope: 1 } }],
  ])('waits if it needs %s that did not sail', async (_, needs) => {
    const crew = { technicians: 6, maxJobsPerDay: 3, skills: { rope: 2 } };
    const schedule = await replan(
      { ...site, crew, others: { reset: { ...reset, ...needs } } },
      morning,
      day(1, '10:45'),
    );
    expect(schedule.jobs[1].start?.getUTCDate()).toBe(2);
  });

  test.each([
    [3, 2],
    [4, 1],
  ])('with a second vessel and a crew of %i, is mended on day %i', async (technicians, date) => {
    const keys = { ...failed, vessels: [ctv, { ...ctv, name: 'spare' }], crew: { technicians } };
    const schedule = await replan(keys, morning, day(1, '10:45'));
    expect(schedule.jobs[1].start?.getUTCDate()).toBe(date);
    expect(schedule.jobs[1].visits[0].team).toBe(date === 1 ? 'team-2' : 'team-1');
  });
});

test('a vessel that is back does not sail again in that shift, and its day is paid for', async () => {
  const keys = { ...site, crew: { technicians: 4 }, job: { ...service, workHours: 1 } };
  const schedule = await replan({ ...keys, others: { reset } }, { A: 1 }, day(1, '12:00'));
  expect(schedule.pastDaySheets.map(({ arrival }) => clock(arrival))).toEqual(['1 11:06']);
  expect(schedule.daySheets.map(({ date }) => date)).toEqual([day(2)]);
  expect(schedule.cost?.vesselCost).toBe(200);
});

describe('a team whose work ends early is fetched', () => {
  const FETCHED = [...MONDAY.slice(0, 2), 'team-1 pick-up A 1 15:00', 'back 1 16:06'];
  const done = { ...site, progress: [{ campaign: 'job', turbine: 'A', done: true }] };

  test('in a replan, and when the schedule is only scored', async () => {
    const scored = await evaluate(done, morning, day(1, '15:00'));
    expect([scored.daySheets.map(story), scored.violations]).toEqual([[FETCHED], []]);
    expect((await replan(done, morning, day(1, '15:00'))).daySheets.map(story)).toEqual([FETCHED]);
  });

  test('if its job has left the plan', async () => {
    const keys = { ...site, job: { ...service, turbines: ['C'], earliestStart: day(2) } };
    expect(story((await replan(keys, morning, day(1, '15:00'))).daySheets[0])).toEqual(FETCHED);
  });

  test('if the last open order is closed', async () => {
    const withStatus = (status: string) => ({
      ...site,
      campaigns: [],
      workOrders: [{ file: 'orders.csv', defaults: service }],
      files: { 'orders.csv': `id,turbine,status\n1,A,${status}` },
    });
    const previous = await plan(withStatus('APPR'), { now: day(1, '06:00'), skipsBaselines: true });
    const schedule = await plan(withStatus('COMP'), { previous, now: day(1, '15:00') });
    expect([schedule.jobs, schedule.daySheets.map(story)]).toEqual([[], [FETCHED]]);
  });

  test('after a closure that ends within the day, and through one that does not', async () => {
    const until = async (end: string) => {
      const closures = [{ from: day(1, '15:00'), until: end, reason: 'lightning' }];
      const { daySheets, warnings } = await replan({ ...done, closures }, morning, day(1, '15:00'));
      return [clock(daySheets[0].pickUps[0].time), warnings.join().includes('its master must decide')];
    };
    expect(await until(day(1, '16:00'))).toEqual(['1 16:00', false]);
    expect(await until(day(3))).toEqual(['1 15:00', true]);
  });
});

test('a team is brought home before the sea rises', async () => {
  const days = [{ at: Object.fromEntries([15, 16, 17, 18].map((hour) => [hour, ROUGH])) }, 9, 9];
  const schedule = await replan({ ...site, days }, morning, day(1, '11:00'));
  expect(Number(schedule.daySheets[0].arrival)).toBeLessThanOrEqual(Date.parse(`${day(1, '15:00')}Z`));
  expect(story(schedule.daySheets[0]).slice(0, 2)).toEqual(MONDAY.slice(0, 2));
});

describe('evaluate', () => {
  let noon: Schedule;
  beforeAll(async () => (noon = await replan(site, morning, day(1, '12:00'))));
  const withSheets = (daySheets: DaySheet[]) => ({ ...noon, daySheets });

  test('names a trip that does not fetch its team, and lays out one that does', async () => {
    const [sheet] = noon.daySheets;
    const scored = await evaluate(
      site,
      withSheets([{ ...sheet, calls: sheet.calls.slice(0, 1), pickUps: [] }]),
    );
    expect(scored.violations).toMatchObject([{ rule: 'trip-under-way', turbine: 'A' }]);
    expect(scored.daySheets.map(story)).toEqual([MONDAY]);
  });

  test('names a trip that has vanished, and a second departure', async () => {
    const again = { ...noon.daySheets[0], departure: new Date(`${day(1, '13:00')}Z`) };
    expect(await broken(site, withSheets([]))).toEqual(['trip-under-way']);
    expect(await broken(site, withSheets([...noon.daySheets, again]))).toEqual(['trip-under-way']);
  });

  test.each([{ arrival: undefined }, { date: day(20) }, { date: 'Monday' }])(
    'refuses a sheet with %j',
    (edit) =>
      expect(evaluate(site, withSheets([{ ...noon.daySheets[0], ...edit }]))).rejects.toThrow('daySheets[0]'),
  );

  test('keeps the vessel of a coming sheet while it may sail, where a replan takes a cheaper one', async () => {
    const cheap = { ...ctv, name: 'cheap', dayRate: 1, limits: {} };
    const keys = { ...site, vessels: [cheap, ctv] };
    const vesselsOf = ({ daySheets }: Schedule) => daySheets.map(({ vessel }) => vessel);
    expect(vesselsOf(await evaluate(keys, morning))).toEqual(['ctv']);
    expect(vesselsOf(await evaluate({ ...keys, days: [ROUGH, 9, 9] }, morning))).toEqual(['cheap']);
    expect(vesselsOf(await replan(keys, morning, day(1, '06:30')))).toEqual(['cheap']);
  });

  test("at a later present, yesterday's sea is a warning and no violation", async () => {
    const keys = { ...site, days: [ROUGH, 9, 9] };
    expect(await broken(keys, morning)).not.toEqual([]);
    const scored = await evaluate(keys, morning, day(2, '06:00'));
    expect(scored).toMatchObject({ violations: [], pastDaySheets: [], now: new Date(`${day(2, '06:00')}Z`) });
    expect(scored.lostVisits).toEqual([
      { campaign: 'job', turbine: 'A', date: day(1), hourCount: 8, cause: 'weather' },
    ]);
    expect(scored.warnings.join()).toContain(`Work on ${day(1)} was weathered off: 1 job lost hours`);
  });

  test('hours that a closure alone took are not laid to the weather', async () => {
    const closures = [{ from: day(1), until: day(2), turbines: ['A'] }];
    const lostIn = (days) => evaluate({ ...site, days, closures }, morning, day(2, '06:00'));
    const [calm, rough] = [await lostIn([9, 9, 9]), await lostIn([ROUGH, 9, 9])];
    expect(calm.lostVisits).toMatchObject([{ hourCount: 8, cause: 'closure' }]);
    expect(calm.warnings.join()).toContain(`Work on ${day(1)} was barred by a closure`);
    expect(rough.lostVisits).toMatchObject([{ hourCount: 8, cause: 'weather' }]);
  });

  test('and so is any other rule that it broke', async () => {
    const scored = await evaluate({ ...site, crew: { technicians: 1 } }, morning, day(2, '06:00'));
    expect(scored.violations).toEqual([]);
    expect(scored.warnings.join()).toContain('Work that is now past broke the rule technicians');
  });
});

describe('past trips', () => {
  const later = {
    ...site,
    days: [5, 9, 9, 9],
    others: { later: { ...service, turbines: ['B'], earliestStart: day(4), latestStart: day(4) } },
  };

  test('are carried from replan to replan, with the vessel and team of each past visit', async () => {
    const tuesday = await replan(later, morning, day(2, '06:00'));
    const wednesday = await replan({ ...later, days: [ROUGH, 9, 9, 9] }, tuesday, day(3, '06:00'));
    expect(wednesday.pastDaySheets).toEqual(morning.daySheets);
    expect(wednesday.jobs[0].visits).toMatchObject([{ vessel: 'ctv', team: 'team-1' }]);
  });

  test.each([[{ date: day(1), vessel: 'ctv', reason: 'engine' }], [{ date: day(1) }]])(
    'lose %j and its hours, even days afterwards',
    async (cancelled) => {
      const tuesday = await replan(later, morning, day(2, '06:00'));
      const schedule = await replan({ ...later, cancelledTrips: [cancelled] }, tuesday, day(3, '06:00'));
      expect(schedule).toMatchObject({
        pastDaySheets: [],
        lostVisits: [{ hourCount: 8, cause: 'cancelled' }],
      });
      expect(spans(schedule.jobs[0].work)).toEqual(['3 09:00 - 3 17:00']);
    },
  );

  test('show that a vessel is mobilised, though its job has gone and another vessel could have done it', async () => {
    const hired = { ...ctv, mobilisationCost: 5000 };
    const keys = {
      ...site,
      job: { ...service, turbines: ['C'] },
      vessels: [{ ...ctv, name: 'dear', dayRate: 900 }, hired],
    };
    expect((await replan(keys, morning, day(2, '06:00'))).cost?.vessels).toEqual([
      { vessel: 'ctv', tripCount: 1, paidDayCount: 1, mobilisationCost: 0, total: 100 },
    ]);
  });
});

test('a coming trip that is cancelled goes to another vessel, or to another day', async () => {
  const cancelledTrips = [{ date: day(1), vessel: 'ctv' }];
  const firstOf = async (keys: Case) => story((await replan(keys, morning, day(1, '06:30'))).daySheets[0])[0];
  expect(await firstOf({ ...site, days: [5, 9], cancelledTrips })).toBe('ctv 2 07:54');
  expect(await firstOf({ ...site, cancelledTrips, vessels: [ctv, { ...ctv, name: 'spare' }] })).toBe(
    'spare 1 07:54',
  );
});

test('cancelling a trip that was at sea asks the planner to make sure', async () => {
  const { warnings } = await replan(
    { ...site, cancelledTrips: [{ date: day(1) }] },
    morning,
    day(1, '12:00'),
  );
  expect(warnings.join()).toContain('Make sure that no team is out');
});

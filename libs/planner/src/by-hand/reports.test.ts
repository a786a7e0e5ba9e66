/** What people report, and what today's export says, against what the previous schedule supposed. */
import { JobStatus, type Schedule } from '@lull/contracts';
import {
  broken,
  day,
  evaluate,
  plan,
  ROUGH,
  spans,
  WAVE_LIMIT,
  weatherCsv,
  type Case,
} from '../test-support/by-hand';

const morning = (number: number) => day(number, '06:00');
const replan = (keys: Case, previous: Schedule | undefined, now: string) =>
  plan(keys, { previous, now, skipsBaselines: true });

/** The wind rises day by day, so work is done as early as it can be. */
const days = [3, 4, 5, 6, 7, 8, 9];
const HEADER = 'id,turbine,type,status,workHours,remainingHours,reported,earliestStart,partsAvailable,after';
const exported = (rows: string | string[], keys: Case = {}): Case => ({
  days,
  campaigns: [],
  replanning: { minSavingMwh: 0 },
  workOrders: [
    {
      file: 'orders.csv',
      defaults: { downtime: 'shift-only', interruptible: true },
      types: { CM: { downSince: 'reported' } },
      holdStatuses: ['WMATL'],
    },
  ],
  files: {
    'orders.csv': [HEADER, ...[rows].flat().map((row) => row + ','.repeat(10 - row.split(',').length))].join(
      '\n',
    ),
  },
  ...keys,
});
const on = (keys: object) => ({ campaign: '1', turbine: 'A', ...keys });
const workOf = ({ jobs }: Schedule, campaign = '1') =>
  spans(jobs.find((job) => job.campaign === campaign)?.work ?? []);
const MONDAY = '1 09:00 - 1 17:00';

describe('an order of 12 hours, of which Monday had 8', () => {
  const row = '1,A,PM,APPR,12';
  const said = [on({ remainingHours: 10, asOf: day(1, '23:00') })];
  let monday: Schedule;
  beforeAll(async () => (monday = await replan(exported(row), undefined, morning(1))));
  const tuesday = (rows: string | string[], keys?: Case) => replan(exported(rows, keys), monday, morning(2));

  test('hours left with a time run down, morning after morning', async () => {
    let schedule = monday;
    for (const number of [2, 3, 4]) {
      schedule = await replan(exported(row, { progress: said }), schedule, morning(number));
      expect(workOf(schedule)).toEqual([MONDAY, '2 09:00 - 2 17:00', '3 09:00 - 3 11:00']);
    }
    expect(schedule.jobs[0].status).toBe(JobStatus.DONE);
  });

  test("hours left that are dated yesterday, with no time of day, give way to today's export", async () => {
    const progress = [on({ remainingHours: 10, asOf: day(1) })];
    const schedule = await tuesday('1,A,PM,APPR,12,1', { progress });
    expect(workOf(schedule)).toEqual([MONDAY, '2 09:00 - 2 10:00']);
  });

  test('a date alone stands for the end of a night shift that began on it', async () => {
    const crew = { shift: { start: '22:00', end: '06:00' } };
    const first = await replan(exported(row, { crew }), undefined, day(1, '12:00'));
    const progress = [on({ remainingHours: 3, asOf: day(1) })];
    const second = await replan(exported(row, { crew, progress }), first, day(2, '12:00'));
    expect(workOf(second)).toEqual(['1 22:00 - 2 06:00', '2 22:00 - 3 01:00']);
  });

  test('hours left with no time hold at each present', async () => {
    const keys = exported(row, { progress: [on({ remainingHours: 2 })] });
    const wednesday = await replan(keys, await replan(keys, monday, morning(2)), morning(3));
    expect(workOf(wednesday)).toEqual([MONDAY, '2 09:00 - 2 11:00', '3 09:00 - 3 11:00']);
  });

  test.each([
    ['status', '1,A,PM,INPRG,12', '2 09:00 - 2 13:00'],
    ['length', '1,A,PM,APPR,13', '2 09:00 - 2 14:00'],
    ['remaining hours', '1,A,PM,APPR,12,1', '2 09:00 - 2 10:00'],
  ])('they lapse once the export has another %s', async (_, changed, rest) => {
    const night = await replan(exported(row, { progress: said }), monday, day(1, '23:00'));
    const schedule = await replan(exported(changed, { progress: said }), night, morning(2));
    expect(workOf(schedule)).toEqual([MONDAY, rest]);
    expect(schedule.warnings.join()).toContain('reported for 1 on A no longer count');
    expect(workOf(await replan(exported(changed, { progress: said }), schedule, day(2, '07:00')))).toEqual([
      MONDAY,
      rest,
    ]);
  });

  test("a report made on today's export outranks it, and the latest of two counts", async () => {
    const progress = [on({ remainingHours: 3, asOf: day(2, '05:30') }), ...said];
    expect(workOf(await tuesday('1,A,PM,INPRG,12,1', { progress }))).toEqual([MONDAY, '2 09:00 - 2 12:00']);
  });

  test('done with a time ends the work then', async () => {
    const progress = [on({ done: true, asOf: day(1, '14:00') })];
    expect(workOf(await tuesday(row, { progress }))).toEqual(['1 09:00 - 1 14:00']);
  });

  test.each([
    [{ from: day(1, '10:00'), until: day(1, '16:00') }, ['1 10:00 - 1 16:00', '2 09:00 - 2 15:00']],
    [{ from: day(1), until: day(1) }, ['2 09:00 - 2 17:00', '3 09:00 - 3 13:00']],
  ])("worked %j replaces that day's planned hours, once", async (range, work) => {
    const keys = { progress: [on({ worked: [range] })] };
    const schedule = await tuesday(row, keys);
    expect([workOf(schedule), schedule.lostVisits[0].cause]).toEqual([work, 'report']);
    expect(workOf(await replan(exported(row, keys), schedule, morning(3)))).toEqual(work);
  });

  test('a new length changes what is left', async () =>
    expect(workOf(await tuesday('1,A,PM,INPRG,18'))).toEqual([
      MONDAY,
      '2 09:00 - 2 17:00',
      '3 09:00 - 3 11:00',
    ]));

  test.each([
    ['all its hours remain', '1,A,PM,APPR,12,12', 2],
    ['its parts have slipped', `1,A,PM,WMATL,12,,,,${day(4)}`, 4],
    ['it was put off', `1,A,PM,APPR,12,,,${day(5)}`, 5],
  ])('it has not begun if %s', async (_, changed, first) => {
    const schedule = await tuesday(changed);
    expect(workOf(schedule)).toEqual([
      `${first} 09:00 - ${first} 17:00`,
      `${first + 1} 09:00 - ${first + 1} 13:00`,
    ]);
    expect(schedule).toMatchObject({
      jobs: [{ status: JobStatus.PLANNED }],
      lostVisits: [{ cause: 'export' }],
    });
  });

  test('work that the export confirms stays, and the rest waits for the parts', async () =>
    expect(workOf(await tuesday(`1,A,PM,WMATL,12,4,,,${day(4)}`))).toEqual([MONDAY, '4 09:00 - 4 13:00']));

  test.each([
    ['1,A,PM,APPR,12,12', [MONDAY, '2 09:00 - 2 13:00']],
    ['1,A,PM,INPRG,12,6', ['1 09:00 - 1 15:00']],
  ])("the morning's export, %s, does not undo the morning's work at noon", async (same, work) => {
    const early = await replan(exported(same), undefined, morning(1));
    expect(workOf(await replan(exported(same), early, day(1, '12:00')))).toEqual(work);
  });

  test('on hold it keeps its hours, and goes on when it is released', async () => {
    const held = await tuesday(['1,A,PM,WMATL,12', '2,B,PM,APPR,1']);
    expect(held).toMatchObject({ heldJobs: [{ campaign: '1' }], unplannedJobs: [] });
    expect([workOf(held), held.jobs[0].status]).toEqual([[MONDAY], JobStatus.STARTED]);
    expect(workOf(await replan(exported(row), held, morning(3)))).toEqual([MONDAY, '3 09:00 - 3 13:00']);
    expect(await broken(exported('1,A,PM,WMATL,12'), monday)).toEqual(['on-hold']);
  });

  test('if it leaves the export it is closed, and its pin and progress lapse', async () => {
    const keys = exported('2,B,PM,APPR,1', { progress: said, pinned: [on({ start: day(1) })] });
    expect((await replan(keys, monday, morning(2))).assumptions).toContain(
      'Closed since this work was planned, and left out: 1 on A.',
    );
    expect((await evaluate(exported('2,B,PM,APPR,1'), monday)).violations).toMatchObject([
      { rule: 'missing-job' },
    ]);
  });

  test('best effort gives a schedule though the weather leaves no time to finish it', async () => {
    const schedule = await tuesday(row, { days: [3, ROUGH], limits: WAVE_LIMIT, bestEffort: true });
    expect(workOf(schedule)).toEqual([MONDAY]);
    expect(schedule.unplannedJobs).toMatchObject([{ reason: expect.stringContaining('its last 4 hours') }]);
    expect(workOf(await replan(exported(row), schedule, morning(3)))).toEqual([MONDAY, '3 09:00 - 3 13:00']);
  });
});

test('two orders left unfinished on one turbine are finished one after the other', async () => {
  const keys = exported(['1,A,PM,INPRG,4,1', '2,A,PM,INPRG,4,2'], {
    days: [5, 5, 5, 5, 5],
    workOrders: [{ file: 'orders.csv', defaults: { downtime: 'shift-only' } }],
  });
  const schedule = await plan(keys, {
    previous: { '1 A': day(1, '09:00'), '2 A': day(1, '13:00') },
    now: morning(2),
  });
  expect(schedule.jobs.map(({ end }) => end?.getUTCDate())).toEqual([2, 2]);
});

describe('a repair that was planned for Monday, and is still open', () => {
  const repair = (reported: string, parts = '') => `1,A,CM,APPR,2,,${reported},,${parts}`;

  test.each([
    ['a new failure', repair(day(1, '20:00')), morning(2), ['2 09:00 - 2 11:00']],
    ['parts that come later', repair(day(1, '01:00'), day(3)), morning(2), ['3 09:00 - 3 11:00']],
    [
      'a new failure on the same day',
      repair(day(1, '13:00')),
      day(1, '14:00'),
      ['1 09:00 - 1 11:00', '1 14:00 - 1 16:00'],
    ],
  ])('is planned again after %s', async (_, row, now, work) => {
    const monday = await replan(exported(repair(day(1, '01:00'))), undefined, morning(1));
    const workOrders = [{ file: 'orders.csv', defaults: { downtime: 'shift-only', downSince: 'reported' } }];
    expect(workOf(await replan(exported(row, { workOrders }), monday, now))).toEqual(work);
  });
});

test('a failed turbine whose repair is on hold stays down, and what must follow it waits too', async () => {
  const rows = [`1,A,CM,WMATL,2,,${day(1, '12:00')}`, '2,A,PM,APPR,1,,,,,1'];
  const schedule = await replan(exported(rows, { days: [5, 5] }), undefined, day(1, '12:00'));
  expect(schedule).toMatchObject({
    jobs: [],
    unplannedJobs: [],
    heldJobs: [{ campaign: '1' }, { campaign: '2' }],
  });
  // 36 hours of known wind at 0.5 MW.
  expect(schedule.lostEnergyMwh).toBeCloseTo(18);
  expect(schedule.heldJobs[1].reason).toBe('It must follow 1 on A, which is on hold.');
});

test.each([
  ['that afternoon', day(1, '15:00')],
  ['the next morning', morning(2)],
])('a repair that was to be finished, and is on hold %s, is still to do', async (_, now) => {
  const inStatus = (status: string) => exported(`1,A,CM,${status},2,,${day(1, '05:00')}`);
  const monday = await replan(inStatus('APPR'), undefined, morning(1));
  const held = await replan(inStatus('WMATL'), monday, now);
  expect([held.heldJobs.length, held.jobs[0].status]).toEqual([1, JobStatus.STARTED]);
  const released = await replan(inStatus('APPR'), held, morning(3));
  expect(workOf(released)).toEqual(['1 09:00 - 1 11:00', '3 09:00 - 3 11:00']);
  expect(spans(released.jobs[0].downtime)).toEqual(['1 05:00 - 3 11:00']);
});

test('under best effort a repair that cannot be finished stays down, and what must follow it is left out', async () => {
  const keys = exported([`1,A,CM,APPR,12,,${day(1, '05:00')}`, '2,B,PM,APPR,1,,,,,1'], {
    bestEffort: true,
    limits: WAVE_LIMIT,
  });
  const monday = await replan(keys, undefined, morning(1));
  const schedule = await replan({ ...keys, days: [5, ROUGH], grid: { maxOfflineMw: 1 } }, monday, morning(2));
  expect(schedule.unplannedJobs.map(({ campaign }) => campaign).sort()).toEqual(['1', '2']);
  // 43 hours of known wind at 0.5 MW.
  expect(schedule.lostEnergyMwh).toBeCloseTo(21.5);
});

test('an order on hold leaves the baselines to be compared with', async () => {
  const { savings } = await plan(exported(['1,A,PM,WMATL,2', '2,B,PM,APPR,2']), { now: morning(1) });
  expect(savings.map(({ baseline }) => baseline)).toContain('urgent-first');
});

test.each([
  ['the earliest start', { earliestStart: day(2), latestStart: undefined }, 3],
  ['the failure', { downSince: day(1, '10:00'), partsAvailable: day(2, '09:00') }, 2],
])('finishWithinDays counts from %s', async (_, dates, lastDay) => {
  const keys = {
    days: [9, 8, 7, 1],
    job: { workHours: 1, downtime: 'shift-only', finishWithinDays: 1, ...dates },
  };
  expect(await broken(keys, { A: day(lastDay, lastDay === 3 ? '16:00' : '09:00') })).toEqual([]);
  expect(await broken(keys, { A: day(lastDay === 3 ? 4 : 2, '10:00') })).toEqual(['latest-finish']);
});

test("finishWithinDays counts from an order's report, not from its earliest start", async () => {
  const workOrders = [{ file: 'orders.csv', defaults: { finishWithinDays: 2 } }];
  const keys = exported(`1,A,PM,APPR,1,,${day(1, '12:00')},${day(3)}`, { workOrders });
  expect(await broken(keys, { '1 A': day(3, '11:00') })).toEqual([]);
  expect(await broken(keys, { '1 A': day(3, '12:00') })).toEqual(['latest-finish']);
});

describe('a pinned visit', () => {
  const pinned = (...dates: number[]) =>
    dates.map((date) => ({ campaign: 'job', turbine: 'A', visit: day(date) }));
  const datesOf = ({ jobs }: Schedule) => jobs[0].visits.map(({ start }) => start?.getUTCDate());
  const split = { workHours: 10, interruptible: true, downtime: 'shift-only' };

  test('gives an interruptible job the least work that it can on a windy day', async () => {
    const schedule = await plan({ days: [1, 1, 9, 9], job: split, pinned: pinned(3, 4) });
    expect(datesOf(schedule).slice(-2)).toEqual([3, 4]);
    // 8 hours at 0.1 MW, and 2 at 0.9 MW.
    expect(schedule.lostEnergyMwh).toBeCloseTo(2.6);
  });

  test('may come after the latest start', async () =>
    expect(
      datesOf(await plan({ days: [5, 6, 7, 9], job: { ...split, latestStart: day(1) }, pinned: pinned(4) })),
    ).toEqual([1, 2, 4]));

  test('may be any day of an unbroken job', async () =>
    expect(datesOf(await plan({ days: [1, 1, 2, 9, 9], job: { days: 2 }, pinned: pinned(4) }))).toEqual([
      3, 4,
    ]));

  test('is checked by evaluate, until its day is past', async () => {
    const keys = { days: [5, 5, 5, 5], job: split, pinned: pinned(1) };
    expect(await broken(keys, { A: 3 })).toEqual(['pinned']);
    expect((await evaluate(keys, { A: 3 }, morning(2))).violations).toEqual([]);
  });
});

test('each sheet states the oldest forecast that it rests on', async () => {
  const keys = {
    job: { turbines: ['A', 'B'], earliestStart: day(1), latestStart: day(2) },
    crew: { maxConcurrent: 1 },
    vessels: [{ name: 'ctv', seats: 2 }],
    files: { 'old.csv': weatherCsv([5, 5, 5]), 'new.csv': weatherCsv([5]) },
    weather: {
      forecasts: [
        { path: 'old.csv', issued: day(0, '18:00') },
        { path: 'new.csv', issued: day(1, '05:00') },
      ],
    },
  };
  expect(
    (await replan(keys, undefined, morning(1))).daySheets.map(({ forecastIssued }) => forecastIssued),
  ).toEqual([new Date(`${day(1, '05:00')}Z`), new Date(`${day(0, '18:00')}Z`)]);
});

test.each([
  [{ pinned: [on({ start: day(1), visit: day(2) })] }, 'a pin needs either start or visit'],
  [{ pinned: [on({ visit: day(2, '10:00') })] }, 'Give the date alone'],
  [{ progress: [on({ worked: [{ from: day(2), until: day(1) }] })] }, 'until is before from'],
  [{ progress: [on({ remainingHours: 1 }), on({ done: true })] }, 'progress'],
  [{ cancelledTrips: [{ date: day(1), vessel: 'ferry' }] }, 'ferry'],
])('%j is refused', (keys, message) =>
  expect(plan(exported('1,A,PM,APPR,2', keys))).rejects.toThrow(message),
);

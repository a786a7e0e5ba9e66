import { JobStatus, type Schedule } from '@lull/contracts';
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

const limits = WAVE_LIMIT;
const morning = (number: number) => day(number, '06:00');
const changesOf = ({ changes }: Schedule) =>
  changes.map(({ turbine, kind, before, after }) => [
    turbine,
    kind,
    before?.start?.getUTCDate(),
    after?.start?.getUTCDate(),
  ]);
const report = (keys: object) => [{ campaign: 'job', turbine: 'A', ...keys }];

test('finished and started jobs stay, and the rest move to the calm that has come', async () => {
  const keys = { days: [9, 9, 9, 9, 1, 1], job: { turbines: 'all', days: 2 } };
  const schedule = await plan(keys, { previous: { A: 1, B: 2, C: 3 }, now: morning(3) });
  expect(outcome(schedule)).toEqual({ days: [1, 2, 5], mwh: 91.2 });
  expect(schedule.jobs.map(({ status }) => status)).toEqual([
    JobStatus.DONE,
    JobStatus.STARTED,
    JobStatus.PLANNED,
  ]);
  expect(schedule.jobs.some(({ cutShort }) => cutShort)).toBe(false);
  expect(changesOf(schedule)).toEqual([['C', 'moved', 3, 5]]);
  expect(schedule).toMatchObject({ revision: 1, now: new Date('2030-07-03T06:00Z') });
});

test.each([
  [day(1), 1],
  [day(1, '09:00'), 1],
  [day(1, '09:01'), 2],
])('at %s nothing new starts before day %i', async (now, first) => {
  expect((await planned({ days: [1, 5] }, { now })).days).toEqual([first]);
});

test('a pinned job stays, and a pin in the past counts as started', async () => {
  const keys = { days: [5, 5, 5, 1], job: { days: 2 }, pinned: report({ start: day(2) }) };
  expect((await planned(keys, { previous: { A: 2 }, now: morning(1) })).days).toEqual([2]);
  expect((await plan(keys, { now: morning(3) })).jobs[0].status).toBe(JobStatus.STARTED);
});

test('a pinned job that was left out was not done', async () => {
  const keys = {
    days: [5, 5, 5],
    crew: { maxConcurrent: 1 },
    bestEffort: true,
    pinned: report({ start: day(1) }),
    others: { urgent: { turbines: ['B'], days: 3, priority: 1 } },
  };
  const previous = await plan(keys, { now: morning(1) });
  const { jobs, unplannedJobs } = await plan(keys, { previous, now: morning(2) });
  expect(jobs.map(({ campaign }) => campaign)).toEqual(['urgent']);
  expect(unplannedJobs).toMatchObject([
    { turbine: 'A', reason: expect.stringContaining('none of it was worked') },
  ]);
});

test('a pin still to come says that a job has not begun after all', async () => {
  const schedule = await plan(
    { days: [5, 5, 9], pinned: report({ start: day(3) }) },
    { previous: { A: 1 }, now: morning(2) },
  );
  expect(changesOf(schedule)).toEqual([['A', 'moved', 1, 3]]);
});

test('new and dropped jobs are listed', async () => {
  const schedule = await plan(
    { days: [5], job: { turbines: ['A', 'B'] } },
    { previous: { A: 1, C: 1 }, now: morning(1) },
  );
  expect(changesOf(schedule)).toEqual([
    ['B', 'added', undefined, 1],
    ['C', 'removed', 1, undefined],
  ]);
});

test('a job does not move for nothing', async () => {
  expect((await plan({ days: [5, 5, 5, 5] }, { previous: { A: 3 }, now: morning(1) })).changes).toEqual([]);
});

test('an interruptible job can keep hours that the search would not have listed', async () => {
  const keys = {
    days: [5, 5, 5],
    job: { turbines: ['A', 'B'], workHours: 10, interruptible: true, downtime: 'shift-only' },
  };
  const previous = await evaluate(keys, { A: 1, B: 2 });
  previous.jobs[0].work[1] = { start: new Date('2030-07-03T15:00Z'), end: new Date('2030-07-03T17:00Z') };
  const schedule = await plan({ ...keys, replanning: { minSavingMwh: 1 } }, { previous, now: morning(1) });
  expect(schedule.changes).toEqual([]);
  expect(spans(schedule.jobs[0].work)).toEqual(['1 09:00 - 1 17:00', '3 15:00 - 3 17:00']);
});

describe('keeping jobs still, where a move saves 2.4 MWh', () => {
  const request = { previous: { A: 1 }, now: morning(1) };

  test.each([
    [{ replanning: { minSavingMwh: 2.3 } }, 2],
    [{ replanning: { minSavingMwh: 2.5 } }, 1],
    [{ replanning: { minSavingCost: 230 }, objective: 'cost', price: { perMwh: 100 } }, 2],
    [{ replanning: { minSavingCost: 250 }, objective: 'cost', price: { perMwh: 100 } }, 1],
  ])('%j', async (keys, start) => {
    expect(await planned({ days: [5, 4], ...keys }, request)).toEqual({
      days: [start],
      mwh: start === 1 ? 12 : 9.6,
    });
  });

  test('no setting keeps a job on a day that has closed', async () => {
    expect(
      (await planned({ days: [ROUGH, 9], limits, replanning: { minSavingMwh: 1e6 } }, request)).days,
    ).toEqual([2]);
  });
});

describe('a job that weather cut short', () => {
  const afternoon = { at: { 14: ROUGH, 15: ROUGH, 16: ROUGH } };

  test('carries its hours on to the next workable ones, past its window too', async () => {
    const keys = { days: [afternoon, ROUGH, 5, 5], limits, job: { latestStart: day(1) } };
    const schedule = await plan(keys, { previous: { A: 1 }, now: morning(2) });
    expect(spans(schedule.jobs[0].work)).toEqual(['1 09:00 - 1 14:00', '3 09:00 - 3 12:00']);
    expect(schedule.jobs[0]).toMatchObject({ cutShort: true, status: JobStatus.STARTED, lostEnergyMwh: 36 });
    expect(changesOf(schedule)).toEqual([['A', 'carried-on', 1, 1]]);

    const next = await plan(keys, { previous: schedule, now: morning(3) });
    expect(next).toMatchObject({ changes: [], revision: 2, jobs: [{ work: schedule.jobs[0].work }] });
    const last = await plan(keys, { previous: next, now: morning(4) });
    expect(last.jobs[0]).toMatchObject({ status: JobStatus.DONE, cutShort: true, lostEnergyMwh: 36 });
  });

  test.each([ROUGH, { wave: null }])('leaves a coming day that has turned %j', async (closed) => {
    const { jobs } = await plan(
      { days: [5, closed, 5], limits, job: { days: 2 } },
      { previous: { A: 1 }, now: morning(2) },
    );
    expect(spans(jobs[0].work)).toEqual(['1 09:00 - 1 17:00', '3 09:00 - 3 17:00']);
  });

  test('is judged again by evaluate in its coming hours alone', async () => {
    const keys = { days: [5, 5], limits, job: { days: 2 } };
    const schedule = await plan(keys, { previous: { A: 1 }, now: morning(2) });
    expect(await broken({ ...keys, days: [ROUGH, 5] }, schedule)).toEqual([]);
    expect(await broken({ ...keys, days: [5, ROUGH] }, schedule)).toEqual(['wave-height']);
  });

  test('is planned afresh if none of it was worked', async () => {
    const schedule = await plan({ days: [ROUGH, 5, 1], limits }, { previous: { A: 1 }, now: morning(2) });
    expect(outcome(schedule)).toEqual({ days: [3], mwh: 2.4 });
    expect(schedule.jobs[0]).toMatchObject({ status: JobStatus.PLANNED, cutShort: false });
  });

  test('must be unpinned then', async () => {
    const keys = { days: [ROUGH, 5], limits, pinned: report({ start: day(1) }) };
    expect(await refusal(keys, { previous: { A: 1 }, now: morning(2) })).toMatch(
      /none of it was worked[^]*unpin/,
    );
  });

  test('says so if the weather leaves it no time', async () => {
    const message = await refusal(
      { days: [afternoon, ROUGH], limits },
      { previous: { A: 1 }, now: morning(2) },
    );
    expect(message).toContain('no time for its last 3 hours');
  });

  test('was not worked if the only vessel with seats for its team could not sail', async () => {
    const vessels = [
      { name: 'small', seats: 1 },
      { name: 'large', seats: 4, limits },
    ];
    const keys = { days: [ROUGH, 5], vessels, job: { technicians: 4 } };
    expect((await planned(keys, { previous: { A: 1 }, now: morning(2) })).days).toEqual([2]);
  });

  test('a past hour of unknown weather counts as worked', async () => {
    const { jobs } = await plan(
      { days: [{ wave: null }, 5], limits },
      { previous: { A: 1 }, now: morning(2) },
    );
    expect(jobs[0].status).toBe(JobStatus.DONE);
  });
});

test.each([
  ['the crew has shrunk', { days: [5, 5, 5], crew: { technicians: 1 } }],
  [
    'a vessel is weathered out',
    {
      days: [5, ROUGH, 5],
      vessels: [
        { name: 'small', seats: 1, limits },
        { name: 'large', seats: 1 },
      ],
    },
  ],
])('of two started jobs, one waits a day if %s', async (_, keys) => {
  const schedule = await plan(
    { ...keys, job: { turbines: ['A', 'B'], days: 2 } },
    { previous: { A: 1, B: 1 }, now: morning(2) },
  );
  expect(outcome(schedule)).toEqual({ days: [1, 1], mwh: 60 });
  expect(schedule.changes.map(({ kind }) => kind)).toEqual(['carried-on']);
});

describe('progress', () => {
  const keys = { days: [5, 5, 5, 5], job: { days: 2 } };
  const request = { previous: { A: 1 }, now: morning(2) };

  test.each([{ done: true }, { remainingHours: 0 }])('%j ends a job early', async (done) => {
    const { jobs } = await plan({ ...keys, progress: report(done) }, request);
    expect(spans(jobs[0].work)).toEqual(['1 09:00 - 1 17:00']);
    expect(jobs[0]).toMatchObject({ status: JobStatus.DONE, lostEnergyMwh: 12 });
  });

  test('remainingHours lengthens or shortens it', async () => {
    const workWith = async (remainingHours: number) =>
      spans((await plan({ ...keys, progress: report({ remainingHours }) }, request)).jobs[0].work).slice(1);
    expect(await workWith(3)).toEqual(['2 09:00 - 2 12:00']);
    expect(await workWith(10)).toEqual(['2 09:00 - 2 17:00', '3 09:00 - 3 11:00']);
  });

  test('done outranks the weather', async () => {
    const { jobs } = await plan({ days: [ROUGH, 5], limits, progress: report({ done: true }) }, request);
    expect(jobs[0].status).toBe(JobStatus.DONE);
  });

  test('a finished job with no known hours is left out, and the schedule says so', async () => {
    const schedule = await plan({ ...keys, progress: report({ done: true }) });
    expect(schedule).toMatchObject({ jobs: [], lostEnergyMwh: 0 });
    expect(schedule.assumptions.join()).toContain('Marked as done, and left out: job on A');
  });
});

test('a replan needs the present time', async () => {
  await expect(plan({ days: [5] }, { previous: { A: 1 } })).rejects.toThrow('Give it with --now');
});

describe('an order that the export now shows as closed', () => {
  const keys = {
    days: [5, 5],
    workOrders: [{ file: 'orders.csv', defaults: { days: 1 } }],
    files: { 'orders.csv': 'id,turbine,status\n0011,B,COMP\n0012,B,CAN\n0013,C,APPR' },
  };
  const note = 'Closed since this work was planned, and left out: 0011 on B.';

  test('is noted, and breaks no rule', async () => {
    const schedule = await evaluate(keys, { A: 1, '0011 B': 1, '0013 C': 2 });
    expect(schedule.violations).toEqual([]);
    expect(outcome(schedule)).toEqual({ days: [1, 2], mwh: 24 });
    expect(schedule.assumptions).toContain(note);
  });

  test('is noted in a replan too', async () =>
    expect((await plan(keys, { previous: { '0011 B': 1 }, now: day(1) })).assumptions).toContain(note));

  test('is not confused with one that the export lacks', async () =>
    expect((await evaluate(keys, { A: 1, '0010 B': 1, '0013 C': 2 })).violations).toMatchObject([
      { rule: 'unknown-job', campaign: '0010' },
    ]));
});

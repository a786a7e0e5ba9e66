import { broken, day, evaluate, outcome, plan, planned } from '../test-support/by-hand';

const days = [1, 2, 5];
const ALL = { turbines: 'all' };

describe.each([
  ['max-concurrent', { crew: { maxConcurrent: 2 }, job: ALL }],
  ['technicians', { crew: { technicians: 6 }, job: { ...ALL, technicians: 3 } }],
  ['technicians', { crew: { technicians: 2 }, job: ALL }],
  ['grid-cap', { grid: { maxOfflineMw: 4 }, job: ALL }],
  ['grid-cap', { grid: { maxOfflineMw: 5.99 }, job: ALL }],
])('%s %j', (rule, keys) => {
  test('two jobs fit on a day, and a third does not', async () => {
    expect(await broken({ days, ...keys }, { A: 1, B: 1, C: 2 })).toEqual([]);
    const { violations } = await evaluate({ days, ...keys }, { A: 1, B: 1, C: 1 });
    expect(violations).toMatchObject(['A', 'B', 'C'].map((turbine) => ({ rule, turbine })));
  });

  test('a plan gives the third the next calmest day', async () => {
    expect(await planned({ days, ...keys })).toEqual({ days: [1, 1, 2], mwh: 9.6 });
  });
});

describe('two jobs of four hours, one after the other', () => {
  const halves = { days, job: { turbines: ['A', 'B'], workHours: 4 } };
  const inTurn = { A: day(1, '09:00'), B: day(1, '13:00') };

  test('max-concurrent counts by the hour', async () => {
    const keys = { ...halves, crew: { maxConcurrent: 1 } };
    expect(await broken(keys, inTurn)).toEqual([]);
    expect(await broken(keys, { ...inTurn, B: day(1, '12:00') })).toEqual(['max-concurrent']);
    expect(await planned(keys)).toEqual({ days: [1, 1], mwh: 4.8 });
  });

  test('technicians count by the day', async () => {
    const keys = { ...halves, crew: { technicians: 1 } };
    expect(await broken(keys, inTurn)).toEqual(['technicians']);
    expect(await planned(keys)).toEqual({ days: [1, 2], mwh: 7.2 });
  });

  test('grid-cap counts downtime, not work', async () => {
    const keys = { ...halves, grid: { maxOfflineMw: 2 } };
    expect(await broken(keys, inTurn)).toEqual(['grid-cap']);
    expect(await broken({ ...keys, job: { ...keys.job, downtime: 'continuous' } }, inTurn)).toEqual([]);
  });
});

test('max-concurrent holds over all campaigns', async () => {
  const keys = { days, crew: { maxConcurrent: 1 }, others: { other: { turbines: ['B'] } } };
  expect(await broken(keys, { A: 1, 'other B': 1 })).toEqual(['max-concurrent']);
  expect(await planned(keys)).toEqual({ days: [1, 2], mwh: 7.2 });
});

describe('one-job-at-a-time', () => {
  const keys = { days, job: { days: 2 }, others: { other: {} } };

  test('a job may follow the last day of another, but not share it', async () => {
    expect(await broken(keys, { A: 1, 'other A': 3 })).toEqual([]);
    expect(await broken(keys, { A: 1, 'other A': 2 })).toEqual(['one-job-at-a-time']);
    expect(await planned({ days, others: { other: {} } })).toEqual({ days: [1, 2], mwh: 7.2 });
  });

  test('another job fits between the days of an interruptible one', async () => {
    const others = { other: { earliestStart: day(2), latestStart: day(2) } };
    const schedule = await plan({ days, job: { days: 2, interruptible: true }, others });
    expect(outcome(schedule)).toEqual({ days: [1, 2], mwh: 19.2 });
  });
});

describe('grid-cap with an outage', () => {
  const keys = { days, grid: { maxOfflineMw: 2 }, outages: [{ turbine: 'C', from: day(1), until: day(2) }] };

  test('the outage takes its share until it ends', async () => {
    expect(await broken(keys, { A: 1 })).toEqual(['grid-cap']);
    expect(await planned(keys)).toEqual({ days: [2], mwh: 4.8 });
  });

  test('work on the turbine that is out takes no more', async () => {
    expect(await planned({ ...keys, job: { turbines: ['C'] } })).toEqual({ days: [1], mwh: 0 });
  });

  test('an outage that alone is past the cap closes its days, and no others', async () => {
    const outages = ['B', 'C'].map((turbine) => ({ turbine, from: day(1), until: day(2) }));
    expect(await planned({ ...keys, outages })).toEqual({ days: [2], mwh: 4.8 });
  });
});

describe('grid-cap with failures', () => {
  const grid = { maxOfflineMw: 2 };
  const failed = { downSince: day(1), latestStart: day(3) };

  test('a failure that alone is past the cap is repaired, with a warning', async () => {
    const schedule = await plan({ days, grid: { maxOfflineMw: 1 }, job: failed });
    expect(outcome(schedule)).toEqual({ days: [1], mwh: 2.4 });
    expect(schedule.warnings.join()).toContain('2 MW are off at 2030-07-01 00:00');
  });

  test('other work waits until the failures leave room', async () => {
    const keys = { days: [1, 2, 5, 6], grid, job: { turbines: ['C'] } };
    const both = { ...keys, others: { fix: { ...failed, turbines: ['A', 'B'], partsAvailable: day(2) } } };
    expect(await planned(both)).toEqual({ days: [2, 2, 3], mwh: 26.4 });
    const { violations } = await evaluate(both, { C: 1, 'fix A': 2, 'fix B': 3 });
    expect(violations).toMatchObject([{ rule: 'grid-cap', turbine: 'C' }]);
  });

  test('a cap that a prompt repair keeps still holds', async () => {
    const keys = { days, grid, job: failed, outages: [{ turbine: 'C', from: day(2), until: day(4) }] };
    expect(await broken(keys, { A: 2 })).toEqual(['grid-cap']);
    expect((await plan(keys)).warnings).toEqual([]);
  });

  test('a cap that the crew is too small to keep does not stop the repairs', async () => {
    const keys = {
      days,
      farm: { layout: ['A', 'B', 'C', 'D'].map((id, i) => ({ id, x: 1000 * i, y: 0 })) },
      grid: { maxOfflineMw: 4 },
      outages: ['C', 'D'].map((turbine) => ({ turbine, from: day(2), until: day(4) })),
      job: { ...failed, turbines: ['A', 'B'] },
    };
    expect(await broken(keys, { A: 1, B: 2 })).toEqual(['grid-cap']);
    expect(await planned({ ...keys, crew: { maxConcurrent: 1 } })).toEqual({ days: [1, 2], mwh: 9.6 });
  });

  test('a failure beside a started job leaves that job as planned', async () => {
    const keys = { days, grid, job: { days: 2 }, others: { fix: { turbines: ['B'], downSince: day(2) } } };
    const schedule = await plan(keys, { previous: { A: 1 }, now: day(2, '06:00') });
    expect(outcome(schedule)).toEqual({ days: [1, 2], mwh: 12 });
  });
});

test('a job that is missing, given twice or not in the plan is named, and the rest are scored', async () => {
  const schedule = await evaluate({ days, job: { turbines: ['A', 'B'] } }, { A: [2, 3], C: 1 });
  expect(schedule.violations.map(({ rule, turbine }) => [rule, turbine])).toEqual([
    ['unknown-job', 'C'],
    ['duplicate-job', 'A'],
    ['missing-job', 'B'],
  ]);
  expect(outcome(schedule)).toEqual({ days: [2], mwh: 4.8 });
});

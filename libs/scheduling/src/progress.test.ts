import { Reckoning, withProgress } from './progress';
import { at, hours, planOf, scheduleOf, vesselOf, type Keys } from './test-support/plans';

const limits = { waveHeightM: { max: 1.5 } };
const sea = (clockHour: number, waveM: number) => [(hour: number) => (hour === at(1, clockHour) ? waveM : 1)];

function worked(keys: Keys, isUnknownClosed = false) {
  const plan = planOf(keys);
  return [
    ...new Reckoning(plan, isUnknownClosed)
      .worked(scheduleOf(plan, ...plan.jobs.map(() => hours(1))), { start: 0, end: at(2, 0) })
      .values(),
  ];
}

test("a team pauses while its job's limit is broken", () => {
  expect(worked({ jobs: [{}], limits, waves: sea(12, 2) })).toEqual([[...hours(1, 9, 12), ...hours(1, 13)]]);
});

test("it is taken off for the day once its vessel's limit is", () => {
  expect(worked({ jobs: [{}], vessels: [vesselOf({ limits })], waves: sea(12, 2) })).toEqual([
    hours(1, 9, 12),
  ]);
});

test.each([
  [7, hours(1)],
  [8, []],
  [17, hours(1)],
])('a rough hour at %d:00, on a trip from 08:54 to 17:06', (clockHour, done) => {
  expect(worked({ jobs: [{}], vessels: [vesselOf({ limits })], waves: sea(clockHour, 2) })).toEqual([done]);
});

test('the one vessel that could sail carried only as many as it has seats for', () => {
  const vessels = [vesselOf({ limits }), vesselOf({ name: 'sturdy', seats: 1 })];
  expect(worked({ jobs: [{}, { downSinceHour: 0 }], vessels, waves: sea(8, 2) })).toEqual([[], hours(1)]);
});

test('nothing was done if the port was closed', () => {
  const closures = [
    { start: at(1, 8), end: at(1, 9), turbines: [], vessels: [], isOfPort: true, reason: '' },
  ];
  expect(worked({ jobs: [{}], vessels: [vesselOf()], closures })).toEqual([[]]);
});

test('an unknown hour was worked in a replan, and is not in a backtest', () => {
  const keys = { jobs: [{}], limits, waves: sea(16, NaN) };
  expect([worked(keys), worked(keys, true)]).toEqual([[hours(1)], [hours(1, 9, 16)]]);
});

test('a visit that is resumed needs its set-up again', () => {
  const [job] = planOf({ jobs: [{ setupHours: 1 }] }).jobs;
  expect(withProgress(job, hours(1), [...hours(1, 9, 12), ...hours(1, 13)])?.begun?.hoursLeft).toBe(2);
});

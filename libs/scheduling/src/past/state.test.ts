import { at, hours, planOf, vesselOf, type Keys } from '../test-support/plans';
import { stateOfSite } from './state';

const limits = { waveHeightM: { max: 1.5 } };
const sea = (clockHour: number, waveM: number) => [(hour: number) => (hour === at(1, clockHour) ? waveM : 1)];

/** The jobs on the second morning, after a schedule with no sheets that gave each the first day's shift. */
function jobsAfterDayOne(keys: Keys, isUnknownClosed = false) {
  const plan = { ...planOf(keys), nowHour: at(2, 0) };
  const jobs = new Map(plan.jobs.map(({ id }) => [id, { work: hours(1) }]));
  const previous = { presentHour: -Infinity, settledHour: 0, jobs, trips: [], keepsItsPast: false };
  return stateOfSite(plan, previous, { isUnknownClosed }).jobs;
}

const worked = (keys: Keys, isUnknownClosed = false) =>
  jobsAfterDayOne(keys, isUnknownClosed).map(({ begun }) => begun?.worked ?? []);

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
  const job = { setupHours: 1, length: { unit: 'hours', count: 7 } } as const;
  expect(jobsAfterDayOne({ jobs: [job], limits, waves: sea(12, 2) })[0].begun?.hoursLeft).toBe(2);
});

import { Model } from '../model/model';
import { workOf } from '../model/shape';
import { Timetable } from '../model/timetable';
import { at, hours, planOf, vesselOf, type Keys } from '../test-support/plans';
import { Insertion } from './insertion';

const limits = { waveHeightM: { max: 1.5 } };
const split = (count: number) => ({ interruptible: true, length: { unit: 'hours', count } }) as const;
const roughAtNoon = [(hour: number) => (hour % 24 === 12 ? 2 : 1)];

function inserted(
  keys: Keys,
  insert: (insertion: Insertion) => boolean = (insertion) => insertion.earliest(),
) {
  const model = new Model(planOf(keys));
  const timetable = new Timetable(model);
  return model.jobs.map(
    (task) => insert(new Insertion(timetable, task)) && workOf(timetable.stints[task.index]),
  );
}

test('an interruptible job pauses for a rough hour, and makes up its set-up', () => {
  expect(inserted({ jobs: [{ ...split(7), setupHours: 1 }], limits, waves: roughAtNoon })).toEqual([
    [...hours(1, 9, 12), ...hours(1, 13), ...hours(2, 9, 12)],
  ]);
});

test('it passes over runs shorter than its shortest visit', () => {
  expect(inserted({ jobs: [{ ...split(8), minVisitHours: 4 }], limits, waves: roughAtNoon })).toEqual([
    [...hours(1, 13), ...hours(2, 13)],
  ]);
});

test('it starts an hour later if the way out is rough', () => {
  const waves = [(hour: number) => (hour === at(1, 8) ? 2 : 1)];
  expect(inserted({ jobs: [split(8)], vessels: [vesselOf({ limits })], waves })).toEqual([
    [...hours(1, 10), at(2, 9)],
  ]);
});

test('a job with no room leaves nothing behind', () => {
  expect(inserted({ jobs: [split(17), split(16)], dayCount: 2, maxConcurrent: 1 })).toEqual([
    false,
    [...hours(1), ...hours(2)],
  ]);
});

test('by cost, it takes the days that are cheapest by the hour', () => {
  const rates = [0, 5, 1, 9, 2];
  const cheapest = (insertion: Insertion) =>
    insertion.cheapest([1, 2, 3, 4], ({ day, progress }) => rates[day] * progress);
  expect(inserted({ jobs: [split(11)] }, cheapest)).toEqual([[...hours(2), ...hours(4, 9, 12)]]);
});

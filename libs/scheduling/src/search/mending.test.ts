import { range } from '@lull/foundation';
import { Model } from '../model/model';
import { Objective } from '../model/objective';
import { checkSchedule } from '../rules/check';
import { at, hours, mixedPlan, planOf, type Keys } from '../test-support/plans';
import { byUrgency, fillEarliest } from './greedy';
import { restore, withRoomMade } from './mending';

function mended(model: Model) {
  const plain = fillEarliest(restore(model).timetable, byUrgency(model, model.open));
  return withRoomMade(new Objective(model), plain);
}

/** One team, and a day for each job of the previous schedule. The last job is new. */
function daysAfter(priorities: number[], added, keys: Partial<Keys> = {}) {
  const length = { unit: 'days', count: 1 } as const;
  const jobs = priorities.map((priority, i) => ({ length, priority, previousWork: hours(i + 1) }));
  const plan = planOf({
    jobs: [...jobs, { length, priority: 1, ...added }],
    dayCount: jobs.length,
    maxConcurrent: 1,
    bestEffort: true,
    ...keys,
  });
  return mended(new Model(plan)).map((stints) => stints[0]?.day);
}

test('an urgent job takes the day of the least urgent, and nothing else moves', () => {
  expect(daysAfter([2, 3, 4, 2], {})).toEqual([1, 2, undefined, 4, 3]);
});

test('a job that it pushes aside to be on time pushes a less urgent one aside in its turn', () => {
  expect(daysAfter([2, 3, 4, 2], { latestHour: at(1, 23) })).toEqual([2, 3, undefined, 4, 1]);
});

test('it spares the frozen days if it can', () => {
  expect(daysAfter([3, 3, 3], {}, { freezeDays: 3 })).toEqual([1, 2, undefined, 3]);
});

test('it takes no day from a job as urgent as itself', () => {
  expect(daysAfter([1, 1], {})).toEqual([1, 2, undefined]);
});

test.each(range(1, 31))('seed %d of mixed rules is mended without breaking one', (seed) => {
  const model = new Model({ ...mixedPlan(seed), maxConcurrent: 1 });
  const schedule = model.scheduleOf(mended(model));
  expect(schedule.some(({ work }) => work.length > 0)).toBe(true);
  expect(checkSchedule(model.plan, schedule).violations).toEqual([]);
});

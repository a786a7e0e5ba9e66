import { range } from '@lull/foundation';
import { Model } from '../model/model';
import { Objective } from '../model/objective';
import { workOf } from '../model/shape';
import { checkSchedule } from '../rules/check';
import { at, hours, mixedPlan, planOf, UNHURRIED, vesselOf, type Keys } from '../test-support/plans';
import { packed } from './packing';
import { SearchState } from './search-state';

const of = (count: number, keys = {}) =>
  ({ length: { unit: 'hours', count }, technicians: 2, ...keys }) as const;
const lifter = vesselOf({ name: 'lifter', kind: 'jack-up', payment: 'hire', dayRate: 90_000 });

function forCost(keys: Keys) {
  const plan = planOf({ bestEffort: true, objective: 'cost', turbineCount: 8, ...keys });
  return new Model({ ...plan, pricesPerMwh: new Float64Array(plan.calendar.hourCount).fill(50) });
}

const worksOf = async (model: Model) =>
  (await packed(new Objective(model), 100_000, UNHURRIED)).map((stints) => workOf(stints));
const lengthsOf = async (keys: Keys) => (await worksOf(forCost(keys))).map(({ length }) => length);

test('two teams fill their shifts with the five jobs that fit', async () => {
  const jobs = [4, 5, 3, 2, 4, 3].map((count) => of(count));
  expect(await lengthsOf({ jobs, dayCount: 1, technicians: 4, maxJobsPerDay: 3 })).toEqual([
    4, 0, 3, 2, 4, 3,
  ]);
});

test('one urgent job outranks two that are less so', async () => {
  const jobs = [of(4), of(4), of(7, { priority: 1 })];
  expect(await lengthsOf({ jobs, dayCount: 1, technicians: 2, maxJobsPerDay: 3 })).toEqual([0, 0, 7]);
});

test("a job is split to fill the ends of others' shifts", async () => {
  const pinned = [1, 2].map((day) => of(4, { pinnedHour: at(day, 9) }));
  const jobs = [...pinned, of(6, { interruptible: true, setupHours: 1 })];
  const works = await worksOf(forCost({ jobs, dayCount: 2, technicians: 2, maxJobsPerDay: 2 }));
  expect(works[2]).toEqual([...hours(1, 13), ...hours(2, 13)]);
});

test('of the jobs that fit, the one due first goes first, though it is the larger', async () => {
  const jobs = [of(7, { latestHour: at(1, 23) }), of(6, { latestHour: at(2, 23) }), of(8)];
  const works = await worksOf(forCost({ jobs, dayCount: 2, technicians: 2 }));
  expect(works).toEqual([hours(1, 9, 16), hours(2, 9, 15), []]);
});

test('a job from a hired vessel waits for the others', async () => {
  const jobs = [1, 5].map((day) => of(8, { vessel: 'jack-up', earliestHour: at(day, 0) }));
  expect(await worksOf(forCost({ jobs, vessels: [lifter] }))).toEqual([hours(5), hours(5)]);
});

test.each([3, 201])(
  'among %d jobs, three more days of hire may make room for an urgent one, but not for a trifle',
  (count) => {
    const isAccepted = (priority: number) => {
      const lifts = range(0, 2).map(() => of(8, { vessel: 'jack-up' }));
      const jobs = [...lifts, ...range(2, count).map(() => of(8, { latestHour: at(1, 23), priority }))];
      const model = forCost({ jobs, technicians: 4, vessels: [vesselOf(), lifter] });
      const on = (day: number, index: number) => model.stintsOf(model.jobs[index], hours(day));
      const state = new SearchState(new Objective(model));
      state.restart(model.jobs.map(({ index }) => (index < 2 ? on(1, index) : [])));
      state.propose(model.jobs[1], on(4, 1));
      state.propose(model.jobs[2], on(1, 2));
      return state.settle(0);
    };
    expect([isAccepted(3), isAccepted(5)]).toEqual([true, false]);
  },
);

test.each(range(1, 31))('seed %d of mixed rules is packed without breaking one', async (seed) => {
  const model = new Model(mixedPlan(seed));
  const schedule = model.scheduleOf(await packed(new Objective(model), 5_000, UNHURRIED));
  expect(schedule.filter(({ work }) => work.length > 0).length).toBeGreaterThan(6);
  expect(checkSchedule(model.plan, schedule).violations).toEqual([]);
});

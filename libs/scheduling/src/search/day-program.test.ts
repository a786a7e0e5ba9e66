import { Random, range, sum } from '@lull/foundation';
import { Model } from '../model/model';
import { Objective } from '../model/objective';
import { workOf } from '../model/shape';
import { Timetable } from '../model/timetable';
import { checkSchedule } from '../rules/check';
import { planOf, UNHURRIED, vesselOf, type Keys } from '../test-support/plans';
import { DayProgram } from './day-program';
import { isRelaxationInfeasible } from './relaxation';

const alike = (count: number, job: Keys['jobs'][number]) => range(0, count).map(() => job);
const twoDays = { length: { unit: 'days', count: 2 } } as const;

async function filled(keys: Keys, costsByDay: number[]) {
  const model = new Model(planOf(keys));
  const timetable = new Timetable(model);
  const program = new DayProgram(new Objective(model), timetable, model.open, (_, stint) =>
    sum(workOf([stint]).map((hour) => costsByDay[Math.floor(hour / 24)])),
  );
  await program.fill(new Random(1), UNHURRIED, { relative: 0 });
  const checked = checkSchedule(model.plan, model.scheduleOf(timetable.solution));
  expect([model.leftOutOf(timetable.solution), checked.violations]).toEqual([[], []]);
  return {
    ...checked,
    days: timetable.solution
      .flat()
      .map(({ day }) => day)
      .sort(),
  };
}

test('it gives up the cheapest pair of days for one job, so that two can be done cheaply', async () => {
  const { days } = await filled({ jobs: alike(2, twoDays), maxConcurrent: 1 }, [0, 2, 1, 1, 2, 9, 9]);
  expect(days).toEqual([1, 3]);
});

test('it fills the vessel: twelve visits of three technicians take six trips of six seats', async () => {
  const job = { interruptible: true, technicians: 3, length: { unit: 'hours', count: 20 } } as const;
  const pricesPerMwh = new Float64Array(24 * 12).fill(1);
  const { trips } = await filled(
    { jobs: alike(4, job), dayCount: 9, vessels: [vesselOf()], objective: 'cost', pricesPerMwh },
    range(0, 12),
  );
  expect(trips.map(({ day }) => day)).toEqual([1, 2, 3, 4, 5, 6]);
});

test('it pairs short jobs into one team', async () => {
  const pricesPerMwh = new Float64Array(24 * 9).fill(1);
  const { trips } = await filled(
    {
      jobs: alike(4, { technicians: 3 }),
      maxJobsPerDay: 2,
      vessels: [vesselOf()],
      objective: 'cost',
      pricesPerMwh,
    },
    range(0, 9),
  );
  expect(trips.map(({ teams }) => teams.map(({ visits }) => visits.length))).toEqual([[2, 2]]);
});

test.each([
  [15, false],
  [16, true],
])(
  'ten days of three teams: for %d jobs of two days, the relaxation is infeasible: %s',
  async (count, isInfeasible) => {
    const model = new Model(
      planOf({ jobs: alike(count, twoDays), turbineCount: 16, dayCount: 10, maxConcurrent: 3 }),
    );
    expect(await isRelaxationInfeasible(model, UNHURRIED)).toBe(isInfeasible);
  },
);

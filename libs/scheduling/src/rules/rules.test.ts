/** Each rule has work that keeps to it and work that breaks it alone. The plain check and the solvers must agree on both. */
import { range } from '@lull/foundation';
import { Model } from '../model/model';
import { Timetable } from '../model/timetable';
import type { WorkPlan } from '../plan';
import { at, hours, planOf, scheduleOf, vesselOf, type Keys } from '../test-support/plans';
import { checkSchedule } from './check';
import { RULES } from './index';

const morning = (day: number) => hours(day, 9, 11);
const limits = { waveHeightM: { max: 1.5 } };
const roughAt = (hour: number) => (own: number) => (own === hour ? 2 : 1);
const closure = { turbines: [], vessels: [], isOfPort: false, reason: 'tide' };
const split = { interruptible: true, length: { unit: 'hours', count: 4 } } as const;
const byDay = (count: number) => range(0, 9).map(() => count);

const call = { team: 1, technicians: 1, campaign: 'closed since', turbine: 'T1' };
/** Its one team is on a turbine from 09:00 to 11:00, and may do no second job. */
const morningTrip = {
  vessel: 'ctv',
  day: 1,
  departureHour: at(1, 8.8),
  arrivalHour: at(1, 11.2),
  technicians: 1,
  distanceM: 7408,
  sailingHours: 0.4,
  calls: [
    { ...call, kind: 'drop-off' as const, hour: at(1, 9) },
    { ...call, kind: 'pick-up' as const, hour: at(1, 11) },
  ],
};

const CASES: [rule: string, keys: Keys, kept: number[][], broken: number[][]][] = [
  ['start-window', { jobs: [{ latestHour: at(2, 9) }] }, [morning(2)], [hours(2, 10, 12)]],
  ['latest-finish', { jobs: [{ finishHour: at(2, 11) }] }, [morning(2)], [hours(2, 10, 12)]],
  ['parts-available', { jobs: [{ partsHour: at(2, 10) }] }, [hours(2, 10, 12)], [morning(2)]],
  [
    'down-since',
    { jobs: [{ downSinceHour: at(2, 10), earliestHour: at(2, 10) }] },
    [hours(2, 10, 12)],
    [morning(2)],
  ],
  [
    'parts-available',
    {
      jobs: [{ partsHour: at(3, 9), begun: { worked: [at(1, 9)], hoursLeft: 1, resumeHour: at(3, 9) } }],
      nowHour: at(2, 0),
    },
    [[at(1, 9), at(3, 9)]],
    [[at(1, 9), at(2, 9)]],
  ],
  ['cancelled-trip', { jobs: [{}], cancelledTrips: [{ day: 2, reason: '' }] }, [morning(1)], [morning(2)]],
  [
    'cancelled-trip',
    { jobs: [{}], vessels: [vesselOf()], cancelledTrips: [{ day: 2, vessel: 'ctv', reason: 'engine' }] },
    [morning(1)],
    [morning(2)],
  ],
  [
    'trip-under-way',
    {
      jobs: [{}],
      vessels: [vesselOf()],
      nowHour: at(1, 10),
      exactNowHour: at(1, 10),
      past: { trips: [morningTrip], promised: [], lost: [], flaws: [] },
    },
    [morning(2)],
    [hours(1, 14, 16)],
  ],
  ['pinned', { jobs: [{ pinnedHour: at(2, 9) }] }, [morning(2)], [morning(3)]],
  ['after', { jobs: [{}, { after: [0] }] }, [morning(1), hours(1, 11, 13)], [morning(1), hours(1, 10, 12)]],
  ['shift', { jobs: [split] }, [hours(1, 13, 17)], [hours(1, 14, 18)]],
  [
    'shift',
    {
      jobs: [{}, {}],
      roster: { shift: { startHour: 9, endHour: 17, includesSailing: true } },
      vessels: [vesselOf({ transferMinutes: 30 })],
    },
    [hours(1, 11, 13), hours(1, 11, 13)],
    [hours(1, 10, 12), hours(1, 10, 12)],
  ],
  ['blackout', { jobs: [{}], roster: { blackouts: new Set(['2030-07-02']) } }, [morning(1)], [morning(2)]],
  ['workday', { jobs: [{}], roster: { weekdays: new Set([1]) } }, [morning(1)], [morning(2)]],
  [
    'duration',
    { jobs: [{ ...split, setupHours: 1 }] },
    [[...hours(1, 9, 12), ...hours(2, 9, 12)]],
    [[...hours(1, 9, 12), ...morning(2)]],
  ],
  [
    'min-visit',
    { jobs: [{ ...split, minVisitHours: 3 }] },
    [[...hours(1, 9, 12), at(2, 9)]],
    [[at(1, 9), ...hours(2, 9, 12)]],
  ],
  [
    'daylight',
    {
      jobs: [{ needsDaylight: true }],
      daylight: Uint8Array.from(range(0, 216), (hour) => Number(hour % 24 >= 10)),
    },
    [hours(1, 10, 12)],
    [morning(1)],
  ],
  [
    'closure',
    { jobs: [{}, {}], closures: [{ ...closure, start: at(1, 10), end: at(1, 11), turbines: [1] }] },
    [morning(1), morning(2)],
    [morning(2), morning(1)],
  ],
  [
    'closure',
    {
      jobs: [{}],
      vessels: [vesselOf()],
      closures: [{ ...closure, start: at(1, 8), end: at(1, 9), isOfPort: true }],
    },
    [hours(1, 10, 12)],
    [morning(1)],
  ],
  [
    'closure',
    {
      jobs: [{}],
      vessels: [vesselOf()],
      closures: [{ ...closure, start: at(1, 10), end: at(1, 11), vessels: ['ctv'] }],
    },
    [hours(1, 12, 14)],
    [hours(1, 11, 13)],
  ],
  [
    'closure',
    {
      jobs: [{}],
      vessels: [vesselOf({ transferMinutes: 10 })],
      closures: [{ ...closure, start: at(1, 12), end: at(1, 14) }],
    },
    [morning(1)],
    [hours(1, 10, 12)],
  ],
  [
    'daylight',
    {
      jobs: [{}],
      vessels: [vesselOf({ needsDaylight: true })],
      daylight: Uint8Array.from(range(0, 216), (hour) => Number(hour % 24 >= 9)),
    },
    [hours(1, 10, 12)],
    [morning(1)],
  ],
  [
    'technicians',
    {
      jobs: [{}, {}],
      technicians: 2,
      crewByHour: { technicians: range(0, 216).map((hour) => (hour % 24 < 12 ? 2 : 1)), skills: new Map() },
    },
    [hours(1, 10, 12), hours(1, 11, 13)],
    [hours(1, 12, 14), hours(1, 15, 17)],
  ],
  ['wave-height', { jobs: [{}], limits, waves: [roughAt(at(1, 10))] }, [hours(1, 11, 13)], [morning(1)]],
  [
    'unknown-wind',
    { jobs: [{ downtime: 'whole-days' }], wind: (hour) => (hour === at(1, 3) ? NaN : 5) },
    [morning(2)],
    [morning(1)],
  ],
  [
    'access-probability',
    {
      jobs: [{}],
      limits,
      vessels: [vesselOf({ limits: { waveHeightM: { min: 0.5 } } })],
      waves: [roughAt(at(1, 9)), (hour) => (hour === at(1, 10) ? 0 : 1), () => 1],
      minAccessProbability: 0.6,
    },
    [hours(1, 10, 12)],
    [morning(1)],
  ],
  [
    'one-job-at-a-time',
    { jobs: [{}, { turbine: 0 }] },
    [morning(1), hours(1, 11, 13)],
    [morning(1), hours(1, 10, 12)],
  ],
  [
    'max-concurrent',
    { jobs: [{}, {}], maxConcurrent: 1 },
    [morning(1), hours(1, 11, 13)],
    [morning(1), hours(1, 10, 12)],
  ],
  [
    'grid-cap',
    { jobs: [{ stops: [2] }, {}], maxOfflineMw: 4 },
    [morning(1), hours(1, 11, 13)],
    [morning(1), hours(1, 10, 12)],
  ],
  [
    'technicians',
    { jobs: [{}, {}], technicians: 1 },
    [morning(1), morning(2)],
    [morning(1), hours(1, 11, 13)],
  ],
  [
    'technicians',
    { jobs: [{}, {}, {}], technicians: 1, maxJobsPerDay: 2 },
    [morning(1), hours(1, 11, 13), morning(2)],
    [morning(1), hours(1, 11, 13), hours(1, 13, 15)],
  ],
  [
    'skills',
    { jobs: [{ skills: { rope: 1 } }, { skills: { rope: 1 } }], skills: new Map([['rope', byDay(1)]]) },
    [morning(1), morning(2)],
    [morning(1), morning(1)],
  ],
  [
    'vessel-seats',
    { jobs: [{ technicians: 4 }, { technicians: 3 }], vessels: [vesselOf()] },
    [morning(1), morning(2)],
    [morning(1), morning(1)],
  ],
  [
    'vessel-seats',
    {
      jobs: [{ technicians: 4, vessel: 'ctv' }, { technicians: 3 }],
      vessels: [vesselOf(), vesselOf({ name: 'barge', kind: 'jack-up' })],
    },
    [morning(1), morning(2)],
    [morning(1), morning(1)],
  ],
  [
    'vessel-available',
    { jobs: [{}], vessels: [vesselOf({ available: [{ start: at(2, 0), end: at(3, 0) }] })] },
    [morning(2)],
    [morning(1)],
  ],
  [
    'hire-notice',
    { jobs: [{}], nowHour: at(1, 6), vessels: [vesselOf({ payment: 'spot', noticeDays: 2 })] },
    [morning(3)],
    [morning(2)],
  ],
  [
    'stays-with-job',
    { jobs: [{}, {}], vessels: [vesselOf({ staysWithJob: true })] },
    [morning(1), hours(1, 12, 14)],
    [morning(1), hours(1, 11, 13)],
  ],
  [
    'stays-with-job',
    { jobs: [split, {}], vessels: [vesselOf({ staysWithJob: true })] },
    [[...morning(1), ...morning(3)], morning(4)],
    [[...morning(1), ...morning(3)], morning(2)],
  ],
  [
    'stays-with-job',
    {
      jobs: [split],
      vessels: [1, 3].map((day) =>
        vesselOf({
          name: `from ${day}`,
          staysWithJob: true,
          available: [{ start: at(day, 0), end: at(day + 2, 0) }],
        }),
      ),
    },
    [[...morning(1), ...morning(2)]],
    [[...morning(2), ...morning(3)]],
  ],
  [
    'team-move',
    { jobs: [{}, {}], technicians: 1, maxJobsPerDay: 2, vessels: [vesselOf({ transferMinutes: 10 })] },
    [morning(1), hours(1, 12, 14)],
    [morning(1), hours(1, 11, 13)],
  ],
  [
    'sailing-time',
    { jobs: [{}, {}], vessels: [vesselOf({ transferMinutes: 30, maxSailingHours: 2 })] },
    [morning(1), morning(2)],
    [morning(1), morning(1)],
  ],
  [
    'vessel-weather',
    { jobs: [{}], vessels: [vesselOf({ limits })], waves: [roughAt(at(1, 8))] },
    [hours(1, 10, 12)],
    [morning(1)],
  ],
  [
    'vessel-overlap',
    { jobs: [{}, {}], vessels: [vesselOf()], roster: { shift: { startHour: 0, endHour: 0 } } },
    [hours(1, 22, 24), hours(2, 1, 3)],
    [hours(1, 22, 24), hours(2, 0, 2)],
  ],
];

function solversAccept(plan: WorkPlan, works: number[][]) {
  const model = new Model(plan);
  const solution = model.solutionOf(scheduleOf(plan, ...works));
  const timetable = new Timetable(model, solution, true);
  return (
    model.jobs.every((own) => model.isWhole(own, solution[own.index]) && timetable.isInOrder(own)) &&
    timetable.overloadCount === 0 &&
    (timetable.sailings?.settle() ?? true)
  );
}

const brokenBy = (plan: WorkPlan, works: number[][]) => [
  ...new Set(checkSchedule(plan, scheduleOf(plan, ...works)).violations.map(({ rule }) => rule)),
];

test.each(CASES)('%s', (rule, keys, kept, broken) => {
  const plan = planOf(keys);
  expect([brokenBy(plan, kept), solversAccept(plan, kept)]).toEqual([[], true]);
  expect([brokenBy(plan, broken), solversAccept(plan, broken)]).toEqual([[rule], false]);
});

test('vessel-kind', () => {
  const vessels = [vesselOf({ kind: 'jack-up' })];
  const [asking, silent] = [{ vessel: 'jack-up' }, {}].map((job) => planOf({ jobs: [job], vessels }));
  expect([brokenBy(asking, [morning(1)]), solversAccept(asking, [morning(1)])]).toEqual([[], true]);
  expect([brokenBy(silent, [morning(1)]), solversAccept(silent, [morning(1)])]).toEqual([
    ['vessel-kind'],
    false,
  ]);
});

test('no rule of the list lacks its test', () => {
  const tested = new Set([...CASES.map(([rule]) => rule), 'vessel-kind']);
  expect(RULES.filter(({ ids }) => !ids.some((id) => tested.has(id))).map(({ ids }) => ids)).toEqual([]);
});

test('a day that cannot be settled is no broken rule', () => {
  // Only 22 of 23 teams of two can sit in these 50 seats, but showing that takes more trips than are tried.
  const vessels = [7, 7, 9, 9, 9, 9].map((seats, i) =>
    vesselOf({ name: `v${i}`, seats, maxSailingHours: 6 + i / 10 }),
  );
  const plan = planOf({ turbineCount: 25, jobs: range(0, 23).map(() => ({ technicians: 2 })), vessels });
  const { violations, unsettledDays } = checkSchedule(
    plan,
    scheduleOf(plan, ...plan.jobs.map(() => morning(1))),
  );
  expect({ violations, unsettledDays }).toEqual({ violations: [], unsettledDays: [1] });
});

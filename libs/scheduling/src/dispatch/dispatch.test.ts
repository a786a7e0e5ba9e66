import { Random, range } from '@lull/foundation';
import { checkSchedule } from '../rules/check';
import { at, hours, planOf, scheduleOf, vesselOf, type Keys } from '../test-support/plans';
import { distanceM, shortestOrder } from './route';

function checked(keys: Keys, ...works: number[][]) {
  const plan = planOf(keys);
  return checkSchedule(plan, scheduleOf(plan, ...works));
}
const clock = (hour: number) => new Date(Math.round((hour % 24) * 60) * 60_000).toISOString().slice(11, 16);

test('the order of calls is as short as the best of all orders', () => {
  const random = new Random(1);
  const orders = (rest: number[]): number[][] =>
    rest.length === 0
      ? [[]]
      : rest.flatMap((i) => orders(rest.filter((k) => k !== i)).map((tail) => [i, ...tail]));
  for (let round = 0; round < 20; round++) {
    const [port, ...stops] = range(0, 6).map(() => ({ xM: random.below(9000), yM: random.below(9000) }));
    const lengthOf = (order: number[]) =>
      order.reduce(
        (total, stop, i) => total + distanceM(i === 0 ? port : stops[order[i - 1]], stops[stop]),
        0,
      );
    expect(lengthOf(shortestOrder(port, stops))).toBeCloseTo(
      Math.min(...orders(range(0, 5)).map(lengthOf)),
      6,
    );
  }
});

test('a team is fetched and set down again between its two jobs', () => {
  const keys = {
    jobs: [{}, { turbine: 2 }],
    technicians: 1,
    maxJobsPerDay: 2,
    vessels: [vesselOf({ transferMinutes: 10 })],
  };
  const [trip] = checked(keys, hours(1, 9, 11), hours(1, 12, 14)).trips;
  // A mile takes 6 minutes.
  expect([
    clock(trip.departureHour),
    ...trip.calls.map(({ kind, visit, hour }) => `${kind} ${visit.job.turbine} ${clock(hour)}`),
    clock(trip.arrivalHour),
  ]).toEqual([
    '08:44',
    'drop-off 0 08:50',
    'pick-up 0 11:00',
    'drop-off 2 11:50',
    'pick-up 2 14:00',
    '14:28',
  ]);
  expect(trip.distanceM).toBeCloseTo(6 * 1852);
});

test('one vessel cannot move more teams in an hour than its transfers allow', () => {
  const brokenWith = (teamCount: number) => {
    const jobs = range(0, 2 * teamCount).map(() => ({}));
    const keys = {
      jobs,
      turbineCount: 6,
      technicians: teamCount,
      maxJobsPerDay: 2,
      vessels: [vesselOf({ transferMinutes: 10, speedKn: 100 })],
    };
    return checked(keys, ...jobs.map((_, i) => (i % 2 ? hours(1, 12, 14) : hours(1, 9, 11)))).violations.at(0)
      ?.rule;
  };
  expect([brokenWith(2), brokenWith(3)]).toEqual([undefined, 'team-move']);
});

test('a team that starts late is not left waiting on its turbine', () => {
  const [trip] = checked(
    { jobs: [{}, {}], vessels: [vesselOf({ transferMinutes: 10 })] },
    hours(1, 9, 11),
    hours(1, 14, 16),
  ).trips;
  expect(trip.calls.map(({ hour }) => clock(hour))).toEqual(['08:50', '11:00', '13:50', '16:00']);
});

test('a team between two jobs waits aboard while the vessel moves another', () => {
  const keys = {
    jobs: [{}, {}, {}, {}],
    technicians: 2,
    maxJobsPerDay: 2,
    vessels: [vesselOf({ transferMinutes: 10 })],
  };
  const [{ calls }] = checked(
    keys,
    hours(1, 9, 10),
    hours(1, 9, 12),
    hours(1, 13, 17),
    hours(1, 15, 17),
  ).trips;
  expect(
    calls.slice(2, 6).map(({ kind, visit, hour }) => `${kind} ${visit.job.turbine} ${clock(hour)}`),
  ).toEqual(['pick-up 0 10:00', 'pick-up 1 12:00', 'drop-off 2 12:50', 'drop-off 3 14:50']);
});

describe('with turbine 1 closed for part of a day on which another team works from 09:00 to 17:00', () => {
  const callsAtIt = (from: number, until: number, work: number[]) => {
    const closure = {
      start: at(1, from),
      end: at(1, until),
      turbines: [1],
      vessels: [],
      isOfPort: false,
      reason: '',
    };
    const { violations, trips } = checked(
      {
        jobs: [{ length: { unit: 'hours', count: 8 } }, {}],
        vessels: [vesselOf({ transferMinutes: 10 })],
        closures: [closure],
      },
      hours(1),
      work,
    );
    if (violations.length > 0) return violations[0].rule;
    return trips[0].calls.filter(({ visit }) => visit.job.turbine === 1).map(({ hour }) => clock(hour));
  };

  test('its team is set down after the closure', () =>
    expect(callsAtIt(0, 12, hours(1, 13, 15))).toEqual(['12:50', '15:00']));
  test('or collected before it', () =>
    expect(callsAtIt(14, 24, hours(1, 11, 13))).toEqual(['10:50', '13:00']));
  test('a pick-up waits for its end', () =>
    expect(callsAtIt(13, 15, hours(1, 11, 13))).toEqual(['10:50', '15:00']));
  test('work cannot start as it ends', () => expect(callsAtIt(0, 13, hours(1, 13, 15))).toBe('closure'));
  test('nor end as it starts, if it outlasts the trip', () =>
    expect(callsAtIt(13, 24, hours(1, 11, 13))).toBe('closure'));
});

test('four vessels are filled to the last seat', () => {
  const jobs = [5, 4, 3].flatMap((technicians) => range(0, 4).map(() => ({ technicians })));
  const vessels = range(0, 4).map((i) => vesselOf({ name: `v${i}`, seats: 12 }));
  const { trips } = checked({ jobs, turbineCount: 12, vessels }, ...jobs.map(() => hours(1, 9, 11)));
  expect(trips.map(({ teams }) => teams.reduce((total, { technicians }) => total + technicians, 0))).toEqual([
    12, 12, 12, 12,
  ]);
});

describe('work on days 1, 2 and 5', () => {
  const totalsWith = (...vessels: Parameters<typeof vesselOf>[0][]) =>
    checked(
      { jobs: [{}, {}, {}], vessels: vessels.map((keys, i) => vesselOf({ name: `v${i}`, ...keys })) },
      ...[1, 2, 5].map((day) => hours(day, 9, 11)),
    ).bills.map(({ total }) => total);

  test.each([
    [{}, 3000],
    [{ payment: 'hire' }, 5000],
    [{ payment: 'hire', mobilisationCost: 700 }, 5700],
    [{ payment: 'charter', available: [{ start: at(1, 0), end: at(8, 0) }] }, 7000],
  ] as const)('%j costs %d', (keys, total) => expect(totalsWith(keys)).toEqual([total]));

  test('a cheap hire takes the two days together, and a vessel paid by the trip the last', () => {
    expect(totalsWith({ payment: 'hire', dayRate: 400 }, {})).toEqual([800, 1000]);
  });

  test('mobilisation pays only if the days save more', () => {
    expect(totalsWith({ dayRate: 500, mobilisationCost: 1400 }, {})).toEqual([2900, 0]);
    expect(totalsWith({ dayRate: 500, mobilisationCost: 1600 }, {})).toEqual([0, 3000]);
  });
});

/** A, B and C are one, two and three miles from the port. A mile takes six minutes, and a transfer ten. */
import type { Schedule } from '@lull/contracts';
import {
  backtest,
  broken,
  clock,
  day,
  evaluate,
  plan as planWith,
  refusal,
  ROUGH,
  spans,
  type Case,
} from '../test-support/by-hand';

const plan: typeof planWith = (keys, request) => planWith(keys, { skipsBaselines: true, ...request });
const ctv = { name: 'ctv', seats: 6, speedKn: 10, transferMinutes: 10 };
const port = { x: 0, y: 0 };
const hours = (workHours: number, keys = {}) => ({ workHours, downtime: 'shift-only', ...keys });
const tripsOf = ({ daySheets }: Schedule) =>
  daySheets.map(({ departure, arrival }) => `${clock(departure)} - ${clock(arrival)}`);

describe('maxWaitHours', () => {
  const tide = (from: string, until: string) => ({ from: day(1, from), until: day(1, until), port: true });
  const keysWith = (terms: object, ...closures: object[]): Case => ({
    days: [5],
    port,
    vessels: [{ ...ctv, ...terms }],
    closures,
    job: hours(8),
  });

  test('lets a vessel leave before the port closes and come home after it opens', async () => {
    const schedule = await plan(
      keysWith({ maxWaitHours: 2 }, tide('07:30', '09:30'), tide('17:00', '18:30')),
    );
    expect(tripsOf(schedule)).toEqual(['1 06:59 - 1 19:01']);
    const [{ calls, sailingHours }] = schedule.daySheets;
    expect(calls.map(({ time }) => clock(time))).toEqual(['1 08:50', '1 17:00']);
    expect(sailingHours).toBeCloseTo(32 / 60);
  });

  test('is no longer than stated, and is offered where it would help', async () => {
    const keys = keysWith({ maxWaitHours: 1.5 }, tide('07:30', '09:30'));
    expect(await broken(keys, { A: 1 })).toEqual(['closure']);
    expect(await refusal(keys)).toContain('give the vessels maxWaitHours: 2,');
  });

  test("holds the vessel's limits while it waits", async () => {
    const keys = keysWith({ maxWaitHours: 2, limits: { waveHeightM: { max: 1.5 } } }, tide('07:30', '09:30'));
    expect(await broken({ ...keys, days: [{ at: { 6: ROUGH } }] }, { A: 1 })).toEqual(['closure']);
  });

  test('does not let it leave before now', async () => {
    const keys = keysWith({ maxWaitHours: 2 }, tide('07:30', '09:30'));
    expect(await refusal(keys, { now: day(1, '07:10') })).toContain('No feasible schedule');
  });
});

const cost = { objective: 'cost', price: { perMwh: 10, currency: 'EUR' } };
const calm = (dayCount: number) => Array<number>(dayCount).fill(5);
const jackUp = {
  name: 'jack',
  kind: 'jack-up',
  seats: 20,
  dayRate: 1000,
  mobilisationCost: 3000,
  staysOffshore: true,
};
const lift = (keys = {}) => hours(8, { vessel: 'jack-up', ...keys });
const on = (number: number) => ({ earliestStart: day(number), latestStart: day(number) });
/** `[ordered, from, until]`, as days of the plan. */
const hiresOf = ({ hires }: Schedule) =>
  hires.map(({ orderedAt, from, until }) =>
    [orderedAt, from, until].map((time) => 1 + (Number(time) - Date.parse(day(1))) / 86_400_000),
  );

describe('payment: spot', () => {
  const liftsOn = (terms: object, ...numbers: number[]): Case => ({
    ...cost,
    days: calm(12),
    vessels: [{ ...jackUp, payment: 'spot', ...terms }],
    job: lift(on(numbers[0])),
    others: Object.fromEntries(numbers.slice(1).map((number) => [`on ${number}`, lift(on(number))])),
  });

  test('keeps the vessel over a short gap, and hires it anew after a long one', async () => {
    const schedule = await plan(liftsOn({}, 1, 4, 10));
    expect(hiresOf(schedule)).toEqual([
      [1, 1, 5],
      [10, 10, 11],
    ]);
    expect(schedule.cost?.vessels).toEqual([
      { vessel: 'jack', tripCount: 3, paidDayCount: 5, mobilisationCost: 6000, total: 11_000 },
    ]);
  });

  test('pays each hire for its shortest length, which can make one hire the cheaper', async () => {
    const [two, one] = await Promise.all([2, 5].map((minHireDays) => plan(liftsOn({ minHireDays }, 1, 10))));
    expect([hiresOf(two).length, two.cost?.vesselCost]).toEqual([2, 10_000]);
    expect([hiresOf(one), one.cost?.vesselCost]).toEqual([[[1, 1, 11]], 13_000]);
  });

  test('shortest hire and notice are refused for a vessel that is not hired', async () => {
    for (const key of ['minHireDays', 'noticeDays'])
      await expect(plan(liftsOn({ payment: 'charter', [key]: 3 }, 1))).rejects.toThrow(
        /not hired.*payment: spot/s,
      );
  });
});

describe('noticeDays', () => {
  const keysWith = (days: Case['days'], keys = {}): Case => ({
    ...cost,
    days,
    vessels: [
      { ...jackUp, payment: 'spot', noticeDays: 3, minHireDays: 2, limits: { waveHeightM: { max: 2 } } },
    ],
    job: lift({ downSince: day(1), latestStart: day(12) }),
    ...keys,
  });
  const morning = (number: number) => day(number, '06:00');
  const first = () => plan(keysWith(calm(12)), { now: morning(1) });

  test('makes a repair wait, and says to order today', async () => {
    const schedule = await first();
    expect([clock(schedule.jobs[0].start), hiresOf(schedule)]).toEqual(['4 09:00', [[1, 4, 6]]]);
    expect(schedule.warnings).toContainEqual(
      expect.stringContaining('Order jack today, for 2 days from 2030-07-04'),
    );
    expect(schedule.days.map(({ closedBy }) => closedBy).slice(2, 4)).toEqual([['hire-notice'], []]);
    expect(await broken(keysWith(calm(12)), { A: 3 })).toEqual(['hire-notice']);
  });

  test('is named where it leaves no schedule', async () => {
    const keys = keysWith(calm(12), { job: lift({ earliestStart: day(1), latestStart: day(2) }) });
    expect(await refusal(keys, { now: morning(1) })).toMatch(
      /can come on 2030-07-04[^]*noticeDays is 2 days shorter/,
    );
  });

  test('an order stands from morning to morning, and is mobilised once', async () => {
    let previous = await first();
    const costs: unknown[] = [];
    for (const number of [2, 3, 4, 5, 6]) {
      previous = await plan(keysWith(calm(12)), { previous, now: morning(number) });
      expect([clock(previous.jobs[0].start), hiresOf(previous)]).toEqual(['4 09:00', [[1, 4, 6]]]);
      costs.push(previous.cost?.vesselCost);
    }
    expect(costs).toEqual([5000, 5000, 5000, 1000, 0]);
  });

  test('it is paid for though the weather turns, and is lengthened to reach the calm', async () => {
    const days = calm(12).map((wind, i) => (i >= 3 && i <= 5 ? ROUGH : wind));
    const schedule = await plan(keysWith(days), { previous: await first(), now: morning(2) });
    expect([clock(schedule.jobs[0].start), hiresOf(schedule)]).toEqual(['7 09:00', [[1, 4, 8]]]);
    expect(schedule.cost?.vesselCost).toBe(7000);
  });

  test('it is paid for though its job is done by other means', async () => {
    const keys = keysWith(calm(12), { progress: [{ campaign: 'job', turbine: 'A', done: true }] });
    const schedule = await plan(keys, { previous: await first(), now: morning(2) });
    expect([hiresOf(schedule), schedule.cost?.vesselCost]).toEqual([[[1, 4, 6]], 5000]);
  });

  test('a hire is not ordered before the last morning that its notice allows', async () => {
    const keysOn = (number: number) => keysWith(calm(12), { job: lift(on(number)) });
    const previous = await plan(keysOn(8), { now: morning(1) });
    expect(hiresOf(previous)).toEqual([[5, 8, 10]]);
    expect(hiresOf(await plan(keysOn(11), { previous, now: morning(5) }))).toEqual([[8, 11, 13]]);
    expect(hiresOf(await plan(keysOn(11), { previous, now: morning(6) }))).toEqual([[5, 8, 12]]);
  });

  test('a backtest orders ahead, and pays for the days that the weather takes', async () => {
    const days = calm(12).map((wind, i) => (i === 3 || i === 4 ? ROUGH : wind));
    const { jobs, cost: paid } = await backtest({ ...keysWith(days), years: [calm(12)] }, 1);
    expect([clock(jobs[0].start), paid?.vesselCost]).toEqual(['6 09:00', 6000]);
  });
});

describe('staysWithJob', () => {
  const gearboxes = (...vessels: object[]): Case => ({
    ...cost,
    days: calm(8),
    vessels: vessels.map((terms, i) => ({ ...jackUp, name: `jack-${i}`, payment: 'hire', ...terms })),
    job: hours(16, { vessel: 'jack-up', turbines: ['A', 'C'] }),
  });

  test('one vessel does two jobs one after the other', async () => {
    expect((await plan(gearboxes({}))).cost?.vessels[0].paidDayCount).toBe(2);
    expect((await plan(gearboxes({ staysWithJob: true }))).cost?.vessels[0].paidDayCount).toBe(4);
    expect(await broken(gearboxes({ staysWithJob: true }), { A: 1, C: 2 })).toEqual(['stays-with-job']);
  });

  test('each job keeps its own vessel from day to day', async () => {
    const { jobs } = await evaluate(gearboxes({ staysWithJob: true }, { staysWithJob: true }), {
      A: 1,
      C: 2,
    });
    expect(jobs.map(({ visits }) => visits.map(({ vessel }) => vessel))).toEqual([
      ['jack-0', 'jack-0'],
      ['jack-1', 'jack-1'],
    ]);
  });

  test('it takes one team back aboard before it sails to the next job', async () => {
    const keys = {
      ...gearboxes({ staysWithJob: true, speedKn: 10, transferMinutes: 10 }),
      job: hours(3, { vessel: 'jack-up', turbines: ['A', 'C'] }),
    };
    const { daySheets } = await evaluate(keys, { A: day(1, '09:00'), C: day(1, '13:00') });
    expect(daySheets[0].calls.map(({ kind, turbine, time }) => `${kind} ${turbine} ${clock(time)}`)).toEqual([
      'drop-off A 1 08:50',
      'pick-up A 1 12:00',
      'drop-off C 1 12:50',
      'pick-up C 1 16:00',
    ]);
  });

  test('in a replan it finishes the job that it is with before it goes to a failure', async () => {
    const keys = {
      ...gearboxes({ staysWithJob: true }),
      job: hours(16, { vessel: 'jack-up', interruptible: true, ...on(1) }),
    };
    const previous = await plan(keys, { now: day(1, '06:00') });
    const others = { repair: lift({ turbines: ['B'], downSince: day(1, '20:00'), latestStart: day(8) }) };
    const { jobs } = await plan({ ...keys, others }, { previous, now: day(2, '06:00') });
    expect([clock(jobs[0].end), clock(jobs[1].start)]).toEqual(['2 17:00', '3 09:00']);
  });

  test('a spot hire does not end while its job pauses', async () => {
    const keys = {
      ...gearboxes({
        staysWithJob: true,
        payment: 'spot',
        mobilisationCost: 10,
        limits: { waveHeightM: { max: 2 } },
      }),
      days: [5, ROUGH, ROUGH, 5],
      job: hours(16, { vessel: 'jack-up', interruptible: true }),
    };
    expect(hiresOf(await plan(keys))).toEqual([[1, 1, 5]]);
  });
});

describe("a vessel's own shift", () => {
  const allDay = { ...jackUp, shift: { start: '00:00', end: '00:00' } };
  const workOf = ({ jobs }: Schedule) => jobs.map(({ work }) => spans(work));

  test("is worked round the clock by people who are not the crew's, while the crew keeps its hours", async () => {
    const schedule = await plan({
      days: calm(3),
      crew: { technicians: 2, maxConcurrent: 1, skills: { rope: 0 } },
      vessels: [ctv, allDay],
      job: hours(30, {
        vessel: 'jack-up',
        technicians: 8,
        skills: { rope: 2 },
        downSince: day(1, '03:00'),
        latestStart: day(1),
      }),
      others: { service: hours(16, { turbines: ['B'], technicians: 2, ...on(1), latestFinish: day(2) }) },
    });
    expect(workOf(schedule)).toEqual([['1 03:00 - 2 09:00'], ['1 09:00 - 1 17:00', '2 09:00 - 2 17:00']]);
    expect(schedule.days[0].shiftHourCount).toBe(8);
  });

  test('gives a job in days its whole shifts, and a date its start', async () => {
    const keys = {
      days: calm(3),
      vessels: [ctv, { ...jackUp, shift: { start: '12:00', end: '22:00' } }],
      job: { days: 2, vessel: 'jack-up', downtime: 'shift-only' },
      others: { service: { turbines: ['B'], downtime: 'continuous', ...on(3) } },
      pinned: [{ campaign: 'job', turbine: 'A', start: day(2) }],
    };
    const schedule = await plan(keys);
    expect(workOf(schedule)).toEqual([['2 12:00 - 2 22:00', '3 12:00 - 3 22:00'], ['3 09:00 - 3 17:00']]);
    expect(schedule.lostEnergyMwh).toBeCloseTo(14);
    expect(await broken(keys, { A: 2, 'service B': 3 })).toEqual([]);
  });

  test("does not open its hours to the crew's jobs", async () => {
    const keys = { days: calm(1), vessels: [ctv, allDay], job: hours(2) };
    expect(await broken(keys, { A: day(1, '05:00') })).toEqual(['shift']);
  });

  test('lets a night boat take what the crew has no people for', async () => {
    const { jobs } = await plan({
      ...cost,
      days: calm(2),
      crew: { technicians: 2 },
      vessels: [ctv, { ...ctv, name: 'night', dayRate: 500, shift: { start: '18:00', end: '02:00' } }],
      job: hours(8, { turbines: ['A', 'B'], technicians: 2, ...on(1), latestFinish: day(2, '02:00') }),
    });
    expect(jobs.map(({ visits: [{ vessel, start }] }) => `${vessel} ${clock(start)}`).sort()).toEqual([
      'ctv 1 09:00',
      'night 1 18:00',
    ]);
  });

  test("is refused if it and the crew's would take over a day", async () => {
    const keys = { days: calm(2), vessels: [{ ...ctv, shift: { start: '20:00', end: '10:00' } }] };
    await expect(plan(keys)).rejects.toThrow(/over 24 hours/);
  });
});

describe('includesSailing', () => {
  // The run to A takes 70 minutes with its transfer, which leaves the hours from 09:00 to 17:00.
  const keysWith = (job: object): Case => ({
    days: calm(2),
    port,
    crew: { shift: { start: '07:00', end: '19:00', includesSailing: true } },
    vessels: [{ ...ctv, speedKn: 1 }],
    job,
  });

  test.each([[hours(16)], [{ days: 2 }], [hours(16, { interruptible: true })]])(
    'keeps every trip within the shift, over several days: %j',
    async (job) =>
      expect(tripsOf(await plan(keysWith(job)))).toEqual(['1 07:50 - 1 18:10', '2 07:50 - 2 18:10']),
  );

  test('leaves fewer hours for a turbine that is farther out', async () => {
    expect(await refusal(keysWith(hours(16, { turbines: ['C'] })))).toContain('No feasible schedule exists');
    expect(tripsOf(await plan(keysWith(hours(8, { turbines: ['C'] }))))).toEqual([
      '1 07:50 - 1 18:10',
      '2 07:50 - 2 18:10',
    ]);
  });

  test('counts the calls for the other teams aboard', async () => {
    const keys = keysWith(hours(2, { turbines: ['A', 'B'] }));
    const both = (time: string) => ({ A: day(1, time), B: day(1, time) });
    const slow = { ...keys, vessels: [{ ...ctv, speedKn: 1, transferMinutes: 40 }] };
    expect(await broken(slow, both('10:00'))).toEqual(['shift']);
    expect(await broken(slow, both('11:00'))).toEqual([]);
  });
});

import fc from 'fast-check';
import { scheduleIcs } from '..';
import { AWKWARD_NAMES, job, madeUpPlan, madeUpReplan, madeUpSchedule } from '../test-support/made-up';
import { readCalendar } from '../test-support/read-calendar';

const eventsOf = async (schedule, plan = madeUpPlan()) =>
  readCalendar(await scheduleIcs(schedule, plan)).events;
const uidOf = async (one, plan?) => (await eventsOf(madeUpSchedule([one]), plan))[0].UID;

test('a job is an event in UTC, described in the plan’s zone', async () => {
  const [event] = await eventsOf(madeUpSchedule());
  expect(event).toMatchObject({
    DTSTART: '20240502T060000Z',
    DTEND: '20240502T140000Z',
    SUMMARY: 'A1: service',
    STATUS: 'CONFIRMED',
    SEQUENCE: '0',
    DTSTAMP: '19800101T000000Z',
  });
  expect(event.DESCRIPTION).toContain('Work: Thu 2024-05-02 08:00 to 16:00');
});

test('an id follows plan, campaign and turbine, and not the start', async () => {
  expect(await uidOf(job('A1', 9))).toBe(await uidOf(job('A1', 2)));
  const others = await Promise.all([
    uidOf(job('A1', 2)),
    uidOf(job('A2', 2)),
    uidOf(job('1', 2, { campaign: 'serviceA' })),
    uidOf(job('A1', 2), madeUpPlan(undefined, { name: 'Other' })),
    uidOf(job('A1', 2), madeUpPlan(['A1'], { name: '' })),
    uidOf(job('A1', 2), madeUpPlan(['A1', 'A2'], { name: '' })),
  ]);
  expect(new Set(others).size).toBe(6);
});

test('a replan raises the sequence, marks what is provisional and cancels what is gone', async () => {
  const { schedule, plan } = madeUpReplan();
  const events = await eventsOf(schedule, plan);
  expect(events.map((event) => [event.SUMMARY, event.STATUS])).toEqual([
    ['A1: service', 'CONFIRMED'],
    ['A2: service', 'CONFIRMED'],
    ['B2: repair', 'CONFIRMED'],
    ['B1: service (provisional)', 'TENTATIVE'],
    ['Tern to A1', 'CONFIRMED'],
    ['Tern to A2, B2', 'CONFIRMED'],
    ['Tern to B1 (provisional)', 'TENTATIVE'],
    ['A3: service (removed)', 'CANCELLED'],
    ['Tern: no trip', 'CANCELLED'],
  ]);
  expect(new Set(events.map((event) => `${event.SEQUENCE} ${event.DTSTAMP}`))).toEqual(
    new Set(['2 20240503T040000Z']),
  );
  expect(events[7].UID).toBe(await uidOf(job('A3', 6)));
  const [oldTrip] = await eventsOf(
    madeUpSchedule([], { daySheets: [{ ...schedule.daySheets[0], date: '2024-05-04' }] }),
  );
  expect(events[8]).toMatchObject({ UID: oldTrip.UID, 'DTSTART;VALUE=DATE': '20240504' });
});

test('a job that breaks a rule is never confirmed, and one given twice has two ids', async () => {
  const violations = [{ rule: 'duplicate-job', campaign: 'service', turbine: 'A1', message: 'given twice' }];
  const events = await eventsOf(madeUpSchedule([job('A1', 2), job('A1', 3)], { violations }));
  expect(events[0]).toMatchObject({ STATUS: 'TENTATIVE', SUMMARY: 'A1: service (breaks a rule)' });
  expect(events[0].UID).not.toBe(events[1].UID);
});

test('any name stays text, folded by octets', async () => {
  const piece = fc.oneof(
    fc.constantFrom(...AWKWARD_NAMES, '\nEND:VEVENT\n', '風車'),
    fc.string({ unit: 'grapheme' }),
  );
  const names = fc.array(piece, { minLength: 1, maxLength: 20 }).map((pieces) => pieces.join('') || 'x');
  const staysText = fc.asyncProperty(names, async (name) => {
    const schedule = madeUpSchedule([job(name, 2, { campaign: name })], { planName: name });
    const { calendar, events } = readCalendar(await scheduleIcs(schedule, madeUpPlan()));
    expect(calendar['X-WR-CALNAME']).toBe(name);
    expect(events.map((event) => event.SUMMARY)).toEqual([`${name}: ${name}`]);
  });
  await fc.assert(staysText, { seed: 1, numRuns: 60 });
});

test('control characters, which the format forbids, are replaced', async () => {
  expect((await eventsOf(madeUpSchedule([job('a\0b\rc', 2)])))[0].SUMMARY).toBe('a\uFFFDb\nc: service');
});

test('a calendar with no jobs still holds a component', async () => {
  const text = await scheduleIcs(madeUpSchedule([]), madeUpPlan());
  expect(readCalendar(text)).toMatchObject({ calendar: { VERSION: '2.0', TZID: 'UTC' }, events: [] });
});

test.each([[[]], [[job('A1', 2)]]])(
  'the calendar’s properties come before its components: %#',
  async (jobs) => {
    const lines = (await scheduleIcs(madeUpSchedule(jobs), madeUpPlan())).split('\r\n');
    expect(lines.slice(0, 5).map((line) => line.split(':')[0])).toEqual([
      'BEGIN',
      'VERSION',
      'PRODID',
      'X-WR-CALNAME',
      'BEGIN',
    ]);
    expect(lines.slice(-3)).toEqual([expect.stringMatching(/^END:V(EVENT|TIMEZONE)$/), 'END:VCALENDAR', '']);
  },
);

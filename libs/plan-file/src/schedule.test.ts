import { Plan } from '@lull/contracts';
import { readConditions, readSchedule } from '.';
import { fileWith } from './test-support/plans';

const planWith = (start = '08:00', end = '16:00') =>
  Plan.fromPartial({
    timeZone: 'Europe/Berlin',
    crew: { shift: { start, end } },
    farm: { turbines: ['WTG 01', 'b1', 'B1', '1-11'].map((id) => ({ id })) },
    campaigns: [{ name: 'Blade check' }],
  });
const jobOf = async (text, plan = planWith()) => (await readSchedule(fileWith(text), plan)).jobs[0];
const row = (header, cells) => `campaign,turbine,${header}\nx,y,${cells}`;

test.each([
  ['start,startTime', '2021-05-01,11:00', '2021-05-01T11:00'],
  ['Start,Time', '01.05.2021,1100', '2021-05-01T11:00'],
  ['start,hour', '2021-05-01 00:00:00,9', '2021-05-01T09:00'],
  ['start,start time', '2021-05-01,2:30 PM', '2021-05-01T14:30'],
  ['start,startTime', '2021-05-01,', '2021-05-01'],
  ['start,startTime', '2021-05-01T11:00,11:00', '2021-05-01T11:00'],
  ['startDate,startTime', '2021-05-01,2021-05-01 11:00', '2021-05-01T11:00'],
  ['date,start', '2021-05-01,11:00', '2021-05-01T11:00'],
  ['date,time', '2021-05-01,11:00', '2021-05-01T11:00'],
  ['start,start time (UTC)', '2021-05-01,11:00', '2021-05-01T11:00Z'],
  ['start,time zone', '2021-05-01 11:00,Europe/London', '2021-05-01T11:00+01:00'],
  ['start,tz', '2021-05-01 11:00,UTC-5', '2021-05-01T11:00-05:00'],
  ['start', '2021-05-01 00:00:00', '2021-05-01'],
  ['start', '2021-05-01T00:00+02:00', '2021-05-01T00:00+02:00'],
  ['startUtc', '2021-05-01 00:00', '2021-05-01T00:00Z'],
])('the columns %s with %s start at %s', async (header, cells, start) =>
  expect((await jobOf(row(header, cells))).start).toBe(start),
);

test.each([
  ['00:00', '24:00', '2021-05-01T00:00'],
  ['20:00', '06:00', '2021-05-01T00:00'],
  ['06:00', '06:00', '2021-05-01T00:00'],
  ['16:00', '00:00', '2021-05-01'],
])('with a shift from %s to %s, midnight is %s', async (from, to, start) =>
  expect((await jobOf(row('start', '2021-05-01 00:00'), planWith(from, to))).start).toBe(start),
);

test('JSON may give the time of day and the zone apart too', async () => {
  const jobs = [{ campaign: 'x', turbine: 'y', start: '2021-05-01', startTime: '11:00' }];
  expect((await jobOf(JSON.stringify({ timeZone: 'UTC', jobs }))).start).toBe('2021-05-01T11:00Z');
});

test.each([
  ['start,startTime', '2021-05-01T09:00,11:00', ':2: startTime: "11:00" differs from the start'],
  ['start,time', '2021-05-01,early', ':2: time: "early" is no time of day'],
  ['start,tz', '2021-05-01T09:00,ship', ':2: timeZone: unknown time zone "ship"'],
  ['start (ship time)', '2021-05-01T09:00', 'the time zone "ship time" is not understood'],
  ['start,now (XYZT)', '2021-05-01T09:00,2021-04-30T09:00', 'the time zone "XYZT" is not understood'],
])('refuses %s with %s', (header, cells, message) =>
  expect(jobOf(row(header, cells))).rejects.toThrow(message),
);

test('a zone that a title gives must be understood', () =>
  expect(jobOf(`# Time zone: Atlantis\n${row('start', '2021-05-01T09:00')}`)).rejects.toThrow(
    '"Atlantis" is not understood',
  ));

test('the time of the last replan heeds the zone of its column', async () => {
  const { now } = await readSchedule(
    fileWith(row('start,now (UTC)', '2021-05-01,2021-04-30 09:00')),
    planWith(),
  );
  expect(now).toEqual(new Date('2021-04-30T09:00Z'));
});

test('a cancelled row is no job', async () =>
  expect(await jobOf(row('start,status', '2021-05-01,Cancelled'))).toBeUndefined());

test.each([
  ['wtg-1', 'WTG 01'],
  ['B1', 'B1'],
  ['B01', 'B01'],
  ['11-1', '11-1'],
])('names that were typed again match where one alone fits: %s', async (written, turbine) =>
  expect(await jobOf(`campaign,turbine,start\nBLADE_CHECK,${written},2021-05-01`)).toMatchObject({
    campaign: 'Blade check',
    turbine,
  }),
);

test('conditions warn of a column that would change the power', async () => {
  const warn = jest.fn();
  const file = fileWith('wind_speeds,wind_directions,stopped,yaw_angle,note\n8,270,wtg1,20,a');
  expect(await readConditions(file, planWith().farm as never, warn)).toMatchObject([
    { speedMps: 8, off: [0] },
  ]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('"yaw_angle" is not used')]]);
});

/** A is a mile from the port: six minutes' sailing, and ten for each transfer. The shift is from 09:00 to 17:00. */
import { broken, clock, day, plan, refusal, spans, type Case } from '../test-support/by-hand';

const ctv = { name: 'ctv', seats: 6, speedKn: 10, transferMinutes: 10 };
const afloat = { days: [5], vessels: [ctv], port: { x: 0, y: 0 } };
const hours = (workHours: number, keys = {}) => ({ workHours, downtime: 'shift-only', ...keys });
const during = (from: string, until: string) => ({ from: day(1, from), until: day(1, until) });
const workOf = async (keys: Case) => (await plan(keys)).jobs.flatMap(({ work }) => spans(work));

describe('a vessel that needs daylight', () => {
  // On the equator at 37.5° west, the sun rises at about 08:30 UTC.
  const keys = {
    ...afloat,
    position: { latitude: 0, longitude: -37.5 },
    vessels: [{ ...ctv, limits: { daylight: true } }],
  };

  test('leaves once the whole hour is light', async () => {
    const { daySheets } = await plan({ ...keys, job: hours(7) });
    expect(daySheets.map(({ departure }) => clock(departure))).toEqual(['1 09:44']);
  });

  test('makes no trip that starts in the dark, though the work is all in daylight', async () => {
    expect(await refusal({ ...keys, job: hours(8) })).toMatch(
      /No feasible schedule exists[^]*daylight rules out/,
    );
  });

  test('gives way to one that needs none', async () => {
    const vessels = [...keys.vessels, { ...ctv, name: 'lit', dayRate: 500 }];
    expect((await plan({ ...keys, vessels, job: hours(8) })).daySheets[0].vessel).toBe('lit');
  });
});

describe('crew that changes during a shift', () => {
  const crewWith = (...availability: object[]) => ({ technicians: 2, skills: { rope: 1 }, availability });

  test('does no work once it has left', async () => {
    const crew = crewWith({ ...during('12:00', '23:00'), technicians: 0 });
    expect(await workOf({ days: [5], crew, job: hours(3) })).toEqual(['1 09:00 - 1 12:00']);
    expect(await refusal({ days: [5], crew, job: hours(4) })).toContain('No feasible schedule exists');
    expect(await broken({ days: [5], crew, job: hours(3) }, { A: day(1, '10:00') })).toEqual(['technicians']);
  });

  test('works once it has come, from the first whole hour', async () => {
    const crew = crewWith({ ...during('00:00', '12:30'), skills: { rope: 0 } });
    expect(await workOf({ days: [5], crew, job: hours(4, { skills: { rope: 1 } }) })).toEqual([
      '1 13:00 - 1 17:00',
    ]);
  });

  test('goes on after a break', async () => {
    const crew = crewWith({ ...during('12:00', '13:00'), technicians: 0 });
    expect(await workOf({ days: [5], crew, job: hours(7, { technicians: 2, interruptible: true }) })).toEqual(
      ['1 09:00 - 1 12:00', '1 13:00 - 1 17:00'],
    );
  });

  test('does no more jobs in the morning for the people who come in the afternoon', async () => {
    const keys = {
      days: [5],
      crew: crewWith({ ...during('15:00', '17:00'), technicians: 4 }),
      job: hours(2, { turbines: ['A', 'B'], technicians: 2 }),
    };
    expect(await broken(keys, { A: day(1, '09:00'), B: day(1, '11:00') })).toEqual(['technicians']);
    expect(await workOf(keys)).toContain('1 15:00 - 1 17:00');
  });
});

describe('a closure', () => {
  test('of a vessel bars its way out and its way home', async () => {
    const closures = [during('00:00', '09:00'), during('17:00', '23:00')].map((dates) => ({
      ...dates,
      vessels: ['ctv'],
      reason: 'in dock',
    }));
    expect(await workOf({ ...afloat, closures, job: hours(6) })).toEqual(['1 10:00 - 1 16:00']);
    expect(await refusal({ ...afloat, closures, job: hours(7) })).toContain('a closure (in dock)');
  });

  test('of a vessel at one turbine leaves it the others', async () => {
    const closures = [{ ...during('00:00', '23:00'), vessels: ['ctv'], turbines: ['B'] }];
    expect(await workOf({ ...afloat, closures, job: hours(8) })).toEqual(['1 09:00 - 1 17:00']);
  });

  test('that a team sits out on its turbine is warned of', async () => {
    const closures = [{ ...during('12:00', '13:00'), reason: 'lightning' }];
    const { warnings, daySheets } = await plan({
      ...afloat,
      closures,
      job: hours(7, { interruptible: true }),
    });
    expect(daySheets[0].calls.map(({ time }) => clock(time))).toEqual(['1 08:50', '1 17:00']);
    expect(warnings).toEqual([expect.stringMatching(/through a closure.*A on 2030-07-01 \(lightning\)/)]);
  });

  test('of the site bars the transfers before and after work', async () => {
    const keys = { ...afloat, closures: [{ ...during('12:00', '13:00'), reason: 'lightning' }] };
    expect(await workOf({ ...keys, job: hours(3) })).toEqual(['1 14:00 - 1 17:00']);
    expect(await refusal({ ...keys, job: hours(4) })).toMatch(/closure rules out 5 .*lightning/);
    for (const start of ['09:00', '13:00'])
      expect(await broken({ ...keys, job: hours(3) }, { A: day(1, start) })).toEqual(['closure']);
  });
});

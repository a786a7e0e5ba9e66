/** A, B and C are one, two and three miles from the port. A mile takes six minutes, and a transfer ten. */
import type { Schedule } from '@lull/contracts';
import { broken, clock, day, plan as planWith, refusal, ROUGH, type Case } from '../test-support/by-hand';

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

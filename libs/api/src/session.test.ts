import { scratchFolder } from '@lull/testing';
import { embeddedPlanner } from '@lull/planner';
import { join } from 'node:path';
import { evaluate, loadPlan } from './index';
import { OpenSession } from './session';

const forecast = (waveHeightM) =>
  [
    'time,windSpeedMps,windDirectionDeg,waveHeightM',
    ...Array.from({ length: 48 }, (_, hour) =>
      [new Date(Date.UTC(2027, 4, 3, hour)).toISOString(), 8, 270, waveHeightM].join(),
    ),
  ].join('\n');

const PLAN = `
timeZone: UTC
farm:
  layout: [{ id: A, x: 0, y: 0 }]
  turbine: { curve: [[3, 1000, 0.8], [25, 1000, 0.1]], rotorDiameterM: 100, hubHeightM: 80 }
weather:
  forecasts: [{ path: 1.csv, issued: 2027-05-02T06:00 }, { path: 2.csv, issued: 2027-05-03T06:00 }]
  windHeightM: 80
limits: { waveHeightM: { max: 1.5 } }
crew: { shift: { start: '08:00', end: '16:00' } }
campaigns: [{ name: s, earliestStart: 2027-05-03, latestStart: 2027-05-04, days: 1 }]
`;
const schedule = {
  jobs: [{ campaign: 's', turbine: 'A', start: '2027-05-04' }],
  now: new Date('2027-05-02T07:00Z'),
};

let path, planner, session;
beforeEach(() => {
  path = join(scratchFolder({ 'plan.yaml': PLAN, '1.csv': forecast(1), '2.csv': forecast(2) }), 'plan.yaml');
  planner = embeddedPlanner();
  jest.spyOn(planner, 'ingest');
  session = new OpenSession(planner);
});
afterEach(() => session.close());

test('a session uploads weather once, however often the plan is read', async () => {
  for (let round = 0; round < 3; round++)
    expect((await evaluate(await loadPlan(path), schedule, { session })).lostEnergyMwh).toBeCloseTo(24);
  expect(planner.ingest).toHaveBeenCalledTimes(1);
});

test('a session uploads again what the planner has lost', async () => {
  const loaded = await loadPlan(path);
  planner.ingest.mockResolvedValueOnce({ id: '0'.repeat(64) });
  await expect(evaluate(loaded, schedule, { session })).rejects.toThrow('there is no weather dataset');
  expect((await evaluate(loaded, schedule, { session })).lostEnergyMwh).toBeCloseTo(24);
});

test("yesterday's schedule meets today's forecast only with `now`", async () => {
  const loaded = await loadPlan(path);
  const rules = async (now) =>
    (await evaluate(loaded, schedule, { session, now })).violations.map(({ rule }) => rule);
  expect(await rules(undefined)).toEqual([]);
  expect(await rules('2027-05-03T05:59')).toEqual([]);
  expect(await rules('2027-05-03T06:00')).toEqual(['wave-height']);
  await expect(rules('soon')).rejects.toThrow('"soon" is not a time');
});

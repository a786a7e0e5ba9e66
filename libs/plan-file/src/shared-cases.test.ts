import { describeShared, sharedPath } from '@lull/testing';
import { readdirSync, readFileSync } from 'node:fs';
import { loadPlan, readSchedule } from '.';

describeShared('the reference cases', () => {
  test('each plan and its schedule are read without a warning', async () => {
    for (const name of readdirSync(sharedPath('cases/schedules'))) {
      const { plan, warnings } = await loadPlan(sharedPath('cases', name.replace('.csv', '.yaml')));
      const path = sharedPath('cases/schedules', name);
      const rows = readFileSync(path, 'utf8').trim().split(/\r?\n/).slice(1);
      const { jobs } = await readSchedule(path, plan);
      expect(jobs.map((job) => `${job.campaign},${job.turbine},${job.start}`)).toEqual(
        rows.map((row) => row.replace(':00Z', 'Z')),
      );
      expect(warnings).toEqual([]);
    }
  });

  test('the plan with every kind of job', async () => {
    const { plan, weather, history } = await loadPlan(sharedPath('cases/mixed-2014.yaml'));
    expect(plan).toMatchObject({
      timeZone: 'America/New_York',
      farm: { wake: { model: 'jensen-local' }, types: [{ rotorDiameterM: 107, hubHeightM: 80 }] },
      weather: { datasetId: '', shear: { exponent: 0.12 } },
      limits: { hubWindSpeedMps: { max: 22 }, waveHeightM: { max: 3 } },
      crew: { shift: { start: '08:00', end: '18:00' }, maxConcurrent: 4 },
      campaigns: [
        { job: { workHours: 23, downtime: 'DOWNTIME_CONTINUOUS', earliestStart: '2014-10-25' } },
        { turbines: [], job: { downtime: 'DOWNTIME_SHIFT_ONLY' } },
        { turbines: ['T02', 'T13', 'T19', 'T25'], job: { days: 2 } },
      ],
    });
    expect(plan.campaigns[2].overrides.get('T19')).toEqual({
      days: 1,
      earliestStart: '2014-11-03',
      downtime: 'DOWNTIME_UNSPECIFIED',
    });
    expect(weather?.options).toEqual({
      timeZone: 'America/New_York',
      windHeightM: 5,
      preferredHeightM: 80,
      hourOffsetMinutes: 0,
      areForecasts: false,
    });
    expect([weather?.files[0].bytes.length, history]).toEqual([779_195, undefined]);
  });
});

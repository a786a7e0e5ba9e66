import { describeShared, lullJson, runLull, scratchFolder, sharedPath } from '@lull/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const cwd = scratchFolder({
  'layout.csv': 'Name,Lat,Lon (W)\nOSS,54.01,2\nA1,54,2\n',
  'curve.csv': 'ws,P\n3,0\n12,2000\n',
  'wind.csv': 'time,windSpeedMps,windDirectionDeg\n2019-03-01T09:00,20,270\n2019-03-01T10:00,20,270\n',
  'plan.yaml': `
timeZone: UTC
farm:
  layout: layout.csv
  turbine: { curve: curve.csv, rotorDiameterM: 80, hubHeightM: 70, cutOutMps: 25, thrust: generic }
weather: { files: [wind.csv], windHeightM: 70 }
crew: { shift: { start: "09:00", end: "11:00" } }
campaigns: [{ name: job, earliestStart: 2019-03-01, latestStart: 2019-03-01, days: 1, downtime: shift-only }]
`,
});

test('a schedule and its report say what was made of the farm’s files', async () => {
  const schedule = await lullJson(['plan', 'plan.yaml', '--out', 'out'], { cwd });
  expect([schedule.lostEnergyMwh, schedule.jobs.length]).toEqual([expect.closeTo(4, 6), 1]);
  expect(schedule.assumptions).toContainEqual(expect.stringContaining('Thrust follows a generic curve'));
  const report = readFileSync(join(cwd, 'out/report.html'), 'utf8');
  for (const words of ['deg W', 'OSS (by its name)', 'power carried on from 12 m/s'])
    expect(report).toContain(words);
});

describeShared('a curve that ends at rated speed', () =>
  test('is planned on with a warning', async () => {
    const { stderr } = await runLull(['plan', sharedPath('faults/farm/season-ends-at-rated.plan.yaml')]);
    expect(stderr).toContain('at 12 m/s the power curve ends');
  }),
);

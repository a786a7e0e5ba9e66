import { lullJson, runLull, scratchFolder } from '@lull/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const buoy = (year: number) =>
  `#YY MM DD hh mm WDIR WSPD PRES\n${year} 03 01 09 00 270 8.0 1010\n${year} 03 01 10 00 270 8.0 1010\n`;
const cwd = scratchFolder({
  'buoy<b>.txt': buoy(2019),
  '2017.txt': buoy(2017),
  '2018.txt': buoy(2018),
  'plan.yaml': `
timeZone: UTC
farm:
  layout: [{ id: T1, x: 0, y: 0 }]
  turbine: { curve: [[3, 0, 0.8], [12, 2000, 0.8], [25, 2000, 0.1]], rotorDiameterM: 80, hubHeightM: 70 }
weather: { files: ["buoy<b>.txt"], history: [2017.txt, 2018.txt], windHeightM: 5 }
crew: { shift: { start: "09:00", end: "11:00" } }
campaigns: [{ name: job, earliestStart: 2019-03-01, latestStart: 2019-03-01, days: 1, downtime: shift-only }]
`,
});
const WIND = { key: 'windSpeedMps', column: 'WSPD', unit: 'm/s', heightM: 5, assumed: ['unit', 'heightM'] };
const BUOY = {
  file: 'buoy<b>.txt',
  role: 'weather',
  format: 'NDBC text',
  columns: expect.arrayContaining([WIND]),
  leftOut: ['not used: PRES'],
};

test.each(['check plan.yaml', 'weather buoy<b>.txt --wind-height 5'])(
  'lull %s says what was understood',
  async (command) => {
    const { stdout } = await runLull(command.split(' '), { cwd });
    expect(stdout).toContain('buoy<b>.txt (weather): NDBC text\n');
    expect(stdout).toMatch(/^ {2}time +YY \+ MM \+ DD \+ hh \+ mm +UTC$/m);
    expect(stdout).toMatch(/^ {2}windSpeedMps +WSPD +m\/s \(assumed\) +5 m \(assumed\)$/m);
    expect(stdout).toContain('Left out: not used: PRES.');
    expect((await lullJson(command.split(' '), { cwd })).files).toContainEqual(expect.objectContaining(BUOY));
  },
);

test('so do the schedule and its report, without the folders, and once for files that are alike', async () => {
  const { files } = await lullJson(['plan', join(cwd, 'plan.yaml'), '--out', 'out'], { cwd });
  expect(files.slice(-2)).toMatchObject([BUOY, { file: '2017.txt, 2018.txt', role: 'history' }]);
  const report = readFileSync(join(cwd, 'out/report.html'), 'utf8');
  expect(report).toContain('<h4>buoy&#60;b&#62;.txt (weather): NDBC text</h4>');
  expect(report).toContain('5 m (assumed)');
});

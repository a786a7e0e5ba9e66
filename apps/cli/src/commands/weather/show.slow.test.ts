import { describeShared, lullJson, runLull, scratchFolder, sharedPath } from '@lull/testing';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

const cwd = scratchFolder({
  'wind.csv':
    'time,windSpeedMps,windDirectionDeg\n2019-03-01T00:10,4,350\n2019-03-01T02:00,8,10\n2019-03-01T07:00,0,\n',
  'waves.gz': gzipSync('time,waveHeightM\n2019-03-01T00:00Z,0\n2019-03-01T01:00Z,1.25\n'),
  'mast.csv': 'Stamp;Speed;Hs\n01/03/2019 00:00;18;-999\n01/03/2019 01:00;36;2,5\n',
  'calm.csv': 'time,windSpeedMps\n2019-03-01T00:00,1\n',
  'storm.csv': 'time,windSpeedMps\n2019-03-01T00:00,25\n',
  'bad.csv': 'time,windSpeedMps\n2019-03-01T00:00,5\n2019-03-01T01:00,brisk\n',
  'centuries.csv': 'time,windSpeedMps\n1919-03-01T00:00,5\n2019-03-09T00:00,5\n',
  'huge.txt': '',
});
truncateSync(join(cwd, 'huge.txt'), 2 ** 32);

const weather = (args: string) => lullJson(['weather', ...args.split(' ')], { cwd });

test('files merge into hours in which zero is a value, unknown is absent and filled is marked', async () => {
  const { hours, coverage, gaps } = await weather('wind.csv waves.gz');
  expect(hours).toEqual([
    { time: '2019-03-01T00:00:00Z', windSpeedMps: 4, windDirectionDeg: 350, waveHeightM: 0 },
    {
      time: '2019-03-01T01:00:00Z',
      windSpeedMps: 6,
      windDirectionDeg: 0,
      waveHeightM: 1.25,
      filled: ['windSpeedMps', 'windDirectionDeg'],
    },
    { time: '2019-03-01T02:00:00Z', windSpeedMps: 8, windDirectionDeg: 10 },
    ...[3, 4, 5, 6].map((hour) => ({ time: `2019-03-01T0${hour}:00:00Z` })),
    { time: '2019-03-01T07:00:00Z', windSpeedMps: 0 },
  ]);
  expect(coverage[0]).toEqual({
    quantity: 'windSpeedMps',
    measuredHourCount: 3,
    filledHourCount: 1,
    unknownHourCount: 4,
  });
  expect(gaps).toContainEqual({
    quantity: 'windSpeedMps',
    start: '2019-03-01T03:00:00Z',
    end: '2019-03-01T07:00:00Z',
    filled: false,
  });
});

test.each([
  [0, [4, undefined, 8, undefined, undefined, undefined, undefined, 0]],
  [4, [4, 6, 8, 6.4, 4.8, 3.2, 1.6, 0]],
])('--max-gap-hours %d', async (most, speeds) => {
  const { hours } = await weather(`wind.csv --max-gap-hours ${most}`);
  expect(hours.map((hour) => hour.windSpeedMps)).toEqual(speeds);
});

test('the table is in the zone asked for, and ends with what is known', async () => {
  const { stdout, stderr } = await runLull(['weather', 'wind.csv', '--time-zone', 'Europe/Oslo'], { cwd });
  expect(stdout).toMatch(/^2019-03-01T01:00\+01:00 +6\.0\* +0\*$/m);
  expect(stdout).toContain('3 hours read, 1 filled (*), 4 unknown (-): 2019-03-01 03:00 to 2019-03-01 07:00');
  expect([stdout, stderr]).toEqual([expect.stringMatching(/^gustMps: +not given$/m), '']);
});

test('flags map the columns of a table', async () => {
  const { hours, windHeightM } = await weather(
    'mast.csv --time-column Stamp --date-order day-first --missing -999 --wind-height 60 ' +
      '--column windSpeedMps=Speed:km/h --column waveHeightM=Hs',
  );
  expect([windHeightM, ...hours]).toEqual([
    60,
    { time: '2019-03-01T00:00:00Z', windSpeedMps: 5 },
    { time: '2019-03-01T01:00:00Z', windSpeedMps: 10, waveHeightM: 2.5 },
  ]);
});

test('--members keeps files apart', async () => {
  expect(await weather('storm.csv calm.csv --members')).toMatchObject({
    members: ['calm.csv', 'storm.csv'],
    hours: [
      { member: 'calm.csv', windSpeedMps: 1 },
      { member: 'storm.csv', windSpeedMps: 25 },
    ],
  });
});

test('warnings go to standard error, and into the document', async () => {
  const { stdout, stderr } = await runLull(['weather', 'storm.csv', 'calm.csv', '--json'], { cwd });
  expect(stderr).toMatch(/^Warning: .*wind speed has differing readings/);
  expect(JSON.parse(stdout).warnings).toHaveLength(1);
});

test.each([
  ['bad.csv', /^bad.csv:3: windSpeedMps: "brisk" is not a number/],
  ['absent.csv', /^absent.csv: it cannot be read/],
  ['.', /^\.: it cannot be read/],
  ['huge.txt', /^huge.txt: 4,294,967,296 bytes of weather are more than the limit of 268,435,456/],
  ['centuries.csv', /more than the limit of 876,600.*mistyped year/],
  ['mast.csv --column windSpeed=Speed', /Did you mean "windSpeedMps"/],
  ['wind.csv --time-zone Mars', /^--time-zone: unknown time zone/],
])('"%s" is bad input', async (args, message) => {
  expect(await runLull(['weather', ...args.split(' '), '--json'], { cwd })).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

describeShared('real files through the command line', () => {
  test('three years of ERA5 come as one document', async () => {
    const { hours, windHeightM } = await lullJson([
      'weather',
      sharedPath('data/hindcast/era5-hornsrev-2003-2005.nc'),
      ...['--location', '55.49,7.9', '--wind-height', '100'],
    ]);
    // The file's first components at 55.5 N 8 E.
    expect([hours.length, windHeightM, hours[0].windSpeedMps]).toEqual([
      26_304,
      100,
      expect.closeTo(Math.hypot(0.23209, 6.99075), 4),
    ]);
  });
});

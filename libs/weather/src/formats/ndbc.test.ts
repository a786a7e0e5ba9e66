import { describeShared } from '@lull/testing';
import { read, refusal, sample } from '../test-support/read';

const HEADER = '#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  ATMP  WTMP  DEWP  VIS  TIDE';
const row = (time: string, wind: string, waves = '1.00', air = '5.0', pressure = '1010.0') =>
  `2019 03 01 ${time} ${wind} ${waves} 99.00 4.00 90 ${pressure} ${air} 4.0 1.0 99.0 99.00`;
const ndbc = (...rows: string[]) => [HEADER, ...rows, ''].join('\n');

test('each column has its own marker for missing', async () => {
  const { hours, warnings } = await read(
    ndbc(
      row('00 50', '999 99.0 99.0', '99.00', '999.0', '9999.0'),
      row('01 50', 'MM MM MM', 'MM', 'MM', 'MM'),
      row('02 50', '99 9.9 12.0', '.50', '-0.5', '999.0'),
    ),
  );
  expect(hours).toEqual([
    { time: '2019-03-01T00:00' },
    { time: '2019-03-01T01:00' },
    {
      time: '2019-03-01T02:00',
      windDirectionDeg: 99,
      windSpeedMps: 9.9,
      gustMps: 12,
      waveHeightM: 0.5,
      airTemperatureC: -0.5,
    },
  ]);
  expect(warnings).toEqual([]);
});

test('files of different generations can be joined', async () => {
  const old =
    'YY MM DD hh WD WSPD GST WVHT DPD APD MWD BAR ATMP WTMP DEWP VIS\n97 03 01 06 120 7.0 8.0 1.1 5 4 90 1010 3.0 4 1 99\n';
  const { hours } = await read(
    old + ndbc('# moved', row('00 50', '10 2.0 3.0').replace('2019 03 01', '1997 03 02')),
  );
  expect(hours[0]).toMatchObject({ time: '1997-03-01T06:00', windDirectionDeg: 120, airTemperatureC: 3 });
  expect(hours.at(-1)).toMatchObject({ time: '1997-03-02T00:00', windDirectionDeg: 10, airTemperatureC: 5 });
});

test('a realtime file, newest first, merges with an archive that it overlaps', async () => {
  const rows = [row('12 50', '90 3.0 9.0'), row('11 50', '90 2.0 9.0'), row('10 50', '90 1.0 9.0')];
  const realtime = ndbc(...rows.map((it) => `${it} MM`)).replace('TIDE', 'PTDY TIDE');
  const { column, warnings } = await read([realtime, ndbc(row('10 20', '90 5.0 9.0'), rows[2])], {
    maxGapHours: 0,
  });
  expect([column('windSpeedMps'), warnings]).toEqual([[3, 2, 3], []]);
});

test('waves on one row of six serve the hour, whose wind comes from all six', async () => {
  const rows = [0, 1, 2, 3, 4, 5].map((i) => row(`00 ${i}0`, `90 ${i + 1}.0 9.0`, i === 4 ? '1.8' : '99.00'));
  expect((await read(ndbc(...rows))).hours).toMatchObject([{ waveHeightM: 1.8, windSpeedMps: 3.5 }]);
});

test('times are UTC in any zone, and a line of units is heeded', async () => {
  const { hours } = await read(
    ndbc('#yr mo dy hr mn degT kts kts ft sec sec deg hPa degF', row('00 50', '90 18.0 36.0', '10', '50')),
    { zone: 'America/New_York' },
  );
  expect(hours).toMatchObject([
    { time: '2019-03-01T00:00', windSpeedMps: 9.26, waveHeightM: 3.048, airTemperatureC: 10 },
  ]);
});

test.each([
  ['commas', (text: string) => text.replace(/ +/g, ',')],
  ['commas with blanks around them', (text: string) => text.replace(/ +/g, ' , ')],
  ['empty columns at the end', (text: string) => text.replace(/ +/g, ',').replaceAll('\n', ',,\n')],
  ['tabs', (text: string) => text.replace(/ +/g, '\t')],
  ['semicolons', (text: string) => `Buoy;;\n${text.replace(/ +/g, ';').replaceAll('.', ',')};;;\n`],
  ['no-break spaces', (text: string) => text.replace('_', 'MM').replaceAll(' ', '\xa0')],
])('a file saved again with %s is read, and an empty cell moves no column', async (_, save) => {
  const { hours, warnings } = await read(save(ndbc(row('00 50', '90 5.5 _', '1.25'))).replace('_', ''));
  expect([hours, warnings]).toEqual([
    [
      {
        time: '2019-03-01T00:00',
        windDirectionDeg: 90,
        windSpeedMps: 5.5,
        waveHeightM: 1.25,
        airTemperatureC: 5,
      },
    ],
    [],
  ]);
});

test('settings for a table are not passed over in silence', async () => {
  const content = ndbc(row('00 50', '90 5.0 6.0'));
  const { warnings } = await read({
    content,
    columns: [{ quantity: 'gustMps', column: 'WSPD' }],
    missingValues: [0],
  });
  expect(warnings).toEqual(['a: this is an NDBC file, which is read without columns or missingValues.']);
});

test('a last line that was cut off is left out, with a warning', async () => {
  const { hours, warnings } = await read(`${ndbc(row('00 50', '90 5.0 6.0'))}2019 03 01 01 50 90 1`);
  expect([hours.length, warnings]).toEqual([1, [expect.stringMatching(/line 3 is cut short/)]]);
});

test('an impossible reading is missing, with a warning', async () => {
  const { hours, warnings } = await read(ndbc(row('00 50', '90 5.0 6.0', '-1.2')));
  expect([hours[0].waveHeightM, warnings]).toEqual([
    undefined,
    [expect.stringMatching(/impossible wave height.*-1.2 m/)],
  ]);
});

test.each([
  ['a short row', '2019 03 01 01 50 90 5.0', /^a:2: the row has 7 values/],
  ['a word', row('00 50', '90 calm 6.0'), /^a:2: "calm" is not a number/],
  [
    '30 February',
    row('00 50', '90 5.0 6.0').replace('03 01', '02 30'),
    /^a:2: "2019 02 30 00 50" is not a time/,
  ],
  ['the year 0019', row('00 50', '90 5.0 6.0').replace('2019', '0019'), /^a:2: .* is not a time/],
])('%s is refused', async (_, bad, message) => {
  expect(await refusal(ndbc(bad, row('02 50', '90 5.0 6.0')))).toMatch(message);
});

test.each([
  ['nmi', '#yr mo dy hr mn degT m/s m/s m sec sec degT hPa degC degC degC nmi ft', 926, []],
  ['no stated unit, as the shorter mile', '# none', 804.672, ['unit']],
])('the peak period is DPD, and visibility is read in %s', async (_, units, visibilityM, assumed) => {
  const rest = (period: string, miles: string) =>
    `90 5.0 6.0 1.0 ${period} 4.0 90 1010.0 5.0 4.0 1.0 ${miles} 99.00`;
  const { hours, files } = await read(
    ndbc(
      units,
      `2019 03 01 00 10 ${rest('9.09', '1.6')}`,
      `2019 03 01 00 40 ${rest('7.14', '0.5')}`,
      `2019 03 01 01 10 ${rest('99.00', '99.9')}`,
    ),
  );
  expect(hours.map((hour) => [hour.wavePeriodS, hour.visibilityM])).toEqual([
    [9.09, visibilityM],
    [undefined, undefined],
  ]);
  expect(files[0].columns.find(({ key }) => key === 'visibilityM')).toMatchObject({ column: 'VIS', assumed });
  expect(files[0].leftOut).toEqual(['not used: APD, MWD, PRES, WTMP, DEWP, TIDE']);
});

test('a supplemental file is read, with a warning that its wind is a peak', async () => {
  const { hours, warnings } = await read(
    '#YY  MM DD hh mm   PRES PTIME  WSPD  WDIR WTIME\n2024 01 02 04 00 1001.2 0351 12 /// 0352\n2024 01 02 03 00 MM MM 11 80 0244\n',
  );
  expect(hours).toEqual([
    { time: '2024-01-02T03:00', windSpeedMps: 11, windDirectionDeg: 80 },
    { time: '2024-01-02T04:00', windSpeedMps: 12 },
  ]);
  expect(warnings).toEqual([expect.stringMatching(/highest one-minute wind/)]);
});

test.each([
  ['00 50', false],
  ['01 00', true],
])("continuous wind under its old names has an hour's peak at %s", async (time, isLate) => {
  const { hours, gustsAreStampedLate } = await read(
    `YYYY MM DD hh mm DIR SPD GDR GSP GMN\n2005 01 02 00 40 100 7.0 999 99.0 9999\n2005 01 02 ${time} 100 7.0 120 11.5 0032\n`,
  );
  expect([hours.at(-1), gustsAreStampedLate]).toMatchObject([
    { windSpeedMps: 7, windDirectionDeg: 100, gustMps: 11.5 },
    isLate,
  ]);
});

test('of the latest observations, the station nearest to the site is read; with no site they are refused', async () => {
  const latest = [
    '#STN     LAT      LON  YYYY MM DD hh mm WDIR WSPD   GST WVHT',
    '#text    deg      deg   yr mo day hr mn degT  kts   m/s   m',
    '44013  42.346  -70.651 2024 01 02 03 50  100  9.0   6.0  0.5',
    'BUZM3  41.397  -71.033 2024 01 02 03 00  200 36.0  22.0   MM',
  ].join('\n');
  const { hours, files } = await read(latest, { location: { latitudeDeg: 41.3, longitudeDeg: -71 } });
  expect(hours).toEqual([
    { time: '2024-01-02T03:00', windSpeedMps: 18.52, windDirectionDeg: 200, gustMps: 22 },
  ]);
  expect(files[0].notes).toContain('station BUZM3');
  expect(await refusal(latest)).toMatch(/^a: STN: the file holds the weather of 2 places/);
});

describe('a row that is one value short', () => {
  const header = 'YYYY MM DD hh WD   WSPD GST  WVHT  DPD   APD  MWD  BAR    ATMP  WTMP  DEWP  VIS  TIDE';
  const whole = '2001 06 01 00 200 11.0 14.0  2.50  8.00  5.00 999 1005.0  -9.0   6.0  -3.0  1.0 99.00';
  const file = (first: string) => [header, first, whole.replace('01 00', '01 01')].join('\n');

  test('is read if it lacks only its tide', async () => {
    expect((await read(file(whole.slice(0, -6)))).hours[0]).toMatchObject({
      waveHeightM: 2.5,
      airTemperatureC: -9,
    });
  });

  test.each([
    ['gust', whole.replace('14.0', '    ')],
    ['gust, with no alignment', whole.replace('14.0', '').replace('99.00', 'MM').replace(/ +/g, ' ')],
    ['air temperature', whole.replace('-9.0', '    ').replace('99.00', ' 99.0')],
    ['air temperature, with no alignment', whole.replace('-9.0', '').replace(/ +/g, ' ')],
  ])('is refused if it lacks its %s', async (_, short) => {
    expect(await refusal(file(short))).toMatch(/^a:2: the row has 16 values, and the header 17/);
  });
});

describeShared('real NDBC files', () => {
  const years = [2010, 2011, 2014, 2015, 2016, 2017, 2018, 2019, 2020].map(
    (year) => `ndbc/44013h${year}.txt`,
  );
  const older = [1997, 1999, 2000, 2005].map((year) => `formats/44013h${year}.txt`);

  /** Each hour's readings as [direction, speed, gust, waves, air], found by position alone. */
  function rawHours(text: string) {
    const first = /^\S+\s+MM DD hh mm/.test(text) ? 5 : 4;
    const byHour = new Map<string, number[][]>();
    for (const cells of text
      .split('\n')
      .filter((line) => /^\d/.test(line))
      .map((line) => line.split(/ +/))) {
      const time = `${cells[0].padStart(4, '19')}-${cells[1]}-${cells[2]}T${cells[3]}:00`;
      byHour.set(time, [...(byHour.get(time) ?? []), [0, 1, 2, 3, 8].map((i) => Number(cells[first + i]))]);
    }
    return byHour;
  }

  test.each([...years, ...older, 'formats/46097-realtime2.txt'])(
    'every hour of %s is as in the file',
    async (path) => {
      const raw = rawHours(sample(path).toString());
      const { hours, warnings } = await read(sample(path), { maxGapHours: 0 });
      const mean = (all: number[]) => all.reduce((a, b) => a + b) / all.length;
      const direction = (all: number[]) => {
        const [east, north] = [Math.sin, Math.cos].map((part) =>
          mean(all.map((it) => part((it * Math.PI) / 180))),
        );
        return Math.hypot(east, north) < 1e-9
          ? undefined
          : ((Math.atan2(east, north) * 180) / Math.PI + 360.0000001) % 360;
      };
      const most = (all: number[]) => Math.max(...all);
      const rules = {
        windDirectionDeg: [999, direction],
        windSpeedMps: [99, mean],
        gustMps: [99, most],
        waveHeightM: [99, most],
        airTemperatureC: [999, mean],
      } as const;
      const wrong = hours.filter((hour) =>
        Object.entries(rules).some(([name, [missing, sumUp]], i) => {
          const readings = (raw.get(hour.time) ?? []).map((it) => it[i]).filter((it) => it < missing);
          const expected = readings.length > 0 ? sumUp(readings) : undefined;
          return expected !== hour[name] && !(Math.abs(expected - hour[name]) < 1e-6);
        }),
      );
      expect([wrong, warnings]).toEqual([[], []]);
      expect(hours.filter((hour) => raw.has(hour.time))).toHaveLength(raw.size);
    },
  );
});

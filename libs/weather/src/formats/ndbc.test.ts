import { describeShared } from '@lull/testing';
import { read, refusal, sample } from '../test-support/read';

const HEADER = '#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  ATMP  WTMP  DEWP  VIS  TIDE';
const row = (time: string, wind: string, waves = '1.00', air = '5.0', pressure = '1010.0') =>
  `2019 03 01 ${time} ${wind} ${waves} 99.00 4.00 90 ${pressure} ${air} 4.0 1.0 99.0 99.00`;
const ndbc = (...rows: string[]) => [HEADER, ...rows, ''].join('\n');

test('pitfall 1: each column has its own marker for missing', async () => {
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

test('pitfall 2: files of different generations can be joined', async () => {
  const old =
    'YY MM DD hh WD WSPD GST WVHT DPD APD MWD BAR ATMP WTMP DEWP VIS\n97 03 01 06 120 7.0 8.0 1.1 5 4 90 1010 3.0 4 1 99\n';
  const { hours } = await read(
    old + ndbc('# moved', row('00 50', '10 2.0 3.0').replace('2019 03 01', '1997 03 02')),
  );
  expect(hours[0]).toMatchObject({ time: '1997-03-01T06:00', windDirectionDeg: 120, airTemperatureC: 3 });
  expect(hours.at(-1)).toMatchObject({ time: '1997-03-02T00:00', windDirectionDeg: 10, airTemperatureC: 5 });
});

test('pitfall 3: a realtime file, newest first, merges with an archive that it overlaps', async () => {
  const rows = [row('12 50', '90 3.0 9.0'), row('11 50', '90 2.0 9.0'), row('10 50', '90 1.0 9.0')];
  const realtime = ndbc(...rows.map((it) => `${it} MM`)).replace('TIDE', 'PTDY TIDE');
  const { column, warnings } = await read([realtime, ndbc(row('10 20', '90 5.0 9.0'), rows[2])], {
    maxGapHours: 0,
  });
  expect([column('windSpeedMps'), warnings]).toEqual([[3, 2, 3], []]);
});

test('pitfall 4: waves on one row of six serve the hour, whose wind comes from all six', async () => {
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

import { TimeZone } from '@lull/foundation';
import { describeShared } from '@lull/testing';
import { plain, PLAIN_HEADER, read, refusal, sample } from '../test-support/read';

const NEW_YORK = { zone: 'America/New_York' };
const HOUR = { time: '2019-03-13T14:00', windSpeedMps: 7.5, windDirectionDeg: 270 };

test.each([
  ['the optional columns left out', 'time,windSpeedMps,windDirectionDeg\n2019-03-13T14:00Z,7.5,270'],
  [
    'a title, semicolons and decimal commas',
    'Mast 1\r\n\r\nTIME;WINDSPEEDMPS;WINDDIRECTIONDEG\r\n13.03.2019 14:00;7,5;270\r\n',
  ],
  [
    'UTF-16',
    Buffer.from('\ufefftime\twindSpeedMps\twindDirectionDeg\n3/13/2019 2:00 PM\t7.5\t270\n', 'utf16le'),
  ],
  ['units in its names', 'Date,Time,Wind speed (km/h),Wind direction\n2019-03-13,14:00,27,270\n'],
  ['a count of days beside the time', 'Date,Time,Wind speed（km/h）,Wind direction\n43537,14:00,27,270\n'],
  ['words for missing', plain('2019-03-13T15:00+01:00,7.5,270,NA,,NaN')],
])('a table with %s is read', async (_, content) => {
  expect(await read(content)).toMatchObject({ hours: [HOUR], warnings: [] });
});

test.each([
  [
    'a row of units that names the zone',
    'time,Wind speed,Wind direction\nUTC,m s-1,degrees_true\n2019-03-13 14:00,7.5,270',
  ],
  ['the zone over its dates', 'Date (UTC),Time,windSpeedMps,windDirectionDeg\n2019-03-13,14:00,7.5,270'],
  ['a column of hours', 'date_utc,hour,windSpeedMps,windDirectionDeg\n2019-03-13 00:00:00,14,7.5,270'],
  ['hours beside whole times', 'date_utc,hour,windSpeedMps,windDirectionDeg\n2019-03-13 14:00,14,7.5,270'],
  [
    'times without a colon',
    'Date,Time (UTC+1),Wind speed (m s⁻¹),Wind direction (°T)\n2019-03-13,1500,7.5,270',
  ],
])('a table with %s is read, whatever the zone of the plan', async (_, content) => {
  expect(await read(content, NEW_YORK)).toMatchObject({ hours: [HOUR], warnings: [] });
});

test.each(['13/03/2150 00:00', '03/13/2150 12:00 AM', '13 Mar 2150'])(
  'a long table that ends on %s is refused before its middle is read',
  async (last) => {
    const rows = Array(10_000).fill('01/01/2019 00:00,5');
    expect(await refusal(plain(...rows, 'soon,5', ...rows, `${last},5`))).toMatch(
      /limit.*2019-01-01 to 2150-03-13/,
    );
  },
);

describe('times with no offset', () => {
  test("are in the dataset's zone, or in the file's own", async () => {
    const content = plain('2019-07-01 09:00,5');
    expect((await read(content, NEW_YORK)).hours[0].time).toBe('2019-07-01T13:00');
    expect((await read({ content, timeZone: TimeZone.named('+02:00') }, NEW_YORK)).hours[0].time).toBe(
      '2019-07-01T07:00',
    );
  });

  test('pass twice through a repeated hour, in either order of rows', async () => {
    const rows = ['00:00,1', '01:00,2', '01:00,3', '02:00,4'].map((row) => `2019-11-03 ${row}`);
    for (const ordered of [rows, rows.toReversed()]) {
      expect((await read(plain(...ordered), NEW_YORK)).column('windSpeedMps')).toEqual([1, 2, 3, 4]);
    }
  });

  test('leave no gap at a skipped hour, and a row inside it is pointed out', async () => {
    const rows = ['2019-03-10 01:00,1', '2019-03-10 03:00,3'];
    expect(await read(plain(...rows), NEW_YORK)).toMatchObject({ hourCount: 2, warnings: [] });
    const { warnings } = await read(plain(...rows, '2019-03-10 02:30,2'), NEW_YORK);
    expect(warnings).toEqual([
      expect.stringMatching(/line 4 has a time that the clocks of America\/New_York skip/),
    ]);
  });

  test('need an order where day and month are open', async () => {
    const content = plain('01/02/2019 00:00,5');
    expect(await refusal(content)).toMatch(/ambiguous.*dateOrder/);
    expect((await read({ content, dateOrder: 'month-first' })).hours[0].time).toBe('2019-01-02T00:00');
  });
});

describe('a zone in the name of the time column', () => {
  const readIn = (name: string) =>
    read(`${name},windSpeedMps\n2019-07-01 12:00,5\n`, { zone: 'America/New_York' });

  test.each([
    ['Time (UTC)', '12:00'],
    ['time_utc', '12:00'],
    ['timestampUtc', '12:00'],
    ['Date/Time [GMT+1]', '11:00'],
    ['time (Europe/Oslo)', '10:00'],
    ['time (BST)', '11:00'],
    ['time (local)', '16:00'],
  ])('is heeded: noon under "%s" is %s UTC', async (name, clock) => {
    const { hours, warnings } = await readIn(name);
    expect([hours[0].time, warnings]).toEqual([`2019-07-01T${clock}`, []]);
  });
});

test("gusts that are mapped from Open-Meteo's column are those of the hour before", async () => {
  const isLate = async (column: string) => {
    const content = `time,${column} (m/s)\n2019-07-01T12:00,5\n`;
    return (await read({ content, columns: [{ quantity: 'gustMps', column }] })).gustsAreStampedLate;
  };
  expect([await isLate('wind_gusts_10m'), await isLate('peak')]).toEqual([true, false]);
});

describe('a mapping', () => {
  const content = 'stamp,ws,dir,hs,t\n2019-03-13 14:00,20,-999,10,280\n';
  const mapped = (...columns) => ({
    content,
    timeColumn: 'stamp',
    missingValues: [-999],
    columns: columns.map(([quantity, column, unit]) => ({ quantity, column, unit })),
  });

  test('names columns, units and markers', async () => {
    const { hours } = await read(
      mapped(
        ['windSpeedMps', 'ws', 'kn'],
        ['windDirectionDeg', 'dir'],
        ['waveHeightM', 'hs', 'ft'],
        ['airTemperatureC', 't', 'K'],
      ),
    );
    expect(hours).toEqual([
      {
        time: '2019-03-13T14:00',
        windSpeedMps: expect.closeTo(10.2889, 4),
        waveHeightM: 3.048,
        airTemperatureC: 6.85,
      },
    ]);
  });

  test('is refused for a column or unit that is not there, or against the stated unit', async () => {
    expect(await refusal(mapped(['waveHeightM', 'swh']))).toMatch(/no column swh among "stamp", "ws"/);
    expect(await refusal(mapped(['windSpeedMps', 'ws', 'Bft']))).toMatch(/unknown unit "Bft"/);
    const stated = { ...mapped(['windSpeedMps', 'ws', 'm/s']), content: content.replace('ws', 'ws [kn]') };
    expect(await refusal(stated)).toMatch(/in kn, but it is mapped as m\/s/);
  });
});

test.each([
  [
    '999 for missing',
    plain('2019-03-13T14:00,999,270'),
    /^a:2: windSpeedMps: 999 is no possible.*missingValues/,
  ],
  ['negative waves', plain('2019-03-13T14:00,5,270,6,-0.1'), /^a:2: waveHeightM: -0.1 is no possible/],
  ['kelvin as Celsius', plain('2019-03-13T14:00,5,270,6,1,280'), /^a:2: airTemperatureC: .*kelvin/],
  [
    'a speed of no stated unit',
    'time,wind speed\n2019-03-13T14:00,5\n',
    /^a:1: wind speed: the column states no unit/,
  ],
  ['other names', 'time,ws\n2019-03-13T14:00,5\n', /map them with "columns"/],
  ['a header alone', PLAIN_HEADER, /^a: the file holds no rows/],
  ['an empty file', '', /^a: the file holds no table/],
  ['an error page', '<!DOCTYPE html>\n<html><title>404 Not Found</title>', /web page \("404 Not Found"\)/],
  ['GRIB', 'GRIB\0\0\0\x01', /Download the data as NetCDF/],
  ['millions of rows', PLAIN_HEADER + '\n'.repeat(3_000_000), /rows are more than the limit of 3,000,000/],
])('%s is refused', async (_, content, message) => {
  expect(await refusal(content)).toMatch(message);
});

test('a last line that was cut inside a number is left out', async () => {
  const { column, warnings } = await read(
    `${plain('2019-03-13T14:00,5,270,6,1.8,4')}2019-03-13T15:00,5,270,6,1`,
  );
  expect([column('waveHeightM'), warnings]).toEqual([[1.8], [expect.stringMatching(/line 3 is cut short/)]]);
});

test('a misspelt column is pointed out', async () => {
  const { warnings } = await read('time,windSpeedMps,waveHieghtM\n2019-03-13T14:00,5,1\n');
  expect(warnings).toEqual([expect.stringMatching(/no column .*waveHeightM.*not read: "waveHieghtM"/)]);
});

describeShared('a real hindcast', () => {
  test('NORA3 is read through a mapping', async () => {
    const content = sample('hindcast/nora3-north-sea-2000.csv');
    const names = {
      windSpeedMps: 'wind_speed_100m',
      windDirectionDeg: 'wind_direction_100m',
      waveHeightM: 'hs',
    };
    const columns = Object.entries(names).map(([quantity, column]) => ({ quantity, column }));
    const { hours, windHeightM } = await read({ content, columns });
    expect([hours.length, windHeightM]).toEqual([8784, 100]);
    expect(hours[0]).toEqual({
      time: '2000-01-01T00:00',
      windSpeedMps: 11.65,
      windDirectionDeg: 239.6,
      waveHeightM: 0.79,
    });
    expect(hours[8783]).toEqual({
      time: '2000-12-31T23:00',
      windSpeedMps: 20.21,
      windDirectionDeg: 169.3,
      waveHeightM: 3.28,
    });
    expect(await refusal(content)).toMatch(/"wind_speed_10m".*map them/);
  });
});

test('a long table of too many hours is refused before its rows are read', async () => {
  const unreadable = '2019-03-01T00:00,brisk\n'.repeat(50_000);
  expect(await refusal(`time,windSpeedMps\n${unreadable}2120-03-01T00:00,5\n`)).toMatch(
    /limit of 876,600.*from 2019-03-01 to 2120-03-01/,
  );
});

import { HOUR_MS, range, TimeZone } from '@lull/foundation';
import { readForecasts } from '.';
import { openMeteo, read } from './test-support/read';

const iso = (ms) => new Date(ms).toISOString().slice(0, 16);

/** Each issue's time, first hour and waves. A file is its text, or its settings with the text as `content`. */
async function issuesIn(files, zone = 'UTC') {
  const sources = files.map((file, i) => {
    const { content, ...settings } = typeof file === 'string' ? { content: file } : file;
    return { name: 'abc'[i], bytes: Buffer.from(content), ...settings };
  });
  const { issues } = await readForecasts(sources, { timeZone: TimeZone.named(zone) });
  return issues.map(({ issuedMs, isTimeGuessed, weather }) => ({
    issued: iso(issuedMs) + (isTimeGuessed ? '?' : ''),
    start: iso(weather.startMs),
    waves: weather.members.map(({ series }) => [...series.waveHeightM.values]),
  }));
}

const WAVES = 'time,waveHeightM\n2030-07-01T03:20,1\n2030-07-01T04:20,2';

test('a table holds many issues, in any order, each of which may be an ensemble', async () => {
  const table = [
    'issued,time,member,waveHeightM',
    '2030-07-01T06:00,2030-07-01T07:00,a,3',
    '2030-07-01T00:00,2030-07-01T07:00,,1',
    '2030-07-01T06:00,2030-07-01T07:00,b,4',
    '2030-07-01T00:00,2030-07-01T08:00,,2',
  ].join('\n');
  expect(await issuesIn([table], '+02:00')).toEqual([
    { issued: '2030-06-30T22:00', start: '2030-07-01T05:00', waves: [[1, 2]] },
    { issued: '2030-07-01T04:00', start: '2030-07-01T05:00', waves: [[3], [4]] },
  ]);
});

test("the issue time is the file's own, or else its setting, or else its first hour", async () => {
  const issuedMs = Date.UTC(2019, 0, 15, 9);
  const stated = openMeteo({ wave_height: ['m', 1] }, { issued: '2019-01-15T10:30Z' });
  const issues = await issuesIn([{ content: stated, issuedMs }, { content: WAVES, issuedMs }, WAVES]);
  expect(issues.map(({ issued }) => issued)).toEqual([
    '2019-01-15T09:00',
    '2019-01-15T10:30',
    '2030-07-01T03:00?',
  ]);
  await expect(issuesIn([openMeteo({ wave_height: ['m', 1] }, { issued: 'today' })])).rejects.toThrow(
    /a: issued: this is not a time/,
  );
});

test('a table that dates only some of its rows is refused, unless its setting dates the others', async () => {
  const content = [
    'issued,time,waveHeightM',
    '2030-07-01T00:00,2030-07-01T07:00,1',
    '2030-07-02T00:00,2030-07-02T07:00,2',
    ',2030-07-02T08:00,3',
  ].join('\n');
  await expect(issuesIn([content])).rejects.toThrow(/^a: .*no issue time.*2030-07-02 08:00/);
  const issues = await issuesIn([{ content, issuedMs: Date.UTC(2030, 6, 2) }]);
  expect(issues.map(({ waves }) => waves)).toEqual([[[1]], [[2, 3]]]);
});

test('a row with neither an issue time nor a value leaves the others their own', async () => {
  const rows = [
    '2030-07-01T00:00,2030-07-01T07:00,1',
    '2030-07-01T06:00,2030-07-01T07:00,2',
    ',2030-07-01T08:00,',
  ];
  const issues = await issuesIn([['issued,time,waveHeightM', ...rows].join('\n')]);
  expect(issues.map(({ issued }) => issued)).toEqual(['2030-07-01T00:00', '2030-07-01T06:00']);
});

describe('two files with one first hour', () => {
  test('are refused if they give the same quantity', () =>
    expect(issuesIn([WAVES, WAVES.replace(',2', ',3')])).rejects.toThrow(
      /a: .*ties with b.*column named issued/s,
    ));

  test('are one issue if they give different quantities, or different members', async () => {
    expect(await issuesIn([WAVES, WAVES.replace('waveHeightM', 'windSpeedMps')])).toHaveLength(1);
    const [{ waves }] = await issuesIn(['x', 'y'].map((member) => ({ content: WAVES, member })));
    expect(waves).toHaveLength(2);
  });
});

describe("Open-Meteo's previous-day fields", () => {
  // Each value is a hundredth of the hour, from 27 March, before which its run began; the clocks change on the 31st.
  const firstMs = Date.UTC(2030, 2, 27);
  const hours = range(72, 240);
  const fields = [0, 1, 2, 3].map((days) => ({
    name: days === 0 ? 'wave_height' : `wave_height_previous_day${days}`,
    values: hours.map((hour) => (hour - 24 * days + 1) / 100),
  }));
  const time = hours.map((hour) => iso(firstMs + hour * HOUR_MS));
  const json = JSON.stringify({
    utc_offset_seconds: 0,
    hourly_units: Object.fromEntries(fields.map(({ name }) => [name, 'm'])),
    hourly: { time, ...Object.fromEntries(fields.map(({ name, values }) => [name, values])) },
  });
  const csv = [
    'latitude,longitude,utc_offset_seconds\n55,7,0\n',
    ['time', ...fields.map(({ name }) => `${name} (m)`)].join(),
    ...time.map((stamp, row) => [stamp, ...fields.map(({ values }) => values[row])].join()),
  ].join('\n');

  test.each([
    ['JSON', json],
    ['CSV', csv],
  ])('in %s become an issue each midnight, of the newest runs before it', async (_, file) => {
    const issues = await issuesIn([file], 'Europe/Copenhagen');
    expect(issues.map(({ issued }) => issued.slice(5))).toEqual(
      expect.arrayContaining(['03-30T23:00', '03-31T22:00']),
    );
    for (const { issued, waves } of issues) {
      const issuedHour = (Date.parse(`${issued}Z`) - firstMs) / HOUR_MS;
      const agesHours = waves[0].map((value) => issuedHour - Math.round(100 * value - 1));
      expect(agesHours.filter((age) => !(age >= 1 && age <= 24))).toEqual([]);
    }
    const whole = issues.find(({ issued }) => issued === '2030-03-30T23:00');
    expect([whole?.start, whole?.waves[0].length]).toEqual(['2030-03-30T23:00', 72]);
  });

  test('are passed over in weather that is no list of forecasts', async () =>
    expect((await read(json)).column('waveHeightM')).toEqual(fields[0].values));
});

describe('a title', () => {
  test.each([
    ['Issued: 2030-07-01 05:30 UTC', '05:30'],
    ['# issued_at=2030-07-01T05:30:00Z', '05:30'],
    ['Forecast issued at 0530 UTC on Monday 1 July 2030', '05:30'],
    ['Issue date,01/07/2030,Time,06:30 BST', '05:30'],
    ['Issued by the duty forecaster 07/01/2030 7:30 AM (UTC+2)', '05:30'],
    ['Ausgegeben am 01.07.2030 um 07:30', '05:30'],
    ['Model run 2030-07-01 00Z', '00:00'],
    ['Model run: 2030-07-01 00:00 UTC\nLast updated: 1 Jul 2030 05:30 GMT', '05:30'],
    ['Next issue: 2030-07-01 17:30 UTC\nIssued 2030-07-01 05:30 UTC, valid to 2030-07-03 00:00 UTC', '05:30'],
  ])('gives the time of issue: %j', async (title, time) => {
    const [{ issued }] = await issuesIn(
      [`${title}\ntime,waveHeightM\n2030-07-01T09:00+02:00,1`],
      'Europe/Berlin',
    );
    expect(issued).toBe(`2030-07-01T${time}`);
  });

  test("yields to the entry's own time", async () => {
    const file = { content: `Issued: 2030-07-01 05:30 UTC\n${WAVES}`, issuedMs: Date.UTC(2030, 6, 1, 2) };
    expect((await issuesIn([file]))[0].issued).toBe('2030-07-01T02:00');
  });

  test.each([
    ['Laget 2030-07-01 05:30', 1],
    ['Issued 2030-07-01', 1],
    ['Valid from 2030-07-01 03:00', 0],
  ])('that is not taken as that is told of, unless it is another moment: %s', async (title, warningCount) => {
    const { issues, warnings } = await readForecasts(
      [{ name: 'a', bytes: Buffer.from(`${title}\n${WAVES}`) }],
      {
        timeZone: TimeZone.named('UTC'),
      },
    );
    expect(issues[0].isTimeGuessed).toBe(true);
    expect(warnings.filter((text) => text.includes(title))).toHaveLength(warningCount);
  });
});

import { TimeZone } from '@lull/foundation';
import { read, refusal } from '../test-support/read';

const TOKYO = { zone: 'Asia/Tokyo' };
const table = (...lines) => `${lines.join('\n')}\n`;

/** Each known wave height, after the day and hour in UTC. */
const wavesOf = async (file, options?) =>
  (await read(file, { maxGapHours: 0, ...options })).hours.flatMap(({ time, waveHeightM }) =>
    waveHeightM === undefined ? [] : `${time.slice(8, 13)} ${waveHeightM}`,
  );

describe('a zone that the file states', () => {
  const noon = '2026-07-01 12:00,1';

  test.each([
    ['time (UTC + 2)', 10],
    ['Time [UTC−05:00]', 17],
    ['time UTC+2', 10],
    ['time_utc+01', 11],
    ['time_utc_plus_3', 9],
    ['time (GMT -4)', 16],
    ['time (+02:00)', 10],
    ['time (-0300)', 15],
    ['time (UTC+2h)', 10],
    ['TIMEUTC', 12],
    ['UTC time', 12],
    ['UTC', 12],
    ['time (Z)', 12],
    ['time_z', 12],
    ['Time (Zulu)', 12],
    ['time (CEST)', 10],
    ['time_cest', 10],
    ['Zeit (MESZ)', 10],
    ['time (CET/CEST)', 10],
    ['time (GMT/BST)', 11],
    ['time (EDT)', 16],
    ['time (UK time)', 11],
    ['time (Copenhagen)', 10],
    ['time Europe/Oslo', 10],
    ['time (Etc/GMT+2)', 14],
    ['time (yyyy-mm-dd hh:mm UTC)', 12],
    ['"time (local, UTC+1)"', 11],
    ['time (yyyy-mm-dd hh:mm)', 3],
    ['time (local)', 3],
  ])('in the heading %s', async (name, hour) =>
    expect(await wavesOf(table(`${name},waveHeightM`, noon), TOKYO)).toEqual([
      `01T${String(hour).padStart(2, '0')} 1`,
    ]),
  );

  test.each([
    ['# Time zone: UTC', 12],
    ['Timezone,GMT+1', 11],
    ['tz=Europe/Berlin', 10],
    ['# TIME ZONE = -5', 17],
    ['UTC offset (hours): 2', 10],
    ['Time zone: local (UTC+02:00)', 10],
    ['Time zone: Europe/Berlin (UTC+2)', 10],
    ['Zeitzone: MESZ', 10],
    ['All times are in UTC', 12],
    ['Times in British Summer Time', 11],
    ['Times are Coordinated Universal Time', 12],
    ['Site forecast (GMT)', 12],
    ['Issued 2026-06-30 18:00 CEST; times in UTC', 12],
    ['SiteID,7,Site Timezone,-5,Data Timezone,0', 12],
    ['MET mast WEST', 3],
    ['Times are local, not UTC', 3],
  ])('in the title %s', async (title, hour) =>
    expect(await wavesOf(table(title, 'time,waveHeightM', noon), TOKYO)).toEqual([
      `01T${String(hour).padStart(2, '0')} 1`,
    ]),
  );

  test.each([
    ['a closing comment', ['time,waveHeightM', noon, '# times are UTC+2']],
    ['a row of units', ['time,Wave height', 'CEST,m', noon]],
    ['a column', ['time,waveHeightM,timezone', `${noon},Europe/Berlin`]],
    ['a column of offsets', ['time,waveHeightM,utc_offset', `${noon},+02:00`]],
    ['the end of a period', ['from,to (UTC+2),waveHeightM', '2026-07-01 12:00,2026-07-01 13:00,1']],
    [
      'one of two columns',
      ['Time zone: Europe/Oslo', 'time_local,time_utc,waveHeightM', '2026-07-01 12:00,2026-07-01 10:00,1'],
    ],
    ['a title above ERA5 names', ['Times in CEST', 'valid_time,swh', noon]],
    ['the cell', ['time,waveHeightM', '2026-07-01 12:00 CEST,1']],
    ['brackets in the cell', ['time,waveHeightM', '2026-07-01T12:00+02:00[Europe/Berlin],1']],
    ['the date', ['date,hour,waveHeightM', '2026-07-01T00:00+02:00,12,1']],
  ])('in %s', async (_, lines) => expect(await wavesOf(table(...lines), TOKYO)).toEqual(['01T10 1']));

  test('can change from row to row', async () =>
    expect(
      await wavesOf(table('time,tz,waveHeightM', '2026-10-25 02:00,CET,2', '2026-10-25 02:00,CEST,1'), TOKYO),
    ).toEqual(['25T00 1', '25T01 2']));

  test.each([
    [['time (ship time),waveHeightM'], /"ship time" is not understood/],
    [['time (XYZT),waveHeightM'], /"XYZT" is not understood/],
    [['time (UTC+25),waveHeightM'], /"UTC\+25" is not understood/],
    [['# Time zone: Mars/Olympus', 'time,waveHeightM'], /^a:1: .*"Mars\/Olympus" is not understood/],
    [['# Times in NPT', 'time,waveHeightM'], /"NPT" is not understood/],
    [['# Time zone: UTC', 'time (UTC+2),waveHeightM'], /two time zones, UTC\+2 and UTC/],
    [['Local time. Subtract two hours for UTC', 'time,waveHeightM'], /both local time and UTC/],
    [['time (CST),waveHeightM'], /"CST" can stand for \+08:00/],
    [['time (CET),waveHeightM'], /"CET" can stand for \+01:00 or Europe\/Brussels/],
  ])('is refused if it is unknown or in doubt: %j', async (lines, message) =>
    expect(await refusal(table(...lines, noon), TOKYO)).toMatch(message),
  );

  test("a short name in doubt is settled by the season, or by the plan's zone with a warning", async () => {
    expect(await wavesOf(table('time (CET),waveHeightM', '2026-01-01 12:00,1'), TOKYO)).toEqual(['01T11 1']);
    const { hours, warnings } = await read(table('time (CET),waveHeightM', noon), { zone: 'Europe/Oslo' });
    expect([hours[0].time, warnings]).toEqual([
      '2026-07-01T10:00',
      [expect.stringMatching(/"CET".*took the plan's/)],
    ]);
  });

  test('standard time has no summer', async () =>
    expect(await wavesOf(table('time (LST),waveHeightM', noon), { zone: 'America/New_York' })).toEqual([
      '01T17 1',
    ]));

  test('gives way to the setting, with a warning', async () => {
    const content = table('time (UTC),waveHeightM', noon);
    const { hours, warnings } = await read({ content, timeZone: TimeZone.named('+02:00') });
    expect([hours[0].time, warnings]).toEqual(['2026-07-01T10:00', [expect.stringMatching(/says UTC, but/)]]);
  });

  test('for the moment of issue alone is pointed out, and the assumed zone is said', async () => {
    const { files, warnings } = await read(
      table('Generated 2026-06-30 18:00 UTC', 'time,waveHeightM', noon),
      TOKYO,
    );
    expect(warnings).toEqual([expect.stringMatching(/names UTC only for another moment/)]);
    expect(files[0].columns[0]).toEqual({
      key: 'time',
      column: 'time',
      timeZone: 'Asia/Tokyo',
      assumed: ['timeZone'],
    });
  });
});

describe('a period', () => {
  test.each([
    ['date,time', '2026-05-01,05:00-06:00', '2026-05-01,06:00-07:00'],
    ['date,time', '2026-05-01,5:00 – 6:00', '2026-05-01,6:00 – 7:00'],
    ['date,hours', '01.05.2026,05 - 06', '01.05.2026,06 - 07'],
    ['date,hour', '2026-05-01,5-6', '2026-05-01,6-7'],
    ['date,period', '2026-05-01,0500-0600', '2026-05-01,0600-0700'],
    ['date,time', '2026-05-01,05:00:00-06:00:00', '2026-05-01,06:00:00-07:00:00'],
    ['time', '2026-05-01 05:00-06:00', '2026-05-01 06:00-07:00'],
    ['time', '2026-05-01T05:00-06:00', '2026-05-01T06:00-07:00'],
    ['time', '2026-05-01 05:00 to 06:00', '2026-05-01 06:00 to 07:00'],
    ['time', '01.05.2026 05:00-01.05.2026 06:00', '01.05.2026 06:00-01.05.2026 07:00'],
    ['time', '2026-05-01T05:00Z/2026-05-01T06:00Z', '2026-05-01T06:00Z/2026-05-01T07:00Z'],
    ['start,end', '2026-05-01 05:00,2026-05-01 06:00', '2026-05-01 06:00,2026-05-01 07:00'],
    ['date,from,to', '2026-05-01,05:00,06:00', '2026-05-01,06:00,07:00'],
    ['period_end', '2026-05-01 06:00', '2026-05-01 07:00'],
    ['date,hour ending', '2026-05-01,6', '2026-05-01,7'],
  ])('under %s as %s is its start', async (names, first, second) =>
    expect(await wavesOf(table(`${names},waveHeightM`, `${first},1`, `${second},2`))).toEqual([
      '01T05 1',
      '01T06 2',
    ]),
  );

  test('of three hours holds for each', async () =>
    expect(
      await wavesOf(table('date,time,waveHeightM', '2026-05-01,21:00-00:00,3', '2026-05-02,00:00-03:00,1')),
    ).toEqual([...['01T21 3', '01T22 3', '01T23 3'], ...['02T00 1', '02T01 1', '02T02 1']]));

  test('is not seen in an offset that stays, or that changes with the clocks', async () => {
    const of = (...times) => wavesOf(table('time,waveHeightM', ...times.map((it) => `${it},1`)));
    expect(await of('2026-05-01 03:00-05:00', '2026-05-01 04:00-05:00')).toEqual(['01T08 1', '01T09 1']);
    expect(await of('2026-11-01T01:00-04:00', '2026-11-01T01:00-05:00')).toEqual(['01T05 1', '01T06 1']);
    expect(await refusal(table('time,waveHeightM', '2026-05-01 04:00-05:00,1'))).toMatch(
      /a period, or a time with an offset/,
    );
  });
});

describe('hours numbered 1 to 24', () => {
  const day = (spell, count = 24) => Array.from({ length: count }, (_, i) => `${spell(i + 1)},${i + 1}`);

  test.each([
    ['date,hour', (hour) => `2026-05-01,${hour}`],
    ['date,time', (hour) => `2026-05-01,${hour}:00`],
    ['date,hour', (hour) => `2026-05-01,H${String(hour).padStart(2, '0')}`],
    ['date,time', (hour) => `2026-05-01,${hour}00`],
    ['time', (hour) => `2026-05-01-${hour}`],
    ['year,month,day,hour', (hour) => `2026,5,1,${hour}`],
    ['year,month,day,hour,minute', (hour) => `2026,5,1,${hour},60`],
  ])('under %s start at midnight', async (names, spell) => {
    const waves = await wavesOf(table(`${names},waveHeightM`, ...day(spell)));
    expect([waves.length, waves[0], waves[23]]).toEqual([24, '01T00 1', '01T23 24']);
  });

  test('run to 23 and 25 on the days when clocks change', async () => {
    const of = (date, count) =>
      wavesOf(table('date,hour,waveHeightM', ...day((hour) => `${date},${hour}`, count)), {
        zone: 'Europe/Madrid',
      });
    const [spring, autumn] = [await of('2026-03-29', 23), await of('2026-10-25', 25)];
    expect([spring[0], spring[2], spring[22]]).toEqual(['28T23 1', '29T01 3', '29T21 23']);
    expect([autumn[0], autumn[3], autumn[24]]).toEqual(['24T22 1', '25T01 4', '25T22 25']);
    expect(await refusal(table('date,hour,waveHeightM', ...day((hour) => `2026-05-01,${hour}`, 25)))).toMatch(
      /^a:26: hour: 25 is no hour/,
    );
  });

  test('are not seen where neither 0 nor 24 shows, which is said', async () => {
    const { hours, files } = await read(table('date,hour,waveHeightM', '2026-05-01,6,1'));
    expect([hours[0].time, files[0].notes]).toEqual([
      '2026-05-01T06:00',
      [expect.stringMatching(/hour 1 is assumed/)],
    ]);
  });
});

describe('a time over several columns', () => {
  test.each([
    ['Year,Month,Day,Hour,Minute', '2026,5,1,6,30'],
    ['YYYY,MM,DD,HH,mm', '2026,05,01,06,30'],
    ['yr,mo,dy,hr', '26,May,1,6'],
    ['Jahr,Monat,Tag,Uhrzeit', '2026,5,1,06:30'],
    ['year,doy,hhmm', '2026,121,630'],
    ['time,hour', '2026-05-01,6'],
    ['date,day,hour', '2026-05-01,1,6'],
    ['date,time_utc,time', '2026-05-01,21:00,06:00'],
    ['Datum,Uhrzeit', '01.05.2026,06.30'],
    ['Time,Date', '6:30 AM,1 May 2026'],
    ['date,time', '20260501,063000'],
    ['time(YYYY-MM-DD-HH)', '2026-05-01-06'],
    ['timestamp', '20260501:0610'],
    ['time,step,valid_time', '2026-05-01,6,2026-05-01 06:00'],
    ['run,date,time', '2026-04-30 12:00,2026-05-01,06:00'],
    ['time,step', '2026-05-01 00:00,0 days 06:00:00'],
    ['init_time,lead_hours', '2026-04-30T12:00Z,18'],
    ['reference_time,forecast_time', '2026-04-30 12:00,2026-05-01 06:00'],
  ])('%s', async (names, cells) =>
    expect(await wavesOf(table(`${names},waveHeightM`, `${cells},1`))).toEqual(['01T06 1']),
  );

  test('whose times of day have lost their zeros', async () =>
    expect(await wavesOf(table('date,time,waveHeightM', '2026-05-01,10,1', '2026-05-01,100,2'))).toEqual([
      '01T00 1',
      '01T01 2',
    ]));

  test('with names of its own is refused until both are named', async () => {
    const content = table('date,Klokke,waveHeightM', '2026-05-01,06:00,1');
    expect(await refusal(content)).toMatch(/give "date \+ Klokke"/);
    expect(await wavesOf({ content, timeColumn: 'date + Klokke' })).toEqual(['01T06 1']);
  });

  test.each([
    [['date,slot,waveHeightM', '2026-05-01,a,1', '2026-05-01,b,2'], /told apart by the column "slot"/],
    [['date,waveHeightM', '2026-05-01,1', '2026-05-01,2', '2026-05-01,3'], /dates alone/],
    [['time,waveHeightM', '06:00,1'], /no column gives their dates/],
    [
      [
        'time,Gültig,waveHeightM',
        '2026-05-01 03:00,2026-05-01 06:00,1',
        '2026-05-01 03:00,2026-05-01 07:00,2',
      ],
      /"Gültig"/,
    ],
  ])('of which a part is missing is refused: %j', async (lines, message) =>
    expect(await refusal(table(...lines))).toMatch(message),
  );
});

test('of several forecasts in one table, the newest counts, with a warning', async () => {
  const rows = ['00:00,2026-05-01 06:00,1', '00:00,2026-05-01 07:00,3', '03:00,2026-05-01 07:00,2'];
  const { column, warnings } = await read(
    table('issued,time,waveHeightM', ...rows.map((row) => `2026-05-01 ${row}`)),
  );
  expect([column('waveHeightM'), warnings]).toEqual([
    [1, 2],
    [expect.stringMatching(/several forecasts.*"issued"/)],
  ]);
});

test('a repeated hour among rows out of order is refused', async () => {
  const rows = ['03:00', '02:00', '01:00', '02:00', '04:00'].map((clock, i) => `2026-10-25 ${clock},${i}`);
  expect(await refusal(table('time,waveHeightM', ...rows), { zone: 'Europe/Oslo' })).toMatch(
    /show this time twice/,
  );
});

test.each([
  ['YY,MM,DD,hh,mm', '2026,07,01,12,10'],
  ['hh,mm,DD,MM,YYYY', '12,10,01,07,2026'],
  ['HH,MM,YYYY,mm,dd', '12,10,2026,07,01'],
  ['mm,hh,DD,MM,YY', '10,12,01,07,2026'],
  ['time', '2026070112.0'],
  ['date,hour', '20260701.0,12.0'],
  ['date,time', '20260701.0,12:00'],
])('%s with %s is noon on 1 July', async (headings, cells) => {
  const { hours } = await read(table(`${headings},waveHeightM`, `${cells},1`));
  expect(hours).toEqual([{ time: '2026-07-01T12:00', waveHeightM: 1 }]);
});

import { Plan } from '@lull/contracts';
import { describeShared, sharedPath } from '@lull/testing';
import { readFileSync } from 'node:fs';
import { loadPlan, readConditions, readSchedule } from '.';
import { fileWith, planPath, workbook } from './test-support/plans';

const ODD_NAMES = ['<script>', '=1+1', 'a,b;c"', 'two\nlines', '="x"', '# one', ' padded '];
const plan = Plan.fromPartial({
  timeZone: 'America/New_York',
  farm: { turbines: ['01', '02', '002', 'A 1'].map((id) => ({ id })) },
  campaigns: ['spring', ...ODD_NAMES].map((name) => ({ name })),
});

describe('prices', () => {
  async function read(content, keys = '') {
    const { plan, warnings } = await loadPlan(planPath({ price: `{ file: p, ${keys} }` }, { p: content }));
    return {
      hours: plan.price?.hours.map(({ time, pricePerMwh }) => [
        time?.toISOString().slice(0, 13),
        pricePerMwh,
      ]),
      warnings,
    };
  }

  test.each([
    ['the plan’s zone', 'time,pricePerMwh\n2021-02-01T01:00,-5.5\n2021-02-01T02:00,0', ''],
    [
      'newest first, with a repeat and a gap',
      'time,price\n2021-02-01T02:00Z,\n2021-02-01T01:00Z,0\n2021-02-01T01:00Z,0\n2021-02-01T00:00Z,-5.5',
      '',
    ],
    ['UTC in the heading', 'Time (UTC);Price [EUR/MWh]\n01.02.2021 00:00;-5,5\n01.02.2021 01:00;0', ''],
    ['an offset in the heading', 'Time (UTC+2),Price\n2021-02-01 02:00,-5.5\n2021-02-01 03:00,0', ''],
    ['a zone over the dates', 'Date [Europe/London],Time,Price\n2021-02-01,0:00,-5.5\n2021-02-01,1:00,0', ''],
    [
      'a workbook with date and time apart',
      workbook([
        ['date', 'time', 'price'],
        [{ days: 44228 }, { days: 0 }, -5.5],
        [{ days: 44228 }, { days: 1 / 24 }, 0],
      ]),
      'timeZone: UTC',
    ],
    [
      'date and time apart',
      'Date,Time,Price\n2/1/2021,12:00 AM,-5.5\n2/1/2021,1:00 AM,0',
      'dateOrder: month-first, timeZone: UTC',
    ],
    [
      'a workbook',
      workbook([
        ['time', 'price'],
        [{ days: 44228.0416666666 }, -5.5],
        [{ days: 44228.0833333333 }, 0],
      ]),
      '',
    ],
  ])('%s', async (_, content, keys) =>
    expect((await read(content, keys)).hours).toEqual([
      ['2021-02-01T00', -5.5],
      ['2021-02-01T01', 0],
    ]),
  );

  test('both clock changes', async () => {
    const rows = ['03-28 02:00,1', '03-28 03:00,2', '10-31 02:00,3', '10-31 02:00,4'].map(
      (row) => `2021-${row}`,
    );
    expect(await read(`time,price\n${rows.join('\n')}`)).toEqual({
      hours: [
        ['2021-03-28T01', 2],
        ['2021-10-31T00', 3],
        ['2021-10-31T01', 4],
      ],
      warnings: [expect.stringContaining('p:2: clocks in Europe/Berlin skip this time')],
    });
  });

  test.each([
    ['time,price\n01/02/2021 00:00,1', 'Set price.dateOrder'],
    ['time,price\n2021-02-01T00:00,1\n2021-02-01T00:00,2', 'line 2 gives another price'],
    ['time,price (ct/kWh)\n2021-02-01T00:00,1', 'for each MWh'],
    ['time,price\n', 'no prices'],
  ])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));

  describeShared('a real year', () =>
    test('has every row', async () => {
      const text = readFileSync(sharedPath('data/prices/dk1-2021.csv'), 'utf8');
      const rows = text
        .trim()
        .split('\n')
        .slice(1)
        .map((row) => [row.slice(0, 13), Number(row.split(',')[1])]);
      expect(await read(text)).toEqual({ hours: rows, warnings: [] });
    }),
  );
});

describe('conditions', () => {
  const read = (text) => readConditions(fileWith(text), plan.farm as never);

  test('with turbulence and stopped turbines', async () =>
    expect(
      await read('speedMps,directionDeg,turbulenceIntensity,off\n8,0,0,1 002\n0,360,,A 1\n9,90'),
    ).toEqual([
      { speedMps: 8, directionDeg: 0, turbulenceIntensity: 0, off: [0, 2] },
      { speedMps: 0, directionDeg: 360, off: [3] },
      { speedMps: 9, directionDeg: 90, off: [] },
    ]));

  test('in stated units', async () =>
    expect(await read('Speed (km/h);Direction (°);TI (%)\n36;270;7,5')).toEqual([
      { speedMps: 10, directionDeg: 270, turbulenceIntensity: 0.075, off: [] },
    ]));

  test.each([
    ['8,0,,2', ':2: off: unknown turbine "2"'],
    ['-1,0', ':2: speedMps: -1 is out of range'],
    ['8,999', 'directionDeg'],
    ['8,0,6', 'Give 0 to 1'],
  ])('refuses %s', (row, message) =>
    expect(read(`speedMps,directionDeg,ti,off\n${row}`)).rejects.toThrow(message),
  );
});

describe('schedules', () => {
  const read = (content) => readSchedule(fileWith(content), plan);
  const work = [{ start: new Date('2019-03-01T14:00Z'), end: new Date('2019-03-01T22:00Z') }];
  const now = new Date('2019-03-02T05:00Z');
  const NO_PAST = { daySheets: [], pastDaySheets: [], records: [], hires: [] };

  test('as JSON', async () => {
    const job = {
      campaign: 'spring',
      turbine: '01',
      start: '2019-03-01T14:00:00Z',
      work,
      lost_energy_mwh: 1,
    };
    expect(
      await read(
        `\ufeff${JSON.stringify({ lost_energy_mwh: 1, jobs: [job], unplannedJobs: [{ campaign: 'fall', turbine: 1 }], now, revision: 2 })}`,
      ),
    ).toEqual({
      jobs: [{ campaign: 'spring', turbine: '01', start: '2019-03-01T14:00Z', work }],
      unplannedJobs: [{ campaign: 'fall', turbine: '01' }],
      ...NO_PAST,
      now,
      revision: 2,
    });
  });

  test('as a sheet with more columns', async () => {
    const row =
      'spring,01,2019-03-01T09:00-05:00,x,2019-03-01T09:00-05:00/2019-03-01T17:00-05:00,2019-03-02T00:00-05:00';
    expect(await read(`\ufeffcampaign,turbine,start,note,work,now\r\n${row}\r\n`)).toEqual({
      jobs: [{ campaign: 'spring', turbine: '01', start: '2019-03-01T09:00-05:00', work }],
      unplannedJobs: [],
      ...NO_PAST,
      now,
      revision: 0,
    });
  });

  test('as a sheet with a job that was left out', async () => {
    expect(await read('campaign,turbine,start,status\nspring,01,,unplanned\n')).toMatchObject({
      jobs: [],
      unplannedJobs: [{ campaign: 'spring', turbine: '01' }],
    });
  });

  test.each([
    [
      'text',
      'Campaign;Turbine;Start\nspring;1;13.03.2019\nspring;2;3/14/2019 2:00 PM\nspring;1;43537\nfall;X;2019-03-13',
    ],
    [
      'a workbook',
      workbook([
        ['campaign', 'turbine', 'start'],
        ['spring', 1, { days: 43537 }],
        ['spring', 2, { days: 43538.58333333 }],
        ['spring', 1, '2019-03-13'],
        ['fall', 'X', '2019-03-13'],
      ]),
    ],
  ])(
    'saved again as %s: ids are matched back where one fits, and strangers and repeats are kept',
    async (_, content) =>
      expect((await read(content)).jobs.map((job) => `${job.campaign} ${job.turbine} ${job.start}`)).toEqual([
        'spring 01 2019-03-13',
        'spring 2 2019-03-14T14:00',
        'spring 01 2019-03-13',
        'fall X 2019-03-13',
      ]),
  );

  test('odd names survive', async () => {
    const cells = ['<script>', "'=1+1", '"a,b;c"""', '"two\r\nlines"', `"'=""x"""`, '# one', '" padded "'];
    const { jobs } = await read(
      `campaign,turbine,start\r\n${cells.map((cell) => `${cell},01,2019-03-01\r\n`).join('')}`,
    );
    expect(jobs.map(({ campaign }) => campaign)).toEqual(ODD_NAMES);
  });

  test.each([
    ['campaign,turbine,start\nspring,01,3/4/2019', ':2: start: "3/4/2019" is ambiguous'],
    ['campaign,turbine,start\nspring,01,', ':2: start: the cell is empty'],
    ['campaign,turbine,start,work\nspring,01,2019-03-01,all day', ':2: work: "all" is not a time'],
    ['{"jobs": [{"campaign": "a", "turbine": "b"}]}', 'jobs[0].start: this key is missing'],
    ['{"jobs": [', 'not valid JSON'],
    ['{"hours": []}', 'Give the JSON of "lull plan"'],
  ])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));
});

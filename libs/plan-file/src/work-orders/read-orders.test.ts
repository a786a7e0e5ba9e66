import { formatProblem, Random, range } from '@lull/foundation';
import { inspectPlan, loadPlan } from '..';
import { planPath, problemsOf, withoutFolders, workbook, workbookParts, zipped } from '../test-support/plans';

const LAYOUT = 'id,x,y\nT01,0,0\nT02,600,0\nT07,1200,0\nA-1,0,600\nA-1-2,600,600\n';
const sections = (keys = '', more = {}) => ({
  campaigns: '',
  workOrders: `[{ file: orders.csv, ${keys} }]`,
  ...more,
});
const files = (orders) => ({ 'layout.csv': LAYOUT, 'orders.csv': orders });
const load = (orders, keys?, more?) => loadPlan(planPath(sections(keys, more), files(orders)));
const refusals = (orders, keys?, more?) => problemsOf(sections(keys, more), files(orders));
const containing = (...parts) => parts.map((part) => expect.stringContaining(part));

/** Each order's turbine and the keys that it sets, by id. */
async function jobs(...input: Parameters<typeof load>) {
  const { plan } = await load(...input);
  const isSet = ([, value]) => value !== undefined && value !== '' && value !== 'DOWNTIME_UNSPECIFIED';
  return Object.fromEntries(
    plan.campaigns.map(({ name, turbines, job }) => [
      name,
      {
        on: turbines.join(),
        ...Object.fromEntries(Object.entries({ ...job, order: undefined }).filter(isSet)),
      },
    ]),
  );
}

const MAXIMO = [
  [
    'Work Order',
    'Description',
    'Location',
    'Work Type',
    'Priority',
    'Status',
    'Duration',
    'Time Remaining',
    'Target Start',
    'Target Finish',
    'Start No Earlier Than',
    'Finish No Later Than',
    'Reported Date',
  ],
  [
    '0012',
    'Pitch fault, blade "B"',
    'HR1-T07-NAC',
    'CM',
    '1',
    'INPRG',
    '6:30',
    '2:00',
    '',
    '2027-05-20',
    '',
    '',
    '2027-05-03T14:10',
  ],
  [
    '0013',
    '=1+1',
    'HR1-T01',
    'PM',
    '',
    'APPR',
    '8:00',
    '',
    '2027-05-04',
    '2027-06-01',
    '2027-05-10',
    '2027-05-28',
    '2027-04-01',
  ],
  ['0014', 'Kran prüfen', 'T02', 'PM', '3', 'WAPPR', '0:00', '0:00', '2027-05-06', '', '', '', ''],
  ['0015', 'Done', 'T02', 'PM', '3', 'COMP', 'n/a', '', '', '', '', '', ''],
  ['0016', 'Called off', 'STORE', 'PM', '', 'CAN', '', '', '', '', '', '', ''],
];
const KEYS =
  'defaults: { technicians: 2, workHours: 4, priority: 4 }, types: { cm: { downtime: continuous, priority: 2 } }';
const JOBS = {
  '0012': {
    on: 'T07',
    description: 'Pitch fault, blade "B"',
    workType: 'CM',
    priority: 1,
    workHours: 7,
    technicianCount: 2,
    downtime: 'DOWNTIME_CONTINUOUS',
    earliestStart: '2027-05-03T14:10',
    latestFinish: '2027-05-20',
  },
  '0013': {
    on: 'T01',
    description: '=1+1',
    workType: 'PM',
    priority: 4,
    workHours: 8,
    technicianCount: 2,
    earliestStart: '2027-05-10',
    latestFinish: '2027-05-28',
  },
  '0014': {
    on: 'T02',
    description: 'Kran prüfen',
    workType: 'PM',
    priority: 3,
    workHours: 4,
    technicianCount: 2,
    earliestStart: '2027-05-06',
  },
};

const csv = (rows, mark = ',') =>
  rows.map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(mark)).join('\r\n');
const withDates = (spell) =>
  MAXIMO.map((row) =>
    row.map((cell) => {
      const [, y, m, d, time] = /^(\d{4})-(\d\d)-(\d\d)(?:T(.*))?$/.exec(cell) ?? [];
      return y
        ? spell({
            y,
            m,
            d,
            time,
            days: Date.parse(`${y}-${m}-${d}T${time ?? '00:00'}Z`) / 86_400_000 + 25_569,
          })
        : cell;
    }),
  );

describe('a Maximo export', () => {
  test('gives a job for each open order, counts the rest, and takes the remaining time as progress', async () => {
    const { plan, warnings, files } = await load(csv(MAXIMO), KEYS);
    expect(await jobs(csv(MAXIMO), KEYS)).toEqual(JOBS);
    expect(plan.progress).toEqual([
      { campaign: '0012', turbine: 'T07', done: false, remainingHours: 2, worked: [], repeatsOrder: true },
    ]);
    expect(plan.campaigns.map(({ job }) => job?.order)).toEqual([
      { status: 'INPRG', remainingHours: 2, reported: '2027-05-03T14:10' },
      { status: 'APPR', reported: '2027-04-01' },
      { status: 'WAPPR', reported: '' },
    ]);
    expect(warnings).toEqual(
      containing(
        'left out 2 closed or cancelled orders; 3 open orders read',
        'planned 1 order whose status says that the work waits (0014). To hold such orders back, set holdStatuses: [WAPPR]',
      ),
    );
    expect(files.find(({ role }) => role === 'work orders')?.columns).toContainEqual({
      key: 'workHours',
      column: 'Duration',
      assumed: [],
    });
  });

  const attributes =
    'WONUM DESCRIPTION LOCATION WORKTYPE WOPRIORITY STATUS ESTDUR REMDUR TARGSTARTDATE TARGCOMPDATE SNECONSTRAINT FNLCONSTRAINT REPORTDATE';
  test.each([
    ['attribute names', csv([attributes.split(' '), ...MAXIMO.slice(1)])],
    ['semicolons under a title', `Open work; all sites\n\n${csv(MAXIMO, ';')}`],
    ['UTF-16 with tabs', Buffer.from(`\ufeff${csv(MAXIMO, '\t')}`, 'utf16le')],
    ['a Windows code page', Buffer.from(csv(MAXIMO), 'latin1')],
    [
      'small letters',
      csv(
        MAXIMO.map((row, i) =>
          row.map((cell, k) => (i === 0 || k === 2 || k === 5 ? cell.toLowerCase() : cell)),
        ),
      ),
    ],
    ['day first', csv(withDates(({ y, m, d, time = '00:00' }) => `${d}/${m}/${y} ${time}:00`))],
    [
      'month first',
      csv(withDates(({ y, m, d, time }) => `${+m}/${+d}/${y.slice(2)} ${time ? '2:10 PM' : '12:00 AM'}`)),
    ],
    ['serial dates', csv(withDates(({ days }) => String(Number(days.toFixed(5)))))],
    ['a workbook', workbook([['Open work'], ...withDates(({ days }) => ({ days }))])],
  ])('is the same with %s', async (_, orders) => expect(await jobs(orders, KEYS)).toEqual(JOBS));

  test('a type can be down since its report', async () =>
    expect(
      (await jobs(csv(MAXIMO), 'defaults: { days: 1 }, types: { CM: { downSince: reported } }'))['0012'],
    ).toMatchObject({ downSince: '2027-05-03T14:10', workHours: 7 }));
});

test('SAP: operations add up, and work is in person-hours', async () => {
  const orders = `Order;Activity;Functional Loc.;Order Type;Priority;System status;Bas. start date;Basic fin. date;Normal duration;Un.;Number;Work;Un.
000004000123;0010;DK-HR1-T01-MDK;PM01;2-High;REL PCNF PRC;03.05.2027;07.05.2027;2,5;H;2;5,0;H
000004000123;0020;;PM01;2-High;REL;03.05.2027;10.05.2027;0,0;H;4;10,0;H
000004000124;0010;DK-HR1-T02;PM02;Low;CRTD MANC;00.00.0000;;90;MIN;0;;
000004000123;0030;DK-HR1-T01;PM01;2-High;CNF REL;03.05.2027;07.05.2027;9,0;H;9;81,0;H
000004000125;0010;DK-HR1-T02;PM02;3;REL TECO;;;1;H;1;1;H
000004000126;0010;DK-HR1-T07;PM02;3;REL;;;1,5;DAY;3;;`;
  expect(await jobs(orders)).toEqual({
    // 2.5 hours, and 10 person-hours among 4; the confirmed operation is done.
    '000004000123': {
      on: 'T01',
      workType: 'PM01',
      priority: 2,
      workHours: 5,
      technicianCount: 4,
      earliestStart: '2027-05-03',
      latestFinish: '2027-05-10',
    },
    '000004000124': { on: 'T02', workType: 'PM02', priority: 4, workHours: 2 },
    '000004000126': { on: 'T07', workType: 'PM02', priority: 3, workHours: 12, technicianCount: 3 },
  });
});

test.each([
  ['a built-in format', '', 46],
  ['a format of its own', '<numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/></numFmts>', 164],
])('a workbook gives durations of any length in %s', async (_, formats, id) => {
  const parts = workbookParts([
    ['id', 'turbine', 'Duration'],
    ...[2.5, 24, 30, 60].map((hours) => [`w${hours}`, 'T01', { days: hours / 24 }]),
  ]);
  const styles = parts['xl/styles.xml'].replace('"22"', `"${id}"`).replace('<cellXfs', `${formats}$&`);
  const read = await jobs(zipped({ ...parts, 'xl/styles.xml': styles }));
  expect(Object.values(read).map(({ workHours }) => workHours)).toEqual([3, 24, 30, 60]);
});

test('every job key can be a column', async () => {
  const orders = `id,turbine,days,workHours,downtime,interruptible,after,skills,skills.hv,vessel,stops,limits,limits.gustMps.max,daylight,setupHours,minVisitHours,lateCostPerDay
a,T01,2,,none,,,,,,,,,,,,
b,T02,,3,Shift only,Y,"a; spring service","Rope: 2, lift",1,JACK-UP,T01 T07,waveHeightM: { max: 1 },12,yes,0.5,2,"1,250.5"`;
  const more = {
    campaigns: '[{ name: spring service, days: 1 }]',
    crew: '{ shift: { start: 9, end: 17 }, skills: { rope: 2, lift: 1, hv: 1 } }',
    vessels: '[{ name: v, seats: 9, kind: jack-up }]',
  };
  const { a, b } = await jobs(
    orders,
    'defaults: { workHours: 9, limits: { gustMps: { max: 20 }, windChillC: { min: 0 } } }',
    more,
  );
  expect([a.days, a.workHours, a.downtime]).toEqual([2, undefined, 'DOWNTIME_NONE']);
  expect(b).toMatchObject({
    workHours: 3,
    downtime: 'DOWNTIME_SHIFT_ONLY',
    interruptible: true,
    after: { names: ['a', 'spring service'] },
    skills: { counts: new Map(Object.entries({ rope: 2, lift: 1, hv: 1 })) },
    vessel: 'jack-up',
    stops: { names: ['T01', 'T07'] },
    limits: { waveHeightM: { max: 1 }, gustMps: { max: 12 }, windChillC: { min: 0 }, daylight: true },
    setupHours: 1,
    minVisitHours: 2,
    lateCostPerDay: 1250.5,
  });
});

test('chosen columns win over known ones, and a site can name its own codes', async () => {
  const orders =
    'ID,Number,Where,Hrs (min),Prio,Status,Duration\n7,W1,T01,90,B,OPEN,x\n8,W2,T01,1,A,ARCH,\n9,W3,OSS,1,A,OPEN,';
  const keys =
    'columns: { id: Number, turbine: where, workHours: Hrs, priority: Prio }, priorities: { A: 1, B: 2 }, closedStatuses: [arch], skipUnknownTurbines: true';
  expect(await jobs(orders, keys)).toEqual({ W1: { on: 'T01', workHours: 2, priority: 2 } });
  expect((await load(orders, keys)).warnings).toEqual(
    containing('1 closed or cancelled order and 1 order on no turbine (W3)'),
  );
});

test.each([
  ['HR1_T07_NAC', 'T07'],
  ['t 7', 'T07'],
  ['Site/A-1-2/yaw', 'A-1-2'],
  ['Site/A-1/yaw', 'A-1'],
  ['T07 (T07 lift)', 'T07'],
])('the location %s is on %s', async (cell, on) =>
  expect(await jobs(`id,turbine,days\nw,${cell},1`)).toEqual({ w: { on, days: 1 } }),
);

test('what the plan says of an order that has been closed is dropped', async () => {
  const orders = 'id,turbine,status,days,after\n1,T01,CLOSE,1,\n2,T01,APPR,1,1 0\n3,T01,APPR,1,2';
  const { plan, warnings } = await load(orders, '', {
    campaigns: '[{ name: a, days: 1, after: [1, 3] }]',
    pinned: '[{ campaign: 1, turbine: T01, start: 2027-05-01 }]',
    progress: '[{ campaign: 1, turbine: T01, remainingHours: 2 }]',
  });
  expect(plan.campaigns.map(({ job }) => job?.after?.names)).toEqual([['3'], [], ['2']]);
  expect([plan.pinned, plan.progress]).toEqual([[], []]);
  expect(warnings[1]).toContain('orders.csv:3: "0" is no open order or campaign, and is taken as done');
});

test('a misspelt heading is pointed out', async () =>
  expect((await load('id,turbine,days,latestFinsh,Supervisor\nw,T01,1,2027-05-01,Kim')).warnings).toEqual(
    containing('"latestFinsh" is not read. Did you mean "latestFinish"?'),
  ));

describe('problems', () => {
  test('each bad row names its line and cure, and hides no other', async () => {
    const orders = `id,turbine,workHours,latestFinish,priority,technicians,limits.gust.max
1,HR1-T77,2
2,T01-T02,2
3,T01,soon
4,T01,2,31/31/2027
5,T01,2,,A
6,T01,
7,T01,2
7,T02,2
,T01,2
8,T01,2,,,1.5
9,T01,2,,,,,extra
4.00012E+11,T01,2
10,T01,-2
11,T01,2,,,,9
12,T070,2`;
    expect(await refusals(orders)).toEqual(
      containing(
        'orders.csv:2: turbine: "HR1-T77" names no turbine of the layout. Did you mean "T07"?',
        'orders.csv:3: turbine: "T01-T02" names the turbines T01, T02',
        'orders.csv:4: workHours: "soon" is not a number',
        'orders.csv:5: latestFinish: "31/31/2027" is not a date',
        'orders.csv:6: priority: "A" is no priority',
        'orders.csv:7: workHours: the order has no length. Fill in its duration',
        'orders.csv:9: id: the order "7" is also on line 8',
        'orders.csv:10: id: the cell is empty',
        'orders.csv:11: technicians: "1.5" will not do. Give a whole number',
        'orders.csv:12: the row has 8 cells',
        'orders.csv:13: id: a spreadsheet has rounded the id',
        'orders.csv:14: workHours: -2 is no length',
        'orders.csv:15: limits.gust.max: unknown key "gust". Did you mean "gustMps"?',
        'orders.csv:16: turbine: "T070" names no turbine',
      ),
    );
  });

  test('day and month are never guessed, but any column can settle them', async () => {
    const orders =
      'id,turbine,days,earliestStart,latestFinish\n1,T01,1,03/05/2027,04/06/2027\n2,T01,1,04/05/2027,';
    expect(await refusals(orders)).toEqual(
      containing('orders.csv:2: earliestStart: "03/05/2027" is ambiguous'),
    );
    expect((await jobs(orders, 'dateOrder: month-first'))[1].earliestStart).toBe('2027-03-05');
    expect((await jobs(`${orders}13/06/2027`))[1].earliestStart).toBe('2027-05-03');
    expect(await refusals(`${orders}13/06/2027\n3,T01,1,06/13/2027`)).toEqual(
      containing('4: earliestStart: "06/13/2027" is not a day-first date'),
    );
  });

  test.each([
    ['id,operation,turbine,days\n1,10,T01,1\n1,010,T01,1', '', '3: id: the order "1" is also on line 2'],
    ['id,operation,turbine,days\n1,10,T01,1\n1,,T01,1', '', '3: id: the order "1" is also on line 2'],
    ['id,operation,turbine,days\n1,10,T01,1\n1,20,T02,1', '', '3: turbine: line 2 puts this order on T01'],
    [
      'id,Op.,turbine,days,vessel\n1,10,T01,1,a\n1,20,T01,1,b',
      '',
      '3: vessel: line 2 gives this order another vessel',
    ],
    ['id,turbine,Duration (weeks)\n1,T01,1', '', 'unknown unit "weeks"'],
    [
      'id,turbine,Hours\n1,T01,1',
      'columns: { workHours: Huors }',
      'there is no column "Huors". Did you mean "Hours"?',
    ],
    ['Ref,turbine\n1,T01', '', 'there is no column id'],
    ['id,turbine,days\n1,T01,1', 'defaults: { downSince: reported }', 'the report, which has no date'],
    [
      'id,turbine,days\n1,T01,1',
      'defaults: { tecnicians: 2 }',
      'plan.yaml:6: workOrders[0].defaults.tecnicians',
    ],
  ])('%j with %j', async (orders, keys, message) =>
    expect(await refusals(orders, keys)).toEqual(containing(message)),
  );

  test.each([
    [['campaigns', 1, 'job', 'priority'], 'orders.csv:3: WOPRIORITY'],
    [['campaigns', 1, 'job', 'latestFinish'], 'orders.csv:3: TARGCOMPDATE'],
    [['campaigns', 0, 'job', 'priority'], 'plan.yaml:6: workOrders[0].types.CM.priority'],
    [['campaigns', 0, 'job', 'skills', 'counts', 'rope'], 'plan.yaml:6: workOrders[0].defaults.skills.rope'],
    [['campaigns', 1, 'name'], 'orders.csv:3: WONUM'],
    [['progress', 0, 'remainingHours'], 'orders.csv:3: REMDUR'],
  ])('a later problem with %j is traced to %s', async (path, place) => {
    const orders =
      'WONUM,LOCATION,WORKTYPE,WOPRIORITY,TARGCOMPDATE,REMDUR\n1,T01,CM,,,\n2,T01,CM,2,2027-05-01,3';
    const { locate } = await load(
      orders,
      'defaults: { days: 1, skills: { rope: 1 } }, types: { CM: { priority: 1 } }',
    );
    expect(
      withoutFolders(formatProblem(locate({ reason: 'R', field: 'f', path, problem: 'p', cure: 'C.' }))),
    ).toBe(`${place}: p. C.`);
  });

  test.each(range(0, 10))('whichever rows are spoilt, just those are refused: seed %i', async (seed) => {
    const random = new Random(seed);
    const rows = range(0, 60).map((i) => [`w${i}`, 'T01', '2', '2027-05-20', '3']);
    const spoilt = range(0, 60).filter(() => random.below(3) === 0);
    for (const i of spoilt) rows[i][1 + random.below(4)] = '?!';
    const { problems, loaded } = await inspectPlan(
      planPath(sections(), files(`id,turbine,workHours,latestFinish,priority\n${rows.join('\n')}`)),
    );
    expect(problems.map(({ line }) => line)).toEqual(spoilt.map((i) => i + 2));
    expect(loaded?.plan.campaigns).toHaveLength(60 - spoilt.length);
  });
});

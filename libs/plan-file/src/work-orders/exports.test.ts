import { range } from '@lull/foundation';
import { loadPlan } from '..';
import { planPath, problemsOf, workbook } from '../test-support/plans';

const layout = (ids) => `id,x,y\n${ids.map((id, i) => `${id},${600 * i},0`).join('\n')}`;
const sections = (keys) => ({ campaigns: '', workOrders: `[{ file: orders, ${keys} }]` });
const files = (orders, ids = ['T01', 'T02', 'T03']) => ({ 'layout.csv': layout(ids), orders });
const containing = (...parts) => parts.map((part) => expect.stringContaining(part));

/** Each job as its id, turbine, hours and dates, and the warnings but for the count of closed orders. */
async function read(orders, keys = '', ids?) {
  const { plan, warnings } = await loadPlan(planPath(sections(keys), files(orders, ids)));
  const jobs = plan.campaigns.map(({ name, turbines, job }) =>
    [
      name,
      turbines,
      job?.workHours,
      job?.earliestStart && `from ${job.earliestStart}`,
      job?.latestFinish && `by ${job.latestFinish}`,
    ]
      .filter(Boolean)
      .join(' '),
  );
  return { jobs, warnings: warnings.filter((text) => !text.includes('left out')), plan };
}

const quietly = (...jobs) => ({ jobs, warnings: [] });

describe('an order is over', () => {
  test.each([
    ['User Status', 'COMP', 'RELE'],
    ['Status', 'Work Complete', 'Not completed'],
    ['Status', 'CANC', 'WSCH'],
    ['State', '90 - Closed', '20 - Released'],
    ['Zustand', 'Technisch abgeschlossen', 'In Arbeit'],
    ['Statut', 'Clôturé', 'En cours'],
    ['ACTFINISH', '2027-05-03 14:00', ''],
    ['Done', 'x', ''],
  ])('if its %s is %s', async (heading, over, open) =>
    expect(await read(`Order,Location,Duration,${heading}\n1,T01,6,${over}\n2,T02,2,${open}`)).toMatchObject(
      quietly('2 T02 2'),
    ),
  );

  test('by either of two statuses, also where only its first row gives them', async () => {
    const orders =
      'Order,Activity,Location,System status,User status,Duration\n1,10,T01,REL,DONE,1\n2,10,T01,TECO,,1\n2,20,,,,1\n3,10,T03,CNF REL,,1\n3,20,,,,4';
    expect(await read(orders)).toMatchObject(quietly('3 T03 4'));
  });
});

test.each([
  ['ESTLABHRS', '7', 7],
  ['Est. hours', '6.5', 7],
  ['Geplante Dauer in Minuten', '420', 7],
  ['Duration_days', '0.5', 4],
  ['Varighed', '6h30', 7],
  ['Duration,Einheit', '420,MIN', 7],
])('a length is read from %s', async (heading, cell, hours) =>
  expect(await read(`WONUM,LOCATION,${heading}\n1,T01,${cell}`, 'defaults: { workHours: 2 }')).toMatchObject(
    quietly(`1 T01 ${hours}`),
  ),
);

test.each([
  ['Deadline', '2027-05-20', 'by 2027-05-20'],
  ['Fällig am', '20.05.2027', 'by 2027-05-20'],
  [
    'Bas. start date,Basic fin. date,Basic start time,Basic end time',
    '03.05.2027,04.05.2027,13:00:00,24:00:00',
    'from 2027-05-03T13:00 by 2027-05-05T00:00',
  ],
  ['GSTRP,GSUZP,GLTRP,GLUZP', '20270503,130000,20270504,000000', 'from 2027-05-03T13:00 by 2027-05-04'],
  ['Eckstarttermin,Eckstartzeit', '03.05.2027,13:00', 'from 2027-05-03T13:00'],
  [
    'Target Start,Target Finish,Zone',
    '2027-05-03 13:00,2027-05-04,UTC',
    'from 2027-05-03T13:00Z by 2027-05-04',
  ],
])('dates are read from %s', async (headings, cells, dates) =>
  expect(await read(`Order,Location,Duration,${headings}\n1,T01,2,${cells}`)).toMatchObject(
    quietly(`1 T01 2 ${dates}`),
  ),
);

test.each([
  ['Phase', 'Closed', 'Open', '"Phase" is not read, but holds statuses', 'columns: { status: Phase }'],
  ['Status', 'ZDONE', 'APPR', 'does not know, in the column "Status": "ZDONE"', 'closedStatuses: [ZDONE]'],
  ['Status', 'ZNEW', 'APPR', 'does not know', 'openStatuses: [znew]'],
  ['Status', 'REL MSPT', 'APPR', 'holdStatuses: [MSPT]', 'holdStatuses: []'],
  [
    'Status,ACTFINISH',
    'INPRG,2027-05-03',
    'APPR,',
    '"ACTFINISH" says that the work is finished (101)',
    'ignoreColumns: [ACTFINISH]',
  ],
  ['Slot', '7', '3', '"Slot" is not read, but holds what may be lengths', 'columns: { workHours: Slot }'],
  [
    'Promised',
    '2027-05-20',
    '2027-05-21',
    '"Promised" is not read, but holds dates',
    'columns: { latestFinish: Promised }',
  ],
  [
    'Target Start,Duration,Slot',
    '2027-05-20,2,13:00',
    '2027-05-20,2,',
    'holds times of day',
    'columns: { targetStart: Target Start + Slot }',
  ],
  ['Duration,Basis', '90,min', '2,h', 'holds units of time', 'columns: { durationUnit: Basis }'],
  ['Equipment', 'GBX-T03', 'GBX-T02', 'holds other turbines', 'columns: { turbine: Equipment }'],
  ['SITEID', 'NORTH', 'SOUTH', 'several farms', 'where: { SITEID: north }'],
  ['Duration,Belongs to', '2,', '2,101', 'the ids of other open orders', 'columns: { after: Belongs to }'],
  ['Status', 'Open - Completed', 'Open', 'does not know', 'closedStatuses: [Open - Completed]'],
  ['Duration', '180', '45', 'look like minutes', 'columns: { workHours: { column: Duration, unit: min } }'],
  [
    'Duration,Remaining work',
    '9,3',
    '4,4',
    'the hours that are left',
    'columns: { remainingHours: Remaining work }',
  ],
  ['Duration,% complete', '9,50%', '4,0%', 'how far the work has come', 'ignoreColumns: ["% complete"]'],
  ['Also isolates', 'T02 T03', '', "lists of this farm's turbines", 'columns: { stops: Also isolates }'],
  ['Duration,PARENT', '2,', '2,101', 'If each row is a task of that order', 'columns: { parent: PARENT }'],
  [
    'Duration,Activity,Parent',
    '2,10,',
    '2,10,101',
    'the ids of other open orders',
    'ignoreColumns: [Parent]',
  ],
])(
  'the column %s gets a warning, which the plan can answer',
  async (heading, first, second, warning, keys) => {
    const orders = `Order,Location,${heading}\n101,T01,${first}\n102,T02,${second}`;
    const defaults = 'defaults: { workHours: 2 }';
    expect((await read(orders, defaults)).warnings).toEqual(containing(warning));
    expect((await read(orders, `${defaults}, ${keys}`)).warnings).toEqual([]);
  },
);

test('an export with hundreds of harmless columns stays quiet', async () => {
  const row = (i) => ({
    WONUM: 5000 + i,
    LOCATION: `NB-T0${1 + (i % 3)}`,
    ASSETNUM: `NB-T0${1 + (i % 3)}-GBX`,
    STATUS: 'APPR',
    ESTDUR: 4,
    ESTLABHRS: 8,
    REPORTDATE: '2027-04-01 09:12',
    TARGSTARTDATE: '2027-05-03',
    TARGCOMPDATE: '2027-06-30',
    STATUSDATE: '2027-05-04 10:31',
    CHANGEDATE: '2027-05-05 10:31',
    SCHEDSTART: '2027-05-10 08:00',
    SCHEDFINISH: '2027-05-10 12:00',
    ACTSTART: '2027-05-10 08:20',
    PMDUEDATE: '2027-06-01',
    WARRANTYEXPDATE: '2031-01-01',
    MATERIALSTATUS: 'COMPLETE',
    WOGROUP: 5000 + i,
    ORIGRECORDID: 5000,
    SITEID: 'NORTH',
    FREQUENCY: 30,
    FREQUNIT: 'DAYS',
    SHIFT: 'Day',
    CREWID: i,
    HISTORYFLAG: 0,
    ESTLABCOST: 640.5,
    LONGDESCRIPTION: 'Closed loop test, as on T02',
    ...Object.fromEntries(
      range(0, 300).map((k) => [`FIELD${k}`, ['', i * k, i % 2, 'N', `text ${i}`, 1.5 * i][k % 6]]),
    ),
  });
  const lines = [Object.keys(row(0)), ...range(0, 9).map((i) => Object.values(row(i)))];
  const { jobs, warnings } = await read(lines.map((cells) => cells.join(';')).join('\n'));
  expect([jobs.length, jobs[0], warnings]).toEqual([9, '5000 T01 4 from 2027-05-03 by 2027-06-30', []]);
});

describe("Maximo's tasks", () => {
  const HEAD = 'WONUM,PARENT,ISTASK,TASKID,LOCATION,STATUS,ESTDUR\n';

  test.each([
    [
      'replace the length of their parent',
      '7,,0,,T01,APPR,9\n8,7,1,10,T01,APPR,2\n9,7,1,20,,APPR,4',
      ['7 T01 6'],
    ],
    ['count no more once done', '8,7,Y,10,T01,COMP,2\n9,7,Y,20,T01,APPR,4\n7,,N,,T01,INPRG,6', ['7 T01 4']],
    ['leave it its length if they have none', '7,,0,,T01,APPR,9\n8,7,1,10,T01,APPR,0', ['7 T01 9']],
    ['join under a parent that is not exported', '8,7,1,10,T01,APPR,2\n9,7,1,20,T01,APPR,4', ['7 T01 6']],
    ['close with it', '7,,0,,T01,CAN,9\n8,7,1,10,T01,APPR,2\n5,,0,,T02,APPR,1', ['5 T02 1']],
    [
      'stay apart on a round of turbines',
      '7,,0,,SITE,APPR,4\n8,7,1,10,T01,APPR,2\n9,7,1,20,T02,APPR,2',
      ['8 T01 2', '9 T02 2'],
    ],
    ['are not its child orders', '7,,0,,T01,APPR,9\n8,7,0,,T01,APPR,2', ['7 T01 9', '8 T01 2']],
  ])('%s', async (_, rows, jobs) => expect(await read(HEAD + rows)).toMatchObject(quietly(...jobs)));

  test("keep their parent's dates, downtime and remaining time, and what waits for one waits for it", async () => {
    const orders = `Work Order,Parent WO,Task Number,Location,Duration,Time Remaining,Target Finish,Downtime,Predecessors
7,,,T01,6,3,2027-05-20,Y,\n8,7,10,T01,2,,2027-06-01,N,\n9,7,20,T01,4,,,N,8\n5,,,T02,1,,,,9`;
    const { jobs, plan } = await read(orders, 'defaults: { downtime: continuous }');
    expect(jobs).toEqual(['7 T01 6 by 2027-05-20', '5 T02 1']);
    expect(plan.campaigns.map(({ job }) => [job?.downtime, job?.after?.names])).toEqual([
      ['DOWNTIME_CONTINUOUS', []],
      ['DOWNTIME_CONTINUOUS', ['7']],
    ]);
    expect(plan.progress).toMatchObject([{ campaign: '7', remainingHours: 3 }]);
  });
});

test("SAP's printed list is read across its pages, without its totals", async () => {
  const page = (n, rows) =>
    `03.05.2027   Orders   ${n}\n${'-'.repeat(30)}\n|Order|Functional Loc.|Normal duration|\n|${'-'.repeat(28)}|\n${rows}\n${'-'.repeat(30)}\n`;
  expect(
    await read(page(1, '|41   |NB-T01 |  4,0 |') + page(2, '|42   |NB-T02 |  2,5 |\n|*    |       |  6,5 |')),
  ).toMatchObject(quietly('41 T01 4', '42 T02 3'));
});

test.each(['Total,,6', ',,6', ',Gesamtergebnis,6', '2 records,,'])('the row %j is no order', async (row) =>
  expect(await read(`Order,Location,Duration\n1,T01,2\n2,T02,4\n${row}`)).toMatchObject(
    quietly('1 T01 2', '2 T02 4'),
  ),
);

test('sub-operations run within their operation', async () => {
  const orders =
    'Order,Activity,Suboperation,Location,Duration\n1,10,,T01,4\n1,10,1,T01,2\n1,10,2,T01,3\n1,20,,T01,2\n1,20,1,T01,1';
  expect(await read(orders)).toMatchObject({
    jobs: ['1 T01 7'],
    warnings: containing('run within their operation'),
  });
});

test('an order during which the turbine runs is no failure, whatever its type', async () => {
  const orders = 'WONUM,LOCATION,ESTDUR,REPORTDATE,DOWNTIME\n1,T01,2,2027-05-03,N\n2,T02,2,2027-05-03,Y';
  const { plan } = await read(orders, 'defaults: { downSince: reported }');
  expect(plan.campaigns.map(({ job }) => job?.downSince || undefined)).toEqual([undefined, '2027-05-03']);
});

describe('the turbine of a code', () => {
  const NUMBERS = ['01', '02', '03'];
  const orders = (cell) => `Order,Location,Duration\nw,${cell},1`;

  test.each([
    ['NB-WTG03-GBX-02', NUMBERS, '03'],
    ['NB.WEA 3.01', NUMBERS, '03'],
    ['HR01-03-NAC', NUMBERS, '03'],
    ['HR1-3', ['1', '2', '3'], '3'],
    ['NB-A03-B1', ['A03', 'B01'], 'A03'],
  ])('%s among %j is %s', async (cell, ids, on) =>
    expect(await read(orders(cell), '', ids)).toMatchObject(quietly(`w ${on} 1`)),
  );

  test.each([
    ['NB-A03-GBX-02', NUMBERS, 'names the turbines 03, 02'],
    ['NB-WTG99-GBX-02', NUMBERS, 'names no turbine'],
    ['NB-WTG03-T01', ['T01', 'T03'], 'names the turbines T03, T01'],
  ])('%s among %j is refused', async (cell, ids, problem) =>
    expect(await problemsOf(sections(''), files(orders(cell), ids))).toEqual(containing(problem)),
  );

  test('is taken from the column that has one', async () =>
    expect(await read('Order,Location,Functional Loc.,Duration\n1,DK10,NB-T02,1')).toMatchObject(
      quietly('1 T02 1'),
    ));

  test("may be another farm's, which where leaves out", async () => {
    const both = 'Order,Location,Duration\n1,HR1-T01,1\n2,HR2-T01,2';
    expect((await read(both)).warnings).toEqual(containing('Choose with where: { Location: "HR1-*" }'));
    expect(await read(both, 'where: { Location: "HR2-*" }')).toMatchObject(quietly('2 T01 2'));
    await expect(read(both, 'where: { Location: HR2 }')).rejects.toThrow(
      'For a part of the cell, write "*HR2*"',
    );
  });
});

describe('a workbook', () => {
  const sheet = (name, id, more = {}) => ({
    name,
    rows: [
      ['Order', 'Location', 'Duration'],
      [id, 'T01', 2],
    ],
    ...more,
  });

  test('is read from its visible sheet, and a second one is named', async () => {
    const book = workbook(sheet('Old', 1, { isHidden: true }), sheet('North', 2), sheet('South', 3));
    expect(await read(book)).toMatchObject({
      jobs: ['2 T01 2'],
      warnings: containing('the sheet "North" is read, but not "South"'),
    });
    expect(await read(book, 'sheet: old')).toMatchObject(quietly('1 T01 2'));
  });

  test('gives a merged cell to each row, and a merged length to the order once', async () => {
    const rows = [
      ['Order', 'Activity', 'Location', 'Status', 'Duration'],
      [1, 10, 'T01', 'COMP', 4],
      [2, 10, 'T02', null, 5],
      [3, 10, 'T03', 'REL', 8],
      [null, 20],
    ];
    expect(
      await read(workbook({ rows, merged: ['D2:D3', 'A4:A5', 'C4:C5', 'D4:D5', 'E4:E5'] })),
    ).toMatchObject(quietly('3 T03 8'));
  });

  test('is refused for an error in a cell that counts, in its row', async () => {
    const error = { error: '#VALUE!' };
    const rows = [
      ['Order', 'Location', 'Status', 'Duration', 'Description', 'Age'],
      [1, 'T01', 'APPR', 2, 'two\nlines', error],
      [2, 'T01', 'COMP', error],
      [3, 'T01', error, 2, error],
    ];
    expect(await problemsOf(sections(''), files(workbook(rows)))).toEqual(
      containing(`orders:4: Status: "#VALUE!" is a spreadsheet's error`),
    );
  });
});

test('too many open orders are refused at the first one past the limit, and closed ones do not count', async () => {
  const rows = range(0, 30_000).map((i) => `${i},T01,${i % 2 ? 'APPR' : 'CLOSE'},2`);
  expect(await problemsOf(sections(''), files(`id,turbine,status,workHours\n${rows.join('\n')}`))).toEqual(
    containing('orders:20003: the file has more open orders than the limit of 10,000 jobs'),
  );
});

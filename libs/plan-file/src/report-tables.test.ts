import { formatProblem } from '@lull/foundation';
import { loadPlan } from '.';
import { planPath, problemsOf, withoutFolders, workbook } from './test-support/plans';

const load = (log, progress = '{ file: log }') => loadPlan(planPath({ progress }, { log }));
const MORNING = { from: '2027-06-07T09:00', until: '2027-06-07T12:00' };

test('a log of progress has a column for each key', async () => {
  const { plan, warnings } = await load(`campaign,turbine,done,remainingHours,asOf,worked
a,1,no,4.5,2027-06-07 23:00,
a,02,yes,,,2027-06-07T09:00/2027-06-07T12:00; 2027-06-08 09:00 - 10:00`);
  expect(plan.progress).toMatchObject([
    { campaign: 'a', turbine: '01', done: false, remainingHours: 5, asOf: '2027-06-07T23:00', worked: [] },
    { turbine: '02', done: true, worked: [MORNING, { from: '2027-06-08T09:00', until: '2027-06-08T10:00' }] },
  ]);
  expect(warnings).toEqual([]);
});

test.each([
  'Work Order;WTG;Date;From;To\na;01;07.06.2027;09:00;12:00',
  'campaign,turbine,Start,End\na,01,2027-06-07 09:00,12:00',
  workbook([
    ['Job', 'Turbine', 'Worked'],
    ['a', 1, '7 Jun 2027 09:00-12:00'],
  ]),
])('the hours worked may be written as a time sheet has them: %#', async (log) =>
  expect((await load(log)).plan.progress).toMatchObject([{ worked: [MORNING] }]),
);

test("a later problem is traced to the log's row, or to the entry beside the file", async () => {
  const log = 'campaign,turbine,Hours left\na,01,2\na,02,3';
  const { locate } = await load(log, '[{ file: log }, { campaign: a, turbine: T.3, done: true }]');
  const placeOf = (...path) =>
    withoutFolders(
      formatProblem(
        locate({ reason: 'R', field: 'f', path: ['progress', ...path], problem: 'p', cure: 'C.' }),
      ),
    );
  expect([placeOf(1, 'remainingHours'), placeOf(2, 'done')]).toEqual([
    'log:3: Hours left: p. C.',
    'plan.yaml:6: progress[1].done: p. C.',
  ]);
});

test('bad rows are refused, and an unread time is named', async () => {
  const log = 'campaign,turbine,remainingHours,worked\na,,2,\na,01,soon,\na,02,,all day';
  expect(await problemsOf({ progress: '{ file: log }' }, { log })).toEqual(
    [
      'log:2: turbine: the cell is empty',
      'log:3: remainingHours: "soon"',
      'log:4: worked: "all day" is no period',
    ].map((it) => expect.stringContaining(it)),
  );
  expect((await load('campaign,turbine,remainingHours,When\na,01,2,2027-06-07 18:00')).warnings).toEqual([
    expect.stringContaining('columns: { asOf: When }'),
  ]);
});

test('cancelled trips come from a file too', async () => {
  const trips = 'Date,Boat,Reason\n13/06/2027,ctv,engine\n14/06/2027,,fog';
  const { plan } = await loadPlan(planPath({ cancelledTrips: '{ file: trips }' }, { trips }));
  expect(plan.cancelledTrips).toMatchObject([
    { date: '2027-06-13', vessel: 'ctv', reason: 'engine' },
    { date: '2027-06-14', reason: 'fog' },
  ]);
});

import { loadPlan } from '.';
import { planPath, problemsOf } from './test-support/plans';

const TIDES =
  'Start;End;Turbines;Port;Vessels;Reason\n13.05.2027 10:00;13.05.2027 14:00;1, T.3;;;low tide\n14.05.2027;15.05.2027;;ja;ctv 1;lock\n';
const CLOSURES = [
  {
    from: '2027-05-13T10:00',
    until: '2027-05-13T14:00',
    turbines: ['01', 'T.3'],
    port: false,
    vessels: [],
    reason: 'low tide',
  },
  { from: '2027-05-14', until: '2027-05-15', turbines: [], port: true, vessels: ['ctv 1'], reason: 'lock' },
];
const vessels = '[{ name: ctv 1, seats: 12 }]';

test('closures come from a file, alone or among others', async () => {
  const load = (closures) => loadPlan(planPath({ closures, vessels }, { 'tides.csv': TIDES }));
  expect((await load('{ file: tides.csv }')).plan.closures).toEqual(CLOSURES);
  const { plan, locate } = await load('\n  - file: tides.csv\n  - { from: 2027-06-01, until: 2027-06-02 }');
  expect(plan.closures).toMatchObject([...CLOSURES, { from: '2027-06-01' }]);
  const placeOf = (i) =>
    locate({ reason: 'R', problem: '', cure: '', field: 'f', path: ['closures', i, 'until'] });
  expect([placeOf(1), placeOf(2)]).toMatchObject([
    { line: 3, field: 'End' },
    { line: 8, field: 'closures[1].until' },
  ]);
});

test('export limits heed the unit and the zone of their columns', async () => {
  const limits = 'from (UTC),until (UTC),limit (kW)\n2027-05-03 00:00,2027-05-03 12:00,2500\n';
  const { plan } = await loadPlan(
    planPath({ grid: '{ exportLimits: { file: limits.csv } }' }, { 'limits.csv': limits }),
  );
  expect(plan.grid?.exportLimits).toEqual([
    { from: '2027-05-03T00:00Z', until: '2027-05-03T12:00Z', maxMw: 2.5 },
  ]);
});

describe('a zone over the times of a list', () => {
  const sections = { closures: '{ file: closed.csv }' };
  const closed = (head, clock = ' 10:00') => ({
    'closed.csv': `${head}\n2027-05-13${clock},2027-05-14${clock}\n`,
  });

  test.each([
    ['from (ship time),until', 'the time zone "ship time" is not understood'],
    ['# Time zone: Atlantis\nfrom,until', 'the time zone "Atlantis" is not understood'],
    ['from,until (CST)', '"CST" can stand for several time zones'],
    ['# Time zone: UTC\n# Time zone: Europe/Oslo\nfrom,until', 'two time zones, UTC and Europe/Oslo'],
  ])('is refused in %j', async (head, problem) =>
    expect(await problemsOf(sections, closed(head))).toEqual([expect.stringContaining(problem)]),
  );

  test.each([
    ['from (CET/CEST),until', ' 10:00', '2027-05-13T10:00+02:00'],
    ['from (CET),until', ' 10:00', '2027-05-13T10:00+02:00'],
    ['from (ship time),until', ' 10:00Z', '2027-05-13T10:00Z'],
    ['from (SLA),until', '', '2027-05-13'],
  ])('is understood, or does not matter, in %j with %j', async (head, clock, from) =>
    expect((await loadPlan(planPath(sections, closed(head, clock)))).plan.closures).toMatchObject([{ from }]),
  );
});

test('each bad row and key is named', async () => {
  const limits =
    'from,until,maxMw\n2027-05-03,,5\n2027-05-03,soon,5\n2027-05-03,2027-05-04,\n2027-05-03,2027-05-04,much\n-,2027-05-04,1\n';
  const sections = {
    grid: '{ exportLimits: { file: limits.csv } }',
    closures: '[{ file: gone.csv, dateOder: x }, { from: 2027-05-03 }]',
  };
  expect(await problemsOf(sections, { 'limits.csv': limits })).toEqual(
    [
      'closures[0].dateOder: unknown key "dateOder". Did you mean "dateOrder"?',
      'closures[1].until: this key is missing',
      'closures[0].file: there is no file gone.csv',
      'limits.csv:2: until: the cell is empty',
      'limits.csv:3: until: "soon" is not a date',
      'limits.csv:4: maxMw: the row gives no limit',
      'limits.csv:5: maxMw: "much" is not a number',
      'limits.csv:6: from: the cell holds no date',
    ].map((part) => expect.stringContaining(part)),
  );
});

import { describeShared, lullJson, runLull, scratchFolder, sharedPath } from '@lull/testing';
import { readFileSync } from 'node:fs';

const HEADER = 'time,windSpeedMps,windDirectionDeg,waveHeightM\n';

/** Four days. The second has high waves, and the third a fresh wind. */
const WEATHER = Array.from({ length: 96 }, (_, hour) => {
  const day = Math.floor(hour / 24);
  return `${new Date(Date.UTC(2027, 3, 1, hour)).toISOString()},${day === 2 ? 12 : 6},270,${day === 1 ? 2 : 1}\n`;
}).join('');

const FILES = {
  'layout.csv': 'id,x,y\nA,0,0\nB,700,0\n',
  'curve.csv': 'speedMps,powerKw,ct\n3,0,0.8\n12,3000,0.6\n25,3000,0.1\n',
  'weather.csv': HEADER + WEATHER,
  'plan.yaml': `timeZone: UTC
farm:
  layout: layout.csv
  turbine: { curve: curve.csv, rotorDiameterM: 100, hubHeightM: 80 }
weather: { files: [weather.csv], windHeightM: 10 }
limits: { waveHeightM: { max: 1.5 } }
crew: { shift: { start: "09:00", end: "17:00" }, maxConcurrent: 1 }
campaigns:
  - name: service
    earliestStart: 2027-04-01
    latestStart: 2027-04-04
    days: 1
    limits: { windSpeedMps: { max: 10 } }
`,
};

/** A folder with the files, and the plan with some pieces replaced. */
const folder = (edits: Record<string, string> = {}, files = {}) => ({
  cwd: scratchFolder({
    ...FILES,
    'plan.yaml': Object.entries(edits).reduce(
      (text, [from, to]) => text.replace(from, to),
      FILES['plan.yaml'],
    ),
    ...files,
  }),
});

async function problems(...changes: Parameters<typeof folder>) {
  const result = await lullJson(['check', 'plan.yaml'], folder(...changes), 2);
  return result.problems.map(({ file, line, reason }) => `${file}:${line} ${reason}`);
}

test("counts the days that the plan's and the campaign's limits leave", async () => {
  const result = await lullJson(['check', 'plan.yaml'], folder());
  expect(result).toMatchObject({ problems: [], turbineCount: 2 });
  expect(result.weather.coverage[0]).toMatchObject({ measuredHourCount: 96, unknownHourCount: 0 });
  expect(result.campaigns).toEqual([
    {
      name: 'service',
      jobCount: 2,
      dayCount: 4,
      workableDayCount: 2,
      closedDayCounts: { 'wave-height': 1, 'wind-speed': 1 },
      fewestStartCount: 2,
    },
  ]);
});

test('exits with 3 if the plan is sound but no schedule fits', async () =>
  expect(await runLull(['check', 'plan.yaml'], folder({ '04-04': '04-03' }))).toMatchObject({
    status: 3,
    stdout: expect.stringContaining('1 of 3 days workable'),
  }));

test('says so if a job has no start at all', async () =>
  expect((await runLull(['check', 'plan.yaml'], folder({ 'max: 1.5': 'max: 0.5' }))).stdout).toMatch(
    /0 of 4 days workable .*; a job has no possible start/,
  ));

const LAST_LINE = '    limits: { windSpeedMps: { max: 10 } }\n';

test('a campaign with no name hides neither the faults nor the days of the others', async () => {
  const others = `campaigns:
  - { earliestStart: 2027-04-01, latestStart: 2027-04-01, days: 1 }
  - { name: late, earliestStart: 2027-04-02, latestStart: 2027-04-01, days: 1 }
  - { name: loose, earliestStart: 2027-04-01, latestStart: 2027-04-04, days: 1, limts: {} }`;
  const edits = { 'campaigns:': others, [LAST_LINE]: `${LAST_LINE}price: { file: prices.csv }\n` };
  const result = await lullJson(
    ['check', 'plan.yaml'],
    folder(edits, { 'prices.csv': 'time,price\nsoon,1' }),
    2,
  );
  expect(result.problems.map(({ line, field }) => `${line} ${field}`)).toEqual([
    '9 campaigns[0].name',
    '10 campaigns[1].latestStart',
    '11 campaigns[2].limts',
    '2 time',
  ]);
  expect(result.campaigns).toMatchObject([{ name: 'service', dayCount: 4, workableDayCount: 2 }]);
});

test('a weather file with no path does not hide the next', async () =>
  expect(await problems({ '[weather.csv]': '[{ model: a },\n  gone.csv]' })).toEqual([
    'plan.yaml:5 MISSING_KEY',
    'plan.yaml:6 FILE_NOT_FOUND',
  ]));

test.each([
  ['a limit', { waveHeightM: 'waveHieghtM' }],
  ['the section of limits', { 'limits: { wave': 'limts: { wave' }],
  ['the turbine', { 'curve.csv': 'gone.csv' }],
])('a fault in %s leaves the coverage, but calls no day workable', async (_, edits) => {
  const { status, stdout } = await runLull(['check', 'plan.yaml'], folder(edits));
  expect([status, stdout]).toEqual([2, expect.stringMatching(/wave height +96 +0 +0/)]);
  expect(stdout).not.toContain('workable');
});

test('no faulty file hides the faults of another', async () => {
  const edits = {
    '[weather.csv]': '[gone.csv, a.csv, b.csv]',
    '"09:00"': '"09:30"',
    '04-04': '03-04',
    'farm:': 'farm:\n  wake: { model: jensn }',
  };
  const files = {
    'layout.csv': 'id,x,y\nA,0,0\nB,east,0\n',
    'curve.csv': 'speedMps,powerKw,ct\n3,,0.8\n',
    'a.csv': `${HEADER}2027-04-01T00:00,calm,0,1\n`,
    'b.csv': `${HEADER}\nsoon,5,0,1\n`,
  };
  expect(await problems(edits, files)).toEqual([
    'plan.yaml:3 UNKNOWN_WAKE_MODEL',
    'plan.yaml:6 FILE_NOT_FOUND',
    'plan.yaml:8 BAD_TIME',
    'plan.yaml:12 EMPTY_WINDOW',
    'layout.csv:3 BAD_NUMBER',
    'curve.csv:2 EMPTY_CELL',
    'a.csv:2 BAD_NUMBER',
    'b.csv:3 BAD_TIME',
  ]);
});

test('ids and the height of the wind are checked though the turbine cannot be read', async () =>
  expect(
    await problems({
      'curve.csv': 'gone.csv',
      ', windHeightM: 10': '',
      'days: 1': 'days: 1\n    turbines: [C]',
    }),
  ).toEqual([
    'plan.yaml:4 FILE_NOT_FOUND',
    'plan.yaml:5 MISSING_WIND_HEIGHT',
    'plan.yaml:13 UNKNOWN_TURBINE',
  ]));

test('a refused value is not reported again as missing', async () => {
  const edits = {
    'timeZone: UTC': 'timeZone: UTC\nobjective: cost\nprice: { perMwh: high }',
    'windHeightM: 10': 'windHeightM: ten',
    '"09:00"': 'dawn',
    'days: 1': 'days: one\n    overrides: { A: { technicians: 2 } }',
  };
  expect(await problems(edits)).toEqual([3, 7, 9, 14].map((line) => `plan.yaml:${line} BAD_VALUE`));
});

describeShared('a real layout in degrees', () =>
  test('gives the loss of the one in metres, to 0.5%', async () => {
    const plan = readFileSync(sharedPath('cases/london-array-summer.yaml'), 'utf8')
      .replace('london-array.csv', 'london-array-latlon.csv')
      .replaceAll('../data', sharedPath('data'));
    expect(plan).toContain('latlon');
    const schedule = sharedPath('cases/schedules/london-array-summer.csv');
    const { lostEnergyMwh } = await lullJson(
      ['evaluate', 'plan.yaml', schedule],
      folder({}, { 'plan.yaml': plan }),
    );
    expect(Math.abs(lostEnergyMwh / 3475.22 - 1)).toBeLessThan(0.005);
  }),
);

describe('a sound plan is warned of', () => {
  const ORDERS = { 'orders.csv': 'WONUM,LOCATION,WORKTYPE,ESTDUR\n7,A,CM,2\n' };
  const BOAT = 'vessels: [{ name: Tern, seats: 12 }]\ncampaigns:';
  const floris =
    'rotor_diameter: 80\nhub_height: 78\npower_thrust_table: { wind_speed: [3, 12, 25], power: [0, 2000, 2000], thrust_coefficient: [0.8, 0.6, 0.1] }';

  test.each<[string, Record<string, string>, object, RegExp[]]>([
    ['nothing, as it stands', {}, {}, []],
    [
      "a rotor that is not its file's",
      { 'curve.csv': 'v80.yaml' },
      { 'v80.yaml': floris },
      [/plan.yaml:4: rotorDiameterM is 100 here, but 80 in v80.yaml/],
    ],
    [
      'orders with no team, no failures and no vessel',
      { 'campaigns:': 'workOrders: [{ file: orders.csv }]\ncampaigns:' },
      ORDERS,
      [
        /team of one technician is taken for 1 order \(7\)/,
        /1 corrective order .* CM: { downSince: reported }/,
        /no vessel/,
      ],
    ],
    [
      'teams of one that sail in any sea',
      { 'campaigns:': BOAT, 'waveHeightM: { max: 1.5 }': 'hubWindSpeedMps: { max: 20 }' },
      {},
      [/team of one technician is taken for service/, /gives waves, but the plan has no limit/],
    ],
    [
      'weather that lacks what it needs, even under best effort',
      { 'campaigns:': 'bestEffort: true\ncampaigns:' },
      { 'weather.csv': `time,windSpeedMps\n${WEATHER.replace(/,270,.*/g, '')}` },
      [/limits the wave height, which the weather does not give/, /no wind direction/],
    ],
  ])('%s', async (_, edits, files, expected) =>
    expect((await lullJson(['check', 'plan.yaml'], folder(edits, files))).warnings).toEqual(
      expected.map((pattern) => expect.stringMatching(pattern)),
    ),
  );
});

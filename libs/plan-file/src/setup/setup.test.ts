import { range } from '@lull/foundation';
import { scratchFolder, workbook } from '@lull/testing';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { recogniseFiles, setupQuestions, writePlanFromFiles, type Answers } from '.';
import { loadPlan } from '../load-plan';

type Files = Record<string, string | Uint8Array>;

const hours = (header: string, cells: string, count: number, year = 2027) =>
  [
    header,
    ...range(0, count).map((hour) => `${new Date(Date.UTC(year, 5, 7, hour)).toISOString()},${cells}`),
  ].join('\n');
const WEATHER = 'time,windSpeedMps,windDirectionDeg,waveHeightM';

/** Their names say nothing, so that only the content can. */
const FILES = {
  a: 'Name,Latitude,Longitude\nA1,55.7,7.6\nA2,55.7,7.62\n',
  b: 'turbine_type: V6\nhub_height: 105\nrotor_diameter: 150\n# Power against wind, time, ws\npower_thrust_table:\n  wind_speed: [3, 11, 25]\n  power: [0, 6000, 6000]\n  thrust_coefficient: [0.8, 0.7, 0.1]\n',
  c: hours(WEATHER, '8,270,1', 48),
  d: [
    'WONUM,LOCATION,WORKTYPE,STATUS,ESTDUR,REPORTDATE',
    '101,ES-A1,PM,APPR,9:00,2027-05-20 09:00',
    '102,ES-A2,CM,APPR,3:00,2027-06-06 21:00',
  ].join('\n'),
};

function recognised(files: Files) {
  const folder = scratchFolder(files);
  return recogniseFiles(Object.keys(files).map((name) => join(folder, name)));
}

async function planOf(files: Files, answers: Answers = {}) {
  const folder = join(scratchFolder(), 'site');
  const written = await writePlanFromFiles(folder, await recognised(files), { timeZone: 'UTC', ...answers });
  return {
    ...written,
    ...(await loadPlan(written.planPath)),
    folder,
    text: readFileSync(written.planPath, 'utf8'),
  };
}

test.each<[string, string, string | Uint8Array]>([
  ['layout', 'with a status and a type', 'id,x,y,type,status\nA1,0,0,V6,Operating\nA2,900,0,V6,Operating'],
  [
    'layout',
    'in a workbook',
    workbook([
      ['Name', 'Easting', 'Northing'],
      ['A1', 0, 0],
      ['A2', 900, 0],
    ]),
  ],
  ['turbine', 'with no thrust', 'Wind speed (m/s),Power (kW)\n3,0\n12,3000\n25,3000'],
  ['weather', 'of a buoy with positions', hours('time,Lat,Lon,Hs (m)', '55.7,7.6,1', 3)],
  ['weather', 'with a bad cell', `${hours(WEATHER, '8,270,1', 3)}x`],
  ['prices', 'with a start and an end', 'Start,End,Price (EUR/MWh)\n2027-06-07 00:00,2027-06-07 01:00,50'],
  ['work orders', 'of SAP', 'Order;Functional Loc.;Normal duration\n4001;ES-A1;4'],
  [
    'work orders',
    'with positions',
    'WONUM,LOCATION,ESTDUR,Latitude,Longitude\n1,A1,4,55.7,7.6\n2,A2,4,55.7,7.7',
  ],
  ['work orders', "in Lull's own words", 'id,turbine,workHours\nx,A1,4'],
  ['closures', 'with an id and a turbine', 'id,turbine,from,until\n1,A1,2027-06-07 10:00,2027-06-07 14:00'],
  ['export limits', 'in MW', 'from,until,maxMw\n2027-06-07,2027-06-08,5'],
])('%s %s is known by its content', async (kind, _, content) =>
  expect((await recognised({ file: content })).map((file) => file.kind)).toEqual([kind]),
);

test('the plan has a vessel, whole teams, failures, best effort and a folder of forecasts', async () => {
  const { plan, folder, forecasts, assumed, text } = await planOf(FILES);
  expect(plan).toMatchObject({
    bestEffort: true,
    farm: { types: [{ rotorDiameterM: 150, hubHeightM: 105 }] },
    vessels: [{ name: 'ctv-1', seatCount: 12, limits: { waveHeightM: { max: 1.5 } } }],
    campaigns: [
      { name: '101', turbines: ['A1'], job: { workHours: 9, technicianCount: 3, downSince: undefined } },
      {
        name: '102',
        turbines: ['A2'],
        job: { workHours: 3, technicianCount: 3, downSince: '2027-06-06T21:00' },
      },
    ],
  });
  expect(forecasts?.files.map(({ header }) => header.name)).toEqual([join(folder, 'forecasts/c')]);
  expect(text.match(/^[^#\n]*# CHECK/gm)).toHaveLength(assumed.length);
  expect(assumed.map(({ key }) => key)).not.toContain('timeZone');
});

test('answers go into the plan as they are meant, whatever they hold, and are not marked', async () => {
  const answers = {
    shift: '7-19',
    workdays: 'sat-mon',
    vessels: 'Tern: #1, no',
    teamSize: '2',
    port: '55.5, 8.4',
  };
  const { plan, text } = await planOf(FILES, { ...answers, waveHeightM: '1,75', failureTypes: 'none' });
  expect(plan.crew).toMatchObject({
    shift: { start: '07:00', end: '19:00' },
    workdays: ['mon', 'sat', 'sun'],
  });
  expect(plan.vessels).toMatchObject(
    ['Tern: #1', 'no'].map((name) => ({ name, speedKn: 20, limits: { waveHeightM: { max: 1.75 } } })),
  );
  expect(plan.port?.xM).toBeCloseTo(50_000, -3);
  expect(plan.campaigns[1].job).toMatchObject({ technicianCount: 2, downSince: undefined });
  expect(text).not.toMatch(/(shift|workdays|vessels|port|waveHeightM):.*CHECK/);
});

test('only what no file says is asked', async () => {
  const keysFor = async (files: Files, answers = {}) =>
    setupQuestions(await recognised(files), answers).map(({ key }) => key);
  const stated = {
    ...FILES,
    c: hours('time,Wind speed 100 m (m/s)', '8', 3),
    e: hours('time,pricePerMwh', '50', 3),
  };
  expect(await keysFor(stated, { vessels: '0' })).toEqual(
    'timeZone shift workdays technicians teamSize failureTypes vessels waveHeightM hubWindSpeedMps'.split(
      ' ',
    ),
  );
  const bare = {
    ...FILES,
    b: 'speedMps,powerKw\n3,0\n12,3000\n25,3000',
    d: 'WONUM,LOCATION,TARGCOMPDATE\n1,A1,07/06/2027',
  };
  expect(await keysFor(bare)).toEqual(
    expect.arrayContaining(['rotorDiameterM', 'hubHeightM', 'forecastWindHeightM', 'dateOrder', 'workHours']),
  );
  const { plan } = await planOf(bare, { dateOrder: 'month-first', rotorDiameterM: '110' });
  expect(plan.farm?.types).toMatchObject([{ rotorDiameterM: 110, hubHeightM: 85, genericThrust: true }]);
  expect(plan.campaigns[0].job).toMatchObject({ workHours: 4, latestFinish: '2027-07-06' });
});

test('past years, prices, closures, export limits and several turbines each find their key', async () => {
  const { plan, history } = await planOf({
    ...FILES,
    a: 'id,x,y,type\nA1,0,0,V6\nA2,900,0,Small',
    'small.yaml': FILES.b.replace('V6', 'other').replace('150', '140'),
    e: hours(WEATHER, '8,270,1', 24 * 60, 2019),
    f: hours('time,Price (DKK/MWh)', '500', 48),
    g: 'from,until,reason\n2027-06-07 10:00,2027-06-07 14:00,diving',
    h: 'from,until,maxMw\n2027-06-07,2027-06-08,5',
  });
  expect(history?.files.map(({ header }) => basename(header.name))).toEqual(['e']);
  expect(plan).toMatchObject({
    farm: { types: [{ rotorDiameterM: 150 }, { rotorDiameterM: 140 }] },
    price: { currency: 'DKK' },
    closures: [{ reason: 'diving' }],
    grid: { exportLimits: [{ maxMw: 5 }] },
  });
});

test.each([
  [48, 'OBJECTIVE_COST'],
  [24, 'OBJECTIVE_ENERGY'],
])('with prices for %i of the forecast’s 48 hours, the aim is %s', async (count, objective) => {
  const { plan, advice } = await planOf({ ...FILES, e: hours('time,pricePerMwh', '50', count) });
  expect([plan.objective, advice.join().includes('prices do not cover')]).toEqual([objective, count < 48]);
});

test('files in the folder stay where they are, and two of one name are both kept', async () => {
  const folder = scratchFolder(FILES);
  const other = join(scratchFolder({ d: FILES.d.replaceAll('\n1', '\n2') }), 'd');
  const { planPath } = await writePlanFromFiles(folder, await recogniseFiles([folder, other]));
  expect(readdirSync(folder).sort()).toEqual([
    'a',
    'b',
    'c',
    'd',
    'd-2',
    'forecasts',
    'plan.schema.json',
    'plan.yaml',
  ]);
  expect((await loadPlan(planPath)).plan.campaigns.map(({ name }) => name)).toEqual([
    '101',
    '102',
    '201',
    '202',
  ]);
});

test.each<[string, Files, Answers, RegExp]>([
  ['an unknown file', { ...FILES, e: 'Dear all,\nlunch is at noon.' }, {}, /e: this is no layout, turbine/],
  [
    'a document',
    { ...FILES, 'e.md': '# Notes\n\nEach has time, wind, waves\n' },
    {},
    /e.md: this is no layout/,
  ],
  ['no turbine', { a: FILES.a, c: FILES.c }, {}, /none of the files gives the turbine/],
  ['two layouts', { ...FILES, e: FILES.a }, {}, /several files give the layout/],
  ['a bad answer', FILES, { shift: '7:30-16' }, /shift: "7:30-16" will not do. Give two whole hours/],
  ['an unknown question', FILES, { teamSise: '2' }, /Did you mean "teamSize"/],
])('%s is refused, and nothing is written', async (_, files, answers, message) => {
  const folder = join(scratchFolder(), 'site');
  await expect(writePlanFromFiles(folder, await recognised(files), answers)).rejects.toThrow(message);
  expect(existsSync(folder)).toBe(false);
});

import { Plan } from '@lull/contracts';
import { InputError, Random } from '@lull/foundation';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadPlan, readConditions, readSchedule } from '.';
import { FILES, planPath, planText, TURBINE, workbook, workbookParts, zipped } from './test-support/plans';
import { FLORIS, geoJson, windIoTurbine, WTG } from './test-support/samples';

const ROUNDS = Number(process.env.LULL_MUTATION_ROUNDS ?? 60);
const PIECES = [
  ...'"\',;\t\n\r #[]{}:<>&*!-.09\0é',
  '',
  'null',
  '1e999',
  '-1',
  '&a ',
  '*a',
  '<<: ',
  '!include ',
  '__proto__',
  'constructor',
  '[]',
  '{}',
];

/** Replaces, repeats or cuts off a few stretches or words. */
function mutated(text: string, random: Random) {
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const word = random.pick([...text.matchAll(/[\w.]+|$/g)]);
    const [from, length] = random.below(2)
      ? [word.index, word[0].length]
      : [random.below(text.length), random.below(8)];
    const put = random.below(5) ? random.pick(PIECES) : text.slice(from, from + 40).repeat(2);
    text = text.slice(0, from) + (random.below(20) ? put + text.slice(from + length) : '');
  }
  return text;
}

const asLayout = { farm: `{ layout: input, turbine: ${TURBINE} }` };
const asTurbine = {
  farm: '{ layout: layout.csv, turbine: { file: input, rotorDiameterM: 110, hubHeightM: 90 } }',
};
const readPlan = async (path) => Plan.encode((await loadPlan(path)).plan).finish();
const input = (path) => join(dirname(path), 'input');
const schedule = async (path) => readSchedule(input(path), (await loadPlan(path)).plan);
const conditions = async (path) => readConditions(input(path), (await loadPlan(path)).plan.farm as never);
const rows = [
  ['id', 'x', 'y', 'built'],
  ['A', 0, 0, { days: 43537 }],
];
const parts = workbookParts(rows);
const sheet = 'xl/worksheets/sheet1.xml';
const latin1 = (text) => Buffer.from(text, 'latin1');

const wholePlan = planText({
  limits: '\n  gustMps: { max: 20 }',
  price: '{ perMwh: 50 }',
  port: '{ x: 0, y: 9000 }',
  weather:
    '{ files: [{ path: wind.csv, columns: { gustMps: { column: g, unit: kn } } }], history: [wind.csv] }',
  campaigns:
    '\n  - name: a\n    turbines: [01]\n    downSince: 2019-03-01T10:00\n    overrides: { 01: { days: 2 } }',
});

test.each(
  [
    ['a plan', wholePlan, {}, (path) => readPlan(input(path))],
    ['a layout in metres', FILES['layout.csv'], asLayout],
    ['a layout in degrees', `id;lat;lon;type;hubHeightM\nA;55,01;7°30'E;;90\nB;55,02;7,5;;`, asLayout],
    [
      'GeoJSON',
      geoJson([
        [7, 55],
        [7.01, 55],
      ]).replace(/\s/g, ''),
      asLayout,
    ],
    ['a workbook', Buffer.from(workbook(rows)).toString('latin1'), asLayout, readPlan, latin1],
    ['a sheet', parts[sheet], asLayout, readPlan, (text) => zipped({ ...parts, [sheet]: text })],
    [
      'a windIO farm',
      'layouts:\n  - coordinates: { x: [0, 500], y: [0, 0] }\nturbines: !include t.yaml',
      { farm: 'input' },
    ],
    ['a curve', FILES['curve.csv'], asTurbine],
    ['a FLORIS turbine', FLORIS, asTurbine],
    ['a windIO turbine', windIoTurbine(), asTurbine],
    ['a WAsP turbine', WTG, asTurbine],
    ['prices', 'time,pricePerMwh\n2021-10-31T02:00,1.5\n31/10/2021 02:00,-2', { price: '{ file: input }' }],
    [
      'work orders',
      'id,Op.,turbine,Duration,Target Finish,skills,limits,after\n1,10,X-01,2:30,13/03/2019,rope: 1,gustMps: { max: 9 },a\n1,20,,4,,,,',
      { workOrders: '[{ file: input }]' },
    ],
    [
      'closures',
      'from,until,turbines,port\n2019-03-01,02.03.2019 10:00,01 02,no',
      { closures: '{ file: input }' },
    ],
    ['conditions', 'speedMps,directionDeg,ti,off\n8,270,0.1,01 02', {}, conditions],
    [
      'a schedule',
      'campaign,turbine,start,work,now\na,01,2019-03-01,2019-03-01T09:00/2019-03-01T17:00,2019-03-02',
      {},
      schedule,
    ],
    [
      'a schedule as JSON',
      '{"jobs":[{"campaign":"a","turbine":"01","start":"2019-03-01","work":[]}],"now":"2019-03-02T00:00:00Z"}',
      {},
      schedule,
    ],
  ].map(([name, text, sections, read = readPlan, pack = String]) => ({ name, text, sections, read, pack })),
)('$name, mutated, gives a result or an InputError', async ({ text, sections, read, pack }) => {
  const path = planPath(sections, { input: pack(text), 't.yaml': windIoTurbine() });
  await read(path);
  const random = new Random(text.length);
  for (let round = 0; round < ROUNDS; round++) {
    const changed = mutated(text, random);
    writeFileSync(input(path), pack(changed));
    await read(path).catch((error) => {
      if (
        error instanceof InputError &&
        error.problems.length > 0 &&
        error.problems.every(({ file }) => file)
      )
        return;
      throw new Error(`${JSON.stringify(changed)} gave ${error.stack}`);
    });
  }
});

import { checkFarm } from '@lull/power-service';
import { describeShared, sharedPath } from '@lull/testing';
import { readFileSync } from 'node:fs';
import { farmOf, turbineOf, workbook } from '../test-support/plans';
import { FLORIS, windIoTurbine, WTG } from '../test-support/samples';

const SIZES = 'rotorDiameterM: 110, hubHeightM: 90';
const peaking = (peak, header = 'speedMps,powerKw,ct') =>
  `${header}\n3,0,0.8\n12,${peak},0.7\n25,${peak},0.1`;

async function read(content, keys?) {
  const { farm, warnings } = await turbineOf(content, keys);
  expect(checkFarm(farm)).toEqual([]);
  const [type] = farm.types;
  /** [kW, Ct]: linear between rows, zero outside. */
  const at = (speed) => {
    const above = type.curve.findIndex(({ speedMps }) => speedMps >= speed);
    const [a, b] = [type.curve[above - 1], type.curve[above]];
    if (b?.speedMps === speed) return [b.powerKw, b.ct];
    return ['powerKw', 'ct'].map((key) =>
      a && b ? a[key] + ((b[key] - a[key]) * (speed - a.speedMps)) / (b.speedMps - a.speedMps) : 0,
    );
  };
  return { ...type, at, warnings };
}

const near = (...values) => values.map((value) => expect.closeTo(value, 3));

describe('pitfall 16: the format decides the unit of power', () => {
  test.each([
    ['kW in a table', peaking(3600), SIZES],
    ['W in a heading', peaking(3.6e6, 'Wind speed [m/s],Power [W],Ct [-]'), SIZES],
    ['MW in a name', peaking(3.6, 'ws,power_mw,ct'), SIZES],
    [
      'a workbook',
      workbook([
        ['speedMps', 'powerKw', 'ct'],
        [3, 0, 0.8],
        [12, 3600, 0.7],
      ]),
      SIZES,
    ],
    ['kW in FLORIS', FLORIS, ''],
    ['W in windIO', windIoTurbine(), ''],
    ['W in WAsP', WTG, ''],
  ])('%s', async (_, content, keys) => {
    const { at, rotorDiameterM, hubHeightM } = await read(content, keys);
    expect([at(12)[0], rotorDiameterM, hubHeightM]).toEqual(near(3600, 110, 90));
  });

  test.each([
    [3_600_000, 'looks like watts'],
    [3.6, 'looks like megawatts'],
    [0.45, 'looks like a power coefficient'],
  ])('a powerKw of %d is refused', (peak, message) =>
    expect(turbineOf(peaking(peak), SIZES)).rejects.toThrow(message),
  );

  test('a small made-up curve is only questioned', async () =>
    expect((await read(peaking(100), SIZES)).warnings).toEqual([
      expect.stringContaining('unusual for a rotor'),
    ]));
});

test('pitfall 17: a peak above the nameplate, and Ct above 1, stay as they are', async () => {
  const curve = '[[3, 40, 1.13], [12, 3060, 0.7], [25, 3000, 0.1]]';
  const { farm, warnings } = await farmOf(`{ layout: layout.csv, turbine: { curve: ${curve}, ${SIZES} } }`);
  expect([farm.types[0].curve[0].ct, farm.types[0].curve[1].powerKw, warnings]).toEqual([1.13, 3060, []]);
});

test.each([
  ['a table', 'speedMps,powerKw,ct\n4,0,0\n4,100,0.8\n25,3600,0.1\n25,0,0\n30,0,0'],
  [
    'windIO',
    `rotor_diameter: 110\nperformance:
  power_curve: { power_values: [0, 1e5, 3.6e6, 0], power_wind_speeds: [4, 4, 25, 25] }
  Ct_curve: { Ct_values: [0.8, 0.1, 0], Ct_wind_speeds: [4, 25, 25] }`,
  ],
])('in %s, two rows of one speed are a cut-in or a cut-out', async (_, content) => {
  const { at } = await read(content, SIZES);
  expect([3.99, 4, 25, 25.01].flatMap(at)).toEqual(near(0, 0, 100, 0.8, 3600, 0.1, 0, 0));
});

test("the plan's sizes replace the file's", async () =>
  expect(await read(FLORIS, 'hubHeightM: 100')).toMatchObject({ rotorDiameterM: 110, hubHeightM: 100 }));

test('WAsP: the table nearest to standard air, cut in and out', async () => {
  const { at, name, warnings } = await read(WTG);
  expect([at(3.9), at(4)[0], at(25)[0], at(25.1), name]).toEqual([
    near(0, 0.05),
    480,
    3600,
    near(0, 0.05),
    'A & B',
  ]);
  expect(warnings).toEqual([
    expect.stringContaining('table 2 of 2'),
    expect.stringContaining('hub heights 90, 100'),
  ]);
  expect((await read(WTG, 'hubHeightM: 100')).warnings).toHaveLength(1);
});

test('windIO: power and thrust at different speeds', async () => {
  const { at } = await read(windIoTurbine());
  expect([at(3.9), at(4), at(14), at(24.1), at(25.1)]).toEqual([
    near(360, 0),
    near(400, 0.8),
    near(3600, 0.5),
    near(3600, 0),
    [0, 0],
  ]);
});

test('windIO: Cp becomes power, up to the rating', async () => {
  const { at } = await read(
    windIoTurbine('rated_power: 3.6e6\n  Cp_curve: { Cp_values: [.45, .45], Cp_wind_speeds: [3, 25] }'),
  );
  // 0.5 × 1.225 kg/m³ × 9503.3 m² × (8 m/s)³ × 0.45
  expect([at(8)[0], at(20)[0]]).toEqual([expect.closeTo(1341.1, 1), 3600]);
});

test.each([
  [FLORIS.replace('thrust_coefficient', 'thrust'), 'FLORIS v3'],
  [`${FLORIS}multi_dimensional_cp_ct: True`, 'many curves'],
  [FLORIS.replace('3600, 3600', '3600'), '3 speeds, 2 powers'],
  [windIoTurbine('rated_power: 5e6'), 'not fully given'],
  [windIoTurbine().replace('[4, 24]', '[24, 4]'), 'rising order'],
  [WTG.slice(0, 400), 'not valid XML'],
  [peaking(3600).replace('0.8', '80'), 'as a fraction'],
])('refuses a faulty turbine file: %#', (content, message) =>
  expect(turbineOf(content, SIZES)).rejects.toThrow(message),
);

describeShared('real turbines', () => {
  const raw = (path) => readFileSync(sharedPath('data', path), 'utf8');

  test.each([
    ['iea-15mw', 240],
    ['nrel-5mw', 126],
    ['swt-2.3-93', 93],
    ['swt-3.6-107', 107],
    ['v80', 80],
  ])('%s', async (name, diameter) => {
    const text = raw(`turbines/${name}.csv`);
    const { curve, warnings } = await read(text, `rotorDiameterM: ${diameter}, hubHeightM: 150`);
    expect(curve.map(Object.values)).toEqual(
      text
        .trim()
        .split('\n')
        .slice(1)
        .map((row) => row.split(',').map(Number)),
    );
    expect(warnings).toEqual([]);
  });

  test('FLORIS', async () => {
    const text = raw('formats/nrel_5MW.yaml');
    const { curve, rotorDiameterM, hubHeightM } = await read(text);
    const listed = [...text.matchAll(/^ +- ([\d.]+)/gm)].map(([, value]) => Number(value));
    expect(['speedMps', 'powerKw', 'ct'].flatMap((key) => curve.map((point) => point[key]))).toEqual(listed);
    expect([rotorDiameterM, hubHeightM]).toEqual([125.88, 90]);
  });

  test('WAsP', async () => {
    const text = raw('formats/Vestas-V80.wtg');
    const { at, rotorDiameterM, hubHeightM, warnings } = await read(text);
    const points = [...text.matchAll(/WindSpeed="(.+?)" PowerOutput="(.+?)" ThrustCoEfficient="(.+?)"/g)];
    expect(points.map(([, speed]) => at(+speed))).toEqual(
      points.map(([, , watts, ct]) => [+watts / 1000, +ct]),
    );
    expect([points.length, rotorDiameterM, hubHeightM, at(26), warnings]).toEqual([
      22,
      80,
      67,
      near(0, 0.052),
      [],
    ]);
  });

  test('windIO with only a rating', async () => {
    const { at, warnings } = await read(raw('formats/windio/plant_energy_turbine/IEA37_10MW_turbine.yaml'));
    // Half-way from cut-in to rated speed, a cube gives an eighth.
    expect([at(4), at(7.5)[0], at(11)[0], at(25), at(25.1)]).toEqual([
      [0, 0.770113776],
      1250,
      10_000,
      [10_000, 0.047029125],
      [0, 0],
    ]);
    expect(warnings).toEqual([expect.stringContaining('cube')]);
  });
});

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

describe('the format decides the unit of power', () => {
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

test('a peak above the nameplate, and Ct above 1, stay as they are', async () => {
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

describe('a cut-out that is stated is reached', () => {
  const short = 'ws,P,ct\n3,0,0.8\n12,3600,0.4';
  const sheet = 'cut_out_wind_speed: 25\nhub_height: [90, 100]\npower_curve_file: c.csv';
  test.each([
    ['in the plan', short, 'cutOutMps: 25'],
    ['in a title', `Cut-in / cut-out: 3 / 25 m/s\n${short}`, ''],
    ['in a note', `${short}\n\nNote: cut-out wind speed 90 km/h`, ''],
    ['in a row below', `${short}\n\nCut-out speed,25`, ''],
    ['in a column', 'ws,P,ct,cut_out\n3,0,0.8,25\n12,3600,0.4,', ''],
    ['in FLORIS', `${FLORIS.replace(/, [\d.]+\]/g, ']').replace('0.7', '0.4')}cut_out_wind_speed: 25`, ''],
    [
      'in windIO',
      windIoTurbine(
        'cutout_wind_speed: 25\n  power_curve: { power_values: [0, 3.6e6], power_wind_speeds: [3, 12] }',
      )
        .replace('[.8, .2]', '[.8, .4]')
        .replace('24', '12'),
      '',
    ],
  ])('%s', async (_, content, keys) => {
    const { at, warnings } = await read(content, `${SIZES}, ${keys}`);
    // At twice the speed, Ct is an eighth.
    expect([at(24), at(25)[0], at(25.1), warnings]).toEqual([near(3600, 0.05), 3600, [0, 0], []]);
  });

  test('in a data sheet', async () => {
    const { farm } = await farmOf('{ layout: layout.csv, turbine: { file: s.yaml, rotorDiameterM: 110 } }', {
      's.yaml': sheet,
      'c.csv': short,
    });
    expect([farm.types[0].hubHeightM, farm.types[0].curve.at(-1)]).toMatchObject([
      90,
      { speedMps: 25, powerKw: 3600 },
    ]);
  });

  test('and one before the end of the table cuts it short', async () =>
    expect(
      [20, 20.1].map((await read(peaking(3600), `${SIZES}, cutOutMps: 20`)).at).map(([kw]) => kw),
    ).toEqual([3600, 0]));
});

test.each([
  ['ends at rated speed', '3,0,.8\n12,3600,.4', ':3: at 12 m/s the power curve ends'],
  ['has no thrust', '3,0,0\n12,3600,0\n25,3600,0', 'ct is 0, too little'],
  ['has thrust in the wrong scale', '3,0,.008\n12,3600,.004\n25,3600,.001', 'ct is 0.004, too little'],
  ['dips', '3,0,.8\n12,3600,.4\n13,360,.3\n25,3600,.1', ':4: at 13 m/s the power dips'],
  ['passes the Betz limit', '3,0,.8\n8,3600,.8\n25,3600,.1', 'more than a rotor of 110 m can take'],
  ['is in km/h without saying so', '11,0,.8\n43,3600,.4\n90,3600,.1', 'not km/h'],
  ['has a marker for missing', '2,-999,0\n3,0,.8\n12,3600,.4\n25,3600,.1', 'the power is -999 kW'],
  ['is for thin air', '3,0,.8\n12,3600,.4\n25,3600,.1\n# air density 1.06 kg/m3', 'air of 1.06'],
])('a curve that %s gets a warning', async (_, rows, warning) =>
  expect((await read(`ws,P,ct\n${rows}`, SIZES)).warnings).toEqual([expect.stringContaining(warning)]),
);

test.each([
  [
    'ws,P,ct\n3,0,.8\n5,500,.8\n8,1.800,.8\n12,3.600,.4\n25,3.600,.1',
    ':4: the power falls from 500 to 1.8 kW',
  ],
  ['ws,P,ct\n3,0,.8\n12,3600,\n25,3600,.1', ':3: ct: the cell is empty'],
  ['ws,P,ct\n3,0,.8\n8,1500,.8\n9,,.8\n25,3600,.1', ':4: P: the cell is empty'],
  ['ws,P\n3,0\n12,3600\n25,3600', 'thrust: generic'],
  ['ws,Power [-],ct\n3,0,.8\n12,1,.4\n25,1,.1', 'ratedPowerKw'],
  ['Wind speed (10 m) [m/s],P,ct\n3,0,.8\n25,3600,.1', 'speeds at 10 m'],
  ['ws,Power (mode 0) [kW],Power (mode 1) [kW],ct\n3,0,0,.8\n25,3600,3000,.1', 'both stand for powerKw'],
  [
    windIoTurbine().replaceAll('e6', 'e3'),
    'peaks at 3600 W, which is absurd for a rotor of 110 m and looks like kilowatts',
  ],
])('refuses a curve that is in doubt: %#', (content, message) =>
  expect(turbineOf(content, SIZES)).rejects.toThrow(message),
);

test('cells may be empty where the turbine stands', async () =>
  expect(
    (await read('ws,P,ct\n0,,\n2,0,-\n3,0,.8\n12,3600,.4\n25,3600,.1\n26,,', SIZES)).curve.map(Object.values),
  ).toEqual([
    [0, 0, 0],
    [2, 0, 0],
    [3, 0, 0.8],
    [12, 3600, 0.4],
    [25, 3600, 0.1],
    [26, 0, 0],
  ]));

test('of many curves, the plan must choose one; and it may name the columns', async () => {
  const text = 'mode,U10min,net,loading\nloud,3,0,.8\nloud,25,3.6,.1\nquiet,3,0,.7\nquiet,25,3,.1';
  const keys = `${SIZES}, columns: { speedMps: U10min, powerKw: { column: net, unit: MW }, ct: loading }`;
  await expect(turbineOf(text, keys)).rejects.toThrow('many curves, by "mode" (loud, quiet)');
  expect((await read(text, `${keys}, where: { mode: quiet }`)).at(25)).toEqual([3000, 0.1]);
});

test('power from a sparse Cp table does not bulge above rated speed', async () => {
  // 0.5 × 1.225 kg/m³ × 9503.3 m² × Cp × v³ is 3,600 kW at both 12 and 24 m/s.
  const { at } = await read(
    windIoTurbine('Cp_curve: { Cp_values: [.35791, .35791, .044739], Cp_wind_speeds: [3, 12, 24] }'),
  );
  expect([at(6)[0], at(18)[0]]).toEqual([expect.closeTo(450, 0), expect.closeTo(3600, 0)]);
});

test('FLORIS v3 gives Cp', async () => {
  const old = FLORIS.replace('thrust_coefficient', 'thrust').replace('3600, 3600', '.35791, .04');
  expect((await read(`${old}generator_efficiency: 0.5`)).at(12)).toEqual([expect.closeTo(1800, 0), 0.7]);
});

test('a generic thrust curve is 0.8 at best efficiency, and then falls by momentum theory', async () => {
  // An induction of 0.1 gives Ct 0.36 and Cp 0.324, against 0.57889 at Ct 0.8.
  const speed = 10 * Math.cbrt(0.57889 / 0.324);
  const { at, genericThrust } = await read(
    `ws,P\n3,0\n10,2500\n${speed},2500\n25,2500\n26,0`,
    `${SIZES}, thrust: generic`,
  );
  expect([at(3)[1], at(6)[1], at(10)[1], at(speed)[1], at(26)[1], genericThrust]).toEqual([
    ...near(0.8, 0.8, 0.8, 0.36, 0),
    true,
  ]);
});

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

  test.each([
    ['iea-15mw', 242],
    ['nrel-5mw', 126],
    ['swt-2.3-93', 93],
    ['v80', 80],
  ])('the generic thrust of %s is within 0.05 of its own, on average', async (name, diameter) => {
    const keys = `rotorDiameterM: ${diameter}, hubHeightM: 150`;
    const [own, generic] = await Promise.all(
      [keys, `${keys}, thrust: generic`].map((all) => read(raw(`turbines/${name}.csv`), all)),
    );
    const errors = Array.from({ length: 20 }, (_, i) => Math.abs(own.at(5 + i)[1] - generic.at(5 + i)[1]));
    expect(errors.reduce((a, b) => a + b) / 20).toBeLessThan(0.05);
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

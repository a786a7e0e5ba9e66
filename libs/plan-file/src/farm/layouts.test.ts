import { describeShared, sharedPath } from '@lull/testing';
import { readFileSync } from 'node:fs';
import { farmOf, layoutOf, TURBINE, workbook, workbookParts, zipped } from '../test-support/plans';
import { FLORIS, geoJson, windIoTurbine } from '../test-support/samples';

const sitesOf = async (content) =>
  (await layoutOf(content)).farm.turbines.map(({ id, xM, yM }) => [id, xM, yM]);
const rawRows = (name) =>
  readFileSync(sharedPath('data/farms', name), 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((row) => row.split(','));

describe('layouts in metres', () => {
  const rows = [
    ['id', 'x', 'y'],
    ['Ø1', 1500.125, -20],
    ['02', 423974, 6151447],
  ];
  test.each([
    [
      'a German sheet',
      Buffer.from(
        'Windpark;;\r\n;;\r\nName;Easting (m);Northing (m)\r\n\xd81;1.500,125;-20\r\n02;423.974;6.151.447\r\n;;',
        'latin1',
      ),
    ],
    [
      'Unicode text',
      Buffer.from('\ufeffID\tY\tX\r\nØ1\t-20\t1500.125\r\n02\t6151447\t423974\r\n', 'utf16le'),
    ],
    [
      'the name of a grid',
      'id,Easting (ETRS89 UTM32N),Northing [EPSG:25832]\nØ1,1500.125,-20\n02,423974,6151447',
    ],
    ['kilometres that say so', 'id,x [km],y [km]\nØ1,1.500125,-0.02\n02,423.974,6151.447'],
    ['a workbook', workbook([['Notes']], [['Layout'], [], ...rows])],
    [
      'projected GeoJSON',
      geoJson(
        rows.slice(1).map((row) => row.slice(1).map(Number)),
        { crs: { properties: { name: 'urn:ogc:def:crs:EPSG::25832' } } },
      )
        .replace('G0', 'Ø1')
        .replace('G1', '02'),
    ],
  ])('%s', async (_, content) =>
    expect(await sitesOf(content)).toEqual(
      rows.slice(1).map(([id, x, y]) => [id, expect.closeTo(+x, 6), expect.closeTo(+y, 6)]),
    ),
  );

  test('turbines with no ids are numbered, with a warning', async () =>
    expect(await layoutOf('x,y\n0,0\n500,0')).toMatchObject({
      farm: { turbines: [{ id: 'T01' }, { id: 'T02' }] },
      warnings: [expect.stringContaining('no id column')],
    }));

  test.each([
    ['one turbine', 'A,431250.3,6150400.7'],
    ['one at the origin', 'A,0,0'],
    ['ten that are one diameter apart', Array.from({ length: 10 }, (_, i) => `T${i},${i}00,0`).join('\n')],
  ])('%s raise no doubt', async (_, rows) =>
    expect((await layoutOf(`id,x,y\n${rows}`)).warnings).toEqual([]),
  );

  test('a whole row behind a # gets a warning', async () =>
    expect((await layoutOf('id,x,y\nA,0,0\n#B,0,500')).warnings).toEqual([
      expect.stringContaining('"#B" is read as a turbine'),
    ]));

  test('rotors that could touch get a warning', async () =>
    expect((await layoutOf('id,x,y\nA,0,0\nB,0,50')).warnings).toEqual([
      expect.stringContaining('A and B are 50 m apart'),
    ]));
});

describe('layouts in degrees', () => {
  const geometry = {
    type: 'MultiPoint',
    coordinates: [
      [7, 54.99],
      [7, 55.01],
    ],
  };
  const feature = { type: 'Feature', properties: { name: 'the farm' }, geometry };
  test.each([geometry, feature, { type: 'FeatureCollection', features: [feature] }])(
    'the points of one $type are numbered',
    async (document) =>
      expect(await sitesOf(JSON.stringify(document))).toEqual([
        ['T01', expect.closeTo(0, 0), expect.closeTo(-1113.2, 0)],
        ['T02', expect.closeTo(0, 0), expect.closeTo(1113.2, 0)],
      ]),
  );

  // At 55° a degree is 111,323.5 m along the meridian and 63,994.1 m along the parallel.
  test.each([
    ['a table', 'id,latitude,longitude\nG0,54.99,-3\nG1,55.01,-3\nG2,55,-3.01\nG3,55,-2.99'],
    [
      'minutes and seconds',
      `id;Lat;Long\nG0;54°59.4'N;3°W\nG1;55°00'36"N;W 3\nG2;N55;3 0,6 W\nG3;55 N;-2°59'24"`,
    ],
    ['degrees west', 'id,lat (°N),lon (°W)\nG0,54.99,3\nG1,55.01,3\nG2,55,3.01\nG3,55,2.99'],
    ['the date line', 'id,lat,lon\nG0,54.99,180\nG1,55.01,-180\nG2,55,179.99\nG3,55,-179.99'],
    [
      'GeoJSON',
      geoJson([
        [-3, 54.99, 0],
        [-3, 55.01],
        [-3.01, 55],
        [-2.99, 55],
      ]),
    ],
  ])('%s keeps north and distance', async (_, content) => {
    const expected = [
      [0, -1113.2],
      [0, 1113.2],
      [-639.9, 0],
      [639.9, 0],
    ];
    expect(await sitesOf(content)).toEqual(
      expected.map(([x, y], i) => [`G${i}`, expect.closeTo(x, 0), expect.closeTo(y, 0)]),
    );
  });
});

test.each([
  ['degrees as metres', 'id,x,y\nA,1.4575,51.5785\nB,1.4503,51.5820', 'look like degrees'],
  ['kilometres as metres', 'id,x,y\nA,423.97,6151.44\nB,424.04,6150.89', 'look like kilometres'],
  ['metres as degrees', 'id,lat,lon\nA,6151447,423974', 'is no latitude and longitude'],
  ['a swap off Taiwan', 'id,lat,lon\nA,120.1,24.1', 'swapped'],
  ['a swap off New England', geoJson([[41.1, -71.5]]), 'swapped'],
  ['a swap in one row', 'id,lat,lon\nA,51.5,1.4\nB,1.41,51.5\nC,51.51,1.4', 'sites:3: B lies'],
  ['a latitude that is east', 'id,lat,lon\nA,1°E,51°N', 'is not a number'],
  ['one spot', 'id,x,y\nA,0,0\nB,500,0\nC,500,0', 'sites:4: C stands on the same spot as B'],
  ['one spot and no other', 'id,x,y\nA,5,5\nB,5,5', 'same spot'],
  ['a repeated id', 'id,x,y\nA,0,0\nA,500,0', 'sites:3: the id "A" is given twice, first on line 2'],
  ['a row of sums', 'id,x,y\nA,0,0\nB,500,9\nC,900,9\nTotal,1400,18', 'sites:5: "Total" looks like'],
  ['no rows', 'id,x,y\n', 'no turbines'],

  ['a list in JSON', '[{"id":"A","x":0,"y":0}]', 'goes in the plan itself'],
  [
    'an unknown projection',
    'layouts: { coordinates: { x: [0], y: [0], crs: +proj=mine } }',
    'unknown coordinate system',
  ],
  ['an unknown unit', 'id,x (chains),y (chains)\nA,0,0', 'unknown unit "chains"'],
  [
    'an unknown code',
    geoJson([[1e5, 7e6]], { crs: { properties: { name: 'EPSG:99999' } } }),
    'unknown coordinate system',
  ],
  ['a bad cell in a workbook', workbook([['id', 'x', 'y'], [], ['A', 'far', 0]]), 'sites:3: x: "far"'],
  ['another kind of archive', zipped({ 'a.txt': 'a' }), 'no readable .xlsx'],
])('refuses %s', (_, content, message) => expect(layoutOf(content)).rejects.toThrow(message));

test.each([
  'id;lat;lon\nA;55.503;7.796\nB;55.503;7.805',
  'id,lat,lon\nA,"55,503","7,796"\nB,"55,503","7,805"',
])('three decimals of a degree are no thousands: %j', async (text) => {
  const [a, b] = (await layoutOf(text)).farm.turbines;
  // A degree of longitude is 63,190 m long at this latitude.
  expect(b.xM - a.xM).toBeCloseTo(0.009 * 63_190, 0);
});

describe('workbooks past the limits', () => {
  const parts = workbookParts([
    ['id', 'x', 'y'],
    ['A', 0, 0],
  ]);
  const sheet = 'xl/worksheets/sheet1.xml';

  test('are refused by their unpacked size, whatever size they state', async () => {
    const bytes = Buffer.from(zipped({ ...parts, [sheet]: ' '.repeat(2 ** 25 + 1) }));
    await expect(layoutOf(bytes)).rejects.toThrow('unpacked bytes');
    const size = Buffer.from([1, 0, 0, 2]);
    for (let at; (at = bytes.indexOf(size)) >= 0;) bytes.writeUInt32LE(100, at);
    await expect(layoutOf(bytes)).rejects.toThrow('unpacked bytes');
  });

  test('or by a cell in the far corner', () =>
    expect(layoutOf(zipped({ ...parts, [sheet]: parts[sheet].replace('C2', 'XFD1048576') }))).rejects.toThrow(
      'cells',
    ));
});

describe('mixed farms', () => {
  const farm = `{ layout: l.csv, turbine: ${TURBINE}, turbineTypes: { big: f.yaml, unused: { curve: curve.csv } } }`;

  test('have a type for each kind and hub height', async () => {
    const layout = 'id,x,y,type,hubHeightM\nA,0,0,,\nB,900,0,big,\nC,1800,0,big,120\nD,2700,0,big,';
    const { turbines, types } = (await farmOf(farm, { 'l.csv': layout, 'f.yaml': FLORIS })).farm;
    expect(turbines.map(({ typeIndex }) => typeIndex)).toEqual([0, 1, 2, 1]);
    expect(types.map((type) => [type.name, type.rotorDiameterM, type.hubHeightM])).toEqual([
      ['', 100, 80],
      ['big', 110, 90],
      ['big', 110, 120],
    ]);
  });

  test('refuse an unknown type', () =>
    expect(farmOf(farm, { 'l.csv': 'id,x,y,type\nA,0,0,bug', 'f.yaml': FLORIS })).rejects.toThrow(
      'l.csv:2: unknown turbine type "bug". Did you mean "big"?',
    ));

  test('a type column is only a remark if it has one value, and the plan no types', async () => {
    expect((await layoutOf('id,x,y,type\nA,0,0,V80\nB,500,0,V80')).farm.types).toHaveLength(1);
    await expect(layoutOf('id,x,y,type\nA,0,0,V80\nB,500,0,V90')).rejects.toThrow('farm.turbineTypes');
  });
});

describe('windIO farms', () => {
  const place = '{ coordinates: { x: [0, 650.], y: [0, .5] }, turbine_identifiers: [01, 02] }';
  const files = { 'parts/t.yaml': windIoTurbine() };

  test.each([place, `[${place}]`, `{ other: {}, initial_layout: ${place} }`])(
    'layouts: %s',
    async (layouts) => {
      const { farm } = await farmOf('system.yaml', {
        ...files,
        'system.yaml': 'site: !include absent.nc\nwind_farm: !include parts/farm.yaml',
        'parts/farm.yaml': `layouts: ${layouts}\nturbines: !include t.yaml`,
      });
      expect(farm).toMatchObject({
        turbines: [{ id: '01' }, { id: '02', xM: 650, yM: 0.5 }],
        types: [{ rotorDiameterM: 110, hubHeightM: 90 }],
      });
    },
  );

  test('mixed types, degrees, and a hub height from the plan', async () => {
    const text = `layouts: [{ coordinates: { x: [7, 7], y: [54.99, 55.01], crs: "EPSG:4326" }, turbine_types: [1, 0] }]
turbine_types:\n  0: !include parts/t.yaml\n  1: !include parts/t.yaml`;
    const { farm } = await farmOf('{ layout: f.yaml, turbineTypes: { 1: { hubHeightM: 70 } } }', {
      ...files,
      'f.yaml': text,
    });
    expect(farm).toMatchObject({
      turbines: [{}, { yM: expect.closeTo(1113.2, 0) }],
      types: [{ hubHeightM: 70 }, { hubHeightM: 90 }],
    });
  });

  test.each([
    ['wind_farm: !include f.yaml', 'f.yaml includes itself'],
    [`layouts: ${place}\nturbines: !include gone.yaml`, 'f.yaml:2: turbines: there is no file'],
    ['layouts: { coordinates: { x: [0, 1], y: [0] } }', 'x has 2 entries, but y has 1'],
  ])('refuses %j', (text, message) => expect(farmOf('f.yaml', { 'f.yaml': text })).rejects.toThrow(message));
});

describeShared('real layouts', () => {
  const read = (path) => farmOf(`{ layout: ${sharedPath('data', path)}, turbine: ${TURBINE} }`);

  test.each(['anholt.csv', 'hornsrev1.csv', 'lillgrund.csv', 'london-array.csv'])('%s', async (name) => {
    const { farm, warnings } = await read(`farms/${name}`);
    expect(farm.turbines).toEqual(rawRows(name).map(([id, x, y]) => ({ id, xM: +x, yM: +y, typeIndex: 0 })));
    expect(warnings).toEqual([]);
  });

  test('the London Array in degrees has the shape of the one in metres, to two metres', async () => {
    const { turbines } = (await read('farms/london-array-latlon.csv')).farm;
    const shifts = rawRows('london-array.csv').map(([, x, y], i) => [
      turbines[i].xM - +x,
      turbines[i].yM - +y,
    ]);
    expect(Math.max(...shifts.map(([x, y]) => Math.hypot(x - shifts[0][0], y - shifts[0][1])))).toBeLessThan(
      2,
    );
  });

  test('the IEA 37 farm brings its turbine', async () => {
    const { farm } = await farmOf(
      sharedPath('data/formats/windio/plant_wind_farm/IEA37_case_study_3_wind_farm.yaml'),
    );
    expect([farm.turbines.length, farm.turbines[0], farm.turbines[24]]).toMatchObject([
      25,
      { id: 'T01', xM: 10363.7833, yM: 6490.2719 },
      { xM: 9361.2778, yM: 137.0718 },
    ]);
    expect(farm.types).toMatchObject([{ rotorDiameterM: 198, hubHeightM: 119 }]);
  });
});

test('a layout takes a sheet and passes columns over, as every list does', async () => {
  const sheet = (name, id, isHidden = false) => ({
    name,
    isHidden,
    rows: [
      ['id', 'x', 'y', 'Hub height'],
      [id, 0, 0, 120],
    ],
  });
  const files = { sites: workbook(sheet('Draft', 'A', true), sheet('Built', 'B'), sheet('Planned', 'C')) };
  async function read(keys) {
    const { farm, warnings } = await farmOf(
      `{ layout: { file: sites, ${keys} }, turbine: ${TURBINE} }`,
      files,
    );
    return [farm.turbines[0].id, farm.types[farm.turbines[0].typeIndex].hubHeightM, ...warnings];
  }
  expect(await read('')).toEqual([
    'B',
    120,
    expect.stringContaining('the sheet "Built" is read, but not "Planned"'),
  ]);
  expect(await read('sheet: Draft, ignoreColumns: [hub height]')).toEqual(['A', 80]);
});

import { loadPlan } from '..';
import { archive, featureCollection, gpx, kml, PRJ, shapefile } from '../test-support/maps';
import { farmOf, layoutOf, planPath, TURBINE, workbook } from '../test-support/plans';
import { FLORIS, windIoTurbine } from '../test-support/samples';

const keyed = (content, keys) =>
  farmOf(`{ layout: { file: sites, ${keys} }, turbine: ${TURBINE} }`, { sites: content });
const idsOf = ({ farm }) => farm.turbines.map(({ id }) => id);
const stepOf = ({
  farm: {
    turbines: [a, b],
  },
}) => [Math.round(b.xM - a.xM) + 0, Math.round(b.yM - a.yM) + 0];
const listing = (ids) => `id,x,y\n${ids.map((id, i) => `${id},${500 * i},0`).join('\n')}`;
const marks = (...names) => names.map((name, i) => ({ name, x: 2 + i / 100, y: 54 }));

describe('points that are no turbines', () => {
  test.each([
    'OSS',
    'oss1',
    'DOW_OSS',
    'OSP-B',
    'Offshore Substation North',
    'MetMast',
    'Mast 2',
    'MM1',
    'SS1',
    'Umspannwerk',
    'LiDAR buoy',
  ])('%s is left out, with a warning', async (id) => {
    const read = await layoutOf(listing(['A1', id, 'A2']));
    expect([idsOf(read), read.warnings]).toEqual([
      ['A1', 'A2'],
      [expect.stringContaining(`:3: left out as no turbine: ${id}`)],
    ]);
  });

  test.each([
    [['OSS1-A01', 'OSS1-A02', 'B1']],
    [['SS01', 'SS02', 'NS01', 'NS02']],
    [['Mast turbine', 'Ross 1', 'Port Alma 3']],
    [['OSP1', 'OSP2']],
  ])('%j are turbines', async (ids) => expect(idsOf(await layoutOf(listing(ids)))).toEqual(ids));

  test.each([
    ['the substation that it feeds', 'id,substation_id,x,y\nZ,Z,,\nA,Z,0,0'],
    ['a category', 'id,Asset type,x,y\nZ,HVDC platform,9,900\nA,WTG,0,0'],
    ['a description', 'id,description,x,y\nZ,Met mast,9,900\nA,next to the substation,0,0'],
    ['any column that calls others turbines', 'id,role,x,y\nZ,substation,9,900\nA,turbine,0,0'],
    ['a flag', 'id,is_turbine,x,y\nZ,false,9,900\nA,true,0,0'],
    ['a status', 'id,Betriebs-Status,x,y\nZ,Endgültig stillgelegt,0,0\nA,In Betrieb,0,0'],
    [
      'a layer',
      archive({
        ...shapefile('masts/met_masts', marks('Z'), PRJ.degrees),
        ...shapefile('wtg', marks('A'), PRJ.degrees),
      }),
    ],
  ])('%s tells them', async (_, content) => expect(idsOf(await layoutOf(content))).toEqual(['A']));

  test('a platform that all turbines are of is no structure', async () =>
    expect(idsOf(await layoutOf('id,model,x,y\nA,4 MW platform,0,0\nB,4 MW platform,900,0'))).toEqual([
      'A',
      'B',
    ]));

  test('a folder that is named for a substation may hold its turbines', async () =>
    expect(idsOf(await layoutOf(kml({ 'Substation 1': marks('A1', 'OSS 1', 'A2') })))).toEqual(['A1', 'A2']));

  test('the plan has the last word', async () => {
    expect(idsOf(await keyed(listing(['A1', 'OSS', 'Z']), 'keep: [OSS], leaveOut: [Z]'))).toEqual([
      'A1',
      'OSS',
    ]);
    await expect(keyed(listing(['A1']), 'leaveOut: [A2]')).rejects.toThrow('has no point "A2"');
    const inline =
      '[{ id: A, x: 0, y: 0 }, { id: OSS, x: 900, y: 0 }, { id: Mast, x: 0, y: 900, type: turbine }]';
    expect(idsOf(await farmOf(`{ layout: ${inline}, turbine: ${TURBINE} }`))).toEqual(['A', 'Mast']);
  });
});

describe('positions', () => {
  // At 54°, 0.015° of longitude are 984 m.
  test.each([
    ['54-00.00N', '002-00.90W'],
    ['54-00-00.0N', '002-00-54.0W'],
    ["54° 00'.000N", "2° 00'.900W"],
    ['54°00’00’’N', '2°00’54’’W'],
    ["54˚00,000' North", "2˚00,900' West"],
    ['N 54 00.0', 'W 002 00.9'],
    ['5400.00N', '00200.90W'],
    ['54d00m00N', '-2:00:54'],
  ])('%s %s', async (north, west) =>
    expect(stepOf(await layoutOf(`id;lat;lon\nA;54;-2\nB;${north};${west}`))).toEqual([-984, 0]),
  );

  test.each([
    ['a side under a heading that says the same', 'id,lat,lon (W)\nA,54,-2\nB,54,-2.015'],
    ['a side in the row of units', 'id,lat,lon\n,(°N),(°W)\nA,54,2\nB,54,2.015'],
    ['parts under one heading', 'id,Latitude,,,Longitude,,\nA,54,0,N,2,0,W\nB,54,0,N,2,0.9,W'],
    ['sides under any heading', 'id,lat,h1,lon,h2\nA,54,N,2,W\nB,54,N,2.015,W'],
    ['a title', 'Positions in degrees north and west\nid,lat,lon\nA,54,2\nB,54,2.015'],
    ['a farm named West', 'Moray West\nid,lat,lon,section\nA,54,2.015,W\nB,54,2,W'],
    ['a system in any column', 'id,x,y,ref\nA,224308.8,7170156.3,EPSG:3857\nB,222639,7170156.3,EPSG:3857'],
    [
      'an axis that counts west',
      'layouts: { coordinates: { x: [0, 984], y: [6e6, 6e6], crs: +proj=tmerc +lon_0=2 +axis=wnu } }',
    ],
    ['bare parts', 'id,Lat,min,Lon,min,E/W\nA,54,0,2,0,W\nB,54,0,2,0.9,W'],
    [
      'decimals beside minutes',
      "id,Lat (DDM),Lon (DDM),Lat (DD),Lon (DD)\nA,54°0'N,2°0'W,54,-2\nB,54°0'N,2°1'W,54,-2.015",
    ],
    ['notes below', 'id,lat,lon\nA,54,-2\nB,54,-2.015\n\nSource: a chart, 2021, made up, not for navigation'],
  ])('%s', async (_, text) => expect(stepOf(await layoutOf(text))).toEqual([-984, 0]));

  test.each([
    ['id,Latitud,Longitud (O)\nA,43,9', 'could be east or west'],
    ['id,lat,lon,E/W\nA,54,2,X', '"X" is no side'],
    ['id,lat,lon,E/W\nA,54,-2,E', '"E" is no side'],
    ['id,lat deg,lat min,lon deg,lon min\nA,54,60,2,0', 'below 60'],
    ['id,lat (planned),lat (built 2020),lon\nA,54,54.1,2', 'both stand for latitude'],
    ['id,x UTM31N,y UTM32N\nA,500000,6000000', 'different zones'],
    ['id,x,y\nA,0,0\nNorth Bank 2,,', 'the cell is empty'],
    [gpx(marks('A')).replace('"54"', '"54,5"'), 'no whole position'],
    [kml({ a: marks('A') }).replace('2,54', '2,5,54,1'), 'no whole position'],
    ['<svg/>', 'neither KML nor GPX'],
    [archive({ 'a.shp': 'no shapefile', 'a.dbf': 'x' }), 'no readable shapefile'],
  ])('refuses %#', (content, message) => expect(layoutOf(content)).rejects.toThrow(message));

  test.each([
    [
      'degrees that only place the farm',
      'id,x,y,lat,lon\nA,0,0,54,2\nB,700,0,54,2',
      'latitude and longitude are not used',
    ],
    ['degrees that are missing', 'id,x,y,lat,lon\nA,0,0,54,2\nB,700,0,,', 'are not used: the cell is empty'],
    ['a northing named x', 'id,x,y\nA,6151447,423974\nB,6152147,423974', 'x looks like a northing'],
  ])('metres hold beside %s, with a warning', async (_, text, warning) => {
    const read = await layoutOf(text);
    expect([stepOf(read), read.warnings]).toEqual([[700, 0], [expect.stringContaining(warning)]]);
  });

  test('one mistyped longitude does not overrule the metres', async () => {
    const rows = [0, 1, 2, 3, 4].map((i) => `T${i},${984 * i},0,54,${(i === 3 ? 2.5 : 2) + 0.015 * i}`);
    const read = await layoutOf(`id,x,y,lat,lon\n${rows.join('\n')}`);
    expect([read.farm.turbines[3].xM, read.warnings]).toEqual([
      2952,
      [expect.stringContaining('differ from them for T3')],
    ]);
  });

  test('a known grid gives the plan its position, and takes a port in either form', async () => {
    const farm = `{ layout: { file: l.csv, crs: 25832 }, turbine: ${TURBINE} }`;
    // On the central meridian, 55° north is 6,094,791 m from the equator, and 55.1° is 11,128 m further.
    const files = { 'l.csv': 'id,x,y\nA,500000,6094791' };
    for (const port of ['{ latitude: 55.1, longitude: 9 }', '{ x: 500000, y: 6105919 }']) {
      const { plan } = await loadPlan(planPath({ farm, port }, files));
      expect(plan.position).toEqual({
        latitudeDeg: expect.closeTo(55, 4),
        longitudeDeg: expect.closeTo(9, 4),
      });
      expect(plan.port).toEqual({ xM: expect.closeTo(500_000, 0), yM: expect.closeTo(6_105_919, -1.3) });
    }
  });

  test.each([
    ['1252 \r\n', 'latin1', 'Ø1'],
    ['ANSI 1251', 'latin1', 'Ш1'],
    ['CP1251', 'utf16le', 'Ш1'],
    ['88595', 'latin1', 'и1'],
    ['ISO-8859-5', 'latin1', 'и1'],
    ['System', 'latin1', 'Ø1'],
    ['', 'latin1', 'Ø1'],
  ] as const)('a shapefile whose .cpg says %j in %s', async (text, encoding, id) => {
    const files = { ...shapefile('farm', marks('Ø1'), PRJ.degrees), 'farm.cpg': Buffer.from(text, encoding) };
    expect(idsOf(await layoutOf(archive(files)))).toEqual([id]);
  });

  test('a shapefile may be in Big5, by the number of its code page', async () => {
    const files = { ...shapefile('farm', marks('\xad\xb71'), PRJ.degrees), 'farm.cpg': '950' };
    expect(idsOf(await layoutOf(archive(files)))).toEqual(['風1']);
  });

  test.each([{}, { 'farm.prj': '' }, { 'farm.prj': '\r\n' }])(
    'a shapefile with no system warns: %j',
    async (prj) => {
      const points = [0, 900].map((x) => ({ name: `A${x}`, x, y: 0 }));
      const { warnings } = await layoutOf(archive({ ...shapefile('farm', points), ...prj }));
      expect(warnings).toEqual([expect.stringContaining('taken as true metres')]);
    },
  );

  test("a feature's size may be missing in the words of a table, but not infinite", async () => {
    const withHeight = (value) =>
      featureCollection(marks('A')).replace('"name"', `"hubHeightM":${value},"name"`);
    for (const value of ['NaN', '"n/a"'])
      expect((await layoutOf(withHeight(value))).farm.types[0].hubHeightM).toBe(80);
    await expect(layoutOf(withHeight('Infinity'))).rejects.toThrow('"Infinity" is not a number');
  });

  test('a shapefile may lie unpacked, in Windows-1252', async () => {
    const files = shapefile('farm', marks('Ø1', 'Ø2'), PRJ.degrees);
    expect(idsOf(await farmOf(`{ layout: farm.shp, turbine: ${TURBINE} }`, files))).toEqual(['Ø1', 'Ø2']);
  });
});

describe('registers', () => {
  test('Danish, in a workbook, with one farm chosen', async () => {
    const sheet = workbook([
      ['Stamdataregister'],
      [
        'Møllenummer (GSRN)',
        'Navhøjde (m)',
        'Type af placering',
        'X (øst) koordinat \nUTM 32 Euref89',
        'Y (nord) koordinat \nUTM 32 Euref89',
        'Dato for afmeldning',
      ],
      ['571', 70, 'HAV', 423974, 6151447],
      ['572', 30, 'LAND', 'LAND', 'LAND'],
      ['573', 70, 'HAV', 424534, 6151447],
      ['574', 70, 'HAV', 424534, 6151447, '2014-01-01'],
    ]);
    const read = await keyed(sheet, 'where: { Type af placering: hav }');
    expect([idsOf(read), stepOf(read), read.farm.types[0].hubHeightM]).toEqual([
      ['571', '573'],
      [560, 0],
      70,
    ]);
    expect(read.files[0].notes.join()).toMatch(/UTM zone 32N.*latitude 55\.50/);
  });

  const american =
    'case_id,p_name,t_model,t_cap,t_hh,t_rd,xlong,ylat\n31,Reef,M,3000,-9999,100,-71.5,41.1\n32,Reef,M,3000,90,100,-71.5,41.11\n33,Bank,M,3000,90,100,-71.3,41.1';
  test('American, which warns until a farm is chosen', async () => {
    expect((await layoutOf(american)).warnings).toEqual([expect.stringContaining('"p_name" names 2 farms')]);
    const read = await keyed(american, 'where: { p_name: [Reef] }');
    expect([idsOf(read), read.farm.types.map(({ hubHeightM }) => hubHeightM), read.warnings]).toEqual([
      ['31', '32'],
      [80, 90],
      [],
    ]);
    await expect(keyed(american, 'where: { p_name: Reff }')).rejects.toThrow('Did you mean "Reef"?');
  });

  test('any other, by its columns', async () => {
    const text = 'Ref;Across;Along;x;y\nK1;1,5;2;0;0\nK2;2;2,25;1;1';
    const read = await keyed(
      text,
      'columns: { id: Ref, x: { column: Across, unit: km }, y: { column: Along, unit: km } }',
    );
    expect([idsOf(read), stepOf(read)]).toEqual([
      ['K1', 'K2'],
      [500, 250],
    ]);
    await expect(keyed(text, 'columns: { x: Acros, y: Along }')).rejects.toThrow(
      'there is no column "Acros"',
    );
  });
});

describe('models', () => {
  const layouts = [
    'id,x,y,model\nA,0,0,Small\nB,900,0,Big',
    featureCollection(marks('A', 'B').map((mark, i) => ({ ...mark, kind: ['Small', 'Big'][i] }))).replaceAll(
      'category',
      'Turbine model',
    ),
  ];

  test.each(layouts)('get a warning, until the plan describes them: %#', async (layout) => {
    expect((await layoutOf(layout)).warnings).toEqual([expect.stringContaining('the models Small, Big')]);
    const { farm, warnings } = await farmOf(`{ layout: l, turbineTypes: { Small: ${TURBINE}, Big: f } }`, {
      l: layout,
      f: FLORIS,
    });
    expect([farm.types.map(({ rotorDiameterM }) => rotorDiameterM), warnings]).toEqual([[100, 110], []]);
  });

  test.each([
    ['Rotor diameter (m)', '100', '150', 'B has a rotor of 150 m'],
    ['capacity_MW', '3', '8', 'B is rated 8000 kW'],
  ])('so does another %s', async (name, a, b, warning) =>
    expect((await layoutOf(`id,x,y,${name}\nA,0,0,${a}\nB,900,0,${b}`)).warnings).toEqual([
      expect.stringContaining(warning),
    ]),
  );
});

describe('farms of other programs', () => {
  const floris = (types) =>
    `farm:\n  layout_x: [0, 600.]\n  layout_y: [0, 50]\n  turbine_type: [${types}]\nwake: { model_strings: { velocity_model: gauss } }`;
  const rotorsOf = ({ farm }) => farm.turbines.map(({ typeIndex }) => farm.types[typeIndex].rotorDiameterM);

  test('FLORIS, with turbines that it includes, that lie beside it, or that the plan gives', async () => {
    const files = { 'small.yaml': FLORIS, 'big.yaml': FLORIS.replace('110', '120').replace('small', 'big') };
    const read = await farmOf('f', { ...files, f: floris('!include big.yaml, small') });
    expect([stepOf(read), rotorsOf(read), read.warnings]).toEqual([
      [600, 50],
      [120, 110],
      [expect.stringContaining('wake model, gauss')],
    ]);
    expect(rotorsOf(await layoutOf(floris('nrel_5MW')))).toEqual([100, 100]);
    await expect(farmOf('f', { f: floris('nrel_5MW') })).rejects.toThrow('only names its type, nrel_5MW');
  });

  test('a windIO list, whose farms each keep their turbine', async () => {
    const farm = (name, y, file) =>
      `- { name: ${name}, layouts: { coordinates: { x: [0], y: [${y}] }, turbine_identifiers: [T1] }, turbines: !include ${file} }\n`;
    const files = {
      f: farm('North', 0, 'a') + farm('South', -900, 'b'),
      a: windIoTurbine(),
      b: windIoTurbine().replace('110', '120'),
    };
    const both = await farmOf('f', files);
    expect([idsOf(both), rotorsOf(both)]).toEqual([
      ['North T1', 'South T1'],
      [110, 120],
    ]);
    const one = await farmOf('{ layout: { file: f, where: { name: South } } }', files);
    expect([idsOf(one), rotorsOf(one)]).toEqual([['T1'], [120]]);
  });
});

test('what was understood is said', async () => {
  const { files } = await layoutOf('Name,Lat,Lon (W),Hub height,Depth\nA1,54,2,80,21\nOSS,54.01,2,,22');
  expect(files).toMatchObject([
    {
      role: 'layout',
      format: 'table',
      columns: expect.arrayContaining([
        { key: 'id', column: 'Name', assumed: [] },
        { key: 'longitude', column: 'Lon (W)', unit: 'deg W', assumed: [] },
        { key: 'hubHeightM', column: 'Hub height', unit: 'm', assumed: ['unit'] },
      ]),
      leftOut: ['1 point, as no turbine: OSS (by its name)', 'columns Depth'],
      notes: ['1 turbine', 'centre at latitude 54.0000, longitude -2.0000'],
    },
    { role: 'turbine', columns: [{ unit: 'm/s' }, { unit: 'kW' }, { key: 'ct' }] },
  ]);
});

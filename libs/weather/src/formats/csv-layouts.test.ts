import { describeShared, sharedPath, workbook } from '@lull/testing';
import { readFileSync } from 'node:fs';
import { read, refusal } from '../test-support/read';

const table = (...lines) => `${lines.join('\n')}\n`;
const SIX = '2026-05-01T06:00Z';
const SEVEN = '2026-05-01T07:00Z';
const near = (value) => expect.closeTo(value, 3);

async function firstHour(file, options?) {
  const { time, ...values } = (await read(file, options)).hours[0];
  expect(time).toBe('2026-05-01T06:00');
  return values;
}

describe('columns set apart by blanks', () => {
  const WANTED = { windSpeedMps: 9, waveHeightM: 2.5 };

  test.each([
    [
      'on the left',
      'time               Wind(m/s)  Gust(m/s)  Hs(m)  Swell(m)',
      `${SIX}  9.0                   2.5    0.6`,
    ],
    [
      'on the right',
      '             time  Wind(m/s)  Gust(m/s)  Hs(m)  Swell(m)',
      `${SIX}        9.0               2.5       0.6`,
    ],
    [
      'under names with blanks',
      'Date and time     Wind speed (m/s)  Gust (m/s)  Wave height (m)',
      '2026-05-01 06:00  9.0                           2.5',
    ],
    [
      'beside a remark that makes up the count',
      'time               Wind(m/s)  Gust(m/s)  Hs(m)  Swell(m)  Sky',
      `${SIX}  9.0                   2.5    0.6       light rain`,
    ],
  ])('keep an empty cell where they line up %s', async (_, header, row) =>
    expect(await firstHour(table(header, row))).toEqual(WANTED),
  );

  test.each([
    ['# time windSpeedMps waveHeightM', `${SIX} 9 2.5`],
    ['time Wind (m/s) Hs (m)', '2026-05-01 06:00 9 2.5'],
    ['"time" "Wind speed (m/s)" "Hs (m)"', '"2026-05-01 06:00" 9 2.5'],
    ['Time series of wind (m/s)\ntime windSpeedMps waveHeightM\n---- ---- ----', `${SIX} 9 2.5`],
  ])('are read under %j', async (header, row) => expect(await firstHour(table(header, row))).toEqual(WANTED));

  test.each([
    ['time windSpeedMps gustMps waveHeightM', `${SIX} 9 2.5`],
    ['time  windSpeedMps  gustMps  waveHeightM', `${SIX}  9  2.5`],
    ['time\t\twindSpeedMps\tgustMps\twaveHeightM', `${SIX}\t9\t12\t2.5`],
  ])('are refused where nothing shows whose a cell is: %j', async (header, row) =>
    expect(await refusal(table(header, row))).toMatch(/^a:2: the row's cells neither number 4/),
  );
});

describe('several series in one table', () => {
  const two = (names, a, b) => table(`time,${names},windSpeedMps`, `${SIX},${a},3`, `${SIX},${b},16`);
  const SOUTH = { location: { latitudeDeg: 51.6, longitudeDeg: -6.5 } };

  test.each([
    ['station,lat,lon', 'N,55,-10', 'S,51.7,-6.7'],
    ['Latitude,Longitude', '55,350', '51.7,353.3'],
    ['buoy_name,lat (°N),lon (°W)', 'E,51.7,-6.7', 'W,51.7,6.7'],
  ])('give the nearest place by %s, and are refused without a location', async (names, a, b) => {
    expect(await firstHour(two(names, a, b), SOUTH)).toEqual({ windSpeedMps: 16 });
    expect(await refusal(two(names, a, b))).toMatch(`the column "${names.split(',')[0]}"`);
  });

  test.each(['Station ID', 'site', 'Messstelle', 'height', 'sensor', 'source'])(
    'are refused by the name %s, until where chooses',
    async (name) => {
      const content = two(name, 10, 100);
      expect(await refusal(content, SOUTH)).toMatch(`the column "${name}": "10", "100"`);
      expect(await firstHour({ content, where: { [name]: '100' } })).toEqual({ windSpeedMps: 16 });
      expect(await refusal({ content, where: { [name]: '50' } })).toMatch(
        /no row has "50". Use one of: "10", "100"/,
      );
    },
  );

  test('are refused though their stations report at different minutes', async () =>
    expect(await refusal(table('time,stn,windSpeedMps', `${SIX},A,3`, '2026-05-01T06:10Z,B,16'))).toMatch(
      /"stn"/,
    ));

  test('are not seen in a buoy that swings, or in a count of rows', async () => {
    const rows = [`${SIX},55.001,7.001,1,3`, `${SEVEN},55.002,7,2,16`];
    expect((await read(table('time,lat,lon,number,windSpeedMps', ...rows))).byMember).toMatchObject([
      [{ windSpeedMps: 3 }, { windSpeedMps: 16 }],
    ]);
  });

  test.each(['member', 'number', 'Ensemble member', 'realization', 'ens'])(
    'are members under %s',
    async (name) => {
      const { names, column } = await read(two(name, 1, 2));
      expect([names, column('windSpeedMps', 0), column('windSpeedMps', 1)]).toEqual([['1', '2'], [3], [16]]);
    },
  );

  test('are members in numbered columns', async () =>
    expect(
      (await read(table('time,wind_speed (m/s),wind_speed_member01 (m/s)', `${SIX},3,16`))).names,
    ).toEqual(['control', 'member01']));

  test('give the model that is named', async () => {
    const content = two('model', 'gfs', 'icon');
    expect(await firstHour({ content, model: 'ICON' })).toEqual({ windSpeedMps: 16 });
    expect(await refusal(content)).toMatch(/"gfs", "icon". Choose one with model/);
  });

  test('may be quantities, each with its unit', async () => {
    const content = table('time,parameter,value,unit', `${SIX},pressure,1013,hPa`, `${SIX},wind,20,kn`);
    const columns = [{ quantity: 'windSpeedMps', column: 'value' }];
    expect(await firstHour({ content, columns, where: { parameter: 'wind' } })).toEqual({
      windSpeedMps: near(10.289),
    });
    expect(await refusal({ content, columns })).toMatch(/unknown unit "hPa"/);
  });

  test('that nothing tells apart keep the worse for limits, with a warning', async () => {
    const { members, warnings } = await read(table('time,windSpeedMps', `${SIX},3`, `${SIX},16`));
    expect(members[0].series.windSpeedMps.highest?.[0]).toBe(16);
    expect(warnings).toEqual([expect.stringMatching(/wind speed has differing readings/)]);
  });
});

describe('a stated unit', () => {
  const mapped = (quantity, column, value, title = '', unit?) => ({
    content: table(title, `time,"${column}"`, `${SIX},${value}`),
    columns: [{ quantity, column, unit }],
  });

  test.each([
    ['windSpeedMps', 'wspd_kts', 20, 10.289],
    ['windSpeedMps', 'WindSpeedKnots', 20, 10.289],
    ['windSpeedMps', 'windspeedmph', 10, 4.47],
    ['windSpeedMps', 'Wind km/h', 36, 10],
    ['windSpeedMps', 'wind_km_h_avg', 36, 10],
    ['windSpeedMps', 'Wind (kn) at 10 m', 20, 10.289],
    ['windSpeedMps', 'Wind in knots', 20, 10.289],
    ['windSpeedMps', 'knots', 20, 10.289],
    ['windSpeedMps', 'FF (0.1 m/s)', 82, 8.2],
    ['windSpeedMps', 'FF [1/10 kn]', 200, 10.289],
    ['windSpeedMps', 'ff_0.1ms', 82, 8.2],
    ['windSpeedMps', 'wind_10m', 8, 8],
    ['waveHeightM', 'Hm0_cm', 150, 1.5],
    ['waveHeightM', 'Hs feet', 4, 1.219],
    ['waveHeightM', 'Hs (tenths of a metre)', 15, 1.5],
    ['airTemperatureC', 'Temp °F', 5, -15],
    ['airTemperatureC', 'tempf', 5, -15],
    ['airTemperatureC', 'T_K', 280, 6.85],
    ['airTemperatureC', 'T (0.1 °C)', -52, -5.2],
    ['visibilityM', 'vis_km', 0.4, 400],
    ['visibilityM', 'Vis (NM)', 1, 1852],
    ['windDirectionDeg', 'dir_rad', 3.14159265, 180],
    ['windDirectionDeg', 'wind_to_direction', 90, 270],
  ])('is heeded for %s in the name %s', async (quantity, column, written, value) =>
    expect(await firstHour(mapped(quantity, column, written))).toEqual({ [quantity]: near(value) }),
  );

  test.each([
    ['Wind speeds in knots, waves in feet', 'windSpeedMps', 10.289],
    ['Wind speeds in knots, waves in feet', 'waveHeightM', 6.096],
    ['# Units: kn, ft', 'waveHeightM', 6.096],
    ['# X : hourly mean (in 0.1 m/s)', 'windSpeedMps', 2],
    ['Wave buoy in 30 ft of water', 'waveHeightM', 20],
    ['Wind converted from knots', 'windSpeedMps', 20],
  ])('is heeded in the title %j for %s', async (title, quantity, value) =>
    expect(await firstHour(mapped(quantity, 'X', 20, title))).toEqual({ [quantity]: near(value) }),
  );

  test.each([
    [mapped('windSpeedMps', 'wind_bft', 6), /unknown unit "bft"/],
    [mapped('windSpeedMps', 'wind_ms_x10', 60), /unknown unit/],
    [mapped('windSpeedMps', 'wind_kn', 6, '', 'm/s'), /in kn, but it is mapped as m\/s/],
    [mapped('windSpeedMps', 'wind_kn (km/h)', 6), /in kn, but also in km\/h/],
    [mapped('windSpeedMps', 'X', 6, 'Wind in Beaufort'), /unknown unit "Beaufort"/],
    [mapped('windDirectionDeg', 'dir (°M)', 6), /unknown unit "°M"/],
    [table('# Wind in knots', 'time,windSpeedMps', `${SIX},6`), /in m\/s, but also in knots/],
  ])('is refused if unknown or contradicted: %#', async (file, message) =>
    expect(await refusal(file)).toMatch(message),
  );
});

test('a mapping of one column leaves the others to their names, and says which have no unit', async () => {
  const content = table('time,Wind speed (kn),Wind direction,Sea,Gust', `${SIX},20,WSW,2,30`);
  const { hours, warnings } = await read({ content, columns: [{ quantity: 'waveHeightM', column: 'Sea' }] });
  expect(hours[0]).toEqual({
    time: '2026-05-01T06:00',
    windSpeedMps: near(10.289),
    windDirectionDeg: 247.5,
    waveHeightM: 2,
  });
  expect(warnings).toEqual([expect.stringMatching(/left out "Gust", for want of a known unit/)]);
});

test('columns that only sound alike are left out', async () => {
  const names =
    'Max wave height (m),Swell height (m),Mean wave period (s),Direction,Current speed (m/s),Water temp (C),WS_ms_Std';
  expect(await firstHour(table(`time,Hs (m),${names}`, `${SIX},2,3,1,5,90,1,9,1`))).toEqual({
    waveHeightM: 2,
  });
});

test.each([
  ['N', 0],
  ['nne', 22.5],
  ['South-West', 225],
  ['Easterly', 90],
  ['VRB', undefined],
])('the wind from %s', async (point, windDirectionDeg) =>
  expect(await firstHour(table('time,windSpeedMps,windDirectionDeg', `${SIX},5,${point}`))).toEqual({
    windSpeedMps: 5,
    windDirectionDeg,
  }),
);

describe('tables of known makers', () => {
  test.each([
    [
      'Campbell TOA5',
      [
        '"TOA5","m2","CR3000"',
        '"TIMESTAMP","RECORD","WS_80m_S_WVT","WindDir_D1_WVT","WS_ms_Max","AirTC_Avg"',
        '"TS","RN","meters/second","degrees","m/s","Deg C"',
        '"","","WVc","WVc","Max","Avg"',
        '"2026-05-01 08:00:00",0,8.2,250,11,"NAN"',
      ],
      { windSpeedMps: 8.2, windDirectionDeg: 250, gustMps: 11 },
    ],
    [
      'ERDDAP table',
      [
        'station,time,wind_speed,sea_surface_wave_significant_height,air_temperature,chl,sal',
        ',UTC,m s-1,m,degree_C,mg m-3,1',
        'M5,2026-05-01T06:00:00Z,14,2,9,NaN,35',
      ],
      { windSpeedMps: 14, waveHeightM: 2, airTemperatureC: 9 },
    ],
    [
      'ERA5 table',
      ['time,latitude,longitude,u10,v10,t2m,tp,pp1d', '2026-05-01 06:00:00,55,7,0,-5,280,0.0001,8'],
      { windSpeedMps: 5, windDirectionDeg: 0, airTemperatureC: 6.85, wavePeriodS: 8 },
    ],
    [
      'Vortex series',
      [
        'Lat=55.5  Lon=7.8  Hub-Height=120  Timezone=-03.0   ASL-Height(avg. 3km-grid)=0  (file requested on 2026-06-01 10:30:31)',
        '',
        'YYYYMMDD HHMM  M(m/s) D(deg)  T(C)  De(k/m3) PRE(hPa)      RiNumber',
        '20260501 0300    7.5    133   -9.2    1.32    1000.2           0.26',
      ],
      { windSpeedMps: 7.5, windDirectionDeg: 133, airTemperatureC: -9.2 },
    ],
    [
      'KNMI hourly data',
      [
        '# HH : tijd (12 UT=13 MET)',
        '# STN,YYYYMMDD,   HH,   DD,   FH,   FX,    T',
        '#',
        '  321,20260501,    7,  990,   82,  120,   95',
      ],
      { windSpeedMps: 8.2, gustMps: 12, airTemperatureC: 9.5 },
    ],
    [
      'WOMBAT or ORBIT weather',
      ['datetime,windspeed,waveheight', '2026-05-01 08:00,11.5,1.25'],
      { windSpeedMps: 11.5, waveHeightM: 1.25 },
    ],
  ])('%s', async (format, lines, values) => {
    const { hours, files } = await read(table(...lines), { zone: 'Europe/Berlin' });
    expect([files[0].format, hours]).toEqual([format, [{ time: '2026-05-01T06:00', ...values }]]);
  });

  test('a summary names each column, unit and height, and what was assumed or left out', async () => {
    const content = table(
      'Measurement height: 80 m',
      'time (UTC+1),Wind (kn),Sea,Pressure',
      '2026-05-01 07:00,20,2,1013',
    );
    expect(
      (await read({ content, columns: [{ quantity: 'waveHeightM', column: 'Sea' }] })).files,
    ).toMatchObject([
      {
        columns: [
          { key: 'time', column: 'time (UTC+1)', timeZone: '+01:00', assumed: [] },
          { key: 'windSpeedMps', column: 'Wind (kn)', unit: 'kn', heightM: 80, assumed: [] },
          { key: 'waveHeightM', column: 'Sea', unit: 'm', assumed: ['unit'] },
        ],
        leftOut: ['not used: Pressure'],
      },
    ]);
  });
});

describe('a workbook', () => {
  const sheet = (name, value) => [
    ['time', name],
    [{ days: 46143.25 }, value],
  ];

  test('gives all its sheets of weather, in the zone that another sheet states', async () =>
    expect(
      await firstHour(
        workbook([['Time zone', 'UTC']], sheet('Wind speed (m/s)', 7.123), sheet('Hs (m)', 2)),
        { zone: 'Asia/Tokyo' },
      ),
    ).toEqual({ windSpeedMps: 7.123, waveHeightM: 2 }));

  test('passes over a hidden sheet, unless that is chosen', async () => {
    const content = workbook({ rows: sheet('Hs (m)', 1), isHidden: true }, sheet('Hs (m)', 2));
    expect(await firstHour(content)).toEqual({ waveHeightM: 2 });
    expect(await firstHour({ content, where: { sheet: 'S1' } })).toEqual({ waveHeightM: 1 });
  });

  test('is refused if two give the same, until one is chosen', async () => {
    const content = workbook(sheet('Hs (m)', 1), sheet('Hs (m)', 2));
    expect(await refusal(content)).toMatch(/sheets "S1" and "S2" both give waveHeightM/);
    expect(await firstHour({ content, where: { sheet: 'S2' } })).toEqual({ waveHeightM: 2 });
  });
});

describeShared('the samples of faults', () => {
  test.each([
    ['erddap-units.csv', { windSpeedMps: 14, waveHeightM: 2 }],
    ['era5-timeseries.csv', { windSpeedMps: 7, windDirectionDeg: 270, waveHeightM: 1.5 }],
    ['date-dash-hour.csv', { windSpeedMps: 9.1, waveHeightM: 1.2 }],
    ['three-decimals.csv', { windSpeedMps: 7.123, waveHeightM: 1.25 }],
    ['toa5.dat', { windSpeedMps: 8.2, windDirectionDeg: 252.5 }],
    ['half-mapped.csv', { windSpeedMps: 14, waveHeightM: 2 }],
    ['run-time-and-valid-time.csv', { waveHeightM: 1 }],
    ['unit-in-name.csv', { airTemperatureC: -15, windSpeedMps: near(10.289), waveHeightM: near(1.219) }],
  ])('%s', async (name, values) =>
    expect(await firstHour(readFileSync(sharedPath('faults/weather', name)))).toEqual(values),
  );
});

test("a Campbell logger's table may have empty lines among its headings", async () => {
  const lines = ['TOA5,m2', 'TIMESTAMP,WS_Avg', 'TS,knots', ',Avg', '2026-05-01 08:00:00,36'];
  expect((await read(lines.join('\r\r\n'))).column('windSpeedMps')).toEqual([18.52]);
});

import { TimeZone } from '@lull/foundation';
import { readForecasts } from '../../read-forecasts';
import { netcdf3, netcdf4, type Written } from '../../test-support/netcdf';
import { read, refusal } from '../../test-support/read';

type File = Record<string, Written>;

const variable = (
  dimensions: string,
  values: number[],
  attributes = {},
  type: Written['type'] = 'double',
): Written => ({
  dimensions: dimensions.split(' ').filter(Boolean),
  type,
  values,
  attributes,
});
const standard = (name: string, units: string, more = {}) => ({ standard_name: name, units, ...more });
const counted = (name: string, count: number): File => ({ [name]: variable(name, [...Array(count).keys()]) });
const timeIn = (units: string, values = [0, 1], more = {}): File => ({
  time: variable('time', values, { units, ...more }),
});

const TIME = timeIn('hours since 2026-05-01T06:00:00Z');
const HS = standard('sea_surface_wave_significant_height', 'm');
const TP = standard('sea_surface_wave_period_at_variance_spectral_density_maximum', 's');
const SPEED = standard('wind_speed', 'm s-1');
const at = (latitudeDeg: number, longitudeDeg: number) => ({ location: { latitudeDeg, longitudeDeg } });

/** As Copernicus Marine's wave products: packed, with land at the first point and zeros at the second. */
const waveGrid = (longitudes = [8, 7.9, 7.8]): File => {
  const packed = { scale_factor: 0.01, _FillValue: -32767 };
  const field = (values: number[], attributes: object) =>
    variable('time latitude longitude', values, { ...attributes, ...packed }, 'short');
  return {
    ...timeIn('hours since 1950-01-01 00:00:00', [669_078, 669_081]),
    latitude: variable('latitude', [55.5], standard('latitude', 'degrees_north')),
    longitude: variable('longitude', longitudes, standard('longitude', 'degrees_east')),
    VHM0_WW: field([-32767, 0, 50, -32767, 0, 50], standard('sea_surface_wind_wave_significant_height', 'm')),
    VHM0: field([-32767, 0, 200, -32767, 0, 275], HS),
    VTPK: field([-32767, 100, 800, -32767, 100, 950], TP),
  };
};

describe.each([netcdf3, netcdf4])('%p', (write) => {
  test('a wave grid gives the whole sea state, from the nearest point with waves', async () => {
    const { hours, files } = await read(write(waveGrid()), at(55.5, 8));
    expect([hours[0], hours[1].waveHeightM, hours[3].wavePeriodS]).toEqual([
      { time: '2026-04-30T06:00', waveHeightM: 2, wavePeriodS: 8 },
      2.25,
      9.5,
    ]);
    expect(files).toMatchObject([
      {
        format: 'NetCDF (CF)',
        notes: ['the waves at 55.5,7.8'],
        leftOut: ['not used: VHM0_WW', '2 other points'],
      },
    ]);
  });

  test("a rotated grid's wind is turned to north, and each member and height is told apart", async () => {
    // The grid's y axis points east, and its x axis south. The site is at row 1, column 0.
    const field = (level: string, control: number, member: number, attributes: object) =>
      variable(
        `time ${level} ensemble_member y x`,
        [0, 1].flatMap(() => [1, 1, control, 1, 1, 1, member, 1]),
        attributes,
      );
    const file = {
      ...TIME,
      forecast_reference_time: variable(
        '',
        [0],
        standard('forecast_reference_time', 'hours since 2026-05-01'),
      ),
      ...counted('ensemble_member', 2),
      ...counted('y', 2),
      ...counted('x', 2),
      height0: variable('height0', [0], { units: 'm' }),
      height1: variable('height1', [2], { units: 'm' }),
      height7: variable('height7', [10], { units: 'm' }),
      pressure: variable('pressure', [850], { units: 'hPa' }),
      lat: variable('y x', [60, 59.98, 60, 59.98], standard('latitude', 'degree_north')),
      lon: variable('y x', [4, 4, 4.04, 4.04], standard('longitude', 'degree_east')),
      u_pl: field('pressure', 30, 30, standard('x_wind', 'm/s')),
      v_pl: field('pressure', 30, 30, standard('y_wind', 'm/s')),
      u: field('height7', 0, 6, standard('x_wind', 'm/s')),
      v: field('height7', 8, 0, standard('y_wind', 'm/s')),
      skin: field('height0', 290, 290, standard('air_temperature', 'K')),
      air: field('height1', 278.15, 279.15, standard('air_temperature', 'K')),
      fog: field('height1', 0.4, 9, standard('visibility_in_air', 'km')),
    };
    const { names, byMember, windHeightM } = await read(write(file), at(60, 4.05));
    const time = '2026-05-01T06:00';
    expect([names, windHeightM, byMember[0][0], byMember[1][0]]).toEqual([
      ['control', 'member01'],
      10,
      { time, windSpeedMps: 8, windDirectionDeg: 270, airTemperatureC: 5, visibilityM: 400 },
      { time, windSpeedMps: 6, windDirectionDeg: 0, airTemperatureC: 6, visibilityM: 9000 },
    ]);
  });

  test("a buoy's wind has the height of its level, and values flagged as bad are unknown", async () => {
    const flags = { flag_values: [1, 2, 4], flag_meanings: 'good_data probably_good_data bad_data' };
    const file = {
      TIME: variable('TIME', [0, 1 / 24], standard('time', 'days since 2026-05-01T00:00:00Z')),
      ...counted('DEPTH', 2),
      LATITUDE: variable('TIME', [55, 55.001], standard('latitude', 'degree_north')),
      LONGITUDE: variable('TIME', [7, 7], standard('longitude', 'degree_east')),
      DEPH: variable('TIME DEPTH', [-4, 0, -4, 0], standard('depth', 'm')),
      WSPD: variable('TIME DEPTH', [9, -1, 11, -1], { ...SPEED, _FillValue: -1 }),
      VHM0: variable('TIME DEPTH', [-1, 2.5, -1, 0.1], {
        ...HS,
        _FillValue: -1,
        ancillary_variables: 'VHM0_QC',
      }),
      VHM0_QC: variable('TIME DEPTH', [1, 2, 1, 4], flags, 'short'),
    };
    file.DEPTH.attributes = { standard_name: 'index' };
    const { hours, windHeightM, files } = await read(write(file));
    expect([windHeightM, ...hours]).toEqual([
      4,
      { time: '2026-05-01T00:00', windSpeedMps: 9, waveHeightM: 2.5 },
      { time: '2026-05-01T01:00', windSpeedMps: 11 },
    ]);
    expect(files[0].leftOut).toContain('1 value that VHM0_QC calls bad');
  });

  test.each<[string, number[], object]>([
    ['WSPD_QC', [1, 4], { flag_values: [1, 4], flag_meanings: 'good_data bad_data' }],
    ['WSPD_QC', [1, 4], {}],
    ['qc_wspd', [1, 0], { flag_values: [0, 1], flag_meanings: 'fail pass' }],
    [
      'checks',
      [1, 3],
      { ...standard('wind_speed status_flag', '1'), flag_masks: [1, 2], flag_meanings: 'filled spike' },
    ],
  ])('the flags %s %j are heeded though no variable lists them', async (name, codes, attributes) => {
    const file = {
      ...TIME,
      lat: variable('', [55]),
      lon: variable('', [7]),
      WSPD: variable('time', [9, 1], SPEED),
      VHM0: variable('time', [2, 3], HS),
      [name]: variable('time', codes, attributes, 'short'),
    };
    const { column } = await read(write(file));
    expect([column('windSpeedMps'), column('waveHeightM')]).toEqual([
      [9, undefined],
      [2, 3],
    ]);
  });
});

const STATIONS = {
  ...counted('station', 2),
  lat: variable('station', [55, 51.7]),
  lon: variable('station', [-10, -6.7]),
};
const rows = (hours: number[], speeds: number[]): File => ({
  ...counted('obs', 4),
  time: variable('obs', hours, TIME.time.attributes),
  wind: variable('obs', speeds, SPEED),
});

test.each<[string, File, string]>([
  [
    'side by side',
    { ...TIME, ...STATIONS, wind: variable('station time', [3, 4, 16, 17], SPEED) },
    'station',
  ],
  [
    'with a position in each row',
    {
      ...rows([0, 0, 1, 1], [3, 16, 4, 17]),
      lat: variable('obs', [55, 51.7, 55, 51.7]),
      lon: variable('obs', [-10, -6.7, -10, -6.7]),
    },
    'lat',
  ],
  [
    'with an index in each row',
    {
      ...rows([0, 0, 1, 1], [16, 3, 4, 17]),
      ...STATIONS,
      index: variable('obs', [1, 0, 0, 1], { instance_dimension: 'station' }),
    },
    'lat',
  ],
  [
    'one after another',
    {
      ...rows([0, 1, 0, 1], [3, 4, 16, 17]),
      ...STATIONS,
      count: variable('station', [2, 2], { sample_dimension: 'obs' }),
    },
    'lat',
  ],
])('of stations %s, the nearest is read; with no site they are refused', async (_, file, field) => {
  expect((await read(netcdf3(file), at(51.6, -6.6))).column('windSpeedMps')).toEqual([16, 17]);
  expect(await refusal(netcdf3(file))).toMatch(`a: ${field}: the file holds the weather of 2 places`);
});

test('a direction towards is turned round, and a valid range and unwritten values are heeded', async () => {
  const { hours, warnings } = await read(
    netcdf3({
      ...TIME,
      dd: variable('time', [90, 9.969209968386869e36], standard('wind_to_direction', 'degree'), 'float'),
      ff: variable('time', [18, 77], standard('wind_speed', 'knots', { valid_range: [0, 70] })),
    }),
  );
  expect([hours, warnings]).toEqual([
    [{ time: '2026-05-01T06:00', windSpeedMps: 9.26, windDirectionDeg: 270 }, { time: '2026-05-01T07:00' }],
    [],
  ]);
});

test('of many heights the one nearest to the hub is read', async () => {
  const heightsM = Array.from({ length: 40 }, (_, i) => 5 * i);
  const file = {
    ...TIME,
    z: variable('z', heightsM, standard('height', 'm')),
    wind_speed: variable(
      'time z',
      [...heightsM, ...heightsM].map((m) => m / 10),
      { units: 'm/s' },
    ),
  };
  const { column, windHeightM, files } = await read(netcdf3(file), { preferredHeightM: 149 });
  expect([windHeightM, column('windSpeedMps'), files[0].columns[1].assumed]).toEqual([
    150,
    [15, 15],
    ['column'],
  ]);
});

test("ERA5's peak period and visibility are read, and a forecast's lead is added to its time of issue", async () => {
  const { hours } = await read(
    netcdf3({
      ...timeIn('hours since 2026-05-01', [0, 1], { standard_name: 'forecast_reference_time' }),
      step: variable('', [6], standard('forecast_period', 'hours')),
      pp1d: variable('time', [7, 8]),
      mwp: variable('time', [5, 6]),
      vis: variable('time', [900, 800]),
    }),
  );
  expect(hours[0]).toEqual({ time: '2026-05-01T06:00', wavePeriodS: 7, visibilityM: 900 });
});

test.each([
  ['hours since 2026-5-1 8:0:0 +2:00', 0],
  ['minutes since 2026-05-01 00:30 -0530', 0],
  ['milliseconds since 1970-01-01 00:00:00 UTC', 1_777_615_200_000],
  ['Hours since 05-05-2026-00:00', -90],
])('a time in "%s" is read', async (units, count) => {
  const { hours } = await read(netcdf3({ ...timeIn(units, [count]), hs: variable('time', [1], HS) }));
  expect(hours).toEqual([{ time: '2026-05-01T06:00', waveHeightM: 1 }]);
});

test('a forecast is dated by its reference time, unless its entry gives another', async () => {
  const reference = variable('', [3], standard('forecast_reference_time', 'hours since 2026-05-01'));
  const bytes = netcdf3({ ...TIME, reference, hs: variable('time', [1, 2], HS) });
  const issueOf = async (issuedMs?: number) =>
    (await readForecasts([{ name: 'a', bytes, issuedMs }], { timeZone: TimeZone.named('UTC') })).issues[0];
  expect(await issueOf()).toMatchObject({ issuedMs: Date.UTC(2026, 4, 1, 3), isTimeGuessed: false });
  expect((await issueOf(Date.UTC(2026, 4, 1, 5))).issuedMs).toBe(Date.UTC(2026, 4, 1, 5));
});

test("a buoy's wind that is filed under a depth is read, with no height", async () => {
  const file = {
    ...TIME,
    depth: variable('depth', [0, 4.1]),
    wind: variable('time depth', [NaN, 6, NaN, 7], SPEED),
  };
  const { column, windHeightM } = await read(netcdf3(file));
  expect([column('windSpeedMps'), windHeightM]).toEqual([[6, 7], undefined]);
});

const unnamed = { ...TIME, speed: variable('time', [36, 72], { units: 'km/h' }) };

test('variables with no standard name are named in the refusal, and can be mapped', async () => {
  const content = netcdf3(unnamed);
  const mapped = (unit?: string) => ({
    content,
    columns: [{ quantity: 'windSpeedMps' as const, column: 'speed', unit }],
  });
  expect(await refusal(content)).toMatch(/it has speed\).*mapped with columns/);
  expect((await read(mapped())).column('windSpeedMps')).toEqual([10, 20]);
  expect(await refusal(mapped('kn'))).toMatch(/in km\/h, but it is mapped as kn/);
});

test('a variable that does not fit is left out with a warning, and the others are read', async () => {
  const { hours, warnings } = await read(
    netcdf3({
      ...TIME,
      hs: variable('time', [1, 2], HS),
      wind: variable('time', [1, 1], { ...SPEED, cell_methods: 'time: minimum' }),
    }),
  );
  expect([hours[0], warnings]).toEqual([
    { time: '2026-05-01T06:00', waveHeightM: 1 },
    [expect.stringMatching(/wind is the minimum over time.*left out/)],
  ]);
});

const waves = (more = {}) => ({ hs: variable('time', [1, 2], { ...HS, ...more }) });

test.each<[string, File, RegExp]>([
  ['a wide grid with no site', waveGrid([0, 4, 8]), /longitude: the file holds the weather of 3 places/],
  [
    'daily means',
    { ...timeIn('days since 2026-05-01'), ...waves({ cell_methods: 'area: time: mean' }) },
    /hs is the mean over a day or more/,
  ],
  [
    'a calendar of 360 days',
    { ...timeIn('hours since 2026-05-01', [0, 1], { calendar: '360_day' }), ...waves() },
    /calendar "360_day"/,
  ],
  ['a Julian origin', { ...timeIn('hours since 1-1-1 00:00:0.0'), ...waves() }, /Julian calendar/],
  [
    'an origin that reads two ways',
    { ...timeIn('hours since 01-05-2026'), ...waves() },
    /unknown unit "hours since 01-05-2026"/,
  ],
  ['no unit', { ...TIME, ...waves({ units: '' }) }, /hs: no unit is stated/],
  [
    'several leads',
    { ...TIME, ...counted('step', 2), hs: variable('time step', [1, 2, 3, 4], HS) },
    /it has time 2, step 2/,
  ],
  [
    'wind on a pressure level',
    {
      ...TIME,
      p: variable('', [850], { units: 'hPa' }),
      wind: variable('time', [1, 2], { ...SPEED, coordinates: 'p' }),
    },
    /wind lies on the level p/,
  ],
])('a file with %s is refused', async (_, file, message) => {
  expect(await refusal(netcdf3(file))).toMatch(message);
});

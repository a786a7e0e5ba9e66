import { describeShared } from '@lull/testing';
import { zipSync } from 'fflate';
import { gzipSync } from 'node:zlib';
import { FIELDS, newLayout, oldLayout } from '../../test-support/era5';
import { netcdf3, netcdf4 } from '../../test-support/netcdf';
import { read, refusal, sample } from '../../test-support/read';

const HOURS = [
  {
    time: '2019-03-01T00:00',
    windSpeedMps: 5,
    windDirectionDeg: 270,
    airTemperatureC: 6.85,
    gustMps: 7,
    waveHeightM: 1.5,
  },
  { time: '2019-03-01T01:00', windSpeedMps: 5, windDirectionDeg: 0, airTemperatureC: 7.85, gustMps: 8 },
  {
    time: '2019-03-01T02:00',
    windSpeedMps: 5,
    windDirectionDeg: expect.closeTo(216.87, 2),
    airTemperatureC: 8.85,
    gustMps: 9,
    waveHeightM: 2.5,
  },
];

function download() {
  const { swh, ...air } = FIELDS;
  return zipSync({
    'data_stream-oper_stepType-instant.nc': netcdf4(newLayout(air)),
    'data_stream-oper_stepType-accum.nc': netcdf4(newLayout({ tp: [0, 0, 0] })),
    'data_stream-wave_stepType-instant.nc': netcdf4(newLayout({ swh })),
  });
}

function savedAgain() {
  const layout = oldLayout();
  const attributes = { units: 'days since 2019-03-01 01:00:00 +01:00' };
  return netcdf3({
    ...layout,
    time: { ...layout.time, type: 'float', values: [0, 1 / 24, 2 / 24], attributes },
  });
}

test.each([
  ['old', () => netcdf3(oldLayout())],
  ['old, in records and gzipped', () => gzipSync(netcdf3(oldLayout(), { records: true }))],
  ['old with expver', () => netcdf3(oldLayout({ expver: true }), { records: true })],
  ['old, converted to NetCDF 4', () => netcdf4(oldLayout({ expver: true }))],
  ['old with other time units', savedAgain],
  ['new', () => netcdf4(newLayout())],
  ['new, as a ZIP', download],
])('ERA5 of the layout "%s" gives the one series', async (_, make) => {
  const { hours, windHeightM, warnings } = await read(make(), { maxGapHours: 0 });
  expect([hours, windHeightM]).toEqual([HOURS, 10]);
  expect(warnings[0]).toMatch(/of 4 points, took the weather at 55.5,7.75; give a location/);
});

test('the nearest point is taken, in longitudes that run to 360 too', async () => {
  const layout = oldLayout();
  const file = netcdf3({ ...layout, longitude: { ...layout.longitude, values: [289.25, 289.5] } });
  const { hours } = await read(file, { location: { latitudeDeg: 55.45, longitudeDeg: -70.55 } });
  expect(hours[0].gustMps).toBe(8);
});

test('waves come from the nearest point at sea', async () => {
  const layout = oldLayout();
  layout.swh.values = layout.swh.values.map((value, i) => (i % 4 === 0 ? -32767 : value));
  const { hours, warnings } = await read(netcdf3(layout));
  expect(hours[0]).toMatchObject({ gustMps: 7, waveHeightM: 2.5 });
  expect(warnings[1]).toMatch(/took the waves at 55.5,8/);
});

function withLevels() {
  const layout = JSON.stringify(oldLayout({ expver: true }));
  return netcdf3(JSON.parse(layout.replaceAll('expver', 'level')));
}

function vast() {
  const layout = newLayout();
  return netcdf4({ ...layout, u10: { ...layout.u10, declaredShape: [1_000_000, 721, 1440] } });
}

test.each([
  ['another dimension', withLevels, /u10 is not laid out .* level 2/],
  ['no wind or waves', () => netcdf4(newLayout({ tp: [0, 0, 0] })), /no rows of wind.*u10 and v10/],
  ['a vast shape in a small file', vast, /more than the limit of 256 MiB/],
  ['the kind CDF-5', () => Buffer.from('CDF\x05\0\0\0\0'), /CDF-5. Save it as NetCDF 4/],
  ['half of an old file', () => netcdf3(oldLayout()).subarray(0, -20), /damaged or cut short/],
  [
    'half of a new file',
    () => netcdf4(newLayout()).subarray(0, 5000),
    /damaged or cut short \(truncated file/,
  ],
])('%s is refused', async (_, make, message) => {
  expect(await refusal(make())).toMatch(message);
});

test('a sound file is not blamed after a damaged one', async () => {
  const sound = netcdf3(oldLayout());
  expect(await refusal([sound.subarray(0, -20), sound])).toMatch(/^a: [^\n]*$/);
});

describeShared('a real ERA5 file', () => {
  // The expected figures are the file's first components at 55.75 N 7.75 E, and at 55.5 N 8 E.
  test('gives wind at 10 m and at 100 m', async () => {
    const file = sample('hindcast/era5-hornsrev-2003-2005.nc');
    const low = await read(file);
    expect([low.hourCount, low.hours.at(-1).time, low.windHeightM]).toEqual([26_304, '2005-12-31T23:00', 10]);
    expect(low.hours[0]).toEqual({
      time: '2003-01-01T00:00',
      windSpeedMps: expect.closeTo(Math.hypot(0.82971, 6.38545), 4),
      windDirectionDeg: expect.closeTo(187.4, 1),
    });
    const high = await read(file, {
      preferredHeightM: 70,
      location: { latitudeDeg: 55.49, longitudeDeg: 7.9 },
    });
    expect(high.hours[0]).toMatchObject({
      windSpeedMps: expect.closeTo(Math.hypot(0.23209, 6.99075), 4),
      windDirectionDeg: expect.closeTo(178.1, 1),
    });
  });
});

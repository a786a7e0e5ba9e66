import { read, refusal } from '../test-support/read';

const UNITS = {
  air_temperature: 'celsius',
  wind_speed: 'm/s',
  wind_from_direction: 'degrees',
  wind_speed_of_gust: 'm/s',
};

const feature = (steps: Record<number, object>, units: object = UNITS, coordinates = [4.8, 60.4, 0]) => ({
  type: 'Feature',
  geometry: { type: 'Point', coordinates },
  properties: {
    meta: { updated_at: '2026-05-01T02:10:00Z', units },
    timeseries: Object.entries(steps).map(([hour, details]) => ({
      time: new Date(Date.UTC(2026, 4, 1, Number(hour))).toISOString(),
      data: { instant: { details }, next_6_hours: { details: { air_temperature_max: 30 } } },
    })),
  },
});
const file = (...args: Parameters<typeof feature>) => JSON.stringify(feature(...args));

test('a Locationforecast gives wind at 10 m in UTC, and says what it leaves out', async () => {
  const details = {
    air_temperature: 6.5,
    wind_speed: 9,
    wind_from_direction: 200,
    wind_speed_percentile_90: 14,
  };
  const { hours, windHeightM, files } = await read(
    file({ 3: { ...details, wind_speed_of_gust: 13 }, 4: details }),
    { zone: 'Europe/Oslo' },
  );
  const common = { airTemperatureC: 6.5, windSpeedMps: 9, windDirectionDeg: 200 };
  expect([windHeightM, ...hours]).toEqual([
    10,
    { time: '2026-05-01T03:00', ...common, gustMps: 13 },
    { time: '2026-05-01T04:00', ...common },
  ]);
  expect(files).toMatchObject([
    { format: 'MET Norway JSON', leftOut: ['not used: wind_speed_percentile_90'] },
  ]);
  expect(files[0].columns[1]).toEqual({
    key: 'windSpeedMps',
    column: 'wind_speed',
    unit: 'm/s',
    heightM: 10,
    assumed: ['heightM'],
  });
});

test('an Oceanforecast gives waves in its unit, and the current is no wind', async () => {
  const units = { sea_surface_wave_height: 'ft', sea_water_speed: 'm/s' };
  const { hours } = await read(file({ 6: { sea_surface_wave_height: 10, sea_water_speed: 0.4 } }, units));
  expect(hours).toEqual([{ time: '2026-05-01T06:00', waveHeightM: 3.048 }]);
});

test('six-hour steps leave unknown hours, and the warning gives the setting that fills them', async () => {
  const sparse = file({ 0: { wind_speed: 4 }, 6: { wind_speed: 10 } });
  const [plain, filled] = [await read(sparse), await read(sparse, { maxGapHours: 5 })];
  expect([plain.hours[1], plain.warnings]).toEqual([
    { time: '2026-05-01T01:00' },
    [expect.stringMatching(/6 hours apart.*of 5 would/)],
  ]);
  expect([filled.hours[1].windSpeedMps, filled.warnings]).toEqual([5, []]);
});

test('of several features the nearest is taken, and with no location they are refused', async () => {
  const features = [feature({ 0: { wind_speed: 4 } }), feature({ 0: { wind_speed: 15 } }, UNITS, [3, 56])];
  const both = JSON.stringify({ type: 'FeatureCollection', features });
  expect(
    (await read(both, { location: { latitudeDeg: 56.1, longitudeDeg: 3 } })).column('windSpeedMps'),
  ).toEqual([15]);
  expect(await refusal(both)).toMatch(/^a: features: the file holds the weather of 2 places/);
});

const wind = file({ 0: { wind_speed: 4 } });

test.each([
  ['no unit', file({ 0: { wind_speed: 4 } }, {}), /meta.units.wind_speed: no unit/],
  [
    'a word',
    wind.replace(':4}', ':"4"}'),
    /timeseries\[0\].data.instant.details.wind_speed: this is not a number/,
  ],
  ['a time with no zone', wind.replace('.000Z', ''), /timeseries\[0\].time/],
  [
    'a point on land',
    '{"properties":{"meta":{"error":"no data at the given location"},"timeseries":[]}}',
    /error from MET Norway \("no data/,
  ],
  [
    "another provider's JSON",
    '{"hours":[{"waveHeight":{"sg":1}}],"meta":{}}',
    /no forecast of .*its keys are hours, meta/,
  ],
])('%s is refused', async (_, content, message) => {
  expect(await refusal(content)).toMatch(message);
});

import { describeShared } from '@lull/testing';
import { openMeteo, read, refusal, sample } from '../../test-support/read';

test.each([
  ['km/h', 36, 10],
  ['kn', 20, 10.2889],
  ['mp/h', 25, 11.176],
  ['m/s', 10, 10],
])('wind and gusts in %s are converted', async (unit, value, mps) => {
  const { hours } = await read(openMeteo({ wind_speed_10m: [unit, value], wind_gusts_10m: [unit, value] }));
  expect(hours).toMatchObject([{ windSpeedMps: expect.closeTo(mps, 4), gustMps: expect.closeTo(mps, 4) }]);
});

test('old keys, Fahrenheit and feet; and neither parts of the waves nor statistics', async () => {
  const { hours, warnings } = await read(
    openMeteo({
      windspeed_10m: ['km/h', 72],
      winddirection_10m: ['°', 360],
      windgusts_10m: ['km/h', 90],
      temperature_2m: ['°F', 50],
      temperature_2m_spread: ['K', 1],
      wind_wave_height: ['ft', 9],
      wave_height: ['ft', 5],
    }),
  );
  expect(hours).toEqual([
    {
      time: '2019-01-15T12:00',
      windSpeedMps: 20,
      windDirectionDeg: 0,
      gustMps: 25,
      airTemperatureC: 10,
      waveHeightM: 1.524,
    },
  ]);
  expect(warnings).toEqual([]);
});

test('visibility and the peak period are read, the mean period is not, and the summary says so', async () => {
  const { hours, files } = await read(
    openMeteo(
      {
        visibility: ['ft', 1000],
        wave_period: ['s', 5],
        wave_peak_period: ['s', 8],
        wind_speed_10m: ['kn', 18],
        wind_speed_100m: ['kn', 25],
        wind_gusts_10m: ['undefined', null],
      },
      { utc_offset_seconds: -12_600, daily: {} },
    ),
  );
  expect(hours).toMatchObject([{ visibilityM: 304.8, wavePeriodS: 8 }]);
  expect(files).toEqual([
    {
      file: 'a',
      role: 'weather',
      format: 'Open-Meteo JSON',
      columns: [
        { key: 'time', column: 'hourly.time', timeZone: 'UTC-03:30', assumed: [] },
        { key: 'windSpeedMps', column: 'wind_speed_10m', unit: 'kn', heightM: 10, assumed: [] },
        { key: 'visibilityM', column: 'visibility', unit: 'ft', assumed: [] },
        { key: 'wavePeriodS', column: 'wave_peak_period', unit: 's', assumed: [] },
      ],
      leftOut: [
        'at other heights: wind_speed_100m',
        'with no values: wind_gusts_10m',
        'not used: wave_period',
        'the section daily',
      ],
      notes: ['the weather at 55,7', 'weather data by Open-Meteo.com, CC BY 4.0'],
    },
  ]);
});

test('zero is a flat sea and null is unknown; all zeros get a warning', async () => {
  const mixed = await read(openMeteo({ wave_height: ['m', 0, null, null, null, null, 1.2] }));
  expect([mixed.column('waveHeightM'), mixed.warnings]).toEqual([[0, ...Array(4).fill(undefined), 1.2], []]);
  expect((await read(openMeteo({ wave_height: ['m', 0, 0] }))).warnings).toEqual([
    expect.stringMatching(/on land/),
  ]);
});

test("the stated offset serves, not the zone's name; Unix times need none", async () => {
  const facts = { timezone: 'Europe/Berlin', utc_offset_seconds: 7200 };
  const file = openMeteo({ wave_height: ['m', 1] }, facts);
  expect((await read(file, { zone: 'Europe/Berlin' })).hours[0].time).toBe('2019-01-15T10:00');
  expect((await read(file.replace('"2019-01-15T12:00"', '1547553600'))).hours[0].time).toBe(
    '2019-01-15T12:00',
  );
});

test('a CSV keeps its offset and units when its columns are moved', async () => {
  const { hours, warnings } = await read(
    'utc_offset_seconds,longitude,latitude\n7200,7,55\n\nwave_height (ft),time\n5,2019-01-15T12:00\n',
  );
  expect([hours, warnings]).toEqual([[{ time: '2019-01-15T10:00', waveHeightM: 1.524 }], []]);
});

test('of several models, the one asked for is taken, or else the fullest', async () => {
  const content = openMeteo({
    wind_speed_10m_short: ['m/s', 1, null],
    wind_speed_10m_none: ['undefined', null, null],
    wind_speed_10m_long_eps: ['m/s', 2, 2],
    wind_speed_10m_member01_long_eps: ['m/s', 3, 3],
  });
  const fullest = await read(content);
  expect([fullest.names, fullest.column('windSpeedMps', 1)]).toEqual([
    ['control', 'member01'],
    [3, 3],
  ]);
  expect(fullest.warnings).toEqual([expect.stringMatching(/took the model long_eps.*short, none/)]);
  expect((await read({ content, model: 'short' })).column('windSpeedMps')).toEqual([1, undefined]);
  expect(await refusal({ content, model: 'shrot' })).toMatch(/Did you mean "short"/);
});

const SEVERAL_PLACES_CSV = `location_id,latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
0,55.125,7.0,0.0,0,GMT,GMT
1,42.0,-70.0,0.0,-18000,America/New_York,EST

location_id,time,wave_height (m)
0,2019-01-15T12:15,9.0
1,2019-01-15T07:15,9.0

location_id,time,wave_height (m),wind_speed_10m (km/h)
0,2019-01-15T12:00,1.0,NaN
1,2019-01-15T07:00,2.0,NaN

location_id,time,wave_height_max (m)
0,2019-01-15,9.0
`;

test.each([
  [
    'JSON',
    `[${openMeteo({ wave_height: ['m', 1] })},${openMeteo({ wave_height: ['m', 2] }, { latitude: 42, longitude: -70 })}]`,
  ],
  ['CSV', SEVERAL_PLACES_CSV],
])('of several places in %s, the nearest is taken, or else the first', async (_, file) => {
  const nearest = await read(file, { location: { latitudeDeg: 42.1, longitudeDeg: -70 } });
  expect(nearest.hours).toEqual([{ time: '2019-01-15T12:00', waveHeightM: 2 }]);
  expect(nearest.warnings).toEqual([
    'a: of 2 points, took the weather at 42,-70; it is 11 km from the site.',
  ]);
  expect((await read(file)).hours).toEqual([{ time: '2019-01-15T12:00', waveHeightM: 1 }]);
});

test('a file for another place is pointed out', async () => {
  const { warnings } = await read(openMeteo({ wave_height: ['m', 1] }), {
    location: { latitudeDeg: 56, longitudeDeg: 7 },
  });
  expect(warnings).toEqual([expect.stringMatching(/111 km from the site/)]);
});

const wind = openMeteo({ wind_speed_10m: ['m/s', 5, 6] });

test.each([
  ['an unknown unit', wind.replace('m/s', 'Bft'), /wind_speed_10m: unknown unit "Bft"/],
  ['no unit', wind.replace('hourly_units', 'other'), /no unit is stated/],
  ['no offset', wind.replace('utc_offset_seconds', 'other'), /utc_offset_seconds/],
  ['a short list', wind.replace('5,6', '5'), /hourly.wind_speed_10m: there is not one value for each/],
  ['a word', wind.replace('5,6', '5,"6"'), /hourly.wind_speed_10m\[1\]/],
  ['half a file', wind.slice(0, 100), /damaged or cut short/],
  [
    'an error',
    '{"error":true,"reason":"Latitude must be in range"}',
    /error from Open-Meteo \("Latitude must/,
  ],
  ['daily values alone', wind.replaceAll('hourly', 'daily'), /no hourly wind/],
  ['a flood of objects', `[${'{},'.repeat(300_000)}{}]`, /keys and lists are more than the limit/],
  [
    'a bad cell in a later table',
    SEVERAL_PLACES_CSV.replace('2.0,NaN', 'high,NaN'),
    /^a:11: wave_height \(m\): "high"/,
  ],
])('%s is refused', async (_, content, message) => {
  expect(await refusal(content)).toMatch(message);
});

describeShared('real Open-Meteo files', () => {
  const mps = (kmh: number) => expect.closeTo(kmh / 3.6, 8);

  test('a forecast CSV at several heights', async () => {
    const file = sample('formats/open-meteo-forecast.csv');
    const { hours, windHeightM } = await read(file);
    expect([hours.length, windHeightM]).toEqual([24, 10]);
    expect(hours[0]).toEqual({
      time: '2024-11-14T00:00',
      windSpeedMps: mps(6.7),
      windDirectionDeg: 216,
      gustMps: mps(14.8),
      airTemperatureC: 3,
      visibilityM: 3920,
    });
    expect((await read(file, { windHeightM: 120 })).hours[23]).toMatchObject({
      windSpeedMps: mps(23.2),
      windDirectionDeg: 298,
    });
  });

  test('a forecast of twelve models', async () => {
    const content = sample('formats/open-meteo-forecast-multimodel.json');
    const { hourly } = JSON.parse(content.toString());
    const { column, hours } = await read(content);
    expect(column('windSpeedMps')).toEqual(hourly.wind_speed_10m_ecmwf_ifs025.map(mps));
    expect(hours[0]).toEqual({
      time: '2025-11-24T00:00',
      windSpeedMps: mps(5.7),
      windDirectionDeg: 18,
      gustMps: mps(14.8),
      airTemperatureC: 2,
    });
    const short = await read({ content, model: 'icon_d2' });
    expect(short.column('airTemperatureC')).toEqual(
      hourly.temperature_2m_icon_d2.map((it) => it ?? undefined),
    );
  });

  test('marine CSV and JSON', async () => {
    const { hours } = await read(sample('formats/open-meteo-marine.csv'));
    expect([hours[0], hours[167]]).toEqual([
      { time: '2025-09-18T00:00', waveHeightM: 0.46 },
      { time: '2025-09-24T23:00', waveHeightM: 0.2 },
    ]);
    expect((await read(sample('formats/open-meteo-marine-excerpt.json'))).hours).toEqual([
      { time: '2026-10-02T22:00', waveHeightM: 0.76 },
      { time: '2026-10-02T23:00', waveHeightM: 0.78 },
      { time: '2026-10-03T00:00', waveHeightM: 0.82 },
    ]);
  });
});

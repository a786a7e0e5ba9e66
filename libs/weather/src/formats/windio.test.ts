import { read, refusal } from '../test-support/read';

const resource = (...lines: string[]) =>
  ['name: made up', 'wind_resource:', ...lines.map((line) => `  ${line}`)].join('\n');
const TIME = "time: ['2024-02-01T06:00:00+01:00', 2024-02-01T06:00:00Z]";

test('a time series is read, at its reference height', async () => {
  const { hours, windHeightM } = await read(
    resource(
      TIME,
      'reference_height: 110',
      'wind_speed: [7, 8.5]',
      'wind_direction: { data: [10, null], dims: [time] }',
    ),
  );
  expect([windHeightM, ...hours]).toEqual([
    110,
    { time: '2024-02-01T05:00', windSpeedMps: 7, windDirectionDeg: 10 },
    { time: '2024-02-01T06:00', windSpeedMps: 8.5 },
  ]);
});

test.each([
  ['lines that end in CR', (text) => text.replaceAll('\n', '\r')],
  ['no-break spaces', (text) => text.replaceAll(' ', '\u00a0')],
  ['numbers in quotes', (text) => text.replace(/110|8\.5/g, '"$&"')],
])('a resource with %s reads the same', async (_, respell) => {
  const text = resource('time:', '- 2024-02-01T06:00:00Z', 'reference_height: 110', 'wind_speed: [8.5]');
  const { windHeightM, column } = await read(respell(text));
  expect([windHeightM, column('windSpeedMps')]).toEqual([110, [8.5]]);
});

test('of profiles, the height nearest to the hub is read', async () => {
  const profiles = resource(
    TIME,
    'height: [10, 100]',
    'wind_speed: { data: [[5, 7], [6, 9]], dims: [time, height] }',
  );
  expect((await read(profiles, { preferredHeightM: 90 })).column('windSpeedMps')).toEqual([7, 9]);
});

test.each([
  ['a wind rose', resource('wind_direction: [0, 180]', 'probability: { data: [0.5, 0.5] }'), /has no times/],
  ['numbered cases', resource('time: [0, 1]', 'wind_speed: [5, 6]'), /time\[0\]: this is not a date/],
  [
    'wind by turbine',
    resource(TIME, 'wind_speed: { data: [[5], [6]], dims: [time, wind_turbine] }'),
    /dims are time, wind_turbine/,
  ],
  [
    'heights before times',
    resource(TIME, 'height: [10, 100]', 'wind_speed: { data: [[5, 6], [7, 9]], dims: [height, time] }'),
    /dims are height, time/,
  ],
  [
    'a height that is no number',
    resource(TIME, 'reference_height: 360 ft', 'wind_speed: [5, 6]'),
    /reference_height: this is not a height/,
  ],
  ['an included file', 'wind_resource:\n  !include site.nc', /values are in site.nc. Name that file/],
])('%s is refused', async (_, content, message) => {
  expect(await refusal(content)).toMatch(message);
});

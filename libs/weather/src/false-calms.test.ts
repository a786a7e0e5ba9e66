import { openMeteo, read } from './test-support/read';

const waves = (...heightsM: (number | null)[]) => openMeteo({ wave_height: ['m', ...heightsM] });
const heights = async (...args: Parameters<typeof read>) => (await read(...args)).column('waveHeightM');
const _ = undefined;

test.each([
  ['a fall from over 0.5 m to a lasting 0 is unknown', [1.8, 0.51, 0, 0], [1.8, 0.51, _, _]],
  ['also with nulls before and after it', [2.2, null, 0, 0, null], [2.2, _, _, _, _]],
  ['a fall from 0.5 m is a calm', [0.9, 0.5, 0, 0], [0.9, 0.5, 0, 0]],
  ['a calm that waves follow stays', [0, 0, 0.8, 0], [0, 0, 0.8, _]],
])("of a model's waves, %s", async (__, given, expected) => {
  expect(await heights(waves(...given))).toEqual(expected);
});

test('the fall is said, takes the period with it, and is found in feet and in rows that run backwards', async () => {
  const { hours, warnings, files } = await read(
    'latitude,longitude,utc_offset_seconds\n55,7,0\n\ntime,wave_height (ft),wave_peak_period (s)\n' +
      '2019-01-15T13:00,0,0\n2019-01-15T12:00,2,7\n',
  );
  expect(hours).toEqual([
    { time: '2019-01-15T12:00', waveHeightM: 0.6096, wavePeriodS: 7 },
    { time: '2019-01-15T13:00' },
  ]);
  expect(warnings).toEqual([expect.stringMatching(/fall to exactly 0 at 2019-01-15T13:00/)]);
  expect(files[0].leftOut).toEqual(['1 wave height of exactly 0']);
  expect(await heights(openMeteo({ wave_height: ['ft', 1.5, 0] }))).toEqual([0.4572, 0]);
});

test.each([
  ['is all zero', [0, 0, 0, 0]],
  ['ends in zeros', [2, 0, 0, 0]],
])('a model that %s loses to a shorter real one, wherever it stands', async (__, dead) => {
  const columns: [string, [string, ...unknown[]]][] = [
    ['wave_height_land', ['m', ...dead]],
    ['wave_peak_period_land', ['s', 0, 0, 0, 0]],
    ['wave_height_sea', ['m', 2.4, 2.7, null, null]],
  ];
  for (const order of [columns, columns.toReversed()])
    expect(await heights(openMeteo(Object.fromEntries(order)))).toEqual([2.4, 2.7, _, _]);
});

test('an all-zero model is unknown beside real waves: when asked for, as a member, and in a file of its own', async () => {
  const content = openMeteo({ wave_height_land: ['m', 0, 0], wave_height_sea: ['m', 2, 2] });
  expect(await heights({ content, model: 'land' })).toEqual([_, _]);
  expect(await heights(openMeteo({ wave_height: ['m', 0, 0], wave_height_member01: ['m', 2, 2] }))).toEqual([
    _,
    _,
  ]);
  expect(await heights([waves(0, 0, 0), waves(2.5, null, null)])).toEqual([2.5, _, _]);
});

test("a flat sea in the user's own table stays", async () => {
  const table = 'time,waveHeightM\n2019-01-15T12:00,1.8\n2019-01-15T13:00,0\n2019-01-15T14:00,0\n';
  expect(await heights(table)).toEqual([1.8, 0, 0]);
});

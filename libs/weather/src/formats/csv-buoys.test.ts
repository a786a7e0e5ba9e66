import { range } from '@lull/foundation';
import { read, refusal } from '../test-support/read';

const HOME = (hour: number) => `${53.417 + (hour % 7) / 10_000},1.63`;
const heightAt = (hour: number) => 1 + (hour % 10) / 10;
const record = (hourCount: number, positionAt: (hour: number) => string | undefined | false) =>
  [
    'time,Lat,Lon,Hs (m)',
    ...range(0, hourCount).map((hour) =>
      [
        new Date(Date.UTC(2026, 0, 1, hour)).toISOString(),
        positionAt(hour) || HOME(hour),
        heightAt(hour),
      ].join(),
    ),
  ].join('\n');
const at = (latitudeDeg: number, longitudeDeg: number) => ({ location: { latitudeDeg, longitudeDeg } });

describe.each([[{}], [at(53.42, 1.63)]])("a buoy's record, read with %j,", (options) => {
  test.each<[string, number, (hour: number) => string | false]>([
    ['a rounded fix', 4, (hour) => hour === 2 && '53,1'],
    ['a bad first fix', 4, (hour) => hour === 0 && '-53.417,1.63'],
    ['scattered bad fixes', 400, (hour) => hour % 50 < 2 && `${50 + hour / 100},4`],
    ['a day with no fix', 100, (hour) => hour > 30 && hour < 55 && ['0,0', ',', '99.99,999.9'][hour % 3]],
  ])('keeps every hour despite %s', async (_, hourCount, positionAt) => {
    const { column, warnings } = await read(record(hourCount, positionAt), options);
    expect([column('waveHeightM'), warnings]).toEqual([range(0, hourCount).map(heightAt), []]);
  });

  test('leaves out a spell in harbour', async () => {
    const isAway = (hour: number) => hour >= 48 && hour < 60;
    const { column, warnings } = await read(
      record(200, (hour) => isAway(hour) && '52.6,1.73'),
      options,
    );
    expect(column('waveHeightM')).toEqual(
      range(0, 200).map((hour) => (isAway(hour) ? undefined : heightAt(hour))),
    );
    expect(warnings).toEqual([expect.stringMatching(/left out 12 rows over 5 km .* 2026-01-03/)]);
  });
});

test.each<[string, (hour: number) => string | false]>([
  ['one after the other', (hour) => hour >= 70 && '54,2'],
  ['by turns', (hour) => hour % 4 === 0 && '54,2'],
])('two buoys %s are still two series', async (_, positionAt) =>
  expect(await refusal(record(100, positionAt))).toMatch(/Choose one with where/),
);

test.each([
  ['Hs (Hm0)(m)', 1.25],
  ['Hs （Hm0）（m）', 1.25],
  ['Hm0 (Hs) [cm]', 0.0125],
  ['Significant wave height (Hm0, m)', 1.25],
  ['Wave height (H1/3) (ft)', 0.381],
  ['Wave height [VHM0] [m]', 1.25],
])('a second name in brackets is no unit: %s', async (name, heightM) => {
  const { column } = await read(`time;${name};Hmax (m)\n2026-06-16T06:00Z;1.25;2.1`);
  expect(column('waveHeightM')[0]).toBeCloseTo(heightM);
});

test.each(['Wave height (Hmax)(m)', 'Swell (Hm0)(m)'])('%s is not the significant height', async (name) => {
  const { hours } = await read(`time,windSpeedMps,${name}\n2026-06-16T06:00Z,5,2.1`).catch(() => ({
    hours: [{}],
  }));
  expect(hours[0]).not.toHaveProperty('waveHeightM');
});

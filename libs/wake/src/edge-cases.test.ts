import { Random } from '@lull/foundation';
import { farmOf, gridOf, kindOf, rowOf, SMALL, WAKING_MODELS, wind } from './test-support/farms';

const DEGREES = Array.from({ length: 361 }, (_, degrees) => degrees);

describe.each(WAKING_MODELS)('%s', (model) => {
  test('a thrust coefficient above 1 gives finite powers', () => {
    const kind = kindOf([
      [0, 0, 1.13],
      [3, 40, 1.13],
      [4, 170, 1],
      [12, 2000, 0.6],
    ]);
    for (const speedMps of [3, 4]) {
      const [front, back] = farmOf(rowOf(2, 400, kind), model).powerKw(wind(speedMps), []);
      expect(front).toBe(speedMps === 3 ? 40 : 170);
      expect(back).toBeGreaterThan(0);
      // Larsen's model has no solution here, and so no wake.
      if (model === 'larsen2009') expect(back).toBe(front);
      else expect(back).toBeLessThan(front);
    }
  });

  test('no turbine is in its own wake, or in that of one abreast', () => {
    const site = { xM: 431_250.3, yM: 6_150_400.7, kind: SMALL };
    const alone = farmOf([site], model);
    expect(DEGREES.map((degrees) => alone.powerKw(wind(10, degrees), []))).toEqual(DEGREES.map(() => [1350]));
    // So close that any wake of the one would cover the other.
    const abreast = farmOf([site, { ...site, yM: site.yM + 30 }], model);
    for (const degrees of [90, 270, -90, 450])
      expect(abreast.powerKw(wind(10, degrees), [])).toEqual([1350, 1350]);
  });

  test('deficits that sum to more than the wind leave a speed of 0', () => {
    const kind = kindOf([
      [0, 0, 0.95],
      [25, 2500, 0.95],
    ]);
    const powerKw = farmOf(rowOf(10, 80, kind), model).powerKw(wind(10), []);
    expect(powerKw.filter((value) => !(value >= 0 && value < 1000))).toEqual([1000]);
    // The nine wakes at the last turbine sum to 1.3 times the wind.
    if (model === 'jensen') expect(powerKw[9]).toBe(0);
  });

  test('each turbine cuts out by its own wind', () => {
    const powerKw = (speedMps, ...more) => {
      const kind = kindOf([[3, 0, 0.8], [13, 2000, 0.4], [25, 2000, 0.05], ...more]);
      return farmOf(rowOf(2, 400, kind), model).powerKw(wind(speedMps), []);
    };
    expect(powerKw(25)).toEqual([2000, 2000]);
    expect(powerKw(30)).toEqual([0, 0]);
    expect(powerKw(25.1, [25.01, 0, 0.05], [40, 0, 0.05])).toEqual([0, 2000]);
    expect(powerKw(25.1, [25.01, 0, 0], [40, 0, 0])).toEqual([0, 0]);
  });

  test('a curve that peaks above its nameplate is not clipped', () => {
    const kind = kindOf([
      [3, 0, 0.8],
      [12, 3000, 0.6],
      [14, 3060, 0.4],
      [25, 3000, 0.05],
    ]);
    expect(farmOf(rowOf(2, 400, kind), model).powerKw(wind(14), [])[0]).toBe(3060);
  });

  test('90°, 270° and 90° again give the same first and third powers', () => {
    const farm = farmOf(gridOf(16, 400, 0.2, new Random(1)), model);
    const [first, second, third] = [90, 270, 90].map((degrees) => farm.powerKw(wind(9, degrees), []));
    expect(third).toEqual(first);
    expect(second).not.toEqual(first);
  });
});

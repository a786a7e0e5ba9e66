import { shearFactor, windChillC } from './physics';

test('the log law takes 8 m/s at 5 m to 10.19 m/s at 80 m over open sea', () => {
  expect(8 * shearFactor({ roughnessLengthM: 0.0002 }, 5, 80)).toBeCloseTo(10.19, 2);
  expect(8 * shearFactor({}, 5, 80)).toBeCloseTo(10.19, 2);
});

test('the power law, with an exponent of zero too', () => {
  expect(shearFactor({ exponent: 0.25 }, 5, 80)).toBeCloseTo(2, 12);
  expect(shearFactor({ exponent: 0 }, 5, 80)).toBe(1);
});

test.each([
  [0, 15, -19],
  [30, 30, 15],
  [-20, 60, -62],
])("%d °F at %d mph feels like %d °F, as in the Weather Service's chart", (airF, mph, chillF) => {
  expect(Math.round(windChillC((airF - 32) / 1.8, mph * 0.44704) * 1.8 + 32)).toBe(chillF);
});

test('wind chill holds at 10 °C, but not above it nor at 3 mph', () => {
  expect(windChillC(10, 10)).toBeLessThan(7);
  expect(windChillC(10.1, 10)).toBe(10.1);
  expect(windChillC(-5, 1.34112)).toBe(-5);
});

test('wind chill is unknown exactly where it depends on what is unknown', () => {
  expect([windChillC(NaN, 10), windChillC(NaN, 0), windChillC(5, NaN)]).toEqual([NaN, NaN, NaN]);
  expect(windChillC(15, NaN)).toBe(15);
});

import { mean, range } from '@lull/foundation';
import { failureHours } from './failure-draws';

const YEAR = { start: 48, end: 48 + 8760 };
const key = { seed: 1, draw: 0, year: 2030, failure: 'reset', turbine: 'A' };

test.each([0.3, 5])('at %d a year, the counts have that mean and that variance', (rate) => {
  const counts = range(0, 4000).map((i) => failureHours({ ...key, turbine: `T${i}` }, rate, YEAR).length);
  const average = mean(counts);
  // Four standard errors of a Poisson law's mean and variance.
  expect(Math.abs(average - rate)).toBeLessThan(4 * Math.sqrt(rate / 4000));
  const variance = mean(counts.map((count) => (count - average) ** 2));
  expect(Math.abs(variance - rate)).toBeLessThan(4 * Math.sqrt((rate + 2 * rate ** 2) / 4000));
});

test('failures fall evenly over the year, and within it', () => {
  const hours = failureHours(key, 8000, YEAR);
  const quarters = range(0, 4).map(
    (quarter) => hours.filter((hour) => Math.floor((hour - YEAR.start) / 2190) === quarter).length,
  );
  expect(quarters.reduce((a, b) => a + b)).toBe(hours.length);
  for (const count of quarters) expect(Math.abs(count - 2000)).toBeLessThan(4 * Math.sqrt(2000));
});

test('a higher rate keeps every failure of a lower one', () => {
  const [few, many] = [10, 20].map((rate) => failureHours(key, rate, YEAR));
  expect(many.length).toBeGreaterThan(few.length);
  expect(many).toEqual(expect.arrayContaining(few));
});

test.each([{ seed: 2 }, { draw: 1 }, { year: 2031 }, { failure: 'repair' }, { turbine: 'B' }])(
  '%j gives other failures',
  (change) => {
    expect(failureHours({ ...key, ...change }, 10, YEAR)).not.toEqual(failureHours(key, 10, YEAR));
  },
);

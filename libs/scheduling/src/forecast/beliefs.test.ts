import { mean, Random, range } from '@lull/foundation';
import { Beliefs } from './beliefs';
import { TYPICAL_ERROR } from './error-model';
import { typicalError } from './made-up';
import { movingMeans, seriesOf } from './test-support/records';

const WIND = 'hubWindSpeedMps';
const HOUR_COUNT = 24 * 100;

/** Wind with long calms and short gales, around 6 m/s. */
function yearOf(seed: number) {
  const strengths = movingMeans(HOUR_COUNT, 30, new Random(seed));
  return seriesOf(HOUR_COUNT, { [WIND]: (hour) => 6 * Math.exp(0.5 * strengths[hour]) });
}
const years = range(1, 9).map(yearOf);

const beliefsOf = (forecast, history = years) =>
  new Beliefs(
    { table: TYPICAL_ERROR, leadDays: { [WIND]: new Int16Array(HOUR_COUNT) }, epochHour: 0 },
    forecast,
    history,
  );
const forecastOf = (course) => seriesOf(HOUR_COUNT, { [WIND]: course });

test('without history, the truth is the forecast, give or take the stated error', () => {
  const likely = beliefsOf(forecastOf(10), []).likelyValuesOf(WIND, 500);
  // 35 exp(±1.4 × 2.2 / 35) − 25
  expect([likely[0], likely[2], likely[4]]).toEqual([7.05, 10, 13.22].map((mps) => expect.closeTo(mps, 1)));
});

test('a calm of a day is believed more than one of an hour', () => {
  const expectedIn = (calmHours: number) =>
    mean(
      beliefsOf(forecastOf((hour) => (Math.abs(hour - 500) <= calmHours / 2 ? 2 : 7))).likelyValuesOf(
        WIND,
        500,
      ),
    );
  expect(expectedIn(24)).toBeLessThan(3.5);
  expect(expectedIn(1)).toBeGreaterThan(4.5);
});

test('a storm that no past year saw is still a storm', () => {
  expect(Math.min(...beliefsOf(forecastOf(45)).likelyValuesOf(WIND, 500))).toBeGreaterThan(30);
});

test('the likely winds are nearer to the truth than the forecast, and do not overstate a calm', () => {
  const hours = range(20, 26).flatMap((seed) => {
    const truth = yearOf(seed);
    const forecast = typicalError(truth, seed)([{ start: 0, end: HOUR_COUNT }], 0);
    const beliefs = beliefsOf(forecast);
    return range(100, HOUR_COUNT / 3 - 100).map((i) => ({
      given: forecast[WIND][3 * i],
      likely: beliefs.likelyValuesOf(WIND, 3 * i),
      came: truth[WIND][3 * i],
    }));
  });
  const missOf = (guess) => Math.sqrt(mean(hours.map((hour) => (guess(hour) - hour.came) ** 2)));
  expect(missOf(({ likely }) => mean(likely))).toBeLessThan(0.9 * missOf(({ given }) => given));
  const calms = hours.filter(({ likely }) => mean(likely) < 4.5);
  const cubeOf = (windsOf) => mean(calms.flatMap(windsOf).map((mps) => mps ** 3));
  expect(cubeOf(({ likely }) => likely) / cubeOf(({ came }) => came)).toBeCloseTo(1, 0.6);
});

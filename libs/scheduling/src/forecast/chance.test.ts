import { HOUR_MS, mean, Random, range } from '@lull/foundation';
import { calibrationOf } from './calibration';
import { TYPICAL_ERROR } from './error-model';
import { splice } from './splice';
import { FIRST_MS, issueAt, movingMeans, recordOf, sea, seriesOf } from './test-support/records';

const WAVES = [{ quantity: 'waveHeightM', max: 1.5 }] as const;
const WIND = [{ quantity: 'hubWindSpeedMps', max: 12 }] as const;

const outlookOf = (courses, parts = {}, nowMs?: number) =>
  splice(recordOf(8, { issues: [issueAt(0, seriesOf(192, courses))], error: TYPICAL_ERROR, ...parts }), nowMs)
    .outlook;
const chance = (outlook, limits, hours, hubSpeedRatio = 1) =>
  outlook.chanceOf([{ limits, hours, hubSpeedRatio }]);
/** Over single hours of the first day, which averages the draws' own noise out. */
const hourly = (outlook, limits, ratio = 1) =>
  mean(range(0, 24).map((hour) => chance(outlook, limits, [hour], ratio)));

test('members and years count together, over all the needs at once', () => {
  const record = recordOf(2, {
    issues: [issueAt(0, ...[sea(5, 1), sea(5, 2), sea(20, 1), sea(5, 1)].map((one) => seriesOf(24, one)))],
    years: [seriesOf(48, sea(5, 1)), seriesOf(48, sea(5, 2))],
    error: TYPICAL_ERROR,
  });
  const needs = (hours) => [WAVES, WIND].map((limits) => ({ limits, hours }));
  const { outlook } = splice(record);
  expect([[10], [30], [10, 30], [48]].map((hours) => outlook.chanceOf(needs(hours)))).toEqual([
    0.5, 0.5, 0.25, 0,
  ]);
});

test('beyond the forecast, a gap in a past year is no bad weather', () => {
  const years = [1, 2, NaN, 1, 1].map((waveM) => seriesOf(192, sea(5, waveM)));
  const record = recordOf(8, { issues: [issueAt(0, seriesOf(24, sea(5, 1)))], years, error: TYPICAL_ERROR });
  expect(chance(splice(record).outlook, WAVES, [100])).toBe(0.75);
});

test("one hour's chance is that of the normal law", () => {
  // 2 ln(2 / 1.73) = 0.29, and 35 ln(37 / 34.746) = 2.2: one standard deviation of room, which is 84.1%.
  expect(hourly(outlookOf(sea(5, 1.23)), WAVES)).toBeCloseTo(0.841, 1.3);
  expect(hourly(outlookOf(sea(9.746, 1)), WIND)).toBeCloseTo(0.841, 1.3);
  expect(hourly(outlookOf(sea(5, 1.5)), WAVES)).toBeCloseTo(0.5, 2);
});

test('limits on the wind at any height share one error', () => {
  const outlook = outlookOf(sea(10, 1));
  const atHub = hourly(outlook, WIND);
  expect(hourly(outlook, [{ quantity: 'windSpeedMps', max: 12 / 1.25 }])).toBeCloseTo(atHub, 6);
  expect(hourly(outlook, [{ quantity: 'hubWindSpeedMps', max: 13.2 }], 1.1)).toBeCloseTo(atHub, 6);
});

test('it falls with the lead and the length of a visit, though less than if hours were independent', () => {
  const outlook = outlookOf(sea(5, 1.2));
  const [today, nextWeek] = [0, 168].map((start) => chance(outlook, WAVES, range(start + 8, start + 16)));
  expect(nextWeek).toBeLessThan(today - 0.05);
  expect(today).toBeLessThan(hourly(outlook, WAVES) - 0.05);
  expect(today).toBeGreaterThan(hourly(outlook, WAVES) ** 8 + 0.2);
});

test('wind and waves go wrong together, and a calm can be wrong too', () => {
  const outlook = outlookOf(sea(12, 1.5));
  const both = mean(range(0, 24).map((hour) => chance(outlook, [...WAVES, ...WIND], [hour])));
  expect(both).toBeGreaterThan(0.3);
  expect(hourly(outlookOf(sea(0, 0)), [{ quantity: 'hubWindSpeedMps', max: 2 }])).toBeLessThan(0.92);
});

test('it opens and closes no hour, and an unknown hour has no chance', () => {
  const courses = sea(5, (hour) => [1.49, 1.51, NaN][hour % 3]);
  const outlook = outlookOf(courses);
  expect(outlook.openIn(WAVES)).toEqual(outlookOf(courses, { error: undefined }).openIn(WAVES));
  expect(chance(outlook, WAVES, [1])).toBeGreaterThan(0.4);
  expect(chance(outlook, WAVES, [2])).toBe(0);
});

test('the past is certain, and so are measurements', () => {
  const files = [seriesOf(192, { waveHeightM: (hour) => (hour < 12 ? 1.49 : NaN) })];
  const outlook = outlookOf(sea(5, 1.49), { files }, FIRST_MS + 20 * HOUR_MS);
  expect([5, 19, 20].map((hour) => chance(outlook, WAVES, [hour]) === 1)).toEqual([true, true, false]);
});

test("one model's waves have an error beside an ensemble of wind", () => {
  const issues = [issueAt(0, seriesOf(24, sea(11, 1.5)), seriesOf(24, sea(13, 1.5)))];
  expect(hourly(outlookOf({}, { issues }), [...WAVES, ...WIND])).toBeCloseTo(0.25, 2);
});

test('it is calibrated against errors of the stated size that are drawn another way', () => {
  const random = new Random(5);
  const hours = range(8, 16);
  const visits = range(0, 3000).map(() => {
    const [hubMps, waveM] = [4 + 8 * random.next(), 0.6 + 0.9 * random.next()];
    const [wind, own] = [movingMeans(8, 9, random), movingMeans(8, 16, random)];
    const couldGoAhead = wind.every(
      (error, i) =>
        hubMps + (2.2 * error * (hubMps + 25)) / 35 <= 12 &&
        waveM + (0.29 * (0.45 * error + 0.89 * own[i]) * (waveM + 0.5)) / 2 <= 1.5,
    );
    const record = recordOf(1, {
      issues: [issueAt(0, seriesOf(24, sea(hubMps, waveM)))],
      error: TYPICAL_ERROR,
    });
    return {
      leadDay: 0,
      couldGoAhead,
      probability: chance(splice(record).outlook, [...WAVES, ...WIND], hours),
    };
  });
  const bands = calibrationOf(visits).bands.filter(({ visitCount }) => visitCount >= 150);
  expect(bands.length).toBeGreaterThanOrEqual(7);
  for (const { statedShare, wentAheadShare } of bands)
    expect(Math.abs(statedShare - wentAheadShare)).toBeLessThan(0.1);
});

test('visits are tallied by tenths and by lead day', () => {
  const visits = [
    { leadDay: 2, probability: 1, couldGoAhead: true },
    { leadDay: 0, probability: 0.9, couldGoAhead: false },
    { leadDay: 2, probability: 0.5, couldGoAhead: true },
  ];
  expect(calibrationOf(visits)).toEqual({
    bands: [
      { minProbability: 0.5, maxProbability: 0.6, visitCount: 1, statedShare: 0.5, wentAheadShare: 1 },
      { minProbability: 0.9, maxProbability: 1, visitCount: 2, statedShare: 0.95, wentAheadShare: 0.5 },
    ],
    leadDays: [
      { leadDay: 0, visitCount: 1, statedShare: 0.9, wentAheadShare: 0 },
      { leadDay: 2, visitCount: 2, statedShare: 0.75, wentAheadShare: 1 },
    ],
  });
});

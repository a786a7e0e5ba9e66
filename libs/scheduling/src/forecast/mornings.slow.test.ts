import { HOUR_MS, mean, Random, range } from '@lull/foundation';
import { growingError, typicalError } from './made-up';
import { morningsOf } from './mornings';
import { issueAt, recordOf, sea, seriesOf } from './test-support/records';

const wavesAt = (mornings, nowHour) => [...mornings.outlookAt(nowHour).sources.members[0].waveHeightM];

test('no morning sees a later issue, or the truth from its own hour on', () => {
  const random = new Random(3);
  // Each issue's values are the hour at which it was issued; its series may begin before then.
  const issues = range(0, 40).map((i) => {
    const [firstHour, delayHours] = [4 * i, 12 * random.next()];
    const issue = issueAt(firstHour, seriesOf(24 + random.below(48), sea(5, firstHour + delayHours)));
    return { ...issue, issuedMs: issue.issuedMs + delayHours * HOUR_MS };
  });
  const record = recordOf(10, { files: [seriesOf(240, sea(5, -1))], issues: random.shuffled(issues) });
  const mornings = morningsOf(record, { kind: 'archive' });
  for (const nowHour of range(0, 240)) {
    const expected = range(0, 240).map((hour) => {
      const values = issues.map(({ firstHour, members }) => members[0].waveHeightM[hour - firstHour]);
      const known = values.filter((issuedHour) => issuedHour <= nowHour);
      return hour < nowHour ? -1 : known.length > 0 ? Math.max(...known) : NaN;
    });
    expect(wavesAt(mornings, nowHour)).toEqual(expected);
  }
});

test.each([
  ['made up', { kind: 'made-up', days: 2, error: 0, seed: 1 }],
  ['from an archive', { kind: 'archive', days: 2 }],
] as const)('a forecast of two days, %s, ends at the second midnight and takes the margin', (_, source) => {
  const truth = seriesOf(120, sea(5, 1.4));
  const record = recordOf(5, {
    files: [truth],
    issues: [issueAt(0, truth)],
    years: [truth],
    margins: { waveHeightM: [0.9] },
  });
  const mornings = morningsOf(record, source);
  const outlook = mornings.outlookAt(32);
  const limit = { quantity: 'waveHeightM', max: 1.5 } as const;
  expect(outlook.firm).toEqual({ start: 0, end: 72 });
  expect([31, 32].map((hour) => outlook.permits(0, limit, hour, 1))).toEqual([true, false]);
  expect([mornings.truth.permits(0, limit, 32, 1), mornings.truth.isUncertain]).toEqual([true, false]);
});

describe('a made-up error', () => {
  const MORNINGS = 600;
  const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));
  const correlation = (a, b) => mean(a.map((value, i) => value * b[i])) / (rms(a) * rms(b));
  function forecastsOf(make, courses) {
    const { days, hourCount } = recordOf(MORNINGS + 8, {}).calendar;
    const forecast = make(seriesOf(hourCount, courses));
    return range(0, MORNINGS).map((day) => forecast(days.slice(day, day + 8), day));
  }
  const errors = (forecasts, name, truth, hours) =>
    forecasts.flatMap((forecast) => hours.map((hour) => forecast[name][hour] - truth));
  const dayOf = (leadDay) => range(24 * leadDay, 24 * leadDay + 24);
  const typical = forecastsOf((truth) => typicalError(truth, 1), sea(10, 1.5));

  test.each([
    [0, 2.2, 0.29],
    [1, 2.5, 0.3],
    [2, 2.6, 0.32],
    [3, 2.8, 0.33],
    [4, 3.1, 0.35],
    [5, 4, 0.38],
    [6, 4.2, 0.42],
    [7, 4.2, 0.48],
  ])('that is typical is, on lead day %d, %d m/s and %d m', (leadDay, windMps, wavesM) => {
    expect(Math.abs(rms(errors(typical, 'hubWindSpeedMps', 10, dayOf(leadDay))) / windMps - 1)).toBeLessThan(
      0.09,
    );
    expect(Math.abs(rms(errors(typical, 'waveHeightM', 1.5, dayOf(leadDay))) / wavesM - 1)).toBeLessThan(
      0.09,
    );
  });

  test('that is typical lasts some hours, ties waves to wind, and keeps the wind profile', () => {
    const [wind, waves] = [
      (hours) => errors(typical, 'hubWindSpeedMps', 10, hours),
      (hours) => errors(typical, 'waveHeightM', 1.5, hours),
    ];
    expect(correlation(wind(range(0, 18)), wind(range(6, 24)))).toBeCloseTo(0.2, 0.8);
    expect(correlation(waves(range(0, 18)), waves(range(6, 24)))).toBeCloseTo(0.5, 0.8);
    expect(correlation(wind(dayOf(0)), waves(dayOf(0)))).toBeGreaterThan(0.35);
    expect(typical[9].hubWindSpeedMps[50] / typical[9].windSpeedMps[50]).toBeCloseTo(1.25, 9);
  });

  test('that is typical stays in a calm, and gives no negative value', () => {
    const calm = forecastsOf((truth) => typicalError(truth, 1), sea(3.5, 0.2));
    expect(rms(errors(calm, 'hubWindSpeedMps', 3.5, dayOf(0)))).toBeCloseTo(1.8, 0.5);
    expect(rms(errors(calm, 'waveHeightM', 0.2, dayOf(0)))).toBeGreaterThan(0.09);
    expect(calm.some(({ hubWindSpeedMps }) => hubWindSpeedMps.some((speed) => speed < 0))).toBe(false);
  });

  test('that is a number grows by that share a day', () => {
    const growing = forecastsOf((truth) => growingError(truth, 0.05, 1), sea(10, 2));
    for (const leadDay of range(0, 8)) {
      const hours = [24 * leadDay];
      expect(
        Math.abs(rms(errors(growing, 'hubWindSpeedMps', 10, hours)) - 0.5 * leadDay),
      ).toBeLessThanOrEqual(0.05 * leadDay);
      expect(Math.abs(rms(errors(growing, 'waveHeightM', 2, hours)) - 0.1 * leadDay)).toBeLessThanOrEqual(
        0.01 * leadDay,
      );
    }
  });
});

import { HOUR_MS, range } from '@lull/foundation';
import { splice } from './splice';
import { FIRST_MS, issueAt, recordOf, sea, seriesOf } from './test-support/records';

const WAVES = { quantity: 'waveHeightM', max: 1.5 } as const;
const at = (hour) => FIRST_MS + hour * HOUR_MS;
const noons = (values) => range(0, values.length / 24).map((day) => values[24 * day + 12]);

describe('for each hour and quantity', () => {
  const record = recordOf(5, {
    files: [seriesOf(120, { waveHeightM: (hour) => (hour < 36 ? 9 : NaN) })],
    issues: [
      issueAt(0, seriesOf(120, sea(1, 1))),
      issueAt(
        24,
        seriesOf(
          72,
          sea(2, (hour) => (hour === 60 ? NaN : 2)),
        ),
      ),
      issueAt(48, seriesOf(48, sea(3, undefined))),
    ],
  });

  test('the files win, and then the newest issue that knows it', () => {
    const [series] = splice(record).outlook.sources.members;
    expect(noons(series.hubWindSpeedMps)).toEqual([1, 2, 3, 3, 1]);
    expect(noons(series.waveHeightM)).toEqual([9, 2, 2, 1, 1]);
    expect(series.waveHeightM[35]).toBe(9);
  });

  test('the lead day counts from the day of its own issue', () => {
    const { outlook } = splice(record);
    const leadDays = (quantity) => range(0, 5).map((day) => outlook.leadDayOf(quantity, 24 * day + 12));
    expect(leadDays('hubWindSpeedMps')).toEqual([0, 0, 0, 1, 4]);
    expect(leadDays('waveHeightM')).toEqual([undefined, 0, 1, 3, 4]);
  });

  test('an issue counts from the instant at which it was issued', () => {
    const windAt = (ms) => noons(splice(record, ms).outlook.sources.members[0].hubWindSpeedMps);
    expect(windAt(at(48) - 1)).toEqual([1, 2, 2, 2, 1]);
    expect(windAt(at(48))).toEqual([1, 2, 3, 3, 1]);
  });
});

test('wind chill joins a measured temperature to a forecast wind', () => {
  const record = recordOf(1, {
    files: [seriesOf(24, { airTemperatureC: 5 })],
    issues: [issueAt(0, seriesOf(24, { windSpeedMps: 8, airTemperatureC: 20, windChillC: 12 }))],
  });
  const { outlook } = splice(record);
  expect([outlook.valueIn(0, 'windChillC', 3, 1), outlook.leadDayOf('windChillC', 3)]).toEqual([-3, 0]);
});

test("a member's hole is not filled from an older issue, and measurements hold in every member", () => {
  const record = recordOf(1, {
    files: [seriesOf(24, { waveHeightM: (hour) => (hour === 0 ? 9 : NaN) })],
    issues: [
      issueAt(0, seriesOf(24, sea(5, 1))),
      issueAt(
        2,
        seriesOf(22, sea(5, 2)),
        seriesOf(
          22,
          sea(5, (hour) => (hour === 1 ? NaN : 3)),
        ),
      ),
    ],
  });
  const { members } = splice(record).outlook.sources;
  expect(members.map(({ waveHeightM }) => [...waveHeightM.subarray(0, 4)])).toEqual([
    [9, 1, 2, 2],
    [9, 1, 3, NaN],
  ]);
});

describe('a margin', () => {
  const record = recordOf(6, {
    files: [seriesOf(144, { waveHeightM: (hour) => (hour < 6 ? 1.5 : NaN) })],
    issues: [issueAt(0, seriesOf(96, sea(5, 1.35)))],
    years: [seriesOf(144, sea(5, 1.5))],
    margins: { waveHeightM: [1, 0.9, 0.8], airTemperatureC: [0.5] },
  });
  const { outlook } = splice(record);

  test('goes by lead day, the last repeating, and spares past years', () => {
    expect(noons(outlook.openIn([WAVES])).map((set) => outlook.allows(set))).toEqual([
      true,
      true,
      false,
      false,
      true,
      true,
    ]);
    expect([12, 36, 60, 84].map((hour) => outlook.limitIn(0, WAVES, hour).max)).toEqual([
      1.5, 1.35, 1.2, 1.2,
    ]);
    expect(outlook.limitIn(1, WAVES, 60)).toBe(WAVES);
  });

  test('spares measurements', () => {
    const strict = splice({ ...record, margins: { waveHeightM: [0.5] } }).outlook;
    expect([5, 6].map((hour) => strict.permits(0, WAVES, hour, 1))).toEqual([true, false]);
  });

  test('spares the past', () => {
    const later = splice(record, at(61)).outlook;
    expect([60, 61].map((hour) => later.permits(0, WAVES, hour, 1))).toEqual([true, false]);
  });

  test('leaves a min, and a max that is not positive, as they are', () => {
    const cold = splice({ ...record, issues: [issueAt(0, seriesOf(24, { airTemperatureC: -3 }))] }).outlook;
    const limit = { quantity: 'airTemperatureC', min: -8, max: -2 } as const;
    expect(cold.limitIn(0, limit, 12)).toBe(limit);
    expect(cold.limitIn(0, { ...limit, max: 10 }, 12)).toEqual({ ...limit, max: 5 });
  });

  test('is no part of the chance', () =>
    expect(outlook.chanceOf([{ limits: [WAVES], hours: [60] }])).toBe(1));
});

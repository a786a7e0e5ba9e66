import fc from 'fast-check';
import { gapsOf } from './gaps';
import { openMeteo, plain, read, refusal } from './test-support/read';

const at = (minutes: number) => new Date(Date.UTC(2019, 2, 1, 0, minutes)).toISOString();

describe('the readings of an hour', () => {
  test('give the mean speed and temperature, and the largest gust and waves', async () => {
    const { hours } = await read(
      plain(`${at(0)},4,80,9,1,-2`, `${at(59)},8,100,7,1.4,3`, `${at(60)},1,1,1,1,1`),
    );
    expect(hours[0]).toEqual({
      time: '2019-03-01T00:00',
      windSpeedMps: 6,
      windDirectionDeg: 90,
      gustMps: 9,
      waveHeightM: 1.4,
      airTemperatureC: 0.5,
    });
  });

  test.each([
    [[350, 10], 0],
    [[360], 0],
    [[0, 90, 90, 180], 90],
    [[90, 270], undefined],
    [[0, 120, 240], undefined],
  ])('winds from %j have the mean direction %s', async (directions, expected) => {
    const { hours } = await read(plain(...directions.map((degrees, i) => `${at(i)},${i + 1},${degrees}`)));
    expect(hours[0].windDirectionDeg).toBe(expected);
  });

  test('meet an inclusive limit that their exact mean meets', async () => {
    const speed = async (...speeds: number[]) =>
      (await read(plain(...speeds.map((it, i) => `${at(i)},${it}`)))).hours[0].windSpeedMps;
    expect(await speed(0.1, 0.1, 0.1)).toBe(0.1);
    expect(await speed(...Array(6).fill(10.288888888888888))).toBe(10.288888888888888);
    expect(await speed(0.1, 0.2, 0.3)).toBe(0.2);
  });

  test('keep a calm that has no direction', async () => {
    expect((await read(plain(`${at(0)},0,`))).hours).toEqual([{ time: '2019-03-01T00:00', windSpeedMps: 0 }]);
  });

  test('count once when they are given twice, and both when they differ', async () => {
    const twice = await read([plain(`${at(0)},4`, `${at(10)},10`), plain(`${at(0)},4`)]);
    expect([twice.column('windSpeedMps'), twice.warnings]).toEqual([[7], []]);
    const differing = await read([plain(`${at(0)},4,,5`), plain(`${at(0)},6,,9`)]);
    expect(differing.hours[0]).toMatchObject({ windSpeedMps: 5, gustMps: 9 });
    expect(differing.warnings[0]).toMatch(/^a, b: wind speed has differing readings .* 2019-03-01T00:00/);
  });

  test('agree with a plain reckoning, however the rows are ordered, split and repeated', async () => {
    const row = fc.record({
      minute: fc.nat(400),
      speed: fc.nat(300),
      file: fc.nat(2),
      isRepeated: fc.boolean(),
    });
    const rowsOf = fc.uniqueArray(row, { selector: (it) => it.minute, minLength: 1, maxLength: 40 });
    const line = ({ minute, speed }) => `${at(minute)},${speed / 10},${speed},${speed / 10}`;
    const property = fc.asyncProperty(rowsOf, async (rows) => {
      const parts = [0, 1, 2].map((file) => rows.filter((it) => it.file === file || it.isRepeated).map(line));
      const split = await read(
        parts.filter((part) => part.length > 0).map((part) => plain(...part)),
        { maxGapHours: 0 },
      );
      const whole = await read(plain(...rows.map(line).sort()), { maxGapHours: 0 });
      expect(split.hours).toEqual(whole.hours);
      for (const hour of whole.hours) {
        const speeds = rows
          .filter((it) => at(it.minute).startsWith(hour.time.slice(0, 13)))
          .map((it) => it.speed / 10);
        expect(hour.gustMps).toBe(speeds.length > 0 ? Math.max(...speeds) : undefined);
        if (speeds.length > 0)
          expect(hour.windSpeedMps).toBeCloseTo(speeds.reduce((a, b) => a + b) / speeds.length, 8);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

describe('gaps', () => {
  const file = plain(`${at(0)},2,350,,1`, `${at(240)},10,30`, `${at(540)},5,30,,2`);

  test('of up to 3 hours are filled, each quantity apart, and direction by the shorter arc', async () => {
    const { column, members } = await read(file);
    const _ = undefined;
    expect(column('windSpeedMps')).toEqual([2, 4, 6, 8, 10, _, _, _, _, 5]);
    expect(column('windDirectionDeg').slice(0, 5)).toEqual([350, 0, 10, 20, 30]);
    expect(column('waveHeightM')).toEqual([1, _, _, _, _, _, _, _, _, 2]);
    expect(gapsOf(members[0].series.windSpeedMps)).toEqual([
      { from: 1, to: 4, filled: true },
      { from: 5, to: 9, filled: false },
    ]);
  });

  test('between 350° and 10° lies north', async () => {
    const { column } = await read(plain(`${at(0)},5,350`, `${at(120)},5,10`));
    expect(column('windDirectionDeg')).toEqual([350, 0, 10]);
  });

  test('follow maxGapHours', async () => {
    expect((await read(file, { maxGapHours: 0 })).hours[1]).toEqual({ time: '2019-03-01T01:00' });
    expect((await read(file, { maxGapHours: 4 })).hours[5].windSpeedMps).toBe(9);
  });

  test('at either end stay unknown', async () => {
    const { column } = await read(plain(`${at(0)},1`, `${at(60)},1,,,2`, `${at(120)},1`));
    expect(column('waveHeightM')).toEqual([undefined, 2, undefined]);
  });
});

describe('clock hours', () => {
  const file = plain(`${at(20)},2`, `${at(40)},4`, `${at(80)},6`);

  test.each([
    [{ zone: 'Asia/Kolkata' }, '2019-02-28T23:30', [2, 5]],
    [{ zone: 'Asia/Kathmandu' }, '2019-03-01T00:15', [3, 6]],
    [{ zone: 'America/St_Johns' }, '2019-02-28T23:30', [2, 5]],
    [{ zone: 'UTC', hourOffsetMinutes: 30 }, '2019-02-28T23:30', [2, 5]],
  ])('of %j begin at %s', async (options, start, speeds) => {
    const { hours, column } = await read(file, options);
    expect([hours[0].time, column('windSpeedMps')]).toEqual([start, speeds]);
  });
});

describe('wind heights', () => {
  const low = openMeteo({ wind_speed_10m: ['m/s', 5] });
  const high = openMeteo({ wind_speed_100m: ['m/s', 8] });
  const both = openMeteo({
    wind_speed_10m: ['m/s', 5],
    wind_direction_10m: ['°', 200],
    wind_speed_100m: ['m/s', 8],
    wind_direction_100m: ['°', 210],
  });

  test.each([
    [{}, 10, 5, 200, 1],
    [{ preferredHeightM: 70 }, 100, 8, 210, 1],
    [{ windHeightM: 10, preferredHeightM: 70 }, 10, 5, 200, 0],
    [{ windHeightM: 80 }, 100, 8, 210, 1],
  ])('%j takes %d m', async (options, heightM, windSpeedMps, windDirectionDeg, warningCount) => {
    const { windHeightM, hours, warnings } = await read(both, options);
    expect([windHeightM, warnings.length]).toEqual([heightM, warningCount]);
    expect(hours[0]).toMatchObject({ windSpeedMps, windDirectionDeg });
  });

  test('the one height that all files share is taken', async () => {
    expect(await read([both, high])).toMatchObject({ windHeightM: 100, hours: [{ windSpeedMps: 8 }] });
  });

  test('are never mixed, even by files of one name', async () => {
    expect(await refusal([low, high])).toMatch(/a \(10 m\), b \(100 m\)/);
    expect(await refusal([low, high].map((content) => ({ name: 'x', content })))).toMatch(
      /x \(10 m\), x \(2\) \(100 m\)/,
    );
    const buoy = plain('2019-01-15T13:00,7');
    expect(await refusal([low, buoy])).toMatch(/b \(no stated height\).*windHeightM/);
    expect(await refusal([low, buoy], { windHeightM: 5 })).toMatch(/a \(10 m\), b \(5 m\)/);
    expect((await read([low, buoy], { windHeightM: 10 })).column('windSpeedMps')).toEqual([5, 7]);
  });

  test('do not concern a file of waves alone', async () => {
    const { hours, windHeightM } = await read([high, plain('2019-01-15T12:40,,,,1.2')]);
    expect([windHeightM, hours]).toEqual([
      100,
      [{ time: '2019-01-15T12:00', windSpeedMps: 8, waveHeightM: 1.2 }],
    ]);
  });
});

describe('a mistyped year', () => {
  const rows = ['2019-03-01T00:00,5', '2019-03-01T01:00,5'];

  test.each(['0019', '9999'])('%s is refused by line', async (year) => {
    expect(await refusal(plain(...rows, `${year}-03-01T02:00,5`))).toMatch(/^a:4: /);
  });

  test('is refused past 100 years, and pointed out before', async () => {
    expect(await refusal(plain(...rows, '2190-03-01T02:00,5'))).toMatch(/limit of 876,600.*2190-03-01/);
    expect((await read(plain(...rows, '2018-03-01T02:00,5'))).warnings).toEqual([
      expect.stringMatching(/2018-03-01T02:00.*year/),
    ]);
  });
});

import { Backtest, BacktestTask } from '@lull/contracts';
import { range } from '@lull/foundation';
import { loadPlan } from '@lull/plan-file';
import { calibrationOf } from '@lull/scheduling';
import { describeShared, scratchFolder, sharedPath } from '@lull/testing';
import { DatasetService } from '@lull/weather-service';
import { join } from 'node:path';
import { checkedPlan, checkTask, poolBacktests, verifyForecasts } from '..';
import { prepare } from '../input/prepare';
import { day, TURBINE, WAVE_LIMIT, weatherCsv } from '../test-support/by-hand';
import { withKeptShares } from './pool';
import { backtestWeather } from './weather';

const port = new DatasetService();

async function planOf(weather, files) {
  const keys = {
    timeZone: 'UTC',
    farm: { layout: [{ id: 'A', x: 0, y: 0 }], turbine: TURBINE },
    weather: { files: ['truth.csv'], windHeightM: 80, ...weather },
    limits: WAVE_LIMIT,
    crew: { shift: { start: '09:00', end: '17:00' } },
    campaigns: [{ name: 'job', earliestStart: day(1), latestStart: day(4), days: 1 }],
  };
  const folder = scratchFolder({ ...files, 'plan.json': JSON.stringify(keys) });
  return checkedPlan(await loadPlan(join(folder, 'plan.json')), port);
}

async function weatherOf(plan, asked = {}) {
  const task = BacktestTask.create({ plan, ...asked });
  checkTask({ backtest: task });
  return backtestWeather(task, (await prepare(plan, port, {})).weather, 1);
}

/** Day 1 begins at hour 24 of the calendar. */
const windOn = (series, number) => series.hubWindSpeedMps[24 * number + 12];
const truth = { 'truth.csv': weatherCsv([1, 2, 3, 4]) };
const stated = (issues) => issues.map(([issued], i) => ({ path: `${i}.csv`, issued }));
const filesOf = (issues) =>
  Object.fromEntries(issues.map(([issued, days], i) => [`${i}.csv`, weatherCsv(days, issued.slice(0, 10))]));

describe('an archive', () => {
  const issues = [
    [day(1, '05:00'), [11, 12, 13, 14]],
    [day(2, '10:00'), [22, 23]],
  ];
  const files = { ...truth, ...filesOf(issues) };

  test('shows each morning the truth and the issues up to then', async () => {
    const { outlookAt, facts } = await weatherOf(await planOf({ forecasts: stated(issues) }, files));
    const seenOn = (number) =>
      range(1, 5).map((n) => windOn(outlookAt(24 * number + 9).sources.members[0], n));
    expect([seenOn(2), seenOn(3), facts.issueCount]).toEqual([[1, 12, 13, 14], [1, 2, 23, 14], 2]);
  });

  test('needs stated issue times, and takes no made-up error', async () => {
    await expect(weatherOf(await planOf({ forecasts: ['0.csv'] }, files))).rejects.toThrow(
      /stated issue times.*0\.csv/,
    );
    const plan = await planOf({ forecasts: stated(issues) }, files);
    await expect(weatherOf(plan, { hasTypicalError: true })).rejects.toThrow(/errors of their own/);
  });

  test('is needed where no days are given', async () =>
    expect(weatherOf(await planOf({}, truth))).rejects.toThrow(/Give --forecast-days/));
});

test("a year of history can be the truth, and the plan's own year then takes its place", async () => {
  const years = {
    'a.csv': weatherCsv([5, 5, 5, 5], '2021-07-01'),
    'b.csv': weatherCsv([6, 6, 6, 6], '2023-07-01'),
  };
  const plan = await planOf({ history: Object.keys(years) }, { ...truth, ...years });
  const weather = await weatherOf(plan, { forecastDays: 1, trueYear: 2021 });
  expect(windOn(weather.truth.sources.members[0], 2)).toBe(5);
  expect(weather.outlookAt(33).sources.years.map((series) => windOn(series, 2))).toEqual([6, 2]);
  await expect(weatherOf(plan, { forecastDays: 1, trueYear: 2022 })).rejects.toThrow(
    /Use some of 2021, 2023, 2030/,
  );
});

test('backtests are pooled by their losses, without those that left a job unfinished', () => {
  const season = (
    lostEnergyMwh,
    earliestFirstMwh,
    ruleOfThumbMwh,
    visitCount,
    wentAheadShare,
    unfinishedJobCount = 0,
  ) =>
    withKeptShares(
      Backtest.create({
        lostEnergyMwh,
        unfinishedJobCount,
        wastedTripCount: 2,
        baselines: { perfectForesightMwh: 100, earliestFirstMwh, ruleOfThumbMwh },
        calibration: [{ minProbability: 0.8, visitCount, statedShare: 0.85, wentAheadShare }],
      }),
    );
  const pooled = poolBacktests([
    season(110, 110, undefined, 10, 0.5),
    season(109, 190, 145, 30, 1),
    season(1, 500, 1, 10, 0.5, 3),
  ]);
  expect(pooled.backtests.map(({ keptSavingShare }) => keptSavingShare)).toEqual([0, 0.9, undefined]);
  expect(pooled).toMatchObject({
    energy: {
      backtestCount: 2,
      keptSavingShare: 0.81,
      ruleOfThumbLoss: undefined,
      ruleOfThumbKeptSavingShare: 0.5,
      ruleOfThumbBacktestCount: 1,
      spread: { min: 0, p50: 0.45, max: 0.9 },
    },
    cost: undefined,
    unfinishedJobCount: 3,
    wastedTripCount: 6,
    calibration: [{ visitCount: 50, statedShare: 0.85, wentAheadShare: 0.8 }],
  });
});

test("an archive's error and margins are measured by lead day", async () => {
  const days = (waves) => waves.map((wave) => ({ wind: 10, wave }));
  const issues = [
    [day(1), days([1.4, 1.3])],
    [day(2), days([1.4, 1.4]).map((one) => ({ ...one, wind: 13.5 }))],
    [day(3), days([1.6])],
  ];
  const files = { 'truth.csv': weatherCsv(days([1.4, 1.6, 1.4])), ...filesOf(issues) };
  const { errors, margins, forecastError } = await verifyForecasts(
    await planOf({ forecasts: stated(issues) }, files),
    port,
  );
  // 35 ln(38.5 / 35) = 3.336 on one day of three, and one of two; 2 ln(2.1 / 1.9) = 0.2 on two, and 2 ln(2.1 / 1.8) = 0.308 on one.
  expect(forecastError).toMatchObject({
    hubWindSpeedMps: { values: [1.93, 2.36] },
    waveHeightM: { values: [0.16, 0.22] },
  });
  expect(errors[0]).toMatchObject({ leadDay: 0, hourCount: 72, bias: expect.closeTo(3.336 / 3, 3) });
  const counts = (leadDay, margin) => {
    const own = margins.find((one) => one.leadDay === leadDay && one.margin === margin);
    return [own?.openCount, own?.wrongCount, own?.avoidedCount, own?.forgoneCount];
  };
  expect([counts(0, 1), counts(0, 0.9), counts(1, 0.9), counts(1, 0.85)]).toEqual([
    [2, 1, 0, 0],
    [0, 0, 1, 1],
    [1, 1, 0, 1],
    [0, 0, 1, 1],
  ]);
});

describeShared('in real weather with the typical error', () => {
  test('the shifts that a forecast calls open are so about as often as was said', async () => {
    const plan = await checkedPlan(await loadPlan(sharedPath('cases/site/backtest.yaml')), port);
    const erring = { ...plan, weather: { ...plan.weather, forecastError: {} } } as typeof plan;
    const { weather } = await prepare(erring, port, {});
    const limits = [
      { quantity: 'hubWindSpeedMps', max: 10 },
      { quantity: 'waveHeightM', max: 1.25 },
    ] as const;
    const { days } = weather.record.calendar;
    const visits = [2015, 2016, 2017, 2018].flatMap((trueYear) => {
      const task = BacktestTask.create({ forecastDays: 7, hasTypicalError: true, trueYear });
      const { truth, outlookAt } = backtestWeather(task, weather, 1);
      return range(0, 90).flatMap((morning) => {
        const outlook = outlookAt(days[2 * morning].shift[0]);
        return range(0, 7).flatMap((leadDay) => {
          const { shift: hours } = days[2 * morning + leadDay];
          const isOpenIn = (one) =>
            hours.every(
              (hour) => one.isFirm(hour) && limits.every((limit) => one.permits(0, limit, hour, 1)),
            );
          if (!isOpenIn(outlook)) return [];
          return {
            leadDay,
            probability: outlook.chanceOf([{ limits, hours }]),
            couldGoAhead: isOpenIn(truth),
          };
        });
      });
    });
    const bands = calibrationOf(visits).bands.filter(({ visitCount }) => visitCount >= 150);
    expect(bands.length).toBeGreaterThanOrEqual(3);
    for (const band of bands) expect(Math.abs(band.statedShare - band.wentAheadShare)).toBeLessThan(0.1);
  });
});

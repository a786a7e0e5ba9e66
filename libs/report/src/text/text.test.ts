import { Backtest, Quantity, Schedule } from '@lull/contracts';
import { backtestText, reportHtml, scheduleText, studyText } from '..';
import {
  job,
  madeUpMorning,
  madeUpPlan,
  madeUpReplan,
  madeUpSchedule,
  may,
  PLANNED,
  trip,
} from '../test-support/made-up';

/** The text's lines, with the padding between columns as bars. */
const rows = (text: string) => text.split('\n').map((line) => line.trim().replace(/ {2,}/g, ' | '));

describe('scheduleText', () => {
  test('opens with the answer, then the saving on each baseline', () => {
    expect(rows(scheduleText(madeUpSchedule(undefined, PLANNED))).slice(0, 12)).toEqual([
      'Made-up Bank',
      "Lost energy | 30.0 MWh (0.03% of the year's production)",
      'Cost | 3,000 EUR of lost revenue',
      'Saving | against earliest first: 5.0 MWh (20.0%) more energy lost, 500 EUR dearer',
      'Work | 3 jobs, Thu 2024-05-02 to Mon 2024-05-06',
      'Time zone | Europe/Copenhagen',
      '',
      'Savings',
      'Compared with | It loses (MWh) | Saved (MWh) | Saved (%) | Saved (EUR)',
      'Random dates (mean) | 120.0 | 90.0 | 75.0 | 9,000',
      'Earliest first | 25.0 | -5.0 | -20.0 | -500',
      'Planned without wakes | 32.0 | 2.0 | 6.3 | 200',
    ]);
  });

  test('gives gaps and assumptions, and leaves warnings to the caller', () => {
    const text = scheduleText(madeUpSchedule(undefined, PLANNED));
    expect(rows(text)).toContain('Wave height | 2 | 6 | Fri 2024-05-10 00:00 to 06:00');
    expect(rows(text)).toContain('- The weather is taken as known.');
    expect(text).not.toContain(PLANNED.warnings[0]);
  });

  test('175 jobs in teams of seven take 25 rows, none over 100 columns', () => {
    const ids = Array.from({ length: 175 }, (_, i) => `T${String(i).padStart(3, '0')}`);
    const text = scheduleText(madeUpSchedule(ids.map((id, i) => job(id, 1 + (i % 25)))));
    expect(text.match(/T\d{3}/g)?.sort()).toEqual(ids);
    expect(rows(text).filter((row) => row.includes('| 70.0 |'))).toHaveLength(25);
    expect(text.split('\n').filter((line) => line.length > 100)).toEqual([]);
  });

  test('times follow a clock change in the plan’s zone', () => {
    const times = { start: new Date('2019-03-09T14:00Z'), end: new Date('2019-03-10T21:00Z') };
    const schedule = madeUpSchedule([job('A1', 1, times)], { timeZone: 'America/New_York' });
    expect(rows(scheduleText(schedule))).toContain('Sat 2019-03-09 09:00 | Sun 2019-03-10 17:00 | 10.0 | A1');
  });

  test('a replan shows its spread, odds, moves and coming trips', () => {
    const lines = rows(scheduleText(madeUpReplan().schedule));
    expect(lines).toEqual(
      expect.arrayContaining([
        'Lost energy | 40.0 MWh expected (P10 31.0 MWh, P50 39.0 MWh, P90 52.0 MWh)',
        'Cost | 13,600 EUR: 4,000 EUR of lost revenue and 9,600 EUR for 3 vessel days',
        'service | A2 | Sat 2024-05-04 08:00 | Mon 2024-05-06 08:00 | 2 days later',
        'Sun 2024-05-12 08:00 | Sun 2024-05-12 16:00 | 10.0 | B1 | provisional, 63% workable',
        '6 technicians, 40.0 km, 2.0 h under way, 3,200 EUR',
        'Mon 2024-05-06 08:00 | Mon 2024-05-06 16:00 | 10.0 | B2 | pinned, down since 05-02 14:00',
        '07:50 | Drop off | A2 | service | 3 | ___________',
        '16:00 | Pick up | B2 | repair | 3 | ___________',
        'Sun 2024-05-12 | Tern | 07:00 | 17:00 | 3 | provisional | B1',
      ]),
    );
    expect(lines.filter((line) => line.startsWith('Day sheet'))).toEqual([
      'Day sheet for Mon 2024-05-06, Tern',
    ]);
  });

  test('a day sheet names its forecast, says when that is old, and has room for names', () => {
    const { schedule } = madeUpMorning();
    expect(rows(scheduleText(schedule))).toEqual(
      expect.arrayContaining([
        'On hold: 1 job',
        'Under way: it has left port.',
        'Old forecast: issued Wed 2024-05-01 06:00, 2 days ago. Get a newer one before sailing.',
        `Team 1, 3 people | ${'_'.repeat(60)}`,
        'Wed 2024-05-01 | service | B1 | 8 | weathered off',
      ]),
    );
    expect(rows(scheduleText({ ...schedule, now: may(2, 6) }))).toContain(
      'Forecast issued Wed 2024-05-01 06:00.',
    );
  });

  test('each hire has its days, and the morning on which to order it', () => {
    const hires = [2, 3, 4].map((day) => ({
      vessel: 'Jack',
      orderedAt: may(day),
      from: may(10),
      until: may(13),
    }));
    const schedule = madeUpSchedule(undefined, { now: may(3, 6), hires });
    expect(rows(scheduleText(schedule)).filter((row) => row.startsWith('Jack'))).toEqual(
      ['Thu 2024-05-02 | taken as ordered', 'Fri 2024-05-03 | order it today', 'Sat 2024-05-04'].map(
        (order) => `Jack | Fri 2024-05-10 to Sun 2024-05-12 | 3 | ${order}`,
      ),
    );
    expect(reportHtml(schedule, madeUpPlan())).toContain('order it today');
  });

  test('a trip that ends after midnight says on which day', () => {
    const daySheets = [trip(2, [job('A1', 2)], { arrival: may(3, 1) })];
    expect(rows(scheduleText(madeUpSchedule(undefined, { daySheets })))).toContain(
      'Fri 01:00 | Back in port | ___________',
    );
  });

  test('a job that skips days lists those that it works', () => {
    const work = [...job('A1', 2).work, ...job('A1', 5).work];
    expect(scheduleText(madeUpSchedule([job('A1', 2, { work, end: may(5, 16) })]))).toContain(
      'works 05-02, 05-05',
    );
  });

  test.each([
    [0.996, '99%'],
    [0.004, '1%'],
    [0, '0%'],
    [1, '100%'],
  ])('odds of %d are %s: rounding never makes them certain', (accessProbability, shown) => {
    const schedule = madeUpSchedule([job('A1', 2, { provisional: true, accessProbability })]);
    expect(scheduleText(schedule)).toContain(`provisional, ${shown} workable`);
  });

  test('violations come first, by rule name', () => {
    const violations = [{ rule: 'wave-height', campaign: 'service', turbine: 'A1', message: 'waves of 2 m' }];
    const lines = rows(scheduleText(madeUpSchedule(undefined, { violations })));
    expect(lines[1]).toBe('Rules | NOT FEASIBLE: 1 violation');
    expect(lines).toContain('wave-height | service | A1 | waves of 2 m');
    expect(rows(scheduleText(madeUpSchedule()))[1]).toBe('Rules | all kept');
  });

  test('jobs that break a rule alike share a row, which wraps; no day sheet looks fit to sail by', () => {
    const ids = Array.from({ length: 30 }, (_, i) => `T${10 + i}`);
    const message = 'the weather leaves too few vessels to carry 90 technicians on 2024-05-02';
    const violations = ids.map((turbine) => ({
      rule: 'vessel-weather',
      campaign: 'service',
      turbine,
      message,
    }));
    const text = scheduleText(
      madeUpSchedule(undefined, { violations, daySheets: [trip(2, [job('A1', 2)])] }),
    );
    expect(text.match(/vessel-weather/g)).toHaveLength(1);
    expect(text.match(/T\d\d/g)).toEqual(ids);
    expect(text.split('\n').filter((line) => line.length > 100)).toEqual([]);
    expect(text).toContain('Day sheet for Thu 2024-05-02, Tern (schedule breaks a rule)');
  });

  test('a gap counts only for its hours on the plan’s days', () => {
    const weatherGaps = [{ quantity: Quantity.GUST, start: may(-1), end: may(1, 5) }];
    expect(rows(scheduleText(madeUpSchedule(undefined, { weatherGaps })))).toContain(
      'Gust | 0 | 5 | Mon 2024-04-29 00:00 to Wed 2024-05-01 05:00',
    );
  });

  test('a negative saving is explained where the search had other aims', () => {
    expect(scheduleText(madeUpReplan().schedule).replace(/\s+/g, ' ')).toContain(
      'also weighs the risk of being weathered off, waiting for lulls that a mean year lacks and keeping jobs in place.',
    );
    expect(scheduleText(madeUpSchedule(undefined, PLANNED))).not.toContain('also weighs');
  });

  test('a line break in a name forges no row', () => {
    const text = scheduleText(madeUpSchedule([job('a\nb', 2, { campaign: 'c\r\nd' })], { planName: 'e\nf' }));
    expect(text).toMatch(/^e\\nf\n[^]*Campaign c\\r\\nd: [^]* a\\nb\n/);
  });

  test('an empty schedule, and a loss that rounds to zero, read plainly', () => {
    expect(rows(scheduleText(Schedule.fromPartial({ lostEnergyMwh: -0.01 })))).toEqual(
      expect.arrayContaining(['Lost energy | 0.0 MWh', 'Work | no jobs']),
    );
  });
});

describe('backtestText', () => {
  const backtest = Backtest.fromPartial({
    timeZone: 'Europe/Copenhagen',
    lostEnergyMwh: 30,
    jobs: [job('A1', 2)],
    forecastDays: 7,
    keptSavingShare: 0.875,
    baselines: { perfectForesightMwh: 20, earliestFirstMwh: 100, ruleOfThumbThresholdMps: 6 },
  });

  test('sets the result beside its baselines, and says that the forecast was exact', () => {
    expect(rows(backtestText(backtest))).toEqual(
      expect.arrayContaining([
        'Saving kept | 87.5% of what perfect foresight saves on earliest first',
        'Forecast | 7 days, taken as exact',
        'Perfect foresight | 20.0 | 80.0',
        'Lull, day by day | 30.0 | 70.0',
        'Rule of thumb (under 6.0 m/s) | did not finish every job',
      ]),
    );
  });

  test('claims no saving while jobs are unfinished', () => {
    const text = backtestText({ ...backtest, unfinishedJobCount: 2, forecastErrorPerDay: 0.05 });
    expect(rows(text)).toContain('Lull, day by day | 30.0 | did not finish every job');
    expect(text).not.toContain('Saving kept');
    expect(text).toContain('an error that grows by 5.0% a day');
  });
});

test('studyText gives each plan the paper’s three comparisons, or those that it has', () => {
  const text = studyText([madeUpSchedule(undefined, PLANNED), madeUpSchedule(undefined, { planName: '' })]);
  expect(rows(text).slice(0, 9)).toEqual([
    'Planned | Lost (MWh) | Saved (MWh) | Saved (%) | Hours | Of year (%) | Money',
    'Made-up Bank (mean power 10.0 MW)',
    'with wakes | 30.0 | 90.0 | 75.0 | 9.0 | 0.10 | 9,000 EUR',
    'without wakes | 32.0 | 88.0 | 73.3 | 8.8 | 0.10 | 8,800 EUR',
    'at random | 120.0',
    'owed to wakes | 2.0 | 6.3 | 0.2 | 0.00 | 200 EUR',
    'Plan 2',
    'with wakes | 30.0',
    '',
  ]);
});

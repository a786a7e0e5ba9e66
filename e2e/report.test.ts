import { describeShared, lullJson, runLull, scratchFolder, sharedPath } from '@lull/testing';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AWKWARD_NAMES, readCalendar } from '@lull/report/testing';
import { parse } from 'csv-parse/sync';
import { overprinted, tableRows, tiles, useReportBrowser } from './test-support/browser';

const open = useReportBrowser();

/** Matches a figure as the page writes it. */
const shown = (value: number, digits = 1) =>
  value
    .toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits })
    .replace(/^-(?=[0.]+$)/, '');

/** `Fri 2019-03-01 09:00`, by the platform's own zone tables. */
function localTime(iso: string, timeZone: string) {
  const weekday = new Date(iso).toLocaleString('en', { timeZone, weekday: 'short' });
  return `${weekday} ${new Date(iso).toLocaleString('sv', { timeZone }).slice(0, 16)}`;
}

describeShared('reports on real weather', () => {
  describe.each([
    { name: 'paper-2019', zone: 'Etc/GMT+5', jobCount: 50, command: 'plan', more: ['--effort', 'quick'] },
    {
      name: 'london-array-summer',
      zone: 'America/New_York',
      jobCount: 175,
      command: 'evaluate',
      more: [sharedPath('cases/schedules/london-array-summer.csv')],
    },
  ])('$name', ({ name, zone, jobCount, command, more }) => {
    const out = scratchFolder();
    const planFile = sharedPath('cases', `${name}.yaml`);
    let schedule;
    beforeAll(async () => {
      schedule = await lullJson([command, planFile, ...more, '--out', out]);
    });

    test('the figures of the page equal those of the JSON', async () => {
      expect(JSON.parse(readFileSync(join(out, 'schedule.json'), 'utf8'))).toEqual(schedule);
      const page = await open(out);
      expect((await tiles(page))['Lost energy']).toBe(`${shown(schedule.lostEnergyMwh)} MWh`);
      const jobs = await tableRows(page, 'Jobs');
      expect(jobs).toHaveLength(jobCount);
      for (const job of schedule.jobs) {
        expect(
          jobs.find((row) => row.Campaign === job.campaign && row.Turbine === job.turbine),
        ).toMatchObject({
          Start: localTime(job.start, zone),
          End: localTime(job.end, zone),
          'Free wind (MWh)': shown(job.freeWindMwh),
          'Wakes take (MWh)': shown(job.wakeLossMwh),
          'Neighbours gain (MWh)': shown(job.neighbourGainMwh),
          'Lost (MWh)': shown(job.lostEnergyMwh),
          Category: job.category.replace('WAKE_CATEGORY_', '').replace('NONE', 'none'),
        });
      }
      expect(await tableRows(page, 'Days')).toMatchObject(
        schedule.days
          .filter((day) => day.turbinesDown.length > 0)
          .map((day) => ({
            Day: expect.stringContaining(day.date),
            'Hub wind (m/s)': shown(day.meanHubWindSpeedMps),
            'Turbines down': day.turbinesDown.join(', '),
            'Lost (MWh)': shown(day.lostEnergyMwh),
          })),
      );
      for (const parts of [schedule.jobs, schedule.days])
        expect(parts.reduce((total, part) => total + part.lostEnergyMwh, 0)).toBeCloseTo(
          schedule.lostEnergyMwh,
          6,
        );
      if (command === 'evaluate') return;
      const lossOf = ({ baseline }) =>
        schedule.baselines[`${baseline.replace(/-(.)/, (_, letter) => letter.toUpperCase())}Mwh`];
      expect(await tableRows(page, 'Savings')).toMatchObject(
        schedule.savings.map(lossOf).map((lostMwh, i) => ({
          'It loses (MWh)': shown(lostMwh),
          'Saved (MWh)': shown(lostMwh - schedule.lostEnergyMwh),
          'Saved (USD)': shown(schedule.savings[i].money, 0),
        })),
      );
    });

    test('every chart is drawn, every job has its bar, and no two names in a panel touch', async () => {
      const page = await open(out);
      expect(await page.locator('.chart:not(:has(svg))').count()).toBe(0);
      expect(new Set(await page.locator('#gantt [aria-label^=Jobs] rect title').allTextContents()).size).toBe(
        jobCount,
      );
      const gaps = await page.$$eval('#gantt [aria-label^=Jobs] [aria-label="y-axis tick label"]', (axes) =>
        axes.flatMap((axis) => {
          const tops = [...axis.children].map((label) => label.getBoundingClientRect().top);
          return tops.slice(1).map((top, i) => top - tops[i]);
        }),
      );
      expect(await overprinted(page)).toEqual([]);
      expect(Math.min(...gaps)).toBeGreaterThan(14);
    });

    test('schedule.csv scores the same again', async () => {
      const again = await lullJson(['evaluate', planFile, join(out, 'schedule.csv')]);
      expect(again.lostEnergyMwh).toBeCloseTo(schedule.lostEnergyMwh, 6);
    });
  });
});

/** Made-up weather from 1 May. Waves close the given days of the month. */
function weatherCsv(year: number, dayCount: number, roughDays: number[]) {
  const rows = Array.from({ length: 24 * dayCount }, (_, i) => {
    const time = new Date(Date.UTC(year, 4, 1, i));
    return [
      time.toISOString(),
      5 + ((i + 7 * year) % 50) / 10,
      270,
      roughDays.includes(time.getUTCDate()) ? 3 : 1,
    ].join();
  });
  return ['time,windSpeedMps,windDirectionDeg,waveHeightM', ...rows].join('\n');
}

const planJson = (ids: string[], more: object) =>
  JSON.stringify({
    timeZone: 'UTC',
    farm: {
      layout: ids.map((id, i) => ({ id, x: 600 * (i % 4), y: 600 * Math.floor(i / 4) })),
      turbine: {
        curve: [
          [3, 0, 0.8],
          [12, 3000, 0.7],
          [25, 3000, 0.1],
        ],
        rotorDiameterM: 100,
        hubHeightM: 80,
      },
      wake: { model: 'jensen' },
    },
    weather: { files: ['weather.csv'], windHeightM: 80 },
    limits: { waveHeightM: { max: 2 } },
    crew: { shift: { start: '08:00', end: '16:00' }, maxConcurrent: 12 },
    ...more,
  });

const readSheet = (path: string) =>
  parse<Record<string, string>>(readFileSync(path), { bom: true, columns: true });

/** A sheet does not say what the schedule before it held. */
const withoutPast = (jobs) => jobs.map((job) => ({ ...job, previousVisitCount: undefined }));

describe('awkward names', () => {
  const planName = AWKWARD_NAMES.join(' ');
  const vesselNames = ['=<script>a,b;c"', 'two\nboats'];
  // With every other day closed, each job has to skip one.
  const folder = scratchFolder({
    'weather.csv': weatherCsv(2024, 6, [1, 3, 5]),
    'plan.json': planJson(AWKWARD_NAMES, {
      name: planName,
      vessels: vesselNames.map((name) => ({ name, seats: 6, dayRate: 100 })),
      campaigns: AWKWARD_NAMES.map((name, i) => ({
        name,
        turbines: [name],
        earliestStart: '2024-05-02',
        latestStart: '2024-05-02',
        interruptible: true,
        ...(i % 2 === 0 ? { days: 2 } : { workHours: 11 }),
      })),
    }),
  });
  const [planFile, out] = [join(folder, 'plan.json'), join(folder, 'out')];
  const read = (file: string) => readFileSync(join(out, file), 'utf8');
  let printed: string;
  beforeAll(async () => {
    const { status, stdout, stderr } = await runLull(['plan', planFile, '--effort', 'quick', '--out', out]);
    if (status !== 0) throw new Error(stderr);
    printed = stdout;
  });

  test('stay text in the terminal, and break no line', () => {
    const escaped = (name: string) => name.replace('\n', '\\n');
    expect(printed.split('\n')[0]).toBe(escaped(planName));
    for (const name of AWKWARD_NAMES) expect(printed).toContain(`Campaign ${escaped(name)}: 1 job`);
    for (const name of vesselNames)
      expect(printed).toContain(`Day sheet for Thu 2024-05-02, ${escaped(name)}\n`);
    expect(printed).not.toMatch(/two\n/);
  });

  test('stay text in the page', async () => {
    const page = await open(out);
    expect(await page.textContent('h1')).toBe(planName);
    expect((await tableRows(page, 'Jobs')).map((row) => [row.Campaign, row.Turbine]).sort()).toEqual(
      AWKWARD_NAMES.map((name) => [name, name]).sort(),
    );
    expect((await tableRows(page, 'Vessels')).map((row) => row.Vessel).sort()).toEqual(vesselNames);
    expect(await page.locator('#gantt svg').first().textContent()).toContain('<script>');
    expect(await page.locator('script').count()).toBe(2);
    expect(await page.locator('img').count()).toBe(0);
  });

  test('stay text in the calendar', () => {
    const { calendar, events } = readCalendar(read('schedule.ics'));
    const summaries = events.map((event) => event.SUMMARY);
    expect(calendar['X-WR-CALNAME']).toBe(planName);
    for (const name of AWKWARD_NAMES)
      expect(summaries).toContainEqual(expect.stringContaining(`${name}: ${name} (visit 1 of `));
    for (const name of vesselNames) expect(summaries).toContainEqual(expect.stringContaining(`${name} to `));
  });

  test('start no formula in a sheet', () => {
    const rows = ['schedule.csv', 'day-sheets.csv'].flatMap((file) => readSheet(join(out, file)));
    const cells = rows.flatMap((row) => [row.campaign, row.turbine, row.vessel]);
    expect(cells).toEqual(expect.arrayContaining(["'=1+1", 'a,b;c"', 'two\nlines', `'${vesselNames[0]}`]));
    expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  });

  test('come back from the sheet, with the days that their jobs skip', async () => {
    const planned = JSON.parse(read('schedule.json'));
    const again = await lullJson(['evaluate', planFile, join(out, 'schedule.csv')]);
    expect(again.jobs.map((job) => [job.campaign, job.turbine])).toEqual(
      AWKWARD_NAMES.map((name) => [name, name]),
    );
    expect(again.jobs).toEqual(planned.jobs);
    expect(again.daySheets).toEqual(planned.daySheets);
  });
});

describe('a replan with a forecast, past years, a repair, vessels and prices', () => {
  const window = { earliestStart: '2024-05-02', latestStart: '2024-05-12' };
  const campaigns = [
    {
      name: 'service',
      ...window,
      days: 2,
      technicians: 3,
      overrides: { A1: { latestStart: '2024-05-02' }, A2: { earliestStart: '2024-05-09' } },
    },
    {
      name: 'blades',
      turbines: ['A2'],
      earliestStart: '2024-05-12',
      latestStart: '2024-05-14',
      workHours: 6,
    },
  ];
  const repair = {
    name: 'repair',
    turbines: ['A3'],
    downSince: '2024-05-01T14:00',
    latestStart: '2024-05-06',
    workHours: 8,
  };
  const plan = planJson(['A1', 'A2', 'A3'], {
    weather: { files: ['forecast.csv'], history: ['2022.csv', '2023.csv'], windHeightM: 80 },
    campaigns: [...campaigns, repair],
    vessels: [{ name: 'Tern', seats: 12, dayRate: 900, speedKn: 20 }],
    port: { x: -9000, y: 0 },
    price: { perMwh: 80, currency: 'EUR' },
    objective: 'cost',
  });
  const folder = scratchFolder({
    'forecast.csv': weatherCsv(2024, 7, [4]),
    '2022.csv': weatherCsv(2022, 20, [10, 12]),
    '2023.csv': weatherCsv(2023, 20, []),
    'plan.json': plan,
    'previous.csv':
      'campaign,turbine,start\nservice,A1,2024-05-02\nservice,A2,2024-05-09\nservice,A3,2024-05-04\nblades,A2,2024-05-13\n',
  });
  const at = (...names: string[]) => join(folder, ...names);
  let schedule;
  beforeAll(async () => {
    schedule = await lullJson([
      'plan',
      at('plan.json'),
      '--previous',
      at('previous.csv'),
      '--now',
      '2024-05-02T06:00',
      '--effort',
      'quick',
      '--out',
      at('out'),
    ]);
  });

  test('the page shows the figures, moves, odds and trips of the JSON', async () => {
    const { uncertainty, cost, jobs, changes, daySheets } = schedule;
    const page = await open(at('out'));
    expect(await tiles(page)).toMatchObject({
      Cost: `${shown(cost.total, 0)} EUR`,
      'Expected lost energy': `${shown(schedule.lostEnergyMwh)} MWh`,
      P10: `${shown(uncertainty.p10Mwh)} MWh`,
      P50: `${shown(uncertainty.p50Mwh)} MWh`,
      P90: `${shown(uncertainty.p90Mwh)} MWh`,
    });
    const moved = changes.find((change) => change.campaign === 'service' && change.turbine === 'A3');
    expect(await tableRows(page, 'Changes')).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ Campaign: 'repair', Turbines: 'A3', Change: 'added' }),
        expect.objectContaining({
          Turbines: 'A3',
          'Start was': 'Sat 2024-05-04 08:00',
          'Start is': localTime(moved.after.start, 'UTC'),
        }),
      ]),
    );
    const blades = jobs.find((job) => job.campaign === 'blades');
    expect(await tableRows(page, 'Jobs in doubt')).toContainEqual(
      expect.objectContaining({
        Campaign: 'blades',
        'Rests on': 'past years',
        Workable: `${100 * blades.accessProbability}%`,
      }),
    );
    expect(await tableRows(page, 'Dates and notes')).toContainEqual(
      expect.objectContaining({ Campaign: 'repair', Vessel: 'Tern', Notes: 'down since 05-01 14:00' }),
    );
    const calls = await tableRows(page, 'Day sheet for Thu 2024-05-02, Tern');
    expect([calls[0].Time, calls.at(-1)?.Time]).toEqual(
      [daySheets[0].departure, daySheets[0].arrival].map((time) => time.slice(11, 16)),
    );
    expect(await tableRows(page, 'Provisional trips')).toHaveLength(
      daySheets.filter((sheet) => sheet.provisional).length,
    );
    expect(await overprinted(page)).toEqual([]);
  });

  test('the sheet scores the same again; edited onto a rough day, every output warns', async () => {
    const again = await lullJson(['evaluate', at('plan.json'), at('out', 'schedule.csv')]);
    expect([again.jobs, again.cost, again.revision]).toEqual([withoutPast(schedule.jobs), schedule.cost, 1]);

    const sheet = readFileSync(at('out', 'schedule.csv'), 'utf8');
    writeFileSync(at('edited.csv'), sheet.replace(/^(repair,A3),[^,]*/m, '$1,2024-05-04'));
    await lullJson(['evaluate', at('plan.json'), at('edited.csv'), '--out', at('edited')], {}, 3);
    const page = await open(at('edited'));
    expect(await page.textContent('header .bad')).toContain('Do not sail by it.');
    expect(await tableRows(page, 'Broken rules')).toContainEqual(
      expect.objectContaining({ Rule: 'wave-height', Campaign: 'repair', Turbines: 'A3' }),
    );
    expect(await overprinted(page)).toEqual([]);
    expect(readSheet(at('edited', 'schedule.csv')).at(-1)?.brokenRules).toContain('wave-height');
    expect(readSheet(at('edited', 'day-sheets.csv'))[0].feasible).toBe('false');
    const { events } = readCalendar(readFileSync(at('edited', 'schedule.ics'), 'utf8'));
    expect(events.find((event) => event.SUMMARY.startsWith('A3: repair'))?.STATUS).toBe('TENTATIVE');
  });
});

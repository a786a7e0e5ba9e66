// The page in a real browser, on made-up schedules whose right picture is known.
import { Plan, Quantity, Schedule } from '@lull/contracts';
import { reportHtml } from '@lull/report';
import {
  job,
  madeUpMorning,
  madeUpPlan,
  madeUpReplan,
  madeUpSchedule,
  may,
  PLANNED,
} from '@lull/report/testing';
import { scratchFolder } from '@lull/testing';
import { tableRows, tiles, useReportBrowser } from './test-support/browser';

const open = useReportBrowser();
const show = (schedule: Schedule, plan = madeUpPlan(), options?) =>
  open(scratchFolder({ 'report.html': reportHtml(schedule, plan) }), options);
const middle = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

test('a bar stands under its date in the plan’s zone, whatever the browser’s', async () => {
  const page = await show(madeUpSchedule());
  const chart = page.locator('#gantt svg').first();
  const date = await chart.locator('[aria-label="x-axis tick label"] text').nth(5).boundingBox();
  // The whole of 6 May and its shift from 08:00 to 16:00 both centre on noon.
  const bars = await chart.locator('rect', { hasText: 'B1, service' }).all();
  expect(bars).toHaveLength(2);
  for (const bar of bars)
    expect(Math.abs(middle(await bar.boundingBox()).x - middle(date).x)).toBeLessThan(2);
  expect(await page.locator('#gantt [aria-label="Closed days"] rect title').allTextContents()).toEqual([
    'Sat 2024-05-04: wave height; 0 of 8 hours open',
    'Sun 2024-05-05: wave height; 5 of 8 hours open',
  ]);
});

test('a wind from the west-south-west points the rose that way and the wakes the other', async () => {
  const page = await show(madeUpSchedule());
  const box = async (selector: string) => middle(await page.locator(selector).first().boundingBox());
  const [rose, petal] = [await box('.rose svg'), await box('.rose [fill="#a1d99b"] path')];
  expect([Math.sign(petal.x - rose.x), Math.sign(petal.y - rose.y)]).toEqual([-1, 1]);
  // A1 and A2 are stopped, so the first plume is A3's.
  const [turbine, plume] = [
    await box('.farm-map circle:has-text("A3:")'),
    await box('.farm-map [aria-label=line] path'),
  ];
  expect([Math.sign(plume.x - turbine.x), Math.sign(plume.y - turbine.y)]).toEqual([1, -1]);
});

test('the picker changes the day; paper gets other days and whole tables in its place', async () => {
  const page = await show(madeUpSchedule());
  const visible = (selector: string) => page.locator(`#map ${selector}:visible`).allTextContents();
  expect(await visible('dd')).toEqual(['A1, A2']);
  await page.getByRole('button', { name: 'Later' }).click();
  expect(await visible('figcaption')).toEqual([
    'Mon 2024-05-06: 10.0 MWh lost, mean hub wind 5.0 m/s from 250°',
  ]);
  await page.emulateMedia({ media: 'print' });
  expect(await visible('dd')).toEqual(['B1', 'A1, A2']);
  expect(await visible('select')).toEqual([]);
  expect(await page.$eval('#jobs .scroll', (box) => getComputedStyle(box).maxHeight)).toBe('none');
});

test('campaigns months apart get a panel each', async () => {
  const schedule = madeUpSchedule();
  const later = (time?: Date) => new Date(Number(time) + 153 * 86_400_000);
  const times = { start: later(may(2, 8)), end: later(may(2, 16)) };
  schedule.jobs.push(job('A1', 2, { campaign: 'autumn', ...times, work: [times], downtime: [times] }));
  schedule.days.push(...schedule.days.map((day) => ({ ...day, date: day.date.replace('-05-', '-10-') })));
  const captions = await (await show(schedule)).locator('#gantt figcaption').allTextContents();
  expect(captions.map((text) => text.replace(/\s/g, ''))).toEqual(['1–14May2024', '1–14October2024']);
});

test('a replan shows its spread, costs, changes, odds, outages and day sheets', async () => {
  const { schedule, plan } = madeUpReplan();
  const page = await show(schedule, plan);
  const cells = async (name: string) =>
    (await tableRows(page, name)).map((row) => Object.values(row).join('|'));
  expect(await tiles(page)).toMatchObject({
    'Expected lost energy': '40.0 MWh',
    'Lost vs earliest first': '5.0 MWh',
    Cost: '13,600 EUR',
    P10: '31.0 MWh',
    P50: '39.0 MWh',
    P90: '52.0 MWh',
  });
  expect(await cells('Changes')).toContain(
    'service|A2|Sat 2024-05-04 08:00|Mon 2024-05-06 08:00|2 days later',
  );
  expect(await cells('Jobs in doubt')).toContain(
    'Sun 2024-05-12 08:00|Sun 2024-05-12 16:00|service|B1|past years|63%',
  );
  expect(await cells('Outages')).toEqual(['B3|Sat 2024-04-20 00:00|Wed 2024-05-08 12:00']);
  expect(await cells('Day sheet for Mon 2024-05-06, Tern')).toContain('07:51|Drop off|B2|repair|3|');
  expect(await page.textContent('header')).toContain(PLANNED.warnings[0]);
  expect(await page.textContent('#gantt')).toMatch(/provisional\n63% workable.*now.*forecast ends/s);
});

test('a schedule that breaks a rule says so at the top, even without JavaScript', async () => {
  const violations = [{ rule: 'wave-height', campaign: 'service', turbine: 'A1', message: 'waves of 2 m' }];
  const page = await show(madeUpSchedule(undefined, { violations }), madeUpPlan(), {
    javaScriptEnabled: false,
  });
  expect(await page.textContent('header .bad')).toContain('Do not sail by it.');
  expect(await page.textContent('#violations')).toMatch(/wave-height.*A1.*waves of 2 m/);
});

test('a day that lacks data is told from one of bad weather', async () => {
  const weatherGaps = [{ quantity: Quantity.WAVE_HEIGHT, start: may(5, 8), end: may(5, 11) }];
  const page = await show(madeUpSchedule(undefined, { weatherGaps }));
  expect(await page.locator('#gantt [aria-label="Closed days"] rect title').allTextContents()).toEqual([
    'Sat 2024-05-04: wave height; 0 of 8 hours open',
    'Sun 2024-05-05: wave height, data missing; 5 of 8 hours open',
  ]);
});

const unknown = {
  meanHubWindSpeedMps: undefined,
  windDirectionDeg: undefined,
  maxWaveHeightM: undefined,
  windRose: [],
  wakeLossShares: [],
};

test.each([
  ['nothing at all', Schedule.fromPartial({}), Plan.fromPartial({}), '0.0'],
  ['no jobs', madeUpSchedule([], PLANNED), madeUpPlan(), '0.0'],
  [
    'one job on a farm of one',
    madeUpSchedule([job('A1', 2)], { wakeModel: 'none' }),
    madeUpPlan(['A1']),
    '10.0',
  ],
  [
    'a gain',
    madeUpSchedule([job('A1', 2, { lostEnergyMwh: -3, wakeLossMwh: -1 })], PLANNED),
    madeUpPlan(),
    '-3.0',
  ],
  ['a job outside all days', madeUpSchedule([job('A1', 28)]), madeUpPlan(), '10.0'],
  [
    'unknown weather',
    madeUpSchedule(undefined, { days: madeUpSchedule().days.map((day) => ({ ...day, ...unknown })) }),
    madeUpPlan(),
    '30.0',
  ],
  [
    'one round of search',
    madeUpSchedule(undefined, { solver: { convergence: [{ step: 1, best: 0 }] } }),
    madeUpPlan(),
    '30.0',
  ],
])('a page with %s is whole', async (_, schedule, plan, loss) => {
  const page = await show(schedule, plan);
  expect((await tiles(page))['Lost energy']).toBe(`${loss} MWh`);
  expect(await page.locator('.chart:not(:has(svg))').count()).toBe(0);
  expect(await page.innerHTML('main')).not.toMatch(/NaN|undefined|Infinity|Invalid/);
});

test('the page forbids itself every request, and keeps the chart library’s licence', async () => {
  const page = await show(madeUpSchedule());
  expect(await page.getAttribute('meta[http-equiv=Content-Security-Policy]', 'content')).toMatch(
    /^default-src 'none';/,
  );
  expect(await page.content()).toMatch(/@observablehq\/plot\nCopyright/);
});

describe('a morning’s report', () => {
  const { schedule, plan } = madeUpMorning();
  const visible = (page, selector: string) => page.locator(`${selector}:visible`).allInnerTexts();
  const flat = (texts: string[]) => texts.map((text) => text.replace(/\s+/g, ' ').trim());

  test('leads with the week, with each shift’s worst weather and each trip’s own verdict', async () => {
    const page = await show(schedule, plan);
    expect(await visible(page, 'section:not(.folded) > h2')).toEqual([
      'The coming week',
      'On hold',
      'What changed',
      'Day sheets',
      'The whole schedule',
    ]);
    expect(flat(await visible(page, '.week li'))).toEqual([
      'Fri 3 May Wind 9.0 m/s Waves 0.80 m Under way Tern A1 3 people',
      'Sat 4 May Wind 16.1 m/s Waves 2.50 m Closed: wave height',
      'Sun 5 May Wind 16.1 m/s Waves 2.50 m No work planned; 5 of 8 hours are open (wave height)',
      'Mon 6 May Wind 9.0 m/s Waves 0.80 m Go Tern A1 3 people',
      'Tue 7 May Wind 9.0 m/s Waves 0.80 m Go Tern A1 3 people',
      'Wed 8 May Beyond the forecast No work planned',
      'Thu 9 May Beyond the forecast Provisional Tern A1 3 people',
    ]);
    expect(await tiles(page)).toMatchObject({ Visits: '4', 'Jobs finished': '1', Trips: '4' });
    expect(await page.textContent('#week .bad')).toContain(
      'Old forecast: issued Wed 2024-05-01 06:00, 2 days ago',
    );
    expect((await tableRows(page, 'Past trips')).map((row) => row.Day)).toEqual(['Thu 2024-05-02']);
    expect(await tableRows(page, 'Planned, but not done')).toMatchObject([
      { Turbines: 'B1', 'Hours lost': '8' },
    ]);
    expect(await tableRows(page, 'Dates and notes')).toMatchObject([
      { Notes: expect.stringContaining('firm to 05-07, then provisional') },
    ]);
  });

  test('prints the week, a page for each open day sheet with room to write, and the totals', async () => {
    const page = await show(schedule, plan);
    await page.emulateMedia({ media: 'print' });
    expect(flat(await visible(page, '.card h4'))).toEqual([
      'Fri 2024-05-03, Tern Under way',
      'Mon 2024-05-06, Tern Go',
    ]);
    expect(await visible(page, '.card .wrong')).toHaveLength(2);
    expect(new Set(await visible(page, 'th.blank'))).toEqual(
      new Set(['Actual time', 'Actual hours', 'Names']),
    );
    expect(await visible(page, '.chart')).toEqual([]);
    expect((await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(4);
  });

  test('opens its detail on request, fits a phone, and is dark where the system is, but not on paper', async () => {
    const page = await show(schedule, plan, { colorScheme: 'dark', viewport: { width: 390, height: 800 } });
    await page.getByRole('heading', { name: 'Timeline' }).click();
    expect(await page.locator('#gantt svg').first().isVisible()).toBe(true);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    const paper = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
    expect(await paper()).toBe('rgb(26, 35, 44)');
    await page.emulateMedia({ media: 'print' });
    expect(await paper()).toBe('rgb(255, 255, 255)');
  });

  test('says Go nowhere if a rule is broken', async () => {
    const violations = [{ rule: 'gust', campaign: 'service', turbine: 'A1', message: 'gusts of 30 m/s' }];
    const page = await show({ ...schedule, violations }, plan);
    expect(await visible(page, '.week .verdict')).toEqual(['Under way', 'No-go', 'No-go', 'No-go']);
  });

  test('says which trip breaks the rule', async () => {
    const gust = { rule: 'gust', campaign: 'service', turbine: 'A1', message: 'gusts of 30 m/s' };
    const page = await show({ ...schedule, violations: [{ ...gust, time: may(7, 10) }] }, plan);
    const elsewhere = 'A rule is broken elsewhere';
    expect(await visible(page, '.week .why')).toEqual([elsewhere, 'Breaks gust', elsewhere]);
    const sheet = (date: string) => page.locator('.card', { hasText: date }).textContent();
    expect(await sheet('Mon 2024-05-06')).toMatch(/No-go.*breaks a rule elsewhere/s);
    expect(await sheet('Tue 2024-05-07')).toMatch(/No-go.*A1 service: gusts of 30 m\/s\./s);
  });
});

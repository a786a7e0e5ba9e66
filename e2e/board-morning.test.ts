import { lullJson, until } from '@lull/testing';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import {
  accessibilityFaults,
  bar,
  boardSite,
  dragTo,
  PLAN,
  press,
  riseBetween,
  scheduleOn,
  showView,
  startBoard,
  told,
  totals,
  totalsOf,
  WAVES_M,
  weatherCsv,
} from './test-support/board';
import { useBrowser } from './test-support/browser';
import { stopAll } from './test-support/commands';

const browse = useBrowser();
afterEach(stopAll);

const LAPTOP = { width: 1366, height: 768 };
const TABLET = { width: 820, height: 1180 };
const PHONE = { width: 390, height: 844 };

async function open(url: string, options = {}) {
  const page = await browse(url, { viewport: LAPTOP, ...options });
  page.setDefaultTimeout(90_000);
  await page.locator('#lost-today').waitFor();
  return page;
}

/** A board whose accepted schedule has T1 and T2 today, T3 on Tuesday and T4 on Wednesday. */
async function acceptedBoard(files = {}, options = {}) {
  const site = boardSite({ 'out/schedule.json': scheduleOn(3, 3, 4, 5), ...files });
  const board = await startBoard(site.plan);
  return { site, board, page: await open(board.url, options) };
}

const startOf = ({ jobs }, turbine: string) => jobs.find((job) => job.turbine === turbine).start;

test('a whole morning, with the figures of the command line', async () => {
  const site = boardSite();
  const first = await site.planByCommand();
  const page = await open((await startBoard(site.plan)).url);

  // It opens on today. Waves of 0.5 m and wind of 5 m/s leave 1 m and 7 m/s.
  await page.getByRole('heading', { name: 'Today, Monday 3 May 2027' }).waitFor();
  expect(await totals(page)).toEqual(totalsOf(first));
  expect(await page.locator('.trip .verdict').allTextContents()).toEqual(['✓ Go']);
  expect((await page.locator('.trip .room').allTextContents()).sort()).toEqual(['1.00 m', '7.0 m/s']);
  for (const job of first.jobs.filter(({ start }) => start.startsWith('2027-05-03')))
    await page
      .locator('.trip')
      .getByRole('button', { name: `${job.turbine} service` })
      .waitFor();

  // The price that is shown during a drag is what the drop then costs.
  await showView(page, 'Timeline');
  const promised = await dragTo(page, 'T1 service', '2027-05-07');
  await page.mouse.up();
  const message = await told(page, 'Moved');
  const moved = await site.evaluate('draft.json');
  const change = riseBetween(first, moved);
  expect(startOf(moved, 'T1')).toBe('2027-05-07T08:00:00Z');
  expect(promised).toContain(`Fri 7 May: ${change}`);
  expect(message).toBe(`Moved T1 service to Fri 7 May: ${change}.`);
  expect(await totals(page)).toEqual(totalsOf(moved));

  expect(await dragTo(page, 'T1 service', '2027-05-06')).toMatch(
    /^Thu 6 May is closed\. .*Waves reach 2\.4 m/,
  );
  await page.mouse.up();
  expect(await told(page, 'cannot go on Thu 6 May')).toContain('Waves reach 2.4 m');
  expect(await totals(page)).toEqual(totalsOf(moved));

  await press(page, 'Undo');
  await told(page, 'Undone: move T1 service to Fri 7 May');
  expect(await totals(page)).toEqual(totalsOf(first));
  await press(page, 'Redo');
  await told(page, 'Redone');
  await press(page, 'Pin');
  await told(page, 'Pinned T1 service');

  await press(page, 'Report a failure');
  await page.getByLabel('Turbine').selectOption('T5');
  await page.getByLabel('Down since').fill('2027-05-03T02:30');
  await press(page, 'Add the repair');
  await told(page, 'Added T5 repair');
  expect(site.read('plan.yaml')).toBe(
    PLAN.replace(
      'technicians: 2\n',
      '$&  - { name: repair, turbines: [T5], downSince: 2027-05-03T02:30, workHours: 6, technicians: 2, downtime: continuous, priority: 1 }\n',
    ) + '\npinned:\n  - { campaign: service, turbine: T1, start: 2027-05-07T08:00 }\n',
  );
  expect(await page.getByRole('button', { name: 'Accept' }).isDisabled()).toBe(true);
  expect(await page.locator('.chip').textContent()).toBe('Needs a replan');
  expect(await page.locator('.banner').textContent()).toMatch(/^New: not planned yet\. T5 repair\. Replan\./);

  await press(page, 'Replan now');
  await told(page, 'Replanned');
  await showView(page, 'Changes');
  const changesOn = (day) => page.getByRole('region', { name: day }).getByRole('listitem').allTextContents();
  expect(await changesOn('Monday 3 May')).toContainEqual(
    expect.stringMatching(/T5 repair.*a new visit.*A new failure\./),
  );
  expect(await changesOn('Friday 7 May')).toContainEqual(
    expect.stringMatching(/T1 service08:00–16:00, from .*Pinned to this day\./),
  );
  await press(page, 'Accept');
  await told(page, 'Accepted as revision 1');

  await page.reload();
  await page.getByText('Accepted, revision 1').waitFor();
  const accepted = await site.evaluate('schedule.json');
  expect(await totals(page)).toEqual(totalsOf(accepted));
  expect(JSON.parse(site.read('out/schedule.json'))).toMatchObject({
    revision: 1,
    jobs: accepted.jobs,
    hours: [],
  });
  expect(readdirSync(site.at('out/revisions'))).toEqual(['0000', '0001']);
  expect(JSON.parse(site.read('out/revisions/0000/schedule.json'))).toEqual(first);

  const next = await lullJson([
    'plan',
    site.plan,
    '--previous',
    site.at('out/schedule.json'),
    '--now',
    '2027-05-04T06:00',
    '--effort',
    'quick',
  ]);
  expect(next).toMatchObject({ revision: 2, violations: [] });
  expect(startOf(next, 'T1')).toBe('2027-05-07T08:00:00Z');
  expect(next.jobs.find(({ turbine }) => turbine === 'T5')).toMatchObject({
    status: 'JOB_STATUS_DONE',
    start: startOf(accepted, 'T5'),
  });
});

test('the keyboard does what a drag does', async () => {
  const { site, page } = await acceptedBoard();
  await showView(page, 'Timeline');
  await page.reload();
  await page.getByRole('application').waitFor();
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  const spoken = (text) => page.locator('[aria-live]', { hasText: text }).waitFor({ state: 'attached' });
  // The first stop is the link that skips to the timeline.
  await keys('Tab', 'Enter', 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown');
  await spoken('T4 service, Wed 5 May');
  await keys('Enter', 'ArrowRight');
  await spoken('Thu 6 May is closed');
  await keys('Escape', 'Enter');
  await spoken('Wed 5 May: ±0.0 MWh');
  // Monday is calmer still, but has no technicians to spare.
  await keys('ArrowLeft', 'ArrowLeft');
  await spoken('Mon 3 May is full');
  await keys('b');
  await spoken(/Tue 4 May: −.*the best day/);
  await keys('Enter');
  await told(page, 'Moved T4 service to Tue 4 May');
  await keys('p');
  await told(page, 'Pinned');
  await keys('Enter');
  await told(page, 'Unpin it first');
  await keys('Control+z');
  await told(page, 'Undone: pin');
  expect(site.read('plan.yaml')).toBe(PLAN);
  expect(startOf(await site.evaluate('draft.json'), 'T4')).toBe('2027-05-04T08:00:00Z');
});

test('on a tablet, a job is moved by taps, marked done, and given its hours left', async () => {
  const { site, page } = await acceptedBoard({}, { viewport: TABLET, hasTouch: true });
  await showView(page, 'Timeline');
  await bar(page, 'T3 service').tap();
  await press(page, 'Move');
  await page.locator('.prices').waitFor();
  await page.locator('[data-day="2027-05-08"]').tap();
  await told(page, 'Moved T3 service to Sat 8 May');
  await page.getByLabel('Hours left').fill('3');
  await press(page, 'Save');
  await told(page, 'with 3 hours left');
  await bar(page, 'T4 service').tap();
  await press(page, 'Mark done');
  await told(page, 'Marked T4 service done');
  expect(site.read('plan.yaml').slice(PLAN.length)).toBe(
    '\nprogress:\n  - { campaign: service, turbine: T3, remainingHours: 3, asOf: 2027-05-03T06:00 }\n  - { campaign: service, turbine: T4, done: true, asOf: 2027-05-03T06:00 }\n',
  );
  await press(page, 'Replan');
  await told(page, 'Replanned');
  const { jobs } = await site.evaluate('draft.json');
  expect(
    jobs.map(({ turbine, start, end }) => [turbine, (Date.parse(end) - Date.parse(start)) / 3_600_000]),
  ).toEqual([
    ['T1', 8],
    ['T2', 8],
    ['T3', 3],
  ]);
});

test('search and filters narrow the timeline, in rows of turbines, teams or vessels', async () => {
  const { page } = await acceptedBoard({ 'out/schedule.json': scheduleOn(3, 3, 4, 12) });
  await showView(page, 'Timeline');
  const rows = () => page.locator('.row .label').allTextContents();
  await page.getByLabel('Show', { exact: true }).selectOption('Provisional');
  await expect(rows()).resolves.toEqual(['T4']);
  expect(await page.locator('.row .visit.provisional').count()).toBe(1);
  await page.getByLabel('Show', { exact: true }).selectOption('All jobs');
  await page.getByLabel('Search').fill('t2 SERV');
  await expect(rows()).resolves.toEqual(['T2']);
  await page.getByLabel('Search').fill('');
  await press(page, 'Team');
  await expect(rows()).resolves.toEqual(['Team 1', 'Team 2']);
  await press(page, 'Vessel');
  await expect(rows()).resolves.toEqual(['Tern']);
});

test('a hired vessel’s row shows its hire, and the day on which to order it', async () => {
  const hired = PLAN.replace('dayRate: 100,', 'dayRate: 100, payment: spot, minHireDays: 4, noticeDays: 1,');
  const { page } = await acceptedBoard({ 'plan.yaml': hired, 'out/schedule.json': scheduleOn(7, 7, 8, 8) });
  await showView(page, 'Timeline');
  await press(page, 'Vessel');
  const titleOf = (mark: string) =>
    page.locator('.row', { hasText: 'Tern' }).locator(mark).getAttribute('title');
  expect(await titleOf('.on-hire')).toBe('On hire from Fri 7 May to Mon 10 May');
  expect(await titleOf('.hire-order')).toMatch(/^Order it on Thu 6 May/);
});

test('a new forecast turns a go into a no-go, and a broken plan shows its problems until it is mended', async () => {
  const { site, page } = await acceptedBoard();
  writeFileSync(site.at('forecast.csv'), weatherCsv(WAVES_M.with(0, 1.8)));
  await told(page, 'forecast.csv changed on disk');
  expect(new Set(await page.locator('.trip .verdict').allTextContents())).toEqual(new Set(['✕ No-go']));
  expect(await page.getByRole('button', { name: 'Accept' }).isDisabled()).toBe(true);
  expect(await accessibilityFaults(page)).toEqual([]);

  writeFileSync(site.plan, PLAN.replace('workHours', 'wrokHours'));
  await page
    .getByRole('alert')
    .getByText(/plan\.yaml:31: .*Did you mean "workHours"/)
    .waitFor();
  expect(await page.locator('.verdict').count()).toBe(0);
  expect(await accessibilityFaults(page)).toEqual([]);
  writeFileSync(site.plan, PLAN);
  // The broken plan gave the same message, so only the verdicts show that the mended one has been read.
  await page.locator('.trip .verdict').first().waitFor();
  await told(page, 'plan.yaml changed on disk');
  await press(page, 'Replan');
  await told(page, 'Replanned');
  await page.getByRole('heading', { name: 'Nobody goes out' }).waitFor();
});

test("two tabs see each other's edits, and a job held in one is put back when the other changes the plan", async () => {
  const { site, board, page } = await acceptedBoard();
  const other = await open(board.url);
  for (const tab of [page, other]) await showView(tab, 'Timeline');
  await dragTo(other, 'T4 service', '2027-05-07');
  await dragTo(page, 'T3 service', '2027-05-07');
  await page.mouse.up();
  await told(page, 'Moved T3');
  await told(other, 'was put back');
  await other.mouse.up();
  await dragTo(other, 'T4 service', '2027-05-08');
  await other.mouse.up();
  await told(other, 'Moved T4');
  const draft = await site.evaluate('draft.json');
  expect(['T3', 'T4'].map((id) => startOf(draft, id))).toEqual([
    '2027-05-07T08:00:00Z',
    '2027-05-08T08:00:00Z',
  ]);
  await until('the first tab to follow', async () => `${await totals(page)}` === `${totalsOf(draft)}`);
});

test('today has the shift’s weather hour by hour, and each day of the week its worst', async () => {
  // One hour of Tuesday is over the limit of 12 m/s, in a day whose mean is about half of that.
  const forecast = weatherCsv().replace('2027-05-04T13:00:00.000Z,6,', '2027-05-04T13:00:00.000Z,12.4,');
  const { page } = await acceptedBoard({ 'forecast.csv': forecast });
  const tuesday = page.getByRole('group', { name: 'The week' }).getByRole('button', { name: 'Tue 4' });
  expect(await tuesday.textContent()).toBe('Tue 4No-go12.4 m/s0.6 m');
  await tuesday.click();
  const wind = page.getByRole('row', { name: 'Hub wind limit 12 m/s' });
  await wind.locator('.over', { hasText: '12.4' }).waitFor();
  expect((await wind.getByRole('cell').allTextContents()).join(' ')).toContain('6.0 6.0 12.4 6.0 6.0');
  expect(await page.locator('.trip .verdict').allTextContents()).toEqual(['✕ No-go']);
});

test('a plan with no room offers best effort, and a pin that drops a job is named with its cure', async () => {
  const pinned = `${PLAN}pinned: [{ campaign: service, turbine: T1, start: 2027-05-06 }]\n`;
  const site = boardSite({ 'plan.yaml': pinned });
  const page = await browse((await startBoard(site.plan)).url, { viewport: LAPTOP });
  page.setDefaultTimeout(90_000);
  await page.locator('.page').getByRole('button', { name: 'Switch on best effort and replan' }).click();
  const leftOut = page.getByRole('region', { name: 'Left out' });
  expect(await leftOut.textContent()).toContain('It is pinned to Thu 6 May.');
  await told(page, 'first schedule');
  await leftOut.getByRole('button', { name: 'Unpin' }).click();
  await told(page, 'Unpinned T1 service');
  await press(page, 'Replan');
  await told(page, 'Replanned');
  expect(await leftOut.count()).toBe(0);
  expect(site.read('plan.yaml')).toBe(`${PLAN}pinned: []\n\nbestEffort: true\n`);
});

test('a drag says before the drop how late the job would be', async () => {
  const due = PLAN.replace(
    '    workHours',
    '    overrides: { T4: { latestFinish: 2027-05-05, lateCostPerDay: 10 } }\n$&',
  );
  const { page } = await acceptedBoard({ 'plan.yaml': due });
  await showView(page, 'Timeline');
  expect(await dragTo(page, 'T4 service', '2027-05-07')).toContain(', 2 days late');
});

test('day sheets print one to a page, and the exports download', async () => {
  const { site, page } = await acceptedBoard();
  await press(page, 'Accept');
  await told(page, 'Accepted');
  await showView(page, 'Day sheets');
  await page.getByLabel('Days').selectOption('Seven days');
  expect(await page.locator('.sheet').count()).toBe(3);
  const sheet = await page.locator('.sheet').first().textContent();
  for (const words of ['Forecast received Mon 3 May 06:00', 'Team 1, 2 people', 'Actual time', 'Names'])
    expect(sheet).toContain(words);
  expect((await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(3);

  await showView(page, 'Exports');
  for (const name of ['schedule.csv', 'schedule.ics', 'schedule.json', 'report.html', 'day-sheets.csv']) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name, exact: true }).click(),
    ]);
    expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
      name,
      site.read('out', name),
    ]);
  }
});

test.each([
  ['laptop', LAPTOP],
  ['tablet', TABLET],
  ['phone', PHONE],
])(
  "on a %s, every view fits, passes the accessibility check in light and dark, and shows users' text as text",
  async (_, viewport) => {
    const text = '<img src=x onerror=alert(1)><script>alert(2)</script>';
    const plan = PLAN.replace('Small Bank', `"${text}"`)
      .replace('name: Tern', 'name: "<b>Tern</b>"')
      .replace('    workHours', `    description: "${text}"\n$&`);
    const { page } = await acceptedBoard(
      { 'plan.yaml': plan, 'out/schedule.json': scheduleOn(3, 3, 4, 12) },
      { viewport },
    );
    const check = async () => {
      await page.emulateMedia({ colorScheme: 'light' });
      expect(await accessibilityFaults(page)).toEqual([]);
      // The dark scheme changes nothing but colours, and these are the rules that look at those.
      await page.emulateMedia({ colorScheme: 'dark' });
      expect(await accessibilityFaults(page, ['color-contrast', 'link-in-text-block'])).toEqual([]);
      expect(await page.locator('body img, body script, h3 b').count()).toBe(0);
      expect(await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
    };
    expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe(text);
    expect(await page.locator('.trip').textContent()).toContain(`T1 service ${text}`);
    await showView(page, 'Timeline');
    const row = await page.locator('.row').first().boundingBox();
    expect(row.y + row.height).toBeLessThan(viewport.height);
    await dragTo(page, 'T3 service', '2027-05-07');
    await check();
    await page.mouse.up();
    await told(page, 'Moved');
    await check();
    for (const name of ['Today', 'Changes', 'Day sheets', 'Exports']) {
      await showView(page, name);
      await check();
    }
    await press(page, 'Report a failure');
    await check();
    expect(await page.locator('header').evaluate((one) => getComputedStyle(one).backgroundColor)).toBe(
      'rgb(26, 35, 44)',
    );
  },
);

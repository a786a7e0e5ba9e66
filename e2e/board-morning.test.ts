import { lullJson, until } from '@lull/testing';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import {
  accessibilityFaults,
  bar,
  boardSite,
  dragTo,
  NOW,
  PLAN,
  press,
  scheduleOn,
  showView,
  startBoard,
  told,
  WAVES_M,
  weatherCsv,
} from './test-support/board';
import { tableRows, useBrowser } from './test-support/browser';
import { stopAll } from './test-support/commands';

const browse = useBrowser();
afterEach(stopAll);

const LAPTOP = { width: 1366, height: 768 };
const TABLET = { width: 820, height: 1180 };

async function open(url: string, options = {}) {
  const page = await browse(url, { viewport: LAPTOP, ...options });
  page.setDefaultTimeout(90_000);
  await page.locator('#lost-energy').waitFor();
  return page;
}

/** A board whose accepted schedule has T1 and T2 today, T3 on Tuesday and T4 on Wednesday. */
async function acceptedBoard(files = {}, options = {}) {
  const site = boardSite({ 'out/schedule.json': scheduleOn(3, 3, 4, 5), ...files });
  const board = await startBoard(site.plan);
  return { site, board, page: await open(board.url, options) };
}

const figure = (value: number, digits: number) =>
  value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
const totals = async (page) => [
  await page.locator('#lost-energy').textContent(),
  await page.locator('#cost').textContent(),
];
const totalsOf = ({ lostEnergyMwh, cost }) => [
  `${figure(lostEnergyMwh, 1)} MWh`,
  `${figure(cost.total, 0)} EUR`,
];
const startOf = ({ jobs }, turbine: string) => jobs.find((job) => job.turbine === turbine).start;

test('a whole morning, with the figures of the command line', async () => {
  const site = boardSite();
  const first = await lullJson(['plan', site.plan, '--now', NOW, '--out', site.at('out')]);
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
  const change = `+${figure(moved.lostEnergyMwh - first.lostEnergyMwh, 1)} MWh lost, +${figure(moved.cost.total - first.cost.total, 0)} EUR`;
  expect(startOf(moved, 'T1')).toBe('2027-05-07T08:00:00Z');
  expect([promised, message]).toEqual([`Fri 7 May: ${change}`, `Moved T1 service to Fri 7 May: ${change}.`]);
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

  await press(page, 'Replan now');
  await told(page, 'Replanned');
  await showView(page, 'Changes');
  const changes = await tableRows(page, 'Changed jobs');
  expect(changes).toContainEqual(
    expect.objectContaining({ 'Job, the nearest first': 'T5 repair', Change: 'added' }),
  );
  expect(changes).toContainEqual(
    expect.objectContaining({ 'Job, the nearest first': 'T1 service', Draft: 'Fri 7 May 08:00–16:00' }),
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
  await page.getByRole('application').focus();
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  const spoken = (text) => page.locator('[aria-live]', { hasText: text }).waitFor({ state: 'attached' });
  await keys('ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown');
  await spoken('T4 service, Wed 5 May');
  await keys('Enter', 'ArrowRight');
  await spoken('Thu 6 May is closed');
  await keys('Escape', 'Enter');
  await spoken('Wed 5 May: ±0.0 MWh');
  // Monday is calmer still, but has no technicians to spare.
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
    '\nprogress:\n  - { campaign: service, turbine: T3, remainingHours: 3 }\n  - { campaign: service, turbine: T4, done: true }\n',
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

test('day sheets print one to a page, and the exports download', async () => {
  const { site, page } = await acceptedBoard();
  await press(page, 'Accept');
  await told(page, 'Accepted');
  await showView(page, 'Day sheets');
  await page.getByLabel('Days').selectOption('Seven days');
  expect(await page.locator('.sheet').count()).toBe(3);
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
])(
  "on a %s, every view fits, passes the accessibility check, and shows users' text as text",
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
      expect(await accessibilityFaults(page)).toEqual([]);
      expect(await page.locator('body img, body script, h3 b').count()).toBe(0);
      expect(await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
    };
    expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe(text);
    expect(await page.locator('.trip').textContent()).toContain(`T1 service ${text}`);
    await showView(page, 'Timeline');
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
  },
);

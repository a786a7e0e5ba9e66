// Whole days in Chromium, as a planner lives them. No file is edited by hand.
import { scratchFolder } from '@lull/testing';
import { readdirSync, readFileSync } from 'node:fs';
import {
  accessibilityFaults,
  examplePath,
  exampleSite,
  press,
  showView,
  siteIn,
  startBoard,
  startBoardAt,
  told,
  totals,
  totalsOf,
} from './test-support/board';
import { tableRows, useBrowser } from './test-support/browser';
import { stopAll } from './test-support/commands';

const browse = useBrowser();
afterEach(stopAll);

async function open(url: string) {
  const page = await browse(url, { viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(90_000);
  return page;
}

/** Drops files on the page, as from the desktop. */
async function dropOn(page, files: Record<string, string>) {
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(all)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.locator('main').dispatchEvent('drop', { dataTransfer });
  for (const name of Object.keys(files)) await page.getByRole('region', { name, exact: true }).waitFor();
}

const exampleFile = (...path: string[]) => readFileSync(examplePath(...path), 'utf8');

test('three days in a row, with the figures of the command line', async () => {
  const site = exampleSite();
  const board = await startBoardAt(site.plan, '2027-06-07T06:00', '+02:00');
  const page = await open(board.url);
  const card = (name: string) => page.getByRole('region', { name, exact: true });
  let now = '2027-06-07T06:00';
  const goTo = async (time: string) => {
    await board.goTo((now = time));
    await page.locator('#clock', { hasText: `${Number(time.slice(8, 10))} Jun ${time.slice(11)}` }).waitFor();
    await page.locator('.banner.busy').waitFor({ state: 'detached' });
  };
  const accept = async (name: string) => {
    await press(page, 'Accept');
    await told(page, `Accepted as ${name}`);
    const schedule = await site.evaluate('schedule.json', now);
    expect(await totals(page)).toEqual(totalsOf(schedule));
    const today = schedule.days.find(({ date }) => date === now.slice(0, 10));
    expect(await page.locator('#lost-today').textContent()).toBe(`${today.lostEnergyMwh.toFixed(1)} MWh`);
    return schedule;
  };
  const replanAndAccept = async (name: string) => {
    await press(page, 'Replan');
    await told(page, 'Replanned');
    return accept(name);
  };
  const hoursFrom = ({ jobs }, campaign: string, date: string) =>
    jobs
      .find((job) => job.campaign === campaign)
      .visits.filter((visit) => visit.date >= date)
      .reduce((sum, { start, end }) => sum + (Date.parse(end) - Date.parse(start)) / 3_600_000, 0);

  // Monday
  await page.getByText('Draft, not accepted').waitFor();
  const monday = await accept('the first plan');

  // Tuesday: A2's service is not finished, new files come, and the vessel will be out on Thursday.
  await goTo('2027-06-08T06:30');
  expect(await card('Wind and waves').textContent()).toContain(
    'Old forecast: received Mon 7 Jun 06:00, 24 hours ago',
  );
  await page.getByRole('group', { name: 'A2 004102' }).getByRole('button', { name: 'Hours left' }).click();
  await page.getByLabel('Hours left on A2 004102').fill('3');
  expect(await accessibilityFaults(page)).toEqual([]);
  await press(page, 'Close yesterday');
  await told(page, 'Closed Mon 7 Jun, with 1 correction');

  await dropOn(page, {
    'orders.csv': exampleFile('tuesday/orders.csv'),
    'forecast.csv': exampleFile('tuesday/forecast.csv'),
  });
  expect(await card('orders.csv').textContent()).toContain(
    '1 order is new: 004150. 1 order is closed: 004101.',
  );
  expect(await tableRows(page, 'How orders.csv was read')).toContainEqual({
    'Read as': 'turbine',
    Column: 'Location',
  });
  expect(site.read('orders.csv')).toBe(exampleFile('monday/orders.csv'));
  for (const name of ['orders.csv', 'forecast.csv']) {
    await card(name).getByRole('button', { name: 'Use it' }).click();
    await told(page, `${name} now counts`);
  }
  expect(await page.locator('.banner').textContent()).toContain('New: not planned yet. B3 004150.');
  expect(await card('Wind and waves').textContent()).toContain('Forecast received Tue 8 Jun 06:30');

  await press(page, 'Overrule');
  await page.getByLabel('From').fill('2027-06-10T00:00');
  await page.getByLabel('Until').fill('2027-06-11T00:00');
  await page.getByLabel('Reason').fill('engine');
  expect(await accessibilityFaults(page)).toEqual([]);
  await press(page, 'Add the overrule');
  await told(page, 'Tern is out on Thu 10 Jun (engine)');
  const tuesday = await replanAndAccept('revision 1');
  expect(hoursFrom(tuesday, '004102', '2027-06-08')).toBe(3);
  expect(tuesday.daySheets.map(({ date }) => date)).not.toContain('2027-06-10');

  // At noon A1 fails, with the vessel at sea.
  await goTo('2027-06-08T12:00');
  await page.locator('.trip .verdict', { hasText: 'Under way' }).waitFor();
  await press(page, 'Report a failure');
  await page.getByRole('combobox', { name: 'Turbine' }).selectOption('A1');
  await page.getByLabel('Hours of work').fill('2');
  await press(page, 'Add the repair');
  await told(page, 'Added A1 repair');
  const noon = await replanAndAccept('revision 2');
  const madeByNoon = ({ daySheets: [{ departure, calls }] }) => [
    departure,
    calls.filter(({ time }) => time < '2027-06-08T10:00'),
  ];
  expect(madeByNoon(noon)).toEqual(madeByNoon(tuesday));
  expect(hoursFrom(noon, 'repair', '2027-06-08')).toBe(2);

  // Wednesday: an ordinary yesterday is one click. The engine is mended early, but the skipper will not sail today.
  await goTo('2027-06-09T06:00');
  const plan = site.read('plan.yaml');
  await press(page, 'Close yesterday');
  await told(page, 'Closed Tue 8 Jun, as Lull reckoned it');
  expect(site.read('plan.yaml')).toBe(plan);
  await card('Overrules').getByRole('button', { name: 'Remove' }).click();
  await told(page, 'Removed: Tern is out');
  await press(page, 'Overrule');
  await press(page, 'The skipper says no');
  await press(page, 'Add the overrule');
  await told(page, 'Nobody sails on Wed 9 Jun');
  await card('Overrules').getByRole('button', { name: 'Edit' }).click();
  await page.getByLabel('Reason').fill('fog');
  await press(page, 'Save');
  await told(page, 'Nobody sails on Wed 9 Jun (fog)');
  expect(await page.locator('.trip .verdict').allTextContents()).toEqual(['✕ No-go']);
  const wednesday = await replanAndAccept('revision 3');
  expect(wednesday.daySheets[0].date).toBe('2027-06-10');
  expect(hoursFrom(wednesday, '004102', '2027-06-08')).toBe(3);
  expect(wednesday.pastDaySheets.map(({ calls }) => calls)).toEqual(
    [monday, noon].map(({ daySheets }) => daySheets[0].calls),
  );
});

test('from an empty folder to a printed sheet', async () => {
  const site = siteIn(scratchFolder());
  const page = await open((await startBoard(site.at(), ['--now', '2027-06-07T06:00'])).url);
  await page.getByRole('heading', { name: 'Set up a plan from your own files' }).waitFor();
  const positions = ['A', 'B'].flatMap((row, y) =>
    [1, 2, 3, 4].map((x) => `${row}${x},${900 * x},${950 * y}`),
  );
  await dropOn(page, {
    'sites.csv': ['id,x,y', ...positions].join('\n'),
    'curve.csv':
      'speedMps,powerKw,ct\n3,0,0.8\n5,480,0.8\n7,1540,0.8\n9,3420,0.8\n11,6000,0.66\n25,6000,0.06',
    'notes.txt': 'Ring the harbour master',
  });
  await page.getByText('None of the files gives the weather').waitFor();
  await page.getByRole('region', { name: 'notes.txt' }).getByRole('button', { name: 'Leave it' }).click();
  await page.getByRole('region', { name: 'notes.txt' }).waitFor({ state: 'detached' });
  await page
    .locator('[type=file]')
    .setInputFiles(['forecast.csv', 'orders.csv'].map((name) => examplePath('monday', name)));
  await page.getByRole('heading', { name: 'orders.csv work orders' }).waitFor();
  expect(await accessibilityFaults(page)).toEqual([]);

  const answer = (key: string, text: string) => page.locator(`[name=${key}]`).fill(text);
  await answer('timeZone', 'Mars/Olympus');
  await press(page, 'Write the plan');
  await told(page, 'Mars/Olympus');
  expect(readdirSync(site.at()).filter((name) => !name.startsWith('.'))).toEqual([]);
  await answer('timeZone', 'Europe/Copenhagen');
  await answer('teamSize', '3');
  await press(page, 'Write the plan');
  await told(page, 'Here is a first schedule');
  await press(page, 'Accept');
  await told(page, 'Accepted as the first plan');
  expect(site.read('orders.csv')).toBe(exampleFile('monday/orders.csv'));

  await showView(page, 'Day sheets');
  const { daySheets } = await site.evaluate('schedule.json', '2027-06-07T06:00');
  const today = daySheets.filter(({ date }) => date === '2027-06-07');
  const calls = (await tableRows(page, `Day sheet for Monday 7 June 2027, ${today[0].vessel}`)).filter(
    (row) => row.Turbine,
  );
  expect(calls.map((row) => row.Turbine)).toEqual(today[0].calls.map(({ turbine }) => turbine));
  expect(calls[0]).toMatchObject({ Team: expect.stringMatching(/^Team \d$/), People: '3' });
  expect((await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(
    today.length,
  );
});

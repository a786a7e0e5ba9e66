import { scratchFolder } from '@lull/testing';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { boardSite, PLAN, scheduleOn, startBoard, WAVES_M, weatherCsv } from './test-support/board';
import { stopAll } from './test-support/commands';

afterEach(stopAll);

const ROUGH_MONDAY = weatherCsv(WAVES_M.with(0, 1.8));

async function openBoard(site) {
  const board = await startBoard(site.plan);
  await board.settled();
  const preview = async (name: string, content: string) => {
    await board.drop(name, content);
    return (await board.snapshot()).state.dropped.at(-1);
  };
  return { board, preview };
}

const siteWith = (files = {}) => boardSite({ 'out/schedule.json': scheduleOn(3, 3, 4, 5), ...files });

test('a dropped forecast counts only once it is used, keeps the one that it replaces, and can be undone', async () => {
  const site = siteWith();
  const { board, preview } = await openBoard(site);
  const file = await preview('monday.csv', ROUGH_MONDAY);
  expect(file).toMatchObject({ kind: 'weather', use: 'In place of forecast.csv', problems: [] });
  expect(file.effects).toContain('2 jobs can no longer go as planned.');
  expect(file.readings[0].rows).toContainEqual(expect.arrayContaining(['waveHeightM', 'm']));
  expect((await board.snapshot()).view.trips[0].verdict).toBe('go');
  expect(site.read('forecast.csv')).toBe(weatherCsv());

  expect((await board.viewAfter({ kind: 'use-file', name: 'monday.csv' })).trips[0].verdict).toBe('no-go');
  expect(site.read('forecast.csv')).toBe(ROUGH_MONDAY);
  expect(site.read('replaced/2027-05-03T0600-forecast.csv')).toBe(weatherCsv());
  expect((await board.viewAfter({ kind: 'undo' })).trips[0].verdict).toBe('go');
  expect([site.read('forecast.csv'), site.read('plan.yaml')]).toEqual([weatherCsv(), PLAN]);
});

test('a forecast that rewrites yesterday says so before it counts', async () => {
  const board = await startBoard(siteWith().plan, ['--now', '2027-05-04T06:00']);
  await board.settled();
  await board.drop('tuesday.csv', ROUGH_MONDAY);
  expect((await board.snapshot()).state.dropped[0].effects).toContain(
    'By this file, 2 jobs lost hours on Mon 3 May.',
  );
});

test('a new issue joins the plan’s forecasts, with the issue time that the planner gives', async () => {
  const site = siteWith({
    'plan.yaml': PLAN.replace(
      'files: [forecast.csv]',
      'forecasts: [{ path: forecast.csv, issued: 2027-05-02T18:00 }]',
    ),
  });
  const { board, preview } = await openBoard(site);
  const { use } = await preview('new.csv', ROUGH_MONDAY);
  await board.viewAfter({ kind: 'try-file', name: 'new.csv', use, issued: '2027-05-03T05:00' });
  const view = await board.viewAfter({ kind: 'use-file', name: 'new.csv' });
  expect(view.trips[0].verdict).toBe('no-go');
  expect(view.trips[1].forecast).toEqual({ issuedMs: Date.parse('2027-05-03T05:00Z') });
  expect(site.read('received/2027-05-03T0600-new.csv')).toBe(ROUGH_MONDAY);
  expect(site.read('forecast.csv')).toBe(weatherCsv());
});

test('an export is read with the plan’s own columns, and one with a fault names its line and cannot be used', async () => {
  const site = siteWith({
    'plan.yaml': `${PLAN}workOrders: [{ file: orders.csv, columns: { id: Zed, turbine: Why, workHours: Ex } }]\n`,
    'orders.csv': 'Zed,Why,Ex\n7,T5,2\n',
  });
  const { board, preview } = await openBoard(site);
  expect(await preview('tuesday.csv', 'Zed,Why,Ex\n8,T5,2\n')).toMatchObject({
    use: 'In place of orders.csv',
    effects: ['1 order is new: 8.', '1 order is closed: 7.', expect.any(String)],
  });
  expect((await preview('orders.csv', 'Zed,Why,Ex\n8,T9,2\n')).problems[0]).toMatch(/^orders\.csv:2.*T9/);
  expect(await board.act({ kind: 'use-file', name: 'orders.csv' })).toMatchObject({ tone: 'refused' });
  expect((await preview('letter.txt', 'Dear all')).problems[0]).toMatch(/^letter\.txt.*Lull can tell/);
  expect(site.read('orders.csv')).toBe('Zed,Why,Ex\n7,T5,2\n');
});

test('uploads are bounded, and are written only inside the plan’s folder', async () => {
  const elsewhere = scratchFolder({ 'shared.csv': weatherCsv() });
  const site = siteWith({ 'plan.yaml': PLAN.replace('[forecast.csv]', '[linked.csv]') });
  symlinkSync(join(elsewhere, 'shared.csv'), site.at('linked.csv'));
  const { board, preview } = await openBoard(site);

  const status = await new Promise((resolve, reject) => {
    const headers = { 'Content-Length': 32 * 2 ** 20 + 1 };
    const asking = request(`${board.url}files?name=big.csv`, { method: 'POST', headers }, (response) => {
      resolve(response.statusCode);
      asking.destroy();
    });
    asking.on('error', reject).write('time');
  });
  expect(status).toBe(413);

  const { name } = await preview('../..\\.new.csv', ROUGH_MONDAY);
  expect(name).toBe('new.csv');
  expect(await board.act({ kind: 'use-file', name: '../plan.yaml' })).toMatchObject({ tone: 'refused' });
  await board.viewAfter({ kind: 'use-file', name });
  expect(readFileSync(join(elsewhere, 'shared.csv'), 'utf8')).toBe(weatherCsv());
  expect(site.read('plan.yaml')).toContain('files: [received/2027-05-03T0600-new.csv]');

  symlinkSync(elsewhere, site.at('replaced'));
  await preview('later.csv', weatherCsv());
  expect((await board.act({ kind: 'use-file', name: 'later.csv' })).text).toContain(
    'leads out of the plan’s folder',
  );
  expect(readdirSync(elsewhere)).toEqual(['shared.csv']);

  await board.stop();
  expect(readdirSync(site.at()).filter((one) => one.startsWith('.'))).toEqual([]);
  expect(existsSync(site.at('later.csv'))).toBe(false);
});

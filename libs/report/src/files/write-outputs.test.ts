import { InputError } from '@lull/foundation';
import { scratchFolder } from '@lull/testing';
import { readdirSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { checkOutputFolder, scheduleText, writeOutputs } from '..';
import { madeUpPlan, madeUpReplan, madeUpSchedule } from '../test-support/made-up';

jest.mock('node:fs/promises', () => {
  const real = jest.requireActual('node:fs/promises');
  return { ...real, writeFile: jest.fn(real.writeFile) };
});

const ALWAYS = ['schedule.json', 'schedule.csv', 'schedule.ics', 'report.html', 'visits.csv', 'outages.csv'];
const contents = (dir: string) =>
  Object.fromEntries(readdirSync(dir).map((name) => [name, readFileSync(join(dir, name), 'utf8')]));

test('creates the folder, and one schedule always gives the same bytes', async () => {
  const [first, second] = [join(scratchFolder(), 'a', 'b'), scratchFolder()];
  expect(await writeOutputs(first, madeUpSchedule(), madeUpPlan())).toEqual(
    ALWAYS.map((name) => join(first, name)),
  );
  await writeOutputs(second, madeUpSchedule(), madeUpPlan());
  expect(contents(first)).toEqual(contents(second));
  expect(JSON.parse(contents(first)['schedule.json'])).toMatchObject({ lostEnergyMwh: 30, violations: [] });
});

test('day sheets come and go with the vessels, and other files stay', async () => {
  const dir = scratchFolder({ 'notes.txt': 'mine' });
  const { schedule, plan } = madeUpReplan();
  await writeOutputs(dir, schedule, plan);
  expect(readdirSync(dir)).toContain('day-sheets.csv');
  await writeOutputs(dir, madeUpSchedule(), madeUpPlan());
  expect(readdirSync(dir).sort()).toEqual([...ALWAYS, 'notes.txt'].sort());
});

test('a disk that fills up halfway leaves the earlier outputs as they were', async () => {
  const dir = scratchFolder();
  await writeOutputs(dir, madeUpSchedule(), madeUpPlan());
  const before = contents(dir);
  const real = jest.requireActual('node:fs/promises').writeFile;
  jest
    .mocked(writeFile)
    .mockImplementationOnce(real)
    .mockImplementationOnce(async (path) => {
      await real(path, 'half');
      throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
    });
  await expect(writeOutputs(dir, madeUpSchedule([]), madeUpPlan())).rejects.toThrow('the disk is full');
  expect(contents(dir)).toEqual(before);
});

test.each([
  ['taken', 'it is a file, not a folder'],
  ['taken/below', 'a part of its path is a file'],
  ['odd', 'report.html in it is a folder'],
])('the folder %s is refused: %s', async (name, cause) => {
  const dir = join(scratchFolder({ taken: '', 'odd/report.html/x': '' }), name);
  await expect(checkOutputFolder(dir)).rejects.toThrow(
    `${dir}: the outputs cannot be written there: ${cause}`,
  );
  await expect(writeOutputs(dir, madeUpSchedule(), madeUpPlan())).rejects.toThrow(InputError);
});

test('checking a folder does not create it', async () => {
  const dir = scratchFolder();
  await checkOutputFolder(join(dir, 'new', 'deep'));
  expect(readdirSync(dir)).toEqual([]);
});

test('text needs neither the chart nor the calendar library', async () => {
  await jest.isolateModulesAsync(async () => {
    for (const library of ['ical-generator', '@observablehq/plot']) {
      jest.doMock(library, () => {
        throw new Error(`${library} was loaded`);
      });
    }
    const fresh = await import('..');
    expect(fresh.scheduleText(madeUpSchedule())).toBe(scheduleText(madeUpSchedule()));
    await expect(fresh.scheduleIcs(madeUpSchedule(), madeUpPlan())).rejects.toThrow(
      'ical-generator was loaded',
    );
  });
});

import { scratchFolder } from '@lull/testing';
import {
  chmodSync,
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { Revisions } from './revisions';
import { replaceFile } from './whole-file';

const mockDisk = { afterStep: () => undefined, hasLinks: true };
jest.mock('node:fs/promises', () => {
  const real = jest.requireActual('node:fs/promises');
  const watched =
    (name) =>
    async (...args) => {
      if (name === 'symlink' && !mockDisk.hasLinks)
        throw Object.assign(new Error('no links'), { code: 'EPERM' });
      await real[name](...args);
      mockDisk.afterStep();
    };
  return {
    ...real,
    ...Object.fromEntries(['rename', 'symlink', 'rm', 'writeFile'].map((name) => [name, watched(name)])),
  };
});
afterEach(() => Object.assign(mockDisk, { afterStep: () => undefined, hasLinks: true }));

const NAMES = ['schedule.json', 'a.csv', 'b.csv', 'c.csv'];
const OLD = { 'schedule.json': 'old', 'a.csv': 'old a', 'b.csv': 'old b' };
const NEW = { 'schedule.json': 'new', 'a.csv': 'new a', 'c.csv': 'new c' };

const filesIn = (...path) =>
  Object.fromEntries(
    NAMES.filter((name) => existsSync(join(...path, name))).map((name) => [
      name,
      readFileSync(join(...path, name), 'utf8'),
    ]),
  );

const accept = (folder, old, files, number = 4) =>
  new Revisions(folder, NAMES).accept(
    { content: old && Buffer.from(old), number: number - 1 },
    number,
    async (into) => {
      mkdirSync(into);
      for (const [name, text] of Object.entries(files)) writeFileSync(join(into, name), text);
    },
  );

/** The folder as a kill would leave it after each step of an accept. */
async function everyStep(old) {
  const [folder, copies] = [scratchFolder(old), []];
  mockDisk.afterStep = () => {
    copies.push(scratchFolder());
    cpSync(folder, copies.at(-1), { recursive: true, verbatimSymlinks: true });
  };
  await accept(folder, old['schedule.json'], NEW);
  mockDisk.afterStep = () => undefined;
  expect(filesIn(folder)).toEqual(NEW);
  return copies;
}

test.each([
  ['over a schedule', OLD],
  ['into an empty folder', {}],
])('after any step of an accept %s, the files are all old or all new', async (_, old) => {
  const copies = await everyStep(old);
  const seen = copies.map((copy) => filesIn(copy));
  expect(new Set(seen.map((files) => JSON.stringify(files)))).toEqual(
    new Set([JSON.stringify(old), JSON.stringify(NEW)]),
  );
  for (const [i, copy] of copies.entries()) {
    await new Revisions(copy, NAMES).recover();
    expect(filesIn(copy)).toEqual(seen[i]);
    expect(
      readdirSync(copy).filter((name) => !lstatSync(join(copy, name)).isFile() || name[0] === '.'),
    ).toEqual(['revisions']);
    for (const name of readdirSync(join(copy, 'revisions')))
      expect(filesIn(copy, 'revisions', name)).toEqual({ '0003': OLD, '0004': NEW }[name]);
  }
});

test('on a disk without links, the next start finishes an accept that was cut short', async () => {
  mockDisk.hasLinks = false;
  for (const copy of await everyStep(OLD)) {
    await new Revisions(copy, NAMES).recover();
    expect([OLD, NEW]).toContainEqual(filesIn(copy));
  }
});

test('files that were edited by hand are kept beside the revision that they came from', async () => {
  const folder = scratchFolder();
  await accept(folder, undefined, OLD, 0);
  writeFileSync(join(folder, 'a.csv'), 'by hand');
  await accept(folder, 'old', NEW, 1);
  await accept(folder, 'new', OLD, 2);
  expect(readdirSync(join(folder, 'revisions'))).toEqual(['0000', '0000-2', '0001', '0002']);
  expect(filesIn(folder, 'revisions/0000-2')).toEqual({ ...OLD, 'a.csv': 'by hand' });
});

test('a schedule that someone else has just written is not replaced', async () => {
  const folder = scratchFolder(OLD);
  await expect(accept(folder, 'older', NEW)).rejects.toThrow('has changed on disk');
  expect(filesIn(folder)).toEqual(OLD);
});

describe('replacing the plan file', () => {
  const [before, after] = [Buffer.from('before'), Buffer.from('after')];

  test('follows a link and keeps permissions', async () => {
    const folder = scratchFolder({ real: before });
    chmodSync(join(folder, 'real'), 0o660);
    symlinkSync('real', join(folder, 'plan'));
    await replaceFile(join(folder, 'plan'), before, after);
    expect(readFileSync(join(folder, 'real'))).toEqual(after);
    expect(statSync(join(folder, 'real')).mode & 0o777).toBe(0o660);
    expect(readdirSync(folder)).toEqual(['plan', 'real']);
  });

  test('leaves a read-only file', async () => {
    const path = join(scratchFolder({ plan: before }), 'plan');
    chmodSync(path, 0o444);
    await expect(replaceFile(path, before, after)).rejects.toThrow('is read-only');
  });

  test('leaves a change that is saved while the new content is being written', async () => {
    const folder = scratchFolder({ plan: before });
    mockDisk.afterStep = () => writeFileSync(join(folder, 'plan'), 'theirs');
    await expect(replaceFile(join(folder, 'plan'), before, after)).rejects.toThrow('has changed on disk');
    expect(readdirSync(folder)).toEqual(['plan']);
    expect(readFileSync(join(folder, 'plan'), 'utf8')).toBe('theirs');
  });
});

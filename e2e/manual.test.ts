import { LIMITS } from '@lull/foundation';
import { planJsonSchema } from '@lull/plan-file';
import { repoPath } from '@lull/testing';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const read = (path) => readFileSync(repoPath(path), 'utf8');
const inFolder = (folder) => readdirSync(repoPath(folder)).map((name) => `${folder}/${name}`);
const pages = [
  'README.md',
  ...inFolder('docs').filter((path) => path.endsWith('.md')),
  ...inFolder('examples').map((folder) => `${folder}/README.md`),
].filter((path) => existsSync(repoPath(path)));

const BLOCK = /^```.*?\n(.*?)^```/gms;
const all = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const prose = (page) => read(page).replace(BLOCK, '');
const spans = (page) => all(prose(page), /`([^`]+)`/g);
const anchors = (page) =>
  all(prose(page), /^#+ (.+)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

/** Each command's flags, from the generated reference. */
const flagsOf = new Map(
  read('docs/commands.md')
    .split('\n### ')
    .slice(1)
    .map((section) => [all(section, /`(.+?)`/g)[0], all(section, /^\| `(--[\w-]+)/gm)]),
);

test('the generated tables are current', () => {
  const { status, stderr } = spawnSync(process.execPath, [repoPath('tools/manual.mjs'), '--check'], {
    encoding: 'utf8',
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});

describe.each(pages)('%s', (page) => {
  const shown = [...spans(page), ...all(read(page), BLOCK).flatMap((block) => block.split('\n'))];

  test('links to files and headings that exist', () => {
    const broken = all(prose(page), /\]\((?!https?:)(.+?)\)/g).filter((link) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(repoPath(target)) || (anchor && !anchors(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  });

  test('names source files and npm scripts that exist', () => {
    const paths = spans(page).filter((span) => /^(apps|libs|tools|deploy|e2e)\/[\w./-]*$/.test(span));
    expect(paths.filter((path) => !existsSync(repoPath(path)))).toEqual([]);
    expect(Object.keys(JSON.parse(read('package.json')).scripts)).toEqual(
      expect.arrayContaining(all(shown.join('\n'), /^npm run ([\w:-]+)/gm)),
    );
  });

  test('shows commands with flags that they have', () => {
    const wrong = all(shown.join('\n'), /^(?:\w+=\S+ )*(lull (?!help)[a-z][^#|&\n]*)/gm).filter((line) => {
      const isGroup = [...flagsOf.keys()].some((name) => name.startsWith(`${line} `));
      const command = [...flagsOf.keys()].findLast((name) => `${line} `.startsWith(`${name} `));
      if (command === undefined) return !isGroup;
      return all(line, /(--[\w-]+)/g).some((flag) => !flagsOf.get(command).includes(flag));
    });
    expect(wrong).toEqual([]);
  });
});

test('the README leads to every page', () => {
  const manual = pages.filter((page) => page.startsWith('docs/'));
  expect(manual.filter((page) => !read('README.md').includes(`](${page}`))).toEqual([]);
});

test('the page on work orders names every column that is no job key', () => {
  const { properties, definitions } = planJsonSchema();
  const { workOrders, campaigns } = properties;
  const columns = Object.keys(workOrders.items.properties.columns.properties);
  const named = [
    ...spans('docs/work-orders.md'),
    ...Object.keys({ ...campaigns.items.properties, ...definitions.limits.properties }),
  ];
  expect(columns.filter((column) => !named.includes(column))).toEqual([]);
});

test.each(Object.entries(LIMITS))('the plan reference states the limit on %s', (name, limit) =>
  expect(read('docs/plan-reference.md').split('## Size limits')[1]).toContain(
    name.endsWith('Bytes') ? `| ${limit / 2 ** 20} MiB` : `| ${limit.toLocaleString('en')} `,
  ),
);

import { LIMITS } from '@lull/foundation';
import { repoPath } from '@lull/testing';
import { WAKE_PRESETS } from '@lull/wake';
import { readFileSync } from 'node:fs';
import { planJsonSchema } from '.';
import { COLUMNS } from './work-orders/headings';

const page = readFileSync(repoPath('docs/plan-reference.md'), 'utf8');
const schema = planJsonSchema() as { definitions: { limits: object } };
const quoted = (text: string) => [...text.matchAll(/`(.+?)`/g)].map(([, word]) => word);

/** The path of every key. An override repeats its campaign's keys, and `limits` is a reference wherever it stands. */
function keyPaths(node, path: string[] = []): string[][] {
  if (typeof node !== 'object' || path.at(-1) === 'overrides') return [];
  // The keys of a margin are those of `limits`, and a forecast adds one key to a file's.
  if (path.at(-1) === 'margins') return [];
  // Work orders have a page for their columns, and take a campaign's job keys.
  if (path[0] === 'workOrders' && path.length > 1) return [];
  if (path.at(-1) === 'forecasts') return [[...path, 'issued']];
  const forms = [node.items ?? [], node.additionalProperties ?? [], node.anyOf ?? []].flat();
  return [
    ...forms.flatMap((form) => keyPaths(form, path)),
    ...Object.entries(node.properties ?? {}).flatMap(([key, child]) => [
      [...path, key],
      ...keyPaths(child, [...path, key]),
    ]),
  ];
}

/** The keys in the first column of each section's table, by the paths in its heading. */
const sections = new Map(
  page
    .split(/^##+ /m)
    .slice(1)
    .flatMap((section) => {
      const [heading] = section.split('\n');
      const table = /^\| Key .*?\n\n/ms.exec(section)?.[0] ?? '';
      const cells = [...table.matchAll(/^\|(.*?)\|/gm)].map(([, cell]) => cell);
      const keys = quoted(cells.join()).map((key) => key.split('.').at(-1));
      return (heading === 'Top level' ? [''] : quoted(heading)).map((name) => [name, keys.sort()] as const);
    }),
);

test('each section of the reference has the keys of the schema, and no others', () => {
  const expected = new Map<string, Set<string>>();
  for (const path of [...keyPaths(schema), ...keyPaths(schema.definitions.limits, ['limits'])]) {
    const owners = path.map((_, length) => path.slice(0, length).join('.'));
    const section = owners.findLast((owner) => sections.has(owner)) as string;
    expected.set(section, new Set([...(expected.get(section) ?? []), path[path.length - 1]]));
  }
  expect(sections).toEqual(new Map([...expected].map(([name, keys]) => [name, [...keys].sort()])));
});

test('the page on work orders names every column', () => {
  const named = [page, readFileSync(repoPath('docs/work-orders.md'), 'utf8')].flatMap(quoted);
  expect(named).toEqual(expect.arrayContaining(COLUMNS));
});

test('it names every wake model', () =>
  expect(quoted(page)).toEqual(expect.arrayContaining([...WAKE_PRESETS.keys()])));

test.each(Object.entries(LIMITS))('it states the limit on %s', (name, limit) =>
  expect(page.split('## Size limits')[1]).toContain(
    name.endsWith('Bytes') ? `| ${limit / 2 ** 20} MiB` : `| ${limit.toLocaleString('en')} `,
  ),
);

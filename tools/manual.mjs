// Writes the manual's reference tables and the example's JSON Schema from the source.
// With --check it writes nothing, and fails if a file is out of date.
import { build } from 'esbuild';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { commandTables } from './manual-commands.mjs';
import { planKeyTables } from './manual-plan-keys.mjs';
import { quantityTable } from './manual-quantities.mjs';
import { nodeBundle } from './node-bundle.mjs';
import { root } from './run.mjs';

const GENERATED = /(<!-- generated: (.+?) -->\n).*?(<!-- end generated -->)/gs;
const EXAMPLE_SCHEMA = 'examples/first-plan/plan.schema.json';

async function loadDefinitions() {
  const outfile = join(root, `.nx/manual-${process.pid}.mjs`);
  const contents = `
    export { createProgram } from './apps/cli/src/program';
    export { WEATHER_QUANTITIES } from './libs/foundation/src/quantities';
    export { planJsonSchema } from './libs/plan-file/src/schema/plan';
    export { settingsTable } from './libs/service-kit/src/settings-table';`;
  const withoutActions = {
    name: 'without-actions',
    setup: (bundler) =>
      bundler.onResolve({ filter: /^\./ }, ({ kind }) =>
        kind === 'dynamic-import' ? { external: true } : null,
      ),
  };
  await build({ ...nodeBundle, stdin: { contents, resolveDir: root }, outfile, plugins: [withoutActions] });
  return import(pathToFileURL(outfile)).finally(() => rmSync(outfile));
}

const { createProgram, planJsonSchema, settingsTable, WEATHER_QUANTITIES } = await loadDefinitions();
const tables = {
  commands: commandTables(createProgram()),
  'plan keys': planKeyTables(planJsonSchema()),
  quantities: quantityTable(WEATHER_QUANTITIES),
  settings: settingsTable(),
};
const read = (path) => readFileSync(join(root, path), 'utf8');
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);
const withTables = (text) =>
  text.replace(GENERATED, (_, open, name, close) => `${open}\n${tables[name]}\n\n${close}`);
const outdated = [
  ...pages.map((path) => [path, withTables(read(path))]),
  [EXAMPLE_SCHEMA, `${JSON.stringify(planJsonSchema(), null, 2)}\n`],
].filter(([path, text]) => text !== read(path));

for (const [path, text] of outdated) {
  if (process.argv.includes('--check')) {
    console.error(`${path} is out of date. Run "npm run manual".`);
    process.exitCode = 1;
  } else writeFileSync(join(root, path), text);
}

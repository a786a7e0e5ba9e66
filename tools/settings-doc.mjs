// Writes the table of settings into docs/operating.md, from their declaration.
import { build } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { nodeBundle } from './node-bundle.mjs';
import { root } from './run.mjs';

const outfile = join(root, 'node_modules/.cache/lull/settings-table.mjs');
await build({ ...nodeBundle, entryPoints: ['libs/service-kit/src/settings-table.ts'], outfile });
const { settingsTable } = await import(pathToFileURL(outfile));
const page = join(root, 'docs/operating.md');
const between = /(?<=<!-- generated: settings -->\n).*?(?=<!-- end generated -->)/s;
writeFileSync(
  page,
  readFileSync(page, 'utf8').replace(between, () => `\n${settingsTable()}\n\n`),
);

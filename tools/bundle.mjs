// Bundles the workspace into dist/. Each file in a project's src/entries becomes dist/<its name>.js, which
// code finds as "#dist/<its name>.js".
import { build } from 'esbuild';
import { chmodSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildPage } from './build-pages.mjs';
import { licenceNotices } from './licence-notices.mjs';
import { nodeBundle } from './node-bundle.mjs';
import { root } from './run.mjs';

const entryPoints = ['apps', 'libs']
  .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name, 'src', 'entries')))
  .filter((folder) => existsSync(folder))
  .flatMap((folder) =>
    readdirSync(folder).map((file) => ({ in: join(folder, file), out: basename(file, '.ts') })),
  );

rmSync(join(root, 'dist'), { recursive: true, force: true });
const { metafile } = await build({
  ...nodeBundle,
  entryPoints,
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  metafile: true,
});
writeFileSync(join(root, 'dist', 'LICENSES.txt'), licenceNotices(Object.values(metafile.outputs)));
await buildPage('libs/report/src/browser/report-page.ts');
await buildPage('apps/board/src/browser/board-page.tsx');
chmodSync(join(root, 'dist', 'lull.js'), 0o755);

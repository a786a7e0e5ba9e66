// Bundles a page's script, and the style sheet beside it, for report.html and for the board. Libraries go into the
// script, with the licence notices that their copies must keep.
import { build } from 'esbuild';
import { appendFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { licenceNotices } from './licence-notices.mjs';
import { root } from './run.mjs';

export async function buildPage(script) {
  const { dir, name } = parse(script);
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [script, `${dir}/${name}.css`],
    outdir: 'dist',
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    metafile: true,
    logLevel: 'warning',
  });
  const notices = licenceNotices([metafile.outputs[`dist/${name}.js`]]);
  appendFileSync(join(root, 'dist', `${name}.js`), `/*! Bundled libraries\n\n${notices}*/\n`);
}

// Bundles a page's script, and the style sheet beside it, for report.html and for the board. Libraries go into the
// script, with the licence notices that their copies must keep.
import { build } from 'esbuild';
import { appendFileSync, readFileSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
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
  const folders = Object.entries(metafile.outputs[`dist/${name}.js`].inputs)
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const licence = readFileSync(resolve(root, folder, 'LICENSE'), 'utf8').replaceAll('\r', '');
    return `${folder.replace(/^.*node_modules\//, '')}\n${licence}`;
  });
  appendFileSync(join(root, 'dist', `${name}.js`), `/*! Bundled libraries\n\n${notices.join('\n')}*/\n`);
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.mjs';

const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/**
 * esbuild's options for code that runs on Node. The package's `dependencies` and the files of dist/ stay outside the
 * bundle. Libraries of many small files are `devDependencies`, and so go into it: loading them one file at a time
 * would delay every command and every thread.
 */
export const nodeBundle = {
  absWorkingDir: root,
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: ['#dist/*', ...Object.keys(dependencies)],
  // A bundled CommonJS library needs `require` for Node's own modules.
  banner: {
    js: "import { createRequire as newRequire } from 'node:module'; const require = newRequire(import.meta.url);",
  },
  logLevel: 'warning',
};

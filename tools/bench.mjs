// Bundles bench/ apart from the package, and runs it with this command's arguments. With
// "write-site FOLDER [ORDERS]" it only writes the made-up site, with "guard" it runs the guard,
// and with "build" it runs nothing.
import { build } from 'esbuild';
import { nodeBundle } from './node-bundle.mjs';
import { run } from './run.mjs';

await build({
  ...nodeBundle,
  entryPoints: ['bench/main.ts', 'bench/guard.ts', 'bench/timed-plan.ts', 'bench/write-site.ts'],
  external: [...nodeBundle.external, 'playwright-core'],
  outdir: 'bench/dist',
});
const args = process.argv.slice(2);
const script = ['guard', 'write-site'].includes(args[0]) ? args.shift() : 'main';
if (args[0] !== 'build') run('node', [`bench/dist/${script}.js`, ...args], { stdio: 'inherit' });

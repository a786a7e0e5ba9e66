// Opens the board on the Tuesday of the worked morning. The board writes to its plan, so it gets a copy, which
// stays in out/ for the next time.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';

const [example, copy] = [join(root, 'examples/operators-morning'), join(root, 'out/example')];
for (const name of ['plan.yaml', 'history.csv'])
  cpSync(join(example, name), join(copy, name), { force: false });
cpSync(join(example, 'tuesday'), copy, { recursive: true, force: false });
const flags = ['--now', '2027-06-08T06:00', ...process.argv.slice(2)];
run('node', ['dist/lull.js', 'board', 'out/example/plan.yaml', ...flags], { stdio: 'inherit' });

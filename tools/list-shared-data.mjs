// Lists the tests' reference data, which lies outside the workspace, so that nx runs them anew when it changes.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.mjs';

const folder = process.env.LULL_SHARED_DIR ?? join(root, '../shared');
const names = existsSync(join(folder, 'reference')) ? readdirSync(folder, { recursive: true }) : [];
for (const name of names.sort()) {
  const { size, mtimeMs } = statSync(join(folder, name));
  console.log(name, size, mtimeMs);
}

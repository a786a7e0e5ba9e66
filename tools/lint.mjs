// Every static check but the type checker, of one project's folder or of everything. Start it through npm or nx:
// the module-boundary rule silently passes without the project graph that nx leaves behind.
import { imageOf, releasedCommits } from './releases.mjs';
import { run } from './run.mjs';

const [folder = '.'] = process.argv.slice(2);

run('eslint', ['--max-warnings=0', folder]);
run('prettier', ['--check', '--log-level=warn', folder]);
if (['.', 'libs/contracts'].includes(folder)) {
  run('buf', ['lint']);
  for (const commit of releasedCommits) run('buf', ['breaking', '--against', imageOf(commit)]);
}

// Builds each released commit from git history, and tests today's build against it. Arguments go to jest.
import { buildRelease } from './build-release.mjs';
import { releasedCommits } from './releases.mjs';
import { run } from './run.mjs';

for (const commit of releasedCommits) buildRelease(commit);
run('jest', ['--config', 'jest.upgrades.config.mjs', '--verbose', ...process.argv.slice(2)]);

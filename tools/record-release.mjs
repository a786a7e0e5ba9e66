// Records a commit as released: its protos, its API's types, and samples of what it stores. Commit what this writes.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { buildRelease, releaseFolder } from './build-release.mjs';
import { commitsFile, imageOf, releasedCommits, typesOf } from './releases.mjs';
import { root, run } from './run.mjs';

const [revision = 'HEAD'] = process.argv.slice(2);
const commit = run('git', ['rev-parse', '--verify', `${revision}^{commit}`], { stdio: 'pipe' })
  .toString()
  .slice(0, 7);
const samples = join(root, 'e2e/test-support/releases', commit);
if (!['plan.yaml', 'program.ts'].every((name) => existsSync(join(samples, name)))) {
  console.error(
    `First write a plan.yaml and a program.ts for this release in ${samples}, like those beside it.`,
  );
  process.exit(2);
}
buildRelease(commit);

run('buf', ['build', join(releaseFolder(commit), 'proto'), '--exclude-source-info', '-o', imageOf(commit)]);
const declarations = readFileSync(join(releaseFolder(commit), 'dist/api.d.ts'), 'utf8');
const source = ts.createSourceFile('api.d.ts', declarations, ts.ScriptTarget.Latest);
writeFileSync(typesOf(commit), ts.createPrinter({ removeComments: true }).printFile(source));
writeFileSync(
  commitsFile,
  `${JSON.stringify([...new Set([...releasedCommits, commit])]).replaceAll(',', ', ')}\n`,
);

if (!existsSync(join(samples, 'services.json'))) {
  process.env.LULL_RELEASE = commit;
  run('jest', ['--config', 'jest.upgrades.config.mjs', '--testMatch', '**/*.record.ts']);
}

import { repoPath, scratchFolder, startProgram } from '@lull/testing';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const read = (path: string) => readFileSync(repoPath(path), 'utf8');

const commits = JSON.parse(read('libs/contracts/releases/commits.json'));

describe.each(commits)("the linter's check against the contracts of %s", (commit) => {
  const checkAfter = (from: string, to: string) => {
    const folder = scratchFolder({ 'buf.yaml': read('buf.yaml') });
    const file = 'proto/lull/optimizer/v1/schedule.proto';
    cpSync(repoPath('proto'), join(folder, 'proto'), { recursive: true });
    expect(read(file)).toContain(from);
    writeFileSync(join(folder, file), read(file).replace(from, to));
    const against = repoPath(`libs/contracts/releases/${commit}.binpb`);
    return startProgram(repoPath('node_modules/.bin/buf'), ['breaking', '--against', against], {
      cwd: folder,
    }).done;
  };
  const field = 'double lost_energy_mwh = 1;';

  test('passes a new field', async () => {
    expect(await checkAfter(field, `${field} string extra = 999;`)).toMatchObject({ status: 0, stdout: '' });
  });

  test.each(['', 'float lost_energy_mwh = 1;', 'double loss_mwh = 1;'])(
    'refuses a released field as "%s"',
    async (to) => {
      expect(await checkAfter(field, to)).toMatchObject({
        status: 100,
        stdout: expect.stringContaining('"Schedule"'),
      });
    },
  );
});

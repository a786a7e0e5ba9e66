import { repoPath, runLull, scratchFolder } from '@lull/testing';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

test("the commands of the operator's morning do what its README says", async () => {
  const cwd = scratchFolder();
  cpSync(repoPath('examples/operators-morning'), cwd, { recursive: true });
  const read = (path: string) => readFileSync(join(cwd, path), 'utf8');
  const results = [];
  for (const [, folder, command] of read('README.md').matchAll(/^(?:cp (\w+)\/\* \.|lull (.*))$/gm)) {
    if (folder) cpSync(join(cwd, folder), cwd, { recursive: true });
    else results.push(await runLull(command.split(' '), { cwd }));
  }
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(results[0].stdout).toMatch(/^Late: 1 job\n.*004133/);
  expect(results[1].stderr).toContain('left out 1 closed or cancelled order');

  const [monday, tuesday] = ['monday', 'tuesday'].map((name) =>
    JSON.parse(read(`out/${name}/schedule.json`)),
  );
  const on = ({ jobs }, date: string) =>
    jobs.filter(({ visits }) => visits.some((visit) => visit.date === date)).map(({ campaign }) => campaign);
  expect(on(monday, '2027-06-07')).toEqual(['004101', '004102']);
  expect(on(monday, '2027-06-08')).toContain('004133');
  expect(monday.cost.vesselDayCount).toBe(4);
  expect(tuesday.jobs.some(({ provisional }) => provisional)).toBe(true);
  expect(on(monday, '2027-06-11')).not.toEqual([]);
  expect(on(tuesday, '2027-06-08')).toContain('004102');
  expect(on(tuesday, '2027-06-09')).toContain('004150');
  expect(on(tuesday, '2027-06-11')).toEqual([]);
  expect(tuesday.changes).toContainEqual(expect.objectContaining({ campaign: '004150', kind: 'added' }));
  expect(results[1].stdout).toContain('Day sheet for Tue 2027-06-08, Tern');
  expect(read('out/tuesday/day-sheets.csv')).toMatch(
    /2027-06-09,Tern,.*,drop off,004150,B3,3,false,true,team-\d,Replace pitch/,
  );
  expect(read('out/tuesday/outages.csv')).toMatch(/2027-06-07T22:00\+02:00,.*,6,6,1,B3/);
});

import { ensureProgram, repoPath, runLull, scratchFolder, startProgram, until } from '@lull/testing';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const contents = (folder: string) => readdirSync(folder).map((name) => [name, read(folder, name)]);

describe('lull init', () => {
  const folder = scratchFolder();
  beforeAll(() => runLull(['init', folder]));

  test('writes the committed example, with the schema of lull schema', async () => {
    expect(contents(folder)).toEqual(contents(repoPath('examples/first-plan')));
    expect((await runLull(['schema'])).stdout).toBe(read(folder, 'plan.schema.json'));
  });

  test('replaces nothing', async () => {
    const cwd = scratchFolder({ 'example-weather.csv': 'mine' });
    expect(await runLull(['init'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('example-weather.csv: this file exists already'),
    });
    expect(contents(cwd)).toEqual([['example-weather.csv', 'mine']]);
  });

  test('its plan is sound with every commented-out key in use', async () => {
    const text = read(folder, 'plan.yaml').replace(/^( *)# (?!yaml-)(?=[ -]*\w+: )/gm, '$1');
    const cwd = scratchFolder({ ...Object.fromEntries(contents(folder)), 'plan.yaml': text });
    expect(text).toContain('\nobjective: cost');
    expect(await runLull(['check', 'plan.yaml'], { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('3 campaigns'),
      stderr: '',
    });
  });
});

const SITE_FILES = ['turbines.csv', 'turbine.wtg', 'forecast.csv', 'orders.csv'];

function siteFolder() {
  const folder = scratchFolder();
  cpSync(repoPath('examples/site-files'), folder, { recursive: true });
  return folder;
}

const edit = (path: string, from: string, to: string) => writeFileSync(path, read(path).replace(from, to));

test('the first-plan guide works as written, and shows what is printed', async () => {
  const blocks = [...read(repoPath('docs/first-plan.md')).matchAll(/```(\w+)\n(.*?)```/gs)];
  const [[cd, ...commands], [forecast, usual, sheet, problems]] = ['sh', 'text'].map((language) =>
    blocks.filter((block) => block[1] === language).map((block) => block[2]),
  );
  expect(cd).toBe('cd examples/site-files\n');
  const cwd = siteFolder();
  const [printed, warnings]: string[][] = [[], []];
  for (const line of commands) {
    const { status, stdout, stderr } = await runLull(line.trim().split(' ').slice(1), { cwd });
    expect({ line, status }).toEqual({ line, status: 0 });
    warnings.push(...(stderr.match(/^Warning.*/gm) ?? []));
    printed.push(stdout);
  }
  expect(warnings).toEqual([expect.stringMatching(/On hold.*4106/)]);
  for (const text of [forecast, usual, commands[1]]) expect(printed[0]).toContain(text);
  expect(printed[1]).toContain(sheet);

  // Waves close Tuesday, and of the other days Thursday has by far the least wind.
  const { jobs, heldJobs } = JSON.parse(read(cwd, 'my-farm/result/schedule.json'));
  expect(jobs.map(({ campaign, start }) => `${campaign} ${start.slice(5, 10)}`)).toEqual([
    '4101 06-07',
    '4102 06-10',
    '4103 06-10',
    '4104 06-10',
    '4105 06-07',
  ]);
  expect(heldJobs).toMatchObject([{ campaign: '4106' }]);

  edit(join(cwd, 'my-farm/plan.yaml'), 'hubWindSpeedMps', 'hubWindSpeed');
  edit(join(cwd, 'my-farm/turbines.csv'), '7,628', '7,62B');
  expect(await runLull(['check', 'my-farm/plan.yaml'], { cwd })).toMatchObject({
    status: 2,
    stderr: problems,
  });
});

describe('lull init --from', () => {
  /** Runs it in a pseudo-terminal, and types each text once its question shows. */
  async function atTerminal(cwd: string, typed: [question: string, text: string][]) {
    const command = `"${process.execPath}" "${repoPath('dist/lull.js')}" init site --from ${SITE_FILES.join(' ')}`;
    const { child, output, done } = startProgram(
      ensureProgram('script', 'bsdutils'),
      ['-qec', command, '/dev/null'],
      { cwd },
    );
    for (const [question, text] of typed) {
      await until(question, () => output.stdout.includes(question), 120_000);
      child.stdin.write(text);
    }
    return done;
  }

  test('asks at a terminal, again after a bad answer, and takes the usual values for the rest at Ctrl-D', async () => {
    const cwd = siteFolder();
    const { status } = await atTerminal(cwd, [
      ['Time zone of the site', 'Europe/Esbjerg\n'],
      ['Give a name such as', 'Europe/Copenhagen\n'],
      ['Working hours on the turbines [08:00-17:00]', '7-19\n'],
      ['Working days', '\x04'],
    ]);
    expect(status).toBe(0);
    const text = read(cwd, 'site/plan.yaml');
    expect(text).toMatch(/^timeZone: Europe\/Copenhagen +# of every/m);
    expect(text).toContain('shift: { start: "07:00", end: "19:00" }\n');
    expect(text).toMatch(/technicians: 12 +# CHECK/);
  });

  test('writes nothing after Ctrl-C', async () => {
    const cwd = siteFolder();
    expect((await atTerminal(cwd, [['Time zone of the site', '\x03']])).status).toBe(130);
    expect(existsSync(join(cwd, 'site'))).toBe(false);
  });

  test('writes the plan for a file with a bad row, and names the row', async () => {
    const cwd = siteFolder();
    edit(join(cwd, 'orders.csv'), '2027-06-30', 'soon');
    expect(await runLull(['init', '--from', ...SITE_FILES], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(
        /^orders.csv:6: TARGCOMPDATE: "soon".*\nThe plan is written, with 1 problem/m,
      ),
    });
    expect(read(cwd, 'plan.yaml')).toContain('CM: { downSince: reported }');
  });
});

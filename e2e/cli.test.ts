import { lullJson, repoPath, runLull, scratchFolder, startLull, until } from '@lull/testing';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * A turbine makes 0.1 MW for each m/s. On 1 July a north wind of 9 m/s gives it 21.6 MWh. On the 2nd a west wind
 * of 10 m/s gives 24 MWh, of which A's wake takes 3 from B, so stopping A loses 21. The 3rd is rough.
 */
const WEATHER = ['9,0,1', '10,270,1', '2,0,3'].flatMap((values, day) =>
  Array.from(
    { length: 24 },
    (_, hour) => `2030-07-0${day + 1}T${String(hour).padStart(2, '0')}:00,${values}`,
  ),
);

const PLAN = `timeZone: UTC
farm:
  layout: [{ id: A, x: 0, y: 0 }, { id: B, x: 1250, y: 0 }]
  turbine: { curve: [[0, 0, 0.75], [20, 2000, 0.75]], rotorDiameterM: 100, hubHeightM: 80 }
  wake: { model: jensen }
weather: { files: [weather.csv], windHeightM: 80 }
limits: { waveHeightM: { max: 1.5 } }
crew: { shift: { start: "09:00", end: "17:00" }, maxConcurrent: 1 }
campaigns:
  - name: service
    turbines: [A]
    earliestStart: 2030-07-01
    latestStart: 2030-07-03
    days: 1
`;

const scheduleOn = (start: string) => `campaign,turbine,start\nservice,A,${start}\n`;

const folderWith = (files: Record<string, string> = {}) => ({
  cwd: scratchFolder({
    'plan.yaml': PLAN,
    'weather.csv': ['time,windSpeedMps,windDirectionDeg,waveHeightM', ...WEATHER].join('\n'),
    ...files,
  }),
});

const FIRST_PLAN = repoPath('examples/first-plan/plan.yaml');
const near = (value: number) => expect.closeTo(value, 6);

describe('lull plan', () => {
  test('prints the schedule and its savings, with progress on standard error', async () => {
    const { status, stdout, stderr } = await runLull(['plan', 'plan.yaml'], folderWith());
    expect(status).toBe(0);
    expect(stdout).toMatch(/Lost energy +21\.0 MWh[^]*Earliest first +21\.6 +0\.6[^]*2030-07-02 09:00/);
    expect(stderr).toContain('Searching');
  });

  test('--json prints one document and nothing else, and --out writes it and files that evaluate reads', async () => {
    const folder = folderWith();
    const { stdout } = await runLull(['plan', 'plan.yaml', '--json', '--out', 'new/out'], folder);
    const schedule = JSON.parse(stdout);
    expect(schedule).toMatchObject({
      lostEnergyMwh: near(21),
      jobs: [
        {
          campaign: 'service',
          turbine: 'A',
          start: '2030-07-02T09:00:00Z',
          end: '2030-07-02T17:00:00Z',
          downtime: [{ start: '2030-07-02T00:00:00Z', end: '2030-07-03T00:00:00Z' }],
          wakeLossMwh: 0,
        },
      ],
      baselines: { earliestFirstMwh: near(21.6), wakeBlindMwh: near(21.6) },
      violations: [],
    });
    const out = join(folder.cwd, 'new/out');
    expect(readdirSync(out)).toEqual([
      'outages.csv',
      'report.html',
      'schedule.csv',
      'schedule.ics',
      'schedule.json',
      'visits.csv',
    ]);
    expect(JSON.parse(readFileSync(join(out, 'schedule.json'), 'utf8'))).toEqual(schedule);
    for (const name of ['schedule.json', 'schedule.csv']) {
      expect((await lullJson(['evaluate', 'plan.yaml', join(out, name)], folder)).jobs).toEqual(
        schedule.jobs,
      );
    }
  });

  test('--ignore-wakes plans without wakes and scores with them', async () => {
    expect(await lullJson(['plan', 'plan.yaml', '--ignore-wakes'], folderWith())).toMatchObject({
      lostEnergyMwh: near(21.6),
      wakeModel: 'jensen',
      solver: { ignoreWakes: true },
    });
  });

  test("--wake replaces the plan's model, in plan and in evaluate", async () => {
    const folder = folderWith({ 'given.csv': scheduleOn('2030-07-02') });
    expect(await lullJson(['plan', 'plan.yaml', '--wake', 'none'], folder)).toMatchObject({
      lostEnergyMwh: near(21.6),
      wakeModel: 'none',
    });
    expect(
      (await lullJson(['evaluate', 'plan.yaml', 'given.csv', '--wake', 'none'], folder)).lostEnergyMwh,
    ).toBeCloseTo(24, 6);
  });

  test('one seed gives the same bytes with one thread or two', async () => {
    const [one, two] = await Promise.all(
      ['1', '2'].map((LULL_THREADS) =>
        runLull(['plan', FIRST_PLAN, '--seed', '7', '--json'], { env: { LULL_THREADS } }),
      ),
    );
    expect(JSON.parse(one.stdout).solver.seed).toBe(7);
    expect(two.stdout).toBe(one.stdout);
  });

  test('a process that has planned before gives the same bytes as a new one', async () => {
    const args = ['plan', 'plan.yaml', '--json'];
    await lullJson(['plan', 'plan.yaml', '--wake', 'none'], folderWith());
    const [{ status, stdout }, fresh] = [
      await runLull(args, folderWith()),
      await startLull(args, folderWith()).done,
    ];
    expect([status, stdout]).toEqual([0, fresh.stdout]);
  });

  test('Ctrl-C prints the best schedule so far, and it keeps every rule', async () => {
    const cwd = scratchFolder();
    const { child, output, done } = startLull(
      ['plan', FIRST_PLAN, '--solver', 'genetic', '--wake', 'turbopark2022', '--out', '.'],
      { cwd },
    );
    await until('the search to begin', () => output.stderr.includes('Searching'));
    child.kill('SIGINT');
    const { status, stdout } = await done;
    expect(status).toBe(0);
    expect(stdout).toMatch(/best\s+schedule\s+so\s+far/);
    expect((await lullJson(['evaluate', FIRST_PLAN, 'schedule.json'], { cwd })).jobs).toHaveLength(25);
  });

  test('a time limit that is already over still gives a feasible schedule, marked as such', async () => {
    const { jobs, solver } = await lullJson(['plan', 'plan.yaml', '--time-limit', '0.001'], folderWith());
    expect([jobs.length, solver.stoppedEarly]).toEqual([1, true]);
  });
});

describe('exit status 3', () => {
  const BOTH = PLAN.replace('[A]', '[A, B]');

  test('no schedule exists: the message says what would help, and nothing is written', async () => {
    const folder = folderWith({ 'plan.yaml': BOTH.replace('2030-07-01', '2030-07-02') });
    const { status, stdout, stderr } = await runLull(['plan', 'plan.yaml', '--json', '--out', 'out'], folder);
    expect([status, stdout]).toEqual([3, '']);
    expect(stderr).toMatch(
      /No feasible schedule exists[^]*1 of 2 jobs fit[^]*wave height .* closes 1[^]*raise crew.maxConcurrent from 1 to 2/,
    );
    expect(existsSync(join(folder.cwd, 'out/schedule.json'))).toBe(false);
  });

  test('none was found in time, though there is one', async () => {
    const folder = folderWith({
      'plan.yaml': `${BOTH}    overrides: { B: { limits: { windSpeedMps: { max: 9 } } } }\n`,
    });
    const { status, stderr } = await runLull(['plan', 'plan.yaml', '--time-limit', '0.001'], folder);
    expect(status).toBe(3);
    expect(stderr).toContain('No feasible schedule was found in time, though one may exist');
    expect((await runLull(['plan', 'plan.yaml'], folder)).status).toBe(0);
  });

  test('an evaluated schedule breaks a rule, and is still scored', async () => {
    const folder = folderWith({ 'given.csv': scheduleOn('2030-07-03') });
    expect(await lullJson(['evaluate', 'plan.yaml', 'given.csv'], folder, 3)).toMatchObject({
      lostEnergyMwh: near(4.8),
      violations: [{ rule: 'wave-height', campaign: 'service', turbine: 'A' }],
    });
  });
});

describe('bad input exits with 2, and names the place and the cure without a stack trace', () => {
  const edited = (from: string, to: string) => ({ 'plan.yaml': PLAN.replace(from, to) });

  test.each<[string, string, Record<string, string>, RegExp]>([
    [
      'a misspelt key',
      'plan plan.yaml',
      edited('waveHeightM', 'waveHieghtM'),
      /plan\.yaml:7: .*Did you mean "waveHeightM"\?/,
    ],
    [
      'an unknown turbine',
      'plan plan.yaml',
      edited('[A]', '[A1]'),
      /plan\.yaml:11: .*unknown turbine "A1"\. Did you mean "A"\?/,
    ],
    [
      'an empty window',
      'plan plan.yaml',
      edited('2030-07-03', '2029-07-03'),
      /plan\.yaml:13: .*before earliestStart\. Check both dates/,
    ],
    [
      'a shift in half hours',
      'plan plan.yaml',
      edited('09:00', '08:30'),
      /plan\.yaml:8: .*whole hour.*"09:00"/,
    ],
    ['no wind height', 'plan plan.yaml', edited(', windHeightM: 80', ''), /plan\.yaml:6: .*windHeightM/],
    ['a missing plan', 'plan absent.yaml', {}, /no file absent\.yaml\. Check the path/],
    [
      'a bad date in a schedule',
      'evaluate plan.yaml given.csv',
      { 'given.csv': scheduleOn('soon') },
      /given\.csv:2: .*"soon"/,
    ],
    [
      '--previous alone',
      'plan plan.yaml --previous given.csv',
      { 'given.csv': scheduleOn('2030-07-01') },
      /Give it with --now/,
    ],
    ['a bad --now', 'plan plan.yaml --now today', {}, /now: "today" is no date or time\. Write it as/],
    ['an unknown model', 'plan plan.yaml --wake jansen', {}, /--wake: .*Did you mean "jensen"\?/],
    ['a bad --seed', 'plan plan.yaml --seed x', {}, /--seed.*Give a whole number/],
    ['--out on a file', 'plan plan.yaml --out weather.csv', {}, /weather\.csv/],
  ])('%s', async (_, command, files, message) => {
    const { status, stdout, stderr } = await runLull([...command.split(' '), '--json'], folderWith(files));
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect([status, stdout]).toEqual([2, '']);
  });
});

describe('lull study', () => {
  const files = { 'long.yaml': `name: Two days\n${PLAN.replace('days: 1', 'days: 2')}` };

  test('sets several plans side by side', async () => {
    const { status, stdout } = await runLull(['study', 'plan.yaml', 'long.yaml'], folderWith(files));
    expect(status).toBe(0);
    expect(stdout).toMatch(/plan\.yaml[^]*Two days/);
    const { schedules } = await lullJson(['study', 'plan.yaml', 'long.yaml'], folderWith(files));
    expect(schedules).toMatchObject([
      { planName: 'plan.yaml', lostEnergyMwh: near(21) },
      { planName: 'Two days', lostEnergyMwh: near(42.6) },
    ]);
  });

  test('refuses a bad last plan before it spends time on the first', async () => {
    const { status, stderr } = await runLull(['study', 'plan.yaml', 'absent.yaml'], folderWith());
    expect(status).toBe(2);
    expect(stderr).not.toContain('Planning');
  });
});

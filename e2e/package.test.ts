import { ensurePackages, ensureProgram, lullJson, repoPath, scratchFolder } from '@lull/testing';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { run, start, stopAll } from './test-support/commands';
import { PROGRAM_OUTPUT, RELEASES, runReleasedPrograms } from './test-support/releases';
import { planFile } from './test-support/small-plans';

const read = (path: string) => readFileSync(repoPath(path), 'utf8');
const { version, dependencies, devDependencies } = JSON.parse(read('package.json'));
const withVersion = (name: string) => `${name}@${dependencies[name] ?? devDependencies[name]}`;

/** The checkout with nothing built. Packing builds, which must not disturb the tests that run beside this one. */
function unbuiltCopy() {
  const folder = scratchFolder();
  const filter = (path: string) =>
    !/(^|\/)(node_modules|dist|generated|\.git|\.nx|\.lull)$/.test(relative(repoPath(), path));
  cpSync(repoPath(), folder, { recursive: true, filter });
  symlinkSync(repoPath('node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** Packs a folder, and installs the tarball in an empty one. */
async function packAndInstall(source: string, others: string[] = []) {
  const cwd = scratchFolder({ 'package.json': '{ "type": "module" }' });
  const [{ filename, files }] = JSON.parse(await run(['npm', 'pack', '--json', source], { cwd }));
  await run(['npm', 'install', '--prefer-offline', '--no-audit', `./${filename}`, ...others], { cwd });
  return { cwd, files: files.map(({ path }) => path) };
}

/** Compiles a file of TypeScript as strictly as any user might, libraries included. */
async function compile(cwd: string, name: string, source: string, flags: string[]) {
  writeFileSync(join(cwd, `${name}.ts`), source);
  const strict = ['--strict', '--exactOptionalPropertyTypes', '--module', 'nodenext', '--target', 'es2022'];
  await run([repoPath('node_modules/.bin/tsc'), ...strict, '--skipDefaultLibCheck', ...flags, `${name}.ts`], {
    cwd,
  });
}

describe('the tarball, installed in an empty folder', () => {
  let checkout, cwd, files, system;
  const lull = (...args: string[]) => [join(cwd, 'node_modules/.bin/lull'), ...args];

  afterAll(stopAll);
  beforeAll(async () => {
    checkout = unbuiltCopy();
    ({ cwd, files } = await packAndInstall(checkout));
    await run(lull('init'), { cwd });
    ensureProgram('nats-server');
    system = await start(lull('up', '--replicas', '1'), { cwd }).line();
  });

  test('holds the program, the protos and nothing else', async () => {
    expect(files.filter((path) => !/^(dist\/|proto\/|README\.md$)/.test(path))).toEqual(['package.json']);
    expect((await run(lull('--version'))).trim()).toBe(version);
  });

  test('keeps the licences of the libraries in its bundle', () => {
    const notices = readFileSync(join(cwd, 'node_modules/lull/dist/LICENSES.txt'), 'utf8');
    expect(notices).toContain(`zod\n${read('node_modules/zod/LICENSE')}`);
    expect(notices).toMatch(/^@bufbuild\/protobuf\n.*Buf Technologies.*TERMS AND CONDITIONS FOR USE/s);
  });

  test('plans what lull init wrote, and writes its files', async () => {
    await run(lull('plan', 'plan.yaml', '--out', 'planned'), { cwd });
    expect(readdirSync(join(cwd, 'planned')).sort()).toEqual([
      'outages.csv',
      'report.html',
      'schedule.csv',
      'schedule.ics',
      'schedule.json',
      'visits.csv',
    ]);
    // Twenty services and five inspections.
    expect(JSON.parse(readFileSync(join(cwd, 'planned/schedule.json'), 'utf8')).jobs).toHaveLength(25);
  });

  test("lull up serves the checkout's own schedule", async () => {
    const plan = ['plan', planFile()];
    const served = await run(lull(...plan, '--server', system.optimizer.address, '--json'), { cwd });
    expect(JSON.parse(served)).toEqual(await lullJson(plan));
  });

  test("the manual's example compiles with no other types, and runs", async () => {
    const [, example] = /```ts\n(.*?)```/s.exec(read('docs/api.md'));
    const misuse = `
      import * as lull from 'lull';
      export const refused = () => [
        // @ts-expect-error
        lull.Schedule,
        // @ts-expect-error
        lull.plan(loaded, { solver: 'fastest' }),
        // @ts-expect-error
        schedule.jobs[0].turbine.toFixed(),
      ];`;
    await compile(cwd, 'example', example + misuse, []);
    expect(readFileSync(join(cwd, 'node_modules/lull/dist/api.d.ts'), 'utf8')).not.toMatch(/\bimport\b/);

    const path = planFile();
    const { lostEnergyMwh } = await lullJson(['plan', path]);
    const folder = join(path, '..');
    cpSync(path, join(folder, 'plan.yaml'));
    const printed = await run([process.execPath, join(cwd, 'example.js')], { cwd: folder });
    const other = await lullJson([
      'evaluate',
      path,
      join(folder, 'result/schedule.json'),
      '--wake',
      'turbopark2022',
    ]);
    expect(printed).toBe(`6 jobs lose ${lostEnergyMwh.toFixed(1)} MWh\n${other.lostEnergyMwh}\n`);
  });

  test("each release's program compiles strictly against it, and runs", async () => {
    const printed = await runReleasedPrograms(RELEASES, join(cwd, 'node_modules/lull'));
    expect(printed).toEqual(RELEASES.map(() => PROGRAM_OUTPUT));
  });

  test('exports these names, which plan on a server and from a one-line script', async () => {
    const script = `
      import * as lull from 'lull';
      const loaded = await lull.loadPlan(process.argv[1]);
      console.log(JSON.stringify([Object.keys(lull), await lull.plan(loaded), await lull.plan(loaded, { server: process.argv[2] })]));`;
    const command = [
      process.execPath,
      '--input-type=module',
      '--eval',
      script,
      planFile(),
      system.optimizer.address,
    ];
    const [names, embedded, served] = JSON.parse(await run(command, { cwd }));
    expect(names.join(' ')).toBe(
      'InputError NoScheduleError UnavailableError backtest backtests check evaluate loadPlan openSession plan priceMoves publishSchedule simulate verifyForecasts writeBacktestOutputs writeOutputs writeSimulationOutputs',
    );
    expect(embedded.jobs).toHaveLength(6);
    expect(served).toEqual(embedded);
  });

  describe('other teams, with the contracts alone', () => {
    let team: string;
    beforeAll(async () => {
      const others = ['@grpc/grpc-js', '@nats-io/jetstream', '@nats-io/transport-node'].map(withVersion);
      team = (await packAndInstall(join(checkout, 'libs/contracts'), others)).cwd;
    });

    test('a strict TypeScript program calls the optimizer', async () => {
      const source = `
      import { credentials } from '@grpc/grpc-js';
      import { GetRunRequest, Grid, type JobProgress } from '@lull/contracts';
      import { OptimizerServiceClient } from '@lull/contracts/grpc';
      const client = new OptimizerServiceClient(process.argv[2], credentials.createInsecure());
      // Messages as the releases had them, before they gained fields.
      const progress: JobProgress = { campaign: 'service', turbine: 'T1', done: true };
      console.log(Grid.decode(Grid.encode({ maxOfflineMw: 9 }).finish()).maxOfflineMw);
      await new Promise((done) => client.createRun({ plan: { plan: { progress: [progress] } } }, (error) => done(console.log(error?.message))));
      client.getRun(GetRunRequest.create({ runId: '0'.repeat(20) }), (error) => {
        console.log(error?.message);
        client.close();
      });`;
      await compile(team, 'call', source, ['--types', 'node']);
      expect(await run([process.execPath, 'call.js', system.optimizer.address], { cwd: team })).toMatch(
        /^9\n3 INVALID_ARGUMENT.*\n5 NOT_FOUND/s,
      );
      expect(existsSync(join(team, 'node_modules/lull'))).toBe(false);
    });

    test('the Python client plans, and the subscriber hears of it once, even after being away', async () => {
      const python = '/usr/bin/python3';
      ensurePackages(
        [
          'protobuf-compiler',
          'protobuf-compiler-grpc',
          'libprotobuf-dev',
          'python3-grpcio',
          'python3-protobuf',
        ],
        () =>
          ['/usr/bin/grpc_python_plugin', '/usr/include/google/protobuf/timestamp.proto'].every((path) =>
            existsSync(path),
          ) && spawnSync(python, ['-c', 'import grpc, google.protobuf']).status === 0,
      );
      for (const example of ['python-client', 'subscriber'])
        cpSync(repoPath('examples', example), team, { recursive: true });
      await run(['./generate.sh', 'node_modules/@lull/contracts/proto'], { cwd: team });
      const client = [python, 'client.py', system.optimizer.address];
      const plan = async () => {
        const [head, ...jobs] = (await run([...client, join(cwd, 'example-weather.csv')], { cwd: team }))
          .trim()
          .split('\n');
        expect(jobs).toEqual(
          [1, 2, 3, 4].map((i) => expect.stringMatching(`^service T${i} 2027-04-\\d\\dT07:00:00Z$`)),
        );
        const [, runId, loss] = /^Run (\w+) loses (\S+) MWh$/.exec(head);
        return {
          runId,
          planName: 'Python Row (made up)',
          jobCount: 4,
          lostEnergyMwh: expect.closeTo(Number(loss), 1),
        };
      };
      const subscribe = () => start([process.execPath, 'subscriber.mjs', system.nats.address], { cwd: team });

      const subscriber = subscribe();
      const first = await plan();
      expect(await subscriber.line(({ runId }) => runId === first.runId)).toEqual(first);
      expect((await subscriber.stop()).status).toBe(0);
      const second = await plan();
      expect(await subscribe().line()).toEqual(second);

      const refused = await start([...client, 'client.py'], { cwd: team }).done;
      expect(refused).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^INVALID_ARGUMENT: client\.py/),
      });
    });
  });
});

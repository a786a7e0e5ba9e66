// The Dockerfile and the compose file under real Docker. `npm run test:docker` runs this; `npm test` does not.
import { lullJson, repoPath, scratchFolder, until } from '@lull/testing';
import { chmodSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { run, start, stopAll } from './test-support/commands';
import { givenDaemon, startDaemon, type Daemon } from './test-support/docker-daemon';
import { planFile } from './test-support/small-plans';

const PROJECT = `lull-check-${process.pid}`;
const IMAGE = `lull:check-${process.pid}`;
const [SHARED_TOKEN, CALLERS_TOKEN] = ['made-up-shared', 'made-up-north-bank'];

// The image is built four times, from the cache at best.
jest.setTimeout(3_600_000);

describe('under Docker', () => {
  const plan = planFile();
  const folder = scratchFolder({
    '.env': '',
    'callers.yaml': `- { name: north-bank, token: ${CALLERS_TOKEN} }`,
  });
  let daemon: Daemon, embedded;

  const docker = (...args: string[]) => run([...daemon.docker, ...args], { env: daemon.env });
  const compose = (...args: string[]) =>
    run(
      [
        ...daemon.compose,
        '--project-name',
        PROJECT,
        '--env-file',
        join(folder, '.env'),
        '-f',
        'docker-compose.yml',
        ...args,
      ],
      {
        cwd: repoPath(),
        env: {
          ...daemon.env,
          LULL_TOKEN: SHARED_TOKEN,
          LULL_NATS_TOKEN: 'made-up-nats',
          CALLERS_FILE: join(folder, 'callers.yaml'),
        },
      },
    );
  const containersOf = async (...services: string[]) =>
    (await compose('ps', '-q', ...services)).trim().split('\n');
  async function up(...flags: string[]) {
    await compose(...flags, 'up', '--detach', '--no-build', '--scale', 'farm-power=2');
    const all = await containersOf();
    expect(all).toHaveLength(5);
    const healths = () => docker('inspect', '--format={{.State.Health.Status}}', ...all);
    await until('every container to be healthy', async () => (await healths()) === 'healthy\n'.repeat(5));
  }
  const served = (LULL_TOKEN: string, ...args: string[]) =>
    start(
      [
        ...daemon.onItsNetwork,
        process.execPath,
        repoPath('dist/lull.js'),
        ...args,
        '--server',
        '127.0.0.1:50053',
        '--json',
      ],
      { env: { LULL_TOKEN } },
    ).done;
  async function servedJson(token: string, ...args: string[]) {
    const { status, stdout, stderr } = await served(token, ...args);
    expect({ status, stderr }).toMatchObject({ status: 0 });
    return JSON.parse(stdout);
  }

  beforeAll(async () => {
    const host = process.env.LULL_DOCKER_HOST;
    daemon = host ? givenDaemon(host) : await startDaemon();
    embedded = await lullJson(['plan', plan]);
    await docker('build', '--tag', IMAGE, repoPath());
  });

  afterAll(async () => {
    try {
      await compose('down', '--volumes', '--rmi', 'local');
      await docker('rmi', IMAGE);
    } finally {
      await stopAll();
    }
  });

  test('the image plans by itself', async () => {
    chmodSync(dirname(plan), 0o755);
    const printed = await docker(
      'run',
      '--rm',
      `--volume=${dirname(plan)}:/data:ro`,
      IMAGE,
      'plan',
      'plan.json',
      '--json',
    );
    expect([JSON.parse(printed), embedded.jobs.length]).toEqual([embedded, 6]);
  });

  test('the compose file serves the embedded schedule, with work for both farm-power replicas', async () => {
    await compose('build');
    await up();
    expect(await servedJson(SHARED_TOKEN, 'plan', plan)).toEqual(embedded);
    const readMetrics =
      "fetch('http://127.0.0.1:9464/metrics').then((reply) => reply.text()).then(console.log)";
    const replicas = await containersOf('farm-power');
    expect(
      await Promise.all(replicas.map((id) => docker('exec', id, 'node', '--eval', readMetrics))),
    ).toEqual(
      Array(2).fill(expect.stringMatching(/^lull_grpc_calls_total\{method="Compute\w+",code="OK"\} [1-9]/m)),
    );
    expect((await served(CALLERS_TOKEN, 'runs', 'list')).status).toBe(4);
  });

  test('after down and up with a file of callers, the run is kept, and a named caller plans', async () => {
    await compose('down');
    await up('-f', 'deploy/compose/callers.yml');
    expect(await servedJson(CALLERS_TOKEN, 'plan', plan)).toEqual(embedded);
    const { runs } = await servedJson(SHARED_TOKEN, 'runs', 'list');
    expect(runs.map(({ owner }) => owner)).toEqual(['north-bank', '']);
  });
});

import { ensureProgram, lullJson, repoPath, scratchFolder } from '@lull/testing';
import { chmodSync, cpSync, existsSync, mkdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { run, start, stopAll } from './test-support/commands';
import { startCluster } from './test-support/loopback-cluster';
import { SECRETS } from './test-support/manifests';
import { planFile } from './test-support/small-plans';

const isWanted = Boolean(process.env.CI);
if (!isWanted) process.stderr.write('\n*** SKIPPED: the image is built only with CI=true, as root. ***\n');

/** A stand-in for the node image, from this machine's own programs, so that no image is pulled. */
async function writeBase(folder: string) {
  const root = join(folder, 'root');
  const copy = (from: string, to = from) => cpSync(realpathSync(from), join(root, to), { recursive: true });
  const programs = ['env', 'chmod', 'ln', 'install'].map((name) => [ensureProgram(name), `/usr/bin/${name}`]);
  for (const [from, to] of [...programs, ['/bin/sh', '/bin/sh'], [process.execPath, '/usr/bin/node']]) {
    copy(from, to);
    for (const library of (await run(['ldd', from])).match(/\/\S+/g)) copy(library);
  }
  // The native part of ts-proto's formatter needs these too.
  const libraries = dirname(/\/\S+\/libc\.so/.exec(await run(['ldd', '/bin/sh']))[0]);
  for (const name of ['librt.so.1', 'libdl.so.2', 'libpthread.so.0']) copy(join(libraries, name));
  copy(join(dirname(realpathSync(process.execPath)), '../lib/node_modules/npm'), '/usr/lib/node_modules/npm');
  symlinkSync('../lib/node_modules/npm/bin/npm-cli.js', join(root, 'usr/bin/npm'));
  for (const name of ['usr/local/bin', 'tmp', 'root', 'etc'])
    mkdirSync(join(root, name), { recursive: true });
  writeFileSync(
    join(root, 'etc/passwd'),
    'root:x:0:0::/root:/bin/sh\nnode:x:1000:1000::/home/node:/bin/sh\n',
  );

  // npm in the image uses this machine's registry, and trusts the same authorities.
  const registry = (await run(['npm', 'config', 'get', 'registry'])).trim();
  const env = [
    'PATH=/usr/local/bin:/usr/bin:/bin',
    `npm_config_registry=${registry}`,
    'npm_config_prefer_offline=true',
    'npm_config_update_notifier=false',
  ];
  const authorities = process.env.NODE_EXTRA_CA_CERTS;
  if (authorities && existsSync(authorities)) {
    copy(authorities, '/etc/authorities.pem');
    env.push('NODE_EXTRA_CA_CERTS=/etc/authorities.pem');
  }
  writeFileSync(join(folder, 'Dockerfile'), `FROM scratch\nCOPY root /\nENV ${env.join(' ')}\n`);
}

(isWanted ? describe : describe.skip)('the image', () => {
  let buildah: string[];
  let entrypoint: string[];

  /** Starts a command in a new container, as the image's own user. */
  async function inContainer(command: string[], env = {}, flags: string[] = []) {
    const name = (await run([...buildah, 'from', '--pull-never', 'lull'])).trim();
    const variables = Object.entries(env).map(([key, value]) => `--env=${key}=${value}`);
    return start([...buildah, 'run', '--network=host', ...variables, ...flags, name, '--', ...command]);
  }

  beforeAll(async () => {
    const [store, base] = [scratchFolder(), scratchFolder()];
    ensureProgram('runc');
    buildah = [ensureProgram('buildah'), `--root=${store}/images`, `--runroot=${store}/run`];
    // Otherwise the store stays a mount point, and its folder cannot be removed.
    buildah.push('--storage-driver=overlay', '--storage-opt=overlay.skip_mount_home=true');
    await writeBase(base);
    const build = [...buildah, 'build', '--pull-never', '--network=host'];
    await run([...build, '--tag=localhost/base', base]);
    const cache = join((await run(['npm', 'config', 'get', 'cache'])).trim(), '_cacache');
    const flags = ['--build-arg=NODE_IMAGE=localhost/base', `--volume=${cache}:/root/.npm/_cacache`];
    await run([...build, ...flags, '--tag=lull', repoPath()]);
    entrypoint = JSON.parse(await run([...buildah, 'inspect', '--type=image', 'lull'])).OCIv1.config
      .Entrypoint;
  });

  afterAll(async () => {
    await stopAll();
    await run([...buildah, 'rm', '--all']);
  });

  test('runs as a user who cannot change it, and holds no source and no build tools', async () => {
    const look = `
      const fs = require('fs');
      const canWrite = (path) => { try { fs.accessSync(path, fs.constants.W_OK); return true; } catch { return false; } };
      JSON.stringify([
        process.getuid(), fs.readdirSync('/opt/lull'), fs.existsSync('/opt/lull/node_modules/esbuild'),
        canWrite('/opt/lull/dist/lull.js'), canWrite('.'),
      ])`;
    const found = await (await inContainer(['node', '--print', look])).line();
    expect(found).toEqual([1000, ['dist', 'node_modules', 'package.json'], false, false, true]);
  });

  test('plans by itself, and serves the same schedule from the pods of deploy/k8s', async () => {
    const plan = planFile();
    const expected = await lullJson(['plan', plan]);
    chmodSync(dirname(plan), 0o755);
    const mount = `--volume=${dirname(plan)}:/data:ro`;
    const alone = await inContainer([...entrypoint, 'plan', 'plan.json', '--json'], {}, [mount]);
    expect(await alone.line()).toEqual(expected);

    const { server } = await startCluster((args, env) => inContainer([...entrypoint, ...args], env));
    const env = { LULL_TOKEN: SECRETS['lull-secrets'].token };
    expect(await lullJson(['plan', plan, '--server', server], { env })).toEqual(expected);
  });
});

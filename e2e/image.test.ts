import { ensureProgram, lullJson, repoPath, scratchFolder } from '@lull/testing';
import { chmodSync, existsSync, readFileSync, statfsSync, writeFileSync } from 'node:fs';
import { freemem } from 'node:os';
import { dirname, join } from 'node:path';
import { run, start, stopAll } from './test-support/commands';
import { startCluster } from './test-support/loopback-cluster';
import { SECRETS } from './test-support/manifests';
import { planFile } from './test-support/small-plans';
import { copyInto, IMAGE_PATH, writeNodeRoot } from './test-support/stand-ins';

const isWanted = Boolean(process.env.CI);
if (!isWanted) process.stderr.write('\n*** SKIPPED: the image is built only with CI=true, as root. ***\n');

/** The stand-in for the node image, as a folder to build. */
async function writeBase(folder: string) {
  const root = join(folder, 'root');
  await writeNodeRoot(root);

  // npm in the image uses this machine's registry, and trusts the same authorities.
  const registry = (await run(['npm', 'config', 'get', 'registry'])).trim();
  const env = [
    IMAGE_PATH,
    `npm_config_registry=${registry}`,
    'npm_config_prefer_offline=true',
    'npm_config_update_notifier=false',
  ];
  const authorities = process.env.NODE_EXTRA_CA_CERTS;
  if (authorities && existsSync(authorities)) {
    copyInto(root, authorities, '/etc/authorities.pem');
    env.push('NODE_EXTRA_CA_CERTS=/etc/authorities.pem');
  }
  writeFileSync(join(folder, 'Dockerfile'), `FROM scratch\nCOPY root /\nENV ${env.join(' ')}\n`);
}

/** The build writes and removes some 40,000 files, which is much quicker in memory, where there is room. */
function quickestParent() {
  const mount = /^tmpfs \/dev\/shm .*/m.exec(readFileSync('/proc/mounts', 'utf8'))?.[0];
  if (mount === undefined || mount.includes('noexec')) return undefined;
  const { bavail, bsize } = statfsSync('/dev/shm');
  return Math.min(bavail * bsize, freemem()) > 4 * 2 ** 30 ? '/dev/shm' : undefined;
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
    const [store, base] = [scratchFolder({}, quickestParent()), scratchFolder({}, quickestParent())];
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

import { ensureProgram, repoPath, scratchFolder } from '@lull/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { run, start } from './commands';
import { copyInto, IMAGE_PATH, writeNatsRoot, writeNodeRoot } from './stand-ins';

/** How to reach a Docker daemon, and the ports that it publishes. */
export interface Daemon {
  docker: string[];
  compose: string[];
  env: Record<string, string>;
  /** Goes before a command that calls a published port. */
  onItsNetwork: string[];
}

/** A daemon that is running already, and pulls the real base images. */
export const givenDaemon = (host: string): Daemon => ({
  docker: ['docker'],
  compose: ['docker', 'compose'],
  env: { DOCKER_HOST: host },
  onItsNetwork: [],
});

/**
 * Starts Debian's dockerd with folders and a socket of its own, and gives it stand-ins for the base images. It has
 * its own network, with loopback alone, and its own mounts and processes, which all end with it at `stopAll`. Needs root.
 */
export async function startDaemon(): Promise<Daemon> {
  if (process.getuid() !== 0)
    throw new Error('Only root can start a Docker daemon. Or set LULL_DOCKER_HOST to use one that runs.');
  const dockerd = ensureProgram('dockerd', 'docker.io');
  const folder = scratchFolder({ 'daemon.json': '{}' });
  const host = `unix://${folder}/docker.sock`;
  const flags = [`--host=${host}`, `--config-file=${folder}/daemon.json`, `--data-root=${folder}/data`];
  // With these two folders empty, it neither finds the machine's containerd nor leaves a key behind.
  const prepare =
    'mount -t tmpfs tmpfs /run && mount -t tmpfs tmpfs /etc/docker && ip link set lo up && exec "$@"';
  const namespaces = ['unshare', '--net', '--mount', '--pid', '--mount-proc', '--kill-child'];
  const daemon = start([...namespaces, 'sh', '-c', prepare, 'sh', dockerd, ...flags], {
    killSignal: 'SIGKILL',
  });
  await daemon.first(() => daemon.output.stderr.includes('API listen on'));

  const env = {
    DOCKER_HOST: host,
    DOCKER_CONFIG: folder,
    DOCKER_CONTEXT: '',
    DOCKER_BUILDKIT: '0',
    COMPOSE_DOCKER_CLI_BUILD: '0',
  };
  const docker = ['/usr/bin/docker'];
  await importStandIns([...docker, 'import'], env);
  return {
    docker,
    compose: [ensureProgram('docker-compose')],
    env,
    onItsNetwork: ['nsenter', `--net=/proc/${daemon.child.pid}/ns/net`],
  };
}

/** Under the names that the Dockerfile and the compose file use, so that both run unchanged. */
async function importStandIns(importer: string[], env: object) {
  const read = (path: string) => readFileSync(repoPath(path), 'utf8');
  const add = (root: string, name: string, changes: string[]) =>
    run(
      [
        'sh',
        '-c',
        'tar -c . | "$@"',
        'sh',
        ...importer,
        ...changes.map((change) => `--change=${change}`),
        '-',
        name,
      ],
      { cwd: root, env },
    );
  const npmSetting = async (name: string) => (await run(['npm', 'config', 'get', name])).trim();

  const node = scratchFolder();
  await writeNodeRoot(node);
  // There is no network, so npm installs from the cache that this checkout's own install has filled.
  copyInto(node, join(await npmSetting('cache'), '_cacache'), '/root/.npm/_cacache');
  const variables = `ENV ${IMAGE_PATH} npm_config_offline=true npm_config_registry=${await npmSetting('registry')}`;
  await add(node, /^ARG NODE_IMAGE=(.+)/m.exec(read('Dockerfile'))[1], [variables]);

  const nats = scratchFolder();
  await writeNatsRoot(nats);
  await add(nats, parse(read('docker-compose.yml')).services.nats.image, [
    `ENV ${IMAGE_PATH}`,
    'ENTRYPOINT ["/start"]',
  ]);
}

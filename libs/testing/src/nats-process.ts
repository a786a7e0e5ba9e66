import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { scratchFolder } from './lull-process';
import { ensureProgram } from './programs';
import { until } from './until';

const kills: (() => Promise<void>)[] = [];
afterAll(() => Promise.all(kills.map((kill) => kill())));

/**
 * Starts a real nats-server with JetStream on a free port, until the test file ends. What is `given` is added to its
 * configuration, or to the JetStream block of that.
 */
export async function startNats(given: string | { config?: string; jetstream?: string } = '') {
  const { config = '', jetstream = '' } = typeof given === 'string' ? { config: given } : given;
  const cwd = scratchFolder({ 'nats.conf': `jetstream {\nstore_dir: "store"\n${jetstream}\n}\n${config}\n` });
  const launch = async (port: number) => {
    const args = ['-c', 'nats.conf', '-a', '127.0.0.1', '-p', `${port}`];
    const child = spawn(ensureProgram('nats-server'), args, { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
    const exited = once(child, 'exit');
    let log = '';
    child.stderr.on('data', (text) => (log += text));
    await until('nats-server to start', () => log.includes('Server is ready') || child.exitCode !== null);
    if (child.exitCode !== null) throw new Error(log);
    return { child, exited, port: Number(/client connections on [\d.]+:(\d+)/.exec(log)?.[1]) };
  };
  let server = await launch(-1);
  const kill = async () => {
    server.child.kill('SIGKILL');
    await server.exited;
  };
  kills.push(kill);
  const restart = async () => {
    await kill();
    server = await launch(server.port);
  };
  return { address: `127.0.0.1:${server.port}`, kill, restart };
}

/** A loopback port that was free a moment ago. */
export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Three nats-servers as one cluster, named n0 to n2. JetStream answers some seconds later, once it has a leader. */
export async function startNatsCluster() {
  const ports = [await freePort(), await freePort(), await freePort()];
  const routes = JSON.stringify(ports.map((port) => `nats://127.0.0.1:${port}`));
  const nodes = await Promise.all(
    ports.map(async (port, i) => {
      const cluster = `cluster { name: test, listen: "127.0.0.1:${port}", routes: ${routes} }`;
      return { name: `n${i}`, ...(await startNats(`server_name: n${i}\n${cluster}`)) };
    }),
  );
  return { nodes, url: nodes.map(({ address }) => address).join() };
}

import { ensureProgram, freePort, repoPath, scratchFolder, until } from '@lull/testing';
import { get } from 'node:http';
import { start } from './commands';
import { find, podsOf, render } from './manifests';
import { unknownNatsKey } from './stand-ins';

const httpStatus = (address: string, path: string) =>
  new Promise((resolve, reject) =>
    get(`http://${address}${path}`, { agent: false }, (reply) => resolve(reply.resume().statusCode)).on(
      'error',
      reject,
    ),
  );

/**
 * Runs the pods of deploy/k8s with their own arguments, variables and NATS configuration. Only addresses and
 * paths change, and a key that this machine's NATS lacks is left out. Each pod gets free loopback ports.
 * `launch` starts `lull` with arguments and variables.
 * `given` are the objects of an overlay, to run in their place.
 */
export async function startCluster(
  launch: (args: string[], env: object) => Promise<ReturnType<typeof start>>,
  given = undefined,
) {
  const objects = given ?? (await render(repoPath('deploy/k8s')));
  const pods = Object.fromEntries(podsOf(objects).map((pod) => [pod.name, pod]));
  /** What a Service's name and port stand for here. */
  const addresses = new Map();
  const expose = (name: string, ports: Record<string, string>, process) => {
    for (const { port, targetPort } of find(objects, 'Service', name).spec.ports)
      addresses.set(`${name}:${port}`, ports[targetPort]);
    Object.assign(pods[name], { addresses: ports, process });
  };
  const local = (name: string) => {
    if (!addresses.get(name)) throw new Error(`No Service is at ${name}.`);
    return addresses.get(name);
  };

  const { replicas: serverCount, serviceName } = find(objects, 'StatefulSet', 'nats').spec;
  const podHosts = Array.from({ length: serverCount }, (_, i) => `nats-${i}.${serviceName}`);
  for (const host of podHosts) addresses.set(`${host}:6222`, `127.0.0.1:${await freePort()}`);

  async function startNatsPod(host: string, ordinal: number) {
    const { spec, container, args, env, port } = podsOf(objects, ordinal).find(({ name }) => name === 'nats');
    const files = find(objects, 'ConfigMap', spec.volumes[0].configMap.name).data;
    const key = unknownNatsKey();
    const folder = scratchFolder(
      key ? { ...files, 'nats.conf': files['nats.conf'].replace(`${key}:`, '#') } : files,
    );
    const mounts = container.volumeMounts.map(({ mountPath }) => mountPath);
    const localArgs = args.map((arg) =>
      arg
        .replace(/port=\d+$/, 'port=-1')
        .replace(new RegExp(`=(${mounts.join('|')})(?=/|$)`), `=${folder}`)
        .replace('@0.0.0.0:', `@${host}:`)
        .replace(/(?<=@)[\w.-]+:\d+/g, local),
    );
    const nats = start([ensureProgram(container.command[0]), '--addr=127.0.0.1', ...localArgs], { env });
    await nats.first(() => nats.output.stderr.includes('Server is ready'));
    const logged = (what: string) => new RegExp(`${what} on (\\S+)`).exec(nats.output.stderr)[1];
    addresses.set(`${host}:${port('nats')}`, logged('client connections'));
    expose('nats', { nats: logged('client connections'), monitor: logged('http monitor') }, nats);
  }
  await Promise.all(podHosts.map(startNatsPod));

  async function startPod(name: string) {
    const env = Object.entries<string>(pods[name].env).map(([key, value]) => {
      if (key.endsWith('_LISTEN')) return [key, '127.0.0.1:0'];
      return [key, /_(URL|TARGET)$/.test(key) ? value.replace(/[\w.-]+:\d+/g, local) : value];
    });
    const process = await launch(pods[name].args, Object.fromEntries(env));
    const { address, metrics } = await process.line(({ msg }) => msg === 'listening');
    expose(name, { grpc: address, metrics }, process);
  }
  await Promise.all(['weather-ingest', 'farm-power'].map(startPod));
  await startPod('optimizer');

  const probe = (name: string, kind: string) => {
    const { port, path } = pods[name].container[kind].httpGet;
    return httpStatus(pods[name].addresses[port], path);
  };
  for (const name of Object.keys(pods))
    await until(`${name} to be ready`, async () => (await probe(name, 'readinessProbe')) === 200);
  return { pods, probe, server: pods.optimizer.addresses.grpc };
}

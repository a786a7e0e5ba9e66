import { OptimizerClient } from '@lull/clients';
import { DEFAULT_PORTS, readSettings, SERVICE_NAMES, SETTINGS } from '@lull/service-kit/common';
import { ensureProgram, lullJson, QUICK_START, repoPath, runLull, scratchFolder, until } from '@lull/testing';
import { connect } from '@nats-io/transport-node';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { run, start, stopAll } from './test-support/commands';
import { startCluster } from './test-support/loopback-cluster';
import { composeConfig, find, podsOf, render, SECRETS } from './test-support/manifests';
import { metric, requestFor, withToken } from './test-support/services';
import { planFile, tiny } from './test-support/small-plans';

const read = (path: string) => readFileSync(repoPath(path), 'utf8');
const { version } = JSON.parse(read('package.json'));

/** Renders an overlay that lies beside a copy of deploy/k8s. */
function renderOverlay(kustomization: string, newName = 'lull') {
  const folder = scratchFolder({ 'mine/kustomization.yaml': kustomization });
  cpSync(repoPath('deploy/k8s'), join(folder, 'k8s'), { recursive: true });
  const top = read('deploy/k8s/kustomization.yaml').replace('newName: lull', `newName: ${newName}`);
  writeFileSync(join(folder, 'k8s/kustomization.yaml'), top);
  return render(join(folder, 'mine'));
}

const [, MANUALS_OVERLAY] = /```yaml\n(# deploy\/mine\/kustomization.yaml\n.*?)```/s.exec(
  read('docs/deploying.md'),
);

const launch = async (args, env) =>
  start([process.execPath, repoPath('dist/lull.js'), ...args], { env: { ...QUICK_START, ...env } });

/** Throws unless an object fits its schema. The schemas pass any unknown key, which shows by taking any value. */
async function validate(object) {
  const { [object.kind]: Model } = await import(`kubernetes-models/${object.apiVersion}/${object.kind}`);
  new Model(object).validate();
  const tryKeys = (owner, path: string) => {
    for (const [key, value] of Object.entries(owner)) {
      owner[key] = Symbol('of no JSON type');
      try {
        expect(() => new Model(object).validate()).toThrow();
      } catch {
        throw new Error(`${path}.${key} is not in the schema.`);
      } finally {
        owner[key] = value;
      }
      if (typeof value === 'object' && value !== null) tryKeys(value, `${path}.${key}`);
    }
  };
  tryKeys(object, object.kind);
}

/** A service's variables as the service itself reads them. It must use every one of them. */
function settingsOf(name, env) {
  for (const variable of Object.keys(env))
    expect([variable, SETTINGS[variable]?.usedBy]).toEqual([variable, expect.arrayContaining([name])]);
  return readSettings(name, env);
}

/** The addresses that a service calls, as [name, port]. */
const callsOf = (env) =>
  Object.entries<string>(env)
    .filter(([variable]) => /_(URL|TARGET)$/.test(variable))
    .map(([, value]) => /([\w-]+):(\d+)$/.exec(value))
    .map(([, host, port]) => [host, Number(port)]);

const CALLEES = {
  'weather-ingest': ['nats'],
  'farm-power': [],
  optimizer: ['farm-power', 'nats', 'weather-ingest'],
};

describe('deploy/k8s', () => {
  let objects, pods;
  const pod = (name) => pods.find((one) => one.name === name);
  const selects = (labels, selector = {}) =>
    Object.entries(selector).every(([key, value]) => labels[key] === value);
  const selected = (selector) =>
    pods.filter(({ labels }) => selects(labels, selector)).map(({ name }) => name);
  beforeAll(async () => {
    objects = await render(repoPath('deploy/k8s'));
    pods = podsOf(objects);
  });

  test('every object passes its Kubernetes schema', async () => {
    expect(pods.map(({ name }) => name).sort()).toEqual([...SERVICE_NAMES, 'nats'].sort());
    for (const object of objects) await validate(object);
  });

  test('that check refuses a wrong type and a misspelt key', async () => {
    const changed = (from, to) =>
      JSON.parse(JSON.stringify(find(objects, 'Deployment', 'weather-ingest')).replace(from, to));
    await expect(validate(changed('"replicas":2', '"replicas":"two"'))).rejects.toThrow(/replicas/);
    await expect(validate(changed('livenessProbe', 'livelinessProbe'))).rejects.toThrow(/livelinessProbe/);
  });

  test.each(readdirSync(repoPath('deploy/k8s/components')))('the base works with %s alone', async (name) => {
    // This one adds to the files of another.
    const components = (name === 'subscriber-login' ? ['nats', name] : [name]).map(
      (one) => `../k8s/components/${one}`,
    );
    const rendered = await renderOverlay(`resources: [../k8s/base]\ncomponents: [${components}]`);
    for (const object of rendered) await validate(object);
    expect(rendered).not.toEqual(await render(repoPath('deploy/k8s/base')));
  });

  test.each(['lull', 'elsewhere.example.com/other'])(
    "the manual's overlay gives every service its image and settings, over a newName of %s",
    async (newName) => {
      const rendered = await renderOverlay(MANUALS_OVERLAY, newName);
      for (const object of rendered) await validate(object);
      expect(podsOf(rendered).filter(({ name }) => name !== 'nats')).toMatchObject(
        Array(3).fill({
          container: { image: `registry.example.com/lull:${version}` },
          env: { LULL_RETENTION_DAYS: '90', LULL_NATS_REPLICAS: '3' },
        }),
      );
    },
  );

  test('the manual states what the pods request in all', async () => {
    const UNITS = { '': 1, m: 1e-3, Mi: 1 / 1024, Gi: 1 };
    const totalOf = (all, resource) =>
      podsOf(all).reduce((sum, { name, container }) => {
        const [, figure, unit] = /^(\d+)(\D*)$/.exec(container.resources.requests[resource]);
        const { spec } = find(all, 'Deployment', name) ?? find(all, 'StatefulSet', name);
        const count = spec.replicas ?? find(all, 'HorizontalPodAutoscaler', name).spec.minReplicas;
        return sum + count * figure * UNITS[unit];
      }, 0);
    for (const all of [objects, await renderOverlay(MANUALS_OVERLAY)])
      expect(read('docs/deploying.md')).toContain(
        ` ${totalOf(all, 'cpu')} CPUs and ${totalOf(all, 'memory')} GiB`,
      );
  });

  test('mutual-tls gives every service its certificates', async () => {
    const rendered = podsOf(
      await renderOverlay('resources: [../k8s]\ncomponents: [../k8s/components/mutual-tls]'),
    );
    for (const { container, env, spec } of rendered.filter(({ name }) => name !== 'nats')) {
      expect(Object.keys(SETTINGS)).toEqual(expect.arrayContaining(Object.keys(env)));
      const [{ name, mountPath }] = container.volumeMounts;
      expect(spec.volumes).toEqual([{ name, secret: { secretName: 'lull-tls' } }]);
      expect(env).toMatchObject({
        LULL_TLS_CERT_FILE: `${mountPath}/tls.crt`,
        LULL_TLS_KEY_FILE: `${mountPath}/tls.key`,
        LULL_TLS_CA_FILE: `${mountPath}/ca.crt`,
        LULL_TLS_CLIENT_CA_FILE: `${mountPath}/ca.crt`,
      });
    }
  });

  test('callers gives the optimizer alone its file, beside the certificates', async () => {
    const rendered = podsOf(
      await renderOverlay(
        'resources: [../k8s]\ncomponents: [../k8s/components/mutual-tls, ../k8s/components/callers]',
      ),
    );
    const [{ name, container, env, spec }, ...others] = rendered.filter(({ env }) => env.LULL_CALLERS_FILE);
    expect([name, others, container.volumeMounts.length]).toEqual(['optimizer', [], 2]);
    const volume = spec.volumes.find(({ secret }) => secret.secretName === 'lull-callers');
    const { mountPath } = container.volumeMounts.find(({ name }) => name === volume.name);
    expect(env.LULL_CALLERS_FILE).toBe(`${mountPath}/callers.yaml`);
  });

  test.each(SERVICE_NAMES)('%s: its command, variables and ports are those of the code', (name) => {
    const { args, env, port, spec, container } = pod(name);
    expect(args).toEqual(['serve', name]);
    expect(container.image).toBe(`lull:${version}`);
    // The shared ConfigMap also reaches the service that has no use for NATS.
    const { LULL_NATS_URL, ...own } = env;
    const used = name === 'farm-power' ? own : { ...own, LULL_NATS_URL };
    const settings = settingsOf(name, used);
    expect(settings.LULL_LISTEN).toEqual({ host: '0.0.0.0', port: DEFAULT_PORTS[name] });
    expect(port('grpc')).toBe(DEFAULT_PORTS[name]);
    expect(settings.LULL_METRICS_LISTEN).toEqual({ host: '0.0.0.0', port: port('metrics') });
    const [command, pauseSeconds] = container.lifecycle.preStop.exec.command;
    expect(command).toBe('sleep');
    expect(spec.terminationGracePeriodSeconds).toBeGreaterThanOrEqual(
      Number(pauseSeconds) + settings.LULL_DRAIN_SECONDS + 5,
    );
    expect(
      callsOf(used)
        .map(([host]) => host)
        .sort(),
    ).toEqual(CALLEES[name]);
    for (const [host, number] of callsOf(used)) {
      // A headless Service maps no ports: callers reach the pods' own.
      const { clusterIP, selector, ports } = find(objects, 'Service', host).spec;
      expect([clusterIP, selected(selector), pod(host).port(ports[0].targetPort)]).toEqual([
        'None',
        [host],
        number,
      ]);
    }
  });

  test('NATS listens on the ports that its pod declares, and stores on its volume', () => {
    const { args, port, container } = pod('nats');
    const [claim] = find(objects, 'StatefulSet', 'nats').spec.volumeClaimTemplates;
    const { mountPath } = container.volumeMounts.find(({ name }) => name === claim.metadata.name);
    expect(args).toEqual(
      expect.arrayContaining([
        `--port=${port('nats')}`,
        `--http_port=${port('monitor')}`,
        `--store_dir=${mountPath}`,
      ]),
    );
  });

  test('every pod is locked down, bounded, and holds no secret but by reference', () => {
    expect(objects.filter(({ kind }) => kind === 'Secret')).toEqual([]);
    for (const { spec, container } of pods) {
      expect(spec.securityContext).toMatchObject({
        runAsNonRoot: true,
        seccompProfile: { type: 'RuntimeDefault' },
      });
      expect(container.securityContext).toEqual({
        allowPrivilegeEscalation: false,
        readOnlyRootFilesystem: true,
        capabilities: { drop: ['ALL'] },
      });
      expect(find(objects, 'ServiceAccount', spec.serviceAccountName).automountServiceAccountToken).toBe(
        false,
      );
      for (const bounds of ['requests', 'limits'])
        expect(Object.keys(container.resources[bounds])).toEqual(['cpu', 'memory']);
      expect(
        container.env.filter(({ name, value }) => SETTINGS[name]?.secret && value !== undefined),
      ).toEqual([]);
    }
  });

  test('the autoscalers own the counts of farm-power and the optimizer, and each service has a disruption budget', () => {
    for (const scaled of ['farm-power', 'optimizer']) {
      const { kind, name } = find(objects, 'HorizontalPodAutoscaler', scaled).spec.scaleTargetRef;
      expect(name).toBe(scaled);
      expect(find(objects, kind, name).spec).not.toHaveProperty('replicas');
    }
    for (const name of SERVICE_NAMES)
      expect(selected(find(objects, 'PodDisruptionBudget', name).spec.selector.matchLabels)).toEqual([name]);
  });

  test('the network policies allow the calls that the services make, and no others between pods', () => {
    const allows = (one, direction, other, number) => {
      const policies = objects.filter(
        ({ kind, spec }) =>
          kind === 'NetworkPolicy' &&
          selects(one.labels, spec.podSelector.matchLabels) &&
          spec.policyTypes.some((type) => type.toLowerCase() === direction),
      );
      const isOther = ({ podSelector }) => podSelector && selects(other.labels, podSelector.matchLabels);
      const fits = ({ from, to, ports }) =>
        ((from ?? to)?.some(isOther) ?? true) && ports.some(({ port }) => port === number);
      return policies.length === 0 || policies.flatMap(({ spec }) => spec[direction] ?? []).some(fits);
    };
    for (const direction of ['ingress', 'egress'])
      expect(allows(pod('nats'), direction, pod('nats'), 6222)).toBe(true);
    for (const from of pods) {
      const open = pods.filter((to) =>
        to.container.ports.some(
          ({ containerPort }) =>
            allows(from, 'egress', to, containerPort) && allows(to, 'ingress', from, containerPort),
        ),
      );
      expect([from.name, open.map(({ name }) => name).sort()]).toEqual([from.name, CALLEES[from.name] ?? []]);
      for (const [host, port] of open.length > 0 ? callsOf(from.env) : []) {
        expect(allows(from, 'egress', pod(host), port) && allows(pod(host), 'ingress', from, port)).toBe(
          true,
        );
        expect(allows(from, 'egress', { labels: { 'k8s-app': 'kube-dns' } }, 53)).toBe(true);
      }
    }
  });
});

describe('docker-compose.yml', () => {
  let config;
  beforeAll(
    async () => (config = await composeConfig({ LULL_TOKEN: 'from-the-shell', LULL_NATS_TOKEN: 'for-nats' })),
  );

  test.each(SERVICE_NAMES)('%s: its command, variables and ports are those of the code', (name) => {
    const { command, environment, healthcheck, stop_grace_period: grace } = config.services[name];
    expect(command).toEqual(['serve', name]);
    const settings = settingsOf(name, environment);
    expect(settings.LULL_LISTEN).toEqual({ host: '0.0.0.0', port: DEFAULT_PORTS[name] });
    expect(settings.LULL_TOKEN).toBe('from-the-shell');
    expect(settings.LULL_NATS_TOKEN).toBe(name === 'farm-power' ? undefined : 'for-nats');
    expect(config.services.nats.command).toContain('--auth=for-nats');
    expect(healthcheck.test.at(-1)).toContain(`/127.0.0.1/${settings.LULL_METRICS_LISTEN.port} `);
    expect(parseInt(grace)).toBeGreaterThanOrEqual(settings.LULL_DRAIN_SECONDS + 5);
    const ports = { ...DEFAULT_PORTS, nats: 4222 };
    expect(callsOf(environment).sort()).toEqual(CALLEES[name].map((host) => [host, ports[host]]));
    const exposed = /^EXPOSE (.*)/m.exec(read('Dockerfile'))[1].split(' ').map(Number);
    expect(exposed).toEqual(expect.arrayContaining([DEFAULT_PORTS[name], settings.LULL_METRICS_LISTEN.port]));
  });

  test('it has the NATS image of the manifests', () =>
    expect(read('deploy/k8s/components/nats/nats.yaml')).toContain(`image: ${config.services.nats.image}\n`));

  test('its file for callers mounts them where the optimizer looks', async () => {
    const { optimizer } = (
      await composeConfig({ CALLERS_FILE: '/srv/callers.yaml' }, ['deploy/compose/callers.yml'])
    ).services;
    expect(JSON.stringify(optimizer.volumes)).toMatch(
      new RegExp(`/srv/callers.yaml.*${optimizer.environment.LULL_CALLERS_FILE}`),
    );
  });

  test('farm-power can be scaled, NATS has a volume, and only loopback ports are published', () => {
    // Versions of Compose differ in how they print ports and volumes.
    const written = parse(read('docker-compose.yml'), { merge: true });
    const { nats, optimizer, ...others } = written.services;
    for (const service of Object.values(others)) expect(service).not.toHaveProperty('ports');
    expect(config.services['farm-power']).not.toHaveProperty('container_name');
    expect(optimizer.ports).toEqual([`127.0.0.1:${DEFAULT_PORTS.optimizer}:${DEFAULT_PORTS.optimizer}`]);
    expect(nats.ports).toEqual(['127.0.0.1:4222:4222']);
    expect(nats.command).toEqual(expect.arrayContaining(['--port=4222', '--store_dir=/data']));
    expect(nats.volumes).toContain(`${Object.keys(config.volumes)[0]}:/data`);
  });
});

test("as local processes, the pods of the manual's overlay serve a plan with one NATS server killed", async () => {
  const { pods, server } = await startCluster(launch, await renderOverlay(MANUALS_OVERLAY));
  const env = { LULL_TOKEN: SECRETS['lull-secrets'].token };
  pods.nats.process.child.kill('SIGKILL');
  expect((await lullJson(['plan', planFile(tiny), '--server', server], { env })).jobs).toHaveLength(3);
  await stopAll();
});

describe('as local processes, with subscriber-login', () => {
  const secrets = SECRETS['lull-secrets'];
  const subscriber = { user: 'subscriber', pass: secrets['nats-subscriber-password'] };
  let objects, pods, server;
  afterAll(stopAll);
  beforeAll(async () => {
    objects = await renderOverlay('resources: [../k8s]\ncomponents: [../k8s/components/subscriber-login]');
    ({ pods, server } = await startCluster(launch, objects));
  });

  test('the example subscriber hears of a plan with that login', async () => {
    const env = { LULL_TOKEN: secrets.token };
    const { lostEnergyMwh } = await lullJson(['plan', planFile(tiny), '--server', server], { env });
    // Bundled, in place of installing the contracts' package.
    const script = join(scratchFolder(), 'subscriber.mjs');
    const banner =
      "--banner:js=import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";
    await run(
      [
        repoPath('node_modules/.bin/esbuild'),
        'examples/subscriber/subscriber.mjs',
        '--bundle',
        '--platform=node',
        '--format=esm',
        banner,
        `--outfile=${script}`,
      ],
      { cwd: repoPath() },
    );
    const example = start([process.execPath, script, pods.nats.addresses.nats], {
      env: { LULL_NATS_USER: subscriber.user, LULL_NATS_PASSWORD: subscriber.pass },
    });
    expect(await example.line()).toMatchObject({ jobCount: 3, lostEnergyMwh });
    expect((await example.stop()).status).toBe(0);
  });

  test('that login can neither change nor read runs and weather, nor announce a schedule', async () => {
    const connection = await connect({
      servers: pods.nats.addresses.nats,
      ...subscriber,
      inboxPrefix: '_INBOX_subscriber',
    });
    for (const subject of [
      '$KV.LULL_RUNS.a',
      '$O.LULL_DATASETS.M.a',
      'lull.internal.queue.a.b',
      'lull.v1.schedules.completed',
      '$JS.API.STREAM.MSG.GET.KV_LULL_RUNS',
      '$JS.API.STREAM.PURGE.LULL_SCHEDULES',
      '$JS.API.CONSUMER.CREATE.OBJ_LULL_RUN_DATA.a',
      '$JS.API.CONSUMER.MSG.NEXT.LULL_QUEUE.optimizers',
    ])
      await expect(connection.request(subject, '', { timeout: 60_000 })).rejects.toThrow(
        /Permissions Violation for Publish/,
      );
    for (const subject of ['>', '_INBOX.>', '$KV.>', '$O.>'])
      await expect(connection.subscribe(subject)[Symbol.asyncIterator]().next()).rejects.toThrow(
        /Permissions Violation for Subscription/,
      );
    await connection.close();
  });

  test("the optimizer's autoscaler aims at a full pod, by a gauge that counts waiting runs too", async () => {
    const [{ external }] = find(objects, 'HorizontalPodAutoscaler', 'optimizer').spec.metrics;
    const { LULL_CONCURRENT_RUNS } = readSettings('optimizer', pods.optimizer.env);
    expect(Number(external.target.averageValue)).toBe(LULL_CONCURRENT_RUNS);
    pods['farm-power'].process.child.kill('SIGKILL');
    await withToken(secrets.token, async () => {
      const [request, client] = [await requestFor(planFile(tiny), server), new OptimizerClient(server)];
      for (let count = 0; count <= LULL_CONCURRENT_RUNS; count++) await client.createRun(request);
      client.close();
    });
    expect(await metric(pods.optimizer.addresses, `${external.metric.name} `)).toBe(LULL_CONCURRENT_RUNS + 1);
    pods.optimizer.process.child.kill('SIGKILL');
  });

  test("NATS's preStop puts it in lame-duck mode, from which it ends by itself", async () => {
    const { container, process: nats } = pods.nats;
    // In its container the server is process 1.
    const [program, ...args] = container.lifecycle.preStop.exec.command;
    expect(args.at(-1)).toBe('ldm=1');
    await run([ensureProgram(program), ...args.with(-1, `ldm=${nats.child.pid}`)]);
    expect((await nats.done).stderr).toMatch(/Entering lame duck mode.*Server Exiting/s);
  });
});

test('as local processes, the pods serve a plan, and lose readiness but not liveness without NATS', async () => {
  const { pods, probe, server } = await startCluster(launch);
  for (const name of Object.keys(pods))
    expect([await probe(name, 'startupProbe'), await probe(name, 'livenessProbe')]).toEqual([200, 200]);
  const plan = ['plan', planFile()];
  const env = { LULL_TOKEN: SECRETS['lull-secrets'].token };
  expect(await lullJson([...plan, '--server', server], { env })).toEqual(await lullJson(plan));
  expect((await runLull([...plan, '--server', server])).status).toBe(4);

  const { healthcheck, environment } = (await composeConfig()).services.optimizer;
  const declared = environment.LULL_METRICS_LISTEN.replace('0.0.0.0:', '127.0.0.1/');
  expect(healthcheck.test.at(-1)).toContain(declared);
  const composeCheck = healthcheck.test
    .slice(1)
    .map((arg) => arg.replace(declared, pods.optimizer.addresses.metrics.replace(':', '/')));
  await run(composeCheck);

  await pods.nats.process.stop();
  await until(
    'the optimizer to turn unready',
    async () => (await probe('optimizer', 'readinessProbe')) === 503,
  );
  expect(await probe('optimizer', 'livenessProbe')).toBe(200);
  expect((await start(composeCheck).done).status).toBe(1);
});

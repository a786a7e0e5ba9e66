import { distFile, InputError, messageOf, UnavailableError } from '@lull/foundation';
import {
  callersOf,
  misspeltSettings,
  readSettings,
  SERVICE_NAMES,
  tokenOf,
  type ServiceName,
  type Settings,
} from '@lull/service-kit/common';
import { randomBytes } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freeAddress } from './free-ports';
import { Keeper } from './keeper';
import { Member, type MemberSpec } from './member';
import { findNatsServer, natsConfig } from './nats-server';

const START_TIMEOUT_MS = 120_000;
const POLL_MS = 50;
/** A service is killed when it has had this long beyond its drain. */
const STOP_MARGIN_MS = 3_000;

/** These describe another NATS server than the local one. */
const FOREIGN_SETTINGS = [
  'LULL_NATS_REPLICAS',
  'LULL_NATS_CREDS_FILE',
  'LULL_NATS_CA_FILE',
  'LULL_NATS_CERT_FILE',
  'LULL_NATS_KEY_FILE',
];

/** These are chosen anew for each service. */
const ADDRESS_SETTINGS = [
  'LULL_NATS_URL',
  'LULL_LISTEN',
  'LULL_METRICS_LISTEN',
  'LULL_WEATHER_TARGET',
  'LULL_POWER_TARGET',
];

interface Roles<T> {
  optimizer: T;
  weather: T;
  power: T[];
  nats: T;
}

interface Description {
  address: string;
  pid?: number;
  metrics?: string;
}

/** nats-server and the three services, as child processes on loopback. */
export class LocalSystem {
  private readonly members: Roles<Member>;
  private isUp = false;

  private constructor(
    private readonly dataDir: string,
    specs: Roles<MemberSpec>,
    private readonly keeper: Keeper,
    private readonly settings: Settings,
    private readonly tell: (news: string) => void,
  ) {
    this.members = mapRoles(specs, (spec) => new Member(spec, dataDir, (member) => this.onChange(member)));
  }

  /** Checks the settings, chooses addresses and locks the data directory. */
  static async prepare(
    dataDir: string,
    replicas: number,
    tell: (news: string) => void,
  ): Promise<LocalSystem> {
    // A run that is cut short goes on at the next start, so Ctrl-C need not wait for it.
    const env: NodeJS.ProcessEnv = { LULL_DRAIN_SECONDS: '0', ...process.env };
    for (const name of [...FOREIGN_SETTINGS, ...ADDRESS_SETTINGS]) env[name] = undefined;
    const specs = await specsOf(dataDir, replicas, { ...env, ...locksFor(env) });
    const [settings] = SERVICE_NAMES.map((name) => readSettings(name, specs.optimizer.env));
    misspeltSettings().forEach(tell);
    makeFolders(dataDir);
    const keeper = await Keeper.start(dataDir);
    try {
      writeFileSync(join(dataDir, 'nats.conf'), natsConfig(specs.nats.address, settings), { mode: 0o600 });
      return new LocalSystem(dataDir, specs, keeper, settings, tell);
    } catch (error) {
      await keeper.release();
      throw unusable(dataDir, error);
    }
  }

  /** Returns when all is ready, or `stop` has aborted. The optimizer comes last, to find every replica there. */
  async start(stop: AbortSignal): Promise<void> {
    const { optimizer, weather, power, nats } = this.members;
    for (const group of [[nats, weather, ...power], [optimizer]]) {
      for (const member of group) member.start();
      for (const member of group) await this.awaitReady(member, stop);
      if (stop.aborted) return;
    }
    this.isUp = true;
    this.writeDescription();
  }

  describe(): Roles<Description> {
    return mapRoles(this.members, ({ spec, pid }) => ({ address: spec.address, pid, metrics: spec.metrics }));
  }

  /** The optimizer goes first, for it needs the others to finish or hand back its runs. */
  async stop(): Promise<void> {
    this.isUp = false;
    const { optimizer, weather, power, nats } = this.members;
    const graceMs = this.settings.LULL_DRAIN_SECONDS * 1000 + STOP_MARGIN_MS;
    for (const group of [[optimizer], [weather, ...power], [nats]])
      await Promise.all(group.map((member) => member.stop(graceMs)));
    rmSync(join(this.dataDir, 'up.json'), { force: true });
    await this.keeper.release();
  }

  private get all(): Member[] {
    return Object.values(this.members).flat();
  }

  /** nats-server has no check of its own: weather-ingest is not ready without it. */
  private async awaitReady(member: Member, stop: AbortSignal): Promise<void> {
    const { name, metrics } = member.spec;
    const giveUpMs = performance.now() + START_TIMEOUT_MS;
    while (metrics !== undefined && !stop.aborted && !(await isReady(metrics))) {
      const dead = this.all.find(({ death }) => death !== undefined);
      if (dead)
        throw new UnavailableError(`${dead.spec.name} did not start (${dead.death}):\n${dead.lastWords()}`);
      if (performance.now() > giveUpMs)
        throw new UnavailableError(`${name} did not get ready:\n${member.lastWords()}`);
      await sleep(POLL_MS);
    }
  }

  private onChange({ spec, pid, death, logFile }: Member): void {
    this.keeper.guard(this.all.flatMap((member) => member.pid ?? []));
    if (!this.isUp || pid === undefined) return;
    this.tell(`${spec.name} ended (${death}), and is restarted as process ${pid}. Its log is ${logFile}.`);
    this.writeDescription();
  }

  /** Keeps the ready line up to date in a file, for scripts. */
  private writeDescription(): void {
    const file = join(this.dataDir, 'up.json');
    writeFileSync(`${file}.new`, `${JSON.stringify(this.describe())}\n`);
    renameSync(`${file}.new`, file);
  }
}

const mapRoles = <A, B>({ optimizer, weather, power, nats }: Roles<A>, map: (one: A) => B): Roles<B> => ({
  optimizer: map(optimizer),
  weather: map(weather),
  power: power.map(map),
  nats: map(nats),
});

/**
 * Where the optimizer asks for a token, nothing behind it is left open. Without a shared token the services get a
 * random one, and without a login of its own nats-server asks for the shared token.
 */
function locksFor(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const settings = readSettings('optimizer', env);
  if (callersOf(settings).size === 0) return {};
  const token = tokenOf(settings) ?? randomBytes(32).toString('hex');
  const hasLogin = (settings.LULL_NATS_USER ?? settings.LULL_NATS_TOKEN) !== undefined;
  return { LULL_TOKEN: token, LULL_TOKEN_FILE: undefined, ...(!hasLogin && { LULL_NATS_TOKEN: token }) };
}

async function specsOf(
  dataDir: string,
  replicas: number,
  env: NodeJS.ProcessEnv,
): Promise<Roles<MemberSpec>> {
  const nats: MemberSpec = {
    name: 'nats-server',
    command: [findNatsServer(), '-c', 'nats.conf'],
    cwd: dataDir,
    address: await freeAddress(),
  };
  const service = async (service: ServiceName, name: string = service, own = {}): Promise<MemberSpec> => {
    const [address, metrics] = [await freeAddress(), await freeAddress()];
    const places = {
      LULL_LISTEN: address,
      LULL_METRICS_LISTEN: metrics,
      LULL_NATS_URL: `nats://${nats.address}`,
    };
    const command: MemberSpec['command'] = [process.execPath, distFile('lull.js'), 'serve', service];
    return { name, command, env: { ...env, ...places, ...own }, address, metrics };
  };
  const weather = await service('weather-ingest');
  const power = await Promise.all(
    Array.from({ length: replicas }, (_, i) => service('farm-power', `farm-power-${i + 1}`)),
  );
  const targets = {
    LULL_WEATHER_TARGET: weather.address,
    LULL_POWER_TARGET: power.map(({ address }) => address).join(),
  };
  return { optimizer: await service('optimizer', 'optimizer', targets), weather, power, nats };
}

function makeFolders(dataDir: string): void {
  try {
    mkdirSync(join(dataDir, 'logs'), { recursive: true, mode: 0o700 });
  } catch (error) {
    throw unusable(dataDir, error);
  }
}

const unusable = (file: string, error: unknown): InputError =>
  new InputError({
    reason: 'BAD_DATA_DIR',
    file,
    problem: `cannot write there (${messageOf(error)})`,
    cure: 'Give another --data-dir.',
  });

const isReady = (metrics: string): Promise<boolean> =>
  new Promise((resolve) => {
    const options = { agent: false, signal: AbortSignal.timeout(1_000) };
    get(`http://${metrics}/readyz`, options, (response) => resolve(response.resume().statusCode === 200)).on(
      'error',
      () => resolve(false),
    );
  });

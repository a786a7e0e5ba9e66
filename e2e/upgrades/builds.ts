// Today's build and those of the releases, side by side. `npm run test:upgrades` builds the releases first.
import { QUICK_START, repoPath, startNats, until } from '@lull/testing';
import { join } from 'node:path';
import { start } from '../test-support/commands';
import { isReady, metric, startService } from '../test-support/services';

/** A built checkout. */
function buildIn(folder: string) {
  const script = join(folder, 'dist/lull.js');
  const run = (...args: string[]) => start([process.execPath, script, ...args], { env: QUICK_START }).done;
  return {
    folder,
    run,
    serve: (name: string, env = {}) => startService(name, env, script),
    /** What a command that must succeed prints with `--json`. */
    async json(...args: string[]) {
      const outcome = await run(...args, '--json');
      expect(outcome).toMatchObject({ status: 0 });
      return JSON.parse(outcome.stdout);
    },
  };
}

export const today = buildIn(repoPath());

export const releaseBuild = (commit: string) => buildIn(repoPath('.lull/releases', commit));

/** Starts a replica of each service for each of its builds, on one NATS, and waits until all can be used. */
export async function startMixed({ weather, power, optimizers }, { nats = undefined, env = {} } = {}) {
  nats ??= await startNats();
  const common = { LULL_NATS_URL: nats.address, ...env };
  const serve = (name: string, builds, more = {}) =>
    Promise.all(builds.map((build) => build.serve(name, { ...common, ...more })));
  const [weathers, powers] = await Promise.all([
    serve('weather-ingest', weather),
    serve('farm-power', power),
  ]);
  const targetOf = (replicas) => replicas.map(({ address }) => address).join();
  const targets = { LULL_WEATHER_TARGET: targetOf(weathers), LULL_POWER_TARGET: targetOf(powers) };
  const started = await serve('optimizer', optimizers, targets);
  for (const optimizer of started) {
    const seesAll = async () =>
      (await metric(optimizer, 'lull_ready_replicas')) === weather.length + power.length;
    await until('an optimizer', async () => (await seesAll()) && isReady(optimizer));
  }
  return {
    ...{ nats, weathers, powers },
    optimizers: started.map((optimizer) => ({ ...optimizer, flag: ['--server', optimizer.address] })),
    stop: () => Promise.all([...started, ...weathers, ...powers].map(({ stop }) => stop())),
  };
}

/** One replica of each service, all of one build. */
export async function startAll(build, options = {}) {
  const system = await startMixed({ weather: [build], power: [build], optimizers: [build] }, options);
  return { ...system, ...system.optimizers[0], stop: system.stop };
}

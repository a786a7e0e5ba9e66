import { remoteWeather, ReplicaPool, type Exchange } from '@lull/clients';
import { tokenOf, type Service, type ServiceContext, type Target } from '@lull/service-kit';
import { CallersWeather } from './callers-weather';
import { optimizerMetrics } from './metrics';
import { Publications } from './publications';
import { optimizerRoutes } from './routes';
import { Runs } from './runs';
import { Store } from './store/store';
import { WatchPlaces } from './watch-places';
import { Runner } from './work/runner';
import { Workers } from './work/workers';

/** Enough that a few slow uploads do not hold up the runs' reads. */
const WEATHER_CALLS_PER_REPLICA = 8;

/** Takes runs over gRPC, queues them in JetStream, and works off that queue. */
export function optimizer(context: ServiceContext): Service {
  const { settings, log } = context;
  if (settings.LULL_CALLERS_FILE && tokenOf(settings) === undefined)
    log.warn('LULL_TOKEN is not set, so whoever reaches weather-ingest can read every dataset.');
  const store = new Store(context);
  const watches = new WatchPlaces(settings.LULL_MAX_WATCHES);
  const metrics = optimizerMetrics(context.metrics, {
    queueLength: () => store.use(({ queue }) => queue.length()),
    activeRuns: (): number => runner.activeCount,
    openWatches: () => watches.count,
    pools: (): Record<string, ReplicaPool> => ({ 'farm-power': power, 'weather-ingest': weather }),
  });
  const poolOf = (
    service: string,
    target: Target,
    callsPerReplica: number,
    prefersLater = false,
  ): ReplicaPool =>
    new ReplicaPool({
      ...{ service, target, settings, callsPerReplica, prefersLater },
      onRetry: () => metrics.retries.inc({ service }),
      onBusy: (seconds) => metrics.busySeconds.inc({ service }, seconds),
      onReplica: (address, trouble) =>
        trouble
          ? log.warn({ of: service, address, detail: trouble }, 'replica lost')
          : log.info({ of: service, address }, 'replica ready'),
    });
  const power = poolOf('farm-power', settings.LULL_POWER_TARGET, settings.LULL_CALLS_PER_REPLICA);
  // An older replica reads fewer quantities from the same files, and passes over those that are stored.
  const weather = poolOf('weather-ingest', settings.LULL_WEATHER_TARGET, WEATHER_CALLS_PER_REPLICA, true);
  const exchange: Exchange = (path, requests, options) =>
    (path.startsWith('/lull.power.') ? power : weather).exchange(path, requests, options);

  const workers = new Workers(settings, exchange, (seconds) => metrics.workerSeconds.inc(seconds));
  const runner = new Runner({ settings, store, workers }, log, ({ state, eventWarning }) => {
    metrics.endedRuns.inc({ state: state.replace('RUN_STATE_', '') });
    if (eventWarning) metrics.eventWarnings.inc();
  });
  const stopping = new AbortController();
  return {
    routes: optimizerRoutes({
      settings,
      runs: new Runs(store, settings),
      publications: new Publications(store),
      watches,
      workers,
      weather: new CallersWeather(remoteWeather(weather.exchange), store),
      stopping: stopping.signal,
    }),
    async drain(timeUp) {
      await runner.drain(timeUp);
      stopping.abort();
    },
    async close() {
      await runner.drain(AbortSignal.abort());
      workers.close();
      power.close();
      weather.close();
      await store.close();
    },
  };
}

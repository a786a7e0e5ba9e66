import { remoteWeather, type Exchange } from '@lull/clients';
import { Backtest, EvaluateScheduleRequest, RunKind, Schedule, type CreateRunRequest } from '@lull/contracts';
import { OptimizerServiceService } from '@lull/contracts/grpc';
import { checkEvaluation, checkTask } from '@lull/planner';
import { checkLimit, InputError } from '@lull/foundation';
import { fromFailure, type WeatherPort } from '@lull/contracts/ports';
import {
  chunksOf,
  Gate,
  routesOf,
  weatherRoutes,
  type Call,
  type Route,
  type Settings,
} from '@lull/service-kit';
import type { Runs } from './runs';
import type { Workers } from './work/workers';

const MAX_REQUEST_ID_LENGTH = 256;

interface Parts {
  settings: Settings;
  runs: Runs;
  workers: Workers;
  weather: Exchange;
  /** Aborts when the optimizer has no more to report. */
  stopping: AbortSignal;
}

/** OptimizerService, and WeatherService passed on to weather-ingest so that a client needs one address. */
export function optimizerRoutes(parts: Parts): Route[] {
  const weather = remoteWeather(parts.weather);
  const relay = weatherRoutes(
    {
      ingest: (upload, { signal }) => weather.ingest(upload, signal),
      getDataset: (datasetId, { signal }) => weather.getDataset(datasetId, signal),
      async *streamHours(request, { signal }) {
        yield* await weather.readHours(request, signal);
      },
    },
    parts.settings,
  );
  return [...runRoutes(parts, weather), ...relay];
}

function runRoutes({ settings, runs, workers, stopping }: Parts, weather: WeatherPort): Route[] {
  const evaluations = new Gate(settings.LULL_CONCURRENT_EVALUATIONS, settings.LULL_MAX_WAITING_CALLS);
  return routesOf(OptimizerServiceService, {
    async createRun(request, call) {
      checkRequest(request, settings);
      const { run, isNew } = await runs.create(request, () => claimDatasets(request, weather, call));
      if (isNew) call.log.info({ runId: run.id, kind: run.kind }, 'run queued');
      return { run };
    },
    async getRun({ runId }) {
      const { run, result } = await runs.get(runId);
      if (result === undefined) return { run };
      const isBacktest = run.kind === RunKind.BACKTEST;
      return {
        run: {
          ...run,
          ...(isBacktest ? { backtest: Backtest.decode(result) } : { schedule: Schedule.decode(result) }),
        },
      };
    },
    async *readRunResult({ runId }) {
      const { result = new Uint8Array() } = await runs.get(runId);
      for (const chunk of chunksOf(result)) yield { chunk };
    },
    listRuns: (request) => runs.list(request),
    async *watchRun({ runId }, { signal }) {
      for await (const run of runs.watch(runId, AbortSignal.any([signal, stopping]))) yield { run };
    },
    async cancelRun({ runId }, { log }) {
      const run = await runs.cancel(runId);
      log.info({ runId, state: run.state }, 'asked to cancel');
      return { run };
    },
    async evaluateSchedule(request, { signal, log }) {
      checkEvaluation(request);
      const task = { kind: 'evaluation', bytes: EvaluateScheduleRequest.encode(request).finish() } as const;
      const outcome = await evaluations.pass(signal, () => workers.carryOut(task, { abort: signal, log }));
      if ('failure' in outcome) throw fromFailure(outcome.failure);
      return { schedule: Schedule.decode(outcome.result) };
    },
  });
}

function checkRequest(request: CreateRunRequest, settings: Settings): void {
  checkLimit(request.requestId.length, MAX_REQUEST_ID_LENGTH, 'characters', {
    field: 'requestId',
    cure: 'Use a UUID.',
  });
  if (request.plan && request.backtest)
    throw new InputError({
      reason: 'CONFLICTING_KEYS',
      field: 'backtest',
      problem: 'a plan task is given too',
      cure: 'Give one task.',
    });
  checkTask(request);
  checkLimit(request.plan?.options?.timeLimitSeconds ?? 0, settings.LULL_MAX_RUN_SECONDS, 'seconds', {
    field: 'options.timeLimitSeconds',
    cure: 'Give a shorter time limit, or raise LULL_MAX_RUN_SECONDS on the server.',
  });
}

/** Refuses a run whose weather is unknown. Being asked for also renews a dataset, so that it outlives the run. */
async function claimDatasets(
  { plan, backtest }: CreateRunRequest,
  weather: WeatherPort,
  { signal }: Call,
): Promise<void> {
  const named = (plan ?? backtest)?.plan?.weather;
  for (const key of ['datasetId', 'forecastDatasetId', 'historyDatasetId'] as const) {
    try {
      if (named?.[key]) await weather.getDataset(named[key], signal);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.problems.map((problem) => ({ ...problem, field: `weather.${key}` })));
    }
  }
}

import { withResult } from '@lull/clients';
import {
  EvaluateScheduleRequest,
  PriceMovesRequest,
  PriceMovesResponse,
  Schedule,
  type CreateRunRequest,
} from '@lull/contracts';
import { OptimizerServiceService } from '@lull/contracts/grpc';
import { checkEvaluation, checkTask } from '@lull/planner';
import { checkLimit, InputError } from '@lull/foundation';
import { fromFailure } from '@lull/contracts/ports';
import {
  chunksOf,
  Gate,
  routesOf,
  weatherRoutes,
  type Call,
  type Route,
  type Settings,
} from '@lull/service-kit';
import type { CallersWeather } from './callers-weather';
import type { Publications } from './publications';
import { planOfTask, type Runs } from './runs';
import type { WatchPlaces } from './watch-places';
import type { Workers } from './work/workers';

const MAX_REQUEST_ID_LENGTH = 256;

interface Parts {
  settings: Settings;
  runs: Runs;
  publications: Publications;
  watches: WatchPlaces;
  workers: Workers;
  weather: CallersWeather;
  /** Aborts when the optimizer has no more to report. */
  stopping: AbortSignal;
}

/** OptimizerService, and WeatherService passed on to weather-ingest so that a client needs one address. */
export const optimizerRoutes = (parts: Parts): Route[] => [
  ...runRoutes(parts),
  ...weatherRoutes(parts.weather, parts.settings),
];

function runRoutes({ settings, runs, publications, watches, workers, weather, stopping }: Parts): Route[] {
  const evaluations = new Gate(settings.LULL_CONCURRENT_EVALUATIONS, settings.LULL_MAX_WAITING_CALLS);
  async function evaluate(
    kind: 'evaluation' | 'pricing',
    request: EvaluateScheduleRequest,
    encode: () => Uint8Array,
    call: Call,
  ) {
    const { signal, log, callerLabel } = call;
    checkEvaluation(request);
    if (!call.caller.admin) await weather.claim(request.plan, call);
    const task = { kind, bytes: encode() };
    const outcome = await evaluations.pass(
      signal,
      () => workers.carryOut(task, { abort: signal, log }),
      callerLabel,
    );
    if ('failure' in outcome) throw fromFailure(outcome.failure);
    return outcome.result;
  }
  return routesOf(OptimizerServiceService, {
    async createRun(request, call) {
      checkRequest(request, settings);
      const admit = (): Promise<void> => weather.claim(planOfTask(request), call);
      const { run, isNew } = await runs.create(request, call, admit);
      if (isNew) call.log.info({ runId: run.id, kind: run.kind }, 'run queued');
      return { run };
    },
    async getRun({ runId }, { caller }) {
      const { run, result } = await runs.get(runId, caller);
      return { run: result === undefined ? run : withResult(run, result) };
    },
    async *readRunResult({ runId }, { caller }) {
      const { result = new Uint8Array() } = await runs.get(runId, caller);
      for (const chunk of chunksOf(result)) yield { chunk };
    },
    listRuns: (request, { caller }) => runs.list(request, caller),
    async *watchRun({ runId }, { signal, caller, callerLabel }) {
      const free = watches.take(callerLabel);
      try {
        for await (const run of runs.watch(runId, caller, AbortSignal.any([signal, stopping]))) yield { run };
      } finally {
        free();
      }
    },
    async cancelRun({ runId }, call) {
      const run = await runs.cancel(runId, call);
      call.log.info({ runId, owner: run.owner || undefined, state: run.state }, 'asked to cancel');
      return { run };
    },
    async publishSchedule({ schedule }, call) {
      if (schedule === undefined)
        throw new InputError({
          reason: 'MISSING_KEY',
          field: 'schedule',
          problem: 'there is no schedule',
          cure: 'Set it.',
        });
      const run = await publications.publish(schedule, call);
      call.log.info({ runId: run.id, detail: run.eventWarning || undefined }, 'schedule published');
      return { run };
    },
    async evaluateSchedule(request, call) {
      const encode = () => EvaluateScheduleRequest.encode(request).finish();
      return { schedule: Schedule.decode(await evaluate('evaluation', request, encode, call)) };
    },
    async priceMoves(request, call) {
      const encode = () => PriceMovesRequest.encode(request).finish();
      return PriceMovesResponse.decode(await evaluate('pricing', request, encode, call));
    },
  });
}

function checkRequest(request: CreateRunRequest, settings: Settings): void {
  checkLimit(request.requestId.length, MAX_REQUEST_ID_LENGTH, 'characters', {
    field: 'requestId',
    cure: 'Use a UUID.',
  });
  const [first, second] = (['plan', 'backtest', 'simulation'] as const).filter((kind) => request[kind]);
  if (second !== undefined)
    throw new InputError({
      reason: 'CONFLICTING_KEYS',
      field: second,
      problem: `a ${first} task is given too`,
      cure: 'Give one task.',
    });
  checkTask(request);
  checkLimit(request.plan?.options?.timeLimitSeconds ?? 0, settings.LULL_MAX_RUN_SECONDS, 'seconds', {
    field: 'options.timeLimitSeconds',
    cure: 'Give a shorter time limit, or raise LULL_MAX_RUN_SECONDS on the server.',
  });
}

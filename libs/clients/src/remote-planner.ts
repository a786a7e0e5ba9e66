import { Progress, RunState, type CreateRunRequest, type Run } from '@lull/contracts';
import { NoScheduleError, UnavailableError } from '@lull/foundation';
import { fromFailure, outlineOf, type Planner, type RunControl } from '@lull/contracts/ports';
import { randomUUID } from 'node:crypto';
import { OptimizerClient } from './optimizer-client';
import { remoteWeather } from './remote-ports';

/** How long past its time limit a run may wait in the queue, or for its server, before it is given up. */
const OVERTIME_MS = 1_000;
const FAREWELL_MS = 1_000;

/**
 * A server as a Planner. TLS and the token come from the environment.
 * @param timeLimitSeconds Bounds an upload; a run's own limit is in its task.
 */
export function connectPlanner(target: string, timeLimitSeconds?: number): Planner {
  const client = new OptimizerClient(target);
  /** For work that gives nothing if it is stopped. */
  async function wholeResult<Result>(
    task: Omit<CreateRunRequest, 'requestId'>,
    resultOf: (run: Run) => Result | undefined,
    control: RunControl = {},
  ): Promise<Result> {
    const run = await carryOut(client, task, control);
    const result = resultOf(run);
    if (result !== undefined) return result;
    control.stop?.throwIfAborted();
    throw whyNoResult(run);
  }
  return {
    async ingest(upload, signal) {
      const clock = new TimeLimit(timeLimitSeconds, signal);
      const weather = remoteWeather(client.exchange);
      try {
        return (
          (await weather.find(outlineOf(upload), clock.signal)) ??
          (await weather.ingest(upload, clock.signal))
        );
      } finally {
        clock.clear();
      }
    },
    evaluate: (request, control) => client.evaluate(request, control?.abort),
    priceMoves: (request, control) => client.priceMoves(request, control?.abort),
    async plan(plan, control = {}) {
      const run = await carryOut(client, { plan }, control);
      if (run.schedule === undefined) throw whyNoResult(run);
      if (run.state !== RunState.CANCELLED || control.stop?.aborted) return run.schedule;
      const warning = `${cancellationOf(run)}, so this is the best schedule that it had found by then.`;
      return { ...run.schedule, warnings: [...run.schedule.warnings, warning] };
    },
    backtest: (backtest, control) => wholeResult({ backtest }, (run) => run.backtest, control),
    simulate: (simulation, control) => wholeResult({ simulation }, (run) => run.simulation, control),
    publish: (schedule, signal) => client.publishSchedule(schedule, signal),
    close: async () => client.close(),
  };
}

/** "Run 1f… was cancelled by ops", without a full stop. */
const cancellationOf = ({ id, cancelledBy }: Run): string =>
  `Run ${id} was cancelled${cancelledBy && ` by ${cancelledBy}`}`;

/** The error that stands for a run which ended without a result. */
export function whyNoResult(run: Run): Error {
  const { failure, cancelledBy } = run;
  if (failure === undefined)
    return new NoScheduleError(`${cancellationOf(run)} before it had a result.`, false);
  return fromFailure(
    cancelledBy ? { ...failure, message: `${cancellationOf(run)}. ${failure.message}` } : failure,
  );
}

/** What a waiting user is told of a run. */
export const progressOf = ({ state, progress }: Run): Progress =>
  state === RunState.QUEUED
    ? Progress.create({ stage: 'waiting in the queue' })
    : (progress ?? Progress.create({ stage: 'starting' }));

async function carryOut(
  client: OptimizerClient,
  task: Omit<CreateRunRequest, 'requestId'>,
  { stop, abort, onProgress }: RunControl,
): Promise<Run> {
  const clock = new TimeLimit(task.plan?.options?.timeLimitSeconds, abort);
  const { signal } = clock;
  let runId: string | undefined;
  const cancel = async (within?: AbortSignal): Promise<unknown> =>
    runId && client.cancelRun(runId, within).catch(() => undefined);
  const onStop = (): void => void cancel(signal);
  try {
    runId = (await client.createRun({ requestId: randomUUID(), ...task }, signal)).id;
    if (stop?.aborted) onStop();
    stop?.addEventListener('abort', onStop);
    return await client.watchRun(runId, {
      signal,
      onRun(run) {
        clock.note(run.state === RunState.QUEUED ? 'queue' : undefined);
        onProgress?.(progressOf(run));
      },
      onOutage() {
        clock.note('server');
        onProgress?.(Progress.create({ stage: 'waiting for the server' }));
      },
    });
  } catch (error) {
    // Nobody is left to take the result.
    if (signal.aborted) await cancel(AbortSignal.timeout(FAREWELL_MS));
    throw error;
  } finally {
    stop?.removeEventListener('abort', onStop);
    clock.clear();
  }
}

/** Holds a time limit while the server cannot: a run that is being worked on ends itself. */
class TimeLimit {
  private readonly controller = new AbortController();
  private readonly timer?: NodeJS.Timeout;
  private waitingFor: 'queue' | 'server' | undefined = 'server';
  private isUp = false;
  /** Aborts when the time is up, or with the caller's `abort`. */
  readonly signal: AbortSignal;

  constructor(seconds: number | undefined, abort?: AbortSignal) {
    this.signal = abort ? AbortSignal.any([abort, this.controller.signal]) : this.controller.signal;
    if (seconds === undefined || !(seconds >= 0)) return;
    const onTime = (): void => {
      this.isUp = true;
      this.note(this.waitingFor);
    };
    this.timer = setTimeout(onTime, Math.min(seconds * 1000 + OVERTIME_MS, 2 ** 31 - 1));
  }

  note(waitingFor: 'queue' | 'server' | undefined): void {
    this.waitingFor = waitingFor;
    if (!this.isUp || waitingFor === undefined) return;
    this.controller.abort(
      waitingFor === 'server'
        ? new UnavailableError('The time limit ran out while waiting for the server.')
        : new NoScheduleError(
            "The time limit ran out while the run waited in the server's queue. Allow more time.",
            false,
          ),
    );
  }

  clear(): void {
    clearTimeout(this.timer);
  }
}

import {
  RunKind,
  RunState,
  Backtest,
  Schedule,
  SimulatedDraw,
  type CreateRunRequest,
  type EvaluateScheduleRequest,
  type ListRunsRequest,
  type ListRunsResponse,
  type PriceMovesRequest,
  type PriceMovesResponse,
  type Run,
} from '@lull/contracts';
import { OptimizerServiceService as methods } from '@lull/contracts/grpc';
import { InputError } from '@lull/foundation';
import {
  parseTarget,
  readSettings,
  TransientError,
  type Address,
  type Settings,
} from '@lull/service-kit/common';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Connection, DeadlineError } from './connection';
import { callForAll, callForOne, present, type Exchange } from './exchange';

const GREETING_TIMEOUT_MS = 5_000;
const CALL_TIMEOUT_MS = 3_600_000;
const RETRY_PAUSE_MS = 250;

/** Pings find a hung server, so calls can have long deadlines. */
const KEEPALIVE = { 'grpc.keepalive_time_ms': 5_000, 'grpc.keepalive_timeout_ms': 10_000 };

const ENDED: readonly RunState[] = [RunState.SUCCEEDED, RunState.FAILED, RunState.CANCELLED];

export const hasEnded = (state: RunState): boolean => ENDED.includes(state);

/** A run with its encoded result put in. */
export function withResult(run: Run, bytes: Uint8Array): Run {
  if (run.kind === RunKind.SIMULATION) return { ...run, simulation: SimulatedDraw.decode(bytes) };
  if (run.kind === RunKind.BACKTEST) return { ...run, backtest: Backtest.decode(bytes) };
  return { ...run, schedule: Schedule.decode(bytes) };
}

export interface WatchOptions {
  onRun: (run: Run) => void;
  /** Told each time that the server is found to be away. */
  onOutage?: () => void;
  signal?: AbortSignal;
}

/**
 * An optimizer's client. It tries for `LULL_CONNECT_SECONDS` to reach the server at first. Once it has, every call waits
 * out a restart for `LULL_PATIENCE_SECONDS`.
 */
export class OptimizerClient {
  private readonly address: Address;
  private readonly settings: Settings;
  private readonly closing = new AbortController();
  private connection: Connection;
  private greeted = false;

  constructor(target: string) {
    this.address = serverAddress(target);
    this.settings = readSettings('client');
    this.connection = this.connect();
    // Every open call listens.
    setMaxListeners(0, this.closing.signal);
  }

  readonly exchange: Exchange = (path, requests, options = {}) =>
    this.patiently(options.signal, (signal) =>
      this.connection.attempt(path, requests, { signal, timeoutMs: CALL_TIMEOUT_MS }),
    );

  /** Give the request an id, for it may be sent more than once. */
  async createRun(request: CreateRunRequest, signal?: AbortSignal): Promise<Run> {
    return present((await callForOne(this.exchange, methods.createRun, [request], signal)).run);
  }

  async getRun(runId: string): Promise<Run> {
    return present((await callForOne(this.exchange, methods.getRun, [{ runId }])).run);
  }

  listRuns(request: ListRunsRequest): Promise<ListRunsResponse> {
    return callForOne(this.exchange, methods.listRuns, [request]);
  }

  async cancelRun(runId: string, signal?: AbortSignal): Promise<Run> {
    return present((await callForOne(this.exchange, methods.cancelRun, [{ runId }], signal)).run);
  }

  async publishSchedule(schedule: Schedule, signal?: AbortSignal): Promise<Run> {
    return present((await callForOne(this.exchange, methods.publishSchedule, [{ schedule }], signal)).run);
  }

  async evaluate(request: EvaluateScheduleRequest, signal?: AbortSignal): Promise<Schedule> {
    return present((await callForOne(this.exchange, methods.evaluateSchedule, [request], signal)).schedule);
  }

  priceMoves(request: PriceMovesRequest, signal?: AbortSignal): Promise<PriceMovesResponse> {
    return callForOne(this.exchange, methods.priceMoves, [request], signal);
  }

  /** Follows a run to its end, and gives it with its result. */
  async watchRun(runId: string, { onRun, onOutage, signal }: WatchOptions): Promise<Run> {
    const { path, requestSerialize, responseDeserialize } = methods.watchRun;
    const watch = async (watchSignal: AbortSignal, onContact: () => void): Promise<Run> => {
      let latest: Run | undefined;
      const onResponse = (bytes: Buffer): void => {
        onContact();
        onRun((latest = present(responseDeserialize(bytes).run)));
      };
      const options = { signal: watchSignal, timeoutMs: CALL_TIMEOUT_MS, onResponse };
      await this.connection.attempt(path, [requestSerialize({ runId })], options);
      if (latest !== undefined && hasEnded(latest.state)) return latest;
      throw new TransientError(`${this.connection.label} stopped reporting on run ${runId}.`);
    };
    return this.readResult(await this.patiently(signal, watch, onOutage), signal);
  }

  close(): void {
    this.closing.abort();
    this.connection.close();
  }

  private async readResult(run: Run, signal?: AbortSignal): Promise<Run> {
    const pieces = await callForAll(this.exchange, methods.readRunResult, [{ runId: run.id }], signal);
    return pieces.length === 0 ? run : withResult(run, Buffer.concat(pieces.map(({ chunk }) => chunk)));
  }

  private async patiently<T>(
    given: AbortSignal | undefined,
    attempt: (signal: AbortSignal, onContact: () => void) => Promise<T>,
    onOutage?: () => void,
  ): Promise<T> {
    const signal = given ? AbortSignal.any([given, this.closing.signal]) : this.closing.signal;
    const startMs = performance.now();
    let awaySinceMs: number | undefined;
    for (;;) {
      try {
        if (!this.greeted || awaySinceMs !== undefined) await this.greet(signal);
        return await attempt(signal, () => (awaySinceMs = undefined));
      } catch (error) {
        if (!(error instanceof TransientError)) throw error;
        if (!this.greeted && performance.now() - startMs >= this.settings.LULL_CONNECT_SECONDS * 1000)
          throw error;
        awaySinceMs ??= performance.now();
        if (performance.now() - awaySinceMs > this.settings.LULL_PATIENCE_SECONDS * 1000) throw error;
        onOutage?.();
        await sleep(RETRY_PAUSE_MS);
      }
    }
  }

  /** Finds out within seconds whether anything answers; any answer will do. */
  private async greet(signal: AbortSignal): Promise<void> {
    const { connection } = this;
    try {
      await connection.isReady(GREETING_TIMEOUT_MS, signal);
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof DeadlineError && connection === this.connection) {
        connection.close();
        this.connection = this.connect();
      }
      if (error instanceof TransientError) throw error;
    }
    this.greeted = true;
  }

  private connect(): Connection {
    return new Connection({ service: 'The optimizer', address: this.address }, this.settings, KEEPALIVE);
  }
}

function serverAddress(text: string): Address {
  const target = parseTarget(text);
  if (target?.addresses.length === 1 && target.dnsServer === undefined) return target.addresses[0];
  const cure = 'Give HOST:PORT, such as 127.0.0.1:50053.';
  throw new InputError({ reason: 'BAD_ADDRESS', problem: `"${text}" is not a server's address`, cure });
}

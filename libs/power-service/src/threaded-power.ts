import { distFile, InputError } from '@lull/foundation';
import type { PowerPort } from '@lull/contracts/ports';
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { Job, Method, Outcome, RequestOf, ResponseOf } from './jobs';

const MAX_THREADS = 256;
/** A thread holds its next job while it works, so that it never waits for a busy main thread. */
const JOBS_PER_THREAD = 2;

/** A call that is not yet answered. */
interface Call {
  start(): Promise<void>;
  reject(reason: unknown): void;
}

/**
 * Evaluates wakes on worker threads, one call a thread. Calls wait here and not in the pool, because the pool
 * aborts a call by ending its thread, and with it the prepared farms and the compiled code.
 */
export class ThreadedPower implements PowerPort {
  readonly threads: number;
  readonly computePower = this.method('computePower');
  readonly computeLosses = this.method('computeLosses');
  readonly computeSensitivities = this.method('computeSensitivities');
  readonly computeYields = this.method('computeYields');

  private readonly pool: Piscina;
  private readonly waiting = new Set<Call>();
  private readonly running = new Set<Call>();
  /** The open calls of each signal, so that any number of them need one listener. */
  private readonly bySignal = new WeakMap<AbortSignal, Set<Call>>();
  private closing?: Promise<void>;

  /** Starts the threads: `threads` of them, or else LULL_THREADS, or else one a core. */
  constructor({ threads = defaultThreads() }: { threads?: number } = {}) {
    this.threads = threads;
    this.pool = new Piscina({
      filename: distFile('power-worker.js'),
      minThreads: threads,
      maxThreads: threads,
      concurrentTasksPerWorker: JOBS_PER_THREAD,
      recordTiming: false,
    });
    // A thread that fails rejects its own calls; with no listener it would end the process too.
    this.pool.on('error', () => undefined);
  }

  /** Rejects the open calls and ends the threads. */
  close(): Promise<void> {
    for (const call of [...this.waiting, ...this.running]) call.reject(closedError());
    this.waiting.clear();
    return (this.closing ??= this.pool.destroy());
  }

  private method<M extends Method>(method: M) {
    return (request: RequestOf<M>, signal?: AbortSignal): Promise<ResponseOf<M>> =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        if (this.closing !== undefined) throw closedError();
        const peers = signal && this.callsOf(signal);
        const call: Call = {
          reject,
          start: () =>
            this.run({ method, request })
              .then(resolve, reject)
              .finally(() => peers?.delete(call)),
        };
        peers?.add(call);
        this.waiting.add(call);
        this.dispatch();
      });
  }

  private async run<M extends Method>(job: Job<M>): Promise<ResponseOf<M>> {
    const outcome: Outcome<M> = await this.pool.run(job);
    if ('problems' in outcome) throw new InputError(outcome.problems);
    return outcome.response;
  }

  private dispatch(): void {
    for (const call of this.waiting) {
      if (this.running.size >= JOBS_PER_THREAD * this.threads) return;
      this.waiting.delete(call);
      this.running.add(call);
      void call.start().then(() => {
        this.running.delete(call);
        this.dispatch();
      });
    }
  }

  private callsOf(signal: AbortSignal): Set<Call> {
    const known = this.bySignal.get(signal);
    if (known !== undefined) return known;
    const calls = new Set<Call>();
    this.bySignal.set(signal, calls);
    signal.addEventListener('abort', () => {
      for (const call of calls) {
        this.waiting.delete(call);
        call.reject(signal.reason);
      }
      calls.clear();
    });
    return calls;
  }
}

const closedError = (): Error => new Error('The wake threads have been closed.');

function defaultThreads(): number {
  const text = process.env.LULL_THREADS?.trim() ?? '';
  if (text === '') return availableParallelism();
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_THREADS) return Number(text);
  throw new InputError({
    reason: 'BAD_SETTING',
    field: 'LULL_THREADS',
    problem: `"${text}" is not a number of threads`,
    cure: `Give a whole number from 1 to ${MAX_THREADS}, or leave it unset.`,
  });
}

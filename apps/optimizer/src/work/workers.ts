import type { Exchange } from '@lull/clients';
import { FailureKind, type Progress } from '@lull/contracts';
import { MIB, type Logger, type Settings } from '@lull/service-kit';
import { cpuTicksOf } from './cpu-time';
import type { Outcome, Task } from './messages';
import { WorkerProcess } from './worker-process';

/** One step of a solver can be long and silent. A worker that computes is given this many times `LULL_STALL_SECONDS`. */
const BUSY_STALLS = 20;

/** A worker that has grown past this is replaced, to give the memory back. */
const MAX_IDLE_BYTES = 512 * MIB;

export interface TaskControl {
  log: Logger;
  runId?: string;
  /** Asks for the best result so far. */
  stop?: AbortSignal;
  /** Ends the worker at once; the call rejects. */
  abort: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Worker processes. One is started ahead, and they are kept between tasks with their compiled code. */
export class Workers {
  private idle: WorkerProcess[];
  private readonly busy = new Set<WorkerProcess>();
  private closed = false;

  constructor(
    private readonly settings: Settings,
    private readonly exchange: Exchange,
    private readonly onCpuSeconds: (seconds: number) => void,
  ) {
    this.idle = [this.spawn()];
  }

  /**
   * Stops the task at `LULL_MAX_RUN_SECONDS`. A run that is stopped has its best schedule still to score, and may
   * take as long as it makes progress; an evaluation has nothing to save. Rejects with a CrashError if its worker dies.
   */
  async carryOut(task: Task, { log, runId, stop, abort, onProgress }: TaskControl): Promise<Outcome> {
    abort.throwIfAborted();
    const worker = this.acquire();
    log.info({ workerPid: worker.pid }, `${task.kind} started`);
    const exchange: Exchange = (path, requests, options) =>
      this.exchange(path, requests, { ...options, runId });
    const work = worker.carryOut(task, { exchange, onProgress });
    let overdue = false;
    let grace: NodeJS.Timeout | undefined;
    const kill = (): void => worker.kill();
    const stallMs = this.settings.LULL_STALL_SECONDS * 1000;
    let ticks = 0;
    const lookAgain = (): void => {
      ticks = cpuTicksOf(worker.pid);
      grace = setTimeout(killIfStalled, stallMs);
    };
    const killIfStalled = (): void => {
      const allowedMs = stallMs * (cpuTicksOf(worker.pid) > ticks ? BUSY_STALLS : 1);
      overdue = task.kind !== 'run' || worker.silentMs >= allowedMs;
      if (overdue) kill();
      else lookAgain();
    };
    const windUp = (): void => {
      worker.stop();
      if (grace === undefined) lookAgain();
    };
    const limit = setTimeout(windUp, this.settings.LULL_MAX_RUN_SECONDS * 1000);
    abort.addEventListener('abort', kill);
    stop?.addEventListener('abort', windUp);
    if (stop?.aborted) windUp();
    try {
      const { outcome, cpuSeconds, memoryBytes } = await work;
      this.onCpuSeconds(cpuSeconds);
      if (memoryBytes > MAX_IDLE_BYTES) kill();
      // Work that has no partial result, such as a backtest, answers a stop by throwing.
      const wasAbandoned = grace && 'failure' in outcome && outcome.failure.kind === FailureKind.INTERNAL;
      return wasAbandoned ? this.unfinished(stop?.aborted === true) : outcome;
    } catch (error) {
      abort.throwIfAborted();
      if (overdue) return this.unfinished(stop?.aborted === true);
      throw error;
    } finally {
      [limit, grace].forEach(clearTimeout);
      abort.removeEventListener('abort', kill);
      stop?.removeEventListener('abort', windUp);
      this.release(worker);
    }
  }

  close(): void {
    this.closed = true;
    for (const worker of [...this.idle, ...this.busy]) worker.kill();
  }

  private unfinished(wasCancelled: boolean): Outcome {
    const limit = `the server's limit of ${this.settings.LULL_MAX_RUN_SECONDS} s (LULL_MAX_RUN_SECONDS)`;
    const message = `The work had no result ${wasCancelled ? 'when it was cancelled' : `within ${limit}`}.`;
    return { failure: { kind: FailureKind.NONE_FOUND, message, problems: [] } };
  }

  private acquire(): WorkerProcess {
    this.idle = this.idle.filter(({ isAlive }) => isAlive);
    const worker = this.idle.pop() ?? this.spawn();
    this.busy.add(worker);
    return worker;
  }

  private release(worker: WorkerProcess): void {
    this.busy.delete(worker);
    if (worker.isAlive) this.idle.push(worker);
    else if (this.idle.length === 0 && !this.closed) this.idle.push(this.spawn());
  }

  private spawn(): WorkerProcess {
    return new WorkerProcess(this.settings.LULL_MAX_RUN_HEAP_MIB);
  }
}

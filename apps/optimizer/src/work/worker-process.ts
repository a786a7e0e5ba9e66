import type { Exchange } from '@lull/clients';
import type { Progress } from '@lull/contracts';
import { distFile } from '@lull/foundation';
import { toFailure } from '@lull/contracts/ports';
import { fork, type ChildProcess } from 'node:child_process';
import type { FromWorker, Reply, Task, ToWorker } from './messages';

const KEPT_OUTPUT_CHARACTERS = 8_000;
const DROPPED = new Error('The task no longer needs this call.');

/** A worker process ended in the middle of a task. */
export class CrashError extends Error {
  /** @param output The last that it wrote. */
  constructor(
    message: string,
    readonly output: string,
  ) {
    super(message);
  }
}

export interface TaskHooks {
  exchange: Exchange;
  onProgress?: (progress: Progress) => void;
}

type Call = Extract<FromWorker, { type: 'call' }>;
type Done = Extract<FromWorker, { type: 'done' }>;

/** A child process that does one task at a time. Unlike a thread, it cannot take the optimizer down with it. */
export class WorkerProcess {
  private readonly child: ChildProcess;
  private readonly calls = new Map<number, AbortController>();
  private current?: TaskHooks & { resolve(done: Done): void; reject(error: Error): void };
  private lastSignMs = 0;
  private output = '';
  private crash?: CrashError;

  constructor(private readonly heapMib: number) {
    this.child = fork(distFile('run-worker.js'), {
      execArgv: [`--max-old-space-size=${heapMib}`],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.output = (this.output + text).slice(-KEPT_OUTPUT_CHARACTERS);
    });
    this.child.on('message', (message: FromWorker) => this.receive(message));
    this.child.on('error', (error) => this.onEnd(`failed (${error.message})`));
    this.child.on('close', (code, signal) =>
      this.onEnd(signal ? `was ended by ${signal}` : `exited with status ${code}`),
    );
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get isAlive(): boolean {
    return this.child.connected && !this.child.killed;
  }

  /** How long it has shown no sign of progress: no report, no call, and none waiting for its answer. */
  get silentMs(): number {
    return this.calls.size > 0 ? 0 : performance.now() - this.lastSignMs;
  }

  /** Rejects with a CrashError if the process ends first. Either way, the task's open calls are dropped. */
  async carryOut(task: Task, hooks: TaskHooks): Promise<Done> {
    try {
      return await new Promise((resolve, reject) => {
        if (this.crash) throw this.crash;
        this.current = { ...hooks, resolve, reject };
        this.send({ type: 'task', task });
      });
    } finally {
      this.current = undefined;
      for (const call of this.calls.values()) call.abort(DROPPED);
    }
  }

  /** Asks for the best result so far. */
  stop(): void {
    this.lastSignMs = performance.now();
    this.send({ type: 'stop' });
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }

  private receive(message: FromWorker): void {
    this.lastSignMs = performance.now();
    if (message.type === 'call') void this.relay(message);
    else if (message.type === 'drop') this.calls.get(message.callId)?.abort(DROPPED);
    else if (message.type === 'progress') this.current?.onProgress?.(message.progress);
    else this.current?.resolve(message);
  }

  private async relay({ callId, path, requests, dueTimeMs }: Call): Promise<void> {
    if (this.current === undefined) return;
    const call = new AbortController();
    this.calls.set(callId, call);
    const reply: Reply = await this.current.exchange(path, requests, { signal: call.signal, dueTimeMs }).then(
      (responses) => ({ responses }),
      (error: unknown) => ({ failure: toFailure(error) }),
    );
    this.calls.delete(callId);
    this.lastSignMs = performance.now();
    if (!call.signal.aborted) this.send({ type: 'reply', callId, reply });
  }

  /** A message that cannot be sent needs no report: the process has ended, and `onEnd` says how. */
  private send(message: ToWorker): void {
    this.child.send(message, () => undefined);
  }

  private onEnd(how: string): void {
    const outOfMemory = `ran out of memory (LULL_MAX_RUN_HEAP_MIB is ${this.heapMib})`;
    this.crash ??= new CrashError(
      `the worker process ${/out of memory/i.test(this.output) ? outOfMemory : how}`,
      this.output,
    );
    this.current?.reject(this.crash);
  }
}

import type { Progress } from '@lull/contracts';
import { fromFailure } from '@lull/contracts/ports';
import { distFile } from '@lull/foundation';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Order, Reply } from './messages';
import type { Setup, Tasks } from './tasks';

/** Long enough to cancel a server's run. */
const FAREWELL_MS = 2000;

/** Room for all that one scoring of a large site makes and drops, so that little of it is ever copied. */
const YOUNG_HEAP_MB = 192;

/** Runs `Tasks` off the event loop, so that the page is answered while Lull works. */
export class Thread {
  /** Why it can take no more calls. */
  death?: Error;
  /** Is told how a search gets on. */
  onProgress?: (progress: Progress) => void;
  private readonly worker: Worker;
  private readonly open = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
  private last: Promise<unknown> = Promise.resolve();
  private nextId = 0;

  constructor(setup: Setup) {
    this.worker = new Worker(distFile('board-worker.js'), {
      workerData: setup,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
    });
    this.worker.on('message', (reply: Reply) => {
      if ('progress' in reply) return this.onProgress?.(reply.progress);
      const call = this.open.get(reply.id);
      this.open.delete(reply.id);
      if (reply.failure) call?.reject(fromFailure(reply.failure));
      else call?.resolve(reply.result as never);
    });
    const die = (error: Error): void => {
      this.death ??= error;
      for (const call of this.open.values()) call.reject(this.death);
      this.open.clear();
    };
    this.worker.on('error', die).on('exit', () => die(new Error('The planning thread has ended.')));
  }

  call<Name extends keyof Tasks>(task: Name, ...args: Parameters<Tasks[Name]>) {
    const result = new Promise<Awaited<ReturnType<Tasks[Name]>>>((resolve, reject) => {
      if (this.death) return reject(this.death);
      this.open.set(this.nextId, { resolve, reject });
      this.send({ id: this.nextId++, task, args });
    });
    this.last = result.catch(() => undefined);
    return result;
  }

  /** Ends a search soon; its call still gives the best schedule so far. */
  stop(): void {
    this.send('stop');
  }

  /** Drops the work in hand, and ends the thread. */
  async close(): Promise<void> {
    this.send('abort');
    const farewell = this.last.then(() => this.call('close')).catch(() => undefined);
    await Promise.race([farewell, sleep(FAREWELL_MS, undefined, { ref: false })]);
    await this.worker.terminate();
  }

  private send(order: Order): void {
    this.worker.postMessage(order);
  }
}

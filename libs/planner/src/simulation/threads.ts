import type { SimulatedDraw, SimulationTask } from '@lull/contracts';
import { fromFailure, toFailure, type RunControl, type WeatherPort } from '@lull/contracts/ports';
import { distFile } from '@lull/foundation';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import type { FromThread, Outcome, Question, ThreadTask } from './thread-messages';

/** Runs simulation tasks side by side, each on a thread. No thread starts before the first task. */
export class SimulationThreads {
  private pool?: Piscina;

  constructor(
    private readonly weather: WeatherPort,
    private readonly threadCount: number,
  ) {}

  async simulate(task: SimulationTask, { stop, abort, onProgress }: RunControl = {}): Promise<SimulatedDraw> {
    this.pool ??= new Piscina({
      filename: distFile('simulation-worker.js'),
      minThreads: 0,
      maxThreads: this.threadCount,
      idleTimeout: 5_000,
      // A morning makes much that it soon drops, and a thread's usual nursery would be swept too often.
      resourceLimits: { maxYoungGenerationSizeMb: 96 },
      recordTiming: false,
    }).on('error', () => undefined);
    const { port1, port2: port } = new MessageChannel();
    port1.on('message', (message: FromThread) => {
      if ('progress' in message) onProgress?.(message.progress);
      else void this.answer(message.question).then((outcome) => message.replyTo.postMessage(outcome));
    });
    const signal = AbortSignal.any([stop, abort].filter((one) => one !== undefined));
    try {
      const outcome = (await this.pool.run({ task, port } satisfies ThreadTask, {
        transferList: [port] as never,
        signal,
      })) as Outcome;
      if ('failure' in outcome) throw fromFailure(outcome.failure);
      return outcome.result;
    } finally {
      port1.close();
    }
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private async answer(question: Question): Promise<Outcome<unknown>> {
    const { weather } = this;
    try {
      return {
        result: await ('hours' in question
          ? weather.readHours(question.hours)
          : weather.getDataset(question.datasetId)),
      };
    } catch (error) {
      return { failure: toFailure(error) };
    }
  }
}

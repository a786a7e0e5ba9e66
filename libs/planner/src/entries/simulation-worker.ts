import { fromFailure, toFailure, type WeatherPort } from '@lull/contracts/ports';
import { inlinePower } from '@lull/power-service';
import { once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { runSimulation } from '../run-simulation';
import type { FromThread, Outcome, Question, ThreadTask } from '../simulation/thread-messages';

/** What each of SimulationThreads' threads runs. Its wakes are worked out on the same thread. */
export default async function simulate({ task, port }: ThreadTask): Promise<Outcome> {
  async function ask<Answer>(question: Question): Promise<Answer> {
    const { port1, port2: replyTo } = new MessageChannel();
    port.postMessage({ question, replyTo } satisfies FromThread, [replyTo]);
    const [outcome] = (await once(port1, 'message')) as [Outcome<Answer>];
    port1.close();
    if ('failure' in outcome) throw fromFailure(outcome.failure);
    return outcome.result;
  }
  const weather: WeatherPort = {
    ingest: () => Promise.reject(new Error('A simulation takes in no weather.')),
    getDataset: (datasetId) => ask({ datasetId }),
    readHours: (hours) => ask({ hours }),
  };
  try {
    const result = await runSimulation(
      task,
      { weather, power: inlinePower },
      { onProgress: (progress) => port.postMessage({ progress } satisfies FromThread) },
    );
    return { result };
  } catch (error) {
    return { failure: toFailure(error) };
  } finally {
    port.close();
  }
}
